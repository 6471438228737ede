//! Other ways to fill the fields of a move, which are brought into the usual one before a machine is built. Each is
//! settled for the whole machine, since one move alone seldom shows it.

use super::{Draft, DraftMove, Field, markers};
use crate::model::Alphabet;
use crate::notation::keywords::{Concept, Saying, meaning, spells_epsilon};
use crate::notation::{Cause, Diagnostic, Reader, limit};

/// Takes the quotes off `'A'`. Those of `' '` stay, since they are all that shows the blank.
pub fn unquote(draft: &mut Draft, alphabet: &Alphabet) {
    let unquote = |text: &mut String| {
        for quote in ['"', '\''] {
            if let Some(inner) = text.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote))
                && !alphabet.uses(quote)
                && !inner.contains([quote, ' '])
            {
                *text = inner.to_owned();
            }
        }
    };
    let of_moves = draft.moves.iter_mut().flat_map(|step| step.inputs.iter_mut().chain(&mut step.outputs));
    for field in of_moves.chain(&mut draft.bottom).chain(&mut draft.blank) {
        unquote(&mut field.text);
    }
    for name in &mut draft.work_symbols {
        unquote(name);
    }
}

pub fn settle_pushdown(draft: &mut Draft, reader: &mut Reader) {
    for step in &mut draft.moves {
        for field in step.inputs.iter_mut().chain(&mut step.outputs).filter(|field| field.text == "nothing") {
            reader.read_as(field.span, &field.text, "ε");
            field.text = "ε".to_owned();
        }
        // `(q, A, Z)` lists what is pushed.
        if let [first, .., last] = &step.outputs[..]
            && step.inputs.len() == 2
        {
            let symbols: Vec<&str> = step.outputs.iter().map(|field| field.text.as_str()).collect();
            step.outputs = vec![Field::new(symbols.join(" "), first.span.to(last.span))];
        }
    }
    if draft.moves.iter().all(|step| step.inputs.len() == 2 && step.outputs.len() == 1) {
        put_input_first(draft, reader);
        split_at_slashes(draft, 1, reader.declared);
        write_out_operations(draft, reader);
    }
}

/// `δ(p, Z, a)` has the top of the stack first, which shows if only the second fields are all input.
fn put_input_first(draft: &mut Draft, reader: &mut Reader) {
    let is_input = |field: &Field| spells_epsilon(&field.text) || reader.declared.has(&field.text);
    let is_pushed =
        |top: &Field| draft.moves.iter().take(limit::SYMBOLS).any(|step| step.outputs[0].text.contains(&top.text));
    let Some(odd) = draft.moves.iter().find(|step| !is_input(&step.inputs[0])) else { return };
    if is_pushed(&odd.inputs[0]) && draft.moves.iter().all(|step| is_input(&step.inputs[1])) {
        let warning = Diagnostic::warning("the moves were read with the top of the stack before the input");
        reader.say(warning.at(odd.span).about(Cause::Assumption));
        for step in &mut draft.moves {
            step.inputs.swap(0, 1);
        }
    }
}

/// What follows `push` or `pop` in `push A`, `pop(A)` and `pop`.
fn operand(text: &str, operation: Concept) -> Option<&str> {
    let (word, rest) = text.split_at(text.find([' ', '(']).unwrap_or(text.len()));
    let rest = rest.trim();
    meaning(word).has(operation).then(|| rest.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(rest))
}

/// Where some move says `pop`, `push A` plainly keeps the old top under the new one.
fn write_out_operations(draft: &mut Draft, reader: &mut Reader) {
    let pops = |step: &DraftMove| operand(&step.outputs[0].text, Concept::Pop).is_some();
    let is_symbol = |step: &DraftMove| operand(&step.inputs[1].text, Concept::Pop).is_some();
    if !draft.moves.iter().any(pops) || draft.moves.iter().any(is_symbol) {
        return;
    }
    for step in &mut draft.moves {
        let top = if spells_epsilon(&step.inputs[1].text) { "" } else { &step.inputs[1].text };
        let Field { text, span } = &step.outputs[0];
        let replacement = if pops(step) {
            "ε".to_owned()
        } else if Saying::SameStack.is(text) {
            top.to_owned()
        } else if let Some(pushed) = operand(text, Concept::Push) {
            // Alone, `push` puts what was read on the stack.
            format!("{} {top}", if pushed.is_empty() { &step.inputs[0].text } else { pushed })
        } else {
            continue;
        };
        if pops(step) {
            reader.read_as(*span, text, "ε");
        } else {
            reader.read_as(*span, text, "keeping the old top of the stack");
        }
        step.outputs[0].text = replacement;
    }
}

pub fn settle_turing(draft: &mut Draft, reader: &mut Reader) {
    // Only beside the sign for the opposite way are these directions.
    respell_directions(draft, "-1", &[("1", "R"), ("0", "S")]);
    if !reader.declared.has("+") {
        respell_directions(draft, "+", &[("+", "R"), ("-", "L"), ("0", "S")]);
    }
    if draft.moves.iter().any(|step| step.inputs.len() == 1) {
        split_lists(draft, reader.declared);
        split_at_slashes(draft, 0, reader.declared);
        markers::write_left_marker(draft, reader);
    }
}

/// Changes the last field of each move by the table, if that of some move is `telling`.
fn respell_directions(draft: &mut Draft, telling: &str, table: &[(&str, &str)]) {
    if !draft.moves.iter().any(|step| step.outputs.last().is_some_and(|last| last.text == telling)) {
        return;
    }
    for last in draft.moves.iter_mut().filter_map(|step| step.outputs.last_mut()) {
        if let Some((_, direction)) = table.iter().find(|(sign, _)| *sign == last.text) {
            last.text = (*direction).to_owned();
        }
    }
}

/// Whether some move writes a name with this sign in it although it reads none. Such names are then symbols, as
/// `a/b` is on a tape with two tracks.
fn is_in_symbols(draft: &Draft, sign: char) -> bool {
    let has_sign = |fields: &[Field]| fields.iter().any(|field| field.text.contains(sign));
    draft.moves.iter().any(|step| has_sign(&step.outputs) && !has_sign(&step.inputs))
}

/// Each part of a list gets a copy of its move, so only a short one is split.
fn is_short(list: &str) -> bool {
    list.len() <= limit::NAME_BYTES
}

/// `δ(p, a/b) = (q, X/Y, R)` is a move for each place between the slashes of the input at `position`.
fn split_at_slashes(draft: &mut Draft, position: usize, alphabet: &Alphabet) {
    if alphabet.uses('/') || is_in_symbols(draft, '/') {
        return;
    }
    for step in std::mem::take(&mut draft.moves) {
        let text = step.inputs.get(position).map_or("", |field| field.text.as_str());
        let count = text.split('/').count();
        if !is_short(text) || text.split('/').any(str::is_empty) || draft.moves.len() > limit::MOVES {
            draft.moves.push(step);
            continue;
        }
        for place in 0..count {
            let part = |field: &Field| match field.text.split('/').nth(place) {
                Some(part) if field.text.split('/').count() == count => Field::new(part.trim(), field.span),
                Some(_) | None => field.clone(),
            };
            let mut inputs = step.inputs.clone();
            inputs[position] = part(&inputs[position]);
            draft.moves.push(DraftMove { inputs, outputs: step.outputs.iter().map(part).collect(), ..step });
        }
    }
}

/// On one tape, `a, b -> R` and `{a, b} -> R` are a move for each symbol.
fn split_lists(draft: &mut Draft, alphabet: &Alphabet) {
    let has_sets = !alphabet.uses('{') && !is_in_symbols(draft, '{');
    let members = |read: &Field| match read.text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
        Some(list) if has_sets && is_short(list) => {
            list.split(',').map(|name| Field::new(name.trim(), read.span)).collect()
        }
        Some(_) | None => vec![read.clone()],
    };
    for step in std::mem::take(&mut draft.moves) {
        if step.outputs.len() > 2 || step.inputs.is_empty() || draft.moves.len() > limit::MOVES {
            draft.moves.push(step);
            continue;
        }
        for read in step.inputs.iter().flat_map(members) {
            draft.moves.push(DraftMove { inputs: vec![read], outputs: step.outputs.clone(), ..step });
        }
    }
}
