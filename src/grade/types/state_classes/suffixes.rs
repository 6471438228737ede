//! For each pair of some words, a suffix that tells them apart.

use crate::decide::Description;
use crate::exercise::{Exercise, Feedback, Key, Refusal, Setup, refuse};
use crate::grade::marking::{Marking, conclude, source};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Solution, Unsolved};
use crate::model::{Alphabet, Budget, Exhausted, Word, Work, words_of_length};
use crate::notation::worked::suffixes;
use crate::notation::{Diagnostic, excerpt};
use std::sync::Arc;

pub const WORDS: Key<Vec<String>> = Key::new("words", "The words that suffixes must tell apart.");

/// The answer has a line for each pair.
const MOST_WORDS: usize = 20;

struct Suffixes {
    given: Arc<Description>,
    words: Vec<Word>,
}

pub fn build(setup: &mut Setup) -> Built {
    let given = setup.given()?.subject.clone();
    let words = setup.words(&WORDS)?;
    if !(2..=MOST_WORDS).contains(&words.len()) {
        let message = format!("this question needs 2 to {MOST_WORDS} `words` to tell apart");
        return refuse("question", message, "add a line such as words = [\"a\", \"ab\"]");
    }
    let same_class = |one: &Word, other: &Word| {
        one == other || given.dfa().is_some_and(|dfa| dfa.run(dfa.start, one) == dfa.run(dfa.start, other))
    };
    let has_twin = |&index: &usize| words[..index].iter().any(|earlier| same_class(earlier, &words[index]));
    if let Some(index) = (0..words.len()).find(has_twin) {
        return refuse(
            &format!("words.{index}"),
            "no suffix tells this word from an earlier one",
            "no answer could be right",
        );
    }
    Ok(Box::new(Suffixes { given, words }))
}

impl Suffixes {
    fn pairs(&self) -> impl Iterator<Item = [usize; 2]> {
        (0..self.words.len()).flat_map(|one| (one + 1..self.words.len()).map(move |other| [one, other]))
    }

    /// Each word of the pair with the suffix, and whether that is in the language.
    fn extended(&self, pair: [usize; 2], suffix: &Word, budget: &mut Budget) -> Work<[(Word, bool); 2]> {
        let tester = self.given.tester();
        let [one, other] = pair.map(|index| {
            let word = [&self.words[index][..], suffix].concat();
            let is_member = tester.test_within(&word, budget).known().ok_or(Exhausted)?;
            Ok((word, is_member))
        });
        Ok([one?, other?])
    }

    fn retell(&self, suffixes: &suffixes::Suffixes, alphabet: &Alphabet) -> String {
        let mut lines = String::new();
        for (pair, suffix) in suffixes {
            let [one, other] = pair.map(|index| alphabet.show(&self.words[index]));
            lines += &format!("{one}, {other}: {}\n", alphabet.show(&suffix.value));
        }
        lines
    }

    fn mark(&self, suffixes: &suffixes::Suffixes, alphabet: &Alphabet) -> Marking {
        let shown = |word: &Word| excerpt(&alphabet.show(word));
        let mut marking = Marking::of("pairs");
        for pair in self.pairs() {
            let Some(suffix) = suffixes.get(&pair) else {
                let [one, other] = pair.map(|index| shown(&self.words[index]));
                marking.count(Some(Diagnostic::error(format!("no suffix is given for {one} and {other}"))));
                continue;
            };
            match self.extended(pair, &suffix.value, &mut self.given.limits.search()) {
                Ok([(one, first), (other, second)]) => {
                    let place = if first { "in" } else { "outside" };
                    let message = format!("{} and {} are both {place} the language", shown(&one), shown(&other));
                    marking.count((first == second).then(|| Diagnostic::error(message).at(suffix.span)));
                }
                Err(Exhausted) => {
                    marking.undecided =
                        Some(Diagnostic::error("the work limit was reached on this suffix").at(suffix.span))
                }
            }
        }
        marking
    }

    /// The line of the solution for one pair, with the first suffix that will do.
    fn solved(&self, pair: [usize; 2], exercise: &Exercise) -> Solution {
        let mut budget = exercise.limits.search();
        let shown = |word: &Word| exercise.alphabet.show(word);
        let exact = self.given.dfa().and_then(|dfa| {
            let [one, other] = pair.map(|index| dfa.run(dfa.start, &self.words[index]));
            dfa.separating_word(one, other)
        });
        let all_words = (0..=exercise.limits.length).flat_map(|length| words_of_length(self.given.size, length));
        for suffix in exact.into_iter().chain(all_words) {
            budget.spend(1 + suffix.len())?;
            let [(one, has_one), (other, has_other)] = self.extended(pair, &suffix, &mut budget)?;
            if has_one != has_other {
                let [inside, outside] = if has_one { [&one, &other] } else { [&other, &one] }.map(shown);
                let [one, other] = pair.map(|index| shown(&self.words[index]));
                return Ok(format!(
                    "{one}, {other}: {}  // {inside} is in the language, and {outside} is not\n",
                    shown(&suffix)
                ));
            }
        }
        Err(Unsolved::NoneFound)
    }
}

impl Marker for Suffixes {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        conclude(
            exercise,
            text,
            suffixes::read(source(exercise, text), &self.words),
            |suffixes, alphabet| self.mark(suffixes, alphabet),
            |suffixes, alphabet| self.retell(suffixes, alphabet),
        )
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        Vec::new()
    }

    fn solve(&self, exercise: &Exercise) -> Solution {
        self.pairs().map(|pair| self.solved(pair, exercise)).collect()
    }

    fn example(&self) -> &'static str {
        "ab, ba: bb"
    }
}

#[cfg(test)]
mod tests {
    use crate::grade::types::trial::Trial;

    fn trial(words: &str) -> Trial {
        Trial::of("state-classes", &format!("question = 'suffixes'\nwords = [{words}]"), "cfg", "S -> aSb | ε")
    }

    #[test]
    fn pairs_come_in_lines_sentences_or_a_table() {
        trial("'a', 'aa', 'aaa'")
            .right(&[
                "(a, aa): z = b\n(a, aaa): z = b (ab ∈ L, aaab ∉ L)\naa vs aaa: b^2",
                "a and aa are distinguished by b, because ab is in L and aab is not.\nb separates a and aaa.\nFor aa and aaa take the suffix bb.",
                "| u | v | suffix |\n|---|---|---|\n| a | aa | b |\n| a | aaa | b |\n| aa | aaa | bb |",
                "| | a | aa |\n|---|---|---|\n| aa | b | - |\n| aaa | b | bb |",
            ])
            .wrong(&["a, aa: b\na, aaa: b", "a, aa: b\na, aaa: b\naa, aaa: b"])
            .review(&["a, aa: b\na, aaa: b\naa, aaa: bb\naa, aaa: b"]);
    }

    #[test]
    fn for_two_words_the_suffix_is_enough() {
        trial("'a', 'aa'").right(&["b", "z = b, since ab ∈ L and aab ∉ L", "Suffix: bb"]).wrong(&["a"]);
    }
}
