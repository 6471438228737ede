//! Enters in a draft what its text declares: the roles of states, the stack or tape symbols, and how it accepts.

use super::roles::Declared;
use super::statement::{Key, Statement, Value, field};
use super::states::States;
use crate::model::State;
use crate::notation::draft::{Draft, Field};
use crate::notation::keywords::Concept;
use crate::notation::page::{Phrase, TokenKind};
use crate::notation::{Diagnostic, Kind, Reader, limit, list};
use rustc_hash::FxHashSet;

pub fn declare_states(
    declared: &Declared,
    statements: &[&Statement],
    states: &mut States,
    reader: &mut Reader,
) -> Result<(), Diagnostic> {
    // A drawing that has its start keeps it.
    let has_start = !states.draft.states.starts.is_empty();
    let mut starts = FxHashSet::default();
    for key in [Key::Start, Key::Final, Key::Reject] {
        for value in declared.values(key) {
            let mut listed = Vec::new();
            // An empty list is not the state ∅ of the subset construction.
            let names = if value.phrase().is_empty() { Vec::new() } else { states.listed(value.phrase(), reader)? };
            for name in names {
                listed.push(states.declared(&name, reader)?);
            }
            let draft = &mut states.draft;
            if let Value::AllBut(_) = value {
                let excluded: FxHashSet<State> = listed.into_iter().collect();
                listed = draft.states.all().filter(|state| !excluded.contains(state)).collect();
            }
            for state in listed {
                if key == Key::Start && !has_start && starts.insert(state) {
                    draft.states.starts.push(state);
                } else if key == Key::Final {
                    draft.states.accepting[state.index()] = true;
                } else if key == Key::Reject && draft.rejecting.len() < limit::SYMBOLS {
                    draft.rejecting.push(state);
                }
            }
        }
    }
    let is_table = statements.iter().any(|statement| matches!(statement, Statement::Row(_)));
    let is_listed = |value: &Value| match value {
        Value::Listed(list) => !is_table || list.line().body().has(TokenKind::Sign(':')),
        Value::AllBut(_) => false,
    };
    states.draft.finals = declared.values(Key::Final).find(is_listed).map(|value| value.phrase().span());
    Ok(())
}

pub fn declare_symbols(
    declared: &Declared,
    kind: Kind,
    draft: &mut Draft,
    reader: &mut Reader,
) -> Result<(), Diagnostic> {
    let phrases = |key| declared.values(key).map(Value::phrase).filter(|value| !value.is_empty());
    for (key, other) in [(Key::Bottom, Kind::Pda), (Key::Blank, Kind::Tm)] {
        if kind.family() == Kind::Nfa
            && let Some(value) = phrases(key).next()
        {
            return Err(other.instead_of(kind).at(value.span()));
        }
    }
    let symbols = |value: Phrase| -> Vec<String> {
        let sets = value.split(|kind| kind == TokenKind::Sign('∪')).into_iter().filter(|set| set.as_str() != "Σ");
        sets.flat_map(list::items).map(|item| item.as_str().to_owned()).collect()
    };
    let is_list = |value: &Phrase| value.inside('{').is_some() || (value.len() > 1 && value.has(TokenKind::Sign(',')));
    draft.work_symbols.extend(phrases(Key::WorkSymbols).chain(phrases(Key::Bottom).filter(is_list)).flat_map(symbols));
    draft.markers.extend(phrases(Key::Markers).flat_map(symbols));
    let bottom = phrases(Key::Bottom).find(|value| !is_list(value));
    draft.bottom = bottom.map(field).or(draft.bottom.take());
    draft.blank = phrases(Key::Blank).next().map(field).or(draft.blank.take());
    draft.accept = phrases(Key::Mode).next().map(mode).or(draft.accept.take());
    // `tapes: 2` says nothing that the moves do not.
    draft.tape =
        phrases(Key::Tape).find(|value| value.as_str().parse::<u8>().is_err()).map(field).or(draft.tape.take());
    if reader.declared.is_open() && kind.family() == Kind::Nfa {
        for item in phrases(Key::Alphabet).flat_map(list::items).filter(|item| item.len() == 1 && item.as_str() != "ε")
        {
            reader.symbol(item.as_str(), item.span())?;
        }
    }
    Ok(())
}

/// In flagrade's own words, whatever language it was said in.
fn mode(value: Phrase) -> Field {
    let has = |concept| value.words().any(|word| word.meaning().has(concept));
    let own = match (has(Concept::Final), has(Concept::Empty)) {
        (true, true) => "both",
        (true, false) => "final-state",
        (false, true) => "empty-stack",
        (false, false) if has(Concept::Both) => "both",
        (false, false) if has(Concept::Halt) => "halting",
        (false, false) => value.as_str(),
    };
    Field::new(own, value.span())
}
