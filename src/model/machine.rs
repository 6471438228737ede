//! Turing machines.

use super::{Cell, State, States, Symbol};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Left,
    Stay,
    Right,
}

/// How far the tape reaches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Tape {
    /// Without end in both directions.
    #[default]
    TwoWay,
    /// A move to the left from the first cell stays there.
    OneWay,
    /// The input and one cell on each side; a move beyond them rejects.
    Bounded,
}

/// When a Turing machine accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Halt {
    /// On entering a final state.
    FinalState,
    /// On halting anywhere but in a reject state.
    Halting,
}

/// What a move does on one tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Action {
    pub read: Cell,
    pub write: Cell,
    pub direction: Direction,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub from: State,
    pub actions: Vec<Action>,
    pub to: State,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Machine {
    pub states: States,
    pub rejecting: Vec<State>,
    /// The blank, then the `inputs` symbols of the alphabet in order, then the machine's own.
    pub cells: Vec<String>,
    pub inputs: usize,
    pub tapes: usize,
    pub moves: Vec<Move>,
    pub tape: Tape,
    pub accept: Halt,
    /// The end markers that a linear bounded automaton finds around its input.
    pub markers: Option<(Cell, Cell)>,
}

impl Machine {
    pub const BLANK: Cell = Cell::new(0);

    /// The cell that holds an input symbol, unless the symbol is foreign to the machine.
    pub fn cell(&self, symbol: Symbol) -> Option<Cell> {
        if symbol.index() < self.inputs { Some(Cell::new(symbol.index() + 1)) } else { None }
    }

    /// Two different moves that apply in one situation.
    pub fn conflict(&self) -> Option<(usize, usize)> {
        let mut first = rustc_hash::FxHashMap::default();
        for (index, step) in self.moves.iter().enumerate() {
            let reads: Vec<Cell> = step.actions.iter().map(|action| action.read).collect();
            let earlier = *first.entry((step.from, reads)).or_insert(index);
            if self.moves[earlier] != *step {
                return Some((earlier, index));
            }
        }
        None
    }
}
