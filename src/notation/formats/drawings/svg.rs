//! The shapes in an SVG picture from the Finite State Machine Designer. Any other picture is for a person to read.

use super::designer::{self, Point, Shape};
use super::figure::Figure;
use crate::document::{Markup, Text};
use crate::notation::formats::xml;
use crate::notation::{Cause, Diagnostic, Span};
use roxmltree::Node;

fn refusal(span: Span) -> Diagnostic {
    let message = "this is a picture, and only those from the Finite State Machine Designer can be read";
    Diagnostic::error(message).at(span).hint("hand in the file that the picture was made from").about(Cause::Syntax)
}

pub fn figure(source: &Text) -> Result<Figure, Diagnostic> {
    // What stands before the element is a document type, which the parser refuses.
    let start = source.as_str().find("<svg").unwrap_or(0);
    let text = &source.as_str()[start..];
    let opening = source.span(start..start + text.find('>').unwrap_or(0));
    xml::check_shape(text).map_err(|fault| fault.at(opening))?;
    let document = roxmltree::Document::parse(text).map_err(|_| refusal(opening))?;
    let mut shapes = Vec::new();
    for element in document.root_element().children().filter(Node::is_element) {
        let span = source.span(start + element.range().start..start + element.range().end);
        if !["title", "desc", "style", "rect"].contains(&element.tag_name().name()) {
            shapes.push((shape(element, span).ok_or_else(|| refusal(opening))?, span));
        }
    }
    if !matches!(shapes.first(), Some((Shape::Circle { .. }, _))) {
        return Err(refusal(opening));
    }
    designer::figure(shapes, Markup::Latex)
}

fn shape(element: Node, span: Span) -> Option<Shape> {
    let number = |name| element.attribute(name)?.trim().parse::<f32>().ok();
    if element.has_attribute("transform") {
        return None;
    }
    match element.tag_name().name() {
        "ellipse" => Some(Shape::Circle { centre: (number("cx")?, number("cy")?), radius: number("rx")? }),
        "text" => {
            let text: String = element.descendants().filter(Node::is_text).filter_map(|part| part.text()).collect();
            Some(Shape::Label(Text::standing_for(&designer::escaped(&text), span)))
        }
        "polygon" => match numbers(element.attribute("points")?)?[..] {
            [x1, y1, x2, y2] => Some(Shape::Line([(x1, y1), (x2, y2)])),
            [x, y, _, _, _, _] => Some(Shape::Head { tip: (x, y) }),
            _ => None,
        },
        "path" => arc(element.attribute("d")?).map(Shape::Line),
        _ => None,
    }
}

/// The ends of `M x,y A rx,ry rotation large sweep x,y`.
fn arc(path: &str) -> Option<[Point; 2]> {
    let (from, to) = path.trim().strip_prefix('M')?.split_once('A')?;
    match (&numbers(from)?[..], &numbers(to)?[..]) {
        (&[x1, y1], &[_, _, _, _, _, x2, y2]) => Some([(x1, y1), (x2, y2)]),
        _ => None,
    }
}

fn numbers(list: &str) -> Option<Vec<f32>> {
    let items = list.split(|sign: char| sign == ',' || sign.is_whitespace()).filter(|item| !item.is_empty());
    items.map(|item| item.parse().ok()).collect()
}
