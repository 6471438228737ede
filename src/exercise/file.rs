//! A TOML file that knows where each of its keys stands, and is read as far as it can be.

use super::fault::{Fault, Source};
use super::shape::{self, Reason, Rejection, Shape};
use crate::notation::page::spelling::plain_character;
use crate::notation::{self, Diagnostic, Span};
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// A file with more faults than this is no spec at all.
const MOST_FAULTS: usize = 100;
/// In these tables an exercise inherits each key by itself. Any other table replaces the course's as a whole.
const MERGED_TABLES: [&str; 4] = ["notation", "limits", "scoring", "languages"];

/// The shape of what deserialises as a `T`.
struct Of<T>(PhantomData<T>);

impl<T: DeserializeOwned> Shape for Of<T> {
    fn check(&self, root: &Spanned<DeTable>) -> Result<(), Rejection> {
        shape::read_table::<T>(root.clone()).map(drop)
    }

    fn is_top_level(&self, _: &str) -> bool {
        false
    }
}

/// A TOML file, on top of the files that give it defaults.
#[derive(Clone, Debug, Default)]
pub struct SpecFile {
    pub source: Arc<Source>,
    pub table: toml::Table,
    /// The value of each dotted key, such as `reference.cfg` or `accept.0`.
    places: BTreeMap<String, (Arc<Source>, Span)>,
}

impl SpecFile {
    /// Reads the keys that `T` accepts, and reports every other one.
    pub fn read<T: DeserializeOwned>(path: &Path, faults: &mut Vec<Fault>) -> SpecFile {
        SpecFile::read_as(path, &Of::<T>(PhantomData), faults)
    }

    pub fn read_as(path: &Path, shape: &dyn Shape, faults: &mut Vec<Fault>) -> SpecFile {
        match notation::read_file(path) {
            Ok(decoded) => {
                SpecFile::parse(Source { path: path.to_owned(), text: repaired(decoded.text) }, shape, faults)
            }
            Err(reason) => {
                faults.push(Fault::about(path, Diagnostic::error(reason.diagnostic().message)));
                SpecFile::default()
            }
        }
    }

    fn parse(source: Source, shape: &dyn Shape, faults: &mut Vec<Fault>) -> SpecFile {
        let source = Arc::new(source);
        let mut file = SpecFile { source: source.clone(), ..SpecFile::default() };
        let (mut root, errors) = DeTable::parse_recoverable(&source.text);
        let mut errors: Vec<Rejection> = errors.into_iter().map(Rejection::from).collect();
        file.note_places("", root.get_ref());
        // Deserialising stops at the first fault, so the key at fault is dropped and the rest is tried again.
        while errors.len() < MOST_FAULTS
            && let Err(error) = shape.check(&root)
        {
            let span = error.span.clone().unwrap_or_default();
            if let Reason::UnknownValue(unknown) = &error.reason
                && let Some(keyword) = unknown.meant()
                && root.get_mut().iter_mut().any(|(_, value)| respell(value, span.start, keyword))
            {
                continue;
            }
            let lines = |span: &Range<usize>| Span::from(span.clone()).lines(&source.text);
            let is_known =
                errors.iter().filter_map(|known| known.span.as_ref()).any(|known| lines(known) == lines(&span));
            if !is_known {
                errors.push(error);
            }
            if !drop_key_at(root.get_mut(), span.start) {
                break;
            }
        }
        file.table = serde::Deserialize::deserialize(toml::de::Deserializer::from(root)).unwrap_or_default();
        errors.sort_by_key(|error| error.span.clone().map(|span| span.start));
        faults.extend(errors.iter().map(|error| Fault { source: source.clone(), diagnostic: explained(error, shape) }));
        file
    }

    fn note_places(&mut self, prefix: &str, table: &DeTable) {
        for (key, value) in table {
            self.note_place(format!("{prefix}{}", key.get_ref()), value);
        }
    }

    fn note_place(&mut self, key: String, value: &Spanned<DeValue>) {
        match value.get_ref() {
            DeValue::Table(table) => self.note_places(&format!("{key}."), table),
            DeValue::Array(items) => {
                for (index, item) in items.iter().enumerate() {
                    self.note_place(format!("{key}.{index}"), item);
                }
            }
            DeValue::String(_)
            | DeValue::Integer(_)
            | DeValue::Float(_)
            | DeValue::Boolean(_)
            | DeValue::Datetime(_) => {}
        }
        self.places.insert(key, (self.source.clone(), value.span().into()));
    }

    /// Fills in what this file leaves out. Tables of settings are merged key by key.
    pub fn over(mut self, defaults: &SpecFile) -> SpecFile {
        for (key, default) in &defaults.table {
            let own = self.table.entry(key).or_insert_with(|| default.clone());
            if MERGED_TABLES.contains(&key.as_str())
                && let (toml::Value::Table(own), toml::Value::Table(default)) = (own, default)
            {
                for (key, value) in default {
                    own.entry(key).or_insert_with(|| value.clone());
                }
            }
        }
        for (key, place) in &defaults.places {
            self.places.entry(key.clone()).or_insert_with(|| place.clone());
        }
        self
    }

    /// At the value of a key, or at the top of the file if it has no such key.
    pub fn fault(&self, key: &str, diagnostic: Diagnostic) -> Fault {
        let (source, span) = self.places.get(key).cloned().unwrap_or((self.source.clone(), Span::default()));
        Fault { source, diagnostic: diagnostic.at(span) }
    }

    /// For a diagnostic whose span lies within `text`, the string value of a key.
    pub fn fault_within(&self, key: &str, text: &str, diagnostic: Diagnostic) -> Fault {
        let inner = diagnostic.span;
        let mut fault = self.fault(key, diagnostic);
        if let (Some(outer), Some(inner)) = (fault.diagnostic.span, inner)
            && let Some(offset) = fault.source.text.get(outer.range()).and_then(|written| written.get(1..)?.find(text))
        {
            // The value's span starts at its opening quote.
            let start = outer.start + 1 + offset;
            fault.diagnostic.span = Some(Span { start: start + inner.start, end: start + inner.end });
        }
        fault
    }

    /// Whether the key's value comes from a course's defaults.
    pub fn is_inherited(&self, key: &str) -> bool {
        self.places.get(key).is_some_and(|(source, _)| !Arc::ptr_eq(source, &self.source))
    }

    /// The folder that the paths under a key are relative to.
    pub fn folder(&self, key: &str) -> &Path {
        self.places.get(key).map_or(&self.source, |place| &place.0).path.parent().unwrap_or(Path::new(""))
    }
}

/// Word processors put curly quotes and no-break spaces into specs. They are undone only where the file is no TOML
/// with them.
fn repaired(text: String) -> String {
    if text.is_ascii() || DeTable::parse(&text).is_ok() {
        return text;
    }
    let plain = |character| plain_character(character).filter(|plain| " '\"-".contains(*plain)).unwrap_or(character);
    text.chars().filter(|character| !"\u{200b}\u{feff}\u{2060}".contains(*character)).map(plain).collect()
}

/// Changes the string that stands at `offset`, and says whether there was one to change.
fn respell(value: &mut Spanned<DeValue>, offset: usize, keyword: &str) -> bool {
    let is_here = value.span().contains(&offset);
    match value.get_mut() {
        DeValue::String(text) if is_here && text != keyword => {
            *text = keyword.to_owned().into();
            true
        }
        DeValue::Array(items) => items.iter_mut().any(|item| respell(item, offset, keyword)),
        DeValue::Table(table) => table.iter_mut().any(|(_, inner)| respell(inner, offset, keyword)),
        DeValue::String(_) | DeValue::Integer(_) | DeValue::Float(_) | DeValue::Boolean(_) | DeValue::Datetime(_) => {
            false
        }
    }
}

/// Removes the innermost key that stands at `offset`, and says whether there was one.
fn drop_key_at(table: &mut DeTable, offset: usize) -> bool {
    for (_, value) in table.iter_mut() {
        if let DeValue::Table(inner) = value.get_mut()
            && drop_key_at(inner, offset)
        {
            return true;
        }
    }
    let key = table
        .iter()
        .find(|(key, value)| key.span().contains(&offset) || value.span().contains(&offset))
        .map(|(key, _)| key.clone());
    key.is_some_and(|key| table.remove(&key).is_some())
}

fn explained(rejection: &Rejection, shape: &dyn Shape) -> Diagnostic {
    match &rejection.reason {
        Reason::UnknownKey(unknown) if shape.is_top_level(&unknown.written) => {
            let hint = "in TOML a key belongs to the [table] above it; move this one to the top of the file";
            rejection.diagnostic().hint(hint)
        }
        Reason::UnknownKey(_) | Reason::UnknownValue(_) | Reason::Other(_) => rejection.diagnostic(),
    }
}
