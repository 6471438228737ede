//! Standard output and standard error. Users' text is made inert before any colour is added to it.

use super::Failure;
use crate::report::safe;
use clap::builder::styling::{AnsiColor, Style};
use std::io::{ErrorKind, Write};

fn style_of(line: &str) -> Style {
    let starts = |openings: &[&str]| openings.iter().any(|opening| line.starts_with(opening));
    match () {
        () if starts(&["== "]) && line.contains(" [correct, ") => AnsiColor::Green.on_default().bold(),
        () if starts(&["== ", "Feedback for ", "Graded "]) => Style::new().bold(),
        () if starts(&["error: "]) => AnsiColor::Red.on_default().bold(),
        () if starts(&["warning: "]) => AnsiColor::Yellow.on_default().bold(),
        () if starts(&["  --> "]) => Style::new(),
        () if starts(&["  -"]) => AnsiColor::Red.on_default(),
        () if starts(&["  +"]) => AnsiColor::Green.on_default(),
        () => Style::new(),
    }
}

/// anstream strips the colour again unless the stream is a terminal and NO_COLOR is unset.
fn coloured(text: &str) -> String {
    safe::inert(text).lines().map(|line| format!("{0}{line}{0:#}\n", style_of(line))).collect()
}

/// A reader that has closed the pipe wants no more, which is no failure.
fn written(result: std::io::Result<()>) -> Result<(), Failure> {
    result.or_else(|error| {
        if error.kind() == ErrorKind::BrokenPipe {
            Ok(())
        } else {
            Err(format!("cannot write to standard output: {error}").into())
        }
    })
}

/// Text for people.
pub fn say(text: &str) -> Result<(), Failure> {
    let mut stream = anstream::stdout().lock();
    written(stream.write_all(coloured(text).as_bytes()).and_then(|()| stream.flush()))
}

/// Bytes for programs, exactly as they are.
pub fn emit(bytes: &[u8]) -> Result<(), Failure> {
    let mut stream = std::io::stdout().lock();
    written(stream.write_all(bytes).and_then(|()| stream.flush()))
}

pub fn complain(text: &str) {
    // There is nowhere left to report that this failed.
    _ = anstream::stderr().write_all(coloured(text).as_bytes());
}
