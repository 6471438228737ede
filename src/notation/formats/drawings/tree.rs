//! A drawn parse tree, whatever its language.
//!
//! The nodes are listed breadth first from the one that has no parent. No node has two, so each is met once, and one
//! that is never met shows that the drawing is no single tree.

use super::figure::{Doubt, Figure, Node, Outline};
use super::labels;
use crate::document::Text;
use crate::model::Alphabet;
use crate::notation::{Cause, Diagnostic, Kind, Severity, Span, excerpt};

#[derive(Clone, Debug)]
pub struct TreeNode {
    /// Without markup. It may be empty.
    pub label: Text,
    pub span: Span,
    /// Positions in the list of nodes, from left to right. Each is after its parent's.
    pub children: Vec<usize>,
}

/// The nodes, with the root first. Children stand in the order in which their arrows were written.
pub fn nodes(figure: &Figure, alphabet: &Alphabet) -> Result<Vec<TreeNode>, Diagnostic> {
    if let Some(Doubt::MayMend(doubt) | Doubt::MayMatter(doubt)) = figure.doubts.first() {
        return Err(Diagnostic { severity: Severity::Error, ..doubt.clone() });
    }
    let (children, has_parent) = family(figure)?;
    let is_spacer = |index: usize| {
        let node = &figure.nodes[index];
        children[index].is_empty() && node.outline == Outline::Absent && node.label.is_empty()
    };
    let mut is_placed: Vec<bool> =
        (0..figure.nodes.len()).map(|index| !has_parent[index] && is_spacer(index)).collect();
    let Some(root) = (0..figure.nodes.len()).find(|&index| !has_parent[index] && !is_placed[index]) else {
        let fault = Diagnostic::error("this drawing has no root, so it is no tree");
        return Err(fault.hint("draw arrows from each variable to its children").about(Cause::Syntax));
    };

    let mut order = vec![root];
    let mut nodes = Vec::new();
    while let Some(&index) = order.get(nodes.len()) {
        let node = &figure.nodes[index];
        let mut label = Text::empty_at(node.span.start);
        for line in labels::lines(&node.label, figure.markup, Kind::Cfg, alphabet) {
            label.append(line.text());
        }
        is_placed[index] = true;
        let first_child = order.len();
        order.extend(&children[index]);
        nodes.push(TreeNode { label, span: node.span, children: (first_child..order.len()).collect() });
    }
    match is_placed.iter().position(|is_placed| !is_placed) {
        Some(loose) => {
            Err(no_tree(&figure.nodes[loose], "does not hang from the root", "draw one tree in each drawing"))
        }
        None => Ok(nodes),
    }
}

/// For each node its children, and whether it has a parent.
fn family(figure: &Figure) -> Result<(Vec<Vec<usize>>, Vec<bool>), Diagnostic> {
    let mut children = vec![Vec::new(); figure.nodes.len()];
    let mut has_parent = vec![false; figure.nodes.len()];
    for arrow in &figure.arrows {
        if std::mem::replace(&mut has_parent[arrow.to.index()], true) {
            let hint = "give each node an id of its own, and its symbol as a label";
            return Err(no_tree(&figure.nodes[arrow.to.index()], "hangs from two nodes", hint));
        }
        children[arrow.from.index()].push(arrow.to.index());
    }
    Ok((children, has_parent))
}

fn no_tree(node: &Node, what: &str, hint: &str) -> Diagnostic {
    let name = if node.id.is_empty() { node.label.as_str() } else { &node.id };
    let message = format!("this is no tree, since `{}` {what}", excerpt(name));
    Diagnostic::error(message).at(node.span).hint(hint).about(Cause::Syntax)
}
