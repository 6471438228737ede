//! Fonts that draw signs in the places of letters.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Font {
    #[default]
    Text,
    Symbol,
    Wingdings,
}

impl Font {
    pub fn named(name: &str) -> Font {
        match name.trim_matches('\'').trim_end_matches(char::is_numeric) {
            "Symbol" => Font::Symbol,
            "Wingdings" => Font::Wingdings,
            _ => Font::Text,
        }
    }

    /// The sign that the font draws for a character. Word stores such characters from U+F000 on. One that is not
    /// known becomes U+FFFD, so that it is reported and not taken for a letter.
    pub fn sign(self, character: char) -> char {
        let code = match u32::from(character) {
            code @ (0..=0xff | 0xf000..=0xf0ff) => code as u8,
            _ => return character,
        };
        let sign = match self {
            Font::Text => Some(character),
            Font::Symbol => symbol(code),
            Font::Wingdings => wingdings(code),
        };
        sign.unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

fn symbol(code: u8) -> Option<char> {
    Some(match code {
        b'A'..=b'Z' => "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ".chars().nth(usize::from(code - b'A'))?,
        b'a'..=b'z' => "αβχδεφγηιϕκλμνοπθρστυϖωξψζ".chars().nth(usize::from(code - b'a'))?,
        b'"' => '∀',
        b'$' => '∃',
        b'\'' => '∋',
        b'@' => '≅',
        b'\\' => '∴',
        b'^' => '⊥',
        0..=0x7e => char::from(code),
        0xa2 => '\'',
        0xa3 => '≤',
        0xa5 => '∞',
        0xab => '↔',
        0xac => '←',
        0xae => '→',
        0xb3 => '≥',
        0xb4 => '×',
        0xb6 => '∂',
        0xb7 => '•',
        0xb9 => '≠',
        0xba => '≡',
        0xbb => '≈',
        0xbc => '…',
        0xbd | 0xe7 | 0xea | 0xef | 0xf7 | 0xfa => '|',
        0xbe => '-',
        0xc6 => '∅',
        0xc7 => '∩',
        0xc8 => '∪',
        0xcc => '⊂',
        0xcd => '⊆',
        0xce => '∈',
        0xcf => '∉',
        0xd7 => '·',
        0xd8 => '¬',
        0xd9 => '∧',
        0xda => '∨',
        0xdb => '⇔',
        0xde => '⇒',
        0xe1 => '⟨',
        0xe5 => 'Σ',
        0xf1 => '⟩',
        _ => return None,
    })
}

fn wingdings(code: u8) -> Option<char> {
    Some(match code {
        b' ' | b'\t' => char::from(code),
        0x6c | 0x9f | 0xa7 => '•',
        0x6f..=0x72 | 0xa8 => '□',
        0xd8 => '►',
        0xdf | 0xe7 => '←',
        0xe0 => '→',
        0xe8 | 0xf0 => '⇒',
        0xf3 => '⇔',
        0xfb => '×',
        0xfc => '✓',
        _ => return None,
    })
}
