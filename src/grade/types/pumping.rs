//! The pumping lemmas as a game: the student picks the word and the exponents, and must win for all large n.

use super::guesses::pumping_proofs;
use crate::decide::Description;
use crate::decide::pumping::{self as game, Argument, Cuts, Fault, Loss, Outcome, Stretch};
use crate::exercise::{Exercise, Feedback, Key, Refusal, Setup};
use crate::grade::marking::{Bound, Marking, conclude, source};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Solution, Type, Unsolved};
use crate::grade::verdict::Verdict;
use crate::model::set::{Arithmetic, Number, Slot};
use crate::model::{Alphabet, Word};
use crate::notation::worked::pumping::{self, Pumping};
use crate::notation::{Diagnostic, excerpt};
use schemars::JsonSchema;
use serde::Deserialize;
use std::sync::Arc;

const QUESTION: Key<Lemma> = Key::new("question", "Which lemma a `pumping` exercise uses.");

pub const TYPE: Type = Type { name: "pumping", keys: &[&QUESTION], build };

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(inline)]
enum Lemma {
    Regular,
    ContextFree,
}

struct Pump {
    given: Arc<Description>,
    lemma: Lemma,
}

fn build(setup: &mut Setup) -> Built {
    let given = setup.given()?.subject.clone();
    Ok(Box::new(Pump { given, lemma: setup.need(&QUESTION, "\"regular\"")? }))
}

/// What a length in an exponent measures.
#[derive(Clone, Copy)]
enum Measured {
    Pumped(Stretch),
    /// The word without that stretch.
    AllBut(Stretch),
    Word,
}

/// The exponents in terms of the word's length and those of the pumped parts.
struct Exponents {
    exponents: Vec<Number>,
    lengths: Vec<(Slot, Stretch)>,
}

impl Pump {
    /// Textbooks write xyz or uvw, and uvwxy or uvxyz.
    fn measured(&self, letters: &str, answer: &Pumping) -> Option<Measured> {
        if answer.name.as_deref() == Some(letters) {
            return Some(Measured::Word);
        }
        match (self.lemma, letters) {
            (_, "v") | (Lemma::Regular, "y") => Some(Measured::Pumped(Stretch::V)),
            (Lemma::Regular, "xz" | "uw") => Some(Measured::AllBut(Stretch::V)),
            (Lemma::ContextFree, "x" | "y") => Some(Measured::Pumped(Stretch::X)),
            (Lemma::ContextFree, "vx" | "vy") => Some(Measured::Pumped(Stretch::VAndX)),
            (Lemma::ContextFree, "uwy" | "uxz") => Some(Measured::AllBut(Stretch::VAndX)),
            (Lemma::Regular | Lemma::ContextFree, _) => None,
        }
    }

    /// It fails if an exponent has a length that the pumped parts do not settle.
    fn in_pumped_lengths(&self, answer: &Pumping) -> Option<Exponents> {
        let whole = Number::Count(Word::new(), answer.word.value.clone());
        let mut exponents = answer.exponents.value.clone();
        let mut lengths = Vec::new();
        for &(slot, letters) in &answer.lengths {
            let own = Number::Variable(slot);
            let meaning = match self.measured(letters, answer)? {
                Measured::Pumped(stretch) => {
                    lengths.push((slot, stretch));
                    own
                }
                Measured::AllBut(stretch) => {
                    lengths.push((slot, stretch));
                    Number::Binary(Arithmetic::Subtract, Box::new(whole.clone()), Box::new(own))
                }
                Measured::Word => whole.clone(),
            };
            for exponent in &mut exponents {
                substitute(exponent, slot, &meaning);
            }
        }
        Some(Exponents { exponents, lengths })
    }

    fn mark(&self, answer: &Pumping, alphabet: &Alphabet) -> Marking {
        let mut marking = Marking::of("parts (the word and the exponents)");
        let Some(Exponents { exponents, lengths }) = self.in_pumped_lengths(answer) else {
            let message =
                "of the decomposition, only the length of the pumped part `|y|` or of all the rest can be used";
            marking.undecided = Some(Diagnostic::error(message).at(answer.exponents.span));
            return marking;
        };
        let argument = Argument {
            lemma: match self.lemma {
                Lemma::Regular => game::Lemma::Regular,
                Lemma::ContextFree => game::Lemma::ContextFree,
            },
            variables: &answer.variables,
            word: &answer.word.value,
            condition: answer.condition.as_ref(),
            exponents: &exponents,
            lengths: &lengths,
        };
        let about_the_word = |message: &str| Diagnostic::error(message).at(answer.word.span);
        match game::judge(&self.given, &argument) {
            Outcome::Proved => {}
            Outcome::Checked { first, last } => {
                let what = format!("on every decomposition for values of n from {first} to {last}");
                marking.bound = Some(Bound { what, length: None });
            }
            Outcome::DoesNotGrow => {
                marking.count(Some(
                    about_the_word("for large n the word is shorter than n").hint("write it in terms of n"),
                ));
            }
            Outcome::Undecided => {
                let message = "the word grows too fast, or is undefined, to be tried for enough values of n";
                marking.undecided = Some(about_the_word(message));
            }
            Outcome::Lost(loss) => {
                let fault = Diagnostic::error(self.describe(&loss, alphabet));
                if let Fault::Survives(_) = loss.fault {
                    marking.count(None);
                    marking.count(Some(fault.at(answer.exponents.span)));
                } else {
                    marking.charge(fault.at(answer.word.span), 2);
                }
            }
        }
        marking
    }

    fn describe(&self, Loss { n, word, fault }: &Loss, alphabet: &Alphabet) -> String {
        let shown = |from: usize, to: usize| excerpt(&alphabet.show(&word[from..to]));
        let decomposition = |[v, w, x, y]: Cuts| {
            let [u, v, w, x, y] = [(0, v), (v, w), (w, x), (x, y), (y, word.len())].map(|(from, to)| shown(from, to));
            match self.lemma {
                Lemma::Regular => format!("the decomposition x = {u}, y = {v}, z = {y}"),
                Lemma::ContextFree => format!("the decomposition u = {u}, v = {v}, w = {w}, x = {x}, y = {y}"),
            }
        };
        let what = match *fault {
            Fault::NotInLanguage => format!("the word {} is not in the language", shown(0, word.len())),
            Fault::TooShort => format!("the word {} is shorter than n", shown(0, word.len())),
            Fault::Survives(cuts) => format!("{} stays in the language when pumped as you say", decomposition(cuts)),
            Fault::AlwaysSurvives { cuts, tried_to } => format!(
                "{} stays in the language with every exponent{}, so the fault lies in the word",
                decomposition(cuts),
                tried_to.map_or(String::new(), |most| format!(" that was tried (up to {most})"))
            ),
        };
        format!("for n = {n} {what}; large values of n fail too")
    }
}

fn substitute(number: &mut Number, slot: Slot, meaning: &Number) {
    match number {
        Number::Variable(own) if *own == slot => *number = meaning.clone(),
        Number::Unary(_, inner) => substitute(inner, slot, meaning),
        Number::Binary(_, left, right) => {
            substitute(left, slot, meaning);
            substitute(right, slot, meaning);
        }
        Number::Constant(_) | Number::Variable(_) | Number::Count(..) | Number::Value(..) => {}
    }
}

impl Marker for Pump {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        conclude(
            exercise,
            text,
            pumping::read(source(exercise, text)),
            |answer, alphabet| self.mark(answer, alphabet),
            Pumping::written,
        )
    }

    fn lint(&self, exercise: &Exercise) -> Vec<Refusal> {
        if self.given.dfa().is_some() || (self.lemma == Lemma::ContextFree && self.given.grammar().is_some()) {
            return vec![Refusal::of_given(exercise, "this language can be pumped, so no answer is right")];
        }
        Vec::new()
    }

    fn solve(&self, exercise: &Exercise) -> Solution {
        let is_right = |text: &String| self.grade(exercise, text, Feedback::Verdict).verdict == Verdict::Correct;
        let proof =
            pumping_proofs(&self.given, &exercise.alphabet).into_iter().find(is_right).ok_or(Unsolved::NoneFound)?;
        Ok(proof + "// For each decomposition, one of these exponents leads out of the language.\n")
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

    fn regular(set: &str) -> Trial {
        Trial::of("pumping", "question = 'regular'", "set", set)
    }

    #[test]
    fn a_solution_is_found_for_the_usual_languages() {
        assert!(regular("{ a^i b^j | i > j }").solution().starts_with("word: a^(n+1) b^n\n"));
        assert!(regular("{ a^n | prime(n) }").solution().contains("p prime"));
    }

    #[test]
    fn a_linear_argument_is_decided_for_all_large_n() {
        let fails_late = regular("{ a^i b^j | i <= 3j }");
        fails_late.says("word: a^n b^n\npump: 101", "for n = 50 the decomposition");
        assert!(fails_late.grade("word: a^(3n) b^n\npump: 2").proved);
        assert!(regular("{ a^i b^j | i > j, j > 30 }").grade("word: a^(n+1) b^n\npump: 0").proved);
        let three = Trial::of("pumping", "question = 'context-free'", "set", "{ a^n b^n a^n }");
        assert!(three.grade("word: a^n b^n a^n\npump: 2").proved);
    }

    #[test]
    fn exponents_that_vary_and_words_that_round_are_decided_too() {
        let at_most_thrice = regular("{ a^i b^j | i <= 3j }");
        assert!(at_most_thrice.grade("word: a^n b^n\npump: 2n + 2").proved);
        at_most_thrice.says("word: a^n b^n\npump: n + 700", "for n = 699 the decomposition");
        let equal = regular("{ a^n b^n }");
        assert!(equal.grade("word: a^n b^n\npump: |y| + 1").proved);
        assert!(equal.grade("word: a^(ceil(n/2)) b^(ceil(n/2))\npump: 20").proved);
        equal.says("word: a^n b^n\npump: |y|", "y = a,");
        assert!(regular("{ a^n b a^n b }").grade("word: (a^n b)^2\npump: n").proved);
        assert!(equal.grade("word: a^n b^n\npump: 5000").proved);
        let three = Trial::of("pumping", "question = 'context-free'", "set", "{ a^n b^n a^n }");
        assert!(three.grade("word: a^n b^n a^n\npump: n").proved);
    }

    #[test]
    fn another_argument_is_tried_past_its_constants_and_forgiven_small_n() {
        regular("{ a^n | prime(n) }").says("word: a^(n^2+n+11)\npump: n^2+n+12", "for n = 10 the word");
        let squares = regular("{ a^(n^2) | n >= 6 }").grade("word: a^(n^2)\npump: 2");
        assert!(squares.summary.contains("values of n from 6 to") && !squares.proved, "{}", squares.summary);
    }

    #[test]
    fn the_word_may_use_a_prime_and_the_exponent_the_pumped_part() {
        regular("{ a^n | prime(n) }")
            .right(&["word: a^p, p prime, p >= n\npump: p + 1", "Let q >= n be a prime. Take w = a^q and i = q + 1."])
            .wrong(&["word: a^p, p prime, p >= n\npump: 2", "word: a^p, p >= n\npump: p + 1"])
            .invalid(&["word: a^n b^p\npump: 2"]);
        regular("{ a^i b^j | i != j }").right(&["word: a^n b^(n + n!)\npump: n!/|y| + 1"]);
    }

    #[test]
    fn a_word_that_no_exponent_can_save_earns_nothing() {
        let unequal = regular("{ a^i b^j | i != j }");
        unequal.says("word: a^n b^(n+1)\npump: 2", "with every exponent, so the fault lies in the word");
        assert_eq!(unequal.grade("word: a^n b^(n+1)\npump: 2").share, 0.0);
        assert!(regular("{ a^i b^j | i <= j }").grade("word: a^n b^n\npump: 0").share > 0.0);
        regular("{ w w }").says("word: a^n a^n\npump: 2", "with every exponent that was tried");
    }

    #[test]
    fn the_exponent_may_be_shown_by_the_pumped_word() {
        regular("{ a^n b^n }")
            .right(&["Let s = a^pb^p. Then xy^2z has too many a's.", "Let s = a^p b^p. Then xz is not in L."]);
        regular("{ a^n | prime(n) }").right(&["word: a^q where q is a prime greater than n\npump: q+1"]);
    }
}
