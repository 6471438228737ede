//! The product of a grammar and an automaton (Bar-Hillel), built bottom-up so that every triple derives something.
//!
//! A triple of a state, an item and a state derives what the automaton writes between those states on a word of the
//! item. Rules are split in two first, and each new triple is joined with those that are known, so the cost is cubic in
//! the states.

use super::{Cfg, Item};
use crate::model::{Budget, Dfa, Interner, State, Symbol, Variable, Work};
use rustc_hash::FxHashMap;

/// An ε-rule gives a triple for each state, which is stored before it is paid for as a rule.
const WORK_OF_AN_EMPTY_TRIPLE: usize = 8;
/// A rule allocates its body and hashes its triple.
const WORK_OF_A_RULE: usize = 32;

/// The known triples by their item and the state at one end, each with the state at its other end and its number.
type Index = FxHashMap<(Item, State), Vec<(State, usize)>>;

/// An automaton without ε-moves whose moves write at most one symbol.
pub struct Transducer {
    pub start: State,
    pub accepting: Vec<bool>,
    /// From, read, written, to.
    pub moves: Vec<(State, Symbol, Option<Symbol>, State)>,
}

impl Cfg {
    pub fn intersect(&self, dfa: &Dfa, budget: &mut Budget) -> Work<Cfg> {
        let moves = dfa.to_nfa().moves().filter_map(|(from, read, to)| Some((from, read?, read, to))).collect();
        self.transduce(&Transducer { start: dfa.start, accepting: dfa.accepting.clone(), moves }, budget)
    }

    /// The grammar of what the transducer writes on this grammar's words. Cubic in the transducer's states.
    pub fn transduce(&self, transducer: &Transducer, budget: &mut Budget) -> Work<Cfg> {
        let cfg = self.binarised();
        // Where each item stands: in which rule, and at which place.
        let mut uses: FxHashMap<Item, Vec<(usize, usize)>> = FxHashMap::default();
        let mut derived: Vec<((State, Item, State), Vec<Item>)> = Vec::new();
        for (index, rule) in cfg.rules.iter().enumerate() {
            for (place, &item) in rule.body.iter().enumerate() {
                uses.entry(item).or_default().push((index, place));
            }
            if rule.body.is_empty() {
                budget.spend(transducer.accepting.len() * WORK_OF_AN_EMPTY_TRIPLE)?;
                let states = (0..transducer.accepting.len()).map(State::new);
                derived.extend(states.map(|state| ((state, Item::Variable(rule.head), state), Vec::new())));
            }
        }
        for &(from, read, written, to) in &transducer.moves {
            derived.push(((from, Item::Terminal(read), to), written.map(Item::Terminal).into_iter().collect()));
        }
        let mut result = Cfg::new("S");
        let mut triples = Interner::default();
        // The start variable comes before those of the triples.
        let item_of = |triple: usize| Item::Variable(Variable::new(triple + 1));
        let mut starting = Index::default();
        let mut ending = Index::default();
        for current in 0.. {
            for (triple, body) in derived.drain(..) {
                budget.spend(WORK_OF_A_RULE)?;
                result.add_rule(Variable::new(triples.intern(triple) + 1), body);
            }
            let Some(&(from, item, to)) = triples.get(current) else { break };
            result.add_variable("X");
            if item == Item::Variable(cfg.start) && from == transducer.start && transducer.accepting[to.index()] {
                result.add_rule(result.start, vec![item_of(current)]);
            }
            starting.entry((item, from)).or_default().push((to, current));
            for &(rule, place) in uses.get(&item).into_iter().flatten() {
                let head = Item::Variable(cfg.rules[rule].head);
                let body = &cfg.rules[rule].body;
                budget.spend(1)?;
                if body.len() == 1 {
                    derived.push(((from, head, to), vec![item_of(current)]));
                } else if place == 0 {
                    for &(end, next) in starting.get(&(body[1], to)).into_iter().flatten() {
                        derived.push(((from, head, end), vec![item_of(current), item_of(next)]));
                    }
                } else {
                    for &(begin, before) in ending.get(&(body[0], from)).into_iter().flatten() {
                        derived.push(((begin, head, to), vec![item_of(before), item_of(current)]));
                    }
                }
            }
            ending.entry((item, to)).or_default().push((from, current));
        }
        Ok(result.reduced())
    }
}
