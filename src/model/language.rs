//! The most decidable form of a model's language, kept regular or context-free wherever closure allows.

use super::cfg::as_form;
use super::set::{Builder, Counting};
use super::{Budget, Cfg, Dfa, Item, Model, Nfa, Operation, Work};
use std::sync::Arc;

/// What turning a grammar into an automaton, or simplifying it, may spend. A grammar that needs more stays as it is.
const WORK_OF_A_CONVERSION: usize = 3_000_000;
/// Simplifying seldom makes a grammar regular, so the second try gets little.
const WORK_OF_A_SECOND_TRY: usize = 100_000;
/// Every model costs something, so that a set which names many small ones is bounded too.
const WORK_OF_A_MODEL: usize = 16;
/// An operation copies its parts: each state with its row of moves, or each item of a grammar.
const WORK_OF_A_STATE: usize = 16;
const WORK_OF_AN_ITEM: usize = 8;

#[derive(Clone, Debug)]
pub enum Language {
    Regular(Nfa),
    ContextFree(Cfg),
    /// A pattern with counters, which has small slices although it is not context-free.
    Counting(Counting),
    /// A pattern whose instances are listed one by one.
    Listed(Arc<Builder>),
    /// A machine, a grammar or a set that is asked about every word.
    Tested(Arc<Model>),
    Built(Operation, Vec<Language>),
}

impl Model {
    pub fn language(&self, budget: &mut Budget) -> Work<Language> {
        budget.spend(WORK_OF_A_MODEL)?;
        Ok(match self {
            Model::Automaton(automaton) => Language::Regular(automaton.to_nfa()),
            Model::Regex(regex) => Language::Regular(regex.to_nfa(budget)?),
            Model::Cfg(cfg) => Language::of_grammar(cfg, budget),
            Model::Pda(pda) => Language::of_grammar(&pda.to_cfg(budget)?, budget),
            Model::Grammar(_) | Model::Machine(_) => Language::Tested(Arc::new(self.clone())),
            Model::Set(set) => set.language(budget).unwrap_or_else(|_| Language::Tested(Arc::new(self.clone()))),
        })
    }
}

impl Language {
    pub fn of_grammar(cfg: &Cfg, budget: &mut Budget) -> Language {
        if let Ok(Some(nfa)) = budget.lend(WORK_OF_A_CONVERSION, |budget| cfg.to_nfa(budget)) {
            return Language::Regular(nfa);
        }
        let simple = budget.lend(WORK_OF_A_CONVERSION, |budget| cfg.simplified(budget));
        match budget.lend(WORK_OF_A_SECOND_TRY, |budget| simple.to_nfa(budget)) {
            Ok(Some(nfa)) => Language::Regular(nfa),
            Ok(None) | Err(_) => Language::ContextFree(simple),
        }
    }

    pub fn grammar(&self) -> Option<Cfg> {
        match self {
            Language::Regular(nfa) => Some(nfa.to_cfg()),
            Language::ContextFree(cfg) => Some(cfg.clone()),
            Language::Counting(_) | Language::Listed(_) | Language::Tested(_) | Language::Built(..) => None,
        }
    }

    /// Whether a homomorphism erases symbols of a language that is not context-free, which nothing can decide.
    pub fn erases(&self) -> bool {
        match self {
            Language::Built(Operation::Image(images), _) if images.iter().any(Vec::is_empty) => true,
            Language::Built(_, parts) => parts.iter().any(Language::erases),
            Language::Regular(_)
            | Language::ContextFree(_)
            | Language::Counting(_)
            | Language::Listed(_)
            | Language::Tested(_) => false,
        }
    }

    pub fn build(operation: &Operation, parts: Vec<Language>, budget: &mut Budget) -> Work<Language> {
        let automata = parts.iter().map(|part| if let Language::Regular(nfa) = part { Some(nfa) } else { None });
        if let Some(automata) = automata.collect::<Option<Vec<&Nfa>>>() {
            return regular(operation, &automata, budget).map(Language::Regular);
        }
        Ok(match context_free(operation, &parts, budget)? {
            Some(cfg) => Language::of_grammar(&cfg, budget),
            None => Language::Built(operation.clone(), parts),
        })
    }
}

/// The automaton of an operation on automata.
fn regular(operation: &Operation, parts: &[&Nfa], budget: &mut Budget) -> Work<Nfa> {
    budget.spend(parts.iter().map(|part| part.size() * WORK_OF_A_STATE).sum())?;
    let (mut nfa, start, end) = Nfa::with_ends();
    match operation {
        Operation::Union => {
            for part in parts {
                nfa.embed(start, part, end);
            }
        }
        Operation::Concat => {
            let mut last = start;
            for part in parts {
                let next = nfa.add_state(false);
                nfa.embed(last, part, next);
                last = next;
            }
            nfa.add_edge(last, None, end);
        }
        Operation::Star => {
            nfa.embed(start, parts[0], start);
            nfa.add_edge(start, None, end);
        }
        Operation::Reverse => nfa = parts[0].reversed(),
        Operation::Image(images) => nfa = parts[0].image(images),
        Operation::Intersection | Operation::Difference => {
            let keep: fn(bool, bool) -> bool = if *operation == Operation::Intersection {
                |left, right| left && right
            } else {
                |left, right| left && !right
            };
            let mut dfa = parts[0].determinise(budget)?;
            for part in &parts[1..] {
                dfa = dfa.combine(&part.determinise(budget)?, dfa.width, keep, budget)?.minimal();
            }
            nfa = dfa.to_nfa();
        }
    }
    Ok(nfa)
}

/// The grammar of an operation, if its parts have grammars and the result is sure to be context-free.
fn context_free(operation: &Operation, parts: &[Language], budget: &mut Budget) -> Work<Option<Cfg>> {
    let Some(grammars) = parts.iter().map(Language::grammar).collect::<Option<Vec<Cfg>>>() else { return Ok(None) };
    budget.spend(grammars.iter().map(|cfg| cfg.size() * WORK_OF_AN_ITEM).sum())?;
    let mut cfg = Cfg::new("S");
    let starts: Vec<Item> = grammars.iter().map(|part| Item::Variable(cfg.absorb(part))).collect();
    match operation {
        Operation::Union => {
            for start in starts {
                cfg.add_rule(cfg.start, vec![start]);
            }
        }
        Operation::Concat => cfg.add_rule(cfg.start, starts),
        Operation::Star => {
            cfg.add_rule(cfg.start, vec![starts[0], Item::Variable(cfg.start)]);
            cfg.add_rule(cfg.start, Vec::new());
        }
        Operation::Reverse => cfg = grammars[0].reversed(),
        Operation::Image(images) => {
            let image = |item: &Item| item.terminal().map_or(vec![*item], |at| as_form(&images[at.index()]));
            cfg = grammars[0].map_bodies(|body| body.iter().flat_map(image).collect());
        }
        Operation::Intersection | Operation::Difference => {
            let subtract = *operation == Operation::Difference;
            let first_grammar = parts.iter().position(|part| matches!(part, Language::ContextFree(_)));
            // One part may be a grammar, and the others filter it. In a difference that part must be the first.
            let base = if subtract { 0 } else { first_grammar.unwrap_or(0) };
            cfg = grammars[base].clone();
            for (_, part) in parts.iter().enumerate().filter(|&(index, _)| index != base) {
                let Language::Regular(nfa) = part else { return Ok(None) };
                let dfa: Dfa = nfa.determinise(budget)?;
                let filter = if subtract { dfa.complement(cfg.width(), budget)? } else { dfa };
                cfg = cfg.intersect(&filter.minimal(), budget)?;
            }
        }
    }
    Ok(Some(cfg))
}
