//! The forms in which names, logins and numbers are compared.
//!
//! One person is `Ada Quill` in a roster, `Quill, Ada` in a gradebook and `quillada` in a download. All three are the
//! same letters once the words are rotated, so a name is compared by the rotations of its words.

use unicode_normalization::UnicodeNormalization;

/// A cell with more words is a sentence, and its rotations would only cost time.
const MOST_WORDS: usize = 10;

/// How closely two spellings must agree.
#[derive(Clone, Copy, PartialEq)]
pub enum Accents {
    Kept,
    Dropped,
}

/// Only the letters and digits, in lower case.
pub fn letters(text: &str, accents: Accents) -> String {
    let lower = text.nfkc().flat_map(char::to_lowercase).filter(|character| character.is_alphanumeric());
    match accents {
        Accents::Kept => lower.collect(),
        // Only the accents of Latin, Greek and Cyrillic letters: other scripts write vowels with combining marks.
        Accents::Dropped => lower.nfd().filter(|mark| !('\u{300}'..='\u{36f}').contains(mark)).nfc().collect(),
    }
}

pub fn words(text: &str, accents: Accents) -> Vec<String> {
    let pieces = text.split(|character: char| character.is_whitespace() || ",._-".contains(character));
    pieces.map(|piece| letters(piece, accents)).filter(|word| !word.is_empty()).collect()
}

pub fn rotations(name: &str, accents: Accents) -> Vec<String> {
    let words = words(name, accents);
    let rotation = |first: usize| words[first..].concat() + &words[..first].concat();
    (0..words.len().min(MOST_WORDS)).map(rotation).collect()
}

pub fn is_same_name(one: &str, other: &str) -> bool {
    rotations(one, Accents::Dropped).contains(&letters(other, Accents::Dropped))
}

/// Whether two names may be one person's, as `Bob Reed` and `reedrobert` may.
pub fn may_be_same_name(one: &str, other: &str) -> bool {
    let has_a_word_of = |name: &str, whole: &str| {
        let whole = letters(whole, Accents::Dropped);
        // Two Latin letters turn up by chance, but two Chinese characters do not.
        words(name, Accents::Dropped).iter().any(|word| word.len() > 2 && whole.contains(word))
    };
    is_garbled(one)
        || is_garbled(other)
        || is_same_name(one, other)
        || has_a_word_of(one, other)
        || has_a_word_of(other, one)
}

/// A spreadsheet writes `?` for each letter that its code page lacks.
pub fn is_garbled(name: &str) -> bool {
    name.contains(['?', '\u{fffd}'])
}

/// An id, login or address as it is compared first.
pub fn key(text: &str) -> String {
    text.trim().nfc().flat_map(char::to_lowercase).collect()
}

/// The same without an address's domain, and with a number as a spreadsheet would leave it.
pub fn loose_key(text: &str) -> String {
    number(text).unwrap_or_else(|| letters(text.split('@').next().unwrap_or(text), Accents::Kept))
}

/// The digits of a whole number, whether it was saved as `04001`, `4001.0` or `4,001`.
pub fn number(text: &str) -> Option<String> {
    let is_separator = |character: char| character.is_whitespace() || ".,'’".contains(character);
    let text: String = text.nfkc().collect();
    let text = text.trim().trim_start_matches('\'');
    let whole = [".0", ",0", ".00", ",00"].iter().find_map(|zeros| text.strip_suffix(zeros)).unwrap_or(text);
    if !whole.split(is_separator).skip(1).all(|thousands| thousands.len() == 3) {
        return None;
    }
    let digits: String = whole.split(is_separator).collect();
    digits.parse::<u128>().ok().map(|value| value.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_the_same_in_any_order_case_and_composition() {
        for other in ["Müller, Zoë Anna", "müllerzoëanna", "Zoe\u{308} Anna Mu\u{308}ller", "zoe_anna_muller"] {
            assert!(is_same_name("Zoë Anna Müller", other), "{other}");
        }
        assert!(!is_same_name("Zoë Anna Müller", "Anna Müller"));
        assert!(may_be_same_name("Zoë Anna Müller", "mullerzo"));
        assert!(!may_be_same_name("Zoë Anna Müller", "Team Fern"));
    }

    #[test]
    fn a_number_survives_a_spreadsheet() {
        for saved in ["4001", "04001", "4001.0", "4,001", "4.001,00", "4\u{a0}001", "'4001"] {
            assert_eq!(number(saved).as_deref(), Some("4001"), "{saved}");
        }
        for other in ["", "40.01", "4.001E+3", "s4001"] {
            assert_eq!(number(other), None, "{other}");
        }
    }
}
