//! `flagrade solve`.

use super::context::load_course;
use super::status::{Failure, Status};
use super::terminal;
use crate::report::safe;
use std::path::PathBuf;

/// Print a model solution with its working; it reads back in as an answer
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  flagrade solve exercises/q10.toml
  flagrade solve exercises > solutions.txt

Exit status: 0 if every exercise was solved, 1 if some has no solution to print.")]
pub struct Solve {
    /// An exercise file, or a folder of them
    exercise: PathBuf,
}

impl Solve {
    pub(super) fn run(self) -> Result<Status, Failure> {
        let tasks = load_course(&self.exercise)?;
        let mut status = Status::Fine;
        for task in &tasks {
            match task.solution() {
                Ok(solution) if self.exercise.is_dir() => {
                    terminal::emit(safe::visible(&format!("## {}\n\n{solution}\n", task.id)).as_bytes())?;
                }
                Ok(solution) => terminal::emit(safe::visible(&solution).as_bytes())?,
                Err(unsolved) => {
                    terminal::complain(format!("{}: {}\n", safe::visible(&task.id), unsolved.reason()));
                    status = Status::Flawed;
                }
            }
        }
        Ok(status)
    }
}
