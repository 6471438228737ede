//! So many words inside and outside a language.

use super::lists::{self, content_lines, labelled};
use super::{Marked, Marking};
use crate::decide::Subject;
use crate::notation::text::foreign_words;
use crate::notation::{Diagnostic, Reader, excerpt};

/// 0 for a label that means inside, 1 for outside.
fn side_of(label: &str) -> Option<usize> {
    let lower = label.to_lowercase();
    let has = |words: &[&str]| {
        lower.split(|c: char| !c.is_alphabetic() && !"∈∉".contains(c)).any(|word| words.contains(&word))
    };
    if has(&[
        "out",
        "outside",
        "not",
        "non",
        "cannot",
        "nicht",
        "pas",
        "não",
        // What is left of "don't" and "isn't".
        "t",
        "no",
        "reject",
        "rejected",
        "rejects",
        "nonmembers",
        "invalid",
        "negative",
        "∉",
    ]) {
        Some(1)
    } else {
        has(&[
            "in",
            "inside",
            "yes",
            "accept",
            "accepted",
            "accepts",
            "member",
            "members",
            "within",
            "valid",
            "positive",
            "generated",
            "belong",
            "∈",
        ])
        .then_some(0)
    }
}

/// The parts of a line, each a label and words: `in: ab; out: a`, or the other way round, `ab: yes` and `ab ∈ L`.
fn claims<'a>(line: &'a str, reader: &Reader) -> Vec<(&'a str, &'a str)> {
    let claim = |part: &'a str| {
        let (label, list) = labelled(part, reader);
        let by_sign = || {
            part.find(['∈', '∉'])
                .map(|at| part.split_at(at))
                .or_else(|| part.split_once(" - "))
                .or_else(|| part.split_once(" is "))
        };
        let turned = Some((label, list)).filter(|_| !label.is_empty()).or_else(by_sign).filter(|(words, verdict)| {
            side_of(label).is_none()
                && side_of(verdict).is_some()
                && reader.declared_word(verdict).is_none()
                && !words.trim().is_empty()
        });
        turned.map_or((label, list), |(words, verdict)| (verdict, words.trim()))
    };
    if line.matches([':', '∈', '∉']).count() > 1 && !reader.declared.uses(';') {
        line.split(';').map(claim).collect()
    } else {
        vec![claim(line)]
    }
}

pub(super) fn mark(given: &Subject, wanted: [usize; 2], reader: &mut Reader) -> Marked {
    let plain = Reader::new(reader.clean, reader.declared, reader.conventions);
    let is_labelled = |line: &str| {
        claims(line, &plain).iter().any(|(label, list)| {
            side_of(label).is_some() && foreign_words(list, plain.declared) <= usize::from(list.contains("empty")) * 3
        })
    };
    let (mut side, mut marking, mut seen) = (
        wanted.iter().position(|&count| count == 0).map(|unasked| 1 - unasked),
        Marking::of("words"),
        [Vec::new(), Vec::new()],
    );
    let (tester, mut budget, alphabet) = (given.tester(), given.limits.search(), reader.declared);
    let is_words = |line: &str| line.chars().all(|c| alphabet.uses(c) || " ,ε".contains(c));
    let lines = content_lines(reader, |line| is_labelled(line) || is_words(line));
    if lines.is_empty() {
        return Err(Diagnostic::error("there is no list of words in this file")
            .hint("write a line `in: ...` and a line `out: ...`"));
    }
    for (line, (label, list)) in
        lines.into_iter().flat_map(|line| claims(line, &plain).into_iter().map(move |claim| (line, claim)))
    {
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
