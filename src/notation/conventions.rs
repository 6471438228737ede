//! What a course settles about notation.

use crate::model::machine::{Halt, Tape};
use crate::model::pda::Acceptance;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// What `+` means in a regular expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Plus {
    /// `a+b` is a or b.
    Union,
    /// `a+` is one or more a.
    Repeat,
}

/// The conventions of a course.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct Conventions {
    /// What `+` means in a regular expression.
    pub plus: Option<Plus>,
    /// When a pushdown automaton accepts.
    pub pda_accept: Option<Acceptance>,
    /// When a Turing machine accepts.
    pub tm_accept: Option<Halt>,
    /// How far a Turing machine's tape reaches.
    pub tape: Option<Tape>,
    /// The two symbols that a linear bounded automaton finds around its input.
    pub end_markers: Option<[String; 2]>,
    /// Refuse every lenient reading.
    pub strict: bool,
}
