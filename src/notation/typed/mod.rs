//! Models that people type: from a page of tokens, through statements and drafts, to a model.
//!
//! `scan` covers each line with statements and words, `outline` sorts those into passages, mentions and prose,
//! `drafts` tells the attempts at an answer apart, and `choose` picks the one to grade and the other readings.

mod caption;
mod choose;
mod detect;
mod drafts;
mod expression;
mod given;
mod grammar;
pub mod machine;
mod outline;
mod quantifier;
mod scan;
#[cfg(test)]
mod tests;

pub use detect::kind_of;

use super::page::{Account, Ledger, Page};
use super::{Diagnostic, Kind, Reader, set};
use crate::document::{Context, Expected};
use crate::model::Model;

pub fn read(text: &str, kind: Kind, reader: &mut Reader) -> Result<(Model, Account), Diagnostic> {
    let expected = match kind {
        Kind::Dfa | Kind::Nfa | Kind::Cfg | Kind::Grammar => Expected::General,
        Kind::Pda | Kind::Tm => Expected::StackOrTape,
        Kind::Regex => Expected::Expression,
        Kind::Set => Expected::Set,
    };
    let page = Page::new(text, Context { alphabet: reader.declared, expected });
    page.report(reader);
    let mut ledger = Ledger::new(&page);
    let model = match kind {
        Kind::Dfa | Kind::Nfa | Kind::Pda | Kind::Tm => machine::read(&page, kind, &mut ledger, reader),
        Kind::Cfg | Kind::Grammar => grammar::read(&page, kind, &mut ledger, reader),
        Kind::Regex => expression::read(&page, &mut ledger, reader),
        Kind::Set => {
            set::read(&reader.clean.to_text(reader.clean.text()), &set::Names::default(), reader).map(Model::Set)
        }
    };
    // What was skipped may explain an error, so it is said in any case.
    let account = ledger.close(reader);
    Ok((model?, account?))
}
