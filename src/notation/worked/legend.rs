//! What the states of a construction stand for, where their names do not say it: lines such as `A = {q0, q1}`, or the
//! labels in a JFLAP file.

use crate::document::{Context, Expected};
use crate::model::Alphabet;
use crate::notation::page::{Page, TokenKind};
use crate::notation::text::name_key;
use std::collections::BTreeMap;

use super::equations::equations;
use super::prose::Prose;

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
    let mut legend = BTreeMap::new();
    for line in page.lines() {
        for equation in equations(line.body(), &prose, |name| known.get(&name_key(name.as_str())).copied()) {
            let value = equation
                .value()
                .cursor()
                .step()
                .filter(|value| value.closer(0).is_some() || value.is(TokenKind::Sign('∅')));
            if let Some(value) = value {
                legend.entry(equation.key.clone()).or_insert_with(|| value.as_str().to_owned());
            }
        }
    }
    legend
}
