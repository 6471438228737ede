//! Settles which states the names in a machine's text stand for.

use super::moves::{is_state, means_nowhere};
use crate::model::{Alphabet, Interner, State};
use crate::notation::draft::Draft;
use crate::notation::text::{Brackets, name_key};
use crate::notation::{Diagnostic, Reader, excerpt};

/// `{q1, q0}` and `{q_0,q_1}` are one state.
fn state_key(name: &str) -> String {
    let key = name_key(name);
    let Some(inner) = Brackets(&Alphabet::default()).inside(&key, '{', '}') else { return key };
    let mut members = Brackets(&Alphabet::default()).items(inner);
    members.sort_unstable();
    if members.is_empty() { "∅".to_owned() } else { format!("{{{}}}", members.join(",")) }
}

pub struct Names {
    /// Some move starts in a state such as `{q0, q1}`, as after the subset construction.
    pub sets_are_states: bool,
    pub keys: Interner<String>,
    pub draft: Draft,
}

impl Names {
    pub fn state(&mut self, name: &str, reader: &mut Reader) -> State {
        let index = self.keys.intern(state_key(name));
        if index == self.draft.states.count() {
            self.draft.add_state(self.keys[index].clone(), reader.span(name), None);
        }
        State::new(index)
    }

    /// A start or final state, which may differ from its use in the moves by case alone.
    pub fn declared_state(&mut self, name: &str, reader: &mut Reader) -> State {
        let key = state_key(name);
        let twin = [key.to_lowercase(), key.to_uppercase()].into_iter().find(|twin| self.keys.find(twin).is_some());
        match twin.filter(|_| self.keys.find(&key).is_none()) {
            Some(twin) => {
                reader.read_as(reader.span(name), name, &format!("the state {twin}"));
                self.state(&twin, reader)
            }
            None => self.state(name, reader),
        }
    }

    /// `q0q1`, if that is no state but its parts are.
    pub fn run_together<'a>(&self, text: &'a str) -> Option<Vec<&'a str>> {
        let is_known = |name: &str| self.keys.find(&state_key(name)).is_some();
        let starts = text.match_indices(char::is_alphabetic).map(|(at, _)| at);
        let cuts: Vec<usize> = starts.chain([text.len()]).collect();
        let parts: Vec<&str> = cuts.windows(2).map(|cut| &text[cut[0]..cut[1]]).collect();
        let are_states = cuts[0] == 0 && parts.len() > 1 && parts.iter().all(|part| part.len() > 1 && is_known(part));
        (are_states && !is_known(text)).then_some(parts)
    }

    /// The states that a text names: itself, or its members.
    pub fn listed<'a>(&self, text: &'a str, is_one: bool, reader: &Reader) -> Result<Vec<&'a str>, Diagnostic> {
        let plain = Alphabet::default();
        let brackets = Brackets(&plain);
        let is_known = |name: &str| self.keys.find(&state_key(name)).is_some();
        if is_known(text) || (is_one && brackets.inside(text, '{', '}').is_some() && !means_nowhere(text)) {
            return Ok(vec![text]);
        }
        let inner = brackets
            .inside(text, '{', '}')
            .or_else(|| brackets.inside(text, '(', ')').filter(|inner| !inner.contains(',')))
            .unwrap_or(text);
        let is_new_set = self.sets_are_states
            && text.starts_with('{')
            && !inner.contains('{')
            && inner.len() < text.len()
            && !inner.is_empty()
            && !is_known(inner);
        let mut names = if is_new_set {
            vec![text]
        } else {
            brackets.split(inner, |sign| ",|;".contains(sign) || sign.is_whitespace())
        };
        for name in names.iter_mut().filter(|_| !self.sets_are_states) {
            *name = brackets.inside(name, '{', '}').filter(|inner| is_state(inner)).unwrap_or(name);
        }
        names.retain(|name| is_known(name) || !(means_nowhere(name) || ["and", "or"].contains(name)));
        match names.iter().find(|name| !is_state(name)) {
            Some(name) => Err(reader
                .error(name, format!("`{}` cannot be the name of a state", excerpt(name)))
                .hint("use letters and digits, as in q0")),
            None => Ok(names),
        }
    }
}
