//! What claims speak of, and what can be wrong with one.

use crate::model::pda::Move;
use crate::model::{Edge, Model, StackSymbol, Symbol, Word};

/// How a pair of input and stack is written as one word: the input, the separator, and the stack from its top.
pub struct Spelling {
    pub separator: Symbol,
    /// The symbol for each stack symbol.
    pub stack: Vec<Symbol>,
}

impl Spelling {
    pub fn spell(&self, input: &[Symbol], stack: &[StackSymbol]) -> Word {
        input.iter().copied().chain([self.separator]).chain(stack.iter().map(|top| self.stack[top.index()])).collect()
    }
}

#[derive(Debug, PartialEq)]
pub enum Fault {
    /// From claimed words, this rule or move makes a word that is not claimed. For a move, `from` is that claimed word.
    Breaks { step: usize, from: Word, word: Word },
    /// A machine starts with this word, and it is not claimed.
    AtStart(Word),
    /// The word can occur and is not claimed, but no single step was found to blame.
    Lacks(Word),
    /// The word is claimed and cannot occur.
    Allows(Word),
}

/// A finite automaton's edges are moves that leave the stack alone.
pub fn moves_of(machine: &Model) -> Vec<Move> {
    match machine {
        Model::Pda(pda) => pda.moves.clone(),
        Model::Automaton(automaton) => {
            let as_move = |Edge { from, read, to }| Move { from, read, pop: Vec::new(), push: Vec::new(), to };
            automaton.edges.iter().cloned().map(as_move).collect()
        }
        Model::Regex(_) | Model::Cfg(_) | Model::Grammar(_) | Model::Machine(_) | Model::Set(_) => Vec::new(),
    }
}

/// The word from which the move leads to this one.
pub fn before(step: &Move, word: &[Symbol], spelling: Option<&Spelling>) -> Option<Word> {
    let Some(spelling) = spelling else { return word.strip_suffix(&step.read[..]).map(<[Symbol]>::to_vec) };
    let place = word.iter().position(|&letter| letter == spelling.separator)?;
    let input = word[..place].strip_suffix(&step.read[..])?;
    let rest = word[place..].strip_prefix(&spelling.spell(&[], &step.push)[..])?;
    Some([&spelling.spell(input, &step.pop)[..], rest].concat())
}
