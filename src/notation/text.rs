//! Small questions about text that several readers ask.

use crate::model::Alphabet;

/// The one spelling of a sign that has many.
pub fn plain_character(character: char) -> Option<char> {
    Some(match character {
        _ if character.is_ascii() => return None,
        _ if character.is_whitespace() => ' ',
        '‐' | '‑' | '‒' | '–' | '—' | '―' | '−' | '─' => '-',
        '⟶' | '➔' | '➝' | '➞' | '➜' | '➡' | '⭢' | '🡒' | '🡪' | '↦' | '⇾' | '⇨' | '⇒' | '⟹' | '\u{f0e0}' | '\u{f0ae}'
        | '\u{f0e8}' => '→',
        '⇔' | '⟺' => '↔',
        '‘' | '’' | '′' | '´' | 'ʹ' | 'ʼ' => '\'',
        '“' | '”' | '„' | '«' | '»' => '"',
        '∣' | '│' | '┃' | '¦' | 'ǀ' => '|',
        '∗' | '⋆' | '✱' | '﹡' | '⁎' => '*',
        'ϵ' | 'ɛ' | 'Ɛ' | 'є' | 'Є' | 'ℇ' | 'ℰ' | 'ԑ' | '𝜀' | '𝜖' | '𝛆' | 'λ' | 'Λ' | '𝜆' | '\u{f065}' | '\u{f06c}' => {
            'ε'
        }
        'Ø' | 'ø' | '⌀' | 'φ' | 'ϕ' | 'Φ' => '∅',
        '∑' | '𝛴' => 'Σ',
        '𝛿' | '∂' | 'ẟ' => 'δ',
        '⋃' => '∪',
        '∘' | '◦' | '⋅' | '∙' | '○' => '·',
        '⟨' | '〈' | '‹' => '<',
        '⟩' | '〉' | '›' => '>',
        '␣' | '⊔' | '☐' | '◻' => '□',
        '├' => '⊢',
        '⩽' => '≤',
        '⩾' => '≥',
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

/// Whether the text is one of the ways to write the empty word. The caller must first rule out the alphabet.
pub fn spells_epsilon(text: &str) -> bool {
    const SPELLINGS: [&str; 22] = [
        "Λ",
        "ϵ",
        "empty word",
        "the empty string",
        "the empty word",
        "ε",
        "λ",
        "eps",
        "epsilon",
        "ep",
        "lambda",
        "lam",
        "null",
        "nil",
        "empty",
        "\"\"",
        "''",
        "<empty>",
        "<epsilon>",
        "∈",
        "€",
        "empty string",
    ];
    text == "e" || SPELLINGS.iter().any(|spelling| spelling.eq_ignore_ascii_case(text))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_word = |run: &&str| run.chars().filter(|c| !c.is_uppercase()).count() >= 2 || run.chars().count() >= 4;
    text.split(|c: char| !c.is_alphabetic()).filter(is_word)
}

/// Whether the text has a run of letters that could be a word of some human language.
pub fn has_word(text: &str) -> bool {
    words(text).next().is_some()
}

/// How many words of the text cannot be spelt with the alphabet and capitals for variables.
pub fn foreign_words(text: &str, alphabet: &Alphabet) -> usize {
    let is_foreign = |word: &&str| {
        let strangers = word.chars().filter(|&c| !alphabet.uses(c) && c != 'ε');
        !spells_epsilon(word) && (strangers.clone().any(|c| !c.is_uppercase()) || strangers.count() > 5)
    };
    words(text).filter(is_foreign).count()
}

/// Whether the line is no more than a number such as `Q1`, `3.` or `(b)`, or a date.
pub fn is_label(line: &str) -> bool {
    let bare = line.trim_start_matches(['(', '[']).trim_end_matches(['.', ':', ')', ']']);
    let numbered =
        bare.trim_start_matches(['Q', 'q', 'H', 'W', 'h', 'w', '#', ' ']).trim_end_matches(char::is_lowercase);
    let is_number = numbered.starts_with(|c: char| c.is_ascii_digit())
        && numbered.chars().all(|c| c.is_ascii_digit() || ".-/".contains(c));
    is_number || (bare.len() == 1 && bare.len() < line.len())
}

/// The line without the bullets, numbers and quote marks that lists put before it.
pub fn undressed(line: &str) -> &str {
    let mut line = line.trim();
    for _ in 0..8 {
        let Some((first, rest)) = line.split_once([' ', '\t']) else { break };
        let bare = first.trim_start_matches('(').trim_end_matches(['.', ')']);
        let is_number = !bare.is_empty()
            && (bare.bytes().all(|byte| byte.is_ascii_digit())
                || (bare.len() == 1 && bare.as_bytes()[0].is_ascii_lowercase())
                || bare.bytes().all(|byte| b"ivx".contains(&byte)));
        if !(["-", "*", "+", ">", ">>", "•", "·", "▪", "‣"].contains(&first)
            || (is_number && first.ends_with(['.', ')'])))
        {
            break;
        }
        line = rest.trim_start();
    }
    line
}

/// Counts brackets, except those that are letters of the alphabet.
#[derive(Clone, Copy)]
pub struct Brackets<'a>(pub &'a Alphabet);

impl Brackets<'_> {
    fn step(self, character: char) -> isize {
        match character {
            '(' | '[' | '{' if !self.0.uses(character) => 1,
            ')' | ']' | '}' if !self.0.uses(character) => -1,
            _ => 0,
        }
    }

    /// The characters outside all brackets, with their offsets. An opening bracket is outside itself.
    pub fn outside(self, text: &str) -> impl Iterator<Item = (usize, char)> {
        let mut depth = 0;
        text.char_indices().filter(move |&(_, character)| {
            let is_outside = depth == 0;
            depth = (depth + self.step(character)).max(0);
            is_outside
        })
    }

    /// The trimmed parts between separators that are outside all brackets.
    pub fn split(self, text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
        let (mut parts, mut from) = (Vec::new(), 0);
        for (at, separator) in self.outside(text).filter(|&(_, character)| is_separator(character)) {
            // Where a comma is a letter, a field may be one.
            if !(separator == ',' && self.0.has(",") && text[from..at].trim().is_empty()) {
                parts.push(text[from..at].trim());
                from = at + separator.len_utf8();
            }
        }
        parts.push(text[from..].trim());
        parts
    }

    /// The items of a list, with commas between them or else spaces.
    pub fn items(self, text: &str) -> Vec<&str> {
        let by_commas = self.split(text, |character| character == ',');
        let mut items = if by_commas.len() > 1 { by_commas } else { self.split(text, char::is_whitespace) };
        items.retain(|item| !item.is_empty());
        items
    }

    /// What is inside, if one pair of these brackets encloses the whole text.
    pub fn inside(self, text: &str, open: char, close: char) -> Option<&str> {
        let inner = text.trim().strip_prefix(open)?.strip_suffix(close)?;
        let mut depth = 0;
        let stays_open = inner.chars().all(|character| {
            depth += self.step(character);
            depth >= 0
        });
        stays_open.then(|| inner.trim())
    }

    pub fn unwrap(self, text: &str, open: char, close: char) -> &str {
        self.inside(text, open, close).unwrap_or(text.trim())
    }
}

/// `S_1` and `S1` are one name.
pub fn name_key(name: &str) -> String {
    let is_kept = |&(at, character): &(usize, char)| {
        !character.is_whitespace()
            && (character != '_' || at == 0 || !name[at + 1..].starts_with(|next: char| next.is_ascii_digit()))
    };
    name.char_indices().filter(is_kept).map(|(_, character)| character).collect()
}

/// The ways in which a name may be written.
pub fn spellings(name: &str) -> [String; 3] {
    let key = name_key(name);
    let digits = key.find(|c: char| c.is_ascii_digit()).filter(|&at| at > 0);
    [digits.map_or(key.clone(), |at| format!("{}_{}", &key[..at], &key[at..])), key, name.to_owned()]
}

/// The known word that was probably meant.
pub fn nearest<'a>(written: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let scored = known.map(|name| (strsim::jaro_winkler(&written.to_lowercase(), name), name));
    scored
        .filter(|&(likeness, _)| likeness > 0.8)
        .max_by(|left, right| left.0.total_cmp(&right.0))
        .map(|(_, name)| name)
}

/// Orders names as people do: `q2` before `q10`, and `ada` beside `Ada`.
pub fn natural_order(left: &str, right: &str) -> std::cmp::Ordering {
    fn runs(name: &str) -> impl Iterator<Item = (usize, Vec<u8>)> {
        name.as_bytes().chunk_by(|one, other| one.is_ascii_digit() == other.is_ascii_digit()).map(|run| {
            let significant = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
            if run[0].is_ascii_digit() {
                (significant.len(), significant.to_vec())
            } else {
                (usize::MAX, run.to_ascii_lowercase())
            }
        })
    }
    runs(left).cmp(runs(right)).then_with(|| left.cmp(right))
}

/// Characters that could steer a terminal or reorder the text around them.
pub fn is_invisible_control(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

pub fn is_html(text: &str) -> bool {
    let opening = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}').as_bytes();
    let opens_with =
        |tag: &&str| opening.get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag.as_bytes()));
    ["<!doctype html", "<html", "<body", "<div", "<p>", "<p ", "<pre>"].iter().any(opens_with) && text.contains("</")
}

/// At most `most` of the steps, with `…` for those in the middle.
pub fn abridged(mut steps: Vec<String>, most: usize) -> Vec<String> {
    if steps.len() > most {
        steps.splice(most / 2..steps.len() + 1 - most / 2, ["…".to_owned()]);
    }
    steps
}
