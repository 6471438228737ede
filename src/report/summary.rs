//! What the instructor reads on the terminal after a run.

use super::card::counted;
use super::gradebook::Filled;
use super::text::{indented, table};
use crate::grade::{Results, Verdict};
use crate::notation::Severity;

const LISTED: usize = 8;

pub fn render(results: &Results, gradebook: Option<&Filled>) -> String {
    let head = ["exercise", "correct", "proved", "incorrect", "invalid", "missing", "review", "mean"]
        .map(String::from)
        .to_vec();
    let row = |(index, exercise): (usize, &crate::grade::ExerciseInfo)| {
        let proved = results.students.iter().filter(|result| result.outcomes[index].graded.proved).count();
        let mut counts = Verdict::ALL.map(|verdict| results.count(index, verdict)).to_vec();
        counts.insert(1, proved);
        [exercise.id.clone()]
            .into_iter()
            .chain(counts.iter().map(usize::to_string))
            .chain([format!("{:.1} of {}", results.mean(index), exercise.points)])
            .collect()
    };
    let rows: Vec<Vec<String>> = [head].into_iter().chain(results.exercises.iter().enumerate().map(row)).collect();
    let source = results.platform.map_or(String::new(), |platform| format!(" from a {platform:?} download"));
    let mut text = format!(
        "Graded {}{source} on {}.\n\n{}\n",
        counted(results.students.len(), "student"),
        counted(results.exercises.len(), "exercise"),
        indented(&table(&rows, 1))
    );
    let mut cases = Vec::new();
    for result in &results.students {
        for (exercise, outcome) in
            results.exercises.iter().zip(&result.outcomes).filter(|(_, outcome)| outcome.needs_a_person())
        {
            let why = outcome
                .remarks()
                .find(|remark| remark.severity == Severity::Error)
                .map_or("", |remark| remark.message.lines().next().unwrap_or_default());
            cases.push((
                outcome.graded.verdict != Verdict::Review,
                format!("{}/{} ({}): {why}", result.student.id, exercise.id, outcome.graded.verdict.name()),
            ));
        }
    }
    let cases_are_settled = cases.is_empty();
    cases.sort_by_key(|&(is_less_urgent, _)| is_less_urgent);
    text += &list("Answers that need a person", cases.into_iter().map(|(_, line)| line).collect());
    if !cases_are_settled {
        text += "  `flagrade review` shows each of them in the browser.\n";
    }
    let unused = results.unused.iter().map(|file| {
        format!(
            "{}{}: {}",
            file.student.as_ref().map_or(String::new(), |student| format!("{student}/")),
            file.file,
            file.reason
        )
    });
    text += &list("Files that were not used", unused.collect());
    if !results.copies.is_empty() {
        text += &format!("\nThe overview lists {} of likely copies.\n", counted(results.copies.len(), "pair"));
    }
    if let Some(filled) = gradebook {
        text += &format!("\nThe gradebook:\n{}\n", indented(&filled.account().join("\n")));
    }
    text + &results.warnings.iter().map(|warning| format!("\nwarning: {warning}\n")).collect::<String>()
}

fn list(heading: &str, mut lines: Vec<String>) -> String {
    if lines.len() > LISTED + 1 {
        let more = lines.split_off(LISTED).len();
        lines.push(format!("and {more} more; overview.html and results.json have them all"));
    }
    if lines.is_empty() { String::new() } else { format!("\n{heading}:\n{}\n", indented(&lines.join("\n"))) }
}
