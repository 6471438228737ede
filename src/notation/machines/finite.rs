//! What the labels of a finite automaton mean.

use super::draft::{Draft, Field};
use crate::model::{Automaton, Edge, Model, Word};
use crate::notation::{Diagnostic, Reader, regex};

pub fn build(draft: Draft, reader: &mut Reader) -> Result<Model, Diagnostic> {
    draft.check(reader)?;
    draft.warn_without_final_state(reader);
    let mut edges = Vec::new();
    for step in &draft.moves {
        for label in &step.inputs {
            for read in readings(label, reader)? {
                reader.place(step)?;
                edges.push(Edge { from: step.from, read, to: step.to });
            }
        }
    }
    Ok(Model::Automaton(Automaton { states: draft.states, edges }))
}

/// The words that a label lets a move read.
pub fn readings(label: &Field, reader: &mut Reader) -> Result<Vec<Word>, Diagnostic> {
    let (text, alphabet, is_jflap) = (label.text.as_str(), reader.declared, reader.layout.is_jflap);
    if is_jflap && !alphabet.has(text) && (text.trim() != text || ["λ", "ε", "Λ"].contains(&text)) {
        reader.read_as(
            label.span,
            text,
            if text.trim().is_empty() || text.trim() == text {
                "ε; JFLAP would take it for a letter"
            } else {
                "having no spaces; JFLAP would take them for letters"
            },
        );
    }
    let free = |sign: char| !alphabet.uses(sign);
    let listed =
        text.trim().strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).filter(|_| free('{')).unwrap_or(text);
    let is_separator = |sign: char| (sign == ',' || ("|/;+".contains(sign) && !alphabet.is_open())) && free(sign);
    let parts: Vec<&str> = if listed.contains(", ") && !free(',') {
        listed.split(", ").collect()
    } else {
        listed.split(is_separator).collect()
    };
    let parts = Some(parts.into_iter().filter(|part| !part.trim().is_empty()).collect::<Vec<_>>())
        .filter(|parts| !parts.is_empty())
        .unwrap_or(vec![text]);
    if is_jflap && parts.len() > 1 {
        reader.read_as(label.span, text, "a list of labels; JFLAP would take it for one word");
    }
    let mut words = Vec::new();
    for part in parts {
        match part.trim().chars().collect::<Vec<char>>()[..] {
            ['[', from, '-', to, ']'] if free('[') => {
                words.extend(regex::range(from, to, label.span, reader)?.into_iter().map(|symbol| vec![symbol]))
            }
            [sign @ ('E' | '^' | '_' | '-')] if free(sign) && !alphabet.is_open() && !is_jflap => {
                reader.read_as(label.span, part.trim(), "ε");
                words.push(Word::new());
            }
            ['Σ'] if free('Σ') => words.extend(crate::model::symbols(alphabet.size()).map(|symbol| vec![symbol])),
            _ => words.push(reader.word(part, label.span)?),
        }
    }
    Ok(words)
}
