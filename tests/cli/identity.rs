//! Whose each submission is, and what happens while that is not known.

use crate::support::*;

const RIGHT: &str = "(a+b)*b";
const CANVAS: &str = "Student,ID,SIS Login ID,Section,Sheet (77)\n    Points Possible,,,,10.00\n\
                      \"Quill, Ada\",4101,aquill,A,\n\"Reed, Bo\",4102,breed,A,\n\"Stone, Cy\",4103,cstone,A,\n";
const ROSTER: &str = "id,name\naquill,Ada Quill\nbreed,Bo Reed\ncstone,Cy Stone\n";

/// Each of the files is right.
fn class(files: &[&str], roster: &str, gradebook: &str) -> Scratch {
    let scratch = Scratch::course(&[ENDS_IN_B], &[]);
    scratch.write("download.zip", zip(files.iter().map(|name| (name, RIGHT))));
    scratch.write("roster.csv", roster);
    scratch.write("sheet.csv", gradebook);
    scratch
}

/// The last cell of each student's row, and the summary.
#[track_caller]
fn fill(scratch: &Scratch) -> (Vec<String>, String) {
    let summary = scratch.run("grade exercises download.zip --gradebook sheet.csv", 0).out;
    let filled = scratch.read("reports/gradebook.csv");
    let rows = filled.lines().skip(1).filter(|line| !line.contains("Points Possible"));
    (rows.map(|line| line.rsplit(',').next().unwrap().to_owned()).collect(), summary)
}

#[test]
fn a_zero_is_written_once_every_submission_is_matched() {
    let files = ["aquill/q1.txt", "bobby/q1.txt"];
    let scratch = class(&files, ROSTER, CANVAS);
    let (cells, summary) = fill(&scratch);
    assert_eq!(cells, ["10.00", "", ""]);
    assert_has(&summary, &["2 submissions: 1 with a row, 1 without", "3 rows: 1 filled, 2 left unchanged"]);
    assert_has(&summary, &["no mark is given to breed, cstone, since the submission `bobby` is matched to nobody"]);
    assert_has(&scratch.read("reports/grades.csv"), &["breed,Bo Reed,,,,,10,"]);

    let corrected = "id,name,submission\naquill,Ada Quill,\nbreed,Bo Reed,bobby\ncstone,Cy Stone,\n";
    let scratch = class(&files, corrected, CANVAS);
    assert_eq!(fill(&scratch).0, ["10.00", "10.00", "0.00"]);
    let overview = scratch.read("reports/overview.html");
    assert_has(&overview, &["<td>bobby</td><td>Bo Reed</td><td>the roster's submission column</td><td>10.00</td>"]);
}

#[test]
fn a_canvas_group_needs_the_roster_to_name_its_members() {
    let files = ["lab_1_4101_90001_q1.txt"];
    let (cells, summary) = fill(&class(&files, ROSTER, CANVAS));
    assert_eq!(cells, ["10.00", "", ""]);
    assert_has(&summary, &["`lab_1` may be a group"]);
    let groups = "id,name,group\naquill,Ada Quill,Lab 1\nbreed,Bo Reed,Lab 1\ncstone,Cy Stone,Lab 2\n";
    assert_eq!(fill(&class(&files, groups, CANVAS)).0, ["10.00", "10.00", "0.00"]);
}

#[test]
fn a_moodle_submission_that_is_only_near_a_name_may_be_a_groups() {
    let sheet = "Identifier,Full name,Status,Grade\nParticipant 1,Ada Quill,-,\nParticipant 2,Bo Reed,-,\n";
    assert_eq!(fill(&class(&["Team Reed_2_assignsubmission_file/q1.txt"], ROSTER, sheet)).0, ["", "10.00"]);
    assert_eq!(fill(&class(&["Team Fern_2_assignsubmission_file/q1.txt"], ROSTER, sheet)).0, ["", ""]);
}

#[test]
fn the_roster_tells_where_a_lone_blackboard_login_starts() {
    let scratch = class(&["Sheet_1_a_quill_attempt_2030-01-15-10-00-00_q1.txt"], "id,name\na_quill,Ada Quill", CANVAS);
    assert_eq!(fill(&scratch).0, ["10.00", "", ""]);
}

#[test]
fn a_groups_members_are_students_and_its_override_and_feedback_reach_them() {
    let sheet = "Identifier,Full name,Status,Group,Grade\nParticipant 88,Cy Stone,-,Oak,\n\
                 Participant 89,Ada Quill,-,Fern,\nParticipant 90,Bo Reed,-,Fern,\n";
    let scratch = class(&["Fern_88_assignsubmission_file/q1.txt"], ROSTER, sheet);
    let entry =
        |student: &str, score: u8| format!("[[override]]\nstudent = '{student}'\nexercise = 'q1'\nscore = {score}\n");
    scratch.write("overrides.toml", entry("breed", 4) + &entry("88", 7));
    assert_eq!(fill(&scratch).0, ["0.00", "7.00", "4.00"]);
    scratch.run("grade exercises download.zip --gradebook sheet.csv --format moodle", 0);
    let folders: Vec<String> = unzip(&scratch.bytes("reports/moodle-feedback.zip")).into_keys().collect();
    assert_eq!(
        folders,
        ["Ada Quill_89", "Bo Reed_90"].map(|who| format!("{who}_assignsubmission_file_/feedback.html"))
    );
}

#[test]
fn what_may_be_somebodys_work_holds_back_their_cell() {
    let cases: [(&[&str], [&str; 3], &str); 4] = [
        (&["aquill/q1.txt", "Ada Quill/q1.txt"], ["", "", ""], "both `aquill` and `Ada Quill` may be theirs"),
        (&["aquill/q1.txt", "breed-cstone/q1.txt"], ["10.00", "", ""], "`breed-cstone` is matched to nobody"),
        (&["aquill/q1.txt", "breed/q1.txt", "q1.txt"], ["10.00", "10.00", ""], "`q1.txt` belongs to no student"),
        (&["aquill/q1.txt", "breed/q7.txt"], ["10.00", "", "0.00"], "none of their files matches"),
    ];
    for (files, expected, reason) in cases {
        let (cells, summary) = fill(&class(files, ROSTER, CANVAS));
        assert_eq!(cells, expected, "{summary}");
        assert_has(&summary, &[reason]);
    }
}

#[test]
fn a_zero_replaces_no_mark_and_contradicts_no_status() {
    assert_eq!(
        fill(&class(&["aquill/q1.txt"], ROSTER, &CANVAS.replace("breed,A,", "breed,A,6"))).0,
        ["10.00", "6", "0.00"]
    );
    let sheet = "Identifier,Full name,Status,Grade\nParticipant 1,Ada Quill,Submitted for grading,\n\
                 Participant 2,Bo Reed,Submitted for grading - 2 hours late,\nParticipant 3,Cy Stone,No submission,\n";
    assert_eq!(fill(&class(&["Ada Quill_1_assignsubmission_file/q1.txt"], ROSTER, sheet)).0, ["10.00", "", "0.00"]);
}

#[test]
fn a_column_that_is_not_one_assignment_in_points_is_refused() {
    let twice = "Student,ID,Section,Sheet (77),Sheet (78)\n\"Quill, Ada\",4101,A,3,\n";
    let scale = "Tunniste,Koko nimi,Arvosana,Asteikko\nOsallistuja 1,Ada Quill,,\"hylätty\nhyväksytty\"\n";
    let cases = [
        (twice, "--column Sheet", "2 columns called"),
        (twice, "--column ID", "takes no marks"),
        (scale, "", "on a scale"),
    ];
    for (sheet, flags, reason) in cases {
        let scratch = class(&["aquill/q1.txt"], ROSTER, sheet);
        assert_has(
            &scratch.run(&format!("grade exercises download.zip --gradebook sheet.csv {flags}"), 2).err,
            &[reason],
        );
    }
}

#[test]
fn a_blackboard_gradebook_has_its_maximum_in_the_header() {
    let sheet = "Last Name\tFirst Name\tUsername\tSheet [Total Pts: 20 Score] |550123\nQuill\tAda\taquill\t\n";
    let scratch = class(&["Sheet_one_aquill_attempt_2030-01-15-10-00-00_q1.txt"], ROSTER, sheet);
    scratch.grade("exercises download.zip --gradebook sheet.csv");
    assert!(scratch.read("reports/gradebook.csv").ends_with("aquill\t20.00\n"));
}

#[test]
fn names_are_matched_in_any_composition_and_code_page() {
    let lists = [
        ("Zoë Müller", encoding_rs::MACINTOSH),
        ("Вера Образцова", encoding_rs::KOI8_U),
        ("表 花子", encoding_rs::SHIFT_JIS),
    ];
    for (name, encoding) in lists {
        let folder = name.replace('ë', "e\u{308}");
        let scratch = class(&[&format!("{folder}/q1.txt")], "", "");
        let sheet =
            |mark: &str| encoding.encode(&format!("Student,ID,Section,Sheet\n{name},4101,A,{mark}\n")).0.into_owned();
        scratch.write("roster.csv", encoding.encode(&format!("id,name\ns1,{name}\n")).0);
        scratch.write("sheet.csv", sheet(""));
        let results = scratch.grade("exercises download.zip --gradebook sheet.csv");
        assert_eq!((results.ids(), scratch.bytes("reports/gradebook.csv")), (vec![name], sheet("10.00")));
        assert_has(&results.warnings.join("\n"), &[encoding.name()]);
    }
}

#[test]
fn folders_for_sections_hold_students_and_folders_for_versions_do_not() {
    let grade = |files: &[&str]| class(files, "id\n", "").grade("exercises download.zip");
    let sections = grade(&["early/ada/q1.txt", "early/bo/q1.txt", "late/ada/q1.txt", "late/cy_q1.txt"]);
    assert_eq!(sections.ids(), ["bo", "cy", "early/ada", "late/ada"]);
    assert_eq!(grade(&["ada/old/q1.txt", "ada/new/q1.txt", "bo/v1/q1.txt", "bo/v2/q1.txt"]).ids(), ["ada", "bo"]);
    let mixed = grade(&["ada/q1.txt", "late/bo/q1.txt", "late/cy/q1.txt"]);
    assert_has(&mixed.warnings.join("\n"), &["may be a section", "late"]);
}
