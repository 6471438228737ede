//! What a document is made of once its markup has ended.

use super::{Span, Text};
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Document {
    pub blocks: Vec<Block>,
    /// The first place at which each kind of markup was met. A strict course refuses all of it.
    pub markup: Vec<(Markup, Span)>,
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
