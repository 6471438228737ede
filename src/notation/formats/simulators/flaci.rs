//! FLACI's automata. A symbol is a whole string, and a label of a pushdown automaton has the stack symbol first.

use super::{NOWHERE, implied, one_symbol, saved_by, stack_symbols, tape};
use crate::document::Text;
use crate::notation::formats::format::{Drafted, Format, holds_other};
use crate::notation::formats::json::{self, Name};
use crate::notation::formats::sketch::Sketch;
use crate::notation::{Cause, Diagnostic, Kind, Reader, excerpt};
use serde::Deserialize;

pub const FORMAT: Format = Format::of_machines(recognises, read);

const TOOL: &str = "FLACI";

#[derive(Deserialize)]
struct File {
    #[serde(rename = "type")]
    kind: String,
    automaton: Automaton,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Automaton {
    /// Its first entry is the bottom of the stack, or the blank.
    #[serde(default)]
    stack_alphabet: Vec<Name>,
    states: Vec<State>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct State {
    #[serde(rename = "ID")]
    id: Name,
    #[serde(default)]
    name: Name,
    #[serde(default)]
    start: bool,
    #[serde(default, rename = "Final")]
    is_final: bool,
    #[serde(rename = "x")]
    x: Option<f32>,
    #[serde(rename = "y")]
    y: Option<f32>,
    #[serde(default)]
    transitions: Vec<Transition>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Transition {
    target: Name,
    #[serde(default)]
    labels: Vec<Label>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Label {
    Symbol(Name),
    Stack(Name, Name, Vec<Name>),
    Tape(Name, Name, Name),
    Other(serde::de::IgnoredAny),
}

fn recognises(text: &str) -> bool {
    json::has_keys(text, &["type", "automaton", "Alphabet"])
}

fn read(source: &Text, _: Option<Kind>, reader: &mut Reader) -> Result<Drafted, Diagnostic> {
    let File { kind, automaton } = json::parse(source, TOOL)?;
    let kind = kind_of(&kind)?;
    let mut sketch = Sketch::new(saved_by(TOOL));
    for state in &automaton.states {
        let added = sketch.add(&state.id.0, &state.name.0, NOWHERE, state.x.zip(state.y))?;
        if state.is_final {
            sketch.set_final(added);
        }
        if state.start && sketch.draft.states.starts.is_empty() {
            sketch.draft.states.starts.push(added);
        }
    }
    let mut stacked: Vec<String> = automaton.stack_alphabet.iter().map(one_symbol).collect();
    for state in &automaton.states {
        add_moves(state, kind, &mut sketch, &mut stacked)?;
    }

    let mut draft = sketch.draft;
    let first = automaton.stack_alphabet.first().cloned().unwrap_or_default();
    if kind == Kind::Pda {
        draft.bottom = implied(&one_symbol(&first));
        draft.work_symbols = stack_symbols(stacked.iter().map(String::as_str));
        draft.accept = implied("final-state");
    } else if kind == Kind::Tm {
        draft.accept = implied("final-state");
        tape::settle_blank(&mut draft, &first.0, reader.declared);
        tape::accept_only_on_halting(&mut draft, reader.declared)?;
    }
    Ok(Drafted { draft, kind })
}

/// Adds the moves out of a state, and notes in `stacked` what they pop and push.
fn add_moves(state: &State, kind: Kind, sketch: &mut Sketch, stacked: &mut Vec<String>) -> Result<(), Diagnostic> {
    for transition in &state.transitions {
        let ends = (sketch.known(&state.id.0, NOWHERE)?, sketch.known(&transition.target.0, NOWHERE)?);
        for label in &transition.labels {
            match label {
                Label::Symbol(read) if kind == Kind::Nfa => sketch.add_move(ends, &[&read.0], &[], NOWHERE)?,
                Label::Stack(pop, read, push) if kind == Kind::Pda => {
                    let pushed: Vec<String> = push.iter().map(one_symbol).collect();
                    sketch.add_move(ends, &[&read.0, &one_symbol(pop)], &[&pushed.join(" ")], NOWHERE)?;
                    stacked.extend(pushed);
                    stacked.push(one_symbol(pop));
                }
                Label::Tape(read, write, direction) if kind == Kind::Tm => {
                    sketch.add_move(ends, &[&read.0], &[&write.0, &direction.0], NOWHERE)?;
                }
                Label::Symbol(_) | Label::Stack(..) | Label::Tape(..) | Label::Other(_) => {
                    let message =
                        format!("a label out of {} does not fit this type of automaton", excerpt(&state.name.0));
                    return Err(Diagnostic::error(message).hint("save the file from FLACI again").about(Cause::Syntax));
                }
            }
        }
    }
    Ok(())
}

/// The types have German names.
fn kind_of(name: &str) -> Result<Kind, Diagnostic> {
    let what = match name {
        "DEA" | "NEA" => return Ok(Kind::Nfa),
        "DKA" | "NKA" => return Ok(Kind::Pda),
        "TM" => return Ok(Kind::Tm),
        "MEALY" => "a Mealy machine".to_owned(),
        "MOORE" => "a Moore machine".to_owned(),
        _ => format!("something of the type `{}`", excerpt(name)),
    };
    Err(holds_other(TOOL, &what))
}
