//! Which kind of machine a text describes, for files that no exercise gives a type.

use super::figures::Figures;
use super::pass::{Pass, learn};
use super::statement::{Key, Move, Statement};
use super::syntax::Syntax;
use crate::notation::draft::{Field, direction};
use crate::notation::page::{Page, Phrase};
use crate::notation::typed::outline::Outline;
use crate::notation::{Kind, Reader};
use std::cmp::Reverse;

/// The text is read as each kind. A state called `r` looks like a direction, so the kind that finds moves in the most
/// lines is taken. Of those it is the one that skips least, and then the one whose moves have the most parts.
pub fn kind_of(page: &Page, reader: &Reader) -> Option<Kind> {
    let figures = Figures::new();
    let lines_read_as = |kind: Kind| {
        let syntax = Syntax { kind, alphabet: reader.declared, known: None };
        let known = learn(page, syntax, &figures);
        let outline = Pass::new(Syntax { known: Some(&known), ..syntax }).outline(page, &figures).ok()?;
        describes(&outline, kind).then(|| (lines_with_moves(&outline), Reverse(outline.leftovers.len()), kind))
    };
    let fitting = [Kind::Nfa, Kind::Pda, Kind::Tm].into_iter().filter_map(lines_read_as);
    fitting.max_by_key(|&(lines, skipped, _)| (lines, skipped)).map(|(.., kind)| kind)
}

fn lines_with_moves(outline: &Outline<Statement>) -> usize {
    // A row with no moves counts too, since a finite automaton has a move to ∅ there.
    let moves = outline.entries().filter(|entry| matches!(entry.statement, Statement::Move(_) | Statement::Row(_)));
    let mut lines: Vec<usize> = moves.map(|entry| entry.phrase.line().whole().span().start).collect();
    lines.dedup();
    lines.len()
}

/// Whether the statements declare a machine, and all its moves have the shape of this kind.
fn describes(outline: &Outline<Statement>, kind: Kind) -> bool {
    let mut keys = Vec::new();
    let mut moves = Vec::new();
    let mut is_declared = false;
    for entry in outline.entries() {
        if let Statement::Declaration(key, _) = entry.statement
            && !keys.contains(&key)
        {
            keys.push(key);
        }
        moves.extend(entry.statement.as_move());
        let defines_finals =
            matches!(entry.statement, Statement::Definition { name, value } if is_set_of_finals(name, value));
        is_declared |=
            matches!(entry.statement, Statement::Tuple(_)) || defines_finals || entry.phrase.as_str().starts_with('δ');
    }
    let fits = |step: &&Move| match kind {
        Kind::Tm => moves_a_head(step) && !keys.contains(&Key::Bottom),
        Kind::Pda => step.inputs.len() == 2,
        Kind::Dfa | Kind::Nfa | Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => true,
    };
    let has_finals = keys.contains(&Key::Final);
    // `Accepts: ab` may stand beside a grammar or an expression, so a machine with no moves needs its start too.
    let has_body = !moves.is_empty() || (kind == Kind::Nfa && has_finals && keys.contains(&Key::Start));
    (is_declared || has_finals || keys.contains(&Key::Start)) && has_body && moves.iter().all(fits)
}

fn is_set_of_finals(name: Phrase, value: Phrase) -> bool {
    name.as_str() == "F" && value.inside('{').is_some()
}

/// The direction is last, unless the state is: a pushdown automaton may push an `R` in any other place.
fn moves_a_head(step: &Move) -> bool {
    let is_direction = |output: &Field| direction(&output.text).is_some();
    match (&step.inputs[..], &step.outputs[..]) {
        ([_], [_, turn, _]) if is_direction(turn) => true,
        (_, outputs) => outputs.last().is_some_and(is_direction),
    }
}
