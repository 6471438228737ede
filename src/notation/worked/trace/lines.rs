//! A line of configurations, with signs such as `⊢` between them and labels and remarks around them.

use super::runs::{Runs, Then};
use crate::model::Word;
use crate::notation::keywords::Concept;
use crate::notation::numbering::is_numbering;
use crate::notation::page::{Phrase, Reason, TokenKind};
use crate::notation::worked::configuration::Syntax;
use crate::notation::worked::paper::Paper;
use crate::notation::worked::steps::{self, Sign};
use crate::notation::worked::terms::{Term, has_term, says, says_any};
use crate::notation::worked::word;
use crate::notation::{Diagnostic, limit, list};

/// A configuration is sought to end at so many places of a phrase, which keeps reading linear.
const MOST_ENDS: usize = 6;
const SEVERAL_MOVES: &str = "this stands for several moves, and whether that is allowed is not known";

/// What stands before a sign, or after the last.
#[derive(Clone, Copy)]
struct Part<'a> {
    text: Phrase<'a>,
    /// The sign after it.
    sign: Option<Sign<'a>>,
}

/// A configuration as it was written.
struct Found<'a, C> {
    at: C,
    /// The symbol before it in a path such as `p a q`.
    read: Option<Word>,
    phrase: Phrase<'a>,
}

pub fn has_only_configurations(line: Phrase, syntax: &impl Syntax, paper: &Paper) -> bool {
    let is_step = |Part { text, sign }: Part| {
        syntax.of_text(text.as_str(), &paper.reader).is_some() && sign.is_none_or(|sign| !sign.is_plain)
    };
    parts(line, paper).into_iter().all(is_step)
}

/// Reads a line of configurations, and says whether it is one.
pub fn read<'a, S: Syntax>(
    line: Phrase<'a>,
    runs: &mut Runs<'a, '_, S>,
    paper: &mut Paper,
) -> Result<bool, Diagnostic> {
    let parts = parts(line, paper);
    // `(q0, ab) ⊢* (q1, ε)` sums up a run.
    if matches!(parts[..], [Part { text, sign: Some(sign) }, _] if sign.is_many && !text.is_empty()) {
        paper.skip(line, Reason::Working);
        if runs.attempts.is_empty() {
            paper.doubt(line, SEVERAL_MOVES);
        }
        return Ok(true);
    }
    let mut taken = Vec::new();
    for part in parts {
        let own = add_configurations(part, runs, paper)?;
        if own.is_empty() && !part.text.is_empty() {
            let is_sentence = taken.is_empty() && paper.prose.is_in(line);
            let is_linked = part.sign.is_some() || runs.pending.is_some();
            if is_linked && !is_sentence && !is_conclusion(part, paper) {
                return Err(paper.is_not(part.text, "a configuration of this machine"));
            }
            let is_notation = |word: Phrase| !paper.prose.is_word(word) && paper.prose.is_notation(word);
            if runs.pending.take().is_some() && part.text.words().any(is_notation) {
                paper.doubt(part.text, "this may be a configuration, but cannot be read as one");
            }
            break;
        }
        let remark = own.last().map_or(part.text, |&last| part.text.after(last)).without_closing(",.");
        taken.extend(own);
        let Some(sign) = part.sign else { break };
        // A remark may cite a move, whose arrow is no step.
        if sign.is_plain && remark.outside().count() > 1 {
            break;
        }
        if sign.is_many {
            paper.doubt(sign.phrase, SEVERAL_MOVES);
        }
        runs.pending = Some(sign);
        taken.push(sign.phrase);
    }
    if taken.is_empty() {
        return Ok(false);
    }
    paper.take(line, taken);
    Ok(true)
}

/// Whether the part only says how the run ends, as `accepted` and `✓` do.
fn is_conclusion(Part { text, sign }: Part, paper: &Paper) -> bool {
    let may_be_verdict = sign.is_none() && (has_term(text, Term::Inside) || !text.has_one_of("("));
    (may_be_verdict && paper.prose.is_in(text)) || text.words().next().is_none()
}

/// Adds the part's configurations to the runs, and gives their text.
fn add_configurations<'a, S: Syntax>(
    part: Part<'a>,
    runs: &mut Runs<'a, '_, S>,
    paper: &Paper,
) -> Result<Vec<Phrase<'a>>, Diagnostic> {
    let found = configurations(part, runs, paper);
    let count = found.len();
    let mut phrases = Vec::new();
    for (index, Found { at, read, phrase }) in found.into_iter().enumerate() {
        let read = match runs.pending.and_then(|sign| sign.label) {
            Some(label) => Some(word::word(label, paper).ok_or_else(|| paper.is_not(label, "a symbol"))?),
            None => read,
        };
        let then = if part.sign.is_some() && index + 1 == count { Then::AStep } else { Then::Nothing };
        runs.add(at, read, phrase, then);
        phrases.push(phrase);
    }
    Ok(phrases)
}

/// The configurations between two signs, without a label before them and a remark after them.
fn configurations<'a, S: Syntax>(part: Part<'a>, runs: &Runs<S>, paper: &Paper) -> Vec<Found<'a, S::At>> {
    if let Some(found) = after_symbol(part.text, runs, paper) {
        return vec![found];
    }
    let is_linked = part.sign.is_some() || runs.pending.is_some();
    for start in starts(part, paper) {
        let listed = listed(start, runs.syntax, paper);
        let Some(last) = listed.last() else { continue };
        // `q1 is final` and `start: q0` name a state, but are no steps.
        let is_followed_by_word =
            start.after(last.phrase).pieces().next().is_some_and(|next| paper.prose.is_word(next));
        let is_mention = is_followed_by_word || says(part.text.before(start), Concept::Start);
        if is_linked || listed.len() > 1 || !is_mention || !runs.syntax.is_bare(&last.at) {
            return listed;
        }
    }
    Vec::new()
}

/// The `a q` of `p →a q`: in a run of states alone, a symbol after the arrow is what the move reads.
fn after_symbol<'a, S: Syntax>(text: Phrase<'a>, runs: &Runs<S>, paper: &Paper) -> Option<Found<'a, S::At>> {
    let last = runs.attempts.last()?.data.last()?;
    if runs.pending?.label.is_some() || !runs.syntax.is_bare(&last.at) {
        return None;
    }
    let [symbol, state] = text.split(TokenKind::is_blank)[..] else { return None };
    let read = word::word(symbol, paper)?;
    let at = runs.syntax.of_text(state.as_str(), &paper.reader)?;
    let is_state_too = runs.syntax.of_text(symbol.as_str(), &paper.reader).is_some();
    if read.len() > 1 || is_state_too || !runs.syntax.is_bare(&at) {
        return None;
    }
    Some(Found { at, read: Some(read), phrase: text })
}

/// Where the configurations may start: at once, or after a label, some words or a number.
fn starts<'a>(Part { text, sign }: Part<'a>, paper: &Paper) -> Vec<Phrase<'a>> {
    let mut starts = vec![text];
    if let Some((_, rest)) = text.split_at_first(":=")
        && !says_any(text.before(rest), &[Concept::State, Concept::Final])
    {
        starts.push(rest);
    }
    if sign.is_some() {
        starts.push(paper.prose.trailing(text));
    }
    if let Some(first) = text.cursor().step()
        && is_numbering(first)
    {
        starts.push(text.after(first));
    }
    starts
}

/// The configurations that a phrase starts with, as in `(p, a), (q, ε)`, `p q p` or `p a q b p`.
fn listed<'a, S: Syntax>(phrase: Phrase<'a>, syntax: &S, paper: &Paper) -> Vec<Found<'a, S::At>> {
    let one =
        |phrase: Phrase<'a>| Some(Found { at: syntax.of_text(phrase.as_str(), &paper.reader)?, read: None, phrase });
    if !phrase.is_empty()
        && let Some(found) = one(phrase)
    {
        return vec![found];
    }
    let bare = paper.prose.leading(phrase);
    let items = list::items(bare.without_closing(";"));
    if items.len() > 1 && one(bare).is_none() {
        let each = items.iter().map(|&item| one(item)).collect::<Option<Vec<_>>>();
        if let Some(several) = each.or_else(|| path(&items, one, paper)) {
            return several;
        }
    }
    Vec::from_iter(ends(phrase, paper).into_iter().rev().find_map(one))
}

/// States with the symbols between them, as in `p a q b p`.
fn path<'a, C>(
    items: &[Phrase<'a>],
    configuration: impl Fn(Phrase<'a>) -> Option<Found<'a, C>>,
    paper: &Paper,
) -> Option<Vec<Found<'a, C>>> {
    let mut path = vec![configuration(items[0])?];
    for pair in items[1..].chunks(2) {
        let &[symbol, state] = pair else { return None };
        let at = configuration(state)?.at;
        path.push(Found { at, read: Some(word::word(symbol, paper)?), phrase: symbol.to(state) });
    }
    Some(path)
}

/// The parts of a line between its signs. Beside `⊢`, a plain arrow is no such sign.
fn parts<'a>(line: Phrase<'a>, paper: &Paper) -> Vec<Part<'a>> {
    let mut signs = Vec::new();
    let mut cursor = line.cursor();
    while !cursor.is_done() {
        match steps::sign(&mut cursor, paper) {
            Some(sign) => signs.push(sign),
            None => {
                cursor.step();
            }
        }
    }
    let is_turnstile = |sign: &Sign| !sign.is_plain && sign.label.is_none() && !sign.phrase.has(TokenKind::Arrow);
    if signs.iter().any(is_turnstile) {
        signs.retain(|sign| !sign.is_plain);
    }
    let mut rest = line;
    let mut parts = Vec::new();
    for sign in signs {
        parts.push(Part { text: within_cells(rest.before(sign.phrase)), sign: Some(sign) });
        rest = rest.after(sign.phrase);
    }
    parts.push(Part { text: within_cells(rest), sign: None });
    parts
}

/// Without the borders of cells at its ends.
fn within_cells(part: Phrase) -> Phrase {
    let mut filled = part.pieces().filter(|piece| !piece.is(TokenKind::CellBreak));
    let Some(first) = filled.next() else { return part.part(0..0) };
    first.to(filled.next_back().unwrap_or(first))
}

/// The starts of a phrase after which a remark could begin, the shortest first.
fn ends<'a>(phrase: Phrase<'a>, paper: &Paper) -> Vec<Phrase<'a>> {
    let mut ends = Vec::new();
    let start = phrase.cursor();
    let mut cursor = start;
    while ends.len() < MOST_ENDS
        && let Some(next) = cursor.peek()
    {
        let before = cursor.since(start);
        let is_word = paper.prose.is_word(next) || next.as_str().starts_with('δ');
        let follows_bracket = before.as_str().ends_with([')', ']', '>', '}']) && !cursor.is_attached();
        let is_sign = next.opens_with("([{,.;:-✓∈∉←<%#");
        let is_bracket = next.as_str() == "(" && !cursor.is_attached();
        let is_border = is_word || follows_bracket || is_sign || is_bracket || next.is(TokenKind::CellBreak);
        // `(q0, a, Z)` has commas of its own where its brackets are symbols.
        let is_open = before.as_str().matches('(').count() > before.as_str().matches(')').count();
        if !before.is_empty() && (is_border || cursor.is_at_gap()) && !is_open {
            ends.push(before);
        }
        if is_word || before.len() > limit::NAME_BYTES {
            break;
        }
        cursor.step();
    }
    ends
}
