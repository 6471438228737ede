//! A `matrix of nodes`. The text of each cell is a node, named after the matrix, its row and its column, as `m-2-1`.

use super::options::{Options, Styles};
use super::path::{Cell, Operation, Path, PathNode};
use super::position::{self, WIDTH_OF_A_STATE};
use super::tex;
use crate::notation::Diagnostic;
use crate::notation::formats::drawings::scanner::Scanner;

pub struct Matrix<'a> {
    name: &'a str,
    options: Options<'a>,
}

impl<'a> Matrix<'a> {
    /// Reads the options, name and place, which come in any order before the cells.
    pub fn head(scanner: &mut Scanner<'a>, styles: &mut Styles<'a>) -> Result<Matrix<'a>, Diagnostic> {
        let mut name = None;
        let mut options = Options::default();
        loop {
            if let Some(list) = tex::group(scanner, '[', ']')? {
                styles.read(list, &mut options)?;
            } else if scanner.eat_after_space("at") {
                tex::group(scanner, '(', ')')?;
            } else if let Some(written) = tex::group(scanner, '(', ')')? {
                name = Some(written.rest().trim());
            } else {
                return Ok(Matrix { name: name.or(options.get("name")).unwrap_or_default(), options });
            }
        }
    }

    /// The cells of any other matrix hold statements of their own.
    pub fn is_of_nodes(&self) -> bool {
        self.options.has("matrix of nodes") || self.options.has("matrix of math nodes")
    }

    /// A path for each cell that holds anything.
    pub fn cells(&self, mut body: Scanner<'a>, styles: &mut Styles<'a>) -> Result<Vec<Path<'a>>, Diagnostic> {
        let mut paths = Vec::new();
        let mut row = 1;
        let mut column = 1;
        while !body.is_done() {
            let text = take_cell(&mut body).trimmed();
            if !text.is_done() {
                let node = self.node(text, self.cell(row, column), styles)?;
                paths.push(Path { options: Options::default(), operations: vec![(Operation::Node(node), text)] });
            }
            if body.eat("\\\\") {
                row += 1;
                column = 1;
            } else if body.eat("&") || body.eat("\\&") {
                column += 1;
            }
            // A gap of its own may follow either sign.
            if body.peek() == Some('[') {
                tex::group(&mut body, '[', ']')?;
            }
        }
        Ok(paths)
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        // The gaps of a matrix lie between the borders of its nodes.
        let step = |key| WIDTH_OF_A_STATE + self.options.get(key).and_then(position::length).unwrap_or(0.0);
        let place = (column as f32 * step("column sep"), -(row as f32) * step("row sep"));
        Cell { name: format!("{}-{row}-{column}", self.name), place }
    }

    /// A cell may open with options and a name of its own, as in `|[accepting] (last)| $q_2$`.
    fn node(&self, mut text: Scanner<'a>, cell: Cell, styles: &mut Styles<'a>) -> Result<PathNode<'a>, Diagnostic> {
        if matches!(tex::command(&mut text.clone()), Some("node" | "path" | "draw")) {
            return Err(text.unreadable("in a `matrix of nodes`, write a cell as `|[state]| $q_0$`"));
        }
        let mut node = PathNode { options: Options::default(), name: None, at: None, cell: Some(cell), label: None };
        styles.apply("every node", &mut node.options)?;
        for setting in self.options.iter() {
            if let ("nodes", Some(list)) = (setting.key, setting.value) {
                styles.read(list, &mut node.options)?;
            }
        }
        if text.eat("|") {
            while !text.eat_after_space("|") {
                if let Some(list) = tex::group(&mut text, '[', ']')? {
                    styles.read(list, &mut node.options)?;
                } else if let Some(name) = tex::group(&mut text, '(', ')')? {
                    node.name = Some(name.rest().trim());
                } else {
                    return Err(text.unreadable("close the options of a cell, as in `|[accepting]| $q_2$`"));
                }
            }
        }
        node.name = node.name.or(node.options.get("name"));
        node.label = Some(text.trimmed());
        Ok(node)
    }
}

/// Takes all up to the next `&`, `\&` or `\\` outside braces.
fn take_cell<'a>(body: &mut Scanner<'a>) -> Scanner<'a> {
    let start = body.at;
    loop {
        tex::take_outside_braces(body, |sign| sign == '&' || sign == '\\');
        let ends = body.rest().starts_with("\\\\") || body.rest().starts_with("\\&");
        if ends || tex::command(body).is_none() {
            return body.since(start);
        }
    }
}
