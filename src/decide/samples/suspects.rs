//! Ranks the rules of one grammar by how likely they are to give a word that another grammar lacks.
//!
//! A rule that both have under the same names is left out. The others are ranked by how soon their variable looks
//! different from every variable of the other grammar, whatever the names. That takes a fixed number of passes over
//! both grammars. The ranking only orders samples, so a bad one costs no soundness.

use crate::model::cfg::variables_in;
use crate::model::{Cfg, Interner, Item, Rule, Symbol, Variable};
use rustc_hash::FxHashSet;

/// How many levels of rules decide whether two variables look alike.
const LIKENESS_ROUNDS: usize = 6;

/// The rules that `other` lacks: first those nearest to a change, and then the rest.
pub fn suspects(cfg: &Cfg, other: Option<&Cfg>) -> [Vec<usize>; 2] {
    let mut lacking: Vec<usize> = (0..cfg.rules.len()).collect();
    let Some(other) = other else { return [lacking, Vec::new()] };
    if cfg.name(cfg.start) == other.name(other.start) && has_distinct_names(cfg) && has_distinct_names(other) {
        let shared: FxHashSet<_> = other.rules.iter().map(|rule| by_names(other, rule)).collect();
        lacking.retain(|&index| !shared.contains(&by_names(cfg, &cfg.rules[index])));
    }
    let distance = distances_from_a_change(cfg, other);
    let nearest = distance.iter().copied().min().unwrap_or(0);
    let distance_of = |&index: &usize| distance[cfg.rules[index].head.index()];
    lacking.sort_by_key(distance_of);
    lacking.into_iter().partition(|index| distance_of(index) == nearest).into()
}

fn has_distinct_names(cfg: &Cfg) -> bool {
    cfg.names.iter().collect::<FxHashSet<_>>().len() == cfg.names.len()
}

/// The names of a rule's variables in order, and its right side without them.
fn by_names<'a>(cfg: &'a Cfg, rule: &Rule) -> (Vec<&'a str>, Vec<Option<Symbol>>) {
    let variables = [rule.head].into_iter().chain(variables_in(&rule.body));
    let names = variables.map(|variable| cfg.name(variable)).collect();
    (names, rule.body.iter().map(|item| item.terminal()).collect())
}

/// For each variable, how many levels of rules look the same as under some variable of `other`, whatever the names.
/// In each round variables are told apart by their rules and the classes of the variables in them. One that was changed
/// is from the first round on in a class of which its own grammar has more, and one that uses it from the second.
fn distances_from_a_change(cfg: &Cfg, other: &Cfg) -> Vec<usize> {
    let mut both = cfg.clone();
    both.absorb(other);
    let bodies = both.bodies();
    let mut class = vec![0; both.names.len()];
    let mut distances = vec![0; cfg.names.len()];
    for round in 1..=LIKENESS_ROUNDS {
        let mut outlines = Interner::default();
        let by_class =
            |body: &&[Item]| body.iter().map(|item| item.renamed(|own| Variable::new(class[own.index()]))).collect();
        let classify = |bodies: &Vec<&[Item]>| {
            let mut outline: Vec<Vec<Item>> = bodies.iter().map(by_class).collect();
            outline.sort();
            outlines.intern(outline)
        };
        class = bodies.iter().map(classify).collect();
        let mut surplus = vec![0i64; outlines.len()];
        for (variable, &own) in class.iter().enumerate() {
            surplus[own] += if variable < cfg.names.len() { 1 } else { -1 };
        }
        for (distance, &own) in distances.iter_mut().zip(&class) {
            if surplus[own] <= 0 {
                *distance = round;
            }
        }
    }
    distances
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::grammar;

    #[test]
    fn the_rule_that_uses_a_changed_copy_is_suspected_first_under_any_names() {
        let reference = grammar("abc", "S -> aS | bA | cB\nA -> aB | c\nB -> Tc | b\nT -> aTb | S");
        let answer = grammar("abc", "P -> aP | bQ | cR\nQ -> aR | c\nR -> Vc | b\nV -> P\nU -> aUb | P");
        let [first, rest] = suspects(&reference, Some(&answer));
        assert!(first.iter().all(|&rule| reference.name(reference.rules[rule].head) == "B"), "{first:?}");
        assert_eq!((first.len(), rest.len()), (2, 7));
    }
}
