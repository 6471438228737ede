//! What an answer that is a model is held against, made from the spec once for the whole class.

use super::behaviour::Behaviour;
use super::requirements::{self, Case, Named, Requirement, SettledBy, Standing};
use crate::decide::{Description, Membership};
use crate::exercise::function::Function;
use crate::exercise::seal::{SEALED, Seal};
use crate::exercise::{Described, Exercise, Key, Refusal, Setup, refuse};
use crate::model::{Model, Set, Word};
use crate::notation::{Diagnostic, Kind, Reading};
use std::sync::Arc;

pub const REQUIRE: Key<Vec<Named>> = Key::new("require", "What an answer must meet besides having the right language.");
pub const MAX_STATES: Key<usize> = Key::new("max_states", "The most states that an answer may have.");
pub const ACCEPT: Key<Vec<String>> = Key::new("accept", "Words in the language.").with_words(|words| words);
pub const REJECT: Key<Vec<String>> = Key::new("reject", "Words outside the language.").with_words(|words| words);
pub const WITHOUT_EPSILON: Key<bool> =
    Key::new("without_epsilon", "Ask for the reference's language without the empty word.");

/// The largest `max_states`, far above what can be read.
const MOST_STATES: usize = 1_000_000;

#[derive(Clone)]
pub struct Goal {
    pub exercise: Arc<Exercise>,
    pub kind: Kind,
    pub target: Target,
    pub accept: Vec<Word>,
    pub reject: Vec<Word>,
    /// Those that are listed, after those that they or the type imply.
    pub requirements: Vec<&'static Requirement>,
    pub max_states: Option<usize>,
}

#[derive(Clone)]
pub enum Target {
    Reference(Arc<Description>),
    Sealed(Arc<Seal>),
    /// Only `accept` and `reject`.
    TestWords,
    Function(Arc<Function>),
}

impl std::ops::Deref for Goal {
    type Target = Exercise;

    fn deref(&self) -> &Exercise {
        &self.exercise
    }
}

impl Goal {
    /// For a model that is graded on its language.
    pub fn of_language(kind: Kind, setup: &mut Setup) -> Result<Goal, Refusal> {
        let accept = setup.words(&ACCEPT)?;
        let reject = setup.words(&REJECT)?;
        let references = setup.references();
        let target = match (setup.get(&SEALED)?, references.first().or(setup.exercise.given.as_ref())) {
            (Some(_), _) if !references.is_empty() => {
                return refuse("sealed", "this exercise is sealed, but has a [reference] too", "keep one of them");
            }
            (Some(sealed), _) => {
                // Sealing has taken it into account, and files that were sealed with it still hold it.
                setup.get(&WITHOUT_EPSILON)?;
                Target::Sealed(Arc::new(Seal::new(&sealed, &mut setup.reader)?))
            }
            (None, Some(reference)) => Target::Reference(usable(reference, setup)?),
            (None, None) if accept.is_empty() && reject.is_empty() => {
                let hint = "add a [reference], a [given], or `accept` and `reject` words";
                return refuse("type", "there is nothing to grade against", hint);
            }
            (None, None) => Target::TestWords,
        };
        let goal = Goal { accept, reject, ..Goal::new(kind, target, setup)? };
        goal.check_test_words(setup);
        Ok(goal)
    }

    pub fn new(kind: Kind, target: Target, setup: &mut Setup) -> Result<Goal, Refusal> {
        let has_states = matches!(kind, Kind::Dfa | Kind::Nfa | Kind::Pda | Kind::Tm);
        let max_states = if has_states { setup.get(&MAX_STATES)? } else { None };
        if max_states.is_some_and(|most| !(1..=MOST_STATES).contains(&most)) {
            return refuse(
                "max_states",
                format!("`max_states` must lie between 1 and {MOST_STATES}"),
                "or leave it out",
            );
        }
        let mut goal = Goal {
            exercise: setup.exercise.clone(),
            kind,
            target,
            accept: Vec::new(),
            reject: Vec::new(),
            requirements: Vec::new(),
            max_states,
        };
        if kind == Kind::Dfa {
            goal.require(&requirements::deterministic::REQUIREMENT);
        }
        for requirement in fitting(&REQUIRE, kind, setup)? {
            goal.require(requirement);
        }
        Ok(goal)
    }

    pub fn require(&mut self, requirement: &'static Requirement) {
        for implied in requirement.implies {
            self.require(implied);
        }
        if !self.requires(requirement) {
            self.requirements.push(requirement);
        }
    }

    pub fn requires(&self, requirement: &Requirement) -> bool {
        self.requirements.contains(&requirement)
    }

    /// Whether the answer is graded on its output and not on its language.
    pub fn is_function(&self) -> bool {
        matches!(self.target, Target::Function(_))
    }

    /// Whether every answer has a regular language.
    pub fn is_regular(&self) -> bool {
        matches!(self.kind, Kind::Dfa | Kind::Nfa | Kind::Regex)
    }

    /// Each requirement by name, with how the answer stands. `behaviour` is that of a Turing machine.
    pub fn standings(&self, reading: &Reading, behaviour: Option<&Behaviour>) -> Vec<(String, Standing)> {
        let case = Case { behaviour, exercise: Some(self), ..Case::of(reading, &self.limits) };
        let check = |requirement: &&Requirement| (requirement.name.to_owned(), requirement.check(&case));
        let mut standings: Vec<_> = self.requirements.iter().map(check).collect();
        if let (Some(most), Some(states)) = (self.max_states, reading.model.states())
            && states.count() > most
        {
            let message = format!("there are {} states, and at most {most} are allowed", states.count());
            standings.push((MAX_STATES.name.to_owned(), case.at_name(most, message)));
        }
        standings
    }

    /// Finds the test words that would fail a right answer.
    fn check_test_words(&self, setup: &mut Setup) {
        for (key, words, is_member) in [("accept", &self.accept, true), ("reject", &self.reject, false)] {
            for (index, word) in words.iter().enumerate() {
                let shown = self.alphabet.show(word);
                let message = match &self.target {
                    Target::Reference(reference) if reference.test(word) == Membership::from(!is_member) => {
                        format!("the reference does not {key} {shown}")
                    }
                    Target::Sealed(seal) if seal.words.contains(&(word.clone(), !is_member)) => {
                        format!("the sealed reference does not {key} {shown}")
                    }
                    Target::Reference(_) | Target::Sealed(_) | Target::TestWords | Target::Function(_) => {
                        if is_member || !self.accept.contains(word) {
                            continue;
                        }
                        format!("{shown} is under both `accept` and `reject`")
                    }
                };
                let fault = Diagnostic::error(message).hint("no answer could be right; correct one of the two");
                setup.fault(&format!("{key}.{index}"), fault);
            }
        }
    }
}

/// The requirements under a key. One that does not fit the kind of model is a fault.
pub fn fitting(key: &Key<Vec<Named>>, kind: Kind, setup: &mut Setup) -> Result<Vec<&'static Requirement>, Refusal> {
    let mut fitting = Vec::new();
    for (index, Named(requirement)) in setup.get(key)?.into_iter().flatten().enumerate() {
        if requirement.fits(kind) {
            if let SettledBy::Given(needs) = requirement.settled_by {
                needs(setup)?;
            }
            fitting.push(requirement);
        } else {
            let message = format!("`{}` does not fit an exercise of type `{}`", requirement.name, setup.kind);
            setup.fault(
                &format!("{}.{index}", key.name),
                Diagnostic::error(message).hint("remove it, or change the type"),
            );
        }
    }
    Ok(fitting)
}

/// The language that answers are compared with, unless it is one that no comparison could settle.
fn usable(reference: &Described, setup: &mut Setup) -> Result<Arc<Description>, Refusal> {
    let mut subject = reference.subject.clone();
    if setup.get(&WITHOUT_EPSILON)? == Some(true) {
        let nonempty = Set::Named(Arc::new(subject.model.clone())).without(Set::Word(Word::new()));
        subject = Arc::new(subject.sibling(Model::Set(nonempty)));
    }
    let Some(language) = subject.language() else {
        let hint = "describe it more simply, or raise `work` under [limits]";
        return refuse(&reference.key, "this language is too large to work with", hint);
    };
    if language.erases() {
        let message = "erasing symbols of a language that is not context-free gives one that cannot be decided";
        return refuse(&reference.key, message, "describe the result directly");
    }
    if reference.kind == Kind::Set && has_foreign_symbols(&subject) {
        let hint = "add them to `alphabet`, or replace them with map(...)";
        return refuse(&reference.key, "this language has words with symbols outside the alphabet", hint);
    }
    Ok(subject)
}

fn has_foreign_symbols(subject: &Description) -> bool {
    let nodes = &subject.shallow().nodes;
    nodes.all().flat_map(|node| nodes.edges(node)).any(|edge| edge.0.index() >= subject.size)
}
