//! The one normalising layer. It turns what people and their editors type into one spelling of each sign, and
//! remembers for every byte where it came from, so that readers can point into the file as it was written.
//! A character that the alphabet has is never changed.

use super::latex::{self, Command};
use super::text::{has_word, plain_character};
use super::{Diagnostic, Kind, Span};
use crate::model::Alphabet;

#[derive(Debug, Default)]
pub struct Clean {
    text: String,
    origins: Vec<(u32, u32)>,
    pub notes: Vec<Diagnostic>,
}

impl Clean {
    pub fn new(source: &str, alphabet: &Alphabet, kind: Kind) -> Clean {
        let clean = Clean {
            text: String::with_capacity(source.len()),
            origins: Vec::with_capacity(source.len()),
            notes: Vec::new(),
        };
        let mut cleaner = Cleaner {
            source,
            alphabet,
            kind,
            clean,
            at: 0,
            is_html: super::text::is_html(source),
            is_latex: source.contains("\\begin") || source.contains("\\\\"),
            line: Line::default(),
            closers: Vec::new(),
        };
        while cleaner.at < source.len() {
            if cleaner.at == 0 || source.as_bytes()[cleaner.at - 1] == b'\n' {
                cleaner.begin_line();
            }
            cleaner.next();
        }
        cleaner.clean
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The lines that are not blank, trimmed of spaces but not of tabs, which may part empty cells.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.text.lines().filter(|line| !line.trim().is_empty()).map(|line| line.trim_matches(' '))
    }

    /// A slice of [`Clean::text`] with its places.
    pub fn to_text(&self, part: &str) -> crate::document::Text {
        let mut text = crate::document::Text::empty_at(self.span(part).start);
        part.split_inclusive(|_| true).for_each(|character| text.push(character, self.span(character)));
        text
    }

    /// Where a slice of [`Clean::text`] stands in the source.
    pub fn span(&self, part: &str) -> Span {
        let offset = (part.as_ptr() as usize).wrapping_sub(self.text.as_ptr() as usize);
        let end_of = |length: usize| self.origins.get(length.wrapping_sub(1)).map_or(0, |origin| origin.1 as usize);
        match self.origins.get(offset).filter(|_| !part.is_empty()) {
            Some(first) => Span { start: first.0 as usize, end: end_of(offset + part.len()) },
            None => Span { start: end_of(offset), end: end_of(offset) },
        }
    }
}

/// What the whole line shows about some of its characters.
#[derive(Default)]
struct Line {
    dollars_are_math: bool,
    brackets_are_math: bool,
    has_bold: bool,
    has_arrow: bool,
    has_command: bool,
}

struct Cleaner<'a> {
    source: &'a str,
    alphabet: &'a Alphabet,
    kind: Kind,
    clean: Clean,
    at: usize,
    is_html: bool,
    is_latex: bool,
    line: Line,
    /// What each open brace's partner is to become.
    closers: Vec<&'static str>,
}

impl<'a> Cleaner<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    /// The rest of the line, or of its next stretch if it is very long.
    fn ahead(&self) -> &'a str {
        let near = &self.rest()[..self.rest().floor_char_boundary(400)];
        near.split('\n').next().unwrap_or(near)
    }

    /// Consumes `length` bytes and writes `text` for them.
    fn emit(&mut self, length: usize, text: &str) {
        self.clean.text.push_str(text);
        self.clean.origins.resize(self.clean.text.len(), (self.at as u32, (self.at + length) as u32));
        self.at += length;
    }

    fn emit_leniently(&mut self, length: usize, text: &str, message: &str) {
        if self.clean.notes.iter().all(|note| note.message != message) && self.clean.notes.len() < 20 {
            self.clean.notes.push(
                Diagnostic::note(message)
                    .at(Span::from(self.at..self.at + length))
                    .about(crate::notation::Cause::Markup),
            );
        }
        self.emit(length, text);
    }

    fn skip_line(&mut self) {
        self.at += self.rest().find('\n').unwrap_or(self.rest().len());
    }

    fn stacks_symbols(&self) -> bool {
        matches!(self.kind, Kind::Pda | Kind::Tm)
    }

    fn begin_line(&mut self) {
        let line =
            self.rest().lines().next().unwrap_or_default().trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let (free, dollars) =
            (|sign: char| !self.alphabet.uses(sign), line.matches('$').count() - line.matches("\\$").count());
        let bare = super::text::undressed(line).trim_end_matches([',', '.', ';']);
        let wrapped = dollars % 2 == 0 && ((bare.starts_with('$') && bare.ends_with('$')) || line.contains("$\\"));
        self.line = Line {
            dollars_are_math: wrapped || (free('$') && !self.stacks_symbols() && dollars % 2 == 0),
            brackets_are_math: bare.starts_with("\\(") || bare.starts_with("\\["),
            has_bold: free('*')
                && line.matches("**").count() > 1
                && line.split("**").next().is_some_and(|before| before.is_empty() || before.ends_with([' ', '|'])),
            has_arrow: false,
            has_command: line.contains('\\'),
        };
        let is_fence = ["```", "~~~"]
            .iter()
            .any(|fence| line.strip_prefix(fence).is_some_and(|name| name.chars().all(char::is_alphanumeric)));
        let is_ruler = line.chars().all(|c| "-=_|:+ ─═┼┬┴├┤┌┐└┘".contains(c))
            && ["---", "===", "___", "──", "-|-", ":-", "+--"].iter().any(|run| line.contains(run));
        let is_heading = line.starts_with('#')
            && (!self.stacks_symbols() && free('#') || has_word(line) && line.trim_start_matches('#').starts_with(' '));
        if is_fence
            || line == "$$"
            || (is_ruler && (free('-') || line.len() > 4))
            || is_heading
            || (line.starts_with('%') && free('%'))
        {
            self.skip_line();
        }
    }

    fn next(&mut self) {
        let rest = self.rest();
        let Some(character) = rest.chars().next() else { return };
        if character.is_ascii_alphanumeric() || character == ' ' || character == '\n' {
            return self.emit(1, &rest[..1]);
        }
        let (length, is_letter) = (character.len_utf8(), self.alphabet.uses(character));
        let after_space = self.clean.text.chars().next_back().is_none_or(char::is_whitespace);
        if self.arrow() {
            return;
        }
        match character {
            '/' if rest.starts_with("//") && (!is_letter || (after_space && has_word(self.ahead()))) => {
                self.skip_line()
            }
            '#' if !is_letter
                && after_space
                && self.kind != Kind::Set
                && is_remark(self.ahead(), self.stacks_symbols()) =>
            {
                self.skip_line()
            }
            '$' if self.line.dollars_are_math => self.emit_leniently(1, "", LATEX),
            '*' if self.line.has_bold && rest.starts_with("**") => self.emit_leniently(2, "", MARKDOWN),
            '&' | '<' if self.markup() => {}
            _ if is_letter => self.emit(length, &rest[..length]),
            '`' => self.emit_leniently(1, "", MARKDOWN),
            '&' if self.is_latex => self.emit(1, " "),
            '~' if self.line.has_command => self.emit(1, " "),
            '\\' => self.backslash(),
            '_' | '^' if rest[1..].starts_with('{') => self.script(character),
            '{' => {
                self.closers.push("}");
                self.emit(1, "{");
            }
            '}' => {
                let closer = self.closers.pop().unwrap_or("}");
                self.emit(1, if closer == " " && !rest[1..].starts_with(char::is_alphanumeric) { "" } else { closer });
            }
            _ if character.is_ascii() => self.emit(1, &rest[..1]),
            _ => self.unicode(character),
        }
    }

    fn arrow(&mut self) -> bool {
        let mut signs =
            self.rest().char_indices().map(|(at, c)| (at + c.len_utf8(), plain_character(c).unwrap_or(c))).take(8);
        let Some((_, first @ ('-' | '=' | ':' | '<'))) = signs.next() else { return false };
        let signs: Vec<(usize, char)> = signs.collect();
        let shaft =
            signs.iter().take_while(|(_, sign)| *sign == first || (first == '<' && "-=".contains(*sign))).count();
        let end = match (first, signs.get(shaft)) {
            (':', Some(&(end, '='))) => end,
            ('-' | '=', Some(&(end, '>'))) => end,
            ('<', Some(&(end, '>'))) if shaft > 0 && !matches!(self.kind, Kind::Cfg | Kind::Grammar) => {
                return (self.emit(end, "↔"), true).1;
            }
            ('-', Some(&(end, '\\'))) if self.rest()[end..].starts_with('>') => end + 1,
            ('-', Some(&(end, '&'))) if self.rest()[end..].starts_with("gt;") => end + 3,
            _ => return false,
        };
        let written = &self.rest()[..end];
        if std::mem::replace(&mut self.line.has_arrow, true) && written.chars().all(|sign| self.alphabet.uses(sign)) {
            return false;
        }
        if written == "->" || written == "=>" && self.kind != Kind::Cfg {
            self.emit(end, "→");
        } else {
            self.emit_leniently(end, "→", &format!("`{written}` was read as `->`"));
        }
        true
    }

    /// An HTML entity or tag.
    fn markup(&mut self) -> bool {
        let ahead = self.ahead();
        let found = if ahead.starts_with('&') { latex::entity(ahead) } else { latex::tag(self.rest(), self.is_html) };
        let Some((length, text)) = found else { return false };
        let text = text
            .chars()
            .map(|c| if self.alphabet.uses(c) { c } else { plain_character(c).unwrap_or(c) })
            .collect::<String>();
        self.emit_leniently(length, &text, "HTML markup was ignored");
        true
    }

    fn backslash(&mut self) {
        let rest = &self.rest()[1..];
        match (latex::command(rest), rest.chars().next()) {
            (Some((length, Command::Sign(sign))), _) => self.emit_leniently(1 + length, sign, LATEX),
            (Some((length, Command::Wrapper(opener, closer))), _) => {
                self.closers.push(closer);
                self.emit_leniently(1 + length, opener, LATEX);
            }
            (_, Some('\\')) => {
                self.line.has_arrow = false;
                self.emit_leniently(2, "\n", LATEX);
            }
            (_, Some(sign @ ('(' | ')' | '[' | ']'))) if self.line.brackets_are_math || !self.alphabet.uses(sign) => {
                self.emit_leniently(2, "", LATEX)
            }
            (_, Some(',' | ';' | ':' | '!')) => self.emit(2, " "),
            (_, Some(' ' | '\n')) if self.kind != Kind::Set => self.emit(1, ""),
            // In an expression a backslash makes an operator a letter, so the reader has to see it.
            (_, Some(sign))
                if sign.is_ascii_punctuation() && !(self.kind == Kind::Regex && self.alphabet.uses(sign)) =>
            {
                self.emit(2, &rest[..1])
            }
            _ => self.emit(1, "\\"),
        }
    }

    /// `S_{1}` becomes `S_1`, and `a^{2n}` becomes `a^(2n)`.
    fn script(&mut self, sign: char) {
        let inside = self.ahead()[2..].split('}').next().unwrap_or_default();
        let simple = inside.chars().count() == 1
            || inside.chars().all(|c| c.is_ascii_digit())
            || inside == "\\ast"
            || inside == "\\star";
        let (opener, closer) = match sign {
            '_' if inside.contains(',') => ("_{", "}"),
            '_' => ("_", " "),
            _ if simple => ("^", " "),
            _ => ("^(", ")"),
        };
        self.closers.push(closer);
        self.emit(2, opener);
    }

    fn unicode(&mut self, character: char) {
        let (length, rest) = (character.len_utf8(), self.rest());
        for (digits, plain, sign) in
            [("₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₙ", "0123456789aeoxn", '_'), ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱʲᵏᵐᵖᴿ", "0123456789+-nijkmpR", '^')]
        {
            let lower =
                |c: char| digits.chars().position(|digit| digit == c).and_then(|index| plain.chars().nth(index));
            let run: String = rest.chars().map_while(lower).collect();
            if !run.is_empty() {
                let length = rest.chars().take(run.len()).map(char::len_utf8).sum();
                let gap = if rest[length..].starts_with(char::is_alphanumeric) { " " } else { "" };
                let grouped = sign == '^' && run.len() > 1 && !run.bytes().all(|byte| byte.is_ascii_digit());
                return self.emit(length, &if grouped { format!("^({run})") } else { format!("{sign}{run}{gap}") });
            }
        }
        match (plain_character(character), super::text::look_alike(character)) {
            _ if "\u{ad}\u{200b}\u{200c}\u{200d}\u{200e}\u{200f}\u{2060}\u{feff}\u{fe0e}\u{fe0f}"
                .contains(character) =>
            {
                self.emit(length, "")
            }
            // What a Wingdings arrow becomes when it is pasted as text.
            _ if character == 'à'
                && self.clean.text.ends_with(' ')
                && self.clean.text.lines().next_back().is_some_and(|line| line.trim().len() <= 3) =>
            {
                self.emit_leniently(length, "→", "`à` was read as the arrow that it is in Wingdings");
            }
            (Some(plain), _) => self.emit(length, plain.encode_utf8(&mut [0; 4])),
            (_, Some(latin)) if !self.is_in_foreign_word(length) => {
                self.emit_leniently(
                    length,
                    latin.encode_utf8(&mut [0; 4]),
                    "letters of another script were read as the Latin ones they look like",
                );
            }
            _ => self.emit(length, &rest[..length]),
        }
    }

    fn is_in_foreign_word(&self, length: usize) -> bool {
        let is_foreign =
            |c: char| c.is_alphabetic() && !c.is_ascii() && super::text::look_alike(c).is_none() && !"ελδΣ".contains(c);
        let (before, after) = (self.source[..self.at].chars().rev(), self.rest()[length..].chars());
        before.take_while(|c| c.is_alphabetic()).take(12).any(is_foreign)
            || after.take_while(|c| c.is_alphabetic()).take(12).any(is_foreign)
    }
}

const LATEX: &str = "LaTeX markup was ignored";
const MARKDOWN: &str = "Markdown markup was ignored";

/// Whether the text after a `#` is words, and not more of a rule or move in which `#` is a symbol.
fn is_remark(text: &str, could_be_symbol: bool) -> bool {
    let after = &text[1..];
    let first = after.split_whitespace().next().unwrap_or_default();
    has_word(after)
        && (!could_be_symbol || (after.starts_with(' ') && first.len() > 1 && first.chars().all(char::is_alphabetic)))
}
