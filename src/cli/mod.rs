//! The command line, one file a command. Only this folder touches the terminal.

mod check;
mod compare;
mod convert;
mod files;
mod grade;
mod handout;
mod init;
mod lint;
mod package;
mod review;
mod run;
mod seal;
mod show;
mod solve;
mod terminal;

use crate::exercise::Fault;
use crate::grade::Task;
use crate::report::snippet;
use clap::{CommandFactory, Parser, Subcommand};
use std::path::Path;
use std::process::ExitCode;

/// The nesting limits keep every recursion far within this.
const STACK_BYTES: usize = 16 << 20;

#[derive(Parser)]
#[command(
    name = "flagrade",
    version,
    about = "Grades automata, regular expressions, grammars, pushdown automata and Turing machines"
)]
#[command(
    max_term_width = 100,
    after_help = "\
Examples:
  flagrade init                  write a small course to start from
  flagrade lint                  find mistakes in exercises/
  flagrade grade                 grade submissions/ and write reports/
  flagrade review                grade, then mark in the browser what needs a person
  flagrade check exercises .     feedback on the answers in this folder

Exit status: 0 done, 1 something is wrong or different, 2 the job could not be done."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// How many threads to use [default: one for each core]
    #[arg(long, short, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256), display_order = 100)]
    jobs: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    Grade(grade::Grade),
    Review(review::Review),
    Check(check::Check),
    Lint(lint::Lint),
    Compare(compare::Compare),
    Run(run::Run),
    Show(show::Show),
    Convert(convert::Convert),
    Solve(solve::Solve),
    Init(init::Init),
    Handout(handout::Handout),
    Seal(seal::Seal),
    Package(package::Package),
    /// Print the JSON Schema of exercise files, for editors
    #[command(after_help = "Example:\n  flagrade schema > exercise.schema.json")]
    Schema,
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  flagrade completions bash > ~/.local/share/bash-completion/completions/flagrade"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Fine = 0,
    /// An answer is not correct, two languages differ, or an exercise has a fault.
    Flawed = 1,
    NotDone = 2,
}

/// Why the job could not be done, as it is to be printed.
struct Failure(String);

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Failure(format!("error: {message}\n"))
    }
}

impl From<Vec<Fault>> for Failure {
    fn from(faults: Vec<Fault>) -> Self {
        Failure(snippet::faults(&faults))
    }
}

fn cannot<'a>(verb: &'a str, path: &'a Path) -> impl Fn(std::io::Error) -> Failure + 'a {
    move |error| format!("cannot {verb} {}: {error}", path.display()).into()
}

/// The exercises, if none has an error.
fn load_course(path: &Path) -> Result<Vec<Task>, Failure> {
    let loaded = crate::grade::load(path);
    if loaded.has_errors() {
        return Err(loaded.faults.into());
    }
    terminal::complain(&snippet::faults(&loaded.faults));
    Ok(loaded.exercises)
}

fn environment(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    // A fault on one answer is caught and reported with that answer, so it needs no message of its own.
    if environment("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|_| {}));
    }
    let threads = rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.jobs.map_or(0, usize::from))
        .stack_size(STACK_BYTES)
        .build();
    let done = threads.map_err(|error| format!("cannot start threads: {error}").into()).and_then(|threads| {
        let job = std::panic::AssertUnwindSafe(|| threads.install(|| arguments.command.run()));
        std::panic::catch_unwind(job).unwrap_or_else(|_| {
            Err("flagrade failed; please report this, with what RUST_BACKTRACE=1 prints".to_owned().into())
        })
    });
    let status = done.unwrap_or_else(|Failure(message)| {
        terminal::complain(&message);
        Status::NotDone
    });
    ExitCode::from(status as u8)
}

impl Command {
    fn run(self) -> Result<Status, Failure> {
        match self {
            Command::Grade(command) => command.run(),
            Command::Review(command) => command.run(),
            Command::Check(command) => command.run(),
            Command::Lint(command) => command.run(),
            Command::Compare(command) => command.run(),
            Command::Run(command) => command.run(),
            Command::Show(command) => command.run(),
            Command::Convert(command) => command.run(),
            Command::Solve(command) => command.run(),
            Command::Init(command) => command.run(),
            Command::Handout(command) => command.run(),
            Command::Seal(command) => command.run(),
            Command::Package(command) => command.run(),
            Command::Schema => {
                terminal::emit(format!("{:#}\n", crate::grade::schema()).as_bytes()).map(|()| Status::Fine)
            }
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "flagrade", &mut script);
                terminal::emit(&script).map(|()| Status::Fine)
            }
        }
    }
}
