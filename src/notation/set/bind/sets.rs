//! Binds sets. One that stands in a condition and uses the variables around it, as `{b^n}` does in
//! `{ a^n w | w in {b^n} }`, is no language of its own, and is spelt out as a condition.

use super::conditions::ranges_over_integers;
use super::{Binder, Bound, Unnamed, fault};
use crate::model::set::{Arithmetic, Builder, Condition, Factor, Number, Relation, Slot, Sort, Transform};
use crate::model::{Operation, Set, Word, symbols};
use crate::notation::set::fault::{DoubtKind, FaultKind};
use crate::notation::set::mentions::{Depth, Mentions};
use crate::notation::set::syntax::{self, Element, Name};
use std::sync::Arc;

/// The most copies that `A^n` stands for.
const MOST_COPIES: i64 = 200;

impl Binder<'_> {
    /// A set that has no variables but those of its own braces. `a^n b^n` gets the braces that it lacks.
    pub fn definition(&mut self, set: &syntax::Set) -> Bound<Set> {
        let mut mentions = Mentions::new(Depth::OwnBraces);
        mentions.set(set);
        if mentions.list.is_empty() {
            return self.set(set);
        }
        let pattern = vec![syntax::Factor::AnyOf(Box::new(set.clone()))];
        self.element(&Element { pattern, condition: None })
    }

    fn set(&mut self, set: &syntax::Set) -> Bound<Set> {
        self.count_part()?;
        let mut each = |parts: &[syntax::Set]| parts.iter().map(|part| self.set(part)).collect::<Bound<Vec<_>>>();
        Ok(match set {
            syntax::Set::Word(symbols) => Set::Word(self.word(symbols)),
            syntax::Set::Variable(name) => return fault(FaultKind::Stray, name.place),
            syntax::Set::Alphabet => Set::letters(self.alphabet.size()),
            syntax::Set::Called(index) => {
                let (name, model) = &self.names.languages[*index];
                Set::Called(name.clone(), model.clone())
            }
            syntax::Set::Braces(elements) => {
                let mut parts = elements.iter().map(|element| self.element(element)).collect::<Bound<Vec<_>>>()?;
                if parts.len() == 1 { parts.remove(0) } else { Set::Built(Operation::Union, parts) }
            }
            syntax::Set::Built(operation, parts) => joined(operation, each(parts)?),
            syntax::Set::Derived(transform, parts) => Set::Derived(transform.clone(), each(parts)?),
            syntax::Set::Complement(inner) => self.set(inner)?.complement(self.alphabet.size()),
            syntax::Set::Power(inner, syntax::Number::Constant(copies @ 0..=MOST_COPIES), _) => {
                Set::Derived(Transform::Copies(*copies as usize), vec![self.set(inner)?])
            }
            syntax::Set::Power(_, syntax::Number::Constant(_), place) => {
                return fault(FaultKind::NumberTooLarge, *place);
            }
            syntax::Set::Power(.., place) => return fault(FaultKind::Expected("a plain number"), *place),
            syntax::Set::Map(inner, images) => self.map(inner, images)?,
            syntax::Set::InverseMap(inner, listed) => {
                let inner = self.set(inner)?;
                let listed: Vec<(&Name, Word)> = listed.iter().map(|(name, image)| (name, self.word(image))).collect();
                Set::Derived(Transform::Preimage(self.images(listed, self.alphabet.size())?), vec![inner])
            }
        })
    }

    /// The image of each of the first `width` symbols. Those that are not listed stay as they are.
    fn images(&self, listed: Vec<(&Name, Word)>, width: usize) -> Bound<Vec<Word>> {
        let mut images: Vec<Word> = symbols(width).map(|symbol| vec![symbol]).collect();
        for (name, image) in listed {
            match self.alphabet.find(&name.text).and_then(|symbol| images.get_mut(symbol.index())) {
                Some(entry) => *entry = image,
                None => return fault(FaultKind::UnknownSymbol, name.place),
            }
        }
        Ok(images)
    }

    fn map(&mut self, inner: &syntax::Set, listed: &[(Name, syntax::Set)]) -> Bound<Set> {
        let mut parts = vec![self.set(inner)?];
        for (_, image) in listed {
            parts.push(self.set(image)?);
        }
        let word = |image: &Set| if let Set::Word(word) = image { Some(word.clone()) } else { None };
        if let Some(words) = parts[1..].iter().map(word).collect::<Option<Vec<Word>>>() {
            let images =
                self.images(listed.iter().map(|(name, _)| name).zip(words).collect(), self.alphabet.width())?;
            parts.truncate(1);
            return Ok(Set::Built(Operation::Image(images), parts));
        }
        let mut replaced = Vec::new();
        for (name, _) in listed {
            match self.alphabet.find(&name.text) {
                Some(symbol) if !replaced.contains(&symbol) => replaced.push(symbol),
                Some(_) | None => return fault(FaultKind::UnknownSymbol, name.place),
            }
        }
        Ok(Set::Derived(Transform::Substitution(replaced), parts))
    }

    /// An element with variables of its own only.
    fn element(&mut self, element: &Element) -> Bound<Set> {
        let outer = std::mem::take(&mut self.scope);
        let bound = self.element_in_scope(element);
        self.scope = outer;
        bound
    }

    fn element_in_scope(&mut self, element: &Element) -> Bound<Set> {
        self.own_variables(element, &[])?;
        let (pattern, unnamed, condition) = self.pattern_and_condition(element)?;
        let variables = std::mem::take(&mut self.scope.variables);
        let condition = Condition::all([condition].into_iter().chain(unnamed.facts));
        Ok(match Factor::plain_word(&pattern) {
            Some(word) if condition == Condition::TRUE => Set::Word(word),
            _ => Set::Builder(Arc::new(Builder { pattern, condition, variables, size: self.alphabet.size() })),
        })
    }

    fn pattern_and_condition(&mut self, element: &Element) -> Bound<(Vec<Factor>, Unnamed, Condition)> {
        let mut unnamed = Unnamed::default();
        let pattern = self.pattern(&element.pattern, &mut unnamed)?;
        let condition = element.condition.as_ref().map_or(Ok(Condition::TRUE), |condition| self.closed(condition))?;
        Ok((pattern, unnamed, condition))
    }

    /// Whether a variable of an element's pattern is the element's own although one of that name is in scope: it is if
    /// the element has a condition on it, or if it is the very word that is being tested.
    fn shadows(element: &Element, name: &str, subject: &[String]) -> bool {
        let is_constrained = element
            .condition
            .as_ref()
            .is_some_and(|condition| Mentions::of_condition(condition, Depth::OwnBraces).has(name));
        is_constrained || subject.iter().any(|own| own == name)
    }

    /// Declares the variables of an element's pattern.
    fn own_variables(&mut self, element: &Element, subject: &[String]) -> Bound<Vec<Slot>> {
        let mentions = Mentions::of_pattern(&element.pattern);
        let no_condition = syntax::Condition::TRUE;
        let condition = element.condition.as_ref().unwrap_or(&no_condition);
        let mut slots = Vec::new();
        for first in mentions.firsts() {
            let name = first.name;
            if self.scope.find(&name.text).is_some() && !Binder::shadows(element, &name.text, subject) {
                continue;
            }
            // A letter that is missing from the alphabet must not silently become "any word".
            let is_spoken_of = condition.mentions_any(std::slice::from_ref(name));
            if first.sort == Sort::Word && !name.suggests_a_word() && !is_spoken_of {
                return fault(FaultKind::Stray, name.place);
            }
            if ranges_over_integers(name, &[condition]) && !is_exponent(name, &element.pattern) {
                return fault(FaultKind::NegativeExponent, name.place);
            }
            slots.push(self.declare(name, first.sort)?);
            if let Some(meaning) = self.scope.meanings.last_mut() {
                meaning.is_of_pattern = true;
            }
        }
        Ok(slots)
    }

    /// The first variable around the set that it uses. `subject` has the variables of the word that is being tested.
    fn dependence(&mut self, set: &syntax::Set, subject: &[String]) -> Option<Name> {
        match set {
            syntax::Set::Word(_) | syntax::Set::Alphabet | syntax::Set::Called(_) => None,
            syntax::Set::Variable(name) => Some(name.clone()),
            syntax::Set::Braces(elements) => elements.iter().find_map(|element| self.dependence_of(element, subject)),
            syntax::Set::Built(_, parts) | syntax::Set::Derived(_, parts) => {
                parts.iter().find_map(|part| self.dependence(part, subject))
            }
            syntax::Set::Complement(inner) | syntax::Set::InverseMap(inner, _) => self.dependence(inner, subject),
            syntax::Set::Map(inner, images) => {
                let mut parts = [&**inner].into_iter().chain(images.iter().map(|(_, image)| image));
                parts.find_map(|part| self.dependence(part, subject))
            }
            syntax::Set::Power(inner, exponent, _) => {
                let in_exponent = Mentions::of_number(exponent).list.first().map(|mention| mention.name.clone());
                in_exponent.or_else(|| self.dependence(inner, subject))
            }
        }
    }

    fn dependence_of(&mut self, element: &Element, subject: &[String]) -> Option<Name> {
        let pattern = Mentions::of_pattern(&element.pattern);
        let mut all = Mentions::new(Depth::IntoBraces);
        all.element(element);
        let mut found = None;
        for first in all.firsts() {
            let name = first.name;
            if self.scope.find(&name.text).is_none() {
                continue;
            }
            if !pattern.has(&name.text) || !Binder::shadows(element, &name.text, subject) {
                found.get_or_insert(name.clone());
            } else if !subject.contains(&name.text) {
                self.doubt(DoubtKind::Shadowed, name.place);
            }
        }
        found
    }

    /// That the word is in the set.
    pub(super) fn membership(&mut self, word: Vec<Factor>, set: &syntax::Set, subject: &[String]) -> Bound<Condition> {
        self.count_part()?;
        let Some(variable) = self.dependence(set, subject) else { return Ok(Condition::In(word, self.set(set)?)) };
        let mut each = |parts: &[syntax::Set]| {
            parts.iter().map(|part| self.membership(word.clone(), part, subject)).collect::<Bound<Vec<_>>>()
        };
        Ok(match set {
            syntax::Set::Braces(elements) => {
                let cases = elements.iter().map(|element| self.instance_of(word.clone(), element, subject));
                let mut cases = cases.collect::<Bound<Vec<_>>>()?;
                if cases.len() == 1 { cases.remove(0) } else { Condition::Any(cases) }
            }
            syntax::Set::Built(Operation::Union, parts) => Condition::Any(each(parts)?),
            syntax::Set::Built(Operation::Intersection, parts) => Condition::all(each(parts)?),
            syntax::Set::Built(Operation::Difference, parts) => {
                let mut parts = each(parts)?.into_iter();
                Condition::all(parts.next().into_iter().chain(parts.map(Condition::negated)))
            }
            syntax::Set::Built(Operation::Reverse, parts) => {
                self.membership(vec![Factor::Reversed(word)], &parts[0], subject)?
            }
            syntax::Set::Complement(inner) => self.membership(word, inner, subject)?.negated(),
            syntax::Set::Power(inner, exponent, _) if !is_one_word(inner) => {
                let Some(length) = common_length(inner) else { return fault(FaultKind::Dependent, variable.place) };
                let mut unnamed = Unnamed::default();
                let copies = self.number(exponent, &mut unnamed)?;
                let total = if length == 1 {
                    copies
                } else {
                    Number::Constant(length as i64).apply(Arithmetic::Multiply, copies)
                };
                let is_as_long = Condition::Compare(Number::Count(Word::new(), word.clone()), Relation::Equal, total);
                unnamed.around(Condition::all([Condition::In(word, self.set(inner)?.star()), is_as_long]))
            }
            _ if is_spelt_out(set) => {
                let mut unnamed = Unnamed::default();
                let pattern = self.any_word_of(set, subject, &mut unnamed)?;
                unnamed.around(Condition::SameWord(word, pattern))
            }
            syntax::Set::Word(_)
            | syntax::Set::Variable(_)
            | syntax::Set::Alphabet
            | syntax::Set::Called(_)
            | syntax::Set::Built(..)
            | syntax::Set::Derived(..)
            | syntax::Set::Power(..)
            | syntax::Set::Map(..)
            | syntax::Set::InverseMap(..) => return fault(FaultKind::Dependent, variable.place),
        })
    }

    /// That the word is the element's pattern, for some values of the element's own variables that meet its condition.
    pub(super) fn instance_of(&mut self, word: Vec<Factor>, element: &Element, subject: &[String]) -> Bound<Condition> {
        let outer = self.scope.meanings.len();
        let own = self.own_variables(element, subject)?;
        let (pattern, mut unnamed, condition) = self.pattern_and_condition(element)?;
        self.scope.meanings.truncate(outer);
        unnamed.slots.extend(own);
        Ok(unnamed.around(Condition::all([Condition::SameWord(word, pattern), condition])))
    }

    /// A pattern for any one word of the set.
    pub(super) fn any_word_of(
        &mut self,
        set: &syntax::Set,
        subject: &[String],
        unnamed: &mut Unnamed,
    ) -> Bound<Vec<Factor>> {
        self.count_part()?;
        Ok(match set {
            syntax::Set::Word(symbols) => Factor::letters(&self.word(symbols)),
            syntax::Set::Variable(name) => vec![Factor::Word(self.meaning(name, Sort::Word)?.slot)],
            syntax::Set::Braces(elements) if is_one_word(set) => self.pattern(&elements[0].pattern, unnamed)?,
            syntax::Set::Built(Operation::Concat, parts) => {
                parts.iter().map(|part| self.any_word_of(part, subject, unnamed)).collect::<Bound<Vec<_>>>()?.concat()
            }
            syntax::Set::Power(inner, exponent, _) if is_one_word(inner) => {
                vec![Factor::Power(self.any_word_of(inner, subject, unnamed)?, self.number(exponent, unnamed)?)]
            }
            syntax::Set::Built(Operation::Star, parts) | syntax::Set::Derived(Transform::OneOrMore, parts)
                if is_one_word(&parts[0]) =>
            {
                let base = self.any_word_of(&parts[0], subject, unnamed)?;
                let fewest = if matches!(set, syntax::Set::Derived(..)) { 1 } else { 0 };
                vec![self.repeated(base, fewest, unnamed)?]
            }
            syntax::Set::Alphabet
            | syntax::Set::Called(_)
            | syntax::Set::Braces(_)
            | syntax::Set::Built(..)
            | syntax::Set::Derived(..)
            | syntax::Set::Complement(_)
            | syntax::Set::Power(..)
            | syntax::Set::Map(..)
            | syntax::Set::InverseMap(..) => {
                let word = vec![Factor::Word(self.unnamed(Sort::Word, unnamed)?)];
                let fact = self.membership(word.clone(), set, subject)?;
                unnamed.facts.push(fact);
                word
            }
        })
    }
}

/// With the neighbouring words of a concatenation as one.
fn joined(operation: &Operation, parts: Vec<Set>) -> Set {
    if *operation != Operation::Concat {
        return Set::Built(operation.clone(), parts);
    }
    let mut merged: Vec<Set> = Vec::new();
    for part in parts {
        match (merged.last_mut(), part) {
            (Some(Set::Word(last)), Set::Word(word)) => last.extend(word),
            (_, part) => merged.push(part),
        }
    }
    if merged.len() == 1 { merged.remove(0) } else { Set::Built(Operation::Concat, merged) }
}

/// Whether the set has one word once the variables around it have values.
fn is_one_word(set: &syntax::Set) -> bool {
    match set {
        syntax::Set::Word(_) | syntax::Set::Variable(_) => true,
        syntax::Set::Braces(elements) => matches!(&elements[..], [only] if written_length(only).is_some()),
        syntax::Set::Built(Operation::Concat, parts) => parts.iter().all(is_one_word),
        syntax::Set::Power(inner, ..) => is_one_word(inner),
        syntax::Set::Alphabet
        | syntax::Set::Called(_)
        | syntax::Set::Built(..)
        | syntax::Set::Derived(..)
        | syntax::Set::Complement(_)
        | syntax::Set::Map(..)
        | syntax::Set::InverseMap(..) => false,
    }
}

/// Whether [`Binder::any_word_of`] takes the set apart.
fn is_spelt_out(set: &syntax::Set) -> bool {
    match set {
        syntax::Set::Built(Operation::Star, parts) | syntax::Set::Derived(Transform::OneOrMore, parts) => {
            is_one_word(&parts[0])
        }
        syntax::Set::Built(Operation::Concat, _) => true,
        other @ (syntax::Set::Word(_)
        | syntax::Set::Variable(_)
        | syntax::Set::Alphabet
        | syntax::Set::Called(_)
        | syntax::Set::Braces(_)
        | syntax::Set::Built(..)
        | syntax::Set::Derived(..)
        | syntax::Set::Complement(_)
        | syntax::Set::Power(..)
        | syntax::Set::Map(..)
        | syntax::Set::InverseMap(..)) => is_one_word(other),
    }
}

/// The length of an element that is a word written out.
fn written_length(element: &Element) -> Option<usize> {
    let is_written =
        element.condition.is_none() && element.pattern.iter().all(|factor| matches!(factor, syntax::Factor::Symbol(_)));
    is_written.then_some(element.pattern.len())
}

/// The length of all words of a set that lists them, if it is the same and not zero.
fn common_length(set: &syntax::Set) -> Option<usize> {
    let lengths: Vec<usize> = match set {
        syntax::Set::Alphabet => vec![1],
        syntax::Set::Word(symbols) => vec![symbols.len()],
        syntax::Set::Braces(elements) => elements.iter().map(written_length).collect::<Option<_>>()?,
        syntax::Set::Built(Operation::Union, parts) => parts.iter().map(common_length).collect::<Option<_>>()?,
        syntax::Set::Built(Operation::Concat, parts) => vec![parts.iter().map(common_length).sum::<Option<usize>>()?],
        syntax::Set::Variable(_)
        | syntax::Set::Called(_)
        | syntax::Set::Built(..)
        | syntax::Set::Derived(..)
        | syntax::Set::Complement(_)
        | syntax::Set::Power(..)
        | syntax::Set::Map(..)
        | syntax::Set::InverseMap(..) => return None,
    };
    lengths.first().copied().filter(|&first| first > 0 && lengths.iter().all(|&length| length == first))
}

/// Whether the variable is a whole exponent of the pattern, and so cannot be negative anyway.
fn is_exponent(name: &Name, pattern: &[syntax::Factor]) -> bool {
    pattern.iter().any(|factor| matches!(factor, syntax::Factor::Power(_, exponent) if exponent.is_variable(name)))
}
