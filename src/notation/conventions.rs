//! What a course settles about notation.

use crate::model::Hierarchy;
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
    /// The states that accept, in files from a simulator that has no notion of acceptance.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub accepting_states: Vec<String>,
    /// How the Chomsky types are defined.
    pub hierarchy: Option<Hierarchy>,
    /// Refuse every lenient reading.
    pub strict: bool,
    /// It follows from the exercise, and is no key.
    #[serde(skip)]
    pub purpose: Purpose,
}

/// What a Turing machine is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    #[default]
    Deciding,
    Computing,
}
