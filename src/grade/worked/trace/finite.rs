//! A finite automaton's configurations, one run at a time or all at once.

use super::{Stepper, fields};
use crate::grade::worked::lists::set_of;
use crate::model::{Alphabet, Automaton, State, States, Word};
use crate::notation::{Lexicon, Reader};
use std::collections::BTreeSet;

pub struct Finite<'a> {
    pub automaton: &'a Automaton,
    pub names: Lexicon<State>,
    pub word: &'a Word,
    pub alphabet: &'a Alphabet,
    /// The student follows all runs at once.
    pub in_sets: bool,
}

#[derive(Clone, Default)]
pub struct Position {
    states: BTreeSet<State>,
    rest: Word,
    /// In a run written as `q0 -a-> q1`, what the next move is said to read.
    label: Option<Word>,
    /// The move to here was said to read something else than the input has.
    is_misread: bool,
}

impl Position {
    fn new(states: BTreeSet<State>, rest: &[crate::model::Symbol]) -> Position {
        Position { states, rest: rest.to_vec(), ..Position::default() }
    }
}

impl Finite<'_> {
    fn closed(&self, mut states: BTreeSet<State>) -> BTreeSet<State> {
        while let Some(edge) = self
            .automaton
            .edges
            .iter()
            .find(|edge| edge.read.is_empty() && states.contains(&edge.from) && !states.contains(&edge.to))
        {
            states.insert(edge.to);
        }
        states
    }

    fn states(&self) -> &States {
        &self.automaton.states
    }
}

impl Stepper for Finite<'_> {
    type Configuration = Position;

    fn read(&self, text: &str, before: Option<&Position>, reader: &mut Reader) -> Option<Position> {
        let (text, label) = text
            .rsplit_once(" -")
            .or(text.split_once('-'))
            .filter(|_| !self.alphabet.uses('-'))
            .map_or((text, ""), |(text, label)| (text.trim(), label.trim_matches(['-', ' '])));
        let (states, rest) = match (&fields(text, self.alphabet)[..], self.names.longest(text)) {
            (_, Some((length, _))) if length == text.len() => (text, None),
            (&[states, rest], _) => (states, Some(rest)),
            (_, Some((length, _))) => (&text[..length], Some(text[length..].trim())),
            _ => (text, None),
        };
        let listed = || {
            states
                .trim_matches(['{', '}', '∅'])
                .split(',')
                .map(str::trim)
                .filter(|name| !name.is_empty())
                .map(|name| self.names.get(name))
                .collect()
        };
        let states = self.names.get(states).map(|state| BTreeSet::from([state])).or_else(listed)?;
        let mut word = |text: &str| {
            reader
                .word(text, reader.span(text))
                .ok()
                .filter(|word| word.iter().all(|symbol| symbol.index() < self.alphabet.size()))
        };
        let (label, rest) = (
            if label.is_empty() { None } else { Some(word(label)?) },
            rest.map_or(Some(None), |rest| word(rest).map(Some))?,
        );
        let Some(before) = before else {
            return Some(Position { states, rest: rest.unwrap_or(self.word.clone()), label, is_misread: false });
        };
        // With one labelled move on each line, a line starts in the state where the last one ended.
        let read = before.label.as_ref().map_or(usize::from(label.is_none() || states != before.states), Vec::len);
        let is_misread =
            before.label.as_ref().map_or(read == 0 && before.is_misread, |label| !before.rest.starts_with(label));
        Some(Position {
            states,
            rest: rest.unwrap_or_else(|| before.rest[read.min(before.rest.len())..].to_vec()),
            label,
            is_misread,
        })
    }

    fn initial(&self) -> Vec<Position> {
        let starts = self.states().starts.iter().copied();
        let sets = if self.in_sets {
            vec![self.closed(starts.collect())]
        } else {
            starts.map(|start| BTreeSet::from([start])).collect()
        };
        sets.into_iter().map(|states| Position::new(states, self.word)).collect()
    }

    fn successors(&self, Position { states, rest, .. }: &Position) -> Vec<Position> {
        let moves =
            self.automaton.edges.iter().filter(|edge| states.contains(&edge.from) && rest.starts_with(&edge.read));
        match rest.split_first() {
            _ if !self.in_sets => {
                moves.map(|edge| Position::new(BTreeSet::from([edge.to]), &rest[edge.read.len()..])).collect()
            }
            Some((_, unread)) => vec![Position::new(
                self.closed(moves.filter(|edge| edge.read.len() == 1).map(|edge| edge.to).collect()),
                unread,
            )],
            None => Vec::new(),
        }
    }

    fn accepts(&self, Position { states, rest, .. }: &Position) -> bool {
        rest.is_empty() && states.iter().any(|&state| self.states().accepts(state))
    }

    fn has_read_all(&self, Position { states, rest, .. }: &Position) -> bool {
        rest.is_empty() || states.is_empty()
    }

    fn written(&self, Position { states, rest, is_misread, .. }: &Position) -> String {
        let mut names = states.iter().map(|&state| self.states().name(state));
        let states =
            if self.in_sets || states.len() != 1 { set_of(names) } else { names.next().unwrap_or_default().to_owned() };
        format!(
            "({states}, {}){}",
            self.alphabet.show(rest),
            if *is_misread { " by reading a symbol that is not next" } else { "" }
        )
    }
}
