//! The ends of a string. Looking no further than these keeps a reader linear on very long lines.

/// At most so many bytes from the start, cut between characters.
pub fn head(text: &str, bytes: usize) -> &str {
    &text[..text.floor_char_boundary(bytes)]
}

/// About so many bytes from the end, cut between characters.
pub fn tail(text: &str, bytes: usize) -> &str {
    &text[text.floor_char_boundary(text.len().saturating_sub(bytes))..]
}
