//! Tells the number of a question or of a step from what is said under it.

use super::page::Phrase;

/// What may stand before the digits, as in `Q1`, `HW 2` and `#3`.
const PREFIXES: [char; 8] = ['Q', 'q', 'H', 'W', 'h', 'w', '#', ' '];

/// Whether the words are no more than a number such as `Q1`, `3.`, `2(b)`, `a.)` or `(iv)`, or a date.
pub fn is_numbering(words: Phrase) -> bool {
    let text = words.as_str();
    let bare = text.trim_start_matches(['(', '[']).trim_end_matches(['.', ':', ')', ']']);
    // Without a bracket or a dot, a letter is a symbol or a name.
    let is_set_off = bare.len() < text.len();
    is_number(bare) || (is_set_off && (is_letter(bare) || is_roman(bare)))
}

/// Whether the words are a label such as `R1:` or `t2:`, which numbers a rule or a transition.
pub fn numbers_a_statement(words: Phrase) -> bool {
    let number = words.as_str().trim_end_matches(':').strip_prefix(['R', 'r', 'T', 't', 'P', 'M']);
    number.is_some_and(|number| number.trim_start_matches('_').parse::<u16>().is_ok())
}

fn is_number(text: &str) -> bool {
    let is_of_part = |sign: char| sign.is_lowercase() || "( ".contains(sign);
    let number = text.trim_start_matches(PREFIXES).trim_end_matches(is_of_part);
    number.starts_with(|sign: char| sign.is_ascii_digit())
        && number.chars().all(|sign| sign.is_ascii_digit() || ".-/".contains(sign))
}

fn is_letter(text: &str) -> bool {
    text.parse().is_ok_and(char::is_alphabetic) && !["ε", "λ"].contains(&text)
}

fn is_roman(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|sign| "ivx".contains(sign))
}
