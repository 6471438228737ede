//! Sets, patterns and numbers within a worked answer, which the parser of set notation reads.

use super::paper::Paper;
use crate::decide::Limits;
use crate::decide::member::set::Assignment;
use crate::document::Text;
use crate::model::{Set, Word};
use crate::notation::page::Phrase;
use crate::notation::set::{self, OpenScope};
use crate::notation::{Cause, Diagnostic, Reader};

/// A longer word is no example that a person would give.
const LONGEST_WORD: usize = 2_000;

/// What a text would be read as, with what there would be to say about it.
pub struct Tried<T> {
    value: T,
    diagnostics: Vec<Diagnostic>,
}

impl<T> Tried<T> {
    /// Makes it a part of the reading, so that the student is told what there is to say.
    pub fn keep(self, paper: &mut Paper) -> T {
        for diagnostic in self.diagnostics {
            paper.reader.say(diagnostic);
        }
        self.value
    }
}

/// Reads on trial. A symbol outside the alphabet is an error.
pub fn tried<T>(
    reader: &Reader,
    read: impl FnOnce(&mut Reader) -> Result<T, Diagnostic>,
) -> Result<Tried<T>, Diagnostic> {
    let mut scratch = Reader::new(reader.declared, reader.conventions);
    let value = read(&mut scratch)?;
    match scratch.diagnostics.iter().find(|said| said.cause == Cause::ForeignSymbol) {
        Some(foreign) => Err(Diagnostic::error(&foreign.message).at(foreign.span).about(foreign.cause)),
        None => Ok(Tried { value, diagnostics: scratch.diagnostics }),
    }
}

/// The names of the numbers in a text that `read` accepts, besides those that are `known`.
pub fn numbers_in<T>(
    phrase: Phrase,
    reader: &Reader,
    known: &[&str],
    read: impl FnOnce(&mut OpenScope, &Text, &mut Reader) -> Result<T, Diagnostic>,
) -> Result<Vec<String>, Diagnostic> {
    let mut scope = OpenScope::new(known);
    tried(reader, |reader| read(&mut scope, &phrase.to_text(), reader))?;
    Ok(scope.variables()[known.len()..].iter().map(|variable| variable.name.clone()).collect())
}

/// A word with numbers as its exponents.
pub fn fixed_word(phrase: Phrase, reader: &Reader) -> Option<Word> {
    let mut scope = OpenScope::new(&[]);
    let pattern = tried(reader, |reader| scope.word(&phrase.to_text(), reader)).ok()?.value;
    if !scope.variables().is_empty() {
        return None;
    }
    let limits = Limits::default();
    Assignment::new(&[], &limits).word(&pattern, LONGEST_WORD, &mut limits.slices()).ok()?
}

pub fn set(text: &Text, reader: &Reader) -> Result<Tried<Set>, Diagnostic> {
    tried(reader, |reader| set::read(text, &set::Names::default(), reader))
}

/// A set, or a condition on `w`.
pub fn assertion(phrase: Phrase, names: &set::Names, reader: &Reader) -> Result<Tried<Set>, Diagnostic> {
    tried(reader, |reader| set::read_assertion(&phrase.to_text(), names, reader))
}
