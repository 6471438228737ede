//! What the instructor reads on the terminal after a run.

use super::card::counted;
use super::gradebook::Filled;
use super::text::{indented, table};
use super::toned::{Tone, Toned};
use crate::grade::{Results, Verdict};
use crate::submission::Unused;

/// A list on the terminal has so many lines, so that the table above it stays in view.
const LISTED: usize = 8;

pub fn render(results: &Results, gradebook: Option<&Filled>) -> Toned {
    let source = results.platform.map_or(String::new(), |platform| format!(" from a {platform:?} download"));
    let mut text = format!(
        "Graded {}{source} on {}.\n\n{}\n",
        counted(results.students.len(), "student"),
        counted(results.exercises.len(), "exercise"),
        indented(&table(&verdicts(results), 1))
    );
    let mut open = Vec::new();
    for (student, exercise, outcome) in results.open_answers() {
        let student = &results.students[student].student.id;
        let exercise = &results.exercises[exercise].id;
        let answer = format!("{student}/{exercise} ({})", outcome.graded.verdict.name());
        open.push(match outcome.first_error().and_then(|message| message.lines().next()) {
            Some(why) => format!("{answer}: {why}"),
            None => answer,
        });
    }
    if !open.is_empty() {
        text += &list("Answers that need a person", open);
        text += "  `flagrade review` shows each of them in the browser.\n";
    }
    let unused = |Unused { student, file, reason, .. }: &Unused| match student {
        Some(student) => format!("{student}/{file}: {reason}"),
        None => format!("{file}: {reason}"),
    };
    text += &list("Files that were not used", results.unused.iter().map(unused).collect());
    if !results.copies.is_empty() {
        text += &format!("\nThe overview lists {} of likely copies.\n", counted(results.copies.len(), "pair"));
    }
    if let Some(filled) = gradebook {
        text += &format!("\nThe gradebook:\n{}\n", indented(&filled.account().join("\n")));
    }
    let mut summary = Toned::new(Tone::Heading, text);
    for warning in &results.warnings {
        summary += "\n";
        summary += Toned::warning(warning);
    }
    summary
}

/// A row for each exercise, under a row of heads.
fn verdicts(results: &Results) -> Vec<Vec<String>> {
    let heads = ["exercise", "correct", "proved", "incorrect", "invalid", "missing", "review", "mean"];
    let mut rows = vec![heads.map(String::from).to_vec()];
    for (index, exercise) in results.exercises.iter().enumerate() {
        let proved = results.students.iter().filter(|result| result.outcomes[index].graded.proved).count();
        let [correct, incorrect, invalid, missing, review] = Verdict::ALL.map(|verdict| results.count(index, verdict));
        let mut row = vec![exercise.id.clone()];
        row.extend([correct, proved, incorrect, invalid, missing, review].map(|count| count.to_string()));
        row.push(format!("{:.1} of {}", results.mean(index), exercise.points));
        rows.push(row);
    }
    rows
}

fn list(heading: &str, mut lines: Vec<String>) -> String {
    if lines.len() > LISTED + 1 {
        let more = lines.split_off(LISTED).len();
        lines.push(format!("and {more} more; overview.html and results.json have them all"));
    }
    if lines.is_empty() { String::new() } else { format!("\n{heading}:\n{}\n", indented(&lines.join("\n"))) }
}
