//! What the formats that are JSON share.

use super::format::unmarked;
use crate::document::Text;
use crate::notation::{Cause, Diagnostic, excerpt};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// Whether the text opens a JSON object and has these keys somewhere. It need not be whole, so that damage is named.
pub fn has_keys(text: &str, keys: &[&str]) -> bool {
    let opens_object = unmarked(text).strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
    opens_object && keys.iter().all(|key| text.contains(&format!("\"{key}\"")))
}

/// The parser refuses more than 128 levels of nesting.
pub fn parse<T: DeserializeOwned>(source: &Text, tool: &str) -> Result<T, Diagnostic> {
    serde_json::from_str(unmarked(source.as_str())).map_err(|error| {
        let fault = Diagnostic::error(format!("this file from {tool} is damaged: {}", excerpt(&error.to_string())));
        fault.hint("it may have been cut off or edited by hand; save it again").about(Cause::Syntax)
    })
}

/// An id or a symbol, which tools write as a string or as a number.
#[derive(Clone, Debug, Default)]
pub struct Name(pub String);

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Name, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::String(text) => Ok(Name(text)),
            Value::Number(number) => Ok(Name(number.to_string())),
            Value::Null => Ok(Name::default()),
            Value::Bool(_) | Value::Array(_) | Value::Object(_) => {
                Err(serde::de::Error::custom("a name is neither a string nor a number"))
            }
        }
    }
}
