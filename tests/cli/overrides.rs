//! The instructor's own scores and comments.

use crate::support::*;

const FOR_ADA: &str =
    "[[override]]\nexercise = 'q1'\nstudent = 'ada'\nscore = 9\ncomment = 'Agreed in office hours.'\n";

fn class(overrides: &str) -> Scratch {
    let answers = [("ada/q1.txt", "a*b"), ("bo/q1.txt", "b + aa*b"), ("cy/q1.txt", "b*")];
    let scratch = Scratch::course(&[ENDS_IN_B], &answers);
    scratch.write("overrides.toml", overrides);
    scratch
}

#[test]
fn an_override_sets_one_mark_shows_in_the_reports_and_survives_a_rerun() {
    let (automatic, scratch) = (class("").grade(""), class(FOR_ADA));
    for _ in 0..2 {
        let results = scratch.grade("");
        let applied = results.answer("ada", "q1").overridden.as_ref().unwrap();
        assert_eq!((results.student("ada").score, applied.stale), (9.0, false));
        assert_eq!(applied.automatic_score, automatic.student("ada").score);
        assert_eq!(results.marks()[1..], automatic.marks()[1..]);
        assert_has(&scratch.read("reports/grades.csv"), &["ada,,,,9,9,10"]);
        for name in ["ada.txt", "ada.html"] {
            assert_has(&scratch.read(&format!("reports/feedback/{name}")), &["Agreed in office hours.", "9 of 10"]);
        }
        assert_lacks(&scratch.read("reports/feedback/bo.txt"), &["office hours"]);
    }
}

#[test]
fn a_group_override_reaches_every_answer_with_that_language_and_a_students_own_wins() {
    let automatic = class("").grade("");
    let group = automatic.answer("ada", "q1").group.as_ref().unwrap();
    let for_group = format!("[[override]]\nexercise = 'q1'\ngroup = '{group}'\nscore = 6.5\n");
    for (overrides, ada) in [(for_group.clone(), 6.5), (format!("{FOR_ADA}{for_group}"), 9.0)] {
        let scores: Vec<f64> = class(&overrides).grade("").students.iter().map(|student| student.score).collect();
        assert_eq!(scores, [ada, 6.5, automatic.student("cy").score]);
    }
}

#[test]
fn a_comment_alone_leaves_the_mark() {
    let results = class(&FOR_ADA.replace("score = 9\n", "")).grade("");
    assert_eq!(results.marks(), class("").grade("").marks());
    assert_eq!(results.answer("ada", "q1").overridden.clone().unwrap().comment.unwrap(), "Agreed in office hours.");
}

#[test]
fn an_override_stays_flagged_once_the_answer_has_changed() {
    let scratch = class(FOR_ADA);
    scratch.grade("");
    scratch.write("submissions/ada/q1.txt", "ab");
    for _ in 0..2 {
        let results = scratch.grade("");
        assert!(results.answer("ada", "q1").overridden.as_ref().unwrap().stale);
        assert_has(&results.warnings.join("\n"), &["ada has changed"]);
        assert_has(&scratch.read("reports/overview.html"), &["ada has changed"]);
    }
}

#[test]
fn an_override_that_names_its_answer_is_flagged_without_an_earlier_run() {
    let seen = class("").grade("").answer("ada", "q1").answer.clone();
    for (text, stale) in [("a*b", false), ("ab", true)] {
        let scratch = class(&format!("{FOR_ADA}answer = '{seen}'\n"));
        scratch.write("submissions/ada/q1.txt", text);
        assert_eq!(scratch.grade("").answer("ada", "q1").overridden.as_ref().unwrap().stale, stale);
    }
}

#[test]
fn an_override_for_nobody_is_warned_about() {
    assert_has(&class(&FOR_ADA.replace("'ada'", "'zed'")).run("grade", 0).out, &["`zed`, which matches no answer"]);
}

#[test]
fn a_faulty_override_stops_the_run_at_its_line() {
    for (right, wrong, place) in [("= 9", "= 11", ":4:"), ("'q1'", "'q7'", ":2:"), ("score", "scroe", ":4:")] {
        assert_has(&class(&FOR_ADA.replace(right, wrong)).run("grade", 2).err, &[&format!("overrides.toml{place}")]);
    }
}

#[test]
fn overrides_apply_when_one_exercise_is_graded_alone() {
    let scratch = Scratch::course(&[ANBN, ANBN], &[("ada/q1.txt", "S -> a")]);
    let entry = |id: &str| format!("[[override]]\nexercise = '{id}'\nstudent = 'ada'\nscore = 7\n");
    scratch.write("overrides.toml", entry("q1") + &entry("q2"));
    assert_eq!(scratch.grade("exercises/q1.toml").student("ada").score, 7.0);
    scratch.write("overrides.toml", entry("q1").repeat(2));
    assert_has(&scratch.run("grade", 2).err, &["repeats an earlier override"]);
}
