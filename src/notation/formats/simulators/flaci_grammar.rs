//! FLACI's context-free grammars, whose rules are one string in a JSON file. White space parts the symbols, a name is a
//! variable if it has a rule, and the first rule's variable starts. `EPSILON` is ε, and `0 ... 9` a range of alternatives.

use crate::document::Text;
use crate::model::{Grammar, Interner, Item, Model, Production, Variable};
use crate::notation::draft::Source;
use crate::notation::formats::format::{Format, Reads};
use crate::notation::formats::json;
use crate::notation::{Cause, Diagnostic, Kind, Reader, Span, excerpt, grammar, limit};
use serde::Deserialize;

pub const FORMAT: Format = Format { recognises, reads: Reads::Models(read) };

#[derive(Deserialize)]
struct File {
    text: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Name(&'a str),
    /// What stands in quotes is a terminal, whatever its name.
    Quoted(&'a str),
    Epsilon,
    Dots,
    Arrow,
    Bar,
}

const SIGNS: [(&str, Token); 4] =
    [("EPSILON", Token::Epsilon), ("...", Token::Dots), ("->", Token::Arrow), ("|", Token::Bar)];

struct Rule<'a> {
    variable: &'a str,
    right: Vec<Token<'a>>,
}

fn recognises(text: &str) -> bool {
    json::has_keys(text, &["name", "description", "text"]) && !json::has_keys(text, &["automaton"])
}

fn read(text: &str, wanted: Option<Kind>, reader: &mut Reader) -> Result<Model, Diagnostic> {
    let kind = wanted.unwrap_or(Kind::Cfg);
    if !matches!(kind, Kind::Cfg | Kind::Grammar) {
        return Err(Kind::Cfg.instead_of(kind));
    }
    let file: File = json::parse(&Text::copied(text, 0), "FLACI")?;
    let rules = rules(&file.text)?;
    let mut variables = Interner::default();
    for rule in &rules {
        variables.intern(rule.variable.to_owned());
    }
    reader.layout.source = Source::Saved;
    let mut productions = Vec::new();
    for rule in &rules {
        let left = Item::Variable(Variable::new(variables.intern(rule.variable.to_owned())));
        for alternative in rule.right.split(|token| *token == Token::Bar) {
            for right in right_sides(alternative, rule, &variables, reader)? {
                if productions.len() >= limit::RULES {
                    return Err(Diagnostic::too_many("rules", limit::RULES));
                }
                productions.push(Production { left: vec![left], right });
                reader.layout.items.push(Span::default());
            }
        }
    }
    let names = variables.into_values();
    reader.layout.names = vec![Span::default(); names.len()];
    grammar::finish(Grammar { names, start: Variable::new(0), productions }, grammar::Start::Declared, kind, reader)
}

fn tokens(mut line: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    loop {
        line = line.trim_start();
        if line.is_empty() {
            return tokens;
        }
        if let Some((sign, token)) = SIGNS.iter().find(|(sign, _)| line.starts_with(sign)) {
            tokens.push(*token);
            line = &line[sign.len()..];
        } else if let Some((quoted, rest)) = line.strip_prefix('\'').and_then(|rest| rest.split_once('\'')) {
            tokens.push(Token::Quoted(quoted));
            line = rest;
        } else {
            let length = line.find(|sign: char| sign.is_whitespace() || sign == '|').unwrap_or(line.len());
            let (name, rest) = line.split_at(length);
            let quoted = name.strip_prefix('"').and_then(|name| name.strip_suffix('"'));
            tokens.push(quoted.map_or(Token::Name(name), Token::Quoted));
            line = rest;
        }
    }
}

/// A rule goes on in the next line if a bar stands on either side of the break.
fn rules(text: &str) -> Result<Vec<Rule<'_>>, Diagnostic> {
    let mut rules: Vec<Rule> = Vec::new();
    for line in text.lines() {
        match (&tokens(line)[..], rules.last_mut()) {
            ([], _) => {}
            ([Token::Name(variable), Token::Arrow, right @ ..], _) => {
                rules.push(Rule { variable, right: right.to_vec() })
            }
            (more, Some(rule)) if more[0] == Token::Bar || rule.right.last() == Some(&Token::Bar) => {
                rule.right.extend(more);
            }
            _ => return Err(unreadable(format!("`{}` is no rule of FLACI's", excerpt(line.trim())))),
        }
    }
    if rules.is_empty() {
        return Err(unreadable("this grammar from FLACI has no rules".to_owned()));
    }
    Ok(rules)
}

fn unreadable(message: String) -> Diagnostic {
    Diagnostic::error(message).hint("write rules such as `S -> a S b | EPSILON`, and save again").about(Cause::Syntax)
}

/// One right side, or those of a range.
fn right_sides(
    alternative: &[Token],
    rule: &Rule,
    variables: &Interner<String>,
    reader: &mut Reader,
) -> Result<Vec<Vec<Item>>, Diagnostic> {
    let fault = || unreadable(format!("a rule for {} cannot be read", excerpt(rule.variable)));
    if let [Token::Name(first) | Token::Quoted(first), Token::Dots, Token::Name(last) | Token::Quoted(last)] =
        alternative
    {
        return range(first, last).ok_or_else(fault)?.iter().map(|text| terminals(text, reader)).collect();
    }
    let mut items = Vec::new();
    for token in alternative {
        match *token {
            Token::Name(name) => match variables.find(name) {
                Some(index) => items.push(Item::Variable(Variable::new(index))),
                None => items.extend(terminals(name, reader)?),
            },
            Token::Quoted(text) => items.extend(terminals(text, reader)?),
            Token::Epsilon => {}
            Token::Dots | Token::Arrow | Token::Bar => return Err(fault()),
        }
    }
    Ok(vec![items])
}

/// The numbers, or else the characters, from one to the other. It stops one past the limit on rules.
fn range(first: &str, last: &str) -> Option<Vec<String>> {
    let most = limit::RULES + 1;
    if let (Ok(first), Ok(last)) = (first.parse::<u32>(), last.parse::<u32>()) {
        return Some((first..=last).take(most).map(|number| number.to_string()).collect());
    }
    Some((first.parse::<char>().ok()?..=last.parse().ok()?).take(most).map(String::from).collect())
}

/// FLACI matches a terminal against the text of a word, so one terminal may be several of the exercise's symbols.
fn terminals(text: &str, reader: &mut Reader) -> Result<Vec<Item>, Diagnostic> {
    match reader.declared_word(text) {
        Some(word) => Ok(word.into_iter().map(Item::Terminal).collect()),
        None => Ok(vec![Item::Terminal(reader.symbol(text, Span::default())?)]),
    }
}
