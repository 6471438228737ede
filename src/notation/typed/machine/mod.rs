//! Finite automata, pushdown automata and Turing machines as text. Their moves all have one shape, a state and some
//! inputs leading to a state and some outputs, so one set of parsers fills the shared draft for all three.
//!
//! The page is read twice. The first pass learns which words the answer uses as names, so that the second can tell
//! where a move ends and a remark begins.

mod afterthoughts;
mod annotated;
mod assemble;
mod declarations;
mod declare;
mod definitions;
mod expand;
mod family;
pub mod figures;
mod known;
pub mod labels;
mod marks;
mod moves;
pub mod names;
mod pass;
mod prose;
mod roles;
mod skipped;
mod statement;
mod states;
mod syntax;
mod table;
mod values;

use super::choose::choose;
use super::outline::Outline;
use crate::model::Model;
use crate::notation::draft::direction;
use crate::notation::page::{Ledger, Page};
use crate::notation::{Cause, Diagnostic, Kind, Misgiving, Reader};
use family::Machines;
use figures::Figures;
use known::{Known, targets_of};
use pass::Pass;
use skipped::Skipped;
use statement::{Key, Move, Statement};
use syntax::Syntax;

pub fn read(
    page: &Page,
    figures: &Figures,
    kind: Kind,
    ledger: &mut Ledger,
    reader: &mut Reader,
) -> Result<Model, Diagnostic> {
    let mut syntax = Syntax { kind, alphabet: reader.declared, known: None };
    let known = learn(page, syntax, figures);
    syntax.known = Some(&known);
    let outline = Pass::new(syntax).outline(page, figures)?;
    let has_moves =
        outline.entries().any(|entry| matches!(entry.statement, Statement::Move(_) | Statement::Drawing(_)));
    if let Some(fault) = figures.values().rev().find_map(|figure| figure.drawn.as_ref().err()) {
        if !has_moves {
            return Err(fault.clone());
        }
        let message = format!("this is wrong as it was read, but a figure could not be read: {}", fault.message);
        reader.misgivings.push(Misgiving::IfWrong(Diagnostic { message, ..fault.clone() }));
    }
    let picture = page.picture();
    if let Some(skipped) = outline.leftovers.last().map(|leftover| leftover.phrase).or(picture)
        && !has_moves
        && outline.mentions.is_empty()
    {
        let reason = Diagnostic::error("no move was found, but they may be in what was skipped").about(Cause::Skipped);
        reader.misgivings.push(Misgiving::IfWrong(reason.at(skipped.span()).hint(assemble::example(kind))));
    }
    let leftovers = outline.leftovers.iter().map(|leftover| leftover.phrase);
    let phrases: Vec<_> = leftovers.chain(outline.asides.iter().copied()).collect();
    let machines =
        Machines { syntax, quantifiers: &outline.quantifiers, skipped: Skipped::new(&phrases, picture, syntax) };
    choose(&machines, &outline, ledger, reader)
}

/// The kind of machine that the page describes, if it is one.
pub fn kind_of(page: &Page, reader: &Reader) -> Option<Kind> {
    [Kind::Tm, Kind::Pda, Kind::Nfa].into_iter().find(|&kind| {
        let syntax = Syntax { kind, alphabet: reader.declared, known: None };
        Pass::new(syntax).outline(page, &Figures::new()).is_ok_and(|outline| describes(&outline, kind))
    })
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
        is_declared |= matches!(entry.statement, Statement::Tuple(_)) || entry.phrase.as_str().starts_with('δ');
    }
    let fits = |step: &&Move| match kind {
        Kind::Tm => {
            step.outputs.last().is_some_and(|last| direction(&last.text).is_some()) && !keys.contains(&Key::Bottom)
        }
        Kind::Pda => step.inputs.len() == 2,
        Kind::Dfa | Kind::Nfa | Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => true,
    };
    let has_finals = keys.contains(&Key::Final);
    let has_body = !moves.is_empty() || (kind == Kind::Nfa && has_finals);
    (is_declared || has_finals || keys.contains(&Key::Start)) && has_body && moves.iter().all(fits)
}

fn learn(page: &Page, syntax: Syntax, figures: &Figures) -> Known {
    let mut pass = Pass::new(syntax);
    let mut known = Known::default();
    let outline = pass.outline(page, figures).unwrap_or_else(|_| Outline::new(syntax.alphabet));
    for entry in outline.entries() {
        known.learn(&entry.statement);
    }
    let has_moves = outline.entries().any(|entry| matches!(entry.statement, Statement::Move(_)));
    if !has_moves {
        for (mention, _) in &outline.mentions {
            known.learn(&mention.statement);
        }
    }
    // Three bare words are a move only if their states stand elsewhere too.
    for (name, _) in pass.bare_names.iter().filter(|(_, uses)| **uses > 1) {
        known.add_state(name);
    }
    // The state that only the last of such moves enters is still to be learnt.
    if !pass.bare_names.is_empty()
        && let Ok(outline) = Pass::new(Syntax { known: Some(&known), ..syntax }).outline(page, figures)
    {
        let mut states = Vec::new();
        for step in outline.entries().filter_map(|entry| entry.statement.as_move()) {
            states.push(step.from.as_str().to_owned());
            states.extend(targets_of(step).into_iter().map(str::to_owned));
        }
        for name in states.iter() {
            known.add_state(name);
        }
    }
    known
}
