//! Answers that are written as the data of a program, as Python and JSON print it: `{'S': ['a', 'b']}`.
//!
//! Quotes, and the brackets that only frame the answer, are blanked out, which leaves ordinary notation. Every byte
//! keeps its place, so feedback quotes the file as it was written. The cost is linear.

use crate::model::Alphabet;
use std::ops::Range;

/// The text without quotes around items, and without the brackets of mappings and of lists that hold no list.
pub fn flattened(text: &str, alphabet: &Alphabet) -> String {
    let mut plain = unquoted(text, alphabet);
    for group in outermost_groups(&plain, alphabet) {
        let inside = &plain[group.start + 1..group.end - 1];
        let has_quotes = plain[group.clone()] != text[group.clone()];
        let is_frame = if plain[group.start..].starts_with('[') {
            // Without quotes, `[ab]` may be a class of words or of symbols.
            let is_list = has_quotes || (inside.contains(',') && is_alone(&plain, &group));
            is_list && !inside.contains('[') && !is_index(&plain, &group)
        } else {
            // Without quotes, `{ w : ... }` is a set.
            has_quotes && inside.contains(':')
        };
        if is_frame {
            blank_ends(&mut plain, &group);
        }
    }
    plain
}

/// A table that is a list of rows, or a list for each row, as lines with commas between their cells.
pub fn as_rows(text: &str, alphabet: &Alphabet) -> Option<String> {
    let mut plain = unquoted(text, alphabet);
    let mut rows = outermost_groups(&plain, alphabet);
    rows.retain(|group| plain[group.clone()].starts_with('[') && is_alone(&plain, group));
    let has_inner = |group: &Range<usize>, signs: &[char]| plain[group.start + 1..group.end].contains(signs);
    // A plain `[A, B]` is a cell.
    if plain == text && !rows.iter().any(|row| has_inner(row, &['[', '{', '∅'])) {
        return None;
    }
    let nested: Vec<Range<usize>> = rows.iter().filter(|row| has_inner(row, &['['])).cloned().collect();
    if let [table] = &nested[..] {
        blank_ends(&mut plain, table);
        let inner = outermost_groups(&plain[table.clone()], alphabet);
        rows = inner.into_iter().map(|row| table.start + row.start..table.start + row.end).collect();
    }
    for row in &rows {
        blank_ends(&mut plain, row);
        overwrite(&mut plain, row.start, "\n");
        if plain[row.end..].starts_with(',') {
            overwrite(&mut plain, row.end, " ");
        }
    }
    if rows.is_empty() { None } else { Some(plain) }
}

/// Blanks the quotes of each item that is a name or a word. `''` becomes ε, and `set()` becomes `{}`.
fn unquoted(text: &str, alphabet: &Alphabet) -> String {
    let mut plain = text.replace("set()", "{}   ");
    let is_quote = |sign: char| "'\"".contains(sign) && !alphabet.uses(sign);
    let is_in_name = |sign: char| sign.is_alphanumeric() || "_ ".contains(sign) || alphabet.uses(sign);
    let quotes: Vec<usize> = text.match_indices(is_quote).map(|(at, _)| at).collect();
    for pair in quotes.windows(2) {
        let &[open, close] = pair else { continue };
        let item = &text[open + 1..close];
        let is_item = text[..open].trim_end().ends_with(['[', '(', '{', ',', ':'])
            && text[close + 1..].trim_start().starts_with([']', ')', '}', ',', ':']);
        // A comma or a bracket needs its quotes even as a symbol.
        if is_item && item.chars().all(is_in_name) && !item.contains([',', '(', ')', '[', ']', '{', '}']) {
            if item.is_empty() {
                overwrite(&mut plain, open, "ε");
            } else if !item.trim().is_empty() {
                blank_ends(&mut plain, &(open..close + 1));
            }
        }
    }
    plain
}

/// The groups in square brackets or braces that lie in no other, each with its brackets.
fn outermost_groups(text: &str, alphabet: &Alphabet) -> Vec<Range<usize>> {
    let mut groups = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    for (at, sign) in text.char_indices().filter(|&(_, sign)| "[]{}".contains(sign) && !alphabet.uses(sign)) {
        if "[{".contains(sign) {
            if depth == 0 {
                start = at;
            }
            depth += 1;
        } else if depth > 0 {
            depth -= 1;
            if depth == 0 {
                groups.push(start..at + 1);
            }
        }
    }
    groups
}

/// As in `T[1][2]`.
fn is_index(text: &str, group: &Range<usize>) -> bool {
    text[..group.start].ends_with(|sign: char| sign.is_alphanumeric() || sign == ']')
}

/// Whether the group has its lines to itself, apart from a name such as `table =` and a comma after it.
fn is_alone(text: &str, group: &Range<usize>) -> bool {
    let before = text[..group.start].trim_end_matches([' ', '\t']);
    let after = text[group.end..].trim_start_matches([' ', '\t', ',', '\r']);
    let is_named = before.strip_suffix('=').is_some_and(|name| name.trim_end().ends_with(char::is_alphabetic));
    (before.is_empty() || before.ends_with('\n') || is_named) && (after.is_empty() || after.starts_with('\n'))
}

fn blank_ends(text: &mut String, group: &Range<usize>) {
    overwrite(text, group.start, " ");
    overwrite(text, group.end - 1, " ");
}

fn overwrite(text: &mut String, at: usize, new: &str) {
    text.replace_range(at..at + new.len(), new);
}
