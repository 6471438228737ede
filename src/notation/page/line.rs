//! A line as tokens. The tokens cover the line's text from its first byte to its last, so nothing is lost.

use crate::document::{Context, DrawingLanguage, Expected, Span, Text};
use crate::notation::keywords::{self, Meaning};
use crate::notation::text::is_accent;
use std::cell::{Cell, OnceCell};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// Letters and digits with their subscripts and primes, such as `aSb`, `q_0`, `S'` or `state`.
    Word,
    /// Any other character, unless the alphabet has it.
    Sign(char),
    /// A sign that the alphabet has. It is notation only where nothing else can stand.
    Symbol(char),
    /// `→` or `⇒`.
    Arrow,
    Space,
    /// A tab or several spaces.
    Gap,
    Comment,
    /// The border between two cells of a document's table.
    CellBreak,
    /// A whole drawing or picture.
    Figure,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub(super) bytes: Range<usize>,
    /// For an opening bracket that is no symbol, the position of the token that closes it.
    pub(super) closer: Option<usize>,
    /// It is a bracket that has a partner in its line.
    is_paired: bool,
    /// It was set as mathematics or code within a line of text.
    pub is_formula: bool,
    /// Many parsers ask, so a word is looked up only once.
    pub(super) meaning: OnceCell<Meaning>,
}

impl Token {
    fn new(kind: TokenKind, bytes: Range<usize>) -> Token {
        Token { kind, bytes, closer: None, is_paired: false, is_formula: false, meaning: OnceCell::new() }
    }

    pub fn is_paired(&self) -> bool {
        self.is_paired
    }
}

impl TokenKind {
    pub fn is_blank(self) -> bool {
        matches!(self, TokenKind::Space | TokenKind::Gap | TokenKind::Comment)
    }

    /// The character of a sign, whether or not the alphabet has it.
    pub fn character(self) -> Option<char> {
        match self {
            TokenKind::Sign(character) | TokenKind::Symbol(character) => Some(character),
            TokenKind::Word
            | TokenKind::Arrow
            | TokenKind::Space
            | TokenKind::Gap
            | TokenKind::Comment
            | TokenKind::CellBreak
            | TokenKind::Figure => None,
        }
    }
}

/// The kind of block in which a line stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Heading,
    Text,
    Code,
    Maths,
    Row,
    Drawing(DrawingLanguage),
    Picture,
}

/// Tells the blocks of one page apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BlockId(pub(super) usize);

#[derive(Debug)]
pub struct Line {
    pub setting: Setting,
    pub block: BlockId,
    pub(super) text: Text,
    pub(super) tokens: Vec<Token>,
    /// How many tokens the bullets and numbers before the line take.
    pub(super) marker: usize,
    /// How many tokens the page has before this line.
    pub(super) offset: usize,
    /// How often parsers have looked at one of its tokens, which measures their work.
    pub(super) looks: Cell<u64>,
}

impl Line {
    pub(super) fn new(setting: Setting, block: BlockId, offset: usize) -> Line {
        Line { setting, block, text: Text::default(), tokens: Vec::new(), marker: 0, offset, looks: Cell::new(0) }
    }

    pub fn looks(&self) -> u64 {
        self.looks.get()
    }

    /// Whether this line comes next after the other.
    pub fn follows(&self, other: &Line) -> bool {
        self.offset == other.offset + other.tokens.len()
    }

    /// The source of a drawing, or the normalised text of any other line.
    pub fn text(&self) -> &Text {
        &self.text
    }

    /// Adds text that is one token, whatever it holds.
    pub(super) fn push_token(&mut self, kind: TokenKind, text: &Text) {
        let start = self.text.len();
        self.push_text(text);
        self.tokens.push(Token::new(kind, start..self.text.len()));
    }

    fn push_text(&mut self, text: &Text) {
        if self.text.is_empty() {
            self.text = text.clone();
        } else {
            self.text.append(text);
        }
    }

    /// Adds normalised text. `formulas` are places in the file, in order. Brackets pair only within this text.
    pub(super) fn push_tokens(&mut self, text: &Text, mut formulas: &[Span], context: Context) {
        let first = self.tokens.len();
        let mut start = self.text.len();
        self.push_text(text);
        let last_plain_word = last_plain_word(self.text.as_str(), start, context);
        let mut open: Vec<(usize, char)> = Vec::new();
        let mut previous = None;
        let mut after_arrow = false;
        while start < self.text.len() {
            let rest = &self.text.as_str()[start..];
            let after_blank = self.tokens[first..].last().is_none_or(|token| token.kind.is_blank());
            let words_follow = last_plain_word > Some(start);
            let surroundings = Surroundings { previous, after_blank, after_arrow, words_follow };
            let (kind, length) = next_token(rest, surroundings, context);
            let place = self.text.span(start..start + length).start;
            while formulas.first().is_some_and(|formula| formula.end <= place) {
                formulas = &formulas[1..];
            }
            let is_formula = formulas.first().is_some_and(|formula| formula.start <= place);
            self.tokens.push(Token { is_formula, ..Token::new(kind, start..start + length) });
            self.pair_last_bracket(&mut open);
            if !kind.is_blank() {
                previous = Some(kind);
            }
            after_arrow |= kind == TokenKind::Arrow;
            start += length;
        }
    }

    fn pair_last_bracket(&mut self, open: &mut Vec<(usize, char)>) {
        let last = self.tokens.len() - 1;
        let TokenKind::Sign(sign) = self.tokens[last].kind else { return };
        if let Some(closer) = closer_of(sign).filter(|&closer| closer != '>') {
            open.push((last, closer));
        } else if let Some((opener, _)) = open.pop_if(|(_, closer)| *closer == sign) {
            self.tokens[opener].closer = Some(last);
            self.tokens[opener].is_paired = true;
            self.tokens[last].is_paired = true;
        }
    }
}

pub fn closer_of(opener: char) -> Option<char> {
    match opener {
        '(' => Some(')'),
        '[' => Some(']'),
        '{' => Some('}'),
        '<' => Some('>'),
        _ => None,
    }
}

/// Where the last word of a human language starts, at or after `from`. Only lines with a `#` or `/` need to know.
fn last_plain_word(text: &str, from: usize, context: Context) -> Option<usize> {
    if !text[from..].contains(['#', '/']) {
        return None;
    }
    let mut end = text.len();
    for word in text[from..].rsplit(|character: char| !character.is_alphanumeric() && character != '_') {
        let start = end - word.len();
        if keywords::is_plain_word(word, context.alphabet) {
            return Some(start);
        }
        end = start - text[..start].chars().next_back().map_or(0, char::len_utf8);
    }
    None
}

/// What tells a comment from a symbol.
#[derive(Clone, Copy)]
struct Surroundings {
    previous: Option<TokenKind>,
    after_blank: bool,
    /// An arrow stands somewhere before it.
    after_arrow: bool,
    words_follow: bool,
}

fn next_token(text: &str, surroundings: Surroundings, context: Context) -> (TokenKind, usize) {
    let first = text.chars().next().unwrap_or_default();
    if let Some(length) = comment(text, surroundings, context) {
        (TokenKind::Comment, length)
    } else if first.is_whitespace() {
        let length = text.len() - text.trim_start().len();
        let kind = if &text[..length] == " " { TokenKind::Space } else { TokenKind::Gap };
        (kind, length)
    } else if first.is_alphanumeric() {
        (TokenKind::Word, word_length(text, context))
    } else if "→⇒".contains(first) {
        (TokenKind::Arrow, first.len_utf8())
    } else if context.alphabet.uses(first) {
        (TokenKind::Symbol(first), first.len_utf8())
    } else {
        (TokenKind::Sign(first), first.len_utf8())
    }
}

/// The length of the comment that starts here. A sign that may be a symbol starts one only before words.
fn comment(text: &str, surroundings: Surroundings, context: Context) -> Option<usize> {
    let is_free = |sign: char| !context.alphabet.uses(sign);
    let starts_line = surroundings.previous.is_none();
    let before_words = surroundings.after_blank && surroundings.words_follow;
    if text.starts_with("/*") && is_free('/') && (context.expected != Expected::StackOrTape || before_words) {
        return Some(text["/*".len()..].find("*/").map_or(text.len(), |inside| inside + "/**/".len()));
    }
    let is_comment = match text.as_bytes()[0] {
        b'/' => text.starts_with("//") && (is_free('/') || before_words),
        // In yacc, `%start` names the start variable.
        b'%' => starts_line && is_free('%') && !text.starts_with("%start "),
        b'#' => is_hash_comment(text, surroundings, context),
        _ => false,
    };
    is_comment.then_some(text.len())
}

/// Even where the alphabet lacks it, `#` may be a symbol of a stack or tape, or a slip.
fn is_hash_comment(text: &str, surroundings: Surroundings, context: Context) -> bool {
    let Surroundings { previous, after_blank, after_arrow, words_follow } = surroundings;
    let starts_line = previous.is_none();
    let expects_symbol =
        matches!(previous, Some(TokenKind::Arrow | TokenKind::Sign(',' | '|' | ':' | '=' | '(' | '/')));
    let mut words = text.trim_start_matches('#').strip_prefix(' ').unwrap_or_default().split(' ');
    let first_word = words.next().unwrap_or_default().trim_end_matches([':', ',', '.']);
    let word_follows = keywords::is_plain_word(first_word, context.alphabet);
    if context.alphabet.uses('#') {
        return starts_line && word_follows;
    }
    match context.expected {
        Expected::Set => starts_line && word_follows,
        Expected::StackOrTape => after_blank && word_follows && !expects_symbol,
        Expected::General | Expected::Expression => {
            let hides_words = words_follow && (word_follows || !expects_symbol);
            let hides_second_rule = after_arrow && !expects_symbol && words.next() == Some("→");
            starts_line || (after_blank && (hides_words || hides_second_rule))
        }
    }
}

/// Chinese and Japanese put no spaces around a formula, so a word ends where the script changes.
fn is_ideograph(character: char) -> bool {
    ('\u{2e80}'..='\u{d7af}').contains(&character)
}

fn word_length(text: &str, context: Context) -> usize {
    let in_ideographs = text.starts_with(is_ideograph);
    let is_letter = |character: char| {
        (character.is_alphanumeric() && is_ideograph(character) == in_ideographs) || is_accent(character)
    };
    let mut rest = text.trim_start_matches(is_letter);
    loop {
        let after_mark = match rest.chars().next() {
            Some('_') if !context.alphabet.uses('_') => after_subscript_sign(&rest[1..], is_letter),
            Some('\'') if !context.alphabet.uses('\'') => Some(&rest[1..]),
            _ => None,
        };
        let Some(after_mark) = after_mark else { return text.len() - rest.len() };
        rest = after_mark.trim_start_matches(is_letter);
    }
}

/// Where a word goes on after `_`: behind a subscript in braces, or at once if a letter follows.
fn after_subscript_sign(text: &str, is_letter: impl Fn(char) -> bool) -> Option<&str> {
    /// A subscript in braces, such as that of `q_{1,2}`, is short.
    const LONGEST_SUBSCRIPT: usize = 200;
    match text.strip_prefix('{') {
        Some(inside) => {
            let end = inside.bytes().take(LONGEST_SUBSCRIPT).position(|byte| byte == b'}')?;
            Some(&inside[end + 1..])
        }
        None => text.starts_with(is_letter).then_some(text),
    }
}
