//! For the unit tests: random small models, and slow, obvious twins of the engines.

pub mod wrappings;

use crate::decide::member::pushdown::Configuration;
use crate::decide::member::{Membership, Tester};
use crate::decide::{Description, Limits};
use crate::model::machine::{self, Action, Direction, Halt, Tape};
use crate::model::pda::{self, Acceptance};
use crate::model::{
    Alphabet, Automaton, Cell, Cfg, Edge, Item, Machine, Model, Pda, Regex, Rule, StackSymbol, State, States, Symbol,
    Variable, Word, words_of_length,
};
use crate::notation::{self, Conventions, Kind, Reading};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use std::collections::BTreeSet;

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        max_shrink_iters: 300,
        ..Config::default()
    }
}

/// One symbol for each character, or for each word if there are spaces.
pub fn alphabet(symbols: &str) -> Alphabet {
    Alphabet::new(if symbols.contains(' ') {
        symbols.split(' ').map(String::from).collect()
    } else {
        symbols.chars().map(String::from).collect()
    })
}

pub fn read(kind: Kind, symbols: &str, text: &str) -> Reading {
    notation::read(text, Some(kind), &alphabet(symbols), &Conventions::default())
        .unwrap_or_else(|faults| panic!("cannot read {text:?}: {faults:?}"))
}

pub fn grammar(symbols: &str, text: &str) -> Cfg {
    let Model::Cfg(cfg) = read(Kind::Cfg, symbols, text).model else { panic!("{text} is not context-free") };
    cfg
}

pub fn subject(model: Model, size: usize, length: usize) -> Description {
    Description::new(model, size, Limits { length, ..Limits::default() })
}

pub fn all_words(size: usize, longest: usize) -> impl Iterator<Item = Word> {
    (0..=longest).flat_map(move |length| words_of_length(size, length))
}

/// The words of a model up to a length, in order, with spaces between them.
pub fn accepted(model: &Model, symbols: &str, longest: usize) -> String {
    let alphabet = alphabet(symbols);
    let tester = Tester::new(model, &Limits::default());
    let members = all_words(alphabet.size(), longest).filter(|word| tester.test(word) == Membership::Yes);
    members.map(|word| alphabet.show(&word)).collect::<Vec<_>>().join(" ")
}

fn word(longest: usize) -> impl Strategy<Value = Word> {
    vec((0..2usize).prop_map(Symbol::new), 0..=longest)
}

fn label() -> impl Strategy<Value = Word> {
    prop_oneof![4 => (0..2usize).prop_map(|symbol| vec![Symbol::new(symbol)]), 2 => word(2)]
}

fn state(count: usize) -> impl Strategy<Value = State> {
    (0..count).prop_map(State::new)
}

fn states(count: usize) -> impl Strategy<Value = States> {
    (vec(any::<bool>(), count), prop::bool::weighted(0.2)).prop_map(move |(accepting, two_starts)| States {
        names: (0..count).map(|index| format!("q{index}")).collect(),
        starts: (0..=usize::from(two_starts)).map(State::new).collect(),
        accepting,
    })
}

pub fn any_regex() -> impl Strategy<Value = Regex> {
    let leaf = prop_oneof![
        8 => (0..2usize).prop_map(|symbol| Regex::Letter(Symbol::new(symbol))),
        1 => Just(Regex::EPSILON),
        1 => Just(Regex::NOTHING),
    ];
    leaf.prop_recursive(4, 16, 3, |inner| {
        let counts = select(vec![(0, None), (0, None), (1, None), (2, None), (0, Some(1)), (1, Some(3)), (0, Some(0))]);
        prop_oneof![
            vec(inner.clone(), 2..4).prop_map(Regex::Concat),
            vec(inner.clone(), 2..4).prop_map(Regex::Union),
            (inner, counts).prop_map(|(inner, (min, max))| inner.repeat(min, max))
        ]
    })
}

pub fn any_automaton() -> impl Strategy<Value = Automaton> {
    (states(4), vec((state(4), label(), state(4)).prop_map(|(from, read, to)| Edge { from, read, to }), 2..11))
        .prop_map(|(states, edges)| Automaton { states, edges })
}

pub fn any_item() -> impl Strategy<Value = Item> {
    prop_oneof![
        4 => (0..2usize).prop_map(|symbol| Item::Terminal(Symbol::new(symbol))),
        3 => (0..3usize).prop_map(|variable| Item::Variable(Variable::new(variable))),
    ]
}

pub fn any_cfg() -> impl Strategy<Value = Cfg> {
    vec((0..4usize, vec(any_item(), 0..4)).prop_map(|(head, body)| Rule { head: Variable::new(head % 3), body }), 3..9)
        .prop_map(|rules| Cfg { names: ["S", "A", "B"].map(String::from).to_vec(), start: Variable::new(0), rules })
}

pub fn any_pda() -> impl Strategy<Value = Pda> {
    let stack = || vec((0..2usize).prop_map(StackSymbol::new), 0..3);
    let step = (state(3), label(), stack(), stack(), state(3)).prop_map(|(from, read, pop, push, to)| pda::Move {
        from,
        read,
        pop,
        push,
        to,
    });
    let accept = select(vec![Acceptance::FinalState, Acceptance::EmptyStack, Acceptance::Both]);
    (states(3), vec(step, 3..10), any::<bool>(), accept).prop_map(|(states, moves, has_bottom, accept)| Pda {
        states,
        stack_names: vec!["Z".into(), "X".into()],
        bottom: has_bottom.then_some(StackSymbol::new(0)),
        moves,
        accept,
    })
}

/// Deterministic, over the blank, a and b, with q3 final.
pub fn any_machine() -> impl Strategy<Value = Machine> {
    let effect = prop::option::weighted(
        0.9,
        (
            state(4),
            0..3usize,
            select(vec![Direction::Left, Direction::Right, Direction::Right, Direction::Left, Direction::Stay]),
        ),
    );
    (vec(effect, 9), select(vec![Tape::TwoWay, Tape::OneWay, Tape::Bounded])).prop_map(|(effects, tape)| {
        let step = |(index, effect): (usize, Option<(State, usize, Direction)>)| {
            let (to, write, direction) = effect?;
            Some(machine::Move {
                from: State::new(index / 3),
                actions: vec![Action { read: Cell::new(index % 3), write: Cell::new(write), direction }],
                to,
            })
        };
        let states = States {
            names: (0..4).map(|index| format!("q{index}")).collect(),
            starts: vec![State::new(0)],
            accepting: vec![false, false, false, true],
        };
        let (cells, moves) =
            (["□", "a", "b"].map(String::from).to_vec(), effects.into_iter().enumerate().filter_map(step).collect());
        Machine {
            states,
            rejecting: Vec::new(),
            cells,
            inputs: 2,
            tapes: 1,
            moves,
            tape,
            accept: Halt::FinalState,
            markers: None,
        }
    })
}

pub fn any_regular() -> impl Strategy<Value = Model> {
    prop_oneof![any_regex().prop_map(Model::Regex), any_automaton().prop_map(Model::Automaton)]
}

pub fn any_model() -> impl Strategy<Value = Model> {
    prop_oneof![any_regular(), any_cfg().prop_map(Model::Cfg), any_pda().prop_map(Model::Pda)]
}

pub type Words = BTreeSet<Word>;

fn joined(left: &Words, right: &Words, longest: usize) -> Words {
    left.iter()
        .flat_map(|one| {
            right.iter().filter(|other| one.len() + other.len() <= longest).map(|other| [&one[..], other].concat())
        })
        .collect()
}

/// The words up to a length, straight from the definitions.
pub fn listed(model: &Model, longest: usize) -> Words {
    match model {
        Model::Regex(regex) => regex_words(regex, longest),
        Model::Cfg(cfg) => variable_words(cfg, longest).swap_remove(cfg.start.index()),
        Model::Pda(pda) => all_words(2, longest).filter(|word| accepts_with_low_stack(pda, word)).collect(),
        Model::Automaton(automaton) => {
            let moves = automaton
                .edges
                .iter()
                .map(|edge| pda::Move {
                    from: edge.from,
                    read: edge.read.clone(),
                    pop: vec![],
                    push: vec![],
                    to: edge.to,
                })
                .collect();
            listed(
                &Model::Pda(Pda { states: automaton.states.clone(), moves, ..Pda::new(Acceptance::FinalState) }),
                longest,
            )
        }
        Model::Grammar(_) | Model::Machine(_) | Model::Set(_) => panic!("there is no twin for {model:?}"),
    }
}

fn regex_words(regex: &Regex, longest: usize) -> Words {
    let epsilon = Words::from([Word::new()]);
    match regex {
        Regex::Letter(symbol) => Words::from([vec![*symbol]]),
        Regex::Union(parts) => parts.iter().flat_map(|part| regex_words(part, longest)).collect(),
        Regex::Concat(parts) => {
            parts.iter().fold(epsilon, |words, part| joined(&words, &regex_words(part, longest), longest))
        }
        Regex::Repeat { inner, min, max } => {
            let once = regex_words(inner, longest);
            let powers = std::iter::successors(Some(epsilon), |words| Some(joined(words, &once, longest)));
            powers.take(max.unwrap_or(min + longest) + 1).skip(*min).flatten().collect()
        }
    }
}

fn variable_words(cfg: &Cfg, longest: usize) -> Vec<Words> {
    let mut words = vec![Words::new(); cfg.names.len()];
    loop {
        let before = words.clone();
        for rule in &cfg.rules {
            let of_item = |item: &Item| {
                item.variable().map_or_else(
                    || Words::from([item.terminal().into_iter().collect()]),
                    |variable| before[variable.index()].clone(),
                )
            };
            words[rule.head.index()].extend(
                rule.body.iter().fold(Words::from([Word::new()]), |made, item| joined(&made, &of_item(item), longest)),
            );
        }
        if words == before {
            return words;
        }
    }
}

/// The random automata never need a stack of more than nine on the short words that they are tried on.
fn accepts_with_low_stack(pda: &Pda, word: &Word) -> bool {
    let (mut pending, mut seen): (Vec<Configuration>, _) =
        (Configuration::initial(pda).collect(), rustc_hash::FxHashSet::default());
    while let Some(at) = pending.pop() {
        if at.accepts(pda, word) {
            return true;
        }
        if at.stack.len() <= 9 && seen.insert(at.clone()) {
            pending.extend(at.successors(pda, word).into_iter().map(|(_, next)| next));
        }
    }
    false
}
