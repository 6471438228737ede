//! One word of each class of Myhill and Nerode.

use crate::decide::{Description, Finding, compare};
use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::grade::marking::{Marking, conclude, source};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Solution};
use crate::model::{Alphabet, Dfa, Interner, Model, State, Word, symbols};

use crate::notation::worked::nerode::{self, ClassWords, Representative};
use crate::notation::{Diagnostic, Span, excerpt, set};
use std::sync::Arc;

/// Each description is a comparison of languages. Any after so many are said not to be checked.
const MOST_DESCRIPTIONS: usize = 20;

struct Representatives {
    given: Arc<Description>,
    /// The minimal automaton, with a move on every symbol.
    dfa: Dfa,
    /// The first word of each class.
    firsts: Vec<Word>,
}

/// How the description of a class compares with the class.
enum Checked {
    Right,
    /// Completes "the description of the class of w ...".
    Wrong(String),
    Unchecked,
}

pub fn build(setup: &mut Setup) -> Built {
    let (given, dfa) =
        setup.given_as("a regular language", |given| Some((given.clone(), given.dfa()?.widened(given.size))))?;
    let mut seen = Interner::default();
    seen.intern(dfa.start);
    let mut firsts = vec![Word::new()];
    let mut done = 0;
    while let Some(&state) = seen.get(done) {
        for symbol in symbols(given.size) {
            if seen.intern(dfa.step(state, symbol)) == firsts.len() {
                firsts.push([&firsts[done][..], &[symbol]].concat());
            }
        }
        done += 1;
    }
    Ok(Box::new(Representatives { given, dfa, firsts }))
}

impl Representatives {
    fn class_of(&self, word: &Word) -> State {
        self.dfa.run(self.dfa.start, word)
    }

    fn mark(&self, representatives: &[Representative], alphabet: &Alphabet) -> Marking {
        let mut marking = Marking::of("classes");
        let mut seen: Vec<&Word> = Vec::new();
        for Representative { word, description } in representatives {
            let shown = excerpt(&alphabet.show(&word.value));
            let twin = seen.iter().find(|other| self.class_of(other) == self.class_of(&word.value));
            let fault = if word.value.iter().any(|symbol| symbol.index() >= self.given.size) {
                Some(format!("{shown} is no word over the alphabet"))
            } else {
                twin.map(|other| {
                    format!("no suffix tells {shown} from {}, so they are in one class", alphabet.show(other))
                })
            };
            if fault.is_none() {
                seen.push(&word.value);
                if let Some(description) = description {
                    let checked = match &description.value {
                        ClassWords::Set(_) if seen.len() > MOST_DESCRIPTIONS => Checked::Unchecked,
                        words @ (ClassWords::Set(_) | ClassWords::Examples(_) | ClassWords::Prose) => {
                            self.check(&word.value, words, alphabet)
                        }
                    };
                    remark_on(checked, &shown, description.span, &mut marking);
                }
            }
            marking.count(fault.map(|message| Diagnostic::error(message).at(word.span)));
        }
        let classes = self.firsts.len();
        if seen.len() < classes {
            let fault =
                Diagnostic::error("some class has no representative").hint(format!("there are {classes} classes"));
            marking.charge(fault, classes - seen.len());
        }
        marking
    }

    fn check(&self, word: &Word, description: &ClassWords, alphabet: &Alphabet) -> Checked {
        let class = self.class_of(word);
        let shown = |other: &Word| excerpt(&alphabet.show(other));
        let stray = |other: &Word| Checked::Wrong(format!("has {}, which is not in that class", shown(other)));
        let set = match description {
            ClassWords::Examples(words) => {
                return words.iter().find(|other| self.class_of(other) != class).map_or(Checked::Right, stray);
            }
            ClassWords::Prose => return Checked::Unchecked,
            ClassWords::Set(set) => set,
        };
        let members = Dfa { accepting: self.dfa.states().map(|state| state == class).collect(), ..self.dfa.clone() };
        let members = self.given.sibling(Model::Automaton(members.to_automaton()));
        match compare(&members, &self.given.sibling(Model::Set(set.clone()))) {
            Finding::Same(_) => Checked::Right,
            Finding::Different(difference) => match (difference.extra.first(), difference.missing.first()) {
                (Some(extra), _) => stray(extra),
                (None, Some(missing)) => Checked::Wrong(format!("lacks {}, which is in that class", shown(missing))),
                (None, None) => Checked::Right,
            },
            Finding::Undecided(_) => Checked::Unchecked,
        }
    }
}

/// Only the words are asked for, so a description that contradicts its word is left to a person.
fn remark_on(checked: Checked, word: &str, span: Span, marking: &mut Marking) {
    let subject = format!("the description of the class of {word}");
    match checked {
        Checked::Right => {}
        Checked::Wrong(fault) => {
            marking.undecided.get_or_insert(Diagnostic::error(format!("{subject} {fault}")).at(span));
        }
        Checked::Unchecked => {
            let note = Diagnostic::warning(format!("{subject} was not checked")).at(span);
            marking.notes.push(note.hint("only a description in set notation can be"));
        }
    }
}

fn retell(representatives: &[Representative], alphabet: &Alphabet) -> String {
    let line = |Representative { word, description }: &Representative| {
        let word = alphabet.show(&word.value);
        match description.as_ref().map(|description| &description.value) {
            Some(ClassWords::Set(own)) => format!("[{word}] = {}\n", set::say(own, alphabet)),
            Some(ClassWords::Examples(words)) => {
                let words: Vec<String> = words.iter().map(|example| alphabet.show(example)).collect();
                format!("[{word}] = {{{}, ...}}\n", words.join(", "))
            }
            Some(ClassWords::Prose) | None => format!("[{word}]\n"),
        }
    };
    representatives.iter().map(line).collect()
}

impl Marker for Representatives {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        conclude(
            exercise,
            text,
            nerode::read(source(exercise, text)),
            |found, alphabet| self.mark(found, alphabet),
            |found, alphabet| retell(found, alphabet),
        )
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        Vec::new()
    }

    fn solve(&self, exercise: &Exercise) -> Solution {
        let shown = |word: &Word| exercise.alphabet.show(word);
        let mut solution = String::new();
        for word in &self.firsts {
            for symbol in symbols(self.given.size) {
                let longer = [&word[..], &[symbol]].concat();
                let first = self.firsts.iter().find(|first| self.class_of(first) == self.class_of(&longer));
                if let Some(first) = first
                    && *first != longer
                {
                    solution += &format!("// {} is in the class of {}.\n", shown(&longer), shown(first));
                }
            }
        }
        Ok(solution + &self.firsts.iter().map(shown).collect::<Vec<_>>().join(", ") + "\n")
    }

    fn example(&self) -> &'static str {
        "ε, b, ab"
    }
}

#[cfg(test)]
mod tests {
    use crate::grade::types::trial::Trial;

    fn trial() -> Trial {
        Trial::of("state-classes", "question = 'representatives'", "regex", "a*b")
    }

    #[test]
    fn words_may_stand_in_brackets_or_after_labels() {
        trial()
            .right(&[
                "[ε], [b], [ba]",
                "$[\\varepsilon]_L, [b]_L, [bb]_L$",
                "There are 3 classes. The representatives are a, ab and bb.",
                "Class 1: ε\nClass 2: b\nClass 3: b^2",
                "ε (nothing yet), b (accepted), ba (dead)",
            ])
            .wrong(&["ε, b", "ε, a, b, ba", "ε, b, c"]);
    }

    #[test]
    fn a_description_is_checked_or_said_not_to_be() {
        let prose = "[ε]: no b so far\n[b]: one b, at the end\n[ba]: hopeless";
        let wrong = "[ε] = a*\n[b] = { w | w ends with b }\n[ba] = a*b(a|b)(a|b)*";
        trial()
            .right(&[prose, "[ε] = { a^n | n >= 0 }\n[b] = a*b\n[ba] = {ba, bb, aba, ...}"])
            .says(prose, "1: the description of the class of ε was not checked")
            .review(&[wrong, "[ε] = {ε, a, b, ...}, [b] = {b, ab, ...}, [ba] = {ba, ...}"])
            .says(wrong, "2: the description of the class of b has bb, which is not in that class");
    }
}
