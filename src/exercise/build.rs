//! From a spec to an exercise that is fit to grade.

use super::descriptions::Descriptions;
use super::spec::{Spec, keyword};
use super::{Exercise, Fault, SpecFile, Task, Type};
use crate::decide::Membership;
use crate::model::Alphabet;
use crate::notation::{Diagnostic, limit};
use globset::{GlobBuilder, GlobSet};

const DEFAULT_POINTS: f64 = 10.0;

/// `is_sound` is false if keys were dropped from the file. What is left is still checked, but not for what it lacks.
/// An exercise that comes back with errors can be linted but not graded.
pub fn exercise(id: String, file: SpecFile, is_sound: bool) -> (Option<Exercise>, Vec<Fault>) {
    let Ok(spec) = file.table.clone().try_into::<Spec>() else { return (None, Vec::new()) };
    let mut faults = settings(&spec, &file);
    let patterns = patterns(&spec, &file, &mut faults);
    let declared = spec.alphabet.as_ref().map(|names| names.iter().take(limit::SYMBOLS).cloned().collect());
    let alphabet = declared.map_or_else(|| inferred_alphabet(&spec, &file), Alphabet::new);
    let mut reader = Descriptions::new(&spec, &file, alphabet);
    let (references, given) =
        (reader.all("reference", spec.reference.as_ref()), reader.one("given", spec.given.as_ref()));
    let (accept, reject) = (reader.words("accept", &spec.accept), reader.words("reject", &spec.reject));
    if spec.kind.is_none() && is_sound {
        faults.push(
            file.fault(
                "type",
                Diagnostic::error("this exercise has no `type`")
                    .hint("add a line such as type = \"dfa\", above the first [table]"),
            ),
        );
    }
    let is_readable = is_sound && !faults.iter().chain(&reader.faults).any(Fault::is_error);
    let task =
        spec.kind.filter(|_| is_readable).map(|kind| Task::new(kind, &spec, &references, given.as_ref(), &mut reader));
    let task = task.and_then(|task| task.map_err(|(key, fault)| faults.push(file.fault(&key, fault))).ok());
    faults.append(&mut reader.faults);
    let alphabet = reader.alphabet;
    let (Some(kind), Some(task), false) = (spec.kind, task, faults.iter().any(Fault::is_error)) else {
        return (None, faults);
    };
    let (points, limits) = (spec.points.unwrap_or(DEFAULT_POINTS), spec.limits.resolved());
    let exercise =
        Exercise { id, kind, points, alphabet, limits, accept, reject, patterns, references, given, task, spec, file };
    faults.extend(misfits(&exercise).chain(contradictions(&exercise)));
    (Some(exercise), faults)
}

/// The symbols that the spec's languages and words use.
fn inferred_alphabet(spec: &Spec, file: &SpecFile) -> Alphabet {
    let mut reader = Descriptions::new(spec, file, Alphabet::open());
    [("reference", &spec.reference), ("given", &spec.given), ("other", &spec.other)]
        .into_iter()
        .for_each(|(key, description)| _ = reader.all(key, description.as_ref()));
    let inputs = spec.function.iter().flat_map(|function| &function.pairs).map(|pair| &pair[0]);
    spec.accept.iter().chain(&spec.reject).chain(&spec.word).chain(inputs).for_each(|word| _ = reader.word("", word));
    reader.alphabet.closed()
}

fn settings(spec: &Spec, file: &SpecFile) -> Vec<Fault> {
    let (limits, scoring) = (spec.limits.resolved(), spec.scoring);
    let ranges = [
        ("points", spec.points.unwrap_or(DEFAULT_POINTS), 0.0, 1e6),
        ("max_states", spec.max_states.unwrap_or(1) as f64, 1.0, 1e6),
        ("limits.length", limits.length as f64, 0.0, 400.0),
        ("limits.min_length", limits.min_length as f64, 0.0, 400.0),
        ("limits.work", limits.work as f64, 1.0, 1e8),
        ("limits.steps", limits.steps as f64, 1.0, 1e8),
        ("scoring.max_partial", scoring.max_partial, 0.0, 0.99),
        ("scoring.requirement_weight", scoring.requirement_weight, 0.01, 1.0),
    ];
    let outside = ranges.into_iter().filter(|&(_, value, least, most)| !(least..=most).contains(&value));
    let mut faults: Vec<Fault> = outside
        .map(|(key, _, least, most)| {
            file.fault(key, Diagnostic::error(format!("`{key}` must lie between {least} and {most}")))
        })
        .collect();
    let symbols = spec.alphabet.as_deref().unwrap_or_default();
    for (index, name) in symbols.iter().enumerate().take(limit::SYMBOLS + 1) {
        let fault = match name.as_str() {
            _ if index == limit::SYMBOLS => Diagnostic::too_many("symbols", limit::SYMBOLS),
            "" | "ε" => Diagnostic::error("the empty word is not a symbol").hint("leave it out"),
            _ if name.contains(|c: char| c.is_whitespace() || c.is_control()) => {
                Diagnostic::error("a symbol cannot contain a space").hint("list each symbol in its own quotes")
            }
            _ if symbols[..index].contains(name) => Diagnostic::error("this symbol is listed twice"),
            _ => continue,
        };
        faults.push(file.fault(&format!("alphabet.{index}"), fault));
    }
    faults
}

fn patterns(spec: &Spec, file: &SpecFile, faults: &mut Vec<Fault>) -> GlobSet {
    let mut set = GlobSet::builder();
    for (index, pattern) in spec.files.iter().enumerate() {
        match GlobBuilder::new(pattern).case_insensitive(true).build() {
            Ok(glob) => _ = set.add(glob),
            Err(error) => faults.push(file.fault(&format!("files.{index}"), Diagnostic::error(error.to_string()))),
        }
    }
    set.build().unwrap_or_default()
}

/// Keys and requirements that mean nothing for the exercise's type.
fn misfits(exercise: &Exercise) -> impl Iterator<Item = Fault> {
    let (spec, kind) = (&exercise.spec, exercise.kind);
    let keys = [
        ("max_states", spec.max_states.is_some(), matches!(kind, Type::Dfa | Type::Nfa | Type::Pda | Type::Tm)),
        ("function", spec.function.is_some(), kind == Type::Tm),
        ("other", spec.other.is_some(), kind == Type::Decide),
        ("reference", spec.reference.is_some(), kind.model().is_some()),
        (
            "word",
            spec.word.is_some(),
            matches!(kind, Type::Cyk | Type::Derivation | Type::Ambiguity | Type::Trace | Type::Decide),
        ),
        ("words", !spec.words.is_empty(), kind == Type::StateClasses),
        (
            "question",
            spec.question.is_some(),
            matches!(kind, Type::Decide | Type::Variables | Type::StateClasses | Type::Pumping),
        ),
        ("inside", spec.inside.is_some(), kind == Type::Words),
        ("outside", spec.outside.is_some(), kind == Type::Words),
    ];
    let keys =
        keys.into_iter().filter(|&(_, is_set, fits)| is_set && !fits).map(|(key, ..)| (key.to_owned(), key.to_owned()));
    let required = spec.require.iter().enumerate().filter(move |(_, requirement)| !requirement.fits(kind));
    keys.chain(required.map(|(index, requirement)| (format!("require.{index}"), keyword(requirement)))).map(
        move |(key, name)| {
            exercise.file.fault(
                &key,
                Diagnostic::error(format!("`{name}` does not fit an exercise of type `{}`", keyword(kind)))
                    .hint("remove it, or change the type"),
            )
        },
    )
}

/// Test words that would fail a right answer.
fn contradictions(exercise: &Exercise) -> Vec<Fault> {
    let mut faults = Vec::new();
    for (key, words, wrong) in
        [("accept", &exercise.accept, Membership::No), ("reject", &exercise.reject, Membership::Yes)]
    {
        for (index, word) in words.iter().enumerate() {
            let message = match &exercise.task {
                Task::Reference(reference) if reference.test(word) == wrong => {
                    format!("the reference does not {key} {}", exercise.alphabet.show(word))
                }
                Task::Sealed(seal) if seal.words.contains(&(word.clone(), wrong == Membership::Yes)) => {
                    format!("the sealed reference does not {key} {}", exercise.alphabet.show(word))
                }
                _ if key == "reject" && exercise.accept.contains(word) => {
                    format!("{} is under both `accept` and `reject`", exercise.alphabet.show(word))
                }
                _ => continue,
            };
            faults.push(exercise.file.fault(
                &format!("{key}.{index}"),
                Diagnostic::error(message).hint("no answer could be right; correct one of the two"),
            ));
        }
    }
    faults
}
