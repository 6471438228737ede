//! A yes or no, or a Chomsky type. Reasons may follow, and are not marked.

use super::question::Truth;
use super::{Marked, Marking};
use crate::grade::types::decide::Question;
use crate::notation::text::undressed;
use crate::notation::{Diagnostic, Reader};

/// The words of the text before its first reason.
fn first_clause(text: &str) -> Vec<&str> {
    let clause = text.split([',', '.', ';', '!', '(']).next().unwrap_or(text);
    clause
        .split([' ', '-', '\t'])
        .filter(|word| !word.is_empty())
        .take_while(|word| !["because", "since", "as", "so", "but"].contains(word))
        .collect()
}

/// A bare yes or no. "No variable recurs" starts with a no that is none.
fn bare(text: &str) -> Option<bool> {
    let words = first_clause(text.trim_start_matches("the ").trim_start_matches("answer is "));
    let stands_alone = words.get(1).is_none_or(|next| ["it", "the", "they"].contains(next));
    match *words.first().filter(|_| stands_alone)? {
        "yes" | "y" | "true" | "ja" | "oui" | "sí" | "si" | "sim" => Some(true),
        "no" | "n" | "false" | "nein" | "não" => Some(false),
        _ => None,
    }
}

/// A short statement with one word for the property or its opposite, such as "it is not finite".
fn stated(text: &str, question: Question) -> Option<bool> {
    let (positive, negative): (&[&str], &[&str]) = match question {
        Question::Finite => (&["finite"], &["infinite"]),
        Question::Empty => (&["empty"], &["nonempty"]),
        Question::Deterministic => (&["deterministic"], &["nondeterministic"]),
        Question::Equal => (&["equal", "equivalent"], &["different", "unequal"]),
        Question::Disjoint => (&["disjoint"], &[]),
        Question::Included => (&["included", "subset", "⊆"], &["⊈"]),
        _ => (&["member", "accepted", "in", "∈"], &["rejected", "∉"]),
    };
    let words = first_clause(text);
    let mut claims = words.iter().enumerate().filter_map(|(at, word)| {
        Some((at, positive.contains(word).then_some(true).or(negative.contains(word).then_some(false))?))
    });
    let ((at, claim), None) = (claims.next().filter(|_| words.len() <= 7)?, claims.next()) else { return None };
    let is_negation = |word: &&&str| ["not", "non", "no", "never", "cannot"].contains(word) || word.ends_with("n't");
    // "The empty word is ..." and "finite or not" claim nothing.
    let is_claim = !words[at + 1..].iter().any(|word| ["is", "or", "word", "string"].contains(word))
        && !words.iter().any(|word| ["if", "whether"].contains(word));
    is_claim.then(|| claim == (words[..at].iter().filter(is_negation).count() % 2 == 0))
}

/// In `Infinite: no`, the label says what the answer is about.
fn yes_or_no(line: &str, question: Question) -> Option<bool> {
    let Some((label, value)) = line.split_once([':', '=', '?']).or_else(|| line.split_once(" - ")) else {
        // `No, it is finite` says both.
        let sequel = line.split_once(',').and_then(|(_, rest)| stated(rest, question)).filter(|_| line.len() < 25);
        return bare(line).filter(|&answer| sequel != Some(!answer)).or_else(|| stated(line, question));
    };
    let answer = || bare(value.trim()).map(|answer| answer == stated(label, question).unwrap_or(true));
    let is_number = label.trim_end().ends_with(|c: char| c.is_ascii_digit());
    bare(label).filter(|_| !is_number).or_else(answer).or_else(|| stated(value, question))
}

/// The highest type that is claimed, since each includes those below it.
fn chomsky_type(line: &str) -> Option<usize> {
    const NAMES: [(&str, usize); 8] = [
        ("regul", 3),
        ("context free", 2),
        ("kontextfrei", 2),
        ("context sensitive", 1),
        ("kontextsensitiv", 1),
        ("monoton", 1),
        ("unrestricted", 0),
        ("recursively enumerable", 0),
    ];
    let line = line.replace('-', " ").replace("non regular", "").replace(" not ", ", not ");
    let claim = [".", ";", "(", " because ", " since ", " as "]
        .iter()
        .fold(&*line, |text, end| text.split(end).next().unwrap_or(text));
    let of_clause = |(index, clause): (usize, &str)| {
        let after_type = clause.split_once("typ").map(|(_, after)| after.trim_start_matches('e'));
        let number =
            after_type.or((index == 0).then_some(clause)).and_then(|text| text.split_whitespace().next()?.parse().ok());
        let named = || NAMES.into_iter().find(|(name, _)| clause.contains(name)).map(|(_, number)| number);
        // What follows the first clause counts only while it is a list, and no reason.
        let is_claim = !["not ", "nicht "].iter().any(|no| clause.contains(no))
            && (index == 0 || clause.split_whitespace().count() <= 3);
        number.filter(|&number| number <= 3).or_else(named).filter(|_| is_claim)
    };
    claim.split(',').flat_map(|clause| clause.split(" and ")).enumerate().filter_map(of_clause).max()
}

pub(super) fn mark(question: Question, truth: Truth, reader: &mut Reader) -> Marked {
    let claim_of = |line| {
        let lower = undressed(line).to_lowercase();
        let claim = match truth {
            Truth::Holds(_) => yes_or_no(&lower, question).map(Truth::Holds),
            Truth::ChomskyType(_) => lower
                .rsplit([':', '?', '='])
                .take(if lower.contains('?') { 1 } else { 2 })
                .find_map(chomsky_type)
                .map(Truth::ChomskyType),
        };
        claim.map(|claim| (claim, line))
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
