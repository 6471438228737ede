//! A model with everything that the engines derive from it, each part made at most once.
//! The reference of an exercise is one description, shared by the whole class.

use super::exponents::Exponents;
use super::member::{Membership, Tester};
use super::memo::Memo;
use super::slices::Sliced;
use super::{Limits, examples, slicer};
use crate::model::{Cfg, Dfa, Language, Model, Symbol, Word};
use std::sync::{Mutex, OnceLock};

/// A regular language's grammar is that of its DFA, unless that is more than this many times the NFA's size.
const LARGEST_BLOW_UP: usize = 4;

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
    examples: OnceLock<Vec<(Word, bool)>>,
}

impl Description {
    pub fn new(model: Model, size: usize, limits: Limits) -> Description {
        Description {
            model,
            size,
            limits,
            wrong_answers: Memo::default(),
            language: OnceLock::new(),
            dfa: OnceLock::new(),
            grammar: OnceLock::new(),
            exponents: OnceLock::new(),
            shallow: OnceLock::new(),
            deep: OnceLock::new(),
            examples: OnceLock::new(),
        }
    }

    /// Another model under the same alphabet and limits.
    pub fn sibling(&self, model: Model) -> Description {
        Description::new(model, self.size, self.limits)
    }

    /// The most decidable form of the language, unless making it passes the limits.
    pub fn language(&self) -> Option<&Language> {
        self.language.get_or_init(|| self.model.language(&mut self.limits.search()).ok()).as_ref()
    }

    /// The minimal automaton, if the language is plainly regular and the automaton fits the limits.
    pub fn dfa(&self) -> Option<&Dfa> {
        let make = || {
            let Language::Regular(nfa) = self.language()? else { return None };
            Some(nfa.determinise(&mut self.limits.search()).ok()?.minimal())
        };
        self.dfa.get_or_init(make).as_ref()
    }

    /// A small grammar, if the language is plainly context-free.
    pub fn grammar(&self) -> Option<&Cfg> {
        let make = || match self.language()? {
            Language::ContextFree(cfg) => Some(cfg.clone()),
            Language::Regular(nfa) => {
                let cfg = match self.dfa() {
                    Some(dfa) if dfa.size() <= LARGEST_BLOW_UP * nfa.size() => dfa.to_nfa().to_cfg(),
                    Some(_) | None => nfa.to_cfg(),
                };
                Some(cfg.simplified(&mut self.limits.slices()))
            }
            Language::Counting(_) | Language::Listed(_) | Language::Tested(_) | Language::Built(..) => None,
        };
        self.grammar.get_or_init(make).as_ref()
    }

    /// The language as linear arithmetic can ask about it, if it is known to be linear.
    pub fn exponents(&self) -> Option<&Exponents> {
        let make = || {
            let of_set = match &self.model {
                Model::Set(set) => Exponents::of_set(set, &mut self.limits.search()).ok().flatten(),
                Model::Automaton(_)
                | Model::Regex(_)
                | Model::Cfg(_)
                | Model::Grammar(_)
                | Model::Pda(_)
                | Model::Machine(_) => None,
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
            (None, None) => Sliced::default(),
        }
    }

    /// The slices for a first look.
    pub fn shallow(&self) -> &Sliced {
        self.shallow.get_or_init(|| self.slices_within(&self.limits.shallow()))
    }

    /// The slices as far as the limits allow.
    pub fn deep(&self) -> &Sliced {
        self.deep.get_or_init(|| self.slices_within(&self.limits))
    }

    /// The deep slices of both. Those of a grammar can take a good part of a second, so one more thread may make the
    /// first pair of an exercise side by side. It is not the pool's, because a thread that waits for the pool takes on
    /// other answers meanwhile, and one of those may need a value that this very thread is making.
    pub(super) fn deep_with<'a>(&'a self, other: &'a Description) -> (&'a Sliced, &'a Sliced) {
        /// Held while the extra thread runs, so that there is never more than one.
        static EXTRA_THREAD: Mutex<()> = Mutex::new(());
        let is_parallel = rayon::current_thread_index().is_some() && rayon::current_num_threads() > 1;
        if is_parallel
            && self.deep.get().is_none()
            && self.grammar().is_some()
            && let Ok(_turn) = EXTRA_THREAD.try_lock()
        {
            std::thread::scope(|scope| {
                // If no thread can be had, the slices are made below.
                _ = std::thread::Builder::new().spawn_scoped(scope, || self.deep());
                other.deep();
            });
        }
        (self.deep(), other.deep())
    }

    /// Short words in and around the language, each with whether it is a member.
    pub fn examples(&self) -> &[(Word, bool)] {
        self.examples.get_or_init(|| examples::of_slices(self.shallow(), self.size))
    }

    /// The simple membership test on the model as written, which shares nothing with the forms above.
    pub fn tester(&self) -> Tester<'_> {
        Tester::new(&self.model, &self.limits)
    }

    pub fn test(&self, word: &[Symbol]) -> Membership {
        self.tester().test(word)
    }
}
