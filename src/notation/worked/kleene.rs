//! Kleene's table of expressions: entries such as `R(1,2,0) = a` or `γ_{1,2}^0 = a`, or a grid with a column for each
//! level.

use super::equations::{Entries, Table, equations};
use super::paper::{Paper, Read, Source};
use crate::document::Expected;
use crate::model::{Automaton, Model, Regex, State};
use crate::notation::page::{Line, Phrase, Reason, Setting};
use crate::notation::table::Separator;
use crate::notation::text::{name_key, natural_order};
use crate::notation::{Diagnostic, Reader, regex};
use std::collections::BTreeMap;

const HINT: &str = "write a line such as `R(1,2,0) = a | b` for each entry, with the level last";

/// The positions of two states in [`order`], and how many states the paths between them may pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub level: usize,
    pub from: usize,
    pub to: usize,
}

/// The expressions that are said to equal an entry, one after the other.
pub type Sides = Vec<Regex>;

/// The states in the order in which paths are allowed to pass them: that of their names.
pub fn order(automaton: &Automaton) -> Vec<State> {
    let mut order: Vec<State> = automaton.states.all().collect();
    order.sort_by(|&one, &other| natural_order(automaton.states.name(one), automaton.states.name(other)));
    order
}

/// The two states of an entry, as they were written.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Ends {
    from: String,
    to: String,
}

/// An entry as it was written.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Indices {
    level: i64,
    ends: Ends,
}

pub fn read(source: Source, automaton: &Automaton) -> Read<Table<Entry, Sides>> {
    let names: Vec<String> = order(automaton).into_iter().map(|state| name_key(automaton.states.name(state))).collect();
    source.read(Expected::Expression, &automaton.states.names, HINT, |paper| {
        let mut parser = Parser { names: &names, entries: Entries::new(), levels: Vec::new(), matrix: None };
        for line in paper.lines.clone() {
            if !parser.matrix(line, paper)? && !parser.line(line, paper)? && !parser.row(line, paper)? {
                if line.setting == Setting::Row && !paper.prose.is_in(line.body()) {
                    paper.doubt(line.body(), "this row cannot be read");
                }
                paper.dismiss(line)?;
            }
        }
        if parser.entries.is_empty() {
            return Err(paper.lacks("entry of the table"));
        }
        let written = parser.entries.finish();
        let numbering = Numbering::of(&names, written.data.keys());
        if let Some((_, stray)) = written.data.iter().find(|(indices, _)| numbering.entry(indices).is_none()) {
            return Err(paper.error_in_all("the table has no such entry").at(stray.span));
        }
        Ok(written.map(|table| {
            table.into_iter().filter_map(|(indices, sides)| Some((numbering.entry(&indices)?, sides))).collect()
        }))
    })
}

/// Books count states from 0 or 1, and levels from -1, 0 or 1.
struct Numbering {
    positions: BTreeMap<String, usize>,
    lowest_level: i64,
}

impl Numbering {
    /// States may be written by their names, the digits in those, or their positions. What fits most entries is taken.
    fn of<'a>(names: &[String], written: impl Iterator<Item = &'a Indices> + Clone) -> Numbering {
        let digits = |name: &String| name.trim_start_matches(|sign: char| !sign.is_ascii_digit()).to_owned();
        let counted = |from: usize| (from..from + names.len()).map(|number| number.to_string()).collect();
        let schemes: [Vec<String>; 4] = [names.to_vec(), names.iter().map(digits).collect(), counted(1), counted(0)];
        let misses = |scheme: &&Vec<String>| {
            let fits = |Ends { from, to }: &Ends| scheme.contains(from) && scheme.contains(to);
            written.clone().filter(|indices| !fits(&indices.ends)).count()
        };
        let best = schemes.iter().min_by_key(misses).unwrap_or(&schemes[0]);
        let levels = written.map(|indices| indices.level);
        let highest = levels.clone().max().unwrap_or(0);
        // Levels start from 1 only where they run beyond the number of states.
        let latest_start = if highest > names.len() as i64 { 1 } else { 0 };
        let lowest_level = levels.min().unwrap_or(0).clamp(-1, latest_start);
        Numbering { positions: best.iter().cloned().zip(0..).collect(), lowest_level }
    }

    fn entry(&self, Indices { level, ends }: &Indices) -> Option<Entry> {
        let level = usize::try_from(level - self.lowest_level).ok()?;
        if level > self.positions.len() {
            return None;
        }
        Some(Entry { level, from: *self.positions.get(&ends.from)?, to: *self.positions.get(&ends.to)? })
    }
}

struct Parser<'a, 's> {
    names: &'s [String],
    entries: Entries<'a, Indices, Sides>,
    /// The level of each column of a grid.
    levels: Vec<Option<i64>>,
    /// That of the level that was named last.
    matrix: Option<Matrix>,
}

/// The entries of one level, with a row and a column for each state.
#[derive(Clone)]
struct Matrix {
    level: i64,
    /// The states over the columns, once they are known.
    columns: Vec<String>,
}

impl<'a> Parser<'a, '_> {
    fn is_state(&self, name: &str) -> bool {
        self.names.iter().any(|own| own == name) || name.parse::<u8>().is_ok()
    }

    fn ends(&self, from: &str, to: &str) -> Option<Ends> {
        if self.is_state(from) && self.is_state(to) {
            Some(Ends { from: from.to_owned(), to: to.to_owned() })
        } else {
            None
        }
    }

    /// The two states of `1,2`, `12` or `pq`.
    fn states(&self, text: &str) -> Option<Ends> {
        let parts: Vec<String> = text.split([',', ';', ' ']).filter(|part| !part.is_empty()).map(name_key).collect();
        match &parts[..] {
            [from, to] => self.ends(from, to),
            [both] => both.char_indices().find_map(|(at, _)| self.ends(&both[..at], &both[at..])),
            _ => None,
        }
    }

    /// `R(1,2,0)`, `R_{12}^{(0)}` or `R^0_12`, as the text of its level and its states. The level may be left out.
    fn name<'t>(&self, name: &'t str) -> Option<(&'t str, Ends)> {
        let bare = |text: &'t str| text.trim_matches(|sign| "_{}()[] ".contains(sign));
        let indices = &name[name.find(|sign: char| !sign.is_alphabetic())?..];
        let (level, states) = if let Some(both) = indices.strip_prefix('^') {
            // The level may have brackets of its own.
            let (end, _) = both.char_indices().skip(1).find(|&(_, sign)| "_([".contains(sign))?;
            both.split_at(end)
        } else if let Some((states, level)) = indices.split_once('^') {
            (level, states)
        } else if let Some((states, level)) = indices.rsplit_once('(')
            && !bare(states).is_empty()
        {
            // `R12(0)` has lost the sign of its superscript.
            (level, states)
        } else if let Some((states, level)) = bare(indices).rsplit_once([',', ';'])
            && self.states(states).is_some()
        {
            (level, states)
        } else {
            ("", indices)
        };
        Some((bare(level), self.states(bare(states))?))
    }

    fn indices(&self, name: Phrase) -> Option<Indices> {
        let (level, ends) = self.name(name.as_str())?;
        Some(Indices { level: level_number(level)?, ends })
    }

    /// A side that names other entries is working. The last must be an expression.
    fn add(&mut self, indices: Indices, sides: &[Phrase<'a>], paper: &mut Paper<'a>) -> Result<(), Diagnostic> {
        let mut read = Vec::new();
        for (index, &side) in sides.iter().enumerate() {
            let parsed = |part| expression(part, paper).map(|regex| (regex, part));
            let bare = paper.prose.leading_without_remark(side);
            match parsed(side).or_else(|fault| parsed(bare).map_err(|_| fault)) {
                Ok((regex, part)) => {
                    paper.skip(side.after(part), Reason::Remark);
                    read.push(regex);
                }
                Err(fault) if index + 1 == sides.len() => return Err(fault),
                Err(_) => paper.skip(side, Reason::Working),
            }
        }
        self.entries.add(paper, indices, read, sides[0].to(sides[sides.len() - 1]));
        Ok(())
    }

    /// Reads a line of equations, and says whether it is one.
    fn line(&mut self, line: &'a Line, paper: &mut Paper<'a>) -> Result<bool, Diagnostic> {
        let body = line.body();
        let mut found = equations(body, paper.prose, |name| self.indices(name));
        // `L = R(1,2,2) = ...` is about the entry too, but a recurrence alone gives no expression.
        found.retain(|equation| !equation.value().is_empty() && !self.is_recurrence(equation.value(), paper));
        if found.is_empty() {
            return Ok(false);
        }
        paper.take(body, found.iter().map(|equation| equation.name.to(equation.value())));
        for equation in found {
            self.add(equation.key, &equation.sides, paper)?;
        }
        Ok(true)
    }

    /// Whether the side names other entries.
    fn is_recurrence(&self, side: Phrase, paper: &Paper) -> bool {
        let is_entry = |word: Phrase| {
            word.as_str().starts_with(['R', 'r', 'γ', 'α', 'L'])
                && !paper.prose.is_notation(word)
                && !paper.prose.is_word(word)
        };
        side.words().any(is_entry)
    }

    /// Reads a line of a matrix for one level, or its title such as `k = 0`, and says whether the line is one.
    fn matrix(&mut self, line: &'a Line, paper: &mut Paper<'a>) -> Result<bool, Diagnostic> {
        let body = line.body();
        let cells = cells(line).unwrap_or_else(|| vec![body.without_closing(":")]);
        if let [only] = cells[..] {
            let Some(level) = title(only) else { return Ok(false) };
            self.matrix = Some(Matrix { level, columns: Vec::new() });
            paper.used(body);
            return Ok(true);
        }
        let states: Vec<String> = cells.iter().map(|cell| name_key(cell.as_str())).collect();
        let is_heading = states.len() == self.names.len() + 1 && states[1..].iter().all(|name| self.is_state(name));
        // The title may stand in the corner.
        if is_heading && let Some(level) = title(cells[0]) {
            self.matrix = Some(Matrix { level, columns: Vec::new() });
        }
        let Some(Matrix { level, columns }) = self.matrix.clone() else { return Ok(false) };
        if is_heading && columns.is_empty() {
            self.matrix = Some(Matrix { level, columns: states[1..].to_vec() });
            paper.used(body);
            return Ok(true);
        }
        if columns.len() + 1 != cells.len() || !self.is_state(&states[0]) {
            return Ok(false);
        }
        paper.used(body);
        for (to, cell) in columns.into_iter().zip(&cells[1..]).filter(|(_, cell)| !cell.is_empty()) {
            let ends = Ends { from: states[0].clone(), to };
            self.add(Indices { level, ends }, &cell.split_at_signs("="), paper)?;
        }
        Ok(true)
    }

    /// Reads the heading or a row of a grid, and says whether the line is one.
    fn row(&mut self, line: &'a Line, paper: &mut Paper<'a>) -> Result<bool, Diagnostic> {
        let Some(cells) = cells(line) else { return Ok(false) };
        // The last cell of `R11^0 | as it follows | simplified` counts.
        if cells.len() > 1
            && let Some(indices) = self.indices(cells[0])
        {
            paper.used(line.body());
            let sides: Vec<Phrase> = cells[1..].iter().copied().filter(|cell| !cell.is_empty()).collect();
            if !sides.is_empty() {
                self.add(indices, &sides, paper)?;
            }
            return Ok(true);
        }
        let name = cells[0].as_str();
        let ends = self.name(name).map(|(_, ends)| ends).or_else(|| self.states(name.trim_matches(['(', ')'])));
        if !self.levels.is_empty()
            && let Some(ends) = ends
        {
            paper.used(line.body());
            for (&cell, level) in cells.iter().zip(self.levels.clone()).skip(1) {
                match level {
                    Some(level) if !cell.is_empty() => {
                        self.add(Indices { level, ends: ends.clone() }, &cell.split_at_signs("="), paper)?;
                    }
                    Some(_) | None => paper.skip(cell, Reason::Remark),
                }
            }
            return Ok(true);
        }
        let levels: Vec<Option<i64>> = cells.iter().map(|cell| self.column_level(cell.as_str())).collect();
        let is_heading = levels.len() > 1 && levels[1..].iter().all(Option::is_some);
        if is_heading {
            self.levels = levels;
            paper.used(line.body());
        }
        Ok(is_heading)
    }

    /// The level of a column that is headed `k = 0`, `R^0_ij` or `0`. A bare number counts only in the first heading.
    fn column_level(&self, title: &str) -> Option<i64> {
        let (name, number) = title.rsplit_once(['=', '^']).unwrap_or(("", title));
        if name.is_empty() && !self.levels.is_empty() {
            return None;
        }
        level_number(number.split('_').next()?)
    }
}

/// `0`, `(0)` or `{-1}`.
fn level_number(text: &str) -> Option<i64> {
    text.trim_matches(|sign| "(){} ".contains(sign)).parse::<i8>().ok().map(i64::from)
}

/// The cells of a row. A bar within a line is a union.
fn cells(line: &Line) -> Option<Vec<Phrase<'_>>> {
    let body = line.body();
    if line.setting == Setting::Row {
        Some(Separator::Document.cells(body))
    } else if body.as_str().contains('\t') {
        Some(Separator::Tabs.cells(line.whole()))
    } else if body.opens_with("|") {
        Some(Separator::Bars.cells(body))
    } else {
        None
    }
}

/// The level of `k = 0`, `R^0` or `R^(0)`.
fn title(phrase: Phrase) -> Option<i64> {
    let text = phrase.as_str();
    let (before, number) = text.split_once(['=', '^'])?;
    if !["k", "R", "r", "γ", "α"].contains(&before.trim()) {
        return None;
    }
    level_number(number)
}

fn expression(phrase: Phrase, paper: &Paper) -> Result<Regex, Diagnostic> {
    let mut reader = Reader::new(paper.reader.declared, paper.reader.conventions);
    let model = regex::read(&[phrase.to_text()], paper.reader.conventions.plus, &mut reader)?;
    let has_foreign_symbols = reader.alphabet.width() > paper.reader.declared.width();
    if let Model::Regex(regex) = model
        && !has_foreign_symbols
    {
        return Ok(regex);
    }
    Err(paper.is_not(phrase, "an expression over the alphabet"))
}
