//! The limits on XML, which are checked before it is parsed.

use crate::notation::{Diagnostic, Span, limit};

/// The parser recurses into elements, and compares each attribute of a tag with the others.
pub fn check_shape(text: &str) -> Result<(), Diagnostic> {
    const MOST_ATTRIBUTES: usize = 50;
    let (mut depth, mut rest) = (0usize, text);
    while let Some(open) = rest.find('<') {
        let tag = &rest[open + 1..];
        let closer = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")]
            .into_iter()
            .find(|(opening, _)| tag.starts_with(opening));
        if let Some((opening, closer)) = closer {
            rest = tag[opening.len()..].split_once(closer).map_or("", |(_, after)| after);
            continue;
        }
        let (mut quote, mut attributes) = (None, 0);
        let is_end = |sign: char| {
            if quote.is_none() && "\"'".contains(sign) {
                (quote, attributes) = (Some(sign), attributes + 1);
            } else if quote == Some(sign) {
                quote = None;
            }
            quote.is_none() && sign == '>'
        };
        let end = tag.find(is_end).unwrap_or(tag.len());
        depth = if tag.starts_with('/') {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!tag[..end].ends_with('/'))
        };
        if depth > limit::NESTING || attributes > MOST_ATTRIBUTES {
            let fault = if depth > limit::NESTING {
                Diagnostic::too_many("levels of nesting", limit::NESTING)
            } else {
                Diagnostic::too_many("attributes in a tag", MOST_ATTRIBUTES)
            };
            return Err(fault.at(Span::from(text.len() - tag.len()..text.len() - tag.len())));
        }
        rest = &tag[end..];
    }
    Ok(())
}
