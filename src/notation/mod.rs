//! From text and the files of other tools to models with source positions, and back. Nothing here knows of exercises.

mod account;
mod conventions;
mod diagnostic;
mod draft;
mod encoding;
mod figures;
mod foreign;
pub mod formats;
pub mod grammar;
pub mod keywords;
mod kind;
mod layout;
mod lexicon;
pub mod list;
mod numbering;
pub mod page;
mod read;
mod reader;
mod reading;
pub mod regex;
mod remarks;
pub mod set;
mod strays;
pub mod table;
#[cfg(test)]
mod tests;
pub mod text;
mod typed;
pub mod worked;
pub mod write;

pub use crate::document::Span;
pub use account::Account;
pub use conventions::{Conventions, Plus, Purpose};
pub use diagnostic::{Cause, Diagnostic, Severity, excerpt};
pub use encoding::{Decoded, Unreadable, decode, office_bytes, read_file, unicode_of};
pub use foreign::Foreign;
pub use kind::Kind;
pub use layout::Layout;
pub use lexicon::Lexicon;
pub use read::{read, read_answer, read_set, read_together, read_word};
pub use reader::Reader;
pub use reading::{Misgiving, OtherReading, Reading, Rival, Stake};

/// What one file may hold. All are far above real work.
pub mod limit {
    pub const FILE_BYTES: usize = 2 << 20;
    pub const WORKED_BYTES: usize = 100_000;
    pub const NESTING: usize = 200;
    pub const STATES: usize = 20_000;
    pub const MOVES: usize = 20_000;
    pub const RULES: usize = 50_000;
    /// The symbols and variables on all right sides together.
    pub const GRAMMAR_SIZE: usize = 200_000;
    pub const EXPRESSION_SIZE: usize = 100_000;
    pub const SYMBOLS: usize = 500;
    pub const NAME_BYTES: usize = 200;
    pub const TAPES: usize = 8;
    /// The words and signs that are part of no statement.
    pub const PROSE_TOKENS: usize = 100_000;
}
