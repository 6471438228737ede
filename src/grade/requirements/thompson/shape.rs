//! Thompson's construction in the variants that textbooks give, and whether an automaton has the shape of one.
//!
//! Books differ in where they put an ε-move that only joins two pieces, so shapes are compared with every such move
//! contracted: one that is the only way out of its source and the only way into its target. Colour refinement then
//! tells states apart by their surroundings, and a search among states of one colour finds an isomorphism. That search
//! can be exponential, and spends from the budget.

use crate::model::{Automaton, Budget, Edge, Interner, Regex, State, Word, Work, graph};
use std::collections::BTreeSet;

/// Whether a move leaves the node, what it reads, and the colour at its other end.
type Neighbour = (bool, Word, usize);

#[derive(Clone, Copy, PartialEq)]
pub struct Variant {
    union: Union,
    nesting: Nesting,
    star: Star,
    /// ε is one state, and so is ∅.
    has_small_atoms: bool,
    /// `r+` is a loop around r, and not `r r*`.
    has_plus: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Union {
    NewEnds,
    NewStart,
}

/// How a union of more than two is built.
#[derive(Clone, Copy, PartialEq)]
enum Nesting {
    Left,
    Right,
    Flat,
}

#[derive(Clone, Copy, PartialEq)]
enum Star {
    /// New ends with a way past the piece, whose own end leads back to its start.
    Bypass,
    /// New ends that lead to each other.
    OuterLoop,
    /// New ends, and the piece's own ends lead to each other.
    InnerLoop,
    /// A new final start. The piece's final states stay final, and lead back to its start.
    FinalStart,
    /// A new start, which is the only final state, and which the piece's final states lead back to.
    Hub,
}

impl Variant {
    /// That of Hopcroft and Ullman comes first.
    pub fn all() -> impl Iterator<Item = Variant> {
        let stars = [Star::Bypass, Star::FinalStart, Star::OuterLoop, Star::InnerLoop, Star::Hub];
        let unions = [Union::NewEnds, Union::NewStart]
            .into_iter()
            .flat_map(|union| [Nesting::Left, Nesting::Right, Nesting::Flat].map(|nesting| (union, nesting)));
        unions.flat_map(move |(union, nesting)| {
            let details = [(false, false), (true, false), (false, true), (true, true)];
            stars.into_iter().flat_map(move |star| {
                details.map(|(has_small_atoms, has_plus)| Variant { union, nesting, star, has_small_atoms, has_plus })
            })
        })
    }

    pub fn build(self, regex: &Regex) -> Automaton {
        let mut builder = Builder { variant: self, automaton: Automaton::default() };
        let Piece { start, finals } = builder.piece(regex);
        builder.automaton.states.starts.push(start);
        finals.into_iter().for_each(|state| builder.automaton.states.accepting[state.index()] = true);
        builder.automaton
    }
}

struct Piece {
    start: State,
    finals: Vec<State>,
}

struct Builder {
    variant: Variant,
    automaton: Automaton,
}

impl Builder {
    fn state(&mut self) -> State {
        let name = format!("q{}", self.automaton.states.count());
        self.automaton.states.add(name, false)
    }

    fn link(&mut self, sources: &[State], to: State) {
        self.automaton.edges.extend(sources.iter().map(|&from| Edge { from, read: Word::new(), to }));
    }

    fn piece(&mut self, regex: &Regex) -> Piece {
        match regex {
            Regex::Letter(symbol) => self.atom(Some(vec![*symbol])),
            Regex::Concat(parts) => match parts.split_first() {
                None => self.atom(Some(Word::new())),
                Some((first, others)) => {
                    let mut whole = self.piece(first);
                    for part in others {
                        let next = self.piece(part);
                        self.link(&whole.finals, next.start);
                        whole.finals = next.finals;
                    }
                    whole
                }
            },
            Regex::Union(parts) => self.union(parts),
            Regex::Repeat { inner, min: 0, max: None } => self.repeated(inner, 0),
            Regex::Repeat { inner, min: 1, max: None } if self.variant.has_plus => self.repeated(inner, 1),
            Regex::Repeat { inner, min, max } => {
                let optional = Regex::Union(vec![(**inner).clone(), Regex::EPSILON]);
                let more = max.map_or_else(
                    || vec![(**inner).clone().repeat(0, None)],
                    |max| vec![optional; max.saturating_sub(*min)],
                );
                self.piece(&Regex::Concat([vec![(**inner).clone(); *min], more].concat()))
            }
        }
    }

    /// `None` is ∅.
    fn atom(&mut self, read: Option<Word>) -> Piece {
        let start = self.state();
        if self.variant.has_small_atoms && read.as_ref().is_none_or(Vec::is_empty) {
            return Piece { start, finals: read.map(|_| start).into_iter().collect() };
        }
        let end = self.state();
        self.automaton.edges.extend(read.map(|read| Edge { from: start, read, to: end }));
        Piece { start, finals: vec![end] }
    }

    fn union(&mut self, parts: &[Regex]) -> Piece {
        let parts = match (parts, self.variant.nesting) {
            ([], _) => return self.atom(None),
            ([only], _) => return self.piece(only),
            ([others @ .., last], Nesting::Left) => vec![Regex::Union(others.to_vec()), last.clone()],
            ([first, others @ ..], Nesting::Right) => vec![first.clone(), Regex::Union(others.to_vec())],
            (all, Nesting::Flat) => all.to_vec(),
        };
        let start = self.state();
        let mut finals = Vec::new();
        for part in &parts {
            let piece = self.piece(part);
            self.link(&[start], piece.start);
            finals.extend(piece.finals);
        }
        if self.variant.union == Union::NewEnds {
            let end = self.state();
            self.link(&finals, end);
            finals = vec![end];
        }
        Piece { start, finals }
    }

    /// At least `min` copies, which is 0 or 1.
    fn repeated(&mut self, inner: &Regex, min: usize) -> Piece {
        let start = self.state();
        let piece = self.piece(inner);
        self.link(&[start], piece.start);
        let skipping = if min == 0 { vec![start] } else { Vec::new() };
        let finals = match self.variant.star {
            Star::FinalStart => {
                self.link(&piece.finals, piece.start);
                [skipping, piece.finals].concat()
            }
            Star::Hub => {
                self.link(&piece.finals, start);
                if min == 0 { skipping } else { piece.finals }
            }
            star @ (Star::Bypass | Star::OuterLoop | Star::InnerLoop) => {
                let end = self.state();
                self.link(&piece.finals, end);
                if star == Star::OuterLoop {
                    self.link(&[end], start)
                } else {
                    self.link(&piece.finals, piece.start)
                }
                if star == Star::InnerLoop && min == 0 {
                    piece.finals.iter().for_each(|&last| self.link(&[piece.start], last));
                } else {
                    self.link(&skipping, end);
                }
                vec![end]
            }
        };
        Piece { start, finals }
    }
}

/// An automaton without the ε-moves that only join two pieces.
pub struct Shape {
    /// For each node, a state of the automaton that it stands for, and whether it is a start and is final.
    nodes: Vec<(State, [bool; 2])>,
    edges: BTreeSet<(usize, Word, usize)>,
}

/// How two shapes compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// Their states look alike to this distance. Beyond it, this state of the first has no counterpart, if any has none.
    UpTo(usize, Option<State>),
    Same,
}

impl Shape {
    pub fn of(automaton: &Automaton) -> Shape {
        let states = &automaton.states;
        let edges: BTreeSet<(usize, &Word, usize)> =
            automaton.edges.iter().map(|edge| (edge.from.index(), &edge.read, edge.to.index())).collect();
        // Accepting is a way out of a state, and starting a way into it.
        let mut ways_out: Vec<usize> = states.accepting.iter().map(|&is_final| usize::from(is_final)).collect();
        let mut ways_in = vec![0; states.count()];
        states.starts.iter().for_each(|start| ways_in[start.index()] += 1);
        for &(from, _, to) in &edges {
            ways_out[from] += 1;
            ways_in[to] += 1;
        }
        let is_joint = |&(from, read, to): &(usize, &Word, usize)| {
            read.is_empty() && from != to && ways_out[from] == 1 && ways_in[to] == 1
        };
        let mut joined = vec![Vec::new(); states.count()];
        for &(from, _, to) in edges.iter().filter(|edge| is_joint(edge)) {
            joined[from].push(to);
            joined[to].push(from);
        }
        let node = graph::components(&joined);
        let describe = |members: Vec<usize>| {
            let members = || members.iter().map(|&member| State::new(member));
            (
                members().min().unwrap_or_default(),
                [members().any(|state| states.starts.contains(&state)), members().any(|state| states.accepts(state))],
            )
        };
        Shape {
            nodes: graph::members(&node).into_iter().map(describe).collect(),
            edges: edges
                .iter()
                .filter(|edge| !is_joint(edge))
                .map(|&(from, read, to)| (node[from], read.clone(), node[to]))
                .collect(),
        }
    }

    pub fn compare(&self, other: &Shape, budget: &mut Budget) -> Work<Likeness> {
        let shapes = [self, other];
        let mut roles = Interner::default();
        let mut colours =
            shapes.map(|shape| shape.nodes.iter().map(|(_, role)| roles.intern(*role)).collect::<Vec<_>>());
        let mut count = 0;
        for distance in 0.. {
            budget.spend(16 * shapes.iter().map(|shape| shape.nodes.len() + shape.edges.len()).sum::<usize>())?;
            let mut surroundings = Interner::default();
            colours = [0, 1].map(|side| {
                shapes[side].surroundings(&colours[side]).into_iter().map(|own| surroundings.intern(own)).collect()
            });
            let mut surplus = vec![0isize; surroundings.len()];
            colours[0].iter().for_each(|&colour| surplus[colour] += 1);
            colours[1].iter().for_each(|&colour| surplus[colour] -= 1);
            if surplus.iter().any(|&surplus| surplus != 0) {
                let odd = self
                    .nodes
                    .iter()
                    .zip(&colours[0])
                    .filter(|&(_, &colour)| surplus[colour] > 0)
                    .map(|(node, _)| node.0)
                    .min();
                return Ok(Likeness::UpTo(distance, odd));
            }
            if std::mem::replace(&mut count, surroundings.len()) == count {
                let is_same = self.extend(other, &colours, &mut Vec::new(), budget)?;
                return Ok(if is_same { Likeness::Same } else { Likeness::UpTo(distance, None) });
            }
        }
        unreachable!("each round adds a colour, and there are only so many nodes")
    }

    /// Each node's colour, with those of its neighbours and the moves to and from them.
    fn surroundings(&self, colours: &[usize]) -> Vec<(usize, Vec<Neighbour>)> {
        let mut all: Vec<_> = colours.iter().map(|&colour| (colour, Vec::new())).collect();
        for (from, read, to) in &self.edges {
            all[*from].1.push((true, read.clone(), colours[*to]));
            all[*to].1.push((false, read.clone(), colours[*from]));
        }
        all.iter_mut().for_each(|(_, neighbours)| neighbours.sort());
        all
    }

    /// Whether the images of the first nodes can be continued to an isomorphism. It recurses once for each node.
    fn extend(
        &self,
        other: &Shape,
        colours: &[Vec<usize>; 2],
        images: &mut Vec<usize>,
        budget: &mut Budget,
    ) -> Work<bool> {
        let node = images.len();
        if node == self.nodes.len() {
            return Ok(true);
        }
        for image in 0..other.nodes.len() {
            if colours[1][image] != colours[0][node] || images.contains(&image) {
                continue;
            }
            budget.spend(self.edges.len())?;
            images.push(image);
            let mut settled = self.edges.iter().filter(|(from, _, to)| *from.max(to) == node);
            if settled.all(|(from, read, to)| other.edges.contains(&(images[*from], read.clone(), images[*to])))
                && self.extend(other, colours, images, budget)?
            {
                return Ok(true);
            }
            images.pop();
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;
    use crate::testing::{any_regex, listed, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(60))]

        #[test]
        fn a_construction_keeps_the_language_and_its_shape_outlasts_renaming(regex in any_regex(), variant in 0..120usize) {
            prop_assume!(regex.expanded_size() < 30);
            let usual = Variant::all().next().unwrap().build(&regex);
            prop_assert_eq!(listed(&Model::Automaton(usual), 3), listed(&Model::Regex(regex.clone()), 3));
            let automaton = Variant::all().nth(variant).unwrap().build(&regex);
            let turn = |state: State| State::new(automaton.states.count() - 1 - state.index());
            let mut turned = automaton.clone();
            turned.states.accepting.reverse();
            turned.states.starts = vec![turn(automaton.states.starts[0])];
            turned.edges.iter_mut().for_each(|edge| (edge.from, edge.to) = (turn(edge.from), turn(edge.to)));
            let budget = &mut Budget::new(1 << 24);
            prop_assert_eq!(Shape::of(&turned).compare(&Shape::of(&automaton), budget), Ok(Likeness::Same));
            let start = turned.states.starts[0];
            turned.edges.push(Edge { from: start, read: Word::new(), to: start });
            prop_assume!(!automaton.edges.iter().any(|edge| edge.from == edge.to));
            prop_assert_ne!(Shape::of(&turned).compare(&Shape::of(&automaton), budget), Ok(Likeness::Same));
        }
    }
}
