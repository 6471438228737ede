//! A set as it was written, with names for its variables and symbols. English is already spelt out in these terms.

use crate::model::Operation;
use crate::model::set::{Arithmetic, Function, Part, Property, Relation, Sort, Transform};

/// A range of bytes in the text of the set.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub start: usize,
    pub end: usize,
}

/// A symbol or a variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub text: String,
    pub place: Place,
}

impl Name {
    /// How the names start that the parser makes up, for what a phrase speaks of without naming it.
    pub const MADE_UP: char = '?';

    pub fn is_made_up(&self) -> bool {
        self.text.starts_with(Name::MADE_UP)
    }

    /// Whether custom makes this a word, with nothing else to go by.
    pub fn suggests_a_word(&self) -> bool {
        self.is_made_up() || self.text.starts_with(|first| matches!(first, 's'..='z' | 'α'..='ω'))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Set {
    Word(Vec<Name>),
    /// A word variable of the braces around.
    Variable(Name),
    Alphabet,
    /// The named language with this index.
    Called(usize),
    Braces(Vec<Element>),
    Built(Operation, Vec<Set>),
    Derived(Transform, Vec<Set>),
    Complement(Box<Set>),
    Power(Box<Set>, Number, Place),
    Map(Box<Set>, Vec<(Name, Set)>),
    InverseMap(Box<Set>, Vec<(Name, Vec<Name>)>),
}

/// One word of a list, or a pattern with its condition.
#[derive(Clone, Debug, PartialEq)]
pub struct Element {
    pub pattern: Pattern,
    pub condition: Option<Condition>,
}

pub type Pattern = Vec<Factor>;

#[derive(Clone, Debug, PartialEq)]
pub enum Factor {
    Symbol(Name),
    Variable(Name),
    Reversed(Pattern),
    Power(Pattern, Number),
    /// At least so many copies.
    Repeated(Pattern, i64),
    /// Any one word of the set.
    AnyOf(Box<Set>),
    Slice(Pattern, Number, Number),
    Digits(Number, Base),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Base {
    pub radix: u32,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Constant(i64),
    Variable(Name),
    Count(Vec<Name>, Pattern),
    Value(Pattern, Base),
    Unary(Function, Box<Number>),
    Binary(Arithmetic, Box<Number>, Box<Number>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    All,
    Some,
    None,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Quantified {
    pub quantity: Quantity,
    pub variables: Vec<Name>,
    /// What the values that are spoken of have in common.
    pub restrictions: Vec<Condition>,
    pub body: Condition,
    /// Written after its body, as `for some k` is.
    pub is_trailing: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    Implies(Box<Condition>, Box<Condition>),
    Iff(Box<Condition>, Box<Condition>),
    Choice(Box<[Condition; 3]>),
    Quantified(Box<Quantified>),
    Compare(Number, Relation, Number),
    Divides(Number, Number),
    Is(Property, Number),
    Position(Number, Pattern),
    SameWord(Pattern, Pattern),
    DifferentWords(Pattern, Pattern),
    Part(Part, Pattern, Pattern),
    In(Pattern, Set),
    /// The word is the pattern for some values of those variables that nothing else gives a meaning.
    OfTheForm(Pattern, Box<Element>),
}

impl Set {
    pub fn star(self) -> Set {
        Set::Built(Operation::Star, vec![self])
    }
}

impl Number {
    pub fn apply(self, operator: Arithmetic, other: Number) -> Number {
        Number::Binary(operator, Box::new(self), Box::new(other))
    }

    pub fn plus(self, amount: i64) -> Number {
        match (self, amount) {
            (number, 0) => number,
            (Number::Constant(value), _) => Number::Constant(value + amount),
            (number, 1..) => number.apply(Arithmetic::Add, Number::Constant(amount)),
            (number, _) => number.apply(Arithmetic::Subtract, Number::Constant(-amount)),
        }
    }

    pub fn length(word: &[Factor]) -> Number {
        Number::Count(Vec::new(), word.to_vec())
    }

    pub fn compare(&self, relation: Relation, other: Number) -> Condition {
        Condition::Compare(self.clone(), relation, other)
    }
}

impl Condition {
    pub const TRUE: Condition = Condition::All(Vec::new());

    pub fn negated(self) -> Condition {
        if let Condition::Not(inner) = self { *inner } else { Condition::Not(Box::new(self)) }
    }

    pub fn implies(self, other: Condition) -> Condition {
        Condition::Implies(Box::new(self), Box::new(other))
    }

    pub fn all(parts: impl IntoIterator<Item = Condition>) -> Condition {
        let mut flat: Vec<Condition> = parts.into_iter().flat_map(Condition::into_conjuncts).collect();
        if flat.len() == 1 { flat.remove(0) } else { Condition::All(flat) }
    }

    pub fn any(mut cases: Vec<Condition>) -> Condition {
        if cases.len() == 1 { cases.remove(0) } else { Condition::Any(cases) }
    }

    pub fn conjuncts(&self) -> &[Condition] {
        if let Condition::All(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub fn into_conjuncts(self) -> Vec<Condition> {
        if let Condition::All(parts) = self { parts } else { vec![self] }
    }

    pub fn quantified(quantity: Quantity, variables: Vec<Name>, restrictions: Vec<Condition>, body: Condition) -> Self {
        Condition::Quantified(Box::new(Quantified { quantity, variables, restrictions, body, is_trailing: false }))
    }

    pub fn mentions_any(&self, names: &[Name]) -> bool {
        let mentions = Mentions::of_condition(self, Depth::IntoBraces);
        names.iter().any(|name| mentions.has(&name.text))
    }
}

/// One use of a variable.
pub struct Mention<'a> {
    pub name: &'a Name,
    pub sort: Sort,
    /// The use says what the variable is: it is in an equation or a membership, and under no negation.
    pub is_defining: bool,
    /// It is under a negation, or in `!=` or a premise.
    pub is_denied: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// Inner braces have variables of their own.
    OwnBraces,
    IntoBraces,
}

/// The free variables of some syntax, in order, with all their uses.
pub struct Mentions<'a> {
    pub list: Vec<Mention<'a>>,
    /// Each number that is a position, and the word in which it is one.
    pub indices: Vec<(&'a Number, &'a Pattern)>,
    /// The number of parts.
    pub size: usize,
    depth: Depth,
    bound: Vec<&'a str>,
    is_denied: bool,
    is_defining: bool,
}

impl<'a> Mentions<'a> {
    pub fn new(depth: Depth) -> Self {
        let (list, indices, bound) = Default::default();
        Mentions { list, indices, size: 0, depth, bound, is_denied: false, is_defining: false }
    }

    pub fn of_condition(condition: &'a Condition, depth: Depth) -> Self {
        let mut mentions = Mentions::new(depth);
        mentions.condition(condition);
        mentions
    }

    pub fn of_pattern(pattern: &'a [Factor]) -> Self {
        let mut mentions = Mentions::new(Depth::OwnBraces);
        mentions.pattern(pattern);
        mentions
    }

    pub fn of_number(number: &'a Number) -> Self {
        let mut mentions = Mentions::new(Depth::OwnBraces);
        mentions.number(number);
        mentions
    }

    pub fn has(&self, name: &str) -> bool {
        self.uses(name).next().is_some()
    }

    pub fn uses(&self, name: &str) -> impl Iterator<Item = &Mention<'a>> {
        self.list.iter().filter(move |mention| mention.name.text == name)
    }

    /// The first use of each variable.
    pub fn firsts(&self) -> Vec<&Mention<'a>> {
        let mut seen = std::collections::BTreeSet::new();
        self.list.iter().filter(|mention| seen.insert(&mention.name.text)).collect()
    }

    fn add(&mut self, name: &'a Name, sort: Sort) {
        if !self.bound.contains(&name.text.as_str()) {
            self.list.push(Mention {
                name,
                sort,
                is_defining: self.is_defining && !self.is_denied,
                is_denied: self.is_denied,
            });
        }
    }

    pub fn set(&mut self, set: &'a Set) {
        self.size += 1;
        match set {
            Set::Word(_) | Set::Alphabet | Set::Called(_) => {}
            Set::Variable(name) => self.add(name, Sort::Word),
            Set::Braces(elements) => elements.iter().for_each(|element| self.element(element)),
            Set::Built(_, parts) | Set::Derived(_, parts) => parts.iter().for_each(|part| self.set(part)),
            Set::Complement(inner) | Set::InverseMap(inner, _) => self.set(inner),
            Set::Power(inner, exponent, _) => {
                self.set(inner);
                self.number(exponent);
            }
            Set::Map(inner, images) => {
                self.set(inner);
                images.iter().for_each(|(_, image)| self.set(image));
            }
        }
    }

    pub fn element(&mut self, element: &'a Element) {
        if self.depth == Depth::IntoBraces {
            self.pattern(&element.pattern);
            element.condition.iter().for_each(|condition| self.condition(condition));
        }
    }

    pub fn pattern(&mut self, pattern: &'a [Factor]) {
        for factor in pattern {
            self.size += 1;
            match factor {
                Factor::Symbol(_) => {}
                Factor::Variable(name) => self.add(name, Sort::Word),
                Factor::Reversed(inner) | Factor::Repeated(inner, _) => self.pattern(inner),
                Factor::Power(base, exponent) => {
                    self.pattern(base);
                    self.number(exponent);
                }
                Factor::AnyOf(set) => self.set(set),
                Factor::Slice(word, first, last) => {
                    self.indices.push((first, word));
                    self.pattern(word);
                    self.number(first);
                    if last != first {
                        self.indices.push((last, word));
                        self.number(last);
                    }
                }
                Factor::Digits(number, _) => self.number(number),
            }
        }
    }

    pub fn number(&mut self, number: &'a Number) {
        self.size += 1;
        match number {
            Number::Constant(_) => {}
            Number::Variable(name) => self.add(name, Sort::Number),
            Number::Count(_, word) | Number::Value(word, _) => {
                let outer = std::mem::replace(&mut self.is_defining, false);
                self.pattern(word);
                self.is_defining = outer;
            }
            Number::Unary(_, inner) => self.number(inner),
            Number::Binary(_, left, right) => {
                self.number(left);
                self.number(right);
            }
        }
    }

    fn denied(&mut self, visit: impl FnOnce(&mut Self)) {
        self.is_denied = !self.is_denied;
        visit(self);
        self.is_denied = !self.is_denied;
    }

    pub fn condition(&mut self, condition: &'a Condition) {
        self.size += 1;
        self.is_defining = matches!(condition, Condition::SameWord(..) | Condition::In(..));
        match condition {
            Condition::All(parts) | Condition::Any(parts) => parts.iter().for_each(|part| self.condition(part)),
            Condition::Not(inner) => self.denied(|own| own.condition(inner)),
            Condition::Implies(premise, conclusion) => {
                self.denied(|own| own.condition(premise));
                self.condition(conclusion);
            }
            // Each side of `iff` is also a premise.
            Condition::Iff(left, right) => {
                self.denied(|own| [left, right].into_iter().for_each(|side| own.condition(side)))
            }
            Condition::Choice(parts) => {
                self.denied(|own| own.condition(&parts[0]));
                parts[1..].iter().for_each(|part| self.condition(part));
            }
            Condition::Quantified(quantified) => self.quantified(quantified),
            Condition::Compare(left, Relation::Unequal, right) => {
                self.denied(|own| [left, right].into_iter().for_each(|side| own.number(side)));
            }
            Condition::Compare(left, _, right) | Condition::Divides(left, right) => {
                self.number(left);
                self.number(right);
            }
            Condition::Is(_, number) => self.number(number),
            Condition::Position(number, word) => {
                self.number(number);
                self.pattern(word);
            }
            Condition::DifferentWords(left, right) => {
                self.denied(|own| [left, right].into_iter().for_each(|side| own.pattern(side)));
            }
            Condition::SameWord(left, right) | Condition::Part(_, left, right) => {
                self.pattern(left);
                self.pattern(right);
            }
            Condition::In(word, set) => {
                self.pattern(word);
                self.set(set);
            }
            Condition::OfTheForm(word, form) => {
                self.pattern(word);
                self.element(form);
            }
        }
    }

    fn quantified(&mut self, quantified: &'a Quantified) {
        let outer = self.bound.len();
        self.bound.extend(quantified.variables.iter().map(|name| name.text.as_str()));
        let restrictions = |own: &mut Self| quantified.restrictions.iter().for_each(|part| own.condition(part));
        match quantified.quantity {
            Quantity::Some => restrictions(self),
            Quantity::All | Quantity::None => self.denied(restrictions),
        }
        match quantified.quantity {
            Quantity::All | Quantity::Some => self.condition(&quantified.body),
            Quantity::None => self.denied(|own| own.condition(&quantified.body)),
        }
        self.bound.truncate(outer);
    }
}
