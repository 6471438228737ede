//! `flagrade package`.

use super::{Failure, Status, cannot, load_course, terminal};
use crate::exercise::Feedback;
use crate::exercise::spec::keyword;
use crate::report::folder;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Ubuntu 22.04 has glibc 2.35.
const NEWEST_GLIBC: u32 = 35;
/// ELF's number for x86-64.
const X86_64: usize = 62;
/// The only loader that Ubuntu has for it.
const LOADER: &[u8] = b"/lib64/ld-linux-x86-64.so.2";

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
        let (Target::Gradescope, exercises) = (self.platform, load_course(&self.exercises)?);
        let path = self
            .binary
            .map_or_else(std::env::current_exe, Ok)
            .map_err(|error| format!("cannot find this program: {error}"))?;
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
        let programs = [
            ("setup.sh", include_str!("gradescope/setup.sh").into()),
            (
                "run_autograder",
                include_str!("gradescope/run_autograder")
                    .replace(" --exit-zero", &format!(" --exit-zero{flags}"))
                    .into(),
            ),
            ("flagrade", binary),
        ];
        let specs = exercises.iter().map(|exercise| {
            Ok((
                format!("exercises/{}.toml", exercise.id),
                exercise.standalone().map_err(io::Error::other)?.into(),
                false,
            ))
        });
        let archive =
            folder::zip(programs.into_iter().map(|(name, content)| Ok((name.to_owned(), content, true))).chain(specs));
        archive.and_then(|bytes| write_whole(&self.out, &bytes)).map_err(cannot("write", &self.out))?;
        terminal::say(&format!(
            "Wrote {}. Upload it under Configure Autograder; it holds the solutions.",
            self.out.display()
        ))?;
        Ok(Status::Fine)
    }
}

fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut aside = tempfile::NamedTempFile::new_in(
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new(".")),
    )?;
    aside.write_all(bytes)?;
    aside.persist(path).map(drop).map_err(|error| error.error)
}

/// The little-endian number in `size` bytes of an ELF file.
fn field(binary: &[u8], at: usize, size: usize) -> Option<usize> {
    let bytes = binary.get(at..at.checked_add(size)?)?;
    usize::try_from(bytes.iter().rev().fold(0, |value: u64, &byte| value << 8 | u64::from(byte))).ok()
}

/// The program that a dynamic 64-bit ELF file must be started by.
fn loader(binary: &[u8]) -> Option<&[u8]> {
    const INTERPRETER: usize = 3;
    let table = binary.get(field(binary, 32, 8)?..)?;
    let mut headers = table.chunks(field(binary, 54, 2)?.max(1)).take(field(binary, 56, 2)?);
    let header = headers.find(|header| field(header, 0, 4) == Some(INTERPRETER))?;
    binary.get(field(header, 8, 8)?..)?.split(|&byte| byte == 0).next()
}

fn unfit(binary: &[u8]) -> Option<String> {
    const FREE_BSD: usize = 9;
    if !binary.starts_with(b"\x7fELF") || field(binary, 7, 1) == Some(FREE_BSD) {
        return Some("it is not a Linux program".to_owned());
    }
    if let Some(machine) = field(binary, 18, 2).filter(|&machine| machine != X86_64) {
        let kind = if [40, 183].contains(&machine) { "ARM" } else { "another processor" };
        return Some(format!("it is built for {kind}, and not for x86-64"));
    }
    if let Some(loader) = loader(binary).filter(|loader| *loader != LOADER) {
        return Some(format!("it needs the loader {}, which Ubuntu lacks", String::from_utf8_lossy(loader)));
    }
    // A dynamic file names each version of glibc that it needs in a string of its own.
    let version = |string: &[u8]| std::str::from_utf8(string.strip_prefix(b"GLIBC_2.")?).ok()?.parse::<u32>().ok();
    binary
        .split(|&byte| byte == 0)
        .filter_map(version)
        .max()
        .filter(|&newest| newest > NEWEST_GLIBC)
        .map(|newest| format!("it needs glibc 2.{newest}, and Ubuntu 22.04 has 2.{NEWEST_GLIBC}"))
}
