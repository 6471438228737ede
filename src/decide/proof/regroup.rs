//! Writes the grammar of a pushdown automaton as a person would.
//!
//! A variable from the triple construction ends with the letter that pops its stack symbol, while the letter that
//! pushed it is in another rule: `S -> (A; A -> (AA | )`. Taking each such variable's last letter out to where the
//! variable is used puts the two side by side: `S -> (B); B -> (B)B | ε`. The language stays the same. A rule is copied
//! once for each choice of last letters, which can be exponential in its length.

use crate::model::cfg::variables_in;
use crate::model::{Budget, Cfg, Item, Symbol, Variable, Work, graph};
use std::collections::BTreeMap;

/// A spelling is allocated, beside the work of its items.
const WORK_OF_A_SPELLING: usize = 8;

/// The regrouped grammar, or `None` if there is nothing to take out. The grammar must be reduced.
pub fn regrouped(cfg: &Cfg, budget: &mut Budget) -> Work<Option<Cfg>> {
    let last_variables = cfg.edges_within(|rule| &rule.body[rule.body.len().saturating_sub(1)..]);
    let chosen = chosen_variables(cfg, &last_variables);
    if !chosen.contains(&true) {
        return Ok(None);
    }
    let mut result = cfg.with_rules(Vec::new());
    // For each chosen variable and each letter that it can end with, the variable for what comes before that letter.
    let mut stems: Vec<BTreeMap<Symbol, Variable>> = vec![BTreeMap::new(); cfg.names.len()];
    for variable in cfg.variables().filter(|variable| chosen[variable.index()]) {
        budget.spend(cfg.size())?;
        let below = graph::reachable(&last_variables, [variable.index()]);
        let rules = cfg.rules.iter().filter(|rule| below[rule.head.index()]);
        for letter in rules.filter_map(|rule| rule.body.last()?.terminal()) {
            stems[variable.index()].entry(letter).or_insert_with(|| result.add_variable("B"));
        }
    }
    result.start = result.add_variable("S");
    let whole = [Item::Variable(cfg.start)];
    let rules = cfg.rules.iter().map(|rule| (rule.head, &rule.body[..]));
    for (head, body) in rules.chain([(result.start, &whole[..])]) {
        for mut spelt in spellings(body, &stems, budget)? {
            let stem = match spelt.last() {
                Some(Item::Terminal(letter)) => stems.get(head.index()).and_then(|own| own.get(letter)),
                Some(Item::Variable(_)) | None => None,
            };
            if let Some(&stem) = stem {
                spelt.pop();
                result.add_rule(stem, spelt);
            } else {
                result.add_rule(head, spelt);
            }
        }
    }
    Ok(Some(result.simplified(budget)))
}

/// The variables that embed themselves and are followed by something in some rule, and those that they end with.
/// Every rule of a chosen variable ends with a letter or with a chosen variable.
fn chosen_variables(cfg: &Cfg, last_variables: &[Vec<usize>]) -> Vec<bool> {
    let ended_by = graph::reversed(last_variables);
    let vanishing = cfg.rules.iter().filter(|rule| rule.body.is_empty()).map(|rule| rule.head.index());
    let may_end_in_nothing = graph::reachable(&ended_by, vanishing);
    let regular = cfg.regular_variables();
    let followed = cfg.rules.iter().flat_map(|rule| variables_in(&rule.body[..rule.body.len().saturating_sub(1)]));
    let roots = followed.map(Variable::index).filter(|&variable| !may_end_in_nothing[variable] && !regular[variable]);
    graph::reachable(last_variables, roots)
}

/// The body with each chosen variable replaced by a stem and its letter, in every way.
fn spellings(body: &[Item], stems: &[BTreeMap<Symbol, Variable>], budget: &mut Budget) -> Work<Vec<Vec<Item>>> {
    let mut spelt = vec![Vec::new()];
    for &item in body {
        let options: Vec<Vec<Item>> = match item.variable().map(|variable| &stems[variable.index()]) {
            Some(own) if !own.is_empty() => {
                own.iter().map(|(&letter, &stem)| vec![Item::Variable(stem), Item::Terminal(letter)]).collect()
            }
            Some(_) | None => vec![vec![item]],
        };
        budget.spend(spelt.len() * options.len() * (WORK_OF_A_SPELLING + body.len()))?;
        spelt = spelt.iter().flat_map(|start| options.iter().map(move |end| [&start[..], end].concat())).collect();
    }
    Ok(spelt)
}
