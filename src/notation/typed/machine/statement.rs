//! What the text of a machine can say.

use super::figures::Drawn;
use crate::notation::Span;
use crate::notation::draft::Field;
use crate::notation::page::Phrase;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Statement<'a> {
    Move(Move<'a>),
    /// A state that heads a row of a table.
    Row(Phrase<'a>),
    Declaration(Key, Value<'a>),
    /// `z0 = g`, whose meaning comes from a tuple or from custom.
    Definition {
        name: Phrase<'a>,
        value: Phrase<'a>,
    },
    /// The places of `M = (Q, Σ, δ, q0, F)`.
    Tuple(Vec<Phrase<'a>>),
    /// All missing moves lead to this state.
    Default(Phrase<'a>),
    Drawing(Rc<Drawn>),
}

impl<'a> Statement<'a> {
    pub fn as_move(&self) -> Option<&Move<'a>> {
        if let Statement::Move(step) = self { Some(step) } else { None }
    }

    pub fn as_drawing(&self) -> Option<&Drawn> {
        if let Statement::Drawing(drawn) = self { Some(drawn) } else { None }
    }
}

/// A state and some inputs lead to a state and some outputs.
#[derive(Clone, Debug)]
pub struct Move<'a> {
    pub from: Phrase<'a>,
    pub inputs: Vec<Field>,
    pub target: Target<'a>,
    pub outputs: Vec<Field>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Target<'a> {
    /// One state or several.
    Named(Phrase<'a>),
    /// One of the outputs is the state. Courses differ on which, so the whole machine decides.
    AmongOutputs,
    /// As above, unless none of them is a state: a table's cell may leave out a state that does not change.
    AmongOutputsOrSame,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Start,
    Final,
    Reject,
    States,
    Alphabet,
    Bottom,
    WorkSymbols,
    Blank,
    /// When the machine accepts.
    Mode,
    Tape,
    Markers,
}

#[derive(Clone, Copy, Debug)]
pub enum Value<'a> {
    Listed(Phrase<'a>),
    /// Every state but those listed.
    AllBut(Phrase<'a>),
}

impl<'a> Value<'a> {
    pub fn phrase(self) -> Phrase<'a> {
        match self {
            Value::Listed(phrase) | Value::AllBut(phrase) => phrase,
        }
    }
}

pub fn field(phrase: Phrase) -> Field {
    Field::new(phrase.as_str(), phrase.span())
}

impl Key {
    pub fn lists_states(self) -> bool {
        matches!(self, Key::Start | Key::Final | Key::Reject | Key::States)
    }
}
