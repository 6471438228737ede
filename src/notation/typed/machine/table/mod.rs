//! Transition tables: a row for each state and a column for each symbol, or the other way round, or a row for each
//! move under titles such as `State`, `Input` and `Next`.

mod cells;
mod grid;
mod header;
mod legend;
mod titled;

use super::known::targets_of;
use super::marks::declarations;
use super::names::{self, state_key};
use super::statement::{Key, Move, Statement, Target, field};
use super::syntax::Syntax;
use crate::notation::draft::Field;
use crate::notation::keywords::spells_epsilon;
use crate::notation::numbering::is_numbering;
use crate::notation::page::{Line, Phrase, Setting, TokenKind};
use crate::notation::table::{Separator, is_ruler, is_vacant};
use crate::notation::typed::outline::Entry;
use crate::notation::typed::position::Position;
use crate::notation::{Diagnostic, Kind};
use cells::{Lead, flag};
use grid::Grid;
use header::Column;
use rustc_hash::FxHashSet;

pub struct Table<'a> {
    /// How many lines it takes, with its header.
    pub lines: usize,
    pub entries: Vec<Entry<'a, Statement<'a>>>,
    /// The cells that only explain.
    pub remarks: Vec<Phrase<'a>>,
}

/// A state with its moves.
struct Row<'a> {
    whole: Phrase<'a>,
    lead: Lead<'a>,
    moves: Vec<Move<'a>>,
}

impl<'a> Row<'a> {
    fn state(&self) -> Phrase<'a> {
        self.lead.names[0]
    }

    fn targets(&self) -> impl Iterator<Item = Phrase<'a>> {
        self.moves.iter().filter_map(|step| match step.target {
            Target::Named(listed) => Some(listed),
            Target::AmongOutputs | Target::AmongOutputsOrSame => None,
        })
    }

    fn names(&self) -> impl Iterator<Item = Phrase<'a>> {
        let members = self.targets().flat_map(names::members);
        [self.state()].into_iter().chain(self.targets()).chain(members)
    }
}

impl Syntax<'_> {
    /// The table whose header is the first of these lines.
    pub fn table<'a>(self, lines: &'a [Line]) -> Result<Option<Table<'a>>, Diagnostic> {
        let [header, _, ..] = lines else { return Ok(None) };
        let may_be_header = match header.setting {
            Setting::Row => true,
            Setting::Text | Setting::Code | Setting::Maths => {
                !header.body().has(TokenKind::Arrow) || header.body().as_str().starts_with('|')
            }
            Setting::Heading | Setting::Drawing(_) | Setting::Picture => false,
        };
        // Where `=` is a symbol, the parts of `δ(p, a) = end` could each head a column.
        let is_equation = header.body().has(TokenKind::Symbol('='))
            && header.body().cursor().sees(|cursor| self.moves(cursor, Position::LineStart));
        if !may_be_header || is_numbering(header.whole().trimmed()) || (is_equation && header.setting != Setting::Row) {
            return Ok(None);
        }
        let mut separators = Separator::candidates(header);
        // Tabs may only align the columns, so they count where spaces leave a row short.
        separators.sort_by_key(|&separator| separator == Separator::Tabs);
        for separator in separators {
            let grid = Grid { lines, separator };
            if let Some(table) = self.by_symbols(grid)? {
                return Ok(Some(table));
            }
            if let Some(table) = self.by_titles(grid)?.or_else(|| self.transposed(grid)).or_else(|| self.legend(grid)) {
                return Ok(Some(table));
            }
        }
        Ok(None)
    }

    /// A row for each state and a column for each symbol.
    fn by_symbols<'a>(self, grid: Grid<'a>) -> Result<Option<Table<'a>>, Diagnostic> {
        let (columns, mut lines) = match self.columns_under_two_lines(grid) {
            Some(header) => header,
            None => match self.columns(grid) {
                Some(columns) => (columns, 1),
                None => return Ok(None),
            },
        };
        let has_tabs = grid.separator == Separator::Spaces && grid.lines[0].whole().as_str().contains('\t');
        let mut rows: Vec<Row> = Vec::new();
        let mut named = FxHashSet::default();
        while let Some(line) = grid.row(lines) {
            if is_ruler(line) {
                lines += 1;
                continue;
            }
            let mut row = self.row(grid, lines, &columns);
            if row.is_none() && has_tabs {
                row = self.row(Grid { separator: Separator::Tabs, ..grid }, lines, &columns);
            }
            match row {
                Some(row) if rows.is_empty() || grid.is_fenced() || self.belongs(&row, &named) => {
                    named.extend(row.names().map(|name| state_key(name.as_str())));
                    named.extend(row.moves.iter().flat_map(targets_of).map(state_key));
                    rows.push(row);
                }
                None if !rows.is_empty() && self.is_broken_row(grid, lines) => {
                    let cells = columns.iter().filter(|column| matches!(column, Column::Symbol(_))).count();
                    return Err(grid.broken_row(lines, &format!("a state and {cells} cells")));
                }
                Some(_) | None => break,
            }
            lines += 1;
        }
        if rows.is_empty() || self.are_moves(&rows) {
            return Ok(None);
        }
        Ok(Some(finished(rows, lines)))
    }

    /// Under the move `d a e`, which looks like a header, the next moves have symbols where states should be. Where
    /// states are named like symbols, a state that heads two rows shows it.
    fn are_moves(self, rows: &[Row]) -> bool {
        let first_cells: Option<Vec<Phrase>> = rows.iter().map(|row| row.targets().next()).collect();
        let Some(first_cells) = first_cells else { return false };
        let is_in_alphabet = |name: Phrase| self.alphabet.has(name.as_str());
        let are_read = first_cells.iter().all(|&cell| is_in_alphabet(cell) || spells_epsilon(cell.as_str()))
            && first_cells.iter().any(|&cell| is_in_alphabet(cell));
        let states: FxHashSet<&str> = rows.iter().map(|row| row.state().as_str()).collect();
        are_read && (states.len() < rows.len() || !rows.iter().any(|row| is_in_alphabet(row.state())))
    }

    /// Whether a line of bare words is a row, and not a sentence or a declaration of the right length.
    fn belongs(self, row: &Row, named: &FxHashSet<String>) -> bool {
        let is_named = |name: Phrase| named.contains(&state_key(name.as_str()));
        let is_caption = row.state().meaning().names_a_part() && row.lead.keys.is_empty();
        // `The start state is p.` names a state of the table, and has as many words as a row may have cells.
        let is_sentence = self.is_plain_word(row.state()) && row.whole.trimmed().as_str().ends_with('.');
        let is_unrelated = row.names().any(|name| self.has_stranger(name)) && !row.names().any(is_named);
        let is_prose = is_sentence || is_unrelated;
        is_named(row.state()) || !(is_caption || is_prose)
    }

    /// Whether a line that is no row was meant as one.
    fn is_broken_row(self, grid: Grid, index: usize) -> bool {
        let line = &grid.lines[index];
        let cells = grid.cells(index);
        let is_names =
            |&cell: &Phrase| (self.lead(&[cell]).is_some() || is_vacant(cell.as_str())) && !self.has_stranger(cell);
        let starts_with_state = cells.iter().find(|cell| !cell.is_empty()).is_some_and(is_names);
        let is_bare = cells.iter().all(is_names) && !line.whole().has(TokenKind::Sign(':'));
        let is_in_table = line.block == grid.lines[0].block && grid.has_several_cells(index);
        is_in_table && starts_with_state && (grid.is_fenced() || is_bare)
    }

    fn row<'a>(self, grid: Grid<'a>, index: usize, columns: &[Column]) -> Option<Row<'a>> {
        let mut cells = grid.cells(index);
        let has_dash = grid.separator == Separator::Spaces && grid.has_dash(index) && cells.first()?.as_str() == "-";
        if has_dash {
            cells.remove(0);
        }
        let titled_leads = columns.iter().take_while(|column| matches!(column, Column::Lead)).count();
        let mut columns = &columns[titled_leads..];
        let is_long = cells.len() > titled_leads.max(1) + columns.len();
        let ends_in_plus = is_long && cells.pop_if(|last| last.as_str() == "+").is_some();
        // Between spaces, a row can only leave a flag out by ending early.
        let lacks_flag = matches!(columns.last(), Some(Column::Flag(_))) && flag(*cells.last()?).is_none();
        if lacks_flag && !grid.separator.is_positional() {
            columns = &columns[..columns.len() - 1];
        }
        let (leading, rest) =
            cells.split_at_checked(leading_cells(&cells, titled_leads, columns.len(), grid.separator)?)?;
        let mut lead = self.lead(leading).filter(|lead| !lead.names.is_empty())?;
        let has_surplus = rest.iter().skip(columns.len()).any(|cell| !cell.is_empty());
        // Two names need cells to show where they end: `F = {q}` under a table is a declaration.
        let has_borders = grid.separator.is_positional() && cells.len() > 1;
        if has_surplus || (lead.names.len() > 1 && !has_borders) {
            return None;
        }
        if ends_in_plus {
            lead.keys.push(Key::Final);
        }
        if has_dash && !grid.has_dash(index - 1) && !grid.has_dash(index + 1) {
            lead.keys.push(Key::Start);
        }
        let mut moves = Vec::new();
        for (column, &cell) in columns.iter().zip(rest) {
            match column {
                Column::Symbol(inputs) => moves.extend(self.cell_moves(lead.names[0], inputs, cell)?),
                Column::Flag(key) => lead.add_flag(*key, cell)?,
                Column::Lead | Column::Remark => lead.remarks.push(cell),
            }
        }
        Some(Row { whole: grid.lines[index].whole(), lead, moves })
    }

    /// A column for each state and a row for each symbol.
    fn transposed(self, grid: Grid<'_>) -> Option<Table<'_>> {
        if !grid.is_fenced() {
            return None;
        }
        let header = grid.cells(0);
        let whole = grid.lines[0].whole();
        let column = |&cell| {
            let lead = self.lead(&[cell]).filter(|lead| lead.names.len() == 1)?;
            Some(Row { whole, lead, moves: Vec::new() })
        };
        let mut states: Vec<Row> = header[1..].iter().map(column).collect::<Option<_>>()?;
        // Two columns are likelier sample words with their results.
        if states.len() < 2 {
            return None;
        }
        let mut symbols = FxHashSet::default();
        let mut lines = 1;
        while grid.row(lines).is_some() {
            let cells = grid.cells(lines);
            let read = self.column_symbols(cells[0])?;
            let is_symbol = self.is_symbol(read[0]) || self.kind == Kind::Tm;
            if !is_symbol || cells.len() > header.len() || !symbols.insert(cells[0].as_str()) {
                return None;
            }
            let inputs: Vec<Field> = read.into_iter().map(field).collect();
            for (state, &cell) in states.iter_mut().zip(&cells[1..]) {
                state.moves.extend(self.cell_moves(state.state(), &inputs, cell)?);
            }
            lines += 1;
        }
        // In a table of sample words, no cell names a column.
        let names: FxHashSet<String> = states.iter().map(|row| state_key(row.state().as_str())).collect();
        let is_linked = |row: &Row| {
            if self.is_finite() {
                row.targets().any(|name| names.contains(&state_key(name.as_str())))
            } else {
                row.moves.iter().any(|step| !step.outputs.is_empty())
            }
        };
        states.iter().any(is_linked).then(|| finished(states, lines))
    }
}

/// How many of a row's cells stand before its first move. A header may have no title for them.
fn leading_cells(cells: &[Phrase], titled: usize, columns: usize, separator: Separator) -> Option<usize> {
    let filled = cells.iter().rposition(|cell| !cell.is_empty())? + 1;
    match separator {
        Separator::Spaces => cells.len().checked_sub(columns),
        // Editors take the tabs off the end of a line.
        Separator::Tabs => Some(titled.max(filled.saturating_sub(columns)).max(1)),
        Separator::Document | Separator::Bars | Separator::Semicolons | Separator::Commas => {
            if titled == 0 {
                (cells.len() > columns).then_some(filled.saturating_sub(columns).max(1))
            } else {
                (cells.len() > titled).then_some(titled)
            }
        }
    }
}

/// Where states have two names, the one that the cells use counts.
fn finished(rows: Vec<Row<'_>>, lines: usize) -> Table<'_> {
    let entered: FxHashSet<String> = rows.iter().flat_map(Row::targets).map(|name| state_key(name.as_str())).collect();
    let uses = |place: usize| {
        let names = rows.iter().filter_map(|row| row.lead.names.get(place));
        names.filter(|name| entered.contains(&state_key(name.as_str()))).count()
    };
    let place = if uses(1) > uses(0) { 1 } else { 0 };
    let listed: FxHashSet<String> = rows.iter().map(|row| state_key(row.state().as_str())).collect();
    let mut table = Table { lines, entries: Vec::new(), remarks: Vec::new() };
    for mut row in rows {
        let mut state = row.lead.names.remove(place.min(row.lead.names.len() - 1));
        // `2F` is the final state 2, if that is entered and has no row of its own.
        if let Some(stem) = state.as_str().strip_suffix('F').map(str::trim_end)
            && !stem.is_empty()
            && !entered.contains(&state_key(state.as_str()))
            && !listed.contains(&state_key(stem))
            && (entered.contains(&state_key(stem)) || stem.parse::<usize>().is_ok())
        {
            state = state.letters(0..stem.len());
            row.lead.keys.push(Key::Final);
        }
        let moves = row.moves.into_iter().map(|step| Statement::Move(Move { from: state, ..step }));
        let statements = [Statement::Row(state)].into_iter().chain(declarations(state, &row.lead.keys)).chain(moves);
        table.entries.extend(statements.map(|statement| Entry::new(statement, row.whole)));
        table.remarks.extend(row.lead.names.into_iter().chain(row.lead.remarks));
    }
    table
}
