//! What a draft holds.

use super::medium::Medium;
use crate::model::{State, States, graph};
use crate::notation::{Cause, Diagnostic, Reader, Span};

/// Each is offered as a reading of its own.
const MOST_FINALS_TRIED: usize = 4;
/// More warnings of one kind would hide the others.
const MOST_UNREACHABLE_NAMED: usize = 5;

#[derive(Clone, Debug, Default)]
pub struct Field {
    pub text: String,
    pub span: Span,
}

impl Field {
    pub fn new(text: impl Into<String>, span: Span) -> Field {
        Field { text: text.into(), span }
    }
}

#[derive(Clone, Debug)]
pub struct DraftMove {
    pub from: State,
    /// Of a finite automaton, its labels; of a pushdown automaton, what it reads and pops; of a Turing machine, what
    /// it reads on each tape.
    pub inputs: Vec<Field>,
    /// What is pushed, or what is written and where the heads move, in the order of the file.
    pub outputs: Vec<Field>,
    pub to: State,
    pub span: Span,
    /// Where `to` is named.
    pub target: Span,
}

/// Where a state first appears in its file, and where it is drawn, in pixels with y downwards.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub span: Span,
    pub point: Option<(f32, f32)>,
}

#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub medium: Medium,
    pub states: States,
    /// One for each state.
    pub places: Vec<Place>,
    /// Where the list of final states stands.
    pub finals: Option<Span>,
    pub rejecting: Vec<State>,
    pub moves: Vec<DraftMove>,
    pub bottom: Option<Field>,
    /// The words which say that the top of the stack is written on the right.
    pub top_on_right: Option<Span>,
    /// The declared stack or tape alphabet.
    pub work_symbols: Vec<String>,
    pub blank: Option<Field>,
    pub accept: Option<Field>,
    pub tape: Option<Field>,
    pub markers: Vec<String>,
    /// The states of a drawing that look unlike the others. They are taken to be final if no state is.
    pub standing_out: Vec<State>,
    pub others: Vec<OtherDraft>,
}

/// A less likely reading of the same file.
#[derive(Clone, Debug)]
pub struct OtherDraft {
    /// Both fit the sentence "this is wrong with ..., but right with ...".
    pub(super) taken: String,
    pub(super) other: String,
    /// What differs from the likelier draft, whose states it shares.
    pub(super) change: Change,
}

#[derive(Clone, Debug)]
pub enum Change {
    Moves(Vec<DraftMove>),
    Tape(Field),
    /// With no final states.
    Acceptance(Field),
    Final(State),
    NotFinal(State),
    /// With the other states final.
    Complement,
    /// As the only start.
    Start(State),
}

impl Draft {
    /// Adds a state that is neither a start nor final.
    pub fn add_state(&mut self, name: impl Into<String>, span: Span, point: Option<(f32, f32)>) -> State {
        self.places.push(Place { span, point });
        self.states.add(name, false)
    }

    pub fn offer(&mut self, taken: impl Into<String>, other: impl Into<String>, change: Change) {
        self.others.push(OtherDraft { taken: taken.into(), other: other.into(), change });
    }

    pub(super) fn span_of(&self, state: State) -> Span {
        self.places[state.index()].span
    }

    /// With no final state and no word on acceptance, a state that no move leaves may have been meant to accept.
    pub fn offer_dead_ends_as_final(&mut self) {
        if self.has_finals() || self.accept.is_some() {
            return;
        }
        let mut is_left = vec![false; self.states.count()];
        for step in &self.moves {
            is_left[step.from.index()] = true;
        }
        let mut dead_ends: Vec<State> =
            self.moves.iter().map(|step| step.to).filter(|to| !is_left[to.index()]).collect();
        dead_ends.sort_unstable();
        dead_ends.dedup();
        for state in dead_ends.into_iter().take(MOST_FINALS_TRIED) {
            let other = format!("{} as the final state", self.states.name(state));
            self.offer("no final state", other, Change::Final(state));
        }
    }

    pub fn has_finals(&self) -> bool {
        self.states.finals().next().is_some()
    }

    /// The states that no path of moves leads to from a start.
    pub fn unreachable(&self) -> Vec<State> {
        let mut successors = vec![Vec::new(); self.states.count()];
        for step in &self.moves {
            successors[step.from.index()].push(step.to.index());
        }
        let reached = graph::reachable(&successors, self.states.starts.iter().map(|start| start.index()));
        self.states.all().filter(|state| !reached[state.index()] && !self.rejecting.contains(state)).collect()
    }

    pub(super) fn warn_of_unreachable_states(&self, reader: &mut Reader) {
        for state in self.unreachable().into_iter().take(MOST_UNREACHABLE_NAMED) {
            let message = format!("the state {} cannot be reached from the start", self.states.name(state));
            reader.say(Diagnostic::warning(message).at(self.span_of(state)).about(Cause::UselessPart));
        }
    }

    pub(super) fn warn_without_final_state(&self, reader: &mut Reader) {
        if !self.has_finals() {
            let warning = Diagnostic::warning("there is no final state, so no word is accepted");
            reader.say(warning.hint(self.medium.final_hint).about(Cause::UselessPart));
        }
    }
}
