//! Chooses the strongest form for a set: an automaton, a grammar, counters, or a list of instances.

use super::{Builder, Condition, Counting, Factor, Set};
use crate::model::{Budget, Cfg, Item, Language, Nfa, Operation, Work, symbols};
use std::sync::Arc;

impl Set {
    pub fn language(&self, budget: &mut Budget) -> Work<Language> {
        budget.spend(16)?;
        match self {
            Set::Word(word) => {
                let (mut nfa, start, end) = Nfa::with_ends();
                nfa.add_path(start, word, end);
                Ok(Language::Regular(nfa))
            }
            Set::Named(model) => model.language(budget),
            Set::Builder(builder) => builder.language(budget),
            Set::Built(operation, parts) => {
                let parts = parts.iter().map(|part| part.language(budget)).collect::<Work<_>>()?;
                Language::build(operation, parts, budget)
            }
        }
    }
}

impl Builder {
    fn language(&self, budget: &mut Budget) -> Work<Language> {
        if let Some(counting) = Counting::new(self, budget)? {
            if let Ok(Some(nfa)) = budget.lend(5_000_000, |budget| counting.to_nfa(budget)) {
                return Ok(Language::Regular(nfa));
            }
            if let Ok(Some(cfg)) = budget.lend(5_000_000, |budget| counting.to_cfg(budget)) {
                return Ok(Language::of_grammar(&cfg, budget));
            }
            if !counting.has_mirror() {
                return Ok(Language::Counting(counting));
            }
        }
        Ok(self.by_operations(budget)?.unwrap_or_else(|| Language::Listed(Arc::new(self.clone()))))
    }

    /// In `{ w | ... }`, `and`, `or` and `not` are operations on languages.
    fn by_operations(&self, budget: &mut Budget) -> Work<Option<Language>> {
        let [Factor::Word(_)] = self.pattern[..] else { return Ok(None) };
        let with =
            |condition: &Condition| Set::Builder(Arc::new(Builder { condition: condition.clone(), ..self.clone() }));
        let mirrored = [Factor::Reversed(self.pattern.clone())];
        let is_palindrome = |condition: &Condition| {
            matches!(condition, Condition::SameWord(left, right)
                if (*left == self.pattern && *right == mirrored) || (*right == self.pattern && *left == mirrored))
        };
        let set = match &self.condition {
            Condition::All(parts) => Set::Built(Operation::Intersection, parts.iter().map(with).collect()),
            Condition::Any(parts) => Set::Built(Operation::Union, parts.iter().map(with).collect()),
            Condition::In(word, set) if *word == self.pattern => {
                Set::Built(Operation::Intersection, vec![set.clone(), Set::letters(self.size).star()])
            }
            condition if is_palindrome(condition) => {
                return Ok(Some(Language::of_grammar(&mirrors(self.size, true), budget)));
            }
            Condition::Not(inner) if is_palindrome(inner) => {
                return Ok(Some(Language::of_grammar(&mirrors(self.size, false), budget)));
            }
            Condition::Not(inner) => with(inner).complement(self.size),
            _ => return Ok(None),
        };
        set.language(budget).map(Some)
    }
}

/// The palindromes, or the words that are not.
fn mirrors(size: usize, palindromes: bool) -> Cfg {
    let mut cfg = Cfg::new("S");
    let (start, any) = (cfg.start, cfg.add_variable("X"));
    let letters = symbols(size).map(Item::Terminal);
    cfg.add_rule(if palindromes { start } else { any }, Vec::new());
    for left in letters.clone() {
        cfg.add_rule(start, vec![left, Item::Variable(start), left]);
        if palindromes {
            cfg.add_rule(start, vec![left]);
            continue;
        }
        cfg.add_rule(any, vec![left, Item::Variable(any)]);
        for right in letters.clone().filter(|&right| right != left) {
            cfg.add_rule(start, vec![left, Item::Variable(any), right]);
        }
    }
    cfg
}
