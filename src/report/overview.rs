//! The class at a glance, for the instructor: first what needs a person.

use super::card::counted;
use super::gradebook::Filled;
use super::{html, svg};
use crate::decide::Side;
use crate::grade::{Outcome, Results, StudentResult, Verdict};
use crate::notation::{Severity, excerpt};
use crate::submission::Standing;
use serde::Serialize;
use serde_json::{Value, json};

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    link: String,
    late: bool,
    total: String,
    /// Markup made of numbers and verdicts alone.
    cells: String,
}

/// `files` holds the stem of each student's feedback file.
pub fn render(results: &Results, gradebook: Option<&Filled>, files: &[String]) -> std::io::Result<String> {
    let (mut rows, mut cases) = (Vec::new(), Vec::new());
    for (result, file) in results.students.iter().zip(files) {
        let (student, link) = (&result.student, format!("feedback/{file}.html"));
        for (index, (exercise, outcome)) in results
            .exercises
            .iter()
            .zip(&result.outcomes)
            .enumerate()
            .filter(|(_, (_, outcome))| outcome.needs_a_person())
        {
            let why = outcome
                .remarks()
                .find(|remark| remark.severity == Severity::Error)
                .map(|remark| remark.message.as_str());
            let quoted = |text: &str| toml::Value::from(text).to_string();
            let snippet = format!(
                "[[override]]\nstudent = {}\nexercise = {}\nanswer = \"{}\"\nscore = 0\ncomment = \"\"",
                quoted(&student.id),
                quoted(&exercise.id),
                outcome.digest
            );
            let case = json!({
                "student": student.id,
                "exercise": exercise.id,
                "link": format!("{link}#e{}", index + 1),
                "verdict": outcome.graded.verdict,
                "why": why,
                "snippet": snippet,
            });
            cases.push((outcome.graded.verdict != Verdict::Review, case));
        }
        rows.push(Row {
            name: student.name.as_deref().unwrap_or(&student.id),
            link,
            late: student.late,
            total: if result.has_files || result.has_mark() { result.score().to_string() } else { "?".to_owned() },
            cells: result.outcomes.iter().map(cell).collect(),
        });
    }
    cases.sort_by_key(|&(is_less_urgent, _)| is_less_urgent);
    let mean = results.students.iter().map(|result| result.score()).sum::<f64>() / results.students.len().max(1) as f64;
    let context = json!({
        "total": format!("{}, {}; the mean is {mean:.1} of {} points", counted(rows.len(), "student"), counted(results.exercises.len(), "exercise"), results.max_score()),
        "warnings": results.warnings,
        "cases": cases.into_iter().map(|(_, case)| case).collect::<Vec<_>>(),
        "unused": results.unused,
        "rows": rows,
        "copies": results.copies,
        "identities": identities(results, gradebook),
        "account": gradebook.map(Filled::account),
        "exercises": (0..results.exercises.len()).map(|index| exercise(results, index)).collect::<Vec<_>>(),
    });
    html::page("overview.html", context)
}

/// Who was matched to whom, by what, and what became of their row. What is in doubt comes first.
fn identities(results: &Results, gradebook: Option<&Filled>) -> Vec<Value> {
    let fate = |row: &super::gradebook::Row| match &row.fate {
        Ok(mark) => mark.clone(),
        Err(reason) => format!("left: {}", reason.phrase()),
    };
    let line = |result: &StudentResult| {
        let student = &result.student;
        let listed = student.name.as_deref().unwrap_or(&student.id);
        let (person, by, is_doubtful) = match &student.standing {
            Standing::Unchecked => return None,
            Standing::Matched { person, sign } => (person.as_str(), sign.phrase(), false),
            Standing::Unmatched(reason) => ("nobody", reason.as_str(), true),
            Standing::Absent => (listed, "handed in nothing", false),
            Standing::Unsure(reason) => (listed, reason.as_str(), true),
        };
        let row = gradebook.zip(student.rows.first()).and_then(|(filled, row)| filled.rows.get(row));
        Some(json!({
            "submission": result.has_files.then(|| student.submission_id()),
            "person": person,
            "by": by,
            "row": row.map_or("no row".to_owned(), fate),
            "is_doubtful": is_doubtful || (gradebook.is_some() && row.is_none()),
        }))
    };
    let mut lines: Vec<Value> = results.students.iter().filter_map(line).collect();
    lines.sort_by_key(|line| line["is_doubtful"] == false);
    let taken: rustc_hash::FxHashSet<&usize> =
        results.students.iter().flat_map(|result| &result.student.rows).collect();
    for (_, row) in gradebook.iter().flat_map(|filled| &filled.rows).filter(|(position, _)| !taken.contains(position)) {
        lines.push(json!({"submission": null, "person": row.person, "by": "", "row": fate(row), "is_doubtful": false}));
    }
    lines
}

fn cell(outcome: &Outcome) -> String {
    let text = match outcome.graded.verdict {
        _ if outcome.overridden.as_ref().is_some_and(|applied| applied.score.is_some()) => {
            format!("{}*", outcome.score)
        }
        Verdict::Review => "?".to_owned(),
        Verdict::Invalid => "!".to_owned(),
        Verdict::Missing => "–".to_owned(),
        _ => outcome.score.to_string(),
    };
    format!("<td class=\"{}\">{text}</td>", outcome.graded.verdict.name())
}

fn exercise(results: &Results, index: usize) -> Value {
    let info = &results.exercises[index];
    let shares = results.students.iter().map(|result| {
        if info.points > 0.0 { result.outcomes[index].score / info.points } else { result.outcomes[index].graded.share }
    });
    let verdicts = Verdict::ALL
        .map(|verdict| (results.count(index, verdict), verdict.name()))
        .into_iter()
        .filter(|&(count, _)| count > 0);
    let group = |group: &crate::grade::Group| {
        let first = |side| {
            group.example.diff.on(side).next().map(|word| if word.is_empty() { "ε".to_owned() } else { excerpt(word) })
        };
        let students: Vec<&str> = group.students.iter().map(|student| student.id.as_str()).collect();
        json!({
            "id": group.id,
            "size": students.len(),
            "students": students.join(", "),
            "missing": first(Side::Missing),
            "extra": first(Side::Extra),
            "kind": group.example.kinds.first(),
        })
    };
    json!({
        "id": info.id,
        "title": info.title,
        "histogram": svg::histogram(shares),
        "mean": format!("{:.1} of {}", results.mean(index), info.points),
        "verdicts": verdicts.map(|(count, name)| format!("{count} {name}")).collect::<Vec<_>>().join(", "),
        "groups": results.groups(index).iter().map(group).collect::<Vec<_>>(),
    })
}
