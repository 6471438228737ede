//! From the text of a file to a reading: through the reader of its format, or else as a page of typed text.

use super::page::{Claim, Ledger, Page, Reason, Setting};
use super::{
    Account, Cause, Conventions, Diagnostic, Kind, Reader, Reading, Rival, Span, figures, formats, limit, remarks, set,
    typed,
};
use crate::document::{self, Context, Expected, Text};
use crate::model::{Alphabet, Model, Word};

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
    let mut reader = Reader { given, ..Reader::new(alphabet, conventions) };
    if let Some(format) = formats::recognise(text) {
        let model = format.read(text, kind, &mut reader);
        return reader.finish(model);
    }
    let wanted = kind.unwrap_or_else(|| kind_of(text, &reader));
    if wanted == Kind::Regex {
        offer_with_stars(text, &mut reader);
    }
    match read_page(text, wanted, &set::Names::default(), &mut reader) {
        Err(fault) => match other_kind(text, wanted, &reader) {
            Some(actual) => {
                let whole = Span::from(text.len() - text.trim_start().len()..text.len());
                Err(vec![actual.instead_of(wanted).at(fault.span.unwrap_or(whole))])
            }
            None => reader.into_reading(Err(fault)),
        },
        read => reader.into_reading(read),
    }
}

/// The emphasis in HTML may be two stars of an expression, which a converter of Markdown took for markup.
fn offer_with_stars(text: &str, reader: &mut Reader) {
    let Some((starred, span)) = document::with_stars_put_back(text) else { return };
    let mut scratch = reader.scratch();
    if let Ok((model, _)) = read_page(&starred, Kind::Regex, &set::Names::default(), &mut scratch) {
        let rival = Rival::new("`<em>` as italics", "it as a star").at(span);
        reader.others.push(scratch.into_other(rival, model));
    }
}

/// Reads a set that may name other languages.
pub fn read_set(
    text: &str,
    names: &set::Names,
    alphabet: &Alphabet,
    conventions: &Conventions,
) -> Result<Reading, Vec<Diagnostic>> {
    let mut reader = Reader::new(alphabet, conventions);
    let read = read_page(text, Kind::Set, names, &mut reader);
    reader.into_reading(read)
}

fn kind_of(text: &str, reader: &Reader) -> Kind {
    let page = Page::new(text, Context { alphabet: reader.declared, expected: Expected::StackOrTape });
    figures::kind_of(&page, reader).unwrap_or_else(|| typed::kind_of(&page, reader))
}

/// The kind of model that the text plainly is, if that is not the one asked for.
fn other_kind(text: &str, wanted: Kind, reader: &Reader) -> Option<Kind> {
    let actual = kind_of(text, reader);
    if actual.family() == wanted.family() {
        return None;
    }
    let mut scratch = reader.scratch();
    let read = read_page(text, actual, &set::Names::default(), &mut scratch);
    let reading = scratch.into_reading(read).ok()?;
    // Any prose has something in it that reads as an expression.
    let is_whole = actual != Kind::Regex || reading.account.skipped().is_empty();
    (reading.is_plain() && is_whole).then_some(actual)
}

fn read_page(text: &str, kind: Kind, names: &set::Names, reader: &mut Reader) -> Result<(Model, Account), Diagnostic> {
    let expected = match kind {
        Kind::Dfa | Kind::Nfa | Kind::Cfg | Kind::Grammar => Expected::General,
        Kind::Pda | Kind::Tm => Expected::StackOrTape,
        Kind::Regex => Expected::Expression,
        Kind::Set => Expected::Set,
    };
    let page = Page::new(text, Context { alphabet: reader.declared, expected });
    page.report(reader);
    let mut ledger = Ledger::new(&page);
    let model = match kind {
        Kind::Dfa | Kind::Nfa | Kind::Pda | Kind::Tm => {
            typed::machine::read(&page, &figures::read(&page, kind, reader), kind, &mut ledger, reader)
        }
        Kind::Cfg | Kind::Grammar => typed::grammar::read(&page, kind, &mut ledger, reader),
        Kind::Regex => typed::expression::read(&page, &mut ledger, reader),
        Kind::Set => set::read(&as_one_text(&page, &mut ledger), names, reader).map(Model::Set),
    };
    if matches!(kind, Kind::Cfg | Kind::Grammar | Kind::Regex) {
        remarks::warn_of_spelt_remark(&page, reader);
    }
    reader.misgivings.extend(reader.stray.take());
    reader.misgivings.extend(remarks::doubt_renaming(&ledger, &reader.alphabet));
    // What was skipped may explain an error, so it is said in any case.
    let account = ledger.close(reader);
    if let (Some(picture), Err(_)) = (page.picture(), &model) {
        let note = Diagnostic::note("the answer may be in this picture, which only a person can read");
        reader.say(note.at(picture.span()).about(Cause::Picture));
    }
    Ok((model?, account?))
}

/// A set is all of its page, whose lines may break anywhere.
fn as_one_text(page: &Page, ledger: &mut Ledger) -> Text {
    let mut text = Text::default();
    for line in page.lines() {
        match line.setting {
            Setting::Heading => ledger.claim(line.whole(), Claim::Trivia),
            Setting::Drawing(_) | Setting::Picture => ledger.skip(line.whole(), Reason::Picture),
            Setting::Text | Setting::Code | Setting::Maths | Setting::Row => {
                // On a later line, what looks like a bullet is an operator.
                let phrase = if text.is_empty() && !line.marker().as_str().starts_with('(') {
                    line.body()
                } else {
                    line.whole()
                };
                if !text.is_empty() {
                    text.push(" ", text.span(text.len()..text.len()));
                }
                text.append(&phrase.trimmed().to_text());
                ledger.used(phrase);
            }
        }
    }
    text
}

/// Reads texts over one alphabet: the given one, or else that of the symbols which they use. A machine or a set may
/// not mention all its symbols, so for those the `words` that are to be tried add theirs. An error says which text.
pub fn read_together(
    texts: &[(&str, Option<Kind>)],
    words: &[String],
    alphabet: Option<Alphabet>,
    conventions: &Conventions,
) -> Result<Vec<Reading>, (usize, Vec<Diagnostic>)> {
    let alphabet = match alphabet {
        Some(alphabet) => alphabet,
        None => inferred_alphabet(texts, words, conventions)?,
    };
    read_each(texts, alphabet, conventions)
}

/// Each text is read with the symbols that those before it have added.
fn read_each(
    texts: &[(&str, Option<Kind>)],
    mut alphabet: Alphabet,
    conventions: &Conventions,
) -> Result<Vec<Reading>, (usize, Vec<Diagnostic>)> {
    let mut readings = Vec::new();
    for (index, &(text, kind)) in texts.iter().enumerate() {
        let reading = read(text, kind, &alphabet, conventions).map_err(|diagnostics| (index, diagnostics))?;
        alphabet.clone_from(&reading.alphabet);
        readings.push(reading);
    }
    Ok(readings)
}

fn inferred_alphabet(
    texts: &[(&str, Option<Kind>)],
    words: &[String],
    conventions: &Conventions,
) -> Result<Alphabet, (usize, Vec<Diagnostic>)> {
    let mut stated: Vec<String> = texts.iter().flat_map(|(text, _)| stated_symbols(text)).map(str::to_owned).collect();
    stated.sort();
    stated.dedup();
    let first = if stated.is_empty() { Alphabet::open() } else { Alphabet::new(stated) };
    let readings = read_each(texts, first, conventions)?;
    let mut alphabet = readings.last().map_or_else(Alphabet::open, |last| last.alphabet.clone());
    if readings.iter().any(|reading| matches!(reading.model, Model::Machine(_) | Model::Set(_))) {
        for word in words {
            // A word that cannot be read adds nothing here, and is reported where it is used.
            _ = read_word(word, &mut alphabet);
        }
    }
    Ok(alphabet.closed())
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
    let conventions = Conventions::default();
    let mut reader = Reader::new(alphabet, &conventions);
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
