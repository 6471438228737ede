//! Patterns: `a^n b^(2n)`, `w c w^R`, `(ab)^n {a,b}*`.

use super::parser::{Parsed, Parser, Sort};
use crate::model::set::{Arithmetic, Condition, Factor, Mentions, Number};
use crate::model::{Operation, Set};
use crate::notation::Diagnostic;

const LONGEST_PATTERN: usize = 400;

impl Parser<'_, '_> {
    pub(super) fn pattern(&mut self) -> Parsed<Vec<Factor>> {
        let (mut factors, start) = (Vec::new(), self.peek().len());
        while let Some(mut more) = self.nested(Parser::factor)? {
            factors.append(&mut more);
            if factors.len() > LONGEST_PATTERN {
                return Err(self.fail(Diagnostic::too_many("parts in a pattern", LONGEST_PATTERN)));
            }
        }
        if self.peek().len() == start { Err(self.expected("a word or pattern")) } else { Ok(factors) }
    }

    /// A pattern whose only variable is one number, which gets the first slot.
    pub(super) fn pattern_in_one_number(&mut self) -> Parsed<Vec<Factor>> {
        let pattern = self.pattern()?;
        self.has_one_number().map(|()| pattern)
    }

    pub(super) fn numbers_in_one_number(&mut self) -> Parsed<Vec<Number>> {
        self.in_condition = true;
        let numbers = self.separated(&[",", "or", "and"], Parser::number)?;
        self.has_one_number().map(|()| numbers)
    }

    fn has_one_number(&mut self) -> Parsed<()> {
        match &self.scope.variables[..] {
            [] | [(_, Sort::Number)] => Ok(()),
            _ => Err(self.fail(
                Diagnostic::error("this may depend on one number only, the pumping length")
                    .hint("write it as in a^n b^(n+1)"),
            )),
        }
    }

    fn factor(&mut self) -> Parsed<Option<Vec<Factor>>> {
        self.eat("·");
        let (rest, implied) = (self.peek(), self.scope.implied.len());
        let is_named = self.names.languages.iter().any(|(name, _)| rest.starts_with(name.as_str()));
        let mut base = if self.at_keyword() {
            return Ok(None);
        } else if self.eat_any(&["ε", "eps", "epsilon"]) {
            Vec::new()
        } else if let Some(separator) = self.names.separator.filter(|_| !self.in_condition && self.eat_any(&[",", ";"]))
        {
            vec![Factor::Letter(separator)]
        } else if self.eat_any(&["reverse (", "rev ("]) {
            let inner = self.pattern()?;
            self.expect(")").map(|()| vec![Factor::Reversed(inner)])?
        } else if !self.is_letter("\"") && self.eat("\"") {
            let word = rest[1..].split('"').next().unwrap_or_default();
            self.rest = &rest[1 + word.len()..];
            self.expect("\"")?;
            self.reader
                .declared_word(word)
                .ok_or_else(|| self.expected("a word over the alphabet"))?
                .into_iter()
                .map(Factor::Letter)
                .collect()
        } else if is_named || (rest.starts_with(['{', 'Σ']) && !self.letter_ahead()) {
            return self.any_word_of().map(Some);
        } else if let Some(symbol) = self.letter()? {
            vec![Factor::Letter(symbol)]
        } else if let Some(close) = self.open_group() {
            match self.attempt(|parser| parser.pattern().and_then(|inner| parser.expect(close).map(|()| inner))) {
                Some(inner) => inner,
                None => {
                    self.rest = rest;
                    return self.any_word_of().map(Some);
                }
            }
        } else if rest.starts_with(char::is_alphabetic) {
            vec![Factor::Word(self.variable(Sort::Word)?)]
        } else {
            return Ok(None);
        };
        let mut anonymous = self.scope.implied.len() > implied
            || Mentions::of_factors(&base).all().any(|slot| self.scope.variables[slot.0].0.is_empty());
        loop {
            self.deepen()?;
            let any_number = |parser: &mut Self| parser.declare("", Sort::Number).map(Number::Variable);
            // Of a word variable `^r` is the reversal; of a letter it is a count.
            let is_word = matches!(base[..], [Factor::Word(_)]);
            let reversals = ["^R", "^(R)", "^(rev)", "^rev", "^r", "^T", "^(-1)", "^-1"];
            let exponent =
                if reversals.iter().take(if is_word { usize::MAX } else { 4 }).any(|sign| self.eat_sign(sign)) {
                    base = vec![Factor::Reversed(base)];
                    continue;
                } else if self.eat_sign("^*") || (!self.is_letter("*") && self.eat_sign("*")) {
                    any_number(self)?
                } else if self.eat_sign("^+") || self.eat_postfix_plus() {
                    any_number(self)?.apply(Arithmetic::Add, Number::Constant(1))
                } else if self.eat("^") {
                    self.exponent()?
                } else {
                    return Ok(Some(base));
                };
            if std::mem::replace(
                &mut anonymous,
                matches!(Mentions::of_factors(&[Factor::Power(vec![], exponent.clone())]).numbers[..], [slot] if self.scope.variables[slot.0].0.is_empty()),
            ) {
                return Err(self.fail(
                    Diagnostic::error("a star or a set cannot be repeated within a pattern")
                        .hint("build such a language outside the braces, as in (a* b)*"),
                ));
            }
            base = vec![Factor::Power(base, exponent)];
        }
    }

    /// A set within a pattern stands for any one of its words. `{a,b}^n` is any n of its letters.
    fn any_word_of(&mut self) -> Parsed<Vec<Factor>> {
        let is_letter = |set: &Set| matches!(set, Set::Word(word) if word.len() == 1);
        let counted = self.attempt(|parser| match parser.set_atom()? {
            Set::Built(Operation::Union, letters) if letters.iter().all(is_letter) && parser.eat("^") => {
                Ok((Set::Built(Operation::Union, letters).star(), Some(parser.exponent()?)))
            }
            _ => Err(super::parser::Failed),
        });
        let (set, length) = counted.map_or_else(|| self.repeated().map(|set| (set, None)), Ok)?;
        let word = vec![Factor::Word(self.declare("", Sort::Word)?)];
        self.scope.implied.push(Condition::In(word.clone(), set));
        self.scope
            .implied
            .extend(length.map(|length| Condition::Equal(Number::Count(Vec::new(), word.clone()), length)));
        Ok(word)
    }
}
