//! What every reader is given, and what it hands back.

use super::account::Account;
use super::keywords::spells_epsilon;
use super::{Cause, Conventions, Diagnostic, Layout, Misgiving, OtherReading, Reading, Rival, Severity, Span};
use super::{excerpt, limit, strays};
use crate::model::{Alphabet, Model, Symbol, Word};

/// Nobody reads more about one file.
const MOST_DIAGNOSTICS: usize = 60;
/// Notes stop earlier, so that they never crowd a warning out.
const MOST_WITH_NOTES: usize = 30;

pub struct Reader<'a> {
    /// The alphabet as given, which settles what characters mean.
    pub declared: &'a Alphabet,
    pub alphabet: Alphabet,
    pub conventions: &'a Conventions,
    /// What the exercise gives, which an answer may say again.
    pub given: &'a [&'a Model],
    pub layout: Layout,
    pub diagnostics: Vec<Diagnostic>,
    pub others: Vec<OtherReading>,
    pub misgivings: Vec<Misgiving>,
    /// The doubt about the first foreign symbol that may be notation. It counts where people typed the text.
    pub stray: Option<Misgiving>,
}

impl<'a> Reader<'a> {
    pub fn new(alphabet: &'a Alphabet, conventions: &'a Conventions) -> Self {
        Reader {
            declared: alphabet,
            alphabet: alphabet.clone(),
            conventions,
            given: &[],
            layout: Layout::default(),
            diagnostics: Vec::new(),
            others: Vec::new(),
            misgivings: Vec::new(),
            stray: None,
        }
    }

    /// A reader for trying something out, whose findings go nowhere.
    pub fn scratch(&self) -> Reader<'a> {
        Reader::new(self.declared, self.conventions)
    }

    /// Each thing is said once, at its first place.
    pub fn say(&mut self, diagnostic: Diagnostic) {
        let room = match diagnostic.severity {
            Severity::Note => MOST_WITH_NOTES,
            Severity::Warning | Severity::Error => MOST_DIAGNOSTICS,
        };
        if self.diagnostics.len() < room && self.diagnostics.iter().all(|said| said.message != diagnostic.message) {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn read_as(&mut self, span: Span, written: &str, meaning: &str) {
        self.say(
            Diagnostic::warning(format!("`{}` was read as {meaning}", excerpt(written)))
                .at(span)
                .about(Cause::Spelling),
        );
    }

    /// Offers a less likely reading, whose parts stand where `layout` now says.
    pub fn offer(&mut self, taken: impl Into<String>, other: impl Into<String>, model: Model) {
        let rival = Rival::new(taken, other);
        self.others.push(OtherReading { rival, model, alphabet: self.alphabet.clone(), layout: self.layout.clone() });
    }

    /// What a scratch reader has read, as another reading of the file.
    pub fn into_other(self, rival: Rival, model: Model) -> OtherReading {
        OtherReading { rival, model, alphabet: self.alphabet, layout: self.layout }
    }

    /// The symbol of that name, with a warning if it is foreign.
    pub fn symbol(&mut self, name: &str, span: Span) -> Result<Symbol, Diagnostic> {
        let symbol = self.alphabet.intern(name);
        if symbol.index() >= self.declared.size() + limit::SYMBOLS {
            return Err(Diagnostic::too_many("symbols outside the alphabet", limit::SYMBOLS).at(span));
        }
        if symbol.index() >= self.alphabet.size() {
            if self.stray.is_none() && strays::is_notation(name, self.declared) {
                self.stray = Some(strays::doubt(name, span));
            }
            let message = format!(
                "`{}` is not in the alphabet {{{}}}",
                excerpt(name),
                excerpt(&self.declared.declared().join(", "))
            );
            self.say(
                Diagnostic::warning(message)
                    .at(span)
                    .hint("every word that uses it counts as extra")
                    .about(Cause::ForeignSymbol),
            );
        }
        Ok(symbol)
    }

    /// Whether the text stands for the empty word here.
    pub fn is_epsilon(&mut self, text: &str, span: Span) -> bool {
        // With no alphabet given, `e` is a letter only among its neighbours.
        let is_letter = text == "e" && self.declared.is_open() && self.alphabet.find("d").is_some();
        let is_epsilon = text.is_empty() || (spells_epsilon(text) && !is_letter && self.declared_word(text).is_none());
        if is_epsilon && !["", "ε", "λ"].contains(&text) {
            self.read_as(span, text, "ε");
        }
        is_epsilon
    }

    /// The text as symbols of the alphabet, if it is nothing else.
    pub fn declared_word(&self, text: &str) -> Option<Word> {
        let mut word = Word::new();
        let mut rest = text.trim_start();
        while !rest.is_empty() {
            let (symbol, length) = self.declared.longest_prefix(rest)?;
            word.push(symbol);
            rest = rest[length..].trim_start();
        }
        Some(word)
    }

    /// The text as a word, with any foreign characters as symbols.
    pub fn word(&mut self, text: &str, span: Span) -> Result<Word, Diagnostic> {
        let unquoted = ['"', '\'']
            .into_iter()
            .filter(|&quote| !self.declared.uses(quote))
            .find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote));
        let mut word = Word::new();
        let mut rest = unquoted.unwrap_or(text);
        if self.is_epsilon(rest.trim(), span) && !self.declared.has(rest) {
            return Ok(word);
        }
        if self.stray.is_none() && !self.declared.is_open() && strays::is_word(rest, self.declared) {
            self.stray = Some(strays::doubt(rest, span));
        }
        while let Some(character) = rest.chars().next() {
            let known = self.declared.longest_prefix(rest);
            let (name, after) = rest.split_at(known.map_or(character.len_utf8(), |(_, length)| length));
            if known.is_some() || !(character.is_whitespace() || character == 'ε') {
                word.push(self.symbol(name, span)?);
            }
            rest = after;
        }
        Ok(word)
    }

    /// The diagnostics, if the reading failed or a strict course refuses it.
    pub fn conclude<T>(&mut self, result: Result<T, Diagnostic>) -> Result<T, Vec<Diagnostic>> {
        if self.conventions.strict {
            for diagnostic in self.diagnostics.iter_mut().filter(|diagnostic| diagnostic.cause.is_lenient()) {
                diagnostic.severity = Severity::Error;
                diagnostic.hint = Some("this course accepts only its own notation, so that is not allowed".to_owned());
            }
        }
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span.map(|span| span.start));
        match result {
            Ok(value) if self.diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error) => Ok(value),
            other => Err(other.err().into_iter().chain(self.diagnostics.drain(..)).collect()),
        }
    }

    /// For a format whose own parser takes the whole file.
    pub fn finish(self, model: Result<Model, Diagnostic>) -> Result<Reading, Vec<Diagnostic>> {
        self.into_reading(model.map(|model| (model, Account::of_parsed_file())))
    }

    pub fn into_reading(mut self, read: Result<(Model, Account), Diagnostic>) -> Result<Reading, Vec<Diagnostic>> {
        let (model, account) = self.conclude(read)?;
        let others = if self.conventions.strict { Vec::new() } else { self.others };
        Ok(Reading {
            model,
            alphabet: self.alphabet,
            layout: self.layout,
            diagnostics: self.diagnostics,
            others,
            misgivings: self.misgivings,
            account,
        })
    }
}
