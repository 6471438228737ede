//! From a draft to its model and its other readings, with a start and final states supplied where it lacks them.

use super::data::{Change, Draft, OtherDraft};
use super::halting::{self, Role};
use super::medium::Source;
use super::{finite, idioms, misreading, pushdown, stand_ins, turing};
use crate::model::pda::Acceptance;
use crate::model::{Model, State};
use crate::notation::{Cause, Diagnostic, Kind, Misgiving, Reader, excerpt, limit};

/// Each other start is offered as a reading of its own, and a larger machine that is wrong goes to a person instead.
const MOST_STARTS_TRIED: usize = 64;
const MOST_MOVES_TRIED: usize = 50_000;

/// Gives the draft its meaning as a machine of that kind, and fills the reader's layout.
pub fn build(mut draft: Draft, kind: Kind, reader: &mut Reader) -> Result<Model, Diagnostic> {
    if draft.states.count() > limit::STATES {
        return Err(Diagnostic::too_many("states", limit::STATES));
    }
    if draft.moves.len() > limit::MOVES {
        return Err(Diagnostic::too_many("moves", limit::MOVES));
    }
    if !draft.medium.is_simulated() {
        settle_idioms(&mut draft, kind, reader);
        misreading::doubt_names(&draft, reader);
        stand_ins::offer(&mut draft, kind, reader.declared);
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
            Change::Start(state) => changed.states.starts = vec![state],
            Change::Complement => {
                for accepts in changed.states.accepting.iter_mut() {
                    *accepts = !*accepts;
                }
            }
            Change::Final(state) => changed.states.accepting[state.index()] = true,
            Change::NotFinal(state) => changed.states.accepting[state.index()] = false,
        }
        reader.offer_built(taken, other, |reader| build_with_start(changed, kind, reader));
    }
    Ok(model)
}

fn settle_idioms(draft: &mut Draft, kind: Kind, reader: &mut Reader) {
    match kind {
        Kind::Pda => {
            idioms::unquote(draft, reader.declared);
            idioms::settle_pushdown(draft, reader);
        }
        Kind::Tm => {
            idioms::unquote(draft, reader.declared);
            idioms::settle_turing(draft, reader);
        }
        Kind::Dfa | Kind::Nfa | Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => {}
    }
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
        halting::settle_halting_states(&mut draft, reader);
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
