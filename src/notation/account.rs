//! The proof that no text of a file was dropped, which every reading needs.

use crate::document::Span;

/// Shows that all of a file is accounted for, and lists what was skipped.
#[derive(Clone, Debug)]
pub struct Account {
    skipped: Vec<Span>,
}

impl Account {
    /// For a format whose own parser takes the whole file or refuses it.
    pub fn of_parsed_file() -> Account {
        Account { skipped: Vec::new() }
    }

    /// For a ledger that closes with every token claimed.
    pub(super) fn of_closed_ledger(skipped: Vec<Span>) -> Account {
        Account { skipped }
    }

    pub fn skipped(&self) -> &[Span] {
        &self.skipped
    }
}
