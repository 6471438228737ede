//! What the simulators of Turing machines share. In their drafts the blank is the empty text, and a move's outputs are
//! the symbols to write and then the directions.

use crate::model::{Alphabet, State};
use crate::notation::draft::{Draft, DraftMove, Field};
use crate::notation::{Diagnostic, limit};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// A state that is added is drawn so many pixels below the one whose role it takes.
const ROOM_FOR_A_STATE: f32 = 110.0;

/// Spells the blank as the empty text. Where the blank is a symbol of the alphabet too, the tool cannot tell them
/// apart, so a move that reads one reads both.
pub fn settle_blank(draft: &mut Draft, blank: &str, alphabet: &Alphabet) {
    for step in &mut draft.moves {
        let tapes = step.inputs.len();
        for field in step.inputs.iter_mut().chain(&mut step.outputs[..tapes]) {
            if field.text == blank {
                field.text.clear();
            } else if field.text == " " && !alphabet.has(" ") {
                field.text = "␣".to_owned();
            }
        }
    }
    if alphabet.has(blank) {
        let mut twins: Vec<DraftMove> =
            draft.moves.iter().filter(|step| step.inputs[0].text.is_empty()).cloned().collect();
        for twin in &mut twins {
            blank.clone_into(&mut twin.inputs[0].text);
            if twin.outputs[0].text.is_empty() {
                blank.clone_into(&mut twin.outputs[0].text);
            }
        }
        draft.moves.extend(twins);
    }
}

/// What one tape can hold.
fn symbols_on(tape: usize, draft: &Draft, alphabet: &Alphabet) -> BTreeSet<String> {
    let mut symbols = BTreeSet::from([String::new()]);
    symbols.extend(draft.moves.iter().map(|step| step.outputs[tape].text.clone()));
    if tape == 0 {
        symbols.extend(alphabet.declared().iter().cloned());
    }
    symbols
}

/// Our machines stop on entering a final state, but some tools run on, and accept only if they halt in one. So each
/// final state that has moves hands its role to a new state, which it enters where none of those moves applies.
pub fn accept_only_on_halting(draft: &mut Draft, alphabet: &Alphabet) -> Result<(), Diagnostic> {
    let busy: BTreeSet<State> =
        draft.moves.iter().map(|step| step.from).filter(|&from| draft.states.accepts(from)).collect();
    let Some(&first) = busy.first() else { return Ok(()) };
    let situations = situations(draft, busy.len(), alphabet)?;
    let covered: FxHashSet<(State, Vec<String>)> =
        draft.moves.iter().map(|step| (step.from, texts(&step.inputs))).collect();

    let halted = draft.states.fresh("halted");
    let mut place = draft.places[first.index()];
    place.point = place.point.map(|(x, y)| (x, y + ROOM_FOR_A_STATE));
    draft.places.push(place);
    draft.states.accepting[halted.index()] = true;
    for from in busy {
        draft.states.accepting[from.index()] = false;
        let span = draft.places[from.index()].span;
        for situation in situations.iter().filter(|situation| !covered.contains(&(from, situation.to_vec()))) {
            let inputs: Vec<Field> = situation.iter().map(|symbol| Field::new(symbol, span)).collect();
            let outputs = [inputs.clone(), vec![Field::new("S", span); inputs.len()]].concat();
            draft.moves.push(DraftMove { from, inputs, outputs, to: halted, span, target: span });
        }
    }
    Ok(())
}

/// All that the heads can read together. So many states may each need a move for every one.
fn situations(draft: &Draft, states: usize, alphabet: &Alphabet) -> Result<Vec<Vec<String>>, Diagnostic> {
    let mut situations: Vec<Vec<String>> = vec![Vec::new()];
    for tape in 0..draft.moves[0].inputs.len() {
        let symbols = symbols_on(tape, draft, alphabet);
        if states * situations.len() * symbols.len() > limit::MOVES {
            return Err(Diagnostic::too_many("ways to halt in a final state", limit::MOVES));
        }
        let mut longer = Vec::new();
        for situation in &situations {
            longer.extend(symbols.iter().map(|symbol| [&situation[..], std::slice::from_ref(symbol)].concat()));
        }
        situations = longer;
    }
    Ok(situations)
}

pub fn texts(fields: &[Field]) -> Vec<String> {
    fields.iter().map(|field| field.text.clone()).collect()
}
