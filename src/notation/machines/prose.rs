//! Tells what students write about their automata from the automata themselves.

use super::declarations;
use super::moves::Syntax;
use crate::model::Alphabet;
use crate::notation::Kind;
use crate::notation::clean::ARROW;
use crate::notation::draft::direction;
use crate::notation::text::{Brackets, foreign_words, is_label, undressed};
use rustc_hash::FxHashSet;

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

fn tokens(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|token| !token.is_empty())
}

/// Finds the words after a move, as in `δ(p, a, Z) = (q, AZ) push an A`.
#[derive(Default)]
pub struct Remarks<'a> {
    /// The words that this file uses as names of states or symbols. Where one stands, the move goes on.
    names: FxHashSet<&'a str>,
}

impl<'a> Remarks<'a> {
    pub fn new(lines: impl Iterator<Item = &'a str>, syntax: Syntax) -> Self {
        let naming_part = |line: &'a str| {
            let declared = declarations::parse(line, syntax.kind).map(|(_, value)| value);
            let arrows = line.match_indices([ARROW, '=']).take(if line.contains(':') { 2 } else { 1 });
            let source = || arrows.last().map(|(at, _)| &line[..at]);
            declared.or_else(source).filter(|part| foreign_words(part, syntax.alphabet) > 0)
        };
        let parts = lines.map(undressed).filter_map(naming_part);
        let lists_names =
            |part: &&str| part.split([',', ':', ARROW]).all(|field| field.split_whitespace().count() <= 2);
        let names = parts.filter(lists_names).flat_map(tokens);
        Remarks { names: names.filter(|name| foreign_words(name, syntax.alphabet) > 0).collect() }
    }

    /// A whole move, and the remark after it.
    pub fn split(&self, text: &'a str, syntax: Syntax) -> Option<(&'a str, &'a str)> {
        let sign = text.find([ARROW, '=']).filter(|_| foreign_words(text, syntax.alphabet) > 0)?;
        let cuts = Brackets(syntax.alphabet).outside(text).filter(|&(at, cut)| at > sign && " \t:;".contains(cut));
        let mut halves = cuts.take(MOST_CUTS).map(|(at, _)| (text[..at].trim_end(), text[at..].trim_start()));
        halves.find(|&(before, remark)| self.is_remark(before, remark, syntax) && syntax.line(before).is_some())
    }

    fn is_remark(&self, before: &str, remark: &str, syntax: Syntax) -> bool {
        let (first, is_closed) = (remark.split([' ', ',']).next().unwrap_or_default(), before.ends_with([')', '}']));
        let has_mark = remark.starts_with(['-', '%', ':', ';']) || (remark.starts_with('(') && remark.ends_with(')'));
        let has_tuple =
            remark.split('(').skip(1).filter_map(|rest| rest.split_once(',')).any(|(state, _)| !state.contains(' '));
        let goes_on = before.ends_with([',', '|', '/', '=', ARROW])
            || ["and", "or", "|", "", "/"].contains(&first)
            || has_tuple
            || remark.contains("), ")
            || (!is_closed && (remark.contains([ARROW, '=']) || tokens(remark).any(|word| self.names.contains(word))))
            || (syntax.kind == Kind::Tm && !is_closed && !has_mark && direction(first).is_some());
        let is_set_off = has_mark || (is_closed && syntax.kind.family() != Kind::Nfa);
        let words = foreign_words(remark, syntax.alphabet);
        !goes_on && if is_set_off { words > 0 } else { words > 1 && foreign_words(first, syntax.alphabet) > 0 }
    }
}
