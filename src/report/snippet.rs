//! A diagnostic as text, with its line quoted and the place underlined.

use super::safe::visible;
use super::toned::{Tone, Toned};
use crate::exercise::Fault;
use crate::grade::Remark;
use crate::notation::{Diagnostic, Severity};
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use std::path::Path;

/// The renderer would cut a longer line. A quotation has been cut already, and is never this long.
const WIDEST_LINE: usize = 220;

pub fn remark(remark: &Remark, file: Option<&str>) -> Toned {
    let level = match remark.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(visible(&remark.message)));
    if let Some(quote) = &remark.quote
        && let Some(line) = remark.line
    {
        let [before, at, after] = quote.each_ref().map(|part| visible(part));
        // The renderer counts columns itself, which would go wrong in a line that was cut short.
        let is_cut = before.starts_with('…');
        if is_cut && let Some(file) = file {
            group = group.element(Origin::path(file).line(line).char_column(remark.column.unwrap_or(1)));
        }
        let place = AnnotationKind::Primary.span(before.len()..before.len() + at.len());
        let path = if is_cut { None } else { file };
        group =
            group.element(Snippet::source(before + &at + &after + " ").line_start(line).path(path).annotation(place));
    }
    let rendered = Renderer::plain().term_width(WIDEST_LINE).render(&[group]);
    let lines = rendered.lines().map(str::trim_end).filter(|line| line.trim_start() != "|").map(str::to_owned);
    let hint = remark.hint.as_ref().map(|hint| format!("  = hint: {}", visible(hint)));
    let text = lines.chain(hint).collect::<Vec<_>>().join("\n");
    match remark.severity {
        Severity::Error => Toned::new(Tone::Error, text),
        Severity::Warning => Toned::new(Tone::Warning, text),
        Severity::Note => text.into(),
    }
}

/// A diagnostic without a place names its file in its message.
pub fn in_file(diagnostic: &Diagnostic, path: &Path, text: &str) -> Toned {
    let path = path.display().to_string();
    let mut placed = Remark::new(diagnostic.clone(), text);
    if placed.line.is_none() {
        placed.message = format!("{path}: {}", placed.message);
    }
    remark(&placed, Some(&path))
}

pub fn faults(faults: &[Fault]) -> Toned {
    let mut text = Toned::default();
    for fault in faults {
        text += in_file(&fault.diagnostic, &fault.source.path, &fault.source.text) + "\n\n";
    }
    text
}
