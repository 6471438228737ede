//! Standard output and standard error. Users' text is made inert before any colour is added to it.

use super::status::Failure;
use crate::report::{Tone, Toned, safe};
use clap::builder::styling::{AnsiColor, Style};
use std::io::{ErrorKind, Write};

fn style_of(tone: Tone) -> Style {
    match tone {
        Tone::Heading => Style::new().bold(),
        Tone::Success => AnsiColor::Green.on_default().bold(),
        Tone::Error => AnsiColor::Red.on_default().bold(),
        Tone::Warning => AnsiColor::Yellow.on_default().bold(),
        Tone::Removed => AnsiColor::Red.on_default(),
        Tone::Added => AnsiColor::Green.on_default(),
    }
}

/// anstream strips the colour again unless the stream is a terminal and NO_COLOR is unset.
fn coloured(text: &Toned) -> String {
    let mut coloured = String::new();
    for (line, tone) in text.toned_lines() {
        let style = tone.map_or(Style::new(), style_of);
        coloured += &format!("{style}{}{style:#}\n", safe::inert(line));
    }
    coloured
}

/// A reader that has closed the pipe wants no more, which is no failure.
fn written(result: std::io::Result<()>) -> Result<(), Failure> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}").into())
        }
        Ok(()) | Err(_) => Ok(()),
    }
}

/// Text for people.
pub fn say(text: impl Into<Toned>) -> Result<(), Failure> {
    let mut stream = anstream::stdout().lock();
    written(stream.write_all(coloured(&text.into()).as_bytes()).and_then(|()| stream.flush()))
}

/// Bytes for programs, exactly as they are.
pub fn emit(bytes: &[u8]) -> Result<(), Failure> {
    let mut stream = std::io::stdout().lock();
    written(stream.write_all(bytes).and_then(|()| stream.flush()))
}

pub fn complain(text: impl Into<Toned>) {
    // There is nowhere left to report that this failed.
    _ = anstream::stderr().write_all(coloured(&text.into()).as_bytes());
}
