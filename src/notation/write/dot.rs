//! A machine in Graphviz's DOT. What is written here reads back.

use super::figure::bundles;
use super::text::settings;
use crate::model::{Alphabet, Model};

/// Graphviz reads entities even in a string.
fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n");
    format!("\"{escaped}\"")
}

/// A model without states gives `None`.
pub fn dot(model: &Model, alphabet: &Alphabet) -> Option<String> {
    let states = model.states()?;
    let mut lines = vec!["rankdir=LR".to_owned()];
    for state in states.all() {
        let index = state.index();
        let shape = if states.accepts(state) { "doublecircle" } else { "circle" };
        lines.push(format!("n{index} [label={}, shape={shape}]", quoted(states.name(state))));
        if states.starts.contains(&state) {
            lines.push(format!("start{index} [shape=point, style=invis]; start{index} -> n{index}"));
        }
    }
    for bundle in bundles(model, alphabet) {
        let label = quoted(&bundle.labels.join("\n"));
        lines.push(format!("n{} -> n{} [label={label}]", bundle.from.index(), bundle.to.index()));
    }
    let legend = settings(model);
    if !legend.is_empty() {
        lines.push(format!("legend [shape=plaintext, label={}]", quoted(&legend.join("\n"))));
    }
    Some(format!("digraph {{\n  {};\n}}\n", lines.join(";\n  ")))
}
