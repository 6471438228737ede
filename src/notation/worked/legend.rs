//! What the states of a construction stand for, where their names do not say it: lines such as `A = {q0, q1}`, a
//! column of the table, or the labels in a JFLAP file.

use super::equations::equations;
use super::names::unmarked;
use super::prose::Prose;
use crate::document::{Context, Expected};
use crate::model::Alphabet;
use crate::notation::page::{Page, Phrase, TokenKind};
use crate::notation::text::name_key;
use std::collections::BTreeMap;

/// What each name is said to stand for. Only `names` are looked up.
pub fn read(text: &str, names: &[String], alphabet: &Alphabet) -> BTreeMap<String, String> {
    if let Ok(document) = roxmltree::Document::parse(text) {
        return document.descendants().filter(|node| node.has_tag_name("state")).filter_map(jflap_label).collect();
    }
    let page = Page::new(text, Context { alphabet, expected: Expected::General });
    let prose = Prose::new(alphabet, names);
    let known: BTreeMap<String, &String> = names.iter().map(|name| (name_key(name), name)).collect();
    let state = |name: Phrase| known.get(&name_key(unmarked(name.as_str()))).copied();
    let mut legend = BTreeMap::new();
    let mut column = BTreeMap::new();
    for line in page.lines() {
        let is_separator = |kind| matches!(kind, TokenKind::CellBreak | TokenKind::Sign('|') | TokenKind::Gap);
        let mut cells = line.body().split(is_separator);
        cells.retain(|cell| !cell.is_empty());
        // A table may have the equation in the first cell of each row.
        for &part in [line.body()].iter().chain(cells.first()) {
            for equation in equations(part, &prose, state) {
                if let Some(value) = set_or_pair(equation.value()) {
                    legend.entry(equation.key.clone()).or_insert(value);
                }
            }
        }
        if let [first, second, ..] = cells[..]
            && state(second).is_none()
            && let Some(name) = state(first)
            && let Some(value) = set_or_pair(second)
        {
            column.insert(name.clone(), value);
        }
    }
    // The rows of a copy of the given table would name only some of the states.
    if legend.is_empty() && column.len() == names.len() { column } else { legend }
}

/// A state's name and its label.
fn jflap_label(state: roxmltree::Node) -> Option<(String, String)> {
    let label = state.children().find(|child| child.has_tag_name("label"))?.text()?;
    Some((state.attribute("name")?.to_owned(), label.trim().to_owned()))
}

/// The set or pair that a phrase starts with.
fn set_or_pair(phrase: Phrase) -> Option<String> {
    let value = phrase.cursor().step()?;
    let is_bracketed = value.closer(0).is_some();
    if is_bracketed || value.opens_with("∅") { Some(value.as_str().to_owned()) } else { None }
}
