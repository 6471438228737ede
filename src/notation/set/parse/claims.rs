//! What is said of numbers: comparisons, congruences, lists of values, and the same in words.

use super::logic::Polarity;
use super::{Failed, Parsed, Parser};
use crate::model::set::{Arithmetic, Function, Property, Relation, Sort};
use crate::notation::set::fault::{DoubtKind, FaultKind};
use crate::notation::set::mentions::Mentions;
use crate::notation::set::syntax::{Condition, Number};
use crate::notation::set::vocabulary::{DOES_NOT, PARITIES, PROPERTIES, RELATIONS, WORDED_RELATIONS};

const DOTS: &str = ".../…/⋯/../\\dots/\\ldots/\\cdots";

/// How the values of a number are listed.
#[derive(Clone, Copy, PartialEq)]
enum Listing {
    InBraces,
    /// After `=`, where only two or more constants make a list.
    Bare,
}

fn remainder(number: &Number, modulus: Number) -> Number {
    number.clone().apply(Arithmetic::Remainder, modulus)
}

pub(super) fn has_parity(number: &Number, rest: i64) -> Condition {
    remainder(number, Number::Constant(2)).compare(Relation::Equal, Number::Constant(rest))
}

fn congruent(left: &Number, relation: Relation, right: Number, modulus: Number) -> Condition {
    match (&right, &modulus) {
        (Number::Constant(rest), Number::Constant(bound)) if rest < bound => {
            remainder(left, modulus).compare(relation, right)
        }
        _ => {
            remainder(&left.clone().apply(Arithmetic::Subtract, right), modulus).compare(relation, Number::Constant(0))
        }
    }
}

fn is_remainder(number: &Number) -> bool {
    matches!(number, Number::Binary(Arithmetic::Remainder, ..))
}

impl Parser<'_> {
    /// `even(n)`, `prime(n)`, `palindrome(w)`.
    pub(super) fn predicate_call(&mut self) -> Parsed<Condition> {
        let condition = if self.eat("palindrome (") {
            let word = self.pattern()?;
            self.is_palindrome(&word)?
        } else if let Some(rest) = self.eat_from(PARITIES) {
            self.need("(")?;
            has_parity(&self.number()?, rest)
        } else {
            let property = self.eat_from(PROPERTIES).ok_or(Failed)?;
            self.need("(")?;
            Condition::Is(property, self.number()?)
        };
        self.close(")")?;
        Ok(condition)
    }

    pub(super) fn about_numbers(&mut self) -> Parsed<Condition> {
        if let Some(claim) = self.attempt(Parser::about_two_numbers) {
            return Ok(claim);
        }
        // `i, j >= 0` speaks of both.
        let listed = self.attempt(|parser| {
            let variables = parser.separated(",", |parser| parser.variable(Sort::Number).map(Number::Variable))?;
            if variables.len() > 1 { Ok(variables) } else { Err(Failed) }
        });
        let subjects = match listed {
            Some(subjects) => subjects,
            None => vec![self.number()?],
        };
        self.of_each(&subjects, Parser::claim)
    }

    /// The start of a clause that can only be about a number of the pattern.
    pub(super) fn about_a_known_number(&mut self) -> Parsed<()> {
        let name = self.name()?;
        if self.sort_of(&name.text) == Some(Sort::Number) && !self.alphabet.has(&name.text) {
            Ok(())
        } else {
            Err(Failed)
        }
    }

    /// Reads one claim once for each subject.
    pub(super) fn of_each<T>(
        &mut self,
        subjects: &[T],
        claim: impl Fn(&mut Self, &T) -> Parsed<Condition>,
    ) -> Parsed<Condition> {
        let start = self.state.at;
        let mut claims = Vec::new();
        for subject in subjects {
            self.state.at = start;
            claims.push(claim(self, subject)?);
        }
        Ok(Condition::all(claims))
    }

    /// `i and j are both even`, `i and j have the same parity`, `i and j differ by at most 2`.
    fn about_two_numbers(&mut self) -> Parsed<Condition> {
        self.eat("both");
        let (one, other) = self.first_of(&[&Parser::two_counts, &|parser| {
            let one = parser.number()?;
            parser.need("and")?;
            Ok((one, parser.number()?))
        }])?;
        let difference = one.clone().apply(Arithmetic::Subtract, other.clone());
        if self.eat("have the same parity") {
            return Ok(has_parity(&difference, 0));
        }
        if self.eat("have different parity/have different parities/have opposite parity") {
            return Ok(has_parity(&difference, 1));
        }
        if self.eat("differ by") {
            return self.quality(&Number::Unary(Function::Absolute, Box::new(difference)));
        }
        if self.eat("are not equal/are different/are unequal/differ") {
            return Ok(one.compare(Relation::Unequal, other));
        }
        if !self.eat("are") {
            return self.of_each(&[one, other], Parser::adjective);
        }
        if self.eat("equal/the same") && self.at_end_of_clause() {
            return Ok(one.compare(Relation::Equal, other));
        }
        if self.eat("coprime/relatively prime") {
            return Ok(one.apply(Arithmetic::Gcd, other).compare(Relation::Equal, Number::Constant(1)));
        }
        let pair = [one, other];
        self.objects(Polarity::Affirmed, &|parser| {
            parser.eat("both");
            parser.of_each(&pair, Parser::quality)
        })
    }

    /// `the numbers of a's and b's in w`.
    fn two_counts(&mut self) -> Parsed<(Number, Number)> {
        self.need("the numbers of/the number of")?;
        let one = self.needle()?;
        self.need("and of/and")?;
        let other = self.needle()?;
        let word = self.owner("in/of")?;
        Ok((Number::Count(one.symbols, word.clone()), Number::Count(other.symbols, word)))
    }

    pub(super) fn claim(&mut self, subject: &Number) -> Parsed<Condition> {
        self.spend(Mentions::of_number(subject).size)?;
        if self.eat("∉/not in/is not in") {
            return Ok(self.among(subject)?.negated());
        }
        if self.eat("in/∈/is in") {
            return self.among(subject);
        }
        let divides_not = self.eat("∤/does not divide/doesn't divide");
        if divides_not || self.eat("divides") || (!self.state.in_bars && !self.sees("||") && self.eat("|")) {
            return Ok(Polarity::of(divides_not).apply(Condition::Divides(subject.clone(), self.number()?)));
        }
        let polarity = Polarity::of(self.eat(DOES_NOT));
        for (verbs, relation) in [
            ("equals/equal", Relation::Equal),
            ("exceeds/exceed", Relation::Greater),
            ("differs from", Relation::Unequal),
        ] {
            if self.eat(verbs) {
                return Ok(polarity.apply(subject.compare(relation, self.number()?)));
            }
        }
        if polarity == Polarity::Denied {
            return Err(self.expected("a comparison"));
        }
        if self.eat("is not/isn't/are not/aren't") {
            if self.eat("divisible by/a multiple of/multiples of") {
                return self.divisors(Polarity::Denied, subject);
            }
            return self.objects(Polarity::Denied, &|parser| parser.quality(subject));
        }
        if self.eat("is/are") {
            return self.qualities(subject);
        }
        // `p prime`, `n not even`.
        if let Some(terse) =
            self.attempt(|parser| Ok(Polarity::of(parser.eat("not")).apply(parser.adjective(subject)?)))
        {
            return Ok(terse);
        }
        self.comparisons(subject)
    }

    /// `even and at least 4`, `even but is not 0`.
    pub(super) fn qualities(&mut self, subject: &Number) -> Parsed<Condition> {
        self.objects(Polarity::Affirmed, &|parser| {
            let polarity = Polarity::of(parser.eat("is not/isn't/are not"));
            parser.eat("is/are");
            Ok(polarity.apply(parser.quality(subject)?))
        })
    }

    /// What can stand before a noun, as in `an even number`.
    pub(super) fn adjective(&mut self, subject: &Number) -> Parsed<Condition> {
        if let Some(rest) = self.eat_from(PARITIES) {
            return Ok(has_parity(subject, rest));
        }
        if let Some(property) = self.eat_from(PROPERTIES) {
            return Ok(Condition::Is(property, subject.clone()));
        }
        if self.eat("composite") {
            let is_prime = Condition::Is(Property::Prime, subject.clone());
            return Ok(Condition::all([subject.compare(Relation::Greater, Number::Constant(1)), is_prime.negated()]));
        }
        let signs = &[
            ("positive", Relation::Greater),
            ("nonzero/non - zero", Relation::Unequal),
            ("nonnegative/non - negative", Relation::AtLeast),
            ("negative", Relation::Less),
        ];
        let relation = self.eat_from(signs).ok_or_else(|| self.expected("a comparison"))?;
        Ok(subject.compare(relation, Number::Constant(0)))
    }

    /// What can follow `is`.
    pub(super) fn quality(&mut self, subject: &Number) -> Parsed<Condition> {
        self.spend(Mentions::of_number(subject).size)?;
        if let Some(relation) = self.eat_from(WORDED_RELATIONS) {
            return self.related(subject, relation);
        }
        if self.eat("between") {
            let low = subject.compare(Relation::AtLeast, self.number()?);
            self.need("and")?;
            let high = subject.compare(Relation::AtMost, self.number()?);
            self.eat("inclusive/( inclusive )");
            return Ok(Condition::all([low, high]));
        }
        if self.eat("a position") {
            return Ok(Condition::Position(subject.clone(), self.owner("of/in")?));
        }
        if self.eat("congruent to") {
            let right = self.sum()?;
            return Ok(congruent(subject, Relation::Equal, right, self.modulus()?));
        }
        self.first_of(&[&|parser| parser.kind_of_number(subject), &|parser| parser.comparisons(subject), &|parser| {
            parser.stated_value(subject)
        }])
    }

    /// `3`, `3 or more`, `2 less than n`, `1 mod 3`.
    fn stated_value(&mut self, subject: &Number) -> Parsed<Condition> {
        let value = self.number()?;
        if self.eat("or more/or greater") {
            return Ok(subject.compare(Relation::AtLeast, value));
        }
        if self.eat("or less/or fewer") {
            return Ok(subject.compare(Relation::AtMost, value));
        }
        let offsets = &[("more than/greater than", Arithmetic::Add), ("less than/fewer than", Arithmetic::Subtract)];
        if let Some(operator) = self.eat_from(offsets) {
            return Ok(subject.compare(Relation::Equal, self.number()?.apply(operator, value)));
        }
        Ok(match value {
            Number::Binary(Arithmetic::Remainder, rest, modulus) if matches!(*rest, Number::Constant(_)) => {
                congruent(subject, Relation::Equal, *rest, *modulus)
            }
            value @ (Number::Constant(_)
            | Number::Variable(_)
            | Number::Count(..)
            | Number::Value(..)
            | Number::Unary(..)
            | Number::Binary(..)) => subject.compare(Relation::Equal, value),
        })
    }

    /// `an even number`, `a multiple of 3`, `divisible by 2 but not by 3`, `a power of 2`.
    fn kind_of_number(&mut self, subject: &Number) -> Parsed<Condition> {
        self.eat("an/a");
        let mut parts: Vec<Condition> =
            std::iter::from_fn(|| self.attempt(|parser| parser.adjective(subject))).collect();
        if self.eat("multiple of/multiples of/divisible by") {
            parts.push(self.divisors(Polarity::Affirmed, subject)?);
        } else if self.eat("power of") {
            let base = self.cardinal_or_constant()?;
            if base < 2 {
                return Err(self.expected("a base of at least 2"));
            }
            parts.push(Condition::Is(Property::PowerOf(base), subject.clone()));
        } else if self.eat("number/numbers") && !self.at_end_of_clause() {
            self.eat("that is/which is");
            parts.extend(self.attempt(|parser| parser.nested(|parser| parser.quality(subject))));
        }
        if parts.is_empty() { Err(self.expected("a comparison")) } else { Ok(Condition::all(parts)) }
    }

    /// `2 or 3`, `2 but not by 3`.
    fn divisors(&mut self, polarity: Polarity, multiple: &Number) -> Parsed<Condition> {
        self.objects(polarity, &|parser| {
            parser.eat("by/of");
            Ok(Condition::Divides(parser.sum()?, multiple.clone()))
        })
    }

    fn modulus(&mut self) -> Parsed<Number> {
        let is_bracketed = self.eat("(");
        self.need("mod/modulo")?;
        let modulus = self.sum()?;
        if is_bracketed {
            self.close(")")?;
        }
        Ok(modulus)
    }

    fn relation(&mut self) -> Option<Relation> {
        if self.eat_sign("/=") { Some(Relation::Unequal) } else { self.eat_from(RELATIONS) }
    }

    /// `= 1`, `< j <= k`, `≡ j (mod 2)`, `= 1, 2, 3, ...`.
    pub(super) fn comparisons(&mut self, subject: &Number) -> Parsed<Condition> {
        let start = self.state.clause.unwrap_or(self.state.at);
        if let Some(relation) = self.eat_from(&[("≢/!≡", Relation::Unequal), ("≡", Relation::Equal)]) {
            let attached =
                self.attempt(|parser| if parser.eat_touching("_") { parser.constant() } else { Err(Failed) });
            let right = self.sum()?;
            return Ok(match attached.map(Number::Constant).or_else(|| self.attempt(Parser::modulus)) {
                Some(modulus) if !is_remainder(subject) || self.text[..self.state.at].ends_with(')') => {
                    congruent(subject, relation, right, modulus)
                }
                Some(modulus) => subject.compare(relation, remainder(&right, modulus)),
                None => subject.compare(relation, right),
            });
        }
        if let Some(listed) = self.attempt_after("=", |parser| parser.values(subject, Listing::Bare)) {
            return Ok(listed);
        }
        let mut left = subject.clone();
        let mut parts = Vec::new();
        while let Some(relation) = self.relation() {
            let comparison = self.related(&left, relation)?;
            if let Condition::Compare(_, _, right) = &comparison {
                left = right.clone();
            }
            parts.push(comparison);
        }
        if parts.iter().filter(|part| matches!(part, Condition::Compare(_, Relation::Unequal, _))).count() > 1 {
            self.doubt(DoubtKind::UnequalChain, self.since(start));
        }
        if parts.is_empty() { Err(self.expected("a comparison")) } else { Ok(Condition::all(parts)) }
    }

    /// The right side of a comparison. `n = 1 mod 3` is a congruence, and `i = j mod 2` has two meanings.
    fn related(&mut self, left: &Number, relation: Relation) -> Parsed<Condition> {
        let start = self.here();
        let right = self.number()?;
        let written = self.text_since(start);
        if !matches!(relation, Relation::Equal | Relation::Unequal) {
            return Ok(left.compare(relation, right));
        }
        if self.sees("( mod/( modulo") {
            return Ok(congruent(left, relation, right, self.modulus()?));
        }
        let Number::Binary(Arithmetic::Remainder, dividend, modulus) = &right else {
            return Ok(left.compare(relation, right));
        };
        let is_enclosed = written.starts_with('(') && written.ends_with(')');
        if is_remainder(left) {
            return Ok(left.compare(relation, right));
        }
        if matches!(**dividend, Number::Constant(_)) {
            return Ok(congruent(left, relation, (**dividend).clone(), (**modulus).clone()));
        }
        if !is_enclosed && !matches!(left, Number::Constant(_)) && written.contains("mod") {
            if !written.starts_with('(') {
                return Err(self.refuse(FaultKind::CongruenceOrRemainder, self.since(start)));
            }
            self.doubt(DoubtKind::Remainder, self.since(start));
        }
        Ok(left.compare(relation, right))
    }

    /// What follows the `in` of a number.
    pub(super) fn among(&mut self, subject: &Number) -> Parsed<Condition> {
        let natural = Condition::Is(Property::Natural, subject.clone());
        if self.eat("ℕ^+/N^+/ℤ^+/Z^+/ℕ+/N+/ℤ+/Z+/ℕ_+/N_+/ℤ_+/Z_+/ℕ_1/N_1/ℕ_>0/N_>0") {
            return Ok(Condition::all([natural, subject.compare(Relation::AtLeast, Number::Constant(1))]));
        }
        if self.eat("ℕ_0/N_0/ℕ0/N0/ℕ/N") {
            let excluded = self.attempt_after("∖/\\/-", |parser| parser.nested(|parser| parser.among(subject)));
            return Ok(Condition::all([natural].into_iter().chain(excluded.map(Condition::negated))));
        }
        let multiples = |parser: &mut Self| {
            let step = parser.constant()?;
            parser.need("ℕ/N")?;
            Ok(step)
        };
        if let Some(step) = self.attempt(multiples) {
            let first = if self.eat("+") { self.constant()? } else { 0 };
            let is_in_step = Condition::Divides(Number::Constant(step), subject.clone().plus(-first));
            return Ok(Condition::all([subject.compare(Relation::AtLeast, Number::Constant(first)), is_in_step]));
        }
        if self.eat("ℤ/Z") {
            return Ok(Condition::Is(Property::Integer, subject.clone()));
        }
        if self.eat("[") {
            let low = subject.compare(Relation::AtLeast, self.number()?);
            self.need(",/..")?;
            let high = subject.compare(Relation::AtMost, self.number()?);
            self.close("]")?;
            return Ok(Condition::all([low, high]));
        }
        if !self.eat("{") {
            return Err(self.expected("ℕ or a list of numbers"));
        }
        let values = self.values(subject, Listing::InBraces)?;
        self.close("}")?;
        Ok(values)
    }

    /// `1, 2, 4`, or with equal steps `1, 3, 5, ...` and `1, ..., n`.
    fn values(&mut self, subject: &Number, listing: Listing) -> Parsed<Condition> {
        let start = self.here();
        let is_bare = listing == Listing::Bare;
        let value = |parser: &mut Self| {
            let value = if is_bare { Number::Constant(parser.constant()?) } else { parser.number()? };
            if parser.at_end_of_clause() { Ok(value) } else { Err(Failed) }
        };
        let mut values = vec![value(self)?];
        values.extend(std::iter::from_fn(|| self.attempt_after(",", |parser| value(parser))));
        self.spend(values.len() * Mentions::of_number(subject).size)?;
        let has_dots = self.attempt(|parser| {
            parser.eat(",");
            parser.need(DOTS)
        });
        if has_dots.is_none() {
            let cases = values.iter().map(|value| subject.compare(Relation::Equal, value.clone()));
            return if is_bare && values.len() == 1 { Err(Failed) } else { Ok(Condition::any(cases.collect())) };
        }
        let constant = |value: &Number| if let Number::Constant(value) = value { Some(*value) } else { None };
        let constants: Vec<i64> = values.iter().map(constant).collect::<Option<_>>().unwrap_or_default();
        let step = if let [first, second, ..] = constants[..] { second - first } else { 1 };
        // `1, 2, ...` counts on, but `2, 4, ...` might double.
        let is_plain = constants.len() > 2 || step == 1 || constants[0] == 0;
        if constants.is_empty() || step < 1 || !is_plain || constants.windows(2).any(|pair| pair[1] - pair[0] != step) {
            return Err(self.refuse(FaultKind::Ellipsis, self.since(start)));
        }
        let mut parts = vec![subject.compare(Relation::AtLeast, values[0].clone())];
        if step > 1 {
            parts.push(congruent(
                subject,
                Relation::Equal,
                Number::Constant(constants[0] % step),
                Number::Constant(step),
            ));
        }
        let last = self.attempt(|parser| {
            parser.eat(",");
            let last = parser.number()?;
            if parser.at_end_of_clause() { Ok(last) } else { Err(Failed) }
        });
        parts.extend(last.map(|last| subject.compare(Relation::AtMost, last)));
        Ok(Condition::all(parts))
    }
}
