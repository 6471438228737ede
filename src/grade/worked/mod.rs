//! Worked answers. The truth is computed from `[given]`, and each step is judged from the student's own earlier
//! steps, so that a mistake is charged once.

mod ambiguity;
mod classes;
pub mod cyk;
mod decide;
mod derivation;
mod invariants;
mod lists;
mod marking;
mod pumping;
pub mod question;
mod trace;
mod tree;
mod variables;
mod words;

use super::score::{self, Credit};
use super::{Graded, Remark, Verdict};
use crate::decide::Subject;
use crate::exercise::{Exercise, Feedback};
use crate::model::Model;
use crate::notation::{Clean, Diagnostic, Kind, Reader, limit};

const SHOWN_FAULTS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    Leftmost,
    Rightmost,
    Tree,
    #[serde(skip)]
    Any,
}

#[derive(Debug)]
pub enum Worked {
    Cyk(crate::model::Word),
    Derivation(crate::model::Word, Order),
    Ambiguity(Option<crate::model::Word>),
    Trace(crate::model::Word),
    Words { inside: usize, outside: usize },
    Decide(super::types::decide::Question, question::Truth),
    Variables(super::types::variables::Question),
    Classes,
    Representatives,
    Suffixes(Vec<crate::model::Word>),
    Pumping { context_free: bool },
    Invariants,
}

/// How a worked answer stands.
#[derive(Default)]
pub struct Marking {
    /// In order. A fault's hint may give the right value away, so students see it only at the highest level.
    faults: Vec<Diagnostic>,
    right: usize,
    total: usize,
    noun: &'static str,
    /// What was checked, if that is less than everything, and to which length.
    bound: Option<(String, Option<usize>)>,
    /// Why the answer could not be judged.
    undecided: Option<Diagnostic>,
}

type Marked = Result<Marking, Diagnostic>;

impl Marking {
    fn of(noun: &'static str) -> Marking {
        Marking { noun, ..Marking::default() }
    }

    /// Counts one more part, with its fault if it has one.
    fn count(&mut self, fault: Option<Diagnostic>) {
        (self.right, self.total) = (self.right + usize::from(fault.is_none()), self.total + 1);
        self.faults.extend(fault.filter(|_| self.faults.len() < SHOWN_FAULTS));
    }

    /// Adds a fault that costs as much as `parts` parts.
    fn charge(&mut self, fault: Diagnostic, parts: usize) {
        self.count(Some(fault));
        self.total += parts.saturating_sub(1);
    }
}

pub fn grade(exercise: &Exercise, task: &Worked, text: &str) -> Graded {
    let given = &*exercise.given.as_ref().expect("the type checked that there is one").subject;
    if text.len() > limit::WORKED_BYTES {
        return Graded::invalid(vec![Diagnostic::too_many("bytes in this worked answer", limit::WORKED_BYTES)], text);
    }
    let kind = match (task, &given.model) {
        (Worked::Pumping { .. } | Worked::Invariants, _) => Kind::Set,
        (Worked::Trace(_), _) => Kind::Pda,
        _ => Kind::Grammar,
    };
    let alphabet = if let Worked::Invariants = task {
        invariants::alphabet(given, &exercise.alphabet)
    } else {
        exercise.alphabet.clone()
    };
    let clean = Clean::new(text, &alphabet, kind);
    let mut reader = Reader::new(&clean, &alphabet, exercise.conventions());
    let marked = mark(task, given, &mut reader);
    let marking = match reader.conclude(marked) {
        Ok(marking) => marking,
        Err(diagnostics) => return Graded::invalid(diagnostics, text),
    };
    let mut graded = match (marking.undecided, marking.bound) {
        _ if marking.right < marking.total => {
            let credit = Credit::Parts { right: marking.right, total: marking.total, noun: marking.noun };
            let (share, scoring) = score::partial(Some(credit), 0, &exercise.spec.scoring);
            Graded {
                share,
                scoring: scoring.filter(|_| marking.total > 1),
                ..Graded::new(Verdict::Incorrect, "The answer is not right.")
            }
        }
        (Some(reason), _) => Graded::review(reason, text),
        (_, Some((what, checked_to))) => Graded {
            checked_to,
            method: Some("bounded"),
            ..Graded::new(Verdict::Correct, format!("Correct: checked {what}, not proved."))
        },
        _ => Graded {
            proved: true,
            method: Some("exact"),
            ..Graded::new(Verdict::Correct, "Correct: all of it was checked exactly.")
        },
    };
    graded.remarks.extend(
        marking.faults.into_iter().map(|fault| Remark::new(fault, text).told_from(Feedback::Words, Feedback::Fix)),
    );
    graded.remarking(reader.diagnostics, text)
}

fn mark(task: &Worked, given: &Subject, reader: &mut Reader) -> Marked {
    match (task, &given.model) {
        (Worked::Cyk(word), Model::Cfg(cfg)) => cyk::mark(cfg, word, reader),
        (Worked::Derivation(word, order), _) => derivation::mark(given, word, *order, reader),
        (Worked::Ambiguity(word), Model::Cfg(cfg)) => ambiguity::mark(cfg, word.as_ref(), reader),
        (Worked::Trace(word), _) => trace::mark(given, word, reader),
        (Worked::Words { inside, outside }, _) => words::mark(given, [*inside, *outside], reader),
        (Worked::Decide(question, truth), _) => decide::mark(*question, *truth, reader),
        (Worked::Variables(question), Model::Cfg(cfg)) => variables::mark(cfg, *question, reader),
        (Worked::Classes, Model::Automaton(automaton)) => classes::mark(automaton, reader),
        (Worked::Representatives, _) => classes::mark_representatives(given, reader),
        (Worked::Suffixes(words), _) => classes::mark_suffixes(given, words, reader),
        (Worked::Pumping { context_free }, _) => pumping::mark(given, *context_free, reader),
        (Worked::Invariants, _) => invariants::mark(given, reader),
        _ => unreachable!("the exercise checked the kind of its given"),
    }
}
