//! From tokens to an expression, with an explicit stack and a cap on nesting.

use super::Token;
use crate::model::Regex;
use crate::notation::{Cause, Diagnostic, limit};

/// Each level of brackets may have a star of its own.
const MOST_HEIGHT: usize = 2 * limit::NESTING;

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    Unclosed,
    Unopened,
    EmptySide,
    NothingToRepeat,
    BackwardCount,
    TooDeep,
}

impl Fault {
    pub fn diagnostic(self) -> Diagnostic {
        let (message, hint) = match self {
            Fault::Unclosed => ("this bracket is never closed", "add a `)`"),
            Fault::Unopened => ("this bracket was never opened", "remove it, or add a `(`"),
            Fault::EmptySide => {
                ("this union has nothing on one side", "write ε for the empty word, and `^+` for one or more")
            }
            Fault::NothingToRepeat => ("there is nothing here to repeat", "put it after a symbol or a closing bracket"),
            Fault::BackwardCount => {
                ("the first count is larger than the second", "write `{2,5}` for two to five copies")
            }
            Fault::TooDeep => return Diagnostic::too_many("levels of nesting", limit::NESTING),
        };
        Diagnostic::error(message).hint(hint).about(Cause::Syntax)
    }
}

#[derive(Default)]
struct Group {
    opened_at: usize,
    alternatives: Vec<Regex>,
    factors: Vec<Regex>,
    /// The height of the last factor, and of the tallest.
    last_height: usize,
    height: usize,
}

impl Group {
    fn push(&mut self, factor: Regex, height: usize) {
        self.factors.push(factor);
        self.last_height = height;
        self.height = self.height.max(height);
    }

    fn end_alternative(&mut self) {
        let mut factors = std::mem::take(&mut self.factors);
        self.alternatives.push(if factors.len() == 1 { factors.remove(0) } else { Regex::Concat(factors) });
    }

    fn close(mut self) -> Option<Regex> {
        if self.factors.is_empty() && !self.alternatives.is_empty() {
            return None;
        }
        self.end_alternative();
        Some(if self.alternatives.len() == 1 { self.alternatives.remove(0) } else { Regex::Union(self.alternatives) })
    }
}

/// An error comes with the position of its token.
pub fn parse<'a>(tokens: impl Iterator<Item = &'a Token>) -> Result<Regex, (usize, Fault)> {
    let mut group = Group::default();
    let mut outer = Vec::new();
    let mut last = 0;
    for (place, token) in tokens.enumerate() {
        last = place;
        match token {
            Token::Letter(symbol) => group.push(Regex::Letter(*symbol), 0),
            Token::Class(members) => group.push(Regex::Union(members.iter().copied().map(Regex::Letter).collect()), 0),
            Token::Epsilon => group.push(Regex::EPSILON, 0),
            Token::Or if group.factors.is_empty() => return Err((place, Fault::EmptySide)),
            Token::Or => group.end_alternative(),
            Token::Open => outer.push(std::mem::replace(&mut group, Group { opened_at: place, ..Group::default() })),
            Token::Close => {
                let inner = std::mem::replace(&mut group, outer.pop().ok_or((place, Fault::Unopened))?);
                let height = inner.height + 1;
                group.push(inner.close().ok_or((place - 1, Fault::EmptySide))?, height);
            }
            Token::Repeat(min, Some(max)) if min > max => return Err((place, Fault::BackwardCount)),
            Token::Repeat(min, max) => {
                let inner = group.factors.pop().ok_or((place, Fault::NothingToRepeat))?;
                group.push(inner.repeat(*min, *max), group.last_height + 1);
            }
        }
        if outer.len() > limit::NESTING || group.height > MOST_HEIGHT {
            return Err((place, Fault::TooDeep));
        }
    }
    if !outer.is_empty() {
        return Err((group.opened_at, Fault::Unclosed));
    }
    group.close().ok_or((last, Fault::EmptySide))
}
