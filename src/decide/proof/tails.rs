//! Shows that a grammar derives every word of a regular language whose words may go on in any way after some point.
//!
//! Once a word has left the form `a* b*`, say, it is in the complement of aⁿbⁿ however it goes on, and a deterministic
//! PDA then reads the rest in one state. So each word is cut at that point, into a stem and a free tail. The grammar
//! must derive each stem, and each stem followed by a variable that derives every nonempty word. Where the stems are
//! bounded, Parikh's theorem decides both.

use super::outcome::Inclusion;
use super::parikh;
use crate::model::{Budget, Cfg, Dfa, Item, State, Variable, Work, symbols};

/// Each regular variable copies and trims the whole grammar, which is this much work for each item.
const WORK_OF_AN_ITEM: usize = 4;
/// A rule is allocated, beside the work of its items.
const WORK_OF_A_RULE: usize = 8;

/// Whether the grammar is shown to derive every word of a minimal automaton.
pub fn derives_all(cfg: &Cfg, dfa: &Dfa, budget: &mut Budget) -> Work<bool> {
    let Some(free) = free_state(dfa, dfa.width) else { return Ok(false) };
    // The automaton that stops where the tail would start.
    let mut cut = dfa.clone();
    cut.next[free.index() * dfa.width..][..dfa.width].fill(Dfa::DEAD);
    let stems = Dfa { accepting: dfa.states().map(|state| state == free).collect(), ..cut.clone() };
    let before_tails = before_tails(cfg, dfa.width, budget)?;
    for (words, outer) in [(stems, &before_tails), (cut, cfg)] {
        let inner = words.to_nfa().to_cfg().simplified(budget);
        if parikh::includes(&inner, outer, budget)? != Inclusion::Holds {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A grammar of words that stay in the language with any nonempty tail.
fn before_tails(cfg: &Cfg, width: usize, budget: &mut Budget) -> Work<Cfg> {
    let nullable = cfg.nullable();
    let regular = cfg.regular_variables();
    let mut result = cfg.clone();
    let stems: Vec<Variable> = cfg.variables().map(|_| result.add_variable("P")).collect();
    for variable in cfg.variables().filter(|variable| regular[variable.index()]) {
        budget.spend(cfg.size() * WORK_OF_AN_ITEM)?;
        if let Some(nfa) = (Cfg { start: variable, ..cfg.clone() }).to_nfa(budget)? {
            let own = with_any_tail(&nfa.determinise(budget)?.minimal(), width);
            let stem = result.absorb(&own.to_nfa().to_cfg());
            result.add_rule(stems[variable.index()], vec![Item::Variable(stem)]);
        }
    }
    for rule in cfg.rules.iter().filter(|rule| !regular[rule.head.index()]) {
        for (place, item) in rule.body.iter().enumerate().rev() {
            let Item::Variable(last) = *item else { break };
            budget.spend(WORK_OF_A_RULE + place)?;
            let body = [&rule.body[..place], &[Item::Variable(stems[last.index()])]].concat();
            result.add_rule(stems[rule.head.index()], body);
            if !nullable[last.index()] {
                break;
            }
        }
    }
    result.start = stems[cfg.start.index()];
    Ok(result.simplified(budget))
}

/// The words after which a minimal automaton accepts every nonempty tail over `width` letters.
fn with_any_tail(dfa: &Dfa, width: usize) -> Dfa {
    let free = free_state(dfa, width);
    let accepting = dfa.states().map(|state| free.is_some_and(|free| leads_only_to(dfa, state, free, width))).collect();
    Dfa { accepting, ..dfa.clone() }
}

/// The state of a minimal automaton that accepts every word over `width` letters.
fn free_state(dfa: &Dfa, width: usize) -> Option<State> {
    dfa.states().find(|&state| dfa.is_final(state) && leads_only_to(dfa, state, state, width))
}

fn leads_only_to(dfa: &Dfa, from: State, to: State, width: usize) -> bool {
    symbols(width).all(|letter| dfa.step(from, letter) == to)
}
