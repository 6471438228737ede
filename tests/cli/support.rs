//! A scratch folder, the binary run inside it, and what it wrote.

use serde::Deserialize;
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;
use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

pub const BINARY: &str = env!("CARGO_BIN_EXE_flagrade");

/// Whatever would make a run in CI, or in a coloured terminal, differ from any other.
const VARIABLES: [&str; 14] = [
    "GITHUB_ACTIONS",
    "GITHUB_STEP_SUMMARY",
    "CI",
    "NO_COLOR",
    "CLICOLOR",
    "CLICOLOR_FORCE",
    "COLUMNS",
    "SOURCE_DATE_EPOCH",
    "CLASSROOM",
    "ASSIGNMENT",
    "SUBMISSION_TAG",
    "COMMIT_URL",
    "RELEASE_URL",
    "REVIEW_URL",
];

pub const COURSE: &str = "alphabet = ['a', 'b']\n[notation]\nplus = 'union'\n";
pub const ENDS_IN_B: &str = "type = 'regex'\nreference.regex = '(a+b)*b'\n";
pub const ANBN: &str = "type = 'cfg'\nreference.cfg = 'S -> aSb | ε'\n";
pub const EVEN_A: &str = "type = 'dfa'\nreference.regex = '(b + ab*a)*'\n";
pub const EVEN_A_DFA: &str = "start: p\nfinal: p\np, a -> q\np, b -> p\nq, a -> p\nq, b -> q\n";

pub type Files = BTreeMap<String, Vec<u8>>;

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn with(files: &[(&str, &str)]) -> Scratch {
        let scratch = Scratch(tempfile::tempdir().unwrap());
        for (name, text) in files {
            scratch.write(name, text);
        }
        scratch
    }

    /// Exercises `q1`, `q2`, ... over {a, b} at 10 points each, and the files under `submissions/`.
    pub fn course(specs: &[&str], answers: &[(&str, &str)]) -> Scratch {
        let scratch = Scratch::with(&[("exercises/course.toml", COURSE)]);
        for (index, spec) in specs.iter().enumerate() {
            scratch.write(&format!("exercises/q{}.toml", index + 1), spec);
        }
        for (name, text) in answers {
            scratch.write(&format!("submissions/{name}"), text);
        }
        scratch
    }

    /// A copy of the repository's example course.
    pub fn example() -> Scratch {
        let scratch = Scratch::with(&[]);
        scratch.put("exercises", &repository("exercises"));
        scratch.put("submissions", &repository("submissions"));
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn put(&self, folder: &str, files: &Files) {
        for (name, content) in files {
            self.write(&format!("{folder}/{name}"), content);
        }
    }

    #[track_caller]
    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).expect(name)
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn files(&self, folder: &str) -> Files {
        files_under(&self.path(folder))
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        self.files(folder).into_keys().collect()
    }

    pub fn program(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.0.path());
        for name in VARIABLES {
            command.env_remove(name);
        }
        command
    }

    /// `arguments` are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(BINARY);
        command.args(arguments.split_whitespace());
        command
    }

    #[track_caller]
    pub fn run(&self, arguments: &str, status: i32) -> Run {
        Run::of(&mut self.command(arguments), status)
    }

    /// Runs `flagrade grade`, which must succeed, and reads `reports/results.json`.
    #[track_caller]
    pub fn grade(&self, arguments: &str) -> Results {
        self.run(&format!("grade {arguments}"), 0);
        Results::parse(&self.read("reports/results.json"))
    }
}

pub struct Run {
    pub out: String,
    pub err: String,
}

impl Run {
    #[track_caller]
    pub fn of(command: &mut Command, status: i32) -> Run {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{:?}\n{out}\n{err}", command.get_args());
        Run { out, err }
    }
}

#[derive(Debug, Deserialize)]
pub struct Results {
    pub format: u32,
    pub platform: Option<String>,
    pub students: Vec<Student>,
    pub warnings: Vec<String>,
    pub unused: Vec<Unused>,
}

#[derive(Debug, Deserialize)]
pub struct Student {
    pub id: String,
    pub name: Option<String>,
    pub platform_id: Option<String>,
    pub late: bool,
    pub score: f64,
    pub max_score: f64,
    pub answers: Vec<Answer>,
}

#[derive(Debug, Deserialize)]
pub struct Unused {
    pub file: String,
    pub reason: String,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Answer {
    pub exercise: String,
    pub verdict: String,
    pub proved: bool,
    pub checked_to: Option<usize>,
    pub score: f64,
    pub max_score: f64,
    pub missing: Vec<String>,
    pub extra: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    pub summary: String,
    pub answer: String,
    pub scoring: Option<String>,
    #[serde(default)]
    pub kinds: Vec<String>,
    #[serde(default)]
    pub places: Vec<Diagnostic>,
    pub fix: Option<String>,
    pub group: Option<String>,
    #[serde(rename = "override")]
    pub overridden: Option<Override>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Diagnostic {
    pub severity: String,
    pub message: String,
    pub line: Option<usize>,
    pub column: Option<usize>,
    pub hint: Option<String>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Override {
    pub comment: Option<String>,
    pub automatic_score: f64,
    pub stale: bool,
}

impl Results {
    #[track_caller]
    pub fn parse(text: &str) -> Results {
        serde_json::from_str(text).expect(text)
    }

    pub fn ids(&self) -> Vec<&str> {
        self.students.iter().map(|student| student.id.as_str()).collect()
    }

    #[track_caller]
    pub fn student(&self, id: &str) -> &Student {
        let found = self.students.iter().find(|student| student.id == id);
        found.unwrap_or_else(|| panic!("{id} is not among {:?}", self.ids()))
    }

    #[track_caller]
    pub fn answer(&self, student: &str, exercise: &str) -> &Answer {
        self.student(student).answers.iter().find(|answer| answer.exercise == exercise).expect(exercise)
    }

    /// Each student's verdicts and scores, without who they are.
    pub fn marks(&self) -> Vec<Vec<(String, f64)>> {
        let mark = |answer: &Answer| (answer.verdict.clone(), answer.score);
        self.students.iter().map(|student| student.answers.iter().map(mark).collect()).collect()
    }
}

impl Answer {
    /// Full marks go with `correct`, and with nothing else, unless they are the instructor's own.
    #[track_caller]
    pub fn is(&self, verdict: &str) -> &Answer {
        assert_eq!(self.verdict, verdict, "{self:#?}");
        assert!(self.overridden.is_some() || (self.score == self.max_score) == (verdict == "correct"), "{self:#?}");
        self
    }

    /// The summary, a diagnostic, its hint or a kind of mistake holds these words.
    #[track_caller]
    pub fn says(&self, words: &str) -> &Answer {
        let remarks = self.diagnostics.iter().flat_map(|remark| remark.hint.iter().chain([&remark.message]));
        assert!(
            remarks.chain(&self.kinds).chain([&self.summary]).any(|text| text.contains(words)),
            "{words}: {self:#?}"
        );
        self
    }

    pub fn errors(&self) -> Vec<&Diagnostic> {
        self.diagnostics.iter().filter(|remark| remark.severity == "error").collect()
    }

    /// The first error is on this line.
    #[track_caller]
    pub fn at(&self, line: usize) -> &Answer {
        assert_eq!(self.errors().first().and_then(|error| error.line), Some(line), "{self:#?}");
        self
    }
}

/// Grades each text as one student's answer to the exercise.
#[track_caller]
pub fn graded<const N: usize>(spec: &str, answers: [&str; N]) -> [Answer; N] {
    let scratch = Scratch::course(&[spec], &[]);
    for (index, text) in answers.iter().enumerate() {
        scratch.write(&format!("submissions/s{index}/q1.txt"), text);
    }
    let results = scratch.grade("--format json");
    std::array::from_fn(|index| results.answer(&format!("s{index}"), "q1").clone())
}

/// Reports wrap their sentences, so any run of white space matches any other.
pub fn holds(text: &str, part: &str) -> bool {
    let flat = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    flat(text).contains(&flat(part))
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(holds(text, part), "{part:?} is not in:\n{text}");
    }
}

#[track_caller]
pub fn assert_lacks(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(!holds(text, part), "{part:?} is in:\n{text}");
    }
}

#[track_caller]
pub fn json(text: &str) -> Value {
    serde_json::from_str(text).expect(text)
}

fn files_under(root: &Path) -> Files {
    let entries = walkdir::WalkDir::new(root).into_iter().map(Result::unwrap);
    let file =
        |path: &Path| (path.strip_prefix(root).unwrap().to_string_lossy().replace('\\', "/"), fs::read(path).unwrap());
    entries.filter(|entry| entry.file_type().is_file()).map(|entry| file(entry.path())).collect()
}

/// The files under a folder of the repository.
pub fn repository(folder: &str) -> Files {
    files_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))
}

pub fn zip(files: impl IntoIterator<Item = (impl ToString, impl AsRef<[u8]>)>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(name.to_string(), zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn unzip(bytes: &[u8]) -> Files {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let indices = 0..archive.len();
    let file = |index| {
        let (mut entry, mut content) = (archive.by_index(index).unwrap(), Vec::new());
        entry.read_to_end(&mut content).unwrap();
        (String::from_utf8(entry.name_raw().to_vec()).unwrap(), content)
    };
    indices.map(file).collect()
}

/// With a byte order mark. `order` is `u16::to_le_bytes` or `u16::to_be_bytes`.
pub fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(order).collect()
}
