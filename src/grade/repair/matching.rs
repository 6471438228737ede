//! Matches the states of a deterministic answer to the classes of the right language, and blames what disagrees.
//!
//! The classes are the states of the minimal automaton. If each state of the answer has a class, the start has the
//! start's, and every move and final state agrees with the classes, then the language is right. So the disagreements of
//! any matching are a repair, once each class without a state is given a new one. A beam search looks for the matching
//! with the fewest, state by state, in time proportional to the beam's width, the moves and the classes.

use super::edit::Edit;
use super::place::{Claim, Place};
use super::samples::Sample;
use super::site::Site;
use crate::grade::in_step::first_pair;
use crate::model::{Automaton, Dfa, Edge, State, Symbol, symbols};
use std::cmp::Reverse;

/// The beam's width times the number of states and of classes. Automata too large for a width of one are not matched.
const MOST_CHOICES: usize = 60_000;
const WIDEST_BEAM: usize = 200;
/// A class without a state costs at least the new state and a move out of it, or making it final.
const COST_OF_A_NEW_STATE: usize = 2;
/// Finding a word takes a search, and only a few places are shown.
const MOST_BLAMED: usize = 24;

/// What a state of the answer stands for.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Open,
    Class(State),
    /// No move should lead to it, so its own moves do not matter.
    Unused,
}

/// A matching in which some states have their roles.
#[derive(Clone)]
struct Partial {
    roles: Vec<Role>,
    disagreements: usize,
    /// For each class, whether it has a state, and how many have none.
    is_taken: Vec<bool>,
    untaken: usize,
}

impl Partial {
    fn extended(&self, state: State, choice: &Choice) -> Partial {
        let mut partial = Partial { untaken: choice.untaken, ..self.clone() };
        partial.roles[state.index()] = choice.role;
        partial.disagreements += choice.added;
        if let Role::Class(class) = choice.role {
            partial.is_taken[class.index()] = true;
        }
        partial
    }
}

/// A role for the next state, in one of the beam's matchings.
struct Choice {
    /// The position of that matching in the beam.
    partial: usize,
    role: Role,
    /// The disagreements that the role adds.
    added: usize,
    /// The classes that are then without a state.
    untaken: usize,
    /// The disagreements so far, and the cost of the classes for which no state will be left.
    least_cost: usize,
}

/// What a state and its class disagree on.
#[derive(Clone, Copy)]
enum Disagreement {
    Finality,
    Move(Symbol),
}

pub struct Matching<'a> {
    automaton: &'a Automaton,
    /// The answer as a table, in which its state `i` is `i + 1` and a missing move leads to the dead state.
    own: Dfa,
    right: &'a Dfa,
    /// The role of each state of `own`.
    roles: Vec<Role>,
}

/// The edits of a matching, which may speak of new states that follow the answer's own.
pub struct Mending {
    pub edits: Vec<Edit<Edge>>,
    pub new_states: usize,
}

/// The answer's own number for a state of its table.
fn as_written(state: State) -> State {
    State::new(state.index() - 1)
}

impl<'a> Matching<'a> {
    /// `width` is the number of symbols, with those that are foreign to the exercise.
    pub fn new(automaton: &'a Automaton, right: &'a Dfa, width: usize) -> Option<Self> {
        let beam_width = (MOST_CHOICES / ((automaton.states.count() + 1) * right.size())).min(WIDEST_BEAM);
        if beam_width == 0 || !automaton.is_deterministic() {
            return None;
        }
        let own = Dfa::from_deterministic(automaton, width);
        let mut matching = Matching { automaton, own, right, roles: Vec::new() };
        matching.roles = matching.best_roles(beam_width)?;
        Some(matching)
    }

    fn best_roles(&self, beam_width: usize) -> Option<Vec<Role>> {
        let mut entering = vec![Vec::new(); self.own.size()];
        for from in self.own.states().skip(1) {
            for symbol in symbols(self.own.width) {
                entering[self.own.step(from, symbol).index()].push((from, symbol));
            }
        }
        let mut empty = Partial {
            roles: vec![Role::Open; self.own.size()],
            disagreements: 0,
            is_taken: vec![false; self.right.size()],
            untaken: self.right.size() - 1,
        };
        empty.roles[Dfa::DEAD.index()] = Role::Class(Dfa::DEAD);
        empty.is_taken[Dfa::DEAD.index()] = true;
        let mut beam = vec![empty];
        let any_role: Vec<Role> = self.right.states().map(Role::Class).chain([Role::Unused]).collect();
        let start_role = [Role::Class(self.right.start)];
        for states_left in (0..self.own.size() - 1).rev() {
            let state = self.next_state(&beam[0].roles, &entering)?;
            let roles = if state == self.own.start { &start_role[..] } else { &any_role };
            let mut choices = Vec::new();
            for (index, partial) in beam.iter().enumerate() {
                for &role in roles {
                    let added = self.disagreements(&partial.roles, state, role, &entering[state.index()]);
                    let is_new = matches!(role, Role::Class(class) if !partial.is_taken[class.index()]);
                    let untaken = partial.untaken - usize::from(is_new);
                    let to_come = untaken.saturating_sub(states_left) * COST_OF_A_NEW_STATE;
                    let least_cost = partial.disagreements + added + to_come;
                    choices.push(Choice { partial: index, role, added, untaken, least_cost });
                }
            }
            choices.sort_by_key(|choice| (choice.least_cost, choice.untaken));
            choices.truncate(beam_width);
            beam = choices.iter().map(|choice| beam[choice.partial].extended(state, choice)).collect();
        }
        beam.into_iter().next().map(|best| best.roles)
    }

    /// The start, and after it the open state with most moves to and from the others, which leaves it the least choice.
    fn next_state(&self, roles: &[Role], entering: &[Vec<(State, Symbol)>]) -> Option<State> {
        let is_settled = |state: State| state != Dfa::DEAD && roles[state.index()] != Role::Open;
        let ties = |state: State| {
            let sources = entering[state.index()].iter().map(|&(from, _)| from);
            let targets = symbols(self.own.width).map(|symbol| self.own.step(state, symbol));
            sources.chain(targets).filter(|&other| is_settled(other)).count()
        };
        let open = self.own.states().filter(|state| roles[state.index()] == Role::Open);
        open.min_by_key(|&state| (state != self.own.start, Reverse(ties(state))))
    }

    /// How many disagreements a state in this role has with itself and with the states that have their roles already.
    fn disagreements(&self, roles: &[Role], state: State, role: Role, entering: &[(State, Symbol)]) -> usize {
        let mut count = 0;
        for &(from, symbol) in entering {
            if let Role::Class(class) = roles[from.index()] {
                count += usize::from(role != Role::Class(self.right.step(class, symbol)));
            }
        }
        let Role::Class(class) = role else { return count };
        for symbol in symbols(self.own.width) {
            let to = self.own.step(state, symbol);
            let found = if to == state { role } else { roles[to.index()] };
            count += usize::from(found != Role::Open && found != Role::Class(self.right.step(class, symbol)));
        }
        count + usize::from(self.own.is_final(state) != self.right.is_final(class))
    }

    /// The states of the answer that have a class, each with it.
    fn matched(&self) -> impl Iterator<Item = (State, State)> {
        self.own.states().skip(1).filter_map(|state| match self.roles[state.index()] {
            Role::Class(class) => Some((state, class)),
            Role::Open | Role::Unused => None,
        })
    }

    /// The symbols on which a state goes elsewhere than its class.
    fn astray(&self, state: State, class: State) -> impl Iterator<Item = Symbol> {
        symbols(self.own.width).filter(move |&symbol| {
            self.roles[self.own.step(state, symbol).index()] != Role::Class(self.right.step(class, symbol))
        })
    }

    fn move_of(&self, state: State, symbol: Symbol) -> Option<usize> {
        self.automaton.edges.iter().position(|edge| edge.from == as_written(state) && edge.read == [symbol])
    }

    pub fn mending(&self) -> Mending {
        let mut state_of = vec![None; self.right.size()];
        for (state, class) in self.matched() {
            state_of[class.index()].get_or_insert(as_written(state));
        }
        let lacking: Vec<State> =
            self.right.states().skip(1).filter(|class| state_of[class.index()].is_none()).collect();
        let new_state = |rank: usize| State::new(self.automaton.states.count() + rank);
        for (rank, class) in lacking.iter().enumerate() {
            state_of[class.index()] = Some(new_state(rank));
        }
        let edge = |from: State, class: State, symbol: Symbol| {
            Some(Edge { from, read: vec![symbol], to: state_of[self.right.step(class, symbol).index()]? })
        };
        let addition = |edge: Edge| Edit::insert(self.automaton.edges.len(), vec![edge]);

        let mut edits = Vec::new();
        for (state, class) in self.matched() {
            if self.own.is_final(state) != self.right.is_final(class) {
                edits.push(Edit::Flip(as_written(state)));
            }
            for symbol in self.astray(state, class) {
                match (self.move_of(state, symbol), edge(as_written(state), class, symbol)) {
                    (Some(index), Some(edge)) => edits.push(Edit::replace(index, edge)),
                    (Some(index), None) => edits.push(Edit::remove(index)),
                    (None, Some(edge)) => edits.push(addition(edge)),
                    (None, None) => {}
                }
            }
        }
        for (rank, &class) in lacking.iter().enumerate() {
            if self.right.is_final(class) {
                edits.push(Edit::Flip(new_state(rank)));
            }
            let live = symbols(self.own.width).filter(|&symbol| self.right.step(class, symbol) != Dfa::DEAD);
            edits.extend(live.filter_map(|symbol| edge(new_state(rank), class, symbol)).map(addition));
        }
        Mending { edits, new_states: lacking.len() }
    }

    /// The disagreements that some wrong word meets while its run still keeps to the classes.
    pub fn places(&self) -> Vec<Place> {
        let mut blamed = Vec::new();
        for (state, class) in self.matched() {
            if self.own.is_final(state) != self.right.is_final(class) {
                blamed.push((state, class, Disagreement::Finality));
            }
            blamed.extend(self.astray(state, class).map(|symbol| (state, class, Disagreement::Move(symbol))));
        }
        blamed.truncate(MOST_BLAMED);
        blamed.into_iter().filter_map(|(state, class, disagreement)| self.place(state, class, disagreement)).collect()
    }

    /// The place of a disagreement, with a shortest wrong word that meets it.
    fn place(&self, state: State, class: State, disagreement: Disagreement) -> Option<Place> {
        let both = [&self.own, self.right];
        let start = (self.own.start, self.right.start);
        let mut word =
            first_pair(
                both,
                start,
                self.own.width,
                |pair, word| if pair == (state, class) { Some(word.clone()) } else { None },
            )?;
        let read = word.len();
        let site = match disagreement {
            Disagreement::Finality => Site::Final(as_written(state)),
            Disagreement::Move(symbol) => {
                let next = (self.own.step(state, symbol), self.right.step(class, symbol));
                let rest = first_pair(both, next, self.own.width, |(own, right), rest| {
                    if self.own.is_final(own) == self.right.is_final(right) { None } else { Some(rest.clone()) }
                })?;
                word.push(symbol);
                word.extend(rest);
                self.move_of(state, symbol).map_or(Site::MovesOf(as_written(state)), Site::Part)
            }
        };
        let is_member = self.right.accepts(&word);
        Some(Place { site, sample: Sample { word, is_member }, claim: Claim::Passed(read) })
    }
}
