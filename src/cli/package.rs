//! `flagrade package`.

use super::context::load_course;
use super::elf::unfit;
use super::status::{Failure, Status, cannot};
use super::terminal;
use crate::exercise::Feedback;
use crate::exercise::spec::keyword;
use crate::report::folder::{self, Zipped};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    /// The autograder zip, for the Ubuntu 22.04 base image or a later one
    Gradescope,
}

/// Make the zip to upload to a course platform
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  flagrade package gradescope
  flagrade package gradescope sheet3 --binary flagrade-x86_64-unknown-linux-gnu --feedback words")]
pub struct Package {
    platform: Target,
    /// The folder of exercise files. The zip holds their solutions
    #[arg(default_value = "exercises")]
    exercises: PathBuf,
    /// The zip to write
    #[arg(long, short, default_value = "autograder.zip", value_name = "FILE")]
    out: PathBuf,
    /// A Linux build of flagrade to put in it [default: this program]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
    /// How much students are told [default: the exercise's `feedback`, else hints]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Feedback>,
}

impl Package {
    pub(super) fn run(self) -> Result<Status, Failure> {
        let Target::Gradescope = self.platform;
        let exercises = load_course(&self.exercises)?;
        let path = match self.binary {
            Some(path) => path,
            None => std::env::current_exe().map_err(|error| format!("cannot find this program: {error}"))?,
        };
        let binary = std::fs::read(&path).map_err(cannot("read", &path))?;
        if let Some(reason) = unfit(&binary) {
            return Err(format!(
                "{} would not run on Gradescope: {reason}\n  = hint: pass a static x86-64 Linux build with --binary; \
                 docs/install.md says how to make one",
                path.display()
            )
            .into());
        }
        let flags = self.feedback.map_or(String::new(), |level| format!(" --feedback {}", keyword(level)));
        let runner = include_str!("gradescope/run_autograder").replace(" --exit-zero", &format!(" --exit-zero{flags}"));
        let programs = [
            Zipped::program("setup.sh", include_str!("gradescope/setup.sh")),
            Zipped::program("run_autograder", runner),
            Zipped::program("flagrade", binary),
        ];
        let specs = exercises.iter().map(|exercise| {
            let text = exercise.standalone().map_err(io::Error::other)?;
            Ok(Zipped::file(format!("exercises/{}.toml", exercise.id), text))
        });
        let archive = folder::zip(programs.into_iter().map(Ok).chain(specs));
        archive.and_then(|bytes| write_whole(&self.out, &bytes)).map_err(cannot("write", &self.out))?;
        terminal::say(format!(
            "Wrote {}. Upload it under Configure Autograder; it holds the solutions.",
            self.out.display()
        ))?;
        Ok(Status::Fine)
    }
}

fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut aside = tempfile::NamedTempFile::new_in(folder)?;
    aside.write_all(bytes)?;
    aside.persist(path).map(drop).map_err(|error| error.error)
}
