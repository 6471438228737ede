//! Edits to a regular expression: one symbol, one operator, or one pair of brackets.

use super::{Edit, Editable};
use crate::model::{Model, State, symbols};
use crate::notation::regex::{self, Token};
use crate::notation::{Conventions, Diagnostic, Plus, Reading, Span, write};

pub struct Expression<'a> {
    tokens: Vec<Token>,
    reading: &'a Reading,
    plus: Option<Plus>,
}

impl<'a> Expression<'a> {
    pub fn new(reading: &'a Reading, conventions: &Conventions) -> Self {
        Expression {
            tokens: reading.layout.tokens.iter().map(|(token, _)| token.clone()).collect(),
            reading,
            plus: conventions.plus,
        }
    }

    /// Of some tokens, or for none, of the gap before the next.
    fn span(&self, range: &std::ops::Range<usize>) -> Span {
        let tokens = &self.reading.layout.tokens;
        let gap = range.start.checked_sub(1).map_or(tokens[0].1.start, |before| tokens[before].1.end);
        if range.is_empty() { Span { start: gap, end: gap } } else { tokens[range.start].1.to(tokens[range.end - 1].1) }
    }

    fn written(&self, token: &Token, text: &str) -> String {
        let own_spelling = self
            .reading
            .layout
            .tokens
            .iter()
            .find(|(own, _)| own == token && *token == Token::Or)
            .map(|(_, span)| &text[span.range()]);
        let is_union = self.plus == Some(Plus::Union);
        own_spelling
            .unwrap_or(match token {
                Token::Letter(symbol) => return write::regex_symbol(*symbol, &self.reading.alphabet),
                Token::Or => {
                    if is_union {
                        "+"
                    } else {
                        "|"
                    }
                }
                Token::Open => "(",
                Token::Close => ")",
                Token::Repeat(0, None) => "*",
                Token::Repeat(1, None) => {
                    if self.plus == Some(Plus::Repeat) {
                        "+"
                    } else {
                        "^+"
                    }
                }
                Token::Repeat(..) => "?",
                Token::Epsilon | Token::Class(_) => "ε",
            })
            .to_owned()
    }
}

impl Editable for Expression<'_> {
    type Part = Token;

    fn parts(&self) -> &[Token] {
        &self.tokens
    }

    fn edits(&self) -> Vec<Edit<Token>> {
        let (tokens, count) = (&self.tokens, self.tokens.len());
        let letters: Vec<Token> = symbols(self.reading.alphabet.size()).map(Token::Letter).collect();
        let (operators, mut edits) = ([Token::STAR, Token::PLUS, Token::Or], Vec::new());
        for (index, token) in
            tokens.iter().enumerate().filter(|(_, token)| !matches!(token, Token::Open | Token::Close))
        {
            let others = if matches!(token, Token::Repeat(..) | Token::Or) { &operators[..] } else { &letters };
            edits
                .extend(others.iter().filter(|other| *other != token).map(|other| Edit::replace(index, other.clone())));
            edits.push(Edit::remove(index));
        }
        let follows_operand = |index: usize| index > 0 && tokens[index - 1].ends_operand();
        let is_repeat = |index: usize| matches!(tokens.get(index), Some(Token::Repeat(..)));
        for index in (0..=count).filter(|&index| !is_repeat(index)) {
            let may_repeat = follows_operand(index) && !is_repeat(index - 1);
            edits.extend(
                operators
                    .iter()
                    .filter(|operator| may_repeat || **operator == Token::Or && follows_operand(index))
                    .map(|operator| Edit::insert(index, vec![operator.clone()])),
            );
            for letter in &letters {
                let optional = vec![Token::Open, letter.clone(), Token::Or, Token::Epsilon, Token::Close];
                let at_an_end = (index == 0 || index == count).then_some(optional);
                edits.extend(
                    [vec![letter.clone()], vec![letter.clone(), Token::STAR]]
                        .into_iter()
                        .chain(at_an_end)
                        .map(|new| Edit::insert(index, new)),
                );
            }
            if matches!(tokens.get(index), None | Some(Token::Close)) {
                edits.extend(
                    letters
                        .iter()
                        .chain([&Token::Epsilon])
                        .map(|new| Edit::insert(index, vec![Token::Or, new.clone()])),
                );
            }
        }
        for from in (0..count).filter(|&from| !is_repeat(from) && !matches!(tokens[from], Token::Or | Token::Close)) {
            let mut depth = 0;
            for to in from + 1..=count {
                depth += i32::from(tokens[to - 1] == Token::Open) - i32::from(tokens[to - 1] == Token::Close);
                if depth < 0 {
                    break;
                }
                let wrapped = |close: Vec<Token>| Edit::Splice(vec![(from..from, vec![Token::Open]), (to..to, close)]);
                if depth == 0 && to - from > 1 && follows_operand(to) {
                    edits.extend(
                        (is_repeat(to) || tokens[from..to].contains(&Token::Or)).then(|| wrapped(vec![Token::Close])),
                    );
                    edits.extend((!is_repeat(to)).then(|| wrapped(vec![Token::Close, Token::STAR])));
                }
            }
        }
        edits
    }

    fn rebuilt(&self, tokens: Vec<Token>, _: &[State]) -> Option<Model> {
        regex::parse(tokens.iter()).ok().map(Model::Regex)
    }

    fn place(&self, edit: &Edit<Token>) -> Diagnostic {
        let Edit::Splice(splices) = edit else { unreachable!("an expression has no states") };
        let range = splices[0].0.start..splices[splices.len() - 1].0.end;
        let message = match (splices.len(), range.is_empty()) {
            (1, true) => "something is missing here",
            (1, false) => "look at this symbol or operator",
            _ => "look at how this part is grouped or repeated",
        };
        if !self.reading.layout.source.can_be_quoted() {
            Diagnostic::note(format!("{message}: at position {} of the expression", range.start + 1))
        } else {
            Diagnostic::note(message).at(self.span(&range))
        }
    }

    fn patches(&self, edits: &[&Edit<Token>], text: &str) -> Option<Vec<(Span, String)>> {
        let splices = edits.iter().flat_map(|edit| if let Edit::Splice(splices) = edit { &splices[..] } else { &[] });
        let gap = self.reading.alphabet.separator();
        Some(
            splices
                .map(|(range, new)| {
                    (
                        self.span(range),
                        new.iter().map(|token| format!("{gap}{}{gap}", self.written(token, text))).collect(),
                    )
                })
                .collect(),
        )
    }
}
