//! `flagrade review`.

use super::context::STACK_BYTES;
use super::grade::ClassArguments;
use super::status::{Failure, Status};
use super::terminal;
use crate::desk::{Desk, Server};
use crate::report::Toned;
use std::sync::Arc;

/// Grade a class, then settle in the browser what needs a person
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  flagrade review
  flagrade review exercises download.zip --gradebook worksheet.csv

Each decision is saved at once to overrides.toml, so you may stop with Ctrl-C and go on later.")]
pub struct Review {
    #[command(flatten)]
    class: ClassArguments,
    /// Only print the address
    #[arg(long)]
    no_open: bool,
    /// The port on 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

impl Review {
    pub(super) fn run(self) -> Result<Status, Failure> {
        let port = self.port.unwrap_or(0);
        let server = Server::bind(port).map_err(|error| {
            format!("cannot listen on port {port}: {error}\n  = hint: choose another with --port, or leave it out")
        })?;
        let overrides = self.class.overrides_path();
        let scope = self.class.scope();
        let (graded, _, output) = self.class.grade()?;
        // The desk's threads are outside this command's pool, so the reports are written in the global one.
        _ = rayon::ThreadPoolBuilder::new()
            .num_threads(rayon::current_num_threads())
            .stack_size(STACK_BYTES)
            .build_global();
        let finish = move |results, memory| output.write(results, memory).map_err(|Failure(message)| message.into());
        let desk = Arc::new(Desk::new(graded, overrides.clone(), scope, Box::new(finish))?);
        terminal::say(format!(
            "The desk is at {}\n{}. Decisions are saved to {}.\nFinish on that page to write the reports, or stop with \
             Ctrl-C and go on later.",
            server.address(),
            desk.left(),
            overrides.display()
        ))?;
        if !self.no_open && open::that_detached(server.address()).is_err() {
            terminal::complain(Toned::warning("no browser could be started; open the address yourself"));
        }
        server.run(desk.clone(), STACK_BYTES).map_err(|error| format!("the desk has stopped: {error}"))?;
        terminal::say(Toned::from("\n") + desk.summary().unwrap_or_default())?;
        Ok(Status::Fine)
    }
}
