//! Runs of a machine: configurations with signs between them, a table with a row for each, or equations with δ.
//! `lines`, `tables` and `deltas` each read one of these forms, and `runs` joins what they find.

mod deltas;
mod lines;
mod runs;
mod tables;

use super::configuration::{Finite, Position, Pushdown, Stacked, Syntax, Taped, Turing};
use super::paper::{Paper, Parsed, Read, Source};
use crate::document::Expected;
use crate::model::{Automaton, Machine, Pda};
use crate::notation::page::{Phrase, Reason, TokenKind};
use crate::notation::{Diagnostic, limit};
use runs::Runs;

pub use runs::{Run, Step};

/// Each is checked against the machine, and nobody writes so many.
const MOST_CONFIGURATIONS: usize = 5_000;

pub fn finite(source: Source, automaton: &Automaton) -> Read<Run<Position>> {
    let hint = "write each configuration as (state, unread input), with `|-` between them";
    source.read(Expected::General, &automaton.states.names, hint, |paper| last_run(paper, &Finite::new(automaton)))
}

pub fn pushdown(source: Source, pda: &Pda) -> Read<Run<Stacked>> {
    let hint = "write each configuration as (state, unread input, stack), with `|-` between them";
    let names = [&pda.states.names[..], &pda.stack_names].concat();
    source.read(Expected::StackOrTape, &names, hint, |paper| {
        let mut answer = last_run(paper, &Pushdown::new(pda))?;
        let mut turned = answer.data.clone();
        for step in &mut turned {
            step.at.stack.reverse();
        }
        // One stack the wrong way round is a slip, but several may be a convention.
        if turned.iter().zip(&answer.data).filter(|(one, other)| one.at != other.at).count() > 1 {
            answer.offer("the top of the stack on the left", "it on the right", turned[0].span, turned);
        }
        Ok(answer)
    })
}

pub fn turing(source: Source, machine: &Machine) -> Read<Run<Taped>> {
    let hint = "write each configuration as `ab q1 ba`, with `|-` between them";
    let names = [&machine.states.names[..], &machine.cells].concat();
    let source = Source { text: &with_heads_in_brackets(source.text), ..source };
    source.read(Expected::StackOrTape, &names, hint, |paper| last_run(paper, &Turing::new(machine)))
}

/// Some books underline the cell under the head, which would be lost with other markup. Every byte keeps its place.
fn with_heads_in_brackets(text: &str) -> String {
    let mut text = text.to_owned();
    for (opener, closer) in [("\\underline{", "}"), ("<u>", "</u>")] {
        let starts: Vec<usize> = text.match_indices(opener).map(|(at, _)| at).collect();
        for start in starts {
            let inside = start + opener.len();
            let mut ends = text[inside..].char_indices().take(limit::NAME_BYTES).map(|(at, _)| inside + at);
            let Some(end) = ends.find(|&at| text[at..].starts_with(closer)) else { continue };
            let cell = &text[inside..end];
            if !cell.contains(['{', ' ', '<', '\n']) {
                let before = " ".repeat(opener.len() - 1);
                let after = " ".repeat(closer.len() - 1);
                let bracketed = format!("{before}[{cell}]{after}");
                text.replace_range(start..end + closer.len(), &bracketed);
            }
        }
    }
    text
}

fn last_run<S: Syntax>(paper: &mut Paper, syntax: &S) -> Parsed<Run<S::At>> {
    let mut runs = Runs::new(syntax);
    let mut columns = None;
    let mut equations = Vec::new();
    // `(q, b) -> r` may end a run of configurations, so such lines are moves only if no other has an arrow.
    let is_move = |line: Phrase, paper: &Paper| deltas::is_move(line, syntax, paper);
    let mut with_arrows = paper.lines.iter().map(|line| line.body()).filter(|line| line.has(TokenKind::Arrow));
    let lists_moves = with_arrows.clone().count() > 1 && with_arrows.all(|line| is_move(line, paper));
    for line in paper.lines.clone() {
        let body = line.body();
        let is_equation = deltas::is_equation(body) && !lines::has_only_configurations(body, syntax, paper);
        if is_equation || (lists_moves && is_move(body, paper)) {
            equations.push(body);
        } else if !tables::read(line, &mut columns, &mut runs, paper) && !lines::read(body, &mut runs, paper)? {
            paper.dismiss(line)?;
        }
    }
    let mut attempts = std::mem::take(&mut runs.attempts);
    if attempts.iter().any(|run| run.data.len() > 1) {
        // Beside configurations, equations only cite the moves.
        paper.skip_all(&equations, Reason::Working);
    } else {
        deltas::read(&equations, &mut runs, paper);
        attempts.extend(runs.attempts);
    }
    if attempts.iter().any(|run| run.data.len() > MOST_CONFIGURATIONS) {
        return Err(Diagnostic::too_many("configurations", MOST_CONFIGURATIONS));
    }
    paper.set_aside(&mut attempts, |run| run.data.len() == 1);
    paper.last_of(attempts, "configuration")
}
