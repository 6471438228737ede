//! Which states accept, for the tools that only run a machine until it stops.
//!
//! The states that the exercise names come first. Otherwise the names of the states decide, and failing those every
//! state without moves accepts, which is a guess that sends a wrong answer to a person.

use super::{implied, tape};
use crate::model::State;
use crate::notation::draft::{Change, Draft, Field, Role};
use crate::notation::{Cause, Diagnostic, Misgiving, Purpose, Reader, Span, excerpt};
use rustc_hash::FxHashSet;

/// Marks the final states, and says what was assumed.
pub fn settle(draft: &mut Draft, reader: &mut Reader) -> Result<(), Diagnostic> {
    let sources: FxHashSet<State> = draft.moves.iter().map(|step| step.from).collect();
    let idle: Vec<State> = draft.states.all().filter(|state| !sources.contains(state)).collect();
    let wanted = &reader.conventions.accepting_states;
    let is_wanted = |state: &State| wanted.iter().any(|name| name.eq_ignore_ascii_case(draft.states.name(*state)));
    let named: Vec<State> = draft.states.all().filter(is_wanted).collect();
    if !named.is_empty() {
        return mark(draft, &named, reader);
    }
    if !wanted.is_empty() {
        let message = format!("this exercise accepts in {}, but there is no such state", excerpt(&wanted.join(" or ")));
        reader.say(Diagnostic::warning(message).hint("rename the state that accepts").about(Cause::Assumption));
    }
    match reader.conventions.purpose {
        Purpose::Deciding => settle_decider(draft, &idle, reader),
        Purpose::Computing => settle_function(draft, &idle, reader),
    }
}

/// A function's output counts in a state with no moves, or wherever the machine stops if it has none.
fn settle_function(draft: &mut Draft, idle: &[State], reader: &mut Reader) -> Result<(), Diagnostic> {
    if idle.is_empty() {
        draft.accept = implied("halting");
        return Ok(());
    }
    let anywhere = Change::Acceptance(Field::new("halting", Span::default()));
    draft.offer(
        "the output counting only in a state without moves",
        "it counting wherever the machine stops",
        anywhere,
    );
    mark(draft, idle, reader)
}

fn settle_decider(draft: &mut Draft, idle: &[State], reader: &mut Reader) -> Result<(), Diagnostic> {
    let tool = draft.medium.simulator.unwrap_or_default();
    let has_role = |state: &State, role| Role::of_idle(draft.states.name(*state)) == Some(role);
    let rejecting: Vec<State> = idle.iter().copied().filter(|state| has_role(state, Role::Rejects)).collect();
    let mut accepting: Vec<State> = idle.iter().copied().filter(|state| has_role(state, Role::Accepts)).collect();
    if accepting.is_empty() {
        accepting =
            draft.states.all().filter(|&state| Role::of(draft.states.name(state)) == Some(Role::Accepts)).collect();
    }
    let is_guess = accepting.is_empty();
    if is_guess {
        accepting = idle.iter().copied().filter(|state| !has_role(state, Role::Rejects)).collect();
    }
    let names: Vec<&str> = accepting.iter().map(|&state| draft.states.name(state)).collect();
    let assumed = if names.is_empty() {
        format!("{tool} has no accepting states, so stopping was taken as accepting")
    } else {
        format!("{tool} has no accepting states, so {} was taken to accept", excerpt(&names.join(", ")))
    };
    let place = accepting.first().map(|state| draft.places[state.index()].span);
    if is_guess {
        let hint = "end in a state called `accept`; an exercise can name others with `accepting_states`";
        reader.say(Diagnostic::warning(assumed).at(place).hint(hint).about(Cause::Assumption));
        let doubt =
            Diagnostic::error("no state is named as the one that accepts, and the machine is wrong as it was read");
        reader.misgivings.push(Misgiving::IfWrong(doubt.hint(hint).about(Cause::Ambiguity)));
    } else {
        reader.say(Diagnostic::note(assumed).at(place));
    }
    draft.rejecting = rejecting;
    if accepting.is_empty() {
        draft.accept = implied("halting");
        return Ok(());
    }
    mark(draft, &accepting, reader)
}

/// Makes these states final. If one leads on to others, as to print a farewell, the machine has accepted on entering
/// it. If they only loop, they are left to finish their work first.
fn mark(draft: &mut Draft, accepting: &[State], reader: &Reader) -> Result<(), Diagnostic> {
    for state in accepting {
        draft.states.accepting[state.index()] = true;
    }
    let goes_on = draft.moves.iter().any(|step| draft.states.accepts(step.from) && step.to != step.from);
    if goes_on { Ok(()) } else { tape::accept_only_on_halting(draft, reader.declared) }
}
