//! Remarks that bear on which symbols a text has: those that rename them, and those that were read as symbols.

use super::page::{Ledger, Page, Phrase, TokenKind};
use super::strays::SHORTEST_WORD;
use super::{Cause, Diagnostic, Misgiving, Reader, excerpt};
use crate::model::{Alphabet, Symbol};
use rustc_hash::FxHashSet;

/// A remark shows itself within its bracket and its first three words.
const REMARK_TOKENS: usize = 7;

/// Skipped words that name a foreign symbol of the answer, and all symbols of the alphabet, may say which stands for
/// which, as `I write a for 0 and b for 1` does. `used` is the alphabet with the answer's foreign symbols.
pub fn doubt_renaming(ledger: &Ledger, used: &Alphabet) -> Option<Misgiving> {
    if used.width() == used.size() {
        return None;
    }
    let renames = |words: &Phrase| {
        let named: FxHashSet<Symbol> = words.pieces().filter_map(|piece| used.find(piece.as_str())).collect();
        let declared = named.iter().filter(|symbol| symbol.index() < used.size()).count();
        declared == used.size() && named.len() > declared
    };
    let words = ledger.words_skipped().into_iter().find(renames)?;
    let message = format!("this is wrong as it was read, but `{}` may rename the symbols", excerpt(words.as_str()));
    let reason = Diagnostic::error(message).at(words.span()).about(Cause::Ambiguity);
    Some(Misgiving::IfWrong(reason.hint("use the symbols of the alphabet")))
}

/// Where no alphabet is given, every letter becomes a symbol, and so does a remark such as `(also b)`.
pub fn warn_of_spelt_remark(page: &Page, reader: &mut Reader) {
    let alphabet = reader.declared;
    let is_spelt_keyword = |word: Phrase| {
        let text = word.as_str();
        let is_spelt = !alphabet.has(text) && text.chars().all(|letter| alphabet.uses(letter));
        text.len() >= SHORTEST_WORD && is_spelt && word.meaning().is_known()
    };
    // The words of `(if|else)` have no spaces after them.
    let is_prose = |group: Phrase| {
        let is_before_space = |&index: &usize| group.kind(index + 1) == Some(TokenKind::Space);
        (0..group.len()).filter(is_before_space).any(|index| is_spelt_keyword(group.part(index..index + 1)))
    };
    for line in page.lines() {
        let body = line.body();
        let is_opener = |&index: &usize| {
            body.kind(index - 1).is_some_and(TokenKind::is_blank)
                && body.kind(index).and_then(TokenKind::character) == Some('(')
        };
        let mut groups = (1..body.len()).filter(is_opener).map(|index| body.part(index..body.len()));
        if let Some(remark) = groups.find(|group| is_prose(group.opening(REMARK_TOKENS))) {
            let message =
                format!("`{}` was read as symbols, although it looks like a remark", excerpt(remark.as_str()));
            let warning = Diagnostic::warning(message).at(remark.span()).about(Cause::SpeltRemark);
            reader.say(warning.hint("put `//` before a remark"));
            return;
        }
    }
}
