//! The names that lines such as `D = (0|1)` define, for later lines to use.

use super::candidates::{Candidate, Rank};
use crate::document::Text;
use crate::model::Alphabet;
use crate::notation::keywords::Concept;
use crate::notation::page::Phrase;
use crate::notation::{Lexicon, limit};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// A definition that follows its use is at most so many candidates away.
const MOST_POSTPOSED: usize = 4;

#[derive(Default)]
pub struct Definitions {
    /// The position of the candidate that defines each name.
    by_name: Lexicon<usize>,
    /// By that position: the text in brackets, with earlier names written out.
    texts: BTreeMap<usize, Text>,
}

/// Where each name stands in the text, and what it means.
fn uses<T: Copy>(names: &Lexicon<T>, text: &str) -> Vec<(Range<usize>, T)> {
    let mut uses = Vec::new();
    let mut at = 0;
    while let Some(character) = text[at..].chars().next() {
        let found = names.longest(&text[at..]);
        uses.extend(found.map(|(length, meaning)| (at..at + length, meaning)));
        at += found.map_or(character.len_utf8(), |(length, _)| length);
    }
    uses
}

/// Puts the `X = a|b` of `X a X, where X = a|b` before the expression that uses it, which is then the one stated.
pub fn move_before_their_use(candidates: &mut [Candidate]) {
    let mut user = 0;
    for index in 1..candidates.len() {
        let Some(name) = candidates[index].name else {
            user = if candidates[index].rank >= Rank::Mentioned { index } else { user };
            continue;
        };
        let before = name.line().body().before(name);
        let joins = |word: Phrase| word.meaning().has_any(&[Concept::For, Concept::And]);
        let is_postposed = before.words().next_back().is_some_and(joins) || before.as_str().ends_with(',');
        let is_used = candidates[user].parts.iter().any(|part| part.as_str().contains(name.as_str()));
        if is_postposed && is_used && index - user <= MOST_POSTPOSED && candidates[user].rank >= Rank::Mentioned {
            candidates[user].rank = Rank::Stated;
            candidates[index].rank = candidates[index].rank.max(Rank::Word);
            candidates[user..=index].rotate_right(1);
            user += 1;
        } else if candidates[index].rank >= Rank::Mentioned {
            user = index;
        }
    }
}

impl Definitions {
    /// An equation that uses a name before it is defined, as Arden's do, is lowered to working.
    pub fn new(candidates: &mut [Candidate], alphabet: &Alphabet) -> Definitions {
        let mut definitions = Definitions::default();
        if alphabet.is_open() {
            return definitions;
        }
        let mut all_names = Lexicon::default();
        for name in
            candidates.iter().filter(|candidate| candidate.rank >= Rank::Word).filter_map(|candidate| candidate.name)
        {
            all_names.add(name.as_str(), ());
        }
        let has_open_name = |text: &Text| {
            let has_index = text
                .as_str()
                .split_once('_')
                .is_some_and(|(stem, _)| stem.ends_with(char::is_uppercase) || stem.ends_with('q'));
            !uses(&all_names, text.as_str()).is_empty() || (has_index && !alphabet.uses('_'))
        };
        let mut size = 0;
        for (index, candidate) in
            candidates.iter_mut().enumerate().filter(|(_, candidate)| candidate.rank >= Rank::Word)
        {
            // Past the limit nothing could be read anyway, so no more is written out.
            let lines = if size < limit::EXPRESSION_SIZE { definitions.texts(candidate) } else { continue };
            size += lines.iter().map(Text::len).sum::<usize>();
            if lines.iter().any(has_open_name) {
                candidate.rank = Rank::Working;
            } else if let Some(name) = candidate.name {
                let span = candidate.parts[0].span();
                let mut text = Text::standing_for("(", span);
                for line in lines.iter() {
                    text.append(line);
                }
                text.push(")", span);
                definitions.by_name.add(name.as_str(), index);
                definitions.texts.insert(index, text);
            } else if candidate.is_bare && definitions.spell(candidate.parts[0].as_str()) {
                // With its names written out, `DD` has operators.
                candidate.rank = Rank::Stated;
            }
        }
        definitions
    }

    /// Whether the text is nothing but names.
    fn spell(&self, text: &str) -> bool {
        self.by_name.split(text).is_ok()
    }

    /// The candidate's lines with every name written out, as far as the limit on expressions allows.
    pub fn texts(&self, candidate: &Candidate) -> Vec<Text> {
        let mut size = 0;
        let mut written_out = |part: &Phrase| {
            let source = part.to_text();
            let mut text = Text::empty_at(part.span().start);
            let mut from = 0;
            for (range, index) in uses(&self.by_name, source.as_str()) {
                size += self.texts[&index].len();
                if size > limit::EXPRESSION_SIZE {
                    break;
                }
                text.push_part(&source, from..range.start);
                text.append(&self.texts[&index]);
                from = range.end;
            }
            text.push_part(&source, from..source.len());
            text
        };
        candidate.parts.iter().map(&mut written_out).collect()
    }

    /// The positions of the definitions that an answer needs.
    pub fn used_by(&self, answer: &Candidate, candidates: &[Candidate]) -> BTreeSet<usize> {
        let mut used = BTreeSet::new();
        let mut pending = answer.parts.clone();
        while let Some(part) = pending.pop() {
            for (_, index) in uses(&self.by_name, part.as_str()) {
                if used.insert(index) {
                    pending.extend(&candidates[index].parts);
                }
            }
        }
        used
    }
}
