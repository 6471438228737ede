//! Two parse trees of one word.

use crate::decide::Membership;
use crate::decide::ambiguity::{self, Ambiguity};
use crate::decide::trees::parse_trees;
use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::exercise::{WORD, refuse};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Type};
use crate::grade::worked::{self, Worked};
use crate::model::{Cfg, Word};

pub const TYPE: Type = Type { name: "ambiguity", keys: &[&WORD], build };

struct Ambiguous {
    cfg: Cfg,
    word: Option<Word>,
}

fn build(setup: &mut Setup) -> Built {
    let cfg = setup.given_cfg()?;
    let word = setup.get(&WORD)?.map(|text| setup.reader.word(WORD.name, &text));
    if let Some(word) = &word
        && setup.given()?.subject.test(word) == Membership::No
    {
        return refuse("word", "the grammar does not derive this word", "no answer could be right");
    }
    Ok(Box::new(Ambiguous { cfg, word }))
}

impl Marker for Ambiguous {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        worked::grade(exercise, &Worked::Ambiguity(self.word.clone()), text)
    }

    fn lint(&self, exercise: &Exercise) -> Vec<Refusal> {
        let limits = &exercise.limits;
        let message = match &self.word {
            None if !matches!(ambiguity::search(&self.cfg, limits), Ambiguity::Word(_)) => {
                "no word with two parse trees was found in this grammar"
            }
            Some(word) if parse_trees(&self.cfg, word, 2, &mut limits.search()).is_ok_and(|trees| trees.len() < 2) => {
                "the word has only one parse tree"
            }
            _ => return Vec::new(),
        };
        vec![Refusal::of_given(exercise, message)]
    }

    fn example(&self) -> &'static str {
        "S => T => a\n\nS => U => a"
    }
}
