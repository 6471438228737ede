//! The pumping lemmas as a game: the student picks the word and the exponents, and every decomposition is tried.
//! Only a few values of n can be tried, so this is never a proof.

use super::lists::labelled;
use super::{Marked, Marking};
use crate::decide::Subject;
use crate::decide::member::{Tester, values};
use crate::model::{Budget, Exhausted, Symbol, Word, Work};
use crate::notation::text::undressed;
use crate::notation::{Diagnostic, Reader, excerpt, set};
use rustc_hash::FxHashMap;

/// A proof may assume that the pumping length is not tiny, since any larger one is a pumping length too.
const LENGTHS: std::ops::RangeInclusive<usize> = 3..=8;
const LONGEST_WORD: usize = 2_000;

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

pub(super) fn mark<'a>(given: &Subject, context_free: bool, reader: &mut Reader<'a>) -> Marked {
    let (mut word_text, mut pump_text): (Option<&'a str>, Option<&'a str>) = (None, None);
    // Both may stand on one line: `z = a^n b^n, i = 2`.
    let halves = |line: &'a str| {
        line.rsplit_once([',', ';'])
            .filter(|(first, second)| [first, second].iter().all(|half| half.contains([':', '='])))
            .map_or(vec![line], |(first, second)| vec![first, second])
    };
    for line in reader.clean.lines().map(undressed).flat_map(halves) {
        let (label, value) = labelled(line, reader);
        let (label, value) = (
            label.to_lowercase(),
            value
                .rsplit_once('=')
                .filter(|_| !reader.declared.uses('='))
                .map_or(value, |(_, value)| value)
                .trim_end_matches('.'),
        );
        match label.rsplit(' ').next().unwrap_or_default() {
            "word" | "string" | "w" | "z" | "s" if word_text.is_none() => word_text = Some(value),
            "pump" | "exponent" | "exponents" | "i" | "k" if pump_text.is_none() => {
                pump_text = Some(value.trim().trim_matches(['{', '}']))
            }
            _ => reader.skip(line),
        }
    }
    let lacking = |line: &str| {
        Diagnostic::error(format!("there is no line `{line}: ...`"))
            .hint("write two lines such as `word: a^n b^n` and `pump: 2`")
    };
    let (word_text, pump_text) = (word_text.ok_or_else(|| lacking("word"))?, pump_text.ok_or_else(|| lacking("pump"))?);
    let (pattern, exponents) = (set::read_word_pattern(word_text, reader)?, set::read_numbers(pump_text, reader)?);
    let mut game = Game { tester: given.tester(), known: FxHashMap::default(), budget: given.limits.search() };
    let (mut marking, mut tried) = (Marking::of("parts (the word and the exponents)"), Vec::new());
    // A word that does not grow with n is long enough for the values that are tried, but not for all.
    if values::instance(&pattern, &[], LONGEST_WORD + 1, LONGEST_WORD, &given.limits).is_some() {
        marking.count(Some(
            reader.error(word_text, "for large n the word is shorter than n").hint("write it in terms of n"),
        ));
        return Ok(marking);
    }
    for n in LENGTHS {
        let Some((word, exponents)) = values::instance(&pattern, &exponents, n, LONGEST_WORD, &given.limits) else {
            continue;
        };
        let shown = |part: &[Symbol]| excerpt(&reader.alphabet.show(part));
        let outcome = game.is_member(word.clone()).and_then(|is_member| match () {
            () if !is_member => {
                Ok(Some((format!("for n = {n} the word {} is not in the language", shown(&word)), word_text)))
            }
            () if word.len() < n => {
                Ok(Some((format!("for n = {n} the word {} is shorter than n", shown(&word)), word_text)))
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
                    pump_text,
                )
            })),
        });
        match outcome {
            Err(Exhausted) => break,
            Ok(None) => tried.push(n),
            Ok(Some((message, place))) => {
                marking.right += usize::from(place.as_ptr() == pump_text.as_ptr());
                (marking.total, marking.faults) = (2, vec![reader.error(place, message)]);
                return Ok(marking);
            }
        }
    }
    match tried[..] {
        [first, .., last] => {
            marking.bound = Some((format!("on every decomposition for n from {first} to {last}"), None))
        }
        _ => {
            marking.undecided = Some(
                reader.error(word_text, "the word grows too fast, or is undefined, to be tried for enough values of n"),
            )
        }
    }
    Ok(marking)
}
