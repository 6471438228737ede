//! Binds conditions: the quantifiers that are written, and those that are understood.

use super::{Binder, Bound, Unnamed, fault};
use crate::model::set::{Condition, Factor, Property, Relation, Slot, Slots, Sort};
use crate::notation::set::fault::{DoubtKind, FaultKind};
use crate::notation::set::mentions::{Depth, Mentions};
use crate::notation::set::syntax::{self, Name, Number, Quantified, Quantity};

/// Whether one of the conditions says that the variable is in ℤ, and none that it is not negative.
pub(super) fn ranges_over_integers(name: &Name, conditions: &[&syntax::Condition]) -> bool {
    let mut is_integer = false;
    for part in conditions.iter().flat_map(|condition| condition.conjuncts()) {
        if let syntax::Condition::Compare(number, Relation::AtLeast | Relation::Greater, Number::Constant(_)) = part
            && number.is_variable(name)
        {
            return false;
        }
        if let syntax::Condition::Is(Property::Integer, number) = part {
            is_integer |= number.is_variable(name);
        }
    }
    is_integer
}

fn variables_of(word: &syntax::Pattern) -> Vec<String> {
    Mentions::of_pattern(word).list.iter().map(|mention| mention.name.text.clone()).collect()
}

impl Binder<'_> {
    pub fn condition(&mut self, condition: &syntax::Condition) -> Bound<Condition> {
        self.count_part()?;
        let mut each =
            |parts: &[syntax::Condition]| parts.iter().map(|part| self.condition(part)).collect::<Bound<Vec<_>>>();
        Ok(match condition {
            syntax::Condition::All(parts) => Condition::all(each(parts)?),
            syntax::Condition::Any(parts) => Condition::Any(each(parts)?),
            syntax::Condition::Not(inner) => self.condition(inner)?.negated(),
            syntax::Condition::Implies(left, right) => {
                Condition::Implies(Box::new(self.condition(left)?), Box::new(self.condition(right)?))
            }
            syntax::Condition::Iff(left, right) => {
                Condition::Iff(Box::new(self.condition(left)?), Box::new(self.condition(right)?))
            }
            syntax::Condition::Choice(parts) => Condition::Choice(Box::new([
                self.condition(&parts[0])?,
                self.condition(&parts[1])?,
                self.condition(&parts[2])?,
            ])),
            syntax::Condition::Quantified(quantified) => self.quantified(quantified)?,
            atom @ (syntax::Condition::Compare(..)
            | syntax::Condition::Divides(..)
            | syntax::Condition::Is(..)
            | syntax::Condition::Position(..)
            | syntax::Condition::SameWord(..)
            | syntax::Condition::DifferentWords(..)
            | syntax::Condition::Part(..)
            | syntax::Condition::In(..)
            | syntax::Condition::OfTheForm(..)) => self.atom(atom)?,
        })
    }

    fn atom(&mut self, atom: &syntax::Condition) -> Bound<Condition> {
        let unnamed = &mut Unnamed::default();
        let statement = match atom {
            syntax::Condition::Compare(left, relation, right) => {
                Condition::Compare(self.number(left, unnamed)?, *relation, self.number(right, unnamed)?)
            }
            syntax::Condition::Divides(left, right) => {
                Condition::Divides(self.number(left, unnamed)?, self.number(right, unnamed)?)
            }
            syntax::Condition::Is(property, number) => Condition::Is(*property, self.number(number, unnamed)?),
            syntax::Condition::Position(number, word) => {
                Condition::Position(self.number(number, unnamed)?, self.pattern(word, unnamed)?)
            }
            syntax::Condition::SameWord(left, right) => {
                Condition::SameWord(self.pattern(left, unnamed)?, self.pattern(right, unnamed)?)
            }
            syntax::Condition::DifferentWords(left, right) => {
                let left = self.pattern(left, unnamed)?;
                let right = self.pattern(right, unnamed)?;
                // `w != a* b` says that w is none of those words. Only a side that can be undefined needs more than `not`.
                if !unnamed.slots.is_empty() || (Factor::is_total(&left) && Factor::is_total(&right)) {
                    return Ok(std::mem::take(unnamed).around(Condition::SameWord(left, right)).negated());
                }
                Condition::DifferentWords(left, right)
            }
            syntax::Condition::Part(kind, part, whole) => {
                Condition::Part(*kind, self.pattern(part, unnamed)?, self.pattern(whole, unnamed)?)
            }
            syntax::Condition::In(word, set) => {
                let subject = variables_of(word);
                let word = self.pattern(word, unnamed)?;
                self.membership(word, set, &subject)?
            }
            syntax::Condition::OfTheForm(word, form) => {
                let subject = variables_of(word);
                let word = self.pattern(word, unnamed)?;
                self.instance_of(word, form, &subject)?
            }
            other @ (syntax::Condition::All(_)
            | syntax::Condition::Any(_)
            | syntax::Condition::Not(_)
            | syntax::Condition::Implies(..)
            | syntax::Condition::Iff(..)
            | syntax::Condition::Choice(_)
            | syntax::Condition::Quantified(_)) => self.condition(other)?,
        };
        Ok(std::mem::take(unnamed).around(statement))
    }

    fn quantified(&mut self, quantified: &Quantified) -> Bound<Condition> {
        let parts: Vec<&syntax::Condition> = quantified.restrictions.iter().chain([&quantified.body]).collect();
        let mut mentions = Mentions::new(Depth::IntoBraces);
        for part in parts {
            mentions.condition(part);
        }
        let mut variables = Vec::new();
        for name in &quantified.variables {
            if self.scope.find(&name.text).is_some_and(|meaning| meaning.is_of_pattern) {
                // `{ a^n | n > 0 for some n }` only says again what the braces mean.
                if quantified.is_trailing && quantified.quantity == Quantity::Some {
                    continue;
                }
                return fault(FaultKind::Rebound, name.place);
            }
            match mentions.uses(&name.text).next() {
                Some(mention) => variables.push((name, mention.sort)),
                None => self.doubt(DoubtKind::UnusedVariable, name.place),
            }
        }
        if quantified.quantity == Quantity::All {
            self.check_positions(quantified, &mentions);
        }
        let guards = guards(quantified);
        let cases = self.for_each_sign(&variables, &guards, &mut |binder, slots| {
            let mut restrictions = binder.position_ranges(&variables, &mentions, &guards)?;
            for restriction in &quantified.restrictions {
                restrictions.push(binder.condition(restriction)?);
            }
            let body = binder.condition(&quantified.body)?;
            Ok(match quantified.quantity {
                Quantity::Some | Quantity::None => {
                    Condition::exists(slots, Condition::all(restrictions.into_iter().chain([body])))
                }
                Quantity::All if restrictions.is_empty() => for_all(slots, body),
                Quantity::All => {
                    for_all(slots, Condition::Implies(Box::new(Condition::all(restrictions)), Box::new(body)))
                }
            })
        })?;
        Ok(match quantified.quantity {
            Quantity::All => Condition::all(cases),
            Quantity::Some => any(cases),
            Quantity::None => any(cases).negated(),
        })
    }

    /// Binds something with new slots for the variables, once for each choice of signs for those that range over ℤ.
    fn for_each_sign(
        &mut self,
        variables: &[(&Name, Sort)],
        conditions: &[&syntax::Condition],
        bind: &mut dyn FnMut(&mut Self, Vec<Slot>) -> Bound<Condition>,
    ) -> Bound<Vec<Condition>> {
        let mut choices = vec![Vec::new()];
        for (name, _) in variables.iter().filter(|(name, _)| ranges_over_integers(name, conditions)) {
            if choices.len() > Slots::CAPACITY {
                return fault(FaultKind::TooLarge, name.place);
            }
            let negative: Vec<Vec<&str>> =
                choices.iter().map(|choice| [&choice[..], &[name.text.as_str()]].concat()).collect();
            choices.extend(negative);
        }
        let mut cases = Vec::new();
        for negatives in choices {
            let outer = self.scope.meanings.len();
            let slots = variables.iter().map(|&(name, sort)| self.declare(name, sort)).collect::<Bound<Vec<_>>>()?;
            for meaning in &mut self.scope.meanings[outer..] {
                meaning.is_negative = negatives.contains(&meaning.name.as_str());
            }
            cases.push(bind(self, slots)?);
            self.scope.meanings.truncate(outer);
        }
        Ok(cases)
    }

    /// A number that indexes a word ranges over its positions. If it does so only within a term, as in `w[2i]`, it
    /// ranges over the values that make the term a position.
    fn position_ranges(
        &mut self,
        variables: &[(&Name, Sort)],
        mentions: &Mentions,
        guards: &[&syntax::Condition],
    ) -> Bound<Vec<Condition>> {
        let mut ranges = Vec::new();
        for (name, _) in variables {
            let is_its_range = |guard: &&syntax::Condition| matches!(guard, syntax::Condition::Position(number, _) if Mentions::of_number(number).has(&name.text));
            if guards.iter().any(is_its_range) {
                continue;
            }
            let is_usable = |(index, word): &&(&Number, &syntax::Pattern)| {
                let mut inner = Mentions::of_number(index);
                let is_free_here = inner
                    .uses(&name.text)
                    .any(|own| mentions.uses(&name.text).any(|free| std::ptr::eq(free.name, own.name)));
                let is_in_word = Mentions::of_pattern(word).has(&name.text);
                inner.pattern(word);
                is_free_here
                    && !is_in_word
                    && inner.list.iter().all(|mention| self.scope.find(&mention.name.text).is_some())
            };
            let usable: Vec<_> = mentions.indices.iter().filter(is_usable).collect();
            if let Some((index, word)) = usable.iter().find(|(index, _)| index.is_variable(name)).or(usable.first()) {
                ranges.push(self.condition(&syntax::Condition::Position((*index).clone(), (*word).clone()))?);
            }
        }
        Ok(ranges)
    }

    /// Warns where `for all i` must fail at an end of the word, or counts from 0.
    fn check_positions(&mut self, quantified: &Quantified, mentions: &Mentions) {
        for name in &quantified.variables {
            if !mentions.indices.iter().any(|(index, _)| index.is_variable(name)) {
                continue;
            }
            let guards = guards(quantified);
            let starts_at_zero = guards.iter().any(|guard| {
                let (syntax::Condition::Compare(Number::Constant(0), Relation::AtMost, number)
                | syntax::Condition::Compare(number, Relation::AtLeast, Number::Constant(0))) = guard
                else {
                    return false;
                };
                number.is_variable(name)
            });
            if starts_at_zero {
                self.doubt(DoubtKind::CountedFromZero, name.place);
            }
            let is_shifted = |(index, _): &(&Number, _)| {
                let Number::Binary(_, left, right) = index else { return false };
                left.is_variable(name) && matches!(**right, Number::Constant(1..))
            };
            let compares_outside = quantified.body.conjuncts().iter().any(|part| {
                let is_comparison =
                    matches!(part, syntax::Condition::SameWord(..) | syntax::Condition::DifferentWords(..));
                is_comparison && Mentions::of_condition(part, Depth::OwnBraces).indices.iter().any(is_shifted)
            });
            let is_bounded = guards.iter().any(
                |guard| matches!(guard, syntax::Condition::Compare(_, relation, _) if *relation != Relation::Equal),
            );
            if compares_outside && !is_bounded {
                self.doubt(DoubtKind::PastTheEnd, name.place);
            }
        }
    }

    /// Refuses or doubts a variable that is in no pattern and under no quantifier, where "for some" may not be meant.
    /// `mentions` are those of the condition's own braces, and `deep` has those of inner ones too.
    fn check_loose(
        &mut self,
        name: &Name,
        sort: Sort,
        condition: &syntax::Condition,
        mentions: &Mentions,
        deep: &Mentions,
    ) -> Bound<()> {
        if is_universal(condition, name) {
            return fault(FaultKind::OutsideItsScope, name.place);
        }
        let is_defined = mentions.uses(&name.text).any(|mention| mention.is_defining);
        let is_denied = mentions.uses(&name.text).any(|mention| mention.is_denied);
        if sort == Sort::Word {
            if !name.suggests_a_word() && !has_range(condition, name) {
                return fault(FaultKind::Stray, name.place);
            }
            if is_denied && (!is_defined || only_ranged(condition, name)) {
                return fault(FaultKind::Unquantified, name.place);
            }
            if !is_defined {
                return fault(FaultKind::Stray, name.place);
            }
        }
        if !is_denied && deep.uses(&name.text).count() == 1 {
            self.doubt(DoubtKind::LoneVariable, name.place);
        } else if is_denied && sort == Sort::Number && !is_solved(condition, name) {
            self.doubt(DoubtKind::DeniedVariable, name.place);
        }
        Ok(())
    }

    /// The condition of some braces, under a quantifier for the variables that nothing else gives a meaning.
    pub(super) fn closed(&mut self, condition: &syntax::Condition) -> Bound<Condition> {
        let mentions = Mentions::of_condition(condition, Depth::OwnBraces);
        let deep = Mentions::of_condition(condition, Depth::IntoBraces);
        let mut loose = Vec::new();
        for first in mentions.firsts().into_iter().filter(|first| self.scope.find(&first.name.text).is_none()) {
            loose.push((first.name, first.sort));
        }
        for &(name, sort) in &loose {
            self.check_loose(name, sort, condition, &mentions, &deep)?;
        }
        let names: Vec<Name> = loose.iter().map(|&(name, _)| name.clone()).collect();
        let (open, plain): (Vec<_>, Vec<_>) = condition.conjuncts().iter().partition(|part| part.mentions_any(&names));
        let mut parts = plain.into_iter().map(|part| self.condition(part)).collect::<Bound<Vec<_>>>()?;
        if !open.is_empty() {
            let cases = self.for_each_sign(&loose, &open, &mut |binder, slots| {
                let mut body = binder.position_ranges(&loose, &mentions, &[])?;
                for part in &open {
                    body.push(binder.condition(part)?);
                }
                Ok(Condition::exists(slots, Condition::all(body)))
            })?;
            parts.push(any(cases));
        }
        Ok(Condition::all(parts))
    }
}

/// What singles out the values that a quantifier speaks of.
fn guards(quantified: &Quantified) -> Vec<&syntax::Condition> {
    let in_body = match (quantified.quantity, &quantified.body) {
        (Quantity::All, syntax::Condition::Implies(premise, _)) => premise.conjuncts(),
        (Quantity::All, _) => &[],
        (Quantity::Some | Quantity::None, body) => body.conjuncts(),
    };
    quantified.restrictions.iter().flat_map(syntax::Condition::conjuncts).chain(in_body).collect()
}

fn any(mut cases: Vec<Condition>) -> Condition {
    if cases.len() == 1 { cases.remove(0) } else { Condition::Any(cases) }
}

fn for_all(slots: Vec<Slot>, body: Condition) -> Condition {
    if slots.is_empty() { body } else { Condition::ForAll(slots, Box::new(body)) }
}

fn is_range_of(part: &syntax::Condition, name: &Name) -> bool {
    let syntax::Condition::In(word, _) = part else { return false };
    matches!(&word[..], [syntax::Factor::Variable(own)] if own.text == name.text)
}

/// Whether a conjunct gives the variable a set to range over.
fn has_range(condition: &syntax::Condition, name: &Name) -> bool {
    condition.conjuncts().iter().any(|part| is_range_of(part, name))
}

/// Whether nothing but its range says what the word is, as in `w != uu, u in Σ*`.
fn only_ranged(condition: &syntax::Condition, name: &Name) -> bool {
    let defines = |part| Mentions::of_condition(part, Depth::OwnBraces).uses(&name.text).any(|own| own.is_defining);
    !condition.conjuncts().iter().filter(|part| !is_range_of(part, name)).any(defines)
}

/// Whether a conjunct is an equation with the number, as in `n = 2k and k != 1`.
fn is_solved(condition: &syntax::Condition, name: &Name) -> bool {
    condition.conjuncts().iter().any(|part| {
        let is_equation = matches!(
            part,
            syntax::Condition::Compare(_, Relation::Equal, _)
                | syntax::Condition::SameWord(..)
                | syntax::Condition::In(..)
        );
        is_equation && part.mentions_any(std::slice::from_ref(name))
    })
}

/// Whether a conjunct has the name under `for all` or `no`.
fn is_universal(condition: &syntax::Condition, name: &Name) -> bool {
    condition.conjuncts().iter().any(|part| {
        matches!(part, syntax::Condition::Quantified(quantified)
            if quantified.quantity != Quantity::Some && quantified.variables.iter().any(|own| own.text == name.text))
    })
}
