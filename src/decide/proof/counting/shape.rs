//! What all nonempty words of a variable have in common. It is a least fixed point over the rules, in which numbers
//! that grow too large are widened to "any", so a shape may allow more words than are derived but never fewer.

use crate::model::{Budget, Cfg, Item, Symbol, Work, symbols};

/// Sets of letters are the bits of one word.
pub const MOST_LETTERS: usize = 64;
/// Bounds on heights beyond this count as none, and no split is sought beyond it.
pub const REACH: i64 = 12;
/// Stands for no bound. It is far from every height that is kept exactly, also after adding some.
pub const UNBOUNDED: i64 = 1_000_000;
/// Appending a shape adds two sets of totals, and joins a set of followers for each letter.
const WORK_OF_AN_ITEM: usize = 2;
const LETTERS_TO_A_UNIT: usize = 8;

/// What the letters count for.
pub struct Weights {
    /// How far each letter rises.
    pub heights: Vec<i64>,
    pub remainder: Remainder,
}

/// The number of some letters in a word, modulo a number that is at most 4.
#[derive(Clone, Copy)]
pub struct Remainder {
    /// One bit for each letter that counts.
    pub letters: u64,
    pub modulus: u8,
}

impl Remainder {
    pub const NONE: Remainder = Remainder { letters: 0, modulus: 1 };

    /// The remainder once one more letter is read.
    pub fn after(self, before: u8, letter: usize) -> u8 {
        (before + (self.letters >> letter & 1) as u8) % self.modulus
    }

    /// The remainder of what lies between two prefixes.
    pub fn between(self, earlier: u8, later: u8) -> u8 {
        (later + self.modulus - earlier) % self.modulus
    }

    /// All sums of a remainder from one set and one from another. A set has one bit for each remainder.
    fn sums(self, one: u8, other: u8) -> u8 {
        let shifts = (0..self.modulus).filter(|shift| one >> shift & 1 == 1);
        let unwrapped = shifts.fold(0, |all, shift| all | other << shift);
        (unwrapped | unwrapped >> self.modulus) & ((1 << self.modulus) - 1)
    }
}

/// A set of totals, one bit each. The outermost bits stand for all totals from there on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Totals(u128);

impl Totals {
    /// The totals from minus this to this fill all but one bit of the integer.
    const EDGE: i64 = 63;

    /// All totals from `least` to `most`.
    fn between(least: i64, most: i64) -> Totals {
        let [first, last] = [least, most].map(|total| total.clamp(-Totals::EDGE, Totals::EDGE) + Totals::EDGE);
        Totals((2 << last) - (1 << first))
    }

    pub fn has_all(self, least: i64, most: i64) -> bool {
        Totals::between(least, most).0 & !self.0 == 0
    }

    pub fn has_any(self, least: i64, most: i64) -> bool {
        Totals::between(least, most).0 & self.0 != 0
    }

    /// The stretches of consecutive totals, each as its least and most, from the lowest up.
    fn stretches(self) -> impl Iterator<Item = (i64, i64)> {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            if bits == 0 {
                return None;
            }
            let first = bits.trailing_zeros();
            let end = first + (bits >> first).trailing_ones();
            bits = bits >> end << end;
            let least = i64::from(first) - Totals::EDGE;
            let most = i64::from(end) - 1 - Totals::EDGE;
            let least = if least == -Totals::EDGE { -UNBOUNDED } else { least };
            let most = if most == Totals::EDGE { UNBOUNDED } else { most };
            Some((least, most))
        })
    }

    fn least(self) -> i64 {
        self.stretches().next().map_or(0, |(least, _)| least)
    }

    fn most(self) -> i64 {
        self.stretches().last().map_or(0, |(_, most)| most)
    }

    fn plus(self, other: Totals) -> Totals {
        let mut sums = 0;
        for (least, most) in self.stretches() {
            for (other_least, other_most) in other.stretches() {
                sums |= Totals::between(least + other_least, most + other_most).0;
            }
        }
        Totals(sums)
    }

    /// Several totals of which one lies beyond `REACH` are taken to include all on that side, which ends the iteration
    /// soon.
    fn widened(self) -> Totals {
        let mut bits = self.0;
        if self.0.count_ones() > 1 && self.most() > REACH {
            bits |= Totals::between(REACH + 1, UNBOUNDED).0;
        }
        if self.0.count_ones() > 1 && self.least() < -REACH {
            bits |= Totals::between(-UNBOUNDED, -REACH - 1).0;
        }
        Totals(bits)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub totals: Totals,
    /// The bounds on the heights of proper, nonempty prefixes. With no such prefix, `lowest` is above `highest`.
    pub lowest: i64,
    pub highest: i64,
    /// One bit for each remainder that a word can have.
    remainders: u8,
    /// One bit for each letter that a word can start with, or end with.
    first: u64,
    last: u64,
    /// For each letter, those that can follow it.
    followers: Vec<u64>,
}

impl Shape {
    fn of_letter(letter: Symbol, weights: &Weights) -> Shape {
        let weight = weights.heights[letter.index()];
        Shape {
            totals: Totals::between(weight, weight),
            lowest: UNBOUNDED,
            highest: -UNBOUNDED,
            remainders: 1 << weights.remainder.after(0, letter.index()),
            first: 1 << letter.index(),
            last: 1 << letter.index(),
            followers: vec![0; weights.heights.len()],
        }
    }

    /// Whether `letter` can come after `previous`, or with none, at the start.
    pub fn allows(&self, previous: Option<usize>, letter: usize) -> bool {
        let allowed = match previous {
            Some(previous) => self.followers[previous],
            None => self.first,
        };
        allowed >> letter & 1 == 1
    }

    pub fn may_end_with(&self, letter: usize) -> bool {
        self.last >> letter & 1 == 1
    }

    pub fn may_leave(&self, remainder: u8) -> bool {
        self.remainders >> remainder & 1 == 1
    }

    pub fn is_within(&self, other: &Shape) -> bool {
        let mut both = other.clone();
        both.unite(self);
        both == *other
    }

    fn unite(&mut self, other: &Shape) {
        self.totals.0 |= other.totals.0;
        self.lowest = self.lowest.min(other.lowest);
        self.highest = self.highest.max(other.highest);
        self.remainders |= other.remainders;
        self.first |= other.first;
        self.last |= other.last;
        for (own, more) in self.followers.iter_mut().zip(&other.followers) {
            *own |= more;
        }
    }

    /// Becomes the shape of a word of this shape followed by one of the next.
    fn append(&mut self, next: &Shape, remainder: Remainder) {
        // The whole of the first word is a proper prefix too, as if the second had one of height 0.
        let lowest = self.lowest.min(self.totals.least() + next.lowest.min(0));
        let highest = self.highest.max(self.totals.most() + next.highest.max(0));
        self.lowest = if lowest < -REACH { -UNBOUNDED } else { lowest.min(REACH) };
        self.highest = if highest > REACH { UNBOUNDED } else { highest.max(-REACH) };
        self.totals = self.totals.plus(next.totals);
        self.remainders = remainder.sums(self.remainders, next.remainders);
        for (letter, own) in self.followers.iter_mut().enumerate() {
            *own |= next.followers[letter];
            if self.last >> letter & 1 == 1 {
                *own |= next.first;
            }
        }
        self.last = next.last;
    }
}

/// The shape of each variable of a reduced grammar without ε-rules. `None` if it has no word, or a letter no weight.
pub fn of_variables(cfg: &Cfg, weights: &Weights, budget: &mut Budget) -> Work<Option<Vec<Shape>>> {
    if cfg.width() > weights.heights.len() {
        return Ok(None);
    }
    let letters: Vec<Shape> = symbols(weights.heights.len()).map(|own| Shape::of_letter(own, weights)).collect();
    let mut shapes: Vec<Option<Shape>> = vec![None; cfg.names.len()];
    let mut changed = true;
    while changed {
        changed = false;
        budget.spend(cfg.size() * (WORK_OF_AN_ITEM + weights.heights.len() / LETTERS_TO_A_UNIT))?;
        for rule in &cfg.rules {
            let Some(mut new) = of_body(&rule.body, &letters, &shapes, weights.remainder) else { continue };
            let known = &mut shapes[rule.head.index()];
            if let Some(old) = known {
                new.unite(old);
            }
            new.totals = new.totals.widened();
            changed |= known.as_ref() != Some(&new);
            *known = Some(new);
        }
    }
    Ok(shapes.into_iter().collect())
}

/// The shape of a right side, once each of its variables has one.
fn of_body(body: &[Item], letters: &[Shape], variables: &[Option<Shape>], remainder: Remainder) -> Option<Shape> {
    let mut parts = body.iter().map(|item| match *item {
        Item::Terminal(letter) => Some(&letters[letter.index()]),
        Item::Variable(variable) => variables[variable.index()].as_ref(),
    });
    let mut whole = parts.next()??.clone();
    for part in parts {
        whole.append(part?, remainder);
    }
    Some(whole)
}
