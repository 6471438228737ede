//! The logic that sets are translated to. Its formulas speak of one word, through cuts between its symbols.
//!
//! A word variable has become the span between two cuts, and a number a linear sum of what spans measure. Formulas are
//! kept in negation normal form, and the constructors fold whatever is constant.

use super::{Numerals, Property, Rational, rational};
use crate::model::{Dfa, Exhausted, Symbol, Word};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// Why a set has no form of the kind that was tried. Running out of work is one such reason.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unsupported;

impl From<Exhausted> for Unsupported {
    fn from(_: Exhausted) -> Unsupported {
        Unsupported
    }
}

pub type Attempt<T> = Result<T, Unsupported>;

/// Automata count in `i64`. Weights beyond this are left to evaluation, which keeps their sums far from overflow.
const LARGEST_WEIGHT: i64 = 1_000_000;

pub fn small(value: &Rational) -> Attempt<i64> {
    let whole = if value.is_integer() { value.numer().to_i64() } else { None };
    whole.filter(|whole| whole.unsigned_abs() <= LARGEST_WEIGHT.unsigned_abs()).ok_or(Unsupported)
}

/// A place between two symbols of the word, or at one of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cut(pub usize);

/// What lies between two cuts. Wherever a span matters, the formula around it says that they are in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub from: Cut,
    pub to: Cut,
}

impl Span {
    pub const WHOLE: Span = Span { from: Cut(0), to: Cut(1) };
}

/// A number or a word that is not yet tied to the word. None is left in a finished formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Unknown(pub usize);

/// Hands out cuts and unknowns that nothing uses yet.
pub struct Fresh(usize);

impl Fresh {
    pub fn new() -> Fresh {
        Fresh(Span::WHOLE.to.0)
    }

    pub fn cut(&mut self) -> Cut {
        self.0 += 1;
        Cut(self.0)
    }

    pub fn unknown(&mut self) -> Unknown {
        Unknown(self.cut().0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    Span(Span),
    /// A word that is no part of the one being read, such as u in `wu ∈ L`.
    Outside(Unknown),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Piece {
    Fixed(Word),
    Forward(Source),
    Backward(Source),
}

impl Piece {
    pub fn of(span: Span) -> Piece {
        Piece::Forward(Source::Span(span))
    }

    pub fn source(&self) -> Option<Source> {
        match self {
            Piece::Fixed(_) => None,
            Piece::Forward(source) | Piece::Backward(source) => Some(*source),
        }
    }

    pub fn reversed(&self) -> Piece {
        match self {
            Piece::Fixed(word) => Piece::Fixed(word.iter().rev().copied().collect()),
            Piece::Forward(source) => Piece::Backward(*source),
            Piece::Backward(source) => Piece::Forward(*source),
        }
    }
}

/// The word, if all its pieces are fixed.
pub fn fixed(pieces: &[Piece]) -> Option<Word> {
    let mut word = Word::new();
    for piece in pieces {
        let Piece::Fixed(part) = piece else { return None };
        word.extend(part);
    }
    Some(word)
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    /// How often a word occurs; for the empty word, the length.
    Count(Source, Word),
    Value(Vec<Piece>, Numerals),
    /// Any integer.
    Number(Unknown),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sum {
    pub constant: Rational,
    /// None of these is zero.
    pub weights: BTreeMap<Measure, Rational>,
}

impl Sum {
    pub fn constant(constant: Rational) -> Sum {
        Sum { constant, weights: BTreeMap::new() }
    }

    pub fn whole(value: impl Into<BigInt>) -> Sum {
        Sum::constant(rational(value))
    }

    pub fn of(measure: Measure) -> Sum {
        Sum { constant: Rational::zero(), weights: BTreeMap::from([(measure, Rational::one())]) }
    }

    pub fn length(span: Span) -> Sum {
        Sum::of(Measure::Count(Source::Span(span), Word::new()))
    }

    pub fn as_constant(&self) -> Option<&Rational> {
        self.weights.is_empty().then_some(&self.constant)
    }

    pub fn plus(&self, other: &Sum) -> Sum {
        let mut sum = self.clone();
        sum.constant += &other.constant;
        for (measure, weight) in &other.weights {
            *sum.weights.entry(measure.clone()).or_insert_with(Rational::zero) += weight;
        }
        sum.weights.retain(|_, weight| !weight.is_zero());
        sum
    }

    pub fn minus(&self, other: &Sum) -> Sum {
        self.plus(&other.negative())
    }

    pub fn negative(&self) -> Sum {
        self.times(&rational(-1))
    }

    pub fn times(&self, factor: &Rational) -> Sum {
        if factor.is_zero() {
            return Sum::whole(0);
        }
        let weights = self.weights.iter().map(|(measure, weight)| (measure.clone(), weight * factor));
        Sum { constant: &self.constant * factor, weights: weights.collect() }
    }

    /// The least factor that makes the weights and the constant integers.
    pub fn denominator(&self) -> Rational {
        let denominators = self.weights.values().map(Rational::denom);
        rational(denominators.fold(self.constant.denom().clone(), |common, next| common.lcm(next)))
    }

    /// The sum with each measure replaced.
    pub fn map(&self, replace: &impl Fn(&Measure) -> Sum) -> Sum {
        let start = Sum::constant(self.constant.clone());
        self.weights.iter().fold(start, |sum, (measure, weight)| sum.plus(&replace(measure).times(weight)))
    }

    /// Whether no value of the measures can take the sum below its constant.
    fn only_grows(&self) -> bool {
        self.weights.iter().all(|(measure, weight)| weight.is_positive() && !matches!(measure, Measure::Number(_)))
    }
}

/// How often a needle occurs in a word. One that could straddle two pieces has no sum.
pub fn occurrences(needle: &[Symbol], word: &[Piece]) -> Attempt<Sum> {
    if needle.len() > 1 && word.len() > 1 {
        return Err(Unsupported);
    }
    let in_piece = |piece: &Piece| match piece {
        Piece::Fixed(word) => Sum::whole((0..word.len()).filter(|&from| word[from..].starts_with(needle)).count()),
        Piece::Forward(source) => Sum::of(Measure::Count(*source, needle.to_vec())),
        Piece::Backward(source) => Sum::of(Measure::Count(*source, needle.iter().rev().copied().collect::<Word>())),
    };
    Ok(word.iter().fold(Sum::whole(0), |sum, piece| sum.plus(&in_piece(piece))))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    Zero,
    NotNegative,
    MultipleOf(i64),
    Is(Property),
}

impl Test {
    pub fn passes(self, value: i64) -> bool {
        let has_root = |degree: u32| (0i64..).map(|root| root.pow(degree)).find(|&power| power >= value) == Some(value);
        match self {
            Test::Zero => value == 0,
            Test::NotNegative | Test::Is(Property::Natural) => value >= 0,
            Test::MultipleOf(modulus) => value % modulus == 0,
            Test::Is(Property::Integer) => true,
            Test::Is(Property::Prime) => value > 1 && (2..=value.isqrt()).all(|divisor| value % divisor != 0),
            Test::Is(Property::Square) => has_root(2),
            Test::Is(Property::Cube) => has_root(3),
            Test::Is(Property::PowerOf(base)) => value > 0 && base.pow(value.ilog(base)) == value,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    All(Vec<Formula>),
    Any(Vec<Formula>),
    /// Of an atom or of `Exists`.
    Not(Box<Formula>),
    Exists(Vec<Cut>, Box<Formula>),
    /// The first cut is not after the second.
    Order(Cut, Cut),
    /// The sum's weights are integers.
    Test(Sum, Test),
    Spells(Span, Word),
    /// The span is any number of copies of a word that is not empty.
    Repeats(Span, Word),
    In(Vec<Piece>, Arc<Dfa>),
    Same(Vec<Piece>, Vec<Piece>),
    /// The first word is a subsequence of the second.
    Subsequence(Vec<Piece>, Vec<Piece>),
}

/// The pattern of every formula that has no other inside it. A match with it is still full, so a new connective must be
/// handled everywhere.
macro_rules! any_atom {
    () => {
        Formula::Order(..)
            | Formula::Test(..)
            | Formula::Spells(..)
            | Formula::Repeats(..)
            | Formula::In(..)
            | Formula::Same(..)
            | Formula::Subsequence(..)
    };
}
pub(super) use any_atom;

impl Formula {
    pub const TRUE: Formula = Formula::All(Vec::new());
    pub const FALSE: Formula = Formula::Any(Vec::new());

    pub fn constant(truth: bool) -> Formula {
        if truth { Formula::TRUE } else { Formula::FALSE }
    }

    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut flat = Vec::new();
        for part in parts.into_iter().flat_map(Formula::into_conjuncts) {
            if part == Formula::FALSE {
                return Formula::FALSE;
            }
            if !flat.contains(&part) {
                flat.push(part);
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Formula::All(flat) }
    }

    pub fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut flat = Vec::new();
        for part in parts {
            if part == Formula::TRUE {
                return Formula::TRUE;
            }
            if let Formula::Any(inner) = part {
                flat.extend(inner);
            } else {
                flat.push(part);
            }
        }
        flat.dedup();
        if let [one, other] = &flat[..]
            && let Some(shared) = either_sign(one.conjuncts(), other.conjuncts())
        {
            return shared;
        }
        if flat.len() == 1 { flat.remove(0) } else { Formula::Any(flat) }
    }

    pub fn exists(cuts: Vec<Cut>, body: Formula) -> Formula {
        if cuts.is_empty() || body == Formula::FALSE { body } else { Formula::Exists(cuts, Box::new(body)) }
    }

    pub fn negated(self) -> Formula {
        match self {
            Formula::All(parts) => Formula::any(parts.into_iter().map(Formula::negated)),
            Formula::Any(parts) => Formula::all(parts.into_iter().map(Formula::negated)),
            Formula::Not(inner) => *inner,
            Formula::Test(sum, Test::NotNegative) => Formula::not_negative(&Sum::whole(-1).minus(&sum)),
            other @ (Formula::Exists(..) | any_atom!()) => Formula::Not(Box::new(other)),
        }
    }

    pub fn zero(sum: &Sum) -> Formula {
        let mut sum = reduced(sum);
        if sum.weights.values().next().is_some_and(Signed::is_negative) {
            sum = sum.negative();
        }
        if sum.weights.is_empty() {
            Formula::constant(sum.constant.is_zero())
        } else if !sum.constant.is_integer() || (sum.only_grows() && sum.constant.is_positive()) {
            Formula::FALSE
        } else {
            Formula::Test(sum, Test::Zero)
        }
    }

    pub fn not_negative(sum: &Sum) -> Formula {
        let mut sum = reduced(sum);
        sum.constant = sum.constant.floor();
        if sum.only_grows() && !sum.constant.is_negative() {
            Formula::TRUE
        } else if sum.negative().only_grows() && sum.constant.is_negative() {
            Formula::FALSE
        } else {
            Formula::Test(sum, Test::NotNegative)
        }
    }

    pub fn positive(sum: &Sum) -> Formula {
        Formula::not_negative(&sum.negative()).negated()
    }

    /// That the sum is an integer.
    pub fn integer(sum: &Sum) -> Attempt<Formula> {
        let fractional = |sum: &Sum| {
            let weights = sum.weights.iter().filter(|(_, weight)| !weight.is_integer());
            let weights = weights.map(|(measure, weight)| (measure.clone(), weight - weight.floor()));
            Sum { constant: &sum.constant - sum.constant.floor(), weights: weights.collect() }
        };
        // A sum and its negative give one formula.
        let [one, other] = [fractional(sum), fractional(&sum.negative())];
        let fractions = if one.weights <= other.weights { one } else { other };
        if fractions.weights.is_empty() {
            return Ok(Formula::constant(fractions.constant.is_zero()));
        }
        let modulus = fractions.denominator();
        Ok(Formula::Test(fractions.times(&modulus), Test::MultipleOf(small(&modulus)?)))
    }

    /// That the sum, whose weights may be fractions, passes the test.
    pub fn test(sum: &Sum, test: Test) -> Attempt<Formula> {
        Ok(match test {
            Test::Zero => Formula::zero(sum),
            Test::NotNegative => Formula::not_negative(sum),
            Test::MultipleOf(modulus) => Formula::integer(&sum.times(&rational(modulus).recip()))?,
            Test::Is(Property::Integer) => Formula::integer(sum)?,
            Test::Is(Property::Natural) => Formula::all([Formula::integer(sum)?, Formula::not_negative(sum)]),
            Test::Is(_) if sum.weights.is_empty() => Formula::constant(test.passes(small(&sum.constant)?)),
            Test::Is(_) if sum.denominator().is_one() => Formula::Test(sum.clone(), test),
            Test::Is(_) => return Err(Unsupported),
        })
    }

    pub fn within(pieces: Vec<Piece>, dfa: Arc<Dfa>) -> Formula {
        match fixed(&pieces) {
            Some(word) => Formula::constant(dfa.accepts(&word)),
            None => Formula::In(pieces, dfa),
        }
    }

    pub fn conjuncts(&self) -> &[Formula] {
        if let Formula::All(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub fn into_conjuncts(self) -> Vec<Formula> {
        if let Formula::All(parts) = self { parts } else { vec![self] }
    }

    /// Every part without a connective or a quantifier.
    pub fn atoms(&self) -> Vec<&Formula> {
        match self {
            Formula::All(parts) | Formula::Any(parts) => parts.iter().flat_map(Formula::atoms).collect(),
            Formula::Not(inner) | Formula::Exists(_, inner) => inner.atoms(),
            atom @ any_atom!() => vec![atom],
        }
    }

    pub fn map_atoms(&self, replace: &mut impl FnMut(&Formula) -> Attempt<Formula>) -> Attempt<Formula> {
        let mut each =
            |parts: &[Formula]| parts.iter().map(|part| part.map_atoms(replace)).collect::<Attempt<Vec<_>>>();
        Ok(match self {
            Formula::All(parts) => Formula::all(each(parts)?),
            Formula::Any(parts) => Formula::any(each(parts)?),
            Formula::Not(inner) => inner.map_atoms(replace)?.negated(),
            Formula::Exists(cuts, body) => Formula::exists(cuts.clone(), body.map_atoms(replace)?),
            atom @ any_atom!() => replace(atom)?,
        })
    }

    /// What an atom reads.
    pub fn sources(&self) -> Vec<Source> {
        let of_pieces = |pieces: &[Piece]| pieces.iter().filter_map(Piece::source).collect::<Vec<_>>();
        let of_measure = |measure: &Measure| match measure {
            Measure::Count(source, _) => vec![*source],
            Measure::Value(pieces, _) => of_pieces(pieces),
            Measure::Number(_) => Vec::new(),
        };
        match self {
            Formula::All(_) | Formula::Any(_) | Formula::Not(_) | Formula::Exists(..) => Vec::new(),
            Formula::Order(from, to) => vec![Source::Span(Span { from: *from, to: *to })],
            Formula::Test(sum, _) => sum.weights.keys().flat_map(of_measure).collect(),
            Formula::Spells(span, _) | Formula::Repeats(span, _) => vec![Source::Span(*span)],
            Formula::In(pieces, _) => of_pieces(pieces),
            Formula::Same(left, right) | Formula::Subsequence(left, right) => {
                [of_pieces(left), of_pieces(right)].concat()
            }
        }
    }

    pub fn free_cuts(&self) -> BTreeSet<Cut> {
        let ends = |source| match source {
            Source::Span(span) => vec![span.from, span.to],
            Source::Outside(_) => Vec::new(),
        };
        match self {
            Formula::All(parts) | Formula::Any(parts) => parts.iter().flat_map(Formula::free_cuts).collect(),
            Formula::Not(inner) => inner.free_cuts(),
            Formula::Exists(bound, body) => body.free_cuts().into_iter().filter(|cut| !bound.contains(cut)).collect(),
            atom @ any_atom!() => atom.sources().into_iter().flat_map(ends).collect(),
        }
    }

    /// About what it costs to copy the formula or to walk over it.
    pub fn cost(&self) -> usize {
        let atoms = self.atoms().len();
        64 * (1 + atoms) + atoms * atoms / 8
    }
}

/// What two cases share, if all that parts them is the sign of one sum. A variable over ℤ leaves such cases.
fn either_sign(one: &[Formula], other: &[Formula]) -> Option<Formula> {
    let own = |parts: &[Formula], others: &[Formula]| {
        let unshared: Vec<&Formula> = parts.iter().filter(|part| !others.contains(part)).collect();
        if let [Formula::Test(sum, Test::NotNegative)] = unshared[..] { Some(sum.clone()) } else { None }
    };
    let overlap = own(one, other)?.plus(&own(other, one)?);
    let covers_all = *overlap.as_constant()? >= rational(-1);
    if !covers_all {
        return None;
    }
    Some(Formula::all(one.iter().filter(|part| other.contains(part)).cloned()))
}

/// The positive multiple of a sum whose weights are integers without a common divisor.
fn reduced(sum: &Sum) -> Sum {
    let whole = sum.times(&sum.denominator());
    let divisor = whole.weights.values().fold(BigInt::ZERO, |divisor, weight| divisor.gcd(weight.numer()));
    if divisor.is_zero() { whole } else { whole.times(&rational(divisor).recip()) }
}
