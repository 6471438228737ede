//! The markup within a line: formulas, commands, code, emphasis, tags and entities. All else is copied.
//!
//! Text is copied up to the next sign that could open markup. The sign counts as markup only if its partner follows and
//! it could not be notation; otherwise it is copied too. Partners are found through `Search`, which keeps the reading
//! linear.

use super::formulas::{Dollars, is_line_start};
use super::{Closer, Markdown, emphasis};
use crate::document::latex::{self, Mode};
use crate::document::page::{Cell, Shape};
use crate::document::{Expected, Markup, Span, Text, rows};

/// Emphasis, code and scripts are nested less deeply than this.
pub const MOST_OPEN: usize = 8;

impl Markdown<'_> {
    /// Reads to the end of the line, or of a later one if a formula goes on, and gives that place.
    pub fn line(&mut self, mut at: usize, limit: usize) -> usize {
        loop {
            let is_sign = |byte: &u8| b"\n$\\_^`*~<&!%{".contains(byte);
            let sign = self.source.as_bytes()[at..limit].iter().position(is_sign).map_or(limit, |length| at + length);
            self.page.copy(self.source, Span::from(at..sign));
            if sign == limit || self.source.as_bytes()[sign] == b'\n' {
                return sign;
            }
            if let Some(end) = self.close(sign).or_else(|| self.sign(sign, limit)) {
                at = end.min(limit);
            } else {
                at = sign + 1;
                self.page.copy(self.source, Span::from(sign..at));
            }
        }
    }

    pub fn lines(&mut self, part: Span) {
        let mut at = part.start;
        while at < part.end {
            at = self.line(at, part.end) + 1;
            self.page.end_line();
        }
    }

    pub fn cell(&mut self, part: Span) -> Cell {
        let outer = self.page.set_aside();
        self.depth += 1;
        self.lines(part);
        self.depth -= 1;
        Cell { blocks: self.page.resume(outer), span: part }
    }

    /// Passes the closer that stands at `at`, if one does, and gives its end. Those that were skipped are forgotten.
    fn close(&mut self, at: usize) -> Option<usize> {
        let was_in_code = self.is_in_code_span();
        let closer = self.closers.iter().find(|closer| closer.span.start == at).copied();
        self.closers.retain(|closer| closer.span.start > at);
        if was_in_code && !self.is_in_code_span() {
            self.page.close_formula();
        }
        let span = closer?.span;
        self.page.cover(span);
        Some(span.end)
    }

    pub fn is_in_code_span(&self) -> bool {
        self.closers.iter().any(|closer| closer.ends_code)
    }

    /// Reads the markup at `at`, if it is any, and gives its end.
    fn sign(&mut self, at: usize, limit: usize) -> Option<usize> {
        let rest = &self.source[at..limit];
        let sign = char::from(rest.as_bytes()[0]);
        let is_letter = self.context.alphabet.uses(sign);
        match sign {
            '$' => self.dollar(at, limit),
            '\\' => self.latex.read_stray(at, limit, &mut self.page).or_else(|| self.escape(at, limit)),
            // Pandoc's superscript.
            '^' if rest.starts_with("^*^") || rest.starts_with("^\\*^") => {
                let span = Span::from(at..at + rest.find("*^")? + "*^".len());
                self.page.write("^*", span);
                Some(span.end)
            }
            '_' | '^' | '{' if !is_letter || self.has_latex || (sign != '{' && !self.context.alphabet.uses('{')) => {
                self.latex.read_stray(at, limit, &mut self.page).or_else(|| self.emphasis(at, limit))
            }
            '*' | '_' => self.emphasis(at, limit),
            '~' => self.emphasis(at, limit).or_else(|| self.subscript(at, limit)).or_else(|| self.tie(at, limit)),
            '`' if !is_letter => self.code(at, limit),
            '<' => self.angle_bracket(at, limit),
            '&' => self.ampersand(at, limit),
            '!' => self.image(at, limit),
            '%' if self.has_latex && !is_letter && self.context.expected != Expected::Set => {
                let is_apart = self.source[..at].chars().next_back().is_none_or(char::is_whitespace);
                if is_apart { Some(self.search.line_end(at, limit)) } else { None }
            }
            _ => None,
        }
    }

    fn dollar(&mut self, at: usize, limit: usize) -> Option<usize> {
        let mut dollars = Dollars { source: self.source, context: self.context, search: &mut self.search };
        let (inside, mode) = if self.source[at..limit].starts_with("$$") {
            (dollars.display(at, limit)?, Mode::Display)
        } else {
            (dollars.inline(at, limit)?, Mode::Inline)
        };
        Some(self.formula(at, inside, mode, limit))
    }

    /// Reads a formula whose opener starts at `open`, and whose closer is as long. Gives the closer's end.
    fn formula(&mut self, open: usize, mut inside: Span, mode: Mode, limit: usize) -> usize {
        let end = inside.end + inside.start - open;
        // GitHub also takes a formula between $` and `$.
        let written = &self.source[inside.range()];
        if written.len() > "``".len() && written.starts_with('`') && written.ends_with('`') {
            inside = Span::from(inside.start + 1..inside.end - 1);
        }
        let is_within_line = !self.source[inside.range()].contains('\n')
            && (!is_line_start(self.source, open)
                || !self.source[end..self.search.line_end(end, limit)].trim_start().is_empty());
        let mode = if is_within_line { Mode::Inline } else { mode };
        if mode == Mode::Display {
            self.page.begin(Shape::Maths);
        }
        self.page.markup(Markup::Latex, Span::from(open..inside.start));
        self.page.open_formula();
        let text = self.source[inside.range()].trim_end_matches(' ');
        self.latex.read(Span::from(inside.start..inside.start + text.len()), mode, &mut self.page);
        self.page.close_formula();
        self.page.cover(Span::from(inside.end..end));
        if mode == Mode::Display {
            self.page.end_block();
        }
        end
    }

    /// A backslash before something other than a known command.
    fn escape(&mut self, at: usize, limit: usize) -> Option<usize> {
        if self.context.alphabet.uses('\\') {
            return None;
        }
        let is_set = self.context.expected == Expected::Set;
        let span = Span::from(at..at + 2);
        match self.source[at + 1..limit].chars().next() {
            Some(' ') if self.is_difference(at, limit) => None,
            None | Some('\n' | ' ') if !is_set => Some(at + 1),
            Some('\\') => {
                self.page.markup(Markup::Latex, span);
                let end = self.latex.line_break_end(span.end, limit);
                self.page.end_line();
                Some(end)
            }
            Some(',' | ';' | ':' | '!') if self.has_latex => {
                self.page.space(span);
                Some(span.end)
            }
            Some('{') if is_set && self.search.find("\\}", at, limit).is_none() => None,
            Some(sign) if sign.is_ascii_punctuation() => {
                if let Some(end) = self.bracketed_formula(at, sign, limit) {
                    return Some(end);
                }
                if self.latex.keeps_backslash(sign) {
                    self.page.copy(self.source, span);
                } else {
                    self.page.write_character(sign, span);
                }
                Some(span.end)
            }
            _ => None,
        }
    }

    /// Whether the backslash at `at` stands between two sets, as in `Q \ {p}`, and is not LaTeX's space.
    fn is_difference(&self, at: usize, limit: usize) -> bool {
        let is_set = |first: char| first == '{' || (first.is_uppercase() && !self.has_latex);
        self.source[..at].ends_with(' ') && self.source[at + 2..limit].starts_with(is_set)
    }

    fn bracketed_formula(&mut self, at: usize, bracket: char, limit: usize) -> Option<usize> {
        let (opener, closer, mode) = match bracket {
            '(' => ("\\(", "\\)", Mode::Inline),
            '[' => ("\\[", "\\]", Mode::Display),
            _ => return None,
        };
        let start = at + opener.len();
        let inside = Span::from(start..self.search.find(closer, start, limit)?);
        if self.search.find(opener, inside.start, inside.end).is_some() {
            return None;
        }
        // Markdown escapes square brackets in the same way, and an expression those that are letters.
        let text = &self.source[inside.range()];
        let is_spaced = text.starts_with(char::is_whitespace) && text.ends_with(char::is_whitespace);
        let is_alone = is_line_start(self.source, at)
            && self.source[inside.end + closer.len()..limit].chars().next().is_none_or(|next| next == '\n');
        let is_formula = match bracket {
            _ if latex::has_command(text) => true,
            _ if self.latex.keeps_backslash(bracket) => is_alone && text.contains(['^', '=']),
            '[' => is_spaced || rows::has_relation(text) || (is_alone && !self.context.alphabet.uses(bracket)),
            _ => true,
        };
        if is_formula { Some(self.formula(at, inside, mode, limit)) } else { None }
    }

    fn emphasis(&mut self, at: usize, limit: usize) -> Option<usize> {
        let rest = &self.source[at..limit];
        let sign = ["***", "**", "*", "__", "_", "~~"].into_iter().find(|sign| rest.starts_with(sign))?;
        if self.is_in_code_span() || self.closers.len() == MOST_OPEN {
            return None;
        }
        let span = emphasis::closer(self.source, at, sign, limit, self.context, &mut self.search)?;
        self.page.markup(Markup::Markdown, Span::from(at..at + sign.len()));
        if sign == "~~" {
            return Some(span.end);
        }
        self.closers.push(Closer { span, ends_code: false });
        Some(at + sign.len())
    }

    /// Pandoc's `q~0~`.
    fn subscript(&mut self, at: usize, limit: usize) -> Option<usize> {
        let digits = self.source[at + 1..limit].bytes().take_while(u8::is_ascii_digit).count();
        let close = at + 1 + digits;
        if digits == 0
            || !self.source[..at].ends_with(char::is_alphabetic)
            || !self.source[close..limit].starts_with('~')
        {
            return None;
        }
        self.page.script('_', &Text::copied(&self.source[at + 1..close], at + 1), Span::from(at..close + 1));
        Some(close + 1)
    }

    /// LaTeX's `~` is a space, but alone in a move's field it is some students' empty word.
    fn tie(&mut self, at: usize, limit: usize) -> Option<usize> {
        let is_field = self.source[at + 1..limit].trim_start_matches(' ').starts_with([')', ',']);
        let is_bound = !self.source[..at].ends_with([' ', '(', ',', '~']);
        if !self.has_latex || is_field || !is_bound || self.context.alphabet.uses('~') {
            return None;
        }
        self.page.space(Span::from(at..at + 1));
        Some(at + 1)
    }

    fn code(&mut self, at: usize, limit: usize) -> Option<usize> {
        let sign = ["```", "``", "`"].into_iter().find(|sign| self.source[at..limit].starts_with(sign))?;
        let start = at + sign.len();
        let is_prime = self.source[..at].ends_with(|character: char| character.is_ascii_uppercase());
        if is_prime || self.is_in_code_span() || self.closers.len() == MOST_OPEN {
            return None;
        }
        let paragraph_end = self.search.paragraph_end(start, limit);
        let Some(close) = self.search.find(sign, start, paragraph_end) else {
            let is_at_edge = is_line_start(self.source, at) || self.search.line_end(start, limit) == start;
            return if is_at_edge { Some(start) } else { None };
        };
        self.page.markup(Markup::Markdown, Span::from(at..start));
        self.page.open_formula();
        self.closers.push(Closer { span: Span::from(close..close + sign.len()), ends_code: true });
        Some(start)
    }
}
