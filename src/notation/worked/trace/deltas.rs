//! The run of a finite automaton as equations: `δ(p, a) = q` for each move, `δ*(p, ab) = ... = r` for each prefix of
//! the word, or one chain such as `δ*(p, ab) = δ*(q, b) = r`.

use super::runs::{Runs, Then};
use crate::model::Word;
use crate::notation::page::{Phrase, Reason, TokenKind};
use crate::notation::worked::configuration::{Syntax, fields};
use crate::notation::worked::paper::Paper;
use crate::notation::worked::sentences::without_remark;
use crate::notation::worked::word;

/// Whether the phrase starts with δ and has arguments, or goes on from such a line.
pub fn is_equation(phrase: Phrase) -> bool {
    let text = phrase.as_str().trim_start_matches(['=', ' ']);
    let is_call = |name: &str| text.strip_prefix(name).is_some_and(|rest| rest.contains('('));
    ["δ", "delta", "Δ"].into_iter().any(is_call) || phrase.opens_with("=")
}

/// Whether the line is a move such as `p, a -> q`.
pub fn is_move(line: Phrase, syntax: &impl Syntax, paper: &Paper) -> bool {
    let is_state = |text: &str| syntax.of_fields(&[text], &paper.reader).is_some_and(|at| syntax.is_bare(&at));
    let is_symbol = |text: &str| word::plain(text, &paper.reader).is_some_and(|word| word.len() <= 1);
    let [from, to] = line.without_closing(",.;").split(|kind| kind == TokenKind::Arrow)[..] else { return false };
    let leads_to_state = is_state(paper.prose.leading(without_remark(to)).as_str());
    leads_to_state && arguments(from, paper).is_some_and(|(state, input)| is_state(state) && is_symbol(input))
}

/// An equation that does not fit the run is working.
pub fn read<'a, S: Syntax>(equations: &[Phrase<'a>], runs: &mut Runs<'a, '_, S>, paper: &mut Paper) {
    let mut last_input = None;
    for &line in equations {
        let sides = line.without_closing(",.;").split(|kind| matches!(kind, TokenKind::Sign('=') | TokenKind::Arrow));
        if add_move(&sides, &mut last_input, runs, paper).or_else(|| add_chain(&sides, runs, paper)).is_some() {
            paper.used(line);
        } else {
            paper.skip(line, Reason::Working);
        }
    }
}

/// The state and the input of `δ(p, ab)`.
fn arguments<'a>(side: Phrase<'a>, paper: &Paper) -> Option<(&'a str, &'a str)> {
    let text = side.as_str();
    let &[state, input] = &fields(&text[text.find('(').unwrap_or(0)..], paper.reader.declared)[..] else { return None };
    Some((state, input))
}

/// An equation whose input is at most a symbol, or one symbol more than `last_input`, that of the equation before it.
fn add_move<'a, S: Syntax>(
    sides: &[Phrase<'a>],
    last_input: &mut Option<Word>,
    runs: &mut Runs<'a, '_, S>,
    paper: &Paper,
) -> Option<()> {
    let state = |text: &str| runs.syntax.of_fields(&[text], &paper.reader).filter(|at| runs.syntax.is_bare(at));
    let result = *sides.last()?;
    let led_to = state(paper.prose.leading(without_remark(result)).as_str())?;
    let (from, input) = arguments(sides[0], paper)?;
    let from = state(from)?;
    let input = word::plain(input, &paper.reader)?;
    let (prefix, symbol) = input.split_at(input.len().saturating_sub(1));
    let goes_on_from_last = last_input.as_deref() == Some(prefix);
    if !prefix.is_empty() && !goes_on_from_last {
        return None;
    }
    // `δ*(p, ε) = {p, q}` as the first equation gives the start, and is no move.
    if input.is_empty() && runs.attempts.is_empty() {
        runs.add(led_to, None, result, Then::Nothing);
        *last_input = Some(input);
        return Some(());
    }
    if !goes_on_from_last {
        runs.add(from, None, sides[0], Then::AStep);
    }
    runs.add(led_to, Some(symbol.to_vec()), result, Then::Nothing);
    *last_input = if input.is_empty() { None } else { Some(input) };
    Some(())
}

/// Each side is a configuration, and the last may be a state alone, with no input left.
fn add_chain<'a, S: Syntax>(sides: &[Phrase<'a>], runs: &mut Runs<'a, '_, S>, paper: &Paper) -> Option<()> {
    let sides: Vec<Phrase> = sides.iter().copied().filter(|side| !side.is_empty()).collect();
    let mut chain = Vec::new();
    for (index, &side) in sides.iter().enumerate() {
        let (state, input) = match arguments(side, paper) {
            Some(arguments) => arguments,
            None if index + 1 == sides.len() => (side.as_str(), "ε"),
            None => return None,
        };
        chain.push(runs.syntax.of_fields(&[state, input], &paper.reader)?);
    }
    for (at, side) in chain.into_iter().zip(sides) {
        runs.add(at, None, side, Then::AStep);
    }
    Some(())
}
