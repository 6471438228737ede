//! `flagrade grade`.

use super::{Failure, Status, cannot, environment, load_course, terminal};
use crate::exercise::Feedback;
use crate::grade::overrides::Overrides;
use crate::grade::{Settings, grade_class, wanted};
use crate::report::folder::{Job, Staging};
use crate::report::{self, Format, gradebook, summary};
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

impl Grade {
    /// The file that was named, or else the one of this name beside or among the exercises.
    fn companion(&self, named: Option<&PathBuf>, name: &str) -> Option<PathBuf> {
        let folders = self.exercises.ancestors().skip(usize::from(self.exercises.is_file())).take(2);
        named.cloned().or_else(|| folders.map(|folder| folder.join(name)).filter(|path| path.is_file()).last())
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

    pub(super) fn run(mut self) -> Result<Status, Failure> {
        let exercises = load_course(&self.exercises)?;
        let (overrides, roster) = (
            self.companion(self.overrides.as_ref(), "overrides.toml"),
            self.companion(self.roster.as_ref(), "roster.csv"),
        );
        let loaded =
            overrides.as_ref().map(|path| Overrides::load(path, &exercises, self.exercises.is_file())).transpose()?;
        let own: Vec<&Path> =
            [Some(&self.exercises), Some(&self.out), roster.as_ref(), overrides.as_ref(), self.gradebook.as_ref()]
                .into_iter()
                .flatten()
                .map(PathBuf::as_path)
                .collect();
        let mut class = submission::collect_class(&self.submissions, &wanted(&exercises), &own)?;
        if class.submissions.is_empty() {
            let hint = "each student's answers go in a folder of their own, such as submissions/ada/q1.txt; for one \
                        student, use `flagrade check`";
            return Err(format!("no submissions found in {}\n  = hint: {hint}", self.submissions.display()).into());
        }
        let book = self.identify(&mut class, roster.as_deref(), exercises.len())?;
        let mut staging = Staging::open(&self.out, Job::Grade).map_err(cannot("write to", &self.out))?;

        let bar = ProgressBar::no_length().with_style(
            ProgressStyle::with_template("Grading {wide_bar} {pos}/{len}")
                .unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
        let mut results = grade_class(
            &exercises,
            class,
            Settings { feedback: self.feedback, default_feedback: Feedback::Fix },
            |total| {
                if !bar.is_hidden() {
                    bar.set_length(total as u64);
                    bar.inc(1);
                }
            },
        );
        bar.finish_and_clear();

        if let Some(overrides) = loaded {
            staging.overrides = overrides.apply(&mut results, &staging.overrides);
        }
        let filled = book.map(|book| gradebook::fill(&book, &results));
        results.warnings.extend(filled.iter().flat_map(|filled| filled.warnings.clone()));
        self.format.sort();
        self.format.dedup();
        report::write_class(&results, filled.as_ref(), &self.format, &staging, environment)
            .and_then(|()| staging.commit())
            .map_err(cannot("write to", &self.out))?;
        let start = if self.format.contains(&Format::Html) {
            format!("; start with {}", self.out.join("overview.html").display())
        } else {
            String::new()
        };
        terminal::say(&format!(
            "{}\nThe reports are in {}{start}",
            summary::render(&results, filled.as_ref()),
            self.out.display()
        ))?;
        Ok(Status::Fine)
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
