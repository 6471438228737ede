//! A document that answers several questions, and the texts that are cut from it.

use super::{Context, Document, Expected, Markup, Span, language};
use crate::model::Alphabet;

/// A part that starts further right than this on its line does not keep its column.
const MOST_PADDING: usize = 500;

pub struct Sheet<'a> {
    pub source: &'a str,
    pub language: Markup,
    pub document: Document,
}

impl<'a> Sheet<'a> {
    /// Reads a sheet before it is known which alphabets its answers have.
    pub fn read(source: &'a str) -> Sheet<'a> {
        let alphabet = Alphabet::open();
        let context = Context { alphabet: &alphabet, expected: Expected::StackOrTape };
        Sheet { source, language: language::of(source, context), document: super::read(source, context) }
    }

    /// A text with only these parts, which are in order, on the lines and in the columns where they stand. It keeps
    /// the earlier definitions of macros, and is read in the sheet's language.
    pub fn excerpt(&self, parts: &[Span]) -> String {
        let last_start = parts.last().map_or(0, |last| last.start);
        let definitions = self.document.definitions.iter().filter(|definition| definition.end <= last_start);
        let mut kept: Vec<Span> = definitions.chain(parts).copied().collect();
        kept.sort_by_key(|span| span.start);
        let mut text = language::declaration(self.language).to_owned();
        // The declaration takes the place of as much padding on the first line.
        let mut columns_taken = text.len();
        let mut at = 0;
        for span in kept {
            let skipped = &self.source[at..span.start.max(at)];
            let lines = skipped.matches('\n').count();
            let columns = skipped.rsplit('\n').next().unwrap_or_default().chars().take(MOST_PADDING).count();
            text.push_str(&"\n".repeat(lines));
            text.push_str(&" ".repeat(if lines == 0 { columns.saturating_sub(columns_taken) } else { columns }));
            text.push_str(&self.source[span.start.max(at)..span.end.max(at)]);
            at = at.max(span.end);
            columns_taken = 0;
        }
        text
    }
}
