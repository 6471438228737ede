//! `flagrade compare`.

use super::files::Notation;
use super::status::{Failure, Status};
use super::terminal;
use crate::decide::{Description, Finding, Limits, compare};
use crate::grade::{WordDiff, doubt, sameness};
use crate::report::{Toned, text};
use std::path::PathBuf;

/// Show how the languages of two files differ
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  flagrade compare solution.cfg answer.jff
  flagrade compare a.txt b.txt --alphabet 0,1 --plus union

Exit status: 0 if no difference is found, 1 if they differ.")]
pub struct Compare {
    a: PathBuf,
    b: PathBuf,
    /// Without a proof, compare all words up to this length
    #[arg(long, default_value_t = Limits::default().length as u16, value_parser = clap::value_parser!(u16).range(0..=400), value_name = "N")]
    length: u16,
    #[command(flatten)]
    notation: Notation,
}

impl Compare {
    pub(super) fn run(self) -> Result<Status, Failure> {
        let readings = self.notation.read(&[&self.a, &self.b], &[])?;
        let limits = Limits { length: self.length.into(), ..Limits::default() };
        let [first, second] =
            [0, 1].map(|side| Description::new(readings[side].model.clone(), readings[side].alphabet.size(), limits));
        let alphabet = &readings[1].alphabet;
        match compare(&first, &second) {
            Finding::Same(evidence) => {
                terminal::say(format!("No difference: {}.", sameness(evidence)))?;
                Ok(Status::Fine)
            }
            Finding::Different(difference) => {
                let missing = format!("missing: only in {}", self.a.display());
                let extra = format!("extra: only in {}", self.b.display());
                let diff = text::word_diff(&WordDiff::new(&difference, alphabet), [&missing, &extra]);
                terminal::say(Toned::from("The languages differ.\n\n") + diff)?;
                Ok(Status::Flawed)
            }
            Finding::Undecided(reason) => Err(doubt(&reason, alphabet, &limits).message.into()),
        }
    }
}
