//! Tells what students write about their automata from the automata themselves.

use super::moves::Syntax;
use super::turing::direction;
use crate::model::Alphabet;
use crate::notation::Kind;
use crate::notation::clean::ARROW;
use crate::notation::text::{Brackets, foreign_words, is_label};

const MOST_CUTS: usize = 40;

/// Whether a line that is no move or declaration may be skipped. What is not is an error.
pub fn is_prose(text: &str, alphabet: &Alphabet) -> bool {
    let words = foreign_words(text, alphabet);
    let has_notation = text.contains(['→', '=', 'δ', '|', '\t'])
        || text.contains("delta(")
        || text.split(',').skip(1).any(|part| alphabet.has(part.trim()));
    let is_equation = ["δ(", "δ (", "delta("].iter().any(|opening| text.starts_with(opening)) && text.contains('=');
    let label = text.split_once(':').map_or(String::new(), |(label, _)| label.to_lowercase());
    let is_example = ["trace", "example", "test", "run"].iter().any(|word| label.contains(word));
    let is_legend = text.contains("* ") && text.contains(ARROW);
    is_label(text)
        || text.ends_with(':')
        || is_example
        || (words > 3 && !is_equation)
        || (words > 1 && (text.starts_with('|') || is_legend))
        || (words > 0 && !has_notation)
}

/// A whole move and the words after it, as in `δ(p, a, Z) = (q, AZ) push an A`.
pub fn split_remark<'a>(text: &'a str, syntax: Syntax) -> Option<(&'a str, &'a str)> {
    let sign = text.find([ARROW, '=']).filter(|_| foreign_words(text, syntax.alphabet) > 0)?;
    let cuts = Brackets(syntax.alphabet).outside(text).filter(|&(at, cut)| at > sign && " \t:;".contains(cut));
    cuts.take(MOST_CUTS).map(|(at, _)| (text[..at].trim_end(), text[at..].trim_start())).find(|&(before, remark)| {
        let first = remark.split([' ', ',']).next().unwrap_or_default();
        // The states of a finite automaton may be words too, with nothing but spaces between them.
        let is_set_off = syntax.kind.family() != Kind::Nfa || remark.starts_with(['(', '-', '%', ':', ';']);
        let goes_on = before.ends_with([',', '|', '/', '=', ARROW])
            || ["and", "or", "|", "", "/"].contains(&first)
            || (syntax.kind == Kind::Tm && first != "-" && !before.ends_with(')') && direction(first).is_some());
        let starts_with_words = foreign_words(first, syntax.alphabet) > 0
            || remark.starts_with(['-', '%', ':', ';'])
            || before.ends_with([')', '}']);
        !goes_on
            && starts_with_words
            && !remark.contains([ARROW, '='])
            && foreign_words(remark, syntax.alphabet) > usize::from(!is_set_off)
            && syntax.line(before).is_some()
    })
}
