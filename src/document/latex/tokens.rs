//! LaTeX's tokens. Comments vanish here, and verbatim text and figures become one token each.

use crate::document::strings::head;
use crate::document::{DrawingLanguage, Span};

/// The name of an environment, or the options of a listing, are shorter than this.
const LONGEST_NAME: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind<'a> {
    /// A name of letters, or one other character, without its backslash.
    Command(&'a str),
    /// A command that is not to be expanded, because it was named before it was redefined.
    Original(&'a str),
    Character(char),
    Open,
    Close,
    Dollar,
    Space,
    Newline,
    BlankLine,
    Begin(&'a str),
    End(&'a str),
    /// The text of a `\verb`.
    Verb(Span),
    /// The body of a verbatim environment.
    Verbatim(Span),
    /// The source of a figure.
    Figure(DrawingLanguage, Span),
    /// The statements of a `\digraph`, with their braces.
    Digraph(Span),
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Percent {
    Comment,
    /// The alphabet has it, so it starts a comment only at the start of a line.
    Symbol,
}

pub struct Tokens<'a> {
    /// The source, up to the end of the part that is read.
    source: &'a str,
    at: usize,
    percent: Percent,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str, part: Span, percent: Percent) -> Self {
        Tokens { source: &source[..part.end], at: part.start, percent }
    }

    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn skip(&mut self, characters: &[char]) {
        self.at = self.source.len() - self.rest().trim_start_matches(characters).len();
    }

    /// Moves past `closer`, or to the end, and gives what stood before it.
    fn until(&mut self, closer: &str) -> Span {
        let start = self.at;
        let end = self.rest().find(closer).map_or(self.source.len(), |length| start + length);
        self.at = (end + closer.len()).min(self.source.len());
        Span::from(start..end)
    }

    /// Moves past the `\else` or `\fi` that belongs to an `\iffalse`, or to the end.
    fn skip_false_branch(&mut self) {
        let mut inner_conditions = 0_usize;
        while !self.rest().is_empty() {
            self.until("\\");
            let rest = self.rest();
            let name = &rest[..rest.len() - rest.trim_start_matches(|sign: char| sign.is_ascii_alphabetic()).len()];
            self.at += name.len();
            match name {
                "fi" | "else" if inner_conditions == 0 => return,
                "fi" => inner_conditions -= 1,
                // These two are an arrow, and a command with arguments.
                "iff" | "ifthenelse" => {}
                _ if name.starts_with("if") => inner_conditions += 1,
                _ => {}
            }
        }
    }

    /// Takes a short argument that is no text, such as the name of an environment.
    fn name_in(&mut self, open: char, close: char) -> Option<&'a str> {
        let inside = self.rest().strip_prefix(open)?;
        let (name, _) = head(inside, LONGEST_NAME).split_once(close)?;
        self.at += open.len_utf8() + name.len() + close.len_utf8();
        Some(name)
    }

    /// Most pictures after `\tikz` are ornaments within a line, which name no state.
    fn opens_automaton(&self) -> bool {
        /// The options of a picture and its first node fit in so many bytes.
        const LONGEST_OPENING: usize = 400;
        let opening = head(self.rest(), LONGEST_OPENING);
        opening.starts_with(['[', '{']) && opening.contains("[state")
    }

    /// Moves past the bracket that closes the next one.
    fn balanced(&mut self, open: char, close: char) {
        let mut depth = 0_usize;
        let mut is_escaped = false;
        let closes = |character: char| {
            let counts = !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            if counts && character == open {
                depth += 1;
            }
            if counts && character == close {
                depth = depth.saturating_sub(1);
                return depth == 0;
            }
            false
        };
        self.at = self.rest().find(closes).map_or(self.source.len(), |length| self.at + length + 1);
    }

    /// A newline, with the comment lines and blank lines after it.
    fn newline(&mut self) -> Kind<'a> {
        let mut kind = Kind::Newline;
        loop {
            self.skip(&[' ', '\t', '\r']);
            if self.rest().starts_with('%') {
                self.until("\n");
            } else if self.rest().starts_with('\n') {
                self.at += 1;
                kind = Kind::BlankLine;
            } else {
                return kind;
            }
        }
    }

    /// What follows the backslash at `start`, unless it is a comment.
    fn command(&mut self, start: usize) -> Option<Kind<'a>> {
        let rest = self.rest();
        let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let name = &rest[..if letters > 0 { letters } else { rest.ceil_char_boundary(1) }];
        if name.is_empty() || name == "\n" {
            return Some(Kind::Space);
        }
        self.at += name.len();
        let figure = |language, end| Some(Kind::Figure(language, Span::from(start..end)));
        match name {
            "begin" | "end" => {
                self.skip(&[' ']);
                match self.name_in('{', '}') {
                    Some(environment) if name == "begin" => self.environment(environment.trim(), start),
                    Some(environment) => Some(Kind::End(environment.trim())),
                    None => Some(Kind::Command(name)),
                }
            }
            "verb" | "lstinline" => Some(self.verb()),
            "iffalse" => {
                self.skip_false_branch();
                None
            }
            "fi" => None,
            "Tree" if self.rest().trim_start().starts_with('[') => {
                self.balanced('[', ']');
                figure(DrawingLanguage::Qtree, self.at)
            }
            "tikz" if self.opens_automaton() => {
                if self.rest().starts_with('[') {
                    self.balanced('[', ']');
                }
                self.balanced('{', '}');
                figure(DrawingLanguage::Tikz, self.at)
            }
            "digraph" => {
                self.name_in('[', ']');
                self.name_in('{', '}');
                let body = self.at;
                self.balanced('{', '}');
                Some(Kind::Digraph(Span::from(body..self.at)))
            }
            _ => Some(Kind::Command(name)),
        }
    }

    fn verb(&mut self) -> Kind<'a> {
        self.skip(&['*']);
        let delimiter = &self.rest()[..self.rest().ceil_char_boundary(1)];
        self.at += delimiter.len();
        Kind::Verb(self.until(if delimiter == "{" { "}" } else { delimiter }))
    }

    fn environment(&mut self, name: &'a str, start: usize) -> Option<Kind<'a>> {
        let closer = || format!("\\end{{{name}}}");
        match name {
            "comment" => {
                self.until(&closer());
                None
            }
            "verbatim" | "verbatim*" | "Verbatim" | "BVerbatim" | "lstlisting" | "minted" | "dot2tex" => {
                // LaTeX's own `verbatim` takes no options, so a bracket there is text.
                if !name.starts_with("verbatim") {
                    self.name_in('[', ']');
                }
                if name == "minted" {
                    self.name_in('{', '}');
                }
                Some(Kind::Verbatim(self.until(&closer())))
            }
            "tikzpicture" | "forest" => {
                let body = self.until(&closer());
                let whole = Span::from(start..self.at);
                if name == "forest" {
                    return Some(Kind::Figure(DrawingLanguage::Forest, whole));
                }
                Some(match self.source[body.range()].find("\\Tree") {
                    Some(tree) => Kind::Figure(DrawingLanguage::Qtree, Span::from(body.start + tree..body.end)),
                    None => Kind::Figure(DrawingLanguage::Tikz, whole),
                })
            }
            _ => Some(Kind::Begin(name)),
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            let start = self.at;
            let character = self.rest().chars().next()?;
            self.at += character.len_utf8();
            let kind = match character {
                '\\' => self.command(start),
                '%' if self.percent == Percent::Comment || start == 0 => {
                    self.at += self.rest().find('\n').unwrap_or(self.rest().len());
                    None
                }
                '{' => Some(Kind::Open),
                '}' => Some(Kind::Close),
                '$' => Some(Kind::Dollar),
                '\n' => Some(self.newline()),
                ' ' | '\t' | '\r' => {
                    self.skip(&[' ', '\t', '\r']);
                    Some(Kind::Space)
                }
                _ => Some(Kind::Character(character)),
            };
            if let Some(kind) = kind {
                return Some(Token { kind, span: Span::from(start..self.at) });
            }
        }
    }
}
