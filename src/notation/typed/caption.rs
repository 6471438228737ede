//! What declarations of grammars and of machines share: the words that say what is declared, and tuples.

use crate::model::Alphabet;
use crate::notation::keywords::{Concept, Meaning, is_plain_word, meaning};
use crate::notation::page::{Cursor, Phrase, TokenKind};

/// `the set of all final states of the automaton` is as long as a caption gets.
const MOST_WORDS: usize = 10;
/// Where brackets are symbols, the end of a tuple is looked for this far.
const LONGEST_TUPLE: usize = 2_000;

/// What joins a caption to its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    /// `:`, `=` or the border of a cell.
    Sign,
    /// A dash or an arrow.
    Dash,
    Verb,
    Space,
}

pub struct Caption {
    /// Of all its words together.
    pub meaning: Meaning,
    pub link: Link,
}

/// Takes `Final states:`, `Startzustand z0 =`, `the start symbol is` and the like, up to the value.
/// `is_name` knows the answer's own names, which in `start read` are the value and no more of the caption.
pub fn parse(cursor: &mut Cursor, alphabet: &Alphabet, is_name: impl Fn(Phrase) -> bool) -> Option<Caption> {
    let mut all = Meaning::default();
    // The keys of JSON and Python stand in quotes.
    let quote = cursor.sign("\"'");
    let mut end = *cursor;
    for _ in 0..MOST_WORDS {
        if all.names_a_part() && cursor.peek().is_some_and(&is_name) && !cursor.sees(has_sign_ahead) {
            break;
        }
        let Some(word) = cursor.attempt(|cursor| caption_word(cursor, all)) else { break };
        all = all.with(word);
        if word.names_a_part() {
            cursor.attempt(|cursor| cursor.group("(").filter(|aside| !aside.as_str().contains(',')));
            end = *cursor;
        }
    }
    if !all.names_a_part() {
        return None;
    }
    *cursor = end;
    if let Some(quote) = quote {
        cursor.sign(quote.as_str());
        cursor.clone().sign(":")?;
    }
    let name = |cursor: &mut Cursor| cursor.word().filter(|name| !is_plain_word(name.as_str(), alphabet)).map(drop);
    cursor.attempt(|cursor| {
        cursor.keyword(Concept::Of);
        name(cursor)?;
        matches!(link(&mut cursor.clone()), Link::Sign | Link::Verb).then_some(())
    });
    let link = link(cursor);
    // `Final states: F = {q1}` names the part twice.
    let is_renamed = cursor.attempt(|cursor| name(cursor).and_then(|()| cursor.sign("="))).is_some();
    Some(Caption { meaning: all, link: if is_renamed { Link::Sign } else { link } })
}

/// Takes the last word of a caption and the sign after it.
fn has_sign_ahead(cursor: &mut Cursor) -> Option<()> {
    cursor.repeat(MOST_WORDS, Cursor::word);
    cursor.punctuation(":=").map(drop)
}

/// `before` is what the caption's words so far mean.
fn caption_word(cursor: &mut Cursor, before: Meaning) -> Option<Meaning> {
    let follows_part = before.names_a_part();
    if follows_part && cursor.is_attached() {
        cursor.sign("-/");
    }
    let word = cursor.word()?;
    let spelt = word.as_str().strip_prefix(['q', 'Q']).filter(|rest| rest.starts_with('_')).unwrap_or(word.as_str());
    let meaning = meaning(spelt.trim_end_matches('\''));
    // `Non-terminals` is a caption, but `not final` is none.
    if meaning.has(Concept::Not) {
        cursor.sign("-");
        return cursor.keyword(Concept::Terminal).map(|_| Meaning::of(&[Concept::Variable]));
    }
    let joins = meaning.has_any(&[Concept::Article, Concept::Of]) || (follows_part && meaning.has(Concept::And));
    (meaning.names_a_part() || joins).then_some(meaning)
}

fn link(cursor: &mut Cursor) -> Link {
    let is_spaced = !cursor.is_attached();
    let dash = |cursor: &mut Cursor| {
        cursor.attempt_before(|cursor| cursor.sign("-"), |after| is_spaced && !after.is_attached()).map(drop)
    };
    if cursor.punctuation(":=").or_else(|| cursor.take(TokenKind::CellBreak)).or_else(|| cursor.sign("|")).is_some() {
        cursor.take(TokenKind::CellBreak);
        cursor.attempt_before(|cursor| cursor.attached()?.sign("-"), |after| !after.is_done());
        Link::Sign
    } else if cursor.take(TokenKind::Arrow).is_some() || cursor.attempt(dash).is_some() {
        Link::Dash
    } else if cursor.attempt(|cursor| cursor.keyword(Concept::Is).filter(|verb| verb.as_str() != "e")).is_some() {
        if cursor.sign(":").is_some() { Link::Sign } else { Link::Verb }
    } else {
        Link::Space
    }
}

/// Takes a tuple in brackets of any kind, and gives its places.
pub fn places<'a>(cursor: &mut Cursor<'a>) -> Option<Vec<Phrase<'a>>> {
    // Some write the tuple as a set whose first member is a set.
    let in_braces = |cursor: &mut Cursor<'a>| cursor.group("{").filter(|inside| inside.as_str().starts_with('{'));
    let inside = cursor.group("(").or_else(|| cursor.attempt(in_braces)).or_else(|| {
        let closer = if cursor.punctuation("(<")?.as_str() == "(" { ')' } else { '>' };
        let before = *cursor;
        while cursor.kind()?.character() != Some(closer) && cursor.since(before).len() < LONGEST_TUPLE {
            cursor.step();
        }
        let inside = cursor.since(before);
        cursor.punctuation(")>").map(|_| inside)
    })?;
    Some(with_names_whole(inside.split(|kind| matches!(kind, TokenKind::Sign(',' | ';') | TokenKind::Symbol(',')))))
}

/// Square brackets that are symbols do not pair, so the commas of `[p,Z,q]` have split that name.
fn with_names_whole(parts: Vec<Phrase>) -> Vec<Phrase> {
    let is_open = |place: Phrase| place.kind(0) == Some(TokenKind::Symbol('[')) && !place.as_str().ends_with(']');
    let mut places: Vec<Phrase> = Vec::new();
    for part in parts {
        match places.last_mut() {
            Some(last) if is_open(*last) => *last = last.to(part),
            Some(_) | None => places.push(part),
        }
    }
    places
}
