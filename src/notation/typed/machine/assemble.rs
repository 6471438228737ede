//! Puts the statements of one draft together.

use super::declare::{declare_states, declare_symbols};
use super::expand::{expand, over_source};
use super::roles::Declared;
use super::statement::{Key, Move, Statement, Target, field};
use super::states::States;
use super::syntax::result_fields;
use crate::notation::draft::{Draft, DraftMove, Field, direction};
use crate::notation::keywords::Saying;
use crate::notation::page::Phrase;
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
    let moves: Vec<(&Move, &Entry<Statement>)> =
        entries.iter().filter_map(|&entry| Some((entry.statement.as_move()?, entry))).collect();
    let drawing = statements.iter().rev().find_map(|statement| statement.as_drawing());
    let mut states = States::default();
    if let Some(drawn) = drawing {
        for said in &drawn.diagnostics {
            reader.say(said.clone());
        }
        reader.misgivings.extend(drawn.misgivings.iter().cloned());
        states = States::of(drawn.draft.clone());
    }
    for &entry in entries {
        match &entry.statement {
            Statement::Row(state) => {
                states.source(&field(*state))?;
            }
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
        Statement::Declaration(..)
        | Statement::Move(_)
        | Statement::Row(_)
        | Statement::Tuple(_)
        | Statement::Default(_)
        | Statement::Drawing(_) => None,
    });
    let declared: FxHashSet<String> = declared.flatten().map(|name| name_key(name.as_str())).collect();
    let full = result_fields(kind);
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

fn add_default_moves(target: Phrase, states: &mut States) -> Result<(), Diagnostic> {
    let to = states.target(&field(target))?;
    let span = target.span();
    for from in states.draft.states.all() {
        let inputs = vec![Field::new("other", span)];
        states.draft.moves.push(DraftMove { from, inputs, outputs: Vec::new(), to, span, target: span });
    }
    Ok(())
}
