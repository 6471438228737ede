//! `flagrade seal`.

use super::context::load_course;
use super::status::{Failure, Status, cannot};
use super::terminal;
use crate::exercise::Method;
use crate::grade::Task;
use crate::report::folder::{Job, Staging};
use crate::report::{Toned, counted};
use rayon::prelude::*;
use std::path::{Component, Path, PathBuf};

/// Write the exercises without their solutions, for students' repositories
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  flagrade seal --out ../template-repository/exercises

Prompts, givens, requirements and test words stay. Final marks should come from your own run.")]
pub struct Seal {
    /// The folder of exercise files, or one of them
    #[arg(default_value = "exercises")]
    exercises: PathBuf,
    /// Where to write the sealed files
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
}

impl Seal {
    pub(super) fn run(self) -> Result<Status, Failure> {
        let exercises = load_course(&self.exercises)?;
        if resolved(&self.out).starts_with(resolved(&self.exercises)) {
            return Err("the sealed exercises cannot go among the originals\n  = hint: choose a folder outside them \
                        with --out"
                .to_owned()
                .into());
        }
        let mut staging = Staging::open(&self.out, Job::Seal).map_err(cannot("write to", &self.out))?;
        staging.is_partial = self.exercises.is_file();
        let written = exercises.par_iter().try_for_each(|exercise| {
            let text = exercise.sealed().map_err(std::io::Error::other)?;
            staging.write(&format!("{}.toml", exercise.id), text.as_bytes())
        });
        written.and_then(|()| staging.commit()).map_err(cannot("write to", &self.out))?;
        warn_of_tutor_marks(&exercises);
        terminal::say(format!("Sealed {} into {}.", counted(exercises.len(), "exercise"), self.out.display()))?;
        Ok(Status::Fine)
    }
}

/// Edits are counted against the reference, which a sealed exercise does not have.
fn warn_of_tutor_marks(exercises: &[Task]) {
    let is_marked_otherwise = |exercise: &&Task| {
        let spec = &exercise.spec;
        spec.scoring.method == Method::Tutor && spec.scoring.partial && spec.reference.is_some()
    };
    let ids: Vec<&str> = exercises.iter().filter(is_marked_otherwise).map(|exercise| exercise.id.as_str()).collect();
    if !ids.is_empty() {
        terminal::complain(Toned::warning(&format!(
            "`method = \"tutor\"` needs the reference, so it does not apply to the sealed {}\n  = hint: \
             students will see partial marks by listed words, often lower ones; take final marks from `flagrade grade`",
            ids.join(", ")
        )));
    }
}

/// Without links and `..`, although the end of the path may not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let mut whole = std::env::current_dir().unwrap_or_default();
    for part in path.components() {
        if part == Component::ParentDir {
            whole.pop();
        } else {
            whole.push(part);
        }
        whole = whole.canonicalize().unwrap_or(whole);
    }
    whole
}
