//! From an automaton to a regular expression by eliminating states, the least connected first.
//!
//! Each move is labelled with an expression. Removing a state puts its paths on the moves around it, which keeps the
//! language. The result can be exponentially larger than the automaton, so its size spends from the budget.

use super::{Budget, Nfa, Regex, Work};
use std::collections::BTreeMap;

/// A node of a new label is copied and compared again at each later step, and a large result helps no reader.
const WORK_OF_A_NODE: usize = 64;

impl Nfa {
    pub fn to_regex(&self, budget: &mut Budget) -> Work<Regex> {
        let (mut nfa, start, end) = Nfa::with_ends();
        nfa.embed(start, self, end);
        let mut labels = BTreeMap::new();
        let add = |labels: &mut BTreeMap<_, Regex>, key, label| {
            let merged = union(labels.remove(&key).unwrap_or(Regex::NOTHING), label);
            labels.insert(key, merged);
        };
        for (from, read, to) in nfa.moves() {
            add(&mut labels, (from.index(), to.index()), read.map_or(Regex::EPSILON, Regex::Letter));
        }
        let mut left: Vec<usize> = (end.index() + 1..nfa.size()).collect();
        while !left.is_empty() {
            budget.spend(labels.len() + nfa.size())?;
            let mut leaving = vec![0; nfa.size()];
            let mut entering = vec![0; nfa.size()];
            for &(from, to) in labels.keys().filter(|(from, to)| from != to) {
                leaving[from] += 1;
                entering[to] += 1;
            }
            left.sort_by_key(|&state| leaving[state] * entering[state]);
            let state = left.remove(0);
            let around = labels.remove(&(state, state)).map_or(Regex::EPSILON, star);
            let touching;
            (touching, labels) = labels.into_iter().partition(|&((from, to), _)| from == state || to == state);
            for (&(from, _), before) in touching.iter().filter(|((_, to), _)| *to == state) {
                for (&(_, to), after) in touching.iter().filter(|((from, _), _)| *from == state) {
                    let path = concat([before, &around, after]);
                    budget.spend(path.expanded_size() * WORK_OF_A_NODE)?;
                    add(&mut labels, (from, to), path);
                }
            }
        }
        Ok(labels.remove(&(start.index(), end.index())).unwrap_or(Regex::NOTHING))
    }
}

fn alternatives(regex: Regex) -> Vec<Regex> {
    if let Regex::Union(parts) = regex { parts } else { vec![regex] }
}

fn single_or(mut parts: Vec<Regex>, many: fn(Vec<Regex>) -> Regex) -> Regex {
    if parts.len() == 1 { parts.remove(0) } else { many(parts) }
}

fn union(left: Regex, right: Regex) -> Regex {
    let mut parts = alternatives(left);
    for part in alternatives(right) {
        if !parts.contains(&part) {
            parts.push(part);
        }
    }
    single_or(parts, Regex::Union)
}

fn concat(parts: [&Regex; 3]) -> Regex {
    let factors = |part: &Regex| if let Regex::Concat(factors) = part { factors.clone() } else { vec![part.clone()] };
    single_or(parts.into_iter().flat_map(factors).collect(), Regex::Concat)
}

/// The only repetitions in a label are stars, so one of those needs no second.
fn star(regex: Regex) -> Regex {
    let parts: Vec<Regex> = alternatives(regex).into_iter().filter(|part| *part != Regex::EPSILON).collect();
    let inner = single_or(parts, Regex::Union);
    match inner {
        Regex::Union(parts) if parts.is_empty() => Regex::EPSILON,
        Regex::Repeat { .. } => inner,
        Regex::Letter(_) | Regex::Concat(_) | Regex::Union(_) => inner.repeat(0, None),
    }
}
