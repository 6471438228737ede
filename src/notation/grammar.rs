//! What grammars of every format share once their rules are read: the check of the type, warnings of useless
//! variables, and the other variables that could be meant to start.

use super::text::{name_key, spellings};
use super::{Cause, Diagnostic, Kind, Lexicon, Reader, limit};
use crate::model::cfg::variables_in;
use crate::model::{Alphabet, Grammar, Item, Model, Variable, graph, symbols};

/// Each other start is a reading of its own, which costs a comparison.
const MOST_OTHER_STARTS: usize = 10;
/// Of a long left side only the first variables count for what can be reached, which keeps that linear.
const MOST_LEFT_VARIABLES: usize = 8;

/// How the start variable is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    Declared,
    Assumed,
}

/// For reading sentential forms of a grammar that is already known.
pub fn lexicon_of(names: &[String], alphabet: &Alphabet) -> Lexicon<Item> {
    let mut lexicon = Lexicon::default();
    for symbol in symbols(alphabet.width()) {
        lexicon.add(alphabet.name(symbol), Item::Terminal(symbol));
    }
    let variables = || names.iter().enumerate().map(|(index, name)| (name, Item::Variable(Variable::new(index))));
    for (name, item) in variables() {
        lexicon.add(name, item);
    }
    for (name, item) in variables() {
        for spelling in spellings(name) {
            if lexicon.split(&spelling).is_err() {
                lexicon.add(&spelling, item);
            }
        }
    }
    lexicon
}

pub fn model_of(grammar: Grammar) -> Model {
    grammar.to_cfg().map_or(Model::Grammar(grammar), Model::Cfg)
}

pub fn reachable(grammar: &Grammar, from: Variable) -> Vec<bool> {
    let mut successors = vec![Vec::new(); grammar.names.len()];
    for rule in &grammar.productions {
        for variable in variables_in(&rule.left).take(MOST_LEFT_VARIABLES) {
            successors[variable.index()].extend(variables_in(&rule.right).map(Variable::index));
        }
    }
    graph::reachable(&successors, [from.index()])
}

/// The reader's layout must hold the places of the grammar's rules and variables.
pub fn finish(grammar: Grammar, start: Start, kind: Kind, reader: &mut Reader) -> Result<Model, Diagnostic> {
    if kind == Kind::Cfg
        && let Some(index) = grammar.productions.iter().position(|rule| rule.left.len() != 1)
    {
        let fault = Diagnostic::error("this rule is not context-free").about(Cause::WrongModel);
        return Err(fault.at(reader.layout.items[index]).hint("the left side of a rule must be one variable"));
    }
    let usage = Usage::of(&grammar);
    warn_of_useless_variables(&grammar, &usage, reader);
    if start == Start::Assumed {
        offer_other_starts(&grammar, &usage, reader);
    }
    Ok(model_of(grammar))
}

/// What is true of each variable.
struct Usage {
    has_rules: Vec<bool>,
    /// It stands on the right of another variable's rule.
    is_used: Vec<bool>,
    is_reached: Vec<bool>,
}

impl Usage {
    fn of(grammar: &Grammar) -> Usage {
        let mut has_rules = vec![false; grammar.names.len()];
        let mut is_used = vec![false; grammar.names.len()];
        for rule in &grammar.productions {
            for variable in variables_in(&rule.left) {
                has_rules[variable.index()] = true;
            }
            for inner in variables_in(&rule.right) {
                is_used[inner.index()] |= variables_in(&rule.left).all(|own| own != inner);
            }
        }
        Usage { has_rules, is_used, is_reached: reachable(grammar, grammar.start) }
    }
}

fn warn_of_useless_variables(grammar: &Grammar, usage: &Usage, reader: &mut Reader) {
    let generating = grammar.to_cfg().map(|cfg| cfg.generating());
    let start = &grammar.names[grammar.start.index()];
    for (index, name) in grammar.names.iter().enumerate().take(limit::SYMBOLS) {
        let (message, hint) = if !usage.has_rules[index] && !usage.is_used[index] {
            continue;
        } else if !usage.has_rules[index] {
            (format!("the variable {name} has no rules"), "rules that use it derive nothing; check its spelling")
        } else if !usage.is_reached[index] {
            let message = format!("{name} cannot be reached from the start variable {start}");
            (message, "to start elsewhere, write a line such as `start: T`")
        } else if generating.as_ref().is_some_and(|generating| !generating[index]) {
            (format!("{name} derives no word"), "each of its rules leads to a variable that never ends")
        } else {
            continue;
        };
        reader.say(Diagnostic::warning(message).at(reader.layout.names[index]).hint(hint).about(Cause::UselessPart));
    }
}

fn offer_other_starts(grammar: &Grammar, usage: &Usage, reader: &mut Reader) {
    let first = grammar.productions.first().and_then(|rule| variables_in(&rule.left).next());
    let is_plausible = |&index: &usize| {
        let name = name_key(&grammar.names[index]);
        let sounds_like_start = ["S", "S0", "S'"].contains(&name.as_str()) || name.to_lowercase().contains("start");
        let stands_out = !usage.is_used[index] || !usage.is_reached[index] || first == Some(Variable::new(index));
        usage.has_rules[index] && index != grammar.start.index() && (stands_out || sounds_like_start)
    };
    let mut candidates: Vec<usize> = (0..grammar.names.len()).filter(is_plausible).collect();
    candidates.sort_by_key(|&index| usage.is_used[index]);
    let as_start = |variable: Variable| format!("{} as the start variable", grammar.names[variable.index()]);
    for start in candidates.into_iter().take(MOST_OTHER_STARTS).map(Variable::new) {
        if !usage.is_used[start.index()] || reachable(grammar, start)[grammar.start.index()] {
            reader.offer(as_start(grammar.start), as_start(start), model_of(Grammar { start, ..grammar.clone() }));
        }
    }
}
