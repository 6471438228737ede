//! The examples in the README and the manual do what they show. Those of worked answers are graded beside their types.

use crate::support::*;
use std::path::Path;

const MOODLE_DOWNLOAD: [(&str, &str); 1] = [("Ada Quill_7301_assignsubmission_file/q1.txt", "(a+b)*b")];
const WORKSHEET: &str =
    "Identifier,Full name,Status,Grade,Maximum Grade\nParticipant 7301,Ada Quill,Submitted,,10.00\n";
const CANVAS_GRADEBOOK: &str = "Student,ID,SIS Login ID,Section,Sheet 1 (5501)\n    Points Possible,,,,10.00\n\
                                \"Quill, Ada\",4101,aquill,A,\n";

fn pages() -> Vec<(String, String)> {
    let readme = ("README.md".to_owned(), include_str!("../../README.md").to_owned());
    let manual = repository("docs").into_iter().filter(|(name, _)| name.ends_with(".md"));
    manual.map(|(name, bytes)| (name, String::from_utf8(bytes).unwrap())).chain([readme]).collect()
}

fn page(name: &str) -> String {
    pages().into_iter().find(|(known, _)| known == name).unwrap().1
}

/// The content of the fenced blocks in this language.
fn blocks<'p>(page: &'p str, language: &str) -> Vec<&'p str> {
    let fenced = page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    fenced.filter(|(named, _)| *named == language).map(|(_, content)| content).collect()
}

/// Runs a script that finds the program by its name.
#[cfg(unix)]
fn shell(scratch: &Scratch, script: &str) -> std::process::Output {
    let folder = Path::new(BINARY).parent().unwrap();
    let mut command = scratch.program("sh");
    command.env("PATH", format!("{}:/usr/bin:/bin", folder.display())).env("HOME", scratch.path("home"));
    command.args(["-c", script]).output().unwrap()
}

#[cfg(unix)]
#[test]
fn each_transcript_shows_what_its_commands_print() {
    let mut transcripts = 0;
    for (name, page) in pages() {
        let scratch = Scratch::with(&[]);
        for block in blocks(&page, "console") {
            let script: Vec<&str> = block.lines().filter_map(|line| line.strip_prefix("$ ")).collect();
            let shown: Vec<&str> = block.lines().filter(|line| !line.starts_with("$ ")).collect();
            let printed = String::from_utf8(shell(&scratch, &script.join("\n")).stdout).unwrap();
            assert_eq!(printed.lines().collect::<Vec<_>>(), shown, "in {name}");
            transcripts += 1;
        }
    }
    assert!(transcripts > 5);
}

/// A line of the manual as it can run here, or `None` for one that needs a compiler, a peer or a portable build.
#[cfg(unix)]
fn runnable(line: &str) -> Option<String> {
    let is_ours = ["flagrade ", "cd ", "mkdir "].iter().any(|start| line.starts_with(start));
    if !is_ours || line.starts_with("flagrade package") {
        return None;
    }
    // `review` takes the flags of `grade`, and would wait for a browser.
    let line = line.replace("flagrade review", "flagrade grade").replace(" /grade/", " grade/").replace(" ../", " ");
    // `check` exits with 1 on a wrong answer.
    let allowed = if line.starts_with("flagrade check") { 1 } else { 0 };
    Some(format!("{line}\n[ $? -le {allowed} ] || exit 2\n"))
}

#[cfg(unix)]
#[test]
fn each_command_line_runs() {
    let mut commands = 0;
    for (name, page) in pages() {
        let lines: Vec<String> = blocks(&page, "sh").into_iter().flat_map(str::lines).filter_map(runnable).collect();
        let answers = [("bob-example/q1.txt", "(a+b)*b"), ("bob-example/Q4.txt", "S -> aSb | ab")];
        let scratch = Scratch::course(&[ENDS_IN_B, ANBN, EVEN_A, ANBN], &answers);
        scratch.put("grade/tests", &scratch.files("exercises"));
        scratch.put("grade/student", &scratch.files("submissions/bob-example"));
        scratch.write("download.zip", zip(MOODLE_DOWNLOAD));
        scratch.write("worksheet.csv", WORKSHEET);
        scratch.write("canvas.csv", CANVAS_GRADEBOOK);
        // A page that starts a course goes on in that folder, where the downloads then lie.
        let script = lines.concat().replace("cd sheet1\n", "cp *.zip *.csv sheet1 && cd sheet1\n");
        let output = shell(&scratch, &script);
        assert!(output.status.success(), "in {name}: {}", String::from_utf8_lossy(&output.stderr));
        commands += lines.len();
    }
    assert!(commands > 15);
}

#[test]
fn each_exercise_passes_lint() {
    let mut exercises = 0;
    for (name, page) in pages().into_iter().filter(|(name, _)| name != "worked.md") {
        for block in blocks(&page, "toml").into_iter().filter(|block| block.contains("type = ")) {
            let said = Scratch::with(&[("exercises/q1.toml", block)]).run("lint", 0);
            assert!(!said.err.contains("warning"), "in {name}: {}", said.err);
            exercises += 1;
        }
    }
    assert!(exercises > 4);
}

#[test]
fn the_defaults_for_a_course_apply() {
    let page = page("exercises.md");
    let defaults = blocks(&page, "toml").into_iter().find(|block| !block.contains("type = ")).unwrap();
    let files =
        [("exercises/course.toml", defaults), ("exercises/q1.toml", ENDS_IN_B), ("submissions/ada/q1.txt", "(b+a)*b")];
    assert_eq!(Scratch::with(&files).grade("").answer("ada", "q1").is("correct").score, 5.0);
}

#[test]
fn the_overrides_fit_the_example_class() {
    let page = page("feedback.md");
    let overrides = blocks(&page, "toml").into_iter().find(|block| block.contains("[[override]]")).unwrap();
    let scratch = Scratch::example();
    scratch.write("overrides.toml", overrides);
    let said = scratch.run("grade --format json --feedback words", 0);
    assert_lacks(&format!("{}{}", said.out, said.err), &["matches no answer"]);
    assert_eq!(Results::parse(&scratch.read("reports/results.json")).answer("carol-example", "q5").score, 9.0);
}

#[test]
fn each_sample_of_notation_is_read_whole() {
    let mut samples = 0;
    for name in ["notation.md", "students.md"] {
        for block in blocks(&page(name), "text").into_iter().filter(|block| !block.starts_with("error:")) {
            let said = Scratch::with(&[("answer.txt", block)]).run("show answer.txt", 0);
            assert!(!said.err.contains("skipped"), "in {name}: {}", said.err);
            samples += 1;
        }
    }
    assert!(samples > 8);
}

#[test]
fn the_sample_sheet_answers_the_exercises_that_it_is_said_to() {
    let page = page("documents.md");
    let scratch = Scratch::with(&[
        ("exercises/q1a.toml", "type = 'regex'\nreference.regex = '(ab|b)*'"),
        ("exercises/q1b.toml", "type = 'regex'\nreference.set = '{ a^n b^m | n >= 0, m >= 0 }'"),
        ("exercises/q2.toml", "title = 'Balanced brackets'\ntype = 'cfg'\nreference.cfg = 'S -> SS | (S) | ε'"),
        ("submissions/ada/sheet.md", blocks(&page, "markdown")[0]),
    ]);
    let results = scratch.grade("");
    for exercise in ["q1a", "q1b", "q2"] {
        results.answer("ada", exercise).is("correct");
    }
}

#[test]
fn the_feedback_in_the_readme_is_that_of_the_example_class() {
    let page = page("README.md");
    let scratch = Scratch::example();
    let said = scratch.run("check exercises submissions/bob-example --exercise q4 --feedback fix", 1);
    for passage in blocks(&page, "text")[0].split("[...]\n") {
        assert_has(&said.out, &[passage]);
    }
}

/// The anchor that a heading gets on GitHub.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&sign| sign.is_alphanumeric() || "-_".contains(sign)).collect()
}

#[test]
fn each_link_leads_somewhere() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut broken = Vec::new();
    for (name, page) in pages() {
        let folder = if name == "README.md" { root.to_owned() } else { root.join("docs") };
        let prose: String = page.split('`').step_by(2).collect();
        let links = prose.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = folder.join(if file.is_empty() { &name } else { file });
            let text = std::fs::read_to_string(&target).unwrap_or_default();
            let has_section = text.lines().any(|line| line.starts_with('#') && anchor(line) == section);
            if !target.exists() || !(section.is_empty() || has_section) {
                broken.push(format!("{name}: {link}"));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}
