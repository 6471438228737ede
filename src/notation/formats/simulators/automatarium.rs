//! Automatarium. A label is a set of characters, and what is popped or pushed is one symbol, however long.

use super::{NOWHERE, implied, one_symbol, saved_by, stack_symbols, tape};
use crate::document::Text;
use crate::model::Alphabet;
use crate::notation::formats::format::{Drafted, Format};
use crate::notation::formats::json::{self, Name};
use crate::notation::formats::sketch::Sketch;
use crate::notation::{Cause, Diagnostic, Kind, Misgiving, Reader, excerpt, limit};
use serde::Deserialize;
use std::collections::BTreeSet;

pub const FORMAT: Format = Format::of_machines(recognises, read);

const TOOL: &str = "Automatarium";
/// A range such as `[0-z]` follows this order.
const RANGE_ORDER: &str = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct File {
    project_type: Option<String>,
    #[serde(default)]
    config: Config,
    #[serde(default)]
    initial_state: Name,
    #[serde(default)]
    states: Vec<State>,
    #[serde(default)]
    transitions: Vec<Transition>,
    /// Only a module has them.
    projects: Option<Vec<File>>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Config {
    #[serde(rename = "type")]
    kind: Option<String>,
    state_prefix: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct State {
    id: Name,
    name: Option<String>,
    #[serde(default)]
    is_final: bool,
    x: Option<f32>,
    y: Option<f32>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Transition {
    from: Name,
    to: Name,
    read: Name,
    pop: Name,
    push: Name,
    write: Name,
    direction: Name,
}

fn recognises(text: &str) -> bool {
    json::has_keys(text, &["states", "transitions", "initialState"])
        && (text.contains("\"projectType\"") || text.contains("\"statePrefix\""))
}

fn read(source: &Text, wanted: Option<Kind>, reader: &mut Reader) -> Result<Drafted, Diagnostic> {
    let mut file: File = json::parse(source, TOOL)?;
    if let Some(projects) = file.projects {
        file = answer_among(projects, wanted, reader)?;
    }
    let kind = kind_of(&file)?;
    let mut sketch = states(&file)?;
    let readable = readable_symbols(&file, kind, reader.declared)?;
    for transition in &file.transitions {
        let ends = (sketch.known(&transition.from.0, NOWHERE)?, sketch.known(&transition.to.0, NOWHERE)?);
        let pop = one_symbol(&transition.pop);
        let push = one_symbol(&transition.push);
        for read in symbols_of(&transition.read.0, &readable, reader) {
            match kind {
                Kind::Pda => sketch.add_move(ends, &[&read, &pop], &[&push], NOWHERE)?,
                Kind::Tm => {
                    sketch.add_move(ends, &[&read], &[&transition.write.0, &transition.direction.0], NOWHERE)?
                }
                Kind::Dfa | Kind::Nfa | Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => {
                    sketch.add_move(ends, &[&read], &[], NOWHERE)?
                }
            }
        }
    }

    let mut draft = sketch.draft;
    if kind == Kind::Pda {
        let stacked = draft.moves.iter().flat_map(|step| [&step.inputs[1], &step.outputs[0]]);
        draft.work_symbols = stack_symbols(stacked.map(|field| field.text.as_str()));
        draft.accept = implied("both");
    } else if kind == Kind::Tm {
        draft.accept = implied("final-state");
        tape::settle_blank(&mut draft, "", reader.declared);
    }
    Ok(Drafted { draft, kind })
}

fn states(file: &File) -> Result<Sketch, Diagnostic> {
    let mut sketch = Sketch::new(saved_by(TOOL));
    let prefix = file.config.state_prefix.as_deref().unwrap_or("q");
    for state in &file.states {
        let name = state.name.clone().filter(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| format!("{}{}", excerpt(prefix), state.id.0));
        let added = sketch.add(&state.id.0, &name, NOWHERE, state.x.zip(state.y))?;
        if state.is_final {
            sketch.set_final(added);
        }
    }
    sketch.draft.states.starts = sketch.find(&file.initial_state.0).into_iter().collect();
    Ok(sketch)
}

/// What a label can read: the alphabet, and on a tape the blank and all that is written.
fn readable_symbols(file: &File, kind: Kind, alphabet: &Alphabet) -> Result<BTreeSet<String>, Diagnostic> {
    let mut readable: BTreeSet<String> = alphabet.declared().iter().cloned().collect();
    if kind == Kind::Tm {
        readable.extend(file.transitions.iter().map(|transition| transition.write.0.clone()));
        readable.insert(String::new());
    }
    if readable.len() > alphabet.size() + limit::SYMBOLS {
        return Err(Diagnostic::too_many("tape symbols", limit::SYMBOLS));
    }
    Ok(readable)
}

/// A module has a project for each of its questions. Where several could be the answer, only a person can choose.
fn answer_among(mut projects: Vec<File>, wanted: Option<Kind>, reader: &mut Reader) -> Result<File, Diagnostic> {
    projects.retain(|project| !project.states.is_empty());
    let fits = |project: &File| wanted.is_none_or(|wanted| kind_of(project).is_ok_and(|kind| kind == wanted.family()));
    if projects.iter().any(fits) {
        projects.retain(fits);
    }
    let hint = "save the one project that answers the exercise";
    if projects.len() > 1 {
        let count = projects.len();
        let message =
            format!("this module of {TOOL} has {count} projects that could be the answer; the first is shown");
        reader.misgivings.push(Misgiving::Always(Diagnostic::error(message).hint(hint).about(Cause::Ambiguity)));
    }
    let empty = || Diagnostic::error(format!("this module of {TOOL} has no machine")).hint(hint).about(Cause::Syntax);
    projects.into_iter().next().ok_or_else(empty)
}

fn kind_of(file: &File) -> Result<Kind, Diagnostic> {
    match file.project_type.as_deref().or(file.config.kind.as_deref()).unwrap_or_default() {
        "FSA" => Ok(Kind::Nfa),
        "PDA" => Ok(Kind::Pda),
        "TM" => Ok(Kind::Tm),
        other => {
            let fault =
                Diagnostic::error(format!("this project has the type `{}`, which is not known", excerpt(other)));
            Err(fault.hint("check that this is the right file").about(Cause::WrongModel))
        }
    }
}

/// The symbols that a label reads. The empty text is ε or the blank.
fn symbols_of(label: &str, readable: &BTreeSet<String>, reader: &mut Reader) -> BTreeSet<String> {
    if label.chars().nth(1).is_none() {
        return BTreeSet::from([label.to_owned()]);
    }
    if let Some(excluded) = label.strip_prefix('!') {
        let listed = excluded.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let excluded = listed.map_or(excluded.to_owned(), |list| list.replace('&', ""));
        let excluded = characters(&excluded, readable, reader.declared);
        return readable.difference(&excluded).cloned().collect();
    }
    let mut symbols = characters(label, readable, reader.declared);
    for separator in [",", "|", " "] {
        if symbols.len() > 1 && !readable.contains(separator) && symbols.remove(separator) {
            reader.read_as(NOWHERE, label, &format!("a list; {TOOL} would take `{separator}` for a letter"));
        }
    }
    symbols
}

/// The characters of a label, with its ranges written out. A range gives only what can be read.
fn characters(label: &str, readable: &BTreeSet<String>, alphabet: &Alphabet) -> BTreeSet<String> {
    let characters: Vec<char> = label.chars().collect();
    let mut rest = &characters[..];
    let mut symbols = BTreeSet::new();
    while let Some(first) = rest.first() {
        if let ['[', from, '-', to, ']', after @ ..] = rest
            && let (Some(from), Some(to)) = (RANGE_ORDER.find(*from), RANGE_ORDER.find(*to))
        {
            let range = RANGE_ORDER.get(from..=to).unwrap_or_default().chars().map(String::from);
            symbols.extend(range.filter(|symbol| alphabet.is_open() || readable.contains(symbol)));
            rest = after;
        } else {
            symbols.insert(first.to_string());
            rest = &rest[1..];
        }
    }
    symbols
}
