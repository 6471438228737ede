//! `flagrade check`.

use super::context::{environment, load_course};
use super::status::{Failure, Status, cannot};
use super::terminal;
use crate::exercise::Feedback;
use crate::grade::{Results, Settings, Task, Verdict, grade_class, wanted};
use crate::notation::text::nearest;
use crate::report::folder::{Job, Staging};
use crate::report::{Format, Toned, classroom50, github, safe, text};
use crate::submission::{self, Class, Found};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const DEFAULT_OUT: &str = "reports";

/// Check one student's answers, with feedback on standard output
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  flagrade check
  flagrade check exercises answers/q2.jff
  flagrade check --exercise q2 --feedback words
  flagrade check --format junit --out reports

On GitHub Actions it also writes annotations and a step summary.
Exercises that only a person can mark are left out of the total.
Exit status: 0 if every other answer is correct, 1 otherwise.")]
pub struct Check {
    /// The folder of exercise files, or one of them
    #[arg(default_value = "exercises")]
    exercises: PathBuf,
    /// The student's folder or zip, or one answer file
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// Check only these exercises
    #[arg(long, short, alias = "only", value_delimiter = ',', value_name = "ID")]
    exercise: Vec<String>,
    /// One format replaces the text on standard output; several, or any with --out, become files
    #[arg(long, value_delimiter = ',', default_value = "text", value_name = "A,B")]
    format: Vec<Format>,
    /// Where to write the formats as files [default for several: reports]
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How much is told [default: the exercise's `feedback`, else hints]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Feedback>,
    /// Exit with 0 whenever the answers could be graded, as course platforms expect
    #[arg(long)]
    exit_zero: bool,
}

fn render(format: Format, results: &Results) -> io::Result<String> {
    format.for_student(results, &results.students[0], environment)
}

impl Check {
    pub(super) fn run(mut self) -> Result<Status, Failure> {
        self.format.sort();
        self.format.dedup();
        self.check_formats()?;
        let out = match &self.out {
            Some(out) => Some(out.as_path()),
            None if self.format.len() > 1 => Some(Path::new(DEFAULT_OUT)),
            None => None,
        };
        let results = self.grade(out)?;
        if let Some(out) = out {
            self.write_files(&results, out).map_err(cannot("write to", out))?;
        }
        self.print(&results, if out.is_some() { Format::Text } else { self.format[0] })?;
        let mut answers = results.exercises.iter().zip(&results.students[0].outcomes);
        let is_fine =
            answers.all(|(exercise, outcome)| exercise.is_left_out || outcome.graded.verdict == Verdict::Correct);
        Ok(if self.exit_zero || is_fine { Status::Fine } else { Status::Flawed })
    }

    fn check_formats(&self) -> Result<(), Failure> {
        for (index, format) in self.format.iter().enumerate() {
            let name = format.file_name();
            if self.format[..index].iter().any(|other| other.file_name() == name) {
                return Err(format!("two of these formats would be written as {name}").into());
            }
        }
        if self.format.contains(&Format::Moodle) {
            return Err("the Moodle zip is made by `flagrade grade`".to_owned().into());
        }
        Ok(())
    }

    fn write_files(&self, results: &Results, out: &Path) -> io::Result<()> {
        let staging = Staging::open(out, Job::Check)?;
        if self.format.contains(&Format::Classroom50) {
            staging.write(classroom50::RELEASE_BODY, render(Format::Markdown, results)?.as_bytes())?;
        }
        for &format in &self.format {
            staging.write(format.file_name(), render(format, results)?.as_bytes())?;
        }
        staging.commit()
    }

    fn print(&self, results: &Results, shown: Format) -> Result<(), Failure> {
        let feedback = || text::for_student(results, &results.students[0]);
        if shown == Format::Text {
            terminal::say(feedback())?;
        } else {
            let rendered = render(shown, results).map_err(|error| error.to_string())?;
            terminal::emit(safe::inert(&rendered.replace('\r', "")).as_bytes())?;
        }
        // Of all that Classroom 50 keeps, students see only the scores, the release's body and the log.
        if shown == Format::Classroom50 {
            terminal::complain(feedback());
        }
        if self.format.contains(&Format::Classroom50)
            && let Some(warning) = classroom50::rounding(results)
        {
            terminal::complain(Toned::warning(&warning));
        }
        if shown == Format::Text && environment("GITHUB_ACTIONS").is_some_and(|value| value == "true") {
            self.tell_github(results)?;
        }
        Ok(())
    }

    fn grade(&self, out: Option<&Path>) -> Result<Results, Failure> {
        let mut exercises = load_course(&self.exercises)?;
        if let Some(id) = self.exercise.iter().find(|id| exercises.iter().all(|exercise| exercise.id != **id)) {
            let ids = || exercises.iter().map(|exercise| exercise.id.as_str());
            let hint = match nearest(id, ids()) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("there are {}", ids().collect::<Vec<_>>().join(", ")),
            };
            return Err(format!("there is no exercise `{id}`\n  = hint: {hint}").into());
        }
        let is_one_file =
            self.dir.is_file() && !submission::is_archive(&self.dir.file_name().unwrap_or_default().to_string_lossy());
        let is_chosen = |id: &String| self.exercise.is_empty() || self.exercise.contains(id);
        // A file that is named for one exercise answers it, whatever the file is called.
        exercises.retain(|exercise| !is_one_file || is_chosen(&exercise.id));
        // The other exercises still take part in matching, so that `q1-extra.txt` is not taken for `q1`.
        let skip: Vec<&Path> = vec![self.exercises.as_path(), out.unwrap_or(Path::new(DEFAULT_OUT))];
        let mut submission = submission::collect_student(&self.dir, &wanted(&exercises), &skip)?;
        let is_kept = |(exercise, found): &(Task, Found)| {
            is_chosen(&exercise.id) && !(is_one_file && matches!(found, Found::Nothing { .. }))
        };
        (exercises, submission.answers) = exercises.into_iter().zip(submission.answers).filter(is_kept).unzip();
        if exercises.is_empty() {
            return Err(format!(
                "the name of {} matches no exercise\n  = hint: say which with --exercise",
                self.dir.display()
            )
            .into());
        }
        let class = Class { submissions: vec![submission], ..Class::default() };
        let settings = Settings { feedback: self.feedback, default_feedback: Feedback::Hints };
        let mut results = grade_class(&exercises, &class, settings, |_| {});
        results.leave_out_manual(&exercises);
        Ok(results)
    }

    fn tell_github(&self, results: &Results) -> Result<(), Failure> {
        let folder = if self.dir.is_file() { self.dir.parent().unwrap_or(&self.dir) } else { &self.dir };
        terminal::emit(github::annotations(results, &results.students[0], folder).as_bytes())?;
        let Some(path) = environment("GITHUB_STEP_SUMMARY").map(PathBuf::from) else { return Ok(()) };
        let summary = github::step_summary(results, &results.students[0]);
        std::fs::OpenOptions::new()
            .create(true)
            .append(true)
            .open(&path)
            .and_then(|mut file| file.write_all(summary.as_bytes()))
            .map_err(cannot("write to", &path))
    }
}
