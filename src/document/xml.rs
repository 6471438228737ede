//! Bounds on XML, checked before it is parsed. The parser recurses into elements, and compares each attribute of a
//! tag with the others.

/// Word declares some forty namespaces on the root of a document.
pub const MOST_ATTRIBUTES: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Excess {
    Depth,
    Attributes,
}

/// The error gives the place of the tag that goes too far.
pub fn check_shape(text: &str, most_depth: usize) -> Result<(), (Excess, usize)> {
    const SECTIONS: [(&str, &str); 3] = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
    let mut depth = 0_usize;
    let mut rest = text;
    while let Some((_, tag)) = rest.split_once('<') {
        if let Some((opener, closer)) = SECTIONS.iter().find(|(opener, _)| tag.starts_with(opener)) {
            rest = tag[opener.len()..].split_once(closer).map_or("", |(_, after)| after);
            continue;
        }
        let (length, attributes) = measure(tag);
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag[..length].ends_with('/') {
            depth += 1;
        }
        if depth > most_depth {
            return Err((Excess::Depth, text.len() - tag.len()));
        }
        if attributes > MOST_ATTRIBUTES {
            return Err((Excess::Attributes, text.len() - tag.len()));
        }
        rest = &tag[length..];
    }
    Ok(())
}

/// The length of a tag before its `>`, and how many quoted values it has.
fn measure(tag: &str) -> (usize, usize) {
    let mut quote = None;
    let mut values = 0;
    for (at, byte) in tag.bytes().enumerate() {
        match (quote, byte) {
            (None, b'>') => return (at, values),
            (None, b'"' | b'\'') => {
                quote = Some(byte);
                values += 1;
            }
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
    }
    (tag.len(), values)
}
