//! The limits on XML, which are checked before it is parsed.

use crate::document::xml::{self, Excess};
use crate::notation::{Diagnostic, Span, limit};

pub fn check_shape(text: &str) -> Result<(), Diagnostic> {
    xml::check_shape(text, limit::NESTING).map_err(|(excess, offset)| {
        let fault = match excess {
            Excess::Depth => Diagnostic::too_many("levels of nesting", limit::NESTING),
            Excess::Attributes => Diagnostic::too_many("attributes in a tag", xml::MOST_ATTRIBUTES),
        };
        fault.at(Span::at(offset))
    })
}
