//! Which dollars enclose a formula. In an answer `$` is also the bottom of a stack and the end of an input.
//!
//! A dollar is paired with the next one in its paragraph. The likelier it is to be a symbol, the more the text between
//! the two must look like mathematics, and not like the rest of one move and the start of another. A file that escapes
//! a dollar anywhere knows the difference, and is trusted.

use crate::document::search::Search;
use crate::document::strings::tail;
use crate::document::{Context, Expected, Span, latex, plain, rows};

/// A formula holds fewer dollars than this that are symbols.
const MOST_SYMBOLS: usize = 6;

/// How likely a dollar is to be a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Symbol {
    Unlikely,
    Possible,
    InAlphabet,
}

pub struct Dollars<'a, 's> {
    pub source: &'a str,
    pub context: Context<'a>,
    pub search: &'s mut Search<'a>,
}

impl Dollars<'_, '_> {
    fn symbol(&mut self) -> Symbol {
        if !self.context.alphabet.uses('$') && self.context.expected != Expected::StackOrTape {
            return Symbol::Unlikely;
        }
        match self.search.find("\\$", 0, self.source.len()) {
            Some(_) => Symbol::Unlikely,
            None if self.context.alphabet.uses('$') => Symbol::InAlphabet,
            None => Symbol::Possible,
        }
    }

    /// The next dollar that is not escaped.
    fn next(&mut self, mut from: usize, limit: usize) -> Option<usize> {
        loop {
            let at = self.search.find("$", from, limit)?;
            let backslashes = self.source[from..at].bytes().rev().take_while(|&byte| byte == b'\\').count();
            if backslashes % 2 == 0 {
                return Some(at);
            }
            from = at + 1;
        }
    }

    /// The inside of the displayed formula that `$$` opens at `open`.
    pub fn display(&mut self, open: usize, limit: usize) -> Option<Span> {
        let mut close = self.search.find("$$", open + 2, limit)?;
        if self.source[..close].ends_with('\\') && self.source[close..limit].starts_with("$$$") {
            close += 1;
        }
        let inside = &self.source[open + 2..close];
        let is_apart = self.source[..open].chars().next_back().is_none_or(char::is_whitespace);
        let is_formula = match self.symbol() {
            Symbol::Unlikely => true,
            Symbol::Possible | Symbol::InAlphabet => {
                let is_block = is_apart && (inside.starts_with('\n') || is_line_start(self.source, open));
                is_block || latex::has_command(inside)
            }
        };
        if is_formula { Some(Span::from(open + 2..close)) } else { None }
    }

    /// The inside of the formula that `$` opens at `open`.
    pub fn inline(&mut self, open: usize, limit: usize) -> Option<Span> {
        let symbol = self.symbol();
        let line_end = self.search.line_end(open, limit);
        let paragraph_end = self.search.paragraph_end(open, limit);
        let first = self.next(open + 1, paragraph_end)?;
        let close = if symbol == Symbol::Unlikely { first } else { self.balanced(open, first, line_end) };
        let before = &self.source[..open];
        let inside = &self.source[open + 1..close];
        let after = &self.source[close + 1..line_end.max(close + 1)];
        let has_command = latex::has_command(inside) || inside.contains("\\{") || inside.contains("\\$");
        let is_alone = is_line_start(self.source, open) && after.trim_start_matches([' ', '.', ',', '\\']).is_empty();
        // As a symbol, the dollar would end a field of a move, or stand before its arrow.
        let is_field = inside.trim_start().starts_with([',', ')', '}', ']', ';', '/']);
        let is_popped = rows::starts_with_relation(inside.trim_start()) || inside.trim_start().starts_with("\\to ");
        let is_tight = !inside.starts_with(char::is_whitespace) && !inside.ends_with(char::is_whitespace);
        let is_in_word = before.ends_with(|character: char| character.is_ascii_alphanumeric());
        let is_formula = match symbol {
            _ if inside.trim().is_empty() => false,
            _ if close > line_end => {
                let starts_formula = is_line_start(self.source, open) || (before.ends_with([' ', '(']) && !is_popped);
                let is_math = has_command || (symbol == Symbol::Unlikely && is_alone);
                !is_field && starts_formula && is_math && (symbol == Symbol::Unlikely || is_alone || is_tight)
            }
            _ if !has_command && is_between_tuples(inside) => false,
            Symbol::Unlikely => !is_field || inside.trim().len() == 1 || has_command,
            Symbol::Possible | Symbol::InAlphabet if is_field || (is_popped && !is_tight) => false,
            Symbol::Possible | Symbol::InAlphabet if has_command => true,
            Symbol::Possible => is_alone || (is_tight && !is_in_word && !is_popped && !inside.starts_with('|')),
            Symbol::InAlphabet if is_alone => rows::has_relation(inside) || inside.contains(['_', '^']),
            Symbol::InAlphabet => !is_in_word && has_subscripted_names(inside),
        };
        if is_formula { Some(Span::from(open + 1..close)) } else { None }
    }

    /// The first dollar from `first` on that is outside all brackets, as in `$\delta(q, a, $)$`.
    fn balanced(&mut self, open: usize, first: usize, line_end: usize) -> usize {
        let mut close = first;
        for _ in 0..MOST_SYMBOLS {
            let inside = &self.source[open..close];
            if inside.matches('(').count() <= inside.matches(')').count() || !inside.contains(',') {
                return close;
            }
            match self.next(close + 1, line_end) {
                Some(next) => close = next,
                None => break,
            }
        }
        first
    }
}

/// Whether the text is like `q_0` or `{q_0,q_1}`, and not like the rest of a move that reads a dollar.
fn has_subscripted_names(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphanumeric() || "{(".contains(first))
        && text.contains('_')
        && !text.contains(char::is_whitespace)
}

/// Whether the text closes a bracket that was open before it, and opens one that it does not close.
fn is_between_tuples(text: &str) -> bool {
    let mut brackets = text.chars().filter(|character| "(){}".contains(*character));
    matches!((brackets.next(), brackets.next_back()), (Some(')' | '}'), Some('(' | '{')))
}

/// Whether only bullets, numbers and spaces stand before `at` on its line.
pub fn is_line_start(source: &str, at: usize) -> bool {
    /// A few bullets and numbers fit in so many bytes.
    const LONGEST_MARKER: usize = 24;
    let before = source[..at].trim_end_matches([' ', '\t', '*', '\u{200b}']);
    let line = tail(before, LONGEST_MARKER).rsplit('\n').next().unwrap_or_default();
    line.split_whitespace().all(|word| plain::mark(word).is_some())
}

/// The insides of all formulas, unless some dollar belongs to none. Typst's formulas may hold any spaces and lines.
pub fn all(source: &str, context: Context) -> Option<Vec<Span>> {
    let mut search = Search::new(source);
    let mut dollars = Dollars { source, context, search: &mut search };
    let mut formulas = Vec::new();
    let mut from = 0;
    while let Some(open) = dollars.next(from, source.len()) {
        let close = dollars.next(open + 1, source.len())?;
        let is_unlikely = dollars.symbol() == Symbol::Unlikely;
        let is_apart =
            is_line_start(source, open) && source[close + 1..].chars().next().is_none_or(|next| next == '\n');
        let is_block = is_apart || (is_unlikely && source[..open].trim_end_matches(' ').ends_with([':', '[']));
        if close == open + 1 || (!is_block && dollars.inline(open, source.len()).is_none()) {
            return None;
        }
        formulas.push(Span::from(open + 1..close));
        from = close + 1;
    }
    Some(formulas)
}
