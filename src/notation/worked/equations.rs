//! Statements that give a value to a name, such as `X[1,2] = {A}` or `FIRST(E): {n}`, one or several to a line.

use super::paper::{Answer, Paper};
use super::prose::Prose;
use crate::notation::Span;
use crate::notation::page::{Phrase, Reason, TokenKind};
use std::collections::{BTreeMap, BTreeSet};

/// A name is sought after so many of the breaks before its sign, since a name may have breaks of its own.
const MOST_BREAKS: usize = 6;
const OPERATORS: &str = "∪∩∖";

pub struct Equation<'a, K> {
    pub key: K,
    pub name: Phrase<'a>,
    /// The sides after the name, as in `X = A ∪ B = {a}`. There is at least one.
    pub sides: Vec<Phrase<'a>>,
}

impl<'a, K> Equation<'a, K> {
    /// The last side.
    pub fn value(&self) -> Phrase<'a> {
        self.sides[self.sides.len() - 1]
    }
}

/// The equations of a line whose names `key` knows.
///
/// The line is cut at each `=` and `:`. A part may end in a name, which starts an equation. What it has before that is
/// a side of the equation that is open.
pub fn equations<'a, K>(line: Phrase<'a>, prose: &Prose, key: impl Fn(Phrase) -> Option<K>) -> Vec<Equation<'a, K>> {
    let parts = line.split_at_signs("=:");
    let mut equations: Vec<Equation<K>> = Vec::new();
    for (index, &part) in parts.iter().enumerate() {
        // Within a chain of sides, a name starts another equation only if a side comes before it.
        let whole = if equations.is_empty() { Some(part) } else { None };
        // The last name of `X = A ∪ B = {a}` is an operand.
        let is_operand = |name: &Phrase| {
            name.opens_with(OPERATORS) || part.before(*name).as_str().ends_with(|sign| OPERATORS.contains(sign))
        };
        let mut names = whole.into_iter().chain(tails(part, prose).filter(|name| !is_operand(name)));
        let has_sign_after = index + 1 < parts.len();
        let named = if has_sign_after { names.find_map(|name| Some((key(name)?, name))) } else { None };
        if let Some(open) = equations.last_mut() {
            let side = named.as_ref().map_or(part, |&(_, name)| part.before(name));
            open.sides.push(without_closing_breaks(side.without_closing(",;.")));
        }
        if let Some((key, name)) = named {
            equations.push(Equation { key, name, sides: Vec::new() });
        }
    }
    equations
}

fn without_closing_breaks(side: Phrase) -> Phrase {
    let last = side.pieces().rfind(|piece| !piece.is(TokenKind::CellBreak));
    last.map_or(side.part(0..0), |last| side.to(last))
}

/// The ends of a phrase that follow a break, the shortest first.
fn tails<'a>(part: Phrase<'a>, prose: &Prose) -> impl Iterator<Item = Phrase<'a>> {
    let is_break = |&index: &usize| match part.kind(index) {
        Some(TokenKind::Sign(',' | ';' | '.' | '∅' | '{') | TokenKind::Gap | TokenKind::CellBreak) => true,
        _ => prose.is_word(part.token_at(index)),
    };
    let breaks: Vec<usize> = part.outside().filter(is_break).collect();
    let after = move |index: usize| part.part(part.closer(index).unwrap_or(index) + 1..part.len()).trimmed();
    breaks.into_iter().rev().take(MOST_BREAKS).map(after).filter(|tail| !tail.is_empty())
}

/// A value with its place.
#[derive(Clone, Debug)]
pub struct Placed<V> {
    pub value: V,
    pub span: Span,
}

/// The value of each name. A later statement replaces an earlier one.
pub struct Entries<'a, K, V> {
    last: BTreeMap<K, (V, Phrase<'a>)>,
    /// What was first said of the names that were corrected.
    first: BTreeMap<K, Placed<V>>,
}

pub type Table<K, V> = BTreeMap<K, Placed<V>>;

impl<'a, K: Ord + Clone, V: Clone + PartialEq> Entries<'a, K, V> {
    pub fn new() -> Self {
        Entries { last: BTreeMap::new(), first: BTreeMap::new() }
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        self.last.get(key).map(|(value, _)| value)
    }

    /// A value that differs from an earlier one corrects it.
    pub fn add(&mut self, paper: &mut Paper, key: K, value: V, phrase: Phrase<'a>) {
        if let Some((earlier, place)) = self.last.remove(&key)
            && earlier != value
        {
            paper.skip(place, Reason::Earlier);
            self.first.entry(key.clone()).or_insert(Placed { value: earlier, span: place.span() });
        }
        self.last.insert(key, (value, phrase));
    }

    pub fn is_empty(&self) -> bool {
        self.last.is_empty()
    }

    /// The values that were given last. If any corrects another, those given first are another reading.
    pub fn finish(self) -> Answer<Table<K, V>> {
        let placed = |(key, (value, phrase)): (K, (V, Phrase))| (key, Placed { value, span: phrase.span() });
        let mut answer = Answer::only(self.last.into_iter().map(placed).collect::<Table<K, V>>());
        if let Some(span) = self.first.values().next().map(|first| first.span) {
            let mut earlier = answer.data.clone();
            earlier.extend(self.first);
            answer.offer("what was said last", "what was said first", span, earlier);
        }
        answer
    }
}

impl<'a, K: Ord + Clone, M: Ord + Clone> Entries<'a, K, BTreeSet<M>> {
    /// A set that has grown is the next round of its computation, and corrects nothing.
    pub fn add_round(&mut self, paper: &mut Paper, key: K, set: BTreeSet<M>, phrase: Phrase<'a>) {
        if self.get(&key).is_some_and(|earlier| earlier.is_subset(&set)) {
            self.last.remove(&key);
        }
        self.add(paper, key, set, phrase);
    }
}
