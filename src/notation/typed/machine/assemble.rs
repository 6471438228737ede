//! Puts the statements of one draft together.

use super::expand::{expand, over_source};
use super::roles::Declared;
use super::statement::{Key, Move, Statement, Target, Value, field};
use super::states::States;
use crate::model::State;
use crate::notation::draft::{Draft, DraftMove, Field, direction};
use crate::notation::keywords::{Concept, Saying};
use crate::notation::page::{Phrase, TokenKind};
use crate::notation::text::name_key;
use crate::notation::typed::outline::Entry;
use crate::notation::typed::quantifier::{Quantifier, Sets};
use crate::notation::{Cause, Diagnostic, Kind, Misgiving, Reader, limit, list};
use rustc_hash::FxHashSet;

pub fn assemble<'a>(
    entries: &[&Entry<'a, Statement<'a>>],
    everywhere: &[Quantifier<'a>],
    kind: Kind,
    reader: &mut Reader,
) -> Result<Draft, Diagnostic> {
    let statements: Vec<&Statement> = entries.iter().map(|entry| &entry.statement).collect();
    let moves: Vec<(&Move, &Entry<Statement>)> = entries
        .iter()
        .filter_map(|&entry| if let Statement::Move(step) = &entry.statement { Some((step, entry)) } else { None })
        .collect();
    let drawing = statements.iter().rev().find_map(|statement| match statement {
        Statement::Drawing(drawn) => Some(drawn),
        _ => None,
    });
    let mut states = States::default();
    if let Some(drawn) = drawing {
        drawn.diagnostics.iter().for_each(|said| reader.say(said.clone()));
        reader.misgivings.extend(drawn.misgivings.iter().cloned());
        states = States::of(drawn.draft.clone());
    }
    for &entry in entries {
        match &entry.statement {
            Statement::Row(state) => _ = states.source(&field(*state))?,
            Statement::Move(step) if over_source(step, entry, everywhere).is_none() => {
                states.source(&field(step.from))?;
            }
            Statement::Move(_) | Statement::Declaration(..) | Statement::Definition { .. } => {}
            Statement::Tuple(_) | Statement::Default(_) | Statement::Drawing(_) => {}
        }
    }
    let place = place_of_state(&moves, &statements, kind, &states, reader);
    let mut origins = vec![None; states.draft.moves.len()];
    // The moves for each state come last, when all states are known.
    let (general, plain): (Vec<_>, Vec<_>) =
        moves.iter().partition(|(step, entry)| over_source(step, entry, everywhere).is_some());
    for &(step, entry) in plain {
        add_move(step, &field(step.from), place, &mut states, reader)?;
        origins.resize(states.draft.moves.len(), Some(entry));
    }
    let declared = Declared::new(&statements, kind, &states, reader);
    if states.draft.moves.is_empty() && declared.values(Key::Start).next().is_none() && states.count() == 0 {
        return Err(Diagnostic::error(format!("there is no {} in this file", kind.noun()))
            .hint(example(kind))
            .about(Cause::Syntax));
    }
    declare_states(&declared, &statements, &mut states, reader)?;
    for &(step, entry) in general {
        let sets =
            Sets { alphabet: &[], work: &[], fitting: &states.draft.states.names, states: &states.draft.states.names };
        for name in over_source(step, entry, everywhere).map_or(Vec::new(), |quantifier| quantifier.values(&sets)) {
            add_move(step, &Field::new(name, step.from.span()), place, &mut states, reader)?;
        }
        origins.resize(states.draft.moves.len(), Some(entry));
    }
    for statement in &statements {
        if let Statement::Default(target) = statement {
            add_default_moves(*target, &mut states)?;
        }
    }
    let mut draft = states.draft;
    declare_symbols(&declared, kind, &mut draft, reader)?;
    expand(&mut draft, &origins, everywhere, kind, reader)?;
    Ok(draft)
}

pub fn example(kind: Kind) -> &'static str {
    match kind {
        Kind::Pda => "write moves such as `δ(q0, a, Z) = (q1, AZ)` or `q0 -> q1: a, Z -> AZ`",
        Kind::Tm => "write moves such as `δ(q0, a) = (q1, X, R)`",
        Kind::Dfa | Kind::Nfa | Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => {
            "write `start: q0`, `final: q1`, and moves such as `q0, a -> q1`"
        }
    }
}

/// Where the next state stands among the outputs of a move.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    First,
    Second,
    Last,
}

impl Place {
    fn among(self, outputs: &[Field]) -> usize {
        match self {
            Place::First => 0,
            Place::Second => 1.min(outputs.len() - 1),
            Place::Last => outputs.len() - 1,
        }
    }
}

/// The place that most often holds a known state and leaves a direction. Where nothing tells, it is the first.
fn place_of_state(
    moves: &[(&Move, &Entry<Statement>)],
    statements: &[&Statement],
    kind: Kind,
    states: &States,
    reader: &mut Reader,
) -> Place {
    let declared = statements.iter().filter_map(|statement| match statement {
        Statement::Declaration(key, value) if key.lists_states() => Some(list::items(value.phrase())),
        Statement::Definition { value, .. } => value.inside('{').map(list::items),
        _ => None,
    });
    let declared: FxHashSet<String> = declared.flatten().map(|name| name_key(name.as_str())).collect();
    let full = if kind == Kind::Tm { 3 } else { 2 };
    let open = || {
        let steps = moves.iter().map(|(step, _)| *step);
        steps.filter(|step| !matches!(step.target, Target::Named(_)) && step.outputs.len() >= full)
    };
    let score = |place: Place| {
        let fits = |step: &Move| {
            let at = place.among(&step.outputs);
            let mut others = step.outputs.iter().enumerate().filter(|&(index, _)| index != at);
            let can_move = kind != Kind::Tm || others.any(|(_, output)| direction(&output.text).is_some());
            let name = &step.outputs[at].text;
            can_move && (states.find(name).is_some() || declared.contains(&name_key(name)))
        };
        open().filter(|step| fits(step)).count()
    };
    let place = [Place::Second, Place::Last, Place::First]
        .into_iter()
        .max_by_key(|&place| score(place))
        .unwrap_or(Place::First);
    if let Some(step) = open().next()
        && place != Place::First
        && kind == Kind::Pda
    {
        let message = "the last field of each move was read as the next state";
        reader.say(Diagnostic::warning(message).at(step.span).about(Cause::Assumption));
    }
    place
}

/// `source` is the state that the move leaves, or one value of the variable that stands for it.
fn add_move(
    step: &Move,
    source: &Field,
    place: Place,
    states: &mut States,
    reader: &mut Reader,
) -> Result<(), Diagnostic> {
    let from = states.source(source)?;
    let mut outputs = step.outputs.clone();
    let targets = match step.target {
        Target::Named(listed) => {
            if listed.is_empty() {
                let unfinished =
                    Diagnostic::warning("this move leads to no state, and was left out").about(Cause::UselessPart);
                reader.say(unfinished.at(step.span).hint("name the state, or write ∅"));
                let reason = Diagnostic::error("this is wrong as it was read, but where this move leads was not read");
                reader.misgivings.push(Misgiving::IfWrong(reason.at(step.span).about(Cause::Syntax)));
            }
            states.listed(listed, reader)?
        }
        Target::AmongOutputsOrSame if stays(&outputs, states) => vec![field(step.from)],
        Target::AmongOutputsOrSame if outputs.len() == 2 && direction(&outputs[0].text).is_some() => {
            outputs.split_off(1)
        }
        Target::AmongOutputsOrSame if outputs.len() == 2 && direction(&outputs[1].text).is_some() => {
            vec![outputs.remove(0)]
        }
        Target::AmongOutputs | Target::AmongOutputsOrSame => vec![outputs.remove(place.among(&outputs))],
    };
    for target in targets {
        let is_loop = Saying::SameState.is(&target.text) && states.find(&target.text).is_none();
        let to = if is_loop || target.text == step.from.as_str() { from } else { states.target(&target)? };
        let inputs = step.inputs.clone();
        let outputs = outputs.clone();
        states.draft.moves.push(DraftMove { from, inputs, outputs, to, span: step.span, target: target.span });
    }
    if states.draft.moves.len() > limit::MOVES {
        return Err(Diagnostic::too_many("moves", limit::MOVES).at(step.span));
    }
    Ok(())
}

/// Whether a cell such as `R` or `X, R` names no state.
fn stays(outputs: &[Field], states: &States) -> bool {
    match outputs {
        [_] => true,
        [written, turn] => {
            direction(&turn.text).is_some() && states.find(&written.text).is_none() && written.text.chars().count() == 1
        }
        _ => false,
    }
}

fn declare_states(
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
                match key {
                    Key::Start if !has_start && starts.insert(state) => draft.states.starts.push(state),
                    Key::Final => draft.states.accepting[state.index()] = true,
                    Key::Reject if draft.rejecting.len() < limit::SYMBOLS => draft.rejecting.push(state),
                    _ => {}
                }
            }
        }
    }
    let is_table = statements.iter().any(|statement| matches!(statement, Statement::Row(_)));
    let is_listed = |value: &Value| matches!(value, Value::Listed(list) if !is_table || list.line().body().has(TokenKind::Sign(':')));
    states.draft.finals = declared.values(Key::Final).find(is_listed).map(|value| value.phrase().span());
    Ok(())
}

fn add_default_moves(target: Phrase, states: &mut States) -> Result<(), Diagnostic> {
    let to = states.target(&field(target))?;
    let span = target.span();
    for from in states.draft.states.all() {
        let inputs = vec![Field::new("other", span)];
        states.draft.moves.push(DraftMove { from, inputs, outputs: Vec::new(), to, span, target: span });
    }
    Ok(())
}

fn declare_symbols(declared: &Declared, kind: Kind, draft: &mut Draft, reader: &mut Reader) -> Result<(), Diagnostic> {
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
