//! A document's blocks as lines of tokens, which is what every parser of typed text reads.

mod cursor;
mod ledger;
mod line;
mod phrase;
pub mod spelling;

pub use cursor::Cursor;
pub use ledger::{Claim, Ledger, Reason};
pub use line::{BlockId, Line, Setting, Token, TokenKind, closer_of};
pub use phrase::Phrase;

use super::{Cause, Diagnostic, Reader};
use crate::document::{self, Content, Context, Expected, Markup, Span, Text};
use spelling::Respelling;
use std::borrow::Cow;
use std::ops::Range;

#[derive(Debug, Default)]
pub struct Page {
    lines: Vec<Line>,
    markup: Vec<(Markup, Span)>,
    respellings: Vec<(Respelling, Span)>,
    listings: Vec<Listing>,
}

/// A stretch of code, or of paragraphs, as it was written. It may be a simulator's file that was pasted in.
#[derive(Debug)]
pub struct Listing {
    /// Their positions on the page.
    pub lines: Range<usize>,
    pub text: Text,
    pub setting: Setting,
}

impl Page {
    /// Lines that hold nothing but spaces and comments are left out.
    pub fn new(source: &str, context: Context) -> Page {
        let document = document::read(source, context);
        let mut page = Page { markup: document.markup, ..Page::default() };
        for (index, block) in document.blocks.iter().enumerate() {
            let id = BlockId(index);
            match &block.content {
                Content::Heading { line, .. } => {
                    page.add_lines(Setting::Heading, id, std::slice::from_ref(line), context)
                }
                // The only block of a file has been tried as a simulator's already.
                Content::Paragraph(lines) if document.blocks.len() > 1 && context.expected != Expected::Expression => {
                    page.add_listing(Setting::Text, id, lines, source, context)
                }
                Content::Item { lines, .. } | Content::Paragraph(lines) => {
                    page.add_lines(Setting::Text, id, lines, context)
                }
                Content::Code(lines) => page.add_listing(Setting::Code, id, lines, source, context),
                Content::Maths(lines) => page.add_lines(Setting::Maths, id, lines, context),
                Content::Table(rows) => {
                    for cells in rows.iter() {
                        page.add_row(id, cells, context);
                    }
                }
                Content::Drawing { language, source } => page.add_figure(Setting::Drawing(*language), id, source),
                Content::Picture => page.add_figure(Setting::Picture, id, &Text::standing_for("picture", block.span)),
            }
        }
        page
    }

    /// Texts in which markup has ended already, such as the labels of a drawing. Each is one line.
    pub fn of_texts(texts: &[Text], context: Context) -> Page {
        let lines: Vec<document::Line> = texts.iter().cloned().map(document::Line::from).collect();
        let mut page = Page::default();
        page.add_lines(Setting::Text, BlockId(0), &lines, context);
        page
    }

    /// Adds a paragraph in which markup has ended already.
    pub fn add_paragraph(&mut self, text: Text, context: Context) {
        let block = BlockId(self.lines.last().map_or(0, |last| last.block.0 + 1));
        self.add_lines(Setting::Text, block, &[document::Line::from(text)], context);
    }

    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The first picture, which only a person can read.
    pub fn picture(&self) -> Option<Phrase<'_>> {
        self.lines.iter().find(|line| line.setting == Setting::Picture).map(Line::whole)
    }

    pub fn listings(&self) -> &[Listing] {
        &self.listings
    }

    /// Says which markup was taken off and which signs were read as others.
    pub fn report(&self, reader: &mut Reader) {
        for &(markup, span) in &self.markup {
            reader.say(Diagnostic::note(format!("{} markup was ignored", markup.name())).at(span).about(Cause::Markup));
        }
        for (respelling, span) in &self.respellings {
            let message = match respelling {
                Respelling::Arrow(written) => format!("`{written}` was read as `->`"),
                Respelling::LookAlike => "letters of another script were read as the Latin ones they look like".into(),
                // Nobody can tell these from ε, so they matter only where they are refused.
                Respelling::Epsilon(_) if !reader.conventions.strict => continue,
                Respelling::Epsilon(written) => format!("`{written}` was read as ε"),
            };
            reader.say(Diagnostic::note(message).at(*span).about(Cause::Spelling));
        }
    }

    fn start_line(&self, setting: Setting, block: BlockId) -> Line {
        Line::new(setting, block, self.lines.last().map_or(0, |last| last.offset + last.tokens.len()))
    }

    fn add_text(&mut self, line: &mut Line, text: &Text, formulas: &[Span], context: Context) {
        let mut respellings = Vec::new();
        let first = line.tokens.len();
        line.push_tokens(&spelling::normalise(text, context.alphabet, &mut respellings), formulas, context);
        // How a comment is spelt is nobody's concern.
        let comment = line.tokens[first..].last().filter(|token| token.kind == TokenKind::Comment);
        let end = comment.map_or(usize::MAX, |token| line.text.span(token.bytes.clone()).start);
        for (respelling, span) in respellings {
            if span.start < end && self.respellings.iter().all(|(known, _)| *known != respelling) {
                self.respellings.push((respelling, span));
            }
        }
    }

    /// Blocks of one setting with nothing but blank lines between them are one listing.
    fn add_listing(
        &mut self,
        setting: Setting,
        block: BlockId,
        sources: &[document::Line],
        file: &str,
        context: Context,
    ) {
        let first = self.lines.len();
        self.add_lines(setting, block, sources, context);
        let Some(start) = sources.first().map(|line| line.text.whole_span().start) else { return };
        let goes_on = |earlier: &mut Listing| {
            let end = earlier.text.span(earlier.text.len()..earlier.text.len()).end;
            earlier.setting == setting && file.get(end..start).is_some_and(|gap| gap.trim().is_empty())
        };
        let (lines, mut text) = match self.listings.pop_if(goes_on) {
            Some(earlier) => (earlier.lines, earlier.text),
            None => (first..first, Text::empty_at(start)),
        };
        for source in sources {
            if let Some(marker) = &source.marker {
                text.append(marker);
            }
            text.append(&source.text);
            text.push("\n", source.text.span(source.text.len()..source.text.len()));
        }
        if lines.start < self.lines.len() {
            self.listings.push(Listing { lines: lines.start..self.lines.len(), text, setting });
        }
    }

    fn add_lines(&mut self, setting: Setting, block: BlockId, sources: &[document::Line], context: Context) {
        for source in joined(sources, context) {
            let mut line = self.start_line(setting, block);
            if let Some(marker) = &source.marker {
                let mut marker = marker.clone();
                if !marker.as_str().ends_with([' ', '\t']) {
                    marker.push(" ", marker.span(marker.len()..marker.len()));
                }
                self.add_text(&mut line, &marker, &[], context);
                line.marker = line.tokens.len();
            }
            let formulas: Vec<Span> = source.formulas.iter().map(|range| source.text.span(range.clone())).collect();
            self.add_text(&mut line, &source.text, &formulas, context);
            if !line.whole().trimmed().is_empty() {
                self.lines.push(line);
            }
        }
    }

    fn add_row(&mut self, block: BlockId, cells: &[Text], context: Context) {
        let mut line = self.start_line(Setting::Row, block);
        for (index, cell) in cells.iter().enumerate() {
            if index > 0 {
                line.push_token(TokenKind::CellBreak, &Text::standing_for("\t", cell.span(0..0)));
            }
            self.add_text(&mut line, cell, &[], context);
        }
        if !line.whole().pieces().all(|piece| piece.is(TokenKind::CellBreak)) {
            self.lines.push(line);
        }
    }

    fn add_figure(&mut self, setting: Setting, block: BlockId, source: &Text) {
        let mut line = self.start_line(setting, block);
        line.push_token(TokenKind::Figure, source);
        self.lines.push(line);
    }
}

/// A list in brackets that is broken after a comma is one line.
fn joined<'d>(sources: &'d [document::Line], context: Context) -> Vec<Cow<'d, document::Line>> {
    let step = |sign: char| isize::from("({".contains(sign)) - isize::from(")}".contains(sign));
    let mut lines: Vec<Cow<document::Line>> = Vec::new();
    let mut open = 0;
    for source in sources {
        let is_broken = |last: &&mut Cow<document::Line>| open > 0 && last.text.as_str().trim_end().ends_with(',');
        match lines.last_mut().filter(is_broken) {
            Some(last) if source.marker.is_none() => {
                let text = &mut last.to_mut().text;
                text.push("  ", text.span(text.len()..text.len()));
                text.append(&source.text);
            }
            Some(_) | None => {
                lines.push(Cow::Borrowed(source));
                open = 0;
            }
        }
        let text = source.text.as_str();
        let is_commented = text.contains("//") || text.contains("# ");
        open += text.chars().filter(|&sign| step(sign) != 0 && !context.alphabet.uses(sign)).map(step).sum::<isize>();
        if is_commented {
            open = 0;
        }
    }
    lines
}
