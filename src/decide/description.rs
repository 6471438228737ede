//! A model with everything that the engines derive from it, each part made at most once.
//! The reference of an exercise is one description, shared by the whole class.

use super::exponents::Exponents;
use super::member::{Membership, Tester};
use super::memo::Memo;
use super::slices::Sliced;
use super::{Limits, slicer};
use crate::model::{Cfg, Dfa, Language, Model, Symbol};
use std::sync::OnceLock;

#[derive(Debug)]
pub struct Description {
    pub model: Model,
    /// The number of declared symbols.
    pub size: usize,
    pub limits: Limits,
    /// For a reference: how the wrong answers so far differ from it.
    pub(super) wrong_answers: Memo,
    language: OnceLock<Option<Language>>,
    dfa: OnceLock<Option<Dfa>>,
    grammar: OnceLock<Option<Cfg>>,
    exponents: OnceLock<Option<Exponents>>,
    shallow: OnceLock<Sliced>,
    deep: OnceLock<Sliced>,
}

impl Description {
    pub fn new(model: Model, size: usize, limits: Limits) -> Description {
        let (language, dfa, grammar, exponents, shallow, deep) = Default::default();
        Description {
            model,
            size,
            limits,
            wrong_answers: Memo::default(),
            language,
            dfa,
            grammar,
            exponents,
            shallow,
            deep,
        }
    }

    /// Another model under the same alphabet and limits.
    pub fn sibling(&self, model: Model) -> Description {
        Description::new(model, self.size, self.limits)
    }

    pub fn language(&self) -> Option<&Language> {
        self.language.get_or_init(|| self.model.language(&mut self.limits.search()).ok()).as_ref()
    }

    /// The minimal automaton, if the language is plainly regular and the automaton fits the limits.
    pub fn dfa(&self) -> Option<&Dfa> {
        let make = || match self.language()? {
            Language::Regular(nfa) => Some(nfa.determinise(&mut self.limits.search()).ok()?.minimal()),
            _ => None,
        };
        self.dfa.get_or_init(make).as_ref()
    }

    /// A small grammar, if the language is plainly context-free.
    pub fn grammar(&self) -> Option<&Cfg> {
        let make = || match (self.language()?, self.dfa()) {
            (Language::ContextFree(cfg), _) => Some(cfg.clone()),
            (Language::Regular(nfa), dfa) => {
                let cfg = dfa
                    .filter(|dfa| dfa.size() <= 4 * nfa.size())
                    .map_or_else(|| nfa.to_cfg(), |dfa| dfa.to_nfa().to_cfg());
                Some(cfg.simplified(&mut self.limits.slices()))
            }
            _ => None,
        };
        self.grammar.get_or_init(make).as_ref()
    }

    /// The language as linear arithmetic can ask about it, if it is known to be linear.
    pub fn exponents(&self) -> Option<&Exponents> {
        let make = || {
            let of_set = match &self.model {
                Model::Set(set) => Exponents::of_set(set, &mut self.limits.search()).ok().flatten(),
                _ => None,
            };
            let regular = || self.dfa().cloned().map(Exponents::Regular);
            of_set.or_else(regular).or_else(|| self.grammar().cloned().map(Exponents::Grammar))
        };
        self.exponents.get_or_init(make).as_ref()
    }

    pub fn slices_within(&self, limits: &Limits) -> Sliced {
        match (self.dfa(), self.language()) {
            (Some(dfa), _) => slicer::slice_automaton(dfa, limits),
            (_, Some(language)) => slicer::slice(language, self.size, limits),
            _ => Sliced::default(),
        }
    }

    pub fn shallow(&self) -> &Sliced {
        self.shallow.get_or_init(|| self.slices_within(&self.limits.shallow()))
    }

    pub fn deep(&self) -> &Sliced {
        self.deep.get_or_init(|| self.slices_within(&self.limits))
    }

    /// The simple membership test on the model as written, which shares nothing with the forms above.
    pub fn tester(&self) -> Tester<'_> {
        Tester::new(&self.model, &self.limits)
    }

    pub fn test(&self, word: &[Symbol]) -> Membership {
        self.tester().test(word)
    }
}
