//! What stands between braces, and what becomes of variables that only the condition mentions.

use super::condition::TRUE;
use super::parser::{Parsed, Parser, Scope, Sort};
use crate::model::set::{Builder, Condition, Factor, Mentions, Range, Slot};
use crate::model::{Operation, Set};
use crate::notation::Diagnostic;
use std::sync::Arc;

impl Parser<'_, '_> {
    pub(super) fn braces(&mut self) -> Parsed<Set> {
        let outer = (
            std::mem::take(&mut self.scope),
            std::mem::take(&mut self.in_condition),
            std::mem::take(&mut self.in_bars),
        );
        let set = self.nested(Parser::inside_braces);
        (self.scope, self.in_condition, self.in_bars) = outer;
        set
    }

    fn inside_braces(&mut self) -> Parsed<Set> {
        self.expect("{")?;
        let mut elements = Vec::new();
        while !self.eat("}") {
            // Where a comma is a letter it cannot part elements; write `{a} ∪ {b}` there.
            let (pattern, mut conditions) = (self.pattern()?, Vec::new());
            self.in_condition = true;
            if self.eat_any(&["in", "∈"]) {
                conditions.push(Condition::In(pattern.clone(), self.set()?));
            }
            if self.eat_any(&["|", ":", "where", "such that"]) {
                conditions.push(self.condition()?);
            }
            self.in_condition = false;
            let is_last = !conditions.is_empty() || !self.eat(",");
            if is_last && !self.peek().starts_with('}') {
                return Err(self.expected("`}`"));
            }
            if !conditions.is_empty() && !elements.is_empty() {
                return Err(self.fail(
                    Diagnostic::error("a condition can follow one pattern only")
                        .hint("write two sets with ∪ between them"),
                ));
            }
            elements.push(self.builder(pattern, conditions)?);
        }
        Ok(if elements.len() == 1 { elements.remove(0) } else { Set::Built(Operation::Union, elements) })
    }

    /// `#a(w) = #b(w)` for `{ w | #a(w) = #b(w) }`.
    pub(super) fn bare_condition(&mut self) -> Parsed<Set> {
        let mut pattern = vec![Factor::Word(self.declare("w", Sort::Word)?)];
        self.scope.last_subject = Some(pattern.clone());
        if let Some(separator) = self.names.separator {
            pattern.extend([Factor::Letter(separator), Factor::Word(self.declare("s", Sort::Word)?)]);
        }
        self.in_condition = true;
        let condition = self.condition()?;
        self.builder(pattern, vec![condition])
    }

    fn builder(&mut self, pattern: Vec<Factor>, conditions: Vec<Condition>) -> Parsed<Set> {
        let Scope { variables, implied, .. } = std::mem::take(&mut self.scope);
        let letters =
            pattern.iter().map(|factor| if let Factor::Letter(symbol) = factor { Some(*symbol) } else { None });
        if let Some(word) = letters.collect::<Option<_>>().filter(|_| conditions.is_empty()) {
            return Ok(Set::Word(word));
        }
        let all = Condition::All([conditions, implied].concat());
        // A letter that is missing from the alphabet must not silently become "any word".
        let (mentioned, own) = (Mentions::of_condition(&all), Mentions::of_factors(&pattern));
        let is_stray = |slot: &&Slot| {
            !mentioned.words.contains(slot) && !variables[slot.0].0.starts_with(|c| matches!(c, 's'..='z' | 'α'..='ω'))
        };
        let mut stray = own.words.iter().find(is_stray).copied();
        let shape = Builder { pattern, condition: TRUE, slots: variables.len(), size: self.size() };
        let set = close(shape, all.conjuncts().into_iter().cloned().collect(), &mut stray);
        match stray {
            Some(slot) => Err(self.fail(
                Diagnostic::error(format!(
                    "`{}` is neither a symbol of the alphabet nor a variable with a meaning",
                    variables[slot.0].0
                ))
                .hint(
                    "word variables are u to z, or are given a range as in `c in {a,b}*`; each belongs in the pattern \
                     before the bar",
                ),
            )),
            None => Ok(set),
        }
    }
}

/// Gives a meaning to the variables that the pattern lacks. `w = u u^R` says that w is in `{ u u^R }`; a number that
/// is left over is one that exists. A word that is left over is reported in `stray`.
fn close(shape: Builder, mut parts: Vec<Condition>, stray: &mut Option<Slot>) -> Set {
    let own: Vec<Slot> = Mentions::of_factors(&shape.pattern).all().collect();
    let loose = |mentions: Mentions| -> Vec<Slot> { mentions.all().filter(|slot| !own.contains(slot)).collect() };
    for index in 0..parts.len() {
        let Condition::SameWord(word, pattern) = parts[index].clone() else { continue };
        let inner = loose(Mentions::of_factors(&pattern));
        let shares = |other: usize| {
            other != index && loose(Mentions::of_condition(&parts[other])).iter().any(|slot| inner.contains(slot))
        };
        let related: Vec<usize> = (0..parts.len()).filter(|&other| shares(other)).collect();
        let is_apart = |mentions: Mentions| mentions.all().all(|slot| !own.contains(&slot));
        if !inner.is_empty()
            && loose(Mentions::of_factors(&word)).is_empty()
            && is_apart(Mentions::of_factors(&pattern))
            && related.iter().all(|&other| is_apart(Mentions::of_condition(&parts[other])))
        {
            let moved = related.iter().map(|&other| std::mem::replace(&mut parts[other], TRUE)).collect();
            parts[index] = Condition::In(word, close(Builder { pattern, ..shape.clone() }, moved, stray));
        }
    }
    parts.retain(|part| *part != TRUE);
    let open = Condition::All(parts.extract_if(.., |part| !loose(Mentions::of_condition(part)).is_empty()).collect());
    let mut mentions = Mentions::of_condition(&open);
    *stray = stray.or(mentions.words.iter().copied().find(|slot| !own.contains(slot)));
    mentions.numbers.retain(|slot| !own.contains(slot));
    mentions.numbers.sort();
    mentions.numbers.dedup();
    if open != TRUE {
        parts.push(
            mentions
                .numbers
                .into_iter()
                .fold(open, |body, slot| Condition::Exists(slot, Range::Numbers, Box::new(body))),
        );
    }
    let condition = if parts.len() == 1 { parts.remove(0) } else { Condition::All(parts) };
    Set::Builder(Arc::new(Builder { condition, ..shape }))
}
