//! `flagrade run`.

use super::files::Notation;
use super::status::{Failure, Status};
use super::terminal;
use crate::decide::{Description, Membership};
use crate::grade::cyk;
use crate::grade::explain;
use crate::model::convert::Form;
use crate::model::{Alphabet, Item, Model, Rule, Word};
use crate::notation::{self, write};
use crate::report::text::{self, indented};
use std::path::PathBuf;

/// The CYK table of a longer word fits no terminal.
const LONGEST_TABLE: usize = 60;

/// Try words on an automaton, expression, grammar, machine or set
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  flagrade run even.dfa abba ab ''
  flagrade run anbn.pda aabb --trace
  flagrade run expr.cfg 'a+a*a' --tree --cyk")]
pub struct Run {
    file: PathBuf,
    /// The empty word is '' or ε
    #[arg(required = true, value_name = "WORD")]
    words: Vec<String>,
    /// Show the run, or a grammar's leftmost derivation, or where it is stuck
    #[arg(long, visible_alias = "derivation")]
    trace: bool,
    /// Show a context-free grammar's parse tree
    #[arg(long)]
    tree: bool,
    /// Show a context-free grammar's CYK table
    #[arg(long)]
    cyk: bool,
    #[command(flatten)]
    notation: Notation,
}

impl Run {
    pub(super) fn run(self) -> Result<Status, Failure> {
        let (reading, subject) = self.notation.read_one(&self.file, &self.words)?;
        if (self.tree || self.cyk) && !matches!(subject.model, Model::Cfg(_)) {
            return Err("--tree and --cyk need a context-free grammar\n  = hint: `flagrade convert --to cfg` makes \
                        one"
            .to_owned()
            .into());
        }
        for written in &self.words {
            let mut alphabet = reading.alphabet.clone();
            let word = match notation::read_word(written, &mut alphabet) {
                Ok(word) => word,
                Err(fault) => {
                    terminal::say(format!("{written}: rejected ({})", fault.message))?;
                    continue;
                }
            };
            let verdict = match subject.test(&word) {
                Membership::Yes => "accepted",
                Membership::No => "rejected",
                Membership::Unknown => "unknown (stopped at the limit)",
            };
            let mut blocks = vec![format!("{}: {verdict}", alphabet.show(&word))];
            if (self.trace || self.tree)
                && let Some(explanation) = explain::word(&subject, &alphabet, &word, explain::Audience::Anyone)
            {
                if self.trace {
                    blocks.push(indented(&text::explanation(&explanation)));
                }
                if self.tree
                    && let Some(tree) = &explanation.tree
                {
                    blocks.push(indented(&text::tree(tree)));
                }
            }
            if self.cyk {
                blocks.push(indented(&table(&subject, &word, &alphabet)?));
            }
            terminal::say(blocks.join("\n"))?;
        }
        Ok(Status::Fine)
    }
}

/// With the letters at the bottom. A grammar in another form is converted first, and shown.
fn table(subject: &Description, word: &Word, alphabet: &Alphabet) -> Result<String, Failure> {
    let is_ready = matches!(&subject.model, Model::Cfg(cfg) if cfg.rule_outside_form(Rule::is_chomsky).is_none());
    let form = if is_ready { Form::Text } else { Form::Chomsky };
    let mut cfg = match subject.model.convert(form, alphabet, &mut subject.limits.search()) {
        Ok(Model::Cfg(cfg)) if word.len() <= LONGEST_TABLE => cfg,
        Ok(_) | Err(_) => {
            let message = format!("the grammar is too large, or the word longer than {LONGEST_TABLE}, for a table");
            return Err(message.into());
        }
    };
    let speller = write::Speller::new(&cfg.names, alphabet);
    cfg.names = cfg.variables().map(|variable| speller.item(Item::Variable(variable)).to_owned()).collect();
    let mut rows: Vec<Vec<String>> = cyk::table(&cfg, word)
        .iter()
        .rev()
        .map(|row| row.iter().map(|cell| cyk::written(cell, &cfg)).collect())
        .collect();
    rows.push(word.iter().map(|&symbol| alphabet.name(symbol).to_owned()).collect());
    let table = text::table(&rows, usize::MAX);
    match write::text(&Model::Cfg(cfg), alphabet) {
        Some(rules) if !is_ready => Ok(format!("In Chomsky normal form:\n{rules}\n{table}")),
        Some(_) | None => Ok(table),
    }
}
