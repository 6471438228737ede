//! The connectives. From the loosest to the tightest: commas, trailing quantifiers, `implies` and `iff`, `or`, `and`, `not`.

use super::{Failed, Parsed, Parser};
use crate::model::set::Relation;
use crate::notation::set::fault::DoubtKind;
use crate::notation::set::syntax::{Condition, Number, Quantity};

const NOT_BOTH: &str = ", but not both/but not both/( but not both )/, not both";

/// What stands between the objects of one verb.
#[derive(Clone, Copy, PartialEq)]
enum Joint {
    Comma,
    Or,
    And,
    Nor,
    NorAfterNeither,
}

impl Joint {
    fn phrases(self) -> &'static str {
        match self {
            Joint::Comma => ",",
            Joint::Or => ", or/or",
            Joint::And => ", and/and/but",
            Joint::Nor => "nor",
            Joint::NorAfterNeither => ", nor/nor",
        }
    }
}

/// How a phrase that has several objects is negated.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Polarity {
    Affirmed,
    Denied,
}

impl Polarity {
    pub(super) fn of(is_denied: bool) -> Polarity {
        if is_denied { Polarity::Denied } else { Polarity::Affirmed }
    }

    pub(super) fn apply(self, condition: Condition) -> Condition {
        match self {
            Polarity::Affirmed => condition,
            Polarity::Denied => condition.negated(),
        }
    }
}

impl Parser<'_> {
    /// A condition on its own, outside any braces.
    pub fn bare_condition(&mut self) -> Parsed<Condition> {
        self.as_condition(Parser::condition)
    }

    pub(super) fn condition(&mut self) -> Parsed<Condition> {
        let start = self.here();
        let mut parts = vec![self.nested(Parser::statement)?];
        let mut has_or = false;
        let mut has_and = false;
        let mut commas = 0;
        let mut previous = start;
        loop {
            let separator = self.here();
            if !has_and && self.eat(", or") {
                has_or = true;
            } else if !has_or && self.eat(", and/, but/; and/;/, where/where/, with/with/such that") {
                has_and = true;
            } else if !has_or && (self.eat(",") || self.eat("for")) {
                commas += 1;
            } else {
                break;
            }
            let next = self.here();
            parts.push(self.nested(Parser::statement)?);
            if self.text[separator..next].trim() == ","
                && shares_bounds(&parts[parts.len() - 2], &parts[parts.len() - 1])
            {
                self.doubt(DoubtKind::SharedBounds, self.since(previous));
            }
            previous = next;
        }
        if !has_or {
            return self.widened(parts);
        }
        if commas > 0 {
            self.doubt(DoubtKind::CommaOr, self.since(start));
        }
        Ok(Condition::Any(parts))
    }

    /// The conjunction, in which each `for some k` also covers the other parts that speak of k.
    fn widened(&mut self, parts: Vec<Condition>) -> Parsed<Condition> {
        let mut parts = Condition::all(parts).into_conjuncts();
        let mut index = 0;
        while index < parts.len() {
            let mut variables = Vec::new();
            if let Condition::Quantified(quantified) = &parts[index]
                && quantified.quantity == Quantity::Some
            {
                variables.extend(quantified.variables.iter().filter(|name| !self.bound.contains(&name.text)).cloned());
            }
            if variables.is_empty() {
                index += 1;
                continue;
            }
            self.spend(4 * parts.len())?;
            let before: Vec<Condition> = parts.extract_if(..index, |part| part.mentions_any(&variables)).collect();
            index -= before.len();
            let after: Vec<Condition> = parts.extract_if(index + 1.., |part| part.mentions_any(&variables)).collect();
            if let Condition::Quantified(quantified) = &mut parts[index]
                && before.len() + after.len() > 0
            {
                self.deepen()?;
                let body = std::mem::replace(&mut quantified.body, Condition::TRUE);
                quantified.body = Condition::all(before.into_iter().chain([body]).chain(after));
            }
            index += 1;
        }
        Ok(Condition::all(parts))
    }

    pub(super) fn statement(&mut self) -> Parsed<Condition> {
        let start = self.here();
        let body = self.implication()?;
        let end = self.state.at;
        let quantified = self.with_trailing_quantifiers(body, start)?;
        if self.state.at == end {
            return Ok(quantified);
        }
        if self.eat("and/∧/but") {
            let rest = self.nested(Parser::statement)?;
            return self.widened(vec![quantified, rest]);
        }
        if self.eat("or/∨") {
            return Ok(Condition::Any(vec![quantified, self.nested(Parser::statement)?]));
        }
        self.implication_from(quantified, Parser::statement)
    }

    fn implication(&mut self) -> Parsed<Condition> {
        if !self.eat("if/whenever") {
            let left = self.disjunction()?;
            return self.implication_from(left, Parser::implication);
        }
        let start = self.here();
        let premise = self.disjunction()?;
        let premise = self.with_trailing_quantifiers(premise, start)?;
        self.need(", then/then/,")?;
        let conclusion = self.nested(Parser::implication)?;
        let otherwise = self.attempt(|parser| {
            let conclusion = parser.with_trailing_quantifiers(conclusion.clone(), start)?;
            parser.need(", else/; else/else/, otherwise/; otherwise/otherwise")?;
            Ok((conclusion, parser.nested(Parser::implication)?))
        });
        Ok(match otherwise {
            Some((conclusion, otherwise)) => Condition::Choice(Box::new([premise, conclusion, otherwise])),
            None => premise.implies(conclusion),
        })
    }

    /// `rest` reads the right side.
    fn implication_from(&mut self, left: Condition, rest: fn(&mut Self) -> Parsed<Condition>) -> Parsed<Condition> {
        if self.eat("iff/↔/if and only if/exactly when") {
            let start = self.here();
            let right = self.nested(rest)?;
            if matches!(right, Condition::Iff(..) | Condition::Implies(..))
                && !self.text_since(start).starts_with(['(', '['])
            {
                self.doubt(DoubtKind::Chained, self.since(start));
            }
            return Ok(Condition::Iff(Box::new(left), Box::new(right)));
        }
        if self.eat("xor") {
            return Ok(Condition::Iff(Box::new(left), Box::new(self.disjunction()?)).negated());
        }
        if self.eat("implies that/implies/→/⇒/only if") {
            return Ok(left.implies(self.nested(rest)?));
        }
        if self.eat("if/whenever/when") {
            return Ok(self.disjunction()?.implies(left));
        }
        if self.eat("unless") {
            return Ok(Condition::Any(vec![left, self.disjunction()?]));
        }
        Ok(left)
    }

    fn disjunction(&mut self) -> Parsed<Condition> {
        let start = self.here();
        let conjunction = |parser: &mut Self| {
            let mut parts = vec![parser.nested(Parser::clause)?];
            while !parser.sees(NOT_BOTH) && parser.eat("and/∧/&&/&/but") {
                parts.push(parser.nested(Parser::clause)?);
            }
            Ok(parts)
        };
        let cases = self.separated("or/∨/||", conjunction)?;
        if cases.len() > 1 && cases.iter().any(|case| case.len() > 1) {
            self.doubt(DoubtKind::AndOr, self.since(start));
        }
        let is_exclusive = cases.len() == 2 && self.eat(NOT_BOTH);
        let mut cases = cases.into_iter().map(|case| self.widened(case)).collect::<Parsed<Vec<_>>>()?;
        if is_exclusive {
            return Ok(Condition::Iff(Box::new(cases.remove(0)), Box::new(cases.remove(0))).negated());
        }
        Ok(Condition::any(cases))
    }

    pub(super) fn clause(&mut self) -> Parsed<Condition> {
        let start = self.here();
        self.state.clause = Some(start);
        let clause = self.clause_within_phrase()?;
        Ok(self.attempt(|parser| parser.in_parts(start)).unwrap_or(clause))
    }

    /// A clause that a refusal does not quote on its own.
    pub(super) fn clause_within_phrase(&mut self) -> Parsed<Condition> {
        if self.sees("if") {
            return self.nested(Parser::implication);
        }
        if let Some(predicate) = self.attempt(Parser::without_subject) {
            return Ok(predicate);
        }
        if self.eat("not/¬/!/it is not the case that") {
            return Ok(self.nested(Parser::clause_within_phrase)?.negated());
        }
        if self.eat("either") {
            return self.nested(Parser::clause);
        }
        if self.eat("true") {
            return Ok(Condition::TRUE);
        }
        if self.eat("false") {
            return Ok(Condition::Any(Vec::new()));
        }
        self.first_of(&[
            &Parser::about_neighbours,
            &Parser::quantified,
            &Parser::presence,
            &Parser::alternation,
            &Parser::predicate_call,
            &Parser::about_known_words,
            &Parser::about_numbers,
            &Parser::about_words,
            &Parser::grouped,
            &Parser::neither,
        ])
    }

    fn grouped(&mut self) -> Parsed<Condition> {
        let closer = [("(", ")"), ("[", "]")].into_iter().find(|(opener, _)| self.eat_sign(opener));
        let (_, closer) = closer.ok_or_else(|| self.expected("a condition"))?;
        let inner = self.nested(Parser::condition)?;
        self.close(closer)?;
        Ok(inner)
    }

    fn neither(&mut self) -> Parsed<Condition> {
        self.need("neither")?;
        Ok(Condition::Any(self.separated("nor", Parser::clause)?).negated())
    }

    /// The objects of one verb: `aa or bb`, `both aa and bb`, `neither aa nor bb`, `aa, ab or bb`, `aa but not bb`.
    /// The verb's own negation covers them all.
    pub(super) fn objects(
        &mut self,
        polarity: Polarity,
        object: &dyn Fn(&mut Self) -> Parsed<Condition>,
    ) -> Parsed<Condition> {
        let start = self.here();
        let is_neither = self.eat("neither");
        let is_marked = is_neither || self.eat("both/either/any of/all of/each of");
        let mut parts = vec![self.nested(object)?];
        let further = |parser: &mut Self, joint: Joint| {
            parser.attempt_after(joint.phrases(), |parser| {
                let own = Polarity::of(joint == Joint::And && parser.eat("not"));
                let part = parser.nested(object)?;
                if parser.at_end_of_clause() || parser.sees(NOT_BOTH) { Ok(own.apply(part)) } else { Err(Failed) }
            })
        };
        let joints: &[Joint] = match polarity {
            _ if is_neither => &[Joint::NorAfterNeither],
            Polarity::Affirmed => &[Joint::Or, Joint::And],
            Polarity::Denied => &[Joint::Or, Joint::And, Joint::Nor],
        };
        let mut is_conjunction = false;
        for &joint in joints {
            // Commas join objects only if a word follows that says how.
            let listed = self.attempt(|parser| {
                let mut more: Vec<Condition> = std::iter::from_fn(|| further(parser, Joint::Comma)).collect();
                more.push(further(parser, joint).ok_or(Failed)?);
                more.extend(std::iter::from_fn(|| further(parser, joint)));
                Ok(more)
            });
            if let Some(more) = listed {
                parts.extend(more);
                is_conjunction = joint == Joint::And;
                if polarity == Polarity::Denied && !is_marked && joint != Joint::Nor {
                    self.doubt(DoubtKind::NegatedList, self.since(start));
                }
                break;
            }
        }
        if is_neither && parts.len() == 1 {
            return Err(self.expected("`nor`"));
        }
        if let [one, other] = &parts[..]
            && !is_conjunction
            && self.eat(NOT_BOTH)
        {
            return Ok(polarity.apply(Condition::Iff(Box::new(one.clone()), Box::new(other.clone())).negated()));
        }
        let joined = if is_conjunction { Condition::all(parts) } else { Condition::any(parts) };
        Ok(polarity.apply(Polarity::of(is_neither).apply(joined)))
    }
}

/// Whether two statements look like the halves of `1 <= i, j <= 5`.
fn shares_bounds(left: &Condition, right: &Condition) -> bool {
    let ascends = |relation: &Relation| matches!(relation, Relation::Less | Relation::AtMost);
    matches!((left, right), (
        Condition::Compare(Number::Constant(_), first, Number::Variable(one)),
        Condition::Compare(Number::Variable(other), second, Number::Constant(_)),
    ) if ascends(first) && ascends(second) && one.text != other.text)
}
