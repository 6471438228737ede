//! The files of simulators. Each tool's own conventions hold, so that a machine behaves as it did when its author
//! tested it.

mod acceptance;
pub mod automatarium;
pub mod automaton_simulator;
pub mod cs103;
pub mod flaci;
pub mod flaci_grammar;
pub mod morphett;
pub mod racso;
mod tape;
#[cfg(test)]
mod tests;
pub mod turing_io;
pub mod turing_simulator;
mod yaml;
pub mod yaml_automaton;

use super::json::Name;
use crate::document::Text;
use crate::notation::Span;
use crate::notation::draft::{Field, Medium, Source};
use std::collections::BTreeSet;

/// The place of everything in a file of JSON, whose parser keeps none.
const NOWHERE: Span = Span { start: 0, end: 0 };

/// The files of a tool in which states are marked with the mouse.
const fn saved_by(simulator: &'static str) -> Medium {
    Medium {
        source: Source::Saved,
        simulator: Some(simulator),
        may_lack_start: false,
        start_hint: "mark one state as the start, and save again",
        final_hint: "mark the states that accept, and save again",
        bottom_hint: None,
    }
}

/// A declaration that the tool makes, and that stands nowhere in the file.
fn implied(text: &str) -> Option<Field> {
    Some(Field::new(text, NOWHERE))
}

/// The lines that hold anything before `comment`, without it, each with its place.
fn code_lines<'a>(source: &'a Text, comment: &'a str) -> impl Iterator<Item = (&'a str, Span)> {
    let mut offset = 0;
    source.as_str().split_inclusive('\n').filter_map(move |line| {
        let code = without_comment(line, comment);
        let start = offset + line.len() - line.trim_start().len();
        offset += line.len();
        if code.is_empty() { None } else { Some((code, source.span(start..start + code.len()))) }
    })
}

fn without_comment<'a>(line: &'a str, comment: &str) -> &'a str {
    line.split_once(comment).map_or(line, |(code, _)| code).trim()
}

/// Spaces part the symbols of a draft, so a symbol has none.
fn one_symbol(name: &Name) -> String {
    name.0.replace(char::is_whitespace, "␣")
}

/// Each character as a text of its own.
fn characters_of(text: &str) -> impl Iterator<Item = &str> {
    text.char_indices().map(|(at, character)| &text[at..at + character.len_utf8()])
}

/// The stack symbols of a machine. A typed `ε` or `λ` is evidently none.
fn stack_symbols<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<String> {
    let symbols: BTreeSet<&str> = texts.filter(|text| !["", "ε", "λ"].contains(text)).collect();
    symbols.into_iter().map(str::to_owned).collect()
}
