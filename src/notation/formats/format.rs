//! What each format provides: a test that recognises its files, and a reader for them.

use crate::document::Text;
use crate::model::Model;
use crate::notation::draft::{self, Draft};
use crate::notation::{Cause, Diagnostic, Kind, Reader};

pub struct Format {
    pub recognises: fn(&str) -> bool,
    pub reads: Reads,
}

/// Each is told the kind of model that is asked for, if any is.
pub enum Reads {
    Models(fn(&str, Option<Kind>, &mut Reader) -> Result<Model, Diagnostic>),
    Machines(ReadMachine),
}

pub type ReadMachine = fn(&Text, Option<Kind>, &mut Reader) -> Result<Drafted, Diagnostic>;

/// A draft, and the kind of machine that its file says it is.
pub struct Drafted {
    pub draft: Draft,
    pub kind: Kind,
}

impl Drafted {
    pub fn expect_kind(self, wanted: Option<Kind>) -> Result<Drafted, Diagnostic> {
        match wanted {
            Some(wanted) if wanted.family() != self.kind.family() => Err(self.kind.instead_of(wanted)),
            Some(_) | None => Ok(self),
        }
    }
}

impl Format {
    pub const fn of_machines(recognises: fn(&str) -> bool, read: ReadMachine) -> Format {
        Format { recognises, reads: Reads::Machines(read) }
    }

    /// Reads a whole file as the kind of model that is asked for, or else as the kind that it holds.
    pub fn read(&self, text: &str, wanted: Option<Kind>, reader: &mut Reader) -> Result<Model, Diagnostic> {
        match self.reads {
            Reads::Models(read) => read(text, wanted, reader),
            Reads::Machines(read) => {
                let Drafted { draft, kind } = read(&Text::copied(text, 0), wanted, reader)?.expect_kind(wanted)?;
                draft::build(draft, kind, reader)
            }
        }
    }
}

/// The text without the white space and the byte-order mark that pasting may put before it.
pub fn unmarked(text: &str) -> &str {
    text.trim_start_matches(|sign: char| sign.is_whitespace() || sign == '\u{feff}')
}

/// The fault of a tool's file that holds something else than a model, such as a Mealy machine.
pub fn holds_other(tool: &str, what: &str) -> Diagnostic {
    let fault = Diagnostic::error(format!("this {tool} file holds {what}, which answers no exercise"));
    fault.hint("check that this is the right file").about(Cause::WrongModel)
}
