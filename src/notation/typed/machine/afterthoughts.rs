//! Skipped words that plainly say one more thing of a machine. It is graded with them and without.

use super::declarations::with_roles;
use super::marks::{Stands, declarations, mark};
use super::names;
use super::prose::Named;
use super::statement::{Key, Move, Statement, Target, Value, field};
use super::syntax::Syntax;
use crate::notation::draft::Field;
use crate::notation::keywords::{Concept, Meaning};
use crate::notation::page::{Phrase, TokenKind};

fn step<'a>(from: Phrase<'a>, read: Field, to: Phrase<'a>, words: Phrase) -> Statement<'a> {
    Statement::Move(Move {
        from,
        inputs: vec![read],
        target: Target::Named(to),
        outputs: Vec::new(),
        span: words.span(),
    })
}

/// What stands in the round brackets that end the words.
fn last_brackets(words: Phrase) -> Option<Phrase> {
    let words = words.without_closing(".");
    words.part(words.outside().last()?..words.len()).inside('(')
}

impl Syntax<'_> {
    /// `before` is the statement that the words directly follow.
    pub fn afterthoughts<'a>(self, words: Phrase<'a>, before: Option<&Statement<'a>>) -> Vec<Statement<'a>> {
        let named = self.named(words);
        if named.meaning.has(Concept::Not) {
            return Vec::new();
        }
        self.roles_in_legend(words, &named)
            .or_else(|| self.roles_of_last_state(words, &named, before?))
            .or_else(|| self.move_in_sentence(words, &named, before))
            .or_else(|| self.additions(words, &named, before?))
            .unwrap_or_default()
    }

    /// `q1: an odd number (final)`.
    fn roles_in_legend<'a>(self, words: Phrase<'a>, named: &Named) -> Option<Vec<Statement<'a>>> {
        let mut cursor = words.cursor();
        let state = names::state(&mut cursor).filter(|&state| self.is_in_a_move(state) && named.states.len() == 1)?;
        cursor.sign(":-=")?;
        // In `q1: scans the tape, and accept if it is blank` only brackets can give one.
        let has_condition = named.meaning.has_any(&[Concept::If, Concept::Otherwise, Concept::On]);
        let said = if has_condition { last_brackets(words)? } else { words };
        // A word that `ends` in a symbol gives no state a role, and nor does a `final check`.
        let is_adjective = |word: &Phrase| {
            let next = said.after(*word).cursor().peek().filter(|next| next.is(TokenKind::Word));
            let is_of_state = next.is_none_or(|next| next.meaning().has_any(&[Concept::State, Concept::And]));
            is_of_state && !word.as_str().ends_with('s') && !word.as_str().to_lowercase().starts_with("end")
        };
        let roles = said.words().filter(is_adjective).fold(Meaning::default(), |all, word| all.with(word.meaning()));
        Some(with_roles(state, roles))
    }

    /// `(accepting)` or `*` after a move, or after the name of the start state.
    fn roles_of_last_state<'a>(
        self,
        words: Phrase,
        named: &Named,
        before: &Statement<'a>,
    ) -> Option<Vec<Statement<'a>>> {
        let state = match *before {
            Statement::Move(Move { target: Target::Named(to), .. }) => to,
            Statement::Declaration(Key::Start, Value::Listed(start)) => start,
            Statement::Move(_) | Statement::Declaration(..) | Statement::Definition { .. } => return None,
            Statement::Row(_) | Statement::Tuple(_) | Statement::Default(_) | Statement::Drawing(_) => return None,
        };
        if let Some(roles @ [Key::Final]) = words.parse(|cursor| mark(cursor, Stands::InText)) {
            return Some(declarations(state, roles));
        }
        // `Accept!` on a line of its own is likelier the end of a sample run.
        if words.line().body().before(words).is_empty() && words.inside('(').is_none() {
            return None;
        }
        let is_role = |word: Phrase| word.meaning().has_any(&[Concept::Final, Concept::State, Concept::Also]);
        let says_only_that =
            words.words().filter(|&word| self.is_stranger(word)).all(is_role) && named.states.is_empty();
        (says_only_that && named.meaning.has(Concept::Final)).then(|| with_roles(state, named.meaning))
    }

    /// `There is an ε-move from p to q`, `all other moves go to q`, and `(loops on b)` after a move.
    fn move_in_sentence<'a>(
        self,
        words: Phrase<'a>,
        named: &Named<'a>,
        before: Option<&Statement<'a>>,
    ) -> Option<Vec<Statement<'a>>> {
        if !self.is_finite() {
            return None;
        }
        let after = |concept| {
            let mut pairs = words.words().zip(words.words().skip(1));
            pairs.find(|&(word, name)| word.meaning().has(concept) && self.is_in_a_move(name)).map(|(_, name)| name)
        };
        // Before a word, `a` is the article.
        let is_read = |symbol: &&Phrase| symbol.as_str() != "a" || words.after(**symbol).words().next().is_none();
        let symbols: Vec<Phrase> = named.symbols.iter().filter(is_read).copied().collect();
        let has = |concept| named.meaning.has(concept);
        let statement = match (&named.states[..], &symbols[..], before) {
            ([_, _], &[read], _) if has(Concept::Move) => {
                step(after(Concept::From)?, field(read), after(Concept::To)?, words)
            }
            ([_], [], _) if has(Concept::Otherwise) && has(Concept::All) => Statement::Default(after(Concept::To)?),
            ([], &[read], Some(&Statement::Move(Move { target: Target::Named(to), .. })))
                if has(Concept::Stay) && words.inside('(').is_some() && names::is_state(to) =>
            {
                step(to, field(read), to, words)
            }
            _ => return None,
        };
        Some(vec![statement])
    }

    /// `(and q2)` after a list of states, and `(or r)` or `& b` after a move.
    fn additions<'a>(self, words: Phrase<'a>, named: &Named<'a>, before: &Statement<'a>) -> Option<Vec<Statement<'a>>> {
        let adds = named.meaning.has_any(&[Concept::And, Concept::Or, Concept::Also]) || !self.has_stranger(words);
        let mut strangers = words.words().filter(|&word| self.is_stranger(word));
        if !adds || words.has(TokenKind::Sign('=')) || !strangers.all(|word| word.meaning().is_small_word()) {
            return None;
        }
        match before {
            Statement::Declaration(key, _) if key.lists_states() && named.symbols.len() <= named.states.len() => {
                Some(named.states.iter().map(|&state| Statement::Declaration(*key, Value::Listed(state))).collect())
            }
            Statement::Move(step) if self.is_finite() && named.states.is_empty() => {
                // A number in brackets only counts the move, and on a line of its own `(b)` numbers the next answer.
                let is_number = words.words().all(|word| word.as_str().parse::<usize>().is_ok());
                let starts_line = words.line().body().before(words).is_empty();
                let is_label =
                    words.has(TokenKind::Sign(')')) && !self.has_stranger(words) && (is_number || starts_line);
                let is_sample = !self.has_stranger(words) && words.words().any(|word| !self.is_symbol(word));
                let with = |&symbol: &Phrase| Statement::Move(Move { inputs: vec![field(symbol)], ..step.clone() });
                (!is_label && !is_sample).then(|| named.symbols.iter().map(with).collect())
            }
            Statement::Move(step) if self.is_finite() && named.symbols.is_empty() => {
                let with = |&state| Statement::Move(Move { target: Target::Named(state), ..step.clone() });
                Some(named.states.iter().map(with).collect())
            }
            Statement::Move(_) | Statement::Declaration(..) | Statement::Definition { .. } => None,
            Statement::Row(_) | Statement::Tuple(_) | Statement::Default(_) | Statement::Drawing(_) => None,
        }
    }
}
