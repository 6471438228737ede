//! The choices that a proof makes, on labelled lines such as `word: a^n b^n`, or in sentences such as "take i = 2".

use super::paper::{Answer, Paper};
use super::sentences::sentences;
use super::terms::{Term, is_term, means};
use crate::notation::Diagnostic;
use crate::notation::keywords::Concept;
use crate::notation::page::{Phrase, Reason, TokenKind};

/// A value is sought to end at so many places, and so many choices of one thing are tried. Both keep reading linear.
const MOST_ENDS: usize = 8;
const MOST_CHOICES: usize = 16;
/// The words that may stand within a formula.
const OPERATORS: [&str; 6] = ["mod", "modulo", "div", "times", "plus", "minus"];

/// `name = value` or `label: value`.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub name: Phrase<'a>,
    /// Until it is parsed, all that follows up to the next sign or the end of the sentence.
    pub value: Phrase<'a>,
    pub sentence: Phrase<'a>,
}

impl<'a> Choice<'a> {
    /// What the sentence goes on with.
    pub fn sequel(self) -> Phrase<'a> {
        self.sentence.after(self.value)
    }
}

/// An answer as its sentences, and all that may be a choice in them.
pub struct Proof<'a> {
    pub sentences: Vec<Phrase<'a>>,
    pub choices: Vec<Choice<'a>>,
}

/// The last choice of something, and an earlier one that differs.
pub struct Chosen<'a> {
    pub last: Choice<'a>,
    pub earlier: Option<Choice<'a>>,
}

impl<'a> Chosen<'a> {
    pub fn first(&self) -> Choice<'a> {
        self.earlier.unwrap_or(self.last)
    }
}

/// Adds the reading with the earlier choices, one of which stands at `place`.
pub fn offer_first<T>(answer: &mut Answer<T>, place: Phrase, first: T) {
    answer.offer("what was chosen last", "what was chosen first", place.span(), first);
}

impl<'a> Proof<'a> {
    /// Every line is skipped as prose until a part of it is taken.
    pub fn new(paper: &mut Paper<'a>) -> Proof<'a> {
        let mut proof = Proof { sentences: Vec::new(), choices: Vec::new() };
        for line in paper.lines.clone() {
            if line.body().has(TokenKind::Figure) {
                paper.skip_figure(line);
            } else {
                paper.skip(line.body(), Reason::Prose);
                proof.sentences.extend(sentences(line.body()));
            }
        }
        proof.choices = proof.sentences.iter().flat_map(|&sentence| choices_in(sentence)).collect();
        proof
    }

    fn choices_of(&self, is_wanted: impl Fn(Phrase) -> bool) -> Vec<Choice<'a>> {
        self.choices.iter().copied().filter(|choice| is_wanted(choice.name)).collect()
    }

    /// A power straight after the name of what it is, as in `the suffix b^i`.
    fn appositions(&self, term: Term, paper: &Paper) -> Vec<Choice<'a>> {
        let in_sentence = |&sentence: &Phrase<'a>| {
            let name = sentence.words().find(|&word| is_term(word, term))?;
            let value = paper.prose.leading(sentence.after(name));
            if value.has_one_of("^") { Some(Choice { name, value, sentence }) } else { None }
        };
        self.sentences.iter().filter_map(in_sentence).collect()
    }

    /// The choice under a label for `term`, or else under the first of `letters` that has one. `check` says why a
    /// phrase is no value of it.
    pub fn find(
        &self,
        term: Term,
        letters: &[&str],
        paper: &mut Paper<'a>,
        check: impl Fn(Phrase<'a>, &Paper) -> Result<(), Diagnostic>,
    ) -> Result<Option<Chosen<'a>>, Diagnostic> {
        let mut fault = None;
        // Those that have a value, each cut down to it. The first fault is kept.
        let mut parsed = |choices: Vec<Choice<'a>>| {
            let mut valid = Vec::new();
            for choice in choices.into_iter().take(MOST_CHOICES) {
                match value(choice.value, paper, &check) {
                    Ok(value) => valid.push(Choice { value, ..choice }),
                    Err(error) => fault = fault.take().or(Some(error)),
                }
            }
            valid
        };
        let mut found = parsed(self.choices_of(|name| is_term(name, term)));
        if found.is_empty() {
            found = parsed(self.choices_of(|name| letters.contains(&letter(name))));
            // Later letters name other things, such as the parts of the word. `k` is often the length of one.
            let first = found.iter().find(|choice| letter(choice.name) != "k").or(found.first());
            let name = first.map(|choice| choice.name.as_str());
            found.retain(|choice| Some(choice.name.as_str()) == name);
        }
        if found.is_empty() {
            found = parsed(self.appositions(term, paper));
            found.truncate(1);
        }
        let Some(last) = found.pop() else { return fault.map_or(Ok(None), Err) };
        paper.used(last.name.to(last.value));
        let sequel = last.sentence.line().body().after(last.value);
        if let Some(stop) = sequel.pieces().next()
            && ",.;".contains(stop.as_str())
        {
            paper.used(stop);
        }
        let bare = |choice: &Choice| choice.value.as_str().replace(' ', "");
        Ok(Some(Chosen { earlier: found.into_iter().find(|earlier| bare(earlier) != bare(&last)), last }))
    }
}

/// A choice for each `=` and `:` of a sentence, in order.
fn choices_in(sentence: Phrase) -> Vec<Choice> {
    let is_sign = |&index: &usize| match sentence.kind(index) {
        Some(TokenKind::Sign('=')) => index == 0 || !sentence.is_sign_at(index - 1, "<>!"),
        // `:=` has become an arrow.
        Some(TokenKind::Arrow) => sentence.token_at(index).as_str() == "→",
        kind => matches!(kind, Some(TokenKind::Sign(':') | TokenKind::CellBreak)),
    };
    let signs: Vec<usize> = sentence.outside().filter(is_sign).collect();
    let mut choices: Vec<Choice> = Vec::new();
    let mut end = sentence.len();
    for &sign in signs.iter().rev() {
        let Some(name) = sentence.part(0..sign).pieces().next_back() else { break };
        let mut value = sentence.part(sign + 1..end).trimmed();
        // `word: w = a^n b^n` gives the label the value of the name.
        if let Some(next) = choices.last()
            && next.name.span() == value.span()
            && !is_number(value)
        {
            value = next.value;
        }
        choices.push(Choice { name, value, sentence });
        end = sign;
    }
    choices.reverse();
    choices
}

fn is_number(phrase: Phrase) -> bool {
    phrase.as_str().parse::<u64>().is_ok()
}

/// `w` of `w_n`.
fn letter(name: Phrase<'_>) -> &str {
    name.as_str().split('_').next().unwrap_or_default()
}

/// The longest start of a phrase that passes the check, and that ends where a clause could.
fn value<'a>(
    phrase: Phrase<'a>,
    paper: &Paper,
    check: impl Fn(Phrase<'a>, &Paper) -> Result<(), Diagnostic>,
) -> Result<Phrase<'a>, Diagnostic> {
    let mut fault = None;
    for end in ends(phrase, paper).into_iter().rev() {
        let part = phrase.part(0..end).without_closing(",");
        match check(part, paper) {
            Ok(()) => return Ok(part),
            Err(error) => fault = Some(error),
        }
    }
    Err(fault.unwrap_or_else(|| paper.unreadable(phrase)))
}

/// The positions at which a value may end: at commas and remarks, and at the latest where the sentence goes on.
fn ends(phrase: Phrase, paper: &Paper) -> Vec<usize> {
    let is_last = |&index: &usize| {
        let token = phrase.token_at(index);
        let is_conjunction = means(token, Concept::Or) || means(token, Concept::And);
        (is_word_at(phrase, index, paper) && !is_conjunction) || "∈∉⇒→".contains(token.as_str())
    };
    let last = phrase.outside().skip(1).find(is_last).unwrap_or(phrase.len());
    let is_end = |&index: &usize| {
        is_word_at(phrase, index, paper)
            || is_remark_at(phrase, index, paper)
            || matches!(phrase.kind(index), Some(TokenKind::Sign(',') | TokenKind::Gap | TokenKind::CellBreak))
    };
    let mut ends: Vec<usize> =
        phrase.outside().take_while(|&index| index < last).filter(is_end).take(MOST_ENDS).collect();
    // In `2, i = ...` and `a^p, p prime` the letter starts what follows.
    let is_followed = last < phrase.len() || phrase.line().body().after(phrase).as_str().starts_with(['=', ':']);
    let tail = ends.last().map(|&end| phrase.part(end + 1..last).trimmed());
    let ends_in_next_name = is_followed && tail.is_some_and(|tail| tail.is(TokenKind::Word) && !is_number(tail));
    if !ends_in_next_name {
        ends.push(last);
    }
    ends
}

/// The `vx` of `|vx|` and the `mod` of `n mod 2` are parts of the formula, and no words.
fn is_word_at(phrase: Phrase, index: usize, paper: &Paper) -> bool {
    let is_prose = |index: usize| index < phrase.len() && paper.prose.is_word(phrase.token_at(index));
    let is_length = phrase.is_sign_at(index + 1, "|");
    let after_space = index + 2;
    let is_operator = OPERATORS.contains(&phrase.token_at(index).as_str()) && !is_prose(after_space);
    is_prose(index) && !is_length && !is_operator
}

/// Whether round brackets with words or a comparison in them open here.
fn is_remark_at(phrase: Phrase, index: usize, paper: &Paper) -> bool {
    let Some(closer) = phrase.closer(index) else { return false };
    let inside = phrase.part(index..closer);
    inside.as_str().starts_with('(')
        && (paper.prose.is_in(inside) || inside.as_str().contains(['≥', '>', '≤', '<', '=', '∈']))
}
