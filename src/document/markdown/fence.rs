//! Fenced blocks. The language after the fence, or else the text itself, says whether one is a figure, a formula or
//! code.

use super::Markdown;
use crate::document::latex::{self, Mode};
use crate::document::page::Shape;
use crate::document::{Content, Span, Text, figure};

impl Markdown<'_> {
    /// Reads the fenced block that `bare`, a line without its marks, opens. One that is never closed takes the rest.
    pub fn fence(&mut self, line: Span, bare: Span, limit: usize) -> Option<usize> {
        let text = &self.source[bare.range()];
        let sign = ['`', '~'].into_iter().find(|&sign| text.starts_with(sign))?;
        let info = text.trim_start_matches(sign);
        let fence = &text[..text.len() - info.len()];
        if fence.len() < "```".len() || info.contains(sign) {
            return None;
        }
        let name = language_name(info);
        let start = if name.is_some() { (line.end + 1).min(limit) } else { bare.start + fence.len() };
        let mut body = Span::from(start..limit);
        let mut last = line;
        while let Some(next) = self.next_line(last, limit) {
            last = next;
            let text = self.source[next.range()].trim_end();
            if text.ends_with(fence) {
                body.end = next.start + text.trim_end_matches(sign).trim_end_matches([' ', '\t', '>']).len();
                break;
            }
        }
        let marks = &self.source[line.start..bare.start];
        let quotes = marks.matches('>').count();
        if !marks.trim_matches([' ', '\t', '>']).is_empty() {
            self.page.set_marker(Text::copied(marks.trim_end(), line.start));
        }
        self.page.end_block();
        self.fenced(&name.unwrap_or_default(), body, bare.to(last), quotes);
        Some(last.end)
    }

    /// Reads the body of a block in the language `name`, which stands within so many quotations.
    fn fenced(&mut self, name: &str, body: Span, whole: Span, quotes: usize) {
        let text = &self.source[body.range()];
        let mut source = Text::empty_at(body.start);
        for line in body.split_lines(self.source) {
            let written = &self.source[line.start..(line.end + 1).min(body.end)];
            let unquoted = if quotes > 0 { written.trim_start_matches([' ', '>']) } else { written };
            source.push_copied(unquoted, line.start + written.len() - unquoted.len());
        }
        if let Some(language) = figure::named(name).or_else(|| figure::whole(source.as_str())) {
            return self.page.add(Content::Drawing { language, source }, whole);
        }
        if name == "math" {
            self.page.begin(Shape::Maths);
            self.page.cover(whole);
            self.page.open_formula();
            self.latex.read(body, Mode::Display, &mut self.page);
            self.page.close_formula();
            self.page.end_block();
        } else if ["latex", "tex", "tikz"].contains(&name) && latex::has_command(text) {
            self.latex.read(body, Mode::Text, &mut self.page);
            self.page.end_block();
        } else {
            self.is_fenced = true;
            self.blocks(body);
            self.is_fenced = false;
        }
    }
}

/// The language that is named after a fence, in lower case. There is none if the code starts there.
fn language_name(info: &str) -> Option<String> {
    let info = info.trim().trim_start_matches(['{', '.', '=']);
    let (name, settings) = info.split_once([' ', '{', '}', ',']).unwrap_or((info, ""));
    let is_name = name.chars().all(|character| character.is_ascii_alphanumeric() || "+#-_".contains(character));
    let are_settings = settings.is_empty() || (info.ends_with(['}', '"']) && name.len() > 1);
    if is_name && are_settings { Some(name.to_ascii_lowercase()) } else { None }
}
