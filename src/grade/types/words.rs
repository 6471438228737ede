//! So many words inside and outside a language.

use crate::decide::Subject;
use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::exercise::{Key, refuse};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Type};
use crate::grade::worked::{self, Worked};
use crate::model::Cfg;
use std::sync::Arc;

const INSIDE: Key<usize> = Key::new("inside", "How many words in the language a `words` exercise asks for.");
const OUTSIDE: Key<usize> = Key::new("outside", "How many words outside the language a `words` exercise asks for.");

pub const TYPE: Type = Type { name: "words", keys: &[&INSIDE, &OUTSIDE], build };

struct Words {
    given: Arc<Subject>,
    inside: usize,
    outside: usize,
}

fn build(setup: &mut Setup) -> Built {
    let given = setup.given()?.subject.clone();
    let inside = setup.get(&INSIDE)?.unwrap_or(0);
    let outside = setup.get(&OUTSIDE)?.unwrap_or(0);
    if inside == 0 && outside == 0 {
        return refuse("type", "a `words` exercise needs `inside` or `outside`", "add a line such as inside = 3");
    }
    Ok(Box::new(Words { given, inside, outside }))
}

impl Marker for Words {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        worked::grade(exercise, &Worked::Words { inside: self.inside, outside: self.outside }, text)
    }

    fn lint(&self, exercise: &Exercise) -> Vec<Refusal> {
        let longest = self.given.grammar().and_then(Cfg::longest);
        let is_all_listed = longest.is_some() && longest <= self.given.deep().depth();
        if is_all_listed && self.given.deep().words().take(self.inside).count() < self.inside {
            return vec![Refusal::of_given(exercise, "this language has fewer words than `inside` asks for")];
        }
        Vec::new()
    }

    fn example(&self) -> &'static str {
        "in: ε, aab\nout: b, a^3 b"
    }
}
