//! Says back how a set was read, beside its first words and non-words, so that its author can see a misreading.

use crate::decide::{Description, Evidence, Finding, compare};
use crate::exercise::{Exercise, Refusal};
use crate::model::{Alphabet, Model, Operation, Set};
use crate::notation::{Diagnostic, excerpt, set};

/// Enough to show the pattern, and few enough for one line.
const MOST_WORDS: usize = 6;

/// A note for each set of the exercise.
pub fn notes(exercise: &Exercise) -> Vec<Refusal> {
    let all = exercise.languages.iter().chain(&exercise.references).chain(&exercise.given).chain(&exercise.other);
    let mut notes = Vec::new();
    for described in all {
        if let Model::Set(own) = &described.subject.model {
            let message = format!(
                "read as {}\nfirst words: {}\nfirst non-words: {}",
                set::say(own, &exercise.alphabet),
                first_words(&described.subject, &exercise.alphabet),
                first_non_words(&described.subject, &exercise.alphabet),
            );
            notes.push(Refusal::new(&described.key, Diagnostic::note(message)));
        }
    }
    notes
}

pub fn first_words(subject: &Description, alphabet: &Alphabet) -> String {
    first_missing(subject, &subject.sibling(Model::Set(Set::Built(Operation::Union, Vec::new()))), alphabet)
}

pub fn first_non_words(subject: &Description, alphabet: &Alphabet) -> String {
    first_missing(&subject.sibling(Model::Set(Set::letters(subject.size).star())), subject, alphabet)
}

/// The first words that the one language has and the other lacks.
fn first_missing(one: &Description, other: &Description, alphabet: &Alphabet) -> String {
    match compare(one, other) {
        Finding::Different(difference) if !difference.missing.is_empty() => {
            // A longer word may have been found by chance, and need not be the first.
            let depth = if difference.is_exact() { usize::MAX } else { difference.depth().unwrap_or(0) };
            let first = difference.missing.iter().filter(|word| word.len() <= depth).take(MOST_WORDS);
            let shown: Vec<String> = first.map(|word| excerpt(&alphabet.show(word))).collect();
            if shown.is_empty() { format!("none up to length {depth}") } else { shown.join(", ") }
        }
        Finding::Same(Evidence::Proof(_)) => "none".to_owned(),
        Finding::Same(evidence) => format!("none up to length {}", evidence.checked_to().unwrap_or(0)),
        Finding::Different(_) | Finding::Undecided(_) => "none found within the work limit".to_owned(),
    }
}
