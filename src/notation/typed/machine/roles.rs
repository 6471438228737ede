//! Settles what a tuple's places and definitions such as `z0 = g` declare.
//!
//! Textbooks order a tuple in many ways. All put the states and the alphabet first. After those, the places that name
//! states are the start, the final and the rejecting ones, in that order, and the others name stack or tape symbols.

use super::names::{self, is_delta};
use super::statement::{Key, Statement, Value};
use super::states::States;
use crate::notation::page::Phrase;
use crate::notation::table::is_vacant;
use crate::notation::text::name_key;
use crate::notation::{Cause, Diagnostic, Kind, Reader, excerpt, list};

/// The places of the states and of the alphabet.
pub const LEADING_PLACES: usize = 2;
/// In a tuple these name a set that is not defined, and no bottom symbol.
const SETS_OF_PUSHDOWN: [&str; 6] = ["F", "E", "A", "Γ", "Σ", "T"];
/// These name a set or the end marker.
const NO_BLANKS: [&str; 7] = ["F", "E", "H", "Γ", "Σ", "T", "⊢"];

#[derive(Default)]
pub struct Declared<'a> {
    all: Vec<(Key, Value<'a>)>,
}

impl<'a> Declared<'a> {
    pub fn new(statements: &[&Statement<'a>], kind: Kind, states: &States, reader: &mut Reader) -> Self {
        let mut declared = Declared::default();
        let mut definitions = Vec::new();
        let mut tuple = None;
        for statement in statements {
            match statement {
                Statement::Declaration(key, value) => declared.all.push((*key, *value)),
                Statement::Definition { name, value } => definitions.push((*name, *value)),
                Statement::Tuple(places) => tuple = Some(places),
                Statement::Move(_) | Statement::Row(_) | Statement::Default(_) | Statement::Drawing(_) => {}
            }
        }
        // `F = {q2}` adds to `final: q1`, but `q0 = A` only stands in for a missing `start:`.
        let mut implied = tuple.map_or(Vec::new(), |places| unpack(places, kind, states, &mut definitions));
        let mut unexplained = Vec::new();
        for (name, value) in definitions {
            match customary_key(name, kind, states) {
                Some(Key::Final) if name.as_str().starts_with('F') => {
                    declared.all.push((Key::Final, Value::Listed(value)))
                }
                Some(key)
                    if !key.lists_states() || key == Key::States || states.lists_some(value) || !states.has(name) =>
                {
                    implied.insert(0, (key, value));
                }
                Some(_) | None => unexplained.push((name, value)),
            }
        }
        for (key, value) in implied {
            if declared.values(key).all(|earlier| earlier.phrase().is_empty()) {
                declared.all.push((key, Value::Listed(value)));
            }
        }
        for (name, value) in unexplained {
            declared.explain(name, value, states, reader);
        }
        declared
    }

    /// A set of states under a name of its own can only be the final ones, if nothing else declares those.
    fn explain(&mut self, name: Phrase<'a>, value: Phrase<'a>, states: &States, reader: &mut Reader) {
        let whole = name.to(value);
        let is_set_of_states = value.inside('{').is_some() && states.lists_some(value) && !states.has(name);
        let is_all = names::members(value).len() == states.count() && states.count() > 1;
        if is_set_of_states && !is_all && self.values(Key::Final).next().is_none() {
            self.all.push((Key::Final, Value::Listed(value)));
            let message = format!("`{}` was taken for the final states", excerpt(whole.as_str()));
            reader.say(
                Diagnostic::warning(message).at(whole.span()).hint("say so with `final:`").about(Cause::Assumption),
            );
        } else if !is_all && !list::items(value).iter().all(|item| reader.declared.has(item.as_str())) {
            let reason =
                if states.has(name) { " as a description of that state" } else { ", since nothing refers to it" };
            let message = format!("`{}` was skipped{reason}", excerpt(whole.as_str()));
            reader.say(Diagnostic::note(message).at(whole.span()).about(Cause::Skipped));
        }
    }

    pub fn values(&self, key: Key) -> impl Iterator<Item = Value<'a>> {
        self.all.iter().filter(move |(own, _)| *own == key).map(|&(_, value)| value)
    }
}

/// What a letter stands for by custom, whatever primes or index of a machine it has.
pub fn customary_key(name: Phrase, kind: Kind, states: &States) -> Option<Key> {
    let key = name_key(name.as_str());
    let bare = key.trim_end_matches('\'');
    let letter = bare.split('_').next().unwrap_or(bare);
    Some(match bare {
        "Z" | "Z0" | "z" | "z0" | "X0" if kind == Kind::Pda => Key::Bottom,
        "B" | "b" if kind == Kind::Tm && !states.has(name) => Key::Blank,
        "q0" | "s" | "s0" | "z0" | "S" | "S0" | "I" | "Q0" | "q_in" | "q_s" | "q_I" => Key::Start,
        "q_a" | "q_f" | "q_F" | "qf" if !states.has(name) => Key::Final,
        "q_r" if !states.has(name) => Key::Reject,
        _ if letter == "F" && (!states.has(name) || bare == "F") => Key::Final,
        _ if ["Q", "K"].contains(&letter) && !states.has(name) => Key::States,
        _ if letter == "Σ" => Key::Alphabet,
        _ if ["Γ", "γ", "gamma", "Gamma"].contains(&letter) => Key::WorkSymbols,
        _ => return None,
    })
}

/// What the places declare. The definitions that they refer to are used up.
fn unpack<'a>(
    places: &[Phrase<'a>],
    kind: Kind,
    states: &States,
    definitions: &mut Vec<(Phrase<'a>, Phrase<'a>)>,
) -> Vec<(Key, Phrase<'a>)> {
    let places: Vec<Phrase> = places.iter().copied().filter(|&place| !is_delta(place) || states.has(place)).collect();
    let mut found = Vec::new();
    let mut roles = [Key::Start, Key::Final, Key::Reject].into_iter().peekable();
    for (index, &place) in places.iter().enumerate() {
        let is_named = |(name, _): &(Phrase, Phrase)| name_key(name.as_str()) == name_key(place.as_str());
        let defined = definitions
            .iter()
            .rposition(is_named)
            .filter(|&at| !states.has(place) || states.lists_some(definitions[at].1));
        let value = defined.map_or(place, |at| definitions.remove(at).1);
        if index < LEADING_PLACES {
            continue;
        }
        let is_set = value.inside('{').is_some();
        let is_last_set = is_set && index + 1 == places.len();
        let is_work_alphabet = kind.family() != Kind::Nfa && is_set && index == LEADING_PLACES;
        let names_states = states.lists_some(value) || is_vacant(value.as_str()) || is_last_set;
        let is_usual_start = defined.is_none() && customary_key(place, Kind::Nfa, states) == Some(Key::Start);
        if names_states && !is_work_alphabet {
            if is_last_set {
                roles.next_if_eq(&Key::Start);
            }
            found.extend(roles.next().map(|key| (key, value)));
        } else if is_set {
            found.push((Key::WorkSymbols, value));
        } else if is_usual_start && roles.peek() == Some(&Key::Start) {
            // The place only says that there is a start.
            roles.next();
        } else if kind == Kind::Pda && index > LEADING_PLACES && !SETS_OF_PUSHDOWN.contains(&value.as_str()) {
            found.push((Key::Bottom, value));
        } else if kind == Kind::Tm && (defined.is_some() || may_be_blank(value.as_str())) {
            found.push((Key::Blank, value));
        }
    }
    found
}

fn may_be_blank(name: &str) -> bool {
    name.chars().count() == 1 && !NO_BLANKS.contains(&name)
}
