//! Builds a Turing machine: its moves, its tape, and when it accepts.
//!
//! The order of the fields is settled first, and then which names are the blank, markers or wildcards. Each wildcard
//! becomes a move for every symbol that it covers. Each doubtful choice is built once more the other way, and offered.

use super::actions::{self, Actions, DraftAction, Order};
use super::cells::Cells;
use super::wildcard::Wildcard;
use super::{Draft, Field};
use crate::model::machine::{Action, Direction, Halt, Move, Tape};
use crate::model::{Cell, Machine, Model, State};
use crate::notation::{Cause, Diagnostic, Misgiving, Reader, excerpt, limit};
use rustc_hash::FxHashSet;

/// In the place of the symbol to write, these may say that there is none.
const SIGNS_FOR_NO_SYMBOL: [&str; 4] = ["", "-", "--", "ε"];

/// How the doubtful parts of a machine are read.
#[derive(Clone, Copy)]
struct Choices {
    any: AnyMeans,
    gap: GapMeans,
}

#[derive(Clone, Copy, PartialEq)]
enum AnyMeans {
    WhatNoOtherMoveReads,
    EverySymbol,
}

/// What a sign for no symbol does, if no move reads it.
#[derive(Clone, Copy, PartialEq)]
enum GapMeans {
    NoChange,
    ASymbol,
}

pub fn build(draft: Draft, reader: &mut Reader) -> Result<Model, Diagnostic> {
    if draft.states.starts.len() > 1 {
        let fault = Diagnostic::error("a Turing machine has one start state");
        return Err(fault.hint("keep one of them").about(Cause::Syntax));
    }
    let orders = actions::fitting_orders(&draft)?;
    let actions = &orders[0];
    if actions.order == Order::DirectionsFirst {
        let note = Diagnostic::note(format!("the moves were read with {}", actions.order.describe()));
        reader.say(note.at(draft.moves[0].span).about(Cause::Spelling));
    }
    if actions.order == Order::Quadruples {
        // The books that use these differ on where the head starts.
        let assumed = Diagnostic::warning(format!("the moves were read with {}", actions.order.describe()));
        reader.say(assumed.at(draft.moves[0].span).about(Cause::Assumption));
        let doubt =
            Diagnostic::error("this machine has other conventions, and is wrong with the head starting on the input");
        reader.misgivings.push(Misgiving::IfWrong(doubt.about(Cause::Ambiguity)));
    }
    let usual = Choices { any: AnyMeans::WhatNoOtherMoveReads, gap: GapMeans::NoChange };
    let machine = assemble(&draft, actions, usual, reader)?;
    if draft.medium.is_simulated() {
        return Ok(Model::Machine(machine));
    }

    let mut offer = |taken: &str, other: &str, actions: &Actions, choices: Choices| {
        reader.offer_built(taken, other, |reader| assemble(&draft, actions, choices, reader).map(Model::Machine));
    };
    for other in &orders[1..] {
        offer(actions.order.describe(), other.order.describe(), other, usual);
    }
    if !gaps(&draft, actions).is_empty() {
        let choices = Choices { gap: GapMeans::ASymbol, ..usual };
        offer("nothing written where a move names no symbol", "that sign or a blank written", actions, choices);
    }
    let alphabet = reader.declared;
    if actions.all().any(|action| Wildcard::parse(&action.read.text, alphabet) == Some(Wildcard::Any)) {
        let choices = Choices { any: AnyMeans::EverySymbol, ..usual };
        reader.offer_built("a wildcard for what no other move reads", "it standing for every symbol", |reader| {
            assemble(&draft, actions, choices, reader).map(Model::Machine)
        });
    }
    let star = actions.all().map(|action| action.read).find(|read| read.text == "*");
    if draft.blank.is_none() && star.is_some() && !machine.cells.iter().any(|name| name == "*") {
        let starred = Draft { blank: star.cloned(), ..draft.clone() };
        reader.offer_built("`*` as a wildcard", "it as the blank", |reader| {
            assemble(&starred, actions, usual, reader).map(Model::Machine)
        });
    }
    if let Some(shifted) = from_leading_blank(&machine) {
        reader.offer("the head starting on the input", "it starting on the blank before it", Model::Machine(shifted));
    }
    Ok(Model::Machine(machine))
}

/// The signs for no symbol that are written, but never read.
fn gaps(draft: &Draft, actions: &Actions) -> Vec<&'static str> {
    if draft.medium.is_simulated() {
        return Vec::new();
    }
    let is_gap = |sign: &&str| {
        actions.all().any(|action| action.write.is_some_and(|write| write.text == *sign))
            && actions.all().all(|action| action.read.text != *sign)
            && draft.blank.as_ref().is_none_or(|blank| blank.text != *sign)
            && draft.work_symbols.iter().all(|symbol| symbol != sign)
    };
    SIGNS_FOR_NO_SYMBOL.into_iter().filter(is_gap).collect()
}

fn assemble(draft: &Draft, actions: &Actions, choices: Choices, reader: &mut Reader) -> Result<Machine, Diagnostic> {
    let mut cells = Cells::new(draft, actions, reader)?;
    let mut gaps = if choices.gap == GapMeans::NoChange { gaps(draft, actions) } else { Vec::new() };
    gaps.retain(|sign| !reader.declared.has(sign));
    let mut patterns: Vec<Vec<Pattern>> = Vec::new();
    for actions in &actions.of_moves {
        patterns.push(actions.iter().map(|action| Pattern::new(action, &gaps, choices, &mut cells, reader)).collect());
    }
    let markers = cells.markers();
    let moves = expand(draft, &patterns, &cells, reader)?;
    let declared_tape = draft.tape.as_ref().map(tape).transpose()?;
    let usual_tape = if markers.is_some() { Tape::Bounded } else { Tape::TwoWay };
    Ok(Machine {
        states: draft.states.clone(),
        rejecting: draft.rejecting.clone(),
        inputs: cells.inputs,
        cells: cells.into_names(),
        tapes: patterns.first().map_or(1, Vec::len),
        moves,
        tape: reader.conventions.tape.or(declared_tape).unwrap_or(usual_tape),
        accept: acceptance(draft, reader),
        markers,
    })
}

/// An action that may read many cells.
struct Pattern {
    reads: Reads,
    write: Option<Cell>,
    direction: Direction,
}

enum Reads {
    One(Cell),
    /// The symbols of the alphabet, without these.
    InputsBut(Vec<Cell>),
    AllBut(Vec<Cell>),
    /// What no other move from the same state reads.
    TheRest,
}

impl Pattern {
    fn new(action: &DraftAction, gaps: &[&str], choices: Choices, cells: &mut Cells, reader: &mut Reader) -> Pattern {
        let read = action.read;
        let mut say = |meaning: &str| reader.read_as(read.span, &read.text, meaning);
        let reads = match cells.wildcard(&read.text).cloned() {
            None => Reads::One(cells.cell(&read.text)),
            Some(Wildcard::Any) if read.text == "Σ" => Reads::InputsBut(Vec::new()),
            Some(Wildcard::Any) if choices.any == AnyMeans::EverySymbol => Reads::AllBut(Vec::new()),
            Some(Wildcard::Any | Wildcard::Other) => {
                say("each symbol that no other move reads there");
                Reads::TheRest
            }
            Some(Wildcard::AllBut(items)) => {
                let excluded = items.iter().flat_map(|item| cells.excluded(item)).collect();
                let listed = excerpt(&items.join(", "));
                if read.text.starts_with('Σ') {
                    say(&format!("any input symbol but {listed}"));
                    Reads::InputsBut(excluded)
                } else {
                    say(&format!("any tape symbol but {listed}"));
                    Reads::AllBut(excluded)
                }
            }
        };
        let write = match action.write {
            Some(write) if gaps.contains(&write.text.as_str()) => {
                let note = Diagnostic::warning("this move names no symbol to write, so it leaves the one that it read");
                reader.say(note.at(write.span).about(Cause::Assumption));
                None
            }
            Some(write) if write.text != read.text => Some(cells.cell(&write.text)),
            Some(_) | None => None,
        };
        Pattern { reads, write, direction: action.direction }
    }

    fn cells(&self, cells: &Cells) -> Vec<Cell> {
        let all = (0..cells.count()).map(Cell::new);
        match &self.reads {
            Reads::One(cell) => vec![*cell],
            Reads::InputsBut(excluded) => {
                all.skip(1).take(cells.inputs).filter(|cell| !excluded.contains(cell)).collect()
            }
            Reads::AllBut(excluded) => all.filter(|cell| !excluded.contains(cell)).collect(),
            Reads::TheRest => all.collect(),
        }
    }
}

/// A move of the draft, with one cell for each tape in place of its wildcards.
struct Instance {
    index: usize,
    /// On how many tapes the move takes "the rest".
    rank: usize,
    read: Vec<Cell>,
}

/// Writes out the wildcards. The more tapes a move leaves to "the rest", the later is its turn.
fn expand(
    draft: &Draft,
    patterns: &[Vec<Pattern>],
    cells: &Cells,
    reader: &mut Reader,
) -> Result<Vec<Move>, Diagnostic> {
    let mut ranked: Vec<Instance> = Vec::new();
    for (index, patterns) in patterns.iter().enumerate() {
        let mut readings: Vec<Vec<Cell>> = vec![Vec::new()];
        for pattern in patterns {
            let choices = pattern.cells(cells);
            if ranked.len() + readings.len() * choices.len() > limit::MOVES {
                let fault = Diagnostic::too_many("moves once its wildcards are written out", limit::MOVES);
                return Err(fault.at(draft.moves[index].span));
            }
            let extended =
                |before: &Vec<Cell>| choices.iter().map(|&cell| [&before[..], &[cell]].concat()).collect::<Vec<_>>();
            readings = readings.iter().flat_map(extended).collect();
        }
        let rank = patterns.iter().filter(|pattern| matches!(pattern.reads, Reads::TheRest)).count();
        ranked.extend(readings.into_iter().map(|read| Instance { index, rank, read }));
    }
    let present: FxHashSet<(State, usize, &[Cell])> =
        ranked.iter().map(|one| (draft.moves[one.index].from, one.rank, &one.read[..])).collect();
    let mut moves = Vec::new();
    for Instance { index, rank, read } in &ranked {
        let step = &draft.moves[*index];
        if (0..*rank).any(|earlier| present.contains(&(step.from, earlier, &read[..]))) {
            continue;
        }
        let action = |(pattern, &read): (&Pattern, &Cell)| Action {
            read,
            write: pattern.write.unwrap_or(read),
            direction: pattern.direction,
        };
        reader.place_move(step)?;
        moves.push(Move {
            from: step.from,
            actions: patterns[*index].iter().zip(read).map(action).collect(),
            to: step.to,
        });
    }
    Ok(moves)
}

fn acceptance(draft: &Draft, reader: &mut Reader) -> Halt {
    let declared =
        draft.accept.as_ref().map(|field| if field.text.contains("halt") { Halt::Halting } else { Halt::FinalState });
    match reader.conventions.tm_accept.or(declared) {
        Some(Halt::FinalState) => {
            draft.warn_without_final_state(reader);
            Halt::FinalState
        }
        Some(Halt::Halting) => Halt::Halting,
        None if draft.has_finals() => Halt::FinalState,
        None => {
            reader.say(Diagnostic::note("there is no final state, so the machine accepts by halting"));
            Halt::Halting
        }
    }
}

fn tape(field: &Field) -> Result<Tape, Diagnostic> {
    match field.text.to_lowercase().replace(' ', "-").as_str() {
        "two-way" => Ok(Tape::TwoWay),
        "one-way" => Ok(Tape::OneWay),
        "bounded" => Ok(Tape::Bounded),
        other => {
            let fault = Diagnostic::error(format!("`{}` is no kind of tape", excerpt(other))).at(field.span);
            Err(fault.hint("write two-way, one-way or bounded").about(Cause::Syntax))
        }
    }
}

/// Some textbooks start the head on the blank before the input.
fn from_leading_blank(machine: &Machine) -> Option<Machine> {
    let start = machine.states.starts[0];
    let expects_blank = machine.moves.iter().any(|step| {
        step.from == start && step.actions[0].read == Machine::BLANK && step.actions[0].direction == Direction::Right
    });
    if !expects_blank || machine.tape != Tape::TwoWay {
        return None;
    }
    let mut shifted = machine.clone();
    let before = shifted.states.add("start", false);
    let still = Action { read: Machine::BLANK, write: Machine::BLANK, direction: Direction::Stay };
    for cell in (0..=machine.inputs).map(Cell::new) {
        let mut actions = vec![still; machine.tapes];
        actions[0] = Action { read: cell, write: cell, direction: Direction::Left };
        shifted.moves.push(Move { from: before, actions, to: start });
    }
    shifted.states.starts = vec![before];
    Some(shifted)
}
