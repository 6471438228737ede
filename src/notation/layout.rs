//! Where the parts of a model stand in its file.

use super::Span;
use super::draft::Source;
use super::regex::Token;

#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// Of each state or variable, where it first appears.
    pub names: Vec<Span>,
    /// Of each move, or of each rule's right side.
    pub items: Vec<Span>,
    /// Of each move's target.
    pub targets: Vec<Span>,
    /// Of the list of final states.
    pub finals: Option<Span>,
    /// The coordinates of each state in a drawing.
    pub points: Vec<Option<(f32, f32)>>,
    pub tokens: Vec<(Token, Span)>,
    pub source: Source,
}
