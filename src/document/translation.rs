//! Writes Markdown for a document in another language, keeping the place in the file of each character.
//!
//! Lines, headings and items are written as they come. A table is held back until it ends, since only then is it known
//! whether it holds data or only lays out the page. Meanwhile all text goes to its open cell.

use super::strings::tail;
use super::{Span, Text, rows};
use std::mem;

/// Tables are nested less deeply than this. Deeper ones run into the cell that holds them.
const MOST_TABLES: usize = 4;

/// A cell spans at most so many columns or rows.
pub const MOST_SPANNED: usize = 64;
/// All spanning cells together cover at most so many others, which bounds the memory that they take.
pub const MOST_COVERED: usize = 100_000;
/// Deeper items are indented no further, so that a line cannot grow with the depth of its list.
const DEEPEST_ITEM: usize = 9;

#[derive(Default)]
pub struct Translation {
    /// How many blank cells were added under cells that span several.
    covered_cells: usize,
    /// The document, or the open cell.
    text: Text,
    tables: Vec<Table>,
    /// How many tables are open beyond [`MOST_TABLES`].
    ignored_tables: usize,
    /// The line holds the mark of a heading or an item and awaits its text.
    is_marked: bool,
}

struct Table {
    before: Text,
    rows: Vec<Vec<Text>>,
    /// It holds a table or a figure, so it only lays out the page.
    is_layout: bool,
    /// After so many cells a row ends by itself.
    width: Option<usize>,
    /// For each column, the number of rows down to which a spanning cell covers it.
    covered: Vec<usize>,
}

impl Translation {
    /// The line that is being written, or its end if it is long.
    pub fn line(&self) -> &str {
        tail(self.text.as_str(), rows::LINE_END).rsplit('\n').next().unwrap_or_default()
    }

    pub fn write(&mut self, string: &str, span: Span) {
        self.is_marked &= string.trim().is_empty();
        self.text.push(string, span);
    }

    pub fn copy(&mut self, source: &str, span: Span) {
        self.is_marked &= source[span.range()].trim().is_empty();
        self.text.push_copied(&source[span.range()], span.start);
    }

    pub fn append(&mut self, text: &Text) {
        self.is_marked &= text.is_empty();
        self.text.append(text);
    }

    /// Writes a space, unless the line is empty or ends in one.
    pub fn space(&mut self, span: Span) {
        if !self.text.is_empty() && !self.text.as_str().ends_with([' ', '\n']) {
            self.text.push(" ", span);
        }
    }

    pub fn end_line(&mut self) {
        if !self.is_marked && !self.text.is_empty() && !self.text.as_str().ends_with('\n') {
            self.text.push("\n", self.text.end());
        }
    }

    pub fn end_block(&mut self) {
        self.is_marked = false;
        self.end_line();
        if !self.text.is_empty() && !self.text.as_str().ends_with("\n\n") {
            self.text.push("\n", self.text.end());
        }
    }

    /// Begins a heading. The outermost rank is 1, but is written `##`, since one `#` may start a comment.
    pub fn heading(&mut self, rank: usize, span: Span) {
        if self.tables.is_empty() {
            self.end_block();
            self.text.push(&format!("#{} ", "#".repeat(rank)), span);
            self.is_marked = true;
        }
    }

    /// Begins an item. The outermost depth is 1.
    pub fn item(&mut self, depth: usize, label: &str, span: Span) {
        self.is_marked = false;
        self.end_line();
        self.text.push(&format!("{}{label} ", "   ".repeat(depth.clamp(1, DEEPEST_ITEM) - 1)), span);
        self.is_marked = true;
    }

    pub fn picture(&mut self, span: Span) {
        self.write("![picture]()", span);
    }

    pub fn fence(&mut self, language: &str, body: &Text, span: Span) {
        self.mark_tables_as_layout();
        self.end_block();
        self.text.push(&format!("~~~~{language}\n"), Span::at(span.start));
        self.text.append(body);
        self.text.push("\n~~~~\n\n", Span::at(span.end));
    }

    fn mark_tables_as_layout(&mut self) {
        for table in &mut self.tables {
            table.is_layout = true;
        }
    }

    pub fn begin_table(&mut self) {
        if self.tables.len() == MOST_TABLES {
            self.ignored_tables += 1;
            return;
        }
        self.mark_tables_as_layout();
        self.end_block();
        self.tables.push(Table {
            before: mem::take(&mut self.text),
            rows: Vec::new(),
            is_layout: false,
            width: None,
            covered: Vec::new(),
        });
    }

    /// Puts what was written since the last cell ended into that cell, or before the table if there is none.
    fn end_cell(&mut self) {
        let Some(table) = self.tables.last_mut() else { return };
        let written = mem::take(&mut self.text);
        let last_cell = table.rows.iter_mut().rev().find_map(|row| row.last_mut());
        last_cell.unwrap_or(&mut table.before).append(&written);
        self.is_marked = false;
    }

    pub fn set_width(&mut self, columns: usize) {
        if let Some(table) = self.tables.last_mut() {
            table.width = Some(columns.max(1));
        }
    }

    /// Ends the open cell, and adds blank ones for the places after it that a spanning cell covers.
    fn skip_covered(&mut self) {
        self.end_cell();
        let Some(table) = self.tables.last_mut() else { return };
        let count = table.rows.len();
        let Some(row) = table.rows.last_mut() else { return };
        while self.covered_cells < MOST_COVERED && table.covered.get(row.len()).is_some_and(|&rows| rows >= count) {
            row.push(Text::empty_at(row.last().unwrap_or(&table.before).whole_span().end));
            self.covered_cells += 1;
        }
    }

    pub fn begin_row(&mut self) {
        self.skip_covered();
        match self.tables.last_mut() {
            Some(table) if table.rows.last().is_none_or(|row| !row.is_empty()) => table.rows.push(Vec::new()),
            Some(_) => {}
            None => self.end_line(),
        }
    }

    pub fn begin_cell(&mut self, span: Span) {
        self.skip_covered();
        let is_full =
            |table: &Table| table.rows.last().is_none_or(|row| table.width.is_some_and(|most| row.len() >= most));
        while self.tables.last().is_some_and(is_full) {
            self.begin_row();
            self.skip_covered();
        }
        match self.tables.last_mut().and_then(|table| table.rows.last_mut()) {
            Some(row) => row.push(Text::empty_at(span.end)),
            None => self.space(span),
        }
    }

    /// Makes the open cell span at least so many columns and rows.
    pub fn span_cell(&mut self, columns: usize, rows: usize) {
        let Some(table) = self.tables.last_mut() else { return };
        let Some(column) = table.rows.last().and_then(|row| row.len().checked_sub(1)) else { return };
        let end = column + columns.clamp(1, MOST_SPANNED);
        table.covered.resize(table.covered.len().max(end), 0);
        let last_row = (table.rows.len() + rows.clamp(1, MOST_SPANNED) - 1).max(table.covered[column]);
        table.covered[column..end].fill(last_row);
    }

    pub fn end_table(&mut self) {
        if self.ignored_tables > 0 {
            self.ignored_tables -= 1;
            return;
        }
        self.skip_covered();
        let Some(Table { before, mut rows, is_layout, .. }) = self.tables.pop() else { return };
        self.text = before;
        self.end_block();
        rows.retain(|row| !row.is_empty());
        if is_layout || rows.iter().all(|row| row.len() == 1) {
            for cell in rows.iter().flatten() {
                self.append(cell);
                self.end_line();
            }
        } else {
            for (number, row) in rows.iter().enumerate() {
                for cell in row {
                    self.write_cell(cell);
                }
                self.text.push("|\n", self.text.end());
                if number == 0 {
                    self.text.push(&format!("{}|\n", "|---".repeat(row.len())), self.text.end());
                }
            }
        }
        self.end_block();
    }

    fn write_cell(&mut self, cell: &Text) {
        self.text.push("| ", cell.span(0..0));
        let written = cell.as_str().trim_end();
        for (at, character) in written.char_indices() {
            let range = at..at + character.len_utf8();
            match character {
                '\n' => self.space(cell.span(range)),
                '|' if !written[..at].ends_with('\\') => self.text.push("\\|", cell.span(range)),
                _ => self.text.push_part(cell, range),
            }
        }
        self.text.push(" ", self.text.end());
    }

    pub fn finish(mut self) -> Text {
        self.ignored_tables = 0;
        while !self.tables.is_empty() {
            self.end_table();
        }
        self.text
    }
}
