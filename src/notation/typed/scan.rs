//! Covers one line with statements and the words between them.
//!
//! At each place where a statement could start, the parsers of one kind of model are tried. One that succeeds takes
//! its statement whole. Otherwise the token joins the words around it. A try that fails may have looked far ahead, so
//! the failures of a page and the looks that they take are capped. The time is then linear in the length of the page.

use super::position::Position;
use super::quantifier::{self, Quantifier};
use crate::notation::keywords::Concept;
use crate::notation::page::{Cursor, Phrase, Reason, TokenKind};
use crate::notation::{Cause, Diagnostic, limit};

/// A word of prose costs the parsers a few hundred looks at tokens, and a long line of stray symbols far more.
const MOST_WASTED_LOOKS: u64 = 20_000_000;

/// What a parser makes of a statement.
pub enum Parsed<S> {
    Stated(Vec<S>),
    /// It has the form of a statement, but is as likely said in passing.
    InPassing(Vec<S>),
    /// A sample run, a derivation, or a set that describes the language.
    Skipped(Reason),
    /// Announces what follows, as `Transitions:` and `P =` do.
    Heading,
}

pub enum Segment<'a, S> {
    Statement(Phrase<'a>, Parsed<S>),
    Quantifier(Phrase<'a>, Quantifier<'a>),
    /// The punctuation and conjunctions between statements.
    Glue(Phrase<'a>),
    Words(Phrase<'a>),
}

/// Counts the tokens of a page at which no statement starts.
#[derive(Default)]
pub struct Scanner {
    failures: usize,
    wasted_looks: u64,
}

impl Scanner {
    pub fn scan<'a, S>(
        &mut self,
        line: Phrase<'a>,
        mut parse: impl FnMut(&mut Cursor<'a>, Position) -> Option<Parsed<S>>,
    ) -> Result<Vec<Segment<'a, S>>, Diagnostic> {
        let mut segments = Vec::new();
        let mut cursor = line.cursor();
        let mut words_from = cursor;
        let mut position = Position::LineStart;
        let mut previous = None;
        let mut last = None;
        while !cursor.is_done() {
            let before = cursor;
            let looks = line.line().looks();
            let found =
                if may_start(previous, cursor) { next_segment(&mut cursor, position, last, &mut parse) } else { None };
            if let Some(segment) = found {
                push_words(&mut segments, before.since(words_from));
                if let Segment::Statement(phrase, _) = segment {
                    last = Some(phrase);
                }
                segments.push(segment);
                words_from = cursor;
                position = Position::AfterStatement;
                previous = None;
                continue;
            }
            previous = cursor.advance();
            if previous.is_some_and(|token| token.is(TokenKind::Sign(':'))) {
                position = Position::AfterStatement;
            } else if !previous.is_some_and(|token| is_glue(token) || adds(token)) {
                position = Position::InText;
            }
            self.fail(line.line().looks() - looks).map_err(|fault| fault.at(line.span()))?;
        }
        push_words(&mut segments, cursor.since(words_from));
        Ok(segments)
    }

    fn fail(&mut self, looks: u64) -> Result<(), Diagnostic> {
        self.failures += 1;
        self.wasted_looks += looks;
        if self.failures > limit::PROSE_TOKENS {
            return Err(Diagnostic::too_many("words and signs of prose", limit::PROSE_TOKENS));
        }
        if self.wasted_looks > MOST_WASTED_LOOKS {
            let fault = Diagnostic::error("there is too much text here that is no part of an answer");
            return Err(fault.hint("take it out, or put `//` before it").about(Cause::TooLarge));
        }
        Ok(())
    }
}

fn next_segment<'a, S>(
    cursor: &mut Cursor<'a>,
    position: Position,
    last: Option<Phrase>,
    parse: &mut impl FnMut(&mut Cursor<'a>, Position) -> Option<Parsed<S>>,
) -> Option<Segment<'a, S>> {
    let before = *cursor;
    // After a move or rule, `(x = a, b)` is a quantifier and defines nothing.
    let quantifies = |cursor: &mut Cursor<'a>| {
        let quantifier = quantifier::parse(cursor, position)?;
        let last = last.filter(|last| last.has(TokenKind::Arrow) || last.as_str().starts_with('δ'))?;
        last.as_str().contains(quantifier.variables[0].as_str()).then_some(quantifier)
    };
    if let Some(quantifier) = cursor.attempt(quantifies) {
        return Some(Segment::Quantifier(cursor.since(before), quantifier));
    }
    if let Some(parsed) = cursor.attempt(|cursor| parse(cursor, position)) {
        return Some(Segment::Statement(cursor.since(before), parsed));
    }
    let quantifier = cursor.attempt(|cursor| quantifier::parse(cursor, position))?;
    Some(Segment::Quantifier(cursor.since(before), quantifier))
}

/// No statement starts in the middle of a formula, as it would at the bracket of `δ*(q, w) = p`.
fn may_start(previous: Option<Phrase>, cursor: Cursor) -> bool {
    let Some(previous) = previous else { return true };
    let leaves_formula = previous.tokens()[0].is_formula != cursor.rest().tokens()[0].is_formula;
    let parts_text = match previous.tokens()[0].kind {
        TokenKind::Sign(sign) | TokenKind::Symbol(sign) => ",;:=({[\"'.|".contains(sign),
        // Two words touch only where the script changes.
        TokenKind::Word => cursor.kind() == Some(TokenKind::Word),
        TokenKind::CellBreak => true,
        TokenKind::Arrow | TokenKind::Space | TokenKind::Gap | TokenKind::Comment | TokenKind::Figure => false,
    };
    !cursor.is_attached() || cursor.is_at_sign(",") || leaves_formula || parts_text
}

fn push_words<'a, S>(segments: &mut Vec<Segment<'a, S>>, words: Phrase<'a>) {
    if words.is_empty() {
        return;
    }
    if words.pieces().all(is_glue) {
        segments.push(Segment::Glue(words));
    } else {
        segments.push(Segment::Words(words));
    }
}

fn is_glue(token: Phrase) -> bool {
    match token.tokens()[0].kind {
        TokenKind::Sign(sign) => ",;.{}()∪|&∧/\"✓✔✅".contains(sign),
        TokenKind::Symbol(sign) => ",;".contains(sign),
        TokenKind::CellBreak => true,
        // A lone letter is more likely a symbol that was left over than the Spanish `y`.
        TokenKind::Word => token.as_str().len() > 1 && token.meaning().has(Concept::And),
        TokenKind::Arrow | TokenKind::Space | TokenKind::Gap | TokenKind::Comment | TokenKind::Figure => false,
    }
}

/// After `also` or `plus` a statement needs to show no more than at the start of a line.
fn adds(word: Phrase) -> bool {
    word.meaning().has(Concept::Also)
}

/// Takes a set that describes a language, such as `L = { a^n b | n ≥ 0 }` or `{ε, ab, aabb, ...}`.
pub fn language<'a, S>(cursor: &mut Cursor<'a>) -> Option<Parsed<S>> {
    cursor.attempt(|cursor| {
        let name = cursor.word()?;
        cursor.attempt(|cursor| cursor.attached()?.group("("));
        cursor.sign("=").map(|_| name)
    });
    let inside = cursor.group("{")?;
    let goes_on = inside.as_str().ends_with("..") || inside.as_str().ends_with('…');
    let condition = inside.split_once(|kind| matches!(kind, TokenKind::Sign('|' | ':'))).map(|(_, after)| after);
    let is_condition = |condition: Phrase| {
        let compares =
            |piece: Phrase| matches!(piece.kind(0), Some(TokenKind::Sign(sign)) if "=≠<>≤≥∈∉≡".contains(sign));
        let is_word = |word: Phrase| word.as_str().len() > 1 && word.meaning().is_known();
        let is_pattern = inside.pieces().next().is_some_and(|first| ["w", "x", "u"].contains(&first.as_str()));
        let has_words = condition.words().nth(1).is_some() && (is_pattern || condition.words().any(is_word));
        condition.pieces().any(compares) || has_words
    };
    let has_rules = inside.has(TokenKind::Arrow) && !inside.has(TokenKind::Sign('^'));
    (!has_rules && (goes_on || condition.is_some_and(is_condition))).then_some(Parsed::Skipped(Reason::Question))
}
