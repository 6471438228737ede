//! The keys that belong to some types of exercise. Each is declared beside the code that reads it.

use super::shape::{self, Reason, Rejection, Shape, Unknown};
use super::spec::Spec;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// A key whose value is a `T`. Several types may each declare a key of one name, with values of their own.
pub struct Key<T> {
    pub name: &'static str,
    /// Its description in the JSON Schema.
    about: &'static str,
    words: fn(T) -> Vec<String>,
    is_secret: bool,
}

impl<T> Key<T> {
    pub const fn new(name: &'static str, about: &'static str) -> Self {
        Key { name, about, words: |_| Vec::new(), is_secret: false }
    }

    /// Its value holds words, whose symbols count when the alphabet is not declared.
    pub const fn with_words(self, words: fn(T) -> Vec<String>) -> Self {
        Key { words, ..self }
    }

    /// Its value gives the answer away, so sealing leaves it out.
    pub const fn secret(self) -> Self {
        Key { is_secret: true, ..self }
    }
}

/// A key, whatever its value is.
pub trait AnyKey: Sync {
    fn name(&self) -> &'static str;
    fn about(&self) -> &'static str;
    fn is_secret(&self) -> bool;
    fn check(&self, value: &Spanned<DeValue>) -> Result<(), Rejection>;
    fn schema(&self, generator: &mut SchemaGenerator) -> Schema;
    fn words(&self, value: &toml::Value) -> Vec<String>;
}

impl<T: DeserializeOwned + JsonSchema> AnyKey for Key<T> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn about(&self) -> &'static str {
        self.about
    }

    fn is_secret(&self) -> bool {
        self.is_secret
    }

    fn check(&self, value: &Spanned<DeValue>) -> Result<(), Rejection> {
        shape::read::<T>(value).map(drop)
    }

    fn schema(&self, generator: &mut SchemaGenerator) -> Schema {
        generator.subschema_for::<T>()
    }

    fn words(&self, value: &toml::Value) -> Vec<String> {
        value.clone().try_into().map(self.words).unwrap_or_default()
    }
}

pub type Keys = &'static [&'static dyn AnyKey];

/// All that an exercise file may say: the common keys, and each type's name with its own keys.
pub struct Vocabulary {
    types: Vec<(&'static str, Keys)>,
    names: Vec<String>,
}

impl Vocabulary {
    pub fn new(types: Vec<(&'static str, Keys)>) -> Vocabulary {
        let common = schemars::schema_for!(Spec);
        let common = common.get("properties").and_then(Value::as_object).into_iter().flat_map(|keys| keys.keys());
        let own = types.iter().flat_map(|(_, keys)| keys.iter()).map(|key| key.name().to_owned());
        let mut names: Vec<String> = common.cloned().chain(own).collect();
        names.sort();
        names.dedup();
        Vocabulary { types, names }
    }

    /// Every declaration of a key, those of the type `preferred` first.
    fn declarations(&self, name: &str, preferred: Option<&str>) -> Vec<&'static dyn AnyKey> {
        let mut types: Vec<&(&str, Keys)> = self.types.iter().collect();
        types.sort_by_key(|(kind, _)| Some(*kind) != preferred);
        types.into_iter().flat_map(|(_, keys)| keys.iter().copied()).filter(|key| key.name() == name).collect()
    }

    /// Parts a file's keys into the common ones and those that belong to some types.
    pub fn split(&self, table: &toml::Table) -> Option<(Spec, toml::Table)> {
        let is_common = |(name, _): &(String, toml::Value)| self.declarations(name, None).is_empty();
        let (common, own): (toml::Table, toml::Table) = table.clone().into_iter().partition(is_common);
        Some((common.try_into().ok()?, own))
    }

    /// The words that these keys hold.
    pub fn words(&self, own: &toml::Table) -> Vec<String> {
        let words_of = |(name, value): (&String, &toml::Value)| self.declarations(name, None)[0].words(value);
        own.iter().flat_map(words_of).collect()
    }

    pub fn schema(&self) -> Value {
        let mut generator = SchemaGenerator::default();
        let mut own: BTreeMap<&str, (Vec<&str>, Vec<Schema>)> = BTreeMap::new();
        for key in self.types.iter().flat_map(|(_, keys)| keys.iter()) {
            let (descriptions, values) = own.entry(key.name()).or_default();
            if !descriptions.contains(&key.about()) {
                descriptions.push(key.about());
                values.push(key.schema(&mut generator));
            }
        }
        let mut schema = generator.into_root_schema_for::<Spec>().to_value();
        for (name, (descriptions, mut values)) in own {
            values.dedup();
            let mut property = if let [only] = &values[..] { json!(only) } else { json!({ "anyOf": values }) };
            property["description"] = json!(descriptions.join(" "));
            schema["properties"][name] = property;
        }
        schema["properties"]["type"]["enum"] = self.types.iter().map(|(name, _)| *name).collect();
        schema
    }

    fn check_type(&self, value: &Spanned<DeValue>) -> Result<(), Rejection> {
        let written: String = shape::read(value)?;
        if self.types.iter().any(|(name, _)| *name == written) {
            return Ok(());
        }
        let unknown = Unknown::new(&written, self.types.iter().map(|(name, _)| name));
        Err(Rejection { reason: Reason::UnknownValue(unknown), span: Some(value.span()) })
    }
}

impl Shape for Vocabulary {
    fn check(&self, root: &Spanned<DeTable>) -> Result<(), Rejection> {
        let kind = root.get_ref().get("type");
        if let Some(value) = kind {
            self.check_type(value)?;
        }
        let kind = kind.and_then(|value| value.get_ref().as_str());
        let mut common = root.clone();
        for (key, value) in root.get_ref() {
            let name: &str = key.get_ref();
            if !self.names.iter().any(|known| known == name) {
                return Err(Rejection {
                    reason: Reason::UnknownKey(Unknown::new(name, &self.names)),
                    span: Some(key.span()),
                });
            }
            let declarations = self.declarations(name, kind);
            if let Some(first) = declarations.first() {
                // A course's default may be meant for another type, so a value that any type takes is let through.
                if declarations.iter().all(|declared| declared.check(value).is_err()) {
                    first.check(value)?;
                }
                common.get_mut().remove(key);
            }
        }
        shape::read_table::<Spec>(common).map(drop)
    }

    fn is_top_level(&self, key: &str) -> bool {
        self.names.iter().any(|name| name == key)
    }
}

/// For a value that is one of a list of names, which serde cannot derive. It gives the name's position.
pub fn one_of<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
    names: &'static [&'static str],
) -> Result<usize, D::Error> {
    struct Position(&'static [&'static str]);

    impl serde::de::Visitor<'_> for Position {
        type Value = usize;

        fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
            formatter.write_str("a name in quotes")
        }

        fn visit_str<E: serde::de::Error>(self, written: &str) -> Result<usize, E> {
            self.0.iter().position(|&name| name == written).ok_or_else(|| E::unknown_variant(written, self.0))
        }
    }

    deserializer.deserialize_str(Position(names))
}
