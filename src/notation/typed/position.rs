//! Where in its line a statement is tried, which decides how much it must show to be believed.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// Nothing but punctuation stands before it.
    LineStart,
    /// After another statement, or after a label that ends in a colon.
    AfterStatement,
    /// Among words.
    InText,
}
