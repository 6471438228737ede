//! Quantifiers, before their body or after it.

use super::ranges::Range;
use super::{Failed, Parsed, Parser};
use crate::notation::set::fault::DoubtKind;
use crate::notation::set::mentions::{Depth, Mentions};
use crate::notation::set::syntax::{Condition, Name, Pattern, Quantified, Quantity};
use crate::notation::set::vocabulary::{Table, Verb};
use std::rc::Rc;

/// These say that there is such a thing, so what follows `with` is the body.
const EXISTENCE: Table<Quantity> = &[
    ("∄/there is no/there are no/there exists no/there exist no/there does not exist/there is not", Quantity::None),
    ("∃/there is/there are/there exists/there exist/exists/exist", Quantity::Some),
];
const DETERMINERS: Table<Quantity> =
    &[("∀/every/all/each/any/forall", Quantity::All), ("some/at least one", Quantity::Some), ("no", Quantity::None)];

impl Parser<'_> {
    /// A quantifier and then its body, which goes on to the next comma.
    pub(super) fn quantified(&mut self) -> Parsed<Condition> {
        let is_bracketed = self.sees("( ∀/( ∃") && self.eat("(");
        let existence = self.eat_from(EXISTENCE);
        let quantity = match existence {
            Some(quantity) => quantity,
            None => {
                self.eat("for/in");
                self.eat_from(DETERMINERS).ok_or(Failed)?
            }
        };
        if existence.is_some() {
            self.attempt(
                |parser| if parser.eat("an/a/some") && parser.rest().starts_with(' ') { Ok(()) } else { Err(Failed) },
            );
        }
        let marks = [self.sorts.len(), self.bound.len()];
        let outer = self.state.clone();
        let mut range = self.range(&Mentions::new(Depth::OwnBraces))?;
        range.add_upper_bounds(&self.sorts[..marks[0]]);
        self.bound.extend(range.variables.iter().map(|name| name.text.clone()));
        if is_bracketed {
            self.close(")")?;
        } else if existence.is_none() {
            range.restrictions.extend(self.restrictions("with/such that/where/satisfying", &range.variables));
            range.restrictions.extend(self.attempt(|parser| parser.guard(&range.variables)));
        }
        let start = self.here();
        let body = match self.nested(|parser| parser.body(&range)) {
            Ok(body) => body,
            Err(Failed)
                if quantity != Quantity::All
                    && !is_bracketed
                    && self.here() == start
                    && !range.restrictions.is_empty() =>
            {
                Condition::TRUE
            }
            Err(Failed) => return Err(Failed),
        };
        if quantity == Quantity::None && body.conjuncts().iter().any(|part| !part.mentions_any(&range.variables)) {
            self.doubt(DoubtKind::QuantifierScope, self.since(start));
        }
        let later = self.sorts.split_off(marks[0]);
        self.sorts.extend(later.into_iter().filter(|(name, _)| range.variables.iter().all(|own| own.text != *name)));
        self.bound.truncate(marks[1]);
        self.state.subject = outer.subject;
        self.state.whole = outer.whole;
        Ok(Condition::quantified(quantity, range.variables, range.restrictions, body))
    }

    /// The `1 <= i < |w|` of `for all i, 1 <= i < |w|, w[i] = a`.
    fn guard(&mut self, variables: &[Name]) -> Parsed<Condition> {
        self.need(",")?;
        let guard = self.about_numbers()?;
        let has_body = self.could(|parser| {
            parser.need(",/:")?;
            if parser.clause()?.mentions_any(variables) { Ok(()) } else { Err(Failed) }
        });
        if guard.mentions_any(variables) && has_body { Ok(guard) } else { Err(Failed) }
    }

    fn body(&mut self, range: &Range) -> Parsed<Condition> {
        let statement = |parser: &mut Self| {
            let is_introduced = parser.eat(":/,/./has/satisfies/such that/s.t./so that/with/where/for which");
            let is_introduced = parser.eat("we have that/we have/it holds that") || is_introduced;
            if let Some(subject) = &range.subject {
                parser.state.subject = Some(Rc::new(subject.clone()));
            }
            // What a quantifier without a name ranges over is all that its body can mean by "the number of a's".
            if let Some(subject) = &range.subject
                && range.variables[0].is_made_up()
            {
                parser.speak_of(subject);
                return parser.clause_within_phrase();
            }
            if !is_introduced && parser.at_english() && !parser.sees("there/for/if/not/the") {
                return Err(Failed);
            }
            parser.statement()
        };
        let verbs = |parser: &mut Self| {
            let subject = range.subject.as_ref().ok_or(Failed)?;
            parser.eat("that/which");
            parser.verbs(subject)
        };
        self.first_of(&[&verbs, &statement])
    }

    /// `has odd length and ends with b`, up to the next clause that has a subject of its own.
    fn verbs(&mut self, subject: &Pattern) -> Parsed<Condition> {
        let first = self.predicate(subject)?;
        if !self.at_end_of_clause() {
            return Err(self.expected("the end of the clause"));
        }
        for joint in ["and/but", "or"] {
            let next = |parser: &mut Self| parser.need(joint).and_then(|()| parser.predicate(subject));
            let more: Vec<Condition> = std::iter::from_fn(|| self.attempt(next)).collect();
            if !more.is_empty() {
                let all = [vec![first], more].concat();
                return Ok(if joint == "or" { Condition::Any(all) } else { Condition::all(all) });
            }
        }
        Ok(first)
    }

    /// `with |u| = 3 and ...`, for as long as the clauses speak of the variables.
    pub(super) fn restrictions(&mut self, introductions: &str, variables: &[Name]) -> Vec<Condition> {
        let clause = self.state.clause;
        let start = self.here();
        let mut cases: Vec<Vec<Condition>> = Vec::new();
        let next = |parser: &mut Self, joint: &str| {
            parser.attempt(|parser| {
                parser.need(joint)?;
                let restriction = parser.nested(Parser::clause)?;
                if restriction.mentions_any(variables) { Ok(restriction) } else { Err(Failed) }
            })
        };
        while let Some(first) = next(self, if cases.is_empty() { introductions } else { "or/∨" }) {
            cases.push([first].into_iter().chain(std::iter::from_fn(|| next(self, "and/∧"))).collect());
        }
        if cases.len() > 1 && cases.iter().any(|case| case.len() > 1) {
            self.doubt(DoubtKind::AndOr, self.since(start));
        }
        self.state.clause = clause;
        if cases.len() > 1 {
            vec![Condition::Any(cases.into_iter().map(Condition::all).collect())]
        } else {
            cases.concat()
        }
    }

    /// The body, which began at `start`, under any quantifiers that follow it.
    pub(super) fn with_trailing_quantifiers(&mut self, mut body: Condition, start: usize) -> Parsed<Condition> {
        let written = self.since(start);
        let mut quantities = Vec::new();
        while let Some((quantity, range)) = self.attempt(|parser| parser.trailing(&body)) {
            self.deepen()?;
            let covered = covered_part(&mut body, quantity, &range.variables);
            let is_doubtful = match (&*covered, quantity) {
                (Condition::Not(_), Quantity::Some) => true,
                (Condition::Implies(_, conclusion), _) => !conclusion.mentions_any(&range.variables),
                _ => false,
            };
            if is_doubtful {
                self.doubt(DoubtKind::QuantifierScope, written);
            }
            let Range { variables, restrictions, .. } = range;
            let inner = std::mem::replace(covered, Condition::TRUE);
            *covered = Condition::Quantified(Box::new(Quantified {
                quantity,
                variables,
                restrictions,
                body: inner,
                is_trailing: true,
            }));
            quantities.push(quantity);
        }
        if quantities.windows(2).any(|pair| pair[0] != pair[1]) {
            self.doubt(DoubtKind::QuantifierOrder, self.since(start));
        }
        Ok(body)
    }

    fn trailing(&mut self, body: &Condition) -> Parsed<(Quantity, Range)> {
        let follows_comma = self.eat(",");
        let start = self.here();
        if !self.sees("∀/∃") && !self.eat("for") {
            return Err(Failed);
        }
        self.state.clause = Some(start);
        let quantity = if self.eat("∃") { Quantity::Some } else { self.eat_from(DETERMINERS).ok_or(Failed)? };
        // The body has been read, so the sorts that it gave its variables stand.
        let mentions = Mentions::of_condition(body, Depth::IntoBraces);
        self.spend(mentions.size / 4)?;
        let mut range = self.range(&mentions)?;
        if range.variables[0].is_made_up() || (follows_comma && !body.mentions_any(&range.variables)) {
            return Err(Failed);
        }
        range.restrictions.extend(self.restrictions("with/such that/where/satisfying/,", &range.variables));
        if self.sees(":") { Err(Failed) } else { Ok((quantity, range)) }
    }

    /// `in every prefix of w`, after the clause that began at `start`, which is then read again as one about that part.
    pub(super) fn in_parts(&mut self, start: usize) -> Parsed<Condition> {
        self.need("in")?;
        let quantity = self.eat_from(DETERMINERS).ok_or(Failed)?;
        let range = self.parts(None)?;
        if !range.variables[0].is_made_up() {
            return Err(Failed);
        }
        let subject = range.subject.as_ref().ok_or(Failed)?;
        let after = self.state.clone();
        self.state.at = start;
        self.speak_of(subject);
        let body = self.nested(Parser::clause_within_phrase)?;
        self.state = after;
        if !body.mentions_any(&range.variables) {
            return Err(Failed);
        }
        Ok(Condition::quantified(quantity, range.variables, range.restrictions, body))
    }

    /// `a run of a's of length 3`, `no prefix that ends with b`, as an object of `has`.
    pub(super) fn some_part(&mut self, word: &Pattern) -> Parsed<Condition> {
        let quantity =
            self.eat_from(&[("an/a/some/any/at least one", Quantity::Some), ("no", Quantity::None)]).ok_or(Failed)?;
        let mut range = self.parts(Some(word))?;
        let subject = range.subject.clone().ok_or(Failed)?;
        let described = self.attempt(|parser| {
            if parser.eat("with") && range.variables[0].is_made_up() {
                return parser.possession(&subject, Verb::Has);
            }
            parser.eat("that/which");
            parser.predicate(&subject)
        });
        range.restrictions.extend(self.restrictions("with/such that", &range.variables));
        // In `contains a substring u` and `has a prefix ab`, what follows is no new variable.
        if described.is_none() && range.restrictions.len() == 1 {
            return Err(Failed);
        }
        Ok(Condition::quantified(quantity, range.variables, range.restrictions, described.unwrap_or(Condition::TRUE)))
    }
}

/// What a quantifier after the body covers: the least that has all uses of its variables, but no less than a clause.
fn covered_part<'a>(body: &'a mut Condition, quantity: Quantity, variables: &[Name]) -> &'a mut Condition {
    let uses: Vec<bool> = sides(body).iter().map(|side| side.mentions_any(variables)).collect();
    let Some(first) = uses.iter().position(|&is_used| is_used) else { return body };
    // In `n = 2k implies n > 4 for all k`, the premise is where k gets its range.
    let is_guard = first == 0 && quantity != Quantity::Some && matches!(body, Condition::Implies(..));
    if !uses[first + 1..].contains(&true) && !is_guard {
        return covered_part(sides(body).swap_remove(first), quantity, variables);
    }
    if first == 0 || !matches!(body, Condition::All(_)) {
        return body;
    }
    let mut parts = std::mem::replace(body, Condition::TRUE).into_conjuncts();
    let last = Condition::All(parts.split_off(first));
    parts.push(last);
    *body = Condition::All(parts);
    sides(body).swap_remove(first)
}

fn sides(condition: &mut Condition) -> Vec<&mut Condition> {
    match condition {
        Condition::All(parts) | Condition::Any(parts) => parts.iter_mut().collect(),
        Condition::Implies(left, right) | Condition::Iff(left, right) => vec![left, right],
        Condition::Choice(parts) => parts.iter_mut().collect(),
        Condition::Not(_)
        | Condition::Quantified(_)
        | Condition::Compare(..)
        | Condition::Divides(..)
        | Condition::Is(..)
        | Condition::Position(..)
        | Condition::SameWord(..)
        | Condition::DifferentWords(..)
        | Condition::Part(..)
        | Condition::In(..)
        | Condition::OfTheForm(..) => Vec::new(),
    }
}
