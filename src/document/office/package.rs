//! The zip file around an office document, unpacked in memory and within caps, and short ways into its XML.

use crate::document::xml;
use roxmltree::{Document, Node, ParsingOptions};
use std::io::{Cursor, Read};
use zip::{CompressionMethod, ZipArchive};

/// What the parts that are read may expand to, together. Thirty pages of equations take a fifth of it.
const EXPANDED_BYTES: u64 = 16 << 20;
/// As for any other archive of a student's.
const MOST_ENTRIES: usize = 10_000;
/// A formula in a table in a text box lies some forty elements deep.
const MOST_DEPTH: usize = 120;
/// This bounds the memory that a part takes once it is parsed.
const MOST_NODES: u32 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Damaged,
    Locked,
    TooLarge,
}

pub struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    bytes_left: u64,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Fault> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| Fault::Damaged)?;
        if archive.len() > MOST_ENTRIES {
            return Err(Fault::TooLarge);
        }
        Ok(Package { archive, bytes_left: EXPANDED_BYTES })
    }

    pub fn has(&self, name: &str) -> bool {
        self.archive.index_for_name(name).is_some()
    }

    /// The text of a part, if there is one of that name.
    pub fn part(&mut self, name: &str) -> Result<Option<String>, Fault> {
        let Some(index) = self.archive.index_for_name(name) else { return Ok(None) };
        let packed = self.archive.by_index_raw(index).map_err(|_| Fault::Damaged)?;
        if packed.encrypted() {
            return Err(Fault::Locked);
        }
        // Both standards allow only these, and others may ask for much memory.
        if ![CompressionMethod::Stored, CompressionMethod::Deflated].contains(&packed.compression()) {
            return Err(Fault::Damaged);
        }
        drop(packed);
        let entry = self.archive.by_index(index).map_err(|_| Fault::Damaged)?;
        let mut bytes = Vec::new();
        entry.take(self.bytes_left + 1).read_to_end(&mut bytes).map_err(|_| Fault::Damaged)?;
        self.bytes_left = self.bytes_left.checked_sub(bytes.len() as u64).ok_or(Fault::TooLarge)?;
        String::from_utf8(bytes).map(Some).map_err(|_| Fault::Damaged)
    }

    /// The text of a part that a document may lack, or else an empty element.
    pub fn optional_part(&mut self, name: &str) -> Result<String, Fault> {
        Ok(self.part(name)?.unwrap_or_else(|| "<none/>".to_owned()))
    }
}

/// A document type is refused, so no entity can expand.
pub fn parse(text: &str) -> Result<Document<'_>, Fault> {
    xml::check_shape(text, MOST_DEPTH).map_err(|_| Fault::TooLarge)?;
    let options = ParsingOptions { nodes_limit: MOST_NODES, ..ParsingOptions::default() };
    match Document::parse_with_options(text, options) {
        Ok(document) => Ok(document),
        Err(roxmltree::Error::NodesLimitReached) => Err(Fault::TooLarge),
        Err(_) => Err(Fault::Damaged),
    }
}

/// A count in an attribute. None is large, so sums of them cannot overflow.
pub fn number(text: &str) -> Option<usize> {
    text.parse::<u16>().ok().map(usize::from)
}

/// Elements and attributes by their local names, since each version of a format has namespaces of its own.
pub trait Element<'a>: Sized {
    fn name(self) -> &'a str;
    fn child(self, name: &str) -> Option<Self>;
    fn all(self, name: &'static str) -> impl Iterator<Item = Self>;
    fn get(self, attribute: &str) -> Option<&'a str>;

    /// The attribute `val` of a child, which is how Word stores a setting.
    fn setting(self, name: &str) -> Option<&'a str> {
        self.child(name)?.get("val")
    }
}

impl<'a> Element<'a> for Node<'a, 'a> {
    fn name(self) -> &'a str {
        self.tag_name().name()
    }

    fn child(self, name: &str) -> Option<Self> {
        // Settings have a few dozen children at most, and they may be looked at once for every run of a text.
        const MOST_SEARCHED: usize = 200;
        self.children().take(MOST_SEARCHED).find(|child| child.name() == name)
    }

    fn all(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.name() == name)
    }

    fn get(self, attribute: &str) -> Option<&'a str> {
        self.attributes().find(|known| known.name() == attribute).map(|known| known.value())
    }
}
