//! What sentences may say of a machine. Little of it is sure enough to be taken into the answer, but all of it is a
//! reason to let a person look before a mark is lost.

use super::assemble::example;
use super::declarations::with_roles;
use super::names::{self, is_delta, state_key};
use super::statement::{Move, Statement, Target, field};
use super::syntax::Syntax;
use crate::notation::draft::{Field, direction};
use crate::notation::keywords::{Concept, Meaning};
use crate::notation::page::{Phrase, TokenKind};
use crate::notation::typed::caption::{self, Link};
use crate::notation::typed::drafts::Suspicion;
use crate::notation::{Cause, Diagnostic, Kind, limit};

/// Of a sentence, only so many states and so many symbols are combined into moves.
const MOST_NAMES: usize = 4;
/// A name, a space and a bracket.
const CALL_TOKENS: usize = 3;

/// The states and symbols that some prose names, each once and in order.
#[derive(Default)]
pub struct Named<'a> {
    pub states: Vec<Phrase<'a>>,
    pub symbols: Vec<Phrase<'a>>,
    /// Those of the stack or tape.
    work: Vec<Phrase<'a>>,
    /// Of the other words.
    pub meaning: Meaning,
}

/// The inputs and outputs of a move.
type Label = (Vec<Field>, Vec<Field>);

fn add<'a>(names: &mut Vec<Phrase<'a>>, name: Phrase<'a>) {
    if names.len() < MOST_NAMES && names.iter().all(|known| state_key(known.as_str()) != state_key(name.as_str())) {
        names.push(name);
    }
}

impl Syntax<'_> {
    pub fn named(self, prose: Phrase) -> Named {
        let mut named = Named::default();
        let mut cursor = prose.cursor();
        loop {
            let state = cursor.attempt(|cursor| names::state(cursor).filter(|&name| self.is_known_state(name)));
            let Some(token) = state.or_else(|| cursor.advance()) else { return named };
            if state.is_some() {
                add(&mut named.states, token);
            } else {
                named.meaning = named.meaning.with(token.meaning());
            }
            if self.is_symbol(token) && !self.alphabet.is_open() {
                add(&mut named.symbols, token);
            } else if self.is_known_symbol(token) && !self.is_finite() {
                add(&mut named.work, token);
            }
        }
    }

    /// Whether words that no parser took were meant as a move or a declaration.
    pub fn suspicion(self, words: Phrase) -> Option<Suspicion> {
        let fault =
            |message: &str| Diagnostic::error(message).at(words.span()).hint(example(self.kind)).about(Cause::Syntax);
        let mut cursor = words.cursor();
        if let Some(caption) =
            caption::parse(&mut cursor, self.alphabet, |_| false).filter(|caption| caption.link == Link::Sign)
        {
            let lists_finals = caption.meaning.has(Concept::Final);
            let is_needed = lists_finals && !cursor.is_done() && !self.has_finals();
            return is_needed.then(|| Suspicion::Fault(fault("this list of final states cannot be read")));
        }
        if self.looks_like_move(words) {
            return Some(Suspicion::Fault(fault("this line cannot be read as a move")));
        }
        // A state that is declared and described, but that no move has, shows that the moves are in the prose.
        let named = self.named(words);
        let describes_state = !named.symbols.is_empty() && named.states.iter().any(|&state| !self.is_in_a_move(state));
        let describes_loop = named.meaning.has(Concept::Stay)
            && !named.symbols.is_empty()
            && named.states.iter().any(|&state| !self.has_move(state, state));
        let quotes_equation = has_call(words) && has_relation(words);
        (describes_state || describes_loop || quotes_equation)
            .then(|| Suspicion::Doubt(fault("this may describe a move")))
    }

    /// Whether skipped words could be what makes a state final. Only a finite automaton cannot do without one.
    pub fn may_name_finals(self, words: Phrase) -> bool {
        let line = words.line().body();
        let opening = line.opening(limit::NAME_BYTES);
        let is_about_a_state = [words, opening].into_iter().any(|text| !self.named(text).states.is_empty());
        let is_in_unknown_language =
            self.has_stranger(words) && !words.as_str().is_ascii() && !opening.meaning().is_known();
        let says_final = self.kind == Kind::Tm && words.meaning().has(Concept::Final);
        is_about_a_state && (self.is_finite() || says_final || is_in_unknown_language)
    }

    fn looks_like_move(self, words: Phrase) -> bool {
        let is_notation = !self.has_stranger(words);
        if has_call(words.opening(CALL_TOKENS)) {
            return has_relation(words) || is_notation;
        }
        let mut cursor = words.cursor();
        cursor.sign("(");
        let first = names::state(&mut cursor);
        let starts_with_state = first.is_some_and(|state| self.is_known_state(state));
        if !words.has(TokenKind::Arrow) {
            let is_legend = cursor.is_at_sign(":=");
            return is_notation
                && starts_with_state
                && !is_legend
                && cursor.rest().pieces().any(|piece| self.is_symbol(piece));
        }
        // The grammar that the machine is built from may stand beside it.
        let is_variable = first.is_some_and(|name| name.as_str().starts_with(char::is_uppercase)) && !starts_with_state;
        let is_rule = is_variable && cursor.is_at(TokenKind::Arrow) && !words.has(TokenKind::Sign(':'));
        let is_legend = words.kind(0) == Some(TokenKind::Arrow) && !words.part(1..words.len()).has(TokenKind::Arrow);
        is_notation && !is_rule && !is_legend
    }

    /// Every move and role among the states and symbols that the prose names.
    pub fn hunches<'a>(self, prose: Phrase<'a>, before: Option<&Statement<'a>>) -> Vec<Statement<'a>> {
        let mut named = self.named(prose);
        // A remark that goes on with `and` has the subject of the move before it.
        if let Some(Statement::Move(step)) = before
            && prose.words().next().is_some_and(|first| first.meaning().has(Concept::And))
        {
            named.states.insert(0, step.from);
        }
        let mut hunches = Vec::new();
        if named.meaning.has(Concept::Otherwise) && self.is_finite() {
            hunches.extend(named.states.last().copied().or(prose.words().next_back()).map(Statement::Default));
        }
        let labels = self.possible_labels(&named, prose);
        // The first state that a sentence names is most often left, and the last entered.
        for &from in &named.states {
            for &to in named.states.iter().rev() {
                for (inputs, outputs) in labels.iter().cloned() {
                    hunches.push(Statement::Move(Move {
                        from,
                        inputs,
                        target: Target::Named(to),
                        outputs,
                        span: prose.span(),
                    }));
                }
            }
        }
        hunches.extend(named.states.iter().flat_map(|&state| with_roles(state, named.meaning)));
        hunches
    }

    fn possible_labels(self, named: &Named, prose: Phrase) -> Vec<Label> {
        let spelt = |text: &str| Field::new(text, prose.span());
        let symbols: Vec<Field> = named.symbols.iter().copied().map(field).collect();
        let mut work: Vec<Field> = named.work.iter().copied().map(field).collect();
        let mut labels = Vec::new();
        match self.kind {
            Kind::Pda => {
                work.push(spelt("ε"));
                let reads = if symbols.is_empty() { vec![spelt("ε")] } else { symbols };
                for read in reads {
                    for pop in &work {
                        let on_top = work.iter().map(|top| spelt(&format!("{} {}", top.text, pop.text)));
                        let pushes = work.iter().cloned().chain(on_top);
                        labels.extend(pushes.map(|push| (vec![read.clone(), pop.clone()], vec![push])));
                    }
                }
            }
            Kind::Tm => {
                work.retain(|symbol| direction(&symbol.text).is_none());
                work.extend(symbols);
                if named.meaning.has(Concept::Blank) {
                    work.push(spelt(""));
                }
                for read in &work {
                    for write in &work {
                        labels.extend(["R", "L"].map(|turn| (vec![read.clone()], vec![write.clone(), spelt(turn)])));
                    }
                }
            }
            Kind::Dfa | Kind::Nfa | Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => {
                labels.extend(symbols.iter().map(|symbol| (vec![symbol.clone()], Vec::new())));
                if symbols.len() > 1 {
                    labels.push((symbols, Vec::new()));
                } else if named.meaning.has(Concept::All) {
                    labels.push((vec![spelt("Σ")], Vec::new()));
                }
            }
        }
        labels
    }
}

/// Whether `δ(` stands in the words.
fn has_call(words: Phrase) -> bool {
    words.pieces().zip(words.pieces().skip(1)).any(|(name, bracket)| is_delta(name) && bracket.as_str() == "(")
}

fn has_relation(words: Phrase) -> bool {
    [TokenKind::Arrow, TokenKind::Sign('='), TokenKind::Sign('⊢')].into_iter().any(|kind| words.has(kind))
}
