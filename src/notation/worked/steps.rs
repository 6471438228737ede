//! The signs between the steps of a derivation or a run.

use super::paper::Paper;
use crate::document::Expected;
use crate::notation::page::{Cursor, Phrase, TokenKind};

#[derive(Clone, Copy)]
pub struct Sign<'a> {
    /// With all that decorates it.
    pub phrase: Phrase<'a>,
    /// A plain `→`, which rules and moves have too.
    pub is_plain: bool,
    /// It has a star or a number, and so stands for several steps.
    pub is_many: bool,
    /// What stands on the arrow of `p -a-> q`.
    pub label: Option<Phrase<'a>>,
}

/// Takes `⇒`, `→`, `⊢`, `|-` or `-a->`, with any subscript and superscript.
pub fn sign<'a>(cursor: &mut Cursor<'a>, paper: &Paper) -> Option<Sign<'a>> {
    let start = *cursor;
    let label = cursor.attempt(labelled_arrow).or_else(|| cursor.attempt(numbered_arrow));
    if label.is_none() && cursor.take(TokenKind::Arrow).is_none() {
        cursor.attempt(turnstile)?;
    }
    let is_plain = cursor.since(start).as_str() == "→";
    let mut is_many = false;
    while cursor.is_attached() {
        if cursor.attempt(superscript).is_some() {
            is_many = true;
        } else if cursor.attempt(|cursor| subscript(cursor, paper)).is_none() {
            break;
        }
    }
    Some(Sign { phrase: cursor.since(start), is_plain, is_many, label })
}

/// Takes `⊢` or a sign like it, or a bar with a shaft as in `|-` and `|->`.
fn turnstile(cursor: &mut Cursor) -> Option<()> {
    let needs_shaft = cursor.sign("⊢⊨⊦↝⇝").is_none();
    if needs_shaft {
        cursor.sign("|")?;
    }
    let mut has_shaft = false;
    while cursor.is_attached() && cursor.sign("-").or_else(|| cursor.take(TokenKind::Arrow)).is_some() {
        has_shaft = true;
    }
    if needs_shaft && !has_shaft { None } else { Some(()) }
}

/// Takes `-a->` or `--(a)->`, and gives the label.
fn labelled_arrow<'a>(cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
    let touches_name = cursor.is_attached();
    cursor.sign("-")?;
    cursor.sign("-");
    let label = cursor.group("([").or_else(|| cursor.advance())?;
    // `q-end -> p` has a name with a hyphen.
    if touches_name && !cursor.is_attached() {
        return None;
    }
    cursor.take(TokenKind::Arrow)?;
    Some(label)
}

/// `=2=>` has the number of its rule.
fn numbered_arrow<'a>(cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
    if cursor.is_attached() {
        return None;
    }
    cursor.sign("=")?;
    let label = cursor.attached()?.take_if(|word| word.as_str().parse::<u8>().is_ok())?;
    cursor.attached()?.take(TokenKind::Arrow)?;
    Some(label)
}

/// `*`, `^*` or `^3`.
fn superscript(cursor: &mut Cursor) -> Option<()> {
    if cursor.sign("*").is_none() {
        cursor.sign("^")?;
        cursor.step()?;
    }
    Some(())
}

/// `_lm`, `_G`, `_{M}`, or `lm` straight after the sign.
fn subscript(cursor: &mut Cursor, paper: &Paper) -> Option<()> {
    if cursor.take_if(|word| ["lm", "rm"].contains(&word.as_str()) && !paper.prose.is_notation(word)).is_some() {
        return Some(());
    }
    cursor.sign("_")?;
    let subscript = cursor.attached()?.step()?;
    // On a tape, `_` is a blank.
    let is_tape = paper.expected == Expected::StackOrTape && paper.prose.is_notation(subscript);
    if is_tape { None } else { Some(()) }
}
