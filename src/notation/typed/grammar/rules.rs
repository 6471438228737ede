//! The ways to write a rule, and where one ends: at the next rule, at a closing brace, or at a remark.

use super::names::{Known, looks_like_variable};
use super::statement::{Link, Rule, Tail};
use crate::model::Alphabet;
use crate::notation::keywords::{Concept, is_prose_word, meaning, spells_epsilon};
use crate::notation::page::{Cursor, Phrase, TokenKind, closer_of};
use crate::notation::typed::quantifier;
use crate::notation::typed::scan::Position;
use crate::notation::{limit, list};

#[derive(Clone, Copy)]
pub struct Syntax<'s> {
    pub alphabet: &'s Alphabet,
    /// Nothing is known during the first pass.
    pub known: Option<&'s Known>,
}

/// Whether a left side may have spaces in it, as `a B` has.
#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    Attached,
    Spaced,
}

impl Syntax<'_> {
    pub fn is_stranger(self, token: Phrase) -> bool {
        self.known.is_some_and(|known| known.is_stranger(token, self.alphabet))
    }

    pub fn has_stranger(self, phrase: Phrase) -> bool {
        phrase.words().any(|word| self.is_stranger(word))
    }

    pub fn is_variable(self, name: Phrase) -> bool {
        self.known.is_some_and(|known| known.is_variable(name.as_str()))
    }

    /// Takes one name: `S`, `if-stmt`, `T_+`, `<list of items>`, `[p,A,q]`, or symbols that touch, such as `cB`.
    pub fn name<'a>(self, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        let before = *cursor;
        loop {
            let taken = cursor.since(before);
            if (!taken.is_empty() && !cursor.is_attached()) || taken.as_str().len() > limit::NAME_BYTES {
                break;
            }
            let is_index = taken.as_str().ends_with('_');
            let goes_on = cursor.attempt(bracketed_name).is_some()
                || cursor
                    .take_if(|next| match next.kind(0) {
                        Some(TokenKind::Word) => {
                            !taken.tokens().last().is_some_and(|last| last.kind == TokenKind::Word)
                        }
                        Some(TokenKind::Symbol(sign)) => is_index || !":=,;{".contains(sign),
                        Some(TokenKind::Sign(sign)) => {
                            is_index || "_#$¢'".contains(sign) || (sign == '-' && !taken.is_empty())
                        }
                        _ => false,
                    })
                    .is_some();
            if !goes_on {
                break;
            }
        }
        Some(cursor.since(before)).filter(|name| name.words().next().is_some() || looks_like_variable(name.as_str()))
    }

    /// Takes a left side and its arrow.
    fn head<'a>(self, cursor: &mut Cursor<'a>, spacing: Spacing) -> Option<(Phrase<'a>, Phrase<'a>)> {
        let before = *cursor;
        let symbol =
            |cursor: &mut Cursor<'a>| cursor.take_if(|next| matches!(next.kind(0), Some(TokenKind::Symbol(_))));
        let first = cursor.attempt(|cursor| self.name(cursor)).or_else(|| symbol(cursor))?;
        let is_word = |part: Phrase| {
            is_prose_word(part.as_str(), self.alphabet)
                && !self.alphabet.has(part.as_str())
                && !looks_like_variable(part.as_str())
                && !self.is_variable(part)
                || (part.as_str().len() > 2 && meaning(part.as_str()).has(Concept::Model))
        };
        if spacing == Spacing::Spaced && !is_word(first) {
            while !cursor.is_at_gap() && cursor.since(before).as_str().len() < limit::NAME_BYTES {
                let part = cursor.attempt(|cursor| self.name(cursor)).or_else(|| symbol(cursor));
                match part {
                    Some(part) if is_word(part) => return None,
                    Some(_) => {}
                    None => break,
                }
            }
        }
        let left = cursor.since(before);
        cursor.take(TokenKind::CellBreak);
        let arrow = cursor.take(TokenKind::Arrow)?;
        // `⇒*` and `⇒_lm` belong to derivations.
        let is_derivation = cursor.is_attached() && cursor.clone().sign("*^_").is_some() && cursor.rest().len() > 1;
        cursor.take(TokenKind::CellBreak);
        (!is_derivation).then_some((left, arrow))
    }

    pub fn arrow_rule<'a>(self, cursor: &mut Cursor<'a>, position: Position) -> Option<Rule<'a>> {
        let spacing = if position == Position::InText { Spacing::Attached } else { Spacing::Spaced };
        let (left, arrow) = self.head(cursor, spacing)?;
        let link = if arrow.as_str() == "⇒" { Link::DoubleArrow } else { Link::Arrow };
        self.right_side(cursor, left, link)
    }

    /// `S = aSb` and `Expr : Expr + Term` are rules, but `Name: Ada Quill` and `w = aabb` are not.
    pub fn weak_rule<'a>(self, cursor: &mut Cursor<'a>) -> Option<Rule<'a>> {
        let left = self
            .name(cursor)
            .filter(|left| left.kind(0) == Some(TokenKind::Word) || looks_like_variable(left.as_str()))?;
        let sign = cursor.punctuation("=:")?;
        let link = if sign.as_str() == ":" { Link::Colon } else { Link::Equals };
        let mut rule = self.right_side(cursor, left, link)?;
        rule.respelt.push((sign, "`->`"));
        let Some(known) = self.known else { return Some(rule) };
        let is_spelt = |alternative: &Phrase| {
            let has_foreign_sign = alternative
                .pieces()
                .any(|piece| matches!(piece.kind(0), Some(TokenKind::Sign('^' | '*' | '=' | '≥' | '≤' | '+'))));
            !self.has_stranger(*alternative) && !(has_foreign_sign && known.has_arrows)
        };
        let is_heading = rule.alternatives.iter().all(|one| one.is_empty()) && known.has_arrows;
        let is_rule = known.is_variable(left.as_str()) || known.is_used(left.as_str());
        let is_plain = rule.alternatives.iter().all(is_spelt) && rule.tail.is_none();
        (is_rule && !is_heading && (is_plain || (rule.alternatives.len() > 1 && !known.has_arrows))).then_some(rule)
    }

    /// `(S, aSb)`, for courses in which the rules are a relation.
    pub fn pair<'a>(self, cursor: &mut Cursor<'a>) -> Option<Rule<'a>> {
        let inside = cursor.group("(")?;
        let (left, right) = inside.split_once(|kind| kind == TokenKind::Sign(','))?;
        let is_pair = !right.has(TokenKind::Sign(',')) && !self.has_stranger(inside) && !inside.has(TokenKind::Arrow);
        let has_variable = left.as_str().contains(char::is_uppercase) && self.name(&mut left.cursor()).is_some();
        (is_pair && has_variable).then(|| Rule::new(left, vec![right], Link::Wrapped))
    }

    /// Takes the alternatives, up to whatever ends them.
    pub fn right_side<'a>(self, cursor: &mut Cursor<'a>, left: Phrase<'a>, link: Link) -> Option<Rule<'a>> {
        let mut rule = Rule::new(left, Vec::new(), link);
        if let Some(set) = cursor.attempt(|cursor| self.set_of_alternatives(cursor)) {
            rule.respelt.push((set, "a set of alternatives"));
            let inside = set.unwrapped('{');
            let bars = inside.split(|kind| kind == TokenKind::Sign('|'));
            rule.alternatives = bars.into_iter().flat_map(list::separated_items).collect();
            return Some(rule);
        }
        let has_quotes =
            cursor.rest().tokens().iter().take(limit::NAME_BYTES).any(|token| token.kind == TokenKind::Sign('"'));
        loop {
            let (alternative, tail) = self.alternative(cursor, link, has_quotes)?;
            rule.alternatives.push(alternative);
            rule.tail = tail;
            let Some(separator) = cursor.attempt(|cursor| self.separator(cursor, has_quotes)) else { break };
            if separator.as_str() != "|" {
                rule.respelt.push((separator, "`|`"));
            }
        }
        // `S -> generates all words` explains a variable.
        let only = rule.alternatives[0];
        let is_legend = rule.alternatives.len() == 1
            && rule.tail.is_some()
            && only.words().next().is_some_and(|word| self.is_stranger(word));
        (!is_legend).then_some(rule)
    }

    fn set_of_alternatives<'a>(self, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        let before = *cursor;
        let inside = cursor.group("{").filter(|inside| !self.alphabet.is_open() && !inside.has(TokenKind::Arrow))?;
        let ends = matches!(cursor.kind(), None | Some(TokenKind::Sign(',' | ';' | '.'))) || cursor.is_at_gap();
        (ends && !inside.is_empty() && !self.has_stranger(inside)).then(|| cursor.since(before))
    }

    /// Takes what parts two alternatives.
    fn separator<'a>(self, cursor: &mut Cursor<'a>, has_quotes: bool) -> Option<Phrase<'a>> {
        let is_spaced = !cursor.is_attached();
        let symbol = self.alphabet.longest_prefix(cursor.rest().as_str());
        let sign = cursor.advance()?;
        let parts = match sign.kind(0)? {
            TokenKind::Sign('|') => return Some(sign),
            TokenKind::Symbol('|') => return symbol.is_none_or(|(_, length)| length == 1 && is_spaced).then_some(sign),
            _ if self.alphabet.is_open() => false,
            // In EBNF, where terminals are quoted, a comma joins.
            TokenKind::Sign(',') => !has_quotes,
            TokenKind::Sign('/' | '∪') => true,
            TokenKind::Word => {
                is_spaced
                    && sign.as_str().len() > 1
                    && meaning(sign.as_str()).has(Concept::Or)
                    && is_prose_word(sign.as_str(), self.alphabet)
                    && !self.is_variable(sign)
            }
            _ => false,
        };
        let next = cursor.peek()?;
        let is_remark =
            self.is_stranger(next) || self.is_article(next, *cursor) || self.starts_statement(*cursor, Spacing::Spaced);
        (parts && !is_remark && next.kind(0) != Some(TokenKind::Sign('}'))).then_some(sign)
    }

    /// Whether a token is the `a` of `a single pair`. The cursor stands before it.
    fn is_article(self, token: Phrase, mut cursor: Cursor) -> bool {
        cursor.advance();
        meaning(token.as_str()).is_small_word()
            && !cursor.is_at_gap()
            && cursor.peek().is_some_and(|next| self.is_stranger(next))
    }

    /// Whether another rule, a declaration or a quantifier starts here.
    fn starts_statement(self, cursor: Cursor, spacing: Spacing) -> bool {
        let mut weak = cursor;
        let is_weak = spacing == Spacing::Spaced && self.name(&mut weak).is_some() && weak.sign("=:").is_some();
        is_weak
            || self.head(&mut cursor.clone(), spacing).is_some()
            || (spacing == Spacing::Spaced
                && quantifier::parse(&mut cursor.clone(), Position::AfterStatement).is_some())
    }

    /// Takes one alternative. An arrow within it shows a derivation, and then this is no rule.
    fn alternative<'a>(
        self,
        cursor: &mut Cursor<'a>,
        link: Link,
        has_quotes: bool,
    ) -> Option<(Phrase<'a>, Option<Tail<'a>>)> {
        let before = *cursor;
        // Where a remark would start if words came now.
        let mut set_off: Option<Cursor> = None;
        let mut last = before;
        while let Some(next) = cursor.peek() {
            let taken = cursor.since(before);
            if self.separator(&mut cursor.clone(), has_quotes).is_some()
                || self.ends_rule(*cursor, taken, link, has_quotes)
            {
                break;
            }
            if next.is(TokenKind::Arrow) {
                return None;
            }
            let is_spaced = !taken.is_empty() && !cursor.is_attached();
            let opens_remark = matches!(next.kind(0), Some(TokenKind::Sign(sign)) if "([-%<←#:…".contains(sign));
            if !taken.is_empty()
                && set_off.is_none()
                && (cursor.is_at_gap() || (is_spaced && opens_remark) || next.as_str() == ":")
            {
                set_off = Some(*cursor);
            }
            if self.skip_name(cursor) || skip_quotation(cursor) || self.skip_epsilon(cursor) {
                continue;
            }
            if !taken.is_empty() && self.is_stranger(next) && self.is_remark(*cursor, set_off) {
                let follows_bracket =
                    cursor.is_attached() && last.peek().is_some_and(|bracket| bracket.as_str() == "(");
                if let Some(start) = set_off.or(follows_bracket.then_some(last)) {
                    *cursor = start;
                    break;
                }
                // In `S -> ab a single pair` the spaces show that the lone `a` is no symbol.
                let is_article = last.peek().is_some_and(|word| self.is_article(word, last));
                if is_article && last.since(before).len() == 1 && last.since(before).as_str().len() > 1 {
                    *cursor = last;
                }
                return Some((cursor.since(before), Some(self.tail(*cursor))));
            }
            last = *cursor;
            // A bar within brackets is EBNF's.
            let is_ebnf = |cursor: &mut Cursor| {
                cursor
                    .group("([{")
                    .filter(|inside| !self.has_stranger(*inside) && !inside.has(TokenKind::Arrow))
                    .map(drop)
            };
            if self.alphabet.is_open() || cursor.attempt(is_ebnf).is_none() {
                cursor.advance();
            }
        }
        Some((cursor.since(before), None))
    }

    /// Words with a bar after them stand among the alternatives, unless a sign sets them off.
    fn is_remark(self, cursor: Cursor, set_off: Option<Cursor>) -> bool {
        let ahead = cursor.rest().tokens().iter().take(limit::NAME_BYTES);
        let has_bar =
            ahead.take_while(|token| token.kind != TokenKind::Arrow).any(|token| token.kind == TokenKind::Sign('|'));
        let is_marked = set_off.is_some_and(|start| start.kind() != Some(TokenKind::Word));
        let is_capitalised = cursor.rest().as_str().starts_with(char::is_uppercase) && set_off.is_none();
        let is_variable = is_capitalised
            && !meaning(cursor.peek().map_or("", Phrase::as_str)).has_any(&[Concept::Common, Concept::Article]);
        (!has_bar || is_marked)
            && !is_variable
            && (set_off.is_some()
                || !cursor.is_attached()
                || cursor.rest().as_str().starts_with(|c: char| c > '\u{2e80}')
                || self.alphabet.uses('('))
    }

    fn tail(self, cursor: Cursor) -> Tail {
        let words = cursor.rest().part(0..cursor.rest().len().min(limit::NAME_BYTES));
        let strangers = || words.words().filter(|word| self.is_stranger(*word));
        let is_prose = strangers().any(|word| meaning(word.as_str()).is_small_word() || !word.as_str().is_ascii());
        let has_word_names = self.known.is_some_and(|known| known.has_word_names);
        Tail { words, may_be_slip: !is_prose && (has_word_names || strangers().nth(1).is_none()) }
    }

    fn ends_rule(self, cursor: Cursor, taken: Phrase, link: Link, has_quotes: bool) -> bool {
        let Some(next) = cursor.peek() else { return true };
        let mut after = cursor;
        after.advance();
        let is_last = after.rest().without_closing(",;.").is_empty();
        let is_spaced = !taken.is_empty() && !cursor.is_attached();
        let is_open = self.alphabet.is_open();
        let leaves_formula = taken.tokens().last().is_some_and(|last| last.is_formula) && !next.tokens()[0].is_formula;
        match next.tokens()[0].kind {
            TokenKind::CellBreak => true,
            TokenKind::Sign(',' | ';') if is_open || (has_quotes && next.as_str() == ",") => {
                (is_last && !is_open) || (!taken.is_empty() && self.head(&mut after, Spacing::Attached).is_some())
            }
            TokenKind::Sign(',' | ';') => true,
            TokenKind::Sign('.') => {
                !is_open
                    && (is_last
                        || (!after.is_attached()
                            && after.peek().is_some_and(|word| {
                                self.is_stranger(word) || self.starts_statement(after, Spacing::Attached)
                            })))
            }
            TokenKind::Sign('}') => !is_open || !taken.as_str().contains('{') && next.tokens()[0].is_paired(),
            TokenKind::Symbol('}') => {
                is_last
                    && !next
                        .line()
                        .body()
                        .before(next)
                        .as_str()
                        .split('→')
                        .next_back()
                        .is_some_and(|right| right.contains('{'))
                    && next.line().body().as_str().split('→').next().is_some_and(|head| head.contains("= {"))
            }
            TokenKind::Sign(')' | ']') => !is_open && next.tokens()[0].is_paired(),
            TokenKind::Sign('"') => is_last && !taken.has(TokenKind::Sign('"')),
            TokenKind::Sign('∀') => true,
            TokenKind::Word if leaves_formula && is_spaced && meaning(next.as_str()).is_small_word() => true,
            TokenKind::Sign('(' | '[' | '{') if is_spaced && self.is_aside(cursor) => true,
            TokenKind::Word
                if is_spaced
                    && meaning(next.as_str()).has(Concept::And)
                    && self.head(&mut after, Spacing::Attached).is_some()
                    && !self.alphabet.has(next.as_str()) =>
            {
                true
            }
            _ if !is_spaced => false,
            _ if cursor.is_at_gap() => self.head(&mut cursor.clone(), Spacing::Spaced).is_some(),
            // After one space only a variable starts another rule, and `⇒` never does.
            _ => {
                let head = self.head(&mut cursor.clone(), Spacing::Attached);
                let is_name = |left: Phrase| {
                    !self.alphabet.has(left.as_str())
                        && (looks_like_variable(left.as_str())
                            || left.as_str().starts_with(char::is_alphabetic)
                                && self.alphabet.longest_prefix(left.as_str()).is_none())
                };
                link != Link::DoubleArrow && head.is_some_and(|(left, arrow)| arrow.as_str() == "→" && is_name(left))
            }
        }
    }

    /// Whether the group here is a rule's number, another rule in passing, or an action of yacc.
    fn is_aside(self, mut cursor: Cursor) -> bool {
        let Some(inside) = cursor.group("([{") else { return false };
        let is_number =
            inside.as_str().parse::<u16>().is_ok() && !self.alphabet.has(inside.as_str()) && !self.alphabet.is_open();
        is_number || inside.has(TokenKind::Arrow) && !self.alphabet.is_open() || inside.as_str().contains("$$")
    }

    /// Passes over a name of several tokens, such as `<list of items>`, `T_+` or the symbol `||`.
    fn skip_name(self, cursor: &mut Cursor) -> bool {
        let spelt = self.known.and_then(|known| known.spelt.longest(cursor.rest().as_str())).map(|(length, ())| length);
        let first = cursor.peek().map_or(0, |first| first.as_str().len());
        if let Some(length) = spelt.filter(|&length| length > first) {
            skip_bytes(cursor, length);
            return true;
        }
        let is_symbol = matches!(cursor.kind(), Some(TokenKind::Symbol(_)));
        !is_symbol
            && cursor
                .attempt(|cursor| {
                    bracketed_name(cursor).filter(|name| name.as_str().starts_with('<') || !self.has_stranger(*name))
                })
                .is_some()
    }

    /// Passes over `the empty word` and the like.
    fn skip_epsilon(self, cursor: &mut Cursor) -> bool {
        let before = *cursor;
        let words = |count: usize| {
            let mut cursor = before;
            (0..count)
                .all(|_| cursor.word().is_some())
                .then_some(cursor)
                .filter(|cursor| spells_epsilon(cursor.since(before).as_str()))
        };
        let Some(after) = words(3).or_else(|| words(2)) else { return false };
        *cursor = after;
        true
    }
}

fn skip_bytes(cursor: &mut Cursor, length: usize) {
    let before = *cursor;
    while cursor.since(before).as_str().len() < length && cursor.advance().is_some() {}
}

fn skip_quotation(cursor: &mut Cursor) -> bool {
    let Some(TokenKind::Sign(quote @ ('"' | '\''))) = cursor.kind() else { return false };
    let inside = cursor.rest().as_str().bytes().skip(1).take(limit::NAME_BYTES).position(|byte| byte == quote as u8);
    inside.inspect(|length| skip_bytes(cursor, length + 2)).is_some()
}

/// Takes `<list of items>`, or a tuple such as `[p,A,q]` or `(p,#,q)`.
fn bracketed_name<'a>(cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
    let before = *cursor;
    let opener = cursor.punctuation("<[(")?.kind(0)?.character()?;
    let closer = closer_of(opener)?;
    let mut commas = 0;
    let mut follows_comma = true;
    loop {
        let next = cursor.advance()?;
        let sign = next.kind(0)?.character();
        if sign == Some(closer) && !follows_comma {
            break;
        }
        let is_stray = next.is(TokenKind::Arrow) || sign == Some('|') || (opener == '<' && sign == Some('<'));
        if is_stray || cursor.since(before).as_str().len() > limit::NAME_BYTES {
            return None;
        }
        follows_comma = sign == Some(',') && !follows_comma;
        commas += usize::from(follows_comma);
    }
    let name = cursor.since(before);
    let is_name = match opener {
        '<' => name.kind(1) != Some(TokenKind::Sign('-')),
        '[' => {
            commas > 0
                || cursor.kind() == Some(TokenKind::Arrow)
                || name.words().count() == 3
                || name.as_str().contains(char::is_uppercase) && name.len() == 3 && name.as_str().len() > 4
        }
        _ => commas == 2,
    };
    is_name.then_some(name)
}
