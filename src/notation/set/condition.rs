//! Conditions: comparisons, statements about words, logic and quantifiers.

use super::parser::{Failed, Parsed, Parser, Sort};
use crate::model::set::{Arithmetic, Condition, Factor, Mentions, Number, Property, Range, Slot};
use crate::model::{Operation, Set};
use crate::notation::Diagnostic;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
    Congruent,
}

const RELATIONS: [(&str, Relation); 14] = [
    ("≢", Relation::Unequal),
    ("<=", Relation::AtMost),
    ("≤", Relation::AtMost),
    (">=", Relation::AtLeast),
    ("≥", Relation::AtLeast),
    ("!=", Relation::Unequal),
    ("≠", Relation::Unequal),
    ("<>", Relation::Unequal),
    ("/=", Relation::Unequal),
    ("==", Relation::Equal),
    ("=", Relation::Equal),
    ("<", Relation::Less),
    (">", Relation::Greater),
    ("≡", Relation::Congruent),
];

type Parts = fn(Vec<Factor>) -> Range;
const PARTS: [(&[&str], Parts); 3] = [
    (&["prefix", "prefixes"], Range::Prefixes),
    (&["suffix", "suffixes"], Range::Suffixes),
    (&["subword", "substring", "factor", "subwords"], Range::Subwords),
];

pub const TRUE: Condition = Condition::All(Vec::new());

fn joined(mut parts: Vec<Condition>, many: fn(Vec<Condition>) -> Condition) -> Condition {
    if parts.len() == 1 { parts.remove(0) } else { many(parts) }
}

fn negated_if(negate: bool, condition: Condition) -> Condition {
    if negate { condition.negated() } else { condition }
}

fn leaves(number: Number, modulus: Number, remainder: i64) -> Condition {
    Condition::Equal(number.apply(Arithmetic::Remainder, modulus), Number::Constant(remainder))
}

fn at_least(left: Number, right: Number) -> Condition {
    // A maximum, and so an absolute value, is taken apart, which keeps the condition linear.
    match (left, right) {
        (left, Number::Binary(Arithmetic::Max, one, other)) if !matches!(left, Number::Binary(Arithmetic::Max, ..)) => {
            Condition::All(vec![Condition::AtLeast(left.clone(), *one), Condition::AtLeast(left, *other)])
        }
        (Number::Binary(Arithmetic::Max, one, other), right) => {
            Condition::Any(vec![Condition::AtLeast(*one, right.clone()), Condition::AtLeast(*other, right)])
        }
        (left, right) => Condition::AtLeast(left, right),
    }
}

fn is_doubtful_mod(left: &Number, relation: Relation, right: &Number) -> bool {
    matches!(relation, Relation::Equal | Relation::Unequal)
        && !matches!(left, Number::Constant(_) | Number::Binary(Arithmetic::Remainder, ..))
        && matches!(right, Number::Binary(Arithmetic::Remainder, dividend, _) if !matches!(**dividend, Number::Constant(_)))
}

fn compare(left: Number, relation: Relation, right: Number) -> Condition {
    let is_remainder = |number: &Number| matches!(number, Number::Binary(Arithmetic::Remainder, ..));
    match (relation, right) {
        // `n = 1 mod 3` is a congruence.
        (
            Relation::Equal | Relation::Unequal | Relation::Congruent,
            Number::Binary(Arithmetic::Remainder, rest, modulus),
        ) if !is_remainder(&left) && (relation == Relation::Congruent || matches!(*rest, Number::Constant(_))) => {
            negated_if(relation == Relation::Unequal, leaves(left.apply(Arithmetic::Subtract, *rest), *modulus, 0))
        }
        (Relation::Equal | Relation::Unequal | Relation::Congruent, right) => {
            negated_if(relation == Relation::Unequal, Condition::Equal(left, right))
        }
        (Relation::AtLeast | Relation::Less, right) => negated_if(relation == Relation::Less, at_least(left, right)),
        (Relation::AtMost | Relation::Greater, right) => {
            negated_if(relation == Relation::Greater, at_least(right, left))
        }
    }
}

impl Parser<'_, '_> {
    pub(super) fn condition(&mut self) -> Parsed<Condition> {
        Ok(joined(self.separated(&[", and", ",", ";", "where", "with", "for"], Parser::statement)?, Condition::All))
    }

    fn statement(&mut self) -> Parsed<Condition> {
        let known = self.scope.variables.len();
        let premise = if self.eat("if") {
            (self.disjunction()?, self.eat(","), self.expect("then")?).0.negated()
        } else {
            let left = self.disjunction()?;
            if self.eat_any(&["iff", "↔"]) {
                let right = self.disjunction()?;
                // Both sides are copied, so this counts for many levels.
                (0..30).try_for_each(|_| self.deepen())?;
                let size = format!("{left:?}{right:?}").len();
                let both =
                    |negate| Condition::All(vec![negated_if(negate, left.clone()), negated_if(negate, right.clone())]);
                return if size > 20_000 {
                    Err(self.expected("a shorter condition"))
                } else {
                    Ok(Condition::Any(vec![both(false), both(true)]))
                };
            }
            if !self.eat_any(&["implies", "→"]) {
                return self.quantified_afterwards(left, known);
            }
            left.negated()
        };
        Ok(Condition::Any(vec![premise, self.nested(Parser::statement)?]))
    }

    /// `... for every prefix u of w`, and `... for some k >= 1`, which only adds to what is said of k.
    fn quantified_afterwards(&mut self, body: Condition, known: usize) -> Parsed<Condition> {
        let Some(every) = self.attempt(|parser| parser.expect("for").and_then(|()| parser.quantifier())) else {
            return Ok(body);
        };
        if let Some((slot, range)) = self.attempt(Parser::part_of_word) {
            // The quantifier takes only the last conjuncts, from the first that speaks of its variable.
            let mut before: Vec<Condition> = body.conjuncts().into_iter().cloned().collect();
            let first = before.iter().position(|part| Mentions::of_condition(part).words.contains(&slot)).unwrap_or(0);
            let body = joined(before.split_off(first), Condition::All);
            before.push(self.bind(every, slot, range, body, known)?);
            return Ok(joined(before, Condition::All));
        }
        if every {
            return Err(self.expected("`prefix`, `suffix` or `subword`"));
        }
        let bounds = self.attempt(Parser::atom).map_or_else(|| self.skip_names().map(|()| TRUE), Ok)?;
        Ok(Condition::All(vec![body, bounds]))
    }

    fn skip_names(&mut self) -> Parsed<()> {
        self.separated(&[","], |parser| {
            parser.attempt(|parser| parser.variable(Sort::Number)).map_or_else(|| parser.variable(Sort::Word), Ok)
        })
        .map(drop)
    }

    fn bind(&mut self, every: bool, slot: Slot, range: Range, body: Condition, known: usize) -> Parsed<Condition> {
        if slot.0 < known {
            return Err(self.expected("a quantifier over a new variable"));
        }
        // The name is free again.
        self.scope.variables[slot.0].0 = "bound".to_owned();
        Ok(negated_if(every, Condition::Exists(slot, range, Box::new(negated_if(every, body)))))
    }

    /// Whether it is "every" rather than "some".
    fn quantifier(&mut self) -> Parsed<bool> {
        if self.eat_any(&["every", "all", "each", "∀"]) {
            Ok(true)
        } else if self.eat_any(&["some", "there is a", "there is", "there exists a", "there exists", "exists", "∃"]) {
            Ok(false)
        } else {
            Err(Failed)
        }
    }

    fn part_of_word(&mut self) -> Parsed<(Slot, Range)> {
        let &(_, parts) = PARTS.iter().find(|(names, _)| self.eat_any(names)).ok_or(Failed)?;
        let (slot, ()) = (self.variable(Sort::Word)?, self.expect("of")?);
        Ok((slot, parts(self.pattern()?)))
    }

    fn disjunction(&mut self) -> Parsed<Condition> {
        let written = self.peek();
        let cases =
            self.separated(&["or", "∨", "||"], |parser| parser.separated(&["and", "∧", "&&", "&"], Parser::atom))?;
        if cases.len() > 1 && cases.iter().any(|case| case.len() > 1) {
            let span = self.reader.span(&written[..written.len() - self.rest.len()]);
            let doubt = Diagnostic::warning("here `and` binds more tightly than `or`").at(span);
            self.reader.say(doubt.hint("add brackets to say what is meant"));
        }
        Ok(joined(cases.into_iter().map(|case| joined(case, Condition::All)).collect(), Condition::Any))
    }

    fn atom(&mut self) -> Parsed<Condition> {
        if self.peek().starts_with("if ") {
            return self.nested(Parser::statement);
        }
        if self.eat_any(&["not", "¬", "!"]) {
            return Ok(self.nested(Parser::atom)?.negated());
        }
        if let Some(truth) = ["true", "false"].into_iter().find(|truth| self.eat(truth)) {
            return Ok(negated_if(truth == "false", TRUE));
        }
        let (known, none) = (self.scope.variables.len(), self.eat("no"));
        if let Some(every) =
            if none { Some(false) } else { self.attempt(|parser| (parser.eat("for"), parser.quantifier()).1) }
        {
            let (slot, range) = self
                .attempt(Parser::part_of_word)
                .map_or_else(|| self.variable(Sort::Number).map(|slot| (slot, Range::Numbers)), Ok)?;
            self.eat_any(&[":", ",", ".", "has", "satisfies", "such that", "with"]);
            let body = self.nested(Parser::statement)?;
            return Ok(negated_if(none, self.bind(every, slot, range, body, known)?));
        }
        let function = |parser: &mut Self| {
            let name = ["even", "odd", "prime", "square", "palindrome"]
                .into_iter()
                .find(|name| parser.eat(name))
                .ok_or(Failed)?;
            parser.expect("(")?;
            let condition = if name == "palindrome" {
                is_palindrome(parser.pattern()?)
            } else {
                has_property(parser.number()?, name)
            };
            parser.expect(")").map(|()| condition)
        };
        let grouped = |parser: &mut Self| {
            parser.expect("(").and_then(|()| parser.condition()).and_then(|inner| parser.expect(")").map(|()| inner))
        };
        let found = self
            .attempt(function)
            .or_else(|| self.attempt(Parser::about_words))
            .or_else(|| self.attempt(Parser::about_numbers));
        found.or_else(|| self.attempt(grouped)).ok_or(Failed)
    }

    fn about_numbers(&mut self) -> Parsed<Condition> {
        // `i, j >= 0` speaks of both.
        let listed = self.attempt(|parser| {
            parser
                .separated(&[","], |parser| parser.variable(Sort::Number).map(Number::Variable))
                .and_then(|all| if all.len() > 1 { Ok(all) } else { Err(Failed) })
        });
        let subjects = listed.map_or_else(|| self.number().map(|subject| vec![subject]), Ok)?;
        let each =
            |claim: &dyn Fn(Number) -> Condition| joined(subjects.iter().cloned().map(claim).collect(), Condition::All);
        if self.eat_any(&["in", "∈"]) {
            if self.eat_any(&["ℕ^+", "N^+", "ℤ^+", "Z^+", "ℕ+", "N+"]) {
                return Ok(each(&|subject| Condition::AtLeast(subject, Number::Constant(1))));
            }
            if ["ℕ_0", "N_0", "N0", "ℕ", "N"].iter().any(|name| self.eat(name)) {
                return Ok(TRUE);
            }
            let ((), values, ()) =
                (self.expect("{")?, self.separated(&[","], |parser| parser.constant())?, self.expect("}")?);
            return Ok(each(&|subject| {
                Condition::Any(
                    values
                        .iter()
                        .take(50)
                        .map(|&value| Condition::Equal(subject.clone(), Number::Constant(value)))
                        .collect(),
                )
            }))
            .and_then(|condition| if values.len() > 50 { Err(self.expected("fewer values")) } else { Ok(condition) });
        }
        if self.eat("divides") {
            let multiple = self.number()?;
            return Ok(each(&|divisor| leaves(multiple.clone(), divisor, 0)));
        }
        let (is_said, negate) = (self.eat_any(&["is", "are"]), self.eat("not"));
        self.attempt(|parser| if is_said && parser.eat("a") { Ok(()) } else { Err(Failed) });
        if let Some(name) = ["even", "odd", "prime", "square", "perfect square"].into_iter().find(|name| self.eat(name))
        {
            self.eat_any(&["number", "numbers"]);
            return Ok(each(&|subject| negated_if(negate, has_property(subject, name))));
        }
        if is_said && self.eat_any(&["multiple of", "divisible by"]) {
            let modulus = self.number()?;
            return Ok(each(&|subject| negated_if(negate, leaves(subject, modulus.clone(), 0))));
        }
        let (mut lefts, mut parts) = (subjects, Vec::new());
        while let Some(&(_, mut relation)) = RELATIONS.iter().find(|(sign, _)| !is_said && !negate && self.eat(sign)) {
            let (written, mut right) = (self.peek(), self.number()?);
            let written = &written[..written.len() - self.rest.len()];
            if is_doubtful_mod(&lefts[0], relation, &right) && written.contains("mod") && !written.starts_with('(') {
                let fault = self.reader.error(written, "this can be a congruence, or an equation with a remainder");
                return Err(
                    self.fail(fault.hint("write `i ≡ j (mod 2)` for the one, or `i = (j mod 2)` for the other"))
                );
            }
            let mut negate = false;
            if self.eat("( mod") {
                (right, negate, relation) = (
                    right.apply(Arithmetic::Remainder, self.number()?),
                    relation == Relation::Unequal,
                    Relation::Congruent,
                );
                self.expect(")")?;
            }
            parts.extend(lefts.into_iter().map(|left| negated_if(negate, compare(left, relation, right.clone()))));
            lefts = vec![right];
        }
        if parts.is_empty() { Err(self.expected("a comparison")) } else { Ok(joined(parts, Condition::All)) }
    }

    fn about_words(&mut self) -> Parsed<Condition> {
        let known = self.scope.variables.len();
        let implied = self.scope.last_subject.clone().filter(|_| self.at_keyword());
        let subjects = implied.map_or_else(|| self.separated(&[","], Parser::pattern), |subject| Ok(vec![subject]))?;
        self.scope.last_subject = subjects.first().cloned();
        let is_outside = self.eat_any(&["not in", "∉", "is not in"]);
        if is_outside || self.eat_any(&["in", "∈", "is in"]) {
            let set = Set::Named(Arc::new(crate::model::Model::Set(self.set()?)));
            return Ok(joined(
                subjects.into_iter().map(|word| negated_if(is_outside, Condition::In(word, set.clone()))).collect(),
                Condition::All,
            ));
        }
        let [word]: [Vec<Factor>; 1] = subjects.try_into().map_err(|_| Failed)?;
        let negate = self.eat_any(&["does not", "is not", "not"]);
        let verbs: [&[&str]; 3] = [
            &["starts with", "start with", "begins with", "begin with"],
            &["ends with", "end with", "ends in", "end in"],
            &["contains", "contain"],
        ];
        if let Some(index) = verbs.iter().position(|verbs| self.eat_any(verbs)) {
            self.eat_any(&["the substring", "the subword", "the factor", "substring"]);
            let part = self.pattern()?;
            return Ok(negated_if(negate, self.has_part(word, index, part)?));
        }
        let is_said = negate || self.eat("is");
        if is_said && self.eat("a palindrome") {
            return Ok(negated_if(negate, is_palindrome(word)));
        }
        if let Some(index) =
            PARTS.iter().position(|(names, _)| is_said && names.iter().any(|name| self.eat(&format!("a {name} of"))))
        {
            let whole = self.pattern()?;
            return Ok(negated_if(negate, self.has_part(whole, index, word)?));
        }
        let relation = RELATIONS.iter().find(|(sign, relation)| {
            matches!(relation, Relation::Equal | Relation::Unequal) && !is_said && self.eat(sign)
        });
        match relation.filter(|_| Mentions::of_factors(&word).words.iter().any(|slot| slot.0 < known)) {
            Some(&(_, relation)) => {
                Ok(negated_if(relation == Relation::Unequal, Condition::SameWord(word, self.pattern()?)))
            }
            None => Err(Failed),
        }
    }

    /// That `part` is a prefix, suffix or subword of `whole`. For a fixed word that is a regular condition.
    fn has_part(&mut self, whole: Vec<Factor>, kind: usize, part: Vec<Factor>) -> Parsed<Condition> {
        let fixed =
            part.iter().map(|factor| if let Factor::Letter(symbol) = factor { Some(*symbol) } else { None }).collect();
        if let Some(word) = fixed {
            let any = || Set::letters(self.size()).star();
            let parts = (kind != 0).then(any).into_iter().chain([Set::Word(word)]).chain((kind != 1).then(any));
            return Ok(Condition::In(whole, Set::Built(Operation::Concat, parts.collect())));
        }
        let slot = self.declare("bound", Sort::Word)?;
        Ok(Condition::Exists(slot, PARTS[kind].1(whole), Box::new(Condition::SameWord(vec![Factor::Word(slot)], part))))
    }
}

fn is_palindrome(word: Vec<Factor>) -> Condition {
    Condition::SameWord(word.clone(), vec![Factor::Reversed(word)])
}

fn has_property(number: Number, name: &str) -> Condition {
    match name {
        "even" | "odd" => leaves(number, Number::Constant(2), i64::from(name == "odd")),
        "prime" => Condition::Is(Property::Prime, number),
        _ => Condition::Is(Property::Square, number),
    }
}
