//! What sentences may say of a machine. Little of it is sure enough to be taken into the answer, but all of it is a
//! reason to let a person look before a mark is lost.

use super::names::{self, state_key};
use super::statement::{Key, Move, Statement, Target, Value, field};
use super::syntax::Syntax;
use crate::notation::Kind;
use crate::notation::draft::{Field, direction};
use crate::notation::keywords::{Concept, Meaning, meaning};
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::typed::scan::Parsed;

/// Of a sentence, only so many states and so many symbols are combined into moves.
const MOST_NAMES: usize = 4;
/// A move in words is no longer than this many words.
const LONGEST_CLAUSE: usize = 24;

/// What the clauses of one sentence share.
struct Sentence<'a> {
    from: Option<Phrase<'a>>,
    /// It has no word but those that a move needs, so it is notation and no explanation.
    is_terse: bool,
}

/// The states and symbols that some prose names, each once and in order.
#[derive(Default)]
struct Named<'a> {
    states: Vec<Phrase<'a>>,
    symbols: Vec<Phrase<'a>>,
    /// Those of the stack or tape.
    work: Vec<Phrase<'a>>,
    words: Meaning,
}

fn add<'a>(names: &mut Vec<Phrase<'a>>, name: Phrase<'a>) {
    if names.len() < MOST_NAMES && names.iter().all(|known| state_key(known.as_str()) != state_key(name.as_str())) {
        names.push(name);
    }
}

impl Syntax<'_> {
    /// `From p on a go to q and on b to r`, or `On b the state p moves to r`, for finite automata.
    pub fn moves_in_words<'a>(self, cursor: &mut Cursor<'a>) -> Option<Parsed<Statement<'a>>> {
        let mut sentence = Sentence { from: None, is_terse: true };
        let mut moves = vec![Statement::Move(self.clause(cursor, &mut sentence)?)];
        while let Some(step) = cursor.attempt(|cursor| self.clause(cursor, &mut sentence)) {
            moves.push(Statement::Move(step));
        }
        Some(if sentence.is_terse { Parsed::Stated(moves) } else { Parsed::InPassing(moves) })
    }

    /// Takes words up to the state that a move leads to.
    fn clause<'a>(self, cursor: &mut Cursor<'a>, sentence: &mut Sentence<'a>) -> Option<Move<'a>> {
        use Concept::{And, Article, Common, From, If, In, Input, Is, On, Or, State, Symbol, To};
        let before = *cursor;
        let mut inputs = Vec::new();
        let mut is_terse = sentence.is_terse;
        let mut from = sentence.from;
        let mut last = Meaning::default();
        for _ in 0..LONGEST_CLAUSE {
            cursor.sign(",:");
            let next = cursor.peek()?;
            let word = meaning(next.as_str());
            let expects_symbol = last.has_any(&[On, Input, Symbol]) || (last.has_any(&[Or, And]) && !inputs.is_empty());
            if expects_symbol && self.is_symbol(next) {
                inputs.push(field(cursor.advance()?));
                last = Meaning::of(&[And]);
            } else if next.as_str().len() > 1 && word.is_known() && !self.is_in_a_move(next) {
                let is_plain = word.has_any(&[From, To, On, Input, State, Or, And]);
                is_terse &= is_plain;
                last = (is_plain || word.has_any(&[Symbol, Article, Concept::Move, In, If, Common, Is]))
                    .then_some(word)?;
                cursor.advance();
            } else {
                let state =
                    names::state(cursor).filter(|state| self.is_in_a_move(*state) || !self.has_stranger(*state))?;
                let Some(from) = from else {
                    from = Some(state);
                    last = Meaning::default();
                    continue;
                };
                let goes_on = cursor.peek().is_some_and(|next| {
                    next.is(TokenKind::Arrow) || (next.is(TokenKind::Word) && !meaning(next.as_str()).has(And))
                });
                if inputs.is_empty() || goes_on || !last.has_any(&[To, State]) {
                    return None;
                }
                *sentence = Sentence { from: Some(from), is_terse };
                let span = cursor.since(before).span();
                return Some(Move { from, inputs, target: Target::Named(state), outputs: Vec::new(), span });
            }
        }
        None
    }

    fn named(self, prose: Phrase) -> Named {
        let mut named = Named::default();
        let mut cursor = prose.cursor();
        while !cursor.is_done() {
            if let Some(state) = cursor.attempt(|cursor| names::state(cursor).filter(|name| self.is_known_state(*name)))
            {
                add(&mut named.states, state);
                if !self.is_symbol(state) {
                    continue;
                }
                add(&mut named.symbols, state);
            } else if let Some(token) = cursor.advance() {
                if self.is_symbol(token) && !self.alphabet.is_open() {
                    add(&mut named.symbols, token);
                } else if self.is_known_symbol(token) && !self.is_finite() {
                    add(&mut named.work, token);
                }
                named.words = named.words.with(meaning(token.as_str()));
            }
        }
        named
    }

    /// `(and q2)` after a list of states, `(or r)` after a move, and `q1: an odd number of a (accepting)`.
    pub fn afterthoughts<'a>(self, words: Phrase<'a>, before: Option<&Statement<'a>>) -> Vec<Statement<'a>> {
        let named = self.named(words);
        if named.words.has(Concept::Not) {
            return Vec::new();
        }
        let first = words.pieces().next().filter(|first| self.is_in_a_move(*first));
        let is_legend = words.pieces().nth(1).is_some_and(|sign| [":", "-", "="].contains(&sign.as_str()));
        if let Some(state) = first.filter(|_| is_legend && named.states.len() == 1) {
            let roles = [(Concept::Start, Key::Start), (Concept::Final, Key::Final)];
            let is_role = |word: Phrase, concept| {
                meaning(word.as_str()).has(concept)
                    && !word.as_str().starts_with(['e', 'E'])
                    && !word.as_str().ends_with('s')
            };
            let has = |&(concept, _): &(Concept, Key)| words.words().any(|word| is_role(word, concept));
            return roles
                .into_iter()
                .filter(has)
                .map(|(_, key)| Statement::Declaration(key, Value::Listed(state)))
                .collect();
        }
        let adds = |word: Phrase| meaning(word.as_str()).has_any(&[Concept::And, Concept::Or, Concept::Also]);
        let is_small = |word: Phrase| !self.is_stranger(word) || meaning(word.as_str()).is_known();
        if !words.words().any(|word| self.is_stranger(word) && adds(word)) || !words.words().all(is_small) {
            return Vec::new();
        }
        match before {
            Some(Statement::Declaration(key, _)) if key.lists_states() && named.symbols.is_empty() => {
                named.states.into_iter().map(|state| Statement::Declaration(*key, Value::Listed(state))).collect()
            }
            Some(Statement::Move(step)) if self.is_finite() && named.states.is_empty() => {
                let with = |symbol| Statement::Move(Move { inputs: vec![field(symbol)], ..step.clone() });
                named.symbols.into_iter().map(with).collect()
            }
            Some(Statement::Move(step)) if self.is_finite() && named.symbols.is_empty() => {
                let with = |state| Statement::Move(Move { target: Target::Named(state), ..step.clone() });
                named.states.into_iter().map(with).collect()
            }
            Some(_) | None => Vec::new(),
        }
    }

    /// Every move and role among the states and symbols that the prose names.
    pub fn hunches<'a>(self, prose: Phrase<'a>, before: Option<&Statement<'a>>) -> Vec<Statement<'a>> {
        let mut named = self.named(prose);
        // A remark that goes on with `and` has the subject of the move before it.
        if let Some(Statement::Move(step)) = before
            && prose.words().next().is_some_and(|first| meaning(first.as_str()).has(Concept::And))
        {
            named.states.insert(0, step.from);
        }
        let mut hunches = Vec::new();
        let speaks_of_the_rest = prose.words().any(|word| {
            ["other", "otherwise", "else", "missing", "remaining", "sonst", "resto", "sinon"].contains(&word.as_str())
        });
        if speaks_of_the_rest && self.is_finite() {
            hunches.extend(named.states.last().copied().or(prose.words().next_back()).map(Statement::Default));
        }
        // The first state that a sentence names is most often left, and the last entered.
        let pairs = named.states.iter().flat_map(|&from| named.states.iter().rev().map(move |&to| (from, to)));
        let labels = self.possible_labels(&named, prose);
        for (from, to) in pairs {
            let step = |(inputs, outputs): &(Vec<Field>, Vec<Field>)| {
                Statement::Move(Move {
                    from,
                    inputs: inputs.clone(),
                    target: Target::Named(to),
                    outputs: outputs.clone(),
                    span: prose.span(),
                })
            };
            hunches.extend(labels.iter().map(step));
        }
        for (concept, key) in [(Concept::Final, Key::Final), (Concept::Start, Key::Start)] {
            if named.words.has(concept) {
                hunches.extend(named.states.iter().map(|&state| Statement::Declaration(key, Value::Listed(state))));
            }
        }
        hunches
    }

    fn possible_labels(self, named: &Named, prose: Phrase) -> Vec<(Vec<Field>, Vec<Field>)> {
        let spelt = |text: &str| Field::new(text, prose.span());
        let symbols: Vec<Field> = named.symbols.iter().copied().map(field).collect();
        let mut work: Vec<Field> = named.work.iter().copied().map(field).collect();
        let mut labels = Vec::new();
        match self.kind {
            Kind::Pda => {
                let reads = if symbols.is_empty() { vec![spelt("ε")] } else { symbols.clone() };
                work.push(spelt("ε"));
                for (read, pop) in reads.iter().flat_map(|read| work.iter().map(move |pop| (read, pop))) {
                    let on_top = work.iter().map(|top| spelt(&format!("{} {}", top.text, pop.text)));
                    labels.extend(
                        work.iter().cloned().chain(on_top).map(|push| (vec![read.clone(), pop.clone()], vec![push])),
                    );
                }
            }
            Kind::Tm => {
                work.retain(|symbol| direction(&symbol.text).is_none());
                work.extend(symbols.into_iter().chain(named.words.has(Concept::Blank).then(|| spelt(""))));
                for (read, write) in work.iter().flat_map(|read| work.iter().map(move |write| (read, write))) {
                    labels.extend(["R", "L"].map(|turn| (vec![read.clone()], vec![write.clone(), spelt(turn)])));
                }
            }
            _ => {
                labels.extend(symbols.iter().map(|symbol| (vec![symbol.clone()], Vec::new())));
                if symbols.len() > 1 {
                    labels.push((symbols, Vec::new()));
                } else if named.words.has(Concept::All) {
                    labels.push((vec![spelt("Σ")], Vec::new()));
                }
            }
        }
        labels
    }
}
