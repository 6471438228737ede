//! From the text of a regular expression to its tokens. Every sign with two meanings gets one of them here.

use super::Token;
use crate::document::Text;
use crate::model::{Symbol, symbols};
use crate::notation::keywords::spells_epsilon;
use crate::notation::{Cause, Diagnostic, Plus, Reader, Span};

#[derive(Clone, Copy)]
pub struct Choices {
    pub plus: Plus,
    /// The course has said what `+` means.
    pub plus_is_fixed: bool,
    pub dot_is_any: bool,
    pub other_braces: bool,
    /// In algebra, `1` is the empty word.
    pub one_is_epsilon: bool,
    /// A symbol such as `+` is the operator where it stands as one would.
    pub signs_are_notation: bool,
}

impl Default for Choices {
    fn default() -> Self {
        Choices {
            plus: Plus::Union,
            plus_is_fixed: false,
            dot_is_any: false,
            other_braces: false,
            one_is_epsilon: false,
            signs_are_notation: false,
        }
    }
}

#[derive(Default)]
pub struct Lexer {
    choices: Choices,
    /// Another line follows the one that is being read.
    pub line_goes_on: bool,
    pub tokens: Vec<(Token, Span)>,
    pub doubtful_plus: Option<Span>,
    pub doubtful_dot: Option<Span>,
    pub doubtful_braces: Option<Span>,
    pub doubtful_one: Option<Span>,
    pub doubtful_sign: Option<Span>,
}

/// What is left of a line.
#[derive(Clone, Copy)]
struct Rest<'t> {
    line: &'t Text,
    start: usize,
    end: usize,
}

impl<'t> Rest<'t> {
    fn as_str(self) -> &'t str {
        &self.line.as_str()[self.start..self.end]
    }

    /// Of its first bytes.
    fn span(self, length: usize) -> Span {
        self.line.span(self.start..self.start + length)
    }

    fn error(self, length: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span(length)).about(Cause::Syntax)
    }
}

fn starts_operand(text: &str) -> bool {
    let text = text.trim_start();
    let is_lambda = text.strip_prefix('^').is_some_and(ends_alternative);
    is_lambda || text.starts_with(|c| !")]}|∪*+?^·".contains(c))
}

fn ends_alternative(text: &str) -> bool {
    text.trim_start().chars().next().is_none_or(|next| ")|".contains(next))
}

/// What lies between `text`'s first character and `close`, if that comes soon.
fn enclosed(text: &str, close: char) -> Option<&str> {
    /// A class that lists every symbol of a large alphabet is shorter.
    const LONGEST: usize = 400;
    text[1..].char_indices().take(LONGEST).find(|&(_, c)| c == close).map(|(end, _)| &text[1..=end])
}

fn count(text: &str) -> Option<usize> {
    let digits = text.trim();
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| digits.parse().unwrap_or(usize::MAX))
}

impl Lexer {
    pub fn new(choices: Choices) -> Lexer {
        Lexer { choices, ..Lexer::default() }
    }

    pub fn read(&mut self, line: &Text, reader: &mut Reader) -> Result<(), Diagnostic> {
        let mut rest = Rest { line, start: 0, end: line.len() };
        // As programming languages and text editors enclose an expression.
        for (open, close) in [("/", '/'), ("r\"", '"'), ("r'", '\''), ("\"", '"')] {
            let inner = rest.as_str().strip_prefix(open).and_then(|inner| inner.strip_suffix(close));
            let is_notation = !open.contains(|sign| reader.declared.uses(sign));
            if is_notation && inner.is_some_and(|inner| !inner.is_empty() && !inner.contains(close)) {
                rest = Rest { start: rest.start + open.len(), end: rest.end - 1, ..rest };
            }
        }
        loop {
            rest.start = rest.end - rest.as_str().trim_start().len();
            if rest.start == rest.end {
                return Ok(());
            }
            let (length, token) = self.token(rest, reader)?;
            self.tokens.extend(token.map(|token| (token, rest.span(length))));
            rest.start += length;
        }
    }

    fn follows_operand(&self) -> bool {
        self.tokens.last().is_some_and(|(token, _)| token.ends_operand())
    }

    fn token(&mut self, rest: Rest, reader: &mut Reader) -> Result<(usize, Option<Token>), Diagnostic> {
        let text = rest.as_str();
        let first = text.chars().next().unwrap_or_default();
        let (sign, after) = text.split_at(first.len_utf8());
        let span = rest.span(sign.len());
        let follows_operand = self.follows_operand();
        let word = ["epsilon", "lambda", "empty", "null", "eps"]
            .into_iter()
            .find_map(|word| text.get(..word.len()).filter(|start| start.eq_ignore_ascii_case(word)));
        if let Some(word) = word.filter(|word| reader.is_epsilon(word, span)) {
            return Ok((word.len(), Some(Token::Epsilon)));
        }
        if (text.starts_with("or ") || text.starts_with("OR "))
            && follows_operand
            && reader.declared_word(&text[..2]).is_none()
        {
            reader.read_as(span, &text[..2], "union");
            return Ok((2, Some(Token::Or)));
        }
        if text.starts_with("L(") && self.tokens.is_empty() && !reader.declared.has("L") {
            return Ok((1, None));
        }
        if let Some(token) = self.as_notation(rest, first, reader) {
            self.doubtful_sign.get_or_insert(span);
            if self.choices.signs_are_notation {
                return Ok((1, token));
            }
        }
        if let Some((symbol, length)) =
            reader.declared.longest_prefix(text).filter(|&(_, length)| length > 1 || !"()*|".contains(first))
        {
            return Ok((length, Some(Token::Letter(symbol))));
        }
        let any = Token::Class(symbols(reader.alphabet.size()).collect());
        let token = match first {
            '(' => Token::Open,
            ')' | ']' | '}' => Token::Close,
            '|' | '∪' | '∨' | ',' => Token::Or,
            '*' => Token::STAR,
            '?' => Token::Repeat(0, Some(1)),
            'ε' | 'λ' => Token::Epsilon,
            '∅' => Token::Class(Vec::new()),
            '_' if !follows_operand && !reader.declared.is_open() => {
                reader.read_as(span, sign, "ε");
                Token::Epsilon
            }
            'Σ' => any,
            '·' => return Ok((sign.len(), None)),
            '+' => self.plus(after, span),
            '.' if follows_operand && starts_operand(after) && !self.choices.dot_is_any => {
                self.doubtful_dot.get_or_insert(span);
                return Ok((1, None));
            }
            '.' => any,
            // A program's expression is anchored with these, which match no symbol.
            '^' if !follows_operand && starts_operand(after) => return Ok((1, None)),
            '$' if follows_operand && !reader.declared.is_open() && ends_alternative(after) => return Ok((1, None)),
            // Some books write a capital lambda so.
            '^' if !follows_operand => {
                reader.read_as(span, sign, "ε");
                Token::Epsilon
            }
            '1' if self.choices.one_is_epsilon => Token::Epsilon,
            '1' if !reader.declared.is_open() => {
                self.doubtful_one.get_or_insert(span);
                Token::Letter(reader.symbol(sign, span)?)
            }
            '^' => return power(rest, reader).map(|(length, token)| (length, Some(token))),
            '{' => return Ok(self.brace(rest, reader)),
            '[' => return class(rest, reader),
            '\\' | '"' | '\'' => return quoted(rest, first, reader),
            'U' | 'u' | 'v' if follows_operand && starts_operand(after) && !reader.declared.is_open() => {
                reader.read_as(span, sign, "union");
                Token::Or
            }
            _ if spells_epsilon(sign) && reader.is_epsilon(sign, span) => Token::Epsilon,
            '→' | '⇒' | '=' | ':' => {
                return Err(rest
                    .error(sign.len(), format!("`{sign}` has no meaning in a regular expression"))
                    .hint("write one such as `(a|b)*ab`"));
            }
            _ => Token::Letter(reader.symbol(sign, span)?),
        };
        Ok((sign.len(), Some(token)))
    }

    /// Between two operands `+` may be union. Anywhere else it is only if the course has said so.
    fn plus(&mut self, after: &str, span: Span) -> Token {
        let is_fixed = self.choices.plus_is_fixed;
        let operand_follows = starts_operand(after) || (after.is_empty() && (is_fixed || self.line_goes_on));
        let can_be_union = self.follows_operand() && operand_follows;
        if can_be_union && !is_fixed {
            self.doubtful_plus.get_or_insert(span);
        }
        let is_union = self.choices.plus == Plus::Union && (can_be_union || is_fixed || !self.follows_operand());
        if is_union { Token::Or } else { Token::PLUS }
    }

    /// What a sign would be as notation, if it may be a symbol too and stands where that notation would: the `+` of
    /// `(0|1)+` and of `0 + 1`, or a dot at the very end, which would only close the sentence.
    fn as_notation(&self, rest: Rest, sign: char, reader: &Reader) -> Option<Option<Token>> {
        let (last, _) = self.tokens.last().filter(|(token, _)| token.ends_operand())?;
        let after = &rest.as_str()[sign.len_utf8()..];
        let is_spaced = rest.line.as_str()[..rest.start].ends_with(' ') && after.starts_with(' ');
        let follows_group = matches!(last, Token::Close | Token::Class(_));
        match sign {
            '.' if after.is_empty() && !self.line_goes_on => Some(None),
            _ if !reader.declared.uses(sign) => None,
            '+' if is_spaced && starts_operand(after) => Some(Some(Token::Or)),
            '+' if follows_group || ends_alternative(after) => Some(Some(Token::PLUS)),
            '?' if follows_group => Some(Some(Token::Repeat(0, Some(1)))),
            _ => None,
        }
    }

    /// `{2,5}` counts copies, and `{a, b}` is a set. Over an alphabet of digits `{0,1}` can be either.
    fn brace(&mut self, rest: Rest, reader: &Reader) -> (usize, Option<Token>) {
        let opens_set = (1, Some(Token::Open));
        let text = rest.as_str();
        let Some(inside) = enclosed(text, '}') else { return opens_set };
        let length = inside.len() + "{}".len();
        if inside.trim().is_empty() {
            return (length, Some(Token::Class(Vec::new())));
        }
        let Some((min, max)) = bounds(inside) else { return opens_set };
        if !self.follows_operand() {
            return opens_set;
        }
        let mut items = inside.split(',').map(str::trim);
        if items.clone().all(|item| !item.is_empty() && reader.declared_word(item).is_some()) {
            self.doubtful_braces.get_or_insert(rest.span(1));
            let looks_like_set = matches!(self.tokens.last(), Some((Token::Repeat(..), _)))
                || items.any(|item| item.len() > 1 && item.starts_with('0'))
                || text[length..].starts_with(['*', '^'])
                || max.is_some_and(|max| max < min);
            if looks_like_set != self.choices.other_braces {
                return opens_set;
            }
        }
        (length, Some(Token::Repeat(min, max)))
    }
}

/// The fewest and the most copies that `2`, `2,`, `,5` or `2,5` allows.
fn bounds(text: &str) -> Option<(usize, Option<usize>)> {
    match text.split_once(',') {
        None => count(text).map(|copies| (copies, Some(copies))),
        Some((min, max)) if max.trim().is_empty() => Some((count(min)?, None)),
        Some(("", max)) => Some((0, Some(count(max)?))),
        Some((min, max)) => Some((count(min)?, Some(count(max)?))),
    }
}

fn power(rest: Rest, reader: &Reader) -> Result<(usize, Token), Diagnostic> {
    let after = &rest.as_str()[1..];
    let grouped = if after.starts_with('(') { enclosed(after, ')') } else { None };
    let digits = after.bytes().take_while(u8::is_ascii_digit).count();
    // In `0^21` over digits, the exponent is one digit, as in LaTeX.
    let has_digits = reader.declared.uses('0') || reader.declared.uses('1');
    let plain_length = if has_digits { 1 } else { digits.max(1) };
    let plain = after.get(..plain_length);
    let token = match grouped.or(plain).map(str::trim) {
        Some("*") => Some(Token::STAR),
        Some("+") => Some(Token::PLUS),
        other => other.and_then(count).map(|copies| Token::Repeat(copies, Some(copies))),
    };
    let length = 1 + grouped.map_or(plain.map_or(0, str::len), |inside| inside.len() + 2);
    let fault = || {
        rest.error(1, "an exponent must be `*`, `+` or a number")
            .hint("a regular expression has no variables such as n")
    };
    Ok((length, token.ok_or_else(fault)?))
}

/// `[a-c]` and `[^a]` are classes; square brackets around anything with an operator only group.
fn class(rest: Rest, reader: &mut Reader) -> Result<(usize, Option<Token>), Diagnostic> {
    let text = rest.as_str();
    let is_operator = |c: char| "[(|∪+*ε".contains(c) && !reader.declared.uses(c);
    let Some(inside) = enclosed(text, ']').filter(|inside| !inside.contains(is_operator)) else {
        return Ok((1, Some(Token::Open)));
    };
    let span = rest.span(inside.len() + 2);
    let listed = inside.strip_prefix('^').unwrap_or(inside);
    let mut members = Vec::new();
    let characters: Vec<char> = listed.chars().filter(|&sign| sign != '\\' || reader.declared.uses(sign)).collect();
    let mut rest = &characters[..];
    while !rest.is_empty() {
        if let [from, '-', to, tail @ ..] = rest {
            members.extend(range(*from, *to, span, reader)?);
            rest = tail;
        } else {
            let run = rest.windows(3).position(|three| three[1] == '-').unwrap_or(rest.len());
            let letters: String = rest[..run].iter().filter(|&&c| c != ',' || reader.declared.has(",")).collect();
            members.extend(reader.word(&letters, span)?);
            rest = &rest[run..];
        }
    }
    if listed.len() < inside.len() {
        members = symbols(reader.alphabet.size()).filter(|symbol| !members.contains(symbol)).collect();
    }
    Ok((inside.len() + 2, Some(Token::Class(members))))
}

/// The symbols of the alphabet between two characters.
pub fn range(from: char, to: char, span: Span, reader: &mut Reader) -> Result<Vec<Symbol>, Diagnostic> {
    if reader.declared.is_open() {
        return (from..=to).map(|c| reader.symbol(c.encode_utf8(&mut [0; 4]), span)).collect();
    }
    let is_within = |name: &str| name.parse().is_ok_and(|character: char| (from..=to).contains(&character));
    Ok(symbols(reader.declared.size()).filter(|&symbol| is_within(reader.declared.name(symbol))).collect())
}

fn quoted(rest: Rest, mark: char, reader: &mut Reader) -> Result<(usize, Option<Token>), Diagnostic> {
    let text = rest.as_str();
    let escaped = || text[1..].chars().next().filter(|c| !c.is_alphabetic()).map(|c| &text[1..=c.len_utf8()]);
    let name = if mark == '\\' { escaped() } else { enclosed(text, mark) };
    let Some(name) = name else {
        return Err(rest
            .error(1, format!("this `{mark}` cannot be read"))
            .hint("write an operator as a letter with `\\*` or `'*'`"));
    };
    let length = name.len() + if mark == '\\' { 1 } else { 2 };
    let token = if name.is_empty() { Token::Epsilon } else { Token::Letter(reader.symbol(name, rest.span(length))?) };
    Ok((length, Some(token)))
}
