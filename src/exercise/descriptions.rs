//! Reads the languages that a spec describes.

use super::fault::{Fault, Source};
use super::file::SpecFile;
use super::spec::{DescriptionKeys, Spec};
use crate::decide::{Description, Limits};
use crate::model::{Alphabet, Language, Word};
use crate::notation::{self, Cause, Conventions, Diagnostic, Kind, Misgiving, Reading, Severity, set};
use std::sync::Arc;

/// A language from the spec, with the text that describes it.
#[derive(Debug)]
pub struct Described {
    /// Its dotted key, such as `given.cfg`.
    pub key: String,
    /// As it stands in the spec or its file.
    pub source: String,
    pub kind: Kind,
    /// Its text is for people to read, as a simulator's file is not.
    pub can_be_quoted: bool,
    pub subject: Arc<Description>,
}

pub struct Descriptions<'a> {
    file: &'a SpecFile,
    /// The course's, except that an instructor's own notation is never refused.
    conventions: Conventions,
    limits: Limits,
    pub alphabet: Alphabet,
    names: set::Names,
    pub languages: Vec<Described>,
    pub faults: Vec<Fault>,
}

impl<'a> Descriptions<'a> {
    /// For texts that name no other language.
    pub fn without_names(spec: &Spec, file: &'a SpecFile, alphabet: Alphabet) -> Self {
        let waived = spec.waive.iter().filter_map(|waiver| waiver.concern()).collect();
        Descriptions {
            file,
            conventions: Conventions { strict: false, ..spec.notation.clone() },
            limits: spec.limits.resolved(),
            alphabet,
            names: set::Names { waived, ..set::Names::default() },
            languages: Vec::new(),
            faults: Vec::new(),
        }
    }

    pub fn new(spec: &Spec, file: &'a SpecFile, alphabet: Alphabet) -> Self {
        let mut own = Descriptions::without_names(spec, file, alphabet);
        // A set may name other languages, so it waits until they are read.
        let mut pending: Vec<(&String, &DescriptionKeys)> = spec.languages.iter().collect();
        while !pending.is_empty() {
            let waits = |(_, description): &(&String, &DescriptionKeys)| {
                pending.iter().any(|(name, _)| description.set.as_ref().is_some_and(|set| mentions(set, name)))
            };
            let (name, description) = pending.remove(pending.iter().position(|entry| !waits(entry)).unwrap_or(0));
            let key = format!("languages.{name}");
            let is_well_formed = name.starts_with(char::is_uppercase) && name.chars().all(char::is_alphanumeric);
            if !is_well_formed || own.alphabet.has(name) {
                let fault =
                    Diagnostic::error("a language's name is a capital, then letters and digits, and is no symbol");
                own.faults.push(file.fault(&key, fault));
            }
            if let Some(described) = own.one(&key, Some(description)) {
                own.names.languages.push((name.clone(), Arc::new(described.subject.model.clone())));
                own.languages.push(described);
            }
        }
        own
    }

    /// Every description under a key, the most decidable first.
    pub fn all(&mut self, key: &str, description: Option<&DescriptionKeys>) -> Vec<Described> {
        let Some(description) = description else { return Vec::new() };
        let mut all: Vec<Described> = description
            .texts()
            .filter_map(|(name, kind, text)| self.inline(&format!("{key}.{name}"), kind, text))
            .collect();
        all.extend(description.file.as_ref().and_then(|path| self.in_file(&format!("{key}.file"), path)));
        if description.texts().count() == 0 && description.file.is_none() {
            let hint = "give one of dfa, nfa, regex, cfg, grammar, pda, tm, set or file";
            self.faults.push(self.file.fault(key, Diagnostic::error(format!("[{key}] is empty")).hint(hint)));
        }
        if all.len() > 1 {
            all.sort_by_key(|described| match described.subject.language() {
                Some(Language::Regular(_)) => 0,
                Some(Language::ContextFree(_)) => 1,
                Some(Language::Tested(_)) | None => 3,
                Some(_) => 2,
            });
        }
        all
    }

    pub fn one(&mut self, key: &str, description: Option<&DescriptionKeys>) -> Option<Described> {
        let mut all = self.all(key, description);
        if let Some(second) = all.get(1) {
            self.faults.push(self.file.fault(
                &second.key,
                Diagnostic::error(format!("[{key}] takes one description")).hint("only [reference] may have several"),
            ));
        }
        all.pop()
    }

    pub fn inline(&mut self, key: &str, kind: Kind, text: &str) -> Option<Described> {
        let file = self.file;
        self.describe(key, Some(kind), text, |diagnostic| file.fault_within(key, text, diagnostic))
    }

    fn in_file(&mut self, key: &str, name: &str) -> Option<Described> {
        let path = self.file.folder(key).join(name);
        let text = match notation::read_file(&path) {
            Ok(decoded) => decoded.text,
            Err(reason) => {
                let fault =
                    Diagnostic::error(format!("cannot use {}: {}", path.display(), reason.diagnostic().message));
                self.faults.push(self.file.fault(key, fault.hint("the path is relative to this file")));
                return None;
            }
        };
        let source = Arc::new(Source { path: path.clone(), text });
        self.describe(key, Kind::of_extension(&path), &source.text, |diagnostic| Fault {
            source: source.clone(),
            diagnostic,
        })
    }

    fn describe(
        &mut self,
        key: &str,
        kind: Option<Kind>,
        text: &str,
        place: impl Fn(Diagnostic) -> Fault,
    ) -> Option<Described> {
        let reading = match self.read(kind, text) {
            Ok(reading) => reading,
            Err(all) => {
                self.faults.extend(all.into_iter().filter(|said| said.severity == Severity::Error).map(place));
                return None;
            }
        };
        self.faults.extend(self.for_the_instructor(key, &reading).into_iter().map(place));
        self.alphabet = reading.alphabet;
        Some(Described {
            key: key.to_owned(),
            source: text.to_owned(),
            kind: Kind::of(&reading.model),
            can_be_quoted: reading.layout.source.can_be_quoted(),
            subject: Arc::new(Description::new(reading.model, self.alphabet.size(), self.limits)),
        })
    }

    /// What of a reader's remarks concerns an instructor. A guess that would do for an answer is a warning here, since
    /// every mark hangs on it.
    fn for_the_instructor(&self, key: &str, reading: &Reading) -> Vec<Diagnostic> {
        // A named language may have symbols of its own, for a homomorphism to replace.
        let is_named = key.starts_with("languages.");
        let has_foreign = reading.alphabet.width() > self.alphabet.width() && !self.alphabet.is_open();
        let mut told = Vec::new();
        for said in &reading.diagnostics {
            let raised = |severity, hint| Diagnostic { severity, ..said.clone() }.hint(hint);
            match said.cause {
                Cause::ForeignSymbol if has_foreign && !is_named => {
                    told.push(raised(Severity::Error, "add it to `alphabet`, or correct it"))
                }
                Cause::ForeignSymbol => {}
                Cause::Skipped | Cause::SpeltRemark => {
                    told.push(raised(Severity::Warning, "if it is no part of the description, put `//` before it"))
                }
                Cause::AmbiguousPlus => {
                    told.push(raised(Severity::Warning, "say what the course means with `plus` under [notation]"))
                }
                // What is given may have useless parts on purpose.
                Cause::UselessPart | Cause::General if !key.starts_with("reference") => {}
                Cause::UselessPart
                | Cause::General
                | Cause::Syntax
                | Cause::TooLarge
                | Cause::WrongModel
                | Cause::Picture
                | Cause::Markup
                | Cause::Spelling
                | Cause::Assumption
                | Cause::Ambiguity => {
                    if said.severity == Severity::Warning {
                        told.push(said.clone());
                    }
                }
            }
        }
        for misgiving in &reading.misgivings {
            if let Misgiving::Always(doubt) = misgiving {
                told.push(Diagnostic { severity: Severity::Warning, ..doubt.clone() });
            }
        }
        told
    }

    fn read(&self, kind: Option<Kind>, text: &str) -> Result<Reading, Vec<Diagnostic>> {
        match kind {
            Some(Kind::Set) => notation::read_set(text, &self.names, &self.alphabet, &self.conventions),
            kind => notation::read(text, kind, &self.alphabet, &self.conventions),
        }
    }

    pub fn word(&mut self, key: &str, text: &str) -> Word {
        match notation::read_word(text, &mut self.alphabet) {
            Ok(word) => word,
            Err(fault) => {
                self.faults.push(self.file.fault(key, fault));
                Word::new()
            }
        }
    }

    pub fn words(&mut self, key: &str, texts: &[String]) -> Vec<Word> {
        texts.iter().enumerate().map(|(index, text)| self.word(&format!("{key}.{index}"), text)).collect()
    }
}

/// Whether a set's text has the name as a whole word.
pub fn mentions(set: &str, name: &str) -> bool {
    notation::text::name_key(&set.replace(' ', ","))
        .split(|c: char| !c.is_ascii_alphanumeric())
        .any(|word| word == name)
}
