//! The numbers of a list's items, where the markup leaves them to the typesetter.

pub const BULLET: &str = "•";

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

    /// The numbering that starts with this, as HTML and OpenDocument name it.
    pub fn starting_with(first: &str) -> Numbering {
        match first {
            "a" | "A" => Numbering::Letters,
            "i" | "I" => Numbering::Roman,
            _ => Numbering::Digits,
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

/// A list that is being read.
pub struct List {
    /// Bullets have none.
    pub numbering: Option<Numbering>,
    /// The number of its last item.
    pub count: usize,
}

impl List {
    pub const BULLETS: List = List { numbering: None, count: 0 };

    /// A numbered list whose first item has the number in `start`, or else 1.
    pub fn numbered(numbering: Numbering, start: Option<&str>) -> List {
        let first: u16 = start.and_then(|start| start.parse().ok()).unwrap_or(1);
        List { numbering: Some(numbering), count: usize::from(first).saturating_sub(1) }
    }
}

/// Counts an item of the innermost list, and gives what stands before it.
pub fn next_label(lists: &mut [List]) -> String {
    let Some(List { numbering: Some(numbering), count }) = lists.last_mut() else { return BULLET.to_owned() };
    *count += 1;
    numbering.label(*count)
}
