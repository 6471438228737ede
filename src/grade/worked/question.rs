//! The truth of a `decide` exercise. A question that cannot be decided is the spec's fault.

use crate::decide::proof::{Inclusion, regular};
use crate::decide::{Evidence, Finding, Subject, compare};
use crate::exercise::spec::keyword;
use crate::exercise::{Described, Refusal, refuse};
use crate::grade::types::decide::Question;
use crate::model::{Model, Operation, Set, Word};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Truth {
    Holds(bool),
    ChomskyType(usize),
}

pub fn is_deterministic(model: &Model) -> Option<bool> {
    match model {
        Model::Automaton(automaton) => Some(automaton.is_deterministic()),
        Model::Pda(pda) => Some(pda.states.starts.len() == 1 && pda.conflict().is_none()),
        Model::Machine(machine) => Some(machine.conflict().is_none()),
        _ => None,
    }
}

pub fn answer(
    question: Question,
    given: &Described,
    other: Option<&Described>,
    word: Option<&Word>,
) -> Result<Truth, Refusal> {
    let one = &*given.subject;
    let truth = match (question, other.map(|other| &*other.subject), word) {
        (Question::Member, _, None) => {
            return refuse("question", "this question needs a `word`", "add a line such as word = \"aabb\"");
        }
        (Question::Member, _, Some(word)) => one.test(word).known().map(Truth::Holds),
        (Question::Empty, ..) => one.grammar().map(|cfg| Truth::Holds(cfg.is_empty())),
        (Question::Finite, ..) => one.grammar().map(|cfg| Truth::Holds(cfg.longest().is_some())),
        (Question::Deterministic, ..) => is_deterministic(&one.model).map(Truth::Holds),
        (Question::ChomskyType, ..) => {
            one.model.productions().map(|grammar| Truth::ChomskyType(grammar.chomsky_type()))
        }
        (Question::Equal | Question::Included | Question::Disjoint, None, _) => {
            return refuse("question", "this question needs a second language", "add an [other] table");
        }
        (Question::Equal, Some(other), _) => is_equal(one, other).map(Truth::Holds),
        (Question::Included, Some(other), _) => is_included(one, other).map(Truth::Holds),
        (Question::Disjoint, Some(other), _) => {
            is_disjoint(one, other).or_else(|| is_disjoint(other, one)).map(Truth::Holds)
        }
    };
    let kinds = [Some(given), other]
        .into_iter()
        .flatten()
        .map(|described| format!("a {}", described.kind.family().noun()))
        .collect::<Vec<_>>()
        .join(" and ");
    truth.map_or_else(
        || {
            refuse(
                "question",
                format!("`{}` is undecidable, or has no meaning, for {kinds}", keyword(question)),
                "docs/worked.md lists what can be asked of each kind",
            )
        },
        Ok,
    )
}

/// Between two context-free languages this is undecidable. Against a regular one a word or a proof usually settles it.
fn is_equal(one: &Subject, other: &Subject) -> Option<bool> {
    one.dfa().or(other.dfa())?;
    match compare(one, other) {
        Finding::Same(Evidence::Proof(_)) => Some(true),
        Finding::Different(_) => Some(false),
        _ => None,
    }
}

fn is_included(inner: &Subject, outer: &Subject) -> Option<bool> {
    if let Some(dfa) = outer.dfa() {
        return Some(regular::within(inner.grammar()?, dfa, &mut inner.limits.search()).ok()? == Inclusion::Holds);
    }
    inner.dfa()?;
    let named = |subject: &Subject| Set::Named(Arc::new(subject.model.clone()));
    is_equal(inner, &inner.sibling(Model::Set(Set::Built(Operation::Intersection, vec![named(outer), named(inner)]))))
}

fn is_disjoint(one: &Subject, other: &Subject) -> Option<bool> {
    Some(regular::common_word(one.grammar()?, other.dfa()?, &mut one.limits.search()).ok()?.is_none())
}
