//! Lists what was handed in, looking into archives and never through links.

use super::archive;
use crate::notation::{self, Decoded, Unreadable};
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use walkdir::WalkDir;

#[derive(Clone, Debug)]
pub enum Content {
    OnDisk(PathBuf),
    InMemory(Arc<[u8]>),
    Refused(Unreadable),
    /// An archive or folder that could not be opened, so it may hold any answer.
    Closed(String),
}

#[derive(Clone, Debug)]
pub struct File {
    /// An archive counts as a folder.
    pub path: Vec<String>,
    pub content: Content,
    /// Of two files for one exercise, the later attempt has the greater number.
    pub attempt: u64,
}

impl File {
    pub fn new(path: Vec<String>, content: Content) -> File {
        File { path, content, attempt: 0 }
    }

    pub fn name(&self) -> &str {
        self.path.last().map_or("", String::as_str)
    }

    pub fn shown(&self) -> String {
        self.path.join("/")
    }

    pub fn text(&self) -> Result<Decoded, Unreadable> {
        let text = match &self.content {
            Content::OnDisk(path) => notation::read_file(path),
            Content::InMemory(bytes) => notation::decode(bytes),
            Content::Refused(reason) => Err(reason.clone()),
            Content::Closed(reason) => Err(Unreadable::Fault(reason.clone())),
        };
        notation::has_foreign_extension(self.name())
            .filter(|_| !matches!(text, Err(Unreadable::Link)))
            .map_or(text, |what| Err(Unreadable::Format(what)))
    }
}

/// A name without the characters that could start a new line or steer a terminal.
pub fn printable(name: &str) -> String {
    name.chars()
        .map(|character| if notation::text::is_invisible_control(character) { '\u{fffd}' } else { character })
        .collect()
}

/// What version control, editors and operating systems leave behind.
pub fn is_litter(name: &str) -> bool {
    let lower = name.to_ascii_lowercase();
    (name.starts_with('.') && name != "." && name != "..")
        || name.starts_with("~$")
        || (name.starts_with('#') && name.ends_with('#'))
        || ["~", ".swp", ".swo", ".bak", ".orig", ":zone.identifier"].iter().any(|ending| lower.ends_with(ending))
        || ["__macosx", "thumbs.db", "desktop.ini", "__pycache__"].contains(&lower.as_str())
}

pub fn is_archive(name: &str) -> bool {
    name.len() > 4 && name.as_bytes()[name.len() - 4..].eq_ignore_ascii_case(b".zip")
}

pub fn list(root: &Path, skip: &[&Path], is_class: bool) -> Result<Vec<File>, String> {
    let whole = std::fs::canonicalize(root).map_err(|error| format!("cannot open {}: {error}", root.display()))?;
    let own_name = printable(&root.file_name().unwrap_or_default().to_string_lossy());
    if whole.is_file() && !is_archive(&own_name) {
        return Ok(vec![File::new(vec![own_name], Content::OnDisk(whole))]);
    }
    if whole.is_file() {
        return archive::open_file(&whole, &[], is_class)
            .map_err(|reason| format!("cannot open {}: {reason}", root.display()));
    }
    let skip: Vec<PathBuf> = skip.iter().filter_map(|path| std::fs::canonicalize(path).ok()).collect();
    let is_wanted = |entry: &walkdir::DirEntry| {
        entry.depth() == 0
            || !(is_litter(&entry.file_name().to_string_lossy())
                || skip.iter().any(|path| path.as_os_str() == entry.path()))
    };
    let relative = |path: &Path| {
        path.strip_prefix(&whole)
            .unwrap_or(path)
            .iter()
            .map(|part| printable(&part.to_string_lossy()))
            .collect::<Vec<_>>()
    };
    let mut files = Vec::new();
    for entry in WalkDir::new(&whole).sort_by_file_name().into_iter().filter_entry(is_wanted) {
        files.push(match entry {
            // A student's folder counts even when it is empty.
            Ok(entry) if entry.file_type().is_dir() && (entry.depth() != 1 || !is_class) => continue,
            Ok(entry) if entry.file_type().is_dir() => {
                File::new([relative(entry.path()), vec![String::new()]].concat(), Content::InMemory(Arc::default()))
            }
            Ok(entry) if entry.file_type().is_file() => {
                File::new(relative(entry.path()), Content::OnDisk(entry.into_path()))
            }
            Ok(entry) if entry.file_type().is_symlink() => {
                File::new(relative(entry.path()), Content::Refused(Unreadable::Link))
            }
            Ok(entry) => {
                File::new(relative(entry.path()), Content::Refused(Unreadable::Format("not an ordinary file")))
            }
            Err(error) => {
                let reason = error.io_error().map_or_else(|| "it cannot be read".to_owned(), |error| error.to_string());
                let path = error
                    .path()
                    .map(relative)
                    .filter(|path| !path.is_empty())
                    .ok_or_else(|| format!("cannot open {}: {reason}", root.display()))?;
                File::new(path, Content::Closed(reason))
            }
        });
    }
    let is_download = is_class && files.len() == 1;
    let expand = |file: File| match &file.content {
        Content::OnDisk(path) if is_archive(file.name()) => archive::open_file(path, &file.path, is_download)
            .unwrap_or_else(|reason| vec![File::new(file.path.clone(), Content::Closed(reason))]),
        _ => vec![file],
    };
    Ok(files.into_par_iter().flat_map_iter(expand).collect())
}
