//! Set notation, by recursive descent with backtracking. This file has the operations on whole languages.

mod builder;
mod condition;
mod number;
mod parser;
mod pattern;

use super::{Diagnostic, Reader};
use crate::model::{Model, Operation, Set, Symbol, symbols};
use parser::{Parsed, Parser};
use std::sync::Arc;

/// What a set may refer to.
#[derive(Default)]
pub struct Names {
    pub languages: Vec<(String, Arc<Model>)>,
    /// For sets of (input, stack) pairs: the symbol that stands for the comma between them.
    pub separator: Option<Symbol>,
}

pub fn read(reader: &mut Reader, names: &Names) -> Result<Model, Diagnostic> {
    let text = reader.clean.text().trim().trim_end_matches(|c| c == '.' && !reader.declared.uses(c));
    let unnamed = text
        .split_once('=')
        .filter(|(name, _)| name.len() <= 6 && name.starts_with(char::is_uppercase) && !name.contains('{'));
    Parser::new(unnamed.map_or(text, |(_, set)| set), names, reader).whole(Parser::set).map(Model::Set)
}

/// A set, or a bare condition on the word `w` and, for pairs, the stack `s`.
pub fn read_assertion<'a>(text: &'a str, names: &Names, reader: &mut Reader<'a>) -> Result<Set, Diagnostic> {
    Parser::new(text, names, reader).whole(Parser::bare_condition).or_else(|fault| {
        let set = Parser::new(text, names, reader).whole(Parser::set);
        set.map_err(
            |other| if other.span.map(|span| span.start) >= fault.span.map(|span| span.start) { other } else { fault },
        )
    })
}

/// A word in terms of the number `n`, as the one-word set for each value of it.
pub fn read_word_pattern<'a>(
    text: &'a str,
    reader: &mut Reader<'a>,
) -> Result<Vec<crate::model::set::Factor>, Diagnostic> {
    Parser::new(text, &Names::default(), reader).whole(Parser::pattern_in_one_number)
}

/// Numbers in terms of `n`, with commas or `or` between them.
pub fn read_numbers<'a>(text: &'a str, reader: &mut Reader<'a>) -> Result<Vec<crate::model::set::Number>, Diagnostic> {
    Parser::new(text, &Names::default(), reader).whole(Parser::numbers_in_one_number)
}

impl Parser<'_, '_> {
    fn set(&mut self) -> Parsed<Set> {
        self.nested(|parser| {
            let mut set = parser.intersection()?;
            loop {
                let operation = if parser.eat_any(&["∪", "union", "+"])
                    || parser.at_capital_union() && parser.eat("U")
                    || (!parser.in_condition && parser.eat("|"))
                {
                    Operation::Union
                } else if parser.eat_any(&["∖", "\\", "minus", "-"]) {
                    Operation::Difference
                } else {
                    return Ok(set);
                };
                let next = parser.intersection()?;
                set = match set {
                    Set::Built(same, mut parts) if same == operation => {
                        parts.push(next);
                        Set::Built(same, parts)
                    }
                    other => parser.deepen().map(|()| Set::Built(operation, vec![other, next]))?,
                };
            }
        })
    }

    fn intersection(&mut self) -> Parsed<Set> {
        let parts = self.separated(&["∩", "intersect"], Parser::concatenation)?;
        Ok(joined(Operation::Intersection, parts))
    }

    fn concatenation(&mut self) -> Parsed<Set> {
        let mut parts = vec![self.repeated()?];
        while self.eat_any(&["·", "."]) || self.starts_set() {
            parts.push(self.repeated()?);
        }
        Ok(joined(Operation::Concat, parts))
    }

    fn at_capital_union(&mut self) -> bool {
        self.peek().starts_with("U ")
            && !self.is_letter("U")
            && self.names.languages.iter().all(|(name, _)| name != "U")
    }

    /// A `+` with no set after it means one or more.
    fn eat_postfix_plus(&mut self) -> bool {
        let before = self.rest;
        let is_postfix = !self.is_letter("+") && self.eat_sign("+") && !self.starts_set();
        self.rest = if is_postfix { self.rest } else { before };
        is_postfix
    }

    fn starts_set(&mut self) -> bool {
        let opens = self.peek().starts_with(|c: char| "{([Σε∅¬'".contains(c) || c.is_alphanumeric());
        !self.at_keyword() && !self.at_capital_union() && (opens || self.letter_ahead())
    }

    fn repeated(&mut self) -> Parsed<Set> {
        let mut set = self.set_atom()?;
        loop {
            let Some(operator) = ["^*", "*", "^+", "^R", "^c"]
                .into_iter()
                .find(|operator| (*operator != "*" || !self.is_letter("*")) && self.eat_sign(operator))
                .or_else(|| self.eat_postfix_plus().then_some("^+"))
            else {
                if !self.eat("^") {
                    return Ok(set);
                }
                let copies = self
                    .constant()
                    .ok()
                    .filter(|copies| (0..=200).contains(copies))
                    .ok_or_else(|| self.expected("`*`, `+`, `R`, `c` or a small number"))?;
                let shared = Set::Named(Arc::new(Model::Set(set)));
                set = if copies == 0 {
                    Set::Word(Vec::new())
                } else {
                    joined(Operation::Concat, vec![shared; copies as usize])
                };
                self.deepen()?;
                continue;
            };
            self.deepen()?;
            set = match operator {
                "^+" => {
                    let shared = Set::Named(Arc::new(Model::Set(set)));
                    Set::Built(Operation::Concat, vec![shared.clone(), shared.star()])
                }
                "^R" => Set::Built(Operation::Reverse, vec![set]),
                "^c" => set.complement(self.size()),
                _ => set.star(),
            };
        }
    }

    fn set_atom(&mut self) -> Parsed<Set> {
        let names = self.names;
        if let Some((_, model)) = names
            .languages
            .iter()
            .find(|(name, _)| super::text::spellings(name).iter().any(|spelling| self.eat(spelling)))
        {
            return Ok(Set::Named(model.clone()));
        }
        if let Some(function) = ["complement", "reverse", "star", "map"].into_iter().find(|function| self.eat(function))
        {
            self.expect("(")?;
            let inner = self.outside_condition(Parser::set)?;
            let set = match function {
                "complement" => inner.complement(self.size()),
                "reverse" => Set::Built(Operation::Reverse, vec![inner]),
                "star" => inner.star(),
                _ => Set::Built(self.homomorphism()?, vec![inner]),
            };
            return self.expect(")").map(|()| set);
        }
        if self.eat("¬") {
            return Ok(self.nested(Parser::repeated)?.complement(self.size()));
        }
        if self.peek().starts_with('{') && !self.is_letter("{") {
            return self.braces();
        }
        if let Some(close) = self.open_group() {
            let set = self.outside_condition(Parser::set)?;
            return self.expect(close).map(|()| set);
        }
        match self.letter()? {
            Some(symbol) => Ok(Set::Word(vec![symbol])),
            None if self.eat_any(&["Σ", "Sigma"]) => Ok(Set::letters(self.size())),
            None if self.eat_any(&["ε", "eps", "epsilon"]) => Ok(Set::Word(Vec::new())),
            None if self.eat("∅") => Ok(Set::Built(Operation::Union, Vec::new())),
            None => Err(self.expected("a set, a symbol of the alphabet or the name of a language")),
        }
    }

    /// `, a -> 01, b -> ε`. Symbols that are not listed stay as they are.
    fn homomorphism(&mut self) -> Parsed<Operation> {
        let mut images: Vec<_> = symbols(self.reader.alphabet.width()).map(|symbol| vec![symbol]).collect();
        while self.eat(",") {
            let (from, rest) = self.peek().split_once('→').ok_or_else(|| self.expected("`a -> word`"))?;
            let (image, rest) = rest.split_at(rest.find([',', ')']).unwrap_or(rest.len()));
            let symbol =
                self.reader.alphabet.find(from.trim()).ok_or_else(|| self.expected("a symbol of the language"))?;
            let image = self.reader.word(image.trim(), self.reader.span(image)).map_err(|fault| self.fail(fault))?;
            images.extend((images.len()..self.reader.alphabet.width()).map(|index| vec![Symbol::new(index)]));
            (images[symbol.index()], self.rest) = (image, rest);
        }
        Ok(Operation::Image(images))
    }
}

fn joined(operation: Operation, mut parts: Vec<Set>) -> Set {
    if parts.len() == 1 { parts.remove(0) } else { Set::Built(operation, parts) }
}
