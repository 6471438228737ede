//! The numbers of a list's items, where the markup leaves them to the typesetter.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbering {
    Digits,
    Letters,
    Roman,
}

impl Numbering {
    /// What LaTeX uses at this depth, the outermost being 1.
    pub fn at_depth(depth: usize) -> Numbering {
        match depth {
            0 | 1 => Numbering::Digits,
            2 => Numbering::Letters,
            _ => Numbering::Roman,
        }
    }

    /// The number without its punctuation. One that is too large for letters or for `i`, `v` and `x` is in digits.
    pub fn spell(self, number: usize) -> String {
        const UNITS: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
        match (self, number) {
            (Numbering::Letters, 1..=26) => char::from(b'a' + number as u8 - 1).to_string(),
            (Numbering::Roman, 1..=39) => "x".repeat(number / 10) + UNITS[number % 10],
            (Numbering::Digits | Numbering::Letters | Numbering::Roman, _) => number.to_string(),
        }
    }

    pub fn label(self, number: usize) -> String {
        match self {
            Numbering::Letters => format!("{})", self.spell(number)),
            Numbering::Digits | Numbering::Roman => format!("{}.", self.spell(number)),
        }
    }
}
