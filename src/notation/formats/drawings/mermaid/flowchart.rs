//! The statements of a Mermaid flowchart: groups of nodes, with a link between each two.

use super::diagram::{Diagram, is_gap, label};
use crate::document::Text;
use crate::notation::Diagnostic;
use crate::notation::formats::drawings::figure::{Arrow, Heads, NodeId, Outline};
use crate::notation::formats::drawings::scanner::Scanner;

const HINT: &str = "write moves such as `q0((q0)) -->|a| q1(((q1)))`";
const RING: &str = "(((";
const CIRCLE: &str = "((";
const BOX: &str = "[";
/// A dot or bare text has no brackets of its own.
const DOT: &str = "";
/// The brackets around a node's label, longest first.
const SHAPES: [(&str, &str); 10] = [
    (RING, ")))"),
    (CIRCLE, "))"),
    ("([", "])"),
    ("[[", "]]"),
    ("[(", ")]"),
    ("{{", "}}"),
    ("(", ")"),
    (BOX, "]"),
    ("{", "}"),
    (">", "]"),
];

struct Link {
    labels: Vec<Text>,
    /// `None` for a link that only steers the layout.
    heads: Option<Heads>,
}

pub fn statement<'a>(scanner: &mut Scanner<'a>, diagram: &mut Diagram<'a>) -> Result<(), Diagnostic> {
    let mut ahead = *scanner;
    let keyword = ahead.take_while(is_in_id).rest();
    ahead.take_while(is_gap);
    if keyword == "subgraph" || (keyword == "end" && is_at_end(&ahead)) {
        scanner.take_while(|sign| sign != '\n' && sign != ';');
        return Ok(());
    }
    let mut start = scanner.at;
    let mut tails = group(scanner, diagram)?;
    while !is_at_end(scanner) {
        let link = link(scanner).ok_or_else(|| scanner.unreadable(HINT))?;
        scanner.skip_space();
        let next = scanner.at;
        let tips = group(scanner, diagram)?;
        let span = scanner.since(start).trimmed().span();
        if let Some(heads) = link.heads {
            for &from in &tails {
                for &to in &tips {
                    diagram.figure.connect(Arrow { from, to, labels: link.labels.clone(), span }, heads)?;
                }
            }
        }
        start = next;
        tails = tips;
    }
    Ok(())
}

fn is_at_end(scanner: &Scanner) -> bool {
    matches!(scanner.peek(), None | Some('\n' | ';')) || scanner.rest().starts_with("%%")
}

fn is_in_id(sign: char) -> bool {
    !sign.is_whitespace() && !"-=~<>()[]{}|&;:@\"%".contains(sign)
}

/// Nodes with `&` between them.
fn group<'a>(scanner: &mut Scanner<'a>, diagram: &mut Diagram<'a>) -> Result<Vec<NodeId>, Diagnostic> {
    let mut nodes = Vec::new();
    loop {
        scanner.take_while(is_gap);
        nodes.push(node(scanner, diagram)?);
        scanner.take_while(is_gap);
        if !scanner.eat("&") {
            return Ok(nodes);
        }
    }
}

fn node<'a>(scanner: &mut Scanner<'a>, diagram: &mut Diagram<'a>) -> Result<NodeId, Diagnostic> {
    let start = *scanner;
    let name = take_id(scanner);
    if name.is_done() {
        return Err(start.unreadable(HINT));
    }
    let id = diagram.figure.named(name.to_text())?;
    let unclosed = || start.fault("the brackets of this node are never closed").hint(HINT);
    let mut ahead = *scanner;
    ahead.take_while(is_gap);
    let (shape, shown) = if ahead.eat("@{") {
        let settings = ahead.take_until("}").ok_or_else(unclosed)?;
        let shape = setting(settings, "shape").map_or("", |shape| shape.rest());
        (Some(named_shape(shape)), setting(settings, "label"))
    } else if let Some((opener, closer)) = SHAPES.into_iter().find(|(opener, _)| ahead.eat(opener)) {
        (Some(opener), Some(enclosed(&mut ahead, closer).ok_or_else(unclosed)?))
    } else {
        (None, None)
    };
    let node = diagram.figure.node(id);
    if let Some(shape) = shape {
        *scanner = ahead;
        node.outline = match shape {
            RING | CIRCLE if shown.is_none_or(|shown| !label(shown).as_str().trim().is_empty()) => Outline::State,
            DOT => Outline::Absent,
            _ => Outline::Plain,
        };
        node.is_final = shape == RING;
        // A node without brackets is a box too.
        node.look = if shape == BOX { String::new() } else { shape.to_owned() };
    }
    if let Some(shown) = shown {
        node.label = label(shown);
    }
    diagram.class_after(name.rest(), scanner);
    Ok(id)
}

fn take_id<'a>(scanner: &mut Scanner<'a>) -> Scanner<'a> {
    let start = scanner.at;
    while !scanner.take_while(is_in_id).is_done() {
        // One hyphen is part of an id, and more start a link.
        if scanner.rest().strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_alphanumeric)) {
            scanner.eat("-");
        }
    }
    scanner.since(start)
}

/// The brackets that stand for a shape's name.
fn named_shape(name: &str) -> &'static str {
    match name.trim_matches('"') {
        "dbl-circ" | "double-circle" | "fr-circ" | "framed-circle" | "stop" => RING,
        "circle" | "circ" => CIRCLE,
        "sm-circ" | "small-circle" | "start" | "f-circ" | "filled-circle" | "junction" | "text" => DOT,
        _ => BOX,
    }
}

/// The value of `key: value` among settings with commas between them.
fn setting<'a>(mut settings: Scanner<'a>, key: &str) -> Option<Scanner<'a>> {
    settings.take_until(&format!("{key}:"))?;
    if settings.eat_after_space("\"") {
        return settings.take_until("\"");
    }
    Some(settings.take_while(|sign| sign != ',').trimmed())
}

/// What stands before `closer`, which does not count within quotes.
fn enclosed<'a>(scanner: &mut Scanner<'a>, closer: &str) -> Option<Scanner<'a>> {
    let start = scanner.at;
    if scanner.eat_after_space("\"") {
        scanner.take_until("\"")?;
    }
    let last = scanner.take_until(closer).filter(|last| !last.rest().contains('\n'))?;
    Some(scanner.within(start..last.at + last.rest().len()))
}

/// `-->`, `-.->`, `==>` or `---`, with its text within it or after it between bars.
fn link(scanner: &mut Scanner) -> Option<Link> {
    let mut ahead = *scanner;
    let has_back_head = ahead.eat("<");
    let shaft = ahead.take_while(|sign| "-=.~".contains(sign)).rest();
    if shaft.len() < "--".len() {
        return None;
    }
    let mut labels = Vec::new();
    let mut has_head = ahead.eat(">");
    // Such a stub opens a link with its text within it.
    if !has_head && shaft.len() == "--".len() {
        let closer = if shaft == "-." { ".-" } else { shaft };
        labels.push(label(enclosed(&mut ahead, closer)?));
        ahead.take_while(|sign| "-=.".contains(sign));
        has_head = ahead.eat(">");
    }
    if ahead.eat_after_space("|") {
        labels.push(label(enclosed(&mut ahead, "|")?));
    }
    *scanner = ahead;
    let heads = match (has_back_head, has_head) {
        _ if shaft.starts_with('~') => None,
        (true, true) => Some(Heads::Both),
        (true, false) => Some(Heads::Backwards),
        (false, _) => Some(Heads::Forwards),
    };
    Some(Link { labels, heads })
}
