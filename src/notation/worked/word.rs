//! Words over the alphabet, plain or with exponents, alone or in lists.

use super::equations::Placed;
use super::paper::Paper;
use super::sentences::without_remark;
use super::sets;
use crate::model::Word;
use crate::notation::keywords::{meaning, spells_epsilon};
use crate::notation::list;
use crate::notation::page::{Phrase, Reason, TokenKind};
use crate::notation::{Diagnostic, Reader};
use std::collections::BTreeSet;

/// A word of a list, as it was written.
#[derive(Clone)]
pub struct Listed<'a> {
    pub word: Word,
    pub phrase: Phrase<'a>,
    remark: Phrase<'a>,
}

/// The text as a word without exponents.
pub fn plain(text: &str, reader: &Reader) -> Option<Word> {
    let mut quotes = ['"', '\'', '`'].into_iter().filter(|&quote| !reader.declared.uses(quote));
    let text = quotes.find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(text);
    if let Some(word) = reader.declared_word(text) {
        return Some(word);
    }
    if spells_epsilon(text.trim()) {
        return Some(Word::new());
    }
    reader.declared_word(&text.replace(['ε', '·'], ""))
}

/// `aab`, `"aab"`, `a^2 b` or a spelling of ε.
pub fn word(phrase: Phrase, paper: &Paper) -> Option<Word> {
    if phrase.is_empty() {
        return None;
    }
    if phrase.has_one_of("^") { sets::fixed_word(phrase, &paper.reader) } else { plain(phrase.as_str(), &paper.reader) }
}

/// Whether the item is only `...` or `etc.`.
fn is_ellipsis(item: Phrase) -> bool {
    let text = item.as_str();
    text == "etc" || text == "etc." || text.chars().all(|sign| ".…⋯".contains(sign))
}

/// The items of a list of words, each with the remark that follows it.
fn items<'a>(list: Phrase<'a>, paper: &Paper) -> Vec<(Phrase<'a>, Phrase<'a>)> {
    let mut separated = list::separated_items(list.unwrapped('['));
    separated.retain(|&item| !is_ellipsis(item));
    if let [only] = separated[..]
        && !may_hold_spaces(only, paper)
    {
        separated = list::items(only);
    }
    separated.into_iter().map(|item| (without_remark(item), item.after(without_remark(item)))).collect()
}

/// Whether the phrase may be one word in spite of any spaces in it, which otherwise part words.
fn may_hold_spaces(item: Phrase, paper: &Paper) -> bool {
    let has_remark = without_remark(item).len() < item.len();
    let is_quoted = item.unquoted().len() < item.len();
    let has_long_symbols = !paper.reader.declared.separator().is_empty();
    has_remark || is_quoted || has_long_symbols || item.has_one_of("^") || spells_epsilon(item.as_str())
}

/// A list of which every item is a word over the alphabet.
pub fn list<'a>(list: Phrase<'a>, paper: &Paper) -> Option<Vec<Listed<'a>>> {
    let listed = |(phrase, remark)| Some(Listed { word: word(phrase, paper)?, phrase, remark });
    let words: Vec<Listed> = items(list, paper).into_iter().map(listed).collect::<Option<_>>()?;
    if words.is_empty() { None } else { Some(words) }
}

/// A list in which some words have foreign symbols. Each of those is one token, so that prose is no such list.
pub fn foreign_list<'a>(list: Phrase<'a>, paper: &mut Paper) -> Result<Option<Vec<Listed<'a>>>, Diagnostic> {
    let items = list::separated_items(list);
    // With one stray symbol it is a word of another alphabet, and with more a remark.
    let is_foreign = |item: Phrase| {
        let strays: BTreeSet<char> = item.as_str().chars().filter(|&sign| !paper.reader.declared.uses(sign)).collect();
        item.is(TokenKind::Word) && strays.len() == 1 && !meaning(item.as_str()).is_known()
    };
    if items.is_empty() || !items.iter().all(|&item| word(item, paper).is_some() || is_foreign(item)) {
        return Ok(None);
    }
    let mut words = Vec::new();
    for phrase in items {
        let word = match word(phrase, paper) {
            Some(word) => word,
            None => paper.reader.word(phrase.as_str(), phrase.span())?,
        };
        words.push(Listed { word, phrase, remark: phrase.part(0..0) });
    }
    Ok(Some(words))
}

impl Listed<'_> {
    /// Says how the word was read. It comes after the claim on the statement that holds the word.
    pub fn keep(self, paper: &mut Paper) -> Placed<Word> {
        paper.skip(self.remark, Reason::Remark);
        // This warns of an unusual spelling of ε.
        paper.reader.is_epsilon(self.phrase.as_str(), self.phrase.span());
        Placed { value: self.word, span: self.phrase.span() }
    }
}
