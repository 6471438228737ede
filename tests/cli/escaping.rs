//! Users' text stays text in every format, and their names steer no path.

use crate::support::*;

const MARKUP: &str = "<blink>&\"x\"</blink>";
const AUTOMATON: &str = r#"<structure><type>fa</type><automaton>
<state id="0" name="&lt;blink&gt;&amp;"><x>50</x><y>50</y><initial/><final/></state>
<transition><from>0</from><to>0</to><read>&lt;blink&gt;</read></transition>
</automaton></structure>"#;

/// Markup in a prompt, a student's name, a file's name, a symbol, a quoted line and a comment.
fn class() -> Scratch {
    let scratch = Scratch::course(
        &[&format!("alphabet = ['a', 'b', '<blink>']\ntitle = '{MARKUP}'\nprompt = '{MARKUP}'\n{EVEN_A}"), ENDS_IN_B],
        &[],
    );
    let quoted = format!("(a // ]]> ``` {MARKUP} [link](x) \x1b[2J \u{202e}");
    let files =
        [("ada/q1.jff", AUTOMATON), ("ada/q2.txt", &quoted), ("ada/<blink>\x1b[2J.txt", "?"), ("bo/q2.txt", "b")];
    scratch.write("class.zip", zip(files));
    scratch.write("roster.csv", "id,name\nada,<blink>Ada\nbo,Bo\n");
    scratch.write("overrides.toml", format!("[[override]]\nexercise = 'q1'\nstudent = 'ada'\ncomment = '{MARKUP}'"));
    scratch
}

fn report(format: &str, name: &str) -> String {
    let scratch = class();
    scratch.run(&format!("grade exercises class.zip --format {format}"), 0);
    scratch.read(&format!("reports/{name}"))
}

#[test]
fn markup_stays_text_in_html() {
    for page in ["feedback/ada.html", "overview.html"] {
        let page = report("html", page);
        assert_has(&page, &["&lt;blink&gt;"]);
        assert_lacks(&page, &["<blink", "</blink", "\x1b", "\u{202e}"]);
    }
}

#[test]
fn markup_stays_text_in_markdown() {
    let (text, mut fence, mut prose) = (report("markdown", "feedback/ada.md"), None, String::new());
    for line in text.lines() {
        let ticks = line.chars().take_while(|&character| character == '`').count();
        match fence {
            None if ticks >= 3 => fence = Some(ticks),
            None => prose.extend(line.split('`').step_by(2).chain(["\n"])),
            Some(opening) if ticks >= opening => fence = None,
            Some(_) => {}
        }
    }
    assert_eq!(fence, None, "{text}");
    assert_has(&prose, &["blink"]);
    assert_lacks(&prose.replace("\\<", ""), &["<blink", "[link](x)"]);
}

#[test]
fn markup_stays_text_in_xml_and_svg() {
    let drawing = Scratch::with(&[("odd.jff", AUTOMATON)]).run("show odd.jff --alphabet <blink> --format svg", 0).out;
    for text in [report("junit", "feedback/ada.xml"), drawing] {
        let document = roxmltree::Document::parse(&text).unwrap();
        assert!(!document.descendants().any(|node| node.has_tag_name("blink")), "{text}");
        assert!(document.descendants().any(|node| node.text().is_some_and(|text| text.contains("<blink>"))), "{text}");
    }
}

#[test]
fn control_characters_never_reach_a_terminal() {
    let scratch = class();
    scratch.write("ada.zip", zip([("q2.txt", "(a // \x1b]0;[2J\x07 \u{202e}")]));
    let coloured = |arguments, status| Run::of(scratch.command(arguments).env("CLICOLOR_FORCE", "1"), status).out;
    let texts = [coloured("grade exercises class.zip", 0), coloured("check exercises ada.zip", 1)];
    for text in texts.iter().chain([&scratch.read("reports/feedback/ada.txt")]) {
        assert_has(text, &["[2J"]);
        assert_lacks(text, &["\x1b[2J", "\x1b]", "\x07", "\u{202e}"]);
    }
}

#[test]
fn a_name_is_no_live_formula_in_the_gradebook() {
    let names = ["=1+1", "+1", "-1", "@SUM(A1)", "Quill, \"Ada\""];
    let scratch = Scratch::course(&[ENDS_IN_B], &[]);
    scratch.write("class.zip", zip(names.map(|name| (format!("{name}/q1.txt"), "b"))));
    scratch.grade("exercises class.zip");
    let bytes = scratch.bytes("reports/grades.csv");
    let mut cells: Vec<String> =
        csv::Reader::from_reader(&bytes[..]).records().map(|row| row.unwrap()[0].to_owned()).collect();
    cells.sort();
    assert_eq!(cells, ["'+1", "'-1", "'=1+1", "'@SUM(A1)", "Quill, \"Ada\""]);
}

#[test]
fn names_never_steer_an_output_path() {
    let scratch = Scratch::course(&[ENDS_IN_B], &[]);
    let long = "x".repeat(300);
    let ids = ["../overview", "../../escaped", "a/b", "a\\b", "A_B", "..", "CON", &long];
    scratch.write("roster.csv", format!("id\n{}\n", ids.join("\n")));
    scratch.write("class.zip", zip([("ada/q1.txt", "b"), ("../../bo/q1.txt", "b")]));
    let before = scratch.names("");
    scratch.run("grade exercises class.zip --out deep/down/reports --format text", 0);
    let written: Vec<String> = scratch.names("").into_iter().filter(|name| !before.contains(name)).collect();
    let mut reports: Vec<String> = written
        .iter()
        .filter_map(|name| Some(name.strip_prefix("deep/down/reports/feedback/")?.to_lowercase()))
        .collect();
    reports.sort();
    reports.dedup();
    assert_eq!((reports.len(), written.len()), (ids.len() + 2, ids.len() + 3), "{written:?}");
    assert!(
        reports.iter().all(|name| !name.contains('/') && !name.starts_with('.') && name != "con.txt"),
        "{reports:?}"
    );
}
