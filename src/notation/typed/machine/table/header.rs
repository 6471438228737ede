//! The header of a transition table, which says what each column reads.

use super::grid::Grid;
use crate::notation::draft::Field;
use crate::notation::keywords::Concept;
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::table::{Separator, is_ruler};
use crate::notation::typed::machine::statement::{Key, field};
use crate::notation::typed::machine::syntax::{MOST_FIELDS, Syntax};
use crate::notation::{Kind, limit};
use rustc_hash::FxHashSet;

/// What stands over the states without being a word.
const CORNERS: [&str; 4] = ["q", "Q", "δ", "d"];
/// The words that may stand before the symbol of a column.
const TITLE_WORDS: &[Concept] =
    &[Concept::Input, Concept::On, Concept::Symbol, Concept::Next, Concept::State, Concept::For, Concept::Move];

#[derive(Clone)]
pub enum Column {
    /// Names the row's state, or marks it.
    Lead,
    /// What is read.
    Symbol(Vec<Field>),
    /// Says yes or no: whether the state starts, or is final.
    Flag(Key),
    Remark,
}

impl Syntax<'_> {
    /// The columns, if the grid's first line is such a header.
    pub(super) fn columns(self, grid: Grid) -> Option<Vec<Column>> {
        let mut header = grid.cells(0);
        header.truncate(header.iter().rposition(|cell| !cell.is_empty())? + 1);
        // The last sign of `e,a,e;` and `(e, a, e),` ends a move, and parts no cells.
        if header.len() == 1 && matches!(grid.separator, Separator::Semicolons | Separator::Commas) {
            return None;
        }
        // `Start state`, a tab and a name are a declaration.
        if header.len() == 2 && header[0].meaning().has_any(&[Concept::Start, Concept::Final]) {
            return None;
        }
        let has_borders = grid.is_fenced() || grid.separator == Separator::Tabs;
        let mut columns = Vec::new();
        let mut titles = FxHashSet::default();
        // A lone letter outside the alphabet may be a symbol or a state, so it is no evidence of a table.
        let mut sure = 0;
        for &cell in header.iter().take(limit::SYMBOLS) {
            let is_first = header[..columns.len()].iter().all(|before| before.is_empty());
            let is_corner = is_first && self.is_corner(cell);
            // In the move `d, a, d, X, R` the first field is no corner.
            if is_corner && header[columns.len() + 1..].iter().any(|title| title.as_str() == cell.as_str()) {
                return None;
            }
            let symbols = if is_corner { None } else { self.column_symbols(cell) };
            columns.push(match (symbols, flag_of(cell)) {
                (Some(_), _) if !titles.insert(cell.as_str()) => return None,
                (Some(symbols), _) => {
                    if self.is_symbol(symbols[0]) || symbols[0].len() > 1 || !self.is_finite() {
                        sure += 1;
                    }
                    Column::Symbol(symbols.into_iter().map(field).collect())
                }
                (None, Some(key)) => Column::Flag(key),
                (None, None) if titles.is_empty() => Column::Lead,
                (None, None) if has_borders && sure > 0 => Column::Remark,
                (None, None) => return None,
            });
        }
        let leads = columns.iter().take_while(|column| !matches!(column, Column::Symbol(_))).count();
        let is_titled =
            grid.separator == Separator::Document || header[..leads].iter().all(|&cell| self.is_title(cell));
        // `even a x` is a move and `Homework 1` a heading, so bare words need several symbols, or a telling corner.
        let has_corner = |cell: &Phrase| CORNERS.contains(&cell.as_str()) || cell.meaning().has(Concept::State);
        let is_told =
            self.is_finite() && sure == titles.len() && (leads == 0 || header[..leads].iter().any(has_corner));
        let is_plain = has_borders || sure > 1 || is_told;
        (sure > 0 && is_titled && is_plain).then_some(columns)
    }

    /// The columns of a pushdown automaton's table that has the input in one line of its header and the top of the
    /// stack in the next, with the number of lines that they take. An input may stand over several columns.
    pub(super) fn columns_under_two_lines(self, grid: Grid) -> Option<(Vec<Column>, usize)> {
        if self.kind != Kind::Pda {
            return None;
        }
        let second = if is_ruler(grid.row(1)?) { 2 } else { 1 };
        grid.row(second)?;
        let upper = grid.cells(0);
        let lower = grid.cells(second);
        let (corner, tops) = lower.split_first()?;
        let (caption, inputs) = upper.split_first()?;
        let inputs: Vec<Phrase> = inputs.iter().copied().filter(|cell| !cell.is_empty()).collect();
        let is_header = caption.meaning().has(Concept::Input)
            && corner.meaning().has_any(&[Concept::Stack, Concept::Top, Concept::Pop])
            && !inputs.is_empty()
            && inputs.iter().all(|&read| self.is_symbol(read))
            && tops.len().is_multiple_of(inputs.len());
        if !is_header || tops.is_empty() {
            return None;
        }
        let mut columns = vec![Column::Lead];
        for (&read, tops) in inputs.iter().zip(tops.chunks(tops.len() / inputs.len())) {
            columns.extend(tops.iter().map(|&top| Column::Symbol(vec![field(read), field(top)])));
        }
        Some((columns, second + 1))
    }

    /// With no alphabet given any letter may be a symbol, but of the usual corners only `d` is likely to be one.
    fn is_corner(self, cell: Phrase) -> bool {
        let name = cell.as_str();
        let may_be_symbol = self.alphabet.has(name) || (self.alphabet.is_open() && name == "d");
        CORNERS.contains(&name) && !may_be_symbol
    }

    /// Whether a cell can stand over the states, and is neither a state nor the caption of a declaration.
    fn is_title(self, cell: Phrase) -> bool {
        let is_caption = cell.has(TokenKind::Sign(':')) || cell.has(TokenKind::Sign('='));
        !is_caption && (cell.len() != 1 || self.is_stranger(cell) || CORNERS.contains(&cell.as_str()))
    }

    /// What is read in a column with this title: `a`, `a, b`, `Read a`, `δ(q, a)`, or `a, Z` for a pushdown automaton.
    pub(super) fn column_symbols(self, title: Phrase) -> Option<Vec<Phrase>> {
        let listed = match title.parse(|cursor| self.call(cursor)) {
            Some(fields) if title.kind(0) == Some(TokenKind::Word) => fields[1].to(fields[fields.len() - 1]),
            Some(_) | None => self.without_title_words(title).unwrapped('('),
        };
        let parts = listed.split(|kind| matches!(kind, TokenKind::Sign(',' | '/')));
        let is_link = |part: Phrase| part.is(TokenKind::Arrow) || part.is(TokenKind::Sign('='));
        let is_one = |part: Phrase| self.is_symbol(part) || (part.as_str().chars().count() == 1 && !is_link(part));
        match self.kind {
            Kind::Pda => (parts.len() <= 2 && self.is_symbol(parts[0])).then_some(parts),
            Kind::Tm => {
                let is_name = |part: Phrase| {
                    part.meaning().has(Concept::Blank) || part.as_str().ends_with('\'') || self.is_known_symbol(part)
                };
                let are_symbols = parts.iter().all(|&part| is_one(part) || (part.is(TokenKind::Word) && is_name(part)));
                // `q/a` is a corner.
                (are_symbols && !listed.has(TokenKind::Sign('/'))).then_some(parts)
            }
            Kind::Dfa | Kind::Nfa | Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => {
                let is_class = listed.inside('[').is_some_and(|class| !self.has_stranger(class));
                let is_rest = listed.len() == 1 && listed.meaning().has(Concept::Otherwise);
                (is_one(listed) || parts.iter().all(|&part| self.is_symbol(part)) || is_class || is_rest)
                    .then_some(vec![listed])
            }
        }
    }

    /// The `a` of `Input a`, `Read: a` and `x = a`.
    fn without_title_words(self, title: Phrase) -> Phrase {
        let mut cursor = title.cursor();
        let is_title_word = |word: Phrase| self.is_stranger(word) && word.meaning().has_any(TITLE_WORDS);
        if !cursor.repeat(MOST_FIELDS, |cursor| cursor.take_if(is_title_word)).is_empty() {
            cursor.sign("=:");
        }
        cursor.attempt(|cursor: &mut Cursor| cursor.word().and_then(|_| cursor.sign("=")));
        cursor.rest()
    }
}

/// The role that a column such as `Accepting?` asks about.
pub fn flag_of(title: Phrase) -> Option<Key> {
    let words = title.meaning();
    match (words.has(Concept::Start), words.has(Concept::Final)) {
        (false, true) => Some(Key::Final),
        (true, false) if !words.has(Concept::State) => Some(Key::Start),
        _ => None,
    }
}
