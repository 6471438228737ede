//! The answer to each question, with its reason. `None` means that the question cannot be decided.

use crate::decide::proof::{Inclusion, regular};
use crate::decide::{Description, Evidence, Finding, compare};
use crate::grade::explain;
use crate::grade::requirements::deterministic;
use crate::model::{Alphabet, Budget, Cfg, Grammar, Hierarchy, Item, Model, Operation, Set, Variable, Word, graph};
use crate::notation::excerpt;
use crate::notation::text::abridged;
use crate::notation::write::Speller;
use std::sync::Arc;

/// A longer derivation is cut short in the middle.
const MOST_STEPS: usize = 12;

pub struct Truth<T> {
    pub value: T,
    /// A clause that may follow "because".
    pub reason: String,
}

fn because<T>(value: T, reason: impl Into<String>) -> Option<Truth<T>> {
    Some(Truth { value, reason: reason.into() })
}

fn shown(word: &Word, alphabet: &Alphabet) -> String {
    excerpt(&alphabet.show(word))
}

pub fn member(given: &Description, word: &Word, alphabet: &Alphabet) -> Option<Truth<bool>> {
    let is_member = given.test(word).known()?;
    let Some(explanation) = explain::word(given, alphabet, word, explain::Audience::Anyone) else {
        let verb = if is_member { "meets" } else { "does not meet" };
        return because(is_member, format!("{} {verb} the description of the language", shown(word, alphabet)));
    };

    let mut reason = explanation.sentence.trim_end_matches(['.', ':']).to_owned();
    if let Some(first) = reason.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    if given.model.productions().is_some() && !explanation.steps.is_empty() {
        let steps = abridged(explanation.steps, MOST_STEPS);
        let forms: Vec<&str> = steps.iter().map(|step| step.trim_start_matches(['⇒', ' '])).collect();
        reason += &format!(", by {}", forms.join(" ⇒ "));
    }
    because(is_member, reason)
}

pub fn empty(given: &Description, alphabet: &Alphabet) -> Option<Truth<bool>> {
    let cfg = given.grammar()?;
    if !cfg.is_empty() {
        let word = cfg.shortest().word(&[Item::Variable(cfg.start)], &mut given.limits.search()).ok().flatten();
        let word = word.map_or("a very long word".to_owned(), |word| shown(&word, alphabet));
        return because(false, format!("{word} is in the language"));
    }
    match &given.model {
        Model::Cfg(cfg) => {
            let generating = cfg.generating();
            let barren: Vec<&str> =
                cfg.variables().filter(|own| !generating[own.index()]).map(|own| cfg.name(own)).collect();
            because(
                true,
                format!("each rule of {} leads to one of them again, so no derivation ends", barren.join(", ")),
            )
        }
        Model::Automaton(_) => because(true, "no final state can be reached"),
        Model::Pda(_) => because(true, "no run accepts"),
        Model::Regex(_) | Model::Set(_) | Model::Grammar(_) | Model::Machine(_) => {
            because(true, "no word meets the description")
        }
    }
}

pub fn finite(given: &Description, alphabet: &Alphabet) -> Option<Truth<bool>> {
    let simplest = given.grammar()?;
    if simplest.is_empty() {
        return because(true, "the language has no word at all");
    }
    if let Some(longest) = simplest.longest() {
        return because(
            true,
            format!("nothing that can repeat adds to a word, and the longest word has length {longest}"),
        );
    }
    let named = match &given.model {
        Model::Cfg(cfg) => cfg.clone(),
        Model::Automaton(automaton) => {
            let mut cfg = automaton.to_nfa().to_cfg();
            cfg.names[1..=automaton.states.count()].clone_from_slice(&automaton.states.names);
            cfg
        }
        Model::Regex(_) | Model::Pda(_) | Model::Set(_) | Model::Grammar(_) | Model::Machine(_) => simplest.clone(),
    };
    let Some(cycle) = Cycle::find(&named, &mut given.limits.search()) else {
        return because(false, "a part of a word can be repeated at will");
    };
    let name = &cycle.name;
    let [left, right] = cycle.around.each_ref().map(|word| excerpt(&alphabet.spell(word)));
    let reason = if let Model::Cfg(_) = given.model {
        let form = [&left, name, &right].map(String::as_str).join(alphabet.separator());
        format!("{name} ⇒+ {}, and {name} occurs in the derivation of a word", form.trim())
    } else if let Model::Automaton(automaton) = &given.model
        && automaton.states.names.contains(name)
    {
        format!("{left} leads from {name} back to {name}, which lies on the way to a final state")
    } else if left.is_empty() || right.is_empty() {
        format!("in some word the part {left}{right} can be repeated at will")
    } else {
        format!("in some word the parts {left} and {right} can be repeated at will")
    };
    because(false, reason)
}

/// A useful variable that derives itself between two words, which are not both empty.
struct Cycle {
    name: String,
    around: [Word; 2],
}

impl Cycle {
    /// Takes a rule of two or more items that stays within one strongly connected component of the variables, and
    /// follows rules from there back to its head. What those rules put on either side is what can be repeated.
    fn find(cfg: &Cfg, budget: &mut Budget) -> Option<Cycle> {
        // Without ε-rules, every other item of a rule adds to the word.
        let cfg = cfg.nonempty_words(budget).ok()?.reduced();
        let component = graph::components(&cfg.dependencies());
        let is_within = |rule: usize, item: &Item| {
            item.variable().is_some_and(|own| component[own.index()] == component[cfg.rules[rule].head.index()])
        };
        let mut growing = (0..cfg.rules.len()).filter(|&rule| cfg.rules[rule].body.len() > 1);
        let (rule, place) = growing
            .find_map(|rule| Some((rule, cfg.rules[rule].body.iter().position(|item| is_within(rule, item))?)))?;
        let head = cfg.rules[rule].head;
        // For each variable, the rule and place of a first step on a way to the head.
        let mut onward: Vec<Option<(usize, usize)>> = vec![None; cfg.names.len()];
        let inner = cfg.rules[rule].body[place].variable()?;
        while inner != head && onward[inner.index()].is_none() {
            budget.spend(cfg.size()).ok()?;
            for (index, own) in cfg.rules.iter().enumerate() {
                let leads_on = |to: Variable| to == head || onward[to.index()].is_some();
                let next = own.body.iter().position(|item| item.variable().is_some_and(leads_on));
                if own.head != head && onward[own.head.index()].is_none() {
                    onward[own.head.index()] = next.map(|place| (index, place));
                }
            }
        }
        let mut left = Vec::<Item>::new();
        let mut right = Vec::<Item>::new();
        let mut step = Some((rule, place));
        while let Some((rule, place)) = step {
            let body = &cfg.rules[rule].body;
            left.extend(&body[..place]);
            right.splice(..0, body[place + 1..].iter().copied());
            step = onward[body[place].variable()?.index()];
        }
        let shortest = cfg.shortest();
        let around = [shortest.word(&left, budget).ok()??, shortest.word(&right, budget).ok()??];
        Some(Cycle { name: cfg.name(head).to_owned(), around })
    }
}

pub fn deterministic(model: &Model, alphabet: &Alphabet) -> Option<Truth<bool>> {
    // The question has a meaning only for a model with states.
    model.states()?;
    match deterministic::clash(model, alphabet) {
        Some(clash) => because(false, clash.message),
        None => because(true, "there is one start state, and no two moves can both apply"),
    }
}

pub fn chomsky_type(grammar: &Grammar, hierarchy: Hierarchy, alphabet: &Alphabet) -> Truth<usize> {
    let value = grammar.chomsky_type(hierarchy);
    let speller = Speller::new(&grammar.names, alphabet);
    let mut reason = format!("the rules have the form of type {value}");
    if let Some(index) = grammar.rule_outside_type(value + 1, hierarchy) {
        let rule = &grammar.productions[index];
        reason += &format!(", but {} keeps the grammar from type {}", speller.rule(&rule.left, &rule.right), value + 1);
    }
    Truth { value, reason }
}

/// Between two context-free languages this is undecidable. Against a regular one a word or a proof usually settles it.
pub fn equal(one: &Description, other: &Description, alphabet: &Alphabet) -> Option<Truth<bool>> {
    if one.dfa().is_none() && other.dfa().is_none() {
        return None;
    }
    match compare(one, other) {
        Finding::Same(Evidence::Proof(_)) => because(true, "no word is in one language but not in the other"),
        Finding::Different(difference) => match (difference.missing.first(), difference.extra.first()) {
            (Some(word), _) => only_in_first(word, alphabet),
            (None, word) => {
                because(false, format!("{} is in the second language but not in the first", shown(word?, alphabet)))
            }
        },
        Finding::Same(_) | Finding::Undecided(_) => None,
    }
}

fn only_in_first(word: &Word, alphabet: &Alphabet) -> Option<Truth<bool>> {
    because(false, format!("{} is in the first language but not in the second", shown(word, alphabet)))
}

pub fn included(inner: &Description, outer: &Description, alphabet: &Alphabet) -> Option<Truth<bool>> {
    let holds = "no word of the first language is outside the second";
    if let Some(dfa) = outer.dfa() {
        return match regular::within(inner.grammar()?, dfa, &mut inner.limits.search()).ok()? {
            Inclusion::Holds => because(true, holds),
            Inclusion::Fails(word) => only_in_first(&word, alphabet),
            Inclusion::Unknown => None,
        };
    }
    // Inclusion of a regular language is equality with its part in the other one. Any other inclusion is undecidable.
    inner.dfa()?;
    let named = |subject: &Description| Set::Named(Arc::new(subject.model.clone()));
    let common = inner.sibling(Model::Set(Set::Built(Operation::Intersection, vec![named(outer), named(inner)])));
    let truth = equal(inner, &common, alphabet)?;
    if truth.value { because(true, holds) } else { Some(truth) }
}

pub fn disjoint(one: &Description, other: &Description, alphabet: &Alphabet) -> Option<Truth<bool>> {
    let common = |one: &Description, other: &Description| {
        regular::common_word(one.grammar()?, other.dfa()?, &mut one.limits.search()).ok()
    };
    match common(one, other).or_else(|| common(other, one))? {
        Some(word) => because(false, format!("{} is in both languages", shown(&word, alphabet))),
        None => because(true, "no word is in both languages"),
    }
}
