//! Finite automata, pushdown automata and Turing machines. Their lines all have one shape, a state and some inputs
//! leading to a state and some outputs, so one parser makes a draft, and a builder for each kind gives it meaning.

mod declarations;
pub mod moves;
mod names;
mod prose;
mod sheet;
mod table;

use super::{Diagnostic, Kind, Reader, draft};
use crate::model::Model;
use declarations::Key;
use sheet::Sheet;

pub fn read(kind: Kind, reader: &mut Reader) -> Result<Model, Diagnostic> {
    let sheet = Sheet::new(kind, reader)?;
    for (key, other) in [(Key::Bottom, Kind::Pda), (Key::Blank, Kind::Tm)] {
        if let Some(value) = sheet.value(key).filter(|_| kind.family() == Kind::Nfa) {
            return Err(other.instead_of(kind).at(reader.span(value)));
        }
    }
    draft::build(sheet.draft(kind, reader)?, kind, reader)
}

/// The kind of machine that the text describes, if it is one.
pub fn kind_of(reader: &mut Reader) -> Option<Kind> {
    [Kind::Tm, Kind::Pda, Kind::Nfa].into_iter().find(|&kind| {
        let Ok(sheet) = Sheet::new(kind, reader) else { return false };
        let all = |fits: fn(&moves::RawMove) -> bool| !sheet.moves.is_empty() && sheet.moves.iter().all(fits);
        let has_start = [Key::Start, Key::StartBySymbol, Key::Tuple].into_iter().any(|key| sheet.value(key).is_some());
        has_start
            && match kind {
                Kind::Tm => {
                    sheet.value(Key::Bottom).is_none()
                        && all(|step| step.outputs.last().is_some_and(|last| draft::direction(last).is_some()))
                }
                Kind::Pda => all(|step| step.inputs.len() == 2 && step.outputs.len() == 1),
                _ => sheet.value(Key::Final).is_some() || all(|step| !step.inputs.is_empty()),
            }
    })
}
