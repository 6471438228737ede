//! Notation within skipped words, which may be one more part of a worked answer.
//!
//! The answer is read again with each such mention as a last line. If that mends a wrong answer, a person looks. If the
//! words plainly add the mention, as `also` does, a person also looks when it spoils a right one.

use super::prose::Prose;
use crate::document::Text;
use crate::notation::Stake;
use crate::notation::keywords::Concept;
use crate::notation::page::Phrase;

/// Each costs one more reading of the file.
const MOST_MENTIONS: usize = 8;
/// Longer passages are arguments, and no afterthoughts.
const MOST_TOKENS: usize = 120;

pub struct Mention {
    pub text: Text,
    pub stake: Stake,
}

pub fn find(skipped: &[Phrase], prose: &Prose) -> Vec<Mention> {
    let short = skipped.iter().filter(|words| words.len() <= MOST_TOKENS);
    let mut mentions: Vec<Mention> = short.flat_map(|&words| within(words, prose)).collect();
    // Those that can change any verdict come first.
    mentions.sort_by_key(|mention| mention.stake != Stake::Differs);
    mentions.truncate(MOST_MENTIONS);
    mentions
}

/// The notation after the words that a passage starts with, alone and with any label before it.
fn within(words: Phrase, prose: &Prose) -> Vec<Mention> {
    let (lead, rest) = split_lead(words, prose);
    let said = rest.split_at_signs(";")[0];
    let notation = prose.leading(said).without_closing("-,.");
    // `U is nullable` goes on to say what U is.
    let is_subject = said.after(notation).words().next().is_some_and(|verb| verb.meaning().has(Concept::Is));
    let mention = if is_subject { said } else { notation };
    let is_whole_passage = mention.len() == words.len();
    if notation.words().next().is_none() || is_whole_passage || lead.meaning().has(Concept::Not) {
        return Vec::new();
    }
    let adds = lead.meaning().has_any(&[Concept::Also, Concept::And]);
    let is_qualified = lead.meaning().has_any(&[Concept::Example, Concept::If, Concept::For]);
    let stake = if adds && !is_qualified { Stake::Differs } else { Stake::Mends };
    let mut mentions = vec![Mention { text: mention.to_text(), stake }];
    if lead.as_str().ends_with(':')
        && let Some(label) = lead.words().next_back()
        && label.to(mention).len() < words.len()
    {
        mentions.push(Mention { text: label.to(mention).to_text(), stake });
    }
    mentions
}

/// The words that a passage starts with, and the rest of it.
fn split_lead<'a>(words: Phrase<'a>, prose: &Prose) -> (Phrase<'a>, Phrase<'a>) {
    let mut cursor = words.cursor();
    // Of `(and X) as well`, only what is in the brackets counts.
    if let Some(inside) = words.cursor().group("(")
        && inside.words().next().is_some_and(|first| prose.is_word(first))
    {
        cursor = inside.cursor();
    }
    let start = cursor;
    let leads_in = |token: Phrase| prose.is_word(token) || token.opens_with(",:");
    // The `FIRST` of `FIRST(S)` is a word, but belongs to the notation.
    let starts_with_call = |rest: Phrase| rest.is_sign_at(1, "([");
    while !starts_with_call(cursor.rest()) && cursor.take_if(leads_in).is_some() {}
    (cursor.since(start), cursor.rest())
}
