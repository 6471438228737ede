//! Which file answers which exercise, and who is in the class.

use crate::support::*;

const RIGHT: &str = "(a+b)*b";
const PNG: &[u8] = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR";

fn course(answers: &[(&str, &str)]) -> Scratch {
    Scratch::course(&[ENDS_IN_B, ANBN], answers)
}

#[test]
fn misnamed_files_are_matched_kindly() {
    let scratch = course(&[]);
    let names = ["Q1.TXT", "q1", "q1.jff.txt", "ada_hw3_q1-2.txt", "q1 (1).txt", "sheet/answers/q1.regex"];
    for (index, name) in names.iter().enumerate() {
        scratch.write(&format!("submissions/s{index}/{name}"), RIGHT);
    }
    let results = scratch.grade("");
    for (index, name) in names.iter().enumerate() {
        assert_eq!(results.marks()[index], [("correct".to_owned(), 10.0), ("missing".to_owned(), 0.0)], "{name}");
    }
}

#[test]
fn the_answer_to_q10_is_not_taken_for_q1() {
    let results = Scratch::course(&[ENDS_IN_B; 10], &[("ada/q10.txt", RIGHT)]).grade("");
    results.answer("ada", "q1").is("missing");
    results.answer("ada", "q10").is("correct");
}

#[test]
fn the_spec_can_name_further_files() {
    let scratch =
        Scratch::course(&[&format!("files = ['suffix*']\n{ENDS_IN_B}"), ANBN], &[("ada/suffix-b.txt", RIGHT)]);
    scratch.grade("").answer("ada", "q1").is("correct");
}

#[test]
fn two_differing_candidates_go_to_review_and_two_equal_ones_do_not() {
    let results =
        course(&[("ada/q1.txt", RIGHT), ("ada/q1.regex", "a*b"), ("bo/q1.txt", RIGHT), ("bo/q1.regex", RIGHT)])
            .grade("");
    results.answer("ada", "q1").is("review").says("q1.txt").says("q1.regex");
    results.answer("bo", "q1").is("correct");
}

#[test]
fn litter_is_no_candidate_and_is_not_listed() {
    let litter = ["q1.txt~", ".q1.txt.swp", ".git/q1.txt", "__MACOSX/q1.txt", "Thumbs.db"];
    let scratch = course(&[("ada/q1.txt", RIGHT)]);
    for name in litter {
        scratch.write(&format!("submissions/ada/{name}"), "a");
    }
    let results = scratch.grade("");
    results.answer("ada", "q1").is("correct");
    assert!(results.unused.is_empty(), "{:?}", results.unused);
}

#[test]
fn a_picture_or_document_is_named_for_what_it_is() {
    let (scratch, slides) = (course(&[]), zip([("ppt/presentation.xml", "<p/>")]));
    let cases = [
        ("q1.png", PNG, "picture"),
        ("q1.txt", PNG, "picture"),
        ("q1.pdf", b"%PDF-1.7\n", "PDF"),
        ("q1.docx", &slides, "presentation"),
    ];
    for (index, (name, content, _)) in cases.iter().enumerate() {
        scratch.write(&format!("submissions/s{index}/{name}"), content);
    }
    for (student, (_, _, what)) in scratch.grade("").students.iter().zip(cases) {
        student.answers[0].is("invalid").says(what);
    }
}

#[test]
fn every_unused_file_is_listed_for_the_instructor() {
    let scratch = course(&[("ada/q1.txt", RIGHT), ("ada/thoughts.txt", "Hard."), ("bo/q1.txt", RIGHT)]);
    scratch.write("submissions/ada/q1.png", PNG);
    let results = scratch.grade("");
    results.answer("ada", "q1").is("correct");
    results.answer("ada", "q2").is("missing").says("thoughts.txt");
    assert_eq!(results.unused.iter().map(|unused| &unused.file).collect::<Vec<_>>(), ["q1.png", "thoughts.txt"]);
    assert_has(&results.unused[1].reason, &["matches no exercise"]);
    assert_has(&scratch.read("reports/overview.html"), &["q1.png", "thoughts.txt"]);
}

#[test]
fn one_file_with_headings_answers_several_exercises_and_keeps_its_line_numbers() {
    let sheet = "Ada Quill\n\n## Question 1\n(a+b)*b\n\n## Question 2\nS -> aSb | ε\n";
    let results = course(&[("ada/sheet.md", sheet), ("bo/sheet.md", &sheet.replace("(a+b)", "(a+b"))]).grade("");
    assert_eq!(results.student("ada").score, 20.0);
    results.answer("bo", "q1").is("invalid").at(4);
    results.answer("bo", "q2").is("correct");
}

#[cfg(unix)]
#[test]
fn a_link_to_the_solutions_is_not_followed() {
    let scratch = course(&[("ada/q2.txt", "S -> ε"), ("bo/q2.txt", "S -> ε")]);
    scratch.write("solutions/q1.txt", RIGHT);
    for (target, link) in [("solutions/q1.txt", "ada/q1.txt"), ("solutions", "bo/answers"), ("solutions", "cy")] {
        std::os::unix::fs::symlink(scratch.path(target), scratch.path(&format!("submissions/{link}"))).unwrap();
    }
    let results = scratch.grade("");
    results.answer("ada", "q1").says("link");
    assert!(results.students.iter().all(|student| student.answers[0].score == 0.0), "{results:#?}");
}

#[test]
fn a_roster_adds_those_who_handed_in_nothing_and_points_out_strangers() {
    let scratch = course(&[("aquill/q1.txt", RIGHT), ("visitor/q1.txt", RIGHT)]);
    scratch.write("class.csv", "Username;First name;Last name\naquill;Ada;Quill\nbreed;Bo;Reed\n");
    let results = scratch.grade("--roster class.csv");
    assert_eq!(results.ids(), ["aquill", "breed", "visitor"]);
    assert_eq!(results.student("aquill").name.as_deref(), Some("Ada Quill"));
    results.answer("breed", "q1").is("missing");
    assert_has(&results.warnings.join("\n"), &["not on the roster: visitor"]);
}

#[test]
fn an_empty_folder_is_a_student_who_handed_in_nothing() {
    let scratch = course(&[("ada/q1.txt", RIGHT)]);
    std::fs::create_dir(scratch.path("submissions/bo")).unwrap();
    scratch.grade("").answer("bo", "q1").is("missing");
}

#[test]
fn a_comment_on_a_state_is_no_heading_and_an_unknown_heading_ends_an_answer() {
    let automaton = "start: q1\nfinal: q2\nq1, a -> q1\nq1, b -> q2\n// q2: just read b\nq2, a -> q1\nq2, b -> q2";
    let sheet = format!("Question 1\n{automaton}\nQuestion 2\nS -> aSb | ε\nQuestion 3\nS -> SS | b\n");
    let specs = [&ENDS_IN_B.replace("'regex'", "'dfa'"), ANBN];
    let results = Scratch::course(&specs, &[("ada/Problem Set 1.txt", &sheet)]).grade("");
    assert_eq!(results.student("ada").score, 20.0);
}

#[test]
fn the_questions_in_a_readme_do_not_compete_with_the_answers() {
    let answers = [("ada/README.md", "## Question 1\nGive an expression.\n"), ("ada/answers.md", "## q1\n(a+b)*b\n")];
    course(&answers).grade("").answer("ada", "q1").is("correct");
}

#[test]
fn an_archive_that_is_no_zip_may_hold_any_answer() {
    course(&[("ada/sheet.tar.gz", "")]).grade("").answer("ada", "q1").is("review").says("only zip files");
}

#[test]
fn a_roster_row_is_matched_by_its_login_before_any_name() {
    let scratch = course(&[("lee/q1.txt", RIGHT), ("sheet3-cstone/q1.txt", RIGHT)]);
    scratch.write("roster.csv", "Benutzername;Vorname;Nachname\nakim;Lee;Kim\nlee;Bo;Lee\ncstone;Cy;Stone\n");
    let results = scratch.grade("");
    assert_eq!(results.ids(), ["akim", "lee", "sheet3-cstone"]);
    assert_eq!(results.student("lee").name.as_deref(), Some("Bo Lee"));
}

#[test]
fn one_student_cannot_use_up_what_a_download_may_expand_to() {
    let (scratch, filler) = (course(&[]), vec![b' '; 2_000_000]);
    let heavy = (0..20).map(|index| (format!("ada/notes-{index}.txt"), &filler[..]));
    let padded = format!("{RIGHT}{}", " ".repeat(2_000_001));
    scratch.write("download.zip", zip(heavy.chain([("bo/q1.txt".to_owned(), padded.as_bytes())])));
    let results = scratch.grade("exercises download.zip --format json");
    results.answer("bo", "q1").is("correct");
    assert!(results.unused.iter().any(|unused| unused.reason.contains("past the limit")));
}
