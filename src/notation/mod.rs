//! From text and the files of other tools to models with source positions, and back. Nothing here knows of exercises.

mod clean;
mod conventions;
mod diagnostic;
mod draft;
mod encoding;
mod foreign;
pub mod formats;
pub mod grammar;
#[allow(dead_code)]
pub mod keywords;
mod kind;
mod latex;
mod layout;
mod lexicon;
#[allow(dead_code)]
pub mod list;
#[allow(dead_code, unused_imports)]
pub mod page;
#[allow(dead_code)]
mod reader;
#[allow(dead_code)]
mod reading;
pub mod regex;
pub mod set;
#[allow(dead_code)]
pub mod table;
#[cfg(test)]
mod tests;
pub mod text;
mod typed;
pub mod worked;
pub mod write;

pub use crate::document::Span;
pub use clean::Clean;
pub use conventions::{Conventions, Plus, Purpose};
pub use diagnostic::{Cause, Diagnostic, Severity, excerpt};
pub use encoding::{Decoded, Unreadable, decode, office_bytes, read_file, unicode_of};
pub use foreign::Foreign;
pub use kind::Kind;
pub use layout::Layout;
pub use lexicon::Lexicon;
pub use reader::Reader;
pub use reading::{Misgiving, OtherReading, Reading, Stake};

use crate::model::{Alphabet, Model, Word};

/// What one file may hold. All are far above real work.
pub mod limit {
    pub const FILE_BYTES: usize = 2 << 20;
    pub const WORKED_BYTES: usize = 100_000;
    pub const NESTING: usize = 200;
    pub const STATES: usize = 20_000;
    pub const MOVES: usize = 20_000;
    pub const RULES: usize = 50_000;
    /// The symbols and variables on all right sides together.
    pub const GRAMMAR_SIZE: usize = 200_000;
    pub const EXPRESSION_SIZE: usize = 100_000;
    pub const SYMBOLS: usize = 500;
    pub const NAME_BYTES: usize = 200;
    pub const TAPES: usize = 8;
    /// The words and signs that are part of no statement.
    pub const PROSE_TOKENS: usize = 100_000;
}

/// Reads a decoded file as the given kind of model, or as whichever kind it looks like.
pub fn read(
    text: &str,
    kind: Option<Kind>,
    alphabet: &Alphabet,
    conventions: &Conventions,
) -> Result<Reading, Vec<Diagnostic>> {
    read_answer(text, kind, &[], alphabet, conventions)
}

/// The same for an answer, which may say again the models that its exercise gives.
pub fn read_answer(
    text: &str,
    kind: Option<Kind>,
    given: &[&Model],
    alphabet: &Alphabet,
    conventions: &Conventions,
) -> Result<Reading, Vec<Diagnostic>> {
    let mut reader = Reader { given, ..Reader::fresh(alphabet, conventions) };
    if let Some(format) = formats::recognise(text) {
        let model = format.read(text, kind, &mut reader);
        return reader.finish(model);
    }
    let wanted = kind.unwrap_or_else(|| typed::kind_of(text, alphabet));
    if wanted == Kind::Set {
        let clean = Clean::new(text, alphabet, wanted);
        let mut reader = Reader::new(&clean, alphabet, conventions);
        let model = set::read(&clean.to_text(clean.text()), &set::Names::default(), &mut reader).map(Model::Set);
        return reader.finish(model);
    }
    let read = typed::read(text, wanted, &mut reader).map_err(|fault| {
        let actual = typed::kind_of(text, alphabet);
        let is_plainly_other = actual.family() != wanted.family()
            && read(text, Some(actual), alphabet, conventions).is_ok_and(|other| other.is_plain());
        if is_plainly_other {
            reader.diagnostics.clear();
            actual.instead_of(wanted).at(fault.span)
        } else {
            fault
        }
    });
    reader.into_reading(read)
}

/// Reads texts over one alphabet: the given one, or else that of the symbols which they use. A machine or a set may
/// not mention all its symbols, so for those the `words` that are to be tried add theirs. An error says which text.
pub fn read_together(
    texts: &[(&str, Option<Kind>)],
    words: &[String],
    alphabet: Option<Alphabet>,
    conventions: &Conventions,
) -> Result<Vec<Reading>, (usize, Vec<Diagnostic>)> {
    let read_all = |mut alphabet: Alphabet| {
        let next = |(index, &(text, kind)): (usize, &(&str, Option<Kind>))| {
            read(text, kind, &alphabet, conventions)
                .inspect(|reading| alphabet.clone_from(&reading.alphabet))
                .map_err(|diagnostics| (index, diagnostics))
        };
        texts.iter().enumerate().map(next).collect::<Result<Vec<Reading>, _>>()
    };
    let inferred = || {
        let mut stated: Vec<String> =
            texts.iter().flat_map(|(text, _)| stated_symbols(text)).map(str::to_owned).collect();
        stated.sort();
        stated.dedup();
        let readings = read_all(if stated.is_empty() { Alphabet::open() } else { Alphabet::new(stated) })?;
        let mut alphabet = readings.last().map_or_else(Alphabet::open, |last| last.alphabet.clone());
        if readings.iter().any(|reading| matches!(reading.model, Model::Machine(_) | Model::Set(_))) {
            words.iter().for_each(|word| _ = read_word(word, &mut alphabet));
        }
        Ok(alphabet.closed())
    };
    read_all(alphabet.map_or_else(inferred, Ok)?)
}

/// The symbols of a line `alphabet: {a, b}`, which in a drawing is a comment.
fn stated_symbols(text: &str) -> impl Iterator<Item = &str> {
    let list = text.lines().find_map(|line| {
        line.trim_start_matches(['%', '/', ' ']).strip_prefix("alphabet: {")?.trim_end().strip_suffix('}')
    });
    list.into_iter()
        .flat_map(|list| list.split(if list.contains(", ") { ", " } else { "," }))
        .filter(|name| !name.is_empty())
        .take(limit::SYMBOLS)
}

/// Reads a word that an instructor wrote. An open alphabet grows; in a declared one a foreign symbol is an error.
pub fn read_word(text: &str, alphabet: &mut Alphabet) -> Result<Word, Diagnostic> {
    let (clean, conventions) = (Clean::default(), Conventions::default());
    let mut reader = Reader::new(&clean, alphabet, &conventions);
    let word = reader.word(text, Span::default())?;
    let grown = reader.alphabet;
    match word.iter().find(|symbol| symbol.index() >= grown.size()) {
        Some(&foreign) => Err(Diagnostic::error(format!("`{}` is not in the alphabet", grown.name(foreign)))
            .hint("write the empty word as \"\"")),
        None => {
            *alphabet = grown;
            Ok(word)
        }
    }
}
