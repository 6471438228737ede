//! Transition tables: a row for each state and a column for each symbol, or the other way round, or a row for each
//! move under titles such as `State`, `Input` and `Next`.

use super::names::{self, state_key};
use super::statement::{Key, Move, Statement, Target, Value, field};
use super::syntax::Syntax;
use crate::model::machine::Direction;
use crate::notation::draft::{Field, direction};
use crate::notation::keywords::{Concept, Meaning, meaning};
use crate::notation::page::{Line, Phrase, Setting, TokenKind};
use crate::notation::table::{Separator, is_ruler, is_vacant};
use crate::notation::typed::outline::Entry;
use crate::notation::{Cause, Diagnostic, Kind, limit};
use rustc_hash::FxHashSet;

pub struct Table<'a> {
    /// How many lines it takes, with its header.
    pub lines: usize,
    pub entries: Vec<Entry<'a, Statement<'a>>>,
    /// The cells that only explain.
    pub remarks: Vec<Phrase<'a>>,
}

#[derive(Clone)]
pub(super) enum Column {
    /// Names the row's state, or marks it.
    Lead,
    /// What is read.
    Symbol(Vec<Field>),
    /// Says yes or no: whether the state starts, or is final.
    Flag(Key),
    Remark,
}

/// What the leading cells of a row say.
#[derive(Default)]
struct Lead<'a> {
    names: Vec<Phrase<'a>>,
    keys: Vec<Key>,
    remarks: Vec<Phrase<'a>>,
}

struct Row<'a> {
    whole: Phrase<'a>,
    lead: Lead<'a>,
    moves: Vec<Move<'a>>,
}

impl Syntax<'_> {
    /// The table whose header is the first of these lines.
    pub fn table<'a>(self, lines: &'a [Line]) -> Result<Option<Table<'a>>, Diagnostic> {
        if lines.len() < 2 {
            return Ok(None);
        }
        let mut separators = Separator::candidates(&lines[0]);
        // Tabs may only align the columns, so they count where spaces leave a row short.
        separators.sort_by_key(|&separator| separator == Separator::Tabs);
        for separator in separators {
            let grid = Grid { lines, separator };
            let table = match self.by_symbols(grid)? {
                None => self.by_titles(grid)?.or_else(|| self.transposed(grid)),
                found => found,
            };
            if table.is_some() {
                return Ok(table);
            }
        }
        Ok(None)
    }

    fn columns(self, header: &[Phrase], separator: Separator) -> Option<Vec<Column>> {
        let length = header.iter().rposition(|cell| !cell.is_empty())? + 1;
        let mut columns: Vec<Column> = Vec::new();
        let mut seen = FxHashSet::default();
        let mut sure = 0;
        for &cell in header[..length].iter().take(limit::SYMBOLS) {
            let words = cell.words().fold(Meaning::default(), |all, word| all.with(meaning(word.as_str())));
            let is_corner =
                columns.is_empty() && ["q", "Q", "δ"].contains(&cell.as_str()) && !self.alphabet.has(cell.as_str());
            let column = match self.column_symbols(cell).filter(|_| !is_corner) {
                Some(symbols) if seen.insert(cell.as_str()) => {
                    sure += usize::from(self.is_symbol(symbols[0]) || !self.is_finite() || symbols[0].len() > 1);
                    Column::Symbol(symbols.into_iter().map(field).collect())
                }
                Some(_) => return None,
                None if words.has(Concept::Final) && !words.has(Concept::Start) => Column::Flag(Key::Final),
                None if words.has(Concept::Start) && !words.has(Concept::State) && !words.has(Concept::Final) => {
                    Column::Flag(Key::Start)
                }
                None if seen.is_empty() => Column::Lead,
                None if matches!(separator, Separator::Document | Separator::Bars | Separator::Tabs) && sure > 0 => {
                    Column::Remark
                }
                None => return None,
            };
            columns.push(column);
        }
        let is_title = |cell: &Phrase| {
            cell.is_empty()
                || cell.len() > 1
                || self.is_stranger(*cell)
                || ["q", "Q", "δ", "d"].contains(&cell.as_str())
        };
        let leads = columns.iter().take_while(|column| !matches!(column, Column::Symbol(_))).count();
        let is_titled = header[..leads]
            .iter()
            .all(|cell| is_title(cell) && !cell.has(TokenKind::Sign(':')) && !cell.has(TokenKind::Sign('=')));
        // `even a odd` is a move, so among bare words a title needs nothing but symbols beside it.
        let is_bare = !matches!(separator, Separator::Document | Separator::Bars | Separator::Tabs) && leads > 0;
        let is_header =
            sure > 0 && (separator == Separator::Document || is_titled) && (!is_bare || sure == seen.len() || sure > 1);
        is_header.then_some(columns)
    }

    /// What is read in a column with this title: `a`, `a, b`, `Read a`, `δ(q, a)`, or `a, Z` for a pushdown automaton.
    pub(super) fn column_symbols(self, title: Phrase) -> Option<Vec<Phrase>> {
        let mut cursor = title.cursor();
        let inner = match cursor.attempt(|cursor| self.call(cursor).filter(|_| title.kind(0) == Some(TokenKind::Word)))
        {
            Some(fields) if cursor.is_done() => fields[1].to(fields[fields.len() - 1]),
            Some(_) | None => {
                let is_title = |word: Phrase| {
                    self.is_stranger(word)
                        && meaning(word.as_str()).has_any(&[
                            Concept::Input,
                            Concept::On,
                            Concept::Symbol,
                            Concept::Next,
                            Concept::State,
                            Concept::For,
                            Concept::Move,
                        ])
                };
                while cursor.take_if(is_title).is_some() {}
                if cursor.rest().len() < title.len() {
                    cursor.attempt(|cursor| (cursor.word(), cursor.sign("=:")).1);
                } else {
                    cursor.attempt(|cursor| cursor.word().and_then(|_| cursor.sign("=")));
                }
                cursor.rest().unwrapped('(')
            }
        };
        let parts = inner.split(|kind| matches!(kind, TokenKind::Sign(',' | '/')));
        let is_one = |part: &Phrase| {
            let is_tape_symbol = self.kind == Kind::Tm && part.len() == 1 && meaning(part.as_str()).has(Concept::Blank);
            self.is_symbol(*part) || part.as_str().chars().count() == 1 || is_tape_symbol
        };
        match self.kind {
            Kind::Pda => (parts.len() == 2 && self.is_symbol(parts[0])).then_some(parts),
            Kind::Tm => {
                let is_name = |part: &Phrase| {
                    part.is(TokenKind::Word) && (part.as_str().ends_with('\'') || self.is_known_symbol(*part))
                };
                (parts.iter().all(|part| is_one(part) || is_name(part)) && !inner.has(TokenKind::Sign('/')))
                    .then_some(parts)
            }
            _ => {
                let is_list = parts.iter().all(|part| self.is_symbol(*part));
                let is_class = inner.inside('[').is_some_and(|class| !self.has_stranger(class))
                    || ["other", "else"].contains(&inner.as_str());
                (is_one(&inner) && !inner.is(TokenKind::Arrow) || is_list || is_class).then_some(vec![inner])
            }
        }
    }

    fn by_symbols<'a>(self, grid: Grid<'a>) -> Result<Option<Table<'a>>, Diagnostic> {
        let Some(columns) = self.columns(&grid.cells(0), grid.separator) else { return Ok(None) };
        let mut rows: Vec<Row> = Vec::new();
        let mut named = FxHashSet::default();
        let mut lines = 1;
        while let Some(line) = grid.row(lines) {
            if is_ruler(line) {
                lines += 1;
                continue;
            }
            let by_tabs = || {
                let has_tabs = grid.separator == Separator::Spaces && grid.lines[0].whole().as_str().contains('\t');
                let tabs = Grid { separator: Separator::Tabs, ..grid };
                has_tabs.then(|| self.row(line.whole(), tabs.cells(lines), &columns, Separator::Tabs))?
            };
            let row = self.row(line.whole(), grid.cells(lines), &columns, grid.separator).or_else(by_tabs);
            match row {
                Some(row) if rows.is_empty() || grid.is_fenced() || self.belongs(&row, &named) => {
                    named.extend(row.names().map(|name| state_key(name.as_str())));
                    rows.push(row);
                }
                None if !rows.is_empty() && self.is_broken_row(grid, lines) => {
                    let cells = columns.iter().filter(|column| matches!(column, Column::Symbol(_))).count();
                    return Err(broken_row(line, &format!("a state and {cells} cells")));
                }
                Some(_) | None => break,
            }
            lines += 1;
        }
        Ok((!rows.is_empty()).then(|| finished(rows, lines)))
    }

    /// Whether a line of bare words is a row, and not a sentence or a declaration of the right length.
    fn belongs(self, row: &Row, named: &FxHashSet<String>) -> bool {
        let is_named = |name: Phrase| named.contains(&state_key(name.as_str()));
        let state = row.lead.names[0];
        let is_caption = meaning(state.as_str()).names_a_part() && row.lead.keys.is_empty();
        let is_prose = row.names().any(|name| self.has_stranger(name)) && !row.names().any(is_named);
        is_named(state) || !(is_caption || is_prose)
    }

    fn is_broken_row(self, grid: Grid, index: usize) -> bool {
        let cells = grid.cells(index);
        let line = &grid.lines[index];
        let is_names = |cell: &Phrase| self.lead(&[*cell]).is_some() || is_vacant(cell.as_str());
        let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
        let starts_with_state = cells
            .iter()
            .find(|cell| !cell.is_empty())
            .is_some_and(|first| is_names(first) && !self.has_stranger(*first));
        let is_bare =
            cells.iter().all(is_names) && !self.has_stranger(line.whole()) && !line.whole().has(TokenKind::Sign(':'));
        line.block == grid.lines[0].block && filled > 1 && starts_with_state && (grid.is_fenced() || is_bare)
    }

    fn row<'a>(
        self,
        whole: Phrase<'a>,
        mut cells: Vec<Phrase<'a>>,
        columns: &[Column],
        separator: Separator,
    ) -> Option<Row<'a>> {
        let leads = columns.iter().take_while(|column| matches!(column, Column::Lead)).count();
        let mut columns = &columns[leads..];
        let mut keys = Vec::new();
        if cells.len() > leads.max(1) + columns.len() && cells.pop_if(|last| last.as_str() == "+").is_some() {
            keys.push(Key::Final);
        }
        let lead_cells = if separator.is_positional() {
            let surplus =
                cells.iter().rposition(|cell| !cell.is_empty())?.saturating_add(1).saturating_sub(columns.len());
            if leads == 0 && cells.len() <= columns.len() && separator != Separator::Tabs {
                return None;
            }
            if leads == 0 || separator == Separator::Tabs { leads.max(surplus).max(1) } else { leads }
        } else {
            if matches!(columns.last(), Some(Column::Flag(_))) && cells.last().is_some_and(|last| flag(*last).is_none())
            {
                columns = &columns[..columns.len() - 1];
            }
            cells.len().checked_sub(columns.len())?
        };
        let mut lead = self.lead(cells.get(..lead_cells)?).filter(|lead| !lead.names.is_empty())?;
        let is_overlong = cells.iter().skip(lead_cells + columns.len()).any(|cell| !cell.is_empty());
        if is_overlong
            || (lead.names.len() > 1 && !separator.is_positional())
            || (cells.len() == 1 && separator != Separator::Tabs)
        {
            return None;
        }
        lead.keys.extend(keys);
        let mut moves = Vec::new();
        for (column, &cell) in columns.iter().zip(&cells[lead_cells..]) {
            match column {
                Column::Symbol(inputs) => moves.extend(self.cell_moves(lead.names[0], inputs, cell)?),
                Column::Flag(key) => lead.keys.extend(flag(cell)?.then_some(*key)),
                Column::Lead | Column::Remark => lead.remarks.push(cell),
            }
        }
        Some(Row { whole, lead, moves })
    }

    /// Reads `→ q0`, `*q1`, `q2 (final)`, `(q3)`, or a cell with nothing but marks.
    fn lead<'a>(self, cells: &[Phrase<'a>]) -> Option<Lead<'a>> {
        let mut lead = Lead::default();
        for cell in cells {
            let mut cursor = cell.cursor();
            let mut has_name = false;
            while !cursor.is_done() {
                if let Some(keys) = cursor.attempt(|cursor| mark(cursor.advance()?, cursor)) {
                    lead.keys.extend(keys);
                    continue;
                }
                let is_named = has_name || !lead.names.is_empty();
                if let Some(aside) = cursor.attempt(|cursor| cursor.group("([").filter(|_| has_name)) {
                    let keys = roles_in(aside);
                    lead.remarks.extend(keys.is_empty().then_some(aside));
                    lead.keys.extend(keys);
                } else if let Some(word) = cursor.take_if(|word| {
                    (is_named || cells.len() > 1 && cell.len() == 1)
                        && !roles_in(word).is_empty()
                        && !self.is_in_a_move(word)
                }) {
                    lead.keys.extend(roles_in(word));
                } else if has_name {
                    // `{p, q} = A` gives the state a second name.
                    let alias = cursor.sign("=").and_then(|_| names::state(&mut cursor))?;
                    lead.names.push(alias);
                } else {
                    let name = self.cell_state(&mut cursor)?;
                    let circled = name.inside('(').filter(|inner| !inner.has(TokenKind::Sign(',')));
                    lead.keys.extend(circled.map(|_| Key::Final));
                    lead.names.push(circled.map_or(name, |inner| inner.unwrapped('(')));
                    has_name = true;
                }
            }
        }
        Some(lead)
    }

    /// Within a cell a state may be `q0, q1` or `q0 q1`, since the cell's borders do the work of brackets.
    fn cell_state<'a>(self, cursor: &mut crate::notation::page::Cursor<'a>) -> Option<Phrase<'a>> {
        let first = names::state(cursor)?;
        let mut last = first;
        while let Some(next) = cursor.attempt(|cursor| {
            cursor.sign(",");
            cursor.take_if(|word| word.is(TokenKind::Word) && !self.is_stranger(word))
        }) {
            last = next;
        }
        Some(first.to(last))
    }

    pub(super) fn cell_moves<'a>(self, from: Phrase<'a>, inputs: &[Field], cell: Phrase<'a>) -> Option<Vec<Move<'a>>> {
        let step = |target, outputs| Move { from, inputs: inputs.to_vec(), target, outputs, span: cell.span() };
        // A head that stays, with nothing else changed, can only mean that the machine halts.
        let stops =
            self.kind == Kind::Tm && direction(cell.as_str()) == Some(Direction::Stay) && !self.is_known_state(cell);
        if cell.is_empty() || stops {
            return Some(Vec::new());
        }
        if self.is_finite() {
            // The marks of a state are sometimes repeated wherever it is entered.
            let mut cursor = cell.without_closing("*").cursor();
            cursor.sign("*");
            let listed = cursor.rest();
            let is_names = is_vacant(listed.as_str()) || names::members(listed).into_iter().all(names::is_state);
            return is_names.then(|| vec![step(Target::Named(listed), Vec::new())]);
        }
        let mut cursor = cell.cursor();
        let Some(results) = self.results(&mut cursor).filter(|_| cursor.is_done()) else {
            let halts =
                self.kind == Kind::Tm && names::is_state(cell) && cell.len() == 1 && direction(cell.as_str()).is_none();
            return halts.then(|| vec![step(Target::Named(cell), Vec::new())]);
        };
        let outputs = |fields: Vec<Phrase>| fields.into_iter().map(field).collect();
        let moves = results.into_iter().map(|fields| step(Target::AmongOutputsOrSame, outputs(fields)));
        // A title such as `a, b` over the moves of one tape lists several symbols.
        let for_each_symbol = |step: Move<'a>| match self.kind == Kind::Tm && step.outputs.len() <= 3 {
            true => step.inputs.iter().map(|input| Move { inputs: vec![input.clone()], ..step.clone() }).collect(),
            false => vec![step],
        };
        Some(moves.flat_map(for_each_symbol).collect())
    }

    /// A column for each state and a row for each symbol.
    fn transposed(self, grid: Grid<'_>) -> Option<Table<'_>> {
        let header = grid.cells(0);
        let reads_symbol = |index: usize| {
            let cells = grid.row(index).map(|_| grid.cells(index))?;
            let symbols = self.column_symbols(*cells.first()?)?;
            (cells.len() <= header.len() && cells.len() > 1)
                .then(|| (symbols.into_iter().map(field).collect::<Vec<_>>(), cells))
        };
        let is_symbol = |(symbols, _): &(Vec<Field>, _)| self.alphabet.has(&symbols[0].text) || self.kind == Kind::Tm;
        if !grid.is_fenced() || !reads_symbol(1).is_some_and(|first| is_symbol(&first)) {
            return None;
        }
        let lead = |&cell| self.lead(&[cell]).filter(|lead| lead.names.len() == 1);
        let whole = grid.lines[0].whole();
        let mut rows = header[1..]
            .iter()
            .map(|cell| Some(Row { whole, lead: lead(cell)?, moves: Vec::new() }))
            .collect::<Option<Vec<Row>>>()?;
        let mut seen = FxHashSet::default();
        let mut lines = 1;
        while grid.row(lines).is_some() {
            let (inputs, cells) = reads_symbol(lines).filter(|(_, cells)| seen.insert(cells[0].as_str()))?;
            for (row, &cell) in rows.iter_mut().zip(&cells[1..]) {
                row.moves.extend(self.cell_moves(row.lead.names[0], &inputs, cell)?);
            }
            lines += 1;
        }
        let states: FxHashSet<String> = rows.iter().map(|row| state_key(row.lead.names[0].as_str())).collect();
        let enters_column = |row: &Row| row.names().skip(1).any(|name| states.contains(&state_key(name.as_str())));
        (!self.is_finite() || rows.iter().any(enters_column)).then(|| finished(rows, lines))
    }

    /// The state that heads a row of moves, with the statements that its marks make.
    pub(super) fn marked<'a>(self, cell: Phrase<'a>) -> Option<(Phrase<'a>, Vec<Statement<'a>>)> {
        let lead = self.lead(&[cell]).filter(|lead| lead.names.len() == 1)?;
        let state = lead.names[0];
        Some((state, lead.keys.into_iter().map(|key| Statement::Declaration(key, Value::Listed(state))).collect()))
    }
}

/// Lines that may be a table, with what parts their cells.
#[derive(Clone, Copy)]
pub(super) struct Grid<'a> {
    pub lines: &'a [Line],
    pub separator: Separator,
}

impl<'a> Grid<'a> {
    /// Whether the rows show by themselves that they are a table's.
    pub fn is_fenced(self) -> bool {
        matches!(self.separator, Separator::Document | Separator::Bars)
    }

    /// The line, if it can be a row of this table.
    pub fn row(self, index: usize) -> Option<&'a Line> {
        let line = self.lines.get(index)?;
        let header = &self.lines[0];
        let belongs = match self.separator {
            Separator::Document => line.block == header.block,
            Separator::Bars => line.block == header.block && (is_ruler(line) || line.whole().as_str().contains('|')),
            _ => matches!(line.setting, Setting::Text | Setting::Code | Setting::Maths),
        };
        belongs.then_some(line)
    }

    /// A bullet or quote mark that the header has too marks no state.
    pub fn cells(self, index: usize) -> Vec<Phrase<'a>> {
        let line = &self.lines[index];
        let shared = self.lines[0].marker();
        let is_shared = !shared.is_empty() && line.marker().as_str().starts_with(shared.as_str());
        let row = if is_shared { line.whole().after(line.marker().part(0..shared.len())) } else { line.whole() };
        let end = row.tokens().iter().rposition(|token| token.kind != TokenKind::Comment).map_or(0, |last| last + 1);
        self.separator.cells(row.part(0..end))
    }
}

impl<'a> Row<'a> {
    /// The row's own state, and then those that its cells name.
    fn names(&self) -> impl Iterator<Item = Phrase<'a>> {
        let targets = self.moves.iter().filter_map(|step| match step.target {
            Target::Named(listed) => Some(listed),
            Target::AmongOutputs | Target::AmongOutputsOrSame => None,
        });
        self.lead.names.iter().copied().take(1).chain(targets)
    }
}

/// A table of the subset construction may give each state two names. The one that the cells use counts.
fn finished(rows: Vec<Row<'_>>, lines: usize) -> Table<'_> {
    let entered: FxHashSet<String> =
        rows.iter().flat_map(|row| row.names().skip(1)).map(|name| state_key(name.as_str())).collect();
    let uses = |place: usize| {
        let names = rows.iter().filter_map(|row| row.lead.names.get(place));
        names.filter(|name| entered.contains(&state_key(name.as_str()))).count()
    };
    let place = usize::from(uses(1) > uses(0));
    let mut table = Table { lines, entries: Vec::new(), remarks: Vec::new() };
    for mut row in rows {
        let state = row.lead.names.remove(place.min(row.lead.names.len() - 1));
        table.remarks.extend(row.lead.names.into_iter().chain(row.lead.remarks));
        let roles = row.lead.keys.into_iter().map(|key| Statement::Declaration(key, Value::Listed(state)));
        let moves = row.moves.into_iter().map(|step| Statement::Move(Move { from: state, ..step }));
        let statements = [Statement::Row(state)].into_iter().chain(roles).chain(moves);
        table.entries.extend(statements.map(|statement| Entry::new(statement, row.whole)));
    }
    table
}

/// What the sign before or after a state says of it.
fn mark(token: Phrase, rest: &mut crate::notation::page::Cursor) -> Option<Vec<Key>> {
    match token.kind(0)? {
        TokenKind::Arrow => Some(vec![Key::Start]),
        kind => match kind.character()? {
            '>' | '►' | '▶' | '▷' | '⇀' => Some(vec![Key::Start]),
            '*' | '←' | '+' | '★' | '◎' | '⊙' => Some(vec![Key::Final]),
            '<' => rest.sign("-").map(|_| vec![Key::Final]),
            '↔' | '⇄' | '⇆' | '±' => Some(vec![Key::Start, Key::Final]),
            ':' | ',' | '^' => Some(Vec::new()),
            _ => None,
        },
    }
}

/// The roles that words such as `start` and `accepting` give a state.
fn roles_in(words: Phrase) -> Vec<Key> {
    let all = words.words().fold(Meaning::default(), |all, word| all.with(meaning(word.as_str())));
    let roles = [(Concept::Start, Key::Start), (Concept::Final, Key::Final)];
    let has = |&(concept, _): &(Concept, Key)| all.has(concept) && !all.has(Concept::Not);
    roles.into_iter().filter(has).map(|(_, key)| key).collect()
}

/// Whether a cell says yes.
fn flag(cell: Phrase) -> Option<bool> {
    const YES: [&str; 20] = [
        "yes",
        "y",
        "true",
        "1",
        "x",
        "*",
        "+",
        "✓",
        "✔",
        "✅",
        "f",
        "accept",
        "accepting",
        "final",
        "ja",
        "sí",
        "si",
        "sim",
        "oui",
        "да",
    ];
    const NO: [&str; 14] = ["", "no", "n", "false", "0", "-", "✗", "✘", "❌", "reject", "nein", "não", "non", "нет"];
    let text = cell.as_str().to_lowercase();
    (YES.contains(&text.as_str()) || NO.contains(&text.as_str())).then(|| YES.contains(&text.as_str()))
}

pub(super) fn broken_row(line: &Line, expected: &str) -> Diagnostic {
    Diagnostic::error(format!("this row does not have {expected}"))
        .at(line.whole().trimmed().span())
        .hint("write `-` where there is no move")
        .about(Cause::Syntax)
}
