//! The nullable, generating, reachable or useless variables of a grammar.

use super::lists::content_lines;
use super::{Marked, Marking, cyk};
use crate::exercise::spec::keyword;
use crate::grade::types::variables::Question;
use crate::model::{Alphabet, Cfg};
use crate::notation::grammar::lexicon_of;
use crate::notation::{Diagnostic, Reader, excerpt};

/// What is said, and of which variables: `Nullable: A, B`, `N_1 = {A}` or `A and B are nullable`.
fn split_claim(line: &str) -> (&str, &str) {
    let by_verb = || {
        line.split_once(" are ")
            .or_else(|| line.split_once(" is "))
            .map(|(list, label)| if list.to_lowercase().contains("variable") { (list, label) } else { (label, list) })
    };
    line.rsplit_once([':', '=']).or_else(by_verb).map_or(("", line), |(label, list)| (label, list.trim()))
}

/// A student may list the other variables too, or the steps on the way to the useless ones.
fn speaks_of_another(label: &str, property: &str) -> bool {
    const OTHERS: [&str; 10] = [
        "not",
        "non",
        "useful",
        "useless",
        "nullable",
        "generating",
        "nongenerating",
        "reachable",
        "unreachable",
        "nonnullable",
    ];
    label.split(|c: char| !c.is_alphabetic()).any(|word| word != property && OTHERS.contains(&word))
}

pub(super) fn mark(cfg: &Cfg, question: Question, reader: &mut Reader) -> Marked {
    let truth = match question {
        Question::Nullable => cfg.nullable(),
        Question::Generating => cfg.generating(),
        Question::Reachable => cfg.reachable(),
        _ => cfg.useful().into_iter().map(|useful| !useful).collect(),
    };
    let lexicon = lexicon_of(&cfg.names, &Alphabet::default());
    let read = |list: &str| {
        list.trim_end_matches('.')
            .split(" and ")
            .map(|part| cyk::variables(part.trim(), &lexicon))
            .collect::<Option<Vec<_>>>()
    };
    let (mut listed, mut span) = (None::<std::collections::BTreeSet<_>>, None);
    // Once a set is called by the property's own name, sets with other names are not the answer.
    let (property, mut is_named) = (keyword(question), false);
    let is_listing = |line: &str| read(split_claim(line).1).is_some() && !line.ends_with(':');
    for line in content_lines(reader, is_listing) {
        let (label, list) = split_claim(line);
        let lower = label.to_lowercase();
        let is_aside = is_named && !label.is_empty() && !lower.contains(&property);
        if speaks_of_another(&lower, &property) || is_aside {
            reader.skip(line);
            continue;
        }
        is_named |= lower.trim() == property;
        let sets = read(list).ok_or_else(|| {
            reader
                .error(list, format!("`{}` is not a set of the grammar's variables", excerpt(list)))
                .hint("write it as {A, B}, or ∅ for none")
        })?;
        // Of the rounds of a fixed-point computation, each with its label, the last is the answer.
        let is_round = line.contains([':', '=']) || list.starts_with('{');
        let earlier = listed.take().filter(|_| !is_round).unwrap_or_default();
        (listed, span) =
            (Some(earlier.into_iter().chain(sets.into_iter().flatten()).collect()), Some(reader.span(list)));
    }
    let listed = listed.ok_or_else(|| {
        Diagnostic::error("there is no set of variables in this file").hint("write it as {A, B}, or ∅ for none")
    })?;
    let mut marking = Marking::of("variables");
    for variable in cfg.variables() {
        let fault = match (listed.contains(&variable), truth[variable.index()]) {
            (false, false) => continue,
            (true, true) => None,
            (true, false) => Some(Diagnostic::error(format!("{} is not {property}", cfg.name(variable)))),
            (false, true) => Some(
                Diagnostic::error(format!("a variable that is {property} is missing"))
                    .hint(format!("it is {}", cfg.name(variable))),
            ),
        };
        marking.count(fault.map(|fault| fault.at(span)));
    }
    Ok(marking)
}
