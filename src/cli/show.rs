//! `flagrade show`.

use super::files::Notation;
use super::status::{Failure, Status};
use super::terminal;
use crate::decide::{Description, Difference, Finding, compare};
use crate::grade::diagram::Diagram;
use crate::grade::readback;
use crate::grade::requirements::{self, Case, SettledBy, Standing, minimal};
use crate::model::convert::Form;
use crate::model::{Hierarchy, Model, Operation, Set};
use crate::notation::{Kind, Reading, set, write};
use crate::report::text::{indented, table};
use crate::report::{amount, safe, svg};
use std::path::PathBuf;

/// The words of the lengths 0 to 10 are counted, which fits one line.
const COUNTED_LENGTHS: usize = 11;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum View {
    Text,
    Svg,
    Dot,
}

/// Show how a file is read, its properties and its first words, or draw it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  flagrade show answer.jff
  flagrade show even.dfa --format svg > even.svg")]
pub struct Show {
    file: PathBuf,
    /// An expression is drawn as its minimal DFA, and a grammar as its PDA
    #[arg(long, default_value = "text")]
    format: View,
    #[command(flatten)]
    notation: Notation,
}

impl Show {
    pub(super) fn run(self) -> Result<Status, Failure> {
        let (reading, subject) = self.notation.read_one(&self.file, &[])?;
        match self.format {
            View::Text => terminal::say(description(&reading, &subject))?,
            View::Dot => {
                let reading = with_states(reading, &subject);
                let drawing = write::dot(&reading.model, &reading.alphabet).ok_or_else(stateless)?;
                terminal::emit(safe::visible(&drawing).as_bytes())?;
            }
            View::Svg => {
                let diagram = Diagram::of_any_size(&with_states(reading, &subject), &[]).ok_or_else(stateless)?;
                if !diagram.is_small() {
                    let message = "this is too large for a readable picture\n  = hint: --format dot has no limit";
                    return Err(message.to_owned().into());
                }
                terminal::emit(safe::visible(&(svg::automaton(&diagram) + "\n")).as_bytes())?;
            }
        }
        Ok(Status::Fine)
    }
}

fn stateless() -> String {
    "this has no states to draw".to_owned()
}

/// A model without states becomes an automaton, where it can.
fn with_states(mut reading: Reading, subject: &Description) -> Reading {
    if reading.model.states().is_none() {
        let form = if subject.dfa().is_some() { Form::MinimalDfa } else { Form::Pda };
        if let Ok(model) = subject.model.convert(form, &reading.alphabet, &mut subject.limits.search()) {
            reading.model = model;
        }
    }
    reading
}

fn description(reading: &Reading, subject: &Description) -> String {
    let Reading { model, alphabet, .. } = reading;
    let kind = Kind::of(model);
    let mut text = format!("A {} over {{{}}}", kind.noun(), alphabet.declared().join(", "));
    let written =
        if let Model::Set(own) = model { Some(set::say(own, alphabet)) } else { write::text(model, alphabet) };
    if let Some(written) = written {
        text += &format!(", read as:\n\n{}", indented(&written));
    }
    // Its words are those that the empty language misses.
    let words = match compare(subject, &subject.sibling(Model::Set(Set::Built(Operation::Union, Vec::new())))) {
        Finding::Different(difference) => *difference,
        Finding::Same(_) | Finding::Undecided(_) => Difference::default(),
    };
    text += &format!("\n\n{}", table(&properties(reading, subject, &words), 2));
    if !words.is_empty() {
        let first: Vec<String> = words.missing.iter().map(|word| alphabet.show(word)).collect();
        text += &format!("\n\nFirst words: {}", first.join(", "));
    } else if kind == Kind::Set {
        text += &format!("\n\nFirst words: {}", readback::first_words(subject, alphabet));
    }
    if kind == Kind::Set {
        text += &format!("\nFirst non-words: {}", readback::first_non_words(subject, alphabet));
    }
    if !words.is_empty() {
        let mut lengths = vec!["length".to_owned()];
        let mut counts = vec!["words".to_owned()];
        for (length, tally) in words.tallies.iter().enumerate().take(COUNTED_LENGTHS) {
            lengths.push(length.to_string());
            counts.push(amount(&tally.missing));
        }
        text += &format!("\n\n{}", table(&[lengths, counts], 1));
    }
    text
}

fn answer(truth: Option<bool>) -> String {
    match truth {
        Some(true) => "yes",
        Some(false) => "no",
        None => "not decided",
    }
    .to_owned()
}

/// Rows of a name and a value. `words` holds the language's first words as its missing ones.
fn properties(reading: &Reading, subject: &Description, words: &Difference) -> Vec<Vec<String>> {
    let kind = Kind::of(&reading.model);
    let mut rows = Vec::new();
    let mut add = |name: &str, value: String| rows.push(vec![name.to_owned(), value]);
    if let Some(states) = reading.model.states() {
        add("states", states.count().to_string());
    }
    for &requirement in requirements::ALL {
        if !matches!(requirement.settled_by, SettledBy::Text) || !requirement.fits(kind) {
            continue;
        }
        let value = match requirement.check(&Case::of(reading, &subject.limits)) {
            // This requirement leaves an NFA to `deterministic`, so being met says nothing.
            Standing::Met if *requirement == minimal::REQUIREMENT && kind == Kind::Nfa => continue,
            Standing::Met => answer(Some(true)),
            Standing::MetUpTo(length) => format!("yes up to length {length}"),
            Standing::Broken(fault) => {
                format!("no: {}", fault.message.lines().next().unwrap_or_default().trim_end_matches(':'))
            }
            Standing::Undecided(_) => answer(None),
        };
        add(requirement.name, value);
    }
    if let Some(grammar) = reading.model.productions() {
        add("Chomsky type", grammar.chomsky_type(Hierarchy::default()).to_string());
    }
    if let Some(dfa) = subject.dfa() {
        let states = dfa.widened(subject.size).to_automaton().states.count();
        add("regular", format!("yes; the minimal complete DFA has {states} states"));
    }
    let is_empty = match subject.grammar() {
        Some(cfg) => Some(cfg.is_empty()),
        None if words.is_empty() => None,
        None => Some(false),
    };
    add("empty", answer(is_empty));
    add("finite", answer(subject.grammar().map(|cfg| cfg.longest().is_some())));
    rows
}
