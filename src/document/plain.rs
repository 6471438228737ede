//! What even plain text has besides its words: bullets and numbers before a line, and rulers between lines.

use super::{Context, Line};

/// Lists and quotations are nested less deeply than this.
const MOST_MARKS: usize = 8;
/// Where `-` is a symbol, a shorter line may be a word.
const SHORTEST_RULER_OF_SYMBOLS: usize = 5;
const BULLETS: [&str; 11] = ["-", "*", "+", "•", "·", "▪", "‣", "◦", "●", "■", "–"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Quote,
    Bullet,
    /// Such as `1.`, `a)`, `(b)` or `iv.`.
    Number,
}

pub fn mark(word: &str) -> Option<Mark> {
    if !word.is_empty() && word.bytes().all(|byte| byte == b'>') {
        return Some(Mark::Quote);
    }
    if BULLETS.contains(&word) {
        return Some(Mark::Bullet);
    }
    let number = word.strip_suffix(".)").or_else(|| word.strip_suffix(['.', ')']))?;
    let number = if word.ends_with(')') { number.strip_prefix('(').unwrap_or(number) } else { number };
    let is_letter = number.len() == 1 && number.bytes().all(|byte| byte.is_ascii_lowercase());
    let is_digits = number.bytes().all(|byte| byte.is_ascii_digit());
    let is_roman = number.bytes().all(|byte| b"ivx".contains(&byte));
    if !number.is_empty() && (is_letter || is_digits || is_roman) { Some(Mark::Number) } else { None }
}

/// The marks before a line, each with the offset of its end. A mark with nothing after it is the line's text.
pub fn marks(line: &str, context: Context) -> Vec<(Mark, usize)> {
    let mut marks = Vec::new();
    // Such a line heads a table.
    if line.split_whitespace().all(|word| context.alphabet.has(word)) {
        return marks;
    }
    let mut rest = line.trim_start();
    while marks.len() < MOST_MARKS
        && let Some((word, after)) = rest.split_once([' ', '\t', '\u{a0}'])
        && let Some(mark) = mark(word)
        && !after.trim().is_empty()
    {
        marks.push((mark, line.len() - rest.len() + word.len()));
        rest = after.trim_start();
    }
    marks
}

/// Moves the marks that the text starts with to the line's marker.
pub fn take_marker(line: &mut Line, context: Context) {
    let written = line.text.as_str();
    let Some(&(_, end)) = marks(written, context).last() else { return };

    let start = written.len() - written.trim_start().len();
    let rest = written.len() - written[end..].trim_start_matches([' ', '\u{a0}']).len();
    let marks = line.text.part(start..end);
    match &mut line.marker {
        Some(marker) => {
            marker.push(" ", marks.span(0..0));
            marker.append(&marks);
        }
        None => line.marker = Some(marks),
    }
    line.keep(rest..line.text.len());
}

/// Whether the line only draws a rule, across the page or between the rows of a table.
pub fn is_ruler(line: &str, context: Context) -> bool {
    let line = line.trim();
    if line.len() >= "***".len() && line.bytes().all(|byte| byte == b'*') {
        return !context.alphabet.uses('*');
    }
    let is_drawn = line.chars().all(|character| "-=_|:+ \t".contains(character) || ('─'..='╿').contains(&character));
    // `├── +` is a leaf in the outline of a tree.
    let is_leaf = line.rsplit_once("─ ").is_some_and(|(_, last)| context.alphabet.has(last));
    is_drawn
        && !is_leaf
        && ["---", "===", "___", "──", "══", "━━", "-|-", ":-", "+--"].iter().any(|run| line.contains(run))
        && (!context.alphabet.uses('-') || line.len() >= SHORTEST_RULER_OF_SYMBOLS)
}

/// Whether the text has a run of letters that could be a word of a human language.
pub fn has_word(text: &str) -> bool {
    // A form such as `aS` or `ABC` has fewer.
    const FEWEST_SMALL_LETTERS: usize = 2;
    const FEWEST_LETTERS: usize = 4;
    let is_word = |run: &str| {
        let small_letters = run.chars().filter(|letter| !letter.is_uppercase()).count();
        small_letters >= FEWEST_SMALL_LETTERS || run.chars().count() >= FEWEST_LETTERS
    };
    text.split(|character: char| !character.is_alphabetic()).any(is_word)
}

/// The width of the white space before a line.
pub fn indentation(line: &str) -> usize {
    const TAB: usize = 4;
    let width = |space: char| if space == '\t' { TAB } else { 1 };
    line.chars().take_while(|character| character.is_whitespace()).map(width).sum()
}
