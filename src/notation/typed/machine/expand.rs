//! Writes out the moves that stand for one for each symbol of a set.

use super::statement::{Move, Statement};
use crate::notation::draft::{Draft, DraftMove, Field};
use crate::notation::keywords::Concept;
use crate::notation::page::{Phrase, TokenKind};
use crate::notation::typed::outline::Entry;
use crate::notation::typed::quantifier::{Quantifier, Sets, substituted};
use crate::notation::{Cause, Diagnostic, Kind, Misgiving, Reader, excerpt, limit};
use rustc_hash::FxHashSet;

/// `origins` has the statement of each typed move. `everywhere` holds for all moves.
pub fn expand<'a>(
    draft: &mut Draft,
    origins: &[Option<&Entry<'a, Statement<'a>>>],
    everywhere: &[Quantifier<'a>],
    kind: Kind,
    reader: &mut Reader,
) -> Result<(), Diagnostic> {
    for (step, origin) in draft.moves.iter().zip(origins) {
        if let Some(remark) = origin.and_then(|entry| entry.remark) {
            doubt_condition(step, remark, draft, reader);
        }
    }
    let own = || origins.iter().flatten().flat_map(|entry| &entry.quantifiers);
    let variables: FxHashSet<&str> =
        own().chain(everywhere).flat_map(|quantifier| &quantifier.variables).map(|name| name.as_str()).collect();
    if variables.is_empty() {
        return Ok(());
    }
    let work = work_symbols(draft, kind, &variables, reader);
    let sets = Sets { alphabet: reader.declared.declared(), work: &work, fitting: &work, states: &[] };
    let mut expanded = Vec::new();
    for (index, step) in std::mem::take(&mut draft.moves).into_iter().enumerate() {
        let own = origins.get(index).copied().flatten().into_iter().flat_map(|entry| &entry.quantifiers);
        let mut steps = vec![step];
        for quantifier in own.chain(everywhere) {
            for variable in &quantifier.variables {
                let room = limit::MOVES.saturating_sub(expanded.len());
                steps = instances(steps, variable.as_str(), quantifier, &sets, kind, room)?;
            }
        }
        expanded.extend(steps);
    }
    draft.moves = expanded;
    Ok(())
}

/// The quantifier whose variable is the state that a move leaves, as in `δ(q, a) = p for all q ∈ Q`.
pub fn over_source<'e, 'a>(
    step: &Move,
    entry: &'e Entry<'a, Statement<'a>>,
    everywhere: &'e [Quantifier<'a>],
) -> Option<&'e Quantifier<'a>> {
    let binds = |quantifier: &&Quantifier| quantifier.variables.iter().any(|name| name.as_str() == step.from.as_str());
    entry.quantifiers.iter().chain(everywhere).find(binds)
}

/// The moves with each value in place of the variable. All of them come from one statement.
fn instances(
    steps: Vec<DraftMove>,
    variable: &str,
    quantifier: &Quantifier,
    sets: &Sets,
    kind: Kind,
    room: usize,
) -> Result<Vec<DraftMove>, Diagnostic> {
    let occurs = |field: &Field| substituted(&field.text, variable, "") != field.text;
    let Some(first) = steps.first().filter(|step| step.inputs.iter().chain(&step.outputs).any(occurs)) else {
        return Ok(steps);
    };
    if quantifier.ranges_over_states() {
        return Ok(steps);
    }
    let is_input = kind != Kind::Tm && occurs(&first.inputs[0]);
    let fitting = if is_input { sets.alphabet } else { sets.work };
    let values = quantifier.values(&Sets { fitting, ..*sets });
    if steps.len() * values.len() > room {
        return Err(Diagnostic::too_many("moves", limit::MOVES).at(first.span));
    }
    let instance = |step: &DraftMove, value: &str| {
        let with_value = |field: &Field| Field::new(substituted(&field.text, variable, value), field.span);
        let inputs = step.inputs.iter().map(with_value).collect();
        let outputs = step.outputs.iter().map(with_value).collect();
        DraftMove { inputs, outputs, ..step.clone() }
    };
    Ok(steps.iter().flat_map(|step| values.iter().map(|value| instance(step, value))).collect())
}

/// Γ as it is declared, or else the symbols that the moves pop, push, read or write.
fn work_symbols(draft: &Draft, kind: Kind, variables: &FxHashSet<&str>, reader: &Reader) -> Vec<String> {
    let mut symbols = draft.work_symbols.clone();
    if kind == Kind::Tm {
        symbols.extend(reader.declared.declared().iter().cloned());
    }
    if !draft.work_symbols.is_empty() {
        return symbols;
    }
    symbols.extend(draft.bottom.iter().chain(&draft.blank).map(|field| field.text.clone()));
    // What a pushdown automaton reads first is its input, and no symbol of its stack.
    let first_scanned = if kind == Kind::Pda { 1 } else { 0 };
    let scanned = draft.moves.iter().flat_map(|step| step.inputs.iter().skip(first_scanned));
    let scanned: Vec<&str> = scanned.map(|field| field.text.as_str()).collect();
    // Of what is pushed, only the first symbol is sure to be whole.
    let known_starts: FxHashSet<char> = scanned.iter().filter_map(|name| name.chars().next()).collect();
    let writes = |step: &&DraftMove| kind == Kind::Pda || step.outputs.len() > 1;
    let tops = draft.moves.iter().filter(writes).filter_map(|step| step.outputs.first()?.text.chars().next());
    let new_tops = tops.filter(|top| !known_starts.contains(top)).map(String::from);
    let is_symbol = |name: &String| name != "ε" && (!variables.contains(name.as_str()) || reader.declared.has(name));
    symbols.extend(scanned.iter().map(|&name| name.to_owned()).chain(new_tops).filter(is_symbol));
    symbols
}

/// A remark such as `for i < 3` that speaks of a letter in its move may make many moves of it.
fn doubt_condition(step: &DraftMove, remark: Phrase, draft: &Draft, reader: &mut Reader) {
    let opens_condition =
        remark.words().next().is_some_and(|first| first.meaning().has_any(&[Concept::For, Concept::If]));
    let is_condition = opens_condition || "∀∈=≠<≤".chars().any(|sign| remark.has(TokenKind::Sign(sign)));
    if !is_condition || !reader.misgivings.is_empty() {
        return;
    }
    let fields = step.inputs.iter().chain(&step.outputs).map(|field| field.text.as_str());
    let parts: Vec<&str> = fields.chain([step.from, step.to].map(|state| draft.states.name(state))).collect();
    let is_variable = |word: Phrase| {
        let letter = word.as_str();
        let is_in =
            |part: &&str| *part == letter || part.strip_suffix(letter).is_some_and(|stem| stem.ends_with(['_', 'q']));
        letter.parse().is_ok_and(char::is_alphabetic) && !reader.declared.has(letter) && parts.iter().any(is_in)
    };
    if remark.words().any(is_variable) {
        let condition = excerpt(remark.as_str());
        let reason = Diagnostic::error(format!(
            "this is wrong as it was read, but the condition `{condition}` could not be read"
        ));
        let reason = reason.at(remark.span()).hint("write each move out, or `for x ∈ {a, b}`").about(Cause::Skipped);
        reader.misgivings.push(Misgiving::IfWrong(reason));
    }
}
