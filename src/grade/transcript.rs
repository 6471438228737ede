//! How an answer was read, said back in flagrade's own notation.

use super::Verdict;
use crate::model::{Alphabet, Model};
use crate::notation::worked::Worked;
use crate::notation::{Account, Cause, Diagnostic, Reading, Severity, Span, set, write};

/// Feedback shows no more of an answer than this.
const MOST_LINES: usize = 60;
const MOST_BYTES: usize = 6_000;
/// A person chooses among no more readings than this.
const MOST_OTHERS: usize = 12;

#[derive(Clone, Debug, Default)]
pub struct Transcript {
    /// Absent for an answer that could not be read.
    pub text: Option<String>,
    /// Something was skipped, supplied or chosen, so the transcript says more than the file does.
    pub is_telling: bool,
    /// The places in the file that are no part of the answer.
    pub skipped: Vec<Span>,
    /// Of an answer that waits for a person: each other reading in words, and written out.
    pub others: Vec<(String, String)>,
}

impl Transcript {
    pub fn new(reading: &Reading, verdict: Verdict) -> Transcript {
        let written = |model: &Model, alphabet: &Alphabet| {
            if let Model::Set(own) = model { Some(set::say(own, alphabet)) } else { write::text(model, alphabet) }
        };
        let others = reading.others.iter().filter_map(|other| {
            Some((name_of_other(&other.rival.taken, &other.rival.other), written(&other.model, &other.alphabet)?))
        });
        let text = written(&reading.model, &reading.alphabet);
        Transcript::of(text, others, &reading.diagnostics, &reading.account, verdict)
    }

    /// Of an answer in stages: each stage's transcript under its title. `diagnostics` are those of the whole file.
    pub fn of_stages(stages: &[(String, Transcript)], diagnostics: &[Diagnostic], verdict: Verdict) -> Transcript {
        let titled = |(title, own): &(String, Transcript)| Some(format!("{title}:\n{}\n", own.text.as_ref()?));
        let parts: Vec<String> = stages.iter().filter_map(titled).collect();
        let skipped = diagnostics.iter().filter(|said| said.cause == Cause::Skipped);
        Transcript {
            text: Some(abridged(&parts.join("\n"))),
            is_telling: verdict == Verdict::Review || diagnostics.iter().any(is_telling),
            skipped: skipped.filter_map(|said| said.span).collect(),
            // Another reading is one model, which cannot stand in for all stages.
            others: Vec::new(),
        }
    }

    /// `retell` writes a worked answer out.
    pub fn of_worked<T>(worked: &Worked<T>, retell: impl Fn(&T, &Alphabet) -> String, verdict: Verdict) -> Transcript {
        let others = worked.answer.others.iter();
        let others = others.map(|one| (name_of_other(&one.taken, &one.other), retell(&one.data, &worked.alphabet)));
        let text = retell(&worked.answer.data, &worked.alphabet);
        Transcript::of(Some(text), others, &worked.diagnostics, &worked.account, verdict)
    }

    fn of(
        text: Option<String>,
        others: impl Iterator<Item = (String, String)>,
        diagnostics: &[Diagnostic],
        account: &Account,
        verdict: Verdict,
    ) -> Transcript {
        let is_review = verdict == Verdict::Review;
        Transcript {
            text: text.as_deref().map(abridged),
            is_telling: is_review || diagnostics.iter().any(is_telling),
            skipped: account.skipped().to_vec(),
            others: if is_review { others.take(MOST_OTHERS).collect() } else { Vec::new() },
        }
    }
}

fn name_of_other(taken: &str, other: &str) -> String {
    format!("{other}, and not {taken}")
}

/// Whether the diagnostic says that something was skipped, supplied or chosen.
fn is_telling(said: &Diagnostic) -> bool {
    match said.cause {
        Cause::Skipped | Cause::Assumption | Cause::Ambiguity | Cause::AmbiguousPlus | Cause::SpeltRemark => true,
        Cause::Spelling => said.severity == Severity::Warning,
        Cause::Syntax | Cause::TooLarge | Cause::WrongModel | Cause::Markup => false,
        Cause::ForeignSymbol | Cause::UselessPart | Cause::Picture | Cause::General => false,
    }
}

fn abridged(whole: &str) -> String {
    let whole = whole.trim_end();
    let by_lines = whole.match_indices('\n').nth(MOST_LINES - 1).map_or(whole.len(), |(at, _)| at);
    let end = whole.floor_char_boundary(by_lines.min(MOST_BYTES));
    if end < whole.len() { format!("{}\n…", &whole[..end]) } else { whole.to_owned() }
}
