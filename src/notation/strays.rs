//! Tells a symbol outside the alphabet from notation that no reader knows.
//!
//! A `c` in an answer over {a, b} is the student's mistake. A `×`, a quotation mark or a whole word is likelier a way
//! of writing that was not understood, and then a wrong verdict would be the reader's fault.

use super::keywords::is_prose_word;
use super::{Cause, Diagnostic, Misgiving, Span, excerpt};
use crate::model::Alphabet;

/// Languages in textbooks have this as a symbol, whatever else is in their alphabets.
const SEPARATOR: char = '#';
/// Signs that a language which has some signs may well have too.
const OPERATORS: &str = "+-*/=<>()[]{}.,;:!&%";
/// Fewer letters are as likely symbols as a word.
pub const SHORTEST_WORD: usize = 3;

/// Whether a name that the alphabet lacks is likelier notation than a symbol.
pub fn is_notation(name: &str, alphabet: &Alphabet) -> bool {
    let Ok(character) = name.parse::<char>() else {
        return !name.chars().all(char::is_alphanumeric);
    };
    let mut of_alphabet = alphabet.declared().iter().flat_map(|symbol| symbol.chars());
    if character.is_alphanumeric() {
        // Among small letters or digits, a capital is the name of something.
        character.is_uppercase() && !of_alphabet.any(char::is_uppercase)
    } else {
        let has_signs = of_alphabet.any(|other| OPERATORS.contains(other));
        !(character == SEPARATOR || (has_signs && OPERATORS.contains(character)))
    }
}

/// Whether a label that would be a word of foreign symbols is one of a human language.
pub fn is_word(label: &str, alphabet: &Alphabet) -> bool {
    label
        .split(|sign: char| !sign.is_alphabetic())
        .any(|word| word.len() >= SHORTEST_WORD && is_prose_word(word, alphabet))
}

pub fn doubt(text: &str, span: Span) -> Misgiving {
    let message = format!("this is wrong with `{}` as part of a word, but that may be notation", excerpt(text));
    let hint = "use only the symbols of the alphabet, and the notation in the manual";
    Misgiving::IfWrong(Diagnostic::error(message).at(span).hint(hint).about(Cause::Ambiguity))
}
