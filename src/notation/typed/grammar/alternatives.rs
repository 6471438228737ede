//! The right side of a rule: what parts its alternatives, and where it ends, at the next rule, a closing brace or a
//! remark.

use super::names::looks_like_variable;
use super::statement::{Link, Rule, Tail};
use super::syntax::{Spacing, Syntax, bracketed_name};
use crate::notation::keywords::{Concept, is_prose_word, spells_epsilon};
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::typed::position::Position;
use crate::notation::typed::quantifier;

/// How many tokens ahead a bar or a quotation mark is looked for.
const LOOK_AHEAD: usize = 200;
/// After a space these set a remark off.
const REMARK_SIGNS: &str = "([-%<←#…";

#[derive(Clone, Copy)]
pub struct Alternatives<'s> {
    syntax: Syntax<'s>,
    link: Link,
    /// In EBNF, where terminals are quoted, a comma joins symbols and parts nothing.
    has_quotes: bool,
    /// The bar is quoted where it is a symbol, so a bare one parts alternatives.
    quotes_bar: bool,
}

/// An alternative while it is being taken.
struct Open<'a> {
    start: Cursor<'a>,
    /// Before the last token that was taken.
    last: Cursor<'a>,
    /// The first gap or sign at which a remark starts if words follow.
    set_off: Option<Cursor<'a>>,
}

fn ahead<'a>(cursor: Cursor<'a>) -> Phrase<'a> {
    cursor.rest().opening(LOOK_AHEAD)
}

fn after_next(mut cursor: Cursor) -> Cursor {
    cursor.advance();
    cursor
}

impl<'s> Alternatives<'s> {
    pub fn new(syntax: Syntax<'s>, link: Link, start: Cursor) -> Self {
        let line = start.rest().line().body();
        let line = line.opening(LOOK_AHEAD).as_str();
        let quotes_bar = line.contains("'|'") || line.contains("\"|\"");
        Alternatives { syntax, link, has_quotes: ahead(start).has(TokenKind::Sign('"')), quotes_bar }
    }

    /// An arrow within an alternative shows a derivation, and then this is no rule.
    pub fn take<'a>(self, cursor: &mut Cursor<'a>, rule: &mut Rule<'a>) -> Option<()> {
        loop {
            let before = *cursor;
            self.take_one(cursor, rule)?;
            rule.alternatives.push(cursor.since(before));
            let Some(separator) = cursor.attempt(|cursor| self.separator(cursor)) else { return Some(()) };
            if separator.as_str() != "|" {
                rule.respelt.push((separator, "`|`"));
            }
        }
    }

    /// Words that follow the alternative become the rule's tail, if nothing sets them off.
    fn take_one<'a>(self, cursor: &mut Cursor<'a>, rule: &mut Rule<'a>) -> Option<()> {
        rule.tail = None;
        let mut open = Open { start: *cursor, last: *cursor, set_off: None };
        while !self.ends_rule(*cursor, cursor.since(open.start)) {
            // Within a remark in brackets, `or` is one of its words.
            let is_in_remark =
                cursor.is_at(TokenKind::Word) && open.set_off.is_some_and(|start| start.is_at_sign("(["));
            let is_first = cursor.since(open.start).is_empty();
            let is_symbol = is_first && self.syntax.alphabet.has("|");
            if !is_in_remark && !is_symbol && cursor.sees(|cursor| self.separator(cursor)) {
                break;
            }
            if cursor.is_at(TokenKind::Arrow) {
                return None;
            }
            let is_set_off = cursor.is_at_gap()
                || cursor.is_at_sign(":")
                || (!cursor.is_attached() && cursor.is_at_sign(REMARK_SIGNS));
            if !is_first && is_set_off {
                open.set_off.get_or_insert(*cursor);
            }
            if self.skip_name(cursor) || cursor.quotation().is_some() || skip_epsilon(cursor) {
                continue;
            }
            if !is_first && self.starts_remark(*cursor, &open) {
                rule.tail = self.stop_before_remark(cursor, &open);
                break;
            }
            open.last = *cursor;
            if !self.skip_group(cursor) {
                cursor.advance();
            }
        }
        Some(())
    }

    fn separator<'a>(self, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        let alphabet = self.syntax.alphabet;
        let is_spaced = !cursor.is_attached();
        let rest = cursor.rest();
        let sign = cursor.advance()?;
        let may_part = match sign.kind(0)? {
            TokenKind::Sign('|') => return Some(sign),
            TokenKind::Symbol('|') if self.quotes_bar => return Some(sign),
            // Where the bar is a symbol or starts one, only one that stands apart parts alternatives.
            TokenKind::Symbol('|') => {
                return alphabet
                    .longest_prefix(rest.as_str())
                    .is_none_or(|(_, length)| length == 1 && is_spaced)
                    .then_some(sign);
            }
            TokenKind::Sign(',') => !self.has_quotes,
            TokenKind::Sign('/' | '∪' | '∨') => true,
            TokenKind::Word => {
                is_spaced
                    && sign.meaning().has(Concept::Or)
                    && is_prose_word(sign.as_str(), alphabet)
                    && !self.syntax.is_variable(sign)
            }
            TokenKind::Sign(_)
            | TokenKind::Symbol(_)
            | TokenKind::Arrow
            | TokenKind::Space
            | TokenKind::Gap
            | TokenKind::Comment
            | TokenKind::CellBreak
            | TokenKind::Figure => false,
        };
        if !may_part || alphabet.is_open() || cursor.is_done() || cursor.is_at_sign("}") {
            return None;
        }
        let words_follow = self.syntax.is_at_stranger(*cursor) || self.is_at_small_word(*cursor);
        (!words_follow && !self.starts_statement(*cursor)).then_some(sign)
    }

    /// Whether the `a` of `a single pair` comes next.
    fn is_at_small_word(self, cursor: Cursor) -> bool {
        let after = after_next(cursor);
        cursor.peek().is_some_and(|word| word.meaning().is_small_word())
            && !after.is_at_gap()
            && self.syntax.is_at_stranger(after)
    }

    /// Whether another rule, a declaration or a quantifier starts here.
    fn starts_statement(self, cursor: Cursor) -> bool {
        cursor.sees(|cursor| self.syntax.name(cursor).and_then(|_| cursor.sign("=:")))
            || cursor.sees(|cursor| self.syntax.head(cursor, Spacing::Spaced))
            || cursor.sees(|cursor| quantifier::parse(cursor, Position::AfterStatement))
    }

    fn starts_remark(self, cursor: Cursor, open: &Open) -> bool {
        let Some(word) = cursor.peek().filter(|&word| self.syntax.is_stranger(word)) else { return false };
        let is_marked = open.set_off.is_some_and(|start| !start.is_at(TokenKind::Word));
        let before_arrow = ahead(cursor).tokens().iter().take_while(|token| token.kind != TokenKind::Arrow);
        let is_among_alternatives =
            !is_marked && before_arrow.into_iter().any(|token| token.kind == TokenKind::Sign('|'));
        if open.set_off.is_some() {
            return !is_among_alternatives;
        }
        // A capitalised word is a variable that lacks its rules, and one that touches a symbol is more of them.
        let may_be_variable = word.as_str().starts_with(char::is_uppercase) && !word.meaning().is_small_word();
        let touches_symbol = cursor.is_attached()
            && word.as_str().is_ascii()
            && open.last.peek().is_some_and(|last| last.as_str() != "(");
        !is_among_alternatives && !may_be_variable && !touches_symbol
    }

    /// Moves the cursor back to where the remark starts. Gives its words if nothing sets them off.
    fn stop_before_remark<'a>(self, cursor: &mut Cursor<'a>, open: &Open<'a>) -> Option<Tail<'a>> {
        let follows_bracket = cursor.is_attached() && open.last.peek().is_some_and(|last| last.as_str() == "(");
        if open.set_off.is_some() || follows_bracket {
            *cursor = open.set_off.unwrap_or(open.last);
            return None;
        }
        // In `S -> ab a single pair` the lone `a` is no symbol, since the others have no spaces between them.
        let before_last = open.last.since(open.start);
        let is_letter = open.last.peek().is_some_and(|last| last.as_str().chars().count() == 1);
        if is_letter
            && self.is_at_small_word(open.last)
            && before_last.len() == 1
            && before_last.as_str().chars().count() > 1
        {
            *cursor = open.last;
        }
        let words = ahead(*cursor);
        let mut strangers = words.words().filter(|&word| self.syntax.is_stranger(word));
        let is_prose = strangers.clone().any(|word| word.meaning().is_small_word() || !word.as_str().is_ascii());
        // A lone word is as likely a slip as a remark, and so is any word where names are words.
        let may_be_name = self.syntax.known.is_some_and(|known| known.has_word_names) || strangers.nth(1).is_none();
        Some(Tail { words, may_be_slip: !is_prose && may_be_name })
    }

    fn ends_rule(self, cursor: Cursor, taken: Phrase) -> bool {
        let Some(next) = cursor.peek() else { return true };
        let after = after_next(cursor);
        let is_last = ahead(after).without_closing(",;.").is_empty();
        let is_spaced = !taken.is_empty() && !cursor.is_attached();
        let rule_follows = || after.sees(|cursor| self.syntax.head(cursor, Spacing::Attached));
        // With no alphabet given, any sign may be a terminal.
        let is_open = self.syntax.alphabet.is_open();
        match next.tokens()[0].kind {
            TokenKind::CellBreak | TokenKind::Sign('∀' | '✓' | '✔' | '✅' | '∎') => true,
            TokenKind::Sign(',' | ';') if is_open => !taken.is_empty() && rule_follows(),
            TokenKind::Sign(',') if self.has_quotes => is_last || rule_follows(),
            TokenKind::Sign(',' | ';') => true,
            TokenKind::Sign('.') => {
                !is_open && (is_last || (!after.is_attached() && (self.syntax.is_at_stranger(after) || rule_follows())))
            }
            TokenKind::Sign('&' | '∧' | '/') if is_spaced && !is_open && rule_follows() => true,
            TokenKind::Sign('}') if is_open => next.tokens()[0].is_paired() && !taken.as_str().contains('{'),
            TokenKind::Sign('}') => true,
            TokenKind::Sign(')' | ']') => !is_open && next.tokens()[0].is_paired(),
            TokenKind::Sign('"') => is_last && !taken.has(TokenKind::Sign('"')),
            TokenKind::Sign('(' | '[' | '{') if is_spaced && self.is_aside(cursor) => true,
            TokenKind::Word if is_spaced && self.ends_sentence_part(next, taken, after) => true,
            TokenKind::Word | TokenKind::Sign(_) | TokenKind::Symbol(_) | TokenKind::Arrow => {
                is_spaced && self.starts_rule(cursor)
            }
            TokenKind::Space | TokenKind::Gap | TokenKind::Comment | TokenKind::Figure => false,
        }
    }

    /// Whether a word joins this rule to the next, or takes up the sentence after a formula.
    fn ends_sentence_part(self, word: Phrase, taken: Phrase, after: Cursor) -> bool {
        let is_conjunction = word.meaning().has(Concept::And) && !self.syntax.alphabet.has(word.as_str());
        (word.leaves_formula(taken) && word.meaning().is_small_word())
            || (is_conjunction && after.sees(|cursor| self.syntax.head(cursor, Spacing::Attached)))
    }

    /// After a gap any left side starts another rule. After one space only a variable does, and `⇒` never.
    fn starts_rule(self, mut cursor: Cursor) -> bool {
        if cursor.is_at_gap() {
            return self.syntax.head(&mut cursor, Spacing::Spaced).is_some();
        }
        let Some(head) = self.syntax.head(&mut cursor, Spacing::Attached) else { return false };
        let left = head.left.as_str();
        let is_name = left.starts_with(char::is_alphabetic) && self.syntax.alphabet.longest_prefix(left).is_none();
        self.link != Link::DoubleArrow && head.arrow.as_str() == "→" && (is_name || looks_like_variable(left))
    }

    /// Whether the group here is a rule's number, a condition, another rule in passing, or an action of yacc.
    fn is_aside(self, mut cursor: Cursor) -> bool {
        let stands_off = cursor.is_at_gap();
        let Some(inside) = cursor.group("([{") else { return false };
        let inside = inside.opening(LOOK_AHEAD);
        let is_number =
            inside.as_str().parse::<u16>().is_ok() && (stands_off || !self.syntax.alphabet.has(inside.as_str()));
        let compares =
            !inside.as_str().starts_with('<') && "=≠≥≤<>∈".chars().any(|sign| inside.has(TokenKind::Sign(sign)));
        inside.as_str().contains("$$")
            || (!self.syntax.alphabet.is_open() && (is_number || compares || inside.has(TokenKind::Arrow)))
    }

    /// Passes over a name of several tokens, which may lack its rules.
    fn skip_name(self, cursor: &mut Cursor) -> bool {
        if self.syntax.skip_known_name(cursor) {
            return true;
        }
        let undefined = |cursor: &mut Cursor| {
            let name = bracketed_name(cursor)?;
            (name.as_str().starts_with('<') || !self.syntax.has_stranger(name)).then_some(())
        };
        cursor.is_at_sign("<[(") && cursor.attempt(undefined).is_some()
    }

    /// Passes over brackets that hold no prose. A bar within them is EBNF's.
    fn skip_group(self, cursor: &mut Cursor) -> bool {
        let group = |cursor: &mut Cursor| {
            let inside = cursor.group("([{")?;
            let start = inside.opening(LOOK_AHEAD);
            (!self.syntax.has_stranger(start) && !start.has(TokenKind::Arrow)).then_some(())
        };
        !self.syntax.alphabet.is_open() && cursor.attempt(group).is_some()
    }
}

/// Passes over `the empty word` and the other spellings of ε that have several words.
fn skip_epsilon(cursor: &mut Cursor) -> bool {
    const MOST_WORDS: usize = 3;
    (2..=MOST_WORDS).rev().any(|count| {
        let phrase = |cursor: &mut Cursor| {
            let before = *cursor;
            let words = cursor.repeat(count, Cursor::word);
            (words.len() == count && spells_epsilon(cursor.since(before).as_str())).then_some(())
        };
        cursor.attempt(phrase).is_some()
    })
}
