//! Splits a phrase into the items of a list: states, variables, symbols or words.

use super::keywords::{Concept, meaning};
use super::page::{Phrase, TokenKind};

/// The items of `a, b and c`, `a; b` or `{a, b}`. Spaces part items only if nothing else does.
pub fn items(list: Phrase) -> Vec<Phrase> {
    let separated = separated_items(list);
    match separated[..] {
        [only] => only.split(TokenKind::is_blank).into_iter().filter(|item| !item.is_empty()).collect(),
        _ => separated,
    }
}

/// The items of a list whose items may hold spaces.
pub fn separated_items(list: Phrase) -> Vec<Phrase> {
    let list = without_braces(list.without_closing("."));
    let mut items = Vec::new();
    let mut from = 0;
    for index in list.outside() {
        let follows_item = !list.part(from..index).trimmed().is_empty();
        let parts_items = match list.kind(index) {
            Some(TokenKind::Sign(',' | ';') | TokenKind::CellBreak) => true,
            // Where the comma is a symbol, one that stands where an item must is that item.
            Some(TokenKind::Symbol(',')) => follows_item && list.kind(index + 1).is_some_and(TokenKind::is_blank),
            Some(TokenKind::Word) => is_conjunction(list, from, index),
            _ => false,
        };
        if parts_items {
            items.push(list.part(from..index).trimmed());
            from = index + 1;
        }
    }
    items.push(list.part(from..list.len()).trimmed());
    items.retain(|item| !item.is_empty());
    items
}

/// The Spanish `y` and the Portuguese `e` could as well be items, so a letter is `and` only before a list's last item.
/// `from` is where the item before it would start.
fn is_conjunction(list: Phrase, from: usize, index: usize) -> bool {
    let word = list.part(index..index + 1).as_str();
    let stands_free = index > 0 && [index - 1, index + 1].iter().all(|&at| list.kind(at) == Some(TokenKind::Space));
    if !stands_free || !meaning(word).has(Concept::And) {
        return false;
    }
    let is_letter = word.len() == 1;
    let follows_item = !list.part(from..index).trimmed().is_empty();
    let precedes_last = list.part(index + 1..list.len()).trimmed().len() == 1;
    !is_letter || (follows_item && precedes_last && list.part(0..index).has(TokenKind::Sign(',')))
}

/// Braces enclose a list even where the alphabet has them.
fn without_braces(list: Phrase) -> Phrase {
    let is_symbol = |index: usize, sign: char| list.kind(index) == Some(TokenKind::Symbol(sign));
    if list.len() > 2 && is_symbol(0, '{') && is_symbol(list.len() - 1, '}') && list.has(TokenKind::Sign(',')) {
        return list.part(1..list.len() - 1).trimmed();
    }
    list.unwrapped('{')
}
