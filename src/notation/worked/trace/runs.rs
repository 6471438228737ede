//! Joins configurations to runs.
//!
//! Each configuration is added to the last run. One that has no sign before it and equals that run's first starts
//! another attempt.

use crate::model::Word;
use crate::notation::Span;
use crate::notation::page::Phrase;
use crate::notation::worked::configuration::Syntax;
use crate::notation::worked::paper::Attempt;
use crate::notation::worked::steps::Sign;

#[derive(Clone, Debug)]
pub struct Step<C> {
    pub at: C,
    /// What the move to here is said to read.
    pub read: Option<Word>,
    /// No sign leads to it, so it may only repeat where the last line ended.
    pub may_repeat: bool,
    pub span: Span,
}

/// There is at least one step.
pub type Run<C> = Vec<Step<C>>;

/// What follows a configuration on its line.
#[derive(Clone, Copy, PartialEq)]
pub enum Then {
    AStep,
    Nothing,
}

pub struct Runs<'a, 's, S: Syntax> {
    pub syntax: &'s S,
    pub attempts: Vec<Attempt<'a, Run<S::At>>>,
    /// The sign that waits for its configuration.
    pub pending: Option<Sign<'a>>,
}

impl<'a, 's, S: Syntax> Runs<'a, 's, S> {
    pub fn new(syntax: &'s S) -> Self {
        Runs { syntax, attempts: Vec::new(), pending: None }
    }

    /// `read` is what the move to here is said to read.
    pub fn add(&mut self, at: S::At, read: Option<Word>, phrase: Phrase<'a>, then: Then) {
        let leads_on = then == Then::AStep;
        let is_led = self.pending.take().is_some() || read.is_some();
        let is_bare = self.syntax.is_bare(&at);
        let step = Step { at, read, may_repeat: !is_led, span: phrase.span() };
        let Some(run) = self.attempts.last_mut() else {
            self.attempts.push(Attempt::new(vec![step], phrase));
            return;
        };
        let is_last_again = run.data.last().is_some_and(|last| last.at == step.at);
        let is_first_again = run.data[0].at == step.at && !is_last_again;
        if !is_led && is_last_again && leads_on {
            // A line may start where the one before it ended.
            run.phrases.push(phrase);
        } else if !is_led && is_first_again && (leads_on || !is_bare) {
            self.attempts.push(Attempt::new(vec![step], phrase));
        } else {
            run.data.push(step);
            run.phrases.push(phrase);
        }
    }
}
