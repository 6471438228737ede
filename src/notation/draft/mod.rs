//! A machine whose states are known, but whose labels are still text. Typed files, drawings and the files of
//! simulators all become one, and a builder for each kind of machine gives the labels their meaning.

mod actions;
mod cells;
mod finite;
mod input;
mod medium;
mod pushdown;
mod stack;
#[cfg(test)]
mod tests;
mod turing;
mod wildcard;

pub use actions::direction;
pub use cells::BLANK;
pub use medium::{Medium, Source};

use crate::model::{Model, State, States, graph};
use crate::notation::{Cause, Diagnostic, Kind, Reader, Span, limit};

/// Each other start is offered as a reading of its own, so a larger machine has to say where it starts.
const MOST_STARTS_TRIED: usize = 64;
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
    /// The declared stack or tape alphabet.
    pub work_symbols: Vec<String>,
    pub blank: Option<Field>,
    pub accept: Option<Field>,
    pub tape: Option<Field>,
    pub markers: Vec<String>,
}

impl Draft {
    /// Adds a state that is neither a start nor final.
    pub fn add_state(&mut self, name: impl Into<String>, span: Span, point: Option<(f32, f32)>) -> State {
        self.places.push(Place { span, point });
        self.states.add(name, false)
    }

    fn span_of(&self, state: State) -> Span {
        self.places[state.index()].span
    }

    fn has_finals(&self) -> bool {
        self.states.finals().next().is_some()
    }

    fn warn_of_unreachable_states(&self, reader: &mut Reader) {
        let mut successors = vec![Vec::new(); self.states.count()];
        for step in &self.moves {
            successors[step.from.index()].push(step.to.index());
        }
        let reached = graph::reachable(&successors, self.states.starts.iter().map(|start| start.index()));
        let unreached = self.states.all().filter(|state| !reached[state.index()] && !self.rejecting.contains(state));
        for state in unreached.take(MOST_UNREACHABLE_NAMED) {
            let message = format!("the state {} cannot be reached from the start", self.states.name(state));
            reader.say(Diagnostic::warning(message).at(self.span_of(state)).about(Cause::UselessPart));
        }
    }

    fn warn_without_final_state(&self, reader: &mut Reader) {
        if !self.has_finals() {
            let warning = Diagnostic::warning("there is no final state, so no word is accepted");
            reader.say(warning.hint(self.medium.final_hint).about(Cause::UselessPart));
        }
    }
}

/// Gives the draft its meaning as a machine of that kind, and fills the reader's layout.
pub fn build(mut draft: Draft, kind: Kind, reader: &mut Reader) -> Result<Model, Diagnostic> {
    if draft.states.count() > limit::STATES {
        return Err(Diagnostic::too_many("states", limit::STATES));
    }
    if draft.moves.len() > limit::MOVES {
        return Err(Diagnostic::too_many("moves", limit::MOVES));
    }
    reader.layout.source = draft.medium.source;
    reader.layout.names = draft.places.iter().map(|place| place.span).collect();
    reader.layout.points = draft.places.iter().map(|place| place.point).collect();
    reader.layout.finals = draft.finals;
    if !draft.states.starts.is_empty() {
        return build_with_start(draft, kind, reader);
    }

    let start = assume_start(&draft, reader)?;
    draft.states.starts = vec![start];
    let model = build_with_start(draft.clone(), kind, reader)?;
    let as_start = |state| format!("{} as the start state", draft.states.name(state));
    for other in draft.states.all().filter(|&state| state != start) {
        let mut restarted = draft.clone();
        restarted.states.starts = vec![other];
        reader.offer_built(as_start(start), as_start(other), |reader| build_with_start(restarted, kind, reader));
    }
    Ok(model)
}

fn build_with_start(mut draft: Draft, kind: Kind, reader: &mut Reader) -> Result<Model, Diagnostic> {
    if kind == Kind::Tm {
        turing::settle_halting_states(&mut draft, reader);
    }
    draft.warn_of_unreachable_states(reader);
    match kind {
        Kind::Dfa | Kind::Nfa => finite::build(draft, reader),
        Kind::Pda => pushdown::build(&draft, reader),
        Kind::Tm => turing::build(draft, reader),
        Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => Err(Kind::Nfa.instead_of(kind)),
    }
}

/// `q0`, else the first state. A simulator would not have run without a start, so none is assumed for its files.
fn assume_start(draft: &Draft, reader: &mut Reader) -> Result<State, Diagnostic> {
    if draft.medium.is_simulated() || !(1..=MOST_STARTS_TRIED).contains(&draft.states.count()) {
        return Err(Diagnostic::error("there is no start state").hint(draft.medium.start_hint).about(Cause::Syntax));
    }
    let usual = draft.states.all().find(|&state| draft.states.name(state).eq_ignore_ascii_case("q0"));
    let start = usual.unwrap_or(State::new(0));
    let warning = Diagnostic::warning(format!("there is no start state, so {} was taken", draft.states.name(start)));
    reader.say(warning.at(draft.span_of(start)).hint(draft.medium.start_hint).about(Cause::Assumption));
    Ok(start)
}

impl Reader<'_> {
    /// Records where the model's next move stands.
    fn place_move(&mut self, step: &DraftMove) -> Result<(), Diagnostic> {
        self.layout.items.push(step.span);
        self.layout.targets.push(step.target);
        if self.layout.items.len() > limit::MOVES {
            return Err(Diagnostic::too_many("moves", limit::MOVES).at(step.span));
        }
        Ok(())
    }

    /// Offers the model that `build` makes, if it makes one. What it says and offers on the way is forgotten.
    fn offer_built(
        &mut self,
        taken: impl Into<String>,
        other: impl Into<String>,
        build: impl FnOnce(&mut Self) -> Result<Model, Diagnostic>,
    ) {
        let layout = self.layout.clone();
        let diagnostics = std::mem::take(&mut self.diagnostics);
        let offered = self.others.len();
        let doubted = self.misgivings.len();
        self.layout.items.clear();
        self.layout.targets.clear();
        let built = build(self);
        self.others.truncate(offered);
        self.misgivings.truncate(doubted);
        if let Ok(model) = built {
            self.offer(taken, other, model);
        }
        self.layout = layout;
        self.diagnostics = diagnostics;
    }
}
