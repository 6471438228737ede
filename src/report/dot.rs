//! An automaton for Graphviz.

use crate::grade::diagram::Diagram;

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

pub fn render(diagram: &Diagram) -> String {
    let mut lines = vec!["rankdir=LR".to_owned()];
    for (index, node) in diagram.nodes.iter().enumerate() {
        lines.push(format!(
            "n{index} [label={}, shape={}]",
            quoted(&node.name),
            if node.is_final { "doublecircle" } else { "circle" }
        ));
        lines.extend(
            node.is_start.then(|| format!("start{index} [shape=point, style=invis]; start{index} -> n{index}")),
        );
    }
    lines.extend(
        diagram
            .arrows
            .iter()
            .map(|arrow| format!("n{} -> n{} [label={}]", arrow.from, arrow.to, quoted(&arrow.labels.join("\n")))),
    );
    format!("digraph {{\n  {};\n}}\n", lines.join(";\n  "))
}
