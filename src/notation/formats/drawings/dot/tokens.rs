//! The tokens of DOT.

use crate::document::Text;
use crate::notation::Diagnostic;
use crate::notation::formats::drawings::scanner::Scanner;

pub const HINT: &str = "write statements such as `q0 -> q1 [label=\"a\"]`, as Graphviz takes them";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A bare name or number, which may be a keyword.
    Word,
    Quoted,
    Html,
    /// `->` or `--`.
    Arrow,
    Sign(char),
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    /// Without its quotes or outer angle brackets.
    pub inside: Scanner<'a>,
    pub whole: Scanner<'a>,
}

impl Token<'_> {
    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Quoted | Kind::Html)
    }

    pub fn is_keyword(&self, keyword: &str) -> bool {
        self.kind == Kind::Word && self.inside.rest().eq_ignore_ascii_case(keyword)
    }

    /// The token as a label in HTML, with `<br>` between its lines.
    pub fn label(&self) -> Text {
        if self.kind == Kind::Html {
            return self.inside.to_text();
        }
        let mut scanner = self.inside;
        let mut label = scanner.empty_text();
        while !scanner.is_done() {
            let plain = scanner.take_while(|sign| !"\\<\n".contains(sign));
            label.append(&plain.to_text());
            let is_command = COMMANDS.iter().any(|command| scanner.rest().starts_with(command));
            match ESCAPES.iter().find(|(escape, _)| scanner.rest().starts_with(escape)) {
                Some((escape, meaning)) if !is_command => label.push(meaning, scanner.take(escape.len()).span()),
                Some(_) | None => label.append(&scanner.take_character().to_text()),
            }
        }
        label
    }
}

/// What stands in a string, and its meaning in HTML.
const ESCAPES: [(&str, &str); 8] = [
    ("\\n", "<br>"),
    ("\\l", "<br>"),
    ("\\r", "<br>"),
    ("\n", "<br>"),
    ("\\\n", ""),
    ("\\\"", "\""),
    ("\\\\", "\\"),
    ("<", "&lt;"),
];
/// LaTeX, as people write it for dot2tex or from habit, that begins like a line break.
const COMMANDS: [&str; 5] = ["\\lambda", "\\rightarrow", "\\leftarrow", "\\neg", "\\lnot"];

pub fn next<'a>(scanner: &mut Scanner<'a>) -> Result<Token<'a>, Diagnostic> {
    skip_comments(scanner);
    let start = *scanner;
    let is_letter =
        |sign: char| sign.is_ascii_alphanumeric() || "_.'".contains(sign) || !(sign.is_ascii() || sign.is_whitespace());
    let (kind, inside) = match scanner.peek() {
        None => (Kind::End, *scanner),
        Some('-') if scanner.eat("->") || scanner.eat("--") => (Kind::Arrow, scanner.since(start.at)),
        Some('"') => {
            (Kind::Quoted, quoted(scanner).ok_or_else(|| start.fault("this quote is never closed").hint(HINT))?)
        }
        Some('<') => (Kind::Html, html(scanner).ok_or_else(|| start.fault("this `<` is never closed").hint(HINT))?),
        Some(sign) if is_letter(sign) || sign == '-' => {
            scanner.take_character();
            scanner.take_while(is_letter);
            (Kind::Word, scanner.since(start.at))
        }
        Some(sign) => (Kind::Sign(sign), scanner.take_character()),
    };
    Ok(Token { kind, inside, whole: scanner.since(start.at) })
}

fn skip_comments(scanner: &mut Scanner) {
    loop {
        scanner.skip_space();
        if scanner.eat("//") || scanner.eat("#") {
            scanner.take_line();
        } else if !scanner.eat("/*") || scanner.take_until("*/").is_none() {
            return;
        }
    }
}

fn quoted<'a>(scanner: &mut Scanner<'a>) -> Option<Scanner<'a>> {
    scanner.eat("\"");
    let start = scanner.at;
    loop {
        scanner.take_while(|sign| sign != '"' && sign != '\\');
        let inside = scanner.since(start);
        if !scanner.eat("\\") {
            return if scanner.eat("\"") { Some(inside) } else { None };
        }
        scanner.take_character();
    }
}

fn html<'a>(scanner: &mut Scanner<'a>) -> Option<Scanner<'a>> {
    scanner.eat("<");
    let start = scanner.at;
    let mut depth = 1;
    loop {
        scanner.take_while(|sign| sign != '<' && sign != '>');
        let inside = scanner.since(start);
        depth += if scanner.take_character().peek()? == '<' { 1 } else { -1 };
        if depth == 0 {
            return Some(inside);
        }
    }
}
