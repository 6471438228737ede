//! How the configurations of each kind of machine are written.

use super::names::{Names, variants};
use super::word;
use crate::model::{Alphabet, Automaton, Cell, Machine, Pda, StackSymbol, State, Word};
use crate::notation::keywords::spells_epsilon;
use crate::notation::{Lexicon, Reader, limit};
use std::collections::BTreeSet;

/// Where a finite automaton stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Position {
    pub states: BTreeSet<State>,
    /// It is written as a set, so all runs are followed at once.
    pub is_set: bool,
    /// The unread input, if it is given.
    pub rest: Option<Word>,
}

/// Where a pushdown automaton stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Stacked {
    pub state: State,
    pub rest: Word,
    /// The top comes first.
    pub stack: Vec<StackSymbol>,
}

/// Where a Turing machine stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Taped {
    pub state: State,
    /// The cells of each tape, with the position of its head among them.
    pub tapes: Vec<(Vec<Cell>, usize)>,
}

/// Reads the configurations of one machine.
pub trait Syntax {
    /// A configuration.
    type At: Clone + PartialEq;

    /// From the cells of a table's row: the state, the unread input and the stack, as far as the machine has them.
    fn of_fields(&self, fields: &[&str], reader: &Reader) -> Option<Self::At>;

    fn of_text(&self, text: &str, reader: &Reader) -> Option<Self::At> {
        self.of_fields(&fields(text, reader.declared), reader)
    }

    /// Whether it is only a state, so that the same again may be a step.
    fn is_bare(&self, _: &Self::At) -> bool {
        false
    }
}

/// The parts of `(q, ab, Z)`, `[q; ab; Z]` or `q ab Z`.
pub fn fields<'a>(text: &'a str, alphabet: &Alphabet) -> Vec<&'a str> {
    // Some write δ before each configuration.
    let text = text.strip_prefix('δ').unwrap_or(text).trim_start();
    let pairs = [('(', ')'), ('[', ']'), ('<', '>')];
    let inner =
        pairs.into_iter().find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close)).unwrap_or(text);
    let mut fields = Vec::new();
    let mut from = 0;
    let mut depth = 0;
    for (at, sign) in inner.char_indices() {
        match sign {
            // Where the comma is a symbol, one that parts two fields has a space after it.
            ',' | ';' if depth == 0 && (!alphabet.uses(sign) || inner[at + 1..].starts_with(' ')) => {
                fields.push(inner[from..at].trim());
                from = at + 1;
            }
            '{' | '(' | '[' if !alphabet.uses(sign) => depth += 1,
            '}' | ')' | ']' if !alphabet.uses(sign) => depth -= 1,
            _ => {}
        }
    }
    if fields.is_empty() && !inner.contains('{') {
        return inner.split_whitespace().collect();
    }
    fields.push(inner[from..].trim());
    fields
}

fn input(text: &str, reader: &Reader) -> Option<Word> {
    let is_dash = text == "-" && !reader.declared.uses('-');
    if is_dash { Some(Word::new()) } else { word::plain(text, reader) }
}

pub struct Finite {
    states: Names<State>,
}

impl Finite {
    pub fn new(automaton: &Automaton) -> Finite {
        Finite { states: Names::new(&automaton.states.names, State::new) }
    }

    /// From the name of a state, or a set of them.
    fn at(&self, text: &str, rest: Option<Word>) -> Option<Position> {
        if let Some(state) = self.states.get(text) {
            return Some(Position { states: BTreeSet::from([state]), is_set: false, rest });
        }
        let members = if text == "∅" { "" } else { text.strip_prefix('{')?.strip_suffix('}')? };
        let members = members.split([',', ' ']).filter(|name| !name.is_empty());
        let states = members.map(|name| self.states.get(name)).collect::<Option<_>>()?;
        Some(Position { states, is_set: true, rest })
    }
}

impl Syntax for Finite {
    type At = Position;

    fn of_fields(&self, fields: &[&str], reader: &Reader) -> Option<Position> {
        let pair = |state: &str, rest: &str| self.at(state, Some(input(rest, reader)?));
        match *fields {
            [states] => self.at(states, None),
            [first, second] => pair(first, second).or_else(|| pair(second, first)),
            _ => None,
        }
    }

    fn of_text(&self, text: &str, reader: &Reader) -> Option<Position> {
        let fields = fields(text, reader.declared);
        let is_tuple = text.contains([',', ';']) || fields.first().is_some_and(|first| self.at(first, None).is_some());
        if let Some(position) = self.at(text, None) {
            return Some(position);
        }
        if is_tuple && let Some(position) = self.of_fields(&fields, reader) {
            return Some(position);
        }
        // `q0abb`, or `a q1 bb` with what has been read before the state.
        let read = std::iter::successors(Some(text), |rest| {
            reader.declared.longest_prefix(rest).map(|(_, length)| rest[length..].trim_start())
        });
        read.take(limit::NAME_BYTES).find_map(|rest| {
            let (length, _) = self.states.lexicon.longest(rest)?;
            self.at(&rest[..length], Some(word::plain(rest[length..].trim(), reader)?))
        })
    }

    fn is_bare(&self, at: &Position) -> bool {
        at.rest.is_none()
    }
}

pub struct Pushdown {
    states: Names<State>,
    stack: Names<StackSymbol>,
}

impl Pushdown {
    pub fn new(pda: &Pda) -> Pushdown {
        Pushdown {
            states: Names::new(&pda.states.names, State::new),
            stack: Names::new(&pda.stack_names, StackSymbol::new),
        }
    }

    fn stack(&self, text: &str) -> Option<Vec<StackSymbol>> {
        if let Ok(stack) = self.stack.lexicon.split(text) {
            return Some(stack);
        }
        if spells_epsilon(text) || ["-", "∅", "[]"].contains(&text) {
            return Some(Vec::new());
        }
        self.stack.lexicon.split(&text.replace(['[', ']', ',', '·', 'ε'], " ")).ok()
    }
}

impl Syntax for Pushdown {
    type At = Stacked;

    fn of_fields(&self, fields: &[&str], reader: &Reader) -> Option<Stacked> {
        let &[first, second, third] = fields else { return None };
        // The state comes first or second.
        let orders = [[first, second, third], [first, third, second], [second, first, third], [second, third, first]];
        orders.into_iter().find_map(|[state, rest, stack]| {
            Some(Stacked { state: self.states.get(state)?, rest: input(rest, reader)?, stack: self.stack(stack)? })
        })
    }
}

/// A part of a Turing machine's configuration.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    State(State),
    Cell(Cell),
    /// Opens the brackets around the cell under the head.
    Head,
    Punctuation,
}

pub struct Turing {
    marks: Lexicon<Mark>,
    tapes: usize,
}

impl Turing {
    pub fn new(machine: &Machine) -> Turing {
        let mut marks = Lexicon::default();
        for state in machine.states.all() {
            for spelling in variants(machine.states.name(state)) {
                marks.add(&spelling, Mark::State(state));
            }
        }
        for (index, name) in machine.cells.iter().enumerate() {
            marks.add(name, Mark::Cell(Cell::new(index)));
        }
        // These count only where the machine has no other use for them.
        for blank in ["_", "□", "B", "#", "b", "Δ", "β"] {
            marks.add(blank, Mark::Cell(Machine::BLANK));
        }
        marks.add("[", Mark::Head);
        for sign in ["(", ")", "]", "<", ">", ",", "ε", ".", "…"] {
            marks.add(sign, Mark::Punctuation);
        }
        Turing { marks, tapes: machine.tapes }
    }
}

impl Syntax for Turing {
    type At = Taped;

    fn of_fields(&self, fields: &[&str], reader: &Reader) -> Option<Taped> {
        self.of_text(&fields.join(" "), reader)
    }

    /// `ab q1 ba`, `abq1ba`, `(ab, q1, ba)` or `(q1, ab[b]a)`, with `;` between tapes.
    fn of_text(&self, text: &str, reader: &Reader) -> Option<Taped> {
        let mut state = None;
        let mut tapes = Vec::new();
        for part in text.split(|sign| sign == ';' && !reader.declared.uses(sign)) {
            let mut cells = Vec::new();
            let mut at_state = None;
            let mut at_bracket = None;
            for mark in self.marks.split(part).ok()? {
                match mark {
                    Mark::Cell(cell) => cells.push(cell),
                    Mark::State(_) if at_state.is_some() => return None,
                    Mark::State(own) => {
                        state = Some(own);
                        at_state = Some(cells.len());
                        // Brackets around the state mark no cell.
                        at_bracket = None;
                    }
                    Mark::Head => at_bracket = Some(cells.len()),
                    Mark::Punctuation => {}
                }
            }
            tapes.push((cells, at_bracket.or(at_state)?));
        }
        if tapes.len() == self.tapes { Some(Taped { state: state?, tapes }) } else { None }
    }
}
