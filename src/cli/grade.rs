//! `flagrade grade`.

use super::{Failure, Status, cannot, environment, load_course, terminal};
use crate::exercise::Feedback;
use crate::grade::overrides::Overrides;
use crate::grade::{Settings, grade_class, wanted};
use crate::report::folder::{Job, Staging};
use crate::report::{self, Format, gradebook, summary};
use crate::submission::{self, roster};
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

    pub(super) fn run(mut self) -> Result<Status, Failure> {
        let exercises = load_course(&self.exercises)?;
        let (overrides, roster) = (
            self.companion(self.overrides.as_ref(), "overrides.toml"),
            self.companion(self.roster.as_ref(), "roster.csv"),
        );
        let loaded =
            overrides.as_ref().map(|path| Overrides::load(path, &exercises, self.exercises.is_file())).transpose()?;
        let book = self.gradebook.as_ref().map(|path| std::fs::read(path).map_err(cannot("read", path))).transpose()?;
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
        let apply = |path: &PathBuf| {
            roster::apply(&std::fs::read(path).map_err(cannot("read", path))?, &mut class, exercises.len())
                .map_err(|reason| Failure::from(format!("cannot use {}: {reason}", path.display())))
        };
        let strangers = roster.as_ref().map(apply).transpose()?.unwrap_or_default();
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

        results
            .warnings
            .extend((!strangers.is_empty()).then(|| format!("these are not on the roster: {}", strangers.join(", "))));
        if let Some(overrides) = loaded {
            staging.overrides = overrides.apply(&mut results, &staging.overrides);
        }
        if let Some((path, bytes)) = self.gradebook.as_ref().zip(book) {
            let filled = gradebook::fill(&bytes, self.column.as_deref(), &results)
                .map_err(|reason| format!("cannot fill {}: {reason}", path.display()))?;
            results.warnings.extend(filled.warnings);
            staging.write("gradebook.csv", &filled.bytes).map_err(cannot("write to", &self.out))?;
        }
        self.format.sort();
        self.format.dedup();
        report::write_class(&results, &self.format, &staging, environment)
            .and_then(|()| staging.commit())
            .map_err(cannot("write to", &self.out))?;
        let start = if self.format.contains(&Format::Html) {
            format!("; start with {}", self.out.join("overview.html").display())
        } else {
            String::new()
        };
        terminal::say(&format!("{}\nThe reports are in {}{start}", summary::render(&results), self.out.display()))?;
        Ok(Status::Fine)
    }
}
