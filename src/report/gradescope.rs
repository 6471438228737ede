//! The `results.json` of a Gradescope autograder.

use super::card::Sheet;
use super::{safe, text};
use serde_json::json;

pub fn render(sheet: &Sheet) -> String {
    let test = |(number, card): (usize, &super::card::Card)| {
        json!({
            "name": safe::visible(&card.heading),
            "number": (number + 1).to_string(),
            "score": card.score,
            "max_score": card.max_score,
            "status": if card.fails() { "failed" } else { "passed" },
            "output": safe::visible(&text::body(card)),
            "output_format": "text",
            "name_format": "text",
            "visibility": "visible",
        })
    };
    // The top-level output would otherwise be read as markup.
    let tests: Vec<_> = sheet.cards.iter().enumerate().map(test).collect();
    format!(
        "{:#}\n",
        json!({
            "score": sheet.score,
            "output": sheet.total,
            "output_format": "text",
            "stdout_visibility": "hidden",
            "tests": tests,
        })
    )
}
