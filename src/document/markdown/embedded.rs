//! What stands within a line but is no text of Markdown's: images, figures, and the tags and entities of HTML.

use super::inline::MOST_OPEN;
use super::{Markdown, Tags, formula_image};
use crate::document::html::tags::{Role, Tag};
use crate::document::{Content, Markup, Span, Text, figure, html};

impl Markdown<'_> {
    /// An entity, or the sign that aligns LaTeX's equations.
    pub fn ampersand(&mut self, at: usize, limit: usize) -> Option<usize> {
        if self.tags == Tags::Markup
            && let Some((length, meaning)) = html::tags::entity(&self.source[at..limit])
        {
            self.page.note(Markup::Html, Span::from(at..at + length));
            self.page.write(&meaning, Span::from(at..at + length));
            return Some(at + length);
        }
        let is_aligning = self.latex.has("\\\\") || self.latex.has("&\\") || self.latex.has("\\begin");
        if !is_aligning || self.context.alphabet.uses('&') {
            return None;
        }
        self.page.space(Span::from(at..at + 1));
        Some(at + 1)
    }

    pub fn image(&mut self, at: usize, limit: usize) -> Option<usize> {
        let rest = &self.source[at..limit];
        if !rest.starts_with("![") || self.is_in_code_span() {
            return None;
        }
        let line_end = self.search.line_end(at, limit);
        let end = if rest.starts_with("![[") {
            self.search.find("]]", at, line_end)? + "]]".len()
        } else {
            let title_end = self.search.find("]", at, line_end)?;
            let closer = match self.source[title_end + 1..line_end].chars().next()? {
                '(' => ")",
                '[' => "]",
                _ => return None,
            };
            self.search.find(closer, title_end + 1, line_end)? + 1
        };
        // A formula's address has brackets of its own.
        let address = self.source[at..end].find("](").map(|title| at + title + "](".len());
        if let Some(address) = address
            && self.source[address..end].starts_with("http")
            && let Some(length) = formula_image::address_length(&self.source[address..line_end])
            && let image = Span::from(at..address + length + ")".len())
            && let Some(formula) = formula_image::formula(&self.source[address..address + length], image)
        {
            self.page.embed(formula_image::read(&formula, self.context), &formula);
            return Some(image.end);
        }
        self.page.add(Content::Picture, Span::from(at..end));
        Some(end)
    }

    /// A comment, a figure or a tag. `<expr>` is a variable, and so is `<b>` unless a `</b>` follows.
    pub fn angle_bracket(&mut self, at: usize, limit: usize) -> Option<usize> {
        let rest = &self.source[at..limit];
        if let Some((language, length)) = figure::at_start(rest) {
            let source = Text::copied(&rest[..length], at);
            self.page.add(Content::Drawing { language, source }, Span::from(at..at + length));
            return Some(at + length);
        }
        if self.tags == Tags::Text {
            return None;
        }
        if rest.starts_with("<!--") {
            return Some(self.search.find("-->", at + "<!--".len(), limit)? + "-->".len());
        }
        let tag = Tag::at_start(rest)?;
        let span = Span::from(at..at + tag.length);
        let end = match tag.element.name {
            "br" | "hr" => {
                self.page.end_line();
                span.end
            }
            "img" => {
                self.page.add(Content::Picture, span);
                span.end
            }
            _ if tag.is_closing => {
                if tag.element.role == Role::Block {
                    self.page.end_line();
                }
                span.end
            }
            _ => self.element(&tag, span, limit)?,
        };
        self.page.note(Markup::Html, span);
        Some(end)
    }

    fn element(&mut self, tag: &Tag, opener: Span, limit: usize) -> Option<usize> {
        let close = self.search.find(tag.element.closer, opener.end, limit)?;
        let whole = Span::from(opener.start..close + tag.element.closer.len());
        match tag.element.name {
            "sub" | "sup" if self.depth < MOST_OPEN => {
                let script = self.cell(Span::from(opener.end..close)).line().text;
                self.page.script(if tag.element.name == "sub" { '_' } else { '^' }, &script, whole);
            }
            _ if tag.hides() => {}
            _ if tag.element.role == Role::Structure => {
                let mut text = html::translate(&self.source[whole.range()]);
                text.shift(whole.start);
                let document = super::read(text.as_str(), self.context, Tags::Text).finish_without_markers();
                self.page.embed(document, &text);
            }
            _ => {
                if tag.element.role == Role::Block {
                    self.page.end_line();
                }
                return Some(opener.end);
            }
        }
        Some(whole.end)
    }
}
