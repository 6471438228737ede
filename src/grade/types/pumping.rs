//! The pumping lemmas as a game: the student picks the word and the exponents, and every decomposition is tried.
//! Only a few values of n can be tried, so this is never a proof.

use crate::decide::member::Tester;
use crate::decide::member::set::Assignment;
use crate::decide::{Limits, Subject};
use crate::exercise::{Exercise, Feedback, Key, Refusal, Setup};
use crate::grade::marking::{Bound, Marking, conclude, source};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Solution, Type, Unsolved};
use crate::model::set::{Declared, Factor, Number, Slot, Sort};
use crate::model::{Alphabet, Budget, Exhausted, Symbol, Word, Work};
use crate::notation::worked::pumping::{self, Pumping};
use crate::notation::{Diagnostic, excerpt};
use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::Deserialize;
use std::sync::Arc;

const QUESTION: Key<Lemma> = Key::new("question", "Which lemma a `pumping` exercise uses.");

pub const TYPE: Type = Type { name: "pumping", keys: &[&QUESTION], build };

/// A proof may assume that the pumping length is not tiny, since any larger one is a pumping length too.
const LENGTHS: std::ops::RangeInclusive<usize> = 3..=8;
const LONGEST_WORD: usize = 2_000;

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(inline)]
enum Lemma {
    Regular,
    ContextFree,
}

struct Pump {
    given: Arc<Subject>,
    lemma: Lemma,
}

fn build(setup: &mut Setup) -> Built {
    let given = setup.given()?.subject.clone();
    Ok(Box::new(Pump { given, lemma: setup.need(&QUESTION, "\"regular\"")? }))
}

struct Game<'a> {
    tester: Tester<'a>,
    known: FxHashMap<Word, bool>,
    budget: Budget,
}

impl Game<'_> {
    fn is_member(&mut self, word: Word) -> Work<bool> {
        self.budget.spend(word.len())?;
        if let Some(&known) = self.known.get(&word) {
            return Ok(known);
        }
        let member = self.tester.test_within(&word, &mut self.budget).known().ok_or(Exhausted)?;
        Ok(*self.known.entry(word).or_insert(member))
    }

    /// The cuts of a decomposition uvwxy that every exponent leaves in the language. In the regular lemma, w and x
    /// are empty and v ends within the first n symbols.
    fn survivor(
        &mut self,
        word: &[Symbol],
        n: usize,
        exponents: &[usize],
        context_free: bool,
    ) -> Work<Option<[usize; 4]>> {
        for from in 0..if context_free { word.len() } else { n } {
            let end = word.len().min(if context_free { from + n } else { n });
            let cuts = (from..=end).flat_map(|b| (b..=end).flat_map(move |c| (c..=end).map(move |d| [from, b, c, d])));
            'cuts: for [a, b, c, d] in
                cuts.filter(|&[a, b, c, d]| if context_free { a < b || c < d } else { a < b && b == d })
            {
                for &copies in exponents {
                    if !self.is_member(
                        [&word[..a], &word[a..b].repeat(copies), &word[b..c], &word[c..d].repeat(copies), &word[d..]]
                            .concat(),
                    )? {
                        continue 'cuts;
                    }
                }
                return Ok(Some([a, b, c, d]));
            }
        }
        Ok(None)
    }
}

/// The word and the exponents for one n. `None` if they are too large, or a value is no natural number.
fn instance(pattern: &[Factor], exponents: &[Number], n: usize, limits: &Limits) -> Option<(Word, Vec<usize>)> {
    let variables = [Declared { name: "n".to_owned(), sort: Sort::Number }];
    let mut values = Assignment::new(&variables, limits);
    values.set(Slot(0), n as u64);
    let budget = &mut limits.slices();
    let word = values.word(pattern, LONGEST_WORD, budget).ok()??;
    let copies = |number| {
        usize::try_from(values.natural(number, budget).ok()??).ok().filter(|&copies| copies <= 50 * LONGEST_WORD)
    };
    Some((word, exponents.iter().map(copies).collect::<Option<_>>()?))
}

fn mark(given: &Subject, context_free: bool, answer: &Pumping, alphabet: &Alphabet) -> Marking {
    let Pumping { word: pattern, exponents } = answer;
    let (word_span, pump_span) = (pattern.span, exponents.span);
    let mut game = Game { tester: given.tester(), known: FxHashMap::default(), budget: given.limits.search() };
    let (mut marking, mut tried) = (Marking::of("parts (the word and the exponents)"), Vec::new());
    // A word that does not grow with n is long enough for the values that are tried, but not for all.
    if instance(&pattern.value, &[], LONGEST_WORD + 1, &given.limits).is_some() {
        marking.count(Some(
            Diagnostic::error("for large n the word is shorter than n").at(word_span).hint("write it in terms of n"),
        ));
        return marking;
    }
    for n in LENGTHS {
        let Some((word, exponents)) = instance(&pattern.value, &exponents.value, n, &given.limits) else {
            continue;
        };
        let shown = |part: &[Symbol]| excerpt(&alphabet.show(part));
        let outcome = game.is_member(word.clone()).and_then(|is_member| match () {
            () if !is_member => {
                Ok(Some((format!("for n = {n} the word {} is not in the language", shown(&word)), word_span)))
            }
            () if word.len() < n => {
                Ok(Some((format!("for n = {n} the word {} is shorter than n", shown(&word)), word_span)))
            }
            () => Ok(game.survivor(&word, n, &exponents, context_free)?.map(|[a, b, c, d]| {
                let [u, v, w, x, y] = [&word[..a], &word[a..b], &word[b..c], &word[c..d], &word[d..]].map(shown);
                let parts = if context_free {
                    format!("u = {u}, v = {v}, w = {w}, x = {x}, y = {y}")
                } else {
                    format!("x = {u}, y = {v}, z = {y}")
                };
                (
                    format!("for n = {n} the decomposition {parts} stays in the language when pumped as you say"),
                    pump_span,
                )
            })),
        });
        match outcome {
            Err(Exhausted) => break,
            Ok(None) => tried.push(n),
            Ok(Some((message, place))) => {
                marking.right += usize::from(place == pump_span);
                (marking.total, marking.faults) = (2, vec![Diagnostic::error(message).at(place)]);
                return marking;
            }
        }
    }
    match tried[..] {
        [first, .., last] => {
            marking.bound =
                Some(Bound { what: format!("on every decomposition for n from {first} to {last}"), length: None })
        }
        _ => {
            marking.undecided = Some(
                Diagnostic::error("the word grows too fast, or is undefined, to be tried for enough values of n")
                    .at(word_span),
            )
        }
    }
    marking
}

impl Marker for Pump {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        let is_context_free = self.lemma == Lemma::ContextFree;
        conclude(exercise, text, pumping::read(source(exercise, text)), |answer, alphabet| {
            mark(&self.given, is_context_free, answer, alphabet)
        })
    }

    fn lint(&self, exercise: &Exercise) -> Vec<Refusal> {
        if self.given.dfa().is_some() || (self.lemma == Lemma::ContextFree && self.given.grammar().is_some()) {
            return vec![Refusal::of_given(exercise, "this language can be pumped, so no answer is right")];
        }
        Vec::new()
    }

    fn solve(&self, _: &Exercise) -> Solution {
        Err(Unsolved::NotComputed)
    }

    fn example(&self) -> &'static str {
        "word: b a^(2n) b\npump: 3"
    }
}

#[cfg(test)]
mod tests {
    use crate::grade::types::trial::Trial;

    #[test]
    fn the_word_and_the_exponent_are_found_in_a_written_proof() {
        Trial::of("pumping", "question = 'regular'", "set", "{ a^i b^j | i > j }")
            .right(&[
                "z = a^(n+1) b^n, i = 0",
                "Wort: w = a^(n+1) b^n\nExponent: i = 0",
                "Let p be the pumping length. Choose $s = a^{p+1}b^p \\in L$, so that $|s| \\geq p$.\nWrite s = xyz with y = a^k and k >= 1.\nThen for i = 0 the word is not in L.",
            ])
            .wrong(&["Take w = a^(n+1) b^n and pump with i = 2."])
            .review(&["word: a^(n+1) b^n\npump: 0\npump: 2"])
            .invalid(&["word: a^(n+1) b^n"]);
    }
}
