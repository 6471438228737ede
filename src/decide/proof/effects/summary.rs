//! What a word can do to a pushdown machine, as far as that shows in the top few symbols of its stack.
//!
//! An effect leads from a state with some symbols on top to a state with others in their place. It holds over any rest
//! of the stack, so it implies each effect that has the same further symbols under both sides. Every operation here may
//! lose effects, but yields none that its operands do not bear out.

use crate::model::{Budget, StackSymbol, State, Work};

/// No effect pops or pushes more symbols than this.
pub const DEEPEST: usize = 6;
/// Composing an effect searches for those that fit, looks at each of them, and later sorts each result.
const WORK_OF_A_SEARCH: usize = 2;
const LOOKS_TO_A_UNIT: usize = 4;
const WORK_OF_A_RESULT: usize = 4;
/// The machine has accepted. It has no moves from here, and its stack is of no account.
pub const ACCEPTED: State = State::new(u32::MAX as usize);

/// The top of a stack, with the topmost symbol first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Top {
    /// Those beyond `length` are zero.
    symbols: [StackSymbol; DEEPEST],
    length: u8,
}

impl Top {
    /// `None` if the two have more than `depth` symbols.
    fn joined(upper: &[StackSymbol], lower: &[StackSymbol], depth: usize) -> Option<Top> {
        let length = upper.len() + lower.len();
        if length > depth {
            return None;
        }
        let mut top = Top { length: length as u8, ..Top::default() };
        for (place, &symbol) in top.symbols.iter_mut().zip(upper.iter().chain(lower)) {
            *place = symbol;
        }
        Some(top)
    }

    fn symbols(&self) -> &[StackSymbol] {
        &self.symbols[..usize::from(self.length)]
    }

    fn first(&self) -> Option<StackSymbol> {
        self.symbols().first().copied()
    }

    fn remove_lowest(&mut self) -> Option<StackSymbol> {
        self.length = self.length.checked_sub(1)?;
        Some(std::mem::take(&mut self.symbols[usize::from(self.length)]))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Effect {
    from: State,
    pop: Top,
    to: State,
    push: Top,
}

impl Effect {
    /// `None` if it goes deeper than `depth`.
    pub fn new(from: State, pop: &[StackSymbol], to: State, push: &[StackSymbol], depth: usize) -> Option<Effect> {
        Some(Effect { from, pop: Top::joined(pop, &[], depth)?, to, push: Top::joined(push, &[], depth)? })
    }

    /// This effect and then another, which starts in the state where this one ends.
    fn then(&self, next: &Effect, depth: usize) -> Option<Effect> {
        let left = self.push.symbols();
        let needed = next.pop.symbols();
        let shared = left.len().min(needed.len());
        if left[..shared] != needed[..shared] {
            return None;
        }
        let pop = Top::joined(self.pop.symbols(), &needed[shared..], depth)?;
        let push = if next.to == ACCEPTED {
            Top::default()
        } else {
            Top::joined(next.push.symbols(), &left[shared..], depth)?
        };
        Some(Effect { from: self.from, pop, to: next.to, push })
    }

    /// The effect that implies this one and looks one symbol less deep, if there is one.
    fn shallower(mut self) -> Option<Effect> {
        let lowest = self.pop.remove_lowest()?;
        if self.to == ACCEPTED || self.push.remove_lowest() == Some(lowest) { Some(self) } else { None }
    }
}

/// Effects that some word has, or that all of some words have. They are sorted.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Summary(Vec<Effect>);

impl FromIterator<Effect> for Summary {
    fn from_iter<I: IntoIterator<Item = Effect>>(effects: I) -> Summary {
        let mut all = Summary(effects.into_iter().collect());
        all.0.sort_unstable();
        all.0.dedup();
        let is_needed = |effect: &Effect| !effect.shallower().is_some_and(|other| all.implies(other));
        Summary(all.0.iter().copied().filter(is_needed).collect())
    }
}

impl Summary {
    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn implies(&self, effect: Effect) -> bool {
        std::iter::successors(Some(effect), |own| own.shallower()).any(|own| self.0.binary_search(&own).is_ok())
    }

    pub fn implies_all(&self, other: &Summary) -> bool {
        other.0.iter().all(|&effect| self.implies(effect))
    }

    /// What holds for the words of both.
    pub fn common(&self, other: &Summary) -> Summary {
        let own = self.0.iter().filter(|&&effect| other.implies(effect));
        own.chain(other.0.iter().filter(|&&effect| self.implies(effect))).copied().collect()
    }

    /// What holds for a word of this summary followed by one of the next.
    pub fn then(&self, next: &Summary, depth: usize, budget: &mut Budget) -> Work<Summary> {
        let mut effects = Vec::new();
        for effect in &self.0 {
            let from_there = with_key(&next.0, effect.to, |other| other.from);
            let fitting = match effect.push.first() {
                None => [from_there, &[]],
                Some(top) => [None, Some(top)].map(|top| with_key(from_there, top, |other| other.pop.first())),
            };
            let known = effects.len();
            effects.extend(fitting.into_iter().flatten().filter_map(|other| effect.then(other, depth)));
            let looks = fitting[0].len() + fitting[1].len();
            let results = effects.len() - known;
            budget.spend(WORK_OF_A_SEARCH + looks / LOOKS_TO_A_UNIT + WORK_OF_A_RESULT * results)?;
        }
        Ok(effects.into_iter().collect())
    }

    /// These effects, each followed by any number of those of `steps`.
    pub fn closed_under(mut self, steps: &Summary, depth: usize, budget: &mut Budget) -> Work<Summary> {
        let mut newest = self.clone();
        while newest.size() > 0 {
            budget.spend(self.size())?;
            newest = newest.then(steps, depth, budget)?;
            newest.0.retain(|&effect| !self.implies(effect));
            self = self.0.iter().chain(&newest.0).copied().collect();
        }
        Ok(self)
    }
}

/// The effects that have the `wanted` key. They must be sorted by that key.
fn with_key<K: Ord>(effects: &[Effect], wanted: K, key: impl Fn(&Effect) -> K) -> &[Effect] {
    let start = effects.partition_point(|effect| key(effect) < wanted);
    let end = effects.partition_point(|effect| key(effect) <= wanted);
    &effects[start..end]
}
