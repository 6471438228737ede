//! Keeps users' text as text, wherever it is written.

use crate::notation::text::is_invisible_control;
use rustc_hash::FxHashSet;

/// Without the characters that steer terminals, reorder text, or are illegal in XML.
pub fn visible(text: &str) -> String {
    text.chars()
        .map(
            |character| {
                if is_invisible_control(character) && !"\n\t".contains(character) { '\u{fffd}' } else { character }
            },
        )
        .collect()
}

/// Also without anything that a CI runner takes for a command. GitHub's obeys `::` after any indentation, and `##[`
/// anywhere in a line; Azure's obeys `##vso[`.
pub fn inert(text: &str) -> String {
    let text = visible(text).replace("##[", "## [").replace("##vso[", "## vso[");
    let line =
        |line: &str| if line.trim_start().starts_with("::") { line.replacen("::", ": :", 1) } else { line.to_owned() };
    if text.contains("::") { text.split_inclusive('\n').map(line).collect() } else { text }
}

/// For HTML, SVG and XML.
pub fn markup(text: &str) -> String {
    visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Writes a sentence whose quotations stand in backticks, the quotations by `code` and the rest by `plain`.
pub fn with_code(text: &str, plain: fn(&str) -> String, code: fn(&str) -> String) -> String {
    if text.matches('`').count() % 2 == 1 || text.contains("``") {
        return plain(text);
    }
    text.split('`').enumerate().map(|(index, part)| if index % 2 == 1 { code(part) } else { plain(part) }).collect()
}

/// A spreadsheet runs a cell that starts like a formula.
pub fn cell(text: &str) -> String {
    let text = visible(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with('\t') {
        format!("'{text}")
    } else {
        text
    }
}

/// One file name for each id, valid on every system and distinct even where case is ignored.
pub fn file_names<'a>(ids: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let name = |id: &str| {
        let plain = id
            .chars()
            .take(50)
            .map(|character| if character.is_alphanumeric() || "-_.@".contains(character) { character } else { '_' });
        let mut stem = plain.collect::<String>().trim_matches(['.', '-']).to_owned();
        let device = stem.split('.').next().unwrap_or_default().to_ascii_lowercase();
        if ["", "con", "prn", "aux", "nul"].contains(&device.as_str())
            || (device.len() == 4 && ["com", "lpt"].contains(&device.trim_end_matches(|c: char| c.is_ascii_digit())))
        {
            stem.insert(0, '_');
        }
        (1..)
            .map(|copy| if copy == 1 { stem.clone() } else { format!("{stem}-{copy}") })
            .find(|name| taken.insert(name.to_lowercase()))
            .unwrap_or(stem)
    };
    ids.map(name).collect()
}
