//! Sets, patterns and numbers within a worked answer, which the parser of set notation reads.

use crate::decide::Limits;
use crate::decide::member::values;
use crate::model::set::{Factor, Mentions, Number};
use crate::model::{Set, Word};
use crate::notation::page::Phrase;
use crate::notation::{Clean, Diagnostic, Reader, set};

/// A longer word is no example that a person would give.
const LONGEST_WORD: usize = 2_000;

fn within<T>(
    phrase: Phrase,
    reader: &Reader,
    read: impl for<'a> FnOnce(&'a str, &mut Reader<'a>) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let clean = Clean::verbatim(phrase.to_text().as_str(), phrase.span());
    read(clean.text(), &mut Reader::new(&clean, reader.declared, reader.conventions))
}

/// A word with numbers as its exponents.
pub fn fixed_word(phrase: Phrase, reader: &Reader) -> Option<Word> {
    let pattern = pattern(phrase, reader).ok()?;
    if Mentions::of_factors(&pattern).all().next().is_some() {
        return None;
    }
    values::instance(&pattern, &[], 0, LONGEST_WORD, &Limits::default()).map(|(word, _)| word)
}

pub fn pattern(phrase: Phrase, reader: &Reader) -> Result<Vec<Factor>, Diagnostic> {
    within(phrase, reader, |text, reader| set::read_word_pattern(text, reader))
}

pub fn numbers(phrase: Phrase, reader: &Reader) -> Result<Vec<Number>, Diagnostic> {
    within(phrase, reader, |text, reader| set::read_numbers(text, reader))
}

/// A set, or a condition on `w`.
pub fn assertion(phrase: Phrase, names: &set::Names, reader: &Reader) -> Result<Set, Diagnostic> {
    within(phrase, reader, |text, reader| set::read_assertion(text, names, reader))
}
