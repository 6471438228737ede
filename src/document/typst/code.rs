//! Typst's code. None is run: a function that is not known to mean something else shows the content among its
//! arguments, which is what `#align`, `#figure` and the boxes of homework templates do.

use super::{MOST_DEPTH, Typst, symbols};
use crate::document::{Span, definitions};
use std::mem;

/// What the arguments that are being read belong to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Callee {
    /// Each is a cell.
    Table,
    Other,
}

impl Typst<'_> {
    /// Reads something for its extent alone.
    fn unseen(&mut self, read: impl FnOnce(&mut Self)) {
        let output = mem::take(&mut self.output);
        read(self);
        self.output = output;
    }

    /// Reads what follows a `#`.
    pub fn code(&mut self) {
        let hash = self.advance(1);
        let keyword = self.rest().split(|character: char| !character.is_alphabetic()).next().unwrap_or_default();
        if !["import", "include", "set", "show", "let"].contains(&keyword) {
            if !self.expression(hash.start, Callee::Other) {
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
            typst.values(&['\n', ';', ']'], Callee::Other);
        });
        if keyword == "let" {
            self.definitions.push(Span::from(hash.start..self.at));
        }
    }

    /// Reads a name with its arguments and content blocks. Tells whether it was understood.
    fn expression(&mut self, start: usize, callee: Callee) -> bool {
        let name = self.name();
        if self.rest().starts_with(['(', '[']) && self.depth < MOST_DEPTH {
            self.call(name.rsplit('.').next().unwrap_or_default(), start, callee);
            return true;
        }
        let named = self.formulas.get(name).filter(|formula| formula.len() <= self.allowance);
        let Some(formula) = named.map(String::as_str).or_else(|| symbols::symbol(name.strip_prefix("sym.")?)) else {
            return false;
        };
        self.allowance = self.allowance.saturating_sub(formula.len());
        self.output.write(&format!("\\begin{{math}}{formula}\\end{{math}}"), Span::from(start..self.at));
        true
    }

    /// Reads the arguments of a function whose call begins at `start`, and is itself an argument of `callee`.
    fn call(&mut self, function: &str, start: usize, callee: Callee) {
        match function {
            "automaton" | "canvas" | "image" | "diagram" | "syntree" => {
                self.skip_arguments();
                let call = Span::from(start..self.at);
                let has_states = function == "canvas" && self.source[call.range()].contains("state(");
                if function == "automaton" || has_states { self.figure(call) } else { self.output.picture(call) }
            }
            "strike" | "hide" | "hline" | "vline" | "label" | "ref" | "counter" | "outline" | "line" | "v" => {
                self.skip_arguments();
            }
            "table" | "grid" | "tablex" => {
                self.output.begin_table();
                self.output.set_width(1);
                self.arguments(Callee::Table);
                self.output.end_table();
            }
            "solution" | "answer" if self.rest().starts_with('[') => {
                let first = self.at + 1;
                self.arguments(Callee::Other);
                let inside = self.source[first..self.at].strip_suffix(']').unwrap_or_default();
                self.solutions.push(Span::from(first..first + inside.len()));
            }
            "header" | "footer" => self.arguments(callee),
            "sub" | "super" => {
                self.output.write(if function == "sub" { "_{" } else { "^{" }, Span::from(start..self.at));
                self.arguments(Callee::Other);
                self.output.write("}", Span::at(self.at));
            }
            _ => {
                self.begin_cell(callee);
                self.arguments(Callee::Other);
                if ["linebreak", "parbreak", "pagebreak"].contains(&function) {
                    self.output.end_line();
                } else if function == "h" {
                    self.output.write("  ", Span::from(start..self.at));
                }
            }
        }
    }

    fn figure(&mut self, call: Span) {
        let mut text = definitions::before_figure(self.source, &self.definitions, call, &mut self.allowance);
        if !self.source[call.range()].starts_with('#') {
            text.push("#", Span::at(call.start));
        }
        text.push_copied(&self.source[call.range()], call.start);
        self.output.fence("finite", &text, call);
    }

    fn skip_arguments(&mut self) {
        self.unseen(|typst| typst.arguments(Callee::Other));
    }

    fn arguments(&mut self, callee: Callee) {
        self.depth += 1;
        if self.take("(") {
            while !self.rest().is_empty() && !self.take(")") {
                self.argument(callee);
            }
        }
        while self.take("[") {
            self.begin_cell(callee);
            self.markup();
            self.take("]");
        }
        self.depth -= 1;
    }

    fn argument(&mut self, callee: Callee) {
        self.skip_spaces();
        while self.comment() {
            self.skip_spaces();
        }
        let start = self.at;
        let name = self.name();
        if name.is_empty() || !self.take(":") {
            self.at = start;
            self.values(&[',', ')'], callee);
        } else {
            // A template may take its content by name, as in `body: [...]`. A table's settings hold none.
            self.skip_spaces();
            if callee == Callee::Other && name != "caption" && self.rest().starts_with(['[', '$']) {
                self.values(&[',', ')'], Callee::Other);
            } else {
                self.unseen(|typst| typst.values(&[',', ')'], Callee::Other));
            }
            let value = self.source[start + name.len() + 1..self.at].trim();
            self.shape_table(name, value, callee);
        }
        self.take(",");
    }

    /// Applies a setting that gives the width of a table or the size of a cell.
    fn shape_table(&mut self, setting: &str, value: &str, callee: Callee) {
        // The count may stand alone, or repeat a width as in `(1fr,) * 3`.
        let count = value.rsplit(['*', ' ']).next().and_then(|count| count.parse().ok());
        match setting {
            "columns" if callee == Callee::Table => {
                let widths = value.trim_matches(['(', ')', ',', ' ']).split(',');
                self.output.set_width(count.unwrap_or_else(|| widths.count()));
            }
            "colspan" => self.output.span_cell(count.unwrap_or(1), 1),
            "rowspan" => self.output.span_cell(1, count.unwrap_or(1)),
            _ => {}
        }
    }

    /// Reads code up to one of `ends` outside its brackets, and shows the content in it.
    fn values(&mut self, ends: &[char], callee: Callee) {
        let mut open = 0_usize;
        while let Some(character) = self.rest().chars().next() {
            if open == 0 && ends.contains(&character) {
                return;
            }
            if self.comment() {
                continue;
            }
            match character {
                '$' => {
                    self.begin_cell(callee);
                    self.show_formula();
                }
                '`' => {
                    self.begin_cell(callee);
                    self.raw();
                }
                '"' => {
                    self.begin_cell(callee);
                    let string = self.string();
                    self.output.copy(self.source, string);
                    self.output.space(Span::at(self.at));
                }
                '[' if self.depth < MOST_DEPTH => self.arguments(callee),
                _ if character.is_alphabetic() => {
                    self.expression(self.at, callee);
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

    fn begin_cell(&mut self, callee: Callee) {
        if callee == Callee::Table {
            self.output.begin_cell(Span::at(self.at));
        }
    }
}
