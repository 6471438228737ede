//! A pushdown automaton's configurations.

use super::{Stepper, fields};
use crate::decide::member::pushdown;
use crate::model::{Alphabet, Pda, StackSymbol, State, Word};
use crate::notation::{Lexicon, Reader, write};

pub struct Pushdown<'a> {
    pub pda: &'a Pda,
    pub names: Lexicon<State>,
    pub stack: Lexicon<StackSymbol>,
    pub word: &'a Word,
    pub alphabet: &'a Alphabet,
}

impl Stepper for Pushdown<'_> {
    /// With the unread input, of which none is counted as read.
    type Configuration = (pushdown::Configuration, Word);

    fn read(&self, text: &str, _: Option<&Self::Configuration>, reader: &mut Reader) -> Option<Self::Configuration> {
        let &[state, rest, stack] = &fields(text, self.alphabet)[..] else { return None };
        let stack =
            self.stack.split(stack).ok().or_else(|| reader.is_epsilon(stack, reader.span(stack)).then(Vec::new))?;
        let rest = reader
            .word(rest, reader.span(rest))
            .ok()
            .filter(|word| word.iter().all(|symbol| symbol.index() < self.alphabet.size()))?;
        Some((pushdown::Configuration { state: self.names.get(state)?, read: 0, stack }, rest))
    }

    fn initial(&self) -> Vec<Self::Configuration> {
        pushdown::Configuration::initial(self.pda).map(|at| (at, self.word.clone())).collect()
    }

    fn successors(&self, (at, rest): &Self::Configuration) -> Vec<Self::Configuration> {
        at.successors(self.pda, rest)
            .into_iter()
            .map(|(_, next)| (pushdown::Configuration { read: 0, ..next.clone() }, rest[next.read..].to_vec()))
            .collect()
    }

    fn accepts(&self, (at, rest): &Self::Configuration) -> bool {
        at.accepts(self.pda, rest)
    }

    fn has_read_all(&self, (_, rest): &Self::Configuration) -> bool {
        rest.is_empty()
    }

    fn written(&self, (at, rest): &Self::Configuration) -> String {
        format!(
            "({}, {}, {})",
            self.pda.states.name(at.state),
            self.alphabet.show(rest),
            write::stack(&at.stack, self.pda)
        )
    }
}
