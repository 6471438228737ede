//! What the labels of a Turing machine mean, and which symbol is its blank.

use super::draft::{Draft, Field};
use crate::model::machine::{Action, Direction, Halt, Move, Tape};
use crate::model::{Cell, Interner, Machine, Model};
use crate::notation::text::name_key;
use crate::notation::{Diagnostic, Reader, excerpt, limit};

use rustc_hash::FxHashSet;

pub const BLANK: &str = "□";

pub fn direction(text: &str) -> Option<Direction> {
    match text.trim().to_lowercase().as_str() {
        "l" | "left" | "<" | "←" | "-1" => Some(Direction::Left),
        "r" | "right" | ">" | "→" | "+1" => Some(Direction::Right),
        "s" | "n" | "stay" | "none" | "-" | "h" => Some(Direction::Stay),
        _ => None,
    }
}

/// What is read, written and done on each tape. A move that writes nothing writes back what it read.
fn parts<'a>(inputs: &'a [Field], outputs: &'a [Field]) -> Option<Vec<(&'a Field, &'a Field, Direction)>> {
    let tapes = inputs.len();
    let layout = |written: &dyn Fn(usize) -> &'a Field, turn: &dyn Fn(usize) -> usize| {
        (0..tapes)
            .map(|tape| Some((&inputs[tape], written(tape), direction(&outputs[turn(tape)].text)?)))
            .collect::<Option<Vec<_>>>()
    };
    match outputs.len() {
        count if count == tapes => layout(&|tape| &inputs[tape], &|tape| tape),
        count if count == 2 * tapes => layout(&|tape| &outputs[tape], &|tape| tapes + tape)
            .or_else(|| layout(&|tape| &outputs[2 * tape], &|tape| 2 * tape + 1)),
        _ => None,
    }
}

/// What moves read although it is no input, no marker, and no move writes it in place of something else.
fn never_on_tape<'a>(draft: &'a Draft, reader: &Reader) -> Vec<&'a Field> {
    let actions = || draft.moves.iter().filter_map(|step| parts(&step.inputs, &step.outputs)).flatten();
    let written = actions().filter(|(read, write, _)| read.text != write.text).map(|(_, write, _)| &write.text);
    let markers = draft.markers.iter().chain(reader.conventions.end_markers.iter().flatten());
    let known: FxHashSet<String> = written.chain(markers).map(|name| name_key(name)).collect();
    let is_absent = |read: &&Field| !reader.declared.has(&read.text) && !known.contains(&name_key(&read.text));
    actions().map(|(read, ..)| read).filter(|read| !reader.declared.is_open() && is_absent(read)).collect()
}

/// The distinct signs that are never on the tape. Unlike a letter, such a sign is hardly a slip.
fn unexplained_signs<'a>(draft: &'a Draft, reader: &Reader) -> Vec<&'a Field> {
    let (mut signs, mut seen) = (never_on_tape(draft, reader), FxHashSet::default());
    signs.retain(|field| {
        !is_wildcard(field) && !field.text.chars().all(|c| c.is_ascii_alphanumeric()) && seen.insert(&field.text)
    });
    signs
}

/// A linear bounded automaton's markers, where they are used but not declared.
fn guess_markers(draft: &mut Draft, reader: &mut Reader) {
    const PAIRS: [[&str; 2]; 5] = [["⊢", "⊣"], ["<", ">"], ["¢", "$"], ["▷", "◁"], ["⟨", "⟩"]];
    let signs = unexplained_signs(draft, reader);
    let find = |sign: &str| signs.iter().find(|field| field.text == sign).map(|field| field.span);
    let is_open = draft.markers.is_empty() && reader.conventions.end_markers.is_none() && !reader.layout.is_jflap;
    let found = PAIRS.into_iter().find_map(|pair| Some((pair, find(pair[0]).filter(|_| is_open).and(find(pair[1]))?)));
    if let Some(([left, right], span)) = found {
        let guess = Diagnostic::warning(format!("`{left}` and `{right}` were taken for the end markers")).at(span);
        reader.say(
            guess
                .hint(format!("say so with the line `markers: {left} {right}`"))
                .about(crate::notation::Cause::Assumption),
        );
        draft.markers = vec![left.to_owned(), right.to_owned()];
    }
}

/// Some textbooks start the head on the blank before the input.
fn from_leading_blank(machine: &Machine) -> Option<Machine> {
    let start = machine.states.starts[0];
    let expects_blank = machine.moves.iter().any(|step| {
        step.from == start && step.actions[0].read == Machine::BLANK && step.actions[0].direction == Direction::Right
    });
    let mut shifted = (expects_blank && machine.tape == Tape::TwoWay).then(|| machine.clone())?;
    let before = shifted.states.add("start".to_owned(), false);
    let still = Action { read: Machine::BLANK, write: Machine::BLANK, direction: Direction::Stay };
    for cell in (0..=machine.inputs).map(Cell::new) {
        let back = Action { read: cell, write: cell, direction: Direction::Left };
        let actions = [back].into_iter().chain(std::iter::repeat_n(still, machine.tapes - 1)).collect();
        shifted.moves.push(Move { from: before, actions, to: start });
    }
    shifted.states.starts = vec![before];
    Some(shifted)
}

fn is_wildcard(field: &Field) -> bool {
    ["*", "any", "~"].contains(&field.text.as_str())
}

/// The spellings that mean the blank in this machine.
fn blanks(draft: &Draft, reader: &mut Reader) -> Vec<String> {
    let uses = |name: &str| {
        draft
            .moves
            .iter()
            .flat_map(|step| &step.inputs)
            .find(|field| field.text == name)
            .filter(|_| !reader.declared.has(name))
    };
    let mut blanks: Vec<String> =
        ["", BLANK].into_iter().map(String::from).chain(draft.blank.iter().map(|field| field.text.clone())).collect();
    if draft.blank.is_none() && !reader.layout.is_jflap {
        blanks.extend(
            ["_", "blank", "Blank", "' '", "\" \""]
                .into_iter()
                .filter(|name| !reader.declared.has(name))
                .map(String::from),
        );
        let guess = ["B", "#", "Δ", "δ", "b", "ε", "-", "leer", "blanc", "blanco"]
            .into_iter()
            .find_map(uses)
            .or_else(|| unexplained_signs(draft, reader).pop())
            .filter(|_| blanks.iter().all(|name| uses(name).is_none()));
        if let Some(field) = guess {
            reader.say(
                Diagnostic::warning(format!("`{}` was taken for the blank", field.text))
                    .at(field.span)
                    .hint("say so with a line such as `blank: B`")
                    .about(crate::notation::Cause::Assumption),
            );
            blanks.push(field.text.clone());
        }
    }
    blanks
}

/// Sipser's machines often leave it to the names `q_accept` and `q_reject`. A state that rejects never accepts.
fn settle_halting_states(draft: &mut Draft, reader: &mut Reader) {
    let names_decide = !reader.layout.is_jflap && draft.states.finals().next().is_none();
    let sources: FxHashSet<_> = draft.moves.iter().map(|step| step.from).collect();
    for state in draft.states.all().filter(|_| names_decide) {
        let name = draft.states.name(state).to_owned();
        let (lower, halts) = (name.to_lowercase(), !sources.contains(&state));
        let role = match lower.trim_start_matches(['q', '_']).trim_start_matches("halt-") {
            "y" if halts => "yes",
            "n" if halts => "no",
            role => role,
        };
        let meaning = match role {
            "accept" | "acc" | "yes" | "ha" | "h_a" => {
                draft.states.accepting[state.index()] = true;
                "the final state"
            }
            "reject" | "rej" | "no" | "hr" | "h_r" if !draft.rejecting.contains(&state) => {
                draft.rejecting.push(state);
                "the reject state"
            }
            _ => continue,
        };
        let span = reader.layout.names[state.index()];
        reader.read_as(span, &name, meaning);
    }
    draft.rejecting.iter().for_each(|state| draft.states.accepting[state.index()] = false);
}

pub fn build(mut draft: Draft, reader: &mut Reader) -> Result<Model, Diagnostic> {
    settle_halting_states(&mut draft, reader);
    draft.check(reader)?;
    if draft.states.starts.len() > 1 {
        return Err(Diagnostic::error("a Turing machine has one start state").hint("keep one of them"));
    }
    guess_markers(&mut draft, reader);
    let (blanks, mut cells) = (blanks(&draft, reader), Interner::default());
    for field in never_on_tape(&draft, reader).into_iter().filter(|field| !blanks.contains(&field.text)) {
        let message = format!("`{}` is never on the tape, so no move can read it", excerpt(&field.text));
        if is_wildcard(field) && !reader.layout.is_jflap {
            return Err(Diagnostic::error(message).at(field.span).hint("write a move for each symbol"));
        }
        reader.say(Diagnostic::warning(message).at(field.span));
    }
    if reader.declared.is_open() {
        // With no alphabet given, the input symbols are the lower-case letters and digits that the machine reads.
        let read =
            draft.moves.iter().flat_map(|step| step.inputs.first()).filter(|field| !blanks.contains(&field.text));
        read.filter(|field| field.text.chars().all(|c| c.is_lowercase() || c.is_ascii_digit()))
            .try_for_each(|field| reader.symbol(&field.text, field.span).map(drop))?;
    }
    cells.intern(String::new());
    reader.alphabet.declared().iter().for_each(|name| _ = cells.intern(name.clone()));
    let inputs = cells.len() - 1;
    let mut cell = |name: &str| match cells.find(name) {
        _ if blanks.iter().any(|blank| blank == name) => Machine::BLANK,
        known => Cell::new(known.unwrap_or_else(|| cells.intern(name_key(name)))),
    };
    let (tapes, mut moves) = (draft.moves.first().map_or(1, |step| step.inputs.len()), Vec::new());
    for step in &draft.moves {
        let Some(parts) = parts(&step.inputs, &step.outputs)
            .filter(|parts| parts.len() == tapes && (1..=limit::TAPES).contains(&tapes))
        else {
            let fault = Diagnostic::error("this move does not read, write and move once on each tape").at(step.span);
            return Err(fault.hint("write `δ(q0, a) = (q1, X, R)`; a head moves L, R or S"));
        };
        let actions = parts.into_iter().map(|(read, write, direction)| Action {
            read: cell(&read.text),
            write: cell(&write.text),
            direction,
        });
        reader.place(step)?;
        moves.push(Move { from: step.from, actions: actions.collect(), to: step.to });
    }
    let markers = reader.conventions.end_markers.as_ref().map_or(&draft.markers[..], |markers| markers);
    let markers = if let [left, right] = markers { Some((cell(left), cell(right))) } else { None };
    let tape = reader.conventions.tape.or(draft.tape.as_ref().map(tape).transpose()?).unwrap_or(if markers.is_some() {
        Tape::Bounded
    } else {
        Tape::TwoWay
    });
    let declared =
        draft.accept.as_ref().map(|field| if field.text.contains("halt") { Halt::Halting } else { Halt::FinalState });
    let fixed = reader.conventions.tm_accept.or(declared);
    let accept = fixed.unwrap_or(if draft.states.finals().next().is_some() { Halt::FinalState } else { Halt::Halting });
    match fixed {
        Some(Halt::FinalState) => draft.warn_without_final_state(reader),
        None if accept == Halt::Halting => {
            reader.say(Diagnostic::note("there is no final state, so the machine accepts by halting"))
        }
        _ => {}
    }
    let mut cells = cells.into_values();
    cells[0] = BLANK.to_owned();
    let machine = Machine {
        states: draft.states,
        rejecting: draft.rejecting,
        cells,
        inputs,
        tapes,
        moves,
        tape,
        accept,
        markers,
    };
    if let Some(shifted) = from_leading_blank(&machine).filter(|_| !reader.layout.is_jflap) {
        reader.offer("the head starting on the input", "it starting on the blank before it", Model::Machine(shifted));
    }
    Ok(Model::Machine(machine))
}

fn tape(field: &Field) -> Result<Tape, Diagnostic> {
    match field.text.to_lowercase().replace(' ', "-").as_str() {
        "two-way" => Ok(Tape::TwoWay),
        "one-way" => Ok(Tape::OneWay),
        "bounded" => Ok(Tape::Bounded),
        other => Err(Diagnostic::error(format!("`{}` is no kind of tape", excerpt(other)))
            .at(field.span)
            .hint("write two-way, one-way or bounded")),
    }
}
