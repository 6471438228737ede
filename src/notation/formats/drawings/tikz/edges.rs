//! Follows each path of a picture from node to node. A line that passes bare points on its way is one arrow, and a
//! node without a name that is set on a line is its label.
//!
//! A pen holds the place that a path has reached and its latest lines, which may still get labels. They become arrows
//! when the pen jumps or the path ends. A name refers to the last node before it that has it, so one pass over the
//! paths is enough.

use super::options::{Options, Styles, Tips};
use super::path::{self, HINT, Operation, Path, PathNode};
use super::position::{self, PIXELS_IN_A_CENTIMETRE, Point, WIDTH_OF_A_STATE};
use super::scope::Scope;
use crate::document::{Markup, Text};
use crate::notation::formats::drawings::figure::{Arrow, Doubt, Figure, Heads, Node, NodeId, Outline, left_out};
use crate::notation::formats::drawings::scanner::Scanner;
use crate::notation::{Cause, Diagnostic, Span, excerpt};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// Each level is a frame on the stack.
const DEEPEST_CHILD: usize = 64;
/// In centimetres, the radius of a state: a point that is shifted so far is outside it, whatever its anchor.
const SHORTEST_ARROW: f32 = WIDTH_OF_A_STATE / 2.0;

/// Where a line starts or stops.
#[derive(Clone, Copy, PartialEq)]
enum End {
    Node(NodeId),
    Bare,
}

#[derive(Clone, Copy, PartialEq)]
enum Stroke {
    /// The path goes on from its end.
    Line,
    /// The path goes on from its start.
    Edge,
}

/// A line that is being followed, or that may still get a label.
struct Line {
    from: End,
    /// `None` until its point has come.
    to: Option<End>,
    stroke: Stroke,
    is_loop: bool,
    is_invisible: bool,
    tips: Tips,
    labels: Vec<Text>,
    span: Span,
}

struct Walker<'a, 's> {
    figure: Figure,
    styles: &'s mut Styles<'a>,
    /// Whatever has a name: nodes, and the bare points of coordinates and labels.
    names: FxHashMap<Cow<'a, str>, (End, Option<Point>)>,
}

/// How far one path has come.
struct Pen<'a> {
    at: End,
    /// The last point as it was written.
    point: Option<&'a str>,
    lines: Vec<Line>,
    first_node: Option<NodeId>,
}

pub fn figure<'a>(paths: &[(Path<'a>, Scope)], styles: &mut Styles<'a>) -> Result<Figure, Diagnostic> {
    let mut walker = Walker { figure: Figure::new(Markup::Latex), styles, names: FxHashMap::default() };
    let mut has_guessed = false;
    // The arrows from this position on are those of the last path.
    let mut drawn_before = 0;
    for (path, scope) in paths {
        let drawn = walker.figure.arrows.len();
        if let [arrow] = &walker.figure.arrows[drawn_before..]
            && arrow.labels.is_empty()
            && walker.figure.nodes[arrow.from.index()].outline == Outline::State
            && let Some(label) = loose_label(path)
        {
            walker.figure.count_labels(label.rest().len(), label.span())?;
            walker.figure.arrows[drawn_before].labels.push(label.to_text());
            if !has_guessed {
                let guess = Diagnostic::warning("text on no arrow was taken as the label of the arrow before it");
                walker.figure.doubts.push(Doubt::MayMend(guess.at(label.span()).about(Cause::Assumption)));
                has_guessed = true;
            }
        } else {
            walker.walk(path, *scope, 0)?;
        }
        drawn_before = drawn;
    }
    Ok(walker.figure)
}

/// Whether a point such as `[xshift=-1cm] q0.west` lies clear of its node. Small shifts only part parallel arrows.
fn is_shifted_away(point: &str) -> bool {
    let Some((settings, _)) = point.strip_prefix('[').and_then(|rest| rest.split_once(']')) else { return false };
    let mut settings = settings.split(',').filter_map(|setting| setting.split_once('='));
    settings.any(|(key, value)| {
        matches!(key.trim(), "xshift" | "yshift")
            && position::length(value).is_some_and(|shift| shift.abs() >= SHORTEST_ARROW)
    })
}

/// The text of a path that only sets it at a point, which is how dot2tex writes each label after its arrow.
fn loose_label<'a>(path: &Path<'a>) -> Option<Scanner<'a>> {
    let ([(Operation::Point(_), _), (Operation::Node(node), _)] | [(Operation::Node(node), _)]) = &path.operations[..]
    else {
        return None;
    };
    if node.name.is_none() && node.cell.is_none() && node.options.outline() == Outline::Absent {
        node.label
    } else {
        None
    }
}

impl<'a> Pen<'a> {
    fn open_line(&mut self) -> Option<&mut Line> {
        self.lines.last_mut().filter(|line| line.to.is_none())
    }

    /// A line that starts where the last one ended, at a bare point, goes on with that one.
    fn start_line(&mut self, options: &Options, stroke: Stroke, scope: Scope, span: Span) {
        let labels = options.labels().into_iter().map(Scanner::to_text);
        let is_at_bare_point = self.at == End::Bare;
        if let Some(line) = self.lines.last_mut()
            && is_at_bare_point
            && line.stroke == Stroke::Line
            && line.to == Some(End::Bare)
            && self.point.is_some()
        {
            line.to = None;
            line.labels.extend(labels);
            return;
        }
        self.lines.push(Line {
            from: self.at,
            to: None,
            stroke,
            is_loop: options.is_loop(),
            is_invisible: options.is_invisible() || options.get("draw") == Some("none"),
            tips: options.tips().unwrap_or(scope.tips),
            labels: labels.collect(),
            span,
        });
    }
}

impl<'a> Walker<'a, '_> {
    /// Gives the path's first node.
    fn walk(&mut self, path: &Path<'a>, scope: Scope, depth: usize) -> Result<Option<NodeId>, Diagnostic> {
        let mut pen = Pen { at: End::Bare, point: None, lines: Vec::new(), first_node: None };
        // The place of the next line starts at the point before it, unless that point ended another line.
        let mut last_point = None;
        for (operation, written) in &path.operations {
            let span = written.span();
            match operation {
                Operation::Point(text) => {
                    let end = self.end(text, &pen, *written)?;
                    self.arrive(&mut pen, end, span)?;
                    pen.point = Some(text);
                    last_point = Some(span);
                }
                Operation::RelativePoint => self.arrive_nowhere(&mut pen, span)?,
                Operation::Arc(_) => {
                    pen.start_line(&Options::default(), Stroke::Line, scope, span);
                    self.arrive_nowhere(&mut pen, span)?;
                }
                Operation::Line(options) => {
                    pen.start_line(options, Stroke::Line, scope, last_point.take().unwrap_or(span).to(span));
                }
                Operation::Edge(options) => {
                    pen.start_line(options, Stroke::Edge, scope, last_point.take().unwrap_or(span).to(span));
                }
                Operation::Node(node) => self.node(node, &mut pen, scope, span)?,
                Operation::Circle(_) => {
                    let doubt = left_out("this circle is no node, and was left out", span);
                    self.figure.doubts.push(Doubt::MayMend(doubt.hint(HINT)));
                }
                Operation::OtherShape => {}
                Operation::Child(body) => self.child(*body, &pen, scope, depth)?,
            }
            if pen.lines.last().is_some_and(|line| line.to.is_some() && line.span.end == span.end) {
                last_point = None;
            }
        }
        if !path.options.is_invisible() {
            self.draw(std::mem::take(&mut pen.lines))?;
        }
        Ok(pen.first_node)
    }

    /// What a point names. An anchor such as `q0.north` is its node, and an empty point the start of a loop.
    fn end(&self, text: &str, pen: &Pen, written: Scanner) -> Result<End, Diagnostic> {
        let name = text.strip_prefix('[').and_then(|rest| rest.rsplit_once(']')).map_or(text, |(_, name)| name.trim());
        let without_anchor = name.rsplit_once('.').map(|(node, _)| node.trim());
        if is_shifted_away(text) {
            Ok(End::Bare)
        } else if let Some((end, _)) = self.names.get(name).or_else(|| self.names.get(without_anchor?)) {
            Ok(*end)
        } else if name.is_empty() {
            Ok(pen.at)
        } else if name.contains([',', ':', '$', '|']) || name.starts_with("current ") {
            Ok(End::Bare)
        } else {
            let fault = written.fault(format!("there is no node called `{}`", excerpt(name)));
            Err(fault.hint("name a node in round brackets, as in `\\node[state] (q0) {$q_0$};`"))
        }
    }

    /// Goes to a point that is given from the last one, and so has no place or node that we know.
    fn arrive_nowhere(&mut self, pen: &mut Pen, span: Span) -> Result<(), Diagnostic> {
        self.arrive(pen, End::Bare, span)?;
        pen.point = Some("");
        Ok(())
    }

    /// Ends the open line at a point, or else jumps there.
    fn arrive(&mut self, pen: &mut Pen, end: End, span: Span) -> Result<(), Diagnostic> {
        match pen.open_line() {
            Some(line) => {
                line.to = Some(end);
                line.span = line.span.to(span);
                if line.stroke == Stroke::Line {
                    pen.at = end;
                }
            }
            None => {
                self.draw(std::mem::take(&mut pen.lines))?;
                pen.at = end;
            }
        }
        Ok(())
    }

    /// Adds a node to the figure, or as a label to the line that it is set on.
    fn node(&mut self, node: &PathNode<'a>, pen: &mut Pen, scope: Scope, span: Span) -> Result<(), Diagnostic> {
        let find = |name: &str| self.names.get(name.split('.').next().unwrap_or(name))?.1;
        let place = match &node.cell {
            Some(cell) => Some(cell.place),
            None => scope.spacing.place(node.at.or(pen.point), &node.options, find),
        };
        let cell_name = node.cell.as_ref().map(|cell| cell.name.as_str());
        let is_on_line = pen.open_line().is_some() || (!pen.lines.is_empty() && !node.options.has("state"));
        let mut end = End::Bare;
        match (node.label, pen.lines.last_mut()) {
            (None, _) => {}
            (Some(label), Some(line)) if is_on_line => {
                line.labels.push(label.to_text());
                line.span = line.span.to(span);
            }
            (Some(label), _) => {
                let id = self.figure.add_unnamed(Node {
                    id: node.name.or(cell_name).unwrap_or_default().to_owned(),
                    label: label.to_text(),
                    span,
                    point: place.map(|(x, y)| (x * PIXELS_IN_A_CENTIMETRE, -y * PIXELS_IN_A_CENTIMETRE)),
                    outline: node.options.outline(),
                    look: node.options.look(),
                    is_start: node.options.is_start(),
                    is_final: node.options.is_final(),
                })?;
                end = End::Node(id);
                pen.first_node = pen.first_node.or(Some(id));
                let is_beside = matches!(pen.at, End::Node(_)) && node.options.outline() != Outline::State;
                if !is_beside {
                    pen.at = end;
                }
            }
        }
        if let Some(name) = node.name {
            self.names.insert(Cow::Borrowed(name), (end, place));
        }
        if let Some(name) = cell_name {
            self.names.insert(Cow::Owned(name.to_owned()), (end, place));
        }
        Ok(())
    }

    fn child(&mut self, mut body: Scanner<'a>, pen: &Pen, scope: Scope, depth: usize) -> Result<(), Diagnostic> {
        let span = body.first_line().span();
        if depth >= DEEPEST_CHILD {
            return Err(Diagnostic::too_many("levels of children", DEEPEST_CHILD).at(span));
        }
        let path = path::parse(&mut body, self.styles)?;
        if let (End::Node(from), Some(to)) = (pen.at, self.walk(&path, scope, depth + 1)?) {
            self.figure.connect(Arrow { from, to, labels: Vec::new(), span }, Heads::Forwards)?;
        }
        Ok(())
    }

    /// Makes arrows of the lines, except those that are only decoration.
    fn draw(&mut self, lines: Vec<Line>) -> Result<(), Diagnostic> {
        for Line { from, to, is_loop, is_invisible, tips, labels, span, .. } in lines {
            let to = if is_loop { Some(from) } else { to };
            let Some(to) = to else {
                self.figure.doubts.push(Doubt::MayMatter(left_out("this line never ends, and was left out", span)));
                continue;
            };
            let is_decoration = tips == Tips::Bare && labels.is_empty() && (from == End::Bare || to == End::Bare);
            if is_decoration || (is_invisible && labels.is_empty()) {
                continue;
            }
            let mut node = |end| match end {
                End::Node(node) => Ok(node),
                End::Bare => self.figure.add_nothing(span),
            };
            let arrow = Arrow { from: node(from)?, to: node(to)?, labels, span };
            self.figure.connect(arrow, tips.heads())?;
        }
        Ok(())
    }
}
