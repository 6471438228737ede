//! Requirements on grammars.

use super::{Requirement, Standing};
use crate::decide::ambiguity::{self, Ambiguity};
use crate::decide::{Limits, trees};
use crate::model::cfg::variables_in;
use crate::model::{Cfg, Grammar, Item, Rule};
use crate::notation::write::Speller;
use crate::notation::{Diagnostic, Reading};

const EPSILON_RULE: &str = "is an ε-rule; only a start variable that is on no right side may have one";
const SHRINKS: &str = "has a right side that is shorter than its left";

pub fn check(requirement: Requirement, cfg: &Cfg, reading: &Reading, limits: &Limits) -> Standing {
    let first = |fits: fn(&Rule) -> bool| cfg.rules.iter().position(|rule| !fits(rule));
    let (rule, fault) = match requirement {
        Requirement::ChomskyNormalForm => {
            (cfg.rule_outside_form(Rule::is_chomsky), "has neither two variables nor one terminal on its right")
        }
        Requirement::GreibachNormalForm => {
            (cfg.rule_outside_form(Rule::is_greibach), "is not one terminal followed by variables")
        }
        Requirement::NoEpsilon | Requirement::Monotone => {
            (cfg.rule_outside_form(|rule| !rule.body.is_empty()), EPSILON_RULE)
        }
        Requirement::RightLinear => (first(Rule::is_right_linear), "has a variable before its right end"),
        Requirement::LeftLinear => (first(Rule::is_left_linear), "has a variable after its left end"),
        Requirement::NoUnitRules => (first(|rule| !rule.is_unit()), "is a unit rule"),
        Requirement::NoLeftRecursion => {
            (cfg.left_recursive_rule(), "lets its variable derive a form that starts with itself")
        }
        Requirement::NoUselessSymbols => return useless_variable(cfg, reading),
        Requirement::Unambiguous => return unambiguous(cfg, reading, limits),
        _ => (None, ""),
    };
    let Some(index) = rule else { return Standing::Met };
    let Rule { head, body } = &cfg.rules[index];
    let written = Speller::new(&cfg.names, &reading.alphabet).rule(&[Item::Variable(*head)], body);
    Standing::broken(
        format!("{written} {}", if body.is_empty() { EPSILON_RULE } else { fault }),
        reading.layout.items.get(index),
    )
}

/// For a grammar with some longer left side, which is in none of the context-free forms.
pub fn check_unrestricted(requirement: Requirement, grammar: &Grammar, reading: &Reading) -> Standing {
    let without_other_shrinking = || Grammar {
        productions: grammar.productions.iter().cloned().map(|mut rule| (rule.left.truncate(1), rule).1).collect(),
        ..grammar.clone()
    };
    let (rule, fault) = match requirement {
        Requirement::Monotone => (grammar.shrinking_rule(), SHRINKS),
        Requirement::NoEpsilon => (without_other_shrinking().shrinking_rule(), EPSILON_RULE),
        _ => (grammar.productions.iter().position(|rule| rule.left.len() > 1), "is not context-free"),
    };
    let Some(index) = rule else { return Standing::Met };
    let written = Speller::new(&grammar.names, &reading.alphabet)
        .rule(&grammar.productions[index].left, &grammar.productions[index].right);
    Standing::broken(format!("{written} {fault}"), reading.layout.items.get(index))
}

fn useless_variable(cfg: &Cfg, reading: &Reading) -> Standing {
    let (useful, generating) = (cfg.useful(), cfg.generating());
    let mut occurring = cfg.rules.iter().flat_map(|rule| [rule.head].into_iter().chain(variables_in(&rule.body)));
    // A grammar of the empty language still needs its start variable.
    occurring.find(|&variable| !useful[variable.index()] && variable != cfg.start).map_or(Standing::Met, |variable| {
        let reason =
            if generating[variable.index()] { "occurs in the derivation of no word" } else { "derives no word" };
        Standing::broken(format!("{} {reason}", cfg.name(variable)), reading.layout.names.get(variable.index()))
    })
}

fn unambiguous(cfg: &Cfg, reading: &Reading, limits: &Limits) -> Standing {
    let undecided =
        || Standing::Undecided(Diagnostic::error("the work limit was reached before ambiguity could be checked"));
    let word = match ambiguity::search(cfg, limits) {
        Ambiguity::Word(word) => word,
        Ambiguity::NoneUpTo(length) => {
            return length.filter(|&length| length >= limits.least_length()).map_or_else(undecided, Standing::MetUpTo);
        }
    };
    let Ok([one, other]) =
        <[_; 2]>::try_from(trees::parse_trees(cfg, &word, 2, &mut limits.search()).unwrap_or_default())
    else {
        return undecided();
    };
    let speller = Speller::new(&cfg.names, &reading.alphabet);
    let forms = [&one, &other].map(|tree| tree.leftmost().take(200).collect::<Vec<_>>());
    let [first, second] = forms.each_ref().map(|forms| speller.derivation(forms));
    // The rule by which the second derivation first leaves the path of the other.
    let parting =
        forms[0].iter().zip(&forms[1]).position(|(left, right)| left != right).unwrap_or(forms[1].len() - 1).max(1);
    let (before, after) = (&forms[1][parting - 1], &forms[1][parting]);
    let place = before.iter().position(|item| item.variable().is_some()).unwrap_or(0);
    let rule = cfg.rules.iter().position(|rule| {
        before[place] == Item::Variable(rule.head) && after[place..after.len() + place + 1 - before.len()] == rule.body
    });
    Standing::broken(
        format!("{} has two leftmost derivations:\n{first}\n{second}", reading.alphabet.show(&word)),
        rule.and_then(|rule| reading.layout.items.get(rule)),
    )
}
