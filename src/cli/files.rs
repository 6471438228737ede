//! The model files that the toolbox commands take.

use super::{Failure, terminal};
use crate::decide::{Description, Limits};
use crate::grade::Remark;
use crate::model::Alphabet;
use crate::notation::{self, Conventions, Diagnostic, Kind, Plus, Reading};
use crate::report::snippet;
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
        let rendered = |path: &Path, text: &str, diagnostics: &[Diagnostic]| -> String {
            let name = path.display().to_string();
            let one = |diagnostic: &Diagnostic| {
                let remark = Remark::new(diagnostic.clone(), text);
                snippet::remark(
                    &Remark {
                        message: if remark.line.is_some() {
                            remark.message
                        } else {
                            format!("{name}: {}", remark.message)
                        },
                        ..remark
                    },
                    Some(&name),
                ) + "\n"
            };
            diagnostics.iter().map(one).collect()
        };
        let texts = paths
            .iter()
            .map(|path| {
                notation::read_file(path)
                    .map_err(|reason| Failure(rendered(path, "", &[Diagnostic { hint: None, ..reason.diagnostic() }])))
            })
            .collect::<Result<Vec<_>, _>>()?;
        let sources: Vec<(&str, Option<Kind>)> = texts
            .iter()
            .zip(paths)
            .map(|(decoded, path)| (decoded.text.as_str(), self.kind.or(Kind::of_extension(path))))
            .collect();
        let alphabet = self.alphabet.clone().map(Alphabet::new);
        let readings = notation::read_together(
            &sources,
            words,
            alphabet,
            &Conventions { plus: self.plus, ..Conventions::default() },
        );
        let readings =
            readings.map_err(|(index, diagnostics)| Failure(rendered(paths[index], sources[index].0, &diagnostics)))?;
        readings.iter().enumerate().for_each(|(index, reading)| {
            terminal::complain(&rendered(paths[index], sources[index].0, &reading.diagnostics))
        });
        Ok(readings)
    }

    pub fn read_one(&self, path: &Path, words: &[String]) -> Result<(Reading, Description), Failure> {
        let reading = self.read(&[path], words)?.remove(0);
        let subject = Description::new(reading.model.clone(), reading.alphabet.size(), Limits::default());
        Ok((reading, subject))
    }
}
