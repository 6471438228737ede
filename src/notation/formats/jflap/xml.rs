//! Safe parsing of XML, and short ways to find things in it.

use crate::notation::draft::Field;
use crate::notation::formats::format::unmarked;
use crate::notation::formats::xml::check_shape;
use crate::notation::{Cause, Diagnostic, Span};
use roxmltree::{Document, Error, Node, TextPos};
use std::borrow::Cow;

/// A whole file may stand on one line, and a place shows only so many bytes of it.
const LONGEST_PLACE: usize = 200;

/// XML allows nothing before its declaration, but pasting adds blank lines. Blanking both keeps every offset.
pub fn without_late_declaration(text: &str) -> Cow<'_, str> {
    let start = text.len() - unmarked(text).len();
    match text[start..].strip_prefix("<?xml").and_then(|rest| rest.split_once("?>")) {
        Some((_, rest)) if start > 0 => {
            let blanks =
                text.as_bytes()[..text.len() - rest.len()].iter().map(|&byte| if byte == b'\n' { '\n' } else { ' ' });
            (blanks.collect::<String>() + rest).into()
        }
        Some(_) | None => text.into(),
    }
}

/// A document type is refused, so no entity can expand.
pub fn parse(text: &str) -> Result<Document<'_>, Diagnostic> {
    check_shape(text)?;
    Document::parse(text).map_err(|error| fault(&error, text))
}

fn fault(error: &Error, text: &str) -> Diagnostic {
    if *error == Error::DtdDetected {
        let fault = Diagnostic::error("this file declares a document type or entities, which JFLAP never does");
        return fault.hint("save it from JFLAP again").about(Cause::Syntax);
    }
    let is_cut_off = matches!(error, Error::UnclosedRootNode | Error::UnexpectedEndOfStream);
    let place = if is_cut_off { text.trim_end().len() } else { offset(error.pos(), text) };
    let fault = Diagnostic::error(format!("this JFLAP file is damaged: {error}")).at(Span::at(place));
    fault.hint("it may have been cut off or edited by hand; save it from JFLAP again").about(Cause::Syntax)
}

/// The parser counts rows and columns from 1, the columns in characters.
fn offset(position: TextPos, text: &str) -> usize {
    let line_start: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    let column = text[line_start..].char_indices().nth(position.col as usize - 1);
    column.map_or(text.len(), |(at, _)| line_start + at)
}

/// An element's first line.
pub fn span(node: Node) -> Span {
    let range = node.range();
    let text = &node.document().input_text()[range.clone()];
    let opening = &text[..text.floor_char_boundary(LONGEST_PLACE)];
    let length = opening.find('\n').unwrap_or(opening.len());
    Span::from(range.start..range.start + length)
}

pub fn children<'a>(node: Node<'a, 'a>, name: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

pub fn child<'a>(node: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    node.children().find(|child| child.has_tag_name(name))
}

/// JFLAP 8's `<structure type="...">`.
pub fn structure<'a>(node: Node<'a, 'a>, kind: &str) -> Option<Node<'a, 'a>> {
    children(node, "structure").find(|child| child.attribute("type") == Some(kind))
}

/// The pieces of text anywhere inside.
pub fn texts<'a>(node: Node<'a, 'a>) -> impl Iterator<Item = &'a str> {
    node.descendants()
        .filter(Node::is_text)
        .filter_map(|text| text.text())
        .map(str::trim)
        .filter(|text| !text.is_empty())
}

/// The text of an element; an absent one is empty and stands where its parent does.
pub fn field(node: Option<Node>, parent: Node) -> Field {
    let text = node.and_then(|node| node.text()).unwrap_or_default();
    Field::new(text, span(node.unwrap_or(parent)))
}
