//! Stars, options and groups within a rule. Whether an exercise on grammars allows them is the instructor's to say,
//! so they are written out with new variables, and the answer goes to a person.

use super::names::TRIPLE_COMMAS;
use super::vocabulary::{Vocabulary, quoted};
use crate::document::Text;
use crate::model::{Item, Production, Variable};
use crate::notation::page::closer_of;
use crate::notation::{Cause, Diagnostic, Reader, Span, limit};

/// How plainly an alternative is EBNF.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likelihood {
    Not,
    /// Its signs may be meant as symbols that the alphabet lacks, as in `T*F` and `[S]`.
    Possibly,
    Plainly,
}

/// The signs that are neither symbols nor within a name or a quotation, with their offsets.
fn operators(text: &str, vocabulary: &Vocabulary, reader: &Reader) -> Vec<(usize, char)> {
    let mut found = Vec::new();
    let mut at = 0;
    while let Some(character) = text[at..].chars().next() {
        let rest = &text[at..];
        let quotation = quoted(rest, reader.declared).map(|inner| inner.len() + 2);
        let is_triple = |end: &usize| {
            "<[(".contains(character) && (character == '<' || rest[..*end].matches(',').count() == TRIPLE_COMMAS)
        };
        let bracketed = closer_of(character)
            .and_then(|closer| rest.bytes().take(limit::NAME_BYTES).position(|byte| byte == closer as u8));
        let name = vocabulary.name_at(rest).or(quotation).or(bracketed.filter(is_triple).map(|end| end + 1));
        if name.is_none() && "()[]{}|*+?^".contains(character) {
            found.push((at, character));
        }
        at += name.unwrap_or(character.len_utf8());
    }
    found
}

pub fn likelihood(text: &str, vocabulary: &Vocabulary, reader: &Reader) -> Likelihood {
    if reader.declared.is_open() || !text.contains(['|', '*', '+', '?', '[', '{']) {
        return Likelihood::Not;
    }
    let of_sign = |(at, sign): (usize, char)| {
        let before = text[..at].trim_end();
        let is_last = text[at + 1..].trim_start().chars().next().is_none_or(|next| ")]}".contains(next));
        match sign {
            '|' => Likelihood::Plainly,
            '*' | '+' | '?' if before.is_empty() => Likelihood::Not,
            '*' | '+' | '?' if is_last || before.ends_with('^') => Likelihood::Plainly,
            '*' | '+' | '?' | '[' | '{' => Likelihood::Possibly,
            _ => Likelihood::Not,
        }
    };
    operators(text, vocabulary, reader).into_iter().map(of_sign).max().unwrap_or(Likelihood::Not)
}

/// Writes one alternative out.
pub struct Expansion<'v> {
    pub vocabulary: &'v mut Vocabulary,
    /// The rules of the new variables.
    pub helpers: &'v mut Vec<(Production, Span)>,
}

/// The alternatives so far within one pair of brackets.
struct Group {
    opener: char,
    alternatives: Vec<Vec<Item>>,
    current: Vec<Item>,
}

impl Expansion<'_> {
    pub fn items(&mut self, text: &Text, reader: &mut Reader) -> Result<Vec<Item>, Diagnostic> {
        let span = text.whole_span();
        let fault = |at: usize| {
            let fault = Diagnostic::error("this sign cannot be read in a rule").at(text.span(at..at + 1));
            fault.hint("write symbols, variables, `|` and ε").about(Cause::Syntax)
        };
        let mut group = Group { opener: '(', alternatives: Vec::new(), current: Vec::new() };
        let mut outer = Vec::new();
        let mut from = 0;
        for (at, sign) in operators(text.as_str(), self.vocabulary, reader) {
            group.current.extend(self.vocabulary.items(&text.part(from..at), reader)?);
            from = at + 1;
            match sign {
                '(' | '[' | '{' => outer.push(std::mem::replace(
                    &mut group,
                    Group { opener: sign, alternatives: Vec::new(), current: Vec::new() },
                )),
                '|' => group.alternatives.push(std::mem::take(&mut group.current)),
                ')' | ']' | '}' => {
                    let inner = std::mem::replace(&mut group, outer.pop().ok_or_else(|| fault(at))?);
                    let item = self.close(inner, span);
                    group.current.push(item);
                }
                '^' => {}
                operator => {
                    let operand = group.current.pop().ok_or_else(|| fault(at))?;
                    let item = self.repeat(operand, operator, span);
                    group.current.push(item);
                }
            }
        }
        if !outer.is_empty() {
            return Err(fault(from - 1));
        }
        group.current.extend(self.vocabulary.items(&text.part(from..text.len()), reader)?);
        Ok(if group.alternatives.is_empty() { group.current } else { vec![self.close(group, span)] })
    }

    fn close(&mut self, mut group: Group, span: Span) -> Item {
        group.alternatives.push(group.current);
        let variable = self.fresh(span);
        for right in group.alternatives {
            self.add(variable, right, span);
        }
        match group.opener {
            '[' => self.repeat(Item::Variable(variable), '?', span),
            '{' => self.repeat(Item::Variable(variable), '*', span),
            _ => Item::Variable(variable),
        }
    }

    fn repeat(&mut self, operand: Item, operator: char, span: Span) -> Item {
        let variable = self.fresh(span);
        let more = if operator == '?' { vec![operand] } else { vec![operand, Item::Variable(variable)] };
        self.add(variable, more, span);
        self.add(variable, if operator == '+' { vec![operand] } else { Vec::new() }, span);
        Item::Variable(variable)
    }

    fn fresh(&mut self, span: Span) -> Variable {
        let unused =
            |number: usize| Some(format!("<part {number}>")).filter(|name| self.vocabulary.variable(name).is_none());
        let name = (self.vocabulary.names.len()..).find_map(unused).unwrap_or_default();
        self.vocabulary.define(&name, span)
    }

    fn add(&mut self, variable: Variable, right: Vec<Item>, span: Span) {
        self.helpers.push((Production { left: vec![Item::Variable(variable)], right }, span));
    }
}
