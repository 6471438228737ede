//! The names that a first pass over a machine finds. They tell where a statement ends and a remark begins.

use super::names::{self, state_key};
use super::statement::{Key, Move, Statement, Target};
use crate::notation::draft::direction;
use crate::notation::page::Phrase;
use crate::notation::text::name_key;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Known {
    states: FxHashSet<String>,
    /// Those of the states that some move leaves or enters.
    moved: FxHashSet<String>,
    /// The names of states and of stack or tape symbols.
    names: FxHashSet<String>,
    /// The pairs of states with a move from one to the other.
    arrows: FxHashSet<(String, String)>,
    pub has_finals: bool,
}

impl Known {
    /// Adds a state that some move leaves or enters.
    pub fn add_state(&mut self, name: &str) {
        self.moved.insert(state_key(name));
        self.add_declared_state(name);
    }

    fn add_declared_state(&mut self, name: &str) {
        self.states.insert(state_key(name));
        self.names.insert(name_key(name));
    }

    fn add_declared_states(&mut self, listed: Phrase) {
        for name in names::members(listed) {
            self.add_declared_state(name.as_str());
        }
    }

    pub fn learn(&mut self, statement: &Statement) {
        match statement {
            Statement::Move(step) => self.learn_move(step),
            Statement::Row(state) => self.add_state(state.as_str()),
            Statement::Declaration(key, value) if key.lists_states() => {
                self.has_finals |= *key == Key::Final && !value.phrase().is_empty();
                self.add_declared_states(value.phrase());
            }
            // The words of `accept: final-state` name nothing.
            Statement::Declaration(Key::Mode | Key::Tape, _) => {}
            Statement::Declaration(_, value) => self.learn_names(value.phrase()),
            Statement::Definition { name, value } if name.as_str() == "F" => {
                self.add_declared_states(*value);
                self.learn_names(*value);
            }
            Statement::Definition { value, .. } => {
                if let Some(set) = value.inside('{') {
                    self.learn_names(set);
                }
            }
            Statement::Tuple(places) => {
                for &place in places {
                    self.learn_names(place);
                }
            }
            Statement::Drawing(drawn) => {
                for name in &drawn.draft.states.names {
                    self.add_state(name);
                }
            }
            Statement::Default(_) => {}
        }
    }

    fn learn_move(&mut self, step: &Move) {
        self.add_state(step.from.as_str());
        if let Target::Named(listed) = step.target {
            self.add_state(listed.as_str());
        }
        for target in targets_of(step) {
            self.add_state(target);
            self.arrows.insert((state_key(step.from.as_str()), state_key(target)));
        }
        self.names.extend(step.inputs.iter().chain(&step.outputs).map(|field| name_key(&field.text)));
    }

    fn learn_names(&mut self, phrase: Phrase) {
        self.names.extend(phrase.words().map(|word| name_key(word.as_str())));
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.names.contains(&name_key(name))
    }

    pub fn has_state(&self, name: &str) -> bool {
        self.states.contains(&state_key(name))
    }

    /// A word processor makes `Q0` of a `q0` that starts a sentence.
    pub fn is_in_a_move(&self, name: &str) -> bool {
        let key = state_key(name);
        let is_indexed = key.ends_with(|last: char| last.is_ascii_digit());
        self.moved.contains(&key) || (is_indexed && self.moved.contains(&key.to_lowercase()))
    }

    pub fn has_move(&self, from: &str, to: &str) -> bool {
        self.arrows.contains(&(state_key(from), state_key(to)))
    }
}

/// The names of the states that a move enters.
pub fn targets_of<'m>(step: &'m Move) -> Vec<&'m str> {
    match step.target {
        Target::Named(listed) => names::members(listed).into_iter().map(Phrase::as_str).collect(),
        Target::AmongOutputs | Target::AmongOutputsOrSame => match &step.outputs[..] {
            [_, turn, last] if direction(&turn.text).is_some() && direction(&last.text).is_none() => vec![&last.text],
            outputs => vec![&outputs[0].text],
        },
    }
}
