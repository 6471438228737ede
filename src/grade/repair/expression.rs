//! Edits to a regular expression: one symbol, one operator, or one pair of brackets.

use super::edit::{Edit, Editable, Splice, Variant};
use super::packed;
use super::samples::{Batch, Positions};
use super::site::{Site, span_of_tokens};
use crate::model::{Budget, Model, Work, symbols};
use crate::notation::regex::{self, Token};
use crate::notation::{Conventions, Plus, Reading, Span, write};

const OPERATORS: [Token; 3] = [Token::STAR, Token::PLUS, Token::Or];
/// The pairs of brackets grow with the square of the length, and come last, where the budget seldom reaches.
const MOST_WRAPS: usize = 300;

pub struct Expression<'a> {
    tokens: Vec<Token>,
    letters: Vec<Token>,
    reading: &'a Reading,
    plus: Option<Plus>,
}

impl<'a> Expression<'a> {
    pub fn new(reading: &'a Reading, conventions: &Conventions) -> Self {
        Expression {
            tokens: reading.layout.tokens.iter().map(|(token, _)| token.clone()).collect(),
            letters: symbols(reading.alphabet.size()).map(Token::Letter).collect(),
            reading,
            plus: conventions.plus,
        }
    }

    fn written(&self, token: &Token, text: &str) -> String {
        // A new union is spelt as the student spells the others.
        let own_union = self.reading.layout.tokens.iter().find(|(own, _)| *own == Token::Or);
        let usual_union = if self.plus == Some(Plus::Union) { "+" } else { "|" };
        let spelling = match token {
            Token::Letter(symbol) => return write::regex_symbol(*symbol, &self.reading.alphabet),
            Token::Or => own_union.and_then(|(_, span)| text.get(span.range())).unwrap_or(usual_union),
            Token::Open => "(",
            Token::Close => ")",
            Token::Repeat(0, None) => "*",
            Token::Repeat(1, None) if self.plus == Some(Plus::Repeat) => "+",
            Token::Repeat(1, None) => "^+",
            Token::Repeat(..) => "?",
            Token::Epsilon | Token::Class(_) => "ε",
        };
        spelling.to_owned()
    }

    /// Gap `i` lies before token `i`.
    fn follows_operand(&self, gap: usize) -> bool {
        gap > 0 && self.tokens[gap - 1].ends_operand()
    }

    fn is_repeat(&self, index: usize) -> bool {
        matches!(self.tokens.get(index), Some(Token::Repeat(..)))
    }

    /// The places between tokens where something can go without parting an operand from its repetition.
    fn gaps(&self) -> impl Iterator<Item = usize> {
        (0..=self.tokens.len()).filter(|&gap| !self.is_repeat(gap))
    }

    fn add_replacements(&self, edits: &mut Vec<Edit<Token>>) {
        let is_operand = |token: &Token| matches!(token, Token::Letter(_) | Token::Class(_) | Token::Epsilon);
        for (rank, letter) in self.letters.iter().enumerate() {
            let first = edits.len();
            let others = self.tokens.iter().enumerate().filter(|(_, token)| is_operand(token) && *token != letter);
            edits.extend(others.map(|(index, _)| Edit::replace(index, letter.clone())));
            // People list symbols in order, so of two equal repairs of `a|a`, the likelier gives `a|b`.
            if rank > 0 {
                edits[first..].reverse();
            }
        }
        for (index, token) in self.tokens.iter().enumerate() {
            if matches!(token, Token::Repeat(..) | Token::Or) {
                let others = OPERATORS.into_iter().filter(|other| other != token);
                edits.extend(others.map(|other| Edit::replace(index, other)));
            }
            if !matches!(token, Token::Open | Token::Close) {
                edits.push(Edit::remove(index));
            }
        }
    }

    fn add_single_tokens(&self, edits: &mut Vec<Edit<Token>>) {
        for gap in self.gaps() {
            if self.follows_operand(gap) && !self.is_repeat(gap - 1) {
                edits.extend([Token::STAR, Token::PLUS].map(|sign| Edit::insert(gap, vec![sign])));
            }
            edits.extend(self.letters.iter().map(|letter| Edit::insert(gap, vec![letter.clone()])));
            if self.follows_operand(gap) && !matches!(self.tokens.get(gap), None | Some(Token::Close | Token::Or)) {
                edits.push(Edit::insert(gap, vec![Token::Or]));
            }
        }
    }

    /// A repeated symbol anywhere, an optional one at either end, and one more alternative.
    fn add_short_parts(&self, edits: &mut Vec<Edit<Token>>) {
        for gap in self.gaps() {
            for letter in &self.letters {
                edits.push(Edit::insert(gap, vec![letter.clone(), Token::STAR]));
                if gap == 0 || gap == self.tokens.len() {
                    let optional = vec![Token::Open, letter.clone(), Token::Or, Token::Epsilon, Token::Close];
                    edits.push(Edit::insert(gap, optional));
                }
            }
            if matches!(self.tokens.get(gap), None | Some(Token::Close)) {
                let alternatives = self.letters.iter().chain([&Token::Epsilon]);
                edits.extend(alternatives.map(|new| Edit::insert(gap, vec![Token::Or, new.clone()])));
            }
        }
    }

    /// Brackets where they change the meaning, and brackets with a repetition.
    fn add_wraps(&self, edits: &mut Vec<Edit<Token>>) {
        let most = edits.len() + MOST_WRAPS;
        for from in self.gaps() {
            let starts_operand = !matches!(self.tokens.get(from), None | Some(Token::Or | Token::Close));
            if starts_operand && edits.len() < most {
                self.add_wraps_from(from, edits);
            }
        }
    }

    /// The pairs whose opening bracket stands in the gap `from`.
    fn add_wraps_from(&self, from: usize, edits: &mut Vec<Edit<Token>>) {
        let mut depth = 0;
        let mut has_union = false;
        for to in from + 1..=self.tokens.len() {
            match self.tokens[to - 1] {
                Token::Open => depth += 1,
                Token::Close if depth == 0 => break,
                Token::Close => depth -= 1,
                Token::Or => has_union |= depth == 0,
                Token::Letter(_) | Token::Class(_) | Token::Epsilon | Token::Repeat(..) => {}
            }
            let is_one_token = to == from + 1;
            if depth > 0 || is_one_token || !self.follows_operand(to) {
                continue;
            }
            let wrap = |close: Vec<Token>| {
                Edit::Wrap(Splice { old: from..from, new: vec![Token::Open] }, Splice { old: to..to, new: close })
            };
            if self.is_repeat(to) || has_union {
                edits.push(wrap(vec![Token::Close]));
            }
            if !self.is_repeat(to) {
                edits.extend([Token::STAR, Token::PLUS].map(|sign| wrap(vec![Token::Close, sign])));
            }
        }
    }
}

impl Editable for Expression<'_> {
    type Part = Token;

    fn parts(&self) -> &[Token] {
        &self.tokens
    }

    fn only_grows(&self) -> bool {
        false
    }

    fn edits(&self) -> Vec<Edit<Token>> {
        let mut edits = Vec::new();
        self.add_replacements(&mut edits);
        self.add_single_tokens(&mut edits);
        self.add_short_parts(&mut edits);
        self.add_wraps(&mut edits);
        edits
    }

    fn accepted(&self, variant: &Variant<Token>, batch: &Batch, budget: &mut Budget) -> Work<Option<Positions>> {
        packed::expression(&variant.parts, batch, budget, |_, _| {})
    }

    fn rebuilt(&self, variant: &Variant<Token>) -> Option<Model> {
        regex::parse(variant.parts.iter().copied()).ok().map(Model::Regex)
    }

    fn site(&self, edit: &Edit<Token>) -> Site {
        match edit {
            Edit::Splice(splice) => Site::Tokens(splice.old.clone()),
            Edit::Wrap(open, close) => Site::Tokens(open.old.start..close.old.end),
            Edit::Flip(_) => unreachable!("an expression has no states"),
        }
    }

    fn patches(&self, edits: &[&Edit<Token>], text: &str) -> Option<Vec<(Span, String)>> {
        let gap = self.reading.alphabet.separator();
        let patch = |splice: &Splice<Token>| {
            let new = splice.new.iter().map(|token| format!("{gap}{}{gap}", self.written(token, text)));
            (span_of_tokens(&splice.old, &self.reading.layout), new.collect())
        };
        Some(edits.iter().flat_map(|edit| edit.splices()).map(patch).collect())
    }
}
