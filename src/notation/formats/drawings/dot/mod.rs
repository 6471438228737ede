//! Graphviz's DOT. As in Graphviz, a node takes the defaults that hold where it is first named.
//!
//! The parser descends recursively, to a bounded depth of subgraphs. Each end of an edge gives the nodes that it names,
//! and an edge joins every node of one end to every node of the next. The figure's limits bound the arrows that this
//! makes.

mod attributes;
mod tokens;

use super::figure::{Arrow, Figure, NodeId};
use super::scanner::Scanner;
use crate::document::{Markup, Text};
use crate::notation::Diagnostic;
use crate::notation::draft::{Medium, Source};
use attributes::Attributes;
use rustc_hash::FxHashSet;
use tokens::{HINT, Kind, Token};

pub const MEDIUM: Medium = Medium {
    source: Source::Written,
    start_hint: "add `start [shape=point]; start -> q0`",
    final_hint: "give it `[shape=doublecircle]`",
    ..Medium::TYPED
};

/// Each level is a frame on the stack.
const DEEPEST_SUBGRAPH: usize = 32;

#[derive(Clone, Default)]
struct Defaults<'a> {
    nodes: Attributes<'a>,
    edges: Attributes<'a>,
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    token: Token<'a>,
    /// Where the token before it ended.
    passed: usize,
    figure: Figure,
    /// Of each node.
    attributes: Vec<Attributes<'a>>,
}

pub fn figure(source: &Text) -> Result<Figure, Diagnostic> {
    let mut scanner = Scanner::new(source);
    let token = tokens::next(&mut scanner)?;
    let mut parser = Parser { scanner, token, passed: 0, figure: Figure::new(Markup::Html), attributes: Vec::new() };
    while parser.token.is_name() {
        parser.advance()?;
    }
    parser.block(Defaults::default(), 0)?;
    parser.eat(';')?;
    if parser.token.kind != Kind::End {
        return Err(parser.unreadable());
    }
    let mut figure = parser.figure;
    for (id, attributes) in figure.ids().zip(&parser.attributes) {
        attributes.dress(id, &mut figure)?;
    }
    Ok(figure)
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Result<Token<'a>, Diagnostic> {
        self.passed = self.scanner.at;
        let next = tokens::next(&mut self.scanner)?;
        Ok(std::mem::replace(&mut self.token, next))
    }

    fn eat(&mut self, sign: char) -> Result<bool, Diagnostic> {
        let is_there = self.token.kind == Kind::Sign(sign);
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    fn unreadable(&self) -> Diagnostic {
        let mut rest = self.scanner;
        rest.at = self.token.whole.at;
        rest.unreadable(HINT)
    }

    fn name(&mut self) -> Result<Token<'a>, Diagnostic> {
        if self.token.is_name() { self.advance() } else { Err(self.unreadable()) }
    }

    /// Reads statements in braces, and gives the nodes that they name.
    fn block(&mut self, mut defaults: Defaults<'a>, depth: usize) -> Result<Vec<NodeId>, Diagnostic> {
        if depth > DEEPEST_SUBGRAPH {
            return Err(Diagnostic::too_many("levels of nesting", DEEPEST_SUBGRAPH).at(self.token.whole.span()));
        }
        if !self.eat('{')? {
            return Err(self.unreadable());
        }
        let mut named = Vec::new();
        while !self.eat('}')? {
            if !self.eat(';')? && !self.eat(',')? {
                named.extend(self.statement(&mut defaults, depth)?);
            }
        }
        let mut seen = FxHashSet::default();
        named.retain(|node| seen.insert(*node));
        Ok(named)
    }

    fn statement(&mut self, defaults: &mut Defaults<'a>, depth: usize) -> Result<Vec<NodeId>, Diagnostic> {
        let first = self.token;
        let second = tokens::next(&mut self.scanner.clone())?;
        // A setting of the graph, such as `rankdir=LR`.
        if first.is_name() && second.kind == Kind::Sign('=') {
            self.advance()?;
            self.advance()?;
            self.name()?;
            return Ok(Vec::new());
        }
        if ["node", "edge", "graph"].iter().any(|keyword| first.is_keyword(keyword)) {
            self.advance()?;
            let attributes = self.attributes()?;
            if first.is_keyword("node") {
                defaults.nodes.overlay(&attributes);
            } else if first.is_keyword("edge") {
                defaults.edges.overlay(&attributes);
            }
            return Ok(Vec::new());
        }

        let mut ends = vec![self.operand(defaults, depth)?];
        while self.token.kind == Kind::Arrow {
            self.advance()?;
            ends.push(self.operand(defaults, depth)?);
        }
        let own = self.attributes()?;
        if let [nodes] = &ends[..] {
            for node in nodes {
                self.attributes[node.index()].overlay(&own);
                if first.is_name() {
                    self.attributes[node.index()].restate(&defaults.nodes);
                }
            }
        } else {
            let mut attributes = defaults.edges.clone();
            attributes.overlay(&own);
            self.connect(&ends, &attributes, self.scanner.within(first.whole.at..self.passed))?;
        }
        Ok(ends.concat())
    }

    fn connect(&mut self, ends: &[Vec<NodeId>], attributes: &Attributes, whole: Scanner) -> Result<(), Diagnostic> {
        self.figure.count_labels(attributes.bytes(), whole.span())?;
        if attributes.is_invisible() {
            return Ok(());
        }
        let labels = attributes.arrow_labels();
        for pair in ends.windows(2) {
            for &from in &pair[0] {
                for &to in &pair[1] {
                    let arrow = Arrow { from, to, labels: labels.clone(), span: whole.span() };
                    self.figure.connect(arrow, attributes.heads())?;
                }
            }
        }
        Ok(())
    }

    /// A subgraph, or nodes with commas between them.
    fn operand(&mut self, defaults: &Defaults<'a>, depth: usize) -> Result<Vec<NodeId>, Diagnostic> {
        if self.token.is_keyword("subgraph") {
            self.advance()?;
            if self.token.is_name() {
                self.advance()?;
            }
        }
        if self.token.kind == Kind::Sign('{') {
            return self.block(defaults.clone(), depth + 1);
        }
        let mut nodes = Vec::new();
        loop {
            let name = self.name()?;
            let node = self.figure.named(name.inside.to_text())?;
            if node.index() == self.attributes.len() {
                self.figure.node(node).label = name.label();
                self.attributes.push(defaults.nodes.clone());
            }
            nodes.push(node);
            // A port says only where on the node a line ends.
            while self.eat(':')? {
                self.name()?;
            }
            if !self.eat(',')? || !self.token.is_name() {
                return Ok(nodes);
            }
        }
    }

    fn attributes(&mut self) -> Result<Attributes<'a>, Diagnostic> {
        let mut attributes = Attributes::default();
        while self.eat('[')? {
            while !self.eat(']')? {
                let key = self.name()?;
                if !self.eat('=')? {
                    let hint = "put a label with commas or spaces in quotes, as in `[label=\"a, b\"]`";
                    return Err(key.whole.fault("this attribute has no value").hint(hint));
                }
                attributes.set(key.inside.rest(), self.name()?);
                while self.eat(',')? || self.eat(';')? {}
            }
        }
        Ok(attributes)
    }
}
