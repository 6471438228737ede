//! Machines within a text that the reader of another format has read: drawings, and pasted files of simulators.

use crate::notation::draft::Draft;
use crate::notation::{Diagnostic, Misgiving};
use std::collections::BTreeMap;
use std::rc::Rc;

/// By the position of their first line.
pub type Figures = BTreeMap<usize, Figure>;

pub struct Figure {
    /// How many lines of the page it takes.
    pub lines: usize,
    pub drawn: Result<Rc<Drawn>, Diagnostic>,
}

/// A draft, with what is to be said if it is the one that is graded.
#[derive(Debug)]
pub struct Drawn {
    pub draft: Draft,
    pub diagnostics: Vec<Diagnostic>,
    pub misgivings: Vec<Misgiving>,
}
