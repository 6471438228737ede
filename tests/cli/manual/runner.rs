//! Runs the cases of one page against the binary.

use super::cases::{self, Action, Step};
use super::page::Page;
use super::{root, tools};
use crate::support::{BINARY, Scratch, holds, json, zip};
use std::path::Path;
use toml::{Table, Value};

/// For scripts: `desk COMMAND` runs a `flagrade review` until it has given its address, `fails STATUS COMMAND` runs a
/// command that must exit with that status, and `keys` prints the keys of exercises and their values.
const FUNCTIONS: &str = r#"
desk() {
    : > desk.log
    "$@" --no-open > desk.log 2>&1 &
    until grep -q http://127.0.0.1 desk.log; do kill -0 $! || { cat desk.log; return 1; }; sleep 0.05; done
    kill $!
    cat desk.log
}
keys() {
    flagrade schema | grep -v '"description"'
}
fails() {
    wanted=$1
    shift
    if "$@"; then return 1; else [ $? = "$wanted" ]; fi
}
"#;

type Checked = Result<(), String>;

struct Runner {
    page: Page,
    /// Where scripts run.
    folder: Scratch,
    defaults: Table,
    exercise: Table,
    /// The code that the next step is repeated for.
    each: Vec<String>,
    /// What the last answer or script made the program print.
    output: String,
}

/// Every step that fails, and every example that no step uses.
pub fn faults(page: Page, file: &str) -> Vec<String> {
    let mut runner = Runner {
        page,
        folder: Scratch::with(&[]),
        defaults: Table::new(),
        exercise: Table::new(),
        each: Vec::new(),
        output: String::new(),
    };
    let mut faults = Vec::new();
    for step in cases::parse(file) {
        let each = std::mem::take(&mut runner.each);
        let mut texts: Vec<String> =
            each.iter().map(|code| step.text.replace("<each>", &format!("`{code}`"))).collect();
        if texts.is_empty() {
            texts.push(step.text.clone());
        }
        for text in texts {
            if let Err(fault) = runner.take(&step, &text) {
                let start = text.trim_start().lines().next().unwrap_or_default();
                faults.push(format!("line {}: @{} {start}\n{fault}", step.line, step.name));
            }
        }
    }
    faults.extend(runner.page.unused());
    faults
}

impl Runner {
    fn take(&mut self, step: &Step, written: &str) -> Checked {
        self.page.fill(&step.name)?;
        let filled = self.page.fill(written)?;
        let (first_line, below) = filled.split_once('\n').unwrap_or((&filled, ""));
        let text = filled.trim_start_matches('\n');
        match step.action {
            Action::Section => self.page.turn_to(text)?,
            Action::Row => drop(self.page.use_row(text)?),
            Action::Each if written.contains('`') => {
                self.each = written.split('`').skip(1).step_by(2).map(str::to_owned).collect();
            }
            Action::Each => self.each = self.page.use_row(text)?,
            Action::Defaults => self.defaults = inline_table(text)?,
            Action::Exercise if written.starts_with("<block") => {
                self.defaults.clear();
                self.exercise = text.parse().map_err(|error| format!("{error}"))?;
                let said = self.lint(&self.exercise)?;
                demand(!said.contains("warning"), &said)?;
            }
            Action::Exercise => self.exercise = inline_table(text)?,
            Action::Answer(verdict) => drop(self.grade(text, verdict)?),
            Action::Whole => self.grade_whole(text)?,
            Action::Sets => self.compare_set(first_line, below)?,
            Action::Fresh => self.folder = if text == "example" { Scratch::example() } else { Scratch::with(&[]) },
            Action::File => self.folder.write(first_line, format!("{below}\n")),
            Action::Zip => {
                let (name, folder) = text.split_once(' ').ok_or("a name and a folder are needed")?;
                self.folder.write(name, zip(self.folder.files(folder)));
            }
            Action::Run => self.output = shell(&self.folder, text)?,
            Action::Transcript => self.replay(text)?,
            Action::Names => {
                let output = shell(&self.folder, text)?;
                demand(self.page.use_code(|code| consists_of_names_in(&output, code)) > 0, "it names nothing")?;
            }
            Action::Tools => text.lines().try_for_each(tools::check)?,
            Action::Says => demand(text.split("[...]").all(|passage| self.has_said(passage)), &self.output)?,
            Action::Lacks => demand(!self.has_said(text), &self.output)?,
            Action::Untested => demand(!first_line.is_empty(), "a reason is needed")?,
        }
        Ok(())
    }

    /// A case keeps its backticks for quoting the page, so those of the program do not count.
    fn has_said(&self, words: &str) -> bool {
        holds(&self.output.replace('`', ""), &words.replace('`', ""))
    }

    fn course_of(&self, exercise: &Table) -> Scratch {
        let course = Scratch::with(&[("exercises/q1.toml", &exercise.to_string())]);
        course.write("exercises/course.toml", self.defaults.to_string());
        course
    }

    fn lint(&self, exercise: &Table) -> Result<String, String> {
        printed(self.course_of(exercise).command("lint"))
    }

    /// Gives the answer's entry in `results.json`.
    fn grade(&mut self, answer: &str, verdict: &str) -> Result<serde_json::Value, String> {
        let course = self.course_of(&self.exercise);
        course.write("q1.txt", answer);
        self.output = printed(course.command("check exercises q1.txt --format json --out out --exit-zero -j 1"))?;
        let graded = json(&course.read("out/results.json"))["students"][0]["answers"][0].take();
        demand(graded["verdict"] == verdict, &self.output)?;
        Ok(graded)
    }

    fn grade_whole(&mut self, answer: &str) -> Checked {
        let graded = self.grade(answer, "correct")?;
        let diagnostics = graded["diagnostics"].as_array().ok_or("there are no diagnostics")?;
        demand(diagnostics.iter().all(|diagnostic| diagnostic["kind"] != "skipped"), &self.output)
    }

    fn compare_set(&mut self, lint: &str, line: &str) -> Checked {
        let (set, answer) = line.split_once(" <=> ").ok_or("a set and an answer are needed")?;
        let kind = if answer.contains("->") { "cfg" } else { "regex" };
        let set = Value::from(set.trim());
        self.exercise = inline_table(&format!("type = '{kind}', reference.set = {set}"))?;
        if !lint.is_empty() {
            self.grade_whole(answer)?;
            demand(self.output.contains("warning"), "there is no warning")?;
            self.exercise.insert("waive".to_owned(), Value::from(vec![lint]));
        }
        self.grade_whole(answer)?;
        demand(!self.output.contains("warning"), &self.output)
    }

    fn replay(&self, transcript: &str) -> Checked {
        let script: Vec<&str> = transcript.lines().filter_map(|line| line.strip_prefix("$ ")).collect();
        let shown: Vec<&str> = transcript.lines().filter(|line| !line.starts_with("$ ")).collect();
        // A transcript does not show the exit status.
        let output = shell(&self.folder, &format!("set +e\n{}\ntrue", script.join("\n")))?;
        demand(output.lines().eq(shown), &output)
    }
}

pub fn demand(holds: bool, fault: &str) -> Checked {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

fn inline_table(keys: &str) -> Result<Table, String> {
    let mut file: Table = format!("keys = {{ {keys} }}").parse().map_err(|error| format!("{error}"))?;
    file.remove("keys").and_then(|keys| keys.try_into().ok()).ok_or("these are no keys".to_owned())
}

/// All that a command printed: as an error if it failed.
pub fn printed(mut command: std::process::Command) -> Result<String, String> {
    let output = command.output().map_err(|error| error.to_string())?;
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() { Ok(text) } else { Err(format!("{}\n{text}", output.status)) }
}

/// Runs a script that finds the program by its name.
fn shell(folder: &Scratch, script: &str) -> Result<String, String> {
    let programs = Path::new(BINARY).parent().unwrap();
    let mut command = folder.program("sh");
    command.env("PATH", format!("{}:/usr/bin:/bin", programs.display()));
    command.env("HOME", folder.path("home")).env("ROOT", root());
    command.args(["-ec", &format!("{FUNCTIONS}{script}")]);
    printed(command)
}

/// Whether the code has names, and the output has each of them. Capitals beside a name, as in `--out DIR`, are a
/// placeholder. A single letter is no name, or notation would pass for one.
fn consists_of_names_in(output: &str, code: &str) -> bool {
    let mut names: Vec<&str> = code.split(|sign| " []\"=:|".contains(sign)).filter(|name| !name.is_empty()).collect();
    if names.len() > 1 {
        names.retain(|name| !name.chars().all(|sign| sign.is_ascii_uppercase() || sign == ','));
    }
    !names.is_empty() && names.iter().all(|name| name.chars().count() > 1 && has_name(output, name))
}

pub fn has_name(text: &str, name: &str) -> bool {
    let goes_on = |sign: char| sign.is_alphanumeric() || "_-".contains(sign);
    text.match_indices(name).any(|(start, _)| {
        let is_cut_short = !name.ends_with('/') && text[start + name.len()..].starts_with(goes_on);
        !text[..start].ends_with(goes_on) && !is_cut_short
    })
}

const SAMPLE_PAGE: &str =
    "# Stars\n\nWrite `a*`.\n\n```text\n(a)*\n```\n\n| A | B |\n|---|---|\n| a row | of words |\n";
const SAMPLE_CASES: &str = "@section Stars\n@exercise type = 'regex', reference.regex = 'a*'\n\
                            @correct `a*`\n@row a row\n@correct <block 1>\n";

#[test]
fn a_page_fails_once_an_example_is_added_changed_or_made_wrong() {
    let count = |page: &str| faults(Page::parse(page), SAMPLE_CASES).len();
    assert_eq!(count(SAMPLE_PAGE), 0);
    for added in ["| another | row |\n", "\nOr `a^*`.\n", "\n```text\na*\n```\n", "\n## More\n\n`a*`\n"] {
        assert_eq!(count(&format!("{SAMPLE_PAGE}{added}")), 1, "{added}");
    }
    assert_eq!(count(&SAMPLE_PAGE.replace("`a*`", "`a^*`")), 2);
    assert_eq!(count(&SAMPLE_PAGE.replace("(a)*", "(aa)*")), 1);
}
