//! Grammars, their sentential forms and their derivations, in flagrade's own notation.

use crate::model::{Alphabet, Grammar, Interner, Item};
use crate::notation::text::{abridged, name_key};
use rustc_hash::FxHashSet;

/// A longer derivation is shown without its middle.
const MOST_STEPS: usize = 16;

/// Writes the sentential forms of one grammar.
pub struct Speller<'a> {
    names: Vec<String>,
    alphabet: &'a Alphabet,
    separator: &'static str,
}

impl<'a> Speller<'a> {
    pub fn new(names: &[String], alphabet: &'a Alphabet) -> Self {
        let names = distinct(names, alphabet);
        let separator = if names.iter().any(|name| name.chars().nth(1).is_some()) { " " } else { alphabet.separator() };
        Speller { names, alphabet, separator }
    }

    pub fn item(&self, item: Item) -> &str {
        match item {
            Item::Variable(variable) => &self.names[variable.index()],
            Item::Terminal(symbol) if self.alphabet.name(symbol) == "|" => "'|'",
            Item::Terminal(symbol) => self.alphabet.name(symbol),
        }
    }

    pub fn form(&self, form: &[Item]) -> String {
        if form.is_empty() {
            "ε".to_owned()
        } else {
            form.iter().map(|&item| self.item(item)).collect::<Vec<_>>().join(self.separator)
        }
    }

    /// The steps of a derivation, without its middle if it is long.
    pub fn derivation(&self, forms: &[Vec<Item>]) -> String {
        abridged(forms.iter().map(|form| self.form(form)).collect(), MOST_STEPS).join(" ⇒ ")
    }

    pub fn rule(&self, left: &[Item], right: &[Item]) -> String {
        format!("{} -> {}", self.form(left), self.form(right))
    }
}

/// The names, with a number for each variable that shares its own with an earlier one or with a symbol.
fn distinct(names: &[String], alphabet: &Alphabet) -> Vec<String> {
    let mut taken: FxHashSet<String> = names.iter().chain(alphabet.declared()).map(|name| name_key(name)).collect();
    let mut used: FxHashSet<String> = alphabet.declared().iter().cloned().collect();
    let mut numbers = 1_usize..;
    let mut distinct = Vec::new();
    for name in names {
        if used.insert(name_key(name)) {
            distinct.push(name.clone());
            continue;
        }
        let stem = name.chars().next().filter(|first| first.is_uppercase()).unwrap_or('X');
        let mut candidates = numbers.by_ref().map(|number| format!("{stem}_{number}"));
        distinct.push(candidates.find(|name| taken.insert(name_key(name))).unwrap_or_default());
    }
    distinct
}

/// A line for each left side, with the start variable's first.
pub fn lines(grammar: &Grammar, alphabet: &Alphabet) -> Vec<String> {
    let speller = Speller::new(&grammar.names, alphabet);
    let start = [Item::Variable(grammar.start)];
    let mut lefts = Interner::<&[Item]>::default();
    let mut rights = vec![Vec::new()];
    lefts.intern(&start);
    for rule in &grammar.productions {
        let index = lefts.intern(&rule.left);
        rights.resize(lefts.len(), Vec::new());
        rights[index].push(speller.form(&rule.right));
    }

    let line = |(left, rights): (&&[Item], Vec<String>)| {
        format!("{} -> {}", speller.form(left), if rights.is_empty() { "∅".to_owned() } else { rights.join(" | ") })
    };
    // Without a declaration, `S` would be read as the start.
    let needs_start = speller.form(&start) != "S" && speller.names.iter().any(|name| name == "S");
    let mut lines = Vec::new();
    if needs_start {
        lines.push(format!("start: {}", speller.form(&start)));
    }
    lines.extend(lefts.iter().zip(rights).map(line));
    lines
}
