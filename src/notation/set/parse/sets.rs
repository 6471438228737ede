//! Whole languages: the operations on them, and what stands between braces.

use super::{Failed, Parsed, Parser, State};
use crate::model::Operation;
use crate::model::set::{Sort, Transform};
use crate::notation::Plus;
use crate::notation::set::fault::{DoubtKind, FaultKind};
use crate::notation::set::mentions::Mentions;
use crate::notation::set::syntax::{Condition, Element, Factor, Name, Pattern, Place, Set};
use crate::notation::set::vocabulary::{BASES, WORDS};
use std::rc::Rc;

/// The longest name that may stand before the `=` of `L = { ... }`.
const LONGEST_LABEL: usize = 6;

/// One operand of a concatenation.
enum Operand {
    Plain(Set),
    /// With `^-1`.
    Inverse(Set, Place),
}

fn joined(operation: Operation, mut parts: Vec<Set>) -> Set {
    if parts.len() == 1 { parts.remove(0) } else { Set::Built(operation, parts) }
}

impl Parser<'_> {
    /// A set on its own: perhaps with a name in front, perhaps with its braces left out, perhaps all in words.
    pub fn definition(&mut self) -> Parsed<Set> {
        if let Some((label, _)) = self.peek().split_once('=')
            && label.len() <= LONGEST_LABEL
            && label.starts_with(char::is_uppercase)
            && !label.contains('{')
        {
            self.advance(label.len() + 1);
        }
        self.first_of(&[
            &|parser| parser.until_the_end(Parser::described),
            &|parser| parser.until_the_end(Parser::set),
            &|parser| {
                let element = parser.until_the_end(|parser| parser.element())?;
                if Mentions::of_pattern(&element.pattern).list.is_empty() {
                    Err(Failed)
                } else {
                    Ok(Set::Braces(vec![element]))
                }
            },
        ])
    }

    /// `#a(w) = #b(w)` for `{ w | #a(w) = #b(w) }`, or else a set. For pairs, `s` is the stack.
    pub fn assertion(&mut self) -> Parsed<Set> {
        let bare = |parser: &mut Self| {
            let variable = |name: &str| Factor::Variable(Name { text: name.to_owned(), place: Place::default() });
            let mut pattern = vec![variable("w")];
            parser.speak_of(&pattern);
            if let Some(separator) = parser.separator() {
                pattern.extend([separator, variable("s")]);
            }
            for mention in Mentions::of_pattern(&pattern).list {
                parser.sorts.push((mention.name.text.clone(), Some(Sort::Word)));
                parser.bound.push(mention.name.text.clone());
            }
            let condition = parser.as_condition(|parser| parser.until_the_end(Parser::condition))?;
            Ok(Set::Braces(vec![Element { pattern, condition: Some(condition) }]))
        };
        self.first_of(&[&bare, &Parser::definition])
    }

    /// The symbol that parts the input from the stack, where a set is one of pairs.
    pub(super) fn separator(&self) -> Option<Factor> {
        let text = self.alphabet.name(self.names.separator?).to_owned();
        Some(Factor::Symbol(Name { text, place: Place::default() }))
    }

    pub(super) fn speak_of(&mut self, word: &Pattern) {
        self.state.whole = Some(Rc::new(word.clone()));
        self.state.subject = self.state.whole.clone();
    }

    /// `all strings over {a, b} that end with b`.
    fn described(&mut self) -> Parsed<Set> {
        self.eat("the set of/the language of");
        self.eat("all");
        let start = self.here();
        self.state.clause = Some(start);
        let word = vec![Factor::Variable(self.made_up_name())];
        self.speak_of(&word);
        self.state.in_condition = true;
        let mut parts = Vec::new();
        let radix = self.eat_from(BASES);
        if let Some(radix) = radix {
            let digits = (0..radix).filter_map(|digit| char::from_digit(digit, radix));
            let symbol = |digit: char| Set::Word(vec![Name { text: digit.to_string(), place: self.since(start) }]);
            parts.push(Condition::In(word.clone(), Set::Built(Operation::Union, digits.map(symbol).collect()).star()));
        }
        if radix.is_some() && self.sees("numbers") {
            self.state.at = start;
            parts.push(self.numeral(&word)?);
        } else {
            self.need(WORDS)?;
            if self.eat("over the alphabet/over") {
                parts.push(Condition::In(word.clone(), self.set_atom()?.star()));
            }
            if !self.peek().is_empty() && !self.sees("}/.") {
                parts.push(self.description(&word)?);
            }
        }
        Ok(Set::Braces(vec![Element { pattern: word, condition: Some(Condition::all(parts)) }]))
    }

    pub(super) fn set(&mut self) -> Parsed<Set> {
        self.nested(|parser| {
            let mut set = parser.intersection()?;
            loop {
                if parser.eat("Δ/∆/△/⊕") {
                    parser.deepen()?;
                    set = Set::Derived(Transform::SymmetricDifference, vec![set, parser.intersection()?]);
                    continue;
                }
                let operation = if parser.eat_union() {
                    Operation::Union
                } else if parser.eat("∖/\\/minus/-") {
                    Operation::Difference
                } else {
                    return Ok(set);
                };
                let next = parser.intersection()?;
                if let Set::Built(same, parts) = &mut set
                    && *same == operation
                {
                    parts.push(next);
                } else {
                    parser.deepen()?;
                    set = Set::Built(operation, vec![set, next]);
                }
            }
        })
    }

    fn eat_union(&mut self) -> bool {
        let start = self.here();
        let is_doubtful = match self.plus {
            Some(Plus::Union) => false,
            Some(Plus::Repeat) => true,
            None => !self.is_spaced("+") && !self.is_in_starred_group(),
        };
        if self.eat("+") {
            if is_doubtful {
                self.doubt(DoubtKind::PlusAsUnion, self.since(start));
            }
            return true;
        }
        self.eat("∪/union") || (self.at_capital_union() && self.eat("U")) || (!self.state.in_condition && self.eat("|"))
    }

    /// Whether the sign is next, with a space on either side.
    fn is_spaced(&self, sign: &str) -> bool {
        self.here() > self.state.at && self.peek().strip_prefix(sign).is_some_and(|after| after.starts_with(' '))
    }

    /// Nobody means `(a+b)*` as one or more.
    fn is_in_starred_group(&self) -> bool {
        let after =
            self.peek().split_once([')', '(']).filter(|(inside, _)| self.peek()[inside.len()..].starts_with(')'));
        after.is_some_and(|(inside, after)| !inside.ends_with('+') && after.starts_with(['*', '^']))
    }

    fn at_capital_union(&self) -> bool {
        self.peek().starts_with("U ")
            && !self.alphabet.has("U")
            && self.names.languages.iter().all(|(name, _)| name != "U")
    }

    /// A `+` means one or more where the course says so, or where no set follows it.
    pub(super) fn eat_postfix_plus(&mut self) -> bool {
        if self.alphabet.has("+") || !self.peek().starts_with('+') {
            return false;
        }
        let repeats = self.plus == Some(Plus::Repeat) && !self.is_spaced("+");
        self.attempt(|parser| {
            parser.advance(1);
            if repeats || !parser.starts_set() { Ok(()) } else { Err(Failed) }
        })
        .is_some()
    }

    fn intersection(&mut self) -> Parsed<Set> {
        let parts = self.separated("∩/intersect", Parser::quotient)?;
        Ok(joined(Operation::Intersection, parts))
    }

    fn quotient(&mut self) -> Parsed<Set> {
        let mut set = self.concatenation()?;
        while self.eat_sign("/") {
            self.deepen()?;
            set = Set::Derived(Transform::RightQuotient, vec![set, self.concatenation()?]);
        }
        Ok(set)
    }

    fn concatenation(&mut self) -> Parsed<Set> {
        let mut operands = vec![self.nested(Parser::operand)?];
        while self.eat_dot() || self.starts_set() {
            operands.push(self.nested(Parser::operand)?);
        }
        let last = operands.len() - 1;
        let mut plain = Vec::new();
        let mut quotients = Vec::new();
        for (index, operand) in operands.into_iter().enumerate() {
            match operand {
                Operand::Plain(set) => plain.push(set),
                Operand::Inverse(set, _) if index == 0 && last > 0 => quotients.push((Transform::LeftQuotient, set)),
                Operand::Inverse(set, _) if index == last && !plain.is_empty() => {
                    quotients.push((Transform::RightQuotient, set))
                }
                Operand::Inverse(_, place) => return Err(self.refuse(FaultKind::InverseInside, place)),
            }
        }
        let divide = |set, (side, other)| Set::Derived(side, vec![set, other]);
        Ok(quotients.into_iter().fold(joined(Operation::Concat, plain), divide))
    }

    /// A full stop joins two sets, but may also end the sentence or a quantifier's range.
    fn eat_dot(&mut self) -> bool {
        let joins = |parser: &mut Self| {
            let is_stop = parser.state.in_condition && parser.rest().starts_with(". ");
            if !is_stop && parser.eat(".") && parser.starts_set() { Ok(()) } else { Err(Failed) }
        };
        self.eat("·") || (!self.alphabet.has(".") && self.attempt(joins).is_some())
    }

    fn starts_set(&mut self) -> bool {
        if self.sees_function() || self.sees_language() {
            return true;
        }
        let is_bracket = self.peek().starts_with(['{', '(', '[', '¬', '\'', '"', '∅']);
        let is_letter = self.peek().starts_with(|first: char| first.is_alphanumeric() && first != 'Δ');
        !self.at_english() && !self.at_capital_union() && (is_bracket || is_letter || self.at_symbol())
    }

    fn operand(&mut self) -> Parsed<Operand> {
        let set = self.repeated()?;
        let start = self.here();
        Ok(if self.eat("^-1/^(-1)") { Operand::Inverse(set, self.since(start)) } else { Operand::Plain(set) })
    }

    pub(super) fn repeated(&mut self) -> Parsed<Set> {
        let mut set = self.set_atom()?;
        loop {
            let start = self.here();
            set = if self.eat_star() {
                set.star()
            } else if self.eat_sign("^+") || self.eat_postfix_plus() {
                Set::Derived(Transform::OneOrMore, vec![set])
            } else if !self.alphabet.has("?") && self.eat_touching("?") {
                Set::Built(Operation::Union, vec![set, Set::Word(Vec::new())])
            } else if self.eat_sign("^R") || self.eat("^(R)/^(rev)/^rev") {
                Set::Built(Operation::Reverse, vec![set])
            } else if self.eat_sign("^c") || self.eat("^C") {
                Set::Complement(Box::new(set))
            } else if !self.sees("^-1/^(-1)") && self.eat("^") {
                Set::Power(Box::new(set), self.exponent()?, self.since(start))
            } else {
                return Ok(set);
            };
            self.deepen()?;
        }
    }

    pub(super) fn eat_star(&mut self) -> bool {
        self.eat("^*/^(*)") || (!self.alphabet.has("*") && self.eat("*"))
    }

    fn sees_function(&self) -> bool {
        self.sees("complement (/reverse (/star (/map (/inverse_map (/prefix (/prefixes (/suffix (/suffixes (/shuffle (/Sigma/eps/epsilon")
    }

    /// The index of the named language that is next, and where its name ends. `L_1` is `L1`.
    fn language_ahead(&self) -> Option<(usize, usize)> {
        let end_of_name = |name: &str| {
            let digits = name.find(|letter: char| letter.is_ascii_digit()).unwrap_or(name.len());
            let rest = self.peek().strip_prefix(&name[..digits])?;
            let has_digits = digits < name.len();
            let index = if has_digits { rest.strip_prefix('_').unwrap_or(rest) } else { rest };
            let after = index.strip_prefix(&name[digits..])?;
            let runs_on = after.starts_with(|next: char| next.is_ascii_digit() && !self.alphabet.uses(next));
            if runs_on { None } else { Some(self.text.len() - after.len()) }
        };
        let matches =
            self.names.languages.iter().enumerate().filter_map(|(index, (name, _))| Some((index, end_of_name(name)?)));
        let symbol_end = self.here() + self.alphabet.longest_prefix(self.peek()).map_or(0, |(_, length)| length);
        matches.max_by_key(|&(_, end)| end).filter(|&(_, end)| end >= symbol_end && !self.sees("Sigma"))
    }

    pub(super) fn sees_language(&self) -> bool {
        self.language_ahead().is_some()
    }

    pub(super) fn set_atom(&mut self) -> Parsed<Set> {
        if let Some((index, end)) = self.language_ahead() {
            self.state.at = end;
            return Ok(Set::Called(index));
        }
        if let Some(set) = self.function()? {
            return Ok(set);
        }
        if self.eat("¬") {
            return Ok(Set::Complement(Box::new(self.nested(Parser::repeated)?)));
        }
        if self.peek().starts_with('{') && !self.alphabet.has("{") {
            return self.braces();
        }
        if !self.at_symbol() && self.eat("Σ/Sigma") {
            return Ok(Set::Alphabet);
        }
        if self.eat_epsilon() {
            return Ok(Set::Word(Vec::new()));
        }
        if let Some(symbols) = self.symbols() {
            return Ok(Set::Word(symbols));
        }
        if let Some(closer) = self.open_group() {
            let set = self.as_language(Parser::set)?;
            self.close(closer)?;
            return Ok(set);
        }
        if self.eat("∅") {
            return Ok(Set::Built(Operation::Union, Vec::new()));
        }
        let known_word = |parser: &mut Self| {
            parser.name().and_then(|name| match parser.sort_of(&name.text) {
                Some(Sort::Word) => Ok(Set::Variable(name)),
                Some(Sort::Number) | None => Err(Failed),
            })
        };
        self.attempt(known_word)
            .ok_or_else(|| self.expected("a set, a symbol of the alphabet or the name of a language"))
    }

    fn function(&mut self) -> Parsed<Option<Set>> {
        type Finish<'a> = fn(&mut Parser<'a>, Set) -> Parsed<Set>;
        let functions: [(&str, Finish); 8] = [
            ("complement (", |_, set| Ok(Set::Complement(Box::new(set)))),
            ("reverse (", |_, set| Ok(Set::Built(Operation::Reverse, vec![set]))),
            ("star (", |_, set| Ok(set.star())),
            ("prefix (/prefixes (", |_, set| {
                Ok(Set::Derived(Transform::RightQuotient, vec![set, Set::Alphabet.star()]))
            }),
            ("suffix (/suffixes (", |_, set| {
                Ok(Set::Derived(Transform::LeftQuotient, vec![set, Set::Alphabet.star()]))
            }),
            ("shuffle (", |parser, set| {
                parser.need(",")?;
                Ok(Set::Derived(Transform::Shuffle, vec![set, parser.set()?]))
            }),
            ("map (", |parser, set| Ok(Set::Map(Box::new(set), parser.images(Parser::image)?))),
            ("inverse_map (", |parser, set| Ok(Set::InverseMap(Box::new(set), parser.images(Parser::spelt_image)?))),
        ];
        let Some(&(_, finish)) = functions.iter().find(|(name, _)| self.eat(name)) else { return Ok(None) };
        let set = self.as_language(|parser| {
            let inner = parser.set()?;
            finish(parser, inner)
        })?;
        self.close(")")?;
        Ok(Some(set))
    }

    /// `, a -> 01, b -> ε`. The symbols on the left may be a named language's own.
    fn images<T>(&mut self, image: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<(Name, T)>> {
        let mut images = Vec::new();
        while self.eat(",") {
            let start = self.here();
            let Some((symbol, _)) = self.peek().split_once('→') else { return Err(self.expected("`a -> word`")) };
            let place = Place { start, end: start + symbol.trim_end().len() };
            self.advance(symbol.len() + '→'.len_utf8());
            images.push((Name { text: symbol.trim().to_owned(), place }, image(self)?));
        }
        Ok(images)
    }

    fn image(&mut self) -> Parsed<Set> {
        let as_set = |parser: &mut Self| {
            if parser.could(Parser::known_image) {
                return Err(Failed);
            }
            let set = parser.set()?;
            if parser.sees(",/)") { Ok(set) } else { Err(Failed) }
        };
        self.first_of(&[&as_set, &|parser| parser.spelt_image().map(Set::Word)])
    }

    fn known_image(&mut self) -> Parsed<()> {
        let word = self.spelt_image()?;
        if word.iter().all(|symbol| self.alphabet.find(&symbol.text).is_some()) { Ok(()) } else { Err(Failed) }
    }

    /// All up to the next comma or bracket, in which any letter or digit is a symbol.
    fn spelt_image(&mut self) -> Parsed<Vec<Name>> {
        let mut word = Vec::new();
        while !self.sees(",/)") {
            let start = self.here();
            let is_lone_e = word.is_empty() && !self.alphabet.has("e") && self.sees("e ,/e )");
            if self.eat_epsilon() || (is_lone_e && self.eat("e")) {
                continue;
            }
            if let Some(symbols) = self.symbols() {
                word.extend(symbols);
                continue;
            }
            let letter = self.peek().chars().next().filter(|letter| letter.is_alphanumeric());
            let letter = letter.ok_or_else(|| self.expected("a word"))?;
            self.advance(letter.len_utf8());
            word.push(Name { text: letter.to_string(), place: self.since(start) });
        }
        Ok(word)
    }

    fn braces(&mut self) -> Parsed<Set> {
        let outer = self.state.clone();
        self.state = State { at: self.here() + 1, clause: outer.clause, ..State::default() };
        let set = self.nested(Parser::inside_braces);
        self.state = State { at: self.state.at, ..outer };
        set
    }

    fn inside_braces(&mut self) -> Parsed<Set> {
        let described = |parser: &mut Self| {
            let set = parser.described()?;
            parser.close("}")?;
            Ok(set)
        };
        if let Some(set) = self.attempt(described) {
            return Ok(set);
        }
        let mut elements = Vec::new();
        while !self.eat("}") {
            // Where a comma is a symbol it cannot part elements; write `{a} ∪ {b}` there.
            let start = self.here();
            let element = self.element()?;
            if element.condition.is_some() && !elements.is_empty() {
                return Err(self.refuse(FaultKind::ConditionOnList, self.since(start)));
            }
            let is_last = element.condition.is_some() || !self.eat(",");
            if is_last && !self.sees("}") {
                return Err(self.expected("`}`"));
            }
            elements.push(element);
        }
        Ok(Set::Braces(elements))
    }

    fn element(&mut self) -> Parsed<Element> {
        let marks = [self.sorts.len(), self.bound.len()];
        let pattern = self.pattern()?;
        if self.sees("+") {
            self.advance(1);
            return Err(self.refuse(FaultKind::PlusInPattern, self.since(self.state.at - 1)));
        }
        self.bound.extend(Mentions::of_pattern(&pattern).firsts().iter().map(|mention| mention.name.text.clone()));
        if is_definite(&pattern) {
            self.speak_of(&pattern);
        }
        let mut conditions = Vec::new();
        let outcome = self.as_condition(|parser| {
            if parser.eat("in/∈") {
                conditions.push(Condition::In(pattern.clone(), parser.set()?));
            }
            // `{ a^n b^n, n > 0 }` is no list, since its second part is no word.
            let follows_comma = parser.could(|parser| parser.need(",").and_then(|()| parser.about_a_known_number()));
            if parser.eat("|/:/where/such that/s.t./with/for") || (follows_comma && parser.eat(",")) {
                conditions.push(parser.condition()?);
            }
            Ok(())
        });
        if let Err(Failed) = outcome {
            let mentions = Mentions::of_pattern(&pattern);
            let is_exponent = |name: &Name| {
                name.text.starts_with(|first| matches!(first, 'i'..='n'))
                    && !self.text[..name.place.start].ends_with([' ', '{'])
            };
            let flattened =
                mentions.list.iter().find(|mention| mention.sort == Sort::Word && is_exponent(mention.name));
            return Err(flattened.map_or(Failed, |mention| self.refuse(FaultKind::TwoSorts, mention.name.place)));
        }
        self.sorts.truncate(marks[0]);
        self.bound.truncate(marks[1]);
        let condition = if conditions.is_empty() { None } else { Some(Condition::all(conditions)) };
        Ok(Element { pattern, condition })
    }
}

/// Whether the pattern is one word once its variables have values.
pub(super) fn is_definite(pattern: &[Factor]) -> bool {
    pattern.iter().all(|factor| match factor {
        Factor::Symbol(_) | Factor::Variable(_) | Factor::Digits(..) => true,
        Factor::Reversed(inner) | Factor::Power(inner, _) | Factor::Slice(inner, ..) => is_definite(inner),
        Factor::Repeated(..) | Factor::AnyOf(_) => false,
    })
}
