//! Finds the instructor's own mistakes before students do.

use super::{Verdict, answer};
use crate::decide::ambiguity::{self, Ambiguity};
use crate::decide::{Evidence, Finding, Side, Subject, compare};
use crate::exercise::{Exercise, Fault, Feedback, Requirement, Task, Type, Worked};
use crate::model::{Model, Set};
use crate::notation::Diagnostic;

/// A bounded comparison that stops short of this length says little.
const TELLING_LENGTH: usize = 6;

pub fn lint(exercise: &Exercise) -> Vec<Fault> {
    let mut faults: Vec<(String, Diagnostic)> = answers(exercise).chain(disagreements(exercise)).collect();
    let key =
        exercise.references.first().or(exercise.given.as_ref()).map_or("type", |described| &described.key).to_owned();
    match &exercise.task {
        Task::Reference(reference) => {
            faults.extend(
                [triviality(reference), unanswerable(exercise, reference)]
                    .into_iter()
                    .flatten()
                    .map(|fault| (key.clone(), fault)),
            );
            faults.extend(shallowness(exercise, reference).map(|fault| ("limits".to_owned(), fault)));
        }
        Task::TestWords if exercise.accept.is_empty() || exercise.reject.is_empty() => {
            faults.push((
                key,
                Diagnostic::error("with test words on one side only, the empty language or that of all words passes")
                    .hint("give both `accept` and `reject`"),
            ));
        }
        Task::Worked(task, given) => faults.extend(unworkable(task, given).map(|fault| (key, fault))),
        _ => {}
    }
    faults.into_iter().map(|(key, fault)| exercise.file.fault(&key, fault)).collect()
}

fn answers(exercise: &Exercise) -> impl Iterator<Item = (String, Diagnostic)> {
    let lists = [("model_answers", &exercise.spec.model_answers), ("wrong_answers", &exercise.spec.wrong_answers)];
    lists.into_iter().flat_map(|(key, texts)| texts.iter().enumerate().map(move |entry| (key, entry))).filter_map(
        move |(key, (index, text))| {
            let graded = answer::grade(exercise, text, Feedback::Words);
            let words = graded.diff.words.iter().filter(|(side, _)| side.is_wrong()).map(|(side, word)| {
                format!(
                    "{} is {}",
                    if word.is_empty() { "ε" } else { word },
                    if *side == Side::Missing { "missing" } else { "extra" }
                )
            });
            let cause = words
                .chain(graded.remarks.iter().map(|remark| remark.message.clone()))
                .next()
                .unwrap_or(graded.summary.clone());
            let fault = match (key, graded.verdict) {
                ("model_answers", Verdict::Correct) | ("wrong_answers", Verdict::Incorrect) => return None,
                ("model_answers", verdict) => {
                    Diagnostic::error(format!("this model answer is `{}`: {cause}", verdict.name()))
                }
                (_, Verdict::Correct) => Diagnostic::error("this wrong answer would pass")
                    .hint("add a test word that shows its fault, or raise `length` under [limits]"),
                (_, verdict) => Diagnostic::error(format!(
                    "this wrong answer is `{}`, so it tests nothing: {cause}",
                    verdict.name()
                )),
            };
            Some((format!("{key}.{index}"), fault))
        },
    )
}

fn disagreements(exercise: &Exercise) -> impl Iterator<Item = (String, Diagnostic)> {
    exercise.references.iter().skip(1).filter_map(|other| {
        let first = &exercise.references[0];
        let message = match compare(&first.subject, &other.subject) {
            Finding::Same(_) => return None,
            Finding::Different(difference) => {
                let (word, [has, lacks]) = difference
                    .missing
                    .first()
                    .map(|word| (word, [first, other]))
                    .or(difference.extra.first().map(|word| (word, [other, first])))?;
                format!("{} is in `{}` but not in `{}`", exercise.alphabet.show(word), has.key, lacks.key)
            }
            Finding::Undecided(doubt) => format!(
                "this cannot be compared with `{}`: {}",
                first.key,
                super::doubt(&doubt, &exercise.alphabet, &exercise.limits).message
            ),
        };
        Some((other.key.clone(), Diagnostic::error(message).hint("the descriptions under [reference] must agree")))
    })
}

fn triviality(reference: &Subject) -> Option<Diagnostic> {
    let (nothing, everything) =
        (Set::Built(crate::model::Operation::Union, Vec::new()), Set::letters(reference.size).star());
    [(nothing, "no word"), (everything, "every word")].into_iter().find_map(|(set, has)| {
        match compare(reference, &reference.sibling(Model::Set(set))) {
            Finding::Same(evidence) => {
                let scope = evidence.checked_to().map_or(String::new(), |length| format!(" up to length {length}"));
                Some(
                    Diagnostic::error(format!("the reference has {has}{scope}"))
                        .hint("`flagrade show` tells how a description is read"),
                )
            }
            _ => None,
        }
    })
}

/// Demands that no answer can meet.
fn unanswerable(exercise: &Exercise, reference: &Subject) -> Option<Diagnostic> {
    let is_deterministic = exercise.kind == Type::Dfa || exercise.spec.require.contains(&Requirement::Deterministic);
    let is_linear =
        [Requirement::RightLinear, Requirement::LeftLinear].iter().any(|form| exercise.spec.require.contains(form));
    match (reference.dfa(), exercise.spec.max_states) {
        (None, _) if matches!(exercise.kind, Type::Dfa | Type::Nfa | Type::Regex) || is_linear => {
            Some(Diagnostic::warning(
                "the reference is not plainly regular, so a regular answer may not exist, and none can be decided \
                 exactly",
            ))
        }
        (Some(dfa), Some(most)) if is_deterministic && matches!(exercise.kind, Type::Dfa | Type::Nfa) => {
            let needed = if exercise.spec.require.contains(&Requirement::Complete) {
                dfa.widened(reference.size).to_automaton().states.count()
            } else {
                dfa.size() - 1
            };
            (needed > most).then(|| {
                Diagnostic::error(format!("this language needs {needed} states, and `max_states` allows {most}"))
            })
        }
        _ => None,
    }
}

fn shallowness(exercise: &Exercise, reference: &Subject) -> Option<Diagnostic> {
    let hint = "raise `length`, `work` or `steps` under [limits]";
    if reference.dfa().is_some() && matches!(exercise.kind, Type::Dfa | Type::Nfa | Type::Regex) {
        return None;
    }
    let (sliced, members) = (reference.deep(), reference.deep().words().take(3).count());
    let depth = sliced.depth().unwrap_or(0);
    let is_finite = reference.grammar().is_some_and(|cfg| cfg.longest().is_some_and(|longest| longest <= depth));
    let is_proved_anyway = matches!(compare(reference, reference), Finding::Same(Evidence::Proof(_)))
        && exercise.limits.length >= TELLING_LENGTH
        && exercise.limits.work >= 10_000;
    match () {
        () if exercise.limits.min_length > exercise.limits.length.max(TELLING_LENGTH) => {
            Some(Diagnostic::error("`min_length` is greater than `length`").hint("lower the one or raise the other"))
        }
        () if depth < TELLING_LENGTH && !is_proved_anyway => Some(
            Diagnostic::error(format!("within these limits, answers are compared only up to length {depth}"))
                .hint(hint),
        ),
        () if (1..3).contains(&members) && !is_finite => Some(
            Diagnostic::error(format!(
                "up to length {depth}, where the comparison stops, the language has only {members} words"
            ))
            .hint(hint),
        ),
        () if exercise.kind == Type::Tm && exercise.limits.steps < 500 => Some(
            Diagnostic::error(format!("{} steps are too few for most right machines", exercise.limits.steps))
                .hint(hint),
        ),
        () => None,
    }
}

fn unworkable(task: &Worked, given: &Subject) -> Option<Diagnostic> {
    let message = match (task, &given.model) {
        (Worked::Ambiguity(None), Model::Cfg(cfg))
            if !matches!(ambiguity::search(cfg, &given.limits), Ambiguity::Word(_)) =>
        {
            "no word with two parse trees was found in this grammar"
        }
        (Worked::Ambiguity(Some(word)), Model::Cfg(cfg))
            if crate::decide::trees::parse_trees(cfg, word, 2, &mut given.limits.search())
                .is_ok_and(|trees| trees.len() < 2) =>
        {
            "the word has only one parse tree"
        }
        (Worked::Pumping { context_free }, _)
            if given.dfa().is_some() || (*context_free && given.grammar().is_some()) =>
        {
            "this language can be pumped, so no answer is right"
        }
        (Worked::Words { inside, .. }, _)
            if given
                .grammar()
                .is_some_and(|cfg| cfg.longest().is_some_and(|longest| Some(longest) <= given.deep().depth()))
                && given.deep().words().take(*inside).count() < *inside =>
        {
            "this language has fewer words than `inside` asks for"
        }
        _ => return None,
    };
    Some(Diagnostic::error(message))
}
