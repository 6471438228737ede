//! Where a file lies in a zip, so that it can be unpacked again when a person wants to see it.

use std::io::{BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use zip::{CompressionMethod, ZipArchive};

/// What one student's archives within archives may expand to.
pub const INNER_ARCHIVE_BYTES: u64 = 128 << 20;
/// An LZMA entry says how much memory to set aside for it. This much is what the strongest usual setting asks.
const LZMA_DICTIONARY_BYTES: u32 = 64 << 20;

/// A place in a zip file on the disk.
#[derive(Debug, PartialEq)]
pub struct Packed {
    archive: PathBuf,
    /// The position of the entry in each archive, from the outermost in.
    entries: Vec<usize>,
}

impl Packed {
    pub fn top_of(archive: &Path) -> Packed {
        Packed { archive: archive.to_owned(), entries: Vec::new() }
    }

    pub fn entry(&self, index: usize) -> Packed {
        Packed { archive: self.archive.clone(), entries: [&self.entries[..], &[index]].concat() }
    }

    /// Unpacks the entry's first bytes.
    pub fn start(&self, most: u64) -> Result<Vec<u8>, String> {
        fn unpack(reader: impl Read + Seek, index: usize, most: u64) -> Result<Vec<u8>, String> {
            let mut archive = ZipArchive::new(reader).map_err(|error| error.to_string())?;
            check_method(&mut archive, index)?;
            let entry = archive.by_index(index).map_err(|error| error.to_string())?;
            let mut bytes = Vec::new();
            entry.take(most).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
            Ok(bytes)
        }
        let mut bytes = Vec::new();
        for (depth, &index) in self.entries.iter().enumerate() {
            let most = if depth + 1 == self.entries.len() { most } else { INNER_ARCHIVE_BYTES };
            bytes = if depth == 0 {
                let file = std::fs::File::open(&self.archive).map_err(|error| error.to_string())?;
                unpack(BufReader::new(file), index, most)?
            } else {
                unpack(Cursor::new(bytes), index, most)?
            };
        }
        Ok(bytes)
    }
}

pub fn check_method(archive: &mut ZipArchive<impl Read + Seek>, index: usize) -> Result<(), String> {
    let mut packed = archive.by_index_raw(index).map_err(|error| error.to_string())?;
    if packed.encrypted() {
        return Err("it is locked with a password".to_owned());
    }
    if packed.compression() == CompressionMethod::Lzma {
        let mut header = [0; 9];
        packed.read_exact(&mut header).map_err(|error| error.to_string())?;
        let [_, _, _, _, _, dictionary @ ..] = header;
        if u32::from_le_bytes(dictionary) > LZMA_DICTIONARY_BYTES {
            return Err("unpacking it would take too much memory".to_owned());
        }
    }
    Ok(())
}
