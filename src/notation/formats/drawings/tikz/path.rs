//! One path of TikZ as a list of its operations.

use super::options::{Options, Styles};
use super::position::Point;
use super::tex;
use crate::notation::Diagnostic;
use crate::notation::formats::drawings::scanner::Scanner;

pub const HINT: &str =
    "write states as `\\node[state] (q0) {$q_0$};` and moves as `\\path[->] (q0) edge node {a} (q1);`";

pub struct PathNode<'a> {
    pub options: Options<'a>,
    pub name: Option<&'a str>,
    pub at: Option<&'a str>,
    pub cell: Option<Cell>,
    /// `None` for a `coordinate`.
    pub label: Option<Scanner<'a>>,
}

/// The name and the place that a matrix gives to a node.
pub struct Cell {
    pub name: String,
    pub place: Point,
}

pub enum Operation<'a> {
    /// What stands between the brackets.
    Point(&'a str),
    /// A point after `+` or `++`, or `cycle`.
    RelativePoint,
    Node(PathNode<'a>),
    /// `--`, `to` or a curve, which lead on to the next point.
    Line(Options<'a>),
    /// An `edge`, after which the path goes on from where it was.
    Edge(Options<'a>),
    /// With its radius.
    Circle(&'a str),
    /// With its angles and radius.
    Arc(&'a str),
    /// A rectangle, an ellipse or a grid.
    OtherShape,
    /// What stands in its braces.
    Child(Scanner<'a>),
}

pub struct Path<'a> {
    /// Those that stand apart from any operation.
    pub options: Options<'a>,
    pub operations: Vec<(Operation<'a>, Scanner<'a>)>,
}

/// Reads up to a semicolon or the end.
pub fn parse<'a>(scanner: &mut Scanner<'a>, styles: &mut Styles<'a>) -> Result<Path<'a>, Diagnostic> {
    let mut path = Path { options: Options::default(), operations: Vec::new() };
    loop {
        scanner.take_while(|sign| sign.is_whitespace() || sign == '{' || sign == '}');
        let start = scanner.at;
        // TikZ insists on the semicolon, but what is meant without it is plain.
        let is_over = matches!(tex::command(&mut scanner.clone()), Some("end" | "node" | "path" | "draw"));
        if scanner.eat(";") || scanner.is_done() || is_over {
            return Ok(path);
        }
        if scanner.peek() == Some('[') {
            options(scanner, styles, &mut path.options)?;
        } else if let Some(operation) = operation(scanner, styles)? {
            path.operations.push((operation, scanner.since(start)));
        }
    }
}

fn options<'a>(
    scanner: &mut Scanner<'a>,
    styles: &mut Styles<'a>,
    options: &mut Options<'a>,
) -> Result<(), Diagnostic> {
    while let Some(list) = tex::group(scanner, '[', ']')? {
        styles.read(list, options)?;
    }
    Ok(())
}

fn point<'a>(scanner: &mut Scanner<'a>) -> Result<&'a str, Diagnostic> {
    scanner.take_while(|sign| sign == '+' || sign.is_whitespace());
    Ok(tex::group(scanner, '(', ')')?.ok_or_else(|| scanner.unreadable(HINT))?.rest().trim())
}

/// Gives `None` for an operation that draws no node and no line.
fn operation<'a>(scanner: &mut Scanner<'a>, styles: &mut Styles<'a>) -> Result<Option<Operation<'a>>, Diagnostic> {
    let start = *scanner;
    if ["--", "-|", "|-"].iter().any(|sign| scanner.eat(sign)) {
        return Ok(Some(Operation::Line(Options::default())));
    }
    if scanner.eat("..") {
        if !scanner.eat_after_space("controls") {
            return Err(start.unreadable(HINT));
        }
        point(scanner)?;
        if scanner.eat_after_space("and") {
            point(scanner)?;
        }
        scanner.eat_after_space("..");
        return Ok(Some(Operation::Line(Options::default())));
    }
    match scanner.peek() {
        Some('(') => Ok(Some(Operation::Point(point(scanner)?))),
        Some('+') => {
            point(scanner)?;
            Ok(Some(Operation::RelativePoint))
        }
        _ => named_operation(scanner, styles),
    }
}

fn named_operation<'a>(
    scanner: &mut Scanner<'a>,
    styles: &mut Styles<'a>,
) -> Result<Option<Operation<'a>>, Diagnostic> {
    let start = *scanner;
    let word = scanner.take_while(|sign| sign.is_ascii_alphabetic()).rest();
    if word == "node" || word == "coordinate" {
        return Ok(Some(Operation::Node(node(word, scanner, styles)?)));
    }
    if word == "edge" && scanner.eat_after_space("from parent") {
        return Ok(None);
    }
    let mut own = Options::default();
    if word == "edge" {
        styles.apply("every edge", &mut own)?;
    }
    options(scanner, styles, &mut own)?;
    Ok(Some(match word {
        "to" => Operation::Line(own),
        "edge" => Operation::Edge(own),
        "cycle" => Operation::RelativePoint,
        "rectangle" | "grid" => Operation::OtherShape,
        "circle" | "arc" | "ellipse" => {
            let size = match own.get("radius") {
                Some(radius) => radius,
                None => tex::group(scanner, '(', ')')?.map_or("", |size| size.rest()),
            };
            match word {
                "circle" => Operation::Circle(size),
                "arc" => Operation::Arc(size),
                _ => Operation::OtherShape,
            }
        }
        "child" => match tex::group(scanner, '{', '}')? {
            Some(child) if !own.has("missing") => Operation::Child(child),
            Some(_) | None => return Ok(None),
        },
        _ => return Err(start.unreadable(HINT)),
    }))
}

/// Its options, name and place come in any order before its label.
fn node<'a>(word: &str, scanner: &mut Scanner<'a>, styles: &mut Styles<'a>) -> Result<PathNode<'a>, Diagnostic> {
    let mut node = PathNode { options: Options::default(), name: None, at: None, cell: None, label: None };
    styles.apply("every node", &mut node.options)?;
    loop {
        options(scanner, styles, &mut node.options)?;
        if scanner.eat_after_space("at") {
            node.at = Some(point(scanner)?);
        } else if (word == "node" || node.name.is_none())
            && let Some(name) = tex::group(scanner, '(', ')')?
        {
            node.name = Some(name.rest().trim());
        } else {
            break;
        }
    }
    node.name = node.name.or(node.options.get("name"));
    if word == "node" {
        let hint = "end each node with its label in braces, as in `node {a}`";
        node.label = Some(tex::group(scanner, '{', '}')?.ok_or_else(|| scanner.unreadable(hint))?);
    }
    Ok(node)
}
