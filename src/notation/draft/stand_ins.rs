//! What a name may stand for if, taken as it is, no move could ever meet it. In `δ(p, a, X) = (p, aX)` an `X` that is
//! never on the stack is likely any symbol. The literal reading is graded, and each other one is offered.

use super::cells::BLANK;
use super::{Change, Draft, DraftMove, Field};
use crate::model::Alphabet;
use crate::notation::keywords::spells_epsilon;
use crate::notation::text::loose_key;
use crate::notation::{Kind, excerpt};
use std::collections::BTreeSet;

/// So many names are tried, in machines of up to so many moves.
const MOST_NAMES: usize = 4;
const MOST_MOVES: usize = 500;
/// What some books write for the blank.
const BLANKS: [&str; 4] = ["B", "b", "#", "$"];

pub fn offer(draft: &mut Draft, kind: Kind, alphabet: &Alphabet) {
    if alphabet.is_open() || draft.moves.len() > MOST_MOVES {
        return;
    }
    match kind {
        Kind::Dfa | Kind::Nfa => {
            offer_for_input(draft, alphabet);
            offer_words_as_lists(draft, alphabet);
        }
        Kind::Pda => {
            offer_for_input(draft, alphabet);
            offer_for_stack(draft, alphabet);
        }
        Kind::Tm => offer_for_tape(draft, alphabet),
        Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => {}
    }
}

/// The first few names in that place of the moves that no move puts there in place of something else.
fn never_met(draft: &Draft, place: usize, alphabet: &Alphabet) -> Vec<String> {
    let is_in = |fields: &[Field], name: &str| fields.iter().any(|field| field.text.contains(name));
    let is_put = |name: &str| draft.moves.iter().any(|step| is_in(&step.outputs, name) && !is_in(&step.inputs, name));
    let names: BTreeSet<&str> =
        draft.moves.iter().filter_map(|step| Some(step.inputs.get(place)?.text.as_str())).collect();
    let is_open = |name: &&str| !name.is_empty() && !spells_epsilon(name) && !alphabet.has(name) && !is_put(name);
    names.into_iter().filter(is_open).take(MOST_NAMES).map(str::to_owned).collect()
}

fn is_letter(name: &str) -> bool {
    name.parse().is_ok_and(char::is_alphabetic)
}

/// Offers the machine with `meant` for the name in each move that reads or pops it in that place.
fn offer_respelt(draft: &mut Draft, place: usize, name: &str, meant: &str, meaning: &str) {
    let respelt = |step: &DraftMove| {
        let mut step = step.clone();
        if step.inputs.get(place).is_some_and(|field| field.text == name) {
            step.inputs[place].text = meant.to_owned();
            for field in &mut step.outputs {
                field.text = field.text.replace(name, meant);
            }
        }
        step
    };
    let moves = draft.moves.iter().map(respelt).collect();
    draft.offer(
        format!("`{}` as a symbol of its own", excerpt(name)),
        format!("it as {meaning}"),
        Change::Moves(moves),
    );
}

fn offer_for_input(draft: &mut Draft, alphabet: &Alphabet) {
    // The letters after those of the alphabet are likelier symbols than variables.
    let is_variable = |name: &str| ["x", "y", "s", "σ", "α"].contains(&name) || (name == "a" && !alphabet.has("b"));
    for name in never_met(draft, 0, alphabet).into_iter().filter(|name| is_variable(name)) {
        offer_respelt(draft, 0, &name, "Σ", "any symbol");
    }
}

/// `01` on an arrow may be the word, or a list that lacks its comma.
fn offer_words_as_lists(draft: &mut Draft, alphabet: &Alphabet) {
    let mut moves = draft.moves.clone();
    let mut first = None;
    for label in moves.iter_mut().flat_map(|step| &mut step.inputs) {
        let symbols: BTreeSet<String> = label.text.chars().filter(|&sign| sign != ' ').map(String::from).collect();
        let is_list = symbols.len() > 1 && symbols.len() == label.text.replace(' ', "").chars().count();
        if is_list && !alphabet.uses(',') && symbols.iter().all(|symbol| alphabet.has(symbol)) {
            first.get_or_insert(excerpt(&label.text));
            label.text = Vec::from_iter(symbols).join(",");
        }
    }
    if let Some(label) = first {
        draft.offer(format!("`{label}` as a word"), "it as a list of symbols", Change::Moves(moves));
    }
}

fn offer_for_stack(draft: &mut Draft, alphabet: &Alphabet) {
    let bottom = draft.bottom.as_ref().map(|field| field.text.clone());
    for name in never_met(draft, 1, alphabet).into_iter().filter(|name| Some(name) != bottom.as_ref()) {
        let pops = |step: &&DraftMove| step.inputs.get(1).is_some_and(|top| top.text == name);
        let keeps = |step: &DraftMove| step.outputs.iter().any(|pushed| pushed.text.contains(&name));
        if let Some(bottom) = bottom.as_ref().filter(|bottom| loose_key(bottom) == loose_key(&name)) {
            offer_respelt(draft, 1, &name, bottom, &format!("`{}`", excerpt(bottom)));
        } else if is_letter(&name) && draft.moves.iter().filter(pops).any(keeps) {
            offer_respelt(draft, 1, &name, "Γ", "any stack symbol");
        }
    }
}

fn offer_for_tape(draft: &mut Draft, alphabet: &Alphabet) {
    for name in never_met(draft, 0, alphabet) {
        if BLANKS.contains(&name.as_str()) {
            offer_respelt(draft, 0, &name, BLANK, "the blank");
        } else if is_letter(&name) && name != "R" && name != "L" {
            offer_respelt(draft, 0, &name, "Σ", "any input symbol");
        }
    }
}
