//! Settles which states the names in a machine's text stand for.

use super::names::{self, LONGEST_SET_NAME, inside_brackets, state_key};
use super::statement::field;
use crate::model::{Interner, State};
use crate::notation::draft::{Draft, Field};
use crate::notation::keywords::Saying;
use crate::notation::page::{Phrase, closer_of};
use crate::notation::table::is_vacant;
use crate::notation::{Cause, Diagnostic, Reader, excerpt, limit};

/// A draft, and its states by name.
#[derive(Default)]
pub struct States {
    pub draft: Draft,
    keys: Interner<String>,
    /// The brackets that the names of some states stand in, as `{` does after the subset construction.
    brackets: Vec<char>,
}

impl States {
    pub fn of(draft: Draft) -> States {
        let mut keys = Interner::default();
        for (index, name) in draft.states.names.iter().enumerate() {
            // Two nodes of a drawing may bear one name, which then means the first.
            if keys.intern(state_key(name)) < index {
                keys.intern(format!("{name} {index}"));
            }
        }
        States { draft, keys, brackets: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.keys.len()
    }

    pub fn has(&self, name: Phrase) -> bool {
        self.find(name.as_str()).is_some()
    }

    /// `(p, q)`, `{p, q}` and `p, q` are one state where only one of them is known.
    pub fn find(&self, name: &str) -> Option<State> {
        let bare = inside_brackets(name).map_or(name, |(_, inner)| inner);
        let rewrapped = self.brackets.iter().filter_map(|&opener| {
            let closer = closer_of(opener)?;
            Some(format!("{opener}{bare}{closer}"))
        });
        let mut spellings = [name.to_owned(), bare.to_owned()].into_iter().chain(rewrapped);
        spellings.find_map(|spelling| self.keys.find(&state_key(&spelling))).map(State::new)
    }

    /// Whether the phrase names a state, or lists one.
    pub fn lists_some(&self, listed: Phrase) -> bool {
        self.has(listed) || names::members(listed).into_iter().any(|member| self.has(member))
    }

    /// The state that a move leaves. Its name is taken as it stands.
    pub fn source(&mut self, name: &Field) -> Result<State, Diagnostic> {
        if let Some(circled) = circled(&name.text) {
            let state = self.source(&Field::new(circled, name.span))?;
            self.draft.states.accepting[state.index()] = true;
            return Ok(state);
        }
        let opener = inside_brackets(&name.text).map(|(opener, _)| opener);
        let longest = if opener.is_some() { LONGEST_SET_NAME } else { limit::NAME_BYTES };
        if name.text.len() > longest {
            return Err(Diagnostic::too_many("bytes in this name", longest).at(name.span));
        }
        let index = self.keys.intern(state_key(&name.text));
        if index == self.draft.states.count() {
            if index == limit::STATES {
                return Err(Diagnostic::too_many("states", limit::STATES).at(name.span));
            }
            self.draft.add_state(self.keys[index].clone(), name.span, None);
            if let Some(opener) = opener
                && !self.brackets.contains(&opener)
            {
                self.brackets.push(opener);
            }
        }
        Ok(State::new(index))
    }

    pub fn target(&mut self, name: &Field) -> Result<State, Diagnostic> {
        self.find(&name.text).map_or_else(|| self.source(name), Ok)
    }

    /// A start or final state, which may differ from its use in the moves by case alone.
    pub fn declared(&mut self, name: &Field, reader: &mut Reader) -> Result<State, Diagnostic> {
        if let Some(state) = self.find(&name.text) {
            return Ok(state);
        }
        let twin = [name.text.to_lowercase(), name.text.to_uppercase()].into_iter().find_map(|twin| self.find(&twin));
        match twin {
            Some(twin) => {
                reader.read_as(name.span, &name.text, &format!("the state {}", self.draft.states.name(twin)));
                Ok(twin)
            }
            None => self.source(name),
        }
    }

    /// The names of the states that a phrase stands for: itself, or its members.
    pub fn listed(&self, phrase: Phrase, reader: &mut Reader) -> Result<Vec<Field>, Diagnostic> {
        let text = phrase.as_str();
        if self.has(phrase) || circled(text).is_some() {
            return Ok(vec![field(phrase)]);
        }
        if is_vacant(text) || Saying::Undefined.is(text) {
            return Ok(Vec::new());
        }
        if let Some(parts) = self.run_together(phrase) {
            reader.read_as(phrase.span(), text, "a set of states");
            return Ok(parts);
        }
        let inner = match inside_brackets(text) {
            Some(('{', _)) | None => phrase,
            Some(_) => phrase.part(1..phrase.len() - 1).trimmed(),
        };
        let members = names::members(inner);
        let is_of_known = !members.is_empty() && members.iter().all(|&member| self.has(member));
        let is_new_name = inside_brackets(text).is_some_and(|(opener, inner)| {
            let is_like_others = self.brackets.contains(&opener) && !inner.contains(opener);
            if opener == '{' {
                is_like_others && !(is_of_known && self.has_plain_names())
            } else {
                is_like_others || !is_of_known
            }
        });
        if is_new_name {
            return Ok(vec![field(phrase)]);
        }
        let mut fields = Vec::new();
        for member in members {
            let is_single = member.inside('{').is_some() && !self.has(member) && !self.brackets.contains(&'{');
            for name in if is_single { names::members(member) } else { vec![member] } {
                if self.has(name) || (names::is_state(name) && !is_vacant(name.as_str())) {
                    fields.push(field(name));
                } else if !is_vacant(name.as_str()) {
                    let message = format!("`{}` cannot be the name of a state", excerpt(name.as_str()));
                    return Err(Diagnostic::error(message)
                        .at(name.span())
                        .hint("use letters and digits, as in q0")
                        .about(Cause::Syntax));
                }
            }
        }
        Ok(fields)
    }

    fn has_plain_names(&self) -> bool {
        self.draft.states.names.first().is_some_and(|name| !name.starts_with('{'))
    }

    /// The parts of `q0q1`, if that is no state but its parts are.
    fn run_together(&self, phrase: Phrase) -> Option<Vec<Field>> {
        let text = phrase.as_str();
        let starts = text.match_indices(char::is_alphabetic).map(|(at, _)| at);
        let cuts: Vec<usize> = starts.chain([text.len()]).collect();
        let part = |cut: &[usize]| Field::new(&text[cut[0]..cut[1]], phrase.span_of(cut[0]..cut[1]));
        let is_indexed_state =
            |part: &Field| part.text.ends_with(|c: char| c.is_ascii_digit()) && self.find(&part.text).is_some();
        let parts: Vec<Field> = cuts.windows(2).map(part).collect();
        (phrase.len() == 1 && cuts[0] == 0 && parts.len() > 1 && parts.iter().all(is_indexed_state)).then_some(parts)
    }
}

/// The `q1` of `((q1))`, whose brackets stand for the double circle.
fn circled(name: &str) -> Option<&str> {
    name.strip_prefix("((")?.strip_suffix("))").filter(|inner| !inner.contains([',', '(']))
}
