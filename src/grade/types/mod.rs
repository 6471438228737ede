//! The types of exercise: a file for each, and their list.

mod ambiguity;
mod cfg;
mod choice;
mod construct;
pub mod cyk;
mod decide;
mod derivation;
mod dfa;
mod epsilon_closure;
mod grammar;
mod guesses;
mod invariants;
mod ll1_table;
mod manual;
mod nfa;
mod pda;
mod pumping;
mod regex;
mod regex_table;
mod set;
mod state_classes;
mod tm;
mod trace;
#[cfg(test)]
pub mod trial;
mod variables;
mod words;
#[cfg(test)]
mod wrapped;

use super::task::{Task, Type};
use crate::exercise::keys::Vocabulary;
use crate::exercise::{self, Exercise, Fault, Loaded};
use crate::notation::Diagnostic;
use std::path::Path;
use std::sync::LazyLock;

/// Those whose answers can take longest come first, and a class's answers are graded in this order.
const ALL: &[&Type] = &[
    &tm::TYPE,
    &grammar::TYPE,
    &pda::TYPE,
    &cfg::TYPE,
    &set::TYPE,
    &dfa::TYPE,
    &nfa::TYPE,
    &regex::TYPE,
    &cyk::TYPE,
    &derivation::TYPE,
    &ambiguity::TYPE,
    &trace::TYPE,
    &words::TYPE,
    &decide::TYPE,
    &variables::TYPE,
    &state_classes::TYPE,
    &pumping::TYPE,
    &invariants::TYPE,
    &regex_table::TYPE,
    &ll1_table::TYPE,
    &epsilon_closure::TYPE,
    &choice::TYPE,
    &manual::TYPE,
];

static VOCABULARY: LazyLock<Vocabulary> =
    LazyLock::new(|| Vocabulary::new(ALL.iter().map(|kind| (kind.name, kind.keys)).collect()));

/// `root` is a folder of exercises, or one exercise file.
pub fn load(root: &Path) -> Loaded<Task> {
    exercise::load(root, &VOCABULARY, complete)
}

/// The JSON Schema of exercise files.
pub fn schema() -> serde_json::Value {
    VOCABULARY.schema()
}

/// The place of a task's type in the order of grading.
pub fn rank(task: &Task) -> Option<usize> {
    ALL.iter().position(|kind| kind.name == task.kind.name)
}

fn complete(exercise: Exercise) -> (Option<Task>, Vec<Fault>) {
    match ALL.iter().find(|kind| exercise.spec.kind.as_deref() == Some(kind.name)) {
        Some(kind) => Task::new(kind, exercise),
        None => {
            let hint = "add a line such as type = \"dfa\", above the first [table]";
            (None, vec![exercise.file.fault("type", Diagnostic::error("this exercise has no `type`").hint(hint))])
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The exercise's table, and the messages of its faults. `defaults` is the course's file.
    fn loaded(spec: &str, defaults: &str) -> (Option<toml::Table>, Vec<String>) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("q.toml"), spec).unwrap();
        std::fs::write(folder.path().join("course.toml"), defaults).unwrap();
        let loaded = load(folder.path());
        let table = loaded.exercises.first().map(|task| task.file.table.clone());
        (table, loaded.faults.into_iter().map(|fault| fault.diagnostic.message).collect())
    }

    const WORDS: &str = "type = 'words'\ninside = 1\ngiven.regex = 'a*'\n";

    #[test]
    fn keywords_are_read_in_any_case() {
        let given = "given.regex = 'a'";
        let loose = loaded("type = 'CFG'\nrequire = ['No_Epsilon']\n[notation]\ntape = 'One_Way'", given);
        assert_eq!(loose, loaded("type = 'cfg'\nrequire = ['no-epsilon']\n[notation]\ntape = 'one-way'", given));
        assert!(loose.0.is_some() && loose.1.is_empty());
        assert_eq!(loaded("type = 'CFGs'", given).1, ["unknown value `CFGs`"]);
    }

    #[test]
    fn a_key_without_effect_loads_with_a_warning() {
        let (table, faults) = loaded(&format!("{WORDS}without_epsilon = true"), "");
        assert!(table.is_some());
        assert_eq!(faults, ["`without_epsilon` has no effect on this `words` exercise"]);
        let decide = "type = 'decide'\nquestion = 'empty'\ngiven.regex = 'a*'\nother.regex = 'a'";
        assert_eq!(loaded(decide, "").1, ["`other` has no effect on this `decide` exercise"]);
    }

    #[test]
    fn a_default_that_does_not_apply_is_no_fault() {
        assert_eq!(loaded(WORDS, "without_epsilon = true\nmax_states = 3").1, [""; 0]);
    }

    #[test]
    fn a_value_of_another_type_is_refused() {
        let (table, faults) = loaded("type = 'pumping'\nquestion = 'finite'\ngiven.regex = 'a*'", "");
        assert!(table.is_none());
        assert_eq!(faults, ["this value of `question` does not fit an exercise of type `pumping`"]);
    }

    #[test]
    fn the_answers_in_the_manual_are_right_and_so_is_what_they_are_read_as() {
        let mut exercise = None;
        let mut answers = 0;
        for block in include_str!("../../../docs/worked.md").split("```").skip(1).step_by(2) {
            match block.split_once('\n') {
                Some(("toml", spec)) => exercise = Some(trial::Trial::new(spec)),
                Some(("text", answer)) => {
                    exercise.as_ref().expect("an exercise comes before its answers").right(&[answer]);
                    answers += 1;
                }
                _ => {}
            }
        }
        assert!(answers > 20);
    }
}
