//! What several commands start from: the course, the environment, and the size of their threads' stacks.

use super::status::Failure;
use super::terminal;
use crate::grade::{self, Task};
use crate::report::snippet;
use std::path::Path;

/// The nesting limits keep every recursion far within this.
pub const STACK_BYTES: usize = 16 << 20;

/// The exercises, if none has an error.
pub fn load_course(path: &Path) -> Result<Vec<Task>, Failure> {
    let loaded = grade::load(path);
    if loaded.has_errors() {
        return Err(loaded.faults.into());
    }
    terminal::complain(snippet::faults(&loaded.faults));
    Ok(loaded.exercises)
}

pub fn environment(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}
