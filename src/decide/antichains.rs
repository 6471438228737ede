//! Compares nondeterministic automata without building their subset automata (De Wulf, Doyen, Henzinger and Raskin).
//!
//! To find a word of one automaton that the other rejects, follow single states of the first beside the set of states
//! that the second has reached. A smaller set rejects whatever a larger one does, so for each state only the minimal
//! sets are kept. That is still exponential at worst, but often tiny where the subset automaton is huge.

use super::proof::{Attempt, Inclusion, Method};
use crate::model::{Budget, Exhausted, Nfa, State, Symbol, Word, Work};

/// Two inclusions, each in two directions of reading, share the budget.
const SEARCHES: u64 = 4;
/// A test for a subset is a scan of two sorted arrays, so several states make a unit of work.
const STATES_TO_A_UNIT: usize = 8;
/// An entry allocates its set and is kept to the end.
const WORK_OF_AN_ENTRY: usize = 32;

pub fn compare(left: &Nfa, right: &Nfa, budget: &mut Budget) -> Attempt {
    let mut is_proved = true;
    for (inner, outer) in [(left, right), (right, left)] {
        match includes_either_way(inner, outer, budget) {
            Inclusion::Holds => {}
            Inclusion::Fails(word) => return Attempt::Differ(word),
            Inclusion::Unknown => is_proved = false,
        }
    }
    if is_proved { Attempt::Equal(Method::Antichains) } else { Attempt::Unknown }
}

/// What is hard to read from the left is often easy from the right.
fn includes_either_way(inner: &Nfa, outer: &Nfa, budget: &mut Budget) -> Inclusion {
    match budget.lend_part(SEARCHES, |budget| word_outside(inner, outer, budget)) {
        Ok(Some(word)) => return Inclusion::Fails(word),
        Ok(None) => return Inclusion::Holds,
        Err(Exhausted) => {}
    }
    match budget.lend_part(SEARCHES, |budget| word_outside(&inner.reversed(), &outer.reversed(), budget)) {
        Ok(Some(mirrored)) => Inclusion::Fails(mirrored.into_iter().rev().collect()),
        Ok(None) => Inclusion::Holds,
        Err(Exhausted) => Inclusion::Unknown,
    }
}

/// A state of the inner automaton, and the states of the outer one after the same word.
struct Entry {
    state: State,
    /// Sorted. It is dropped once a smaller set has turned up for the state.
    set: Option<Vec<State>>,
    /// The entry that it came from, and by which letter.
    source: Option<(usize, Symbol)>,
}

struct Search {
    entries: Vec<Entry>,
    /// For each state of the inner automaton, the entries with minimal sets.
    minimal: Vec<Vec<usize>>,
}

/// A word that `inner` accepts and `outer` does not.
fn word_outside(inner: &Nfa, outer: &Nfa, budget: &mut Budget) -> Work<Option<Word>> {
    let mut search = Search { entries: Vec::new(), minimal: vec![Vec::new(); inner.size()] };
    let mut inner_closure = Closure::new(inner);
    let mut outer_closure = Closure::new(outer);
    let starts = outer_closure.of(outer.starts.clone(), budget)?;
    for state in inner_closure.of(inner.starts.clone(), budget)? {
        search.add(state, &starts, None, budget)?;
    }
    for index in 0.. {
        let Some(entry) = search.entries.get(index) else { break };
        let Some(set) = entry.set.clone() else { continue };
        let state = entry.state;
        if inner.accepting[state.index()] && !set.iter().any(|state| outer.accepting[state.index()]) {
            return Ok(Some(search.word_of(index)));
        }
        for &(read, to) in &inner.edges[state.index()] {
            let Some(letter) = read else { continue };
            budget.spend(set.iter().map(|state| outer.edges[state.index()].len()).sum())?;
            let moves = set.iter().flat_map(|state| &outer.edges[state.index()]);
            let targets = moves.filter(|&&(other, _)| other == read).map(|&(_, target)| target).collect();
            let next = outer_closure.of(targets, budget)?;
            for state in inner_closure.of(vec![to], budget)? {
                search.add(state, &next, Some((index, letter)), budget)?;
            }
        }
    }
    Ok(None)
}

impl Search {
    fn add(&mut self, state: State, set: &[State], source: Option<(usize, Symbol)>, budget: &mut Budget) -> Work<()> {
        let minimal = &mut self.minimal[state.index()];
        budget.spend(1 + minimal.len() * (1 + set.len() / STATES_TO_A_UNIT))?;
        if minimal.iter().any(|&known| self.entries[known].set.as_ref().is_some_and(|known| is_subset(known, set))) {
            return Ok(());
        }
        budget.spend(WORK_OF_AN_ENTRY + set.len())?;
        minimal.retain(|&known| {
            let dropped = self.entries[known].set.take_if(|known| is_subset(set, known));
            dropped.is_none()
        });
        minimal.push(self.entries.len());
        self.entries.push(Entry { state, set: Some(set.to_vec()), source });
        Ok(())
    }

    fn word_of(&self, mut index: usize) -> Word {
        let mut word = Word::new();
        while let Some((source, letter)) = self.entries[index].source {
            word.push(letter);
            index = source;
        }
        word.reverse();
        word
    }
}

/// Both sets must be sorted.
fn is_subset(small: &[State], large: &[State]) -> bool {
    let mut rest = large.iter();
    small.len() <= large.len() && small.iter().all(|state| rest.find(|&other| other >= state) == Some(state))
}

/// Follows ε-moves.
struct Closure<'a> {
    nfa: &'a Nfa,
    /// The last round in which each state was met.
    met: Vec<u64>,
    round: u64,
}

impl<'a> Closure<'a> {
    fn new(nfa: &'a Nfa) -> Closure<'a> {
        Closure { nfa, met: vec![0; nfa.size()], round: 0 }
    }

    /// The closure of some states, sorted, and without those that neither read nor accept.
    fn of(&mut self, mut pending: Vec<State>, budget: &mut Budget) -> Work<Vec<State>> {
        self.round += 1;
        let mut closure = Vec::new();
        while let Some(state) = pending.pop() {
            if self.met[state.index()] == self.round {
                continue;
            }
            self.met[state.index()] = self.round;
            let moves = &self.nfa.edges[state.index()];
            budget.spend(1 + moves.len())?;
            pending.extend(moves.iter().filter(|(read, _)| read.is_none()).map(|&(_, to)| to));
            if self.nfa.accepting[state.index()] || moves.iter().any(|(read, _)| read.is_some()) {
                closure.push(state);
            }
        }
        closure.sort_unstable();
        Ok(closure)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decide::{Description, Evidence, Finding, Limits};
    use crate::model::Language;
    use crate::notation::Kind;
    use crate::testing::{any_regular, read, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(600))]

        #[test]
        fn antichains_agree_with_the_subset_automata(one in any_regular(), other in any_regular()) {
            let budget = &mut Budget::unlimited();
            let [one, other] = [one, other].map(|model| match model.language(budget) {
                Ok(Language::Regular(nfa)) => nfa,
                _ => unreachable!("the model is regular"),
            });
            let [inner, outer] = [&one, &other].map(|nfa| nfa.determinise(budget).unwrap());
            let outside = inner.combine(&outer, 2, |inner, outer| inner && !outer, budget).unwrap();
            match word_outside(&one, &other, budget).unwrap() {
                Some(word) => prop_assert!(outside.accepts(&word)),
                None => prop_assert!(!outside.accepting.contains(&true)),
            }
        }
    }

    #[test]
    fn automata_with_huge_subset_automata_are_decided() {
        let limits = Limits { work: 20_000, ..Limits::default() };
        let language = |text: &str| Description::new(read(Kind::Regex, "ab", text).model, 2, limits);
        let reference = language("(a|b)*a(a|b){50}");
        let right = crate::decide::compare(&reference, &language("(a*b*)*a(b|a){25}(a|b){25}"));
        assert!(matches!(right, Finding::Same(Evidence::Proof(Method::Antichains))), "{right:?}");
        let wrong = crate::decide::compare(&reference, &language("(a|b)*a(a|b){30}(a(a|b){19}|b(a|b){18}a)"));
        assert!(matches!(&wrong, Finding::Different(found) if found.missing[0].len() == 51), "{wrong:?}");
    }
}
