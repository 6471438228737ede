//! What the states of a construction stand for, where their names do not say it: lines such as `A = {q0, q1}`, a
//! column of the table, or the labels in a JFLAP file.

use super::equations::equations;
use super::prose::Prose;
use crate::document::{Context, Expected};
use crate::model::Alphabet;
use crate::notation::page::{Page, Phrase, TokenKind};
use crate::notation::text::name_key;
use std::collections::BTreeMap;

/// What each name is said to stand for. Only `names` are looked up.
pub fn read(text: &str, names: &[String], alphabet: &Alphabet) -> BTreeMap<String, String> {
    if let Ok(document) = roxmltree::Document::parse(text) {
        let labelled = |state: roxmltree::Node| {
            let label = state.children().find(|child| child.has_tag_name("label"))?.text()?;
            Some((state.attribute("name")?.to_owned(), label.trim().to_owned()))
        };
        return document.descendants().filter(|node| node.has_tag_name("state")).filter_map(labelled).collect();
    }
    let page = Page::new(text, Context { alphabet, expected: Expected::General });
    let prose = Prose::new(alphabet, names);
    let known: BTreeMap<String, &String> = names.iter().map(|name| (name_key(name), name)).collect();
    let state = |name: Phrase| known.get(&name_key(name.as_str().trim_start_matches(['→', '*', ' ']))).copied();
    let mut legend = BTreeMap::new();
    let mut column = BTreeMap::new();
    for line in page.lines() {
        let cells =
            line.body().split(|kind| matches!(kind, TokenKind::CellBreak | TokenKind::Sign('|') | TokenKind::Gap));
        let cells: Vec<Phrase> = cells.into_iter().filter(|cell| !cell.is_empty()).collect();
        for equation in [line.body()].iter().chain(cells.first()).flat_map(|&part| equations(part, &prose, state)) {
            if let Some(value) = meaning(equation.value()) {
                legend.entry(equation.key.clone()).or_insert(value);
            }
        }
        if let [first, second, ..] = cells[..]
            && state(second).is_none()
        {
            column.extend(state(first).cloned().zip(meaning(second)));
        }
    }
    // The rows of a copy of the given table would name only some of the states.
    if legend.is_empty() && column.len() == names.len() { column } else { legend }
}

/// The set or pair that a phrase starts with.
fn meaning(phrase: Phrase) -> Option<String> {
    let value = phrase.cursor().step().filter(|value| value.closer(0).is_some() || value.is(TokenKind::Sign('∅')))?;
    Some(value.as_str().to_owned())
}
