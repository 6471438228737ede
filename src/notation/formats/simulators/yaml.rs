//! YAML as a tree with places, whose keys may be lists.
//!
//! The parser gives events, and a stack holds the lists and maps that have not ended, so nothing recurses. An alias
//! shares the node that it names, so the tree is linear in the text.

use crate::document::Text;
use crate::notation::{Cause, Diagnostic, Span};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::{Marker, TScalarStyle};

pub const HINT: &str = "load the machine in the simulator, and hand in what it runs";

/// Each anchor can deepen the tree by all that it holds, and dropping the tree recurses.
const MOST_ANCHORS: usize = 100;
/// What the parser gives for a node without an anchor.
const NO_ANCHOR: usize = 0;
/// The levels of lists and maps. A machine takes five.
const DEEPEST: usize = 16;

#[derive(Clone)]
pub struct Node {
    pub value: Value,
    /// The line that it starts on.
    pub span: Span,
    /// The number of that line, from 0.
    pub line: usize,
}

#[derive(Clone)]
pub enum Value {
    Nothing,
    Scalar(Rc<str>),
    List(Rc<[Node]>),
    /// Keys and values in turn.
    Map(Rc<[Node]>),
}

impl Node {
    pub fn text(&self) -> Option<&str> {
        if let Value::Scalar(text) = &self.value { Some(text) } else { None }
    }

    /// Anything but a map has none.
    pub fn entries(&self) -> impl Iterator<Item = (&Node, &Node)> {
        let items = if let Value::Map(items) = &self.value { &items[..] } else { &[] };
        items.chunks_exact(2).map(|entry| (&entry[0], &entry[1]))
    }

    pub fn entry(&self, name: &str) -> Option<(&Node, &Node)> {
        self.entries().find(|(key, _)| key.text() == Some(name))
    }

    pub fn get(&self, name: &str) -> Option<&Node> {
        self.entry(name).map(|(_, value)| value)
    }
}

/// A list or a map that has not ended yet.
struct Open {
    items: Vec<Node>,
    anchor: usize,
    start: Marker,
}

pub fn parse(source: &Text) -> Result<Node, Diagnostic> {
    let lines = line_spans(source);
    let node = |value: Value, marker: &Marker| {
        let line = marker.line().saturating_sub(1).min(lines.len() - 1);
        Node { value, span: lines[line], line }
    };

    let text = as_strict_yaml(source.as_str());
    let mut parser = Parser::new_from_str(&text);
    let mut open: Vec<Open> = Vec::new();
    let mut anchors: FxHashMap<usize, Node> = FxHashMap::default();
    loop {
        let (event, marker) = parser.next_token().map_err(|error| {
            let fault = Diagnostic::error(format!("this is not valid YAML: {}", error.info()));
            fault.at(node(Value::Nothing, error.marker()).span).hint(HINT).about(Cause::Syntax)
        })?;
        let (done, anchor) = match event {
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                if open.len() >= DEEPEST {
                    return Err(Diagnostic::too_many("levels of nesting", DEEPEST));
                }
                open.push(Open { items: Vec::new(), anchor, start: marker });
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(Open { items, anchor, start }) = open.pop() else { continue };
                let value =
                    if event == Event::MappingEnd { Value::Map(items.into()) } else { Value::List(items.into()) };
                (node(value, &start), anchor)
            }
            Event::Scalar(text, TScalarStyle::Plain, anchor, _) if text.is_empty() => {
                (node(Value::Nothing, &marker), anchor)
            }
            Event::Scalar(text, _, anchor, _) => (node(Value::Scalar(text.into()), &marker), anchor),
            Event::Alias(anchor) => (anchors.get(&anchor).cloned().unwrap_or(node(Value::Nothing, &marker)), NO_ANCHOR),
            Event::StreamEnd => return Ok(node(Value::Nothing, &marker)),
            Event::Nothing | Event::StreamStart | Event::DocumentStart | Event::DocumentEnd => continue,
        };
        if anchor != NO_ANCHOR {
            if anchors.len() >= MOST_ANCHORS {
                return Err(Diagnostic::too_many("anchors", MOST_ANCHORS).at(done.span));
            }
            anchors.insert(anchor, done.clone());
        }
        match open.last_mut() {
            Some(parent) => parent.items.push(done),
            None => return Ok(done),
        }
    }
}

/// Where each line stands, without the white space around it.
fn line_spans(source: &Text) -> Vec<Span> {
    let mut lines = Vec::new();
    let mut offset = 0;
    for line in source.as_str().split('\n') {
        let start = offset + line.len() - line.trim_start().len();
        lines.push(source.span(start..start + line.trim().len()));
        offset += line.len() + 1;
    }
    lines
}

/// The simulator's reader takes `[,a,b]`, and tabs for spaces, which YAML forbids.
fn as_strict_yaml(text: &str) -> String {
    let mend = |line: &str| match line.trim_start().strip_prefix('[').map(str::trim_start) {
        Some(items) if items.starts_with(',') => line.replacen(',', " ", 1),
        _ => line.to_owned(),
    };
    text.replace('\t', " ").split_inclusive('\n').map(mend).collect()
}
