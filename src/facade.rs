//! All that the library exports: plain data, copied out of the inner types so that those stay free to change.

use crate::decide::{self, Description, Evidence, Finding, Limits, Side};
use crate::exercise::{Exercise, Feedback};
use crate::grade::{self, Graded, Remark, Settings, Verdict};
use crate::model::Word;
use crate::notation::{self, Conventions, Severity};
use crate::report::snippet;
use crate::submission;
use std::path::Path;

/// Why a job could not be done. Its text names the place and gives a hint.
#[derive(Clone, Debug)]
pub struct Error(String);

impl std::fmt::Display for Error {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.0.trim_end())
    }
}

impl std::error::Error for Error {}

/// The exercises of a course, ready to grade against.
#[derive(Debug)]
pub struct Course {
    exercises: Vec<grade::Task>,
}

/// One student's marks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Student {
    /// The name of the student's folder, or their name on the course platform.
    pub id: String,
    /// The sum of the answers' scores.
    pub score: f64,
    /// One for each exercise, in the course's order.
    pub answers: Vec<Answer>,
}

/// How one answer was graded. The fields are those of `results.json`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The exercise's id.
    pub exercise: String,
    /// How the answer stands.
    pub verdict: Verdict,
    /// It is correct for every word, not only for those that were tried.
    pub proved: bool,
    /// Without a proof, the length up to which all words were compared.
    pub checked_to: Option<usize>,
    /// The points earned.
    pub score: f64,
    /// The points on offer.
    pub max_score: f64,
    /// The first words that the answer lacks. The empty word is the empty string.
    pub missing: Vec<String>,
    /// The first words that the answer should not have.
    pub extra: Vec<String>,
    /// Everything said about the file itself.
    pub diagnostics: Vec<Diagnostic>,
}

/// Something said about a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// What is the matter.
    pub message: String,
    /// Counted from 1, if it has a place.
    pub line: Option<usize>,
    /// In characters, counted from 1.
    pub column: Option<usize>,
}

/// How two languages compare.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comparison {
    /// They are equal, for every word.
    Proved,
    /// No difference was found.
    #[non_exhaustive]
    Unproved {
        /// All words up to this length were compared.
        checked_to: usize,
    },
    /// They differ.
    #[non_exhaustive]
    Different {
        /// The first words that only the first language has.
        missing: Vec<String>,
        /// The first words that only the second language has.
        extra: Vec<String>,
    },
    /// The work limit was reached too early to say anything.
    Undecided,
}

impl Answer {
    fn new<'a>(exercise: &Exercise, graded: &Graded, remarks: impl Iterator<Item = &'a Remark>) -> Answer {
        let words = |side| graded.diff.on(side).map(str::to_owned).collect();
        let diagnostic = |remark: &Remark| Diagnostic {
            severity: remark.severity,
            message: remark.message.clone(),
            line: remark.line,
            column: remark.column,
        };
        Answer {
            exercise: exercise.id.clone(),
            verdict: graded.verdict,
            proved: graded.proved,
            checked_to: graded.checked_to,
            score: graded.points(exercise.points),
            max_score: exercise.points,
            missing: words(Side::Missing),
            extra: words(Side::Extra),
            diagnostics: remarks.map(diagnostic).collect(),
        }
    }
}

impl Course {
    /// Loads a folder of exercise files, or one of them. The error shows every fault in them.
    pub fn load(path: impl AsRef<Path>) -> Result<Course, Error> {
        let loaded = grade::load(path.as_ref());
        if loaded.has_errors() {
            Err(Error(snippet::faults(&loaded.faults).into()))
        } else {
            Ok(Course { exercises: loaded.exercises })
        }
    }

    /// The ids of the exercises, in order.
    pub fn exercises(&self) -> impl Iterator<Item = &str> {
        self.exercises.iter().map(|exercise| exercise.id.as_str())
    }

    /// Grades a folder or zip of submissions, in parallel, and writes nothing.
    pub fn grade(&self, submissions: impl AsRef<Path>) -> Result<Vec<Student>, Error> {
        let wanted = grade::wanted(&self.exercises);
        let class = submission::collect_class(submissions.as_ref(), &wanted, &[]).map_err(Error)?;
        let settings = Settings { feedback: Some(Feedback::Words), default_feedback: Feedback::Words };
        let results = grade::grade_class(&self.exercises, &class, settings, |_| {});
        let student = |result: &grade::StudentResult| {
            let answers = self
                .exercises
                .iter()
                .zip(&result.outcomes)
                .map(|(exercise, outcome)| Answer::new(exercise, &outcome.graded, outcome.remarks()));
            Student { id: result.student.id.clone(), score: result.score(), answers: answers.collect() }
        };
        Ok(results.students.iter().map(student).collect())
    }

    /// Grades the content of one file, in any encoding. It fails only if there is no such exercise.
    pub fn grade_answer(&self, exercise: &str, content: impl AsRef<[u8]>) -> Result<Answer, Error> {
        let exercise = self
            .exercises
            .iter()
            .find(|known| known.id == exercise)
            .ok_or_else(|| Error(format!("there is no exercise `{exercise}`")))?;
        let graded = match notation::decode(content.as_ref()) {
            Ok(decoded) => grade::grade_answer(exercise, &decoded.text, Feedback::Words).remarking(decoded.note(), ""),
            Err(reason) => exercise.unreadable(reason.diagnostic()),
        };
        Ok(Answer::new(exercise, &graded, graded.remarks.iter()))
    }
}

/// Compares the languages of two texts in any notation, over the symbols that they use.
pub fn compare(first: &str, second: &str) -> Result<Comparison, Error> {
    let unreadable = |text: &str, diagnostics: Vec<notation::Diagnostic>| {
        Error(
            diagnostics
                .into_iter()
                .map(|diagnostic| String::from(snippet::remark(&Remark::new(diagnostic, text), None)) + "\n")
                .collect(),
        )
    };
    let decode = |text: &str| {
        notation::decode(text.as_bytes())
            .map(|decoded| decoded.text)
            .map_err(|reason| unreadable("", vec![reason.diagnostic()]))
    };
    let texts = [decode(first)?, decode(second)?];
    let readings = notation::read_together(&[(&texts[0], None), (&texts[1], None)], &[], None, &Conventions::default());
    let readings = readings.map_err(|(index, diagnostics)| unreadable(&texts[index], diagnostics))?;
    let [one, other] = [0, 1]
        .map(|side| Description::new(readings[side].model.clone(), readings[side].alphabet.size(), Limits::default()));
    let spelt = |words: &[Word]| words.iter().map(|word| readings[1].alphabet.spell(word)).collect();
    Ok(match decide::compare(&one, &other) {
        Finding::Same(Evidence::Proof(_)) => Comparison::Proved,
        Finding::Same(evidence) => Comparison::Unproved { checked_to: evidence.checked_to().unwrap_or(0) },
        Finding::Different(difference) => {
            Comparison::Different { missing: spelt(&difference.missing), extra: spelt(&difference.extra) }
        }
        Finding::Undecided(_) => Comparison::Undecided,
    })
}
