//! Arithmetic: `2n + 1`, `2^n`, `|w| mod 3`, `#a(w)`, `|w|_a`.

use super::parser::{Failed, Parsed, Parser, Sort};
use crate::model::Word;
use crate::model::set::{Arithmetic, Mentions, Number};

impl Parser<'_, '_> {
    /// As in mathematics, `mod` binds loosest.
    pub(super) fn number(&mut self) -> Parsed<Number> {
        self.nested(|parser| parser.chain(&[("mod", Arithmetic::Remainder)], Parser::sum))
    }

    fn sum(&mut self) -> Parsed<Number> {
        self.chain(&[("+", Arithmetic::Add), ("-", Arithmetic::Subtract)], Parser::product)
    }

    fn product(&mut self) -> Parsed<Number> {
        let operators = [
            ("*", Arithmetic::Multiply),
            ("·", Arithmetic::Multiply),
            ("×", Arithmetic::Multiply),
            ("/", Arithmetic::Divide),
            ("%", Arithmetic::Remainder),
        ];
        self.chain(&operators, Parser::juxtaposed)
    }

    fn chain(&mut self, operators: &[(&str, Arithmetic)], operand: fn(&mut Self) -> Parsed<Number>) -> Parsed<Number> {
        let mut value = operand(self)?;
        while let Some(&(_, operator)) = operators.iter().find(|(sign, _)| self.eat(sign)) {
            self.deepen()?;
            value = value.apply(operator, operand(self)?);
        }
        Ok(value)
    }

    /// `2n`, `nm`, `2 #a(w)` and `3(n + 1)`.
    fn juxtaposed(&mut self) -> Parsed<Number> {
        let mut value = self.power()?;
        loop {
            let (touches, rest) = (self.rest.starts_with(char::is_alphabetic), self.peek());
            let after_constant = matches!(value, Number::Constant(_))
                && (rest.starts_with(char::is_alphabetic)
                    || rest.starts_with('#')
                    || (rest.starts_with('|') && !self.in_bars && !rest.starts_with("||")));
            let is_group = rest.strip_prefix('(').is_some_and(|inside| !inside.trim_start().starts_with("mod"));
            if self.at_keyword() || !(touches || after_constant || is_group) {
                return Ok(value);
            }
            self.deepen()?;
            value = value.apply(Arithmetic::Multiply, self.power()?);
        }
    }

    fn power(&mut self) -> Parsed<Number> {
        let mut base = self.number_atom()?;
        if self.rest.starts_with('!') && !self.rest.starts_with("!=") && self.eat("!") {
            base = base.apply(Arithmetic::Factorial, Number::Constant(0));
        }
        Ok(if self.rest.starts_with('^') && self.eat("^") {
            base.apply(Arithmetic::Power, self.nested(Parser::power)?)
        } else {
            base
        })
    }

    /// What follows the `^` of a pattern. As in mathematics, `a^2^n` is `a^(2^n)`.
    pub(super) fn exponent(&mut self) -> Parsed<Number> {
        let base = self.simple_exponent()?;
        let is_tower = self.rest.strip_prefix('^').is_some_and(|after| !after.starts_with(['R', '*', '+']));
        Ok(if is_tower && self.eat("^") { base.apply(Arithmetic::Power, self.nested(Parser::exponent)?) } else { base })
    }

    /// A bracketed expression, one variable, a number, or both as in `a^2n`.
    fn simple_exponent(&mut self) -> Parsed<Number> {
        if !self.peek().starts_with(|c: char| c.is_ascii_digit()) {
            return if ["(", "|", "#", "min(", "max("].iter().any(|opening| self.rest.starts_with(opening)) {
                self.number_atom()
            } else {
                self.variable(Sort::Number).map(Number::Variable)
            };
        }
        let constant = Number::Constant(self.constant()?);
        let is_factor = self.rest.starts_with(['i', 'j', 'k', 'l', 'm', 'n', 'p', 'q'])
            && self.reader.declared.longest_prefix(self.rest).is_none();
        Ok(if is_factor {
            constant.apply(Arithmetic::Multiply, Number::Variable(self.variable(Sort::Number)?))
        } else {
            constant
        })
    }

    pub(super) fn constant(&mut self) -> Parsed<i64> {
        let rest = self.peek();
        let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        let value = digits
            .parse()
            .ok()
            .filter(|&value| value <= 1_000_000)
            .ok_or_else(|| self.expected("a number up to a million"))?;
        self.rest = after;
        Ok(value)
    }

    fn number_atom(&mut self) -> Parsed<Number> {
        if self.eat("(") {
            let in_bars = std::mem::take(&mut self.in_bars);
            let inner = self.number()?;
            self.in_bars = in_bars;
            return self.expect(")").map(|()| inner);
        }
        if self.eat("-") {
            return Ok(Number::Constant(0).apply(Arithmetic::Subtract, self.nested(Parser::power)?));
        }
        if self.eat("|") {
            return self.bars();
        }
        if let Some(&(_, operator)) =
            [("min (", Arithmetic::Min), ("max (", Arithmetic::Max)].iter().find(|(name, _)| self.eat(name))
        {
            let (left, (), right, ()) = (self.number()?, self.expect(",")?, self.number()?, self.expect(")")?);
            return Ok(left.apply(operator, right));
        }
        let is_count = ["#_", "#"].iter().any(|sign| self.eat_sign(sign));
        if let Some(count) = self.attempt(|parser| {
            if is_count || parser.eat_any(&["len", "length"]) || ["n_", "N_"].iter().any(|sign| parser.eat_sign(sign)) {
                parser.count()
            } else {
                Err(Failed)
            }
        }) {
            return Ok(count);
        }
        match self.peek() {
            _ if is_count => Err(Failed),
            // A stray symbol must not become a number that "exists".
            rest if self.in_condition
                && rest.starts_with(char::is_alphabetic)
                && self.letter_ahead()
                && self.scope.variables.iter().all(|(name, _)| name.is_empty() || !rest.starts_with(name)) =>
            {
                Err(self.expected("a number, not a symbol of the alphabet"))
            }
            rest if rest.starts_with(char::is_alphabetic) => self.variable(Sort::Number).map(Number::Variable),
            _ => self.constant().map(Number::Constant),
        }
    }

    /// The `ab(w)` of `#ab(w)`.
    fn count(&mut self) -> Parsed<Number> {
        let mut needle = Word::new();
        // Where `(` is a letter, `#((w)` counts it.
        while (!self.peek().starts_with('(') || self.rest.starts_with("(("))
            && let Some(symbol) = self.letter()?
        {
            needle.push(symbol);
        }
        self.expect("(")?;
        let word = if self.is_letter(")") {
            vec![crate::model::set::Factor::Word(self.variable(Sort::Word)?)]
        } else {
            self.pattern()?
        };
        self.expect(")").map(|()| Number::Count(needle, word))
    }

    /// A length `|w|`, a count `|w|_a`, or an absolute value `|i - j|`.
    fn bars(&mut self) -> Parsed<Number> {
        let (in_condition, known) = (std::mem::replace(&mut self.in_condition, true), self.scope.variables.len());
        let word = self.attempt(|parser| {
            let word = parser.pattern()?;
            let is_word =
                Mentions::of_factors(&word).words.iter().any(|slot| slot.0 < known) || !in_condition || word.len() == 1;
            if is_word { parser.expect("|").map(|()| word) } else { Err(Failed) }
        });
        self.in_condition = in_condition;
        if let Some(word) = word {
            let (is_count, mut needle) = (self.rest.starts_with('_') && self.eat("_"), Word::new());
            while !self.rest.starts_with(char::is_whitespace)
                && (is_count || self.rest.starts_with(char::is_alphabetic))
                && let Some(symbol) = self.letter()?
            {
                needle.push(symbol);
            }
            if is_count && needle.is_empty() {
                return Err(self.expected("a symbol"));
            }
            return Ok(Number::Count(needle, word));
        }
        let in_bars = std::mem::replace(&mut self.in_bars, true);
        let inner = self.number()?;
        self.in_bars = in_bars;
        // The copy doubles the tree, so it counts for many levels.
        (0..20).try_for_each(|_| self.deepen())?;
        if self.scope.variables.len() > known + 8 || format!("{inner:?}").len() > 2_000 {
            return Err(self.expected("a shorter expression between the bars"));
        }
        self.expect("|")
            .map(|()| inner.clone().apply(Arithmetic::Max, Number::Constant(0).apply(Arithmetic::Subtract, inner)))
    }
}
