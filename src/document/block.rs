//! What a document is made of once its markup has ended.

use super::{Span, Text};
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Document {
    pub blocks: Vec<Block>,
    /// The first place at which each kind of markup was met. A strict course refuses all of it.
    pub markup: Vec<(Markup, Span)>,
    /// Where macros and styles are defined, in order.
    pub definitions: Vec<Span>,
    /// The insides of the environments that mark a solution, in order.
    pub solutions: Vec<Span>,
}

impl Document {
    /// The document with places in the file, where it was read from `text`, a translation of that file.
    pub(super) fn placed_in(mut self, text: &Text) -> Document {
        for block in &mut self.blocks {
            block.span = text.span(block.span.range());
            for line in block.content.lines_mut() {
                line.text.place_in(text);
                if let Some(marker) = &mut line.marker {
                    marker.place_in(text);
                }
            }
            if let Content::Table(rows) = &mut block.content {
                for cell in rows.iter_mut().flatten() {
                    cell.place_in(text);
                }
            }
            if let Content::Drawing { source, .. } = &mut block.content {
                source.place_in(text);
            }
        }
        let markup = self.markup.iter_mut().map(|(_, span)| span);
        for span in markup.chain(&mut self.definitions).chain(&mut self.solutions) {
            *span = text.span(span.range());
        }
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    Markdown,
    Latex,
    Html,
    Typst,
    Org,
}

impl Markup {
    pub fn name(self) -> &'static str {
        match self {
            Markup::Markdown => "Markdown",
            Markup::Latex => "LaTeX",
            Markup::Html => "HTML",
            Markup::Typst => "Typst",
            Markup::Org => "org",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Block {
    pub content: Content,
    /// All of the block in the file, markup included.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Content {
    /// The outermost rank is 1.
    Heading {
        rank: usize,
        line: Line,
    },
    /// The first paragraph of a list's item. The item's further blocks follow it. The outermost depth is 1.
    Item {
        depth: usize,
        lines: Vec<Line>,
    },
    Paragraph(Vec<Line>),
    /// Verbatim lines, without their fence.
    Code(Vec<Line>),
    /// Displayed mathematics, a line for each row. Where a row holds several equations, a tab parts them.
    Maths(Vec<Line>),
    /// Rows of cells, without rulers.
    Table(Vec<Vec<Text>>),
    /// The source of a figure, which the reader of its language parses.
    Drawing {
        language: DrawingLanguage,
        source: Text,
    },
    /// An image, which only a person can read.
    Picture,
}

impl Content {
    pub(super) fn lines_mut(&mut self) -> &mut [Line] {
        match self {
            Content::Heading { line, .. } => std::slice::from_mut(line),
            Content::Item { lines, .. } | Content::Paragraph(lines) | Content::Code(lines) | Content::Maths(lines) => {
                lines
            }
            Content::Table(_) | Content::Drawing { .. } | Content::Picture => &mut [],
        }
    }

    /// All the text of the block, with a line for each row of a table.
    pub(super) fn into_lines(self) -> Vec<Line> {
        let row_as_line = |row: Vec<Text>| {
            let mut line = Line::default();
            for cell in row {
                line.join(" ", &Line::from(cell));
            }
            line
        };
        match self {
            Content::Heading { line, .. } => vec![line],
            Content::Item { lines, .. } | Content::Paragraph(lines) | Content::Code(lines) | Content::Maths(lines) => {
                lines
            }
            Content::Table(rows) => rows.into_iter().map(row_as_line).collect(),
            Content::Drawing { source, .. } => vec![Line::from(source)],
            Content::Picture => Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DrawingLanguage {
    Tikz,
    Dot,
    Mermaid,
    /// Typst's package `finite`.
    Finite,
    Svg,
    Qtree,
    Forest,
}

/// One line as its author meant it. Spaces and tabs within it are kept, since they may part the cells of a table.
#[derive(Clone, Debug, Default)]
pub struct Line {
    /// The bullets, numbers and quote marks before the line, as written. In a table `*` and `>` mark states.
    pub marker: Option<Text>,
    pub text: Text,
    /// The ranges of `text` that were set as mathematics or as code.
    pub formulas: Vec<Range<usize>>,
}

impl From<Text> for Line {
    fn from(text: Text) -> Self {
        Line { text, ..Line::default() }
    }
}

impl Line {
    /// Cuts off the text outside a range.
    pub(super) fn keep(&mut self, kept: Range<usize>) {
        if kept.len() == self.text.len() {
            return;
        }
        let moved = |offset: usize| offset.clamp(kept.start, kept.end) - kept.start;
        for formula in &mut self.formulas {
            *formula = moved(formula.start)..moved(formula.end);
        }
        self.formulas.retain(|formula| !formula.is_empty());
        self.text = self.text.part(kept);
    }

    pub(super) fn trimmed(mut self) -> Line {
        let written = self.text.as_str();
        let start = written.len() - written.trim_start().len();
        self.keep(start..written.trim_end().len().max(start));
        self
    }

    /// Adds the text of another line, after `gap` if both have some.
    pub(super) fn join(&mut self, gap: &str, other: &Line) {
        if !self.text.is_empty() && !other.text.is_empty() {
            self.text.push(gap, other.text.span(0..0));
        }
        let offset = self.text.len();
        self.formulas.extend(other.formulas.iter().map(|formula| offset + formula.start..offset + formula.end));
        self.text.append(&other.text);
    }
}
