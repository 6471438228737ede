//! LaTeX, as a whole file or as the formulas and commands within another language.
//!
//! The source becomes tokens, the file's own macros are expanded, groups and environments are matched, and one walk
//! writes the result on the page. Most answers are fragments that would not compile, so nothing is an error: what is
//! not understood stays in the text.

mod braces;
mod commands;
mod cursor;
mod effects;
mod environments;
mod grids;
mod lists;
mod macros;
mod state;
mod tokens;
mod walk;

pub use commands::command_name;
pub use state::{Latex, Mode};

use super::page::Page;
use super::strings::head;
use super::{Markup, Span};
use commands::Command;
use cursor::Stream;
use macros::is_definition;
use tokens::{Kind, Percent, Tokens};
use walk::Walk;

impl<'a> Latex<'a> {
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
        if let Some(inside) = rest.strip_prefix('{')
            && commands::command(command_name(inside)) == Some(Command::Switch)
        {
            return self.argument_end(start, limit);
        }
        let name = command_name(rest);
        let mut end = start + 1 + name.len();
        match (name, commands::command(name)) {
            ("", _) => return None,
            ("begin", _) => return environment_length(rest).map(|length| start + length),
            ("fi", _) => return Some(end),
            ("end", _) => return self.argument_end(end, limit),
            ("verb" | "Tree" | "digraph" | "iffalse", _) => {
                let token = Tokens::new(self.source, Span::from(start..limit), Percent::Comment).next();
                return Some(token.map_or(limit, |token| token.span.end));
            }
            _ if self.macros.has(name) || is_definition(name) => {}
            (_, Some(Command::Sign(_))) => {
                return Some(if rest[end - start..].starts_with("{}") { end + "{}".len() } else { end });
            }
            (_, Some(Command::Not)) => {
                let sign = &rest[end - start..];
                return Some(end + sign.ceil_char_boundary(1 + command_name(sign).len()));
            }
            (_, Some(Command::Modulus | Command::Wraps(..) | Command::Accent(_))) => {
                if let Some(length) = bare_argument_length(&self.source[end..limit]) {
                    return Some(end + length);
                }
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
        if let Some(rest) = self.source[from..limit].strip_prefix('[')
            && let Some((option, _)) = head(rest, cursor::LONGEST_OPTION).split_once(']')
            && cursor::is_length(option)
        {
            from + option.len() + "[]".len()
        } else {
            from
        }
    }
}

/// Whether the text has a command that LaTeX knows.
pub fn has_command(text: &str) -> bool {
    let is_known = |name: &str| name == "begin" || is_definition(name) || commands::command(name).is_some();
    text.match_indices('\\').any(|(at, _)| is_known(command_name(&text[at..])))
}

/// The length of an argument without braces, as in `\pmod 2` and `\bar\Sigma`, with the space before it.
fn bare_argument_length(text: &str) -> Option<usize> {
    let argument = text.strip_prefix(' ').unwrap_or(text);
    let space = text.len() - argument.len();
    match (argument.chars().next()?, command_name(argument)) {
        ('0'..='9', _) => Some(space + argument.bytes().take_while(u8::is_ascii_digit).count()),
        (first, "") if first.is_alphanumeric() => Some(space + first.len_utf8()),
        (_, name) if matches!(commands::command(name), Some(Command::Sign(_))) => Some(space + 1 + name.len()),
        (_, _) => None,
    }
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
