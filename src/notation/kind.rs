//! The kinds of model that a text can describe.

use super::{Cause, Diagnostic};
use crate::model::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Kind {
    Dfa,
    Nfa,
    Regex,
    Cfg,
    Grammar,
    Pda,
    Tm,
    Set,
}

impl Kind {
    pub fn of(model: &Model) -> Kind {
        match model {
            Model::Automaton(automaton) if automaton.is_deterministic() => Kind::Dfa,
            Model::Automaton(_) => Kind::Nfa,
            Model::Regex(_) => Kind::Regex,
            Model::Cfg(_) => Kind::Cfg,
            Model::Grammar(_) => Kind::Grammar,
            Model::Pda(_) => Kind::Pda,
            Model::Machine(_) => Kind::Tm,
            Model::Set(_) => Kind::Set,
        }
    }

    /// The kind that a file's extension names.
    pub fn of_extension(path: &std::path::Path) -> Option<Kind> {
        match path.extension()?.to_str()? {
            "re" => Some(Kind::Regex),
            other => clap::ValueEnum::from_str(other, true).ok(),
        }
    }

    /// Kinds of one family are written alike.
    pub fn family(self) -> Kind {
        match self {
            Kind::Dfa => Kind::Nfa,
            Kind::Cfg => Kind::Grammar,
            Kind::Nfa | Kind::Grammar | Kind::Regex | Kind::Pda | Kind::Tm | Kind::Set => self,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Kind::Dfa => "deterministic finite automaton",
            Kind::Nfa => "finite automaton",
            Kind::Regex => "regular expression",
            Kind::Cfg => "context-free grammar",
            Kind::Grammar => "grammar",
            Kind::Pda => "pushdown automaton",
            Kind::Tm => "Turing machine",
            Kind::Set => "set of words",
        }
    }

    pub(super) fn instead_of(self, wanted: Kind) -> Diagnostic {
        Diagnostic::error(format!("this is a {}, but a {} is asked for", self.family().noun(), wanted.noun()))
            .hint("check that this is the right file")
            .about(Cause::WrongModel)
    }
}
