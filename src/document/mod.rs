//! From a file's text to blocks with their places. Markup ends here: no later stage knows a fence or a command.
#![allow(dead_code)]

mod block;
mod span;
mod text;

#[allow(unused_imports)]
pub use block::{Block, Content, Document, DrawingLanguage, Line, Markup};
pub use span::Span;
pub use text::Text;

use crate::model::Alphabet;

/// What an answer is expected to hold, which settles whether a sign is markup.
#[derive(Clone, Copy, Debug)]
pub struct Context<'a> {
    /// A character of the alphabet is text wherever it can be.
    pub alphabet: &'a Alphabet,
    pub expected: Expected,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    /// Nothing but the alphabet makes a sign special.
    General,
    /// A stack or tape may hold `$`, `#` and `_` although the alphabet does not.
    StackOrTape,
    /// `*` is an operator, and a backslash makes an operator a letter.
    Expression,
    /// `#` counts, and a backslash is a difference.
    Set,
}

pub fn read(source: &str, _context: Context) -> Document {
    let mut document = Document::default();
    let mut offset = 0;
    for paragraph in source.split_inclusive("\n\n") {
        let span = Span::from(offset..offset + paragraph.len());
        let mut lines = Vec::new();
        for line in paragraph.split_inclusive('\n') {
            if !line.trim().is_empty() {
                lines.push(Line::from(Text::copied(line.trim_end_matches('\n'), offset)));
            }
            offset += line.len();
        }
        document.blocks.push(Block { content: Content::Paragraph(lines), span });
    }
    document
}
