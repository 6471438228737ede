//! For the tests of each type: an exercise from its text, and what answers to it must come to.

use crate::exercise::Feedback;
use crate::grade::outcome::Graded;
use crate::grade::task::Task;
use crate::grade::verdict::Verdict;

/// An answer of these types is shown as a model, whose states may lose the names that a construction asks for.
const MODELS: [&str; 3] = ["dfa", "nfa", "cfg"];

pub struct Trial(pub Task);

impl Trial {
    /// If the exercise has a model solution, that must be right.
    #[track_caller]
    pub fn new(spec: &str) -> Trial {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("q.toml"), spec).unwrap();
        let mut loaded = crate::grade::load(folder.path());
        assert!(
            loaded.faults.is_empty(),
            "{:#?}",
            loaded.faults.iter().map(|fault| &fault.diagnostic).collect::<Vec<_>>()
        );
        let trial = Trial(loaded.exercises.remove(0));
        if let Ok(solution) = trial.0.marker.solve(&trial.0) {
            trial.right(&[&solution]);
        }
        trial
    }

    /// An exercise of a type, with further keys, and `given` in a notation. The alphabet is {a, b} unless a key says.
    #[track_caller]
    pub fn of(kind: &str, keys: &str, notation: &str, given: &str) -> Trial {
        let alphabet = if keys.contains("alphabet") { "" } else { "alphabet = ['a', 'b']" };
        Trial::new(&format!("type = '{kind}'\n{alphabet}\n{keys}\ngiven.{notation} = '''\n{given}'''"))
    }

    pub fn grade(&self, answer: &str) -> Graded {
        self.0.marker.grade(&self.0, answer, Feedback::Fix)
    }

    #[track_caller]
    pub fn solution(&self) -> String {
        self.0.marker.solve(&self.0).unwrap()
    }

    #[track_caller]
    pub fn all(&self, verdict: Verdict, answers: &[&str]) -> &Trial {
        let mut failures = String::new();
        for answer in answers {
            let graded = self.grade(answer);
            if graded.verdict != verdict {
                failures += &format!("\n--- {:?}, not {verdict:?}:\n{answer}\n{}", graded.verdict, remarks(&graded));
            }
            // What the student is shown as the reading of a right answer is itself a right answer.
            if let Some(retold) = graded.transcript.text.as_ref().filter(|text| !text.ends_with('…'))
                && verdict == Verdict::Correct
                && !MODELS.contains(&self.0.kind.name)
                && self.grade(retold).verdict != verdict
            {
                failures += &format!("\n--- {answer}\nis retold as\n{retold}\n{}", remarks(&self.grade(retold)));
            }
        }
        assert!(failures.is_empty(), "{failures}");
        self
    }

    #[track_caller]
    pub fn right(&self, answers: &[&str]) -> &Trial {
        self.all(Verdict::Correct, answers)
    }

    #[track_caller]
    pub fn wrong(&self, answers: &[&str]) -> &Trial {
        self.all(Verdict::Incorrect, answers)
    }

    #[track_caller]
    pub fn review(&self, answers: &[&str]) -> &Trial {
        self.all(Verdict::Review, answers)
    }

    #[track_caller]
    pub fn invalid(&self, answers: &[&str]) -> &Trial {
        self.all(Verdict::Invalid, answers)
    }

    /// Some remark has these words. A remark reads `line: message`.
    #[track_caller]
    pub fn says(&self, answer: &str, words: &str) -> &Trial {
        let remarks = remarks(&self.grade(answer));
        assert!(remarks.contains(words), "{answer}\nlacks `{words}` in\n{remarks}");
        self
    }
}

fn remarks(graded: &Graded) -> String {
    graded.remarks.iter().map(|remark| format!("  {}: {}\n", remark.line.unwrap_or(0), remark.message)).collect()
}
