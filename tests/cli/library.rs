//! The public API, as a program that depends on the crate uses it.

use crate::support::*;
use flagrade::{Course, Verdict};

#[test]
fn a_class_gets_the_same_marks_from_the_library_as_from_the_command() {
    let answers = [("ada/q1.txt", "(b+a)*b"), ("ada/q2.txt", "S -> aSb | ab"), ("bo/q1.txt", "(a+b")];
    let scratch = Scratch::course(&[ENDS_IN_B, ANBN], &answers);
    let course = Course::load(scratch.path("exercises")).unwrap();
    let class = course.grade(scratch.path("submissions")).unwrap();
    assert!(!scratch.path("reports").exists());

    let verdicts: Vec<Vec<Verdict>> =
        class.iter().map(|student| student.answers.iter().map(|answer| answer.verdict).collect()).collect();
    assert_eq!(verdicts, [[Verdict::Correct, Verdict::Incorrect], [Verdict::Invalid, Verdict::Missing]]);
    assert_eq!(class[0].answers[1].missing, [""]);
    assert_eq!(class[1].answers[0].diagnostics[0].line, Some(1));

    let results = scratch.grade("");
    for student in &class {
        for answer in &student.answers {
            assert_eq!(answer.score, results.answer(&student.id, &answer.exercise).score);
        }
    }
}

#[test]
fn a_folder_that_is_not_there_is_an_error() {
    let scratch = Scratch::course(&[ENDS_IN_B], &[]);
    let course = Course::load(scratch.path("exercises")).unwrap();
    let error = course.grade(scratch.path("nowhere")).unwrap_err();
    assert_has(&error.to_string(), &["nowhere"]);
}
