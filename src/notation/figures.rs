//! The drawings in a document, and the files of simulators that were pasted into it.

use super::page::{Page, Setting};
use super::typed::{Drawn, Figure, Figures};
use super::{Diagnostic, Kind, Reader, formats};
use std::rc::Rc;

pub fn read(page: &Page, kind: Kind, reader: &Reader) -> Figures {
    let mut figures = Figures::new();
    let mut add = |first: usize, lines: usize, read: &dyn Fn(&mut Reader) -> Option<Result<_, Diagnostic>>| {
        let mut own = reader.scratch();
        if let Some(draft) = read(&mut own) {
            let drawn =
                draft.map(|draft| Rc::new(Drawn { draft, diagnostics: own.diagnostics, misgivings: own.misgivings }));
            figures.insert(first, Figure { lines, drawn });
        }
    };
    for (index, line) in page.lines().iter().enumerate() {
        if let Setting::Drawing(language) = line.setting {
            add(index, 1, &|own| Some(formats::drawing(language, line.text(), kind, own)));
        }
    }
    for listing in page.listings() {
        // Paragraphs that are no whole file of a simulator are typed text.
        let counts = |draft: &Result<_, _>| draft.is_ok() || listing.setting == Setting::Code;
        add(listing.lines.start, listing.lines.len(), &|own| formats::pasted(&listing.text, kind, own).filter(counts));
    }
    figures
}

/// The kind of machine in the last drawing, if the page has no rules, whose parse tree that would be.
pub fn kind_of(page: &Page, reader: &Reader) -> Option<Kind> {
    let is_text = |setting| !matches!(setting, Setting::Drawing(_));
    if page.lines().iter().any(|line| is_text(line.setting) && line.body().as_str().starts_with("S →")) {
        return None;
    }
    page.lines().iter().rev().find_map(|line| {
        let Setting::Drawing(language) = line.setting else { return None };
        Some(formats::kind_drawn(language, line.text(), reader))
    })
}
