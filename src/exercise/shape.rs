//! Checks a TOML value against a type, and gives any fault as data with its place.
//!
//! toml's own deserializer turns an unknown key or value into a sentence. The one here passes on what serde knows of
//! them, so that the nearest name can be suggested without reading that sentence.

use crate::notation::text::nearest;
use crate::notation::{Diagnostic, Span, excerpt};
use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeOwned, Deserializer, IntoDeserializer, Visitor};
use std::ops::Range;
use toml::Spanned;
use toml::de::{DeTable, DeValue, ValueDeserializer};

/// Which keys and values a file may have.
pub trait Shape {
    /// Finds the first fault.
    fn check(&self, root: &Spanned<DeTable>) -> Result<(), Rejection>;

    /// Whether the key belongs above the first table.
    fn is_top_level(&self, key: &str) -> bool;
}

#[derive(Debug)]
pub struct Rejection {
    pub reason: Reason,
    pub span: Option<Range<usize>>,
}

#[derive(Debug)]
pub enum Reason {
    UnknownKey(Unknown),
    UnknownValue(Unknown),
    /// In the words of toml or serde.
    Other(String),
}

/// A name that is none of those that may stand in its place.
#[derive(Debug)]
pub struct Unknown {
    pub written: String,
    known: Vec<String>,
}

impl Unknown {
    pub fn new(written: &str, known: impl IntoIterator<Item = impl ToString>) -> Unknown {
        Unknown { written: written.to_owned(), known: known.into_iter().map(|name| name.to_string()).collect() }
    }

    /// The name that it plainly is: `cfg` for `CFG`, or `state-classes` for `state_classes`.
    pub fn meant(&self) -> Option<&str> {
        let plain = self.written.trim().to_lowercase().replace(['_', ' '], "-");
        self.known.iter().map(String::as_str).find(|name| *name == plain)
    }

    fn diagnostic(&self, what: &str) -> Diagnostic {
        let hint = match nearest(&self.written, self.known.iter().map(String::as_str)) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("expected one of: {}", self.known.join(", ")),
        };
        Diagnostic::error(format!("unknown {what} `{}`", excerpt(&self.written).replace('`', "'"))).hint(hint)
    }
}

impl Rejection {
    pub fn diagnostic(&self) -> Diagnostic {
        let diagnostic = match &self.reason {
            Reason::UnknownKey(unknown) => unknown.diagnostic("key"),
            Reason::UnknownValue(unknown) => unknown.diagnostic("value"),
            Reason::Other(message) => Diagnostic::error(message),
        };
        diagnostic.at(self.span.clone().map(Span::from))
    }

    /// The innermost place that is known stays.
    fn within(self, span: Range<usize>) -> Rejection {
        Rejection { span: self.span.or(Some(span)), ..self }
    }
}

impl From<toml::de::Error> for Rejection {
    fn from(error: toml::de::Error) -> Self {
        Rejection { reason: Reason::Other(error.message().to_owned()), span: error.span() }
    }
}

impl std::fmt::Display for Rejection {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.diagnostic().message)
    }
}

impl std::error::Error for Rejection {}

impl serde::de::Error for Rejection {
    fn custom<T: std::fmt::Display>(message: T) -> Self {
        Rejection { reason: Reason::Other(message.to_string()), span: None }
    }

    fn unknown_field(written: &str, known: &'static [&'static str]) -> Self {
        Rejection { reason: Reason::UnknownKey(Unknown::new(written, known)), span: None }
    }

    fn unknown_variant(written: &str, known: &'static [&'static str]) -> Self {
        Rejection { reason: Reason::UnknownValue(Unknown::new(written, known)), span: None }
    }
}

/// The value as a `T`, or its first fault.
pub fn read<T: DeserializeOwned>(value: &Spanned<DeValue>) -> Result<T, Rejection> {
    T::deserialize(Value(value.clone()))
}

pub fn read_table<T: DeserializeOwned>(table: Spanned<DeTable>) -> Result<T, Rejection> {
    T::deserialize(Value(Spanned::new(table.span(), DeValue::Table(table.into_inner()))))
}

struct Value<'i>(Spanned<DeValue<'i>>);

impl<'i> Deserializer<'i> for Value<'i> {
    type Error = Rejection;

    fn deserialize_any<V: Visitor<'i>>(self, visitor: V) -> Result<V::Value, Rejection> {
        let span = self.0.span();
        let result = match self.0.into_inner() {
            DeValue::String(text) => visitor.visit_str(&text),
            DeValue::Array(items) => SeqDeserializer::new(items.into_iter().map(Value)).deserialize_any(visitor),
            DeValue::Table(table) => {
                let entries = table.into_iter().map(|(key, value)| {
                    (Value(Spanned::new(key.span(), DeValue::String(key.into_inner()))), Value(value))
                });
                MapDeserializer::new(entries).deserialize_any(visitor)
            }
            plain @ (DeValue::Integer(_) | DeValue::Float(_) | DeValue::Boolean(_) | DeValue::Datetime(_)) => {
                Ok(ValueDeserializer::from(Spanned::new(span.clone(), plain)).deserialize_any(visitor)?)
            }
        };
        result.map_err(|rejection| rejection.within(span))
    }

    /// TOML has no null, so what is there is some.
    fn deserialize_option<V: Visitor<'i>>(self, visitor: V) -> Result<V::Value, Rejection> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'i>>(self, _: &'static str, visitor: V) -> Result<V::Value, Rejection> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'i>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Rejection> {
        let Some(written) = self.0.get_ref().as_str() else {
            return Ok(ValueDeserializer::from(self.0).deserialize_enum(name, variants, visitor)?);
        };
        visitor.visit_enum(written.into_deserializer()).map_err(|rejection: Rejection| rejection.within(self.0.span()))
    }

    serde::forward_to_deserialize_any! {
        <V: Visitor<'i>>
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct seq tuple
        tuple_struct map struct identifier ignored_any
    }
}

impl<'i> IntoDeserializer<'i, Rejection> for Value<'i> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
