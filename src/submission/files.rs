//! Lists what was handed in, looking into archives and never through links.

use super::archive::{self, Allowance, Packed};
use super::code_page::FileNames;
use super::platform::owners;
use crate::notation::{self, Decoded, Foreign, Unreadable};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use unicode_normalization::UnicodeNormalization;
use walkdir::WalkDir;

/// A photo or scan that is larger is not shown to the instructor.
const MOST_SHOWN_BYTES: u64 = 64 << 20;
/// So much of a file tells its type.
const HEAD_BYTES: u64 = 1024;

#[derive(Clone, Debug)]
pub enum Content {
    OnDisk(PathBuf),
    InMemory(Arc<[u8]>),
    Refused(Unreadable),
    /// An archive or folder that could not be opened, so it may hold any answer.
    Closed(String),
}

impl Content {
    pub fn other_archive() -> Content {
        Content::Closed("of archives, only zip files are read".to_owned())
    }
}

#[derive(Clone, Debug)]
pub struct File {
    /// An archive counts as a folder.
    pub path: Vec<String>,
    pub content: Content,
    /// Of two files for one exercise, the later attempt has the greater number.
    pub attempt: u64,
    /// Where it can be unpacked again, since only text is kept in memory.
    pub packed: Option<Arc<Packed>>,
}

impl File {
    pub fn new(path: Vec<String>, content: Content) -> File {
        File { path, content, attempt: 0, packed: None }
    }

    /// A nameless file in the folder, so that a student counts even if their folder is empty.
    pub fn folder(mut path: Vec<String>) -> File {
        path.push(String::new());
        File::new(path, Content::InMemory(Arc::default()))
    }

    /// The same file, as seen from the folder at this depth of its path.
    pub fn below(&self, depth: usize) -> File {
        File { path: self.path[depth..].to_vec(), ..self.clone() }
    }

    pub fn name(&self) -> &str {
        self.path.last().map_or("", String::as_str)
    }

    pub fn shown(&self) -> String {
        self.path.join("/")
    }

    /// The file as it was handed in, whatever it holds.
    pub fn bytes(&self) -> Result<Vec<u8>, String> {
        let bytes = self.start(MOST_SHOWN_BYTES + 1)?;
        if bytes.len() as u64 > MOST_SHOWN_BYTES {
            return Err(format!("it is larger than {} MB", MOST_SHOWN_BYTES >> 20));
        }
        Ok(bytes)
    }

    pub fn head(&self) -> Result<Vec<u8>, String> {
        self.start(HEAD_BYTES)
    }

    fn start(&self, most: u64) -> Result<Vec<u8>, String> {
        match (&self.content, &self.packed) {
            (Content::InMemory(bytes), _) => Ok(bytes[..bytes.len().min(most as usize)].to_vec()),
            (Content::Refused(Unreadable::Link), _) => Err("it is a link, and links are never followed".to_owned()),
            (Content::OnDisk(path), _) => {
                let mut bytes = Vec::new();
                let read = std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
                read.map(|_| bytes).map_err(|error| error.to_string())
            }
            (Content::Refused(_) | Content::Closed(_), Some(packed)) => packed.start(most),
            (Content::Refused(reason), None) => Err(reason.diagnostic().message),
            (Content::Closed(reason), None) => Err(reason.clone()),
        }
    }

    /// Two students may each have a file of one path.
    pub fn is_same_as(&self, other: &File) -> bool {
        let is_same_on_disk = match (&self.content, &other.content) {
            (Content::OnDisk(one), Content::OnDisk(other)) => one == other,
            _ => true,
        };
        self.path == other.path && self.packed == other.packed && is_same_on_disk
    }

    pub fn text(&self) -> Result<Decoded, Unreadable> {
        let text = match &self.content {
            Content::OnDisk(path) => notation::read_file(path),
            Content::InMemory(bytes) => notation::decode(bytes),
            Content::Refused(reason) => Err(reason.clone()),
            Content::Closed(reason) => Err(Unreadable::Fault(reason.clone())),
        };
        Foreign::of_name(self.name())
            .filter(|_| !matches!(text, Err(Unreadable::Link)))
            .map_or(text, |what| Err(Unreadable::Format(what)))
    }
}

/// The position of the file with this path. Several attempts may each have one, and then the latest is meant.
pub fn position_of(files: &[File], path: &str) -> Option<usize> {
    (0..files.len()).filter(|&index| files[index].shown() == path).max_by_key(|&index| files[index].attempt)
}

/// A name without the characters that could start a new line or steer a terminal. Its accents are composed, since
/// macOS stores them apart.
pub fn printable(name: &str) -> String {
    name.nfc()
        .map(|character| if notation::text::is_invisible_control(character) { '\u{fffd}' } else { character })
        .collect()
}

/// What version control, editors and operating systems leave behind.
pub fn is_litter(name: &str) -> bool {
    let lower = name.to_ascii_lowercase();
    // Platforms write a dot for the missing part of a one-word name.
    (name.starts_with('.') && ![".", ".."].contains(&name) && !name.starts_with(". "))
        || name.starts_with("~$")
        || (name.starts_with('#') && name.ends_with('#'))
        || ["~", ".swp", ".swo", ".bak", ".orig", ":zone.identifier"].iter().any(|ending| lower.ends_with(ending))
        || ["__macosx", "thumbs.db", "desktop.ini", "__pycache__"].contains(&lower.as_str())
}

pub fn is_archive(name: &str) -> bool {
    name.len() > 4 && name.as_bytes()[name.len() - 4..].eq_ignore_ascii_case(b".zip")
}

pub fn is_other_archive(name: &str) -> bool {
    let lower = name.to_ascii_lowercase();
    [".tar", ".tgz", ".gz", ".bz2", ".xz", ".rar", ".7z"].iter().any(|ending| lower.ends_with(ending))
}

pub fn list(root: &Path, skip: &[&Path], is_class: bool) -> Result<Vec<File>, String> {
    let whole = std::fs::canonicalize(root).map_err(|error| format!("cannot open {}: {error}", root.display()))?;
    let own_name = printable(&root.file_name().unwrap_or_default().to_string_lossy());
    let allowance = |is_class| if is_class { Allowance::CLASS } else { Allowance::STUDENT };
    let cannot_open = |reason| format!("cannot open {}: {reason}", root.display());
    if whole.is_file() && !is_archive(&own_name) {
        return Ok(vec![File::new(vec![own_name], Content::OnDisk(whole))]);
    }
    if whole.is_file() {
        return archive::open_file(&whole, &[], &mut allowance(is_class)).map_err(cannot_open);
    }
    let (archives, mut files): (Vec<File>, Vec<File>) = walk(&whole, skip, is_class)
        .map_err(cannot_open)?
        .into_iter()
        .partition(|file| matches!(file.content, Content::OnDisk(_)) && is_archive(file.name()));
    if archives.is_empty() {
        return Ok(files);
    }
    let is_download = is_class && archives.len() == 1 && files.iter().all(|file| file.path.len() == 1);
    let mut by_owner = BTreeMap::<String, Vec<&File>>::new();
    for (file, owner) in archives.iter().zip(owners(archives.iter().chain(&files).map(|file| &file.path[..]))) {
        by_owner.entry(if is_class { owner } else { String::new() }).or_default().push(file);
    }
    let open_all = |(_, archives): (String, Vec<&File>)| {
        let mut allowance = allowance(is_download);
        archives.into_iter().flat_map(|file| open(file, &mut allowance)).collect::<Vec<_>>()
    };
    files.par_extend(by_owner.into_par_iter().flat_map_iter(open_all));
    files.sort_by(|left, right| left.path.cmp(&right.path));
    Ok(files)
}

fn open(file: &File, allowance: &mut Allowance) -> Vec<File> {
    let Content::OnDisk(path) = &file.content else { return Vec::new() };
    match archive::open_file(path, &file.path, allowance) {
        Ok(files) if files.is_empty() => vec![File::folder(file.path.clone())],
        Ok(files) => files,
        Err(reason) => vec![File::new(file.path.clone(), Content::Closed(reason))],
    }
}

fn walk(root: &Path, skip: &[&Path], is_class: bool) -> Result<Vec<File>, String> {
    let skip: Vec<PathBuf> = skip.iter().filter_map(|path| std::fs::canonicalize(path).ok()).collect();
    let is_wanted = |entry: &walkdir::DirEntry| {
        entry.depth() == 0
            || !(is_litter(&entry.file_name().to_string_lossy())
                || skip.iter().any(|path| path.as_os_str() == entry.path()))
    };
    let entries: Vec<_> = WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(is_wanted).collect();
    let encoding = FileNames::guess(entries.iter().flatten().map(|entry| entry.file_name().as_encoded_bytes()));
    let relative = |path: &Path| -> Vec<String> {
        let parts = path.strip_prefix(root).unwrap_or(path).iter();
        parts.map(|part| printable(&encoding.decode(part.as_encoded_bytes()))).collect()
    };
    let mut files = Vec::new();
    for entry in entries {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => {
                files.extend((is_class && entry.depth() == 1).then(|| File::folder(relative(entry.path()))));
            }
            Ok(entry) => {
                let path = relative(entry.path());
                let content = match entry.file_type() {
                    kind if kind.is_symlink() => Content::Refused(Unreadable::Link),
                    kind if !kind.is_file() => Content::Refused(Unreadable::Format(Foreign::Special)),
                    _ if path.last().is_some_and(|name| is_other_archive(name)) => Content::other_archive(),
                    _ => Content::OnDisk(entry.into_path()),
                };
                files.push(File::new(path, content));
            }
            Err(error) => {
                let reason = error.io_error().map_or_else(|| "it cannot be read".to_owned(), |error| error.to_string());
                let path = error.path().map(relative).filter(|path| !path.is_empty()).ok_or(reason.clone())?;
                files.push(File::new(path, Content::Closed(reason)));
            }
        }
    }
    Ok(files)
}
