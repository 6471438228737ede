//! Edits to automata and machines: a final state, or one move.

use super::case::Case;
use super::edit::{Edit, Editable, MOST_EDITS, Splice, Variant};
use super::machines::HasMoves;
use super::patch::{line_after, removal};
use super::samples::{Batch, Positions};
use super::site::Site;
use crate::model::{Budget, Model, State, Work};
use crate::notation::{Kind, Span};

pub struct Moves<'a, M> {
    machine: &'a M,
    case: &'a Case<'a>,
}

impl<'a, M: HasMoves> Moves<'a, M> {
    pub fn new(machine: &'a M, case: &'a Case<'a>) -> Self {
        Moves { machine, case }
    }

    fn with_each_target(&self, step: M::Move) -> impl Iterator<Item = M::Move> + use<M> {
        self.machine.states().all().map(move |to| M::retargeted(&step, to))
    }

    fn written(&self, step: &M::Move) -> String {
        self.machine.written(step, &self.case.reading.alphabet)
    }

    /// Rewrites the list of final states, or failing one, the marks on the states.
    fn patch_finals(&self, flips: &[State], text: &str) -> Option<Vec<(Span, String)>> {
        let states = self.machine.states();
        let layout = &self.case.reading.layout;
        if let Some(list) = layout.finals {
            let finals = states.all().filter(|state| states.accepts(*state) != flips.contains(state));
            let names = finals.map(|state| states.name(state)).collect::<Vec<_>>().join(", ");
            let gap = if text[..list.start].ends_with(' ') { "" } else { " " };
            let new =
                if text[list.range()].starts_with('{') { format!("{{{names}}}") } else { format!("{gap}{names}") };
            return Some(vec![(list, new)]);
        }
        // In a table, a star marks the row of a final state.
        let mark = |state: &State| {
            let name = *layout.names.get(state.index())?;
            if !states.accepts(*state) {
                return Some((Span { end: name.start, ..name }, "*".to_owned()));
            }
            let line = name.lines(text);
            let star = line.start + text[line.range()].find('*')?;
            Some((Span::from(star..star + 1), " ".to_owned()))
        };
        flips.iter().map(mark).collect()
    }

    /// Adds a line for a new move, changes the target alone where that will do, and else rewrites the move's statement.
    fn patch_move(&self, splice: &Splice<M::Move>, text: &str) -> Option<(Span, String)> {
        let moves = self.machine.moves();
        let layout = &self.case.reading.layout;
        let new = splice.new.first();
        if splice.old.is_empty() {
            let new = new?;
            let sibling = moves.iter().rposition(|step| M::source(step) == M::source(new));
            let before = sibling.or(moves.len().checked_sub(1))?;
            return Some(line_after(*layout.items.get(before)?, text, &self.written(new)));
        }
        let index = splice.old.start;
        let target = *layout.targets.get(index)?;
        if let Some(new) = new
            && M::retargeted(&moves[index], M::target(new)) == *new
            && layout.targets.iter().filter(|&&other| other == target).count() == 1
        {
            return Some((target, self.machine.states().name(M::target(new)).to_owned()));
        }
        let whole = *layout.items.get(index)?;
        // One statement may hold several moves, and the others must stay.
        let siblings = (0..moves.len()).filter(|&other| layout.items.get(other) == Some(&whole));
        let kept = siblings.filter_map(|other| if other == index { new } else { Some(&moves[other]) });
        let lines: Vec<String> = kept.map(|step| self.written(step)).collect();
        Some(if lines.is_empty() { removal(whole, text) } else { (whole, lines.join("\n")) })
    }
}

impl<M: HasMoves> Editable for Moves<'_, M> {
    type Part = M::Move;

    fn parts(&self) -> &[M::Move] {
        self.machine.moves()
    }

    /// A Turing machine may accept for lack of a move.
    fn only_grows(&self) -> bool {
        !self.case.reading.model.is_unrestricted()
    }

    fn edits(&self) -> Vec<Edit<M::Move>> {
        let states = self.machine.states();
        let moves = self.parts();
        let size = self.case.reading.alphabet.size();
        let is_allowed = |step: &M::Move| self.case.goal.kind != Kind::Dfa || !self.machine.adds_a_choice(step);
        let replacing =
            |index: usize, new: M::Move| if new == moves[index] { None } else { Some(Edit::replace(index, new)) };

        let flipped = states.all().map(Edit::Flip);
        let retargeted = moves
            .iter()
            .enumerate()
            .flat_map(|(index, step)| self.with_each_target(step.clone()).filter_map(move |new| replacing(index, new)));
        let removed = (0..moves.len()).map(Edit::remove);
        let relabelled = moves.iter().enumerate().flat_map(|(index, step)| {
            let labels = self.machine.relabelled(step, size).into_iter().filter(is_allowed);
            labels.filter_map(move |new| replacing(index, new))
        });
        let labels = states.all().flat_map(|from| self.machine.additions(from, size)).filter(is_allowed);
        let new_moves = labels.flat_map(|step| self.with_each_target(step)).filter(|step| !moves.contains(step));
        let added = new_moves.map(|step| Edit::insert(moves.len(), vec![step]));
        flipped.chain(retargeted).chain(removed).chain(relabelled).chain(added).take(MOST_EDITS).collect()
    }

    fn accepted(&self, variant: &Variant<M::Move>, batch: &Batch, budget: &mut Budget) -> Work<Option<Positions>> {
        self.machine.accepted(variant, batch, &self.case.goal.limits, budget).map(Some)
    }

    fn rebuilt(&self, variant: &Variant<M::Move>) -> Option<Model> {
        Some(self.machine.rebuilt(variant))
    }

    fn site(&self, edit: &Edit<M::Move>) -> Site {
        match edit {
            Edit::Flip(state) => Site::Final(*state),
            Edit::Splice(splice) if splice.old.is_empty() => Site::MovesOf(M::source(&splice.new[0])),
            Edit::Splice(splice) | Edit::Wrap(splice, _) => Site::Part(splice.old.start),
        }
    }

    fn patches(&self, edits: &[&Edit<M::Move>], text: &str) -> Option<Vec<(Span, String)>> {
        let flips: Vec<State> = edits.iter().filter_map(|edit| edit.flipped()).collect();
        let mut patches = if flips.is_empty() { Vec::new() } else { self.patch_finals(&flips, text)? };
        for splice in edits.iter().flat_map(|edit| edit.splices()) {
            patches.push(self.patch_move(splice, text)?);
        }
        Some(patches)
    }
}
