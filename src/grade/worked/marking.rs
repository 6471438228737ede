//! The marking table of the table-filling algorithm: a triangle or square with a mark where two states differ.

use super::classes::Claim;
use super::lists::cells;
use crate::notation::text::name_key;
use crate::notation::{Diagnostic, Reader, Span};
use std::collections::BTreeMap;

/// Anything else in a cell is a mark: a cross, the number of a round, or a suffix.
const UNMARKED: [&str; 10] = ["", "-", "=", "≡", "~", ".", "o", "O", "·", "_"];

/// What the table says of each pair, if the file holds a table.
pub fn read(names: &[String], reader: &mut Reader) -> Result<Option<Vec<Claim>>, Diagnostic> {
    let state = |cell: &str| names.iter().position(|known| *known == name_key(cell.trim_end_matches(':')));
    let lines: Vec<(&str, Vec<&str>, bool)> = reader
        .clean
        .lines()
        .take(1_000)
        .map(|line| (line, cells(line, reader)))
        .map(|(line, (cells, delimited))| (line, cells, delimited))
        .collect();
    let is_header = |(_, cells, _): &&(&str, Vec<&str>, bool)| {
        let states: Vec<usize> = cells.iter().filter_map(|cell| state(cell)).collect();
        !matches!(cells[..], [_, "=" | "≠" | "≡" | "≢" | "!=", _])
            && states.len() + 1 >= names.len().max(2)
            && states.len() + 1 >= cells.iter().filter(|cell| !cell.is_empty()).count()
            && states.windows(2).all(|pair| pair[0] != pair[1])
    };
    let is_row = |cells: &[&str]| cells.first().is_some_and(|first| state(first).is_some());
    let rows = lines.iter().filter(|(_, cells, _)| is_row(cells)).count();
    let has_marks = lines.iter().any(|(_, cells, _)| {
        is_row(cells) && cells[1..].iter().any(|cell| state(cell).is_none() && !["", "=", "≡", "~"].contains(cell))
    });
    let ends = lines
        .iter()
        .find(|line| is_header(line) && !is_row(&line.1))
        .or(lines.iter().rfind(is_header).filter(|last| lines.last().is_some_and(|end| end.0 == last.0)))
        .or(lines.iter().find(is_header));
    let Some((header, columns, _)) =
        ends.filter(|_| has_marks && rows + 1 >= names.len() && !reader.clean.text().contains('{'))
    else {
        return Ok(None);
    };
    let text = reader.clean.text();
    // A tick is a mark, unless crosses are the marks.
    let has_crosses = lines.iter().flat_map(|line| &line.1).any(|cell| ["x", "X", "×", "✗"].contains(cell));
    let column_of = |part: &str| {
        text[..part.as_ptr() as usize - text.as_ptr() as usize].rsplit('\n').next().unwrap_or_default().chars().count()
    };
    let headed: Vec<(usize, usize, usize)> =
        columns.iter().enumerate().filter_map(|(index, cell)| Some((state(cell)?, index, column_of(cell)))).collect();
    let mut marks: BTreeMap<[usize; 2], (bool, Span)> = BTreeMap::new();
    for (line, cells, is_delimited) in
        lines.iter().filter(|(line, cells, _)| line.as_ptr() != header.as_ptr() && is_row(cells))
    {
        let row = state(cells[0]).unwrap_or_default();
        headed.iter().for_each(|&(other, ..)| {
            _ = marks.entry([row.min(other), row.max(other)]).or_insert((false, reader.span(line)))
        });
        for (index, cell) in cells
            .iter()
            .enumerate()
            .skip(1)
            .filter(|(_, cell)| !(UNMARKED.contains(cell) || (has_crosses && ["✓", "✔"].contains(cell))))
        {
            // Without separators a cell is under the nearest heading, or if the headings are not lined up, simply the next.
            let heading = match () {
                () if *is_delimited => headed.iter().find(|heading| heading.1 + usize::from(headed[0].1 == 0) == index),
                () if headed[0].2 > column_of(cells[0]) => {
                    headed.iter().min_by_key(|heading| heading.2.abs_diff(column_of(cell)))
                }
                () => headed.get(index - 1),
            };
            let other = heading
                .ok_or_else(|| {
                    reader
                        .error(cell, "this mark stands under no state")
                        .hint("line the marks up with the row of state names")
                })?
                .0;
            marks.insert([row.min(other), row.max(other)], (true, reader.span(cell)));
        }
    }
    Ok(Some(
        marks
            .into_iter()
            .filter(|([one, other], _)| one != other)
            .map(|(pair, (is_marked, span))| (pair, !is_marked, span))
            .collect(),
    ))
}
