//! Settles where the alternatives of a rule begin and end, wherever its text leaves that in doubt.

use super::statement::{Link, Rule};
use super::vocabulary::{Doubt, Vocabulary};
use crate::notation::page::{Phrase, TokenKind};

/// Letters that people type for the bar when their keyboard hides it.
const LIKE_BARS: [&str; 2] = ["l", "I"];

pub fn is_parted_by_commas(rule: &Rule) -> bool {
    let commas = rule.respelt.iter().filter(|(sign, _)| sign.as_str() == ",").count();
    commas > 0 && commas + 1 == rule.alternatives.len()
}

/// A rule's alternatives, without the empty one that only waits for the `next` rule to go on with it.
pub fn alternatives<'a>(rule: &Rule<'a>, next: Option<&Rule>, vocabulary: &mut Vocabulary) -> Vec<Phrase<'a>> {
    let mut alternatives = rule.alternatives.clone();
    if is_parted_by_commas(rule) {
        let whole = alternatives[0].to(alternatives[alternatives.len() - 1]);
        if vocabulary.arises(Doubt::Commas, whole.as_str(), whole.span()) {
            return vec![whole];
        }
    }
    if let [only] = alternatives[..] {
        alternatives = between_letters_like_bars(only, vocabulary);
    }
    if let Some(next) = next
        && next.left.span() == rule.left.span()
        && rule.is_open()
        && waits_for(next.link, rule, &alternatives, vocabulary)
    {
        alternatives.pop();
    }
    if let Some(last) = alternatives.last_mut() {
        *last = without_punctuation(*last, vocabulary);
    }
    let is_loose = |end: Option<&Phrase>| end.is_some_and(|alternative| alternative.is_empty());
    if alternatives.len() > 1
        && (is_loose(alternatives.first()) || is_loose(alternatives.last()))
        && vocabulary.arises(Doubt::LooseBar, rule.left.as_str(), rule.left.span())
    {
        alternatives.retain(|alternative| !alternative.is_empty());
    }
    if let (Some(tail), Some(last)) = (rule.tail, alternatives.last_mut()) {
        let mut arises = |doubt| vocabulary.arises(doubt, tail.words.as_str(), tail.words.span());
        let is_void = arises(Doubt::Tail);
        let is_slip = tail.may_be_slip && arises(Doubt::Slip);
        if is_void || is_slip {
            *last = last.to(tail.words.without_closing(",;."));
        }
    }
    alternatives
}

fn between_letters_like_bars<'a>(right: Phrase<'a>, vocabulary: &mut Vocabulary) -> Vec<Phrase<'a>> {
    let is_bar = |word: &Phrase| LIKE_BARS.contains(&word.as_str()) && vocabulary.name_at(word.as_str()).is_none();
    let bars: Vec<Phrase> = right.words().filter(is_bar).collect();
    let are_bars = bars.first().is_some_and(|first| vocabulary.arises(Doubt::Bar, first.as_str(), first.span()));
    if !are_bars {
        return vec![right];
    }
    let mut alternatives = Vec::new();
    let mut rest = right;
    for bar in bars {
        alternatives.push(rest.before(bar));
        rest = rest.after(bar);
    }
    alternatives.push(rest);
    alternatives
}

/// Whether the empty last alternative of a rule is no ε, since the next line goes on with it by this link.
fn waits_for(link: Link, rule: &Rule, alternatives: &[Phrase], vocabulary: &mut Vocabulary) -> bool {
    match link {
        Link::Bar if alternatives.len() == 1 && rule.link != Link::Bar => {
            // In yacc's layout, nothing after the colon is ε.
            let waits = rule.link != Link::Colon;
            let is_flipped = vocabulary.arises(Doubt::OpenRule, rule.left.as_str(), rule.left.span());
            waits != is_flipped
        }
        Link::Bar | Link::Wrapped => true,
        Link::Arrow | Link::DoubleArrow | Link::Equals | Link::Colon | Link::Pair => false,
    }
}

/// A comma, semicolon or dot that touches the end of a rule may be punctuation, even where it is a symbol.
fn without_punctuation<'a>(last: Phrase<'a>, vocabulary: &mut Vocabulary) -> Phrase<'a> {
    let Some(sign) = last.pieces().next_back() else { return last };
    let is_attached = last.before(sign).len() + 1 == last.len();
    let may_close = matches!(sign.kind(0), Some(TokenKind::Symbol(',' | ';' | '.'))) && is_attached;
    if may_close && vocabulary.arises(Doubt::Punctuation, sign.as_str(), sign.span()) {
        last.before(sign)
    } else {
        last
    }
}
