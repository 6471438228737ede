//! The statements of a Mermaid state diagram, one on a line.

use super::diagram::{Diagram, label};
use crate::notation::Diagnostic;
use crate::notation::formats::drawings::figure::{Arrow, Heads, Node, NodeId, Outline};
use crate::notation::formats::drawings::scanner::Scanner;
use crate::notation::formats::drawings::words;

const HINT: &str = "write moves such as `q0 --> q1: a`";
/// The dot at either end of a run.
const DOT: &str = "[*]";

pub fn statement<'a>(scanner: &mut Scanner<'a>, diagram: &mut Diagram<'a>) -> Result<(), Diagnostic> {
    let mut whole = scanner.take_line();
    whole = whole.take_until("%%").unwrap_or(whole).trimmed();
    let mut line = whole;
    if line.eat("note ") {
        return note(line, scanner, diagram);
    }
    if !line.rest().contains("-->") && line.eat("state ") {
        return declaration(line.trimmed(), diagram);
    }
    let first = name(&mut line, diagram)?;
    if !line.eat_after_space("-->") {
        let node = state(first, diagram)?;
        if line.eat_after_space(":") {
            remark(node, line.rest(), diagram);
        } else if !is_at_end(line) {
            return Err(whole.unreadable(HINT));
        }
        return Ok(());
    }
    let second = name(&mut line, diagram)?;
    let labels = if line.eat_after_space(":") {
        vec![label(without_semicolon(line))]
    } else if is_at_end(line) {
        Vec::new()
    } else {
        return Err(whole.unreadable(HINT));
    };
    let from = if first.rest() == DOT { dot("[start]", first, diagram)? } else { state(first, diagram)? };
    let to = if second.rest() == DOT { dot("end", second, diagram)? } else { state(second, diagram)? };
    diagram.figure.node(to).is_final |= second.rest() == DOT;
    diagram.figure.connect(Arrow { from, to, labels, span: whole.span() }, Heads::Forwards)
}

fn is_at_end(line: Scanner) -> bool {
    ["", ";"].contains(&line.rest().trim())
}

/// A semicolon may end the statement, or an entity such as `#59;`.
fn without_semicolon(line: Scanner) -> Scanner {
    let Some(before) = line.rest().strip_suffix(';') else { return line };
    let name = before.trim_end_matches(|sign: char| sign.is_ascii_alphanumeric());
    let is_entity = name.len() < before.len() && name.ends_with(['#', '&']);
    if is_entity || before.trim().is_empty() { line } else { line.within(line.at..line.at + before.len()) }
}

fn name<'a>(line: &mut Scanner<'a>, diagram: &mut Diagram<'a>) -> Result<Scanner<'a>, Diagnostic> {
    line.skip_space();
    let start = line.at;
    if line.eat("\"") {
        line.take_until("\"");
    }
    while !line.rest().starts_with("-->")
        && line.peek().is_some_and(|sign| !sign.is_whitespace() && !":;".contains(sign))
    {
        line.take_character();
    }
    let name = line.since(start);
    if name.is_done() || ["}", "--"].contains(&name.rest()) {
        return Err(line.within(start..start + name.rest().len() + line.rest().len()).unreadable(HINT));
    }
    diagram.class_after(name.rest(), line);
    Ok(name)
}

fn state(name: Scanner, diagram: &mut Diagram) -> Result<NodeId, Diagnostic> {
    if name.rest().contains("((") {
        let hint = "in a state diagram, mark a final state with `q2 --> [*]`";
        return Err(name.fault("only a flowchart can give a state a shape").hint(hint));
    }
    let is_new = diagram.figure.find(name.rest()).is_none();
    let id = diagram.figure.named(name.to_text())?;
    if is_new {
        diagram.figure.node(id).label = label(name);
        diagram.figure.node(id).outline = Outline::State;
    }
    Ok(id)
}

/// The node of the first or the last dot. Its id has a space, so that no state can have it.
fn dot(name: &str, written: Scanner, diagram: &mut Diagram) -> Result<NodeId, Diagnostic> {
    let id = format!(" {name}");
    match diagram.figure.find(&id) {
        Some(node) => Ok(node),
        None => diagram.figure.add(Node { id, span: written.span(), outline: Outline::Absent, ..Node::default() }),
    }
}

/// `state "label" as id`, or `state id`.
fn declaration<'a>(mut line: Scanner<'a>, diagram: &mut Diagram<'a>) -> Result<(), Diagnostic> {
    let whole = line;
    let mut shown = None;
    if line.eat("\"") {
        shown = line.take_until("\"");
        if !line.eat_after_space("as ") {
            return Err(whole.unreadable("write `state \"even\" as q0`"));
        }
    }
    let node = state(name(&mut line, diagram)?, diagram)?;
    if line.eat_after_space(":") {
        remark(node, line.rest(), diagram);
    } else if !is_at_end(line) || whole.rest().ends_with('{') {
        return Err(whole.fault("an automaton has no states within states, no forks and no choices").hint(HINT));
    }
    if let Some(shown) = shown {
        diagram.figure.node(node).label = label(shown);
        remark(node, shown.rest(), diagram);
    }
    Ok(())
}

/// `note right of q0: text`, or the same with its text on the lines before `end note`.
fn note<'a>(mut line: Scanner<'a>, scanner: &mut Scanner<'a>, diagram: &mut Diagram<'a>) -> Result<(), Diagnostic> {
    if line.eat_after_space("\"") {
        return Ok(());
    }
    let whole = line;
    line.take_until(" of ").ok_or_else(|| whole.unreadable("write `note right of q0: text`"))?;
    let subject = name(&mut line, diagram)?;
    let text = if line.eat_after_space(":") { Some(line) } else { scanner.take_until("end note") };
    let text = text.ok_or_else(|| whole.fault("this note never ends").hint("add the line `end note`"))?;
    if subject.rest() != DOT {
        remark(state(subject, diagram)?, text.rest(), diagram);
    }
    Ok(())
}

/// Words beside a state, which may be all that marks it as final.
fn remark(node: NodeId, text: &str, diagram: &mut Diagram) {
    if words::says_final(text) || text.contains("((") {
        "final".clone_into(&mut diagram.figure.node(node).look);
    }
}
