//! What the text of a grammar can say.

use crate::notation::page::Phrase;

#[derive(Clone, Debug)]
pub enum Statement<'a> {
    Rule(Rule<'a>),
    Start(Phrase<'a>),
    /// A list of variables, which may name some that have no rules.
    Variables(Phrase<'a>),
    /// `V = {S, T}` or `S = X`, whose meaning comes from a tuple or from custom.
    Definition {
        name: Phrase<'a>,
        value: Phrase<'a>,
    },
    /// The places of `G = (V, Σ, P, S)`.
    Tuple(Vec<Phrase<'a>>),
}

impl<'a> Statement<'a> {
    pub fn rule(&self) -> Option<&Rule<'a>> {
        if let Statement::Rule(rule) = self { Some(rule) } else { None }
    }

    pub fn start(&self) -> Option<Phrase<'a>> {
        if let Statement::Start(name) = self { Some(*name) } else { None }
    }

    pub fn tuple(&self) -> Option<&[Phrase<'a>]> {
        if let Statement::Tuple(places) = self { Some(places) } else { None }
    }

    /// The value that it gives this name, if it is a definition.
    pub fn value_of(&self, wanted: &str) -> Option<Phrase<'a>> {
        let Statement::Definition { name, value } = self else { return None };
        (name.as_str() == wanted).then_some(*value)
    }
}

#[derive(Clone, Debug)]
pub struct Rule<'a> {
    pub left: Phrase<'a>,
    /// An empty one is ε, unless it is the last and the next line goes on with the rule.
    pub alternatives: Vec<Phrase<'a>>,
    pub link: Link,
    /// The signs that stand for others, each with what it was read as.
    pub respelt: Vec<(Phrase<'a>, &'static str)>,
    pub tail: Option<Tail<'a>>,
}

/// How a rule's alternatives are joined to its left side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Arrow,
    /// `⇒`, which may as well be a step of a derivation.
    DoubleArrow,
    Equals,
    Colon,
    /// `(S, aSb)`.
    Pair,
    /// A line that starts with a bar, and so goes on with the rule above.
    Bar,
    /// A line of nothing but symbols, after a rule that ends in a bar or an arrow.
    Wrapped,
}

/// Words that follow the last alternative with nothing to set them off. They were taken for a remark.
#[derive(Clone, Copy, Debug)]
pub struct Tail<'a> {
    pub words: Phrase<'a>,
    /// Nothing in them shows that they are prose, so they may be misspelt names.
    pub may_be_slip: bool,
}

impl<'a> Rule<'a> {
    pub fn new(left: Phrase<'a>, alternatives: Vec<Phrase<'a>>, link: Link) -> Self {
        Rule { left, alternatives, link, respelt: Vec::new(), tail: None }
    }

    pub fn is_open(&self) -> bool {
        self.alternatives.last().is_none_or(|last| last.is_empty())
    }
}
