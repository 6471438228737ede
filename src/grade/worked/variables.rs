//! The nullable, generating, reachable or useless variables of a grammar.

use super::lists::{content_lines, labelled};
use super::{Marked, Marking, cyk};
use crate::exercise::spec::{Question, keyword};
use crate::model::{Alphabet, Cfg};
use crate::notation::grammar::lexicon_of;
use crate::notation::{Diagnostic, Reader, excerpt};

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
    for line in content_lines(reader, |line| {
        read(line.rsplit([':', '=']).next().unwrap_or(line)).is_some() && !line.ends_with(':')
    }) {
        let (label, list) = labelled(line, reader);
        let list = list.rsplit('=').next().unwrap_or(list).trim();
        let sets = read(list).ok_or_else(|| {
            reader
                .error(list, format!("`{}` is not a set of the grammar's variables", excerpt(list)))
                .hint("write it as {A, B}, or ∅ for none")
        })?;
        // Of the rounds of a fixed-point computation, each with its label, the last is the answer.
        let earlier = listed.take().filter(|_| label.is_empty() && !list.starts_with('{')).unwrap_or_default();
        (listed, span) =
            (Some(earlier.into_iter().chain(sets.into_iter().flatten()).collect()), Some(reader.span(list)));
    }
    let listed = listed.ok_or_else(|| {
        Diagnostic::error("there is no set of variables in this file").hint("write it as {A, B}, or ∅ for none")
    })?;
    let (mut marking, property) = (Marking::of("variables"), keyword(question));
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
