//! The Finite State Machine Designer. Its JSON names states and arrows. Its SVG and TikZ hold only shapes, in a fixed
//! order: each state as a circle, a name and perhaps an inner circle, and then each arrow as a line, with its head and
//! its label in either order.

use super::figure::{Arrow, Figure, Heads, Node, NodeId, Outline};
use super::machine;
use crate::document::{Markup, Text};
use crate::notation::draft::{Medium, Source};
use crate::notation::formats::format::{Drafted, Format};
use crate::notation::formats::json;
use crate::notation::{Cause, Diagnostic, Kind, Reader, Span};
use serde::Deserialize;
use std::iter::Peekable;

pub const FORMAT: Format = Format::of_machines(recognises, read);

pub const MEDIUM: Medium = Medium {
    source: Source::Saved,
    start_hint: "hold shift and drag an arrow from empty space to the start state",
    final_hint: "double-click a state to make it final",
    ..Medium::TYPED
};

/// Each end of a line is looked for on every circle.
const MOST_CIRCLES: usize = 1_000;
/// An end is on a circle if it misses it by no more than this share of the radius. Curves miss by up to 3%.
const TOLERANCE: f32 = 0.08;
/// A picture is scaled so that its circles have the size that the tool gives them.
const RADIUS_IN_PIXELS: f32 = 30.0;

/// With y downwards.
pub type Point = (f32, f32);

pub enum Shape {
    Circle { centre: Point, radius: f32 },
    Line([Point; 2]),
    Head { tip: Point },
    Label(Text),
}

fn distance(one: Point, other: Point) -> f32 {
    (one.0 - other.0).hypot(one.1 - other.1)
}

struct Circle {
    centre: Point,
    radius: f32,
    node: NodeId,
}

fn fault(message: &str, span: Span) -> Diagnostic {
    let hint = "export the picture from the Finite State Machine Designer again, and leave its shapes in their order";
    Diagnostic::error(message).at(span).hint(hint).about(Cause::Syntax)
}

/// Groups the shapes by their order, and joins each line to the circles that its ends lie on.
pub fn figure(shapes: Vec<(Shape, Span)>, markup: Markup) -> Result<Figure, Diagnostic> {
    let mut picture =
        Picture { shapes: shapes.into_iter().peekable(), circles: Vec::new(), figure: Figure::new(markup) };
    while let Some((shape, span)) = picture.shapes.next() {
        match shape {
            Shape::Circle { centre, radius } => picture.circle(centre, radius, span)?,
            Shape::Line(ends) => picture.line(ends, span)?,
            Shape::Head { .. } => return Err(fault("this arrowhead belongs to no line", span)),
            Shape::Label(_) => return Err(fault("this text belongs to no state and no arrow", span)),
        }
    }
    Ok(picture.figure)
}

struct Picture {
    /// Those that are still to be read.
    shapes: Peekable<std::vec::IntoIter<(Shape, Span)>>,
    circles: Vec<Circle>,
    figure: Figure,
}

impl Picture {
    /// A state with the name that follows it, or the inner ring of a final one.
    fn circle(&mut self, centre: Point, radius: f32, span: Span) -> Result<(), Diagnostic> {
        let is_concentric = |outer: &&Circle| distance(outer.centre, centre) <= TOLERANCE * outer.radius;
        if let Some(outer) = self.circles.iter().find(is_concentric) {
            self.figure.node(outer.node).is_final |= radius != outer.radius;
            return Ok(());
        }
        if self.circles.len() >= MOST_CIRCLES {
            return Err(Diagnostic::too_many("circles", MOST_CIRCLES).at(span));
        }
        let scale = RADIUS_IN_PIXELS / radius;
        let point = Some((centre.0 * scale, centre.1 * scale));
        let mut node = Node { span, point, outline: Outline::State, ..Node::default() };
        if let Some((Shape::Label(name), _)) = self.shapes.next_if(|(shape, _)| matches!(shape, Shape::Label(_))) {
            node.label = name;
        }
        self.circles.push(Circle { centre, radius, node: self.figure.add_unnamed(node)? });
        Ok(())
    }

    /// An arrow with the head and the labels that follow it. One that comes from no circle marks the start.
    fn line(&mut self, ends: [Point; 2], span: Span) -> Result<(), Diagnostic> {
        let mut tips = Vec::new();
        let mut labels = Vec::new();
        let is_of_line = |(shape, _): &(Shape, Span)| matches!(shape, Shape::Head { .. } | Shape::Label(_));
        while let Some((part, _)) = self.shapes.next_if(is_of_line) {
            match part {
                Shape::Head { tip } => tips.push(tip),
                Shape::Label(label) => labels.push(label),
                Shape::Circle { .. } | Shape::Line(_) => {}
            }
        }
        let [tip] = tips[..] else { return Err(fault("this line does not have one arrowhead", span)) };
        // A curve may be written from either end.
        let tail = if distance(ends[0], tip) > distance(ends[1], tip) { ends[0] } else { ends[1] };
        let to = circle_at(tip, &self.circles).ok_or_else(|| fault("this arrow ends on no state", span))?;
        match circle_at(tail, &self.circles) {
            Some(from) => self.figure.connect(Arrow { from, to, labels, span }, Heads::Forwards)?,
            None => self.figure.node(to).is_start = true,
        }
        Ok(())
    }
}

fn circle_at(point: Point, circles: &[Circle]) -> Option<NodeId> {
    let miss = |circle: &&Circle| (distance(point, circle.centre) / circle.radius - 1.0).abs();
    let nearest = circles.iter().min_by(|one, other| miss(one).total_cmp(&miss(other)))?;
    if miss(&nearest) <= TOLERANCE { Some(nearest.node) } else { None }
}

#[derive(Deserialize)]
struct File {
    nodes: Vec<SavedNode>,
    links: Vec<Link>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SavedNode {
    x: f32,
    y: f32,
    #[serde(default)]
    text: String,
    #[serde(default)]
    is_accept_state: bool,
    /// Some copies of the tool can place text without a circle.
    #[serde(default)]
    text_only: bool,
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all_fields = "camelCase")]
enum Link {
    #[serde(rename = "Link")]
    Between {
        node_a: usize,
        node_b: usize,
        #[serde(default)]
        text: String,
    },
    #[serde(rename = "SelfLink")]
    Loop {
        node: usize,
        #[serde(default)]
        text: String,
    },
    #[serde(rename = "StartLink")]
    Start { node: usize },
}

fn recognises(text: &str) -> bool {
    json::has_keys(text, &["nodes", "isAcceptState"])
}

fn read(source: &Text, wanted: Option<Kind>, reader: &mut Reader) -> Result<Drafted, Diagnostic> {
    let file: File = json::parse(source, "the Finite State Machine Designer")?;
    let span = Span::default();
    let mut figure = Figure::new(Markup::Latex);
    let mut nodes = Vec::new();
    for saved in &file.nodes {
        nodes.push(figure.add_unnamed(Node {
            label: typed(&saved.text),
            point: Some((saved.x, saved.y)),
            outline: if saved.text_only { Outline::Absent } else { Outline::State },
            is_final: saved.is_accept_state,
            ..Node::default()
        })?);
    }
    let node = |index: &usize| nodes.get(*index).copied().ok_or_else(|| fault("an arrow ends on no state", span));
    for link in &file.links {
        let (from, to, text) = match link {
            Link::Between { node_a, node_b, text } => (node_a, node_b, text),
            Link::Loop { node, text } => (node, node, text),
            Link::Start { node: start } => {
                figure.node(node(start)?).is_start = true;
                continue;
            }
        };
        figure.connect(Arrow { from: node(from)?, to: node(to)?, labels: vec![typed(text)], span }, Heads::Forwards)?;
    }
    let kind = wanted.filter(|kind| machine::can_be(*kind)).unwrap_or_else(|| machine::kind_of(&figure, reader));
    Ok(Drafted { draft: machine::draft(&figure, MEDIUM, kind, reader)?, kind })
}

/// The tool knows commands such as `\epsilon`, and shows every other character as it is.
fn typed(text: &str) -> Text {
    Text::standing_for(&escaped(text), Span::default())
}

/// Typed text as the LaTeX that prints it.
pub fn escaped(text: &str) -> String {
    let mut latex = String::new();
    for character in text.chars() {
        if "$#%&{}".contains(character) && !latex.ends_with('\\') {
            latex.push('\\');
        }
        latex.push(character);
    }
    latex
}
