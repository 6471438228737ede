//! From a pushdown automaton to a grammar: the triple construction, made only for triples that can occur.
//!
//! `[p,X,q]` derives what is read from `p` with `X` on top until that `X` is gone and the state is `q`. A move that
//! pushes k symbols goes through k helper variables, so its cost is k·n² rather than nᵏ.

use super::cfg::as_form;
use super::pda::{Acceptance, Move};
use super::{Budget, Cfg, Interner, Item, Pda, Rule, StackSymbol, State, Variable, Work};
use rustc_hash::FxHashMap;

/// A rule allocates its body and hashes its head, and the grammar is copied once more when it is reduced.
const WORK_OF_A_RULE: usize = 48;
/// Looking through a state's moves is a scan, so several make a unit of work.
const MOVES_TO_A_UNIT: usize = 8;

/// What a variable of the grammar stands for. A fact's number is that of its variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    Triple(State, StackSymbol, State),
    Partial(Partial),
}

/// The move `step` was made over `top`, `popped` of the symbols that it left are gone again, and the state is `at`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Partial {
    step: usize,
    top: StackSymbol,
    popped: usize,
    at: State,
}

/// What is known about one state and top symbol.
#[derive(Default)]
struct Entry {
    /// The states in which the symbol can be gone, each with the number of its triple.
    exits: Vec<(State, usize)>,
    /// The numbers of the partial moves that go on once it is gone.
    waiting: Vec<usize>,
}

/// A rule whose head has no number yet.
type Derived = (Fact, Vec<Item>);

struct Construction<'a> {
    pda: &'a Pda,
    leaving: Vec<Vec<usize>>,
    facts: Interner<Fact>,
    entries: FxHashMap<(State, StackSymbol), Entry>,
    derived: Vec<Derived>,
}

fn variable(fact: usize) -> Item {
    Item::Variable(Variable::new(fact))
}

/// The rule by which a waiting partial move goes on after a triple that ends in `exit`.
fn advanced(facts: &[Fact], waiting: usize, exit: State, triple: usize) -> Derived {
    let Fact::Partial(partial) = facts[waiting] else { unreachable!("only partial moves wait") };
    let next = Partial { popped: partial.popped + 1, at: exit, ..partial };
    (Fact::Partial(next), vec![variable(waiting), variable(triple)])
}

/// The rules that begin each of the `moves` which can be made over `top`.
fn begun(pda: &Pda, moves: &[usize], top: StackSymbol) -> impl Iterator<Item = Derived> {
    let usable = moves.iter().filter(move |&&step| pda.moves[step].pop.first().is_none_or(|&pop| pop == top));
    usable.map(move |&step| {
        let made = &pda.moves[step];
        (Fact::Partial(Partial { step, top, popped: 0, at: made.to }), as_form(&made.read))
    })
}

impl Construction<'_> {
    /// Joins a new triple with the partial moves that wait for it.
    fn add_triple(&mut self, number: usize, from: State, top: StackSymbol, to: State) {
        let entry = self.entries.entry((from, top)).or_default();
        entry.exits.push((to, number));
        self.derived.extend(entry.waiting.iter().map(|&waiting| advanced(&self.facts, waiting, to, number)));
    }

    /// Turns a partial move that is done into a triple, and joins any other with the triples of its next symbol.
    fn add_partial(&mut self, number: usize, partial: Partial, budget: &mut Budget) -> Work<()> {
        let Partial { step, top, popped, at } = partial;
        let made = &self.pda.moves[step];
        // A move that pops nothing leaves the old top under what it pushes.
        let kept = if made.pop.is_empty() { Some(&top) } else { None };
        let Some(&next) = made.push.iter().chain(kept).nth(popped) else {
            self.derived.push((Fact::Triple(made.from, top, at), vec![variable(number)]));
            return Ok(());
        };
        let moves = &self.leaving[at.index()];
        budget.spend(moves.len() / MOVES_TO_A_UNIT)?;
        let entry = self.entries.entry((at, next)).or_insert_with(|| {
            self.derived.extend(begun(self.pda, moves, next));
            Entry::default()
        });
        entry.waiting.push(number);
        self.derived.extend(entry.exits.iter().map(|&(exit, triple)| advanced(&self.facts, number, exit, triple)));
        Ok(())
    }
}

impl Pda {
    pub fn to_cfg(&self, budget: &mut Budget) -> Work<Cfg> {
        let pda = self.accepting_by(Acceptance::EmptyStack).popping_at_most_one();
        let leaving = pda.leaving();
        let start = pda.states.starts[0];
        let floor = pda.bottom.expect("accepting_by adds a bottom symbol");
        let end = pda.states.finals().next().expect("accepting_by adds a final state");
        let derived = begun(&pda, &leaving[start.index()], floor).collect();
        let mut found =
            Construction { pda: &pda, leaving, facts: Interner::default(), entries: FxHashMap::default(), derived };
        let goal = found.facts.intern(Fact::Triple(start, floor, end));
        found.entries.insert((start, floor), Entry::default());
        let mut rules = Vec::new();
        for current in goal + 1.. {
            for (fact, body) in found.derived.drain(..) {
                budget.spend(WORK_OF_A_RULE + body.len())?;
                rules.push(Rule { head: Variable::new(found.facts.intern(fact)), body });
            }
            match found.facts.get(current).copied() {
                None => break,
                Some(Fact::Triple(from, top, to)) => found.add_triple(current, from, top, to),
                Some(Fact::Partial(partial)) => found.add_partial(current, partial, budget)?,
            }
        }
        let names = (0..found.facts.len()).map(|index| if index == goal { "S".into() } else { format!("X_{index}") });
        Ok(Cfg { names: names.collect(), start: Variable::new(goal), rules }.reduced())
    }

    /// The same automaton, in which new states take the symbols of a longer pop one by one.
    fn popping_at_most_one(mut self) -> Pda {
        for mut step in std::mem::take(&mut self.moves) {
            let last = step.pop.split_off(step.pop.len().saturating_sub(1));
            for top in std::mem::take(&mut step.pop) {
                let between = self.states.add("", false);
                self.add_silent(step.from, &[top], &[], between);
                step.from = between;
            }
            self.moves.push(Move { pop: last, ..step });
        }
        self
    }
}
