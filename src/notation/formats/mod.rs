//! The formats of other tools. Each is one module and one line in the list here: it recognises a file by its content,
//! and then reads it. Whatever none of them recognises is typed text.

mod jflap;

use super::{Diagnostic, Kind, Reader};
use crate::model::Model;

pub struct Format {
    recognises: fn(&str) -> bool,
    /// Reads a whole file as the kind of model that is asked for, or else as the kind that it holds.
    read: fn(&str, Option<Kind>, &mut Reader) -> Result<Model, Diagnostic>,
}

impl Format {
    pub fn read(&self, text: &str, wanted: Option<Kind>, reader: &mut Reader) -> Result<Model, Diagnostic> {
        (self.read)(text, wanted, reader)
    }
}

/// The first that recognises a file reads it.
const FORMATS: &[Format] = &[jflap::FORMAT];

/// The format of a file that is one model from end to end, and so has no headings or prose.
pub fn recognise(text: &str) -> Option<&'static Format> {
    FORMATS.iter().find(|format| (format.recognises)(text))
}
