//! Models in flagrade's own notation. Whatever is written here reads back.

use super::{expression, grammar};
use crate::model::machine::{self, Direction, Halt, Tape};
use crate::model::pda::{self, Acceptance};
use crate::model::{Alphabet, Cell, Edge, Machine, Model, Pda, StackSymbol, State, States};

/// Set notation has no writer, and gives `None`.
pub fn text(model: &Model, alphabet: &Alphabet) -> Option<String> {
    let lines = match model {
        Model::Automaton(automaton) => {
            let moves = automaton.edges.iter().map(|edge| automaton_move(edge, &automaton.states, alphabet));
            header(&automaton.states).into_iter().chain(moves).collect()
        }
        Model::Regex(regex) => vec![expression::regex(regex, alphabet)],
        Model::Cfg(_) | Model::Grammar(_) => grammar::lines(&model.productions()?, alphabet),
        Model::Pda(pda) => pushdown(pda, alphabet),
        Model::Machine(machine) => turing(machine),
        Model::Set(_) => return None,
    };
    Some(lines.join("\n") + "\n")
}

fn list(states: &States, members: impl Iterator<Item = State>) -> String {
    members.map(|state| states.name(state)).collect::<Vec<_>>().join(", ")
}

fn header(states: &States) -> Vec<String> {
    vec![
        format!("start: {}", list(states, states.starts.iter().copied())),
        format!("final: {}", list(states, states.finals())).trim_end().to_owned(),
    ]
}

pub fn automaton_move(edge: &Edge, states: &States, alphabet: &Alphabet) -> String {
    format!("{}, {} -> {}", states.name(edge.from), alphabet.show(&edge.read), states.name(edge.to))
}

pub fn stack(symbols: &[StackSymbol], pda: &Pda) -> String {
    let separator = if pda.stack_names.iter().any(|name| name.chars().nth(1).is_some()) { " " } else { "" };
    if symbols.is_empty() {
        "ε".to_owned()
    } else {
        symbols.iter().map(|symbol| pda.stack_names[symbol.index()].as_str()).collect::<Vec<_>>().join(separator)
    }
}

pub fn pda_label(step: &pda::Move, pda: &Pda, alphabet: &Alphabet) -> String {
    format!("{}, {} → {}", alphabet.show(&step.read), stack(&step.pop, pda), stack(&step.push, pda))
}

pub fn pda_move(step: &pda::Move, pda: &Pda, alphabet: &Alphabet) -> String {
    let from = pda.states.name(step.from);
    let to = pda.states.name(step.to);
    format!("δ({from}, {}, {}) = ({to}, {})", alphabet.show(&step.read), stack(&step.pop, pda), stack(&step.push, pda))
}

fn pushdown(pda: &Pda, alphabet: &Alphabet) -> Vec<String> {
    let mut lines = header(&pda.states);
    lines.retain(|line| line != "final:");
    lines.extend(pushdown_settings(pda));
    lines.extend(pda.moves.iter().map(|step| pda_move(step, pda, alphabet)));
    lines
}

/// The declarations of what circles and arrows cannot show.
pub fn settings(model: &Model) -> Vec<String> {
    match model {
        Model::Pda(pda) => pushdown_settings(pda),
        Model::Machine(machine) => turing_settings(machine),
        Model::Automaton(_) | Model::Regex(_) | Model::Cfg(_) | Model::Grammar(_) | Model::Set(_) => Vec::new(),
    }
}

fn pushdown_settings(pda: &Pda) -> Vec<String> {
    let mut lines = Vec::new();
    // Undeclared, a long name would be read as several symbols, and `e` as the empty word.
    if pda.stack_names.iter().any(|name| name.chars().nth(1).is_some() || name == "e") {
        lines.push(format!("stack alphabet: {}", pda.stack_names.join(", ")));
    }
    lines.push(format!("stack: {}", stack(pda.bottom.as_slice(), pda)));
    let accept = match pda.accept {
        Acceptance::FinalState => "final-state",
        Acceptance::EmptyStack => "empty-stack",
        Acceptance::Both => "both",
    };
    lines.push(format!("accept: {accept}"));
    lines
}

pub(super) fn direction(direction: Direction) -> &'static str {
    match direction {
        Direction::Left => "L",
        Direction::Stay => "S",
        Direction::Right => "R",
    }
}

/// What a move reads, and what it writes and does.
fn machine_sides(step: &machine::Move, machine: &Machine) -> (String, String) {
    let cell = |cell: Cell| machine.cells[cell.index()].as_str();
    let reads: Vec<&str> = step.actions.iter().map(|action| cell(action.read)).collect();
    let mut effects: Vec<&str> = step.actions.iter().map(|action| cell(action.write)).collect();
    effects.extend(step.actions.iter().map(|action| direction(action.direction)));
    (reads.join(", "), effects.join(", "))
}

pub fn machine_label(step: &machine::Move, machine: &Machine) -> String {
    let (reads, effects) = machine_sides(step, machine);
    format!("{reads} → {effects}")
}

pub fn machine_move(step: &machine::Move, machine: &Machine) -> String {
    let (reads, effects) = machine_sides(step, machine);
    format!("δ({}, {reads}) = ({}, {effects})", machine.states.name(step.from), machine.states.name(step.to))
}

fn turing(machine: &Machine) -> Vec<String> {
    let mut lines = header(&machine.states);
    lines.extend(turing_settings(machine));
    lines.extend(machine.moves.iter().map(|step| machine_move(step, machine)));
    lines
}

fn turing_settings(machine: &Machine) -> Vec<String> {
    let mut lines = Vec::new();
    if !machine.rejecting.is_empty() {
        lines.push(format!("reject: {}", list(&machine.states, machine.rejecting.iter().copied())));
    }
    lines.push(format!("blank: {}", machine.cells[Machine::BLANK.index()]));
    let accept = match machine.accept {
        Halt::Halting => "halting",
        Halt::FinalState => "final-state",
    };
    lines.push(format!("accept: {accept}"));
    match machine.tape {
        Tape::TwoWay => {}
        Tape::OneWay => lines.push("tape: one-way".to_owned()),
        Tape::Bounded => lines.push("tape: bounded".to_owned()),
    }
    if let Some((left, right)) = machine.markers {
        lines.push(format!("markers: {} {}", machine.cells[left.index()], machine.cells[right.index()]));
    }
    lines
}
