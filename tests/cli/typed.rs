//! Answers as people type them, each with the verdict that it must get.
//!
//! In the files under `fixtures/typed`, a line `@exercise` is followed by an exercise, and a line such as
//! `@correct a description` by an answer to it.

use crate::support::{Scratch, assert_has, graded};

fn assert_verdicts(cases: &str) {
    let scratch = Scratch::with(&[]);
    let mut expected = Vec::new();
    let mut exercises = 0;
    for (number, section) in format!("\n{cases}").split("\n@").enumerate().skip(1) {
        let (header, body) = section.split_once('\n').unwrap();
        match header.split_once(' ') {
            None => {
                exercises += 1;
                scratch.write(&format!("exercises/e{exercises}.toml"), body);
            }
            Some((verdict, description)) => {
                scratch.write(&format!("submissions/s{number}/e{exercises}.txt"), body);
                expected.push((
                    format!("s{number}"),
                    format!("e{exercises}"),
                    verdict.to_owned(),
                    description.to_owned(),
                ));
            }
        }
    }
    let results = scratch.grade("");
    let surprises: Vec<String> = expected
        .iter()
        .filter(|(student, exercise, verdict, _)| results.answer(student, exercise).verdict != *verdict)
        .map(|(student, exercise, _, description)| format!("{description}: {:?}", results.answer(student, exercise)))
        .collect();
    assert!(!expected.is_empty() && surprises.is_empty(), "{}", surprises.join("\n"));
}

#[test]
fn grammars_get_their_verdicts() {
    assert_verdicts(include_str!("../../fixtures/typed/grammars.txt"));
}

#[test]
fn finite_automata_get_their_verdicts() {
    assert_verdicts(include_str!("../../fixtures/typed/automata.txt"));
}

#[test]
fn pushdown_automata_get_their_verdicts() {
    assert_verdicts(include_str!("../../fixtures/typed/pushdown.txt"));
}

#[test]
fn turing_machines_get_their_verdicts() {
    assert_verdicts(include_str!("../../fixtures/typed/turing.txt"));
}

#[test]
fn expressions_get_their_verdicts() {
    assert_verdicts(include_str!("../../fixtures/typed/expressions.txt"));
}

#[test]
fn worked_answers_get_their_verdicts() {
    assert_verdicts(include_str!("../../fixtures/typed/worked.txt"));
}

const PAIRS: &str = "type = 'cfg'\nalphabet = ['x', 'y']\nreference.cfg = 'S -> xSy | xy'";

#[test]
fn a_student_is_shown_what_was_skipped_and_how_the_answer_was_read() {
    let answer = "Here is my draft:\nS -> xSy\nS -> x\n\nFinal answer:\nS -> xSy | xy   the shortest word\n";
    let scratch = Scratch::with(&[("q.toml", PAIRS), ("q.txt", answer)]);
    let told = [
        "`S → xSy` and the next line were skipped as an earlier step or draft (line 2)",
        "`the shortest word` was skipped as a remark (line 6)",
        "Your answer was read as:\n  S -> xSy | xy",
    ];
    assert_has(&scratch.run("check q.toml q.txt", 0).out, &told);
}

#[test]
fn a_doubt_names_its_text_and_its_line() {
    let [answer] = graded(PAIRS, ["S -> xSy | xy\nPerhaps S -> yx is needed."]);
    answer.is("review").says("this is right with `S → yx` skipped as prose, but wrong with that").at(2);
}

#[test]
fn text_that_a_reference_loses_is_a_warning_and_fails_lint() {
    let spec = "type = 'cfg'\nalphabet = ['x', 'y']\nreference.cfg = 'S -> xSy | x (or else y)'";
    let scratch = Scratch::with(&[("q.toml", spec), ("q.txt", "S -> xSy | x")]);
    assert_has(&scratch.run("check q.toml q.txt", 0).err, &["warning", "`(or else y)` was skipped"]);
    assert_has(&scratch.run("lint q.toml", 1).out, &["error", "`(or else y)` was skipped"]);
}

#[test]
fn a_long_line_of_stray_symbols_is_refused_and_long_prose_is_not() {
    let stray = format!("S -> xSy | xy\n\n{}", "(".repeat(50_000));
    let prose = format!("S -> xSy | xy\n\n{}", "Every word has two halves of one length.\n".repeat(1_000));
    let [stray, prose] = graded(PAIRS, [&stray, &prose]);
    stray.is("invalid").says("too much text").at(3);
    prose.is("correct");
}
