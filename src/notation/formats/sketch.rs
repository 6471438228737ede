//! Collects the states and moves of a file in which states are told apart by ids, and names are only labels.

use crate::model::{Interner, State};
use crate::notation::draft::{Draft, DraftMove, Field, Medium};
use crate::notation::text::name_key;
use crate::notation::{Cause, Diagnostic, Span, excerpt, limit};
use rustc_hash::FxHashSet;

/// No canvas is this many pixels wide.
pub const FARTHEST: f32 = 1e5;

pub struct Sketch {
    pub draft: Draft,
    ids: Interner<String>,
    names: FxHashSet<String>,
}

impl Sketch {
    pub fn new(medium: Medium) -> Sketch {
        Sketch { draft: Draft { medium, ..Draft::default() }, ids: Interner::default(), names: FxHashSet::default() }
    }

    /// Adds a state. Feedback must tell states apart, so a label that is taken or unfit gives way to the id.
    pub fn add(&mut self, id: &str, label: &str, span: Span, point: Option<(f32, f32)>) -> Result<State, Diagnostic> {
        if self.ids.find(id).is_some() {
            let fault = Diagnostic::error(format!("two states have the id {}", excerpt(id))).at(span);
            return Err(fault.hint("save the file again").about(Cause::Syntax));
        }
        if self.ids.intern(id.to_owned()) >= limit::STATES {
            return Err(Diagnostic::too_many("states", limit::STATES).at(span));
        }
        let numbered = (self.draft.states.count()..).map(|number| format!("s{number}"));
        let mut candidates = [label, id].into_iter().filter_map(plain_name).chain(numbered);
        let name = candidates.find(|name| self.names.insert(name.clone())).unwrap_or_default();
        let point = point.filter(|(x, y)| x.abs() < FARTHEST && y.abs() < FARTHEST);
        Ok(self.draft.add_state(name, span, point))
    }

    /// The state of that name, which is added if it is new.
    pub fn named(&mut self, name: &str, span: Span) -> Result<State, Diagnostic> {
        match self.find(name) {
            Some(state) => Ok(state),
            None => self.add(name, name, span, None),
        }
    }

    pub fn find(&self, id: &str) -> Option<State> {
        self.ids.find(id).map(State::new)
    }

    /// The state that a move or a mark refers to.
    pub fn known(&self, id: &str, span: Span) -> Result<State, Diagnostic> {
        self.find(id).ok_or_else(|| {
            let fault = Diagnostic::error(format!("there is no state `{}`", excerpt(id))).at(span);
            fault.hint("every state that is used must be declared").about(Cause::Syntax)
        })
    }

    pub fn set_final(&mut self, state: State) {
        self.draft.states.accepting[state.index()] = true;
    }

    pub fn add_move(
        &mut self,
        (from, to): (State, State),
        inputs: &[&str],
        outputs: &[&str],
        span: Span,
    ) -> Result<(), Diagnostic> {
        if self.draft.moves.len() >= limit::MOVES {
            return Err(Diagnostic::too_many("moves", limit::MOVES).at(span));
        }
        let fields = |texts: &[&str]| texts.iter().map(|text| Field::new(*text, span)).collect();
        self.draft.moves.push(DraftMove {
            from,
            inputs: fields(inputs),
            outputs: fields(outputs),
            to,
            span,
            target: span,
        });
        Ok(())
    }
}

/// The label as a name that our own notation reads back, if it can be made one. A list becomes a set.
fn plain_name(label: &str) -> Option<String> {
    if label.len() > limit::NAME_BYTES {
        return None;
    }
    let is_letter = |sign: char| sign.is_alphanumeric() || "_'.-".contains(sign);
    let mut name = String::new();
    for word in label.split_whitespace() {
        if name.ends_with(is_letter) && word.starts_with(is_letter) {
            name.push('_');
        }
        name.extend(word.chars().map(on_baseline));
    }
    let name = name_key(&name);
    let is_list = |text: &str| text.chars().all(|sign| is_letter(sign) || sign == ',');
    let inside = |(open, close): (char, char)| name.strip_prefix(open)?.strip_suffix(close);
    if name == "∅" || [('{', '}'), ('(', ')'), ('[', ']')].into_iter().filter_map(inside).any(is_list) {
        Some(name)
    } else if !name.starts_with(char::is_alphanumeric) || !is_list(&name) {
        None
    } else if name.contains(',') {
        Some(format!("{{{name}}}"))
    } else {
        Some(name)
    }
}

fn on_baseline(sign: char) -> char {
    match sign {
        '₀'..='₉' => char::from(b'0' + (sign as u32 - '₀' as u32) as u8),
        _ => sign,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_state_gets_a_name_of_its_own() {
        let mut sketch = Sketch::new(Medium::TYPED);
        for (id, label) in [("a", "q₀"), ("b", "q_0"), ("?", "q0"), ("d", "z_1, z_2"), ("e", "seen one"), ("f", "<&>")]
        {
            sketch.add(id, label, Span::default(), None).unwrap();
        }
        assert_eq!(sketch.draft.states.names, ["q0", "b", "s2", "{z1,z2}", "seen_one", "f"]);
        assert!(sketch.add("a", "again", Span::default(), None).is_err());
    }
}
