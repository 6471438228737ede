//! What every drawing comes down to: nodes and arrows, with their labels still in the drawing's markup.

use crate::document::{Markup, Text};
use crate::notation::{Cause, Diagnostic, Span, limit};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(usize);

impl NodeId {
    pub fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Outline {
    /// A circle, or whatever else is evidently a state.
    State,
    /// The language's default, or a shape that says nothing.
    #[default]
    Plain,
    /// Bare text, a dot, or nothing at all.
    Absent,
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub id: String,
    pub label: Text,
    pub span: Span,
    /// In pixels, with y downwards.
    pub point: Option<(f32, f32)>,
    pub outline: Outline,
    /// Its shape and colours in any spelling. It only matters which nodes look alike.
    pub look: String,
    pub is_start: bool,
    pub is_final: bool,
}

#[derive(Clone, Debug)]
pub struct Arrow {
    pub from: NodeId,
    pub to: NodeId,
    pub labels: Vec<Text>,
    pub span: Span,
}

/// Which ends of a line have a head. A line with none is taken as it was written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Heads {
    #[default]
    Forwards,
    Backwards,
    Both,
}

/// A part of a drawing that could be a state or an arrow, and was not understood.
#[derive(Clone, Debug)]
pub enum Doubt {
    /// It is not in the picture as that is printed, but may be what its author meant.
    MayMend(Diagnostic),
    /// It is in the picture, so no verdict holds without it.
    MayMatter(Diagnostic),
}

#[derive(Clone, Debug)]
pub struct Figure {
    pub markup: Markup,
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
    pub doubts: Vec<Doubt>,
    by_id: FxHashMap<String, NodeId>,
    label_bytes: usize,
}

impl Figure {
    pub fn new(markup: Markup) -> Figure {
        Figure {
            markup,
            nodes: Vec::new(),
            arrows: Vec::new(),
            doubts: Vec::new(),
            by_id: FxHashMap::default(),
            label_bytes: 0,
        }
    }

    /// A node takes its id from any earlier one that has it. An empty id is an id too.
    pub fn add(&mut self, node: Node) -> Result<NodeId, Diagnostic> {
        let id = node.id.clone();
        let added = self.add_unnamed(node)?;
        self.by_id.insert(id, added);
        Ok(added)
    }

    /// Adds a node that nothing can refer to.
    pub fn add_unnamed(&mut self, node: Node) -> Result<NodeId, Diagnostic> {
        if self.nodes.len() >= limit::STATES {
            return Err(Diagnostic::too_many("nodes", limit::STATES).at(node.span));
        }
        self.count_labels(node.label.len() + node.look.len(), node.span)?;
        self.nodes.push(node);
        Ok(NodeId(self.nodes.len() - 1))
    }

    /// The loose end of an arrow.
    pub fn add_nothing(&mut self, span: Span) -> Result<NodeId, Diagnostic> {
        self.add_unnamed(Node { outline: Outline::Absent, span, ..Node::default() })
    }

    pub fn find(&self, id: &str) -> Option<NodeId> {
        self.by_id.get(id).copied()
    }

    /// The node that has this id, which is added with the id as its label if it is new.
    pub fn named(&mut self, id: Text) -> Result<NodeId, Diagnostic> {
        match self.find(id.as_str()) {
            Some(node) => Ok(node),
            None => self.add(Node { id: id.as_str().to_owned(), span: id.whole_span(), label: id, ..Node::default() }),
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId)
    }

    pub fn node(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.0]
    }

    pub fn connect(&mut self, arrow: Arrow, heads: Heads) -> Result<(), Diagnostic> {
        if self.arrows.len() >= limit::MOVES {
            return Err(Diagnostic::too_many("arrows", limit::MOVES).at(arrow.span));
        }
        self.count_labels(arrow.labels.iter().map(Text::len).sum(), arrow.span)?;
        let back = Arrow { from: arrow.to, to: arrow.from, ..arrow.clone() };
        match heads {
            Heads::Forwards => self.arrows.push(arrow),
            Heads::Backwards => self.arrows.push(back),
            Heads::Both => self.arrows.extend([arrow, back]),
        }
        Ok(())
    }

    /// One label can be given to many nodes or arrows, so the size of the file does not bound them.
    pub fn count_labels(&mut self, bytes: usize, span: Span) -> Result<(), Diagnostic> {
        self.label_bytes += bytes;
        if self.label_bytes > limit::FILE_BYTES {
            return Err(Diagnostic::too_many("bytes in its labels and styles", limit::FILE_BYTES).at(span));
        }
        Ok(())
    }
}

pub fn left_out(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::warning(message).at(span).about(Cause::Skipped)
}
