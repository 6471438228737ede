//! Marks and feedback on their way back to Canvas and Moodle. In the sheets, `<a>` and `<b>` stand for two marks.

use crate::support::*;

const CANVAS: [&str; 2] = ["quillada_4101_90001_q1.txt", "reedbo_4102_90002_q1.txt"];
const MOODLE: [&str; 2] = ["Ada Quill_7301_assignsubmission_file/q1.txt", "Bo Reed_7302_assignsubmission_file/q1.txt"];

const GRADEBOOK: &str = "Student,ID,SIS Login ID,Section,Sheet 2 (5500),Sheet 3 (5501),Current Score\r\n    \
                         Points Possible,,,,20.00,10.00,(read only)\r\n\
                         \"Reed, Bo\",4102,breed,\"A\",EX,<b>,007\r\n\
                         \"Quill, Ada\",4101,aquill,A,17.5,<a>,87.50\r\n\
                         \"Quill, Ada\",4199,aquill2,B,3,,15\r\n";
const WORKSHEET: &str = "Identifier,\"Full name\",Status,Grade,\"Maximum Grade\",\"Last modified (grade)\",\"Feedback comments\"\n\
                         \"Participant 7301\",\"Ada Quill\",Submitted,<a>,10.00,-,\"Two\nlines, \"\"quoted\"\"\"\n\
                         \"Participant 7302\",\"Bo Reed\",Submitted,<b>,10.00,-,\n\
                         \"Participant 7303\",\"Cy Stone\",\"No submission\",,10.00,-,\n";
const GERMAN_WORKSHEET: &str = "ID;Vollständiger Name;Status;Bewertung;Bestwertung;Zuletzt geändert (Bewertung)\r\n\
                                Teilnehmer/in7301;Ada Quill;Abgegeben;<a>;100,00;-\r\n\
                                Teilnehmer/in7302;Bo Reed;Abgegeben;<b>;100,00;-\r\n";

/// Ada earns 10 of 10, and Bo 5.
fn class([ada, bo]: [&str; 2]) -> Scratch {
    let scratch = Scratch::course(&[&format!("require = ['no-unit-rules']\n{ANBN}")], &[]);
    scratch.write("download.zip", zip([(ada, "S -> aSb | ε"), (bo, "S -> T\nT -> aTb | ε")]));
    scratch
}

fn with_marks(sheet: &str, [ada, bo]: [&str; 2]) -> String {
    sheet.replace("<a>", ada).replace("<b>", bo)
}

/// Every byte but those of the marks must stay, in whichever encoding the sheet was saved.
#[track_caller]
fn assert_fills(download: [&str; 2], sheet: &str, flags: &str, marks: [&str; 2]) {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| utf16(text, u16::to_le_bytes),
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
    ];
    let scratch = class(download);
    for save in encodings {
        let blank = save(&with_marks(sheet, ["", ""]));
        scratch.write("sheet.csv", &blank);
        scratch.grade(&format!("exercises download.zip --gradebook sheet.csv {flags}"));
        let filled = scratch.bytes("reports/gradebook.csv");
        assert!(filled == save(&with_marks(sheet, marks)), "{}", String::from_utf8_lossy(&filled));
        assert_eq!(scratch.bytes("sheet.csv"), blank);
    }
}

#[test]
fn a_canvas_gradebook_is_filled_by_id_and_a_namesake_gets_nothing() {
    assert_fills(CANVAS, &GRADEBOOK.replace("Sheet 3", "Third"), "--column Third", ["10.00", "5.00"]);
}

#[test]
fn a_moodle_worksheet_is_filled() {
    assert_fills(MOODLE, WORKSHEET, "", ["10.00", "5.00"]);
}

#[test]
fn a_worksheet_keeps_its_language_its_separators_and_its_maximum() {
    assert_fills(MOODLE, GERMAN_WORKSHEET, "", ["100,00", "50,00"]);
}

#[test]
fn of_several_assignments_none_is_guessed() {
    let scratch = class(CANVAS);
    scratch.write("sheet.csv", with_marks(GRADEBOOK, ["", ""]));
    let complaint = scratch.run("grade exercises download.zip --gradebook sheet.csv", 2).err;
    assert_has(&complaint, &["--column", "Sheet 2 (5500)", "Sheet 3 (5501)"]);
}

#[test]
fn an_excused_student_and_an_answer_under_review_get_no_mark() {
    let scratch = class(CANVAS);
    let files = [(CANVAS[0], "S -> aSb | ε"), (CANVAS[1], "B -> b\nT -> aTB | ε")];
    let sheet = with_marks(&GRADEBOOK.replace("Sheet 3", "Third"), ["EX", ""]);
    scratch.write("download.zip", zip(files));
    scratch.write("sheet.csv", &sheet);
    let results = scratch.grade("exercises download.zip --gradebook sheet.csv --column Third");
    assert_eq!(scratch.read("reports/gradebook.csv"), sheet);
    assert_has(&results.warnings.join("\n"), &["excused", "under review"]);
}

#[test]
fn the_moodle_zip_gives_each_participant_their_own_page() {
    let scratch = class(MOODLE);
    scratch.run("grade exercises download.zip --format moodle", 0);
    let pages = unzip(&scratch.bytes("reports/moodle-feedback.zip"));
    let expected = [("Ada Quill_7301", "10 of 10", "Bo Reed"), ("Bo Reed_7302", "5 of 10", "Ada Quill")];
    assert_eq!(pages.len(), expected.len());
    for (who, mark, classmate) in expected {
        let page = String::from_utf8_lossy(&pages[&format!("{who}_assignsubmission_file_/feedback.html")]);
        assert_has(&page, &[mark]);
        assert_lacks(&page, &[classmate]);
    }
}

#[test]
fn a_moodle_groups_mark_goes_to_its_members_and_not_to_the_participant_with_its_number() {
    let sheet = "Identifier,Full name,Status,Group,Grade,Maximum Grade\n\
                 Participant 88,Ada Quill,Submitted,Team Oak,<b>,10.00\n\
                 Participant 7302,Bo Reed,Submitted,Team Fern,<a>,10.00\n\
                 Participant 7303,Cy Stone,Submitted,Team Fern,<a>,10.00\n";
    let groups = ["Team Fern_88_assignsubmission_file/q1.txt", "Team Oak_89_assignsubmission_file/q1.txt"];
    assert_fills(groups, sheet, "", ["10.00", "5.00"]);
}
