//! Lays the cells of a CYK table over the word, in every way that fits their shape or their indices.

use super::equations::{Placed, Table};
use crate::model::{Variable, Word};
use crate::notation::Span;
use std::collections::BTreeSet;

pub type Cell = BTreeSet<Variable>;

/// One way to lay the student's cells over the word.
#[derive(Clone)]
pub struct Triangle {
    /// By length less one, then by start.
    pub cells: Vec<Vec<Placed<Cell>>>,
    /// Completes "this was read with ...".
    pub layout: &'static str,
}

/// A cell's length less one, and its start from 0.
type Place = (usize, usize);

/// For a word of some size, the places of the cells in a row of the table, with the longest row first.
type Layout = fn(size: usize, row: usize) -> Vec<Place>;

const LAYOUTS: [(Layout, &str); 5] = [
    (|size, row| (0..size - row).map(|start| (row, start)).collect(), "a row for each length"),
    (|size, row| (0..size - row).map(|length| (length, row)).collect(), "a row for each start"),
    (|size, row| (0..size - row).rev().map(|length| (length, row)).collect(), "a row for each start"),
    (|size, row| (0..size - row).map(|start| (size - 1 - row - start, start)).collect(), "a row for each end"),
    (|size, row| (0..size - row).rev().map(|start| (size - 1 - row - start, start)).collect(), "a row for each end"),
];

/// What the two indices of a cell may mean.
type Indexing = fn(usize, usize) -> Option<Place>;

const INDEXINGS: [(Indexing, &str); 7] = [
    (|i, j| Some((j.checked_sub(i)?, i.checked_sub(1)?)), "the first and the last symbol as indices"),
    (|i, j| Some((j.checked_sub(1)?, i.checked_sub(1)?)), "the start and the length as indices"),
    (|i, j| Some((i.checked_sub(1)?, j.checked_sub(1)?)), "the length and the start as indices"),
    (|i, j| Some((j.checked_sub(i + 1)?, i)), "the gaps around a part as indices"),
    (|i, j| Some((j.checked_sub(i)?, i)), "the first and the last symbol as indices, from 0"),
    (|i, j| Some((j.checked_sub(1)?, i)), "the start from 0 and the length as indices"),
    (|i, j| Some((j, i.checked_sub(1)?)), "the start and the distance to the end as indices"),
];

/// Where in a matrix the triangle lies.
#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
    /// On the right, although blank cells at the ends of rows are left out.
    Diagonal,
}

/// Whether a row may have fewer cells than its place needs, as it may where separators show which are blank.
#[derive(Clone, Copy, PartialEq)]
pub enum Blanks {
    Possible,
    Impossible,
}

impl Triangle {
    pub fn blank(size: usize, layout: &'static str) -> Triangle {
        let empty = Placed { value: Cell::new(), span: Span::default() };
        Triangle { cells: (0..size).map(|length| vec![empty.clone(); size - length]).collect(), layout }
    }

    /// Puts a row's cells in their places. It fails if a cell that is not empty has none.
    fn lay(&mut self, cells: &[Placed<Cell>], places: &[Place], unused: usize) -> Option<()> {
        for (index, cell) in cells.iter().enumerate() {
            match index.checked_sub(unused).and_then(|index| places.get(index)) {
                Some(&(length, start)) => self.cells[length][start] = cell.clone(),
                None if cell.value.is_empty() => {}
                None => return None,
            }
        }
        Some(())
    }
}

/// The cells that a list leaves out are empty.
pub fn by_indices(cells: &Table<(usize, usize), Cell>, size: usize) -> Vec<Triangle> {
    let lay = |(indexing, layout): (Indexing, &'static str)| {
        let mut triangle = Triangle::blank(size, layout);
        for (&(first, second), cell) in cells {
            let (length, start) = indexing(first, second)?;
            *triangle.cells.get_mut(length)?.get_mut(start)? = cell.clone();
        }
        Some(triangle)
    };
    INDEXINGS.into_iter().filter_map(lay).collect()
}

/// Parts that the list leaves out are empty.
pub fn by_parts(cells: &Table<Word, Cell>, word: &Word) -> Triangle {
    let mut triangle = Triangle::blank(word.len(), "the parts of the word as names");
    for (length, row) in triangle.cells.iter_mut().enumerate() {
        for (start, cell) in row.iter_mut().enumerate() {
            if let Some(listed) = cells.get(&word[start..=start + length]) {
                *cell = listed.clone();
            }
        }
    }
    triangle
}

/// Every way to lay the rows over the word, from the top or from the bottom. Rows that are missing, as blank ones may
/// be, lie together.
pub fn by_rows(mut rows: Vec<&[Placed<Cell>]>, size: usize, blanks: Blanks) -> Vec<Triangle> {
    let missing = size - rows.len();
    // The letters' row is never blank, and without separators only the tip can be left out.
    let first_gap = if missing > 0 && blanks == Blanks::Possible { 1 } else { rows.len() };
    let mut triangles = Vec::new();
    for _direction in 0..2 {
        for gap in first_gap..=rows.len() {
            let numbers = (0..gap).chain(gap + missing..size);
            let numbered: Vec<(usize, &[Placed<Cell>])> = numbers.zip(rows.iter().copied()).collect();
            for layout in LAYOUTS {
                for side in [Side::Left, Side::Right, Side::Diagonal] {
                    triangles.extend(laid_out(&numbered, size, layout, side, blanks));
                }
            }
        }
        rows.reverse();
    }
    triangles
}

fn laid_out(
    rows: &[(usize, &[Placed<Cell>])],
    size: usize,
    (layout, name): (Layout, &'static str),
    side: Side,
    blanks: Blanks,
) -> Option<Triangle> {
    let mut triangle = Triangle::blank(size, name);
    for &(row, cells) in rows {
        let places = layout(size, row);
        if cells.len() < places.len() && blanks == Blanks::Impossible {
            return None;
        }
        let unused = match side {
            Side::Left => 0,
            Side::Right => cells.len().saturating_sub(places.len()),
            Side::Diagonal => row,
        };
        triangle.lay(cells, &places, unused)?;
    }
    Some(triangle)
}
