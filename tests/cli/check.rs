//! `flagrade check`, in a student's repository and in its CI.

use crate::support::*;

/// q1 is right, q2 is wrong on its second line, and q3 cannot be read.
fn homework() -> Scratch {
    let scratch = Scratch::course(&[ENDS_IN_B, ANBN, ENDS_IN_B], &[]);
    scratch.write("hw/q1.txt", "(a*b)*a*b");
    scratch.write("hw/q2.txt", "S -> ε\nS -> aSbb\n");
    scratch.write("hw/q3.txt", "a(b");
    scratch
}

fn on_github(scratch: &Scratch, arguments: &str) -> String {
    let variables = [("GITHUB_ACTIONS", "true"), ("GITHUB_STEP_SUMMARY", "summary.md")];
    Run::of(scratch.command(arguments).envs(variables), 1).out
}

#[test]
fn it_reports_on_standard_output_and_writes_nothing() {
    let scratch = homework();
    let before = scratch.names("");
    let text = scratch.run("check", 1).out;
    assert_has(&text, &["== q1 [correct", "== q2 [incorrect", "== q3 [invalid"]);
    assert_lacks(&text, &["::error"]);
    assert_eq!(scratch.names(""), before);
}

#[test]
fn the_status_is_0_only_if_all_is_correct_or_the_platform_wants_it() {
    let scratch = Scratch::example();
    assert_has(
        &scratch.run("check exercises submissions/alice-example", 0).out,
        &["182 of 182 points, leaving out", "(q22-manual-proof)"],
    );
    scratch.run("check exercises submissions/bob-example -e q7", 1);
    scratch.run("check exercises submissions/bob-example -e q7 --exit-zero", 0);
}

#[test]
fn it_can_be_limited_to_one_exercise_or_file() {
    let scratch = homework();
    scratch.write("draft.txt", "(a+b)*b");
    for arguments in ["--exercise q1", "exercises hw/q1.txt", "exercises/q1.toml hw", "exercises draft.txt -e q1"] {
        let text = scratch.run(&format!("check {arguments}"), 0).out;
        assert_has(&text, &["== q1 [correct"]);
        assert_lacks(&text, &["== q2", "== q3"]);
    }
}

#[test]
fn it_says_when_it_cannot_tell_what_to_check() {
    let scratch = homework();
    scratch.write("draft.txt", "(a+b)*b");
    assert_has(&scratch.run("check --exercise q11", 2).err, &["there is no exercise `q11`", "q1"]);
    assert_has(&scratch.run("check exercises draft.txt", 2).err, &["--exercise"]);
    assert_has(&scratch.run("check --format json,gradescope", 2).err, &["results.json"]);
}

#[test]
fn junit_has_a_case_for_each_exercise_with_the_feedback_in_its_body() {
    let scratch = homework();
    assert_has(&scratch.run("check --format junit --out reports", 1).out, &["== q2 [incorrect"]);
    let text = scratch.read("reports/junit.xml");
    let document = roxmltree::Document::parse(&text).unwrap();
    let cases: Vec<_> = document.descendants().filter(|node| node.has_tag_name("testcase")).collect();
    let expected = [("q1", "system-out", "proved"), ("q2", "failure", "+ abb"), ("q3", "error", "never closed")];
    assert_eq!(cases.len(), expected.len());
    for (case, (name, tag, words)) in cases.iter().zip(expected) {
        let body = case.first_element_child().unwrap();
        assert_eq!((case.attribute("name"), body.tag_name().name()), (Some(name), tag));
        assert_eq!(case.attribute("file").unwrap(), format!("hw/{name}.txt"));
        assert_has(body.text().unwrap(), &[words]);
    }
}

#[test]
fn on_github_each_failure_is_annotated_at_the_students_line() {
    for arguments in ["check", "check exercises hw"] {
        let text = on_github(&homework(), arguments);
        let heads: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("::")?.split(",title=").next()).collect();
        assert_eq!(heads, ["error file=hw/q2.txt,line=2,col=6", "error file=hw/q3.txt,line=1,col=2"]);
    }
}

#[test]
fn on_github_the_step_summary_is_appended_to() {
    let scratch = homework();
    scratch.write("summary.md", "Earlier.\n");
    on_github(&scratch, "check");
    let summary = scratch.read("summary.md");
    assert!(summary.starts_with("Earlier.\n"));
    assert_has(&summary, &["q1", "q2", "q3", "never closed"]);
}

#[test]
fn a_students_text_never_becomes_a_workflow_command() {
    let scratch = Scratch::course(&[ENDS_IN_B, ANBN, EVEN_A], &[]);
    scratch.write("q1.txt", "::notice::mine (a ##[notice]mine %0A::notice::mine");
    scratch.write("q2.txt", "S -> aSbb | ε // ##[notice]mine\n  ::notice::mine\r::notice::mine\n");
    scratch.write("a,line=9/q3.txt", "start: p\nfinal: p\np, a -> ##[notice]mine\np, b ->\n");
    for format in ["text", "markdown", "junit", "json"] {
        let text = on_github(&scratch, &format!("check --feedback fix --format {format}"));
        assert_has(&text, &["mine"]);
        assert!(!text.contains("##[") && !text.contains('\r'), "{text}");
        for command in text.lines().filter(|line| line.trim_start().starts_with("::")) {
            assert!(command.starts_with("::error file=") || command.starts_with("::warning file="), "{command}");
            assert_lacks(command, &["=a,line=9", "mine %0A::"]);
        }
    }
}

#[test]
fn checking_into_the_folder_of_a_class_leaves_its_reports() {
    let scratch = Scratch::course(&[ANBN], &[("ada/q1.txt", "S -> aSb | ε")]);
    scratch.grade("");
    scratch.run("check exercises submissions/ada --format junit --out reports", 0);
    assert!(scratch.path("reports/junit.xml").is_file() && scratch.path("reports/grades.csv").is_file());
}
