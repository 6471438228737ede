//! What every reader is given, and what it hands back.

use super::text::spells_epsilon;
use super::{Cause, Clean, Diagnostic, Severity, Span, excerpt, limit, regex};
use crate::model::machine::{Halt, Tape};
use crate::model::pda::Acceptance;
use crate::model::{Alphabet, Model, Symbol, Word};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

const MOST_DIAGNOSTICS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Kind {
    Dfa,
    Nfa,
    Regex,
    Cfg,
    Grammar,
    Pda,
    Tm,
    Set,
}

impl Kind {
    pub fn of(model: &Model) -> Kind {
        match model {
            Model::Automaton(automaton) if automaton.is_deterministic() => Kind::Dfa,
            Model::Automaton(_) => Kind::Nfa,
            Model::Regex(_) => Kind::Regex,
            Model::Cfg(_) => Kind::Cfg,
            Model::Grammar(_) => Kind::Grammar,
            Model::Pda(_) => Kind::Pda,
            Model::Machine(_) => Kind::Tm,
            Model::Set(_) => Kind::Set,
        }
    }

    /// The kind that a file's extension names.
    pub fn of_extension(path: &std::path::Path) -> Option<Kind> {
        match path.extension()?.to_str()? {
            "re" => Some(Kind::Regex),
            other => clap::ValueEnum::from_str(other, true).ok(),
        }
    }

    /// Kinds of one family are written alike.
    pub fn family(self) -> Kind {
        match self {
            Kind::Dfa => Kind::Nfa,
            Kind::Cfg => Kind::Grammar,
            other => other,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Kind::Dfa => "deterministic finite automaton",
            Kind::Nfa => "finite automaton",
            Kind::Regex => "regular expression",
            Kind::Cfg => "context-free grammar",
            Kind::Grammar => "grammar",
            Kind::Pda => "pushdown automaton",
            Kind::Tm => "Turing machine",
            Kind::Set => "set of words",
        }
    }

    pub(super) fn instead_of(self, wanted: Kind) -> Diagnostic {
        Diagnostic::error(format!("this is a {}, but a {} is asked for", self.family().noun(), wanted.noun()))
            .hint("check that this is the right file")
            .about(Cause::WrongModel)
    }
}

/// What `+` means in a regular expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Plus {
    /// `a+b` is a or b.
    Union,
    /// `a+` is one or more a.
    Repeat,
}

/// The conventions of a course.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct Conventions {
    /// What `+` means in a regular expression.
    pub plus: Option<Plus>,
    /// When a pushdown automaton accepts.
    pub pda_accept: Option<Acceptance>,
    /// When a Turing machine accepts.
    pub tm_accept: Option<Halt>,
    /// How far a Turing machine's tape reaches.
    pub tape: Option<Tape>,
    /// The two symbols that a linear bounded automaton finds around its input.
    pub end_markers: Option<[String; 2]>,
    /// Refuse every lenient reading.
    pub strict: bool,
}

/// Where the parts of a model stand in its file.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// Of each state or variable, where it first appears.
    pub names: Vec<Span>,
    /// Of each move, or of each rule's right side.
    pub items: Vec<Span>,
    /// Of each move's target.
    pub targets: Vec<Span>,
    /// Of the list of final states.
    pub finals: Option<Span>,
    /// The coordinates of each state in a drawing.
    pub points: Vec<Option<(f32, f32)>>,
    pub tokens: Vec<(regex::Token, Span)>,
    pub is_jflap: bool,
}

/// A second plausible reading of the same file.
#[derive(Clone, Debug)]
pub struct OtherReading {
    /// Both fit the sentence "it was read with ..., and would be right with ...".
    pub taken: String,
    pub other: String,
    pub model: Model,
}

#[derive(Clone, Debug)]
pub struct Reading {
    pub model: Model,
    /// The exercise's alphabet, followed by the file's foreign symbols.
    pub alphabet: Alphabet,
    pub layout: Layout,
    pub diagnostics: Vec<Diagnostic>,
    pub others: Vec<OtherReading>,
}

impl Reading {
    /// Whether nothing about the file was doubtful.
    pub fn is_plain(&self) -> bool {
        self.diagnostics.iter().all(|diagnostic| diagnostic.severity == Severity::Note)
    }
}

pub struct Reader<'a> {
    pub clean: &'a Clean,
    /// The alphabet as given, which settles what characters mean.
    pub declared: &'a Alphabet,
    pub alphabet: Alphabet,
    pub conventions: &'a Conventions,
    pub layout: Layout,
    pub diagnostics: Vec<Diagnostic>,
    pub others: Vec<OtherReading>,
}

impl<'a> Reader<'a> {
    pub fn new(clean: &'a Clean, alphabet: &'a Alphabet, conventions: &'a Conventions) -> Self {
        let (layout, diagnostics) = (Layout::default(), clean.notes.clone());
        Reader {
            clean,
            declared: alphabet,
            alphabet: alphabet.clone(),
            conventions,
            layout,
            diagnostics,
            others: Vec::new(),
        }
    }

    pub fn span(&self, part: &str) -> Span {
        self.clean.span(part)
    }

    pub fn error(&self, part: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span(part)).about(Cause::Syntax)
    }

    /// Each thing is said once, at its first place.
    pub fn say(&mut self, diagnostic: Diagnostic) {
        let room = MOST_DIAGNOSTICS * if diagnostic.severity == Severity::Note { 1 } else { 2 };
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

    pub fn skip(&mut self, line: &str) {
        self.say(
            Diagnostic::note(format!("`{}` was skipped as prose", excerpt(line.trim())))
                .at(self.span(line.trim()))
                .about(Cause::Skipped),
        );
    }

    pub fn offer(&mut self, taken: impl Into<String>, other: impl Into<String>, model: Model) {
        self.others.push(OtherReading { taken: taken.into(), other: other.into(), model });
    }

    /// The symbol of that name, with a warning if it is foreign.
    pub fn symbol(&mut self, name: &str, span: Span) -> Result<Symbol, Diagnostic> {
        let symbol = self.alphabet.intern(name);
        if symbol.index() >= self.declared.size() + limit::SYMBOLS {
            return Err(Diagnostic::too_many("symbols outside the alphabet", limit::SYMBOLS).at(span));
        }
        if symbol.index() >= self.alphabet.size() {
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
        let (mut word, mut rest) = (Word::new(), text.trim_start());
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
            .find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote).filter(|_| !self.declared.uses(quote)));
        let (mut word, mut rest) = (Word::new(), unquoted.unwrap_or(text));
        if self.is_epsilon(rest.trim(), span) && !self.declared.has(rest) {
            return Ok(word);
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

    pub fn finish(mut self, model: Result<Model, Diagnostic>) -> Result<Reading, Vec<Diagnostic>> {
        let model = self.conclude(model)?;
        let others = if self.conventions.strict { Vec::new() } else { self.others };
        Ok(Reading { model, alphabet: self.alphabet, layout: self.layout, diagnostics: self.diagnostics, others })
    }
}
