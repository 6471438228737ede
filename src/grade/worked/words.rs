//! So many words inside and outside a language.

use super::lists::{self, content_lines, labelled};
use super::{Marked, Marking};
use crate::decide::Subject;
use crate::notation::{Diagnostic, Reader, excerpt};

/// 0 for a label that means inside, 1 for outside.
fn side_of(label: &str) -> Option<usize> {
    let lower = label.to_lowercase();
    let has = |words: &[&str]| {
        lower.split(|c: char| !c.is_alphabetic() && !"∈∉".contains(c)).any(|word| words.contains(&word))
    };
    if has(&["out", "outside", "not", "non", "no", "reject", "rejected", "rejects", "nonmembers", "∉"]) {
        Some(1)
    } else {
        has(&["in", "inside", "yes", "accept", "accepted", "accepts", "member", "members", "∈"]).then_some(0)
    }
}

pub(super) fn mark(given: &Subject, wanted: [usize; 2], reader: &mut Reader) -> Marked {
    let is_labelled = |line: &str| line.split_once([':', '=']).is_some_and(|(label, _)| side_of(label).is_some());
    let (mut side, mut marking, mut seen) = (
        wanted.iter().position(|&count| count == 0).map(|unasked| 1 - unasked),
        Marking::of("words"),
        [Vec::new(), Vec::new()],
    );
    let (tester, mut budget, alphabet) = (given.tester(), given.limits.search(), reader.declared);
    let is_words = |line: &str| line.chars().all(|c| alphabet.uses(c) || " ,ε".contains(c));
    for line in content_lines(reader, |line| is_labelled(line) || is_words(line)) {
        let (label, list) = labelled(line, reader);
        side = side_of(label).or(side);
        let side = side.ok_or_else(|| {
            reader
                .error(line, "it is not said whether these words are in the language")
                .hint("start the line with `in:` or `out:`")
        })?;
        for (word, span) in lists::words(list, reader)? {
            let shown = excerpt(&reader.alphabet.show(&word));
            let fault = match tester.test_within(&word, &mut budget).known() {
                _ if seen[side].contains(&word) => {
                    reader.say(Diagnostic::warning(format!("{shown} is listed twice, and counts once")).at(span));
                    continue;
                }
                _ if word.iter().any(|symbol| symbol.index() >= given.size) => {
                    Some(format!("{shown} is no word over the alphabet"))
                }
                Some(is_member) => (is_member == (side == 1))
                    .then(|| format!("{shown} is {}in the language", if is_member { "" } else { "not " })),
                None => {
                    marking.undecided =
                        Some(Diagnostic::error(format!("the work limit was reached on {shown}")).at(span));
                    None
                }
            };
            // More right words than were asked for earn no more.
            if fault.is_some() || seen[side].len() < wanted[side] {
                marking.count(fault.map(|message| Diagnostic::error(message).at(span)));
            }
            seen[side].push(word);
        }
    }
    for (side, name) in ["in", "outside"].into_iter().enumerate().filter(|&(side, _)| seen[side].len() < wanted[side]) {
        let message = format!(
            "{} different words {name} the language are asked for, and there are {}",
            wanted[side],
            seen[side].len()
        );
        marking.charge(Diagnostic::error(message), wanted[side] - seen[side].len());
    }
    Ok(marking)
}
