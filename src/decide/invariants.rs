//! Holds claims about a grammar's variables or a machine's states against what is true, by the full comparison.
//!
//! What a variable derives is a grammar. What leads to a state is a finite automaton, or for the pairs of input and
//! stack a pushdown automaton that reads a separator and then its own stack. If each claim is proved equal to that, all
//! rules keep the claims and none allows too much. Otherwise the rules or moves are gone through one by one, to find
//! the one that breaks a claim.

use super::member::Membership;
use super::{Description, Evidence, Finding, compare};
use crate::model::pda::{Acceptance, Move};
use crate::model::{Cfg, Item, Model, Operation, Pda, Set, StackSymbol, State, Symbol, Variable, Word};

/// How a pair of input and stack is written as one word: the input, the separator, and the stack from its top.
pub struct Spelling {
    pub separator: Symbol,
    /// The symbol for each stack symbol.
    pub stack: Vec<Symbol>,
}

impl Spelling {
    pub fn spell(&self, input: &[Symbol], stack: &[StackSymbol]) -> Word {
        input.iter().copied().chain([self.separator]).chain(stack.iter().map(|top| self.stack[top.index()])).collect()
    }
}

#[derive(Debug, PartialEq)]
pub enum Fault {
    /// From claimed words, this rule or move makes a word that is not claimed. For a move, `from` is that claimed word.
    Breaks { step: usize, from: Word, word: Word },
    /// A machine starts with this word, and it is not claimed.
    AtStart(Word),
    /// The word can occur and is not claimed, but no single step was found to blame.
    Lacks(Word),
    /// The word is claimed and cannot occur.
    Allows(Word),
}

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Proved,
    /// Every claim is right up to this length, if any was reached.
    Checked(Option<usize>),
    /// Each fault, after the number of the variable or state whose claim has it.
    Faults(Vec<(usize, Fault)>),
}

/// `claims` has a set for each variable or state of `given`, over `size` symbols. A PDA needs a `spelling`.
pub fn judge(given: &Description, claims: &[&Set], size: usize, spelling: Option<&Spelling>) -> Outcome {
    let language = |model: Model| Description::new(model, size, given.limits);
    let claimed: Vec<Description> = claims.iter().map(|&set| language(Model::Set(set.clone()))).collect();
    let mut lengths = Vec::new();
    let mut lacking = Vec::new();
    let mut faults = Vec::new();
    for (owner, claim) in claimed.iter().enumerate() {
        let Some(truth) = truth(&given.model, owner, spelling) else { return Outcome::Checked(None) };
        match compare(&language(truth), claim) {
            Finding::Same(Evidence::Proof(_)) => {}
            Finding::Same(evidence) => lengths.push(evidence.checked_to()),
            Finding::Undecided(_) => lengths.push(None),
            Finding::Different(difference) => {
                lacking.extend(difference.missing.into_iter().map(|word| (owner, word)));
                faults.extend(difference.extra.into_iter().next().map(|word| (owner, Fault::Allows(word))));
            }
        }
    }
    if let Some((owner, word)) = lacking.first() {
        let mut broken = match &given.model {
            Model::Cfg(cfg) => broken_rules(cfg, claims, &claimed),
            model => broken_moves(&moves_of(model), &lacking, &claimed, spelling),
        };
        if broken.is_empty() {
            broken.push((*owner, Fault::Lacks(word.clone())));
        }
        faults.splice(..0, broken);
    }
    if !faults.is_empty() {
        return Outcome::Faults(faults);
    }
    lengths.into_iter().min().map_or(Outcome::Proved, Outcome::Checked)
}

/// What a variable derives, or what leads to a state.
fn truth(given: &Model, owner: usize, spelling: Option<&Spelling>) -> Option<Model> {
    match given {
        Model::Cfg(cfg) => Some(Model::Cfg(Cfg { start: Variable::new(owner), ..cfg.clone() })),
        Model::Automaton(automaton) => {
            let mut own = automaton.clone();
            own.states.accepting = own.states.all().map(|state| state.index() == owner).collect();
            Some(Model::Automaton(own))
        }
        Model::Pda(pda) => {
            let spelling = spelling?;
            let mut own = Pda { accept: Acceptance::Both, ..pda.clone() };
            own.states.accepting.fill(false);
            let end = own.states.add("", true);
            let step = |from, letter, pop| Move { from, read: vec![letter], pop, push: Vec::new(), to: end };
            own.moves.push(step(State::new(owner), spelling.separator, Vec::new()));
            own.moves.extend(
                spelling.stack.iter().enumerate().map(|(top, &letter)| step(end, letter, vec![StackSymbol::new(top)])),
            );
            Some(Model::Pda(own))
        }
        Model::Regex(_) | Model::Grammar(_) | Model::Machine(_) | Model::Set(_) => None,
    }
}

/// Compares each variable's claim with what each of its rules makes of the claims.
fn broken_rules(cfg: &Cfg, claims: &[&Set], claimed: &[Description]) -> Vec<(usize, Fault)> {
    let part = |item: &Item| match *item {
        Item::Terminal(letter) => Set::Word(vec![letter]),
        Item::Variable(variable) => claims[variable.index()].clone(),
    };
    let mut faults = Vec::new();
    for (step, rule) in cfg.rules.iter().enumerate() {
        let claim = &claimed[rule.head.index()];
        let parts = [Set::Word(Word::new())].into_iter().chain(rule.body.iter().map(part));
        let made = Set::Built(Operation::Concat, parts.collect());
        let with_made = Set::Built(Operation::Union, vec![claims[rule.head.index()].clone(), made]);
        if let Finding::Different(difference) = compare(claim, &claim.sibling(Model::Set(with_made)))
            && let Some(word) = difference.extra.into_iter().next()
        {
            faults.push((rule.head.index(), Fault::Breaks { step, from: Word::new(), word }));
        }
    }
    faults
}

/// A finite automaton's edges are moves that leave the stack alone.
pub fn moves_of(machine: &Model) -> Vec<Move> {
    match machine {
        Model::Pda(pda) => pda.moves.clone(),
        Model::Automaton(automaton) => {
            let edges = automaton.edges.iter();
            edges
                .map(|edge| Move {
                    from: edge.from,
                    read: edge.read.clone(),
                    pop: Vec::new(),
                    push: Vec::new(),
                    to: edge.to,
                })
                .collect()
        }
        Model::Regex(_) | Model::Cfg(_) | Model::Grammar(_) | Model::Machine(_) | Model::Set(_) => Vec::new(),
    }
}

/// The moves that lead from a claimed word to one of those that are lacking.
fn broken_moves(
    moves: &[Move],
    lacking: &[(usize, Word)],
    claimed: &[Description],
    spelling: Option<&Spelling>,
) -> Vec<(usize, Fault)> {
    let fault_of = |(step, own): (usize, &Move)| {
        lacking.iter().filter(|(owner, _)| *owner == own.to.index()).find_map(|(owner, word)| {
            let from = before(own, word, spelling)?;
            let is_claimed = claimed[own.from.index()].test(&from) == Membership::Yes;
            is_claimed.then(|| (*owner, Fault::Breaks { step, from, word: word.clone() }))
        })
    };
    moves.iter().enumerate().filter_map(fault_of).collect()
}

/// The word from which the move leads to this one.
fn before(step: &Move, word: &[Symbol], spelling: Option<&Spelling>) -> Option<Word> {
    let Some(spelling) = spelling else { return word.strip_suffix(&step.read[..]).map(<[Symbol]>::to_vec) };
    let place = word.iter().position(|&letter| letter == spelling.separator)?;
    let input = word[..place].strip_suffix(&step.read[..])?;
    let rest = word[place..].strip_prefix(&spelling.spell(&[], &step.push)[..])?;
    Some([&spelling.spell(input, &step.pop)[..], rest].concat())
}
