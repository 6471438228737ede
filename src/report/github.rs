//! Annotations and the step summary of GitHub Actions.

use super::card::Sheet;
use super::{markdown, safe, text};
use crate::grade::{Results, StudentResult};
use crate::notation::Severity;
use std::path::Path;

/// A step shows this many of each kind.
const MOST_ANNOTATIONS: usize = 10;
const LONGEST_MESSAGE: usize = 3_500;
/// A larger summary is dropped whole.
const LONGEST_SUMMARY: usize = (1 << 20) - 1_024;

fn message(text: &str) -> String {
    safe::inert(&text.chars().take(LONGEST_MESSAGE).collect::<String>()).replace('%', "%25").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    message(text).replace(':', "%3A").replace(',', "%2C")
}

/// `folder` is where the student's files are, seen from the repository's root.
pub fn annotations(results: &Results, student: &StudentResult, folder: &Path) -> String {
    let (mut errors, mut warnings) = (Vec::new(), Vec::new());
    for card in &Sheet::new(results, student).cards {
        let command = |kind: &str, remark: Option<&crate::grade::Remark>, text: &str| {
            let file = card
                .file
                .map(|file| folder.join(file).to_string_lossy().replace('\\', "/").trim_start_matches("./").to_owned());
            let (line, column) = remark.map_or((1, 1), |remark| (remark.line.unwrap_or(1), remark.column.unwrap_or(1)));
            let place =
                file.map_or(String::new(), |file| format!("file={},line={line},col={column},", property(&file)));
            format!(
                "::{kind} {place}title={}::{}\n",
                property(&format!("{} ({})", card.id, card.verdict.name())),
                message(text)
            )
        };
        let faults =
            card.told.remarks.iter().filter(|remark| remark.severity == Severity::Error).chain(card.told.places);
        errors.extend(
            card.fails()
                .then(|| command("error", faults.into_iter().find(|remark| remark.line.is_some()), &text::body(card))),
        );
        warnings.extend(
            card.told
                .remarks
                .iter()
                .filter(|remark| remark.severity == Severity::Warning)
                .map(|remark| command("warning", Some(remark), &remark.message)),
        );
    }
    errors.into_iter().take(MOST_ANNOTATIONS).chain(warnings.into_iter().take(MOST_ANNOTATIONS)).collect()
}

pub fn step_summary(results: &Results, student: &StudentResult) -> String {
    let mut sheet = Sheet::new(results, student);
    loop {
        let summary = markdown::render(&sheet);
        if summary.len() <= LONGEST_SUMMARY || sheet.cards.pop().is_none() {
            return summary;
        }
    }
}
