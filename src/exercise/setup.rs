//! How a type of exercise reads its keys. What it never asks for has no effect, and so gets a warning.

use super::descriptions::{Described, Descriptions};
use super::fault::Fault;
use super::keys::Key;
use super::loaded::Exercise;
use super::shape::{self, Rejection};
use crate::decide::Description;
use crate::model::{Automaton, Cfg, Model, Word};
use crate::notation::Diagnostic;
use serde::de::DeserializeOwned;
use std::collections::BTreeSet;
use std::sync::Arc;
use toml::de::DeValue;

pub const WORD: Key<String> =
    Key::new("word", "The word to parse, derive, trace or decide.").with_words(|word| vec![word]);

/// A fault in an exercise, with the dotted key that it is about.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub key: String,
    pub diagnostic: Diagnostic,
}

impl Refusal {
    pub fn new(key: &str, diagnostic: Diagnostic) -> Refusal {
        Refusal { key: key.to_owned(), diagnostic }
    }

    /// An error in what `[given]` holds.
    pub fn of_given(exercise: &Exercise, message: impl Into<String>) -> Refusal {
        Refusal::new(exercise.given.as_ref().map_or("type", |given| &given.key), Diagnostic::error(message))
    }
}

pub fn refuse<T>(key: &str, message: impl Into<String>, hint: &str) -> Result<T, Refusal> {
    Err(Refusal::new(key, Diagnostic::error(message).hint(hint)))
}

pub struct Setup<'a> {
    /// The name of the exercise's type.
    pub kind: &'static str,
    pub exercise: &'a Arc<Exercise>,
    pub reader: Descriptions<'a>,
    /// They stop grading, but the exercise can still be linted.
    faults: Vec<Refusal>,
    asked: BTreeSet<&'static str>,
}

/// What is left to say once a type has read its keys.
pub struct Leftovers {
    pub faults: Vec<Fault>,
    /// A description or a word could not be read, so there is no exercise.
    pub is_unreadable: bool,
    /// The keys that have no effect, the course's defaults among them.
    pub idle_keys: Vec<String>,
}

impl<'a> Setup<'a> {
    pub fn new(kind: &'static str, exercise: &'a Arc<Exercise>) -> Setup<'a> {
        let reader = Descriptions::without_names(&exercise.spec, &exercise.file, exercise.alphabet.clone());
        Setup { kind, exercise, reader, faults: Vec::new(), asked: BTreeSet::new() }
    }

    pub fn get<T: DeserializeOwned>(&mut self, key: &Key<T>) -> Result<Option<T>, Refusal> {
        self.asked.insert(key.name);
        let Some(written) = self.exercise.own.get(key.name).map(toml::Value::to_string) else { return Ok(None) };
        let value = DeValue::parse(&written).map_err(Rejection::from).and_then(|value| shape::read(&value));
        value.map_err(|rejection| {
            let message = format!("this value of `{}` does not fit an exercise of type `{}`", key.name, self.kind);
            let why = rejection.diagnostic();
            Refusal::new(key.name, Diagnostic::error(message).hint(why.hint.unwrap_or(why.message)))
        })
    }

    /// A key that must be there. `example` is a value for it.
    pub fn need<T: DeserializeOwned>(&mut self, key: &Key<T>, example: &str) -> Result<T, Refusal> {
        match self.get(key)? {
            Some(value) => Ok(value),
            None => {
                let message = format!("this `{}` exercise needs `{}`", self.kind, key.name);
                refuse("type", message, &format!("add a line such as {} = {example}", key.name))
            }
        }
    }

    pub fn word(&mut self) -> Result<Word, Refusal> {
        let text = self.need(&WORD, "\"aabb\"")?;
        Ok(self.reader.word(WORD.name, &text))
    }

    pub fn words(&mut self, key: &Key<Vec<String>>) -> Result<Vec<Word>, Refusal> {
        let texts = self.get(key)?.unwrap_or_default();
        Ok(self.reader.words(key.name, &texts))
    }

    pub fn references(&mut self) -> &'a [Described] {
        self.asked.insert("reference");
        &self.exercise.references
    }

    pub fn other(&mut self) -> Option<&'a Described> {
        self.asked.insert("other");
        self.exercise.other.as_ref()
    }

    pub fn given(&self) -> Result<&'a Described, Refusal> {
        match &self.exercise.given {
            Some(given) => Ok(given),
            None => {
                refuse("type", format!("a `{}` exercise needs [given]", self.kind), "the truth is computed from it")
            }
        }
    }

    /// What is given, which must be a finite automaton with at most so many states.
    pub fn given_automaton(&self, most_states: usize) -> Result<Automaton, Refusal> {
        self.given_as(&format!("a finite automaton of up to {most_states} states"), |given| {
            let Model::Automaton(automaton) = &given.model else { return None };
            if automaton.states.count() <= most_states { Some(automaton.clone()) } else { None }
        })
    }

    /// What `pick` makes of `[given]`, which must be `what`.
    pub fn given_as<T>(&self, what: &str, pick: impl FnOnce(&Arc<Description>) -> Option<T>) -> Result<T, Refusal> {
        let given = self.given()?;
        match pick(&given.subject) {
            Some(picked) => Ok(picked),
            None => {
                let message = format!("this `{}` exercise needs {what} as [given]", self.kind);
                refuse(&given.key, message, "`flagrade convert` can make one")
            }
        }
    }

    pub fn given_cfg(&self) -> Result<Cfg, Refusal> {
        self.given_as("a context-free grammar", |given| {
            if let Model::Cfg(cfg) = &given.model { Some(cfg.clone()) } else { None }
        })
    }

    pub fn fault(&mut self, key: &str, diagnostic: Diagnostic) {
        self.faults.push(Refusal::new(key, diagnostic));
    }

    pub fn finish(self) -> Leftovers {
        let Exercise { spec, file, own, .. } = &**self.exercise;
        let tables = [("reference", &spec.reference), ("other", &spec.other)];
        let present = tables.into_iter().filter(|(_, table)| table.is_some()).map(|(name, _)| name);
        let present = present.chain(own.keys().map(String::as_str));
        let idle_keys: Vec<String> = present.filter(|name| !self.asked.contains(name)).map(str::to_owned).collect();
        let is_unreadable = self.reader.faults.iter().any(Fault::is_error);
        let mut faults = self.reader.faults;
        faults.extend(self.faults.into_iter().map(|refusal| file.fault(&refusal.key, refusal.diagnostic)));
        // A course's default is meant for the exercises that it applies to.
        for name in idle_keys.iter().filter(|name| !file.is_inherited(name)) {
            let message = format!("`{name}` has no effect on this `{}` exercise", self.kind);
            faults.push(file.fault(name, Diagnostic::warning(message).hint("remove it, or change the type")));
        }
        Leftovers { faults, is_unreadable, idle_keys }
    }
}
