//! What the student has chosen, and what it can come to.

use crate::model::Word;
use crate::model::set::{Condition, Declared, Factor, Number, Slot};
use std::ops::Add;

/// The pumping length.
pub const N: Slot = Slot(0);
/// No loss is shown for a smaller n, where the decompositions are too few to be telling.
pub const SMALLEST_N: u64 = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lemma {
    Regular,
    ContextFree,
}

/// A stretch of the decomposition uvwxy. In the regular lemma, v is what the textbooks call y, and w and x are empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stretch {
    V,
    X,
    VAndX,
}

impl Stretch {
    /// Its length, given those of v and x.
    pub(super) fn length<T: Add<Output = T>>(self, v: T, x: T) -> T {
        match self {
            Stretch::V => v,
            Stretch::X => x,
            Stretch::VAndX => v + x,
        }
    }
}
/// What the student has chosen. Slot 0 is the pumping length.
pub struct Argument<'a> {
    pub lemma: Lemma,
    pub variables: &'a [Declared],
    pub word: &'a [Factor],
    /// What is asked of the word's other numbers, as in "p prime, p >= n". Any that meet it must win.
    pub condition: Option<&'a Condition>,
    pub exponents: &'a [Number],
    /// The slots that hold the length of a stretch.
    pub lengths: &'a [(Slot, Stretch)],
}

/// Where v, w, x and y begin.
pub type Cuts = [usize; CUTS];
pub const CUTS: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    NotInLanguage,
    TooShort,
    /// This decomposition stays in the language with each of the student's exponents.
    Survives(Cuts),
    /// It stays in the language with every exponent, or with every one up to `tried_to`.
    AlwaysSurvives {
        cuts: Cuts,
        tried_to: Option<u64>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Loss {
    pub n: u64,
    pub word: Word,
    pub fault: Fault,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Proved,
    /// It wins for each n that was tried from `first` to `last`.
    Checked {
        first: u64,
        last: u64,
    },
    /// It loses for this n, and for large ones too.
    Lost(Loss),
    /// The word has the same length for every n.
    DoesNotGrow,
    /// It could not be tried for enough values of n.
    Undecided,
}
