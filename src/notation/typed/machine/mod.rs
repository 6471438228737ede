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
mod detect;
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

pub use detect::kind_of;

use super::choose::choose;
use crate::model::Model;
use crate::notation::page::{Ledger, Page};
use crate::notation::{Cause, Diagnostic, Kind, Misgiving, Reader};
use family::Machines;
use figures::Figures;
use pass::{Pass, learn};
use skipped::Skipped;
use statement::Statement;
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
