//! JFLAP's grammars: one character a symbol and capitals for variables, unless JFLAP 8 declares its own.

use super::xml::{child, field, structure, texts};
use crate::model::cfg::variables_in;
use crate::model::{Alphabet, Grammar, Interner, Item, Model, Production, Variable};
use crate::notation::draft::Field;
use crate::notation::{Cause, Diagnostic, Kind, Lexicon, Reader, Span, excerpt, grammar, limit};
use roxmltree::Node;

#[derive(Clone, Copy, Default, PartialEq)]
enum Role {
    #[default]
    Terminal,
    Variable,
}

#[derive(Default)]
struct Symbols {
    declared: Lexicon<Role>,
    variables: Interner<String>,
}

struct Rule {
    left: Field,
    right: Field,
}

pub fn read(root: Node, kind: Kind, reader: &mut Reader) -> Result<Model, Diagnostic> {
    let rules = rules(root, reader);
    let mut symbols = Symbols::new(root, &rules, reader.declared);
    let mut productions = Vec::new();
    for rule in &rules {
        symbols.add_productions(rule, &mut productions, reader)?;
    }
    let Some(first) = productions.first().and_then(|rule| variables_in(&rule.left).next()) else {
        let fault = Diagnostic::error("this JFLAP grammar has no rules");
        return Err(fault.hint("type them in JFLAP and save again").about(Cause::Syntax));
    };
    let (start, origin) = match listed(root, "start_var").next() {
        Some(name) => (symbols.variable(name, Span::default(), reader), grammar::Start::Declared),
        None => (first, grammar::Start::Assumed),
    };
    grammar::finish(Grammar { names: symbols.variables.into_values(), start, productions }, origin, kind, reader)
}

/// A row of the editor without a left side is no rule to JFLAP.
fn rules(root: Node, reader: &mut Reader) -> Vec<Rule> {
    let side = |rule: Node, names: [&str; 2]| field(names.into_iter().find_map(|name| child(rule, name)), rule);
    let rows = root.descendants().filter(|node| node.has_tag_name("production") || child(*node, "lhs").is_some());
    let rules = rows.map(|row| Rule { left: side(row, ["left", "lhs"]), right: side(row, ["right", "rhs"]) });
    let (rules, unfinished): (Vec<Rule>, Vec<Rule>) = rules.partition(|rule| !rule.left.text.trim().is_empty());
    for Rule { right, .. } in unfinished.iter().filter(|row| !row.right.text.trim().is_empty()) {
        let message = format!("the row with `{}` has no left side, and was left out", excerpt(&right.text));
        reader.say(Diagnostic::warning(message).at(right.span).hint("give it its variable").about(Cause::UselessPart));
    }
    rules
}

/// The names in one of JFLAP 8's declarations.
fn listed<'a>(root: Node<'a, 'a>, declaration: &str) -> impl Iterator<Item = &'a str> + use<'a> {
    structure(root, declaration).into_iter().flat_map(texts)
}

impl Symbols {
    /// A capital with a rule of its own is a variable even if the alphabet has it.
    fn new(root: Node, rules: &[Rule], alphabet: &Alphabet) -> Symbols {
        let mut symbols = Symbols::default();
        let left_sides = rules.iter().map(|rule| rule.left.text.trim());
        let lone_capitals = left_sides.filter(|left| left.len() == 1 && left.starts_with(char::is_uppercase));
        for name in listed(root, "variable_alph").chain(lone_capitals) {
            symbols.declared.add(name, Role::Variable);
        }
        for name in listed(root, "terminal_alph").chain(alphabet.declared().iter().map(String::as_str)) {
            symbols.declared.add(name, Role::Terminal);
        }
        symbols
    }

    fn variable(&mut self, name: &str, span: Span, reader: &mut Reader) -> Variable {
        let index = self.variables.intern(name.to_owned());
        reader.layout.names.resize(self.variables.len(), span);
        Variable::new(index)
    }

    fn add_productions(
        &mut self,
        rule: &Rule,
        productions: &mut Vec<Production>,
        reader: &mut Reader,
    ) -> Result<(), Diagnostic> {
        let left = self.form(&rule.left.text, rule.left.span, reader)?;
        if variables_in(&left).next().is_none() {
            let fault = Diagnostic::error("the left side of this rule has no variable").at(rule.left.span);
            return Err(fault.hint("in JFLAP, variables are capital letters").about(Cause::Syntax));
        }
        let span = rule.right.span;
        let has_bars = rule.right.text.contains('|') && self.declared.get("|").is_none();
        if has_bars {
            reader.read_as(span, "|", "separating alternatives; JFLAP would take it for a letter");
        }
        for alternative in rule.right.text.split(|sign| has_bars && sign == '|') {
            let right = self.form(alternative, span, reader)?;
            productions.push(Production { left: left.clone(), right });
            reader.layout.items.push(span);
            // Each alternative has a copy of the left side, so that is capped too.
            if productions.len() > limit::RULES || left.len() > limit::NAME_BYTES {
                return Err(Diagnostic::too_many("rules", limit::RULES).at(span));
            }
        }
        Ok(())
    }

    fn form(&mut self, text: &str, span: Span, reader: &mut Reader) -> Result<Vec<Item>, Diagnostic> {
        let is_lone_e = text.trim() == "e" && !reader.declared.is_open();
        let mut items = Vec::new();
        let mut rest = text;
        while let Some(character) = rest.chars().next() {
            let known = self.declared.longest(rest);
            let (name, after) = rest.split_at(known.map_or(character.len_utf8(), |(length, _)| length));
            rest = after;
            let role = match known {
                Some((_, role)) => role,
                None if "λεΛϵ".contains(character) || is_lone_e => {
                    reader.read_as(span, name, "ε; JFLAP would take it for a letter");
                    continue;
                }
                None if character.is_whitespace() => continue,
                None if character.is_uppercase() => Role::Variable,
                None => Role::Terminal,
            };
            items.push(match role {
                Role::Variable => Item::Variable(self.variable(name, span, reader)),
                Role::Terminal => Item::Terminal(reader.symbol(name, span)?),
            });
        }
        Ok(items)
    }
}
