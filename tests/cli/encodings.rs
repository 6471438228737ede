//! Saving the same text another way changes no mark.

use crate::support::*;
use std::sync::LazyLock;

/// The example course without its slowest exercises, whose answers pass through the same decoding, and a roster.
fn course(save: fn(&str) -> Vec<u8>) -> (Vec<String>, Vec<Vec<(String, f64)>>) {
    let scratch = Scratch::example();
    for slow in ["q7", "q8"] {
        std::fs::remove_file(scratch.path(&format!("exercises/{slow}.toml"))).unwrap();
    }
    scratch.write("roster.csv", "id,name\nalice-example,Alice Example\nzoë-example,Zoë Example\n");
    for name in scratch.names("") {
        scratch.write(&name, save(&scratch.read(&name).replace("\r\n", "\n")));
    }
    let results = scratch.grade("--format json --feedback words");
    (results.students.iter().map(|student| format!("{} {:?}", student.id, student.name)).collect(), results.marks())
}

#[track_caller]
fn assert_changes_nothing(save: fn(&str) -> Vec<u8>) {
    static PLAIN: LazyLock<String> = LazyLock::new(|| format!("{:?}", course(|text| text.into())));
    assert_has(&PLAIN, &["Zoë Example"]);
    assert_eq!(format!("{:?}", course(save)), *PLAIN);
}

#[test]
fn a_byte_order_mark_changes_no_mark() {
    assert_changes_nothing(|text| format!("\u{feff}{text}").into());
}

#[test]
fn utf16_as_windows_saves_it_changes_no_mark() {
    assert_changes_nothing(|text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes));
}

#[test]
fn big_endian_utf16_changes_no_mark() {
    assert_changes_nothing(|text| utf16(text, u16::to_be_bytes));
}

#[test]
fn crlf_changes_no_mark() {
    assert_changes_nothing(|text| text.replace('\n', "\r\n").into());
}

#[test]
fn a_lone_carriage_return_changes_no_mark() {
    assert_changes_nothing(|text| text.replace('\n', "\r").into());
}

#[test]
fn a_legacy_code_page_is_read() {
    let scratch = Scratch::course(&[ANBN], &[]);
    scratch.write("submissions/ada/q1.txt", encoding_rs::WINDOWS_1252.encode("// Zoë’s\nS –> aSb |\u{a0}epsilon").0);
    scratch.grade("").answer("ada", "q1").is("correct");
}

#[test]
fn what_a_word_processor_puts_in_is_read_as_it_looks() {
    for answer in
        graded(ANBN, ["S\u{a0}→\u{a0}a\u{200b}Sb | ϵ", "• S —> “a” S “b” | λ", r"$S \to aSb \mid \varepsilon$"])
    {
        answer.is("correct");
    }
}
