//! What the reader of LaTeX remembers from one part of a file to the next, and the parts that it copies from the
//! source without walking their tokens: listings and figures.

use super::commands::{self, Command, command_name};
use super::macros::Macros;
use crate::document::numbering::List;
use crate::document::page::{Page, Shape};
use crate::document::search::Search;
use crate::document::translation::MOST_COVERED;
use crate::document::{Content, Context, Expected, Span, Text, definitions, figure, plain};
use rustc_hash::FxHashMap;

/// Enough for some hundred figures with a page of styles each, and a bound on the memory that copies take.
const MOST_PRELUDE_BYTES: usize = 1 << 20;

/// How a part of the source is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Text,
    Inline,
    Display,
}

pub struct Latex<'a> {
    pub(super) source: &'a str,
    pub(super) context: Context<'a>,
    pub(super) macros: Macros<'a>,
    pub(super) lists: Vec<List>,
    /// How many items the last outermost numbered list had, which `resume` goes on from.
    pub(super) last_count: usize,
    pub(super) counters: FxHashMap<String, usize>,
    pub(super) search: Search<'a>,
    /// The bytes of definitions that may still be put before figures.
    prelude_allowance: usize,
    /// The blank cells that may still be added after cells that span several columns.
    pub(super) blanks_left: usize,
}

impl<'a> Latex<'a> {
    pub fn new(source: &'a str, context: Context<'a>) -> Self {
        Latex {
            source,
            context,
            macros: Macros::new(source.len()),
            lists: Vec::new(),
            last_count: 0,
            counters: FxHashMap::default(),
            search: Search::new(source),
            prelude_allowance: MOST_PRELUDE_BYTES,
            blanks_left: MOST_COVERED,
        }
    }

    /// Whether the file has this text anywhere.
    pub fn has(&mut self, needle: &'static str) -> bool {
        self.search.find(needle, 0, self.source.len()).is_some()
    }

    /// Writes a line of verbatim text. People type `\epsilon` even there, and listings may hold formulas, so signs
    /// are still read.
    fn read_verbatim(&mut self, line: Span, page: &mut Page) {
        let mut at = line.start;
        while let Some(length) = self.source[at..line.end].find('\\') {
            let start = at + length;
            let name = command_name(&self.source[start..line.end]);
            let end = start + 1 + name.len();
            let Some(Command::Sign(sign)) = commands::command(name) else {
                page.copy(self.source, Span::from(at..end));
                at = end;
                continue;
            };
            let is_formula = self.source[at..start].ends_with('$') && self.source[end..line.end].starts_with('$');
            let dollars = usize::from(is_formula);
            page.copy(self.source, Span::from(at..start - dollars));
            page.write(sign, Span::from(start - dollars..end + dollars));
            at = end + dollars;
        }
        page.copy(self.source, Span::from(at..line.end));
    }

    /// A line that was pasted from Markdown may keep the backticks around it.
    fn without_backticks(&self, line: Span) -> Span {
        let text = &self.source[line.range()];
        let start = line.end - text.trim_start().len() + 1;
        match text.trim().strip_prefix('`').and_then(|rest| rest.strip_suffix('`')) {
            Some(inside) if !inside.contains('`') && !self.context.alphabet.uses('`') => {
                Span::from(start..start + inside.len())
            }
            Some(_) | None => line,
        }
    }

    /// Adds the body of a verbatim environment, which may be a figure.
    pub(super) fn read_listing(&mut self, body: Span, whole: Span, page: &mut Page) {
        let listing = &self.source[body.range()];
        if let Some(language) = figure::whole(listing) {
            return page.add(Content::Drawing { language, source: Text::copied(listing, body.start) }, whole);
        }
        page.begin(Shape::Code);
        page.cover(whole);
        for line in body.split_lines(self.source) {
            if !plain::is_ruler(&self.source[line.range()], self.context) {
                self.read_verbatim(self.without_backticks(line), page);
                page.end_line();
            }
        }
        page.end_block();
    }

    /// The source of a figure, after the definitions that it may use.
    pub(super) fn figure_source(&mut self, figure: Span) -> Text {
        let mut text =
            definitions::before_figure(self.source, &self.macros.definitions, figure, &mut self.prelude_allowance);
        text.push_copied(&self.source[figure.range()], figure.start);
        text
    }

    /// Whether the backslash before this sign has to stay, since it makes an operator of an expression a letter.
    pub fn keeps_backslash(&self, sign: char) -> bool {
        self.context.expected == Expected::Expression && self.context.alphabet.uses(sign)
    }
}
