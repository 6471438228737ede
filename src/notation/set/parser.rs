//! The state of the set parser, and its moves over the text.

use super::Names;
use crate::model::Symbol;
use crate::model::set::{Condition, Factor, Slot};
use crate::notation::{Diagnostic, Reader, excerpt};

/// Bounds the height of every tree that is built, and so all recursion over it.
const DEEPEST: usize = 120;
/// Bounds the backtracking.
const MOST_STEPS: usize = 200_000;
const MOST_VARIABLES: usize = 40;

const KEYWORDS: &str = "and or not implies iff if then in is are for has satisfies starts begins ends contains does \
                        mod divides union intersect minus with where such";

/// The fault that got furthest is kept in the parser.
pub struct Failed;
pub type Parsed<T> = Result<T, Failed>;

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Number,
    Word,
}

/// The variables of one pair of braces.
#[derive(Clone, Default)]
pub struct Scope {
    pub variables: Vec<(String, Sort)>,
    /// What a pattern such as `{a,b}* c` says about the variables that it brings in.
    pub implied: Vec<Condition>,
    /// What "and ends with b" speaks of.
    pub last_subject: Option<Vec<Factor>>,
}

pub struct Parser<'a, 'r> {
    pub rest: &'a str,
    pub names: &'r Names,
    pub reader: &'r mut Reader<'a>,
    pub scope: Scope,
    /// Commas and bars end things here, even if they are letters.
    pub in_condition: bool,
    pub in_bars: bool,
    depth: usize,
    steps: usize,
    furthest: Option<(usize, Diagnostic)>,
}

impl<'a, 'r> Parser<'a, 'r> {
    pub fn new(text: &'a str, names: &'r Names, reader: &'r mut Reader<'a>) -> Self {
        Parser {
            rest: text,
            names,
            reader,
            scope: Scope::default(),
            in_condition: false,
            in_bars: false,
            depth: 0,
            steps: 0,
            furthest: None,
        }
    }

    pub fn whole<T>(mut self, part: impl FnOnce(&mut Self) -> Parsed<T>) -> Result<T, Diagnostic> {
        let parsed = part(&mut self).and_then(|value| {
            if self.peek().is_empty() { Ok(value) } else { Err(self.expected("an operator or the end")) }
        });
        parsed.map_err(|Failed| {
            self.furthest.map_or_else(|| Diagnostic::error("this set cannot be read"), |(_, fault)| fault)
        })
    }

    pub fn size(&self) -> usize {
        self.reader.alphabet.size()
    }

    pub fn peek(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        self.rest
    }

    /// Takes a sign, whatever follows it.
    pub fn eat_sign(&mut self, sign: &str) -> bool {
        self.peek().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    /// Takes a sign, or some whole words with spaces between them.
    pub fn eat(&mut self, phrase: &str) -> bool {
        let word = |rest: &'a str, word: &str| {
            let is_whole = |after: &&str| {
                !(word.ends_with(|c: char| c.is_ascii_alphanumeric())
                    && after.starts_with(|c: char| c.is_ascii_alphanumeric()))
            };
            rest.trim_start().strip_prefix(word).filter(is_whole)
        };
        phrase.split(' ').try_fold(self.rest, word).map(|rest| self.rest = rest).is_some()
    }

    pub fn eat_any(&mut self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.eat(phrase))
    }

    pub fn expect(&mut self, sign: &str) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    pub fn expected(&mut self, what: &str) -> Failed {
        let found = self.peek().split_whitespace().next().unwrap_or(self.rest);
        let message = if found.is_empty() {
            format!("expected {what}, but the text ends")
        } else {
            format!("expected {what}, but found `{}`", excerpt(found))
        };
        let fault = self
            .reader
            .error(found, message)
            .hint("sets look like { a^n b^(2n) | n >= 0 } or { w in {a,b}* | #a(w) = #b(w) }");
        self.note(self.rest.len(), fault)
    }

    /// A fault that no other reading can get past.
    pub fn fail(&mut self, fault: Diagnostic) -> Failed {
        let span = fault.span.unwrap_or(self.reader.span(&self.rest[..0]));
        self.furthest = self.furthest.take().filter(|&(left, _)| left == 0 && self.steps > MOST_STEPS);
        self.steps = MOST_STEPS + 1;
        self.note(0, fault.at(span))
    }

    fn note(&mut self, left: usize, fault: Diagnostic) -> Failed {
        if self.furthest.as_ref().is_none_or(|&(least, _)| left < least) {
            self.furthest = Some((left, fault));
        }
        Failed
    }

    /// Accounts for one more level of the tree under construction.
    pub fn deepen(&mut self) -> Parsed<()> {
        (self.depth, self.steps) = (self.depth + 1, self.steps + 1);
        if self.depth > DEEPEST || self.steps > MOST_STEPS {
            Err(self.fail(
                Diagnostic::error("this set is too long or too deeply nested").hint("name its parts under [languages]"),
            ))
        } else {
            Ok(())
        }
    }

    pub fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depth;
        let parsed = self.deepen().and_then(|()| part(self));
        self.depth = depth;
        parsed
    }

    /// Tries one reading, and goes back if it fails.
    pub fn attempt<T>(&mut self, part: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let (before, width) =
            ((self.rest, self.scope.clone(), self.in_condition, self.in_bars), self.reader.alphabet.width());
        let parsed = self.nested(part).ok();
        if parsed.is_none() {
            (self.rest, self.scope, self.in_condition, self.in_bars) = before;
            self.reader.alphabet.truncate(width);
        }
        parsed
    }

    pub fn outside_condition<T>(&mut self, part: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let before = std::mem::replace(&mut self.in_condition, false);
        let parsed = part(self);
        self.in_condition = before;
        parsed
    }

    pub fn separated<T>(&mut self, separators: &[&str], part: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut parts = vec![self.nested(&part)?];
        while self.eat_any(separators) {
            parts.push(self.nested(&part)?);
        }
        Ok(parts)
    }

    pub fn at_keyword(&mut self) -> bool {
        let word = self.peek().split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        KEYWORDS.split_whitespace().any(|keyword| keyword == word) && (self.in_condition || !self.is_letter(word))
    }

    pub fn is_letter(&self, name: &str) -> bool {
        self.reader.declared.has(name)
    }

    /// Takes an opening bracket that is no letter, and returns its partner.
    pub fn open_group(&mut self) -> Option<&'static str> {
        [("(", ")"), ("[", "]")]
            .into_iter()
            .find(|(open, _)| !self.is_letter(open) && self.eat(open))
            .map(|(_, close)| close)
    }

    pub fn letter_ahead(&mut self) -> bool {
        let rest = self.peek();
        let ends_here = self.in_condition && rest.starts_with([',', '|', '=', '}']);
        !ends_here && self.reader.declared.longest_prefix(rest).is_some()
    }

    /// A symbol, bare or in quotes. With no alphabet given, u to z are variables and other letters are symbols.
    pub fn letter(&mut self) -> Parsed<Option<Symbol>> {
        let (rest, alphabet) = (self.peek(), self.reader.declared);
        let quoted = rest.strip_prefix('\'').and_then(|inner| inner.split_once('\'')).filter(|_| !alphabet.has("'"));
        let known =
            alphabet.longest_prefix(rest).filter(|_| self.letter_ahead()).map(|(_, length)| rest.split_at(length));
        let is_repeated = rest.starts_with(char::is_lowercase)
            && rest.get(1..).is_some_and(|after| after.starts_with('^') && !after[1..].starts_with(['R', 'r', 'T']));
        let is_variable = rest.get(..1).is_some_and(|name| self.scope.variables.iter().any(|(known, _)| known == name));
        let guessed = (alphabet.is_open()
            && !is_variable
            && (is_repeated || rest.starts_with(|c| matches!(c, 'a'..='t' | '0'..='9'))))
        .then(|| rest.split_at(1));
        let Some((name, after)) = quoted.or(known).or(guessed) else { return Ok(None) };
        self.rest = after;
        self.reader.symbol(name, self.reader.span(name)).map(Some).map_err(|fault| self.fail(fault))
    }

    /// A variable of this sort, new or known: a letter with an optional subscript.
    pub fn variable(&mut self, sort: Sort) -> Parsed<Slot> {
        let rest = self.peek();
        let after = rest
            .strip_prefix(|c: char| c.is_alphabetic() && !"εΣ".contains(c))
            .filter(|_| !self.at_keyword())
            .ok_or_else(|| self.expected("a variable"))?;
        let after = after
            .strip_prefix('_')
            .and_then(|index| index.strip_prefix(|c: char| c.is_ascii_digit()))
            .unwrap_or_else(|| {
                after.trim_start_matches(|c: char| {
                    c.is_ascii_digit() && !self.reader.declared.is_open() && !self.reader.declared.uses(c)
                })
            });
        let name = rest[..rest.len() - after.len()].replace('_', "");
        let slot = match self.scope.variables.iter().rposition(|(known, _)| *known == name) {
            Some(index) if self.scope.variables[index].1 != sort => {
                return Err(self.expected(if sort == Sort::Word { "a word" } else { "a number" }));
            }
            Some(index) => Slot(index),
            None => self.declare(&name, sort)?,
        };
        self.rest = after;
        Ok(slot)
    }

    pub fn declare(&mut self, name: &str, sort: Sort) -> Parsed<Slot> {
        if self.scope.variables.len() >= MOST_VARIABLES {
            return Err(self.expected("fewer variables"));
        }
        self.scope.variables.push((name.to_owned(), sort));
        Ok(Slot(self.scope.variables.len() - 1))
    }
}
