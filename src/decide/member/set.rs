//! Membership in a set, straight from its definition, and the instances of a pattern.

use super::Tester;
use super::values::{Value, Values};
use crate::decide::Limits;
use crate::model::set::{Builder, Factor, Mentions, Number, Slot};
use crate::model::{Budget, Exhausted, Model, Operation, Set, Symbol, Word, Work, words_of_length};

pub fn contains(set: &Set, word: &[Symbol], limits: &Limits, budget: &mut Budget) -> Work<bool> {
    budget.spend(1)?;
    let (operation, parts) = match set {
        Set::Word(only) => return Ok(only == word),
        Set::Named(model) => return Tester::new(model, limits).decide(word, budget),
        Set::Builder(builder) => {
            let mut search = Instances {
                builder,
                values: Values::new(builder, word.len(), limits),
                target: Some(word),
                length: word.len(),
                found: Vec::new(),
            };
            return search.extend(&builder.pattern, &mut Word::new(), budget);
        }
        Set::Built(operation, parts) => (operation, parts),
    };
    let mut count = |parts: &[Set]| {
        parts.iter().try_fold(0, |sum, part| Ok(sum + usize::from(contains(part, word, limits, budget)?)))
    };
    match operation {
        Operation::Union => Ok(count(parts)? > 0),
        Operation::Intersection => Ok(count(parts)? == parts.len()),
        Operation::Difference => Ok(count(&parts[..1])? > 0 && count(&parts[1..])? == 0),
        Operation::Reverse => contains(&parts[0], &word.iter().rev().copied().collect::<Word>(), limits, budget),
        Operation::Concat | Operation::Star => {
            // A star is one part whose ends become starts at once.
            let mut ends: Vec<bool> = (0..=word.len()).map(|end| end == 0).collect();
            for part in parts {
                let mut next = if *operation == Operation::Star { ends.clone() } else { vec![false; ends.len()] };
                for from in 0..=word.len() {
                    let starts = if *operation == Operation::Star { next[from] } else { ends[from] };
                    for to in (from..=word.len().min(from.saturating_add(longest(part)))).filter(|_| starts) {
                        next[to] = next[to] || contains(part, &word[from..to], limits, budget)?;
                    }
                }
                ends = next;
            }
            Ok(ends[word.len()])
        }
        // A word has endlessly many preimages once a symbol is erased, so only the grammar can tell.
        Operation::Image(images) if images.iter().any(Vec::is_empty) => {
            let cfg = set.language(budget)?.grammar().ok_or(Exhausted)?;
            Tester::new(&Model::Cfg(cfg), limits).decide(word, budget)
        }
        Operation::Image(images) => {
            let mut pending = vec![(Word::new(), word)];
            while let Some((source, rest)) = pending.pop() {
                budget.spend(images.len() + source.len())?;
                if rest.is_empty() && contains(&parts[0], &source, limits, budget)? {
                    return Ok(true);
                }
                let undo = |(symbol, image): (usize, &Word)| {
                    Some(([&source[..], &[Symbol::new(symbol)]].concat(), rest.strip_prefix(&image[..])?))
                };
                pending.extend(images.iter().enumerate().filter_map(undo));
            }
            Ok(false)
        }
    }
}

/// A length that no word of the set exceeds.
fn longest(set: &Set) -> usize {
    match set {
        Set::Word(word) => word.len(),
        Set::Built(Operation::Union, parts) => parts.iter().map(longest).max().unwrap_or(0),
        _ => usize::MAX,
    }
}

/// The words of one length, some of them more than once.
pub fn instances(builder: &Builder, length: usize, limits: &Limits, budget: &mut Budget) -> Work<Vec<Word>> {
    let mut search =
        Instances { builder, values: Values::new(builder, length, limits), target: None, length, found: Vec::new() };
    search.extend(&builder.pattern, &mut Word::new(), budget)?;
    Ok(search.found)
}

/// Gives values to a pattern's variables from left to right, to spell one target word or all words of a length.
struct Instances<'a> {
    builder: &'a Builder,
    values: Values<'a>,
    target: Option<&'a [Symbol]>,
    length: usize,
    found: Vec<Word>,
}

impl Instances<'_> {
    /// Whether the target was spelt.
    fn extend(&mut self, factors: &[Factor], spelt: &mut Word, budget: &mut Budget) -> Work<bool> {
        budget.spend(8)?;
        let Some((factor, rest)) = factors.split_first() else {
            let holds = spelt.len() == self.length && self.values.holds(&self.builder.condition, budget)?;
            if holds && self.target.is_none() {
                budget.spend(32 + 2 * self.length)?;
                self.found.push(spelt.clone());
            }
            return Ok(holds && self.target.is_some());
        };
        let (from, mentions) = (spelt.len(), Mentions::of_factors(std::slice::from_ref(factor)));
        let unset = |slots: &[Slot]| slots.iter().copied().find(|&slot| !self.values.is_set(slot));
        let (slot, options): (Slot, Box<dyn Iterator<Item = Value>>) = match (
            unset(&mentions.words),
            unset(&mentions.numbers),
        ) {
            (Some(slot), _) => (slot, Box::new(self.words_for(slot, factors, from).map(Value::Word))),
            (_, Some(slot)) => {
                let plain = matches!(factor, Factor::Power(base, Number::Variable(_)) if matches!(base[..], [Factor::Letter(_), ..]));
                (
                    slot,
                    Box::new(
                        (0..=if plain { (self.length - from) as i64 } else { self.values.ceiling }).map(Value::Number),
                    ),
                )
            }
            _ => {
                let fits = self.values.append(std::slice::from_ref(factor), spelt, self.length, budget)?
                    && self.target.is_none_or(|target| target[from..].starts_with(&spelt[from..]));
                let done = fits && self.extend(rest, spelt, budget)?;
                spelt.truncate(from);
                return Ok(done);
            }
        };
        for value in options {
            self.values.set(slot, Some(value));
            if self.extend(factors, spelt, budget)? {
                return Ok(true);
            }
        }
        self.values.set(slot, None);
        Ok(false)
    }

    fn words_for(&self, slot: Slot, factors: &[Factor], from: usize) -> Box<dyn Iterator<Item = Word>> {
        let plain = [Factor::Word(slot)];
        let is_copy =
            |factor: &&Factor| **factor == plain[0] || matches!(factor, Factor::Reversed(inner) if *inner == plain);
        let (copies, room, size) = (factors.iter().filter(is_copy).count(), self.length - from, self.builder.size);
        let longest = room / copies.max(1);
        let lengths = if copies == factors.len() { longest..=longest } else { 0..=longest };
        match self.target.map(<[Symbol]>::to_vec) {
            None => Box::new(lengths.flat_map(move |length| words_of_length(size, length))),
            Some(target) => {
                let leads = factors[0] == plain[0];
                let starts = from..=if leads { from } else { self.length };
                let parts = starts.flat_map(move |start| lengths.clone().map(move |length| start..start + length));
                let parts = parts.filter_map(move |part| target.get(part).map(<[Symbol]>::to_vec));
                let both_ways =
                    move |part: Word| (!leads).then(|| part.iter().rev().copied().collect()).into_iter().chain([part]);
                Box::new(parts.filter(move |part| part.iter().all(|symbol| symbol.index() < size)).flat_map(both_ways))
            }
        }
    }
}
