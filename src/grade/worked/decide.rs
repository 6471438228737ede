//! A yes or no, or a Chomsky type. Reasons may follow, and are not marked.

use super::{Marked, Marking};
use crate::exercise::question::Truth;
use crate::exercise::spec::Question;
use crate::notation::text::undressed;
use crate::notation::{Diagnostic, Reader};

fn yes_or_no(line: &str, question: Question) -> Option<bool> {
    let clause = line.split([',', '.', ';', '!', '(', '-']).next().unwrap_or(line);
    let words: Vec<&str> = clause.split_whitespace().collect();
    // "No variable recurs" starts with a no that is none.
    let stands_alone = words.get(1).is_none_or(|next| ["because", "since", "as", "it", "the", "they"].contains(next));
    match *words.first()? {
        "yes" | "y" | "true" | "ja" | "oui" | "sí" | "si" | "sim" if stands_alone => return Some(true),
        "no" | "n" | "false" | "nein" | "não" if stands_alone => return Some(false),
        _ => {}
    }
    let (positive, negative): (&[&str], &[&str]) = match question {
        Question::Finite => (&["finite"], &["infinite"]),
        Question::Empty => (&["empty"], &["nonempty"]),
        Question::Deterministic => (&["deterministic"], &["nondeterministic"]),
        Question::Equal => (&["equal", "equivalent"], &["different", "unequal"]),
        Question::Disjoint => (&["disjoint"], &[]),
        Question::Included => (&["included", "subset", "⊆"], &["⊈"]),
        _ => (&["member", "accepted", "∈"], &["rejected", "∉"]),
    };
    let words: Vec<&str> = line.split([',', '.', ';']).next()?.split([' ', '-']).collect();
    let claim = words
        .iter()
        .find_map(|word| positive.contains(word).then_some(true).or(negative.contains(word).then_some(false)));
    claim
        .filter(|_| words.len() <= 6 && !line.contains('?'))
        .map(|claim| claim != words.iter().any(|word| ["not", "non", "isn't", "aren't"].contains(word)))
}

fn chomsky_type(line: &str) -> Option<usize> {
    let clause = line.split([',', '.', ';', '(']).next()?.replace('-', " ");
    let names = [
        ("regular", 3),
        ("context free", 2),
        ("context sensitive", 1),
        ("monotone", 1),
        ("unrestricted", 0),
        ("recursively enumerable", 0),
    ];
    let number = clause
        .split_once("type")
        .map_or(clause.as_str(), |(_, after)| after)
        .split_whitespace()
        .next()
        .and_then(|word| word.parse().ok())
        .filter(|&number| number <= 3);
    number
        .or(names.into_iter().find(|(name, _)| clause.contains(name)).map(|(_, number)| number))
        .filter(|_| !clause.contains("not "))
}

pub(super) fn mark(question: Question, truth: Truth, reader: &mut Reader) -> Marked {
    let claim_of = |line| {
        let lower = undressed(line).to_lowercase();
        let text = lower.rsplit([':', '?']).next().unwrap_or_default().trim();
        let of = |text: &str| {
            if let Truth::Holds(_) = truth {
                yes_or_no(text, question).map(Truth::Holds)
            } else {
                chomsky_type(text).map(Truth::ChomskyType)
            }
        };
        of(lower.split(':').next().filter(|_| !lower.contains('?')).unwrap_or_default())
            .or_else(|| of(text))
            .map(|claim| (claim, line))
    };
    let claims: Vec<(Truth, &str)> = reader.clean.lines().filter_map(claim_of).collect();
    let hint = if let Truth::Holds(_) = truth {
        "start with a line that says only `yes` or `no`"
    } else {
        "start with a line such as `type 2`"
    };
    let &(claim, line) =
        claims.first().ok_or_else(|| Diagnostic::error("there is no answer in this file").hint(hint))?;
    if let Some((_, other)) =
        claims.iter().find(|(other, text)| *other != claim && text.split_whitespace().count() <= 2)
    {
        return Err(reader.error(other, "this contradicts the answer above it").hint(hint));
    }
    let mut marking = Marking::of("answers");
    marking.count((claim != truth).then(|| reader.error(line, "this is not the right answer")));
    Ok(marking)
}
