//! `flagrade grade`: the example course, the output folder, and the exit statuses.

use crate::support::*;

#[test]
fn the_example_course_gets_the_verdicts_that_its_answers_deserve() {
    let results = Scratch::example().grade("--format json");
    assert_eq!(results.ids(), ["alice-example", "bob-example", "carol-example", "dave-example"]);
    let row = |first: &Answer| {
        let verdict = |id: &&str| {
            let answer = results.answer(id, &first.exercise);
            answer.is(&answer.verdict);
            format!("{:<11}", if answer.proved { "proved" } else { &answer.verdict })
        };
        format!("{:<26}{}", first.exercise, results.ids().iter().map(verdict).collect::<String>().trim_end())
    };
    insta::assert_snapshot!("example", results.students[0].answers.iter().map(row).collect::<Vec<_>>().join("\n"));
    for student in &results.students {
        assert!((student.answers.iter().map(|answer| answer.score).sum::<f64>() - student.score).abs() < 0.005);
        assert_eq!(student.answers.iter().map(|answer| answer.max_score).sum::<f64>(), student.max_score);
    }
}

#[test]
fn reports_are_byte_identical_whatever_the_number_of_threads() {
    let scratch = Scratch::example();
    let [one, many] = [1, 5].map(|jobs| {
        scratch.run(&format!("grade --jobs {jobs} --out r{jobs} --format text,html,markdown,json,csv,junit"), 0);
        scratch.files(&format!("r{jobs}"))
    });
    assert!(one.len() > 16 && one.keys().eq(many.keys()));
    for (name, content) in &one {
        assert!(*content == many[name], "{name} differs");
    }
}

fn pair() -> Scratch {
    Scratch::course(&[ENDS_IN_B], &[("ada/q1.txt", "(a*b)*a*b"), ("bo/q1.txt", "a*b")])
}

#[test]
fn what_is_handed_out_is_kept_apart_from_the_instructors_files() {
    let scratch = pair();
    scratch.grade("");
    let feedback = ["feedback/ada.html", "feedback/ada.txt", "feedback/bo.html", "feedback/bo.txt"];
    let expected = [&[".flagrade.json"], &feedback[..], &["grades.csv", "overview.html", "results.json"]].concat();
    assert_eq!(scratch.names("reports"), expected);
}

#[test]
fn a_rerun_leaves_no_stale_report_and_touches_no_foreign_file() {
    let scratch = pair();
    scratch.grade("");
    scratch.write("reports/feedback/mine.txt", "my notes");
    std::fs::remove_dir_all(scratch.path("submissions/bo")).unwrap();
    scratch.grade("--format text,json");
    assert_eq!(scratch.names("reports"), [".flagrade.json", "feedback/ada.txt", "feedback/mine.txt", "results.json"]);
    assert_eq!(scratch.read("reports/feedback/mine.txt"), "my notes");
}

#[test]
fn a_foreign_file_with_the_name_of_a_report_is_not_overwritten() {
    let scratch = pair();
    scratch.write("reports/grades.csv", "last year's");
    assert_has(&scratch.run("grade", 2).err, &["grades.csv is already there"]);
    assert_eq!(scratch.names("reports"), ["grades.csv"]);
    assert_eq!(scratch.read("reports/grades.csv"), "last year's");
}

#[test]
fn broken_specs_stop_the_run_with_every_fault_at_its_line() {
    let specs = [
        "type = 'regex'\npionts = 3\nreference.regex = 'a*'\ntitel = 'Stars'\n",
        "type = 'regex'\n\n[reference]\nregex = '(a+b'\n",
        "type = 'cfg'\nrequire = ['unambigous']\nreference.cfg = 'S -> a'\n",
        "type = 'regex'\ntitle = 'never closed\n",
    ];
    let scratch = Scratch::course(&specs, &[("ada/q1.txt", "a*")]);
    let complaint = scratch.run("grade", 2).err;
    assert_has(&complaint, &["q1.toml:2:", "q1.toml:4:", "q2.toml:4:", "q3.toml:2:", "q4.toml:2:"]);
    assert_has(&complaint, &["did you mean `points`?", "did you mean `title`?", "`unambiguous`"]);
    assert!(!scratch.path("reports").exists());
}

#[test]
fn a_job_that_cannot_be_done_exits_with_2_and_says_why() {
    let scratch = pair();
    scratch.write("a-file", "");
    std::fs::create_dir(scratch.path("empty")).unwrap();
    for (arguments, reason) in [
        ("grade exercises empty", "no submissions found in empty"),
        ("grade exercises nowhere", "nowhere"),
        ("grade nowhere", "nowhere"),
        ("grade empty", "empty"),
        ("grade --out a-file/reports", "cannot write to a-file/reports"),
        ("grade --roster nowhere.csv", "cannot read nowhere.csv"),
        ("grade --format pdf", "pdf"),
        ("grade --jobs 0", "--jobs"),
    ] {
        assert_has(&scratch.run(arguments, 2).err, &["error", reason]);
    }
}

#[test]
fn a_failed_run_leaves_the_earlier_reports_as_they_were() {
    let scratch = pair();
    scratch.grade("");
    let before = scratch.files("reports");
    scratch.write("submissions/bo/q1.txt", "b");
    assert_has(&scratch.run("grade --format text,json,moodle", 2).err, &["Moodle"]);
    assert!(scratch.files("reports") == before);
}

#[test]
fn an_exercise_overrides_the_courses_defaults() {
    let own = "type = 'regex'\npoints = 3\nnotation.plus = 'repeat'\nreference.regex = 'aa*b'\n";
    let results = Scratch::course(&[ENDS_IN_B, own], &[("ada/q1.txt", "(a+b)*b"), ("ada/q2.txt", "a+b")]).grade("");
    assert_eq!(results.answer("ada", "q1").is("correct").score, 10.0);
    assert_eq!(results.answer("ada", "q2").is("correct").score, 3.0);
}

#[test]
fn what_a_killed_run_left_half_written_is_cleared_away() {
    let scratch = pair();
    scratch.write("reports/.flagrade-stagingAbC123/feedback/ada.txt", "Feedback for a");
    scratch.grade("--format json");
    assert_eq!(scratch.names("reports"), [".flagrade.json", "results.json"]);
}
