//! Faults in an instructor's files, each at its line.

use crate::notation::{Diagnostic, Severity};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Debug, Default)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub source: Arc<Source>,
    pub diagnostic: Diagnostic,
}

impl Fault {
    pub fn about(path: &Path, diagnostic: Diagnostic) -> Fault {
        Fault { source: Arc::new(Source { path: path.to_owned(), text: String::new() }), diagnostic }
    }

    pub fn is_error(&self) -> bool {
        self.diagnostic.severity == Severity::Error
    }
}
