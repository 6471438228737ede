//! Typst, translated to Markdown with LaTeX's formulas in one pass.
//!
//! No code is run. A function that is not known to mean something else shows the content among its arguments, which
//! is what `#align`, `#figure` and the boxes of homework templates do.

mod maths;
mod symbols;

use super::numbering::Numbering;
use super::translation::Translation;
use super::{Span, Text, plain};
use rustc_hash::FxHashMap;
use std::mem;

/// Calls and brackets are nested less deeply than this. Deeper ones are text.
const MOST_DEPTH: usize = 32;
/// The bytes that named formulas, and the definitions before figures, may add to the translation.
const MOST_COPIED: usize = 1 << 20;

struct Typst<'a> {
    source: &'a str,
    at: usize,
    depth: usize,
    output: Translation,
    /// For each open numbered list, its indentation and how many items it has had.
    lists: Vec<(usize, usize)>,
    /// The formulas that `#let` has named.
    formulas: FxHashMap<&'a str, String>,
    /// Every `#let`, for the figures that follow.
    definitions: Vec<Span>,
    /// The insides of the calls that mark a solution.
    solutions: Vec<Span>,
    allowance: usize,
}

/// The table whose cells are the arguments that are being read.
struct Cells {
    columns: usize,
    count: usize,
}

pub struct Translated {
    pub text: Text,
    pub definitions: Vec<Span>,
    pub solutions: Vec<Span>,
}

pub fn translate(source: &str) -> Translated {
    let mut typst = Typst {
        source,
        at: 0,
        depth: 0,
        output: Translation::default(),
        lists: Vec::new(),
        formulas: FxHashMap::default(),
        definitions: Vec::new(),
        solutions: Vec::new(),
        allowance: MOST_COPIED,
    };
    typst.markup();
    Translated { text: typst.output.finish(), definitions: typst.definitions, solutions: typst.solutions }
}

/// Whether a formula has what only Typst's have: the name of a sign, a string, or a lone backslash to end a row.
pub fn is_formula(formula: &str) -> bool {
    const ALSO_WORDS: [&str; 8] = ["in", "and", "or", "not", "to", "plus", "minus", "times"];
    let mut names = formula.split(|character: char| !character.is_ascii_alphabetic());
    names.any(|name| !ALSO_WORDS.contains(&name) && symbols::symbol(name).is_some())
        || formula.contains(" \\\n")
        || formula.contains("_\"")
        || formula.contains("_(")
        || formula.contains(" \\ ") && formula.matches("->").count() > 1
        || formula.starts_with([' ', '\n']) && formula.contains('\n') && formula.contains("->")
}

impl<'a> Typst<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn advance(&mut self, length: usize) -> Span {
        self.at += length;
        Span::from(self.at - length..self.at)
    }

    fn take(&mut self, text: &str) -> bool {
        let is_next = self.rest().starts_with(text);
        self.at += if is_next { text.len() } else { 0 };
        is_next
    }

    /// Moves past `closer`, or to the end.
    fn through(&mut self, closer: &str) -> Span {
        self.advance(self.rest().find(closer).map_or(self.rest().len(), |length| length + closer.len()))
    }

    fn skip_spaces(&mut self) {
        self.at = self.source.len() - self.rest().trim_start().len();
    }

    fn comment(&mut self) -> bool {
        let start = self.at;
        if self.rest().starts_with("//") && !self.source[..start].ends_with(':') {
            self.advance(self.rest().find('\n').unwrap_or(self.rest().len()));
        } else if self.take("/*") {
            self.through("*/");
        }
        self.at > start
    }

    /// Reads a string from its opening quote, and gives its inside.
    fn string(&mut self) -> Span {
        let start = self.advance(1).end;
        let mut is_escaped = false;
        let ends = |character| {
            let is_end = character == '"' && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            is_end
        };
        self.advance(self.rest().find(ends).unwrap_or(self.rest().len()));
        let inside = Span::from(start..self.at);
        self.take("\"");
        inside
    }

    fn name(&mut self) -> &'a str {
        let rest = self.rest();
        let is_part = |character: char| character.is_alphanumeric() || "-_.".contains(character);
        let name = rest[..rest.len() - rest.trim_start_matches(is_part).len()].trim_end_matches(['.', '-']);
        self.advance(name.len());
        name
    }

    /// Reads markup to the end of the source, or of the content block that is open.
    fn markup(&mut self) {
        self.depth += 1;
        let mut open = 0_usize;
        let mut closer = None;
        while let Some(character) = self.rest().chars().next() {
            if (self.at == 0 || self.source[..self.at].ends_with('\n')) && self.line_mark() || self.comment() {
                continue;
            }
            match character {
                ']' if open == 0 && self.depth > 1 => break,
                '$' => self.show_formula(),
                '`' => self.raw(),
                '*' | '_' if closer == Some(self.at) || self.emphasis_closer().is_some() => {
                    closer = if closer == Some(self.at) { None } else { self.emphasis_closer() };
                    self.advance(1);
                }
                '#' if self.rest()[1..].starts_with(|next: char| next.is_alphabetic() || next == '[') => self.code(),
                '\\' if self.rest()[1..].starts_with(char::is_whitespace) => {
                    self.advance(1);
                    self.take("\n");
                    self.output.end_line();
                }
                '\n' => {
                    self.advance(1);
                    let is_blank = self.rest().trim_start_matches([' ', '\t']).starts_with('\n');
                    if is_blank { self.output.end_block() } else { self.output.end_line() }
                }
                _ => {
                    match character {
                        '[' => open += 1,
                        ']' => open = open.saturating_sub(1),
                        _ => {}
                    }
                    let span = self.advance(self.rest().ceil_char_boundary(if character == '\\' { 2 } else { 1 }));
                    self.output.copy(self.source, span);
                }
            }
        }
        self.depth -= 1;
    }

    /// Where the emphasis ends that the next sign opens, if it opens any.
    fn emphasis_closer(&self) -> Option<usize> {
        const LONGEST: usize = 200;
        let (sign, rest) = self.rest().split_at(1);
        let is_at_word =
            self.source[..self.at].chars().next_back().is_none_or(|last| last.is_whitespace() || "[(".contains(last));
        let line = rest[..rest.floor_char_boundary(LONGEST)].split(['\n', ']', '$', '`']).next()?;
        let length = line.find(sign).filter(|&length| length > 0)?;
        if is_at_word && line[..length].trim() == &line[..length] { Some(self.at + 1 + length) } else { None }
    }

    /// Reads the mark of a heading or of a numbered item.
    fn line_mark(&mut self) -> bool {
        let rest = self.rest();
        let bare = rest.trim_start_matches([' ', '\t']);
        let blank = rest.len() - bare.len();
        let rank = bare.len() - bare.trim_start_matches('=').len();
        if rank > 0 && bare[rank..].starts_with(' ') {
            let span = self.advance(blank + rank + 1);
            self.output.heading(rank, span);
            self.lists.clear();
            return true;
        }
        if bare.starts_with('\n') {
            return false;
        }
        let indentation = plain::indentation(&rest[..blank]);
        let is_item = bare.starts_with("+ ") || bare.starts_with("+\n");
        while self.lists.last().is_some_and(|&(open, _)| open > indentation || open == indentation && !is_item) {
            self.lists.pop();
        }
        if is_item {
            match self.lists.last_mut() {
                Some((open, count)) if *open == indentation => *count += 1,
                _ => self.lists.push((indentation, 1)),
            }
            let count = self.lists.last().map_or(1, |&(_, count)| count);
            let span = self.advance(blank + 1);
            self.output.item(self.lists.len(), &Numbering::Digits.label(count), Span::from(span.end - 1..span.end));
        }
        is_item
    }

    fn show_formula(&mut self) {
        let start = self.at;
        let formula = self.formula();
        let is_display = formula.as_str().starts_with(char::is_whitespace) && formula.as_str().contains(['\n', '&']);
        let name = if is_display { "align" } else { "math" };
        self.output.write(&format!("\\begin{{{name}}}"), Span::from(start..start + 1));
        self.output.append(&formula);
        self.output.write(&format!("\\end{{{name}}}"), Span::from(formula.whole_span().end.min(self.at)..self.at));
    }

    fn raw(&mut self) {
        let start = self.at;
        if !self.take("```") {
            self.advance(1);
            self.through("`");
            return self.output.copy(self.source, Span::from(start..self.at));
        }
        let is_named = self.rest().trim_start_matches(char::is_alphanumeric).starts_with(char::is_whitespace);
        let language = if is_named { self.name() } else { "" };
        let body = self.through("```");
        let text = Text::copied(self.source[body.range()].trim_end_matches('`'), body.start);
        self.output.fence(language, &text, Span::from(start..self.at));
    }

    /// Reads something for its extent alone.
    fn unseen(&mut self, read: impl FnOnce(&mut Self)) {
        let output = mem::take(&mut self.output);
        read(self);
        self.output = output;
    }

    /// Reads what follows a `#`.
    fn code(&mut self) {
        let hash = self.advance(1);
        let keyword = self.rest().split(|character: char| !character.is_alphabetic()).next().unwrap_or_default();
        if !["import", "include", "set", "show", "let"].contains(&keyword) {
            if !self.expression(hash.start, None) {
                self.output.copy(self.source, Span::from(hash.start..self.at));
            }
            return;
        }
        self.advance(keyword.len());
        if keyword == "let" && self.take(" ") {
            let name = self.name();
            if self.take(" = ") && self.rest().starts_with('$') {
                let formula = self.formula();
                self.formulas.insert(name, formula.as_str().to_owned());
            }
        }
        self.unseen(|typst| {
            typst.values(&['\n', ';', ']'], None);
        });
        if keyword == "let" {
            self.definitions.push(Span::from(hash.start..self.at));
        }
    }

    /// Reads a name with its arguments and content blocks. Tells whether it was understood.
    fn expression(&mut self, start: usize, cells: Option<&mut Cells>) -> bool {
        let name = self.name();
        let is_call = self.rest().starts_with(['(', '[']) && self.depth < MOST_DEPTH;
        let span = |typst: &Self| Span::from(start..typst.at);
        if !is_call {
            let named = self.formulas.get(name).filter(|formula| formula.len() <= self.allowance);
            let Some(formula) = named.map(String::as_str).or_else(|| symbols::symbol(name.strip_prefix("sym.")?))
            else {
                return false;
            };
            self.allowance = self.allowance.saturating_sub(formula.len());
            self.output.write(&format!("\\begin{{math}}{formula}\\end{{math}}"), Span::from(start..self.at));
            return true;
        }
        match name.rsplit('.').next().unwrap_or_default() {
            "automaton" => {
                self.unseen(|typst| typst.arguments(None));
                self.figure(span(self));
            }
            "canvas" => {
                self.unseen(|typst| typst.arguments(None));
                if self.source[span(self).range()].contains("state(") {
                    self.figure(span(self));
                } else {
                    self.output.picture(span(self));
                }
            }
            "image" | "diagram" | "syntree" => {
                self.unseen(|typst| typst.arguments(None));
                self.output.picture(span(self));
            }
            "strike" | "hide" | "hline" | "vline" | "label" | "ref" | "counter" | "outline" | "line" | "v" => {
                self.unseen(|typst| typst.arguments(None));
            }
            "table" | "grid" | "tablex" => {
                self.output.begin_table();
                self.arguments(Some(&mut Cells { columns: 1, count: 0 }));
                self.output.end_table();
            }
            "solution" | "answer" if self.rest().starts_with('[') => {
                let open = self.at;
                self.arguments(None);
                let inside = self.source[open + 1..self.at].strip_suffix(']').unwrap_or_default();
                self.solutions.push(Span::from(open + 1..open + 1 + inside.len()));
            }
            "header" | "footer" | "cell" => self.arguments(cells),
            script @ ("sub" | "super") => {
                self.output.write(if script == "sub" { "_{" } else { "^{" }, span(self));
                self.arguments(None);
                self.output.write("}", Span::from(self.at..self.at));
            }
            last => {
                self.begin_cell(cells);
                self.arguments(None);
                match last {
                    "linebreak" | "parbreak" | "pagebreak" => self.output.end_line(),
                    "h" => self.output.write("  ", span(self)),
                    _ => {}
                }
            }
        }
        true
    }

    fn figure(&mut self, call: Span) {
        let mut text = Text::empty_at(call.start);
        for definition in &self.definitions {
            let Some(left) = self.allowance.checked_sub(definition.range().len()) else { break };
            self.allowance = left;
            text.push_copied(&self.source[definition.range()], definition.start);
            text.push("\n", Span::from(definition.end..definition.end));
        }
        if !self.source[call.range()].starts_with('#') {
            text.push("#", Span::from(call.start..call.start));
        }
        text.push_copied(&self.source[call.range()], call.start);
        self.output.fence("finite", &text, call);
    }

    fn arguments(&mut self, mut cells: Option<&mut Cells>) {
        self.depth += 1;
        if self.take("(") {
            while !self.rest().is_empty() && !self.take(")") {
                self.argument(cells.as_deref_mut());
            }
        }
        while self.take("[") {
            self.begin_cell(cells.as_deref_mut());
            self.markup();
            self.take("]");
        }
        self.depth -= 1;
    }

    fn argument(&mut self, cells: Option<&mut Cells>) {
        self.skip_spaces();
        while self.comment() {
            self.skip_spaces();
        }
        let start = self.at;
        let name = self.name();
        if name.is_empty() || !self.take(":") {
            self.at = start;
            self.values(&[',', ')'], cells);
        } else {
            // A template may take its content by name, as in `body: [...]`. A table's settings hold none.
            self.skip_spaces();
            if cells.is_none() && name != "caption" && self.rest().starts_with(['[', '$']) {
                self.values(&[',', ')'], None);
            } else {
                self.unseen(|typst| typst.values(&[',', ')'], None));
            }
            let value = self.source[start + name.len() + 1..self.at].trim();
            if let ("columns", Some(cells)) = (name, cells) {
                let listed = || value.trim_matches(['(', ')', ',', ' ']).split(',').count();
                let repeated = value.rsplit(['*', ' ']).next().and_then(|count| count.parse().ok());
                cells.columns = repeated.unwrap_or_else(listed).max(1);
            }
        }
        self.take(",");
    }

    /// Reads code up to one of `ends` outside its brackets, and shows the content in it.
    fn values(&mut self, ends: &[char], mut cells: Option<&mut Cells>) {
        let mut open = 0_usize;
        while let Some(character) = self.rest().chars().next() {
            if open == 0 && ends.contains(&character) {
                return;
            }
            if self.comment() {
                continue;
            }
            match character {
                '$' | '"' | '`' => {
                    self.begin_cell(cells.as_deref_mut());
                    match character {
                        '$' => self.show_formula(),
                        '`' => self.raw(),
                        _ => {
                            let string = self.string();
                            self.output.copy(self.source, string);
                            self.output.space(Span::from(self.at..self.at));
                        }
                    }
                }
                '[' if self.depth < MOST_DEPTH => self.arguments(cells.as_deref_mut()),
                _ if character.is_alphabetic() => {
                    self.expression(self.at, cells.as_deref_mut());
                }
                _ => {
                    if "({".contains(character) {
                        open += 1;
                    } else if ")}".contains(character) {
                        open = open.saturating_sub(1);
                    }
                    self.advance(character.len_utf8());
                }
            }
        }
    }

    fn begin_cell(&mut self, cells: Option<&mut Cells>) {
        let Some(cells) = cells else { return };
        if cells.count % cells.columns == 0 {
            self.output.begin_row();
        }
        cells.count += 1;
        self.output.begin_cell(Span::from(self.at..self.at));
    }
}
