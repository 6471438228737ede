//! Which stars, underscores and tildes are emphasis. Markdown's own rules would read `a*b*` as an italic `b`.
//!
//! A sign must stand at the start of a word, and its partner at the end of one on the same line. What lies between them
//! then decides, with the alphabet and the kind of answer: words are emphasised, and what could be notation is not. The
//! search for a partner is capped, so a line of many signs costs linear time.

use super::formulas::is_line_start;
use crate::document::search::Search;
use crate::document::{Context, Expected, Span};

/// The closer is among so many candidates, and within so many bytes.
const MOST_CANDIDATES: usize = 8;
const LONGEST: usize = 1_000;
/// Shorter runs of letters are as often names or symbols.
const SHORTEST_WORD: usize = 3;
/// A move between two states that are named by words has fewer.
const FEWEST_WORDS_OF_A_SENTENCE: usize = 4;

/// The sign that closes the emphasis which `sign` opens at `open`.
pub fn closer(
    source: &str,
    open: usize,
    sign: &'static str,
    limit: usize,
    context: Context,
    search: &mut Search,
) -> Option<Span> {
    if sign == "*"
        && !context.alphabet.uses('*')
        && let Some(end) = letter_among_italics(&source[..limit], open)
    {
        return Some(Span::from(end - 1..end));
    }
    let before = &source[..open];
    let start = open + sign.len();
    if !can_open(before, sign, source[start..limit].chars().next()?) {
        return None;
    }
    let line_end = search.line_end(open, limit);
    let closer = partner(source, start, sign, line_end, search)?;
    let inside = &source[start..closer.start];
    let is_whole = is_line_start(source, open) && source[closer.end..line_end].trim_start().is_empty();
    let is_markup = if is_whole {
        is_emphasis(inside, sign, Extent::WholeLine, context)
    } else if context.expected == Expected::Expression && sign == "*" {
        is_emphasis_in_expression(before, inside, context)
    } else {
        is_emphasis(inside, sign, Extent::Part, context)
    };
    if is_markup { Some(closer) } else { None }
}

/// The character that a sign is a run of.
fn mark_of(sign: &str) -> char {
    char::from(sign.as_bytes()[0])
}

/// Whether the sign stands at the start of a word, whose first character is `first`.
fn can_open(before: &str, sign: &str, first: char) -> bool {
    let mark = mark_of(sign);
    let can_precede = |last: char| last.is_whitespace() || "|(:,{\"*_~>→\u{200b}".contains(last) || is_ideograph(last);
    let is_apart = before.chars().next_back().is_none_or(|last| can_precede(last) && last != mark);
    let is_field = sign != "~~" && ",;|)".contains(first);
    is_apart && !is_field && !first.is_whitespace() && first != mark
}

/// The next sign of the same kind that stands at the end of a word.
fn partner(source: &str, start: usize, sign: &'static str, line_end: usize, search: &mut Search) -> Option<Span> {
    let mut from = start;
    for _ in 0..MOST_CANDIDATES {
        let run = search.find(sign, from, line_end.min(start + LONGEST))?;
        if source[..run].ends_with('\\') {
            from = run + 1;
            continue;
        }
        let end = line_end - source[run..line_end].trim_start_matches(mark_of(sign)).len();
        let is_at_word_end = !source[end..line_end].starts_with(|next: char| next.is_ascii_alphanumeric());
        if !source[..run].ends_with(char::is_whitespace) && (is_at_word_end || sign.len() > 1) {
            return Some(Span::from(end - sign.len()..end));
        }
        from = end;
    }
    None
}

/// In an expression a star after an operand is an operator, unless words follow it.
fn is_emphasis_in_expression(before: &str, inside: &str, context: Context) -> bool {
    let before = before.trim_end_matches([' ', '*']);
    let is_escaped = before.strip_suffix(['|', '(', '+']).is_some_and(|rest| rest.ends_with('\\'));
    let has_operand = is_escaped || before.ends_with(|last| !"|(:=+∪\n".contains(last));
    let is_plain = inside.chars().all(char::is_alphanumeric) || inside.contains("\\*");
    is_prose(inside, context) || (!has_operand && is_plain)
}

/// Pandoc writes the formula `aSb` as `*a**S**b*`. Gives the end of such a letter, if one opens here beside another.
fn letter_among_italics(source: &str, open: usize) -> Option<usize> {
    fn after_letter(text: &str) -> Option<&str> {
        text.strip_prefix('*')?.strip_prefix(char::is_alphabetic)?.strip_prefix('*')
    }
    fn before_letter(text: &str) -> Option<&str> {
        text.strip_suffix('*')?.strip_suffix(char::is_alphabetic)?.strip_suffix('*')
    }
    let rest = after_letter(&source[open..])?;
    let earlier = std::iter::successors(Some(&source[..open]), |text| before_letter(text));
    let lead = earlier.take(LONGEST).last()?;
    let has_neighbour = lead.len() < open || after_letter(rest).is_some();
    let follows_operand = lead.ends_with(|last: char| last.is_alphanumeric() || ")]}*".contains(last));
    if has_neighbour && !follows_operand { Some(source.len() - rest.len()) } else { None }
}

fn is_ideograph(character: char) -> bool {
    ('\u{3000}'..='\u{ffef}').contains(&character)
}

/// How much of its line a pair of signs encloses.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    WholeLine,
    Part,
}

fn is_emphasis(inside: &str, sign: &str, extent: Extent, context: Context) -> bool {
    /// Between signs that are symbols, a shorter text is as likely the middle of a word.
    const SHORTEST_LINE: usize = 3;
    let is_whole = extent == Extent::WholeLine;
    if is_prose(inside, context) || (is_whole && is_sentence(inside, context)) {
        return true;
    }
    if context.alphabet.uses(mark_of(sign)) {
        let is_line = is_whole && inside.len() >= SHORTEST_LINE;
        return sign.len() > 1 && (is_line || inside.chars().all(char::is_uppercase));
    }
    let is_tape = context.expected == Expected::StackOrTape;
    match sign {
        "*" if inside.starts_with('$') => true,
        "*" if is_tape => inside.chars().all(|letter| letter.is_alphanumeric() && !context.alphabet.uses(letter)),
        "*" => !inside.replace("\\*", "").contains('*') && (is_whole || !inside.contains([' ', '\t', ',', '|'])),
        "_" | "__" => !is_tape && (is_whole || inside.chars().all(char::is_alphanumeric)),
        _ => true,
    }
}

/// Whether the text is words with their punctuation, and could not be spelt with the alphabet.
fn is_prose(text: &str, context: Context) -> bool {
    let is_written = |character: char| character.is_alphanumeric() || " :.,'’-()!?".contains(character);
    text.chars().all(is_written) && count_words(text, context) > 0
}

/// Whether the text opens with a letter and has too many words for notation, whatever signs stand among them.
fn is_sentence(text: &str, context: Context) -> bool {
    text.starts_with(char::is_alphabetic) && count_words(text, context) >= FEWEST_WORDS_OF_A_SENTENCE
}

fn count_words(text: &str, context: Context) -> usize {
    let is_word = |run: &&str| {
        run.chars().count() >= SHORTEST_WORD
            && run.chars().any(|letter| !letter.is_uppercase() && !context.alphabet.uses(letter))
    };
    text.split(|character: char| !character.is_alphabetic()).filter(is_word).count()
}
