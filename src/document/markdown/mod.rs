//! Plain text and Markdown.
//!
//! Most answers are plain text that only looks like Markdown, and a parser of CommonMark would change them: it takes
//! `[a]: b` for a link's definition, `<p>` for HTML, an indented line for code, and a table's header over its ruler
//! for a heading. So this reader goes line by line, keeps every line, and takes only what cannot be anything else for
//! markup. On well-formed Markdown it finds the blocks that CommonMark does, which a test checks. It looks at each
//! line a bounded number of times.

mod embedded;
mod emphasis;
mod fence;
mod formula_image;
pub mod formulas;
mod inline;
mod table;

use super::latex::{self, Latex};
use super::page::{Page, Shape};
use super::plain::{self, Mark};
use super::search::Search;
use super::{Content, Context, Expected, Span, Text, figure, rows};

/// A sign further on that closes something.
#[derive(Clone, Copy)]
struct Closer {
    span: Span,
    ends_code: bool,
}

/// Lists are nested less deeply than this.
const MOST_DEPTH: usize = 64;

/// Whether HTML's tags and entities count. In a translation from HTML, what looks like one was escaped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tags {
    Markup,
    Text,
}

struct Markdown<'a> {
    source: &'a str,
    context: Context<'a>,
    tags: Tags,
    page: Page,
    latex: Latex<'a>,
    has_latex: bool,
    search: Search<'a>,
    closers: Vec<Closer>,
    /// How many cells and scripts are open.
    depth: usize,
    /// The indentation of each open list.
    lists: Vec<usize>,
    is_fenced: bool,
}

pub fn read(source: &str, context: Context, tags: Tags) -> Page {
    let mut markdown = Markdown::new(source, context, tags);
    markdown.blocks(Span::from(front_matter_length(source)..source.len()));
    markdown.page
}

/// Reads text that has lines but no blocks.
pub fn read_label(source: &str, context: Context) -> Page {
    let mut markdown = Markdown::new(source, context, Tags::Markup);
    markdown.lines(Span::from(0..source.len()));
    markdown.page
}

impl<'a> Markdown<'a> {
    fn new(source: &'a str, context: Context<'a>, tags: Tags) -> Self {
        Markdown {
            source,
            context,
            tags,
            page: Page::default(),
            latex: Latex::new(source, context),
            has_latex: latex::has_command(source),
            search: Search::new(source),
            closers: Vec::new(),
            depth: 0,
            lists: Vec::new(),
            is_fenced: false,
        }
    }

    fn line_at(&self, start: usize, limit: usize) -> Span {
        Span::from(start..self.source[start..limit].find('\n').map_or(limit, |length| start + length))
    }

    fn next_line(&self, line: Span, limit: usize) -> Option<Span> {
        if line.end < limit { Some(self.line_at(line.end + 1, limit)) } else { None }
    }

    fn blocks(&mut self, part: Span) {
        let mut at = part.start;
        while at < part.end {
            at = self.block_line(self.line_at(at, part.end), part.end);
            if self.source[at..].starts_with('\n') {
                at += 1;
            }
            self.page.end_line();
        }
        self.page.end_block();
    }

    /// Reads a line, with any later ones that belong to what it opens. Gives their end.
    fn block_line(&mut self, line: Span, limit: usize) -> usize {
        let text = &self.source[line.range()];
        let is_empty_quote = text.trim_matches(['>', ' ']).is_empty() && !self.context.alphabet.uses('>');
        if text.trim().is_empty() || is_empty_quote {
            self.page.end_block();
            return line.end;
        }
        let marks = plain::marks(text, self.context);
        let marked = marks.last().map_or(0, |&(_, end)| end);
        let bare = Span::from(line.end - text[marked..].trim_start().len()..line.end);
        let is_quoted = marks.iter().all(|&(mark, _)| mark == Mark::Quote);
        if plain::is_ruler(if is_quoted { &self.source[bare.range()] } else { text }, self.context) {
            return line.end;
        }
        if let Some(end) = self.table(line, limit) {
            return end;
        }
        if !self.is_fenced {
            if is_quoted && let Some(end) = self.heading(bare) {
                return end;
            }
            self.follow_lists(text, &marks);
            if let Some(end) = self.fence(line, bare, limit) {
                return end;
            }
        } else if self.page.shape() != Shape::Code {
            self.page.begin(Shape::Code);
        }
        if let Some((language, length)) = figure::at_start(&self.source[bare.start..limit]) {
            let span = Span::from(bare.start..bare.start + length);
            let source = Text::copied(&self.source[span.range()], span.start);
            self.page.add(Content::Drawing { language, source }, span);
            return self.line(span.end, limit);
        }
        self.page.copy(self.source, Span::from(line.start..bare.start));
        self.line(bare.start, limit)
    }

    /// `#` also starts a comment, which is left in the text, and is a symbol of stacks and tapes.
    fn heading(&mut self, line: Span) -> Option<usize> {
        let text = &self.source[line.range()];
        let title = text.trim_start_matches('#');
        let rank = text.len() - title.len();
        if rank == 0 || !title.starts_with([' ', '\t']) {
            return None;
        }
        let could_be_symbol = self.context.expected == Expected::StackOrTape || self.context.alphabet.uses('#');
        let is_comment = rank == 1 && (self.page.last_line().is_some() || rows::has_relation(title));
        let is_title = plain::has_word(title) || (rank > 1 && !title.contains(['#', '⊢']));
        if is_comment || (could_be_symbol && !is_title) {
            return None;
        }
        let unclosed = title.trim_end().trim_end_matches('#');
        let title = if unclosed.ends_with(' ') { unclosed } else { title };
        self.lists.clear();
        // A translation writes one `#` more.
        self.page.begin(Shape::Heading(if self.tags == Tags::Text { rank.max(2) - 1 } else { rank }));
        self.page.cover(line);
        self.line(line.start + rank, line.start + rank + title.len());
        self.page.end_block();
        Some(line.end)
    }

    /// Begins an item where the line has a bullet or a number. Within a paragraph `*` is likelier to mark a state.
    fn follow_lists(&mut self, line: &str, marks: &[(Mark, usize)]) {
        let mut indentation = plain::indentation(line);
        let mut is_item = false;
        let mut start = 0;
        let is_in_paragraph = self.page.shape() == Shape::Paragraph
            && self.page.last_line().is_some_and(|last| !last.trim_end().ends_with([':', '.']));
        for &(mark, end) in marks {
            indentation = indentation.max(start + plain::indentation(&line[start..]));
            start = end;
            if mark == Mark::Number || (mark == Mark::Bullet && !is_in_paragraph) {
                self.lists.retain(|&open| open + 1 < indentation);
                self.lists.truncate(MOST_DEPTH);
                self.lists.push(indentation);
                is_item = true;
            }
        }
        if is_item {
            self.page.begin(Shape::Item(self.lists.len()));
        } else if self.page.last_line().is_none() {
            self.lists.retain(|&open| open < indentation);
        }
    }
}

/// The length of the settings that open a file between two rulers, if they name a title or an author.
fn front_matter_length(source: &str) -> usize {
    let Some((settings, _)) = source.strip_prefix("---\n").and_then(|rest| rest.split_once("\n---")) else { return 0 };
    let is_front_matter = settings.lines().any(|line| line.starts_with("title:") || line.starts_with("author:"))
        && !rows::has_relation(&settings.replace('=', ""));
    if is_front_matter { "---\n".len() + settings.len() } else { 0 }
}
