//! Whole reports of one small class. Wrong languages are marked all or nothing, so that no snapshot depends on the
//! formula for partial credit.

use crate::support::*;
use insta::assert_snapshot;

fn class() -> (Scratch, Run) {
    let even =
        format!("title = 'Even'\nprompt = 'Give a DFA for an even number of a.'\nscoring.partial = false\n{EVEN_A}");
    let runs = format!("title = 'Equal runs'\npoints = 4\nrequire = ['no-unit-rules']\n{ANBN}");
    let wrong = EVEN_A_DFA.replace("q, b -> q", "q, b -> p");
    let answers = [
        ("ada/q1.txt", EVEN_A_DFA),
        ("ada/q2.txt", "S -> aSb | ε\n"),
        ("bo/q1.txt", &wrong),
        ("bo/q2.txt", "S -> T\nT -> aTb | ε\n"),
        ("cy/q1.txt", "start: p\nfinal: p\np, a -> q\np, b\n"),
        ("cy/shopping.txt", "Milk and eggs.\n"),
    ];
    let scratch = Scratch::course(&[&even, &runs], &answers);
    let run = scratch.run("grade --format text,markdown,html,json,csv", 0);
    (scratch, run)
}

fn without_style(page: &str) -> String {
    format!("{}<style>…</style>{}", page.split_once("<style>").unwrap().0, page.split_once("</style>").unwrap().1)
}

#[test]
fn text_feedback_reads_well() {
    let (scratch, _) = class();
    for student in ["ada", "bo", "cy"] {
        assert_snapshot!(format!("text-{student}"), scratch.read(&format!("reports/feedback/{student}.txt")));
    }
}

#[test]
fn markdown_feedback_reads_well() {
    assert_snapshot!("markdown", class().0.read("reports/feedback/bo.md"));
}

#[test]
fn html_feedback_reads_well() {
    assert_snapshot!("html", without_style(&class().0.read("reports/feedback/bo.html")));
}

#[test]
fn the_overview_starts_with_what_needs_a_person() {
    assert_snapshot!("overview", without_style(&class().0.read("reports/overview.html")));
}

#[test]
fn the_gradebook_has_a_row_for_each_student_in_the_form_that_excel_opens() {
    let text = class().0.read("reports/grades.csv");
    assert_eq!(text.matches("\r\n").count(), 4);
    assert_snapshot!("grades", text.strip_prefix('\u{feff}').expect("a byte order mark").replace('\r', ""));
}

#[test]
fn the_results_have_an_entry_for_every_student_and_exercise() {
    assert_snapshot!("results", class().0.read("reports/results.json"));
}

#[test]
fn the_terminal_summary_is_short() {
    let (_, run) = class();
    assert_eq!(run.err, "");
    assert_snapshot!("summary", run.out.replace('\\', "/"));
}

#[test]
fn pages_need_no_network_and_no_script() {
    let (scratch, _) = class();
    for page in ["reports/overview.html", "reports/feedback/bo.html"] {
        assert_lacks(&scratch.read(page), &["<script", "<link", "src=", "href=\"http", "@import", "url(http"]);
    }
}

#[test]
fn a_class_that_agrees_against_the_reference_raises_a_warning() {
    let scratch = Scratch::course(&[ENDS_IN_B], &[("ada/q1.txt", "(a+b)*b")]);
    for (index, answer) in ["(a+b)*a", "(b+a)*a", "(b*a)*b*a"].iter().cycle().take(9).enumerate() {
        scratch.write(&format!("submissions/s{index}/q1.txt"), answer);
    }
    assert_has(&scratch.grade("").warnings.join("\n"), &["q1", "reference"]);
}
