//! The check that property tests and fuzzing make of any text.

use super::{Context, Markup, Text, inline, language, read};

const LANGUAGES: [Markup; 5] = [Markup::Markdown, Markup::Latex, Markup::Html, Markup::Typst, Markup::Org];

/// Reads a text in each language, and checks that every place lies in it.
pub fn assert_places(text: &str, context: Context) {
    for language in LANGUAGES {
        let source = format!("{}{text}", language::declaration(language));
        let document = read(&source, context);
        let mut texts = inline(&Text::copied(&source, 0), language, context);
        let mut spans = [document.definitions, document.solutions].concat();
        spans.extend(document.markup.iter().map(|&(_, span)| span));
        for block in document.blocks {
            spans.push(block.span);
            for line in block.content.into_lines() {
                assert!(line.formulas.iter().all(|formula| line.text.as_str().get(formula.clone()).is_some()));
                texts.extend(line.marker.into_iter().chain([line.text]));
            }
        }
        for text in &texts {
            spans.extend(text.as_str().char_indices().map(|(at, sign)| text.span(at..at + sign.len_utf8())));
        }
        assert!(spans.iter().all(|span| source.get(span.range()).is_some()), "{source:?}");
    }
}
