//! The files of cases in `fixtures/manual/`.
//!
//! A step is a line `@NAME`, and its text is the rest of that line and the lines up to the next step. In that text, code
//! in backticks stands for the same code on the page, and `<block 2>` for the second fenced block. Both are looked up
//! under the heading that the last `@section` named.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// Turns to the heading of the page.
    Section,
    /// Says which row of a table the next steps try, by its first words.
    Row,
    /// Repeats the next step for each piece of code in the text, or in the row that starts with the text. The piece
    /// takes the place of `<each>`.
    Each,
    /// Sets keys for the exercises that follow, as an inline table of TOML without its braces.
    Defaults,
    /// Sets the exercise that answers are graded against: keys as for `Defaults`, or a block, which must pass `lint`.
    Exercise,
    /// Grades the text, which must get this verdict.
    Answer(&'static str),
    /// Grades the text, which must be correct with nothing skipped, so that an example cannot pass by being ignored.
    Whole,
    /// Each line below is `SET <=> ANSWER`, and the answer must be right for the set. The sets must draw the lint that
    /// the first line names, and no other.
    Sets,
    /// Empties the folder in which scripts run, and copies the example course into it if the text is `example`.
    Fresh,
    /// Writes the lines below to the file that the first line names.
    File,
    /// `NAME FOLDER` packs a folder into a zip.
    Zip,
    /// Runs the text with `sh -e`. `$ROOT` is the repository.
    Run,
    /// Runs the lines that start with `$`, which must print just the other lines.
    Transcript,
    /// Runs the text, and uses all code in the section that consists of names in its output, such as keys or flags.
    Names,
    /// Checks what lines for Cargo or a benchmark name, since they cannot run within a test.
    Tools,
    /// Each passage of the text, up to a `[...]`, is in the last output.
    Says,
    /// The text is not in the last output.
    Lacks,
    /// Gives on its first line the reason why the examples below it are not run. `<table 1>` stands for a table's rows.
    Untested,
}

impl Action {
    fn named(name: &str) -> Action {
        match name {
            "section" => Action::Section,
            "row" => Action::Row,
            "each" => Action::Each,
            "defaults" => Action::Defaults,
            "exercise" => Action::Exercise,
            "correct" => Action::Whole,
            "correct-with-skips" => Action::Answer("correct"),
            "incorrect" => Action::Answer("incorrect"),
            "invalid" => Action::Answer("invalid"),
            "missing" => Action::Answer("missing"),
            "review" => Action::Answer("review"),
            "sets" => Action::Sets,
            "fresh" => Action::Fresh,
            "file" => Action::File,
            "zip" => Action::Zip,
            "run" => Action::Run,
            "transcript" => Action::Transcript,
            "names" => Action::Names,
            "tools" => Action::Tools,
            "says" => Action::Says,
            "lacks" => Action::Lacks,
            "untested" => Action::Untested,
            _ => panic!("there is no step @{name}"),
        }
    }
}

pub struct Step {
    pub line: usize,
    pub action: Action,
    /// As it is written. It may quote the page too, as a verdict does.
    pub name: String,
    /// The rest of the first line, and the lines below it.
    pub text: String,
}

pub fn parse(file: &str) -> Vec<Step> {
    let mut steps: Vec<Step> = Vec::new();
    for (index, line) in file.lines().enumerate() {
        if let Some(heading) = line.strip_prefix('@') {
            let (name, text) = heading.split_once(' ').unwrap_or((heading, ""));
            steps.push(Step {
                line: index + 1,
                action: Action::named(name.trim_matches('`')),
                name: name.to_owned(),
                text: text.to_owned(),
            });
        } else {
            let step = steps.last_mut().expect("a file starts with a step");
            step.text.push('\n');
            step.text.push_str(line);
        }
    }
    for step in &mut steps {
        step.text.truncate(step.text.trim_end().len());
    }
    steps.into_iter().flat_map(split_sets).collect()
}

/// Makes a step of each line of `@sets`, so that one that fails does not hide the others.
fn split_sets(step: Step) -> Vec<Step> {
    if step.action != Action::Sets {
        return vec![step];
    }
    let (lint, sets) = step.text.split_once('\n').expect("there are sets");
    let lines = sets.lines().zip(step.line + 1..);
    lines.map(|(set, line)| Step { line, text: format!("{lint}\n{set}"), name: step.name.clone(), ..step }).collect()
}
