//! Translates a set into the logic of cuts.
//!
//! An equation such as `w = x a y` lays its right side out over the span of its left, which gives x and y their spans.
//! The set's own pattern is laid out over the whole word. A word variable that nothing lays out stands outside the word,
//! and a number starts as an unknown; both are eliminated at their quantifier. The formula is exact, or there is none.

use super::layout::span_of;
use super::logic::{Attempt, Formula, Fresh, Measure, Piece, Source, Span, Sum, Test, Unsupported, fixed, occurrences};
use super::translation::{Binding, Frame, Translation};
use super::values::without_values;
use super::{Builder, Condition, Factor, Goal, Part, Property, Set, Shape, Slot, Slots, Sort};
use super::{eliminate, outside, regular};
use crate::model::{Budget, Dfa, Word};
use std::sync::Arc;

/// The most words of a finite range that are tried one by one.
const MOST_CHOICES: usize = 64;

/// The formula that the words of the set satisfy.
pub fn formula(builder: &Builder, fresh: &mut Fresh, budget: &mut Budget) -> Attempt<Formula> {
    let mut translation = Translation {
        builder,
        width: builder.width(),
        bindings: vec![Binding::Unset; builder.variables.len()],
        exponents: Vec::new(),
        is_laid_out: false,
        fresh,
        budget,
    };
    let mut frame = Frame::default();
    let words = translation.declare(Slots::of_word(&builder.pattern).iter(), &mut frame);
    let formula = translation.solve(words, vec![Goal::of(&builder.condition)], Some(&builder.pattern), frame)?;
    without_values(&formula, translation.width, translation.budget)
}

impl Builder {
    /// The number of symbols that its words can have: those of its variables, and any others that the pattern names.
    pub(super) fn width(&self) -> usize {
        Builder::width_of(&self.pattern).max(self.size)
    }

    /// One more than the highest symbol that is written in a pattern.
    pub fn width_of(factors: &[Factor]) -> usize {
        let width = |factor: &Factor| match factor {
            Factor::Letter(symbol) => symbol.index() + 1,
            Factor::Word(_) | Factor::Digits(..) => 0,
            Factor::Reversed(inner) | Factor::Power(inner, _) | Factor::Slice(inner, ..) => Builder::width_of(inner),
        };
        factors.iter().map(width).max().unwrap_or(0)
    }
}

impl<'a> Translation<'a> {
    /// Makes the numbers unknowns, and returns the words, which are yet to be placed.
    fn declare(&mut self, slots: impl Iterator<Item = Slot>, frame: &mut Frame) -> Slots {
        let mut words = Slots::default();
        for slot in slots {
            self.bindings[slot.0] = match self.builder.variables[slot.0].sort {
                Sort::Word => {
                    words = words | Slots::only(slot);
                    Binding::Unset
                }
                Sort::Number => {
                    let unknown = self.fresh.unknown();
                    frame.numbers.push(unknown);
                    frame.facts.push(Formula::not_negative(&Sum::of(Measure::Number(unknown))));
                    Binding::Number(unknown)
                }
            };
        }
        words
    }

    fn goal(&mut self, goal: Goal<'a>) -> Attempt<Formula> {
        self.budget.spend(64)?;
        Ok(match goal.shape() {
            Shape::All(parts) => self.goals(parts)?,
            Shape::Cases(cases) => {
                Formula::any(cases.into_iter().map(|case| self.goals(case)).collect::<Attempt<Vec<_>>>()?)
            }
            Shape::Witness(slots, body) => self.witness(slots, body)?,
            Shape::NoWitness(slots, body) => self.witness(slots, body)?.negated(),
            Shape::Atom => {
                let mut frame = Frame::default();
                let statement = self.atom(goal.condition, &mut frame)?;
                frame.facts.push(statement);
                let formula = self.close(frame)?;
                if goal.holds { formula } else { formula.negated() }
            }
        })
    }

    fn goals(&mut self, goals: Vec<Goal<'a>>) -> Attempt<Formula> {
        Ok(Formula::all(goals.into_iter().map(|goal| self.goal(goal)).collect::<Attempt<Vec<_>>>()?))
    }

    fn witness(&mut self, slots: &[Slot], body: Goal<'a>) -> Attempt<Formula> {
        let mut frame = Frame::default();
        let words = self.declare(slots.iter().copied(), &mut frame);
        self.solve(words, vec![body], None, frame)
    }

    /// That some values of `words` meet the goals, and make `pattern` the whole word.
    fn solve(
        &mut self,
        mut words: Slots,
        pending: Vec<Goal<'a>>,
        pattern: Option<&'a [Factor]>,
        mut frame: Frame,
    ) -> Attempt<Formula> {
        let spelt = Slots::of_word(pattern.unwrap_or_default());
        let mut goals = self.flattened(pending, spelt, &mut words, &mut frame)?;
        if let Some((slot, choices)) = self.repeated_choice(words, &goals, pattern)? {
            let mut cases = Vec::new();
            for word in choices {
                let outer = self.bindings.clone();
                self.bindings[slot.0] = Binding::Word(vec![Piece::Fixed(word)]);
                cases.push(self.solve(words, goals.clone(), pattern, frame.clone())?);
                self.bindings = outer;
            }
            return Ok(Formula::any(cases));
        }
        if let Some(pattern) = pattern {
            self.is_laid_out = false;
            self.lay_out(pattern, &[Piece::of(Span::WHOLE)], &mut frame)?;
            self.is_laid_out = true;
        }
        // Making a word longer than a known one puts it outside, so any other way to place it goes first.
        let extends =
            |own: &Self, goal: Goal| matches!(goal.condition, Condition::Part(_, part, _) if own.is_placed(part));
        while let Some(index) =
            (0..goals.len()).filter(|&at| self.places_a_word(goals[at])).min_by_key(|&at| extends(self, goals[at]))
        {
            let statement = self.atom(goals.remove(index).condition, &mut frame)?;
            frame.facts.push(statement);
        }
        let splitting = goals.iter().position(|&goal| matches!(goal.shape(), Shape::Cases(_)) && self.may_place(goal));
        if let Some(Shape::Cases(cases)) = splitting.map(|index| goals.remove(index).shape()) {
            let mut formulas = Vec::new();
            for case in cases {
                let outer = self.bindings.clone();
                formulas.push(self.solve(words, [case, goals.clone()].concat(), None, Frame::default())?);
                self.bindings = outer;
            }
            frame.facts.push(Formula::any(formulas));
        } else {
            for slot in self.unset(words).iter() {
                self.bindings[slot.0] = Binding::Word(vec![self.outside_word(&mut frame)]);
            }
            frame.facts.push(self.goals(goals)?);
        }
        self.close(frame)
    }

    /// The goals without conjunctions. A quantifier that speaks of a word without a place is opened too, since its body
    /// may give that word one; its own words join `words`. Those in `spelt` get their place from the pattern.
    fn flattened(
        &mut self,
        mut pending: Vec<Goal<'a>>,
        spelt: Slots,
        words: &mut Slots,
        frame: &mut Frame,
    ) -> Attempt<Vec<Goal<'a>>> {
        let mut goals = Vec::new();
        pending.reverse();
        while let Some(goal) = pending.pop() {
            self.budget.spend(64)?;
            match goal.shape() {
                Shape::All(parts) => pending.extend(parts.into_iter().rev()),
                Shape::Witness(slots, body) if !self.unset(goal.condition.free() - spelt).is_empty() => {
                    *words = *words | self.declare(slots.iter().copied(), frame);
                    pending.push(body);
                }
                Shape::Witness(..) | Shape::NoWitness(..) | Shape::Cases(_) | Shape::Atom => goals.push(goal),
            }
        }
        Ok(goals)
    }

    fn outside_word(&mut self, frame: &mut Frame) -> Piece {
        let unknown = self.fresh.unknown();
        frame.outside.push(unknown);
        Piece::Forward(Source::Outside(unknown))
    }

    /// The frame's facts under its quantifiers.
    fn close(&mut self, frame: Frame) -> Attempt<Formula> {
        let mut formula = Formula::all(frame.facts);
        for unknown in frame.numbers {
            formula = eliminate::some_integer(unknown, formula, self.fresh, self.budget)?;
        }
        for unknown in frame.outside {
            formula = without_values(&formula, self.width, self.budget)?;
            formula = outside::some_word(unknown, formula, self.builder.size, self.budget)?;
        }
        self.budget.spend(formula.cost())?;
        Ok(Formula::exists(frame.cuts, formula))
    }

    /// A variable under an exponent whose range is a few words, as in `w^n` with `w in {ab, ba}`, and those words.
    fn repeated_choice(
        &mut self,
        words: Slots,
        goals: &[Goal<'a>],
        pattern: Option<&[Factor]>,
    ) -> Attempt<Option<(Slot, Vec<Word>)>> {
        let mut factors: Vec<&Factor> = pattern.into_iter().flatten().collect();
        for goal in goals {
            if let Condition::SameWord(left, right) | Condition::Part(_, left, right) = goal.condition {
                factors.extend(left.iter().chain(right));
            }
        }
        let bases = factors.into_iter().filter_map(|factor| {
            let Factor::Power(base, _) = factor else { return None };
            Some(Slots::of_word(base))
        });
        let repeated = self.unset(words) & bases.collect();
        for goal in goals.iter().filter(|goal| goal.holds) {
            if let Condition::In(word, set) = goal.condition
                && let [Factor::Word(slot)] = word[..]
                && repeated.has(slot)
                && let Some(choices) = regular::few_words(&*self.automaton(set)?, self.builder.size, MOST_CHOICES)
            {
                return Ok(Some((slot, choices)));
            }
        }
        Ok(None)
    }

    /// Whether the goal gives a place to a word variable that has none.
    fn places_a_word(&self, goal: Goal) -> bool {
        if !goal.holds {
            return false;
        }
        if let Condition::SameWord(left, right) = goal.condition {
            return self.can_hold(left, right) || self.can_hold(right, left);
        }
        let Condition::Part(kind, part, whole) = goal.condition else { return false };
        if *kind == Part::Subsequence {
            false
        } else if self.is_placed(part) {
            let is_variable = matches!(whole[..], [Factor::Word(_)]) && !self.is_placed(whole);
            is_variable && *kind != Part::Run && !Slots::of_word(part).is_empty()
        } else {
            self.is_placed(whole) && self.is_span(whole)
        }
    }

    fn can_hold(&self, known: &[Factor], open: &[Factor]) -> bool {
        self.is_placed(known) && !self.is_placed(open) && (matches!(open, [Factor::Word(_)]) || self.is_span(known))
    }

    /// Whether a word is one stretch of the word being read.
    fn is_span(&self, word: &[Factor]) -> bool {
        match word {
            [Factor::Word(slot)] => matches!(&self.bindings[slot.0], Binding::Word(pieces) if span_of(pieces).is_ok()),
            [Factor::Reversed(inner) | Factor::Slice(inner, ..)] => self.is_span(inner),
            _ => self.is_pattern(word),
        }
    }

    fn may_place(&self, goal: Goal) -> bool {
        match goal.shape() {
            Shape::All(parts) => parts.into_iter().any(|part| self.may_place(part)),
            Shape::Cases(cases) => cases.into_iter().flatten().any(|part| self.may_place(part)),
            Shape::Witness(..) => !self.unset(goal.condition.free()).is_empty(),
            Shape::NoWitness(..) => false,
            Shape::Atom => !self.unset(goal.condition.free()).is_empty() && self.places_a_word(goal),
        }
    }

    fn automaton(&mut self, set: &Set) -> Attempt<Arc<Dfa>> {
        regular::automaton(&set.language(self.budget)?, self.budget).map(Arc::new)
    }

    /// An atom, given that the facts which it adds to the frame hold.
    fn atom(&mut self, atom: &'a Condition, frame: &mut Frame) -> Attempt<Formula> {
        match atom {
            Condition::Compare(left, relation, right) => self.comparison(left, *relation, right, frame),
            Condition::Divides(divisor, multiple) => self.divides(divisor, multiple, frame),
            Condition::Is(property, number) => Formula::test(&self.number(number, frame)?, Test::Is(*property)),
            Condition::Position(number, word) => {
                let position = self.number(number, frame)?;
                let word = self.word(word, frame)?;
                if span_of(&word).is_ok() {
                    self.slice(&word, None, &position, frame)?;
                } else {
                    frame.facts.push(Formula::integer(&position)?);
                    frame.facts.push(Formula::not_negative(&occurrences(&[], &word)?.minus(&position)));
                }
                Ok(Formula::positive(&position))
            }
            Condition::SameWord(left, right) => self.equation(left, right, frame),
            Condition::DifferentWords(left, right) => self.inequation(left, right, frame),
            Condition::Part(kind, part, whole) => self.part(*kind, part, whole, frame),
            Condition::In(word, set) => Ok(Formula::within(self.word(word, frame)?, self.automaton(set)?)),
            Condition::All(_)
            | Condition::Any(_)
            | Condition::Not(_)
            | Condition::Implies(..)
            | Condition::Iff(..)
            | Condition::Choice(_)
            | Condition::Exists(..)
            | Condition::ForAll(..) => self.goal(Goal::of(atom)),
        }
    }

    /// The pieces of a word, if it has them. The frame is left as it was if not.
    pub(super) fn try_word(&mut self, factors: &[Factor], frame: &mut Frame) -> Option<Vec<Piece>> {
        let mut extended = frame.clone();
        let pieces = self.word(factors, &mut extended).ok()?;
        *frame = extended;
        Some(pieces)
    }

    fn equation(&mut self, left: &[Factor], right: &[Factor], frame: &mut Frame) -> Attempt<Formula> {
        match (self.try_word(left, frame), self.try_word(right, frame)) {
            (Some(left), Some(right)) => return regular::same(left, right, self.budget),
            (Some(known), None) => self.lay_out(right, &known, frame)?,
            (None, Some(known)) => self.lay_out(left, &known, frame)?,
            (None, None) => return Err(Unsupported),
        }
        Ok(Formula::TRUE)
    }

    fn inequation(&mut self, left: &[Factor], right: &[Factor], frame: &mut Frame) -> Attempt<Formula> {
        let (known, other) = match (self.try_word(left, frame), self.try_word(right, frame)) {
            (Some(left), Some(right)) => return Ok(regular::same(left, right, self.budget)?.negated()),
            (Some(known), None) => (known, right),
            (None, Some(known)) => (known, left),
            (None, None) => return Err(Unsupported),
        };
        self.require_defined(other, frame)?;
        let mut equal = Frame::default();
        self.lay_out(other, &known, &mut equal)?;
        Ok(self.close(equal)?.negated())
    }

    fn require_defined(&mut self, factors: &[Factor], frame: &mut Frame) -> Attempt<()> {
        for factor in factors {
            match factor {
                Factor::Letter(_) | Factor::Word(_) => {}
                Factor::Reversed(inner) => self.require_defined(inner, frame)?,
                Factor::Power(base, exponent) => {
                    self.require_defined(base, frame)?;
                    let copies = self.number(exponent, frame)?;
                    frame.facts.push(Formula::test(&copies, Test::Is(Property::Natural))?);
                }
                Factor::Slice(..) | Factor::Digits(..) => drop(self.word(std::slice::from_ref(factor), frame)?),
            }
        }
        Ok(())
    }

    fn part(&mut self, kind: Part, part: &[Factor], whole: &[Factor], frame: &mut Frame) -> Attempt<Formula> {
        let known = self.try_word(part, frame);
        if let (Some(known), [Factor::Word(_)]) = (&known, whole)
            && !self.is_placed(whole)
        {
            let mut pieces = Vec::new();
            if kind != Part::Prefix {
                pieces.push(self.outside_word(frame));
            }
            pieces.extend(known.iter().cloned());
            if kind != Part::Suffix {
                pieces.push(self.outside_word(frame));
            }
            self.lay_out(whole, &pieces, frame)?;
            return Ok(Formula::TRUE);
        }
        let whole = self.word(whole, frame)?;
        if let Some(word) = known.as_deref().and_then(fixed) {
            return Ok(Formula::within(whole, regular::having(kind, &word, self.width, self.budget)?));
        }
        if let (Some(known), Some(word)) = (&known, fixed(&whole)) {
            return Ok(Formula::within(known.clone(), regular::parts_of(kind, &word, self.budget)?));
        }
        if kind == Part::Subsequence {
            return Ok(Formula::Subsequence(known.ok_or(Unsupported)?, whole));
        }
        let stretch = self.stretch(kind, &whole, frame)?;
        self.lay_out(part, &[stretch], frame)?;
        Ok(Formula::TRUE)
    }
}
