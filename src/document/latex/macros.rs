//! Expands the commands that a file defines for itself.
//!
//! The tokens of a macro's body are put back in front of the input, with its arguments filled in, and are read again.
//! Each token put back is paid for from an allowance in proportion to the file's size, so the cost is linear even if a
//! macro calls itself. Once the allowance is spent, a macro stays in the text as an unknown command does.

use super::commands;
use super::tokens::{Kind, Token, Tokens};
use crate::document::Span;
use rustc_hash::FxHashMap;

/// Honest macros put back far fewer tokens than this for each byte of their file.
const TOKENS_PER_BYTE: usize = 2;
/// A short file may use long macros often.
const TOKENS_FOR_ANY_FILE: usize = 50_000;

struct Macro<'a> {
    parameters: usize,
    /// The first argument if it is optional and left out.
    default: Option<Vec<Token<'a>>>,
    body: Vec<Token<'a>>,
}

impl<'a> Macro<'a> {
    /// Reads `#1#2{body}`.
    fn after_def(input: &mut Input<'a>) -> Self {
        let mut parameters = 0;
        while input.take(Kind::Character('#')) {
            input.next();
            parameters += 1;
        }
        Macro { parameters, default: None, body: input.argument() }
    }

    /// Reads `[2][default]{body}`.
    fn after_newcommand(input: &mut Input<'a>) -> Self {
        let mut parameters = 0;
        if let Some([Token { kind: Kind::Character(digit), .. }]) = input.optional().as_deref() {
            parameters = digit.to_digit(10).unwrap_or(0) as usize;
        }
        let default = input.optional();
        Macro { parameters, default, body: input.argument() }
    }
}

pub struct Macros<'a> {
    by_name: FxHashMap<&'a str, Macro<'a>>,
    allowance: usize,
    /// Where macros and TikZ styles were defined, in the order of the file.
    pub definitions: Vec<Span>,
}

impl<'a> Macros<'a> {
    pub fn new(file_size: usize) -> Self {
        let allowance = TOKENS_FOR_ANY_FILE + TOKENS_PER_BYTE * file_size;
        Macros { by_name: FxHashMap::default(), allowance, definitions: Vec::new() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    pub fn expand(&mut self, tokens: Tokens<'a>) -> Vec<Token<'a>> {
        let mut input = Input { tokens, put_back: Vec::new(), end: 0 };
        let mut output = Vec::new();
        while let Some(token) = input.next() {
            let Kind::Command(name) = token.kind else {
                let kind = if let Kind::Original(name) = token.kind { Kind::Command(name) } else { token.kind };
                output.push(Token { kind, ..token });
                continue;
            };
            if is_definition(name) {
                let is_in_file = input.put_back.is_empty();
                self.define(name, &mut input);
                if is_in_file {
                    self.definitions.push(Span::from(token.span.start..input.end.max(token.span.end)));
                }
            } else if self.allowance > 0 && self.has(name) {
                self.call(name, token.span, &mut input);
            } else {
                output.push(token);
            }
        }
        output
    }

    fn define(&mut self, definer: &str, input: &mut Input<'a>) {
        input.take(Kind::Character('*'));
        let name = input.argument();
        let defined = match definer {
            "tikzset" => return,
            "tikzstyle" => {
                input.take_after_spaces(Kind::Character('+'));
                input.take_after_spaces(Kind::Character('='));
                input.optional();
                return;
            }
            "let" => self.alias(input),
            "def" | "gdef" | "edef" => Macro::after_def(input),
            _ => Macro::after_newcommand(input),
        };
        if definer.ends_with("environment") {
            // What ends it.
            input.argument();
        }
        // Templates switch commands off for bookmarks and the like, within groups whose scope is not followed here.
        if let Some(Kind::Command(name)) = name.iter().map(|token| token.kind).find(|&kind| kind != Kind::Space)
            && (!defined.body.is_empty() || commands::command(name).is_none())
        {
            self.by_name.insert(name, defined);
        }
    }

    /// What `\let` defines. A command of LaTeX's own keeps its present meaning, even if it is redefined later.
    fn alias(&self, input: &mut Input<'a>) -> Macro<'a> {
        input.take_after_spaces(Kind::Character('='));
        let mut body = input.argument();
        if let [Token { kind: Kind::Command(other), span }] = body[..]
            && !self.has(other)
        {
            body = vec![Token { kind: Kind::Original(other), span }];
        }
        Macro { parameters: 0, default: None, body }
    }

    fn call(&mut self, name: &'a str, span: Span, input: &mut Input<'a>) {
        let called = &self.by_name[name];
        let mut arguments = Vec::new();
        if let Some(default) = &called.default {
            let placed = || default.iter().map(|&token| Token { span, ..token }).collect();
            arguments.push(input.optional().unwrap_or_else(placed));
        }
        while arguments.len() < called.parameters {
            arguments.push(input.argument());
        }
        let span = if arguments.is_empty() { span } else { Span::from(span.start..input.end.max(span.end)) };
        let mut expansion = Vec::new();
        let mut body = called.body.iter().peekable();
        while let Some(&token) = body.next()
            && expansion.len() <= self.allowance
        {
            let number = match (token.kind, body.peek().map(|next| next.kind)) {
                (Kind::Character('#'), Some(Kind::Character(digit))) => digit.to_digit(10),
                _ => None,
            };
            match number.and_then(|number| arguments.get((number as usize).checked_sub(1)?)) {
                Some(argument) => {
                    body.next();
                    expansion.extend(argument);
                }
                None if token.kind == Kind::Command(name) => expansion.push(Token { kind: Kind::Original(name), span }),
                None => expansion.push(Token { span, ..token }),
            }
        }
        let cost = 1 + called.body.len() + expansion.len() + arguments.iter().map(Vec::len).sum::<usize>();
        self.allowance = self.allowance.saturating_sub(cost);
        input.put_back.extend(expansion.into_iter().rev());
    }
}

pub fn is_definition(name: &str) -> bool {
    matches!(
        name,
        "newcommand"
            | "renewcommand"
            | "providecommand"
            | "DeclareMathOperator"
            | "DeclareRobustCommand"
            | "newenvironment"
            | "renewenvironment"
            | "def"
            | "gdef"
            | "edef"
            | "let"
            | "tikzset"
            | "tikzstyle"
    )
}

struct Input<'a> {
    tokens: Tokens<'a>,
    /// A stack, with the next token on top.
    put_back: Vec<Token<'a>>,
    /// Where the last token that was taken ends.
    end: usize,
}

impl<'a> Input<'a> {
    fn next(&mut self) -> Option<Token<'a>> {
        let token = self.put_back.pop().or_else(|| self.tokens.next())?;
        self.end = token.span.end;
        Some(token)
    }

    fn take(&mut self, kind: Kind) -> bool {
        let end = self.end;
        let Some(token) = self.next() else { return false };
        if token.kind != kind {
            self.put_back.push(token);
            self.end = end;
        }
        token.kind == kind
    }

    fn take_after_spaces(&mut self, kind: Kind) -> bool {
        self.take(Kind::Space);
        self.take(kind)
    }

    /// The tokens before a closer that is outside all groups.
    fn until(&mut self, closer: Kind) -> Vec<Token<'a>> {
        let mut tokens = Vec::new();
        let mut depth = 0_usize;
        while let Some(token) = self.next() {
            if token.kind == closer && depth == 0 {
                break;
            }
            if token.kind == Kind::Open {
                depth += 1;
            } else if token.kind == Kind::Close {
                depth = depth.saturating_sub(1);
            }
            tokens.push(token);
        }
        tokens
    }

    fn argument(&mut self) -> Vec<Token<'a>> {
        while self.take(Kind::Space) || self.take(Kind::Newline) {}
        if self.take(Kind::Open) { self.until(Kind::Close) } else { self.next().into_iter().collect() }
    }

    fn optional(&mut self) -> Option<Vec<Token<'a>>> {
        if self.take_after_spaces(Kind::Character('[')) { Some(self.until(Kind::Character(']'))) } else { None }
    }
}
