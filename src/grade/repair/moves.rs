//! Edits to automata and machines: a final state, or one move.

use super::patch::{line_after, removal};
use super::{Edit, Editable};
use crate::model::machine::{self, Direction};
use crate::model::{
    Alphabet, Automaton, Cell, Edge, Machine, Model, Pda, StackSymbol, State, States, Word, pda, symbols,
};
use crate::notation::{Diagnostic, Reading, Span, write};

/// What the three kinds of machine differ in.
pub trait HasMoves: Clone {
    type Move: Clone + PartialEq;
    fn states(&self) -> &States;
    fn moves(&self) -> &[Self::Move];
    fn into_model(self, states: States, moves: Vec<Self::Move>) -> Model;
    fn ends(step: &mut Self::Move) -> [&mut State; 2];
    /// The move with one part of its label changed.
    fn relabelled(&self, step: &Self::Move, size: usize) -> Vec<Self::Move>;
    /// Moves from a state back to itself that could be added, with any target.
    fn additions(&self, from: State, size: usize) -> Vec<Self::Move>;
    fn written(&self, step: &Self::Move, alphabet: &Alphabet) -> String;
}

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

    fn into_model(self, states: States, edges: Vec<Edge>) -> Model {
        Model::Automaton(Automaton { states, edges })
    }

    fn ends(step: &mut Edge) -> [&mut State; 2] {
        [&mut step.from, &mut step.to]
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
}

impl HasMoves for Pda {
    type Move = pda::Move;

    fn states(&self) -> &States {
        &self.states
    }

    fn moves(&self) -> &[pda::Move] {
        &self.moves
    }

    fn into_model(self, states: States, moves: Vec<pda::Move>) -> Model {
        Model::Pda(Pda { states, moves, ..self })
    }

    fn ends(step: &mut pda::Move) -> [&mut State; 2] {
        [&mut step.from, &mut step.to]
    }

    fn relabelled(&self, step: &pda::Move, size: usize) -> Vec<pda::Move> {
        let stack: Vec<StackSymbol> = (0..self.stack_names.len().min(12)).map(StackSymbol::new).collect();
        let reads = labels(size).map(|read| pda::Move { read, ..step.clone() });
        let tops = stack.iter().filter(|_| step.pop.len() == 1 && step.push.ends_with(&step.pop)).map(|&top| {
            pda::Move { pop: vec![top], push: [&step.push[..step.push.len() - 1], &[top]].concat(), ..step.clone() }
        });
        let pops = super::rules::neighbours(&step.pop, &stack).into_iter().map(|pop| pda::Move { pop, ..step.clone() });
        let pushes =
            super::rules::neighbours(&step.push, &stack).into_iter().map(|push| pda::Move { push, ..step.clone() });
        reads.chain(pushes).chain(tops).chain(pops).collect()
    }

    fn additions(&self, from: State, size: usize) -> Vec<pda::Move> {
        let mut effects: Vec<(&[StackSymbol], &[StackSymbol])> = self
            .moves
            .iter()
            .flat_map(|step| [&step.push[..], &step.pop, &[]].map(|push| (&step.pop[..], push)))
            .collect();
        effects.sort();
        effects.dedup();
        effects
            .iter()
            .take(24)
            .flat_map(|(pop, push)| {
                labels(size).map(|read| pda::Move { from, read, pop: pop.to_vec(), push: push.to_vec(), to: from })
            })
            .collect()
    }

    fn written(&self, step: &pda::Move, alphabet: &Alphabet) -> String {
        write::pda_move(step, self, alphabet)
    }
}

impl HasMoves for Machine {
    type Move = machine::Move;

    fn states(&self) -> &States {
        &self.states
    }

    fn moves(&self) -> &[machine::Move] {
        &self.moves
    }

    fn into_model(self, states: States, moves: Vec<machine::Move>) -> Model {
        Model::Machine(Machine { states, moves, ..self })
    }

    fn ends(step: &mut machine::Move) -> [&mut State; 2] {
        [&mut step.from, &mut step.to]
    }

    fn relabelled(&self, step: &machine::Move, _: usize) -> Vec<machine::Move> {
        let changed = |tape: usize| {
            let action = step.actions[tape];
            let turns = [Direction::Left, Direction::Right, Direction::Stay]
                .map(|direction| machine::Action { direction, ..action });
            turns
                .into_iter()
                .chain(
                    (0..self.cells.len().min(12)).map(move |cell| machine::Action { write: Cell::new(cell), ..action }),
                )
                .map(move |action| {
                    let mut step = step.clone();
                    step.actions[tape] = action;
                    step
                })
        };
        (0..self.tapes).flat_map(changed).collect()
    }

    fn additions(&self, from: State, _: usize) -> Vec<machine::Move> {
        let unread = (0..self.cells.len().min(12)).map(Cell::new).filter(|&cell| {
            self.tapes == 1 && self.moves.iter().all(|step| (step.from, step.actions[0].read) != (from, cell))
        });
        let passing = |read| {
            [Direction::Right, Direction::Left].map(|direction| machine::Move {
                from,
                actions: vec![machine::Action { read, write: read, direction }],
                to: from,
            })
        };
        unread.flat_map(passing).collect()
    }

    fn written(&self, step: &machine::Move, _: &Alphabet) -> String {
        write::machine_move(step, self)
    }
}

pub struct Moves<'a, M> {
    pub machine: &'a M,
    pub reading: &'a Reading,
}

impl<M: HasMoves> Moves<'_, M> {
    fn ends(step: &M::Move) -> [State; 2] {
        M::ends(&mut step.clone()).map(|state| *state)
    }

    fn with_each_target(&self, step: M::Move) -> impl Iterator<Item = M::Move> + use<M> {
        self.machine.states().all().map(move |to| {
            let mut step = step.clone();
            *M::ends(&mut step)[1] = to;
            step
        })
    }

    fn patch_finals(&self, flips: &[State], text: &str) -> Option<Vec<(Span, String)>> {
        let (states, layout) = (self.machine.states(), &self.reading.layout);
        if let Some(list) = layout.finals {
            let finals = states
                .all()
                .filter(|state| states.accepts(*state) != flips.contains(state))
                .map(|state| states.name(state))
                .collect::<Vec<_>>()
                .join(", ");
            let gap = if text[..list.start].ends_with(' ') { "" } else { " " };
            return Some(vec![(
                list,
                if text[list.range()].starts_with('{') { format!("{{{finals}}}") } else { format!("{gap}{finals}") },
            )]);
        }
        let mark = |state: &State| {
            let name = *layout.names.get(state.index())?;
            let line = name.lines(text);
            let star = text[line.range()]
                .find('*')
                .map(|at| (Span::from(line.start + at..line.start + at + 1), " ".to_owned()));
            if states.accepts(*state) { star } else { Some((Span { end: name.start, ..name }, "*".to_owned())) }
        };
        flips.iter().map(mark).collect()
    }

    fn patch_move(&self, range: &std::ops::Range<usize>, new: Option<&M::Move>, text: &str) -> Option<(Span, String)> {
        let (moves, layout, written) = (self.machine.moves(), &self.reading.layout, |step: &M::Move| {
            self.machine.written(step, &self.reading.alphabet)
        });
        if range.is_empty() {
            let sibling = moves
                .iter()
                .rposition(|step| Self::ends(step)[0] == Self::ends(new.unwrap_or(step))[0])
                .unwrap_or(moves.len().checked_sub(1)?);
            return Some(line_after(layout.items[sibling], text, &written(new?)));
        }
        let (index, whole) = (range.start, layout.items[range.start]);
        let is_only_retargeted =
            new.is_some_and(|new| self.with_each_target(moves[index].clone()).any(|step| step == *new));
        if is_only_retargeted && layout.targets.iter().filter(|&&target| target == layout.targets[index]).count() == 1 {
            return Some((layout.targets[index], self.machine.states().name(Self::ends(new?)[1]).to_owned()));
        }
        let siblings = (0..moves.len()).filter(|&other| layout.items[other] == whole);
        let lines: Vec<String> =
            siblings.filter_map(|other| if other == index { new } else { Some(&moves[other]) }).map(written).collect();
        Some(if lines.is_empty() { removal(whole, text) } else { (whole, lines.join("\n")) })
    }
}

impl<M: HasMoves> Editable for Moves<'_, M> {
    type Part = M::Move;

    fn parts(&self) -> &[M::Move] {
        self.machine.moves()
    }

    fn edits(&self) -> Vec<Edit<M::Move>> {
        let (states, moves, size) = (self.machine.states(), self.parts(), self.reading.alphabet.size());
        let changes = |change: &dyn Fn(&M::Move) -> Vec<M::Move>| -> Vec<Edit<M::Move>> {
            moves
                .iter()
                .enumerate()
                .flat_map(|(index, step)| {
                    change(step).into_iter().filter(move |new| new != step).map(move |new| Edit::replace(index, new))
                })
                .collect()
        };
        let additions = states
            .all()
            .flat_map(|from| self.machine.additions(from, size))
            .flat_map(|step| self.with_each_target(step))
            .filter(|step| !moves.contains(step));
        let (retargeted, relabelled) = (
            changes(&|step| self.with_each_target(step.clone()).collect()),
            changes(&|step| self.machine.relabelled(step, size)),
        );
        let simple =
            states.all().map(Edit::Flip).chain(retargeted).chain((0..moves.len()).map(Edit::remove)).chain(relabelled);
        simple.chain(additions.take(8_000).map(|step| Edit::insert(moves.len(), vec![step]))).collect()
    }

    fn rebuilt(&self, moves: Vec<M::Move>, flips: &[State]) -> Option<Model> {
        let mut states = self.machine.states().clone();
        flips.iter().for_each(|state| states.accepting[state.index()] ^= true);
        Some(self.machine.clone().into_model(states, moves))
    }

    fn place(&self, edit: &Edit<M::Move>) -> Diagnostic {
        let (states, layout) = (self.machine.states(), &self.reading.layout);
        let (message, span) = match edit {
            Edit::Flip(state) => (
                format!("look at whether {} should be final", states.name(*state)),
                layout.finals.or(layout.names.get(state.index()).copied()),
            ),
            Edit::Splice(splices) => match &splices[0] {
                (range, new) if range.is_empty() => {
                    (format!("a move out of {} is missing", states.name(Self::ends(&new[0])[0])), None)
                }
                (range, _) => (
                    format!(
                        "look at the move {}",
                        self.machine.written(&self.parts()[range.start], &self.reading.alphabet)
                    ),
                    Some(layout.items[range.start]),
                ),
            },
        };
        Diagnostic::note(message).at(if layout.source.can_be_quoted() { span } else { None })
    }

    fn patches(&self, edits: &[&Edit<M::Move>], text: &str) -> Option<Vec<(Span, String)>> {
        let flips: Vec<State> =
            edits.iter().filter_map(|edit| if let Edit::Flip(state) = edit { Some(*state) } else { None }).collect();
        let mut patches = if flips.is_empty() { Vec::new() } else { self.patch_finals(&flips, text)? };
        for edit in edits {
            if let Edit::Splice(splices) = edit {
                patches.push(self.patch_move(&splices[0].0, splices[0].1.first(), text)?);
            }
        }
        Some(patches)
    }
}
