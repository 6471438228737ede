//! From a figure to the draft of a machine.
//!
//! Once each node has its part, arrows between states become moves, and the others mark start and final states. An
//! arrow that becomes neither leaves a doubt, so none is dropped in silence. The cost is linear in the figure.

use super::figure::{Arrow, Doubt, Figure, Node, Outline, left_out};
use super::labels::{self, Fields, Label};
use super::parts::{Part, Plain};
use super::{completion, legend, words};
use crate::model::State;
use crate::notation::draft::{Change, Draft, DraftMove, Field, Medium, Role};
use crate::notation::{Cause, Diagnostic, Kind, Misgiving, Reader, excerpt, limit};

/// More would only say the same again.
const MOST_MISGIVINGS: usize = 5;
/// A construction seldom shows more, and each is graded.
const MOST_MACHINES_TRIED: usize = 4;

pub fn draft(figure: &Figure, medium: Medium, kind: Kind, reader: &mut Reader) -> Result<Draft, Diagnostic> {
    let plain = Plain::new(figure, kind, reader);
    if kind.family() == Kind::Nfa
        && let Some(label) = plain.labels.iter().flatten().find(|label| label.has_arrow(reader.declared))
    {
        return Err(labels::kind_of(plain.labels.iter().flatten(), reader.declared).instead_of(kind).at(label.span()));
    }
    for doubt in &figure.doubts {
        raise(doubt.clone(), reader);
    }
    let mut parts = plain.parts();
    let machines = plain.machines(&parts);
    let has_several = machines.iter().flatten().min() != machines.iter().flatten().max();
    if has_several && kind == Kind::Dfa {
        keep_last_machine(&plain, &machines, &mut parts, reader);
    }
    let (mut draft, states) = plain.states(&parts, medium)?;
    if draft.states.count() == 0 {
        let fault = Diagnostic::error(format!("there is no {} in this drawing", kind.noun()));
        return Err(fault.hint("draw each state as a node, and each move as an arrow").about(Cause::Syntax));
    }
    for (node, _) in figure.nodes.iter().zip(&parts).filter(|(_, part)| **part == Part::Caption) {
        for line in labels::lines(&node.label, figure.markup, kind, reader.declared) {
            if kind.family() == Kind::Nfa || !legend::declare(&line, &mut draft) {
                skip_caption(line.as_str(), node, reader);
            }
        }
    }
    for (index, arrow) in figure.arrows.iter().enumerate() {
        if parts[arrow.from.index()] != Part::Elsewhere {
            add_arrow(&plain, index, &states, kind, &mut draft, reader)?;
        }
    }
    if has_several && kind != Kind::Dfa {
        offer_each_machine(&mut draft);
    }
    draft.standing_out = plain.standing_out(&states, &draft);
    if kind.family() == Kind::Nfa {
        completion::weigh_runs_of_letters(&mut draft, kind, reader);
    } else if kind == Kind::Tm {
        completion::complete_short_moves(&mut draft);
        unmark_rejecting_states(&mut draft, reader);
        if draft.standing_out.is_empty() {
            draft.standing_out = plain.ends_called_f(&states);
        }
    }
    Ok(draft)
}

/// Makes moves or a mark of the arrow at this position. `states` has the state of each node that is one.
fn add_arrow(
    plain: &Plain,
    index: usize,
    states: &[Option<State>],
    kind: Kind,
    draft: &mut Draft,
    reader: &mut Reader,
) -> Result<(), Diagnostic> {
    let arrow = &plain.figure.arrows[index];
    let labels = &plain.labels[index];
    match (states[arrow.from.index()], states[arrow.to.index()]) {
        (Some(from), to) if plain.could_exit[index] && (to.is_none() || plain.is_end(arrow.to)) => {
            draft.states.accepting[from.index()] = true;
        }
        (Some(_), Some(_)) if kind == Kind::Tm && plain.only_rejects(index, reader) => {
            let message = "this arrow has only words and leads to rejection, so it was left out";
            raise(Doubt::MayMend(left_out(message, arrow.span)), reader);
        }
        (Some(from), Some(to)) => {
            let span = arrow.span;
            for (inputs, outputs) in moves_on(arrow, labels, kind, reader)? {
                if draft.moves.len() >= limit::MOVES {
                    return Err(Diagnostic::too_many("moves", limit::MOVES).at(span));
                }
                draft.moves.push(DraftMove { from, inputs, outputs, to, span, target: span });
            }
        }
        (None, Some(start)) => {
            if !draft.states.starts.contains(&start) {
                draft.states.starts.push(start);
            }
            doubt_start(plain, index, reader);
        }
        (_, None) => {
            let doubt = left_out("this arrow leads to no state, and was left out", arrow.span);
            raise(if labels.is_empty() { Doubt::MayMend(doubt) } else { Doubt::MayMatter(doubt) }, reader);
        }
    }
    Ok(())
}

/// The arrow that marks the start may have been meant as a move, if it comes from a circle or has a label.
fn doubt_start(plain: &Plain, index: usize, reader: &mut Reader) {
    let arrow = &plain.figure.arrows[index];
    let tail = arrow.from.index();
    if plain.figure.nodes[tail].outline == Outline::State && !words::is_entry(&plain.names[tail]) {
        let guess = Diagnostic::warning("this arrow has no label, and was taken to mark the start");
        raise(Doubt::MayMend(guess.at(arrow.span).about(Cause::Assumption)), reader);
    } else if !plain.could_enter[index] {
        let message = "this arrow comes from no state, so it marks the start and its label was left out";
        raise(Doubt::MayMend(left_out(message, arrow.span)), reader);
    }
}

/// A drawing may have several machines side by side, such as two factors and their product. Where a DFA is asked for,
/// the last is the answer.
fn keep_last_machine(plain: &Plain, machines: &[Option<usize>], parts: &mut [Part], reader: &mut Reader) {
    let Some(last) = plain.figure.arrows.iter().rfind(|arrow| machines[arrow.from.index()].is_some()) else { return };
    let doubt = Diagnostic::error("this drawing has several machines, and any of them may be the answer");
    reader.misgivings.push(Misgiving::IfWrong(doubt.hint("draw the answer by itself").about(Cause::Ambiguity)));
    let guess = Diagnostic::warning("this drawing has several machines, and the last was taken");
    reader.say(guess.at(last.span).about(Cause::Assumption));
    for (part, machine) in parts.iter_mut().zip(machines) {
        if machine.is_some() && *machine != machines[last.from.index()] {
            *part = Part::Elsewhere;
        }
    }
}

/// Any other kind of machine may have several starts, so the whole is graded and each of the last few is a rival.
fn offer_each_machine(draft: &mut Draft) {
    for start in draft.states.starts.clone().into_iter().rev().take(MOST_MACHINES_TRIED) {
        let other = format!("only the machine that starts in {}", draft.states.name(start));
        draft.offer("the whole drawing as one machine", other, Change::Start(start));
    }
}

/// People give every halting state the mark of a final one, and tell them apart by name.
fn unmark_rejecting_states(draft: &mut Draft, reader: &mut Reader) {
    let rejects = |state: &State| Role::of(draft.states.name(*state)) == Some(Role::Rejects);
    let (rejecting, accepting): (Vec<State>, Vec<State>) = draft.states.finals().partition(rejects);
    if accepting.is_empty() {
        return;
    }
    for state in rejecting {
        let message = format!("{} is marked as final, but by its name it rejects", excerpt(draft.states.name(state)));
        reader.say(Diagnostic::warning(message).about(Cause::Assumption));
        draft.states.accepting[state.index()] = false;
    }
}

/// Whether circles and arrows can show a model of this kind.
pub fn can_be(kind: Kind) -> bool {
    matches!(kind, Kind::Dfa | Kind::Nfa | Kind::Pda | Kind::Tm)
}

/// The kind of machine that the labels show.
pub fn kind_of(figure: &Figure, reader: &Reader) -> Kind {
    labels::kind_of(Plain::new(figure, Kind::Pda, reader).labels.iter().flatten(), reader.declared)
}

/// Tells the student of a doubt, and lets it reach the verdict.
fn raise(doubt: Doubt, reader: &mut Reader) {
    let (Doubt::MayMend(said) | Doubt::MayMatter(said)) = &doubt;
    reader.say(said.clone());
    let reason = Diagnostic::error("a part of this drawing was not understood").at(said.span).about(Cause::Ambiguity);
    let misgiving = match doubt {
        Doubt::MayMend(_) => Misgiving::IfWrong(reason),
        Doubt::MayMatter(_) => Misgiving::Always(reason),
    };
    let is_alike = |other: &&Misgiving| std::mem::discriminant(*other) == std::mem::discriminant(&misgiving);
    if reader.misgivings.iter().filter(is_alike).count() < MOST_MISGIVINGS {
        reader.misgivings.push(misgiving);
    }
}

/// A label may have been placed beside its arrow by hand.
fn skip_caption(text: &str, node: &Node, reader: &mut Reader) {
    let message = format!("`{}` is on no arrow, and was skipped", excerpt(text));
    if labels::could_be_label(text, reader) || words::says_final(text) || words::says_start(text) {
        raise(Doubt::MayMend(left_out(message, node.span)), reader);
    } else {
        reader.say(Diagnostic::note(message).at(node.span).about(Cause::Skipped));
    }
}

/// The moves that the labels of an arrow between two states give.
fn moves_on(arrow: &Arrow, labels: &[Label], kind: Kind, reader: &mut Reader) -> Result<Vec<Fields>, Diagnostic> {
    let span = arrow.span;
    let mut moves = Vec::new();
    if labels.is_empty() && kind.family() == Kind::Nfa {
        let guess = Diagnostic::warning("this arrow has no label, and was read as a move on ε").at(span);
        raise(Doubt::MayMend(guess.about(Cause::Assumption)), reader);
        moves.push((vec![Field::new("", span)], Vec::new()));
    } else if labels.is_empty() {
        raise(Doubt::MayMatter(left_out("this arrow has no label, and was left out", span)), reader);
    }
    let has_move = labels.iter().any(|label| !label.is_remark(reader));
    for label in labels {
        if has_move && label.is_remark(reader) {
            let message = format!("`{}` was skipped as a remark", excerpt(label.as_str()));
            raise(Doubt::MayMend(left_out(message, label.span())), reader);
            continue;
        }
        if let Some(name) = &label.unknown_command {
            let message = format!("`\\{}` is not defined in this file, and was guessed at", excerpt(name));
            let guess = Diagnostic::warning(message).at(label.span()).hint("hand in its `\\newcommand` too");
            raise(Doubt::MayMend(guess.about(Cause::Assumption)), reader);
        }
        if kind.family() == Kind::Nfa && label.is_puzzling(reader) {
            let message = format!("`{}` is no list of symbols, and was read letter by letter", excerpt(label.as_str()));
            raise(Doubt::MayMend(Diagnostic::warning(message).at(label.span()).about(Cause::Ambiguity)), reader);
        }
        moves.extend(label.moves(kind, reader)?);
    }
    Ok(moves)
}
