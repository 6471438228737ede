//! The states, variables and symbols of what is given, as students spell them, alone or in sets.

use crate::notation::Lexicon;
use crate::notation::keywords::{Concept, meaning};
use crate::notation::list;
use crate::notation::page::Phrase;
use crate::notation::table::is_vacant;
use crate::notation::text::{name_key, spellings};
use std::collections::BTreeSet;

pub struct Names<T> {
    pub lexicon: Lexicon<T>,
}

impl<T: Copy + Ord> Names<T> {
    pub fn new(names: &[String], id: impl Fn(usize) -> T) -> Names<T> {
        let mut lexicon = Lexicon::default();
        // A name as it was given comes before another's variant.
        for (index, name) in names.iter().enumerate() {
            lexicon.add(name, id(index));
        }
        for (index, name) in names.iter().enumerate() {
            for spelling in variants(name) {
                lexicon.add(&spelling, id(index));
            }
        }
        Names { lexicon }
    }

    pub fn get(&self, text: &str) -> Option<T> {
        let loosely = || self.lexicon.get(&name_key(text)).or_else(|| self.lexicon.get(&text.replace('_', "")));
        self.lexicon.get(text).or_else(loosely)
    }

    /// `{A, C}`, `A,C`, `A and C`, `AC`, `{A} ∪ {C}` or a sign for none.
    pub fn set(&self, phrase: Phrase) -> Option<BTreeSet<T>> {
        if let Some(only) = self.get(phrase.as_str()) {
            return Some(BTreeSet::from([only]));
        }
        if is_nothing(phrase) {
            return Some(BTreeSet::new());
        }
        let mut set = BTreeSet::new();
        for item in list::separated_items(phrase) {
            if let Some(only) = self.get(item.as_str()) {
                set.insert(only);
                continue;
            }
            for part in item.as_str().split(['{', '}', '[', ']', '(', ')', ',', '∪', '∅']) {
                set.extend(self.lexicon.split(part).ok()?);
            }
        }
        Some(set)
    }
}

/// The ways to spell a name, with and without a subscript: `q0` and `q_0`, `qf` and `q_f`.
pub fn variants(name: &str) -> impl Iterator<Item = String> {
    let plain = name.replace('_', "");
    let mut letters = plain.chars();
    let subscripted = match (letters.next(), letters.as_str()) {
        (Some(first), rest) if first.is_alphabetic() && !rest.is_empty() => Some(format!("{first}_{rest}")),
        _ => None,
    };
    spellings(name).into_iter().chain([plain]).chain(subscripted)
}

/// What stands in the brackets of `L(S)` or `M[S, a]`.
pub fn argument(call: &str) -> Option<&str> {
    let (_, inner) = call.strip_suffix([')', ']'])?.split_once(['(', '['])?;
    Some(inner.trim())
}

/// A state's name without the `→` or `*` that a table gives it.
pub fn unmarked(name: &str) -> &str {
    name.trim_start_matches(['→', '*', ' '])
}

/// Whether the phrase is a sign or a word for the empty set.
pub fn is_nothing(phrase: Phrase) -> bool {
    let text = phrase.as_str();
    let is_empty_set = |word: Phrase| meaning(word.as_str()).has_any(&[Concept::Empty, Concept::Set, Concept::Nothing]);
    is_vacant(text)
        || ["_", ".", "·"].contains(&text)
        || (phrase.pieces().all(is_empty_set) && !meaning(text).has(Concept::Set))
}
