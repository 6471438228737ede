//! The states of a Turing machine that accept or reject by their names alone.

use super::Draft;
use crate::model::State;
use crate::notation::Reader;
use rustc_hash::FxHashSet;

/// What the name of a state says about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Accepts,
    Rejects,
}

impl Role {
    pub fn of(name: &str) -> Option<Role> {
        const ACCEPTING: &str = "accept accepts accepted accepting acc yes ha h_a aceita aceitar acepta aceptar";
        const REJECTING: &str = "reject rejects rejected rejecting rej no hr h_r rejeita rejeitar rechaza rechazar";
        let lower = name.to_lowercase();
        let word = lower.trim_start_matches(['q', '_']).trim_start_matches("halt").trim_start_matches(['-', '_']);
        let is_among = |words: &str| words.split(' ').any(|known| known == word);
        if is_among(ACCEPTING) { Some(Role::Accepts) } else { is_among(REJECTING).then_some(Role::Rejects) }
    }

    /// `qY` and `qN` have their roles only if they have no moves.
    pub fn of_idle(name: &str) -> Option<Role> {
        match name.to_lowercase().trim_start_matches(['q', '_']) {
            "y" => Some(Role::Accepts),
            "n" => Some(Role::Rejects),
            _ => Role::of(name),
        }
    }
}

/// Sipser's machines often leave it to the names `q_accept` and `q_reject`. A state that rejects never accepts.
pub fn settle_halting_states(draft: &mut Draft, reader: &mut Reader) {
    if !draft.medium.is_simulated() && !draft.has_finals() {
        let sources: FxHashSet<State> = draft.moves.iter().map(|step| step.from).collect();
        let declared: FxHashSet<State> = draft.rejecting.iter().copied().collect();
        for state in draft.states.all() {
            let name = draft.states.name(state).to_owned();
            let role = if sources.contains(&state) { Role::of(&name) } else { Role::of_idle(&name) };
            match role {
                Some(Role::Accepts) => {
                    draft.states.accepting[state.index()] = true;
                    reader.read_as(draft.span_of(state), &name, "the final state");
                }
                Some(Role::Rejects) if !declared.contains(&state) => {
                    draft.rejecting.push(state);
                    reader.read_as(draft.span_of(state), &name, "the reject state");
                }
                Some(Role::Rejects) | None => {}
            }
        }
    }
    for state in &draft.rejecting {
        draft.states.accepting[state.index()] = false;
    }
}
