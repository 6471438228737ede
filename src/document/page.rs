//! The page that the readers of all markup languages write on. It gathers text into lines, and lines into blocks.
//!
//! A reader writes text and says where lines and blocks end, and never builds one itself. At any time one block and one
//! line are open, and nothing that is finished changes again, except that a line may be joined to the one before it. A
//! cell or a script is written on a page of its own, while the outer one is set aside.

use super::rows::{self, Wrap};
use super::strings::tail;
use super::{Block, Content, Context, Document, Line, Markup, Span, Text, plain};
use std::mem;

/// The kinds of block that are made of lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    Paragraph,
    Heading(usize),
    Item(usize),
    Code,
    Maths,
}

/// What the markup says of rows and columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grid {
    Equations,
    /// People line up equations with tables too, so the cells decide.
    Either,
}

#[derive(Default)]
pub struct Page {
    document: Document,
    shape: Shape,
    span: Option<Span>,
    lines: Vec<Line>,
    line: Line,
    /// Where in the line the open formula starts.
    formula: Option<usize>,
    /// Set if only a newline of the source parts the line from the one before.
    wrap: Option<Wrap>,
    /// A subscript or superscript has just ended, and must not run into a letter.
    is_after_script: bool,
}

impl Page {
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The text of the line that is being written.
    pub fn written(&self) -> &str {
        self.line.text.as_str()
    }

    /// The last finished line of the open block.
    pub fn last_line(&self) -> Option<&str> {
        self.lines.last().map(|line| line.text.as_str())
    }

    /// Notes markup, which belongs to the open block.
    pub fn markup(&mut self, markup: Markup, span: Span) {
        self.cover(span);
        self.note(markup, span);
    }

    /// Notes markup without giving it to any block.
    pub fn note(&mut self, markup: Markup, span: Span) {
        if self.document.markup.iter().all(|&(known, _)| known != markup) {
            self.document.markup.push((markup, span));
        }
    }

    pub fn note_definitions(&mut self, definitions: &[Span]) {
        self.document.definitions.extend(definitions);
    }

    pub fn note_solution(&mut self, solution: Span) {
        // One within another adds nothing.
        if self.document.solutions.last().is_none_or(|last| last.end <= solution.start) {
            self.document.solutions.push(solution);
        }
    }

    /// Takes what another document noted, and gives its blocks.
    fn take_notes(&mut self, document: Document) -> Vec<Block> {
        for (markup, span) in document.markup {
            self.note(markup, span);
        }
        for solution in document.solutions {
            self.note_solution(solution);
        }
        self.note_definitions(&document.definitions);
        document.blocks
    }

    /// Makes the open block reach over this span.
    pub fn cover(&mut self, span: Span) {
        self.span = Some(self.span.map_or(span, |covered| covered.to(span)));
    }

    /// Covers the span of what is about to be written, and keeps that apart from a script before it.
    fn prepare_for(&mut self, string: &str, span: Span) {
        if string.is_empty() {
            return;
        }
        self.cover(span);
        if mem::take(&mut self.is_after_script) && string.starts_with(char::is_alphanumeric) {
            self.line.text.push(" ", Span::at(span.start));
        }
    }

    pub fn copy(&mut self, source: &str, span: Span) {
        self.prepare_for(&source[span.range()], span);
        self.line.text.push_copied(&source[span.range()], span.start);
    }

    pub fn write_character(&mut self, character: char, span: Span) {
        self.write(character.encode_utf8(&mut [0; 4]), span);
    }

    /// Writes what `span` of the file means.
    pub fn write(&mut self, string: &str, span: Span) {
        self.prepare_for(string, span);
        self.line.text.push(string, span);
    }

    pub fn append(&mut self, text: &Text) {
        self.prepare_for(text.as_str(), text.whole_span());
        self.line.text.append(text);
    }

    /// Writes a space, unless the line is empty or ends in one.
    pub fn space(&mut self, span: Span) {
        if !self.written().is_empty() && !self.written().ends_with([' ', '\t']) {
            self.write(" ", span);
        }
    }

    /// Writes a subscript (`_`) or a superscript (`^`), with brackets only where its end would be unclear.
    pub fn script(&mut self, sign: char, script: &Text, span: Span) {
        let string = script.as_str();
        let is_single = string.chars().count() == 1;
        let is_name = string.chars().all(|character| character.is_alphanumeric() || "'_".contains(character));
        let is_braced = string.starts_with('{') && string.ends_with('}');
        let (opener, closer) = match sign {
            _ if string.is_empty() => return,
            '^' if string.chars().all(|character| "'′".contains(character)) => ("", ""),
            '^' if is_single || string.bytes().all(|byte| byte.is_ascii_digit()) => ("^", ""),
            '^' => ("^(", ")"),
            _ if is_single || is_name || is_braced => ("_", ""),
            _ => ("_{", "}"),
        };
        let inner = script.whole_span();
        self.is_after_script = false;
        self.write(opener, Span::from(span.start..inner.start.max(span.start)));
        self.append(script);
        self.write(closer, Span::from(inner.end.min(span.end)..span.end));
        if closer.is_empty() {
            self.line.text.stretch_to(span.end);
        }
        self.is_after_script = closer.is_empty() && string.ends_with(char::is_alphanumeric);
    }

    pub fn set_marker(&mut self, marker: Text) {
        self.cover(marker.whole_span());
        self.line.marker = Some(marker);
    }

    pub fn open_formula(&mut self) {
        self.formula.get_or_insert(self.line.text.len());
    }

    /// A formula that is only a script, as in `a$^*$`, is part of the text before it.
    pub fn close_formula(&mut self) {
        if let Some(start) = self.formula.take()
            && self.written()[start..].starts_with(|first| !"^_".contains(first))
        {
            self.line.formulas.push(start..self.line.text.len());
        }
    }

    pub fn end_line(&mut self) {
        let is_in_formula = self.formula.is_some();
        self.close_formula();
        self.is_after_script = false;
        let wrap = self.wrap.take();
        let mut line = mem::take(&mut self.line);
        if is_in_formula {
            self.open_formula();
        }
        if line.text.as_str().trim().is_empty() {
            // A bullet waits for its text.
            self.line.marker = line.marker;
            return;
        }
        line.keep(0..line.text.as_str().trim_end_matches([' ', '\r']).len());
        if let Some(wrap) = wrap
            && let Some(last) = self.lines.last_mut()
            && rows::continues(tail(last.text.as_str(), rows::LINE_END), line.text.as_str(), wrap)
        {
            last.join(" ", &line);
        } else {
            self.lines.push(line);
        }
    }

    /// Ends the line, unless the next one turns out to go on with it.
    pub fn wrap(&mut self, wrap: Wrap) {
        if !self.written().trim().is_empty() {
            self.end_line();
            self.wrap = Some(wrap);
        }
    }

    /// Ends the open block and begins another.
    pub fn begin(&mut self, shape: Shape) {
        self.end_block();
        self.shape = shape;
    }

    pub fn end_block(&mut self) {
        self.end_line();
        if let Some(marker) = self.line.marker.take() {
            let text = Text::empty_at(marker.whole_span().end);
            self.lines.push(Line { marker: Some(marker), text, formulas: Vec::new() });
        }
        let lines = mem::take(&mut self.lines);
        let shape = mem::take(&mut self.shape);
        let Some(span) = self.span.take() else { return };
        if lines.is_empty() {
            return;
        }
        let content = match shape {
            Shape::Paragraph => Content::Paragraph(lines),
            Shape::Heading(rank) => Content::Heading { rank, line: one_line(lines, span) },
            Shape::Item(depth) => Content::Item { depth, lines },
            Shape::Code => Content::Code(lines),
            Shape::Maths => Content::Maths(lines),
        };
        self.document.blocks.push(Block { content, span });
    }

    /// Adds a finished block. Mathematics that it interrupts goes on after it.
    pub fn add(&mut self, content: Content, span: Span) {
        let shape = self.shape;
        self.end_block();
        self.document.blocks.push(Block { content, span });
        if shape == Shape::Maths {
            self.shape = shape;
        }
    }

    /// Adds a document that was read from `text`, a translation of a part of this page's source.
    pub fn embed(&mut self, document: Document, text: &Text) {
        self.end_block();
        let blocks = self.take_notes(document.placed_in(text));
        self.document.blocks.extend(blocks);
    }

    /// Starts a fresh page for a cell or a script, and gives the present one, to be resumed.
    pub fn set_aside(&mut self) -> Page {
        mem::take(self)
    }

    /// Goes back to a page that was set aside, and gives what was written meanwhile.
    pub fn resume(&mut self, outer: Page) -> Vec<Block> {
        self.end_block();
        let inner = mem::replace(self, outer).document;
        self.take_notes(inner)
    }

    /// Adds rows of cells. A grid that holds figures or other grids only lays them out, so they are added in turn.
    pub fn grid(&mut self, grid: Grid, cells: Vec<Vec<Cell>>, span: Span) {
        let is_layout = cells.iter().flatten().flat_map(|cell| &cell.blocks).any(|block| match &block.content {
            Content::Table(_) | Content::Drawing { .. } | Content::Picture => true,
            Content::Maths(lines) | Content::Code(lines) => lines.len() > 1,
            Content::Heading { .. } | Content::Item { .. } | Content::Paragraph(_) => false,
        });
        if is_layout {
            for block in cells.into_iter().flatten().flat_map(|cell| cell.blocks) {
                self.add(block.content, block.span);
            }
            return;
        }
        let mut rows: Vec<Vec<Line>> = cells.into_iter().map(|row| row.into_iter().map(Cell::line).collect()).collect();
        // Within a table a row of blank cells may say that their sets are empty.
        rows.retain(|row| row.len() > 1 || !rows::is_blank(row));
        rows.drain(..rows.iter().take_while(|row| rows::is_blank(row)).count());
        if rows.is_empty() {
            return;
        }
        if grid == Grid::Either && !rows::are_equations(&rows) {
            return self.add(Content::Table(rows.into_iter().map(rows::texts).collect()), span);
        }
        self.equations(rows, span);
    }

    /// Adds a line for each row, to the displayed formula that is open or else as one of their own.
    fn equations(&mut self, rows: Vec<Vec<Line>>, span: Span) {
        let is_own_block = self.shape != Shape::Maths;
        if is_own_block {
            self.begin(Shape::Maths);
        }
        self.end_line();
        self.cover(span);
        self.lines.extend(rows.into_iter().filter(|row| !rows::is_blank(row)).map(rows::joined));
        if is_own_block {
            self.end_block();
        }
    }

    pub fn finish(self, context: Context) -> Document {
        let mut document = self.finish_without_markers();
        for block in &mut document.blocks {
            for line in block.content.lines_mut() {
                plain::take_marker(line, context);
            }
        }
        document
    }

    /// The document with any bullets and numbers still in the text of their lines.
    pub fn finish_without_markers(mut self) -> Document {
        self.end_block();
        self.document
    }
}

/// What was written in a cell of a grid, or in a script.
pub struct Cell {
    pub blocks: Vec<Block>,
    pub span: Span,
}

impl Cell {
    pub fn line(self) -> Line {
        let lines = self.blocks.into_iter().flat_map(|block| block.content.into_lines());
        one_line(lines, self.span)
    }
}

fn one_line(lines: impl IntoIterator<Item = Line>, span: Span) -> Line {
    let mut whole = Line::from(Text::empty_at(span.start));
    for mut line in lines {
        if let Some(marker) = line.marker.take() {
            whole.join(" ", &Line::from(marker));
        }
        whole.join(" ", &line.trimmed());
    }
    whole
}
