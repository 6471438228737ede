//! How an answer was read, said back in flagrade's own notation.

use super::Verdict;
use crate::model::{Alphabet, Model};
use crate::notation::{Cause, Reading, Severity, Span, write};

/// Feedback shows no more of an answer than this.
const MOST_LINES: usize = 60;
const MOST_BYTES: usize = 6_000;
/// A person chooses among no more readings than this.
const MOST_OTHERS: usize = 12;

#[derive(Clone, Debug, Default)]
pub struct Transcript {
    /// Absent for an answer that is no model, or is a set.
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
        let is_telling = reading.diagnostics.iter().any(|said| match said.cause {
            Cause::Skipped | Cause::Assumption | Cause::Ambiguity | Cause::AmbiguousPlus => true,
            Cause::Spelling => said.severity == Severity::Warning,
            Cause::Syntax | Cause::TooLarge | Cause::WrongModel | Cause::Markup => false,
            Cause::ForeignSymbol | Cause::UselessPart | Cause::Picture | Cause::General => false,
        });
        let others = reading.others.iter().take(if verdict == Verdict::Review { MOST_OTHERS } else { 0 });
        Transcript {
            text: abridged(&reading.model, &reading.alphabet),
            is_telling: is_telling || verdict == Verdict::Review,
            skipped: reading.account.skipped().to_vec(),
            others: others
                .filter_map(|other| {
                    let name = format!("{}, and not {}", other.rival.other, other.rival.taken);
                    Some((name, write::text(&other.model, &other.alphabet)?))
                })
                .collect(),
        }
    }
}

fn abridged(model: &Model, alphabet: &Alphabet) -> Option<String> {
    let whole = write::text(model, alphabet)?;
    let whole = whole.trim_end();
    let by_lines = whole.match_indices('\n').nth(MOST_LINES - 1).map_or(whole.len(), |(at, _)| at);
    let end = whole.floor_char_boundary(by_lines.min(MOST_BYTES));
    Some(if end < whole.len() { format!("{}\n…", &whole[..end]) } else { whole.to_owned() })
}
