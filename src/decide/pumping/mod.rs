//! The pumping lemmas as a game. The student picks a word for each pumping length n and some exponents, and wins if
//! for all large n every decomposition leaves the language with one of them. Small n do not count, since any number
//! above a pumping length is one too.
//!
//! Where the language, the word and the exponents are linear, arithmetic settles nearly every game (`linear`).
//! Elsewhere values of n are tried (`tried`). Either way a loss is shown on one n, and checked there by the membership
//! test.

mod argument;
mod linear;
mod round;
mod survivors;
mod terms;
#[cfg(test)]
mod tests;
mod tried;

pub use argument::{Argument, Cuts, Fault, Lemma, Loss, Outcome, Stretch};

use super::Description;
use crate::model::set::{Condition, Slots, Sort};
use round::Game;

pub fn judge(language: &Description, argument: &Argument) -> Outcome {
    if Slots::of_word(argument.word).is_empty() {
        return Outcome::DoesNotGrow;
    }
    let game = Game::new(language, argument);
    // The word is chosen before the decomposition, and is given by numbers alone.
    let in_word = Slots::of_word(argument.word) | argument.condition.map(Condition::free).unwrap_or_default();
    let looks_ahead = argument.lengths.iter().any(|&(slot, _)| in_word.has(slot));
    if looks_ahead || game.choices().iter().any(|slot| argument.variables[slot.0].sort == Sort::Word) {
        return Outcome::Undecided;
    }
    linear::decide(&game).unwrap_or_else(|| tried::play(&game))
}
