//! `flagrade convert`.

use super::files::Notation;
use super::{Failure, Status, terminal};
use crate::model::convert::{Form, Obstacle};
use crate::notation::write;
use crate::report::safe;
use std::path::PathBuf;

/// Convert a file by the textbook constructions; the result reads back in
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  flagrade convert ends-ab.nfa --to dfa
  flagrade convert expr.cfg --to chomsky
  flagrade convert ends-ab.regex --to minimal-dfa,jflap > ends-ab.jff")]
pub struct Convert {
    file: PathBuf,
    /// The form wanted; several are applied in turn
    #[arg(long, required = true, value_delimiter = ',', value_name = "FORM")]
    to: Vec<Form>,
    #[command(flatten)]
    notation: Notation,
}

impl Convert {
    pub(super) fn run(self) -> Result<Status, Failure> {
        let (reading, subject) = self.notation.read_one(&self.file, &[])?;
        let converted = self.to.iter().try_fold(reading.model, |model, &form| {
            model.convert(form, &reading.alphabet, &mut subject.limits.search())
        });
        let model = converted.map_err(|obstacle| match obstacle {
            Obstacle::NotRegular => "this language is not plainly regular, so there is no such form to give".to_owned(),
            Obstacle::NotContextFree => {
                "this language is not plainly context-free, so there is no such form to give".to_owned()
            }
            Obstacle::TooLarge => "the result would be too large".to_owned(),
        })?;
        let text = if self.to.last() == Some(&Form::Jflap) {
            write::jflap(&model, &reading.alphabet).map_err(|what| format!("JFLAP has no way to write {what}"))?
        } else {
            // Symbols that could be taken for notation, or be split, only read back once they are declared.
            let symbols = reading.alphabet.declared();
            let is_plain = |name: &String| {
                name.len() == 1 && name != "e" && name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit())
            };
            let declaration = if symbols.iter().all(is_plain) {
                String::new()
            } else {
                format!("alphabet: {{{}}}\n", symbols.join(", "))
            };
            declaration
                + &write::text(&model, &reading.alphabet)
                    .ok_or_else(|| "set notation is not written out; choose a form such as dfa or cfg".to_owned())?
        };
        terminal::emit(safe::visible(&text).as_bytes()).map(|()| Status::Fine)
    }
}
