//! What a label means only in the light of the whole machine.

use crate::model::State;
use crate::model::machine::Direction;
use crate::notation::draft::{self, Change, Draft, Field};
use crate::notation::{Kind, Reader, excerpt};
use rustc_hash::FxHashSet;

/// Completes the moves that have one output, where others both write and step. If those others name their directions
/// in another language, as with `D`, such a letter alone is a direction too. Any other output alone is written, and the
/// head stays, but only if the run ends there, so that it does not matter where the head goes.
pub fn complete_short_moves(draft: &mut Draft) {
    let whole = || draft.moves.iter().filter(|step| step.outputs.len() == 2 * step.inputs.len());
    if whole().next().is_none() {
        return;
    }
    let is_foreign = whole()
        .filter_map(|step| step.outputs.last())
        .any(|turn| draft::direction(&turn.text) != draft::direction_in_its_place(&turn.text));
    let sources: FxHashSet<State> = draft.moves.iter().map(|step| step.from).collect();
    for step in &mut draft.moves {
        let [only] = &mut step.outputs[..] else { continue };
        match draft::direction_in_its_place(&only.text) {
            Some(Direction::Left) if is_foreign => "left".clone_into(&mut only.text),
            Some(Direction::Right) if is_foreign => "right".clone_into(&mut only.text),
            Some(Direction::Left | Direction::Right | Direction::Stay) | None => {
                if draft::direction(&only.text).is_none() && !sources.contains(&step.to) {
                    step.outputs.push(Field::new("stay", step.span));
                }
            }
        }
    }
}

/// `ab` on an arrow is a word to some people, and a choice of letters to others. A DFA has no words.
pub fn weigh_runs_of_letters(draft: &mut Draft, kind: Kind, reader: &mut Reader) {
    let mut lettered = draft.moves.clone();
    let mut first = None;
    for step in &mut lettered {
        for field in std::mem::take(&mut step.inputs) {
            match reader.declared_word(&field.text) {
                Some(word) if word.len() > 1 => {
                    step.inputs.extend(word.iter().map(|&symbol| Field::new(reader.declared.name(symbol), field.span)));
                    first.get_or_insert(field);
                }
                Some(_) | None => step.inputs.push(field),
            }
        }
    }
    let Some(field) = first else { return };
    let written = excerpt(&field.text);
    if kind == Kind::Dfa {
        reader.read_as(field.span, &field.text, "a choice of symbols");
        draft.moves = lettered;
    } else {
        draft.offer(format!("`{written}` as one word"), "it as a choice of symbols", Change::Moves(lettered));
    }
}
