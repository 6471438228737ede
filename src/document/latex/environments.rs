//! Environments: grids of cells, displayed formulas, and lists with the numbers that LaTeX would print.

use super::commands::{self, Cells, Environment};
use super::cursor::Cursor;
use super::state::{List, Mode};
use super::tokens::Kind;
use super::walk::{Walk, shown_argument, skip_settings, wrap_within};
use crate::document::numbering::Numbering;
use crate::document::page::{Cell, Grid, Shape};
use crate::document::rows::Wrap;
use crate::document::{Span, Text};
use std::mem;

/// A `\multicolumn` spans fewer columns than this.
const MOST_SPANNED: usize = 64;

/// An environment for a question ranks below every sectioning command but `\paragraph`.
const QUESTION_RANK: usize = 3;

impl<'a> Walk<'_, 'a> {
    pub fn environment(&mut self, name: &str, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let mut body = cursor.enclosed().unwrap_or_else(|| cursor.rest());
        let whole = cursor.since(span);
        match commands::environment(name) {
            Environment::Grid(grid, settings, cells) => {
                skip_settings(settings, &mut body);
                self.rows(grid, cells, body, whole);
            }
            Environment::Display | Environment::Inline if self.mode != Mode::Text => self.all(body),
            Environment::Inline => {
                self.page.open_formula();
                self.mode = Mode::Inline;
                self.wrap = wrap_within(body);
                self.all(body);
                self.mode = Mode::Text;
                self.page.close_formula();
            }
            Environment::Display => {
                self.page.begin(Shape::Maths);
                self.page.cover(whole);
                self.page.open_formula();
                self.mode = Mode::Display;
                self.wrap = wrap_within(body);
                self.all(body);
                self.mode = Mode::Text;
                self.page.close_formula();
                self.page.end_block();
            }
            Environment::Bullets => {
                body.optional();
                self.list(List { numbering: None, count: 0 }, body);
            }
            Environment::Numbers => {
                body.skip_spaces();
                let options = body.optional().map(|options| options.spelling()).unwrap_or_default();
                let depth = self.latex.lists.iter().filter(|list| list.numbering.is_some()).count();
                let numbering = labelled(&options).unwrap_or(Numbering::at_depth(depth + 1));
                let start = setting(&options, "start").and_then(|start| start.parse().ok()).unwrap_or(1_u16);
                let resumes = depth == 0 && options.contains("resume");
                let count = if resumes { self.latex.last_count } else { usize::from(start).saturating_sub(1) };
                self.list(List { numbering: Some(numbering), count }, body);
            }
            Environment::Question => {
                self.problem(name, span, &mut body);
                self.boxed(body);
            }
            Environment::Solution => {
                body.optional();
                skip_settings(usize::from(name == "solutionbox"), &mut body);
                self.page.note_solution(body.span());
                self.boxed(body);
            }
            Environment::Box(settings) => {
                if ["figure", "table", "proof", "tcolorbox", "mdframed"].contains(&name.trim_end_matches('*')) {
                    body.optional();
                }
                skip_settings(settings, &mut body);
                self.boxed(body);
            }
        }
    }

    pub fn rows(&mut self, grid: Grid, cells: Cells, body: Cursor<'_, 'a>, whole: Span) {
        let mode = if cells == Cells::Maths { Mode::Display } else { Mode::Text };
        let outer = (mem::replace(&mut self.mode, mode), mem::replace(&mut self.wrap, Wrap::Rows));
        self.grid(grid, body, whole);
        (self.mode, self.wrap) = outer;
    }

    fn boxed(&mut self, body: Cursor<'_, 'a>) {
        self.page.end_block();
        self.all(body);
        self.page.end_block();
    }

    /// The heading of a question. Its argument may be its number, its title or its points.
    pub fn problem(&mut self, name: &str, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let title = cursor.optional().or_else(|| cursor.group()).map(|title| self.text_of(title)).unwrap_or_default();
        let words = title.as_str();
        let is_number = words.starts_with(char::is_numeric) && !words.contains(['p', 'P']);
        self.page.begin(Shape::Heading(QUESTION_RANK));
        if is_number {
            self.page.write("Problem ", span);
        } else if !words.ends_with(char::is_numeric) {
            let number = self.step(name.to_owned());
            self.page.write(&format!("Problem {number}. "), span);
        }
        self.page.append(&title);
        // After a number the next argument may be the answer, but after a title a number is the points.
        let mut ahead = *cursor;
        if !is_number && ahead.group().is_some_and(|points| points.spelling().parse::<f32>().is_ok()) {
            *cursor = ahead;
        }
        self.page.cover(cursor.since(span));
        self.page.end_block();
    }

    /// A heading without a title has only its number.
    pub fn heading(&mut self, rank: usize, name: &str, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let number = if cursor.peek() == Some(Kind::Character('*')) { None } else { Some(self.step(name.to_owned())) };
        self.latex.counters.remove(&format!("sub{name}"));
        self.page.begin(Shape::Heading(rank));
        self.page.cover(span);
        let title = shown_argument(cursor);
        match number {
            Some(number) if title.spelling().is_empty() => self.page.write(&number.to_string(), cursor.since(span)),
            _ => self.all(title),
        }
        self.page.cover(cursor.since(span));
        self.page.end_block();
    }

    pub fn step(&mut self, counter: String) -> usize {
        let value = self.latex.counters.entry(counter).or_default();
        *value += 1;
        *value
    }

    fn list(&mut self, list: List, body: Cursor<'_, 'a>) {
        self.page.end_block();
        self.latex.lists.push(list);
        self.all(body);
        if let Some(List { numbering: Some(_), count }) = self.latex.lists.pop()
            && self.latex.lists.is_empty()
        {
            self.latex.last_count = count;
        }
        self.page.end_block();
    }

    pub fn item(&mut self, span: Span, cursor: &mut Cursor<'_, 'a>) {
        self.page.begin(Shape::Item(self.latex.lists.len().max(1)));
        self.page.cover(span);
        let mut ahead = *cursor;
        ahead.take(Kind::Space);
        if let Some(label) = ahead.optional() {
            *cursor = ahead;
            self.all(label);
            return self.page.space(cursor.since(span));
        }
        let marker = match self.latex.lists.last_mut() {
            Some(List { numbering: Some(numbering), count }) => {
                *count += 1;
                numbering.label(*count)
            }
            _ => "•".to_owned(),
        };
        self.page.set_marker(Text::standing_for(&marker, span));
    }

    /// An item of the class `exam`, whose option is its points. Outside its lists, `\question{2}{Title}` is a heading.
    pub fn question(&mut self, depth: usize, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let mut ahead = *cursor;
        if depth == 1
            && self.latex.lists.is_empty()
            && ahead.group().is_some_and(|number| number.spelling().starts_with(char::is_numeric))
        {
            return self.problem("question", span, cursor);
        }
        cursor.optional();
        self.page.begin(Shape::Item(depth));
        let marker = match self.latex.lists.last_mut() {
            Some(list) => {
                list.count += 1;
                Numbering::at_depth(depth).label(list.count)
            }
            None => "•".to_owned(),
        };
        self.page.set_marker(Text::standing_for(&marker, cursor.since(span)));
    }

    pub fn set_counter(&mut self, cursor: &mut Cursor<'_, 'a>) {
        let counter = cursor.argument().spelling();
        let Ok(value) = cursor.argument().spelling().parse::<u16>() else { return };
        let is_of_list = counter.starts_with("enum") || ["question", "partno"].contains(&counter.as_str());
        if is_of_list && let Some(list) = self.latex.lists.last_mut() {
            list.count = value.into();
        }
        self.latex.counters.insert(counter, value.into());
    }

    fn grid(&mut self, grid: Grid, body: Cursor<'_, 'a>, whole: Span) {
        let mut rows = Vec::new();
        for row in split(body, grid) {
            let mut cells = Vec::new();
            for cell in row {
                cells.push(self.cell(cell));
                let end = Span::from(cell.span().end..cell.span().end);
                let blanks = columns_spanned(cell).saturating_sub(1).min(self.latex.blanks_left);
                self.latex.blanks_left -= blanks;
                cells.extend((0..blanks).map(|_| Cell { blocks: Vec::new(), span: end }));
            }
            rows.push(cells);
        }
        self.page.grid(grid, rows, whole);
    }
}

/// The cells of each row. Among equations, a line of the source with an `&` of its own is a row even without `\\`.
fn split<'s, 'a>(mut body: Cursor<'s, 'a>, grid: Grid) -> Vec<Vec<Cursor<'s, 'a>>> {
    let mut rows = Vec::new();
    let mut row = Vec::new();
    let mut start = body;
    while let Some(token) = body.next_token() {
        let ends_row = match token.kind {
            Kind::Open | Kind::Begin(_) => {
                body.enclosed();
                continue;
            }
            Kind::Character('&') => false,
            Kind::Command("\\" | "cr" | "tabularnewline") => true,
            Kind::Newline | Kind::BlankLine if grid == Grid::Equations && starts_equation(body) => true,
            _ => continue,
        };
        row.push(start.up_to(&body, 1));
        if ends_row {
            body.skip_length();
            rows.push(mem::take(&mut row));
        }
        start = body;
    }
    row.push(start);
    rows.push(row);
    rows
}

/// Whether the next line of the source has a relation with something before it.
fn starts_equation(line: Cursor) -> bool {
    let kinds = line.tokens().iter().map(|token| token.kind);
    let mut kinds = kinds
        .take_while(|kind| !matches!(kind, Kind::Newline | Kind::BlankLine | Kind::Command("\\")))
        .filter(|kind| !matches!(kind, Kind::Space | Kind::Character('&')));
    let is_relation = |kind| match kind {
        Kind::Character(character) => "=→>".contains(character),
        Kind::Command(name) => matches!(commands::command(name), Some(commands::Command::Sign("→" | "↦" | "::="))),
        _ => false,
    };
    kinds.next().is_some_and(|first| !is_relation(first)) && kinds.any(is_relation)
}

fn columns_spanned(mut cell: Cursor) -> usize {
    while let Some(token) = cell.next_token() {
        if token.kind == Kind::Command("multicolumn") {
            return cell.argument().spelling().parse().unwrap_or(1).min(MOST_SPANNED);
        }
    }
    1
}

fn setting<'o>(options: &'o str, key: &str) -> Option<&'o str> {
    options.split(',').find_map(|option| option.strip_prefix(key)?.strip_prefix('='))
}

/// The numbering that a list's options ask for, as `label=(\alph*)` or just `(a)`.
fn labelled(options: &str) -> Option<Numbering> {
    let label = setting(options, "label").unwrap_or(options).to_lowercase();
    match label.trim_matches(['(', ')', '.', ':']) {
        name if name == "a" || name.contains("alph") || name.contains("asbuk") => Some(Numbering::Letters),
        name if name == "i" || name.contains("roman") => Some(Numbering::Roman),
        name if name == "1" || name.contains("arabic") => Some(Numbering::Digits),
        _ => None,
    }
}
