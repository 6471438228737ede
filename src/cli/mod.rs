//! The command line, one file a command. Only this folder touches the terminal.

mod check;
mod compare;
mod context;
mod convert;
mod elf;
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
mod status;
mod terminal;

use clap::{CommandFactory, Parser, Subcommand};
use context::{STACK_BYTES, environment};
use status::{Failure, Status};

use std::process::ExitCode;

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

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    // A fault on one answer is caught and reported with that answer, so it needs no message of its own.
    if environment("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|_| {}));
    }
    let status = run_on_threads(arguments).unwrap_or_else(|Failure(message)| {
        terminal::complain(message);
        Status::NotDone
    });
    ExitCode::from(status as u8)
}

fn run_on_threads(arguments: Arguments) -> Result<Status, Failure> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(arguments.jobs.map_or(0, usize::from));
    let threads = builder.stack_size(STACK_BYTES).build().map_err(|error| format!("cannot start threads: {error}"))?;
    let job = std::panic::AssertUnwindSafe(|| threads.install(|| arguments.command.run()));
    match std::panic::catch_unwind(job) {
        Ok(done) => done,
        Err(_) => Err("flagrade failed; please report this, with what RUST_BACKTRACE=1 prints".to_owned().into()),
    }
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
                terminal::emit(format!("{:#}\n", crate::grade::schema()).as_bytes())?;
                Ok(Status::Fine)
            }
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "flagrade", &mut script);
                terminal::emit(&script)?;
                Ok(Status::Fine)
            }
        }
    }
}
