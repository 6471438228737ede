//! Results in the formats that course platforms document.

use crate::support::*;
use serde_json::{Value, json};

/// 10 of 10 on q1, and 2.5 of 5 on q2.
fn student() -> Scratch {
    let scratch = Scratch::course(&[ENDS_IN_B, &format!("points = 5\nrequire = ['no-unit-rules']\n{ANBN}")], &[]);
    scratch.write("submission/q1.txt", "(a*b)*a*b");
    scratch.write("submission/q2.txt", "S -> T\nT -> aTb | ε");
    scratch
}

/// The values of these keys in each test.
fn tests(result: &Value, keys: &[&str]) -> Value {
    let row = |test: &Value| keys.iter().map(|key| test[key].clone()).collect::<Value>();
    result["tests"].as_array().unwrap().iter().map(row).collect()
}

#[track_caller]
fn assert_keys_among(object: &Value, documented: &str) {
    for key in object.as_object().unwrap().keys() {
        assert!(documented.split(' ').any(|known| known == key), "{key} is not documented");
    }
}

#[track_caller]
fn assert_gradescope(result: &Value) {
    assert_keys_among(result, "score output output_format visibility stdout_visibility extra_data tests");
    assert_keys_among(
        &result["tests"][1],
        "score max_score status name name_format number output output_format tags visibility",
    );
    assert_eq!((&result["score"], &result["output_format"]), (&json!(12.5), &json!("text")));
    assert_eq!(
        tests(result, &["name", "number", "score", "max_score", "status"]),
        json!([["q1", "1", 10.0, 10.0, "passed"], ["q2", "2", 2.5, 5.0, "failed"]])
    );
}

#[test]
fn gradescope_gets_a_test_for_each_exercise() {
    let result = json(&student().run("check exercises submission --format gradescope", 1).out);
    assert_gradescope(&result);
    assert_has(result["tests"][1]["output"].as_str().unwrap(), &["S -> T is a unit rule"]);
}

#[test]
fn prairielearn_gets_a_fraction_in_a_folder_that_is_made_for_it() {
    let scratch = student();
    scratch.run("check exercises submission --format prairielearn --out grade/results --exit-zero", 0);
    let result = json(&scratch.read("grade/results/results.json"));
    assert_keys_among(&result, "gradable score message output tests");
    assert!((result["score"].as_f64().unwrap() - 12.5 / 15.0).abs() < 1e-9);
    assert_eq!(tests(&result, &["name", "points", "max_points"]), json!([["q1", 10.0, 10.0], ["q2", 2.5, 5.0]]));
}

#[test]
fn prairielearn_spends_no_attempt_on_an_unreadable_submission() {
    let scratch = Scratch::course(&[ENDS_IN_B], &[("q1.txt", "(a")]);
    let result = json(&scratch.run("check --format prairielearn", 1).out);
    assert_eq!(result["gradable"], false);
    assert_has(result["format_errors"][0].as_str().unwrap(), &["never closed"]);
}

#[test]
fn classroom50_gets_whole_numbers_and_the_runners_values() {
    let scratch = student();
    let values = [
        ("CLASSROOM", "classroom", "theory"),
        ("ASSIGNMENT", "assignment", "sheet3"),
        ("SUBMISSION_TAG", "submission", "submit/1"),
        ("COMMIT_URL", "commit", "https://example.edu/commit"),
        ("RELEASE_URL", "release", "https://example.edu/release"),
        ("REVIEW_URL", "review", "https://example.edu/review"),
    ];
    let mut command = scratch.command("check exercises submission --format classroom50 --out . --exit-zero");
    Run::of(command.envs(values.map(|(name, _, value)| (name, value))).env("SOURCE_DATE_EPOCH", "86400"), 0);
    let result = json(&scratch.read("result.json"));
    for (_, key, value) in values {
        assert_eq!(result[key], value);
    }
    let head = ["schema", "datetime", "score", "max-score"].map(|key| result[key].clone());
    assert_eq!(json!(head), json!(["classroom50/result/v1", "1970-01-02T00:00:00Z", 12, 15]));
    assert_eq!(
        tests(&result, &["test-name", "passed", "score", "max-score"]),
        json!([["q1", true, 10, 10], ["q2", false, 2, 5]])
    );
}

#[test]
fn classroom50_shows_the_feedback_and_keeps_the_sum_of_half_points() {
    let scratch = student();
    scratch.write("exercises/q1.toml", format!("points = 2.5\n{ENDS_IN_B}"));
    scratch.write("exercises/q2.toml", format!("points = 2.5\nrequire = ['no-unit-rules']\n{ANBN}"));
    let run = scratch.run("check exercises submission --format classroom50 --exit-zero", 0);
    assert_has(&run.err, &["is a unit rule", "rounded to add up to 5"]);
    let result = json(&run.out);
    assert_eq!(json!([result["score"], result["max-score"]]), json!([3, 5]));
    assert_eq!(tests(&result, &["score", "max-score"]), json!([[3, 3], [1, 2]]));
    scratch.run("check exercises submission --format classroom50 --out . --exit-zero", 0);
    assert_has(&scratch.read("release-body.md"), &["is a unit rule"]);
}

/// The header of a 64-bit Linux program for this processor, which names its loader.
fn elf(machine: u8, loader: &str) -> Vec<u8> {
    let mut bytes = vec![0; 120];
    bytes[..6].copy_from_slice(b"\x7fELF\x02\x01");
    for (at, value) in [(18, machine), (32, 64), (54, 56), (56, 1), (64, 3), (72, 120)] {
        bytes[at] = value;
    }
    [&bytes, loader.as_bytes(), b"\0"].concat()
}

/// The test build is large, and may need a newer C library than Gradescope has. So this is packed in its place, and
/// exchanged for it after unpacking.
const STAND_IN: &[u8] = b"\x7fELF\0GLIBC_2.35\0";

#[cfg(unix)]
#[test]
fn the_gradescope_package_runs_in_gradescopes_layout() {
    let scratch = student();
    scratch.write("exercises/q1.toml", "type = 'regex'\nreference.file = 'solutions/ends.regex'");
    scratch.write("exercises/solutions/ends.regex", "(a+b)*b");
    scratch.write("stand-in", STAND_IN);
    scratch.run("package gradescope --binary stand-in --feedback verdict", 0);

    let container = Scratch::with(&[]);
    container.put("autograder/submission", &scratch.files("submission"));
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(scratch.bytes("autograder.zip"))).unwrap();
    archive.extract(container.path("autograder/source")).unwrap();
    assert_eq!(container.bytes("autograder/source/flagrade"), STAND_IN);
    Run::of(&mut container.program(container.path("autograder/source/setup.sh")), 0);
    std::fs::remove_file(container.path("autograder/source/flagrade")).unwrap();
    std::os::unix::fs::symlink(BINARY, container.path("autograder/source/flagrade")).unwrap();
    std::fs::rename(container.path("autograder/source/run_autograder"), container.path("autograder/run_autograder"))
        .unwrap();

    Run::of(&mut container.program(container.path("autograder/run_autograder")), 0);
    let text = container.read("autograder/results/results.json");
    assert_gradescope(&json(&text));
    assert_lacks(&text, &["is a unit rule"]);
}

#[test]
fn a_binary_that_would_not_run_on_gradescope_is_not_packed() {
    let scratch = student();
    scratch.write("fit", elf(62, "/lib64/ld-linux-x86-64.so.2"));
    scratch.run("package gradescope --binary fit --out fit.zip", 0);
    let cases = [
        (&b"MZ"[..], "not a Linux program"),
        (b"\x7fELF\0GLIBC_2.39\0", "needs glibc 2.39"),
        (&elf(183, ""), "built for ARM"),
        (&elf(62, "/lib/ld-musl-x86_64.so.1"), "needs the loader"),
    ];
    for (binary, reason) in cases {
        scratch.write("other", binary);
        assert_has(&scratch.run("package gradescope --binary other", 2).err, &[reason]);
        assert!(!scratch.path("autograder.zip").exists());
    }
}
