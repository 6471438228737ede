//! What finite automata, pushdown automata and Turing machines differ in when their moves are edited.

use super::edit::{Variant, neighbours};
use super::packed;
use super::samples::{Batch, Positions};
use crate::decide::member::Tester;
use crate::decide::{Limits, Membership};
use crate::model::machine::{self, Action, Direction};
use crate::model::{
    Alphabet, Automaton, Budget, Cell, Edge, Machine, Model, Pda, StackSymbol, State, States, Word, Work, pda, symbols,
};
use crate::notation::write;

/// Only the first so many stack or tape symbols are tried in a new label, since each multiplies the edits.
const MOST_SYMBOLS: usize = 12;
/// The same for the pairs of a pop and a push in a new move.
const MOST_EFFECTS: usize = 24;
/// An edit may well make a machine loop, so a run gets only this much work for each position of its word.
const WORK_OF_A_POSITION: usize = 1_000;

/// A model that consists of states and moves. `size` is always the number of declared symbols.
pub trait HasMoves: Clone {
    type Move: Clone + PartialEq;
    fn states(&self) -> &States;
    fn moves(&self) -> &[Self::Move];
    fn with(&self, states: States, moves: Vec<Self::Move>) -> Model;
    fn source(step: &Self::Move) -> State;
    fn target(step: &Self::Move) -> State;
    fn retargeted(step: &Self::Move, to: State) -> Self::Move;
    /// The move with one part of its label changed.
    fn relabelled(&self, step: &Self::Move, size: usize) -> Vec<Self::Move>;
    /// Moves from a state back to itself that could be added, with any target.
    fn additions(&self, from: State, size: usize) -> Vec<Self::Move>;
    fn written(&self, step: &Self::Move, alphabet: &Alphabet) -> String;

    /// Whether a finite automaton would have a choice if this label were new in it.
    fn adds_a_choice(&self, _: &Self::Move) -> bool {
        false
    }

    fn rebuilt(&self, variant: &Variant<Self::Move>) -> Model {
        let mut states = self.states().clone();
        for state in &variant.flips {
            states.accepting[state.index()] ^= true;
        }
        self.with(states, variant.parts.iter().map(|&step| step.clone()).collect())
    }

    /// The ends of the words that a variant accepts. A run that is stopped counts as a rejection.
    fn accepted(
        &self,
        variant: &Variant<Self::Move>,
        batch: &Batch,
        limits: &Limits,
        budget: &mut Budget,
    ) -> Work<Positions> {
        let model = self.rebuilt(variant);
        let tester = Tester::new(&model, limits);
        let mut accepted = 0;
        for (sample, end) in &batch.samples {
            let work = WORK_OF_A_POSITION * (sample.word.len() + 1);
            if budget.lend(work, |budget| tester.test_within(&sample.word, budget)) == Membership::Yes {
                accepted |= end;
            }
        }
        budget.spend(1 + variant.parts.len())?;
        Ok(accepted)
    }
}

/// What a move may read: each symbol, or nothing.
fn labels(size: usize) -> impl Iterator<Item = Word> + Clone {
    symbols(size).map(|symbol| vec![symbol]).chain([Word::new()])
}

impl HasMoves for Automaton {
    type Move = Edge;

    fn states(&self) -> &States {
        &self.states
    }

    fn moves(&self) -> &[Edge] {
        &self.edges
    }

    fn with(&self, states: States, edges: Vec<Edge>) -> Model {
        Model::Automaton(Automaton { states, edges })
    }

    fn source(step: &Edge) -> State {
        step.from
    }

    fn target(step: &Edge) -> State {
        step.to
    }

    fn retargeted(step: &Edge, to: State) -> Edge {
        Edge { to, ..step.clone() }
    }

    fn relabelled(&self, step: &Edge, size: usize) -> Vec<Edge> {
        labels(size).map(|read| Edge { read, ..step.clone() }).collect()
    }

    fn additions(&self, from: State, size: usize) -> Vec<Edge> {
        labels(size).map(|read| Edge { from, read, to: from }).collect()
    }

    fn written(&self, step: &Edge, alphabet: &Alphabet) -> String {
        write::automaton_move(step, &self.states, alphabet)
    }

    fn adds_a_choice(&self, step: &Edge) -> bool {
        step.read.is_empty() || self.edges.iter().any(|edge| edge.from == step.from && edge.read == step.read)
    }

    fn accepted(&self, variant: &Variant<Edge>, batch: &Batch, _: &Limits, budget: &mut Budget) -> Work<Positions> {
        packed::automaton(&self.states, variant, batch, budget)
    }
}

impl HasMoves for Pda {
    type Move = pda::Move;

    fn states(&self) -> &States {
        &self.states
    }

    fn moves(&self) -> &[pda::Move] {
        &self.moves
    }

    fn with(&self, states: States, moves: Vec<pda::Move>) -> Model {
        Model::Pda(Pda { states, moves, stack_names: self.stack_names.clone(), ..*self })
    }

    fn source(step: &pda::Move) -> State {
        step.from
    }

    fn target(step: &pda::Move) -> State {
        step.to
    }

    fn retargeted(step: &pda::Move, to: State) -> pda::Move {
        pda::Move { to, ..step.clone() }
    }

    fn relabelled(&self, step: &pda::Move, size: usize) -> Vec<pda::Move> {
        let stack: Vec<StackSymbol> = (0..self.stack_names.len().min(MOST_SYMBOLS)).map(StackSymbol::new).collect();
        let mut moves: Vec<pda::Move> = labels(size).map(|read| pda::Move { read, ..step.clone() }).collect();
        moves.extend(neighbours(&step.push, &stack).into_iter().map(|push| pda::Move { push, ..step.clone() }));
        // A move that only looks at the top names it twice, and a change to both is one change.
        if step.pop.len() == 1
            && let Some(above) = step.push.strip_suffix(&step.pop[..])
        {
            let looking_at = |&top| pda::Move { pop: vec![top], push: [above, &[top]].concat(), ..step.clone() };
            moves.extend(stack.iter().map(looking_at));
        }
        moves.extend(neighbours(&step.pop, &stack).into_iter().map(|pop| pda::Move { pop, ..step.clone() }));
        moves
    }

    fn additions(&self, from: State, size: usize) -> Vec<pda::Move> {
        let mut effects: Vec<(&[StackSymbol], &[StackSymbol])> = Vec::new();
        // Under each pop that the answer has, a new move pushes what the old one does, the same again, or nothing.
        for step in &self.moves {
            effects.extend([&step.push[..], &step.pop, &[]].map(|push| (&step.pop[..], push)));
        }
        effects.sort();
        effects.dedup();
        let mut moves = Vec::new();
        for (pop, push) in effects.into_iter().take(MOST_EFFECTS) {
            let step = |read| pda::Move { from, read, pop: pop.to_vec(), push: push.to_vec(), to: from };
            moves.extend(labels(size).map(step));
        }
        moves
    }

    fn written(&self, step: &pda::Move, alphabet: &Alphabet) -> String {
        write::pda_move(step, self, alphabet)
    }
}

fn cells(machine: &Machine) -> impl Iterator<Item = Cell> {
    (0..machine.cells.len().min(MOST_SYMBOLS)).map(Cell::new)
}

impl HasMoves for Machine {
    type Move = machine::Move;

    fn states(&self) -> &States {
        &self.states
    }

    fn moves(&self) -> &[machine::Move] {
        &self.moves
    }

    fn with(&self, states: States, moves: Vec<machine::Move>) -> Model {
        Model::Machine(Machine { states, moves, ..self.clone() })
    }

    fn source(step: &machine::Move) -> State {
        step.from
    }

    fn target(step: &machine::Move) -> State {
        step.to
    }

    fn retargeted(step: &machine::Move, to: State) -> machine::Move {
        machine::Move { to, ..step.clone() }
    }

    fn relabelled(&self, step: &machine::Move, _: usize) -> Vec<machine::Move> {
        let mut moves = Vec::new();
        for (tape, &action) in step.actions.iter().enumerate() {
            let turns =
                [Direction::Left, Direction::Right, Direction::Stay].map(|direction| Action { direction, ..action });
            for changed in turns.into_iter().chain(cells(self).map(|write| Action { write, ..action })) {
                let mut step = step.clone();
                step.actions[tape] = changed;
                moves.push(step);
            }
        }
        moves
    }

    fn additions(&self, from: State, _: usize) -> Vec<machine::Move> {
        if self.tapes != 1 {
            return Vec::new();
        }
        let is_unread = |cell: &Cell| self.moves.iter().all(|step| (step.from, step.actions[0].read) != (from, *cell));
        // A new move passes over a cell for which the state has no move.
        let passing = |read| {
            let step =
                |direction| machine::Move { from, actions: vec![Action { read, write: read, direction }], to: from };
            [Direction::Right, Direction::Left].map(step)
        };
        cells(self).filter(is_unread).flat_map(passing).collect()
    }

    fn written(&self, step: &machine::Move, _: &Alphabet) -> String {
        write::machine_move(step, self)
    }
}
