//! Who handed in which file: folders, archives and the downloads of course platforms. Nothing here knows of languages.

mod archive;
mod choose;
mod files;
mod gradescope;
mod matching;
mod platform;
pub mod roster;
mod sections;
pub mod spreadsheet;
mod students;

pub use files::is_archive;
pub use matching::Wanted;
pub use platform::Platform;

use crate::notation::{Decoded, Diagnostic, Unreadable};
use matching::Matcher;
use rayon::prelude::*;
use std::path::Path;

#[derive(Clone, Debug, Default)]
pub struct Student {
    /// Unique within the class.
    pub id: String,
    pub name: Option<String>,
    /// The number or login by which the course platform knows the student.
    pub platform_id: Option<String>,
    pub late: bool,
}

/// What a student handed in for one exercise.
#[derive(Debug)]
pub enum Found {
    Nothing {
        notes: Vec<Diagnostic>,
    },
    One {
        path: String,
        text: Result<Decoded, Unreadable>,
        notes: Vec<Diagnostic>,
    },
    /// A person must look, for this reason.
    Doubtful(Diagnostic),
}

#[derive(Clone, Debug, serde::Serialize)]
pub struct Unused {
    pub student: Option<String>,
    pub file: String,
    pub reason: String,
}

#[derive(Debug)]
pub struct Submission {
    pub student: Student,
    /// One for each exercise.
    pub answers: Vec<Found>,
    pub unused: Vec<Unused>,
}

#[derive(Debug)]
pub struct Class {
    pub platform: Option<Platform>,
    pub submissions: Vec<Submission>,
    /// Files that belong to no student.
    pub unused: Vec<Unused>,
}

/// `root` is a folder or a zip file. The folders in `skip` are left out.
pub fn collect_class(root: &Path, wanted: &[Wanted], skip: &[&Path]) -> Result<Class, String> {
    let matcher = Matcher::new(wanted);
    let sorted = students::sort(files::list(root, skip, true)?, &matcher);
    let submissions =
        sorted.hands.into_par_iter().map(|hand| choose::answers(hand, &matcher, sorted.platform)).collect();
    Ok(Class { platform: sorted.platform, submissions, unused: sorted.unused })
}

/// One student's folder, zip file or single answer. `is_for_first` takes a single file for the first exercise,
/// whatever its name.
pub fn collect_student(
    root: &Path,
    wanted: &[Wanted],
    skip: &[&Path],
    is_for_first: bool,
) -> Result<Submission, String> {
    let whole = std::fs::canonicalize(root).ok();
    let id = whole.and_then(|path| Some(files::printable(&path.file_name()?.to_string_lossy())));
    let student = Student { id: id.unwrap_or_else(|| "student".to_owned()), ..Student::default() };
    let mut hand = students::Hand { student, files: files::list(root, skip, false)? };
    hand.files.retain(|file| !file.name().is_empty());
    Ok(choose::answers(
        hand,
        &Matcher { takes_any_lone_file: is_for_first && root.is_file(), ..Matcher::new(wanted) },
        None,
    ))
}
