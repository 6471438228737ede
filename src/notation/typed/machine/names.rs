//! The names of states: how they are written, and which of them are one.

use crate::notation::keywords::Concept;
use crate::notation::page::{Cursor, Phrase, TokenKind, closer_of};
use crate::notation::text::name_key;
use crate::notation::{limit, list};

/// A set of pairs of sets is as deep as a construction's names get.
const DEEPEST_NAME: usize = 4;
/// A state of the subset construction has a long name, but not this long.
pub const LONGEST_SET_NAME: usize = 10 * limit::NAME_BYTES;

/// Takes `q0`, `halt-accept`, `∅`, or names in brackets such as `{p, q}`, `(p, 1)` and `[ε]`.
pub fn state<'a>(cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
    cursor.attempt(|cursor| nested_name(cursor, DEEPEST_NAME))
}

/// The same, but without hyphens, which in `p-a->q` belong to the arrow.
pub fn unhyphenated_state<'a>(cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
    cursor.word().or_else(|| state(cursor))
}

fn nested_name<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Option<Phrase<'a>> {
    let before = *cursor;
    if cursor.sign("∅").is_some() {
        return Some(cursor.since(before));
    }
    if let Some(quote) = cursor.sign("\"'") {
        // A closing apostrophe is part of the word, like a prime.
        let word = cursor.word()?;
        if !word.as_str().ends_with(quote.as_str()) {
            cursor.sign(quote.as_str())?;
        }
        return Some(cursor.since(before));
    }
    if cursor.sign("_").is_some() && !cursor.is_attached() {
        return None;
    }
    if cursor.word().is_some() {
        while cursor.attempt(|cursor| suffix(cursor, depth)).is_some() {}
    } else {
        bracketed(cursor, depth)?;
    }
    Some(cursor.since(before))
}

/// The `-accept` of `halt-accept`, the `.2` of `q1.2`, or the `{0,1}` of `q{0,1}`.
fn suffix(cursor: &mut Cursor, depth: usize) -> Option<()> {
    if !cursor.is_attached() {
        return None;
    }
    let Some(joiner) = cursor.punctuation("-").or_else(|| cursor.sign("._")) else {
        return if cursor.is_at_sign("{[") { bracketed(cursor, depth) } else { None };
    };
    let word = cursor.attached()?.word()?;
    (joiner.as_str() != "." || word.as_str().starts_with(|c: char| c.is_ascii_digit())).then_some(())
}

fn bracketed(cursor: &mut Cursor, depth: usize) -> Option<()> {
    let before = *cursor;
    let opener = cursor.punctuation("{([<")?.kind(0)?.character()?;
    let closer = closer_of(opener)?.to_string();
    let mut is_empty = true;
    while cursor.punctuation(&closer).is_none() {
        if !is_empty {
            cursor.punctuation(",;");
        }
        // The class of a word is named by the word.
        let is_symbol = opener == '[' && matches!(cursor.kind()?, TokenKind::Symbol(_));
        if is_symbol {
            cursor.advance();
        } else {
            nested_name(cursor, depth.checked_sub(1)?)?;
        }
        is_empty = false;
        if cursor.since(before).as_str().len() > LONGEST_SET_NAME && depth < DEEPEST_NAME {
            return None;
        }
    }
    // `(start)` says something of the state before it.
    let inside = cursor.since(before).unwrapped('(');
    let is_role = opener == '(' && inside.len() == 1 && inside.meaning().names_a_part();
    ((!is_empty || opener == '{') && !is_role).then_some(())
}

pub fn is_state(phrase: Phrase) -> bool {
    let mut cursor = phrase.cursor();
    state(&mut cursor).is_some() && cursor.is_done()
}

/// Whether this names the function of the moves, as `δ`, `δ_N`, `Δ` and `delta` do.
pub fn is_delta(name: Phrase) -> bool {
    let text = name.as_str();
    let is_spelt_out = text.get(.."delta".len()).is_some_and(|start| start.eq_ignore_ascii_case("delta"));
    name.is(TokenKind::Word) && (text.starts_with(['δ', 'Δ']) || is_spelt_out || text == "d")
}

/// What one pair of brackets around the whole text holds, and the opening bracket.
pub fn inside_brackets(text: &str) -> Option<(char, &str)> {
    let opener = text.chars().next()?;
    let inner = text[opener.len_utf8()..].strip_suffix(closer_of(opener)?)?;
    let stays_open = depths(inner).all(|(_, _, depth)| depth >= 0);
    stays_open.then_some((opener, inner))
}

/// Each character with its offset and the depth of brackets after it.
fn depths(text: &str) -> impl Iterator<Item = (usize, char, isize)> {
    text.char_indices().scan(0, |depth, (at, character)| {
        *depth += isize::from("{([".contains(character)) - isize::from("})]".contains(character));
        Some((at, character, *depth))
    })
}

/// `{q1, q0}` and `{q_0,q_1}` are one state.
pub fn state_key(name: &str) -> String {
    let name = ['"', '\''].iter().find_map(|&quote| name.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(name);
    let Some(('{', inner)) = inside_brackets(name.trim()) else { return name_key(name) };
    let separator = if inner.contains(',') { ',' } else { ' ' };
    let cuts = depths(inner).filter(|&(_, character, depth)| character == separator && depth == 0);
    let mut members = Vec::new();
    let mut from = 0;
    for cut in cuts.map(|(at, ..)| at).chain([inner.len()]) {
        members.push(name_key(&inner[from..cut]));
        from = cut + 1;
    }
    members.retain(|member| !member.is_empty());
    members.sort_unstable();
    if members.is_empty() { "∅".to_owned() } else { format!("{{{}}}", members.join(",")) }
}

/// The members of `{p, q}`, `p or q`, `p | q` and `{p} ∪ {q}`. A name that lists nothing is its own only member.
pub fn members<'a>(phrase: Phrase<'a>) -> Vec<Phrase<'a>> {
    // Where brackets or commas are symbols, only the parser of names knows which commas part two of them.
    if ['(', '[', ','].into_iter().any(|sign| phrase.has(TokenKind::Symbol(sign))) {
        let member = |cursor: &mut Cursor<'a>| {
            let name = state(cursor)?;
            cursor.punctuation(",");
            Some(name)
        };
        let listed = |cursor: &mut Cursor<'a>| Some(cursor.repeat(limit::STATES, member));
        if let Some(members) = phrase.unwrapped('{').parse(listed) {
            return members;
        }
    }
    let alternatives = phrase.split(|kind| matches!(kind, TokenKind::Sign('|' | '∪' | '/' | '&')));
    let mut members = match alternatives[..] {
        [_] => list::items(phrase),
        _ => alternatives,
    };
    // The Spanish `o` is as likely a state.
    let is_conjunction =
        |member: &Phrase| member.is(TokenKind::Word) && member.as_str().len() > 1 && member.meaning().has(Concept::Or);
    if members.len() > 1 {
        members.retain(|member| !is_conjunction(member));
    }
    members
}
