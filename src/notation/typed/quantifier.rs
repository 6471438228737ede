//! `for x ∈ Σ`: a move or rule that stands for one for each symbol of a set.

use super::position::Position;
use crate::model::Alphabet;
use crate::notation::keywords::{Concept, meaning};
use crate::notation::list;
use crate::notation::page::{Cursor, Phrase, TokenKind};
use rustc_hash::FxHashSet;

/// More variables than this are not looked for, which bounds the look ahead.
const MOST_VARIABLES: usize = 4;

#[derive(Clone, Debug)]
pub struct Quantifier<'a> {
    pub variables: Vec<Phrase<'a>>,
    /// The variables range over the union of these, without the union of `excluded`.
    included: Vec<Range<'a>>,
    excluded: Vec<Range<'a>>,
}

#[derive(Clone, Debug)]
enum Range<'a> {
    Alphabet,
    /// The stack or tape alphabet.
    Work,
    /// Whichever of the two fits the place at which the variable stands.
    Fitting,
    States,
    Listed(Vec<Phrase<'a>>),
}

/// The sets that a quantifier may name.
#[derive(Clone, Copy)]
pub struct Sets<'s> {
    pub alphabet: &'s [String],
    pub work: &'s [String],
    pub fitting: &'s [String],
    pub states: &'s [String],
}

/// `for all x, y ∈ Σ \ {a}`, `∀x ∈ Γ`, `where x = a, b`, `for x ≠ a`, `for every symbol x`. After a statement the
/// opening word may be left out.
pub fn parse<'a>(cursor: &mut Cursor<'a>, position: Position) -> Option<Quantifier<'a>> {
    let is_announced = cursor.keyword(Concept::For).or_else(|| cursor.sign("∀")).is_some();
    let is_universal = cursor.keyword(Concept::All).is_some();
    if !is_announced && position != Position::AfterStatement {
        return None;
    }
    let noun = noun(cursor);
    let variables = variables(cursor)?;
    let mut quantifier = Quantifier { variables, included: Vec::new(), excluded: Vec::new() };
    if cursor.sign("∈").or_else(|| cursor.keyword(Concept::In)).is_some() {
        quantifier.included.push(range(cursor)?);
        while let Some(more) = cursor.attempt(|cursor| cursor.sign("∪").and_then(|_| range(cursor))) {
            quantifier.included.push(more);
        }
    } else if cursor.sign("=").is_some() {
        quantifier.included.push(range(cursor).or_else(|| bare_list(cursor))?);
    } else if is_announced && let Some(described) = cursor.attempt(description) {
        quantifier.included.push(described);
    } else {
        quantifier.included.push(noun.clone().unwrap_or(Range::Fitting));
        quantifier.excluded.extend(cursor.attempt(exclusion));
        let is_complete = is_universal || noun.is_some() || !quantifier.excluded.is_empty();
        return (is_announced && is_complete).then_some(quantifier);
    }
    quantifier.excluded.extend(cursor.attempt(exclusion));
    Some(quantifier)
}

/// `symbol`, `input symbol` or `stack symbol`.
fn noun<'a>(cursor: &mut Cursor<'a>) -> Option<Range<'a>> {
    if cursor.keyword(Concept::State).is_some() {
        return Some(Range::States);
    }
    let range = if cursor.keyword(Concept::Stack).or_else(|| cursor.keyword(Concept::Tape)).is_some() {
        Some(Range::Work)
    } else {
        cursor.keyword(Concept::Input).or_else(|| cursor.keyword(Concept::Terminal)).map(|_| Range::Alphabet)
    };
    let has_noun = cursor.keyword(Concept::Symbol).is_some();
    range.or(has_noun.then_some(Range::Fitting))
}

/// The `is any stack symbol` of `where X is any stack symbol`.
fn description<'a>(cursor: &mut Cursor<'a>) -> Option<Range<'a>> {
    cursor.keyword(Concept::Is)?;
    cursor.keyword(Concept::All)?;
    noun(cursor)
}

fn variables<'a>(cursor: &mut Cursor<'a>) -> Option<Vec<Phrase<'a>>> {
    let is_letter = |word: Phrase| word.is(TokenKind::Word) && word.as_str().parse().is_ok_and(char::is_alphabetic);
    let mut variables = vec![cursor.take_if(is_letter)?];
    while variables.len() < MOST_VARIABLES
        && let Some(next) = cursor.attempt(|cursor| cursor.sign(",").and_then(|_| cursor.take_if(is_letter)))
    {
        variables.push(next);
    }
    Some(variables)
}

fn range<'a>(cursor: &mut Cursor<'a>) -> Option<Range<'a>> {
    let before = *cursor;
    let range = cursor.attempt(|cursor| {
        if let Some(inside) = cursor.group("{") {
            let items = list::items(inside);
            let are_symbols = !inside.has(TokenKind::Sign('…')) && !inside.as_str().contains("..");
            return are_symbols.then_some(Range::Listed(items));
        }
        cursor.keyword(Concept::Article);
        match cursor.word()?.as_str() {
            "Γ" | "Gamma" | "gamma" => Some(Range::Work),
            "Q" => Some(Range::States),
            name if name == "Σ" || meaning(name).has(Concept::Alphabet) => Some(Range::Alphabet),
            _ => None,
        }
    })?;
    // `w ∈ Σ*` is about words, not symbols.
    if cursor.is_attached() && cursor.clone().sign("*^+").is_some() {
        *cursor = before;
        return None;
    }
    Some(range)
}

fn bare_list<'a>(cursor: &mut Cursor<'a>) -> Option<Range<'a>> {
    let symbol = |cursor: &mut Cursor<'a>| cursor.take_if(|next| next.as_str().chars().count() == 1);
    let mut items = vec![symbol(cursor)?];
    while let Some(next) = cursor.attempt(|cursor| {
        cursor.sign(",").or_else(|| cursor.keyword(Concept::Or))?;
        symbol(cursor)
    }) {
        items.push(next);
    }
    let goes_on = items.iter().any(|item| item.is(TokenKind::Sign('.')) || item.is(TokenKind::Sign('…')));
    (!goes_on).then_some(Range::Listed(items))
}

/// `\ {a}`, `≠ a`, `!= a` or `except a`.
fn exclusion<'a>(cursor: &mut Cursor<'a>) -> Option<Range<'a>> {
    if cursor.sign("!").is_some() {
        cursor.sign("=")?;
    } else {
        cursor.sign("\\∖-≠∉").or_else(|| cursor.keyword(Concept::Except))?;
    }
    range(cursor).or_else(|| bare_list(cursor))
}

impl Quantifier<'_> {
    pub fn values(&self, sets: &Sets) -> Vec<String> {
        let members = |range: &Range| match range {
            Range::Alphabet => sets.alphabet.to_vec(),
            Range::Work => sets.work.to_vec(),
            Range::Fitting => sets.fitting.to_vec(),
            Range::States => sets.states.to_vec(),
            Range::Listed(items) => items.iter().map(|item| item.as_str().to_owned()).collect(),
        };
        let mut seen: FxHashSet<String> = self.excluded.iter().flat_map(members).collect();
        self.included.iter().flat_map(members).filter(|value| seen.insert(value.clone())).collect()
    }

    pub fn ranges_over_states(&self) -> bool {
        self.included.iter().any(|range| matches!(range, Range::States))
    }

    /// Whether a variable of this quantifier is spelt like a symbol, so that it cannot be meant page-wide.
    pub fn hides_a_symbol(&self, alphabet: &Alphabet) -> bool {
        self.variables.iter().any(|variable| alphabet.has(variable.as_str()))
    }
}

/// Whether the text is a name such as `bottom`, and no run of symbols such as `xax`.
fn is_word(text: &str) -> bool {
    /// A run of symbols with a variable in it seldom has so many small letters, and so many different signs.
    const FEWEST: usize = 3;
    let small = text.chars().filter(|letter| letter.is_lowercase()).count();
    let different: FxHashSet<char> = text.chars().collect();
    small >= FEWEST && different.len() >= FEWEST && !text.contains(char::is_uppercase)
}

/// The text with the value wherever the variable stands as a symbol of its own, and not within a longer name.
pub fn substituted(text: &str, variable: &str, value: &str) -> String {
    if is_word(text) {
        return text.to_owned();
    }
    let padded = if value.chars().count() > 1 && text != variable { format!(" {value} ") } else { value.to_owned() };
    let mut result = String::new();
    let mut from = 0;
    for (at, _) in text.match_indices(variable) {
        let is_indexed = text[at + variable.len()..].starts_with(['_', '\'']) || text[..at].ends_with('_');
        if !is_indexed {
            result.extend([&text[from..at], &padded]);
            from = at + variable.len();
        }
    }
    (result + &text[from..]).trim().to_owned()
}
