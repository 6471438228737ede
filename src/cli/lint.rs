//! `flagrade lint`.

use super::status::{Failure, Status};
use super::terminal;
use crate::grade::{self, lint::lint};
use crate::notation::{Cause, Severity};
use crate::report::{counted, snippet};
use rayon::prelude::*;
use std::path::PathBuf;

/// Find mistakes in the exercises before students do
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  flagrade lint
  flagrade lint exercises/q3.toml

Exit status: 0 if clean, 1 if there are faults, 2 if a file cannot be read as an exercise.")]
pub struct Lint {
    /// The folder of exercise files, or one of them
    #[arg(default_value = "exercises")]
    exercises: PathBuf,
}

impl Lint {
    pub(super) fn run(self) -> Result<Status, Failure> {
        let mut loaded = grade::load(&self.exercises);
        // Text that was skipped may be part of the answer key, which must not hang on a guess.
        for fault in loaded
            .faults
            .iter_mut()
            .filter(|fault| matches!(fault.diagnostic.cause, Cause::Skipped | Cause::SpeltRemark))
        {
            fault.diagnostic.severity = Severity::Error;
        }
        loaded.faults.par_extend(loaded.exercises.par_iter().flat_map_iter(lint));
        loaded.faults.sort_by_key(|fault| (fault.source.path.clone(), fault.diagnostic.span.map(|span| span.start)));
        if loaded.is_broken {
            return Err(loaded.faults.into());
        }
        let errors = loaded.faults.iter().filter(|fault| fault.is_error()).count();
        let warnings = loaded.faults.iter().filter(|fault| fault.diagnostic.severity == Severity::Warning).count();
        let mut found = if errors == 0 { "no faults".to_owned() } else { counted(errors, "fault") };
        if warnings > 0 {
            found += &format!(", {}", counted(warnings, "warning"));
        }
        let exercises = counted(loaded.exercises.len(), "exercise");
        terminal::say(snippet::faults(&loaded.faults) + format!("{exercises}, {found}."))?;
        Ok(if errors == 0 { Status::Fine } else { Status::Flawed })
    }
}
