//! The `result.json` of Classroom 50.

use super::card::{Card, Sheet};
use super::{Environment, safe, text};
use serde_json::json;

/// Scores are whole numbers there. Rounding down keeps a wrong answer below full marks.
fn whole(card: &Card) -> (u64, u64) {
    let most = card.max_score.ceil() as u64;
    (if card.score >= card.max_score { most } else { card.score.floor() as u64 }, most)
}

pub fn render(sheet: &Sheet, environment: Environment) -> String {
    let test = |card: &Card| {
        json!({
            "test-name": safe::visible(card.id),
            "passed": card.passes(),
            "score": whole(card).0,
            "max-score": whole(card).1,
            "output": safe::visible(&text::body(card)),
        })
    };
    let value = |name| environment(name).unwrap_or_default();
    let result = json!({
        "schema": "classroom50/result/v1",
        "classroom": value("CLASSROOM"),
        "assignment": value("ASSIGNMENT"),
        "submission": value("SUBMISSION_TAG"),
        "commit": value("COMMIT_URL"),
        "release": value("RELEASE_URL"),
        "review": value("REVIEW_URL"),
        "datetime": now(environment),
        "score": sheet.cards.iter().map(|card| whole(card).0).sum::<u64>(),
        "max-score": sheet.cards.iter().map(|card| whole(card).1).sum::<u64>(),
        "tests": sheet.cards.iter().map(test).collect::<Vec<_>>(),
    });
    format!("{result:#}\n")
}

/// The one time that flagrade writes anywhere. `SOURCE_DATE_EPOCH` fixes it.
fn now(environment: Environment) -> String {
    let clock = || std::time::UNIX_EPOCH.elapsed().map_or(0, |elapsed| elapsed.as_secs() as i64);
    let seconds = environment("SOURCE_DATE_EPOCH").and_then(|seconds| seconds.parse().ok()).unwrap_or_else(clock);
    chrono::DateTime::from_timestamp(seconds, 0).unwrap_or_default().to_rfc3339_opts(chrono::SecondsFormat::Secs, true)
}
