//! Decision diagrams whose leaves are states.
//!
//! A letter of an arithmetic automaton is one binary digit of every unknown, so k unknowns make 2ᵏ letters. A diagram
//! holds all the moves of one state without listing them: it asks for the digits that matter, in the order of the
//! unknowns, and ends at the next state. Equal diagrams are stored once, and a node's children are always older than
//! it, so one pass in order of age meets children first.

use crate::model::linear::Unknown;
use crate::model::{Interner, State};

/// A new node is hashed and stored, and so is the question that it answers.
pub const WORK_OF_A_NODE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Diagram(u32);

impl Diagram {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Leaf(State),
    /// Where to go on if the unknown's digit is 0, and if it is 1.
    Branch(Unknown, [Diagram; 2]),
}

#[derive(Clone, Debug, Default)]
pub struct Diagrams(Interner<Node>);

impl Diagrams {
    /// All nodes, the oldest first.
    pub fn nodes(&self) -> &[Node] {
        &self.0
    }

    pub fn node(&self, diagram: Diagram) -> Node {
        self.0[diagram.index()]
    }

    pub fn leaf(&mut self, state: State) -> Diagram {
        Diagram(self.0.intern(Node::Leaf(state)) as u32)
    }

    pub fn branch(&mut self, unknown: Unknown, children: [Diagram; 2]) -> Diagram {
        if children[0] == children[1] {
            return children[0];
        }
        Diagram(self.0.intern(Node::Branch(unknown, children)) as u32)
    }

    /// The unknown that the diagram asks for first.
    pub fn first(&self, diagram: Diagram) -> Option<Unknown> {
        match self.node(diagram) {
            Node::Leaf(_) => None,
            Node::Branch(unknown, _) => Some(unknown),
        }
    }

    /// What is left for each digit of `unknown`, which must not come after the diagram's first.
    pub fn given(&self, diagram: Diagram, unknown: Unknown) -> [Diagram; 2] {
        match self.node(diagram) {
            Node::Branch(first, children) if first == unknown => children,
            Node::Branch(..) | Node::Leaf(_) => [diagram; 2],
        }
    }

    /// The state that a letter leads to.
    pub fn follow(&self, mut diagram: Diagram, is_one: impl Fn(Unknown) -> bool) -> State {
        loop {
            match self.node(diagram) {
                Node::Leaf(state) => return state,
                Node::Branch(unknown, children) => diagram = children[usize::from(is_one(unknown))],
            }
        }
    }

    /// The diagrams with their leaves renamed, and what each node has become.
    pub fn renamed(&self, rename: impl Fn(State) -> State) -> (Diagrams, Vec<Diagram>) {
        let mut result = Diagrams::default();
        let mut images: Vec<Diagram> = Vec::with_capacity(self.0.len());
        for &node in self.nodes() {
            images.push(match node {
                Node::Leaf(state) => result.leaf(rename(state)),
                Node::Branch(unknown, children) => result.branch(unknown, children.map(|child| images[child.index()])),
            });
        }
        (result, images)
    }
}
