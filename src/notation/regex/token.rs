//! The tokens of a regular expression, each with one meaning.

use crate::model::Symbol;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Letter(Symbol),
    /// One of these symbols; ∅ if there are none.
    Class(Vec<Symbol>),
    Epsilon,
    Open,
    Close,
    Or,
    Repeat(usize, Option<usize>),
}

impl Token {
    pub const STAR: Token = Token::Repeat(0, None);
    pub const PLUS: Token = Token::Repeat(1, None);

    pub fn ends_operand(&self) -> bool {
        !matches!(self, Token::Open | Token::Or)
    }
}
