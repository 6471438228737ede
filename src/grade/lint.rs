//! Finds the instructor's own mistakes before students do.

use super::task::Task;
use super::verdict::Verdict;
use super::{answer, phrases, readback};
use crate::decide::{Finding, Side, compare};
use crate::exercise::{Exercise, Fault, Feedback, Refusal};
use crate::notation::Diagnostic;

pub fn lint(task: &Task) -> Vec<Fault> {
    let faults = answers(task).chain(disagreements(task)).chain(task.marker.lint(task)).chain(readback::notes(task));
    faults.map(|fault| task.file.fault(&fault.key, fault.diagnostic)).collect()
}

fn answers(exercise: &Task) -> impl Iterator<Item = Refusal> {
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
            Some(Refusal::new(&format!("{key}.{index}"), fault))
        },
    )
}

fn disagreements(exercise: &Exercise) -> impl Iterator<Item = Refusal> {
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
                phrases::doubt(&doubt, &exercise.alphabet, &exercise.limits).message
            ),
        };
        Some(Refusal::new(&other.key, Diagnostic::error(message).hint("the descriptions under [reference] must agree")))
    })
}
