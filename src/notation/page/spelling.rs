//! One spelling for each sign. People and their editors type a dozen arrows, dashes and epsilons, and this is the one
//! place that knows them. A character that the alphabet has is never changed, and every byte keeps its place.

use crate::document::{Span, Text};
use crate::model::Alphabet;

/// An arrow with a longer shaft than this is a ruler.
const LONGEST_ARROW: usize = 8;
/// How far to look around a letter for others of its script.
const LONGEST_WORD: usize = 12;
/// Only the Latin, Greek and Cyrillic scripts have letters that look like notation.
const LAST_CYRILLIC: char = '\u{52f}';

/// A change of spelling that a student may want to know of, and that a strict course refuses.
#[derive(Clone, Debug, PartialEq)]
pub enum Respelling {
    /// An arrow other than `->`, `=>` and their Unicode signs, as it was written.
    Arrow(String),
    /// A letter that only looks like ε or λ.
    Epsilon(char),
    /// A Cyrillic or Greek letter that stands for the Latin one.
    LookAlike,
}

/// The text with `→`, `⇒` and `↔` for all arrows, `_1` for `₁`, `^(2n)` for `²ⁿ`, and plain signs for fancy ones.
pub fn normalise(source: &Text, alphabet: &Alphabet, respellings: &mut Vec<(Respelling, Span)>) -> Text {
    let mut speller = Speller {
        source,
        alphabet,
        respellings,
        text: Text::empty_at(source.span(0..0).start),
        at: 0,
        has_arrow: false,
    };
    while let Some(character) = speller.rest().chars().next() {
        speller.step(character);
    }
    speller.text
}

struct Speller<'a> {
    source: &'a Text,
    alphabet: &'a Alphabet,
    respellings: &'a mut Vec<(Respelling, Span)>,
    text: Text,
    at: usize,
    has_arrow: bool,
}

impl<'a> Speller<'a> {
    fn rest(&self) -> &'a str {
        &self.source.as_str()[self.at..]
    }

    fn keep(&mut self, length: usize) {
        self.text.push_part(self.source, self.at..self.at + length);
        self.at += length;
    }

    fn replace(&mut self, length: usize, spelling: &str) {
        self.text.push(spelling, self.source.span(self.at..self.at + length));
        self.at += length;
    }

    /// Records the first place of each change. There are only a few hundred different ones.
    fn record(&mut self, length: usize, respelling: Respelling) {
        if self.respellings.iter().all(|(known, _)| *known != respelling) {
            self.respellings.push((respelling, self.source.span(self.at..self.at + length)));
        }
    }

    fn step(&mut self, character: char) {
        let plain = self.rest().bytes().take_while(|byte| byte.is_ascii() && !b"-=:<".contains(byte)).count();
        if plain > 0 {
            self.keep(plain);
        } else if let Some((length, arrow)) = self.arrow() {
            let written = &self.rest()[..length];
            if !["->", "=>", "<->", "<=>"].contains(&written) {
                self.record(length, Respelling::Arrow(written.to_owned()));
            }
            self.has_arrow = true;
            self.replace(length, arrow);
        } else if character.is_ascii() || self.alphabet.uses(character) {
            self.keep(character.len_utf8());
        } else if let Some((length, script)) = script(self.rest()) {
            self.replace(length, &script);
        } else {
            self.unicode(character);
        }
    }

    /// The arrow of several characters that starts here: its length and its sign.
    fn arrow(&self) -> Option<(usize, &'static str)> {
        let plain = |(at, character): (usize, char)| {
            (at + character.len_utf8(), plain_character(character).unwrap_or(character))
        };
        let mut signs = self.rest().char_indices().map(plain).take(LONGEST_ARROW);
        let (_, first) = signs.next().filter(|(_, first)| "-=:<".contains(*first))?;
        let is_shaft = |sign: char| if first == '<' { "-=".contains(sign) } else { sign == first };
        let (shaft, (length, head)) = signs.enumerate().find(|&(_, (_, sign))| !is_shaft(sign))?;
        let arrow = match (first, head) {
            (':', '=') | ('-', '>') => "→",
            ('=', '>') => "⇒",
            ('<', '>') if shaft > 0 => "↔",
            _ => return None,
        };
        // Over an alphabet with `-` and `>`, only a line's first arrow is one.
        let is_symbols = self.rest()[..length].chars().all(|sign| self.alphabet.uses(sign));
        // Nor is the `:=` of `p -> q:=` one, unless the line has used that arrow before.
        let is_used = self.respellings.iter().any(|(known, _)| matches!(known, Respelling::Arrow(it) if it == ":="));
        let ends_in_symbol =
            head == '=' && shaft == 0 && !is_used && self.alphabet.uses('=') && !self.text.as_str().ends_with(' ');
        if (is_symbols && first == '<') || ((is_symbols || ends_in_symbol) && self.has_arrow) {
            None
        } else {
            Some((length, arrow))
        }
    }

    fn unicode(&mut self, character: char) {
        let length = character.len_utf8();
        if is_zero_width(character) {
            self.at += length;
        } else if character == 'à' && self.follows_lone_capital() {
            self.record(length, Respelling::Arrow("à".to_owned()));
            self.replace(length, "→");
        } else if self.is_in_foreign_word(character) {
            self.keep(length);
        } else if let Some(plain) = plain_character(character) {
            if plain == 'ε' && character != 'λ' {
                self.record(length, Respelling::Epsilon(character));
            }
            self.has_arrow |= plain == '→';
            self.replace(length, plain.encode_utf8(&mut [0; 4]));
        } else if let Some(latin) = look_alike(character) {
            self.record(length, Respelling::LookAlike);
            self.replace(length, latin.encode_utf8(&mut [0; 4]));
        } else {
            self.has_arrow |= character == '→';
            self.keep(length);
        }
    }

    /// A Wingdings arrow becomes `à` when it is pasted as text, so `S à aSb` is a rule.
    fn follows_lone_capital(&self) -> bool {
        let Some(before) = self.text.as_str().strip_suffix(' ') else { return false };
        let name = before.trim_end_matches(|c: char| c.is_ascii_digit() || "_'".contains(c));
        name.strip_suffix(char::is_uppercase).is_some_and(|indent| indent.trim_start().is_empty())
    }

    /// Whether the letter belongs to a word of its own script, as the `с` of `состояние` does.
    fn is_in_foreign_word(&self, character: char) -> bool {
        if !character.is_alphabetic() || character > LAST_CYRILLIC {
            return false;
        }
        let is_foreign = |other: char| {
            let is_notation =
                look_alike(other).is_some() || plain_character(other).is_some() || "εδΣΓΔ".contains(other);
            other.is_alphabetic() && !other.is_ascii() && other <= LAST_CYRILLIC && !is_notation
        };
        let before = self.source.as_str()[..self.at].chars().rev();
        let after = self.rest().chars();
        before.take_while(|c| c.is_alphabetic()).take(LONGEST_WORD).any(is_foreign)
            || after.take_while(|c| c.is_alphabetic()).take(LONGEST_WORD).any(is_foreign)
    }
}

/// The run of subscripts or superscripts that the text starts with: its length, and how it is typed.
fn script(text: &str) -> Option<(usize, String)> {
    const SCRIPTS: [(char, &str, &str); 2] = [
        ('_', "₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣ", "0123456789aeoxhklmnpstijr"),
        ('^', "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱʲᵏˡᵐᵖᴿ", "0123456789+-nijklmpR"),
    ];
    for (sign, small, plain) in SCRIPTS {
        let enlarged = |character: char| plain.chars().nth(small.chars().position(|other| other == character)?);
        let run: String = text.chars().map_while(enlarged).collect();
        if run.is_empty() {
            continue;
        }
        let length = text.chars().take(run.len()).map(char::len_utf8).sum();
        let is_one_exponent = run.len() == 1 || run.bytes().all(|byte| byte.is_ascii_digit());
        if sign == '^' && !is_one_exponent {
            return Some((length, format!("^({run})")));
        }
        // Without the gap, `S₁0` would be S with the subscript 10.
        let gap = if text[length..].starts_with(|next: char| next.is_ascii_alphanumeric()) { " " } else { "" };
        return Some((length, format!("{sign}{run}{gap}")));
    }
    None
}

fn is_zero_width(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{feff}' | '\u{fe0e}' | '\u{fe0f}')
}

/// The one spelling of a sign that has many.
pub fn plain_character(character: char) -> Option<char> {
    Some(match character {
        _ if character.is_ascii() => return None,
        _ if character.is_whitespace() => ' ',
        '‐' | '‑' | '‒' | '–' | '—' | '―' | '−' | '─' => '-',
        '⟶' | '➔' | '➝' | '➞' | '➜' | '➡' | '⭢' | '🡒' | '🡪' | '↦' | '⟼' | '⇾' | '≔' | '⩴' => {
            '→'
        }
        // The arrows of the Symbol and Wingdings fonts.
        '\u{f0e0}' | '\u{f0ae}' | '\u{f0e8}' => '→',
        '⟹' | '⇨' => '⇒',
        '⇔' | '⟺' | '⟷' => '↔',
        '‘' | '’' | '′' | '´' | 'ʹ' | 'ʼ' => '\'',
        '“' | '”' | '„' | '«' | '»' => '"',
        '∣' | '│' | '┃' | '¦' | 'ǀ' => '|',
        '∗' | '⋆' | '✱' | '﹡' | '⁎' => '*',
        'ϵ' | 'ɛ' | 'Ɛ' | 'є' | 'Є' | 'ℇ' | 'ℰ' | 'ԑ' | '𝜀' | '𝜖' | '𝛆' | '\u{f065}' => 'ε',
        'λ' | 'Λ' | '𝜆' | '\u{f06c}' => 'ε',
        'Ø' | 'ø' | '⌀' | 'φ' | 'ϕ' | 'Φ' => '∅',
        '∑' | '𝛴' => 'Σ',
        '𝛤' => 'Γ',
        '𝛿' | '∂' | 'ẟ' => 'δ',
        '⋃' => '∪',
        '≅' => '≡',
        '∘' | '◦' | '⋅' | '∙' | '○' => '·',
        '⟨' | '〈' | '‹' => '<',
        '⟩' | '〉' | '›' => '>',
        '␣' | '⊔' | '☐' | '◻' => '□',
        '├' => '⊢',
        '⩽' => '≤',
        '⩾' => '≥',
        '。' => '.',
        '、' => ',',
        '！'..='～' => char::from_u32(character as u32 - 0xfee0)?,
        // The mathematical alphabets of equation editors: thirteen styles of A-Z and a-z, five of the digits.
        '𝐀'..='𝚣' => {
            b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"[(character as usize - 0x1d400) % 52].into()
        }
        '𝟎'..='𝟿' => char::from_digit((character as u32 - 0x1d7ce) % 10, 10)?,
        _ => return None,
    })
}

/// The Latin letter that a Cyrillic or Greek one looks like.
pub fn look_alike(character: char) -> Option<char> {
    let index = "АВСЕНКМОРТХЅасеорхуΑΒΕΗΙΚΜΝΟΡΤΧΥΖο".chars().position(|other| other == character)?;
    "ABCEHKMOPTXSaceopxyABEHIKMNOPTXYZo".chars().nth(index)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::alphabet;

    fn plain(symbols: &str, text: &str) -> String {
        normalise(&Text::copied(text, 0), &alphabet(symbols), &mut Vec::new()).as_str().to_owned()
    }

    #[test]
    fn each_sign_gets_one_spelling() {
        assert_eq!(plain("ab", "S₁ —> aS₁b ∣ ɛ"), "S_1 → aS_1 b | ε");
        assert_eq!(plain("ab", "S ::= a²ⁿ => b"), "S → a^(2n) ⇒ b");
        assert_eq!(plain("ab", "S à а, состояние"), "S → a, состояние");
    }

    #[test]
    fn the_alphabet_keeps_its_characters() {
        assert_eq!(plain("->λ", "S -> λ->S"), "S → λ->S");
    }
}
