//! What the words before a passage say of it: that it is given, an example, an addition, a fresh start or the answer.

use crate::notation::keywords::{Concept, Meaning};
use crate::notation::page::Phrase;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cue {
    #[default]
    None,
    Given,
    Example,
    Also,
    Afresh,
    Answer,
}

impl Cue {
    /// `Answer:` still holds after a sentence that says nothing of what follows.
    pub fn followed_by(self, words: Phrase) -> Cue {
        match (self, Cue::of(words)) {
            (Cue::Answer, Cue::None) => Cue::Answer,
            (_, cue) => cue,
        }
    }

    pub fn of(words: Phrase) -> Cue {
        let meanings = words.words().map(|word| word.meaning());
        let all = meanings.clone().fold(Meaning::default(), Meaning::with);
        let mut telling = meanings.filter(|word| word.is_known() && !word.has_any(&[Concept::For, Concept::Article]));
        // A `final state` is no final answer.
        let names_answer = all.has(Concept::Answer) && !all.has(Concept::State);
        if telling.next().is_some_and(|first| first.has(Concept::Example)) {
            Cue::Example
        } else if all.has(Concept::Also) {
            Cue::Also
        } else if names_answer {
            Cue::Answer
        } else if all.has(Concept::Afresh) {
            Cue::Afresh
        } else if all.has(Concept::Given) {
            Cue::Given
        } else {
            Cue::None
        }
    }
}
