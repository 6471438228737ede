//! LaTeX, as a whole file or as the formulas and commands within another language.
//!
//! The source becomes tokens, the file's own macros are expanded, groups and environments are matched, and one walk
//! writes the result on the page. Most answers are fragments that would not compile, so nothing is an error: what is
//! not understood stays in the text.

mod commands;
mod cursor;
mod environments;
mod macros;
mod tokens;
mod walk;

use super::page::{Page, Shape};
use super::search::Search;
use super::{Content, Context, Expected, Markup, Span, Text, figure, plain};
use commands::Command;
use cursor::Stream;
use environments::List;
use macros::{Macros, is_definition};
use rustc_hash::FxHashMap;
use tokens::{Kind, Percent, Tokens};
use walk::Walk;

/// How a part of the source is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Text,
    Inline,
    Display,
}

/// What is remembered from one part of a file to the next.
pub struct Latex<'a> {
    source: &'a str,
    context: Context<'a>,
    macros: Macros<'a>,
    lists: Vec<List>,
    counters: FxHashMap<String, usize>,
    search: Search<'a>,
    /// The bytes of definitions that may still be put before figures.
    prelude_allowance: usize,
    /// The blank cells that may still be added after cells that span several columns.
    blanks_left: usize,
}

/// Enough for some hundred figures with a page of styles each, and a bound on the memory that copies take.
const MOST_PRELUDE_BYTES: usize = 1 << 20;
/// Far more than real tables have, and a bound on the memory that they take.
const MOST_BLANKS: usize = 100_000;

impl<'a> Latex<'a> {
    pub fn new(source: &'a str, context: Context<'a>) -> Self {
        Latex {
            source,
            context,
            macros: Macros::new(source.len()),
            lists: Vec::new(),
            counters: FxHashMap::default(),
            search: Search::new(source),
            prelude_allowance: MOST_PRELUDE_BYTES,
            blanks_left: MOST_BLANKS,
        }
    }

    pub fn read(&mut self, part: Span, mode: Mode, page: &mut Page) {
        let is_symbol = self.context.alphabet.uses('%') && !self.has("\\%");
        let percent = if is_symbol { Percent::Symbol } else { Percent::Comment };
        let known = self.macros.definitions.len();
        let mut tokens = self.macros.expand(Tokens::new(self.source, part, percent));
        page.note_definitions(&self.macros.definitions[known..]);
        if let Some(end) = tokens.iter().rposition(|token| token.kind == Kind::End("document")) {
            tokens.truncate(end);
        }
        if let Some(begin) = tokens.iter().position(|token| token.kind == Kind::Begin("document")) {
            tokens.drain(..=begin);
        }
        Walk::new(self, page, mode).all(Stream::new(tokens).cursor());
    }

    /// Whether the file has this text anywhere.
    pub fn has(&mut self, needle: &'static str) -> bool {
        self.search.find(needle, 0, self.source.len()).is_some()
    }

    /// Reads the command, environment or script that stands at `start` in other text, if it is one. Gives its end.
    pub fn read_stray(&mut self, start: usize, limit: usize, page: &mut Page) -> Option<usize> {
        let end = self.stray_end(start, limit)?;
        if !self.source[start..].starts_with(['_', '^']) {
            page.note(Markup::Latex, Span::from(start..end));
        }
        self.read(Span::from(start..end), Mode::Text, page);
        Some(end)
    }

    fn stray_end(&mut self, start: usize, limit: usize) -> Option<usize> {
        let rest = &self.source[start..limit];
        if rest.starts_with("_{") || rest.starts_with("^{") {
            return self.argument_end(start + 1, limit);
        }
        if rest.strip_prefix('{').is_some_and(|inside| commands::command(command_name(inside)) == Some(Command::Switch))
        {
            return self.argument_end(start, limit);
        }
        let name = command_name(rest);
        let mut end = start + 1 + name.len();
        match (name, commands::command(name)) {
            ("", _) => return None,
            ("begin", _) => return environment_length(rest).map(|length| start + length),
            ("end", _) => return self.argument_end(end, limit),
            ("verb" | "Tree" | "digraph" | "iffalse", _) => {
                let token = Tokens::new(self.source, Span::from(start..limit), Percent::Comment).next();
                return Some(token.map_or(limit, |token| token.span.end));
            }
            _ if self.macros.has(name) || is_definition(name) => {}
            (_, Some(Command::Sign(_))) => {
                return Some(if rest[end - start..].starts_with("{}") { end + 2 } else { end });
            }
            (_, Some(Command::Not)) => {
                let sign = &rest[end - start..];
                return Some(end + sign.ceil_char_boundary(1 + command_name(sign).len()));
            }
            (_, Some(_)) => {}
            (_, None) => return None,
        }
        while let Some(argument_end) = self.argument_end(end, limit) {
            end = argument_end;
        }
        Some(if is_definition(name) { self.search.line_end(end, limit) } else { end })
    }

    /// The end of the group at `start`, with the star and the options before it.
    fn argument_end(&mut self, start: usize, limit: usize) -> Option<usize> {
        let mut open = start + usize::from(self.source[start..limit].starts_with('*'));
        if self.source[open..limit].starts_with('[') {
            open = self.search.find("]", open, limit)? + 1;
        }
        if !self.source[open..limit].starts_with('{') {
            return None;
        }
        self.search.closing_brace(open).filter(|&close| close < limit).map(|close| close + 1)
    }

    /// The end of a `\\` that goes on at `from`, with the length of the gap that it may ask for.
    pub fn line_break_end(&self, from: usize, limit: usize) -> usize {
        let option = self.source[from..limit].strip_prefix('[').and_then(|rest| {
            rest[..rest.floor_char_boundary(cursor::LONGEST_OPTION)].split_once(']').map(|(option, _)| option)
        });
        match option {
            Some(option) if cursor::is_length(option) => from + option.len() + 2,
            _ => from,
        }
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
            let dollars =
                usize::from(self.source[at..start].ends_with('$') && self.source[end..line.end].starts_with('$'));
            page.copy(self.source, Span::from(at..start - dollars));
            page.write(sign, Span::from(start - dollars..end + dollars));
            at = end + dollars;
        }
        page.copy(self.source, Span::from(at..line.end));
    }

    /// Adds the body of a verbatim environment, which may be a figure.
    fn read_listing(&mut self, body: Span, whole: Span, page: &mut Page) {
        let listing = &self.source[body.range()];
        if let Some(language) = figure::whole(listing) {
            return page.add(Content::Drawing { language, source: Text::copied(listing, body.start) }, whole);
        }
        page.begin(Shape::Code);
        page.cover(whole);
        for line in body.split_lines(self.source) {
            if !plain::is_ruler(&self.source[line.range()], self.context) {
                self.read_verbatim(line, page);
                page.end_line();
            }
        }
        page.end_block();
    }

    /// The source of a figure, after the definitions that it may use.
    fn figure_source(&mut self, figure: Span) -> Text {
        let mut text = Text::empty_at(figure.start);
        for definition in self.macros.definitions.iter().take_while(|definition| definition.end <= figure.start) {
            let Some(left) = self.prelude_allowance.checked_sub(definition.range().len()) else { break };
            self.prelude_allowance = left;
            text.push_copied(&self.source[definition.range()], definition.start);
            text.push("\n", Span::from(definition.end..definition.end));
        }
        text.push_copied(&self.source[figure.range()], figure.start);
        text
    }

    /// Whether the backslash before this sign has to stay, since it makes an operator of an expression a letter.
    pub fn keeps_backslash(&self, sign: char) -> bool {
        self.context.expected == Expected::Expression && self.context.alphabet.uses(sign)
    }
}

/// The letters after the backslash that `text` starts with.
pub fn command_name(text: &str) -> &str {
    let rest = text.strip_prefix('\\').unwrap_or_default();
    &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()]
}

/// Whether the text has a command that LaTeX knows.
pub fn has_command(text: &str) -> bool {
    let is_known = |name: &str| name == "begin" || is_definition(name) || commands::command(name).is_some();
    text.match_indices('\\').any(|(at, _)| is_known(command_name(&text[at..])))
}

/// The length of the environment that `text` starts with. One that never ends takes the rest.
fn environment_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix("\\begin{")?;
    let letters = inside.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'*').count();
    let braced = text.get("\\begin".len().."\\begin{}".len() + letters).filter(|braced| braced.ends_with('}'))?;
    let mut depth = 0_usize;
    for (at, _) in text.match_indices(braced) {
        if text[..at].ends_with("\\begin") {
            depth += 1;
        } else if text[..at].ends_with("\\end") {
            depth -= 1;
        }
        if depth == 0 {
            return Some(at + braced.len());
        }
    }
    Some(text.len())
}
