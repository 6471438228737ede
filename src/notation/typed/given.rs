//! Recognises what an exercise gives where an answer says it again.

use crate::model::{Alphabet, Item, Model};
use crate::notation::text::name_key;
use crate::notation::{Cause, Diagnostic, Misgiving, Span, write};
use std::collections::BTreeSet;

/// A model that the exercise gives, as the set of its rules or moves by name, so that their order does not matter.
#[derive(PartialEq)]
pub struct Parts(BTreeSet<String>);

impl Parts {
    pub fn of(model: &Model, alphabet: &Alphabet) -> Parts {
        let Some(grammar) = model.productions() else {
            let text = write::text(model, alphabet).unwrap_or_default();
            return Parts(text.lines().map(machine_line).collect());
        };
        let spelt = |items: &[Item]| -> String {
            let name = |item: &Item| match *item {
                Item::Terminal(symbol) => alphabet.name(symbol).to_owned(),
                Item::Variable(variable) => name_key(&grammar.names[variable.index()]),
            };
            items.iter().map(name).collect::<Vec<_>>().join(" ")
        };
        let rules = grammar.productions.iter().map(|rule| format!("{} → {}", spelt(&rule.left), spelt(&rule.right)));
        let start = name_key(&grammar.names[grammar.start.index()]);
        Parts(rules.chain([start]).collect())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Whether each part that `larger` has beyond `smaller` is one of these.
    pub fn covers_difference(&self, larger: &Parts, smaller: &Parts) -> bool {
        larger.0.difference(&smaller.0).all(|part| self.0.contains(part))
    }
}

pub fn only_the_given(span: Option<Span>) -> Misgiving {
    let reason = Diagnostic::error("this is what the exercise gives, and no other answer was found");
    Misgiving::OnlyTheGiven(reason.at(span).about(Cause::Ambiguity))
}

/// A list of states is the same in any order.
fn machine_line(line: &str) -> String {
    let Some((key, list)) = line.split_once(": ") else { return name_key(line) };
    let members: BTreeSet<String> = list.split(", ").map(name_key).collect();
    format!("{key}: {members:?}")
}
