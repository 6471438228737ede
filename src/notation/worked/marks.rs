//! The table of the table-filling algorithm: a triangle or square with a mark where two states differ.
//!
//! The states head the columns from above or below, or stand at the ends of the rows like a staircase.

use super::names::Names;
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
    let is_plain = |line: &&&Line| !line.body().has(TokenKind::Sign('{')) && !line.body().has(TokenKind::Arrow);
    // A square has a row for each state, and may have headings above and below.
    let lines: Vec<&Line> = lines.iter().take(reachable.len() + 2).take_while(is_plain).copied().collect();
    let mut separators = lines.iter().take(2).flat_map(|line| Separator::candidates(line)).collect::<Vec<_>>();
    separators.dedup();
    let least = reachable.iter().filter(|&&is_reachable| is_reachable).count().max(2) - 1;
    for separator in separators {
        let parted = |line: &&'a Line| {
            separator.cells(if line.marker().as_str() == "-" || line.marker().is_empty() {
                line.whole()
            } else {
                line.body()
            })
        };
        let mut rows = lines.iter().map(parted);
        let Some(first) = rows.next().filter(|first| first.iter().any(|cell| states.get(name(*cell)).is_some())) else {
            continue;
        };
        let grid = Grid { rows: [first].into_iter().chain(rows).collect(), separator, states, least };
        let found = match grid.headed(paper)? {
            Some(found) => Some(found),
            None => grid.staircase(),
        };
        if let Some((cells, count)) = found {
            let phrases: Vec<Phrase> = lines[..count].iter().map(|line| line.whole()).collect();
            phrases.iter().for_each(|&phrase| paper.used(phrase));
            return Ok(Some(table(&cells, phrases)));
        }
    }
    Ok(None)
}

fn name(cell: Phrase<'_>) -> &str {
    cell.as_str().trim_end_matches(':').trim_start_matches(['*', '→', ' '])
}

impl<'a> Grid<'a, '_> {
    fn state(&self, cell: Phrase) -> Option<State> {
        self.states.get(name(cell))
    }

    /// The states of a heading, each with its position. The first cell may be a corner.
    fn heading(&self, row: &[Phrase]) -> Option<Vec<(State, usize)>> {
        let is_corner = |index: usize, cell: Phrase| cell.is_empty() || (index == 0 && self.state(cell).is_none());
        let cells = row.iter().enumerate().filter(|&(index, &cell)| !is_corner(index, cell));
        let heading: Vec<(State, usize)> =
            cells.map(|(index, &cell)| Some((self.state(cell)?, index))).collect::<Option<_>>()?;
        let distinct: BTreeSet<State> = heading.iter().map(|&(state, _)| state).collect();
        (distinct.len() == heading.len() && heading.len() >= self.least).then_some(heading)
    }

    /// The cells of a table with a heading, and its number of lines.
    fn headed(&self, paper: &Paper) -> Result<Option<(Cells<'a>, usize)>, Diagnostic> {
        let run = |from: usize| {
            let mut seen = BTreeSet::new();
            let is_row = |row: &&Vec<Phrase>| {
                row.first().and_then(|&first| self.state(first)).is_some_and(|state| seen.insert(state))
            };
            self.rows[from..].iter().take_while(is_row).count()
        };
        let above = (0, 1..1 + run(1));
        let below = (run(0), 0..run(0));
        // Without a corner, a heading below looks like one more row.
        let bare_below = (run(0).saturating_sub(1), 0..run(0).saturating_sub(1));
        for (at, rows) in [above, below, bare_below] {
            let Some(heading) = self.rows.get(at).and_then(|row| self.heading(row)) else { continue };
            let has_corner = heading[0].1 > 0;
            let is_mark = |cell: &Phrase| {
                !["", "=", "≡", "~"].contains(&cell.as_str()) && (has_corner || self.state(*cell).is_none())
            };
            let marks = self.rows[rows.clone()].iter().flat_map(|row| &row[1..]);
            if rows.len() < self.least
                || !marks.clone().any(is_mark)
                || marks.clone().any(|cell| paper.prose.is_in(*cell) && self.separator == Separator::Spaces)
            {
                continue;
            }
            let mut cells = Cells::new();
            for row in &self.rows[rows.clone()] {
                self.row(row, &self.rows[at], &heading, &mut cells, paper)?;
            }
            return Ok(Some((cells, rows.end.max(at + 1))));
        }
        Ok(None)
    }

    fn row(
        &self,
        row: &[Phrase<'a>],
        titles: &[Phrase],
        heading: &[(State, usize)],
        cells: &mut Cells<'a>,
        paper: &Paper,
    ) -> Result<(), Diagnostic> {
        let Some(own) = self.state(row[0]) else { return Ok(()) };
        heading.iter().for_each(|&(other, _)| _ = cells.insert([own, other], row[0].part(0..0)));
        let columns: Vec<usize> = heading.iter().map(|&(_, index)| paper.column(titles[index])).collect();
        for (index, &cell) in row.iter().enumerate().skip(1).filter(|(_, cell)| !cell.is_empty()) {
            // Without separators a cell is under the nearest heading, or if the headings are not lined up, simply the next.
            let under = if self.separator != Separator::Spaces {
                heading.iter().position(|&(_, own)| own + usize::from(heading[0].1 == 0) == index)
            } else if columns[0] > paper.column(row[0]) {
                let column = paper.column(cell);
                (0..columns.len()).min_by_key(|&at| columns[at].abs_diff(column))
            } else {
                Some(index - 1).filter(|&at| at < heading.len())
            };
            let Some(under) = under else {
                return Err(paper
                    .error(cell, "this mark stands under no state")
                    .hint("line the marks up with the row of state names"));
            };
            cells.insert([own, heading[under].0], cell);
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
            let Some(own) = self.state(last).filter(|own| marks.len() == above.len() && !above.contains(own)) else {
                break;
            };
            cells.extend(above.iter().zip(marks).map(|(&other, &mark)| ([own, other], mark)));
            above.push(own);
        }
        let has_marks = cells.values().any(|&cell| !UNMARKED.contains(&cell.as_str()) && self.state(cell).is_none());
        (above.len() > self.least && has_marks).then_some((cells, above.len()))
    }
}

fn table<'a>(cells: &Cells, phrases: Vec<Phrase<'a>>) -> Table<'a> {
    let has = |signs: &[&str]| cells.values().any(|cell| signs.contains(&cell.as_str()));
    let has_crosses = has(&CROSSES);
    // A tick is a mark, unless crosses are the marks.
    let is_mark =
        |cell: &Phrase| !(UNMARKED.contains(&cell.as_str()) || (has_crosses && TICKS.contains(&cell.as_str())));
    // In a square, a half that is all marks beside one that has some is only filled in.
    let half = |is_upper: bool| {
        cells.iter().filter(move |([row, column], _)| {
            row != column && (row < column) == is_upper && cells.contains_key(&[*column, *row])
        })
    };
    let is_filler = |is_upper: bool| {
        half(is_upper).all(|(_, cell)| is_mark(cell)) && half(!is_upper).any(|(_, cell)| is_mark(cell))
    };
    let fillers = [false, true].map(|is_upper| is_filler(is_upper) && !is_filler(!is_upper));
    let mut pairs: BTreeMap<[State; 2], Pair> = BTreeMap::new();
    for (&[row, column], cell) in cells.iter().filter(|([row, column], _)| row != column) {
        if fillers[usize::from(row < column)] && cells.contains_key(&[column, row]) {
            continue;
        }
        let states = [row.min(column), row.max(column)];
        let span = if cell.is_empty() { cell.line().body().span() } else { cell.span() };
        let pair = Pair { states, is_equivalent: !is_mark(cell), span };
        let known = pairs.entry(states).or_insert(pair);
        if known.is_equivalent && !pair.is_equivalent {
            *known = pair;
        }
    }
    let data: Vec<Pair> = pairs.into_values().collect();
    let inverted = |pair: &Pair| Pair { is_equivalent: !pair.is_equivalent, ..*pair };
    let inverse = (has(&TICKS) && !has_crosses).then(|| data.iter().map(inverted).collect());
    Table { attempt: Attempt { data, phrases }, inverse }
}
