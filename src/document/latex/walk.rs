//! Writes tokens on the page: text, formulas, groups, scripts and commands.
//!
//! The tokens come with their macros written out, and are walked from left to right. The walk's mode says whether it is
//! in text or in a formula, and each group or argument is a nested walk, to a bounded depth. Whatever is written keeps
//! the place of its token, and a command that is not known is written as it stands.

use super::commands;
use super::cursor::Cursor;
use super::state::{Latex, Mode};
use super::tokens::{Kind, Token};
use crate::document::page::{Cell, Page, Shape};
use crate::document::rows::Wrap;
use crate::document::{Content, DrawingLanguage, Expected, Span, Text};

/// Groups and environments are nested less deeply than this. What lies deeper is copied as it stands.
const MOST_DEPTH: usize = 32;

pub struct Walk<'w, 'a> {
    pub latex: &'w mut Latex<'a>,
    pub page: &'w mut Page,
    pub mode: Mode,
    depth: usize,
    /// The depth at which a `$` or the like opened the formula. A `$` in a group within it closes nothing.
    opened_at: Option<usize>,
    pub wrap: Wrap,
    /// Two backticks have opened a quotation, so two apostrophes are no primes.
    is_in_quotes: bool,
}

impl<'w, 'a> Walk<'w, 'a> {
    pub fn new(latex: &'w mut Latex<'a>, page: &'w mut Page, mode: Mode) -> Self {
        Walk { latex, page, mode, depth: 0, opened_at: None, wrap: Wrap::Maths, is_in_quotes: false }
    }

    pub fn all(&mut self, mut cursor: Cursor<'_, 'a>) {
        if self.depth == MOST_DEPTH {
            return self.as_written(cursor);
        }
        if self.depth == 0 && self.mode != Mode::Text {
            self.wrap = wrap_within(cursor);
        }
        self.depth += 1;
        while let Some(token) = cursor.next_token() {
            self.token(token, &mut cursor);
        }
        if self.opened_at == Some(self.depth) {
            self.close_maths();
        }
        self.depth -= 1;
    }

    fn as_written(&mut self, cursor: Cursor) {
        for token in cursor.tokens() {
            match token.kind {
                Kind::Character(character) => self.page.write_character(character, token.span),
                Kind::Command(name) => self.page.write(&format!("\\{name}"), token.span),
                Kind::Space | Kind::Newline | Kind::BlankLine => self.page.space(token.span),
                // No notation has a lone brace, so the student is told of it.
                Kind::Original(_)
                | Kind::Open
                | Kind::Close
                | Kind::Dollar
                | Kind::Begin(_)
                | Kind::End(_)
                | Kind::Verb(_)
                | Kind::Verbatim(_)
                | Kind::Figure(..)
                | Kind::Digraph(_) => self.page.write("{", token.span),
            }
        }
    }

    /// What the tokens give on a page of their own.
    pub fn cell(&mut self, cursor: Cursor<'_, 'a>) -> Cell {
        let outer = self.page.set_aside();
        if self.mode != Mode::Text {
            self.page.open_formula();
        }
        self.all(cursor);
        Cell { blocks: self.page.resume(outer), span: cursor.span() }
    }

    pub fn text_of(&mut self, cursor: Cursor<'_, 'a>) -> Text {
        self.cell(cursor).line().text
    }

    fn token(&mut self, token: Token<'a>, cursor: &mut Cursor<'_, 'a>) {
        let span = token.span;
        match token.kind {
            Kind::Character(character) => self.character(character, span, cursor),
            Kind::Command(name) | Kind::Original(name) => self.command(name, span, cursor),
            Kind::Open => self.group(span, cursor),
            // A section that was cut from a sheet may start within a group.
            Kind::Close if self.mode == Mode::Text && self.page.written().is_empty() => {}
            Kind::Close => self.page.write("}", span),
            Kind::Dollar => self.dollar(span, cursor),
            Kind::Space if self.mode == Mode::Text && span.range().len() > 1 => self.wide_space(span),
            Kind::Space => self.page.space(span),
            Kind::Newline if self.mode == Mode::Text => self.page.wrap(Wrap::Prose),
            Kind::Newline => self.page.wrap(self.wrap),
            Kind::BlankLine if self.mode == Mode::Display => self.page.end_line(),
            Kind::BlankLine => {
                if self.opened_at.is_some() {
                    self.close_maths();
                }
                self.page.end_block();
            }
            Kind::Begin(name) => self.environment(name, span, cursor),
            Kind::End(_) => self.page.end_block(),
            Kind::Verb(text) => {
                self.page.open_formula();
                self.page.copy(self.latex.source, text);
                if self.mode == Mode::Text {
                    self.page.close_formula();
                }
            }
            Kind::Verbatim(body) => self.latex.read_listing(body, span, self.page),
            Kind::Figure(language, figure) => {
                let source = self.latex.figure_source(figure);
                self.page.add(Content::Drawing { language, source }, span);
            }
            Kind::Digraph(body) => {
                let mut source = Text::standing_for("digraph ", Span::at(body.start));
                source.push_copied(&self.latex.source[body.range()], body.start);
                self.page.add(Content::Drawing { language: DrawingLanguage::Dot, source }, span);
            }
        }
    }

    /// Writes two spaces, which may part the cells of a table.
    pub fn wide_space(&mut self, span: Span) {
        self.page.space(span);
        if !self.page.written().is_empty() && !self.page.written().ends_with("  ") {
            self.page.write(" ", span);
        }
    }

    fn character(&mut self, character: char, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let context = self.latex.context;
        // Alone in a field of a move, `~` is some students' empty word.
        let is_field =
            self.page.written().trim_end().ends_with([',', '(']) && cursor.peek() == Some(Kind::Character(')'));
        match character {
            '`' if self.mode == Mode::Text && !context.alphabet.uses('`') => {
                self.is_in_quotes = cursor.take(Kind::Character('`'));
                self.page.write(if self.is_in_quotes { "\"" } else { "'" }, cursor.since(span));
            }
            '\'' if self.is_in_quotes && self.mode == Mode::Text && cursor.take(Kind::Character('\'')) => {
                self.is_in_quotes = false;
                self.page.write("\"", cursor.since(span));
            }
            '_' | '^' => self.script(character, span, cursor),
            '~' if !context.alphabet.uses('~') && !is_field => self.page.space(span),
            '&' if !context.alphabet.uses('&') || self.latex.has("\\&") => self.page.space(span),
            _ => self.page.write_character(character, span),
        }
    }

    /// Only a script whose end is clear is taken as one. Any other sign stays in the text, for the notation to read.
    fn script(&mut self, sign: char, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let mut ahead = *cursor;
        if self.mode != Mode::Text {
            ahead.take(Kind::Space);
        }
        let script = match ahead.tokens() {
            [Token { kind: Kind::Open, .. }, ..] => ahead.group(),
            [Token { kind: Kind::Command("prime"), .. }, ..] => Some(ahead.argument()),
            // TeX raises one digit, so `a^20` is `aa0`. Nobody raises to the power 1, so `a^10` is meant whole.
            [Token { kind: Kind::Character('2'..='9'), .. }, ..] if sign == '^' && self.mode != Mode::Text => {
                let is_letter = |kind| matches!(kind, Kind::Character(next) if self.latex.context.alphabet.uses(next));
                if ahead.tokens().get(1).is_some_and(|next| is_letter(next.kind)) {
                    Some(ahead.argument())
                } else {
                    None
                }
            }
            // People write `x_ a` so that Markdown sees no emphasis. An `_` that follows nothing is a blank.
            [Token { kind: Kind::Character(next), .. }, ..]
                if next.is_alphanumeric()
                    && cursor.peek() == Some(Kind::Space)
                    && self.page.written().ends_with(|last: char| last.is_alphanumeric() || "|#)}".contains(last)) =>
            {
                *cursor = ahead;
                None
            }
            _ => None,
        };
        let Some(script) = script else { return self.page.write_character(sign, span) };
        *cursor = ahead;
        let text = self.text_of(script);
        self.page.script(sign, &text, cursor.since(span));
    }

    fn dollar(&mut self, span: Span, cursor: &mut Cursor<'_, 'a>) {
        match (self.mode, self.opened_at) {
            (Mode::Text, _) => {
                let mode = if cursor.take(Kind::Dollar) { Mode::Display } else { Mode::Inline };
                self.open_maths(mode, span, *cursor);
            }
            (mode, Some(depth)) if depth == self.depth => {
                if mode == Mode::Display && !cursor.take(Kind::Dollar) {
                    return self.stray_dollar(span);
                }
                self.page.cover(cursor.since(span));
                self.close_maths();
            }
            (_, None) if self.depth == 1 => self.stray_dollar(span),
            // It opens or closes a formula in the `\text` of another.
            _ => {}
        }
    }

    /// A dollar that neither opens nor closes its formula is the bottom of a stack or the end of the input. An
    /// expression has no use for either, so there it is left over from a formula that was opened twice.
    fn stray_dollar(&mut self, span: Span) {
        let context = self.latex.context;
        if context.expected == Expected::Expression && !context.alphabet.uses('$') {
            self.page.cover(span);
        } else {
            self.page.write("$", span);
        }
    }

    fn open_maths(&mut self, mode: Mode, span: Span, rest: Cursor) {
        if mode == Mode::Display {
            self.page.begin(Shape::Maths);
        }
        self.page.cover(span);
        self.page.open_formula();
        self.mode = mode;
        self.opened_at = Some(self.depth);
        self.wrap = wrap_within(rest);
    }

    fn close_maths(&mut self) {
        self.page.close_formula();
        if self.mode == Mode::Display {
            self.page.end_block();
        }
        self.mode = Mode::Text;
        self.opened_at = None;
    }

    /// A backslash before something other than letters, or a command that the tables lack.
    pub fn other_command(&mut self, name: &str, span: Span, cursor: &mut Cursor<'_, 'a>) {
        let mut ahead = *cursor;
        if self.mode == Mode::Text
            && let [Token { kind: Kind::Character(letter), .. }] = ahead.argument().tokens()
            && let Some(accented) = commands::accented(name, *letter)
        {
            *cursor = ahead;
            return self.page.write_character(accented, cursor.since(span));
        }
        if let Some(value) = name.strip_prefix("the").and_then(|counter| self.latex.counters.get(counter)) {
            return self.page.write(&value.to_string(), span);
        }
        let is_sign = |sign: char| sign.is_ascii_punctuation() && !self.latex.keeps_backslash(sign);
        match name {
            "(" if self.mode == Mode::Text => self.open_maths(Mode::Inline, span, *cursor),
            "[" if self.mode == Mode::Text => self.open_maths(Mode::Display, span, *cursor),
            ")" | "]" if self.opened_at == Some(self.depth) => {
                self.page.cover(span);
                self.close_maths();
            }
            // It opens or closes a formula in the `\text` of another.
            "(" | ")" if self.depth > self.opened_at.unwrap_or(1) => {}
            _ if name.starts_with(is_sign) => self.page.write(name, span),
            _ => self.page.write(&format!("\\{name}"), span),
        }
    }
}

/// How newlines count in the formula that starts here.
pub fn wrap_within(rest: Cursor) -> Wrap {
    let ends = |kind: &Kind| matches!(kind, Kind::Dollar | Kind::BlankLine | Kind::Command("]" | ")" | "[" | "("));
    let mut kinds = rest.tokens().iter().map(|token| token.kind).take_while(|kind| !ends(kind));
    if kinds.any(|kind| kind == Kind::Command("\\")) { Wrap::Rows } else { Wrap::Maths }
}
