//! The parts of an answer that feedback can point at.

use crate::model::{Item, Model, State, Variable};
use crate::notation::write::{self, Speller};
use crate::notation::{Diagnostic, Layout, Reading, Span};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Site {
    /// A move or a rule, by its position in the answer's list.
    Part(usize),
    /// Whether a state is final.
    Final(State),
    /// The moves out of a state, among which one may be missing.
    MovesOf(State),
    /// The rules of a variable, among which one may be missing.
    RulesOf(Variable),
    /// A variable that has no rules, and so may be misnamed.
    NameOf(Variable),
    /// Some tokens of an expression, or for none, the gap before the next.
    Tokens(Range<usize>),
}

impl Site {
    /// Whether a student would take the two for one place.
    pub fn coincides_with(&self, other: &Site) -> bool {
        if let (Site::RulesOf(one), Site::NameOf(two)) | (Site::NameOf(one), Site::RulesOf(two)) = (self, other) {
            return one == two;
        }
        let (Site::Tokens(one), Site::Tokens(two)) = (self, other) else { return self == other };
        if one.len() > 1 || two.len() > 1 {
            return one.start == two.start || one.end == two.end;
        }
        let touch = one.start <= two.end && two.start <= one.end;
        one == two || (touch && (one.is_empty() || two.is_empty()))
    }

    /// Whether it is one thing that the student wrote, and not room for something more.
    pub fn is_written(&self) -> bool {
        match self {
            Site::Part(_) | Site::Final(_) => true,
            Site::MovesOf(_) | Site::RulesOf(_) | Site::NameOf(_) => false,
            Site::Tokens(range) => range.len() == 1,
        }
    }

    pub fn note(&self, reading: &Reading) -> Diagnostic {
        let layout = &reading.layout;
        let name = |state: State| reading.model.states().map_or("", |states| states.name(state));
        let variable_name =
            |variable: Variable| if let Model::Cfg(cfg) = &reading.model { cfg.name(variable) } else { "" };
        let (message, span) = match self {
            Site::Part(index) => {
                (format!("look at {}", name_of_part(*index, reading)), layout.items.get(*index).copied())
            }
            Site::Final(state) => (
                format!("look at whether {} should be final", name(*state)),
                layout.finals.or(layout.names.get(state.index()).copied()),
            ),
            Site::MovesOf(state) => {
                (format!("look at the moves out of {}", name(*state)), span_of_owner(state.index(), reading))
            }
            Site::RulesOf(variable) => (
                format!("look at the rules for {}", variable_name(*variable)),
                span_of_owner(variable.index(), reading),
            ),
            Site::NameOf(variable) => (
                format!("look at the name of the variable {}", variable_name(*variable)),
                layout.names.get(variable.index()).copied(),
            ),
            // An empty span at the very start of a file would mean no place.
            Site::Tokens(range) if range.end == 0 => {
                (message_at_tokens(range, layout), Some(span_of_tokens(&(0..1), layout)))
            }
            Site::Tokens(range) => (message_at_tokens(range, layout), Some(span_of_tokens(range, layout))),
        };
        Diagnostic::note(message).at(if layout.source.can_be_quoted() { span } else { None })
    }
}

/// Where the first moves of a state or rules of a variable stand, as far as they follow each other. If it has none, this
/// is where its name first appears.
fn span_of_owner(owner: usize, reading: &Reading) -> Option<Span> {
    let owners: Vec<usize> = match &reading.model {
        Model::Automaton(automaton) => automaton.edges.iter().map(|edge| edge.from.index()).collect(),
        Model::Pda(pda) => pda.moves.iter().map(|step| step.from.index()).collect(),
        Model::Machine(machine) => machine.moves.iter().map(|step| step.from.index()).collect(),
        Model::Cfg(cfg) => cfg.rules.iter().map(|rule| rule.head.index()).collect(),
        Model::Regex(_) | Model::Grammar(_) | Model::Set(_) => Vec::new(),
    };
    // A part that the reader added, such as a move that stands for a convention, has no place.
    let written = owners.into_iter().zip(&reading.layout.items).filter(|(_, span)| **span != Span::default());
    let own = written.skip_while(|&(other, _)| other != owner).take_while(|&(other, _)| other == owner);
    own.map(|(_, &span)| span).reduce(Span::to).or(reading.layout.names.get(owner).copied())
}
fn name_of_part(index: usize, reading: &Reading) -> String {
    let alphabet = &reading.alphabet;
    match &reading.model {
        Model::Automaton(model) => {
            format!("the move {}", write::automaton_move(&model.edges[index], &model.states, alphabet))
        }
        Model::Pda(pda) => format!("the move {}", write::pda_move(&pda.moves[index], pda, alphabet)),
        Model::Machine(machine) => format!("the move {}", write::machine_move(&machine.moves[index], machine)),
        Model::Cfg(cfg) => {
            let rule = &cfg.rules[index];
            format!("the rule {}", Speller::new(&cfg.names, alphabet).rule(&[Item::Variable(rule.head)], &rule.body))
        }
        Model::Regex(_) | Model::Grammar(_) | Model::Set(_) => "this part".to_owned(),
    }
}

fn message_at_tokens(range: &Range<usize>, layout: &Layout) -> String {
    let message = match range.len() {
        0 if range.end == 0 => "look at what may be missing before this",
        0 => "look at what may be missing here",
        1 => "look at this symbol or operator",
        _ => "look at how this part is grouped or repeated",
    };
    if layout.source.can_be_quoted() {
        message.to_owned()
    } else {
        format!("{message}: at position {} of the expression", range.start + 1)
    }
}

/// The text of some tokens, or the empty span at their gap. The expression must have tokens.
pub fn span_of_tokens(range: &Range<usize>, layout: &Layout) -> Span {
    let tokens = &layout.tokens;
    if !range.is_empty() {
        return tokens[range.start].1.to(tokens[range.end - 1].1);
    }
    let gap = if range.start == 0 { tokens[0].1.start } else { tokens[range.start - 1].1.end };
    Span { start: gap, end: gap }
}
