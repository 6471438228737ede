//! Files that format 1 put into users' hands. They are never regenerated: every later version must keep reading them.

use crate::support::*;
use serde_json::Value;

fn released() -> Scratch {
    let scratch = Scratch::with(&[]);
    scratch.put(".", &repository("fixtures/released/1"));
    scratch
}

#[test]
fn sealed_exercises_still_lint_and_give_their_verdicts() {
    let scratch = released();
    scratch.run("lint sealed", 0);
    let (then, now) = (Results::parse(&scratch.read("results.json")), scratch.grade("sealed"));
    assert_eq!(now.ids(), then.ids());
    for student in &then.students {
        for answer in &student.answers {
            now.answer(&student.id, &answer.exercise).is(&answer.verdict);
        }
    }
    assert!(now.answer("ada-example", "q1").proved);
}

#[test]
fn overrides_still_find_their_answer_and_their_group() {
    let results = released().grade("");
    for (student, exercise, score) in [("bo-example", "q2", 7.0), ("bo-example", "q1", 4.5), ("cy-example", "q1", 4.5)]
    {
        let answer = results.answer(student, exercise);
        assert_eq!((answer.score, answer.overridden.as_ref().unwrap().stale), (score, false));
    }
    assert_eq!(results.warnings, [""; 0]);
}

/// Fields may be added, and wording and partial credit may change. Nothing may go, or change its type.
fn assert_keeps(then: &Value, now: &Value, path: &str) {
    // A position is a number or null in format 1, and a place that had none may be given one.
    if then.is_null() && now.is_u64() && (path.ends_with(".places.line") || path.ends_with(".places.column")) {
        return;
    }
    assert_eq!(std::mem::discriminant(then), std::mem::discriminant(now), "{path}: {then} is now {now}");
    match then {
        Value::Object(fields) => {
            fields.iter().for_each(|(key, value)| assert_keeps(value, &now[key], &format!("{path}.{key}")))
        }
        Value::Array(items) => {
            let kept = if path.ends_with("students") || path.ends_with("answers") { items.len() } else { 1 };
            items.iter().take(kept).enumerate().for_each(|(index, item)| assert_keeps(item, &now[index], path));
        }
        Value::Null | Value::Bool(_) | Value::Number(_) | Value::String(_) => {
            if [".id", ".exercise", ".verdict", ".max_score", ".missing", ".extra"]
                .iter()
                .any(|key| path.ends_with(key))
            {
                assert_eq!(then, now, "{path}");
            }
        }
    }
}

#[test]
fn results_keep_every_field_that_scripts_may_rely_on() {
    let scratch = released();
    assert_eq!(scratch.grade("").format, 1);
    assert_keeps(&json(&scratch.read("results.json")), &json(&scratch.read("reports/results.json")), "");
}
