//! `flagrade handout`.

use super::context::load_course;
use super::status::{Failure, Status, cannot};
use super::terminal;
use crate::report::folder::{Job, Staging};
use crate::report::{Toned, counted, handout};
use std::path::PathBuf;

/// Write the sheet for students, as a page and as LaTeX, and a starter file for each answer
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  flagrade handout --out sheet1 --title \"Sheet 1: finite automata\"

No solution goes into any of the files.")]
pub struct Handout {
    /// The folder of exercise files, or one of them
    #[arg(default_value = "exercises")]
    exercises: PathBuf,
    /// Where to write the sheet, and the folder answers/
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    /// The sheet's heading
    #[arg(long, default_value = "Exercises", value_name = "TEXT")]
    title: String,
}

impl Handout {
    pub(super) fn run(self) -> Result<Status, Failure> {
        let exercises = load_course(&self.exercises)?;
        let staging = Staging::open(&self.out, Job::Handout).map_err(cannot("write to", &self.out))?;
        handout::write(&self.title, &exercises, &staging)
            .and_then(|()| staging.commit())
            .map_err(cannot("write to", &self.out))?;
        for exercise in exercises.iter().filter(|exercise| exercise.spec.prompt.is_none()) {
            let warning = format!("{} has no `prompt`, so the sheet does not say what to do", exercise.id);
            terminal::complain(Toned::warning(&warning));
        }
        terminal::say(format!(
            "Wrote {} into {}: sheet.html, sheet.tex, and a starter for each in answers/.",
            counted(exercises.len(), "exercise"),
            self.out.display()
        ))?;
        Ok(Status::Fine)
    }
}
