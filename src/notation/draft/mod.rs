//! A machine whose states are known, but whose labels are still text. Typed files, drawings and the files of
//! simulators all become one, and a builder for each kind of machine gives the labels their meaning.

mod actions;
mod brackets;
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
pub use input::is_class;
pub use medium::{Medium, Source};
pub use turing::Role;

use crate::model::pda::Acceptance;
use crate::model::{Model, State, States, graph};
use crate::notation::{Cause, Diagnostic, Kind, Misgiving, Reader, Span, excerpt, limit};

/// Each other start is offered as a reading of its own, and a larger machine that is wrong goes to a person instead.
const MOST_STARTS_TRIED: usize = 64;
const MOST_FINALS_TRIED: usize = 4;
const MOST_MOVES_TRIED: usize = 50_000;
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
    /// The states of a drawing that look unlike the others. They are taken to be final if no state is.
    pub standing_out: Vec<State>,
    pub others: Vec<OtherDraft>,
}

/// A less likely reading of the same file.
#[derive(Clone, Debug)]
pub struct OtherDraft {
    /// Both fit the sentence "this is wrong with ..., but right with ...".
    taken: String,
    other: String,
    /// What differs from the likelier draft, whose states it shares.
    change: Change,
}

#[derive(Clone, Debug)]
pub enum Change {
    Moves(Vec<DraftMove>),
    Tape(Field),
    /// With no final states.
    Acceptance(Field),
    Final(State),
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

    fn span_of(&self, state: State) -> Span {
        self.places[state.index()].span
    }

    /// With no final state and no word on acceptance, a state that no move leaves may have been meant to accept.
    pub fn offer_dead_ends_as_final(&mut self) {
        if self.has_finals() || self.accept.is_some() {
            return;
        }
        let mut is_left = vec![false; self.states.count()];
        self.moves.iter().for_each(|step| is_left[step.from.index()] = true);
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
    assume_finals(&mut draft, kind, reader);
    let others = std::mem::take(&mut draft.others);
    let mut other_starts = assume_start(&mut draft, reader)?;
    let model = build_with_start(draft.clone(), kind, reader)?;
    if other_starts.len() > MOST_STARTS_TRIED || other_starts.len() * reader.layout.items.len() > MOST_MOVES_TRIED {
        other_starts.clear();
        reader.misgivings.push(Misgiving::IfWrong(no_start(&draft).about(Cause::Ambiguity)));
    }

    let as_start = |state| format!("{} as the start state", draft.states.name(state));
    for other in other_starts {
        let mut restarted = draft.clone();
        restarted.states.starts = vec![other];
        let taken = as_start(draft.states.starts[0]);
        reader.offer_built(taken, as_start(other), |reader| build_with_start(restarted, kind, reader));
    }
    for OtherDraft { taken, other, change } in others {
        let mut changed = draft.clone();
        match change {
            Change::Moves(moves) => changed.moves = moves,
            Change::Tape(tape) => changed.tape = Some(tape),
            Change::Acceptance(accept) => {
                changed.states.accepting.fill(false);
                changed.accept = Some(accept);
            }
            Change::Final(state) => changed.states.accepting[state.index()] = true,
        }
        reader.offer_built(taken, other, |reader| build_with_start(changed, kind, reader));
    }
    Ok(model)
}

/// Only its author knows what a colour or a shape means, so a wrong machine goes to a person.
fn assume_finals(draft: &mut Draft, kind: Kind, reader: &mut Reader) {
    let says_how =
        draft.accept.is_some() || (kind == Kind::Pda && reader.conventions.pda_accept == Some(Acceptance::EmptyStack));
    let has_roles = kind == Kind::Tm && draft.states.names.iter().any(|name| Role::of(name) == Some(Role::Accepts));
    if draft.has_finals() || says_how || has_roles {
        return;
    }
    let doubt = Diagnostic::error("it is not clear which states of this drawing are final").about(Cause::Ambiguity);
    let Some(&first) = draft.standing_out.first() else {
        // Other machines can accept without a final state.
        if kind.family() == Kind::Nfa && draft.medium.source == Source::Written {
            reader.misgivings.push(Misgiving::IfWrong(doubt));
        }
        return;
    };
    for state in &draft.standing_out {
        draft.states.accepting[state.index()] = true;
    }
    let names: Vec<&str> = draft.states.finals().map(|state| draft.states.name(state)).collect();
    let message = format!("no state is marked as final, so what stands out was taken: {}", excerpt(&names.join(", ")));
    let hint = draft.medium.final_hint;
    reader.say(Diagnostic::warning(message).at(draft.span_of(first)).hint(hint).about(Cause::Assumption));
    reader.misgivings.push(Misgiving::IfWrong(doubt));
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

fn no_start(draft: &Draft) -> Diagnostic {
    Diagnostic::error("there is no start state").hint(draft.medium.start_hint)
}

/// Where no start is marked, takes `q0`, else the first state, and gives the others to be tried.
fn assume_start(draft: &mut Draft, reader: &mut Reader) -> Result<Vec<State>, Diagnostic> {
    if !draft.states.starts.is_empty() {
        return Ok(Vec::new());
    }
    if !draft.medium.may_lack_start || draft.states.count() == 0 {
        return Err(no_start(draft).about(Cause::Syntax));
    }
    let usual = draft.states.all().find(|&state| draft.states.name(state).eq_ignore_ascii_case("q0"));
    let start = usual.unwrap_or(State::new(0));
    draft.states.starts.push(start);
    let warning = Diagnostic::warning(format!("there is no start state, so {} was taken", draft.states.name(start)));
    reader.say(warning.at(draft.span_of(start)).hint(draft.medium.start_hint).about(Cause::Assumption));
    Ok(draft.states.all().filter(|&state| state != start).collect())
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
