//! Reads zip files in memory, within caps. Nothing is ever extracted to disk.

use super::files::{Content, File, is_archive, is_litter, printable};
use crate::notation::{self, Unreadable, limit};
use std::io::{BufReader, Cursor, Read, Seek};
use std::path::Path;
use zip::ZipArchive;

/// What an archive and those inside it may still expand to.
#[derive(Clone, Copy)]
struct Allowance {
    bytes: u64,
    entries: usize,
    depth: usize,
    /// A whole class's download. Each archive directly inside it has a student's allowance of its own.
    is_class: bool,
}

/// Gradescope's list of submitters holds every test result too.
pub const METADATA_BYTES: u64 = 200 << 20;
const STUDENT: Allowance = Allowance { bytes: 32 << 20, entries: 10_000, depth: 4, is_class: false };
const CLASS: Allowance = Allowance { bytes: 1 << 30, entries: 500_000, depth: 5, is_class: true };

pub fn open_file(path: &Path, prefix: &[String], is_class: bool) -> Result<Vec<File>, String> {
    let file = std::fs::File::open(path).map_err(|error| error.to_string())?;
    open(BufReader::new(file), prefix, &mut if is_class { CLASS } else { STUDENT })
}

fn open(reader: impl Read + Seek, prefix: &[String], allowance: &mut Allowance) -> Result<Vec<File>, String> {
    let mut archive = ZipArchive::new(reader).map_err(|error| format!("it is no sound zip file ({error})"))?;
    allowance.entries = allowance.entries.checked_sub(archive.len()).ok_or("it holds too many files")?;
    let (mut entries, mut files) = (Vec::new(), Vec::new());
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(|error| error.to_string())?;
        // Many programs write UTF-8 names without saying so.
        let name = std::str::from_utf8(entry.name_raw())
            .map_or_else(|_| entry.name().map(|name| name.into_owned()).unwrap_or_default(), str::to_owned);
        let parts: Vec<String> =
            name.split(['/', '\\']).filter(|part| !["", ".", ".."].contains(part)).take(64).map(printable).collect();
        if !entry.is_dir() && !parts.is_empty() && !parts.iter().any(|part| is_litter(part)) {
            entries.push((entry.size(), [prefix, &parts].concat(), index, entry.is_symlink()));
        }
    }
    // Small files go first, so that one huge file cannot use up what the answers need.
    entries.sort();
    for (_, path, index, is_link) in entries {
        let mut file = File::new(path, Content::Refused(Unreadable::Link));
        if !is_link && is_archive(file.name()) {
            match inner_archive(&mut archive, index, &file.path, allowance) {
                Ok(inner) => {
                    files.extend(inner);
                    continue;
                }
                Err(reason) => file.content = Content::Closed(reason),
            }
        } else if !is_link {
            file.content = content(&mut archive, index, file.name(), allowance)
                .map_or_else(Content::Refused, |bytes| Content::InMemory(bytes.into()));
        }
        files.push(file);
    }
    files.sort_by(|left, right| left.path.cmp(&right.path));
    Ok(files)
}

/// At most `most` bytes of an entry and one more, whatever size it claims.
fn expand(
    archive: &mut ZipArchive<impl Read + Seek>,
    index: usize,
    most: u64,
    allowance: &mut Allowance,
) -> Result<Vec<u8>, String> {
    let (entry, mut bytes) = (archive.by_index(index).map_err(|error| error.to_string())?, Vec::new());
    let read = entry.take(most.min(allowance.bytes) + 1).read_to_end(&mut bytes);
    let left = allowance.bytes.checked_sub(bytes.len() as u64);
    allowance.bytes = left.unwrap_or(0);
    left.ok_or("its archive expands past the limit")?;
    read.map(|_| bytes).map_err(|error| error.to_string())
}

fn content(
    archive: &mut ZipArchive<impl Read + Seek>,
    index: usize,
    name: &str,
    allowance: &mut Allowance,
) -> Result<Vec<u8>, Unreadable> {
    if let Some(what) = notation::has_foreign_extension(name) {
        return Err(Unreadable::Format(what));
    }
    let most = if allowance.is_class && name == super::gradescope::METADATA {
        METADATA_BYTES
    } else {
        limit::FILE_BYTES as u64
    };
    if archive.by_index_raw(index).is_ok_and(|entry| entry.size() > most) {
        return Err(Unreadable::TooLarge);
    }
    let bytes = expand(archive, index, most, allowance).map_err(Unreadable::Fault)?;
    match notation::foreign_format(&bytes) {
        Some(what) => Err(Unreadable::Format(what)),
        None if bytes.len() as u64 > most => Err(Unreadable::TooLarge),
        None => Ok(bytes),
    }
}

fn inner_archive(
    archive: &mut ZipArchive<impl Read + Seek>,
    index: usize,
    path: &[String],
    outer: &mut Allowance,
) -> Result<Vec<File>, String> {
    let mut own = STUDENT;
    let allowance = if outer.is_class { &mut own } else { outer };
    allowance.depth = allowance.depth.checked_sub(1).ok_or("it lies within too many other archives")?;
    let files = expand(archive, index, u64::MAX, allowance).and_then(|bytes| open(Cursor::new(bytes), path, allowance));
    allowance.depth += 1;
    files
}
