//! Grades automata, regular expressions, grammars, pushdown automata and Turing machines.
//!
//! The library is a small facade over what the `flagrade` program does: load a [`Course`], grade a class or one
//! answer, read the outcomes, and [`compare`] two languages.
//!
//! ```
//! use flagrade::{Comparison, Course, Verdict, compare};
//!
//! let folder = tempfile::tempdir()?;
//! let spec = "type = 'cfg'\nalphabet = ['a', 'b']\n[reference]\nset = '{ a^n b^n | n >= 0 }'";
//! std::fs::write(folder.path().join("q1.toml"), spec)?;
//!
//! let course = Course::load(folder.path())?;
//! let answer = course.grade_answer("q1", "S -> aSb | ab")?;
//! assert_eq!(answer.verdict, Verdict::Incorrect);
//! assert_eq!(answer.missing, [""]);
//!
//! assert!(matches!(compare("S -> SS | aSb | ε", "S -> aSbS | ε")?, Comparison::Proved));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cli;
mod decide;
mod desk;
mod document;
mod exercise;
mod facade;
#[cfg(fuzzing)]
pub mod fuzz;
#[cfg(test)]
mod fuzz;
mod grade;
mod model;
mod notation;
mod report;
mod submission;
#[cfg(test)]
mod testing;

pub use facade::{Answer, Comparison, Course, Diagnostic, Error, Student, compare};
pub use grade::Verdict;
pub use notation::Severity;

/// The program's entry point. It is no part of the library's promise.
#[doc(hidden)]
pub fn main() -> std::process::ExitCode {
    cli::main()
}
