//! Where one equation ends and the next begins, when the markup leaves that open.
//!
//! A newline in LaTeX is a space, yet people also write one rule a line and forget the `\\`. An `&` may align an
//! equation, part two equations, or part the cells of a table. Both are settled by the signs on either side: a
//! relation (`→`, `=`, `⊢`) with something before it makes an equation, and a connective cannot start or end one.

use super::plain::{self, Mark};
use super::{Line, Text};

const RELATIONS: [char; 12] = ['→', '⟶', '⇒', '⟹', '↦', '⊢', '=', '≔', '∋', '≡', '≠', '⩴'];
const CONNECTIVES: [char; 7] = ['|', '∣', '∪', '+', '·', '∘', '∩'];
/// Editors wrap prose at more columns than this, so a shorter line was ended on purpose.
const SHORTEST_WRAPPED_LINE: usize = 45;

/// Whether a line goes on is judged by so many bytes at its end, which keeps the joining of many lines linear.
pub const LINE_END: usize = 200;

/// The surroundings of a newline that its markup language takes for a space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    Prose,
    Maths,
    /// Mathematics whose author ends rows with `\\`.
    Rows,
}

/// Where the first relation starts, with the shaft of an arrow. A `>` without a shaft is none.
fn first_relation(text: &str) -> Option<usize> {
    let at = text.find(|character| RELATIONS.contains(&character) || character == '>')?;
    let shaft = text[..at].trim_end_matches(['-', ':']).len();
    if text[at..].starts_with('>') && shaft == at {
        return text.find(RELATIONS).into_iter().chain(text.find("->")).min();
    }
    Some(shaft)
}

pub fn has_relation(text: &str) -> bool {
    first_relation(text).is_some()
}

fn is_equation(text: &str) -> bool {
    first_relation(text.trim_start()).is_some_and(|at| at > 0)
}

pub fn starts_with_relation(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with(RELATIONS) || ["->", "-->", "::=", ":="].iter().any(|arrow| text.starts_with(arrow))
}

fn ends_with_relation(text: &str) -> bool {
    text.ends_with(RELATIONS) || text.ends_with("->")
}

/// Whether `next` goes on with what `last` began.
pub fn continues(last: &str, next: &str, wrap: Wrap) -> bool {
    let last = last.trim_end();
    let next = next.trim_start();
    if wrap != Wrap::Prose && ends_with_relation(last) {
        return true;
    }
    if is_equation(next) || (next.contains(':') && !starts_with_relation(next)) {
        return false;
    }
    match wrap {
        Wrap::Rows => true,
        Wrap::Maths => {
            last.ends_with(CONNECTIVES)
                || last.ends_with([',', '{', '('])
                || next.starts_with(CONNECTIVES)
                || next.starts_with(['}', ')'])
                || (starts_with_relation(next) && !has_relation(last))
        }
        Wrap::Prose if last.ends_with(':') => next.starts_with('{'),
        Wrap::Prose => {
            let is_word = |word: &str| word.chars().count() > 1 && word.chars().all(char::is_lowercase);
            let last_word = last.rsplit(' ').next().unwrap_or_default();
            let next_word = next.split([' ', ',', '.']).next().unwrap_or_default();
            last.len() >= SHORTEST_WRAPPED_LINE
                && !last.ends_with(['.', '?', '!'])
                && (is_word(last_word) || is_word(next_word))
        }
    }
}

/// Whether an arrow with this label is a move of an automaton, and not some steps of a derivation.
pub fn is_move(arrow: &str, label: &str) -> bool {
    arrow == "→" && !["", "*", "∗", "+"].contains(&label)
}

pub fn is_blank(row: &[Line]) -> bool {
    row.iter().all(|cell| cell.text.is_empty())
}

/// Whether a grid only lines up equations, and so is no table.
pub fn are_equations(rows: &[Vec<Line>]) -> bool {
    let is_part_of_one = |(number, row): (usize, &Vec<Line>)| {
        let mut cells = row.iter().map(|cell| cell.text.as_str()).filter(|cell| !cell.is_empty()).peekable();
        cells.next_if(|cell| plain::mark(cell) == Some(Mark::Number));
        let Some(first) = cells.next() else { return true };
        is_equation(first)
            || cells.next().is_some_and(starts_with_relation)
            || (number > 0 && (starts_with_relation(first) || first.starts_with(CONNECTIVES)))
    };
    rows.iter().all(|row| row.len() == 1) || rows.iter().enumerate().all(is_part_of_one)
}

/// The cells of a row as one line, with a space within an equation and a tab between two.
pub fn joined(row: Vec<Line>) -> Line {
    let mut line = Line::default();
    let mut ends_in_equation = false;
    for cell in row.into_iter().filter(|cell| !cell.text.is_empty()) {
        let last = line.text.as_str();
        let next = cell.text.as_str();
        let is_bound = ends_with_relation(last)
            || last.ends_with(CONNECTIVES)
            || starts_with_relation(next)
            || next.starts_with(CONNECTIVES);
        let is_parted = ends_in_equation && !is_bound;
        ends_in_equation = (ends_in_equation && is_bound) || has_relation(next);
        line.join(if is_parted { "\t" } else { " " }, &cell);
    }
    line
}

pub fn texts(row: Vec<Line>) -> Vec<Text> {
    row.into_iter().map(|cell| cell.text).collect()
}
