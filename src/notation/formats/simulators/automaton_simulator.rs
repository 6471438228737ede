//! automatonsimulator.com: its JSON, or the link that holds it. The stack starts empty, and symbols are characters.

use super::{NOWHERE, characters_of, implied, saved_by, stack_symbols};
use crate::document::Text;
use crate::notation::formats::format::{Drafted, Format};
use crate::notation::formats::json::{self, Name};
use crate::notation::formats::sketch::Sketch;
use crate::notation::{Cause, Diagnostic, Kind, Reader};
use serde::Deserialize;
use std::collections::BTreeMap;

pub const FORMAT: Format = Format::of_machines(recognises, read);

const TOOL: &str = "automatonsimulator.com";

#[derive(Deserialize)]
struct File {
    dfa: Option<Machine<Name>>,
    nfa: Option<Machine<Vec<Name>>>,
    /// By what is popped.
    pda: Option<Machine<BTreeMap<String, Vec<Push>>>>,
    #[serde(default)]
    states: BTreeMap<String, Drawn>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Machine<T> {
    #[serde(default)]
    start_state: Name,
    accept_states: Vec<Name>,
    /// By state, and then by what is read.
    transitions: BTreeMap<String, BTreeMap<String, T>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Push {
    state: Name,
    #[serde(default)]
    stack_push_chars: Name,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Drawn {
    left: Option<f32>,
    top: Option<f32>,
    display_id: Option<String>,
}

/// The start state stands at a fixed place, which is not saved.
const START_POINT: (f32, f32) = (25.0, 250.0);

/// The JSON after the `#` of a text that is one link.
fn linked(text: &str) -> Option<String> {
    let (address, fragment) = text.trim().trim_matches(['<', '>']).split_once('#')?;
    let is_link = address.starts_with("http") && !address.contains(char::is_whitespace) && !fragment.contains('\n');
    if is_link { Some(percent_encoding::percent_decode_str(fragment).decode_utf8_lossy().into_owned()) } else { None }
}

fn recognises(text: &str) -> bool {
    let decoded = linked(text);
    let text = decoded.as_deref().unwrap_or(text);
    json::has_keys(text, &["type", "startState", "acceptStates"])
        && ["dfa", "nfa", "pda"].iter().any(|kind| json::has_keys(text, &[kind]))
}

fn read(source: &Text, _: Option<Kind>, _: &mut Reader) -> Result<Drafted, Diagnostic> {
    let file: File = match linked(source.as_str()) {
        Some(decoded) => json::parse(&Text::standing_for(&decoded, source.whole_span()), TOOL)?,
        None => json::parse(source, TOOL)?,
    };
    let mut sketch = Sketch::new(saved_by(TOOL));
    for (id, drawn) in &file.states {
        let point = drawn.left.zip(drawn.top).unwrap_or(START_POINT);
        sketch.add(id, drawn.display_id.as_deref().unwrap_or(id), NOWHERE, Some(point))?;
    }
    let add = |sketch: &mut Sketch, [from, to]: [&str; 2], inputs: &[&str], outputs: &[&str]| {
        let ends = (sketch.named(from, NOWHERE)?, sketch.named(to, NOWHERE)?);
        sketch.add_move(ends, inputs, outputs, NOWHERE)
    };
    let mut kind = Kind::Nfa;
    if let Some(dfa) = &file.dfa {
        for (from, read, to) in dfa.mark_and_list(&mut sketch)? {
            add(&mut sketch, [from, &to.0], &[read], &[])?;
        }
    } else if let Some(nfa) = &file.nfa {
        for (from, read, targets) in nfa.mark_and_list(&mut sketch)? {
            for to in targets {
                add(&mut sketch, [from, &to.0], &[read], &[])?;
            }
        }
    } else if let Some(pda) = &file.pda {
        kind = Kind::Pda;
        let mut stacked = String::new();
        for (from, read, by_top) in pda.mark_and_list(&mut sketch)? {
            for (pop, pushes) in by_top {
                for push in pushes {
                    add(&mut sketch, [from, &push.state.0], &[read, pop], &[&push.stack_push_chars.0])?;
                    stacked.extend([pop.as_str(), &push.stack_push_chars.0]);
                }
            }
        }
        sketch.draft.work_symbols = stack_symbols(characters_of(&stacked).map(str::trim));
        sketch.draft.accept = implied("final-state");
    } else {
        let fault = Diagnostic::error(format!("this file from {TOOL} holds no machine"));
        return Err(fault.hint("copy all the text that the simulator shows").about(Cause::Syntax));
    }
    Ok(Drafted { draft: sketch.draft, kind })
}

impl<T> Machine<T> {
    /// Marks the start and final states, and gives each state and symbol with where they lead.
    fn mark_and_list(&self, sketch: &mut Sketch) -> Result<Vec<(&str, &str, &T)>, Diagnostic> {
        if !self.start_state.0.is_empty() {
            sketch.draft.states.starts = vec![sketch.named(&self.start_state.0, NOWHERE)?];
        }
        for name in &self.accept_states {
            let state = sketch.named(&name.0, NOWHERE)?;
            sketch.set_final(state);
        }
        let mut moves = Vec::new();
        for (from, row) in &self.transitions {
            moves.extend(row.iter().map(|(read, to)| (from.as_str(), read.as_str(), to)));
        }
        Ok(moves)
    }
}
