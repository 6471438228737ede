//! The instructor's own scores and comments, which outlast every rerun.

use super::Results;
use crate::exercise::{Fault, SpecFile};
use crate::notation::Diagnostic;
use crate::notation::text::nearest;
use crate::submission::{Student, printable};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct File {
    #[serde(rename = "override")]
    entries: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    exercise: String,
    student: Option<String>,
    /// All wrong answers with one language, as the overview names them.
    group: Option<String>,
    /// The version of the answer that was looked at, as the overview names it.
    answer: Option<String>,
    score: Option<f64>,
    comment: Option<String>,
}

impl Entry {
    fn target(&self) -> (&str, &Option<String>, &Option<String>) {
        (&self.exercise, &self.student, &self.group)
    }
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Applied {
    pub score: Option<f64>,
    pub comment: Option<String>,
    pub automatic_score: f64,
    /// The answer has changed since the override was written.
    pub stale: bool,
}

/// For overrides that name no `answer`: the one that each first met.
pub type Memory = BTreeMap<String, String>;

pub struct Overrides {
    file: SpecFile,
    entries: Vec<Entry>,
}

impl Overrides {
    /// If `is_part`, the exercises are only part of the course, and overrides for others are left aside.
    pub fn load(path: &Path, exercises: &[super::Task], is_part: bool) -> Result<Overrides, Vec<Fault>> {
        let mut faults = Vec::new();
        let file = SpecFile::read::<File>(path, &mut faults);
        let entries = file.table.clone().try_into::<File>().unwrap_or_default().entries;
        for (index, entry) in entries.iter().enumerate() {
            let (key, fault) = match exercises.iter().find(|exercise| exercise.id == entry.exercise) {
                None if is_part => continue,
                None => {
                    let near = nearest(&entry.exercise, exercises.iter().map(|exercise| exercise.id.as_str()));
                    (
                        "exercise",
                        Diagnostic {
                            hint: near.map(|near| format!("did you mean `{near}`?")),
                            ..Diagnostic::error("there is no such exercise")
                        },
                    )
                }
                _ if entry.student.is_some() == entry.group.is_some() => {
                    ("exercise", Diagnostic::error("an override names either a `student` or a `group`"))
                }
                _ if entry.score.is_none() && entry.comment.is_none() => {
                    ("exercise", Diagnostic::error("this override has neither a `score` nor a `comment`"))
                }
                Some(exercise) if entry.score.is_some_and(|score| !(0.0..=exercise.points).contains(&score)) => {
                    ("score", Diagnostic::error(format!("the score must lie between 0 and {}", exercise.points)))
                }
                _ if entries[..index].iter().any(|earlier| earlier.target() == entry.target()) => {
                    ("exercise", Diagnostic::error("this repeats an earlier override").hint("keep one of the two"))
                }
                _ => continue,
            };
            faults.push(file.fault(&format!("override.{index}.{key}"), fault));
        }
        if faults.is_empty() { Ok(Overrides { file, entries }) } else { Err(faults) }
    }

    /// A student's own override wins over their team's, and that over a group's. Returns what to remember for the next run.
    pub fn apply(&self, results: &mut Results, memory: &Memory) -> Memory {
        let (mut remembered, mut entries) = (memory.clone(), self.entries.iter().enumerate().collect::<Vec<_>>());
        let teams: Vec<_> = results.students.iter().filter_map(|result| result.student.team.clone()).collect();
        let is_team =
            |name: &str| teams.iter().any(|team| team.id == name || team.platform_id.as_deref() == Some(name));
        // A team's number may be some participant's too.
        let is_called = |student: &Student, name: &str| match &student.team {
            Some(team) if team.id == name || team.platform_id.as_deref() == Some(name) => true,
            _ => student.id == name || (student.platform_id.as_deref() == Some(name) && !is_team(name)),
        };
        entries.sort_by_key(|(_, entry)| entry.student.as_ref().map(|name| !is_team(&printable(name))));
        for (index, entry) in entries {
            let Some(exercise) = results.exercises.iter().position(|exercise| exercise.id == entry.exercise) else {
                continue;
            };
            let mut is_used = false;
            let name = entry.student.as_deref().map(printable);
            for result in &mut results.students {
                let (student, outcome) = (&result.student, &mut result.outcomes[exercise]);
                let is_named = name.as_ref().is_some_and(|name| is_called(student, name));
                if !is_named && (entry.group.is_none() || entry.group != outcome.graded.group) {
                    continue;
                }
                // Rewriting an override's score or comment counts as looking at the answer again.
                let key = format!("{} {} {:?} {:?}", student.id, entry.exercise, entry.score, entry.comment);
                let seen =
                    entry.answer.as_ref().or(memory.get(&key)).filter(|_| is_named).unwrap_or(&outcome.digest).clone();
                let applied =
                    outcome.overridden.get_or_insert(Applied { automatic_score: outcome.score, ..Applied::default() });
                (applied.score, applied.comment, applied.stale) = (
                    entry.score.or(applied.score),
                    entry.comment.clone().or(applied.comment.take()),
                    seen != outcome.digest && !outcome.aliases.contains(&seen),
                );
                outcome.score = applied.score.unwrap_or(outcome.score);
                results.warnings.extend(applied.stale.then(|| {
                    format!(
                        "{}: the answer of {} has changed since its override was written; the override still applies",
                        entry.exercise, student.id
                    )
                }));
                remembered.extend((is_named && entry.answer.is_none()).then_some((key, seen)));
                is_used = true;
            }
            if !is_used {
                let fault = self.file.fault(&format!("override.{index}.exercise"), Diagnostic::note(""));
                let (line, whom) = (
                    fault.diagnostic.span.unwrap_or_default().position(&fault.source.text).0,
                    entry.student.as_ref().or(entry.group.as_ref()),
                );
                results.warnings.push(format!(
                    "{}: the override at line {line} is for `{}`, which matches no answer now",
                    entry.exercise,
                    whom.map_or("", String::as_str)
                ));
            }
        }
        remembered
    }
}
