//! What a set is read against.

use super::fault::Concern;
use crate::model::{Model, Symbol};
use std::sync::Arc;

/// What a set may refer to, and what it is not to be warned of.
#[derive(Default)]
pub struct Names {
    pub languages: Vec<(String, Arc<Model>)>,
    /// For sets of (input, stack) pairs: the symbol that stands for the comma between them.
    pub separator: Option<Symbol>,
    pub waived: Vec<Concern>,
}
