//! The end markers that a Turing machine reads without declaring them: a pair around the input, or one before it.

use super::{Draft, DraftMove, Field};
use crate::model::{Alphabet, State};
use crate::notation::{Cause, Diagnostic, Misgiving, Reader};

const PAIRS: [[&str; 2]; 5] = [["⊢", "⊣"], ["<", ">"], ["¢", "$"], ["▷", "◁"], ["⟨", "⟩"]];
/// What stands left of the input in the books whose tape has a first cell, and means nothing else.
const SURE: [&str; 5] = ["⊢", "▷", "▹", "⊳", "►"];
/// These may as well be the blank or a mark.
const POSSIBLE: [&str; 5] = ["$", "¢", "#", "@", ">"];
/// A machine that reads one of these does not use a possible marker as its blank.
const USUAL_BLANKS: [&str; 3] = ["_", "□", "B"];

/// A linear bounded automaton's markers, where they are used but not declared.
pub fn guess_pair(absent: &[&Field], reader: &mut Reader) -> Vec<String> {
    if reader.declared.is_open() {
        return Vec::new();
    }
    let find = |sign: &str| absent.iter().find(|field| field.text == sign);
    for [left, right] in PAIRS {
        if let (Some(_), Some(field)) = (find(left), find(right)) {
            let guess = Diagnostic::warning(format!("`{left}` and `{right}` were taken for the end markers"));
            let hint = format!("say so with the line `markers: {left} {right}`");
            reader.say(guess.at(field.span).hint(hint).about(Cause::Assumption));
            return vec![left.to_owned(), right.to_owned()];
        }
    }
    Vec::new()
}

/// The symbol before the input, in a machine that reads a left end marker and none on the right.
fn left_marker(draft: &Draft, start: State, alphabet: &Alphabet) -> Option<Field> {
    let reads = || draft.moves.iter().map(|step| &step.inputs[0]);
    let is_read = |signs: &[&str]| reads().any(|read| signs.contains(&read.text.as_str()));
    let closes_a_pair = |&[left, right]: &[&str; 2]| is_read(&[right]) && (SURE.contains(&left) || is_read(&[left]));
    if PAIRS.iter().any(closes_a_pair) {
        return None;
    }
    // Any other sign is a marker only if the run can start with nothing else, and the blank is another symbol.
    let mut first_reads = draft.moves.iter().filter(|step| step.from == start).map(|step| &step.inputs[0]);
    let by_use = first_reads.next().filter(|first| {
        let is_only_one = first_reads.all(|other| other.text == first.text);
        is_only_one && POSSIBLE.contains(&first.text.as_str()) && is_read(&USUAL_BLANKS)
    });
    let marker = reads().find(|read| SURE.contains(&read.text.as_str())).or(by_use)?;
    let writes_it =
        |step: &DraftMove| step.inputs[0].text != marker.text && step.outputs.iter().any(|it| it.text == marker.text);
    let is_blank = draft.blank.as_ref().is_some_and(|blank| blank.text == marker.text);
    let is_symbol = alphabet.has(&marker.text) || is_blank || draft.moves.iter().any(writes_it);
    if is_symbol { None } else { Some(marker.clone()) }
}

/// Two moves put the left marker before the input. The head then starts on it if the start state can read it.
pub fn write_left_marker(draft: &mut Draft, reader: &mut Reader) {
    let has_pair = !draft.markers.is_empty() || reader.conventions.end_markers.is_some();
    let has_one_tape = draft.moves.iter().all(|step| step.inputs.len() == 1);
    let [start] = draft.states.starts[..] else { return };
    if has_pair || reader.declared.is_open() || !has_one_tape {
        return;
    }
    let Some(Field { text: marker, span }) = left_marker(draft, start, reader.declared) else { return };
    let starts_on_marker = draft.moves.iter().any(|step| step.from == start && step.inputs[0].text == marker);
    let before = draft.add_state("to_left_end", span, None);
    let left = draft.add_state("at_left_end", span, None);
    let step = |from, outputs: &[&str], to| DraftMove {
        from,
        inputs: vec![Field::new("other", span)],
        outputs: outputs.iter().map(|&text| Field::new(text, span)).collect(),
        to,
        span,
        target: span,
    };
    draft.moves.push(step(before, &["L"], left));
    draft.moves.push(step(left, &[&marker, if starts_on_marker { "S" } else { "R" }], start));
    draft.states.starts = vec![before];
    let message = format!("`{marker}` was taken for a marker before the input, and two moves were added to write it");
    reader.say(Diagnostic::warning(message).at(span).about(Cause::Assumption));
    let doubt = Diagnostic::error("this machine has other conventions, and is wrong with a marker before the input");
    reader.misgivings.push(Misgiving::IfWrong(doubt.at(span).about(Cause::Ambiguity)));
}
