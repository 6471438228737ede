//! Statements that declare something: `start: T`, `V = {S, T}`, `G = (V, Σ, P, S)`.

use super::names::looks_like_variable;
use super::statement::Statement;
use super::syntax::Syntax;
use crate::notation::keywords::{Concept, Meaning};
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::typed::caption::{self, Caption, Link};
use crate::notation::typed::position::Position;
use crate::notation::typed::scan::Parsed;
use crate::notation::{limit, list};

/// The variables and the terminals come first in every tuple, and the rules and the start in either order.
const ALPHABET_PLACES: usize = 2;
const PLACES: usize = 4;

impl Syntax<'_> {
    /// Whether a word that could be a caption is one of this grammar's variables, as `Start` may be.
    fn is_own_name(self, word: Phrase) -> bool {
        self.known.is_some_and(|known| known.is_used(word.as_str()))
    }

    /// `Start symbol: T`, `Variables: S, T`, `Terminals = {a, b}` and `Rules:`.
    pub fn captioned<'a>(self, cursor: &mut Cursor<'a>) -> Option<Parsed<Statement<'a>>> {
        cursor.sign("%");
        let first = cursor.peek()?;
        let caption = caption::parse(cursor, self.alphabet, |_| false)?;
        let has = |concept| caption.meaning.has(concept);
        let is_arrow = caption.link == Link::Dash;
        if has(Concept::Start) && !has(Concept::Rule) {
            let start = self.start_after(first, &caption, cursor)?;
            return Some(Parsed::Stated(vec![Statement::Start(start)]));
        }
        if self.is_own_name(first) || is_arrow || caption.link == Link::Space && !cursor.is_done() {
            return None;
        }
        if has(Concept::Rule) || has(Concept::Model) {
            return (!self.is_variable(first) || cursor.is_done()).then_some(Parsed::Heading);
        }
        let lists_symbols = caption.meaning.has_any(&[Concept::Terminal, Concept::Alphabet, Concept::Symbol]);
        if !has(Concept::Variable) && !lists_symbols {
            return None;
        }
        let listed = self.listed(cursor)?;
        let statements = if has(Concept::Variable) { vec![Statement::Variables(listed)] } else { Vec::new() };
        Some(Parsed::Stated(statements))
    }

    /// Takes the variable after a caption such as `start:`, unless the caption's `first` word is the left side of a rule.
    fn start_after<'a>(self, first: Phrase, caption: &Caption, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        cursor.take_if(|word| self.is_stranger(word) && word.meaning().has(Concept::Article));
        let name = cursor.attempt(|cursor| cursor.group("{")).or_else(|| self.name(cursor))?;
        let is_name = self.may_be_variable(name) || (self.known.is_none() && caption.link == Link::Sign);
        // Beside rules with arrows, `start: start` is no rule, even if a variable has that name.
        let has_sign_of_rule = caption.link != Link::Sign || self.known.is_none_or(|known| !known.has_arrows);
        // A rule that gives only its own variable says nothing, so nobody means it.
        let is_own_rule = self.is_own_name(first) && has_sign_of_rule && name.as_str() != first.as_str();
        let has_bare_arrow =
            caption.link == Link::Dash && !caption.meaning.has_any(&[Concept::Symbol, Concept::Variable]);
        // Where `<` is a symbol, `Start = < Start >` has it as a terminal.
        let has_terminal =
            name.has(TokenKind::Symbol('<')) && ["< ", "'<"].iter().any(|start| name.as_str().starts_with(start));
        let goes_on = cursor.peek().is_some_and(|next| match next.kind(0) {
            Some(TokenKind::Sign(sign)) => !",;.()∈".contains(sign),
            Some(TokenKind::Word) => !self.is_stranger(next) && !next.meaning().has(Concept::And),
            Some(_) | None => true,
        });
        (is_name && !is_own_rule && !has_bare_arrow && !has_terminal && !goes_on).then_some(name)
    }

    /// Takes a set in braces, or names up to the end of the line or a remark.
    fn listed<'a>(self, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        if let Some(set) = set(cursor) {
            return Some(set);
        }
        let before = *cursor;
        let ends =
            |next: Phrase| next.is(TokenKind::Sign(';')) || next.is(TokenKind::Sign('(')) || self.is_stranger(next);
        while cursor.peek().is_some_and(|next| !ends(next)) && cursor.since(before).len() < limit::SYMBOLS {
            let next = cursor.advance()?;
            if next.is(TokenKind::Arrow) || next.is(TokenKind::Sign('|')) {
                return None;
            }
        }
        Some(cursor.since(before)).filter(|listed| !listed.is_empty() || cursor.is_done())
    }

    /// `T is the start symbol`.
    pub fn role<'a>(self, cursor: &mut Cursor<'a>) -> Option<Statement<'a>> {
        let name = self.name(cursor).filter(|&name| self.may_be_variable(name))?;
        cursor.keyword(Concept::Is).or_else(|| cursor.take_if(|word| word.as_str() == "as"))?;
        let mut all = Meaning::default();
        let is_role = |word: Phrase| {
            word.meaning().has_any(&[Concept::Article, Concept::Start, Concept::Symbol, Concept::Variable])
        };
        while let Some(word) = cursor.take_if(is_role) {
            all = all.with(word.meaning());
        }
        all.has(Concept::Start).then_some(Statement::Start(name))
    }

    /// `V = {S, T}`, `S = X ∈ V`, and the `P =` before the rules.
    pub fn definition<'a>(self, cursor: &mut Cursor<'a>) -> Option<Parsed<Statement<'a>>> {
        let name = cursor.word().filter(|name| !self.is_stranger(*name))?;
        cursor.punctuation("=:")?;
        let mut ahead = *cursor;
        ahead.punctuation("{");
        let is_part = self.known.is_none_or(|known| known.names_a_part(name.as_str()));
        let heads_rules = self.arrow_rule(&mut ahead.clone(), Position::AfterStatement).is_some()
            || self.pair(&mut ahead.clone()).is_some() && ahead.since(*cursor).len() == 1;
        if heads_rules || (ahead.is_done() && (is_part || ahead.since(*cursor).len() == 1) && self.known.is_some()) {
            *cursor = ahead;
            return Some(Parsed::Heading);
        }
        if let Some(value) = cursor.attempt(set) {
            let is_start = name.as_str() == "S" && self.is_variable(value.unwrapped('{')) && !self.is_own_name(name);
            let is_rule = !is_part
                && self.known.is_some_and(|known| {
                    !known.has_arrows || known.is_variable(name.as_str()) || known.is_used(name.as_str())
                });
            let value = if is_start { value.unwrapped('{') } else { value };
            return (is_start || !is_rule).then(|| Parsed::Stated(vec![Statement::Definition { name, value }]));
        }
        let known = self.known?;
        let value = self.name(cursor).filter(|value| self.is_variable(*value))?;
        cursor.attempt(|cursor| cursor.sign("∈").and_then(|_| cursor.word()));
        let is_alone = cursor.rest().without_closing(",;.").is_empty() || cursor.kind() == Some(TokenKind::Sign(','));
        let has_own_rules = known.has_arrow_rule(name.as_str()) || known.is_used(name.as_str()) || !known.has_arrows;
        let names_start = name.as_str() == value.as_str() || (!has_own_rules && (name.as_str() == "S" || is_part));
        (is_alone && names_start).then(|| Parsed::Stated(vec![Statement::Definition { name, value }]))
    }

    /// `G = (V, Σ, P, S)`, with or without its name, and with the rules that it may hold.
    pub fn tuple<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Statement<'a>>> {
        let is_named = cursor.word().is_some();
        if is_named && cursor.punctuation("=:").is_none() && !cursor.is_attached() {
            return None;
        }
        let places = caption::places(cursor).filter(|places| places.len() == PLACES)?;
        let is_place = |place: &Phrase| {
            place.as_str().starts_with('{')
                || self.name(&mut place.cursor()).is_some_and(|name| name.len() == place.len())
        };
        if !places.iter().all(is_place)
            || (!is_named && !places[0].as_str().starts_with(['{', 'V', 'N']))
            || cursor.kind() == Some(TokenKind::Arrow)
        {
            return None;
        }
        let mut statements = Vec::new();
        let mut others = Vec::new();
        for place in places {
            match place.inside('{').and_then(|inside| self.listed_rules(inside)) {
                Some(rules) => statements.extend(rules),
                None if place.has(TokenKind::Arrow) => return None,
                None => others.push(place),
            }
        }
        statements.push(Statement::Tuple(others));
        Some(statements)
    }

    fn listed_rules(self, inside: Phrase) -> Option<Vec<Statement>> {
        let mut cursor = inside.cursor();
        let mut statements = Vec::new();
        while statements.is_empty() || !cursor.is_done() {
            let rule = cursor.attempt(|cursor| self.arrow_rule(cursor, Position::AfterStatement));
            statements.push(Statement::Rule(rule.or_else(|| self.pair(&mut cursor))?));
            cursor.punctuation(",;");
        }
        Some(statements)
    }
}

/// Takes a set in braces, even where braces are symbols.
fn set<'a>(cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
    let before = *cursor;
    if cursor.group("{").is_none() {
        cursor.take(TokenKind::Symbol('{'))?;
        let rest = cursor.finish().without_closing(",;.");
        if !rest.as_str().ends_with('}') {
            return None;
        }
    }
    Some(cursor.since(before)).filter(|set| !set.has(TokenKind::Arrow))
}

/// The variable that a tuple and the definitions name as the start.
pub fn start_of<'a>(statements: &[&Statement<'a>], has_rules: impl Fn(&str) -> bool) -> Option<Phrase<'a>> {
    let values_of = |name: &'a str| statements.iter().rev().filter_map(move |statement| statement.value_of(name));
    if let Some(by_custom) = values_of("S").find(|value| has_rules(value.as_str())) {
        return Some(by_custom);
    }
    let places = statements.iter().rev().find_map(|statement| statement.tuple()?.get(ALPHABET_PLACES..))?;
    let mut candidates = places.iter().rev().map(|&place| values_of(place.as_str()).next().unwrap_or(place));
    candidates.find(|name| has_rules(name.as_str()) && !["P", "R"].contains(&name.as_str()))
}

/// The variables that the statements list, besides the left sides of rules.
pub fn variables_of<'a>(statements: &[&Statement<'a>], has_rules: impl Fn(&str) -> bool) -> Vec<Phrase<'a>> {
    let mut lists: Vec<Phrase> = Vec::new();
    for statement in statements {
        match statement {
            Statement::Variables(listed) => lists.push(*listed),
            Statement::Definition { name, value } if ["V", "N", "VN", "V_N"].contains(&name.as_str()) => {
                lists.push(*value)
            }
            Statement::Rule(_) | Statement::Start(_) | Statement::Definition { .. } | Statement::Tuple(_) => {}
        }
    }
    let items = lists.into_iter().map(list::items).filter(|items| items.iter().any(|item| has_rules(item.as_str())));
    let is_name =
        |item: &Phrase| looks_like_variable(item.as_str()) || item.is(TokenKind::Word) && item.as_str() != "ε";
    items.flatten().filter(is_name).collect()
}
