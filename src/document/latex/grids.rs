//! Rows and cells: `tabular`, `array`, `align` and their like.

use super::commands::{self, Cells, Command};
use super::cursor::Cursor;
use super::state::Mode;
use super::tokens::Kind;
use super::walk::Walk;
use crate::document::Span;
use crate::document::page::{Cell, Grid};
use crate::document::rows::Wrap;
use crate::document::translation::MOST_SPANNED;
use std::mem;

impl<'a> Walk<'_, 'a> {
    pub fn rows(&mut self, grid: Grid, cells: Cells, body: Cursor<'_, 'a>, whole: Span) {
        let mode = if cells == Cells::Maths { Mode::Display } else { Mode::Text };
        let outer_mode = mem::replace(&mut self.mode, mode);
        let outer_wrap = mem::replace(&mut self.wrap, Wrap::Rows);
        self.grid(grid, body, whole);
        self.mode = outer_mode;
        self.wrap = outer_wrap;
    }

    fn grid(&mut self, grid: Grid, body: Cursor<'_, 'a>, whole: Span) {
        let mut rows = Vec::new();
        for row in split(body, grid) {
            let mut cells = Vec::new();
            for cell in row {
                cells.push(self.cell(cell));
                let end = Span::at(cell.span().end);
                let blanks = columns_spanned(cell).saturating_sub(1).min(self.latex.blanks_left);
                self.latex.blanks_left -= blanks;
                cells.extend((0..blanks).map(|_| Cell { blocks: Vec::new(), span: end }));
            }
            rows.push(cells);
        }
        self.page.grid(grid, rows, whole);
    }
}

/// The cells of each row. Among equations, a line of the source with an `&` of its own is a row even without `\\`.
fn split<'s, 'a>(mut body: Cursor<'s, 'a>, grid: Grid) -> Vec<Vec<Cursor<'s, 'a>>> {
    let mut rows = Vec::new();
    let mut row = Vec::new();
    let mut start = body;
    while let Some(token) = body.next_token() {
        if matches!(token.kind, Kind::Open | Kind::Begin(_)) {
            body.enclosed();
            continue;
        }
        let is_newline = matches!(token.kind, Kind::Newline | Kind::BlankLine);
        let ends_row = matches!(token.kind, Kind::Command("\\" | "cr" | "tabularnewline"))
            || (is_newline && grid == Grid::Equations && starts_equation(body));
        if !ends_row && token.kind != Kind::Character('&') {
            continue;
        }
        row.push(start.up_to(&body, 1));
        if ends_row {
            body.skip_length();
            rows.push(mem::take(&mut row));
        }
        start = body;
    }
    row.push(start);
    rows.push(row);
    rows
}

/// Whether the next line of the source has a relation with something before it.
fn starts_equation(line: Cursor) -> bool {
    let kinds = line.tokens().iter().map(|token| token.kind);
    let mut kinds = kinds
        .take_while(|kind| !matches!(kind, Kind::Newline | Kind::BlankLine | Kind::Command("\\")))
        .filter(|kind| !matches!(kind, Kind::Space | Kind::Character('&')));
    kinds.next().is_some_and(|first| !is_relation(first)) && kinds.any(is_relation)
}

fn columns_spanned(mut cell: Cursor) -> usize {
    while let Some(token) = cell.next_token() {
        if token.kind == Kind::Command("multicolumn") {
            return cell.argument().spelling().parse().unwrap_or(1).min(MOST_SPANNED);
        }
    }
    1
}

fn is_relation(kind: Kind) -> bool {
    if let Kind::Command(name) = kind {
        return matches!(commands::command(name), Some(Command::Sign("→" | "↦" | "::=")));
    }
    matches!(kind, Kind::Character('=' | '→' | '>'))
}
