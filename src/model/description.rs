//! The ways to describe a language. A model may be a set, and a set may name any model, so the two stand together.

use super::set::{Declared, Factor, Number, Part, Property, Relation, Slot};
use super::{Automaton, Cfg, Grammar, Machine, Pda, Regex, States, Symbol, Word, symbols};
use std::sync::Arc;

/// A description of a language, as its author wrote it.
#[derive(Clone, Debug, PartialEq)]
pub enum Model {
    Automaton(Automaton),
    Regex(Regex),
    Cfg(Cfg),
    Grammar(Grammar),
    Pda(Pda),
    Machine(Machine),
    Set(Set),
}

impl Model {
    /// A Turing machine or a grammar that is not context-free, which can only be tried word by word.
    pub fn is_unrestricted(&self) -> bool {
        matches!(self, Model::Machine(_) | Model::Grammar(_))
    }

    pub fn states(&self) -> Option<&States> {
        match self {
            Model::Automaton(automaton) => Some(&automaton.states),
            Model::Pda(pda) => Some(&pda.states),
            Model::Machine(machine) => Some(&machine.states),
            Model::Regex(_) | Model::Cfg(_) | Model::Grammar(_) | Model::Set(_) => None,
        }
    }

    /// Either kind of grammar, in the form that allows any left side.
    pub fn productions(&self) -> Option<Grammar> {
        match self {
            Model::Cfg(cfg) => Some(Grammar::from(cfg)),
            Model::Grammar(grammar) => Some(grammar.clone()),
            Model::Automaton(_) | Model::Regex(_) | Model::Pda(_) | Model::Machine(_) | Model::Set(_) => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operation {
    Union,
    Intersection,
    /// The first language without the others.
    Difference,
    Concat,
    Star,
    Reverse,
    /// A homomorphism: the image of each symbol.
    Image(Vec<Word>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Set {
    Word(Word),
    /// The language of another model.
    Named(Arc<Model>),
    /// The same, with the name by which the author called it.
    Called(String, Arc<Model>),
    Builder(Arc<Builder>),
    Built(Operation, Vec<Set>),
    Derived(Transform, Vec<Set>),
}

/// The operations that only sets have.
#[derive(Clone, Debug, PartialEq)]
pub enum Transform {
    Copies(usize),
    OneOrMore,
    SymmetricDifference,
    /// The words that some word of the second set extends to one of the first.
    RightQuotient,
    /// The words that extend some word of the second set to one of the first.
    LeftQuotient,
    Shuffle,
    /// Each of these symbols is replaced by any word of its set. Those sets follow the one that is changed.
    Substitution(Vec<Symbol>),
    /// The words whose image is in the set, given the image of each symbol.
    Preimage(Vec<Word>),
}

/// `{ pattern | condition }`: the words that the pattern spells for values of its variables that meet the condition.
/// The condition has no other free variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Builder {
    pub pattern: Vec<Factor>,
    pub condition: Condition,
    pub variables: Vec<Declared>,
    /// Word variables range over this many symbols.
    pub size: usize,
}

/// A statement about an undefined word or number is false, so its negation is true.
#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    Implies(Box<Condition>, Box<Condition>),
    Iff(Box<Condition>, Box<Condition>),
    /// If the first, then the second, else the third.
    Choice(Box<[Condition; 3]>),
    Exists(Vec<Slot>, Box<Condition>),
    ForAll(Vec<Slot>, Box<Condition>),
    Compare(Number, Relation, Number),
    /// The second integer is a multiple of the first.
    Divides(Number, Number),
    Is(Property, Number),
    /// The number is one of 1, 2, ... up to the word's length.
    Position(Number, Vec<Factor>),
    SameWord(Vec<Factor>, Vec<Factor>),
    DifferentWords(Vec<Factor>, Vec<Factor>),
    /// The first word is such a part of the second.
    Part(Part, Vec<Factor>, Vec<Factor>),
    In(Vec<Factor>, Set),
}

impl Set {
    pub fn letters(size: usize) -> Set {
        Set::Built(Operation::Union, symbols(size).map(|symbol| Set::Word(vec![symbol])).collect())
    }

    pub fn star(self) -> Set {
        Set::Built(Operation::Star, vec![self])
    }

    pub fn without(self, other: Set) -> Set {
        Set::Built(Operation::Difference, vec![self, other])
    }

    pub fn complement(self, size: usize) -> Set {
        Set::letters(size).star().without(self)
    }
}

impl Condition {
    pub const TRUE: Condition = Condition::All(Vec::new());

    pub fn negated(self) -> Condition {
        if let Condition::Not(inner) = self { *inner } else { Condition::Not(Box::new(self)) }
    }

    /// The conjunction, without nesting or a list of one.
    pub fn all(parts: impl IntoIterator<Item = Condition>) -> Condition {
        let mut flat = Vec::new();
        for part in parts {
            if let Condition::All(inner) = part {
                flat.extend(inner);
            } else {
                flat.push(part);
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Condition::All(flat) }
    }

    pub fn exists(slots: Vec<Slot>, body: Condition) -> Condition {
        if slots.is_empty() { body } else { Condition::Exists(slots, Box::new(body)) }
    }
}
