//! Writes the styled runs of a word processor as Markdown.

use super::fonts::Font;
use super::package::Element;
use crate::document::strings::head;
use crate::document::translation::Translation;
use crate::document::{Span, rows};
use roxmltree::Node;

/// The translation is itself the text that places point into, so it needs none of its own.
const NOWHERE: Span = Span { start: 0, end: 0 };
/// A superscript with nothing in it, as Word shows it. Dropping it would hide that a star was lost.
pub const EMPTY_SCRIPT: &str = "^{⬚}";
/// More than a file of text may hold. Writing stops here, since repeated cells and spaces cost a file nothing.
const MOST_BYTES: usize = 3 << 20;
/// A style is based on fewer others than this.
pub const MOST_ANCESTORS: usize = 12;
/// One pattern gives every item of a list its label, so a long one would be written many times.
pub const LONGEST_ITEM_LABEL: usize = 40;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Position {
    #[default]
    Baseline,
    Subscript,
    Superscript,
}

/// What of a run's look changes its meaning.
#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub position: Position,
    pub font: Font,
    pub is_struck: bool,
    pub is_hidden: bool,
}

#[derive(Default)]
pub struct Prose {
    output: Translation,
    /// A script goes on over several runs.
    position: Position,
    bytes: usize,
    /// A drawing is many shapes, but one picture.
    is_after_picture: bool,
}

impl Prose {
    pub fn run(&mut self, text: &str, look: Look) {
        if look.is_struck || look.is_hidden || text.is_empty() || self.is_full() {
            return;
        }
        // A raised or lowered space starts no script.
        let is_stray_space = text.trim().is_empty() && self.position != look.position;
        self.move_to(if is_stray_space { Position::Baseline } else { look.position });
        let signs: String = text.chars().map(|character| look.font.sign(character)).collect();
        self.is_after_picture &= signs.trim().is_empty();
        self.bytes += signs.len();
        self.output.write(&signs.replace(['\u{a0}', '\n', '\r'], " "), NOWHERE);
    }

    /// Writes text on the baseline, in an ordinary font.
    pub fn write(&mut self, text: &str) {
        self.run(text, Look::default());
    }

    fn move_to(&mut self, position: Position) {
        if position == self.position {
            return;
        }
        if self.position != Position::Baseline {
            self.output.write("}", NOWHERE);
        }
        match position {
            Position::Baseline => {}
            Position::Subscript => self.output.write("_{", NOWHERE),
            Position::Superscript => self.output.write("^{", NOWHERE),
        }
        self.position = position;
    }

    /// The translation, for a change of line, block or cell.
    pub fn structure(&mut self) -> &mut Translation {
        self.move_to(Position::Baseline);
        &mut self.output
    }

    /// People type one rule a paragraph, so only an empty paragraph ends a block.
    pub fn end_paragraph(&mut self) {
        let output = self.structure();
        if output.line().trim().is_empty() { output.end_block() } else { output.end_line() }
    }

    pub fn heading(&mut self, rank: usize, label: Option<&str>) {
        self.structure().heading(rank, NOWHERE);
        if let Some(label) = label {
            self.write(&format!("{label} "));
        }
    }

    /// Writes the lines of a formula.
    pub fn write_lines<'t>(&mut self, lines: impl Iterator<Item = &'t str>) {
        for (number, line) in lines.enumerate() {
            if number > 0 {
                self.structure().end_line();
            }
            self.write(line);
        }
    }

    pub fn item(&mut self, depth: usize, label: &str) {
        let label = head(label, LONGEST_ITEM_LABEL);
        self.bytes += label.len();
        self.structure().item(depth, label, NOWHERE);
    }

    pub fn cell(&mut self) {
        const FRAME: usize = "|  |---".len();
        self.bytes += FRAME;
        if !self.is_full() {
            self.structure().begin_cell(NOWHERE);
        }
    }

    pub fn picture(&mut self) {
        if !self.is_after_picture {
            self.structure().picture(NOWHERE);
        }
        self.is_after_picture = true;
    }

    pub fn is_full(&self) -> bool {
        self.bytes > MOST_BYTES
    }

    pub fn finish(mut self) -> Option<String> {
        self.move_to(Position::Baseline);
        if self.is_full() { None } else { Some(self.output.finish().as_str().to_owned()) }
    }
}

/// Whether a text box holds text to be read, and not just the label of a state or an arrow in a drawing.
pub fn holds_text(text_box: Node) -> bool {
    /// The label of a state or an arrow has at most so many characters.
    const LONGEST_LABEL: usize = 24;
    let texts = text_box.descendants().filter(Node::is_text).filter_map(|node| node.text());
    let text: String = texts.flat_map(str::chars).take(LONGEST_LABEL + 1).collect();
    let is_rule = rows::has_relation(&text) && text.starts_with(char::is_uppercase) && !text.contains(',');
    text.chars().count() > LONGEST_LABEL || is_rule || text_box.child("tbl").or(text_box.child("table")).is_some()
}
