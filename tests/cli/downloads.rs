//! One class, in every form in which it can arrive.

use crate::support::*;

const FILES: [(usize, &str, &str); 5] = [
    (0, "q1.txt", "(a*b)*a*b"),
    (0, "q2.txt", "S -> aSb | ε"),
    (1, "q1.txt", "a*b"),
    (1, "q2.txt", "S -> aSb | ab"),
    (2, "q2.txt", "S -> aaSbb | ε"),
];
const NAMES: [&str; 3] = ["Ada Quill", "Bo Reed", "Cy Stone"];
const LOGINS: [&str; 3] = ["aquill", "breed", "cstone"];

/// Grades a zip of the class, whose files are named by `name`, and holds its marks against those of plain folders.
#[track_caller]
fn download(name: impl Fn(usize, &str) -> String, more: &[(&str, &str)]) -> Results {
    let scratch = Scratch::course(&[ENDS_IN_B, ANBN], &[]);
    for (student, file, text) in FILES {
        scratch.write(&format!("submissions/{}/{file}", LOGINS[student]), text);
    }
    let files = FILES.iter().map(|&(student, file, text)| (name(student, file), text));
    scratch.write("download.zip", zip(files.chain(more.iter().map(|&(name, text)| (name.to_owned(), text)))));
    scratch.put("unpacked", &unzip(&scratch.bytes("download.zip")));
    let [plain, unpacked, zipped] = ["submissions", "unpacked", "download.zip"]
        .map(|source| scratch.grade(&format!("exercises {source} --format json")));
    assert_eq!((plain.students.len(), plain.students[0].score), (3, 20.0));
    assert_eq!(zipped.marks(), plain.marks(), "{:?}", zipped.ids());
    assert_eq!(unpacked.marks(), plain.marks(), "{:?}", unpacked.ids());
    zipped
}

#[track_caller]
fn assert_from(results: &Results, platform: &str, ids: [&str; 3]) {
    assert_eq!(results.platform.as_deref(), Some(platform));
    assert_eq!(
        results.students.iter().map(|student| student.platform_id.as_deref()).collect::<Vec<_>>(),
        ids.map(Some)
    );
}

#[test]
fn a_zip_of_folders_may_have_a_wrapper_and_litter() {
    let litter = [("__MACOSX/sheet/aquill/._q1.txt", "x"), (".DS_Store", "x")];
    for wrapper in ["", "sheet/"] {
        let results = download(|student, file| format!("{wrapper}{}/{file}", LOGINS[student]), &litter);
        assert_eq!((results.ids(), results.unused.len()), (LOGINS.to_vec(), 0));
    }
}

#[test]
fn canvas_keeps_its_ids_and_late_marks_and_the_latest_upload_counts() {
    let name = |student: usize, file: &str| {
        let who = ["quillada_4101", "reedbo_LATE_4102", "stonecy_4103"][student];
        format!("{who}_9{student}00{}_{}", &file[1..2], file.replace("q1", "q1-1"))
    };
    let results = download(name, &[("quillada_4101_80000_q1.txt", "a")]);
    assert_from(&results, "canvas", ["4101", "4102", "4103"]);
    assert_eq!(results.students.iter().map(|student| student.late).collect::<Vec<_>>(), [false, true, false]);
}

#[test]
fn moodle_is_read_in_its_flat_and_both_folder_forms() {
    for joint in ["_", "_/", "/"] {
        let name =
            |student: usize, file: &str| format!("{}_730{student}_assignsubmission_file{joint}{file}", NAMES[student]);
        let results = download(name, &[]);
        assert_from(&results, "moodle", ["7300", "7301", "7302"]);
        assert_eq!(results.students[0].name.as_deref(), Some("Ada Quill"));
    }
}

#[test]
fn blackboard_gives_the_latest_attempt() {
    let more = [
        ("Sheet 3_aquill_attempt_2026-10-04-09-00-00_q1.txt", "a"),
        ("Sheet 3_aquill_attempt_2026-10-05-21-14-09.txt", "Name: Ada Quill (aquill)\nAssignment: Sheet 3\n"),
    ];
    let results =
        download(|student, file| format!("Sheet 3_{}_attempt_2026-10-05-21-14-09_{file}", LOGINS[student]), &more);
    assert_eq!((results.platform.as_deref(), results.ids()), (Some("blackboard"), LOGINS.to_vec()));
}

#[test]
fn brightspace_gives_the_latest_attempt_in_both_its_forms() {
    for joint in ["/", " - "] {
        let name = |student: usize, file: &str| {
            format!("610{student}-7202 - {} - Oct 5, 2026 914 PM{joint}{file}", NAMES[student])
        };
        let morning = format!("6100-7202 - Ada Quill - Oct 5, 2026 1130 AM{joint}q1.txt");
        let results = download(name, &[(&morning, "a"), ("index.html", "<html></html>")]);
        assert_from(&results, "brightspace", ["6100", "6101", "6102"]);
    }
}

#[test]
fn gradescope_names_its_students_in_the_metadata() {
    let entry = |student: usize| {
        let (name, login, folder) = (NAMES[student], LOGINS[student], 9 - student);
        format!(
            "submission_{folder}:\n  :submitters:\n  - :name: {name}\n    :sid: '00{student}'\n    :email: {login}@example.edu\n  :score: 0.0\n"
        )
    };
    let metadata = format!("---\n{}", (0..3).map(entry).collect::<String>());
    let name = |student: usize, file: &str| format!("assignment_5_export/submission_{}/{file}", 9 - student);
    let results = download(name, &[("assignment_5_export/submission_metadata.yml", &metadata)]);
    assert_from(&results, "gradescope", ["000", "001", "002"]);
    assert_eq!(results.ids(), NAMES);
}

#[test]
fn a_students_own_zip_is_opened_wherever_it_lies() {
    let own = zip([("hw/q1.txt", "(a+b)*b")]);
    let scratch = Scratch::course(&[ENDS_IN_B], &[("bo/q1.txt", "a*b")]);
    scratch.write("submissions/ada.zip", &own);
    scratch.write("submissions/cy/outer.zip", zip([("inner.zip", &own)]));
    scratch.write("canvas.zip", zip([("quillada_4101_90001_hw.zip", &own)]));
    let before = scratch.names("submissions");
    let results = scratch.grade("");
    results.answer("ada", "q1").is("correct");
    results.answer("cy", "q1").is("correct");
    scratch.grade("exercises canvas.zip").students[0].answers[0].is("correct");
    assert_eq!(scratch.names("submissions"), before);
}

/// The verdicts of a download for a course of one exercise.
fn verdicts_for_one_exercise(download: Vec<u8>) -> Vec<String> {
    let scratch = Scratch::course(&[ENDS_IN_B], &[]);
    scratch.write("download.zip", download);
    scratch.grade("exercises download.zip").students.iter().map(|student| student.answers[0].verdict.clone()).collect()
}

#[test]
fn for_one_exercise_an_upload_needs_no_name_whatever_the_platform_adds() {
    let receipt = |typed: &str| {
        format!("Name: A (a)\n\nSubmission Field:\n{typed}\n\nComments:\nThere are no student comments.\n\nFiles:\n")
    };
    let blackboard = [
        ("S_ada_attempt_2030-01-15-10-00-00_mine.txt", "(a+b)*b".to_owned()),
        ("S_ada_attempt_2030-01-15-10-00-00.txt", receipt("There is no student submission text data.")),
        ("S_bo_attempt_2030-01-15-10-00-00.txt", receipt("<p>(a+b)*b</p>")),
    ];
    assert_eq!(verdicts_for_one_exercise(zip(blackboard)), ["correct", "correct"]);
    let brightspace = [
        ("1-7 - Ada Quill - Oct 5, 2030 900 AM/first.txt", "a"),
        ("1-7 - Ada Quill - Oct 6, 2030 900 AM/second.txt", "(a+b)*b"),
        ("2-7 - Bo Reed - Oct 5, 2030 900 AM/q1.txt", "a"),
        ("2-7 - Bo Reed - Oct 6, 2030 900 AM/again.rar", "?"),
    ];
    assert_eq!(verdicts_for_one_exercise(zip(brightspace)), ["correct", "review"]);
    let canvas = [("quillada_4101_90001_mine.txt", "(a+b)*b"), ("reedbo_4102_link.html", "<html></html>")];
    assert_eq!(verdicts_for_one_exercise(zip(canvas)), ["correct", "review"]);
}

#[test]
fn an_entry_that_cannot_be_unpacked_waits_for_a_person() {
    // In the list at the end of a zip, an entry's flags stand 8 bytes in, and its method 10.
    for (offset, value) in [(8, 1), (10, 98)] {
        let mut download = zip([("ada/q1.txt", "(a+b)*b"), ("bo/q1.txt", "(a+b)*b")]);
        let entry = download.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
        download[entry + offset] = value;
        assert_eq!(verdicts_for_one_exercise(download), ["review", "correct"]);
    }
}

#[test]
fn the_second_byte_of_a_japanese_letter_is_no_backslash() {
    let mut download = zip([("ada/q1_XX.txt", "(a+b)*b"), ("ada/notes.txt", "")]);
    while let Some(at) = download.windows(3).position(|bytes| bytes == b"_XX") {
        download[at + 1..at + 3].copy_from_slice(&encoding_rs::SHIFT_JIS.encode("表").0);
    }
    assert_eq!(verdicts_for_one_exercise(download), ["correct"]);
}
