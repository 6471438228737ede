//! How a command ends: its exit status, or why it could not do its job.

use crate::exercise::Fault;
use crate::report::{Toned, snippet};
use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Fine = 0,
    /// An answer is not correct, two languages differ, or an exercise has a fault.
    Flawed = 1,
    NotDone = 2,
}

/// Why the job could not be done, as it is to be printed.
pub struct Failure(pub Toned);

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Failure(Toned::error(&message))
    }
}

impl From<Vec<Fault>> for Failure {
    fn from(faults: Vec<Fault>) -> Self {
        Failure(snippet::faults(&faults))
    }
}

pub fn cannot<'a>(verb: &'a str, path: &'a Path) -> impl Fn(std::io::Error) -> Failure + 'a {
    move |error| format!("cannot {verb} {}: {error}", path.display()).into()
}
