//! From outcomes to files and terminal text, one module a format. Nothing here knows of algorithms.

mod card;
pub mod classroom50;
mod csv;
pub mod folder;
pub mod github;
pub mod gradebook;
mod gradescope;
pub mod handout;
pub mod html;
pub mod json;
mod junit;
mod markdown;
mod moodle;
mod overview;
mod prairielearn;
pub mod safe;
pub mod snippet;
pub mod summary;
pub mod svg;
pub mod text;
mod toned;

pub use card::{amount, counted};
pub use classroom50::Environment;
pub use toned::{Tone, Toned};

use crate::grade::{Results, StudentResult};
use card::Sheet;
use folder::Staging;
use rayon::prelude::*;
use std::io;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Format {
    /// Feedback as plain text
    Text,
    /// Feedback as a web page; for a class, also the instructor's overview
    Html,
    /// Feedback as Markdown
    #[value(alias = "md")]
    Markdown,
    /// results.json
    Json,
    /// grades.csv
    Csv,
    /// JUnit XML, for CI services
    Junit,
    /// Results for Gradescope's autograder
    Gradescope,
    /// Results for PrairieLearn's external grader
    Prairielearn,
    /// Results for Classroom 50
    Classroom50,
    /// The zip of feedback files that Moodle takes
    Moodle,
}

impl Format {
    /// The name of the one file in this format.
    pub fn file_name(self) -> &'static str {
        self.names().0
    }

    /// The file's name when there is one student, and its ending when there are many.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Format::Text => ("feedback.txt", "txt"),
            Format::Html => ("feedback.html", "html"),
            Format::Markdown => ("feedback.md", "md"),
            Format::Json => ("results.json", ""),
            Format::Csv => ("grades.csv", ""),
            Format::Junit => ("junit.xml", "xml"),
            Format::Gradescope => ("results.json", "gradescope.json"),
            Format::Prairielearn => ("results.json", "prairielearn.json"),
            Format::Classroom50 => ("result.json", "classroom50.json"),
            Format::Moodle => ("moodle-feedback.zip", ""),
        }
    }

    /// What one student may see, in this format.
    pub fn for_student(
        self,
        results: &Results,
        student: &StudentResult,
        environment: Environment,
    ) -> io::Result<String> {
        let sheet = Sheet::new(results, student);
        match self {
            Format::Text => Ok(safe::inert(&text::render(&sheet))),
            Format::Html | Format::Moodle => html::render(&sheet),
            Format::Markdown => Ok(markdown::render(&sheet)),
            Format::Json => json::render(results, json::Audience::Student),
            Format::Csv => csv::render(results),
            Format::Junit => junit::render(&sheet),
            Format::Gradescope => Ok(gradescope::render(&sheet)),
            Format::Prairielearn => Ok(prairielearn::render(&sheet)),
            Format::Classroom50 => Ok(classroom50::render(&sheet, environment)),
        }
    }
}

/// What is handed out goes into `feedback/`; the instructor's files stay beside it.
pub fn write_class(
    results: &Results,
    gradebook: Option<&gradebook::Filled>,
    formats: &[Format],
    staging: &Staging,
    environment: Environment,
) -> io::Result<()> {
    let names = safe::file_names(results.students.iter().map(|result| result.student.id.as_str()));
    if let Some(filled) = gradebook {
        staging.write("gradebook.csv", &filled.bytes)?;
    }
    formats.par_iter().try_for_each(|&format| match format {
        Format::Json => {
            staging.write(format.file_name(), json::render(results, json::Audience::Instructor)?.as_bytes())
        }
        Format::Csv => staging.write(format.file_name(), csv::render(results)?.as_bytes()),
        Format::Moodle => staging.write(format.file_name(), &moodle::feedback_zip(results)?),
        Format::Text
        | Format::Html
        | Format::Markdown
        | Format::Junit
        | Format::Gradescope
        | Format::Prairielearn
        | Format::Classroom50 => {
            if format == Format::Html {
                staging.write("overview.html", overview::render(results, gradebook, &names)?.as_bytes())?;
            }
            results.students.par_iter().zip(&names).try_for_each(|(student, name)| {
                let text = format.for_student(results, student, environment)?;
                staging.write(&format!("feedback/{name}.{}", format.names().1), text.as_bytes())
            })
        }
    })
}
