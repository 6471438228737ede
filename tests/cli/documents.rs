//! Whole sheets in one file, and the files of word processors.

use crate::support::*;

const RIGHT: &str = "(a+b)*b";

/// A Word file with a paragraph for each line.
fn word_file(text: &str) -> Vec<u8> {
    let paragraphs: String = text.lines().map(|line| format!("<w:p><w:r><w:t>{line}</w:t></w:r></w:p>")).collect();
    zip([("word/document.xml", format!("<w:document xmlns:w='w'><w:body>{paragraphs}</w:body></w:document>"))])
}

#[test]
fn a_word_file_answers_a_sheet_on_disk_and_in_an_archive() {
    let scratch = Scratch::course(&[ENDS_IN_B, ANBN], &[]);
    let sheet = word_file("Aufgabe 1\n(a+b)*b\nAufgabe 2\nS → aSb | ε");
    scratch.write("submissions/ada/sheet.docx", &sheet);
    scratch.write("submissions/bo/all.zip", zip([("sheet.docx", &sheet)]));
    scratch.write("submissions/cy/q1.docx", word_file("\n(a+b"));
    scratch.write("submissions/di/q1.docx", &sheet[..sheet.len() / 2]);
    let results = scratch.grade("");
    assert_eq!([results.student("ada").score, results.student("bo").score], [20.0, 20.0]);
    results.answer("cy", "q1").is("invalid");
    assert_has(&scratch.read("reports/feedback/cy.txt"), &["(a+b"]);
    results.answer("di", "q1").is("review").says("damaged");
}

#[test]
fn a_file_that_cannot_be_graded_is_refused_with_what_to_hand_in() {
    let files: [(&str, &[u8], [&str; 2]); 5] = [
        ("q1.pdf", b"%PDF-1.7\n", ["a PDF document", "the file that it was made from"]),
        ("q1.doc", b"\xd0\xcf\x11\xe0", ["old format", "(.docx)"]),
        ("q1.xml", b"<?xml version='1.0'?>\n<mxfile></mxfile>", ["draw.io", "JFLAP"]),
        ("q1.py", b"# Mine\nimport re\n", ["a program", "expression itself"]),
        ("q1.txt", &zip([("xl/workbook.xml", "")]), ["a spreadsheet", "CSV"]),
    ];
    let scratch = Scratch::course(&[ENDS_IN_B], &[]);
    for (number, (name, content, _)) in files.iter().enumerate() {
        scratch.write(&format!("submissions/s{number}/{name}"), content);
    }
    let results = scratch.grade("");
    for (number, (_, _, words)) in files.iter().enumerate() {
        results.answer(&format!("s{number}"), "q1").is("invalid");
        assert_has(&scratch.read(&format!("reports/feedback/s{number}.txt")), words);
    }
}

#[test]
fn two_sections_for_one_exercise_are_named_by_their_lines() {
    let sheet = "## Question 1\nab\n\n## Question 2\nS -> a\n\n## Question 1\nb\n";
    let results = Scratch::course(&[ENDS_IN_B, ANBN], &[("ada/sheet.md", sheet)]).grade("");
    results.answer("ada", "q1").is("review").says("sheet.md at line 1").says("sheet.md at line 7");
}

#[test]
fn a_numbered_list_answers_only_where_nothing_else_does() {
    let list = format!("1. {RIGHT}\n2. S -> aSb | ε\n");
    let answers = [
        ("ada/sheet.md", list.as_str()),
        ("bo/sheet.md", "## Question 1\n(a+b)*b\n"),
        ("bo/plan.txt", "1. Read the chapter.\n"),
        ("cy/README.md", "1. Clone this.\n2. Push.\n"),
    ];
    let results = Scratch::course(&[ENDS_IN_B, ANBN], &answers).grade("");
    assert_eq!(results.student("ada").score, 20.0);
    results.answer("ada", "q2").says("numbered list in sheet.md at line 2");
    results.answer("bo", "q1").is("correct");
    results.answer("cy", "q1").is("missing");
}

/// The digests are those that format 1 gave to the first answer of each sheet.
#[test]
fn stored_overrides_know_the_sections_that_they_were_written_for() {
    let sheets = [
        ("58ad1c5e9a", "## Question 1\nab\n\n## Notes\nNone.\n\n## Question 2\nb\n"),
        (
            "1fefaaaae1",
            "\\documentclass{article}\n\\def\\x{a}\n\\begin{document}\n\\section*{Problem 1}\n$ab$\n\\end{document}\n",
        ),
        ("58b56fb1bf", "<p><strong>Question 1</strong></p><p>a<sup>*</sup></p><p>Question 2</p><p>b</p>"),
        ("5dff2b3fa7", "Q1: ab\n**Q2**\nb\n"),
    ];
    let scratch = Scratch::course(&[ENDS_IN_B; 2], &[]);
    let mut overrides = String::new();
    for (number, (digest, sheet)) in sheets.iter().enumerate() {
        scratch.write(&format!("submissions/same{number}/sheet.txt"), sheet);
        scratch
            .write(&format!("submissions/changed{number}/sheet.txt"), sheet.replace("ab", "ba").replace(">a<", ">b<"));
        for student in ["same", "changed"] {
            overrides += &format!(
                "[[override]]\nexercise = 'q1'\nstudent = '{student}{number}'\nanswer = '{digest}'\nscore = 9\n"
            );
        }
    }
    scratch.write("overrides.toml", overrides);
    let results = scratch.grade("--overrides overrides.toml");
    for student in &results.students {
        let applied = student.answers[0].overridden.as_ref().unwrap();
        assert_eq!(applied.stale, student.id.starts_with("changed"), "{}", student.id);
    }
}

#[test]
fn an_answer_that_is_a_picture_in_a_document_is_left_to_a_person() {
    let scratch = Scratch::course(&[ENDS_IN_B, ANBN, EVEN_A], &[]);
    let picture = "</w:t><w:drawing/><w:t>";
    let sheet = format!("Question 1\n{picture}\nQuestion 2\nMy grammar is this:\n{picture}\nQuestion 3\n{picture}");
    scratch.write("submissions/ada/sheet.docx", word_file(&sheet));
    let results = scratch.grade("");
    for exercise in ["q1", "q2", "q3"] {
        results.answer("ada", exercise).is("review").says("picture");
    }
}

#[test]
fn a_student_is_told_when_a_label_was_guessed() {
    let sheet = format!("1 - {RIGHT}\n2 - S -> aSb | ε\n");
    let results = Scratch::course(&[ENDS_IN_B, ANBN], &[("ada/sheet.txt", &sheet)]).grade("");
    results.answer("ada", "q2").is("correct").says("sheet.txt at line 2 was taken for this answer");
}

#[test]
fn a_sheet_with_too_many_headings_says_where_the_search_ended() {
    let sheet = format!("{}## Question 1\n{RIGHT}\n", "## x y\n".repeat(5_000));
    let scratch = Scratch::course(&[ENDS_IN_B, ANBN], &[("ada/sheet.md", &sheet)]);
    scratch.grade("").answer("ada", "q1").is("missing").says("only up to line 5001: the limit is 5000 headings");
}

#[test]
fn stars_that_a_converter_took_for_emphasis_fail_no_answer() {
    let answers = ["<p>(a<em>b</em>)*b</p>", "<p>a<em>b</em>b</p>", "<p><em>Answer</em>: (a+b)*b</p>"];
    let [converted, wrong, italic] = graded(ENDS_IN_B, answers);
    converted.is("review").says("right with it as a star");
    wrong.is("incorrect");
    italic.is("correct");
}
