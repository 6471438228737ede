//! What an answer must meet besides having the right language.

mod automaton;
mod grammar;
pub mod machine;
mod pushdown;

use super::spec::keyword;
use super::{Exercise, Type};
use crate::decide::Limits;
use crate::model::Model;
use crate::notation::{Diagnostic, Reading, Span};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Requirement {
    Deterministic,
    Complete,
    Minimal,
    NoEpsilon,
    ChomskyNormalForm,
    GreibachNormalForm,
    RightLinear,
    LeftLinear,
    NoUnitRules,
    NoUselessSymbols,
    NoLeftRecursion,
    Monotone,
    Unambiguous,
    SingleState,
    Halts,
    LinearBounded,
    Leftmost,
    Rightmost,
    Tree,
}

/// How one requirement stands.
pub enum Standing {
    Met,
    /// Met on all words up to this length.
    MetUpTo(usize),
    /// The message says where and why.
    Broken(Diagnostic),
    Undecided(Diagnostic),
}

impl Standing {
    fn broken(message: String, span: Option<&Span>) -> Standing {
        Standing::Broken(Diagnostic::error(message).at(span.copied()))
    }
}

impl Requirement {
    /// Those that can be checked without running a machine or reading a derivation.
    pub const OF_THE_TEXT: [Requirement; 14] = {
        use Requirement::*;
        [
            Deterministic,
            Complete,
            Minimal,
            NoEpsilon,
            ChomskyNormalForm,
            GreibachNormalForm,
            RightLinear,
            LeftLinear,
            NoUnitRules,
            NoUselessSymbols,
            NoLeftRecursion,
            Monotone,
            Unambiguous,
            SingleState,
        ]
    };

    pub fn fits(self, kind: Type) -> bool {
        use Requirement::*;
        match self {
            Deterministic => matches!(kind, Type::Dfa | Type::Nfa | Type::Pda | Type::Tm),
            Complete | Minimal => matches!(kind, Type::Dfa | Type::Nfa),
            NoEpsilon => matches!(kind, Type::Dfa | Type::Nfa | Type::Cfg | Type::Grammar | Type::Pda),
            ChomskyNormalForm | GreibachNormalForm | RightLinear | LeftLinear | NoUnitRules | NoUselessSymbols
            | NoLeftRecursion | Unambiguous | Monotone => {
                matches!(kind, Type::Cfg | Type::Grammar)
            }
            SingleState => kind == Type::Pda,
            Halts | LinearBounded => kind == Type::Tm,
            Leftmost | Rightmost | Tree => kind == Type::Derivation,
        }
    }

    /// For the requirements that the text of a model settles.
    pub fn check(self, reading: &Reading, limits: &Limits) -> Standing {
        match &reading.model {
            Model::Automaton(automaton) => automaton::check(self, automaton, reading),
            Model::Cfg(cfg) => grammar::check(self, cfg, reading, limits),
            Model::Grammar(grammar) => grammar::check_unrestricted(self, grammar, reading),
            Model::Pda(pda) => pushdown::check(self, pda, reading),
            Model::Machine(machine) if self == Requirement::Deterministic => machine::deterministic(machine, reading),
            _ => Standing::Met,
        }
    }
}

/// Each requirement of the exercise by name, with how the answer stands. `behaviour` is that of a Turing machine.
pub fn check_all(
    exercise: &Exercise,
    reading: &Reading,
    behaviour: Option<&machine::Behaviour>,
) -> Vec<(String, Standing)> {
    let listed = &exercise.spec.require;
    let implied = (exercise.kind == Type::Dfa || listed.contains(&Requirement::Minimal))
        && !listed.contains(&Requirement::Deterministic);
    let check = |requirement: Requirement| {
        let by_running = behaviour.and_then(|behaviour| behaviour.standing(requirement, &reading.alphabet));
        (keyword(requirement), by_running.unwrap_or_else(|| requirement.check(reading, &exercise.limits)))
    };
    let mut standings: Vec<_> =
        implied.then_some(Requirement::Deterministic).into_iter().chain(listed.iter().copied()).map(check).collect();
    if let Some((most, states)) =
        exercise.spec.max_states.zip(reading.model.states()).filter(|(most, states)| states.count() > *most)
    {
        let message = format!("there are {} states, and at most {most} are allowed", states.count());
        standings.push(("max_states".to_owned(), Standing::broken(message, reading.layout.names.get(most))));
    }
    standings
}
