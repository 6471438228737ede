//! Reading that several worked types share: lines without prose, labels, lists of words, and rows of cells.

use crate::decide::Limits;
use crate::decide::member::values;
use crate::model::Word;
use crate::model::set::Mentions;
use crate::notation::text::{Brackets, foreign_words, is_label, undressed};
use crate::notation::{Clean, Diagnostic, Reader, Span, set};

const LONGEST_WORD: usize = 2_000;

/// The lines without bullets. One that `is_content` does not claim is skipped if it has words or is a heading.
pub fn content_lines<'a>(reader: &mut Reader<'a>, is_content: impl Fn(&str) -> bool) -> Vec<&'a str> {
    let mut lines = Vec::new();
    for line in reader.clean.lines().map(undressed) {
        if !is_content(line) && (foreign_words(line, reader.declared) > 0 || is_label(line) || line.ends_with(':')) {
            reader.skip(line);
        } else {
            lines.push(line);
        }
    }
    lines
}

/// The label before a `:` or `=` that is no letter, and what follows it.
pub fn labelled<'a>(line: &'a str, reader: &Reader) -> (&'a str, &'a str) {
    let sign =
        Brackets(reader.declared).outside(line).find(|&(_, sign)| ":=".contains(sign) && !reader.declared.uses(sign));
    sign.map_or((&line[..0], line), |(at, _)| (line[..at].trim(), line[at + 1..].trim()))
}

pub fn words(text: &str, reader: &mut Reader) -> Result<Vec<(Word, Span)>, Diagnostic> {
    let (alphabet, brackets) = (reader.declared, Brackets(reader.declared));
    let text = if alphabet.uses('{') {
        text
    } else {
        brackets.unwrap(text.trim_end_matches(|c| c == '.' && !alphabet.uses(c)), '{', '}')
    };
    let text = if alphabet.uses('[') { text } else { brackets.unwrap(text, '[', ']') };
    let is_separator = |sign: char| ",;".contains(sign) && !alphabet.uses(sign);
    // Spaces part words, unless they are needed between long symbols.
    let items = if text.contains(is_separator)
        || text.contains(['^', '"'])
        || (text.contains('(') && !alphabet.uses('('))
        || text.contains("empty ")
        || !alphabet.separator().is_empty()
    {
        text.split(is_separator).collect::<Vec<_>>()
    } else {
        text.split_whitespace().collect()
    };
    let items = items
        .into_iter()
        .flat_map(|item| item.split(" and "))
        // `aabb (n = 2)`
        .map(|item| {
            item.split_once(" (")
                .filter(|(_, remark)| !alphabet.uses('(') && remark.trim_end().ends_with(')'))
                .map_or(item, |(word, _)| word)
        })
        .map(str::trim)
        .filter(|item| !item.is_empty() && *item != "and")
        .take(2_000);
    items.map(|item| Ok((word(item, reader)?, reader.span(item)))).collect()
}

/// Plain, or with exponents as in `a^3 b^3`.
pub fn word(text: &str, reader: &mut Reader) -> Result<Word, Diagnostic> {
    let span = reader.span(text);
    if !text.contains('^') || reader.declared.uses('^') {
        return reader.word(text, span);
    }
    let clean = Clean::verbatim(text, span);
    let pattern = set::read_word_pattern(clean.text(), &mut Reader::new(&clean, reader.declared, reader.conventions))?;
    let spelt = values::instance(&pattern, &[], 0, LONGEST_WORD, &Limits::default())
        .filter(|_| Mentions::of_factors(&pattern).all().next().is_none());
    spelt.map(|(word, _)| word).ok_or_else(|| {
        reader.error(text, "this is not one word of a length that can be checked").hint("give numbers as exponents")
    })
}

/// The cells of a table's row, and whether separators mark them, so that a cell can be empty.
pub fn cells<'a>(line: &'a str, reader: &Reader) -> (Vec<&'a str>, bool) {
    let brackets = Brackets(reader.declared);
    let is_quoted_csv = line.contains('"')
        || line.starts_with(',')
        || line.contains("},")
        || line.ends_with(',')
        || (line.matches(',').count() > 1 && !line.contains([' ', '{']));
    let Some(separator) = ['|', ';', '\t', '&', ',']
        .into_iter()
        .find(|&sign| line.contains(sign) && !reader.declared.uses(sign) && (sign != ',' || is_quoted_csv))
    else {
        let mut cells: Vec<&str> = Vec::new();
        let mut from = None;
        for (at, sign) in brackets.outside(line).chain([(line.len(), ' ')]) {
            match from {
                // `A, C` is one cell.
                Some(start) if sign == ' ' && (at == line.len() || !line[start..at].trim_end().ends_with(',')) => {
                    cells.push(&line[start..at]);
                    from = None;
                }
                None if sign != ' ' => from = Some(at),
                _ => {}
            }
        }
        return (cells, false);
    };
    let inner = if separator == '|' {
        line.trim().strip_prefix('|').map_or(line, |rest| rest.strip_suffix('|').unwrap_or(rest))
    } else {
        line
    };
    let (mut cells, mut from, mut quoted) = (Vec::new(), 0, false);
    for (at, sign) in brackets.outside(inner).chain([(inner.len(), separator)]) {
        quoted ^= sign == '"';
        if sign == separator && (!quoted || at == inner.len()) {
            cells.push(inner[from..at].trim().trim_matches('"'));
            from = at + 1;
        }
    }
    (cells, true)
}

pub fn means_none(text: &str) -> bool {
    let signs = ["", "-", "--", "_", "∅", "{}", "{ }", "{∅}", ".", "/", "none", "empty"];
    signs.iter().any(|sign| sign.eq_ignore_ascii_case(text))
}

pub fn set_of<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let names: Vec<&str> = names.collect();
    if names.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(", ")) }
}
