//! Operations that words beside an expression apply to it, as in `the complement of a*b` and `a*b followed by a`. What
//! they mean is left to a person.

use super::candidates::Candidate;
use crate::notation::keywords::{Concept, Saying, meaning, spells_epsilon};
use crate::notation::page::Phrase;
use crate::notation::{Cause, Diagnostic, Misgiving, Reader, excerpt};

pub fn doubt_words(answer: &Candidate, reader: &mut Reader) {
    let first = answer.parts[0];
    let last = answer.last_part();
    let before = first.line().body().before(first);
    let after = last.line().body().after(last).without_closing(".");
    let rest = after.as_str().trim_start_matches([',', ' ']);
    let has_operation = Saying::OperationAfter.starts(rest) || joins_an_operand(rest, reader);
    if Saying::OperationBefore.ends(before.as_str()) {
        doubt(before, reader);
    } else if has_operation {
        doubt(after, reader);
    }
}

/// `or` and `and` are operations only if nothing but a word of symbols follows.
fn joins_an_operand(text: &str, reader: &Reader) -> bool {
    let Some((conjunction, operand)) = text.split_once(' ') else { return false };
    let is_operand = spells_epsilon(operand) || reader.declared_word(operand).is_some();
    is_operand && meaning(conjunction).has_any(&[Concept::Or, Concept::And])
}

fn doubt(words: Phrase, reader: &mut Reader) {
    let reason = Diagnostic::error(format!("`{}` may change the expression, and was skipped", excerpt(words.as_str())));
    let reason = reason.at(words.span()).hint("write the whole answer as one expression").about(Cause::Skipped);
    reader.misgivings.push(Misgiving::Always(reason));
}
