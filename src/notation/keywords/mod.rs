//! What the words around an answer mean, in English, German, Spanish, Portuguese, French and Russian.

mod concept;
mod sayings;
mod words;

pub use concept::{Concept, Meaning};
pub use sayings::Saying;

use crate::model::Alphabet;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// No keyword is longer, even as a compound, so nothing longer is looked up.
const LONGEST_KEYWORD: usize = 64;

#[derive(Default)]
struct Dictionary {
    words: FxHashMap<String, Meaning>,
    /// Words that take any ending.
    stems: FxHashMap<String, Meaning>,
    /// The words and stems that may start a compound.
    parts: FxHashMap<String, Meaning>,
}

static DICTIONARY: LazyLock<Dictionary> = LazyLock::new(|| {
    let mut dictionary = Dictionary::default();
    for &(concept, languages) in words::WORDS {
        for entry in languages.iter().flat_map(|language| language.split_whitespace()) {
            let spelling = folded(entry.trim_end_matches('*'));
            let table = if entry.ends_with('*') { &mut dictionary.stems } else { &mut dictionary.words };
            add(table, spelling.clone(), concept);
            if concept.joins() && spelling.len() > 1 {
                add(&mut dictionary.parts, spelling, concept);
            }
        }
    }
    dictionary
});

fn add(table: &mut FxHashMap<String, Meaning>, spelling: String, concept: Concept) {
    let meaning = table.entry(spelling).or_default();
    *meaning = meaning.with(Meaning::of(&[concept]));
}

/// In lower case and without accents. Latin letters stand for the Cyrillic ones that look the same, since a short
/// Russian word may have been respelt so.
pub fn folded(word: &str) -> String {
    const ACCENTED: &str = "áàâãäçéèêëíîïñóôõöúùûüёаеорсух";
    const PLAIN: &str = "aaaaaceeeeiiinoooouuuueaeopcyx";
    let plain = |letter: char| {
        let position = if letter.is_ascii() { None } else { ACCENTED.chars().position(|other| other == letter) };
        position.map_or(letter, |position| char::from(PLAIN.as_bytes()[position]))
    };
    word.chars().flat_map(char::to_lowercase).filter(|&letter| letter != '_').map(plain).collect()
}

/// What a word means. A compound means all that its parts do.
pub fn meaning(word: &str) -> Meaning {
    if word.len() > LONGEST_KEYWORD || word.bytes().any(|byte| byte.is_ascii_digit()) {
        return Meaning::default();
    }
    // `l'état` and `d'acceptation` lose their article.
    let word = word.strip_prefix(['l', 'L', 'd']).and_then(|rest| rest.strip_prefix('\'')).unwrap_or(word);
    let word = folded(word);
    DICTIONARY.words.get(&word).copied().or_else(|| compound(&word)).or_else(|| by_stem(&word)).unwrap_or_default()
}

fn by_stem(word: &str) -> Option<Meaning> {
    let stems = word.char_indices().map(|(at, letter)| &word[..at + letter.len_utf8()]);
    stems.filter_map(|stem| DICTIONARY.stems.get(stem).copied()).reduce(Meaning::with)
}

fn compound(word: &str) -> Option<Meaning> {
    word.char_indices().rev().find_map(|(at, _)| {
        let first = DICTIONARY.parts.get(&word[..at])?;
        let rest = &word[at..];
        let others = DICTIONARY.parts.get(rest).copied().or_else(|| compound(rest)).or_else(|| by_stem(rest))?;
        Some(first.with(others))
    })
}

/// The small letters of a word that are part of no symbol. Scripts without capitals have only small letters.
fn foreign_letters<'w>(word: &'w str, alphabet: &'w Alphabet) -> impl Iterator<Item = char> + 'w {
    let mut rest = word;
    let next_letter = move || {
        while let Some((_, length)) = alphabet.longest_prefix(rest) {
            rest = &rest[length..];
        }
        let letter = rest.chars().next()?;
        rest = &rest[letter.len_utf8()..];
        Some(letter)
    };
    std::iter::from_fn(next_letter)
        .filter(|&letter| letter.is_alphabetic() && !letter.is_uppercase() && !"εδ".contains(letter))
}

/// Whether a token reads as a word of some human language: it is no single letter with an index, as `q0` is, and it
/// has a small letter that is no symbol, which `aSb` has not. Only the answer's own names can tell more.
pub fn is_plain_word(word: &str, alphabet: &Alphabet) -> bool {
    let stem = word.split('_').next().unwrap_or(word);
    let mut pairs = stem.chars().zip(stem.chars().skip(1));
    let has_letters_in_a_row = pairs.any(|(letter, next)| letter.is_alphabetic() && next.is_alphabetic());
    // One Chinese character is a word.
    foreign_letters(stem, alphabet).any(|letter| has_letters_in_a_row || !letter.is_lowercase())
}

/// Whether a token is prose even among symbols, where `abc` is more likely a word with one foreign symbol: it is a
/// keyword, is in another script, or has several different letters outside the alphabet.
pub fn is_prose_word(word: &str, alphabet: &Alphabet) -> bool {
    if !is_plain_word(word, alphabet) {
        return false;
    }
    let mut foreign = foreign_letters(word, alphabet);
    let Some(first) = foreign.next() else { return false };
    !first.is_ascii() || foreign.any(|letter| letter != first) || meaning(word).is_known()
}

/// Whether the text is one of the ways to write the empty word. The caller must first rule out the alphabet.
pub fn spells_epsilon(text: &str) -> bool {
    text == "e" || words::EPSILON.iter().any(|spelling| spelling.eq_ignore_ascii_case(text))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::alphabet;

    #[test]
    fn words_and_compounds_have_their_meaning_in_every_language() {
        for word in ["AcceptStates", "Endzustände", "final_state"] {
            assert!(meaning(word).has(Concept::Final) && meaning(word).has(Concept::State), "{word}");
        }
        for word in ["Initial", "Anfangszustand", "inicial", "départ", "Начальное"] {
            assert!(meaning(word).has(Concept::Start), "{word}");
        }
        assert!(!meaning("Stardust").is_known());
    }

    #[test]
    fn symbols_and_indexed_letters_are_no_words() {
        let alphabet = alphabet("ab");
        for name in ["aSb", "q0", "q_even", "S'", "ABBA", "c", "δ_N", "0x1"] {
            assert!(!is_plain_word(name, &alphabet), "{name}");
        }
        for word in ["of", "Name", "état", "故"] {
            assert!(is_plain_word(word, &alphabet), "{word}");
        }
    }
}
