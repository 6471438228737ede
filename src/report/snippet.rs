//! A diagnostic as text, with its line quoted and the place underlined.

use super::safe::visible;
use crate::exercise::Fault;
use crate::grade::Remark;
use crate::notation::Severity;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

pub fn remark(remark: &Remark, file: Option<&str>) -> String {
    let level = match remark.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(visible(&remark.message)));
    if let (Some([before, at, after]), Some(line)) =
        (remark.quote.as_ref().map(|parts| parts.each_ref().map(|part| visible(part))), remark.line)
    {
        // The renderer counts columns itself, which would go wrong in a line that was cut short.
        let is_cut = before.starts_with('…');
        if let Some(file) = file.filter(|_| is_cut) {
            group = group.element(Origin::path(file).line(line).char_column(remark.column.unwrap_or(1)));
        }
        let place = AnnotationKind::Primary.span(before.len()..before.len() + at.len());
        group = group.element(
            Snippet::source(before + &at + &after + " ")
                .line_start(line)
                .path(file.filter(|_| !is_cut))
                .annotation(place),
        );
    }
    let rendered = Renderer::plain().term_width(220).render(&[group]);
    let lines = rendered.lines().map(str::trim_end).filter(|line| line.trim_start() != "|").map(str::to_owned);
    lines.chain(remark.hint.as_ref().map(|hint| format!("  = hint: {}", visible(hint)))).collect::<Vec<_>>().join("\n")
}

pub fn faults(faults: &[Fault]) -> String {
    let one = |fault: &Fault| {
        let (path, mut placed) =
            (fault.source.path.display().to_string(), Remark::new(fault.diagnostic.clone(), &fault.source.text));
        if placed.line.is_none() {
            placed.message = format!("{path}: {}", placed.message);
        }
        remark(&placed, Some(&path)) + "\n\n"
    };
    faults.iter().map(one).collect()
}
