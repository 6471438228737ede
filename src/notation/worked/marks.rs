//! The table of the table-filling algorithm: a triangle or square with a mark where two states differ.
//!
//! The states head the columns from above or below, or stand at the ends of the rows like a staircase.

use super::names::{Names, unmarked};
use super::paper::{Attempt, Paper};
use crate::model::State;
use crate::notation::page::{Line, Phrase, TokenKind};
use crate::notation::table::Separator;
use crate::notation::{Diagnostic, Span};
use std::collections::{BTreeMap, BTreeSet};

/// Anything else in a cell is a mark: a cross, the number of a round, or a suffix.
const UNMARKED: [&str; 14] = ["", "-", "=", "≡", "~", "∼", "≈", ".", "o", "O", "·", "_", "□", "\\"];
const CROSSES: [&str; 5] = ["x", "X", "×", "✗", "✘"];
const TICKS: [&str; 2] = ["✓", "✔"];

/// What a student says of two states.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub states: [State; 2],
    pub is_equivalent: bool,
    pub span: Span,
}

pub struct Table<'a> {
    /// It has a phrase for each of its lines.
    pub attempt: Attempt<'a, Vec<Pair>>,
    /// If ticks are the only marks, what the table says if they mean the opposite.
    pub inverse: Option<Vec<Pair>>,
}

/// What stands in the row of one state under another.
type Cells<'a> = BTreeMap<[State; 2], Phrase<'a>>;

/// The title of a column.
#[derive(Clone, Copy)]
struct Title<'a> {
    state: State,
    /// Its position among the cells of the heading.
    index: usize,
    cell: Phrase<'a>,
}

struct Grid<'a, 's> {
    rows: Vec<Vec<Phrase<'a>>>,
    separator: Separator,
    states: &'s Names<State>,
    /// A triangle has so many rows and columns at least.
    least: usize,
}

/// The table that starts on the first of these lines.
pub fn read<'a>(
    lines: &[&'a Line],
    states: &Names<State>,
    reachable: &[bool],
    paper: &mut Paper<'a>,
) -> Result<Option<Table<'a>>, Diagnostic> {
    let is_plain = |line: &&&Line| !line.body().has_one_of("{") && !line.body().has(TokenKind::Arrow);
    // A square has a row for each state, and may have headings above and below.
    let lines: Vec<&Line> = lines.iter().take(reachable.len() + 2).take_while(is_plain).copied().collect();
    let mut separators = lines.iter().take(2).flat_map(|line| Separator::candidates(line)).collect::<Vec<_>>();
    separators.dedup();
    let least = reachable.iter().filter(|&&is_reachable| is_reachable).count().max(2) - 1;
    for separator in separators {
        let mut rows = lines.iter().map(|line| separator.cells(row_of(line)));
        let Some(first) = rows.next() else { continue };
        if first.iter().all(|&cell| states.get(name(cell)).is_none()) {
            continue;
        }
        let grid = Grid { rows: [first].into_iter().chain(rows).collect(), separator, states, least };
        let found = match grid.headed(paper)? {
            Some(found) => Some(found),
            None => grid.staircase(),
        };
        if let Some((cells, count)) = found {
            let phrases: Vec<Phrase> = lines[..count].iter().map(|line| line.whole()).collect();
            for &phrase in &phrases {
                paper.used(phrase);
            }
            return Ok(Some(table(&cells, phrases)));
        }
    }
    Ok(None)
}

/// A dash before a row is a cell, and no bullet.
fn row_of(line: &Line) -> Phrase<'_> {
    if ["", "-"].contains(&line.marker().as_str()) { line.whole() } else { line.body() }
}

fn name(cell: Phrase<'_>) -> &str {
    unmarked(cell.as_str().trim_end_matches(':'))
}

impl<'a> Grid<'a, '_> {
    fn state(&self, cell: Phrase) -> Option<State> {
        self.states.get(name(cell))
    }

    /// The titles of a row that is a heading. Its first cell may be a corner.
    fn heading(&self, row: &[Phrase<'a>]) -> Option<Vec<Title<'a>>> {
        let mut titles: Vec<Title> = Vec::new();
        for (index, &cell) in row.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            match self.state(cell) {
                Some(state) => titles.push(Title { state, index, cell }),
                None if index == 0 => {}
                None => return None,
            }
        }
        let distinct: BTreeSet<State> = titles.iter().map(|title| title.state).collect();
        if distinct.len() == titles.len() && titles.len() >= self.least { Some(titles) } else { None }
    }

    /// How many rows from this one on start with a state, each with another.
    fn count_rows(&self, from: usize) -> usize {
        let mut seen = BTreeSet::new();
        let owners = self.rows[from..].iter().map_while(|row| self.state(*row.first()?));
        owners.take_while(|&state| seen.insert(state)).count()
    }

    /// The cells of a table with a heading, and its number of lines.
    fn headed(&self, paper: &Paper) -> Result<Option<(Cells<'a>, usize)>, Diagnostic> {
        let from_top = self.count_rows(0);
        // Each is the position of the heading, and those of the rows.
        let above = (0, 1..1 + self.count_rows(1));
        let below = (from_top, 0..from_top);
        // Without a corner, a heading below looks like one more row.
        let bare_below = (from_top.saturating_sub(1), 0..from_top.saturating_sub(1));
        for (at, positions) in [above, below, bare_below] {
            let Some(titles) = self.rows.get(at).and_then(|row| self.heading(row)) else { continue };
            let height = positions.end.max(at + 1);
            let rows = &self.rows[positions];
            if rows.len() >= self.least && self.have_marks(rows, &titles, paper) {
                let mut cells = Cells::new();
                for row in rows {
                    self.row(row, &titles, &mut cells, paper)?;
                }
                return Ok(Some((cells, height)));
            }
        }
        Ok(None)
    }

    /// Whether the rows are those of a marking table, and no equations or sentences that start with a state.
    fn have_marks(&self, rows: &[Vec<Phrase>], titles: &[Title], paper: &Paper) -> bool {
        let has_corner = titles[0].index > 0;
        let is_mark =
            |cell: Phrase| !["", "=", "≡", "~"].contains(&cell.as_str()) && (has_corner || self.state(cell).is_none());
        let mut cells = rows.iter().flat_map(|row| &row[1..]).copied();
        let are_sentences = self.separator == Separator::Spaces && cells.clone().any(|cell| paper.prose.is_in(cell));
        !are_sentences && cells.any(is_mark)
    }

    fn row(
        &self,
        row: &[Phrase<'a>],
        titles: &[Title],
        cells: &mut Cells<'a>,
        paper: &Paper,
    ) -> Result<(), Diagnostic> {
        let Some(own) = self.state(row[0]) else { return Ok(()) };
        for title in titles {
            cells.insert([own, title.state], row[0].part(0..0));
        }
        let columns: Vec<usize> = titles.iter().map(|title| paper.column(title.cell)).collect();
        let is_lined_up = columns[0] > paper.column(row[0]);
        // A heading without a corner stands one cell to the left of its columns.
        let shift = usize::from(titles[0].index == 0);
        for (index, &cell) in row.iter().enumerate().skip(1).filter(|(_, cell)| !cell.is_empty()) {
            let title = if self.separator.is_positional() {
                titles.iter().find(|title| title.index + shift == index)
            } else if is_lined_up {
                let column = paper.column(cell);
                titles.iter().zip(&columns).min_by_key(|(_, own)| own.abs_diff(column)).map(|(title, _)| title)
            } else {
                titles.get(index - 1)
            };
            let Some(title) = title else {
                let fault = paper.error(cell, "this mark stands under no state");
                return Err(fault.hint("line the marks up with the row of state names"));
            };
            cells.insert([own, title.state], cell);
        }
        Ok(())
    }

    /// Each row has a cell for every state above it, and then its own state.
    fn staircase(&self) -> Option<(Cells<'a>, usize)> {
        let mut above = Vec::new();
        let mut cells = Cells::new();
        for row in &self.rows {
            let filled = row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
            let Some((&last, marks)) = row[..filled].split_last() else { break };
            let Some(own) = self.state(last) else { break };
            if marks.len() != above.len() || above.contains(&own) {
                break;
            }
            cells.extend(above.iter().zip(marks).map(|(&other, &mark)| ([own, other], mark)));
            above.push(own);
        }
        let has_marks = cells.values().any(|&cell| !UNMARKED.contains(&cell.as_str()) && self.state(cell).is_none());
        if above.len() > self.least && has_marks { Some((cells, above.len())) } else { None }
    }
}

fn table<'a>(cells: &Cells, phrases: Vec<Phrase<'a>>) -> Table<'a> {
    let has = |signs: &[&str]| cells.values().any(|cell| signs.contains(&cell.as_str()));
    let has_crosses = has(&CROSSES);
    // A tick is a mark, unless crosses are the marks.
    let is_mark =
        |cell: Phrase| !(UNMARKED.contains(&cell.as_str()) || (has_crosses && TICKS.contains(&cell.as_str())));
    let filler = filler_half(cells, is_mark);
    let mut pairs: BTreeMap<[State; 2], Pair> = BTreeMap::new();
    for (&[row, column], &cell) in cells {
        if row == column || (filler.is_some() && half_of([row, column], cells) == filler) {
            continue;
        }
        let states = [row.min(column), row.max(column)];
        let span = if cell.is_empty() { cell.line().body().span() } else { cell.span() };
        let pair = Pair { states, is_equivalent: !is_mark(cell), span };
        // A mark in either half counts.
        let known = pairs.entry(states).or_insert(pair);
        if known.is_equivalent && !pair.is_equivalent {
            *known = pair;
        }
    }
    let data: Vec<Pair> = pairs.into_values().collect();
    let inverted = |pair: &Pair| Pair { is_equivalent: !pair.is_equivalent, ..*pair };
    let inverse = if has(&TICKS) && !has_crosses { Some(data.iter().map(inverted).collect()) } else { None };
    Table { attempt: Attempt { data, phrases }, inverse }
}

#[derive(Clone, Copy, PartialEq)]
enum Half {
    Upper,
    Lower,
}

/// The half that a cell lies in, if the other half has a cell for the same pair.
fn half_of([row, column]: [State; 2], cells: &Cells) -> Option<Half> {
    if row == column || !cells.contains_key(&[column, row]) {
        return None;
    }
    Some(if row < column { Half::Upper } else { Half::Lower })
}

/// In a square, a half that is all marks beside one that has only some is merely filled in.
fn filler_half(cells: &Cells, is_mark: impl Fn(Phrase) -> bool) -> Option<Half> {
    let marks = |half: Half| -> Vec<bool> {
        let own = cells.iter().filter(|&(&place, _)| half_of(place, cells) == Some(half));
        own.map(|(_, &cell)| is_mark(cell)).collect()
    };
    let fills = |own: &[bool], other: &[bool]| !own.contains(&false) && other.contains(&true) && other.contains(&false);
    let upper = marks(Half::Upper);
    let lower = marks(Half::Lower);
    if fills(&upper, &lower) {
        Some(Half::Upper)
    } else if fills(&lower, &upper) {
        Some(Half::Lower)
    } else {
        None
    }
}
