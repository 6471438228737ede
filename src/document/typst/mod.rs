//! Typst, translated to Markdown with LaTeX's formulas in one pass.
//!
//! Markup, code and formulas each have a loop, and these call one another where the language nests them, to a bounded
//! depth. All three move one position forwards through the source, so the cost is linear.

mod code;
mod maths;
mod symbols;

use super::numbering::Numbering;
use super::strings::head;
use super::translation::Translation;
use super::{Span, Text, plain};
use rustc_hash::FxHashMap;

/// Calls and brackets are nested less deeply than this. Deeper ones are text.
const MOST_DEPTH: usize = 32;
/// The bytes that named formulas, and the definitions before figures, may add to the translation.
const MOST_COPIED: usize = 1 << 20;

struct Typst<'a> {
    source: &'a str,
    at: usize,
    depth: usize,
    output: Translation,
    /// For each open numbered list, its indentation and how many items it has had.
    lists: Vec<(usize, usize)>,
    /// The formulas that `#let` has named.
    formulas: FxHashMap<&'a str, String>,
    /// Every `#let`, for the figures that follow.
    definitions: Vec<Span>,
    /// The insides of the calls that mark a solution.
    solutions: Vec<Span>,
    /// What is left of [`MOST_COPIED`].
    allowance: usize,
}

pub struct Translated {
    pub text: Text,
    pub definitions: Vec<Span>,
    pub solutions: Vec<Span>,
}

pub fn translate(source: &str) -> Translated {
    let mut typst = Typst {
        source,
        at: 0,
        depth: 0,
        output: Translation::default(),
        lists: Vec::new(),
        formulas: FxHashMap::default(),
        definitions: Vec::new(),
        solutions: Vec::new(),
        allowance: MOST_COPIED,
    };
    typst.markup();
    Translated { text: typst.output.finish(), definitions: typst.definitions, solutions: typst.solutions }
}

/// Whether a formula has what only Typst's have: the name of a sign, a string, or a lone backslash to end a row.
pub fn is_formula(formula: &str) -> bool {
    const ALSO_WORDS: [&str; 8] = ["in", "and", "or", "not", "to", "plus", "minus", "times"];
    let mut names = formula.split(|character: char| !character.is_ascii_alphabetic());
    let names_sign = names.any(|name| !ALSO_WORDS.contains(&name) && symbols::symbol(name).is_some());
    let has_subscript = formula.contains("_\"") || formula.contains("_(");
    let ends_row = formula.contains(" \\\n") || (formula.contains(" \\ ") && formula.matches("->").count() > 1);
    let is_block_of_rules = formula.starts_with([' ', '\n']) && formula.contains('\n') && formula.contains("->");
    names_sign || has_subscript || ends_row || is_block_of_rules
}

impl<'a> Typst<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn advance(&mut self, length: usize) -> Span {
        self.at += length;
        Span::from(self.at - length..self.at)
    }

    fn take(&mut self, text: &str) -> bool {
        let is_next = self.rest().starts_with(text);
        if is_next {
            self.at += text.len();
        }
        is_next
    }

    /// Moves past `closer`, or to the end.
    fn through(&mut self, closer: &str) -> Span {
        self.advance(self.rest().find(closer).map_or(self.rest().len(), |length| length + closer.len()))
    }

    fn skip_spaces(&mut self) {
        self.at = self.source.len() - self.rest().trim_start().len();
    }

    /// Passes a comment, if one is next. The `//` of an address is none.
    fn comment(&mut self) -> bool {
        let start = self.at;
        if self.rest().starts_with("//") && !self.source[..start].ends_with(':') {
            self.advance(self.rest().find('\n').unwrap_or(self.rest().len()));
        } else if self.take("/*") {
            self.through("*/");
        }
        self.at > start
    }

    /// Reads a string from its opening quote, and gives its inside.
    fn string(&mut self) -> Span {
        let start = self.advance(1).end;
        let mut is_escaped = false;
        let ends = |character| {
            let is_end = character == '"' && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            is_end
        };
        self.advance(self.rest().find(ends).unwrap_or(self.rest().len()));
        let inside = Span::from(start..self.at);
        self.take("\"");
        inside
    }

    fn name(&mut self) -> &'a str {
        let rest = self.rest();
        let is_part = |character: char| character.is_alphanumeric() || "-_.".contains(character);
        let name = rest[..rest.len() - rest.trim_start_matches(is_part).len()].trim_end_matches(['.', '-']);
        self.advance(name.len());
        name
    }

    /// Reads markup to the end of the source, or of the content block that is open.
    fn markup(&mut self) {
        self.depth += 1;
        let mut open = 0_usize;
        let mut closer = None;
        while let Some(character) = self.rest().chars().next() {
            let is_line_start = self.at == 0 || self.source[..self.at].ends_with('\n');
            if (is_line_start && self.line_mark()) || self.comment() {
                continue;
            }
            match character {
                ']' if open == 0 && self.depth > 1 => break,
                '$' => self.show_formula(),
                '`' => self.raw(),
                '*' | '_' if closer == Some(self.at) || self.emphasis_closer().is_some() => {
                    closer = if closer == Some(self.at) { None } else { self.emphasis_closer() };
                    self.advance(1);
                }
                '#' if self.rest()[1..].starts_with(|next: char| next.is_alphabetic() || next == '[') => self.code(),
                '\\' if self.rest()[1..].starts_with(char::is_whitespace) => {
                    self.advance(1);
                    self.take("\n");
                    self.output.end_line();
                }
                '\n' => {
                    self.advance(1);
                    let is_blank = self.rest().trim_start_matches([' ', '\t']).starts_with('\n');
                    if is_blank { self.output.end_block() } else { self.output.end_line() }
                }
                _ => {
                    match character {
                        '[' => open += 1,
                        ']' => open = open.saturating_sub(1),
                        _ => {}
                    }
                    let span = self.advance(self.rest().ceil_char_boundary(if character == '\\' { 2 } else { 1 }));
                    self.output.copy(self.source, span);
                }
            }
        }
        self.depth -= 1;
    }

    /// Where the emphasis ends that the next sign opens, if it opens any.
    fn emphasis_closer(&self) -> Option<usize> {
        /// Looking no further keeps a line of many signs linear.
        const LONGEST: usize = 200;
        let (sign, rest) = self.rest().split_at(1);
        let is_at_word =
            self.source[..self.at].chars().next_back().is_none_or(|last| last.is_whitespace() || "[(".contains(last));
        let line = head(rest, LONGEST).split(['\n', ']', '$', '`']).next()?;
        let length = line.find(sign).filter(|&length| length > 0)?;
        if is_at_word && line[..length].trim() == &line[..length] { Some(self.at + 1 + length) } else { None }
    }

    /// Reads the mark of a heading or of a numbered item.
    fn line_mark(&mut self) -> bool {
        let rest = self.rest();
        let bare = rest.trim_start_matches([' ', '\t']);
        let blank = rest.len() - bare.len();
        let rank = bare.len() - bare.trim_start_matches('=').len();
        if rank > 0 && bare[rank..].starts_with(' ') {
            let span = self.advance(blank + rank + 1);
            self.output.heading(rank, span);
            self.lists.clear();
            return true;
        }
        if bare.starts_with('\n') {
            return false;
        }
        let indentation = plain::indentation(&rest[..blank]);
        let is_item = bare.starts_with("+ ") || bare.starts_with("+\n");
        while self.lists.last().is_some_and(|&(open, _)| open > indentation || (open == indentation && !is_item)) {
            self.lists.pop();
        }
        if is_item {
            match self.lists.last_mut() {
                Some((open, count)) if *open == indentation => *count += 1,
                Some(_) | None => self.lists.push((indentation, 1)),
            }
            let count = self.lists.last().map_or(1, |&(_, count)| count);
            let span = self.advance(blank + 1);
            self.output.item(self.lists.len(), &Numbering::Digits.label(count), Span::from(span.end - 1..span.end));
        }
        is_item
    }

    fn show_formula(&mut self) {
        let start = self.at;
        let formula = self.formula();
        let is_display = formula.as_str().starts_with(char::is_whitespace) && formula.as_str().contains(['\n', '&']);
        let name = if is_display { "align" } else { "math" };
        self.output.write(&format!("\\begin{{{name}}}"), Span::from(start..start + 1));
        self.output.append(&formula);
        self.output.write(&format!("\\end{{{name}}}"), Span::from(formula.whole_span().end.min(self.at)..self.at));
    }

    fn raw(&mut self) {
        let start = self.at;
        if !self.take("```") {
            self.advance(1);
            self.through("`");
            return self.output.copy(self.source, Span::from(start..self.at));
        }
        let is_named = self.rest().trim_start_matches(char::is_alphanumeric).starts_with(char::is_whitespace);
        let language = if is_named { self.name() } else { "" };
        let body = self.through("```");
        let text = Text::copied(self.source[body.range()].trim_end_matches('`'), body.start);
        self.output.fence(language, &text, Span::from(start..self.at));
    }
}
