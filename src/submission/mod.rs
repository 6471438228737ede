//! Who handed in which file: folders, archives and the downloads of course platforms. Nothing here knows of languages.

mod archive;
mod choose;
mod code_page;
mod files;
mod folders;
pub mod gradebook;
mod identity;
mod listing;
mod matching;
mod packed;
mod platform;
pub mod roster;
mod sections;
mod spreadsheet;
pub mod starter;
mod student;
mod students;

pub use files::{File, is_archive, position_of, printable};
pub use identity::identify;
pub use matching::Wanted;
pub use platform::Platform;
pub use spreadsheet::Spreadsheet;
pub use student::{Sign, Standing, Student, Team};

use crate::notation::{Decoded, Diagnostic, Unreadable};
use matching::Matcher;
use rayon::prelude::*;
use std::path::Path;

/// What a student handed in for one exercise.
#[derive(Clone, Debug)]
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

impl Found {
    /// A file that the instructor has named as the answer.
    pub fn chosen(file: &File) -> Found {
        Found::One { path: file.shown(), text: file.text(), notes: Vec::new() }
    }

    /// A text that the instructor has typed.
    pub fn typed(text: &str) -> Found {
        Found::One { path: String::new(), text: crate::notation::decode(text.as_bytes()), notes: Vec::new() }
    }

    pub fn text(&self) -> Option<&str> {
        match self {
            Found::One { text: Ok(decoded), .. } => Some(&decoded.text),
            Found::One { text: Err(_), .. } | Found::Nothing { .. } | Found::Doubtful(_) => None,
        }
    }
}

#[derive(Clone, Debug, serde::Serialize)]
pub struct Unused {
    pub student: Option<String>,
    pub file: String,
    pub reason: String,
    /// Nothing says which exercise it is for, and it is no README or list.
    #[serde(skip)]
    pub may_be_answer: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Submission {
    pub student: Student,
    /// One for each exercise.
    pub answers: Vec<Found>,
    pub files: Vec<File>,
    pub unused: Vec<Unused>,
}

#[derive(Debug, Default)]
pub struct Class {
    pub platform: Option<Platform>,
    pub submissions: Vec<Submission>,
    /// Files that belong to no student.
    pub ownerless: Vec<File>,
    /// The same, as they are reported.
    pub unused: Vec<Unused>,
    /// For the instructor.
    pub warnings: Vec<String>,
}

/// `root` is a folder or a zip file. The folders in `skip` are left out.
pub fn collect_class(root: &Path, wanted: &[Wanted], skip: &[&Path]) -> Result<Class, String> {
    let matcher = Matcher::new(wanted);
    let sorted = students::sort(listing::list(root, skip, true)?, &matcher);
    let mut submissions: Vec<Submission> =
        sorted.hands.into_par_iter().map(|hand| choose::answers(hand, &matcher, sorted.platform)).collect();
    // The instructor need see a team's unused files only once.
    let mut seen = rustc_hash::FxHashSet::default();
    for submission in &mut submissions {
        if !seen.insert(submission.student.submission_id().to_owned()) {
            submission.unused.clear();
        }
    }
    Ok(Class {
        platform: sorted.platform,
        submissions,
        ownerless: sorted.ownerless,
        unused: sorted.unused,
        warnings: sorted.warnings,
    })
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
    let student = Student::called(id.unwrap_or_else(|| "student".to_owned()));
    let mut hand = students::Hand { student, files: listing::list(root, skip, false)? };
    hand.files.retain(|file| !file.name().is_empty());
    Ok(choose::answers(
        hand,
        &Matcher { takes_any_lone_file: is_for_first && root.is_file(), ..Matcher::new(wanted) },
        None,
    ))
}
