//! The model files that the toolbox commands take.

use super::status::Failure;
use super::terminal;
use crate::decide::{Description, Limits};

use crate::model::Alphabet;
use crate::notation::{self, Conventions, Diagnostic, Kind, Plus, Reading};
use crate::report::{Toned, snippet};
use std::path::Path;

#[derive(clap::Args)]
pub struct Notation {
    /// The symbols, in order [default: those that the files use]
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    alphabet: Option<Vec<String>>,
    /// What the files hold [default: told from the extension or the content]
    #[arg(long = "type", value_name = "TYPE")]
    kind: Option<Kind>,
    /// What + means in a regular expression
    #[arg(long)]
    plus: Option<Plus>,
}

impl Notation {
    /// Reads the files over one alphabet, which `words` may add to. What was doubtful goes to standard error.
    pub fn read(&self, paths: &[&Path], words: &[String]) -> Result<Vec<Reading>, Failure> {
        let mut texts = Vec::new();
        for path in paths {
            match notation::read_file(path) {
                Ok(decoded) => texts.push(decoded.text),
                // The hint would speak to a student who hands the file in.
                Err(reason) => {
                    return Err(Failure(rendered(path, "", &[Diagnostic { hint: None, ..reason.diagnostic() }])));
                }
            }
        }
        let kinds = paths.iter().map(|path| self.kind.or(Kind::of_extension(path)));
        let sources: Vec<(&str, Option<Kind>)> = texts.iter().map(String::as_str).zip(kinds).collect();
        let alphabet = self.alphabet.clone().map(Alphabet::new);
        let conventions = Conventions { plus: self.plus, ..Conventions::default() };
        let readings = notation::read_together(&sources, words, alphabet, &conventions)
            .map_err(|(index, diagnostics)| Failure(rendered(paths[index], &texts[index], &diagnostics)))?;
        for (index, reading) in readings.iter().enumerate() {
            terminal::complain(rendered(paths[index], &texts[index], &reading.diagnostics));
        }
        Ok(readings)
    }

    pub fn read_one(&self, path: &Path, words: &[String]) -> Result<(Reading, Description), Failure> {
        let reading = self.read(&[path], words)?.remove(0);
        let subject = Description::new(reading.model.clone(), reading.alphabet.size(), Limits::default());
        Ok((reading, subject))
    }
}

fn rendered(path: &Path, text: &str, diagnostics: &[Diagnostic]) -> Toned {
    Toned::joined(diagnostics.iter().map(|diagnostic| snippet::in_file(diagnostic, path, text) + "\n"), "")
}
