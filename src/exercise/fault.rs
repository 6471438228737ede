//! Faults in an instructor's files, each at its line.

use crate::notation::{Diagnostic, Severity, Span};
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

#[derive(Debug, Default)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub source: Arc<Source>,
    pub diagnostic: Diagnostic,
}

impl Fault {
    pub fn about(path: &Path, diagnostic: Diagnostic) -> Fault {
        Fault { source: Arc::new(Source { path: path.to_owned(), text: String::new() }), diagnostic }
    }

    pub fn is_error(&self) -> bool {
        self.diagnostic.severity == Severity::Error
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
        match crate::notation::read_file(path) {
            Ok(decoded) => SpecFile::parse::<T>(Source { path: path.to_owned(), text: repaired(decoded.text) }, faults),
            Err(reason) => {
                faults.push(Fault::about(path, Diagnostic::error(reason.diagnostic().message)));
                SpecFile::default()
            }
        }
    }

    pub fn parse<T: DeserializeOwned>(source: Source, faults: &mut Vec<Fault>) -> SpecFile {
        let source = Arc::new(source);
        let mut file = SpecFile { source: source.clone(), ..SpecFile::default() };
        let (root, mut errors) = DeTable::parse_recoverable(&source.text);
        file.note_places("", root.get_ref());
        // Deserialising stops at the first fault, so the key at fault is dropped and the rest is tried again.
        let mut root = root;
        while errors.len() < 100
            && let Err(error) = T::deserialize(toml::de::Deserializer::from(root.clone()))
        {
            let span = error.span().unwrap_or_default();
            let is_new = errors.iter().all(|known| {
                known.span().is_none_or(|known| {
                    Span::from(known).lines(&source.text) != Span::from(span.clone()).lines(&source.text)
                })
            });
            errors.extend(is_new.then_some(error));
            if !drop_key_at(root.get_mut(), span.start) {
                break;
            }
        }
        file.table = serde::Deserialize::deserialize(toml::de::Deserializer::from(root)).unwrap_or_default();
        errors.sort_by_key(|error| error.span().map(|span| span.start));
        faults.extend(errors.iter().map(|error| Fault {
            source: source.clone(),
            diagnostic: explained(error.message()).at(error.span().map(Span::from)),
        }));
        file
    }

    fn note_places(&mut self, prefix: &str, table: &DeTable) {
        table.iter().for_each(|(key, value)| self.note_place(format!("{prefix}{}", key.get_ref()), value));
    }

    fn note_place(&mut self, key: String, value: &Spanned<DeValue>) {
        match value.get_ref() {
            DeValue::Table(table) => self.note_places(&format!("{key}."), table),
            DeValue::Array(items) => {
                items.iter().enumerate().for_each(|(index, item)| self.note_place(format!("{key}.{index}"), item))
            }
            _ => {}
        }
        self.places.insert(key, (self.source.clone(), value.span().into()));
    }

    /// Fills in what this file leaves out. Tables of settings are merged key by key.
    pub fn over(mut self, defaults: &SpecFile) -> SpecFile {
        for (key, default) in &defaults.table {
            match (self.table.entry(key).or_insert_with(|| default.clone()), default) {
                (toml::Value::Table(own), toml::Value::Table(default))
                    if ["notation", "limits", "scoring", "languages"].contains(&key.as_str()) =>
                {
                    default.iter().for_each(|(key, value)| _ = own.entry(key).or_insert_with(|| value.clone()));
                }
                _ => {}
            }
        }
        defaults
            .places
            .iter()
            .for_each(|(key, place)| _ = self.places.entry(key.clone()).or_insert_with(|| place.clone()));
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
            fault.diagnostic.span =
                Some(Span { start: outer.start + 1 + offset + inner.start, end: outer.start + 1 + offset + inner.end });
        }
        fault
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
    let plain = |character| {
        crate::notation::text::plain_character(character).filter(|plain| " '\"-".contains(*plain)).unwrap_or(character)
    };
    text.chars().filter(|character| !"\u{200b}\u{feff}\u{2060}".contains(*character)).map(plain).collect()
}

fn drop_key_at(table: &mut DeTable, offset: usize) -> bool {
    if table
        .iter_mut()
        .any(|(_, value)| if let DeValue::Table(inner) = value.get_mut() { drop_key_at(inner, offset) } else { false })
    {
        return true;
    }
    let key = table
        .iter()
        .find(|(key, value)| key.span().contains(&offset) || value.span().contains(&offset))
        .map(|(key, _)| key.clone());
    key.is_some_and(|key| table.remove(&key).is_some())
}

/// Rewords serde's "unknown field `x`, expected one of ..." and suggests the near name.
fn explained(message: &str) -> Diagnostic {
    let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    let what = [("unknown field", "key"), ("unknown variant", "value")]
        .into_iter()
        .find(|(start, _)| message.starts_with(start));
    let (Some((_, what)), [written, known @ ..]) = (what, &quoted[..]) else { return Diagnostic::error(message) };
    let schema = schemars::schema_for!(super::spec::Spec);
    let is_top_level = |key: &str| schema.get("properties").is_some_and(|keys| keys.get(key).is_some());
    let hint = match crate::notation::text::nearest(written, known.iter().copied()) {
        _ if what == "key" && is_top_level(written) && !known.contains(&"exercise") => {
            "in TOML a key belongs to the [table] above it; move this one to the top of the file".to_owned()
        }
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("expected one of: {}", known.join(", ")),
    };
    Diagnostic::error(format!("unknown {what} `{}`", crate::notation::excerpt(written))).hint(hint)
}
