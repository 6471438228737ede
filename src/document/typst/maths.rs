//! Typst's formulas, translated to LaTeX's.

use super::symbols::{self, SHORTHANDS};
use super::{MOST_DEPTH, Typst};
use crate::document::{Span, Text};

/// What ends a stretch of a formula, and what its commas mean.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Dollars,
    Brackets,
    Cases,
    Matrix,
    /// A brace under or over a formula, whose second argument is a comment.
    Brace,
}

impl Typst<'_> {
    /// Reads a formula from its opening dollar, and gives its inside.
    pub fn formula(&mut self) -> Text {
        let mut text = Text::empty_at(self.at);
        self.advance(1);
        self.maths(Within::Dollars, &mut text);
        self.take("$");
        text
    }

    fn maths(&mut self, within: Within, text: &mut Text) {
        self.depth += 1;
        let mut open = 0_usize;
        while let Some(character) = self.rest().chars().next() {
            let is_outermost = open == 0;
            if character == '$' || (character == ')' && is_outermost && within != Within::Dollars) {
                break;
            }
            if self.comment() {
                continue;
            }
            if let Some((written, sign)) = SHORTHANDS.iter().find(|(written, _)| self.rest().starts_with(written)) {
                text.push(sign, self.advance(written.len()));
                continue;
            }
            match (character, within) {
                (',', Within::Cases) | (';', Within::Matrix) if is_outermost => text.push("\\\\", self.advance(1)),
                (',', Within::Matrix) if is_outermost => text.push("&", self.advance(1)),
                // LaTeX's reader drops what is cancelled.
                (',', Within::Brace) if is_outermost => text.push("}\\cancel{", self.advance(1)),
                ('"', _) => self.string_in_maths(text),
                ('_' | '^', _) => self.script(text),
                ('\\', _) => self.escape(text),
                ('&', _) => text.push("&", self.advance(1)),
                ('#', _) if self.rest().starts_with("#h(") => text.push("\\quad ", self.through(")")),
                ('#', _) if self.rest()[1..].starts_with(char::is_alphabetic) => {
                    self.advance(1);
                }
                _ if character.is_ascii_alphabetic() => self.name_in_maths(within, text),
                _ => {
                    if "([{".contains(character) {
                        open += 1;
                    } else if ")]}".contains(character) {
                        open = open.saturating_sub(1);
                    }
                    push_literal(character, self.advance(character.len_utf8()), text);
                }
            }
        }
        self.depth -= 1;
    }

    fn string_in_maths(&mut self, text: &mut Text) {
        let string = self.string();
        for (offset, character) in self.source[string.range()].char_indices() {
            let start = string.start + offset;
            push_literal(character, Span::from(start..start + character.len_utf8()), text);
        }
    }

    fn escape(&mut self, text: &mut Text) {
        match self.rest()[1..].chars().next() {
            Some(sign) if !sign.is_whitespace() => push_literal(sign, self.advance(1 + sign.len_utf8()), text),
            _ => text.push("\\\\", self.advance(1)),
        }
    }

    fn script(&mut self, text: &mut Text) {
        let sign = self.advance(1);
        if &self.source[sign.range()] == "^" && text.as_str().ends_with('→') && self.depth < MOST_DEPTH {
            return self.label_arrow(text);
        }
        text.push_copied(&self.source[sign.range()], sign.start);
        let digits = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        if digits > 0 {
            let number = self.advance(digits);
            text.push(&format!("{{{}}}", &self.source[number.range()]), number);
        } else if self.rest().starts_with('(') && self.depth < MOST_DEPTH {
            self.enclosed(("{", "}"), Within::Brackets, text);
        }
    }

    /// The superscript of an arrow, as in `p ->^a q`, is the label of a move.
    fn label_arrow(&mut self, text: &mut Text) {
        let arrow = text.span(text.len() - '→'.len_utf8()..text.len());
        text.truncate(text.len() - '→'.len_utf8());
        text.push("\\xrightarrow ", arrow);
        if self.rest().starts_with('(') {
            self.enclosed(("{", "}"), Within::Brackets, text);
        }
    }

    /// Reads from an opening round bracket to its partner.
    fn enclosed(&mut self, (opener, closer): (&str, &str), within: Within, text: &mut Text) {
        text.push(opener, self.advance(1));
        self.maths(within, text);
        let length = usize::from(self.rest().starts_with(')'));
        text.push(closer, self.advance(length));
    }

    fn name_in_maths(&mut self, within: Within, text: &mut Text) {
        let name = known_prefix(self.rest());
        let span = self.advance(name.len());
        if name.len() > 1 && self.rest().starts_with(':') && matches!(within, Within::Cases | Within::Matrix) {
            // A setting, such as `delim: "["`.
            self.through(",");
        } else if let Some(formula) = self.formulas.get(name).filter(|formula| formula.len() <= self.allowance) {
            self.allowance -= formula.len();
            text.push(formula, span);
        } else if let Some(ends) = symbols::function(name)
            && self.rest().starts_with('(')
            && self.depth < MOST_DEPTH
        {
            let within = match name {
                "cases" => Within::Cases,
                "mat" => Within::Matrix,
                "underbrace" | "overbrace" => Within::Brace,
                _ => Within::Brackets,
            };
            self.enclosed(ends, within, text);
        } else if let Some(sign) = symbols::symbol(name) {
            text.push(sign, span);
        } else {
            text.push_copied(name, span.start);
        }
    }
}

/// The name that `text` starts with, with as many of its dotted parts as make a symbol.
fn known_prefix(text: &str) -> &str {
    /// No symbol has a longer name.
    const LONGEST_NAME: usize = 24;
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let dotted = text.bytes().take(LONGEST_NAME).take_while(|byte| byte.is_ascii_alphabetic() || *byte == b'.').count();
    let mut name = &text[..dotted];
    while name.len() > letters && symbols::symbol(name).is_none() {
        name = name.rsplit_once('.').map_or("", |(shorter, _)| shorter);
    }
    &text[..name.len().max(letters)]
}

fn push_literal(character: char, span: Span, text: &mut Text) {
    match character {
        '{' | '}' | '%' | '$' | '&' | '_' => text.push(&format!("\\{character}"), span),
        '\\' => text.push("∖", span),
        _ => text.push(character.encode_utf8(&mut [0; 4]), span),
    }
}
