//! `flagrade grade`, and the steps that `flagrade review` shares with it.

use super::context::{environment, load_course};
use super::status::{Failure, Status, cannot};
use super::terminal;
use crate::exercise::Feedback;
use crate::grade::overrides::{GradedClass, Memory, Overrides, Scope};
use crate::grade::{Results, Settings, grade_class, wanted};
use crate::report::folder::{Job, Staging};
use crate::report::{self, Format, Toned, gradebook, summary};
use crate::submission::gradebook::Gradebook;
use crate::submission::{self, Class, Spreadsheet, roster};
use indicatif::{ProgressBar, ProgressStyle};
use std::path::{Path, PathBuf};

/// Grade a class: feedback for each student, a gradebook and an overview
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  flagrade grade
  flagrade grade sheet3 ~/Downloads/submissions.zip --out sheet3-reports
  flagrade grade --feedback hints --format html,csv
  flagrade grade exercises download.zip --gradebook worksheet.csv --format html,moodle")]
pub struct Grade {
    #[command(flatten)]
    class: ClassArguments,
}

#[derive(clap::Args)]
pub(super) struct ClassArguments {
    /// The folder of exercise files
    #[arg(default_value = "exercises")]
    exercises: PathBuf,
    /// A folder or zip with one folder a student, or a course platform's download
    #[arg(default_value = "submissions")]
    submissions: PathBuf,
    /// Where to write the reports
    #[arg(long, short, default_value = "reports", value_name = "DIR")]
    out: PathBuf,
    /// What to write
    #[arg(long, value_delimiter = ',', default_value = "text,html,json,csv", value_name = "A,B")]
    format: Vec<Format>,
    /// How much students are told [default: the exercise's `feedback`, else fix]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Feedback>,
    /// A CSV of the class, to add those who handed in nothing [default: roster.csv beside EXERCISES]
    #[arg(long, value_name = "FILE")]
    roster: Option<PathBuf>,
    /// Your own scores and comments [default: overrides.toml beside EXERCISES]
    #[arg(long, value_name = "FILE")]
    overrides: Option<PathBuf>,
    /// A Canvas gradebook or Moodle worksheet; a copy with the marks is written as gradebook.csv
    #[arg(long, value_name = "FILE")]
    gradebook: Option<PathBuf>,
    /// The gradebook's column for the marks, if it has several
    #[arg(long, value_name = "NAME", requires = "gradebook")]
    column: Option<String>,
}

/// Where the results go.
pub(super) struct Output {
    folder: PathBuf,
    formats: Vec<Format>,
    gradebook: Option<Gradebook>,
}

impl Grade {
    pub(super) fn run(self) -> Result<Status, Failure> {
        if let Some(path) = &self.class.overrides {
            path.metadata().map_err(cannot("read", path))?;
        }
        let (graded, overrides, output) = self.class.grade()?;
        let (results, memory) = graded.with(&overrides);
        terminal::say(output.write(results, memory)?)?;
        Ok(Status::Fine)
    }
}

impl ClassArguments {
    /// The exercises' folder, and the one that holds it.
    fn homes(&self) -> impl Iterator<Item = &Path> {
        self.exercises.ancestors().skip(usize::from(self.exercises.is_file())).take(2)
    }

    /// Where the overrides are, or are to be. Folders such as `sheet1` and `sheet2` must not share one beside them.
    pub(super) fn overrides_path(&self) -> PathBuf {
        const NAME: &str = "overrides.toml";
        self.companion(self.overrides.as_ref(), NAME).unwrap_or_else(|| {
            let own = self.homes().next().unwrap_or(&self.exercises);
            let beside = if own.ends_with("exercises") { own.parent() } else { None };
            beside.unwrap_or(own).join(NAME)
        })
    }

    pub(super) fn scope(&self) -> Scope {
        if self.exercises.is_file() { Scope::Part } else { Scope::Course }
    }

    /// The file that was named, or else the one of this name beside or among the exercises.
    fn companion(&self, named: Option<&PathBuf>, name: &str) -> Option<PathBuf> {
        named.cloned().or_else(|| self.homes().map(|folder| folder.join(name)).filter(|path| path.is_file()).last())
    }

    /// Holds the submissions against the roster and the gradebook, and returns the latter.
    fn identify(
        &self,
        class: &mut Class,
        roster: Option<&Path>,
        exercises: usize,
    ) -> Result<Option<Gradebook>, Failure> {
        let people = roster.map(|path| read_sheet(path, class)).transpose()?.map(|sheet| roster::people(&sheet));
        let mut book = None;
        if let Some(path) = &self.gradebook {
            let read = Gradebook::new(read_sheet(path, class)?, self.column.as_deref(), class);
            book = Some(read.map_err(|reason| format!("cannot fill {}: {reason}", path.display()))?);
        }
        submission::identify(class, people, book.as_ref(), exercises);
        Ok(book)
    }

    /// Whatever can fail is tried before the grading, which may take a while.
    pub(super) fn grade(mut self) -> Result<(GradedClass, Overrides, Output), Failure> {
        let exercises = load_course(&self.exercises)?;
        let roster = self.companion(self.roster.as_ref(), "roster.csv");
        let overrides_path = self.overrides_path();
        let mut overrides = Overrides::default();
        if overrides_path.exists() {
            overrides = Overrides::load(&overrides_path, &exercises, self.scope())?;
        }
        let own = [&self.exercises, &self.out, &overrides_path].into_iter().chain(&roster).chain(&self.gradebook);
        let own: Vec<&Path> = own.map(PathBuf::as_path).collect();
        let mut class = submission::collect_class(&self.submissions, &wanted(&exercises), &own)?;
        if class.submissions.is_empty() {
            let hint = "each student's answers go in a folder of their own, such as submissions/ada/q1.txt; for one \
                        student, use `flagrade check`";
            return Err(format!("no submissions found in {}\n  = hint: {hint}", self.submissions.display()).into());
        }
        let gradebook = self.identify(&mut class, roster.as_deref(), exercises.len())?;
        let memory = Staging::open(&self.out, Job::Grade).map_err(cannot("write to", &self.out))?.overrides;

        let style = ProgressStyle::with_template("Grading {wide_bar} {pos}/{len}");
        let bar = ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let settings = Settings { feedback: self.feedback, default_feedback: Feedback::Fix };
        let results = grade_class(&exercises, &class, settings, |total| {
            if !bar.is_hidden() {
                bar.set_length(total as u64);
                bar.inc(1);
            }
        });
        bar.finish_and_clear();

        self.format.sort();
        self.format.dedup();
        let output = Output { folder: self.out, formats: self.format, gradebook };
        Ok((GradedClass::new(exercises, class, results, memory), overrides, output))
    }
}

impl Output {
    /// Writes the reports and the gradebook, and returns the summary.
    pub(super) fn write(&self, mut results: Results, memory: Memory) -> Result<Toned, Failure> {
        let filled = self.gradebook.as_ref().map(|book| gradebook::fill(book, &results));
        results.warnings.extend(filled.iter().flat_map(|filled| filled.warnings.clone()));
        let mut staging = Staging::open(&self.folder, Job::Grade).map_err(cannot("write to", &self.folder))?;
        staging.overrides = memory;
        report::write_class(&results, filled.as_ref(), &self.formats, &staging, environment)
            .and_then(|()| staging.commit())
            .map_err(cannot("write to", &self.folder))?;
        let start = if self.formats.contains(&Format::Html) {
            format!("; start with {}", self.folder.join("overview.html").display())
        } else {
            String::new()
        };
        let summary = summary::render(&results, filled.as_ref());
        Ok(summary + format!("\nThe reports are in {}{start}", self.folder.display()))
    }
}

fn read_sheet(path: &Path, class: &mut Class) -> Result<Spreadsheet, Failure> {
    let bytes = std::fs::read(path).map_err(cannot("read", path))?;
    let senders: Vec<&str> = class.submissions.iter().map(|submission| submission.student.label.as_str()).collect();
    let sheet =
        Spreadsheet::new(&bytes, &senders).map_err(|reason| format!("cannot use {}: {reason}", path.display()))?;
    class.warnings.extend(sheet.doubt().map(|doubt| format!("{}: {doubt}", path.display())));
    Ok(sheet)
}
