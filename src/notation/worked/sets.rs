//! Sets, patterns and numbers within a worked answer, which the parser of set notation reads.

use crate::decide::Limits;
use crate::decide::member::set::Assignment;
use crate::document::Text;
use crate::model::set::{Factor, Number};
use crate::model::{Set, Word};
use crate::notation::page::Phrase;
use crate::notation::set::OpenScope;
use crate::notation::{Diagnostic, Reader, set};

/// A longer word is no example that a person would give.
const LONGEST_WORD: usize = 2_000;

/// Something in terms of at most one number, which gets the first slot.
fn in_one_number<T>(
    phrase: Phrase,
    reader: &Reader,
    read: fn(&mut OpenScope, &Text, &mut Reader) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let mut scope = OpenScope::new(&[]);
    let value = read(&mut scope, &phrase.to_text(), &mut Reader::fresh(reader.declared, reader.conventions))?;
    if scope.variables().len() > 1 {
        let fault = Diagnostic::error("this may depend on one number only, the pumping length");
        return Err(fault.at(phrase.span()).hint("write it as in a^n b^(n+1)"));
    }
    Ok(value)
}

/// A word with numbers as its exponents.
pub fn fixed_word(phrase: Phrase, reader: &Reader) -> Option<Word> {
    let mut scope = OpenScope::new(&[]);
    let pattern = scope.word(&phrase.to_text(), &mut Reader::fresh(reader.declared, reader.conventions)).ok()?;
    let limits = Limits::default();
    Assignment::new(scope.variables(), &limits).word(&pattern, LONGEST_WORD, &mut limits.slices()).ok()?
}

pub fn pattern(phrase: Phrase, reader: &Reader) -> Result<Vec<Factor>, Diagnostic> {
    in_one_number(phrase, reader, OpenScope::word)
}

pub fn numbers(phrase: Phrase, reader: &Reader) -> Result<Vec<Number>, Diagnostic> {
    in_one_number(phrase, reader, OpenScope::numbers)
}

/// A set, or a condition on `w`.
pub fn assertion(phrase: Phrase, names: &set::Names, reader: &Reader) -> Result<Set, Diagnostic> {
    set::read_assertion(&phrase.to_text(), names, &mut Reader::fresh(reader.declared, reader.conventions))
}
