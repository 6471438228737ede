//! Turns the words of a set into pieces of the word being read, and lays patterns out over spans.
//!
//! A pattern is laid out by giving each of its stretches a span between fresh cuts, with a fact on what that span holds.
//! A variable's first stretch becomes its value, and any later one must equal it. The facts are linear in the pattern,
//! apart from constant exponents, which are written out up to the caps below.

use super::logic::{
    Attempt, Cut, Formula, Measure, Piece, Source, Span, Sum, Test, Unknown, Unsupported, fixed, small,
};
use super::translation::{Binding, Frame, Translation};
use super::{Factor, Number, Part, Property, Slot, rational, regular};
use crate::model::{Symbol, Word};
use num_traits::Signed;

/// The longest word that a constant exponent is written out to.
const LONGEST_FIXED: usize = 100_000;
/// The most copies of a variable that a constant exponent is written out to.
const MOST_COPIES: usize = 8;
/// The most stretches that writing out such copies may give a pattern, since each needs a cut.
const MOST_ITEMS: usize = 32;

impl Translation<'_> {
    /// Any such part of a word that is one span.
    pub(super) fn stretch(&mut self, kind: Part, whole: &[Piece], frame: &mut Frame) -> Attempt<Piece> {
        let (outer, direction) = span_of(whole)?;
        let (keeps_start, keeps_end) = match (kind, direction) {
            (Part::Prefix, Direction::Forward) | (Part::Suffix, Direction::Backward) => (true, false),
            (Part::Suffix, Direction::Forward) | (Part::Prefix, Direction::Backward) => (false, true),
            (Part::Subword | Part::Run | Part::Subsequence, _) => (false, false),
        };
        let from = if keeps_start { outer.from } else { self.cut_within(outer, frame) };
        let to = if keeps_end { outer.to } else { self.cut_within(Span { from, to: outer.to }, frame) };
        if kind == Part::Run {
            frame.facts.push(regular::is_run(Span { from, to }, outer, self.width, self.budget)?);
        }
        Ok(direction.piece(Span { from, to }))
    }

    fn cut_within(&mut self, span: Span, frame: &mut Frame) -> Cut {
        let cut = self.fresh.cut();
        frame.cuts.push(cut);
        frame.facts.extend([Formula::Order(span.from, cut), Formula::Order(cut, span.to)]);
        cut
    }

    /// The symbols of a span after the first `skipped`, up to position `last`.
    pub(super) fn slice(
        &mut self,
        word: &[Piece],
        skipped: Option<&Sum>,
        last: &Sum,
        frame: &mut Frame,
    ) -> Attempt<Piece> {
        let (outer, direction) = span_of(word)?;
        let mut cut_after = |symbols: &Sum, within: Span, frame: &mut Frame| {
            let cut = self.cut_within(within, frame);
            frame.facts.push(Formula::zero(&direction.distance(outer, cut, symbols)));
            cut
        };
        let far = cut_after(last, outer, frame);
        let head = match direction {
            Direction::Forward => Span { from: outer.from, to: far },
            Direction::Backward => Span { from: far, to: outer.to },
        };
        let Some(skipped) = skipped else { return Ok(direction.piece(head)) };
        let near = self.cut_within(head, frame);
        let span = match direction {
            Direction::Forward => Span { from: near, to: far },
            Direction::Backward => Span { from: far, to: near },
        };
        frame.facts.push(Formula::zero(&Sum::length(span).minus(&last.minus(skipped))));
        Ok(direction.piece(span))
    }

    /// The pieces of a word whose variables all have their place.
    pub(super) fn word(&mut self, factors: &[Factor], frame: &mut Frame) -> Attempt<Vec<Piece>> {
        if self.is_pattern(factors) {
            return Ok(vec![Piece::of(Span::WHOLE)]);
        }
        let mut pieces = Vec::new();
        for factor in factors {
            for piece in self.factor(factor, frame)? {
                append(&mut pieces, piece);
            }
        }
        Ok(pieces)
    }

    fn factor(&mut self, factor: &Factor, frame: &mut Frame) -> Attempt<Vec<Piece>> {
        self.budget.spend(16)?;
        match factor {
            Factor::Letter(symbol) => Ok(vec![Piece::Fixed(vec![*symbol])]),
            Factor::Word(slot) => match &self.bindings[slot.0] {
                Binding::Word(pieces) => {
                    self.budget.spend(pieces.iter().map(size_of_piece).sum())?;
                    Ok(pieces.clone())
                }
                Binding::Unset | Binding::Number(_) => Err(Unsupported),
            },
            Factor::Reversed(inner) => Ok(self.word(inner, frame)?.iter().rev().map(Piece::reversed).collect()),
            Factor::Power(base, exponent) => {
                let base = self.word(base, frame)?;
                let copies = small(self.number(exponent, frame)?.as_constant().ok_or(Unsupported)?)?;
                let copies = usize::try_from(copies).map_err(|_| Unsupported)?;
                match fixed(&base) {
                    Some(word) => Ok(vec![Piece::Fixed(self.repeated(&word, copies)?)]),
                    None if copies * base.len() <= MOST_COPIES => Ok(vec![base; copies].concat()),
                    None => Err(Unsupported),
                }
            }
            Factor::Slice(word, first, last) => {
                let word = self.word(word, frame)?;
                let skipped = self.number(first, frame)?.minus(&Sum::whole(1));
                let last = self.number(last, frame)?;
                Ok(vec![self.slice(&word, Some(&skipped), &last, frame)?])
            }
            Factor::Digits(..) => Err(Unsupported),
        }
    }

    fn repeated(&mut self, word: &Word, copies: usize) -> Attempt<Word> {
        let length = word.len().checked_mul(copies).filter(|&length| length <= LONGEST_FIXED).ok_or(Unsupported)?;
        self.budget.spend(length)?;
        Ok(word.repeat(copies))
    }

    /// Adds the facts that say that `factors` spell `target`, and places their variables.
    pub(super) fn lay_out(&mut self, factors: &[Factor], target: &[Piece], frame: &mut Frame) -> Attempt<()> {
        if let [Factor::Word(slot)] = factors
            && !self.is_placed(factors)
        {
            self.place(*slot, target.to_vec(), frame)?;
            return Ok(());
        }
        let (span, direction) = span_of(target)?;
        let mut items = Vec::new();
        self.items(factors, direction, &mut items, frame)?;
        if items.is_empty() {
            items.push(Item::Fixed(Word::new()));
        }
        let mut from = span.from;
        let count = items.len();
        for (index, item) in items.into_iter().enumerate() {
            let to = if index + 1 == count { span.to } else { self.fresh.cut() };
            if to != span.to {
                frame.cuts.push(to);
            }
            frame.facts.push(Formula::Order(from, to));
            self.fill(Span { from, to }, item, frame)?;
            from = to;
        }
        Ok(())
    }

    fn place(&mut self, slot: Slot, pieces: Vec<Piece>, frame: &mut Frame) -> Attempt<()> {
        let size = self.builder.size;
        let is_foreign =
            |piece: &Piece| matches!(piece, Piece::Fixed(word) if word.iter().any(|at| at.index() >= size));
        if self.width > size || pieces.iter().any(is_foreign) {
            frame.facts.push(Formula::within(pieces.clone(), regular::having(Part::Prefix, &[], size, self.budget)?));
        }
        self.bindings[slot.0] = Binding::Word(pieces);
        Ok(())
    }

    /// The stretches that a pattern consists of, in the order in which they stand in the word being read.
    fn items<'f>(
        &mut self,
        factors: &'f [Factor],
        direction: Direction,
        items: &mut Vec<Item<'f>>,
        frame: &mut Frame,
    ) -> Attempt<()> {
        let mut ordered: Vec<&Factor> = factors.iter().collect();
        if direction == Direction::Backward {
            ordered.reverse();
        }
        for factor in ordered {
            self.budget.spend(16)?;
            match factor {
                Factor::Letter(symbol) => push_fixed(items, &[*symbol]),
                Factor::Reversed(inner) => self.items(inner, direction.opposite(), items, frame)?,
                Factor::Power(base, exponent) => match self.try_word(base, frame).as_deref().and_then(fixed) {
                    Some(word) => self.power(direction.word(word), exponent, items, frame)?,
                    None => {
                        let Number::Constant(copies @ 1..) = *exponent else { return Err(Unsupported) };
                        if copies as usize + items.len() > MOST_ITEMS {
                            return Err(Unsupported);
                        }
                        for _ in 0..copies {
                            self.items(base, direction, items, frame)?;
                        }
                    }
                },
                Factor::Word(_) | Factor::Slice(..) | Factor::Digits(..) => items.push(Item::Other(factor, direction)),
            }
        }
        Ok(())
    }

    /// `u^(2n+m+1)` is `u (uu)^n u^m`, so that each variable has a stretch of its own and pairs of them can nest.
    fn power(&mut self, base: Word, exponent: &Number, items: &mut Vec<Item>, frame: &mut Frame) -> Attempt<()> {
        let copies = self.number(exponent, frame)?;
        if base.is_empty() {
            frame.facts.push(Formula::test(&copies, Test::Is(Property::Natural))?);
            return Ok(());
        }
        let natural = |value| small(value).ok().and_then(|value| usize::try_from(value).ok());
        let variable = |(measure, weight): (&Measure, _)| match measure {
            Measure::Number(unknown) if self.is_declared(*unknown) => Some((*unknown, natural(weight)?)),
            Measure::Count(..) | Measure::Value(..) | Measure::Number(_) => None,
        };
        let variables: Option<Vec<(Unknown, usize)>> = copies.weights.iter().map(variable).collect();
        let (Some(mut variables), Some(constant)) = (variables, natural(&copies.constant)) else {
            if copies.as_constant().is_some_and(Signed::is_positive) && copies.constant.is_integer() {
                return Err(Unsupported);
            }
            items.push(Item::Loop(base, copies));
            return Ok(());
        };
        push_fixed(items, &self.repeated(&base, constant)?);
        variables
            .sort_by_key(|(unknown, _)| std::cmp::Reverse(self.exponents.iter().rposition(|seen| seen == unknown)));
        for (unknown, weight) in variables {
            self.exponents.push(unknown);
            items.push(Item::Loop(self.repeated(&base, weight)?, Sum::of(Measure::Number(unknown))));
        }
        Ok(())
    }

    /// Whether an unknown is one of the set's variables, and so not negative.
    fn is_declared(&self, unknown: Unknown) -> bool {
        self.bindings.iter().any(|binding| matches!(binding, Binding::Number(known) if *known == unknown))
    }

    fn fill(&mut self, span: Span, item: Item, frame: &mut Frame) -> Attempt<()> {
        match item {
            Item::Fixed(word) => frame.facts.push(Formula::Spells(span, word)),
            Item::Loop(word, copies) => {
                frame.facts.push(Formula::zero(&Sum::length(span).minus(&copies.times(&rational(word.len())))));
                frame.facts.push(Formula::Repeats(span, word));
            }
            Item::Other(Factor::Word(slot), direction) if matches!(self.bindings[slot.0], Binding::Unset) => {
                self.place(*slot, vec![direction.piece(span)], frame)?;
            }
            Item::Other(Factor::Digits(number, numerals), direction) => {
                let digits = vec![direction.piece(span)];
                let value = Sum::of(Measure::Value(digits.clone(), numerals.clone()));
                let number = self.number(number, frame)?;
                frame.facts.push(Formula::zero(&value.minus(&number)));
                frame.facts.push(Formula::within(digits, regular::numerals(numerals, self.width, self.budget)?));
            }
            Item::Other(factor, direction) => {
                let known = self.factor(factor, frame)?;
                frame.facts.push(regular::same(vec![direction.piece(span)], known, self.budget)?);
            }
        }
        Ok(())
    }
}

/// One stretch of a pattern.
enum Item<'a> {
    Fixed(Word),
    /// So many copies of a word that is not empty.
    Loop(Word, Sum),
    Other(&'a Factor, Direction),
}

fn push_fixed(items: &mut Vec<Item>, word: &[Symbol]) {
    match items.last_mut() {
        _ if word.is_empty() => {}
        Some(Item::Fixed(last)) => last.extend(word),
        _ => items.push(Item::Fixed(word.to_vec())),
    }
}

fn size_of_piece(piece: &Piece) -> usize {
    if let Piece::Fixed(word) = piece { 16 + word.len() } else { 16 }
}

/// Joins neighbours that are one fixed word or one span.
fn append(pieces: &mut Vec<Piece>, piece: Piece) {
    match (pieces.last_mut(), piece) {
        (_, Piece::Fixed(word)) if word.is_empty() => {}
        (Some(Piece::Fixed(last)), Piece::Fixed(word)) => last.extend(word),
        (Some(Piece::Forward(Source::Span(last))), Piece::Forward(Source::Span(next))) if last.to == next.from => {
            last.to = next.to;
        }
        (_, piece) => pieces.push(piece),
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    fn opposite(self) -> Direction {
        match self {
            Direction::Forward => Direction::Backward,
            Direction::Backward => Direction::Forward,
        }
    }

    fn piece(self, span: Span) -> Piece {
        match self {
            Direction::Forward => Piece::of(span),
            Direction::Backward => Piece::of(span).reversed(),
        }
    }

    fn word(self, mut word: Word) -> Word {
        if self == Direction::Backward {
            word.reverse();
        }
        word
    }

    /// A sum that is zero when `cut` stands so many symbols from the end of the span at which reading starts.
    fn distance(self, span: Span, cut: Cut, symbols: &Sum) -> Sum {
        match self {
            Direction::Forward => Sum::length(Span { from: span.from, to: cut }).minus(symbols),
            Direction::Backward => Sum::length(Span { from: cut, to: span.to }).minus(symbols),
        }
    }
}

pub(super) fn span_of(pieces: &[Piece]) -> Attempt<(Span, Direction)> {
    match pieces {
        [Piece::Forward(Source::Span(span))] => Ok((*span, Direction::Forward)),
        [Piece::Backward(Source::Span(span))] => Ok((*span, Direction::Backward)),
        _ => Err(Unsupported),
    }
}
