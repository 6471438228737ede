//! A machine whose states are known, but whose labels are still text. Typed files and JFLAP's both become one.

use crate::model::{State, States};
use crate::notation::{Diagnostic, Reader, Span, limit};

#[derive(Clone, Debug, Default)]
pub struct Field {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct DraftMove {
    pub from: State,
    pub inputs: Vec<Field>,
    pub outputs: Vec<Field>,
    pub to: State,
    pub span: Span,
    pub target: Span,
}

#[derive(Default)]
pub struct Draft {
    pub states: States,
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
    /// The faults and warnings that all machines share.
    pub fn check(&self, reader: &mut Reader) -> Result<(), Diagnostic> {
        if self.states.count() > limit::STATES {
            return Err(Diagnostic::too_many("states", limit::STATES));
        }
        if self.moves.len() > limit::MOVES {
            return Err(Diagnostic::too_many("moves", limit::MOVES));
        }
        if self.states.starts.is_empty() {
            let hint = if reader.layout.is_jflap {
                "right-click a state in JFLAP and choose Initial"
            } else {
                "add a line such as `start: q0`"
            };
            return Err(Diagnostic::error("there is no start state").hint(hint));
        }
        let mut successors = vec![Vec::new(); self.states.count()];
        self.moves.iter().for_each(|step| successors[step.from.index()].push(step.to.index()));
        let reached = crate::model::graph::reachable(&successors, self.states.starts.iter().map(|start| start.index()));
        for state in
            self.states.all().filter(|state| !reached[state.index()] && !self.rejecting.contains(state)).take(5)
        {
            let message = format!("the state {} cannot be reached from the start", self.states.name(state));
            reader.say(Diagnostic::warning(message).at(reader.layout.names.get(state.index()).copied()));
        }
        Ok(())
    }

    pub fn warn_without_final_state(&self, reader: &mut Reader) {
        if self.states.finals().next().is_none() {
            let hint = if reader.layout.is_jflap {
                "right-click a state in JFLAP and choose Final"
            } else {
                "add a line such as `final: q2`"
            };
            reader.say(Diagnostic::warning("there is no final state, so no word is accepted").hint(hint));
        }
    }
}

impl Reader<'_> {
    /// Records where the model's next move stands.
    pub(in crate::notation) fn place(&mut self, step: &DraftMove) -> Result<(), Diagnostic> {
        self.layout.items.push(step.span);
        self.layout.targets.push(step.target);
        if self.layout.items.len() > limit::MOVES {
            Err(Diagnostic::too_many("moves", limit::MOVES).at(step.span))
        } else {
            Ok(())
        }
    }
}
