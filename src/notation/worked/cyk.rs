//! CYK tables: a triangle or a matrix in any orientation, or a list of cells under any of the usual indices.
//!
//! Nothing in a table says which orientation it has. So the reader gives every one that fits its shape, and marking
//! takes that with the fewest faults.

use super::equations::{Entries, Placed, equations};
use super::literals;
use super::names::Names;
use super::paper::{Answer, Attempt, Paper, Parsed, Read, Source};
use super::terms::{Term, has_term};
use super::triangle::{self, Blanks};
use super::word;
use crate::document::Expected;
use crate::model::{Cfg, Variable, Word};
use crate::notation::page::{Line, Phrase, Reason, Setting, TokenKind};
use crate::notation::table::Separator;
use crate::notation::{Diagnostic, Reader};

pub use triangle::{Cell, Triangle};

/// A label such as `i = 1, j = 2` has fewer tokens than this.
const LONGEST_LABEL: usize = 8;
/// A row may have a label at each end.
const MOST_LABELS: usize = 2;
/// What may fill the unused half of a matrix.
const FILLERS: &str = "xX×✗*#■▪█▒░•\\╳";

/// There is at least one triangle.
pub fn read(source: Source, cfg: &Cfg, word: &Word) -> Read<Vec<Triangle>> {
    let size = word.len();
    let hint = format!(
        "write {size} rows, with {size} cells in the longest and one in the shortest; a cell is {{A, B}}, \
         or `-` if empty"
    );
    let parser = Parser { names: Names::new(&cfg.names, Variable::new), word };
    let read = |source: Source| source.read(Expected::General, &cfg.names, &hint, |paper| parser.answer(paper));
    // As it stands, a row in brackets would be taken for one cell.
    match literals::as_rows(source.text, source.alphabet) {
        Some(text) if !source.conventions.strict => read(Source { text: &text, ..source }).or_else(|_| read(source)),
        Some(_) | None => read(source),
    }
}

struct Parser<'a> {
    names: Names<Variable>,
    word: &'a Word,
}

struct Row<'a> {
    line: &'a Line,
    /// For each way to part the line, its cells without the labels. `None` where that way does not work.
    cuts: Vec<Option<Vec<Placed<Cell>>>>,
}

/// Whether a dash that starts a line is a cell or a bullet.
#[derive(Clone, Copy, PartialEq)]
enum Dash {
    Cell,
    Bullet,
}

/// One way to part a line into cells.
#[derive(Clone, Copy)]
struct Way {
    separator: Separator,
    dash: Dash,
}

fn ways() -> impl Iterator<Item = Way> {
    use Separator::*;
    let separators = [Document, Bars, Semicolons, Tabs, Commas, Spaces];
    separators.into_iter().flat_map(|separator| [Dash::Cell, Dash::Bullet].map(|dash| Way { separator, dash }))
}

impl Parser<'_> {
    fn answer(&self, paper: &mut Paper) -> Parsed<Vec<Triangle>> {
        let size = self.word.len();
        let mut indexed = Entries::new();
        let mut lines = paper.lines.clone();
        lines.retain(|line| !self.entries(line, |name| indices(name.as_str(), size), &mut indexed, paper));
        let (rows, mut others) = self.rows(&lines, paper);
        let bodies: Vec<Phrase> = rows.iter().map(|row| row.line.body()).collect();
        let tables = tables(&rows, size);
        // A list has a line for each part of the word, which is more than a table has rows.
        let least_parts = if tables.is_empty() { size } else { size + 1 };
        let answer = if indexed.is_empty() && self.count_named_parts(&lines, paper) >= least_parts {
            let mut parts = Entries::new();
            let reader = Reader::new(paper.reader.declared, paper.reader.conventions);
            others = lines;
            others.retain(|line| !self.entries(line, |name| self.part(name, &reader), &mut parts, paper));
            parts.finish().map(|cells| vec![triangle::by_parts(&cells, self.word)])
        } else if !tables.is_empty() {
            paper.skip_all(&bodies, Reason::Working);
            for &row in tables.iter().flat_map(|table| &table.phrases) {
                paper.used(row);
            }
            for &row in &bodies {
                paper.skip_all(&self.reasons(row), Reason::Remark);
            }
            paper.last_of(tables, "table")?
        } else if !indexed.is_empty() {
            paper.skip_all(&bodies, Reason::Working);
            indexed.finish().map(|cells| triangle::by_indices(&cells, size))
        } else {
            for row in &rows {
                paper.used(row.line.whole());
                paper.skip_all(&self.reasons(row.line.body()), Reason::Remark);
            }
            Answer::only(arrangements(&rows, size))
        };
        self.dismiss(&others, rows.len(), paper)?;
        if answer.data.is_empty() {
            return Err(paper.error_in_all(format!("this is no triangle for a word of {size} symbols")));
        }
        Ok(answer)
    }

    /// The lines that may be rows of a table, and the others.
    fn rows<'a>(&self, lines: &[&'a Line], paper: &Paper) -> (Vec<Row<'a>>, Vec<&'a Line>) {
        let mut rows = Vec::new();
        let mut others = Vec::new();
        for &line in lines {
            let cuts: Vec<_> = ways().map(|way| self.cells(line, way, paper)).collect();
            if cuts.iter().any(Option::is_some) {
                rows.push(Row { line, cuts });
            } else {
                others.push(line);
            }
        }
        (rows, others)
    }

    /// Accounts for the lines that have no cells. While rows are lacking, one that looks like a row is a faulty one.
    fn dismiss(&self, lines: &[&Line], rows: usize, paper: &mut Paper) -> Result<(), Diagnostic> {
        for line in lines {
            if self.is_heading(line, paper) {
                paper.used(line.whole());
            } else if rows < self.word.len()
                && let Some(cell) = self.faulty_cell(line, paper)
            {
                return Err(paper.is_not(cell, "a set of the grammar's variables"));
            } else {
                paper.dismiss(line)?;
            }
        }
        Ok(())
    }

    /// Reads a line of statements such as `X[1,2] = {A}`, and says whether it is one.
    fn entries<'a, K: Ord + Clone>(
        &self,
        line: &'a Line,
        key: impl Fn(Phrase) -> Option<K>,
        entries: &mut Entries<'a, K, Cell>,
        paper: &mut Paper<'a>,
    ) -> bool {
        let mut found = Vec::new();
        let mut reasons = Vec::new();
        for equation in equations(line.body(), paper.prose, key) {
            let bare = paper.prose.leading_without_remark(equation.value());
            let value = if bare.is_empty() { equation.value() } else { bare };
            // `{A} {B}` is a row, and the name only its label.
            let sets = value.outside().filter(|&index| value.is_sign_at(index, "{")).count();
            let is_row = sets > 1 && !value.has_one_of("∪");
            let cell = if is_row || value.is_empty() { None } else { self.variables(value) };
            match cell {
                Some(cell) => {
                    reasons.extend(self.reasons(value));
                    found.push((equation.key, cell, equation.name.to(value)));
                }
                None if equation.sides.len() > 1 || paper.prose.is_in(value) => {
                    paper.doubt(value, "this cell cannot be read");
                }
                None => return false,
            }
        }
        if found.is_empty() {
            return false;
        }
        paper.take(line.body(), found.iter().map(|(_, _, phrase)| *phrase));
        paper.skip_all(&reasons, Reason::Remark);
        for (key, cell, phrase) in found {
            entries.add(paper, key, cell, phrase);
        }
        true
    }

    /// The part of the word that names a cell, as in `ab: {S}` or `V(ab) = {S}`.
    fn part(&self, name: Phrase, reader: &Reader) -> Option<Word> {
        let last = name.part(name.outside().last()?..name.len());
        let part = word::plain(last.inside('(').unwrap_or(name).as_str(), reader)?;
        let occurs = !part.is_empty() && self.word.windows(part.len()).any(|own| own == part);
        if occurs { Some(part) } else { None }
    }

    /// How many lines have a cell that is named by a part of the word.
    fn count_named_parts(&self, lines: &[&Line], paper: &Paper) -> usize {
        let part = |name: Phrase| self.part(name, &paper.reader);
        lines.iter().filter(|line| !equations(line.body(), paper.prose, part).is_empty()).count()
    }

    /// The cells of a row without its labels, if the line is one when it is parted in this way.
    fn cells(&self, line: &Line, way: Way, paper: &Paper) -> Option<Vec<Placed<Cell>>> {
        let mut cells = Vec::new();
        let mut labels = 0;
        let mut has_content = false;
        for text in parted(line, way)? {
            let is_first = cells.is_empty() && labels == 0;
            if let Some(value) = self.cell(text) {
                has_content |= !value.is_empty() || !is_filler(text);
                let span = if text.is_empty() { line.body().span() } else { text.span() };
                cells.push(Placed { value, span });
            } else if is_label(text, paper) || (is_first && is_title(text, way.separator, paper)) {
                labels += 1;
            } else {
                return None;
            }
        }
        let is_blank_row = labels == 1 && cells.len() > 1;
        let is_heading = labels > MOST_LABELS && cells.iter().all(|cell| cell.value.is_empty());
        if (has_content || is_blank_row) && !is_heading { Some(cells) } else { None }
    }

    fn cell(&self, text: Phrase) -> Option<Cell> {
        // `{A} {B}` is two cells.
        if text.as_str().matches(['{', '∅']).count() > 1 && text.as_str() != "{∅}" {
            return None;
        }
        match self.variables(text) {
            None if is_filler(text) || text.as_str() == "ε" => Some(Cell::new()),
            set => set,
        }
    }

    /// The variables of a cell, without the reasons for them.
    fn variables(&self, cell: Phrase) -> Option<Cell> {
        let mut rest = cell.unwrapped('{');
        let reasons = self.reasons(rest);
        if reasons.is_empty() {
            return self.names.set(cell);
        }
        let mut variables = Cell::new();
        for reason in reasons {
            variables.extend(self.names.set(rest.before(reason))?);
            rest = rest.after(reason);
        }
        variables.extend(self.names.set(rest)?);
        Some(variables)
    }

    /// The round brackets that follow a variable and give its rule or its split, as in `S(AB)` and `S (1, 2)`.
    fn reasons<'a>(&self, phrase: Phrase<'a>) -> Vec<Phrase<'a>> {
        let mut reasons = Vec::new();
        let mut cursor = phrase.cursor();
        while let Some(token) = cursor.advance() {
            if cursor.is_at_sign("(") && !cursor.is_at_gap() && self.names.get(token.as_str()).is_some() {
                reasons.extend(cursor.step());
            }
        }
        reasons
    }

    /// Whether the line only has the letters or numbers of the columns.
    fn is_heading(&self, line: &Line, paper: &Paper) -> bool {
        let is_heading = |cells: Vec<Phrase>| {
            cells.iter().all(|&cell| self.names.set(cell).is_some_and(|set| set.is_empty()) || is_label(cell, paper))
        };
        !paper.prose.is_in(line.body()) && ways().filter_map(|way| parted(line, way)).any(is_heading)
    }

    /// In a line that has some cells and no sentence, the first thing that is no cell.
    fn faulty_cell<'a>(&self, line: &'a Line, paper: &Paper) -> Option<Phrase<'a>> {
        let body = line.body();
        let is_statement = body.pieces().any(|piece| "→⇒=∈∉".contains(piece.as_str()));
        if paper.prose.is_in(body) || is_statement || !paper.prose.has_name(body) {
            return None;
        }
        let cells = parted(line, Way { separator: Separator::candidates(line)[0], dash: Dash::Bullet })?;
        cells.into_iter().find(|&cell| self.names.set(cell).is_none() && !is_label(cell, paper))
    }
}

/// The whole tables among the rows.
fn tables<'a>(rows: &[Row<'a>], size: usize) -> Vec<Attempt<'a, Vec<Triangle>>> {
    let mut tables = Vec::new();
    let mut rest = rows;
    while let Some(own) = rest.get(..size) {
        let data = arrangements(own, size);
        if data.is_empty() || starts_with_spare_row(rest, size) {
            rest = &rest[1..];
        } else {
            tables.push(Attempt { data, phrases: own.iter().map(|row| row.line.whole()).collect() });
            rest = &rest[size..];
        }
    }
    tables
}

/// A matrix that counts the gaps between symbols has a row of fillers, which is none of the table's.
fn starts_with_spare_row(rows: &[Row], size: usize) -> bool {
    let is_blank = rows[0].cuts.iter().flatten().flatten().all(|cell| cell.value.is_empty());
    let table_follows = || rows.get(1..=size).is_some_and(|next| !arrangements(next, size).is_empty());
    is_blank && !rows.len().is_multiple_of(size) && table_follows()
}

fn parted(line: &Line, Way { separator, dash }: Way) -> Option<Vec<Phrase<'_>>> {
    // The cells that a document gives are the only way to part their row.
    if (separator == Separator::Document) != (line.setting == Setting::Row) {
        return None;
    }
    let marker = line.marker();
    let is_cell = dash == Dash::Cell && marker.pieces().all(|piece| "-*".contains(piece.as_str()));
    let row = if marker.is_empty() || is_cell { line.whole() } else { line.body() };
    Some(separator.cells(without_label(row)))
}

/// Whether a cell is blank, or only fills the unused half of a matrix.
fn is_filler(cell: Phrase) -> bool {
    cell.pieces().all(|piece| FILLERS.contains(piece.as_str()))
}

/// A row without a label such as `length 2:`.
fn without_label(row: Phrase) -> Phrase {
    match row.split_once(|kind| kind == TokenKind::Sign(':')) {
        Some((label, cells)) if !label.has(TokenKind::CellBreak) && !label.has_one_of("|") => cells,
        _ => row,
    }
}

/// A number, a part of the word, or what names an axis, such as `j = 2` or `i\j`.
fn is_label(cell: Phrase, paper: &Paper) -> bool {
    let is_part = |word: Phrase| {
        let stem = word.as_str().trim_end_matches(|sign: char| sign.is_ascii_digit() || sign == '_');
        ["", "i", "j", "k", "l", "m", "n", "w", "x"].contains(&stem) || word::plain(stem, &paper.reader).is_some()
    };
    let speaks_of_sets = cell.pieces().any(|piece| "{∅∈∉|".contains(piece.as_str()));
    let names_axis = cell.words().all(is_part) && !speaks_of_sets && cell.outside().count() < LONGEST_LABEL;
    names_axis || word::plain(cell.as_str(), &paper.reader).is_some()
}

/// Words that start a row, such as `length 2`.
fn is_title(cell: Phrase, separator: Separator, paper: &Paper) -> bool {
    let is_plain = !paper.prose.has_name(cell) && !cell.has_one_of("{");
    let may_be_sentence = matches!(separator, Separator::Spaces | Separator::Commas);
    is_plain && paper.prose.is_in(cell) && (!may_be_sentence || has_term(cell, Term::Row))
}

/// The two numbers of `X[1,2]`, `V_{1,2}`, `(1,2)` or `X12`.
fn indices(name: &str, size: usize) -> Option<(usize, usize)> {
    /// Up to this size two digits in a row are two indices.
    const LARGEST_DIGIT: usize = 9;
    let is_sign = |sign: char| "_^{}[](),;.- ".contains(sign);
    let rest = name.trim_start_matches(char::is_alphabetic);
    let numbers: Vec<&str> = rest.split(is_sign).filter(|number| !number.is_empty()).collect();
    let (first, second) = match numbers[..] {
        [first, second] => (first, second),
        [both] if size <= LARGEST_DIGIT && rest.len() < name.len() && both.len() == 2 => both.split_at_checked(1)?,
        _ => return None,
    };
    let first = first.parse().ok()?;
    let second = second.parse().ok()?;
    if first <= size && second <= size { Some((first, second)) } else { None }
}

/// Every way to lay the rows over the word, for each way to part them that gives another shape.
fn arrangements(rows: &[Row], size: usize) -> Vec<Triangle> {
    if rows.is_empty() || rows.len() > size {
        return Vec::new();
    }
    let mut triangles = Vec::new();
    let mut shapes = Vec::new();
    for (index, way) in ways().enumerate() {
        let cuts: Option<Vec<_>> = rows.iter().map(|row| row.cuts[index].as_deref()).collect();
        let Some(cuts) = cuts else { continue };
        let lengths: Vec<usize> = cuts.iter().map(|cells| cells.len()).collect();
        let has_separators = way.separator.is_positional() && lengths.iter().any(|&length| length > 1);
        let blanks = if has_separators { Blanks::Possible } else { Blanks::Impossible };
        let shape = (blanks, lengths);
        if !shapes.contains(&shape) {
            shapes.push(shape);
            triangles.extend(triangle::by_rows(cuts, size, blanks));
        }
    }
    triangles
}
