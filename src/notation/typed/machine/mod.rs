//! Finite automata, pushdown automata and Turing machines as text. Their moves all have one shape, a state and some
//! inputs leading to a state and some outputs, so one set of parsers fills the shared draft for all three.
//!
//! The page is read twice. The first pass learns which words the answer uses as names, so that the second can tell
//! where a move ends and a remark begins.

mod assemble;
mod declarations;
mod family;
mod figures;
pub mod labels;
mod moves;
pub mod names;
mod prose;
mod roles;
mod statement;
mod states;
mod syntax;
mod table;
mod titled;

use super::caption::Link;
use super::choose::choose;
use super::outline::{Entry, Outline};
use super::scan::{self, Parsed, Position, Scanner, Segment};
use crate::model::Model;
use crate::notation::draft::{Field, direction};
use crate::notation::page::{Claim, Cursor, Ledger, Line, Page, Reason, Setting, TokenKind};
use crate::notation::table::is_ruler;
use crate::notation::{Diagnostic, Kind, Misgiving, Reader};
use family::Machines;
use figures::Figures;
use rustc_hash::FxHashMap;
use statement::{Key, Move, Statement, Target};
use syntax::{Known, Syntax};

pub fn read(page: &Page, kind: Kind, ledger: &mut Ledger, reader: &mut Reader) -> Result<Model, Diagnostic> {
    let figures = figures::read(page, kind, reader);
    let mut syntax = Syntax { kind, alphabet: reader.declared, known: None };
    let known = learn(page, syntax, &figures);
    syntax.known = Some(&known);
    let outline = Pass::new(syntax).outline(page, &figures)?;
    if let Some(fault) = figures.values().rev().find_map(|figure| figure.drawn.as_ref().err()) {
        if !outline.entries().any(|entry| matches!(entry.statement, Statement::Move(_) | Statement::Drawing(_))) {
            return Err(fault.clone());
        }
        let message = format!("this is wrong as it was read, but a figure could not be read: {}", fault.message);
        reader.misgivings.push(Misgiving::IfWrong(Diagnostic { message, ..fault.clone() }));
    }
    choose(&Machines { syntax, quantifiers: &outline.quantifiers }, &outline, ledger, reader)
}

/// The kind of machine that the page describes, if it is one.
pub fn kind_of(page: &Page, reader: &Reader) -> Option<Kind> {
    if let Some(kind) = figures::kind_of(page, reader) {
        return Some(kind);
    }
    [Kind::Tm, Kind::Pda, Kind::Nfa].into_iter().find(|&kind| {
        let syntax = Syntax { kind, alphabet: reader.declared, known: None };
        Pass::new(syntax).outline(page, &Figures::new()).is_ok_and(|outline| describes(&outline, kind))
    })
}

/// Whether the statements declare a machine, and all its moves have the shape of this kind.
fn describes(outline: &Outline<Statement>, kind: Kind) -> bool {
    let mut keys = Vec::new();
    let mut moves = Vec::new();
    let mut is_declared = false;
    for entry in outline.entries() {
        match &entry.statement {
            Statement::Declaration(key, _) if !keys.contains(key) => keys.push(*key),
            Statement::Move(step) => moves.push(step),
            _ => {}
        }
        is_declared |= matches!(entry.statement, Statement::Tuple(_)) || entry.phrase.as_str().starts_with('δ');
    }
    let fits = |step: &&Move| match kind {
        Kind::Tm => {
            step.outputs.last().is_some_and(|last| direction(&last.text).is_some()) && !keys.contains(&Key::Bottom)
        }
        Kind::Pda => step.inputs.len() == 2,
        _ => true,
    };
    let has_finals = keys.contains(&Key::Final);
    let has_body = !moves.is_empty() || (kind == Kind::Nfa && has_finals);
    (is_declared || has_finals || keys.contains(&Key::Start)) && has_body && moves.iter().all(fits)
}

fn learn(page: &Page, syntax: Syntax, figures: &Figures) -> Known {
    let mut pass = Pass::new(syntax);
    let mut known = Known::default();
    let outline = pass.outline(page, figures).unwrap_or_else(|_| Outline::new(syntax.alphabet));
    outline.entries().for_each(|entry| known.learn(&entry.statement));
    let has_moves = outline.entries().any(|entry| matches!(entry.statement, Statement::Move(_)));
    for (mention, _) in outline.mentions.iter().filter(|_| !has_moves) {
        known.learn(&mention.statement);
    }
    // Three bare words are a move only if their states stand elsewhere too.
    pass.bare_names.iter().filter(|(_, uses)| **uses > 1).for_each(|(name, _)| known.add_state(name));
    known
}

/// One pass over a page.
struct Pass<'s> {
    syntax: Syntax<'s>,
    /// The caption whose value may follow on the next lines.
    pending: Option<Key>,
    bare_names: FxHashMap<String, usize>,
}

impl<'s> Pass<'s> {
    fn new(syntax: Syntax<'s>) -> Self {
        Pass { syntax, pending: None, bare_names: FxHashMap::default() }
    }

    fn outline<'a>(&mut self, page: &'a Page, figures: &Figures) -> Result<Outline<'a, Statement<'a>>, Diagnostic>
    where
        's: 'a,
    {
        let mut outline = Outline::new(self.syntax.alphabet);
        let mut scanner = Scanner::default();
        let mut index = 0;
        while let Some(line) = page.lines().get(index) {
            if let Some(figure) = figures.get(&index) {
                let lines = &page.lines()[index..index + figure.lines];
                match &figure.drawn {
                    Ok(drawn) => {
                        lines.iter().for_each(|line| outline.claim(line.whole(), Claim::Used));
                        outline.add_figure(vec![Entry::new(Statement::Drawing(drawn.clone()), line.whole())]);
                    }
                    Err(_) => lines.iter().for_each(|line| outline.add_words(line, Reason::Working)),
                }
                index += figure.lines;
                continue;
            }
            index += 1;
            match line.setting {
                Setting::Heading => outline.add_heading(line),
                Setting::Picture => outline.add_words(line, Reason::Picture),
                Setting::Drawing(_) => outline.add_words(line, Reason::Working),
                _ if is_ruler(line) => outline.claim(line.whole(), Claim::Trivia),
                Setting::Text | Setting::Code | Setting::Maths | Setting::Row => {
                    let lines = &page.lines()[index - 1..];
                    match self.syntax.table(lines)? {
                        Some(table) => {
                            index += table.lines - 1;
                            self.pending = None;
                            lines[..table.lines].iter().for_each(|row| outline.claim(row.whole(), Claim::Used));
                            table.remarks.into_iter().for_each(|cell| outline.add_aside(cell));
                            outline.add_figure(table.entries);
                        }
                        None => outline.add_line(line, self.segments(line, &mut scanner)?),
                    }
                }
            }
        }
        Ok(outline)
    }

    fn segments<'a>(
        &mut self,
        line: &'a Line,
        scanner: &mut Scanner,
    ) -> Result<Vec<Segment<'a, Statement<'a>>>, Diagnostic> {
        let body = line.body().unquoted();
        let is_item = self.pending.is_some();
        let value = self.pending.and_then(|key| {
            let mut cursor = body.cursor();
            let value = self.syntax.value(&mut cursor, key, Link::Verb)?;
            cursor.rest().without_closing(".,;").is_empty().then_some(Statement::Declaration(key, value))
        });
        let marked = || self.syntax.marked_state(line.whole().trimmed()).filter(|_| !is_item);
        if let Some(statement) = value.or_else(marked) {
            return Ok(vec![Segment::Statement(line.whole(), Parsed::Stated(vec![statement]))]);
        }
        self.pending = None;
        scanner.scan(line.body(), |cursor, position| self.statement(cursor, position))
    }

    fn statement<'a>(&mut self, cursor: &mut Cursor<'a>, position: Position) -> Option<Parsed<Statement<'a>>> {
        let syntax = self.syntax;
        let stated_moves = |moves: Vec<Move<'a>>| Parsed::Stated(moves.into_iter().map(Statement::Move).collect());
        cursor
            .attempt(scan::language)
            .or_else(|| cursor.attempt(|cursor| syntax.machine_tuple(cursor)).map(Parsed::Stated))
            .or_else(|| {
                cursor.attempt(|cursor| {
                    syntax
                        .captioned(cursor, position, &mut self.pending)
                        .filter(|_| cursor.kind() != Some(TokenKind::Arrow))
                })
            })
            .or_else(|| cursor.attempt(|cursor| syntax.moves(cursor, position)).map(stated_moves))
            .or_else(|| cursor.attempt(|cursor| syntax.role(cursor, position)).map(Parsed::Stated))
            .or_else(|| cursor.attempt(|cursor| syntax.definition(cursor)))
            .or_else(|| cursor.attempt(|cursor| syntax.run(cursor)).map(|()| Parsed::Skipped(Reason::Working)))
            .or_else(|| cursor.attempt(|cursor| self.bare_move(cursor, position)).map(|step| stated_moves(vec![step])))
            .or_else(|| cursor.attempt(|cursor| self.unlabelled_arrow(cursor, position)))
            .or_else(|| {
                cursor.attempt(|cursor| {
                    (syntax.is_finite() && position != Position::InText).then(|| syntax.moves_in_words(cursor))?
                })
            })
    }

    fn bare_move<'a>(&mut self, cursor: &mut Cursor<'a>, position: Position) -> Option<Move<'a>> {
        let syntax = self.syntax;
        let step = (position != Position::InText).then(|| syntax.bare_tuple(cursor))??;
        let ends = match step.target {
            Target::Named(to) => vec![step.from.as_str(), to.as_str()],
            Target::AmongOutputs | Target::AmongOutputsOrSame => {
                [step.from.as_str()].into_iter().chain(step.outputs.iter().map(|output| output.text.as_str())).collect()
            }
        };
        if syntax.known.is_none() {
            ends.into_iter().for_each(|name| *self.bare_names.entry(name.to_owned()).or_default() += 1);
        }
        let is_prose = |name| syntax.has_stranger(name) && !syntax.is_known_state(name);
        let is_linked = match step.target {
            Target::Named(to) => {
                !is_prose(step.from) && !is_prose(to) || syntax.is_in_a_move(step.from) || syntax.is_in_a_move(to)
            }
            Target::AmongOutputs | Target::AmongOutputsOrSame => !is_prose(step.from),
        };
        is_linked.then_some(step)
    }

    /// `p -> q` may be a step of a run, a renaming, or a move that reads nothing.
    fn unlabelled_arrow<'a>(&self, cursor: &mut Cursor<'a>, position: Position) -> Option<Parsed<Statement<'a>>> {
        let before = *cursor;
        let from = names::state(cursor)?;
        cursor.take(TokenKind::Arrow)?;
        let to = names::state(cursor).filter(|to| self.syntax.is_in_a_move(from) && self.syntax.is_in_a_move(*to))?;
        let is_step = self.syntax.known.is_some_and(|known| known.has_arrow(from, to))
            || names::state_key(from.as_str()) == names::state_key(to.as_str());
        if position != Position::LineStart || is_step {
            return (cursor.kind() != Some(TokenKind::Sign(':'))).then_some(Parsed::Skipped(Reason::Working));
        }
        let span = cursor.since(before).span();
        let step =
            Move { from, inputs: vec![Field::new("", span)], target: Target::Named(to), outputs: Vec::new(), span };
        (self.syntax.is_finite() && cursor.is_done()).then(|| Parsed::InPassing(vec![Statement::Move(step)]))
    }
}
