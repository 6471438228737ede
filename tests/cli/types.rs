//! What every type of exercise owes the commands: a solution, a sealed form, and a place in the total.

use crate::support::{Scratch, assert_has, assert_lacks};

const MANUAL: &str = "type = 'manual'\npoints = 4";
const CHOICE: &str = "type = 'choice'\noptions = ['red', 'green']\nright = ['green']\npoints = 1";
const EXPRESSION: &str = "type = 'regex'\nreference.regex = 'a*b'\npoints = 2";

#[test]
fn each_solution_of_the_example_course_earns_full_marks() {
    let scratch = Scratch::example();
    // Nothing computes a Turing machine from a set, or what a person marks.
    let unsolved = ["course", "q7", "q8", "q22-manual-proof"];
    for name in scratch.names("exercises") {
        let id = name.trim_end_matches(".toml");
        if !unsolved.contains(&id) {
            scratch.write("solution.txt", scratch.run(&format!("solve exercises/{name}"), 0).out);
            scratch.run(&format!("check exercises/{name} solution.txt -e {id}"), 0);
        }
    }
}

#[test]
fn a_manual_exercise_waits_for_a_person_even_if_it_is_a_photo() {
    let scratch = Scratch::course(&[MANUAL], &[("ada/q1.txt", "By induction.")]);
    scratch.write("submissions/bo/q1.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    let results = scratch.grade("--format json");
    for student in ["ada", "bo"] {
        results.answer(student, "q1").is("review");
    }
}

#[test]
fn without_a_person_it_is_left_out_of_the_total_like_a_sealed_choice() {
    let answers = [("ada/q1.txt", "By induction."), ("ada/q2.txt", "b"), ("ada/q3.txt", "a*b")];
    let scratch = Scratch::course(&[MANUAL, CHOICE, EXPRESSION], &answers);
    let report = scratch.run("check exercises submissions/ada --format gradescope", 0).out;
    assert_has(&report, &["3 of 3 points, leaving out what only a person can mark (q1)"]);
    assert_lacks(&report, &["failed", "still to be marked"]);
    scratch.run("seal --out sealed", 0);
    assert_lacks(&scratch.read("sealed/q2.toml"), &["right =", "salt"]);
    assert_has(&scratch.run("check sealed submissions/ada", 0).out, &["2 of 2 points", "(q1, q2)"]);
}
