//! Tables with a row for each move, under titles such as `State`, `Input`, `Pop`, `Push` and `Next`.

use super::Table;
use super::grid::Grid;
use crate::notation::keywords::{Concept, Meaning};
use crate::notation::page::{Phrase, TokenKind};
use crate::notation::table::{Separator, is_ruler};
use crate::notation::typed::machine::marks::declarations;
use crate::notation::typed::machine::names;
use crate::notation::typed::machine::statement::{Move, Statement, Target, field};
use crate::notation::typed::machine::syntax::{MOST_FIELDS, Syntax};
use crate::notation::typed::outline::Entry;
use crate::notation::{Diagnostic, Kind};

#[derive(Clone, Copy, PartialEq)]
enum Title {
    From,
    Read,
    Pop,
    Push,
    Write,
    Direction,
    To,
    /// All of the right side, as in `(q, AZ)`.
    Result,
    /// All but the two states, as on an arrow.
    Label,
    Other,
}

impl Syntax<'_> {
    fn title(self, cell: Phrase, earlier: &[Title]) -> Title {
        // A lone letter is the name of a part, and no Spanish word.
        let words = cell.words().filter(|&word| self.is_plain_word(word));
        let words = words.fold(Meaning::default(), |all, word| all.with(word.meaning()));
        let is_next = words.has_any(&[Concept::Next, Concept::To]);
        let again = |title: Title, second: Title| if is_next || earlier.contains(&title) { second } else { title };
        if words.has(Concept::Push) {
            Title::Push
        } else if words.has_any(&[Concept::Pop, Concept::Top, Concept::Stack]) {
            again(Title::Pop, Title::Push)
        } else if words.has(Concept::Write) && self.kind == Kind::Tm {
            Title::Write
        } else if words.has_any(&[Concept::State, Concept::From]) {
            again(Title::From, Title::To)
        } else if words.has_any(&[Concept::Input, Concept::Symbol, Concept::Tape, Concept::On]) {
            again(Title::Read, Title::Write)
        } else if is_next {
            Title::To
        } else if words.has(Concept::Current) {
            Title::From
        } else if words.has(Concept::Direction) || (words.has(Concept::Move) && earlier.contains(&Title::Write)) {
            Title::Direction
        } else if words.has_any(&[Concept::Move, Concept::Answer]) && earlier.contains(&Title::Read) {
            Title::Result
        } else {
            Title::Other
        }
    }

    pub(super) fn by_titles<'a>(self, grid: Grid<'a>) -> Result<Option<Table<'a>>, Diagnostic> {
        let header = grid.lines[0].body();
        // Titles of several words have wider gaps between them.
        let has_gaps = grid.separator == Separator::Spaces && header.has(TokenKind::Gap);
        let by_gaps = has_gaps.then(|| self.titles(header.split(|kind| kind == TokenKind::Gap))).flatten();
        let Some(titles) = by_gaps.or_else(|| self.titles(grid.cells(0))) else { return Ok(None) };
        let mut table = Table { lines: 1, entries: Vec::new(), remarks: Vec::new() };
        let mut from = None;
        while let Some(line) = grid.row(table.lines) {
            let cells = grid.cells(table.lines);
            // `q0 = p` may have as many parts as a row.
            let is_definition = cells.get(1).is_some_and(|second| second.is(TokenKind::Sign('=')));
            let is_complete = if grid.is_fenced() {
                cells.len() <= titles.len()
            } else {
                cells.len() == titles.len() && !is_definition
            };
            let statements = if is_complete { self.titled_row(&titles, &cells, &mut from) } else { None };
            match statements {
                _ if is_ruler(line) => {}
                Some(statements) => {
                    table.entries.extend(statements.into_iter().map(|statement| Entry::new(statement, line.whole())));
                    let others = cells.iter().zip(&titles).filter(|(_, title)| **title == Title::Other);
                    table.remarks.extend(others.map(|(cell, _)| *cell));
                }
                None if grid.is_fenced() && !table.entries.is_empty() && grid.has_several_cells(table.lines) => {
                    return Err(grid.broken_row(table.lines, "the parts of a move under their titles"));
                }
                None => break,
            }
            table.lines += 1;
        }
        Ok((!table.entries.is_empty()).then_some(table))
    }

    fn titles(self, header: Vec<Phrase>) -> Option<Vec<Title>> {
        let mut titles = Vec::new();
        for cell in header.into_iter().take(MOST_FIELDS) {
            titles.push(self.title(cell, &titles));
        }
        if let [Title::From, Title::To, label @ Title::Other, rest @ ..] = &mut titles[..]
            && rest.iter().all(|&title| title == Title::Other)
        {
            *label = Title::Label;
            return Some(titles);
        }
        if titles.contains(&Title::To) {
            let surplus = if self.kind == Kind::Tm && !titles.contains(&Title::Direction) {
                Title::Direction
            } else {
                Title::Other
            };
            titles.iter_mut().filter(|title| **title == Title::Result).for_each(|title| *title = surplus);
        }
        let has = |title| titles.iter().filter(|&&other| other == title).count() == 1;
        let has_outcome = match self.kind {
            Kind::Pda => has(Title::Pop) && ((has(Title::To) && has(Title::Push)) || has(Title::Result)),
            Kind::Tm => (has(Title::To) && has(Title::Direction)) || has(Title::Result),
            Kind::Dfa | Kind::Nfa | Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => {
                (has(Title::To) || has(Title::Result)) && !has(Title::Pop) && !has(Title::Write)
            }
        };
        // A table of sample runs starts with the word that is read.
        let place = |title| titles.iter().position(|&other| other == title);
        let starts_with_state = has(Title::From) && has(Title::Read) && place(Title::From) < place(Title::Read);
        (starts_with_state && has_outcome).then_some(titles)
    }

    /// An empty first cell keeps the state of the row above.
    fn titled_row<'a>(
        self,
        titles: &[Title],
        cells: &[Phrase<'a>],
        from: &mut Option<Phrase<'a>>,
    ) -> Option<Vec<Statement<'a>>> {
        let under = |title| cells.get(titles.iter().position(|&other| other == title)?).copied();
        let mut statements = Vec::new();
        if !under(Title::From)?.is_empty() {
            let lead = self.lead(&[under(Title::From)?]).filter(|lead| lead.names.len() == 1)?;
            *from = Some(lead.names[0]);
            statements.extend(declarations(lead.names[0], &lead.keys));
        }
        let from = (*from)?;
        if let Some(label) = under(Title::Label) {
            let to = under(Title::To).filter(|&to| names::is_state(to))?;
            statements.extend(self.labels_between(from, to, label)?.into_iter().map(Statement::Move));
            return Some(statements);
        }
        let read = under(Title::Read).filter(|read| self.can_be_read(*read) || self.kind == Kind::Tm)?;
        let inputs: Vec<_> = [Some(read), under(Title::Pop)].into_iter().flatten().map(field).collect();
        let moves = match under(Title::Result).or(under(Title::To)) {
            Some(result) if self.is_finite() || titles.contains(&Title::Result) => {
                self.cell_moves(from, &inputs, result)?
            }
            to => {
                let outputs =
                    [Title::Push, Title::Write, Title::Direction].into_iter().filter_map(under).map(field).collect();
                let target = Target::Named(to.filter(|to| names::is_state(*to))?);
                vec![Move { from, inputs, target, outputs, span: cells[0].to(cells[cells.len() - 1]).span() }]
            }
        };
        statements.extend(moves.into_iter().map(Statement::Move));
        Some(statements)
    }
}
