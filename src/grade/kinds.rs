//! What kind of mistake an answer makes. Each statement is true of the whole difference, or says to which length.

use crate::decide::{Common, Difference, Feature, Side, Subject, compare};
use crate::model::pda::Acceptance;
use crate::model::{Alphabet, Automaton, Dfa, Interner, Model, Operation, Set, State, Word, symbols};
use num_bigint::BigUint;
use std::sync::Arc;

struct Case<'a> {
    reference: &'a Subject,
    answer: &'a Subject,
    difference: &'a Difference,
    alphabet: &'a Alphabet,
}

pub fn describe(reference: &Subject, answer: &Subject, difference: &Difference, alphabet: &Alphabet) -> Vec<String> {
    let case = Case { reference, answer, difference, alphabet };
    // A search that was stopped on some words says nothing of the whole difference.
    let has_counts = |side: Side, words: &[Word]| {
        words.is_empty()
            == difference
                .tallies
                .iter()
                .all(|tally| *if side == Side::Missing { &tally.missing } else { &tally.extra } == BigUint::ZERO)
    };
    if difference.tallies.is_empty()
        || !(difference.is_exact()
            || has_counts(Side::Missing, &difference.missing) && has_counts(Side::Extra, &difference.extra))
    {
        return Vec::new();
    }
    if let Some(whole_story) = case.only_epsilon().or_else(|| case.complement()).or_else(|| case.other_convention()) {
        return vec![whole_story];
    }
    [case.one_sided(), case.common_feature(), case.confused_prefixes()].into_iter().flatten().collect()
}

impl Case<'_> {
    fn scope(&self) -> String {
        self.difference
            .depth()
            .filter(|_| !self.difference.is_exact())
            .map_or(String::new(), |depth| format!(" (up to length {depth})"))
    }

    fn only_epsilon(&self) -> Option<String> {
        let should = if self.difference.missing.is_empty() { "should not be" } else { "should be" };
        self.difference
            .wrong_words()
            .all(Vec::is_empty)
            .then(|| format!("Only the empty word ε is wrong{}: it {should} in the language.", self.scope()))
    }

    fn complement(&self) -> Option<String> {
        let size = self.reference.size;
        let all_wrong = self.difference.shared.is_empty()
            && self
                .difference
                .tallies
                .iter()
                .zip(0..)
                .all(|(tally, length)| &tally.missing + &tally.extra == BigUint::from(size).pow(length));
        (all_wrong && (!self.difference.is_exact() || self.is_right(Model::Set(self.as_set().complement(size))))).then(
            || {
                format!(
                    "This is the complement of the right language{}: every word is on the wrong side.",
                    self.scope()
                )
            },
        )
    }

    fn as_set(&self) -> Set {
        Set::Named(Arc::new(self.answer.model.clone()))
    }

    fn is_right(&self, model: Model) -> bool {
        let variant = self.answer.sibling(model);
        self.difference.is_mended_by(&variant.tester()) && compare(self.reference, &variant).is_same()
    }

    fn other_convention(&self) -> Option<String> {
        let mut variants = Vec::new();
        if let Model::Pda(pda) = &self.answer.model {
            let modes = [
                (Acceptance::FinalState, "final state"),
                (Acceptance::EmptyStack, "empty stack"),
                (Acceptance::Both, "final state and empty stack together"),
            ];
            let own = modes.iter().find(|mode| mode.0 == pda.accept)?.1;
            for (accept, other) in modes.into_iter().filter(|mode| mode.0 != pda.accept) {
                variants.push((
                    Model::Pda(crate::model::Pda { accept, ..pda.clone() }),
                    format!("This would be right if it accepted by {other}, but here it accepts by {own}."),
                ));
            }
            let mut turned = pda.clone();
            turned
                .moves
                .iter_mut()
                .for_each(|step| [&mut step.pop, &mut step.push].into_iter().for_each(|symbols| symbols.reverse()));
            variants.push((
                Model::Pda(turned),
                "This would be right if the top of the stack were on the right, but here it is on the left.".to_owned(),
            ));
        }
        // A reversal keeps the number of words of each length.
        if self.difference.tallies.iter().all(|tally| tally.missing == tally.extra) {
            variants.push((
                Model::Set(Set::Built(Operation::Reverse, vec![self.as_set()])),
                "This is the reversal of the right language: every word is backwards.".to_owned(),
            ));
        }
        variants.into_iter().find_map(|(model, sentence)| self.is_right(model).then_some(sentence))
    }

    fn one_sided(&self) -> Option<String> {
        match (self.difference.missing.is_empty(), self.difference.extra.is_empty(), self.difference.shared.is_empty())
        {
            (false, true, true) => Some(format!("The answer has no word at all{}.", self.scope())),
            (false, true, _) => {
                Some(format!("Too strict{}: every word of the answer is right, but some are missing.", self.scope()))
            }
            (true, false, _) => {
                Some(format!("Too generous{}: no word is missing, but some do not belong.", self.scope()))
            }
            _ => None,
        }
    }

    fn common_feature(&self) -> Option<String> {
        let sentence = |name: &str, feature: Feature| {
            let (verb, part) = match feature {
                Feature::Prefix(part) => ("starts with", part),
                Feature::Suffix(part) => ("ends with", part),
                Feature::Factor(part) => ("contains", part),
            };
            format!("Every {name} word{} {verb} `{}`.", self.scope(), self.alphabet.spell(&part))
        };
        match self.difference.common(self.reference.size, &self.reference.limits) {
            Common::ToAll(feature) => Some(sentence("wrong", feature)),
            Common::BySide { missing, extra } => {
                let sides = [("missing", missing), ("extra", extra)].into_iter();
                let sentences = sides.filter_map(|(name, feature)| Some(sentence(name, feature?)));
                sentences.reduce(|first, second| format!("{first} {second}"))
            }
        }
    }

    /// Myhill and Nerode: words that a suffix tells apart need different states.
    fn confused_prefixes(&self) -> Option<String> {
        let (Model::Automaton(automaton), Some(right)) = (&self.answer.model, self.reference.dfa()) else {
            return None;
        };
        let own = Dfa::from_deterministic(
            Some(automaton).filter(|automaton: &&Automaton| automaton.is_deterministic())?,
            self.alphabet.width(),
        );
        let mut first = vec![None::<(State, Word)>; own.size()];
        let mut clash = |(state, class): (State, State), word: &Word| {
            let (other_class, other) = first[state.index()].get_or_insert_with(|| (class, word.clone()));
            (state != Dfa::DEAD && *other_class != class)
                .then(|| (state, [(*other_class, other.clone()), (class, word.clone())]))
        };
        let (state, [(one_class, one), (other_class, other)]) =
            first_pair([&own, right], (own.start, right.start), self.reference.size, &mut clash)?;
        let tells = |(left, right_state): (State, State), word: &Word| {
            (right.is_final(left) != right.is_final(right_state)).then(|| (word.clone(), right.is_final(left)))
        };
        let (suffix, one_belongs) = first_pair([right, right], (one_class, other_class), self.reference.size, tells)?;
        let [inside, outside] = if one_belongs { [&one, &other] } else { [&other, &one] }
            .map(|prefix| self.alphabet.show(&[&prefix[..], &suffix].concat()));
        let (one, other, name) =
            (self.alphabet.show(&one), self.alphabet.show(&other), &automaton.states.names[state.index() - 1]);
        Some(format!(
            "`{one}` and `{other}` both lead to {name}, but they need different states: `{inside}` is in the language \
             and `{outside}` is not."
        ))
    }
}

/// Walks two automata in step, breadth first, until `found` says something of a pair and its word.
fn first_pair<T>(
    automata: [&Dfa; 2],
    start: (State, State),
    size: usize,
    mut found: impl FnMut((State, State), &Word) -> Option<T>,
) -> Option<T> {
    let (mut seen, mut words) = (Interner::default(), vec![Word::new()]);
    seen.intern(start);
    for entry in 0..2_000 {
        let pair = *seen.get(entry)?;
        if let Some(result) = found(pair, &words[entry]) {
            return Some(result);
        }
        for symbol in symbols(size) {
            if seen.intern((automata[0].step(pair.0, symbol), automata[1].step(pair.1, symbol))) == words.len() {
                words.push([&words[entry][..], &[symbol]].concat());
            }
        }
    }
    None
}
