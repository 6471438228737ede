//! A pushdown automaton's configurations.

use super::follow::{Input, Stepper};
use crate::decide::member::pushdown::Configuration;
use crate::model::Pda;
use crate::notation::worked::configuration::Stacked;
use crate::notation::worked::trace::Step;
use crate::notation::write;

pub struct Pushdown<'a> {
    pub pda: &'a Pda,
    pub input: Input<'a>,
}

/// The configuration at the start of the unread input.
fn at_start(at: &Stacked) -> Configuration {
    Configuration { state: at.state, read: 0, stack: at.stack.clone() }
}

impl Stepper for Pushdown<'_> {
    type Written = Stacked;
    type At = Stacked;

    fn meanings(&self, step: &Step<Stacked>, _: Option<&Stacked>) -> Vec<Stacked> {
        vec![step.at.clone()]
    }

    fn initial(&self) -> Vec<Stacked> {
        let stacked = |at: Configuration| Stacked { state: at.state, rest: self.input.word.clone(), stack: at.stack };
        Configuration::initial(self.pda).map(stacked).collect()
    }

    fn successors(&self, at: &Stacked) -> Vec<Stacked> {
        let stacked =
            |next: Configuration| Stacked { state: next.state, rest: at.rest[next.read..].to_vec(), stack: next.stack };
        at_start(at).successors(self.pda, &at.rest).into_iter().map(|(_, next)| stacked(next)).collect()
    }

    fn accepts(&self, at: &Stacked) -> bool {
        at_start(at).accepts(self.pda, &at.rest)
    }

    fn has_read_all(&self, at: &Stacked) -> bool {
        at.rest.is_empty()
    }

    fn written(&self, at: &Stacked) -> String {
        let rest = self.input.alphabet.show(&at.rest);
        format!("({}, {rest}, {})", self.pda.states.name(at.state), write::stack(&at.stack, self.pda))
    }
}
