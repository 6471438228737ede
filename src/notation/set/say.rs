//! Says a set back in the core notation, fully bracketed and with every quantifier, so that it can be read again.

use crate::model::set::{
    Arithmetic, Builder, Condition, Declared, Factor, Function, Number, Part, Property, Relation, Slot, Sort, Transform,
};
use crate::model::{Alphabet, Model, Operation, Set, Symbol, symbols};

/// For variables that the author did not name.
const WORD_NAMES: &str = "wuvxyzts";
const NUMBER_NAMES: &str = "ijkmnlpq";

pub fn say(set: &Set, alphabet: &Alphabet) -> String {
    Speaker { alphabet, names: Vec::new() }.set(set)
}

/// Says the parts of a set. Worked answers have such parts too, with variables of their own.
pub struct Speaker<'a> {
    alphabet: &'a Alphabet,
    /// Of each slot of the builder that is being said.
    names: Vec<String>,
}

fn joined(parts: impl IntoIterator<Item = String>, joint: &str) -> String {
    parts.into_iter().collect::<Vec<_>>().join(joint)
}

impl<'a> Speaker<'a> {
    pub fn of(variables: &[Declared], alphabet: &'a Alphabet) -> Self {
        Speaker { alphabet, names: Vec::new() }.within(variables)
    }

    /// A symbol that could be taken for notation is quoted.
    fn symbol(&self, symbol: Symbol) -> String {
        let name = self.alphabet.name(symbol);
        let is_plain = self.alphabet.has(name) && (name.len() > 1 || !"(){}[],|=:*+^.".contains(name));
        if is_plain { name.to_owned() } else { format!("'{name}'") }
    }

    fn word(&self, word: &[Symbol]) -> String {
        if word.is_empty() {
            "ε".to_owned()
        } else {
            joined(word.iter().map(|&symbol| self.symbol(symbol)), self.alphabet.separator())
        }
    }

    fn is_everything(&self, set: &Set) -> bool {
        *set == Set::letters(self.alphabet.size()).star()
    }

    fn set(&self, set: &Set) -> String {
        match set {
            Set::Word(word) => format!("{{{}}}", self.word(word)),
            Set::Named(model) => match &**model {
                Model::Set(inner) => self.set(inner),
                Model::Automaton(_)
                | Model::Regex(_)
                | Model::Cfg(_)
                | Model::Grammar(_)
                | Model::Pda(_)
                | Model::Machine(_) => "L".to_owned(),
            },
            Set::Called(name, _) => name.clone(),
            Set::Builder(builder) => self.builder(builder),
            Set::Built(operation, parts) => self.built(set, operation, parts),
            Set::Derived(transform, parts) => self.derived(transform, parts),
        }
    }

    /// The set, in brackets if it has an operator of its own.
    fn operand(&self, set: &Set) -> String {
        let said = self.set(set);
        let has_operator = match set {
            Set::Built(Operation::Union, _) => self.list(set).is_none(),
            Set::Built(Operation::Difference, parts) => !(parts.len() == 2 && self.is_everything(&parts[0])),
            Set::Built(Operation::Intersection | Operation::Concat, _) | Set::Named(_) => true,
            Set::Derived(Transform::RightQuotient | Transform::LeftQuotient, parts) => !self.is_everything(&parts[1]),
            Set::Derived(transform, _) => *transform == Transform::SymmetricDifference,
            Set::Word(_) | Set::Called(..) | Set::Builder(_) | Set::Built(..) => false,
        };
        if has_operator { format!("({said})") } else { said }
    }

    /// A union of words.
    fn list(&self, set: &Set) -> Option<String> {
        let Set::Built(Operation::Union, parts) = set else { return None };
        if parts.is_empty() {
            return Some("∅".to_owned());
        }
        if *set == Set::letters(self.alphabet.size()) {
            return Some("Σ".to_owned());
        }
        let word = |part: &Set| if let Set::Word(word) = part { Some(self.word(word)) } else { None };
        Some(format!("{{{}}}", parts.iter().map(word).collect::<Option<Vec<_>>>()?.join(", ")))
    }

    fn built(&self, set: &Set, operation: &Operation, parts: &[Set]) -> String {
        let between = |joint| joined(parts.iter().map(|part| self.operand(part)), joint);
        match operation {
            Operation::Union => self.list(set).unwrap_or_else(|| between(" ∪ ")),
            Operation::Intersection => between(" ∩ "),
            Operation::Difference if parts.len() == 2 && self.is_everything(&parts[0]) => {
                format!("complement({})", self.set(&parts[1]))
            }
            Operation::Difference => between(" ∖ "),
            Operation::Concat => between(" "),
            Operation::Star => {
                format!("{}{}", self.operand(&parts[0]), if self.alphabet.has("*") { "^*" } else { "*" })
            }
            Operation::Reverse => format!("reverse({})", self.set(&parts[0])),
            Operation::Image(images) => format!("map({}{})", self.set(&parts[0]), self.images(images)),
        }
    }

    fn images(&self, images: &[Vec<Symbol>]) -> String {
        let changed = symbols(images.len()).zip(images).filter(|(symbol, image)| **image != [*symbol]);
        joined(changed.map(|(symbol, image)| format!(", {} -> {}", self.alphabet.name(symbol), self.word(image))), "")
    }

    fn derived(&self, transform: &Transform, parts: &[Set]) -> String {
        let operand = |index: usize| self.operand(&parts[index]);
        let first = || self.set(&parts[0]);
        match transform {
            Transform::Copies(count) => format!("{}^({count})", operand(0)),
            Transform::OneOrMore => format!("{}^+", operand(0)),
            Transform::SymmetricDifference => format!("{} Δ {}", operand(0), operand(1)),
            Transform::RightQuotient if self.is_everything(&parts[1]) => format!("prefix({})", first()),
            Transform::LeftQuotient if self.is_everything(&parts[1]) => format!("suffix({})", first()),
            Transform::RightQuotient => format!("{} / {}", operand(0), operand(1)),
            Transform::LeftQuotient => format!("{}^-1 {}", operand(1), operand(0)),
            Transform::Shuffle => format!("shuffle({}, {})", first(), self.set(&parts[1])),
            Transform::Substitution(replaced) => {
                let image =
                    |(&symbol, set): (&Symbol, &Set)| format!(", {} -> {}", self.alphabet.name(symbol), self.set(set));
                format!("map({}{})", first(), joined(replaced.iter().zip(&parts[1..]).map(image), ""))
            }
            Transform::Preimage(images) => format!("inverse_map({}{})", first(), self.images(images)),
        }
    }

    /// A speaker for what is said of these variables.
    fn within(&self, variables: &[Declared]) -> Self {
        let mut inner = Speaker { alphabet: self.alphabet, names: Vec::new() };
        for variable in variables {
            // Inner braces get names that those around them do not use.
            let is_taken = |name: &String| inner.names.contains(name) || self.names.contains(name);
            let is_free = |name: &String| {
                !is_taken(name) && !self.alphabet.has(&name[..1]) && variables.iter().all(|other| other.name != *name)
            };
            let letters = if variable.sort == Sort::Word { WORD_NAMES } else { NUMBER_NAMES };
            let numbered = (1..10).flat_map(|index| letters.chars().map(move |letter| format!("{letter}_{index}")));
            let is_unused = |name: &String| is_free(name) && is_free(&name.replace('_', ""));
            let name = match variable.name.as_str() {
                own if !own.is_empty() && !is_taken(&own.to_owned()) => Some(own.to_owned()),
                _ => letters.chars().map(String::from).chain(numbered).find(is_unused),
            };
            inner.names.push(name.unwrap_or_else(|| format!("{}{}", &letters[..1], "'".repeat(inner.names.len()))));
        }
        inner
    }

    fn builder(&self, builder: &Builder) -> String {
        let inner = self.within(&builder.variables);
        let pattern = inner.pattern(&builder.pattern);
        if builder.condition == Condition::TRUE {
            format!("{{ {pattern} }}")
        } else {
            format!("{{ {pattern} | {} }}", inner.condition(&builder.condition))
        }
    }

    /// `x1` is said as `x_1`, which is one name over any alphabet.
    pub fn name(&self, slot: Slot) -> String {
        let name = &self.names[slot.0];
        match name.char_indices().nth(1) {
            Some((at, digit)) if digit.is_ascii_digit() && name.len() == at + 1 => format!("{}_{digit}", &name[..at]),
            Some(_) | None => name.clone(),
        }
    }

    pub fn pattern(&self, factors: &[Factor]) -> String {
        let is_letter = |factor: &Factor| matches!(factor, Factor::Letter(_));
        let stretch = |stretch: &[Factor]| {
            Factor::plain_word(stretch).map_or_else(|| self.factor(&stretch[0]), |word| self.word(&word))
        };
        if factors.is_empty() {
            "ε".to_owned()
        } else {
            joined(factors.chunk_by(|a, b| is_letter(a) && is_letter(b)).map(stretch), " ")
        }
    }

    fn base(&self, factors: &[Factor]) -> String {
        match factors {
            [Factor::Letter(_) | Factor::Word(_)] => self.pattern(factors),
            _ if self.alphabet.has("(") => format!("[{}]", self.pattern(factors)),
            _ => format!("({})", self.pattern(factors)),
        }
    }

    fn factor(&self, factor: &Factor) -> String {
        match factor {
            Factor::Letter(symbol) => self.symbol(*symbol),
            Factor::Word(slot) => self.name(*slot),
            Factor::Reversed(inner) => format!("{}^R", self.base(inner)),
            Factor::Power(base, exponent @ (Number::Variable(_) | Number::Constant(0..=9))) => {
                format!("{}^{}", self.base(base), self.number(exponent))
            }
            Factor::Power(base, exponent) => format!("{}^({})", self.base(base), self.number(exponent)),
            Factor::Slice(word, first, last) => {
                let word = if let [Factor::Word(slot)] = word[..] {
                    self.name(slot)
                } else {
                    format!("({})", self.pattern(word))
                };
                // The space keeps `[1 ]` from being a symbol.
                let gap = if self.alphabet.uses('[') { " " } else { "" };
                if first == last {
                    format!("{word}[{}{gap}]", self.number(first))
                } else {
                    format!("{word}[{}..{}]", self.number(first), self.number(last))
                }
            }
            Factor::Digits(number, numerals) if numerals.base() == 2 => format!("bin({})", self.number(number)),
            Factor::Digits(number, numerals) => format!("digits({}, {})", self.number(number), numerals.base()),
        }
    }

    /// The number, in brackets if it has an operator of its own.
    fn term(&self, number: &Number) -> String {
        match number {
            Number::Binary(Arithmetic::Min | Arithmetic::Max | Arithmetic::Gcd | Arithmetic::Lcm, ..) => {
                self.number(number)
            }
            Number::Binary(..) | Number::Unary(Function::Factorial, _) | Number::Constant(..0) => {
                format!("({})", self.number(number))
            }
            Number::Constant(_) | Number::Variable(_) | Number::Count(..) | Number::Value(..) | Number::Unary(..) => {
                self.number(number)
            }
        }
    }

    pub fn number(&self, number: &Number) -> String {
        match number {
            Number::Constant(value) => value.to_string(),
            Number::Variable(slot) => self.name(*slot),
            Number::Count(needle, word) if needle.is_empty() => format!("|{}|", self.pattern(word)),
            Number::Count(needle, word) => format!("#{}({})", self.word(needle), self.pattern(word)),
            Number::Value(word, numerals) => format!("value({}, {})", self.pattern(word), numerals.base()),
            Number::Unary(Function::Absolute, inner) => format!("abs({})", self.number(inner)),
            Number::Unary(Function::Floor, inner) => format!("floor({})", self.number(inner)),
            Number::Unary(Function::Ceiling, inner) => format!("ceil({})", self.number(inner)),
            Number::Unary(Function::Factorial, inner) => format!("{}!", self.term(inner)),
            Number::Binary(operator, left, right) => {
                let infix = |sign| format!("{}{sign}{}", self.term(left), self.term(right));
                let call = |name| format!("{name}({}, {})", self.number(left), self.number(right));
                match operator {
                    Arithmetic::Add => infix(" + "),
                    Arithmetic::Subtract => infix(" - "),
                    Arithmetic::Multiply => infix(" * "),
                    Arithmetic::Divide => infix(" / "),
                    Arithmetic::Remainder => infix(" mod "),
                    Arithmetic::Power => infix("^"),
                    Arithmetic::Min => call("min"),
                    Arithmetic::Max => call("max"),
                    Arithmetic::Gcd => call("gcd"),
                    Arithmetic::Lcm => call("lcm"),
                }
            }
        }
    }

    fn clause(&self, condition: &Condition) -> String {
        let said = self.condition(condition);
        if self.alphabet.has(")") { format!("[{said}]") } else { format!("({said})") }
    }

    pub fn condition(&self, condition: &Condition) -> String {
        let between = |parts: &[Condition], joint| joined(parts.iter().map(|part| self.clause(part)), joint);
        let names = |slots: &[Slot]| joined(slots.iter().map(|&slot| self.name(slot)), ", ");
        match condition {
            Condition::All(parts) if parts.is_empty() => "true".to_owned(),
            Condition::Any(parts) if parts.is_empty() => "false".to_owned(),
            Condition::All(parts) => between(parts, " and "),
            Condition::Any(parts) => between(parts, " or "),
            Condition::Not(inner) => {
                if let Condition::SameWord(left, right) = &**inner
                    && Factor::is_total(left)
                    && Factor::is_total(right)
                {
                    format!("{} != {}", self.pattern(left), self.pattern(right))
                } else {
                    format!("not {}", self.clause(inner))
                }
            }
            Condition::Implies(left, right) => format!("{} implies {}", self.clause(left), self.clause(right)),
            Condition::Iff(left, right) => format!("{} iff {}", self.clause(left), self.clause(right)),
            Condition::Choice(parts) => {
                format!("if {} then {} else {}", self.clause(&parts[0]), self.clause(&parts[1]), self.clause(&parts[2]))
            }
            Condition::Exists(slots, body) => format!("for some {}: {}", names(slots), self.clause(body)),
            Condition::ForAll(slots, body) => format!("for all {}: {}", names(slots), self.clause(body)),
            Condition::Compare(left, relation, right) => {
                format!("{} {} {}", self.side(left), sign(*relation), self.side(right))
            }
            Condition::Divides(divisor, multiple) => format!("{} divides {}", self.term(divisor), self.term(multiple)),
            Condition::Is(property, number) => format!("{} {}", self.term(number), quality(*property)),
            Condition::Position(number, word) => {
                format!("{} is a position of {}", self.term(number), self.pattern(word))
            }
            Condition::SameWord(left, right) => format!("{} = {}", self.pattern(left), self.pattern(right)),
            Condition::DifferentWords(left, right) => format!("{} != {}", self.pattern(left), self.pattern(right)),
            Condition::Part(kind, part, whole) => {
                format!("{} is a {} of {}", self.pattern(part), noun(*kind), self.pattern(whole))
            }
            Condition::In(word, set) => format!("{} in {}", self.pattern(word), self.operand(set)),
        }
    }

    /// A bare remainder on one side of `=` would look like a congruence.
    fn side(&self, number: &Number) -> String {
        if matches!(number, Number::Binary(Arithmetic::Remainder, ..)) {
            self.term(number)
        } else {
            self.number(number)
        }
    }
}

fn sign(relation: Relation) -> &'static str {
    match relation {
        Relation::Less => "<",
        Relation::AtMost => "<=",
        Relation::Equal => "=",
        Relation::Unequal => "!=",
        Relation::AtLeast => ">=",
        Relation::Greater => ">",
    }
}

fn quality(property: Property) -> String {
    match property {
        Property::Integer => "is an integer".to_owned(),
        Property::Natural => "in ℕ".to_owned(),
        Property::Prime => "is prime".to_owned(),
        Property::Square => "is a square".to_owned(),
        Property::Cube => "is a cube".to_owned(),
        Property::PowerOf(base) => format!("is a power of {base}"),
    }
}

fn noun(kind: Part) -> &'static str {
    match kind {
        Part::Prefix => "prefix",
        Part::Suffix => "suffix",
        Part::Subword => "subword",
        Part::Subsequence => "subsequence",
        Part::Run => "run",
    }
}
