//! The settings that the paths of a picture inherit.

use super::options::{Options, Tips};
use super::position::Spacing;

/// What the picture, or a scope within it, says about its paths.
#[derive(Clone, Copy)]
pub struct Scope {
    pub tips: Tips,
    pub spacing: Spacing,
}

impl Scope {
    pub fn with(self, options: &Options) -> Scope {
        Scope { tips: options.tips().unwrap_or(self.tips), spacing: self.spacing.with(options) }
    }
}
