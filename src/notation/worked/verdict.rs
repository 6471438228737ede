//! A yes or no, or a Chomsky type, among reasons that are not marked.
//!
//! A clause counts only if it is built from a closed set of words. Then it is firm, and two firm clauses that disagree
//! send the answer to a person. A clause with other words, as `B is finite` has, counts only if none is firm.

use super::equations::Placed;
use super::paper::{Answer, Paper, Parsed, Read, Source};
use super::prose::{cut_at, means, mentions, names, says, statements};
use super::terms::{Term, terms};
use crate::document::Expected;
use crate::notation::keywords::{Concept, meaning};
use crate::notation::page::{Phrase, Reason, TokenKind};

/// What a question asks of a language, a machine or a word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quality {
    Member,
    Empty,
    Finite,
    Deterministic,
    Equal,
    Included,
    Disjoint,
}

struct Claim<'a, T> {
    value: T,
    is_firm: bool,
    phrase: Phrase<'a>,
}

pub fn yes_or_no(source: Source, quality: Quality) -> Read<Placed<bool>> {
    source.read(Expected::General, &[], "start with a line that says only `yes` or `no`", |paper| {
        let mut claims = Vec::new();
        let mut asked = None;
        for clause in clauses(paper) {
            if let Some(answer) = bare(clause) {
                // In `Infinite: no`, the label says what the answer is about.
                claims.push(Claim {
                    value: answer == asked.take().unwrap_or(true),
                    is_firm: true,
                    phrase: clause.phrase,
                });
                continue;
            }
            let claim = stated(clause.phrase, quality, paper);
            asked = None;
            match claim {
                Some(claim) if clause.asks => asked = Some(claim.value),
                claim => claims.extend(claim.filter(|claim| !mentions(claim.phrase, Term::Hedge))),
            }
        }
        settle(claims, paper, |&answer| if answer { "yes" } else { "no" }.to_owned())
    })
}

/// The highest type that is claimed, since each includes those below it.
pub fn chomsky_type(source: Source) -> Read<Placed<usize>> {
    source.read(Expected::General, &[], "start with a line such as `type 2`", |paper| {
        let mut claims: Vec<Claim<usize>> = Vec::new();
        let mut denials = Vec::new();
        let mut asked = None;
        // Types on lines of their own, with nothing to join them, are rival answers.
        let mut last_alone: Option<usize> = None;
        for clause in clauses(paper) {
            if let Some((answer, value)) = bare(clause).zip(asked.take()) {
                let claim = Claim { value, is_firm: true, phrase: clause.phrase };
                if answer {
                    claims.push(claim)
                } else {
                    denials.push(claim)
                }
                continue;
            }
            for (claim, is_denied) in types(clause.phrase, paper) {
                if clause.asks {
                    asked = Some(claim.value);
                } else if is_denied {
                    denials.push(claim);
                } else if !mentions(clause.phrase, Term::Hedge) {
                    let is_alone = clause.phrase.len() == clause.phrase.line().body().without_closing(".").len()
                        && !says(clause.phrase, Concept::Is)
                        && !says(clause.phrase, Concept::Also)
                        && !says(clause.phrase, Concept::And);
                    if is_alone && last_alone.replace(claim.value).is_some_and(|last| last != claim.value) {
                        paper.conflict(claim.phrase, "this contradicts the answer above it");
                    }
                    claims.push(claim);
                }
            }
        }
        let is_firm = claims.iter().any(|claim| claim.is_firm);
        let highest = claims.iter().filter(|claim| claim.is_firm).map(|claim| claim.value).max();
        claims.retain(|claim| !is_firm || (claim.is_firm && Some(claim.value) == highest));
        if let Some(denial) = denials.iter().find(|denial| denial.is_firm && Some(denial.value) == highest) {
            paper.conflict(denial.phrase, "this denies the type that the answer gives");
        }
        settle(claims, paper, |number| format!("type {number}"))
    })
}

fn settle<T: PartialEq + Clone>(
    claims: Vec<Claim<T>>,
    paper: &mut Paper,
    shown: impl Fn(&T) -> String,
) -> Parsed<Placed<T>> {
    let is_firm = claims.iter().any(|claim| claim.is_firm);
    let mut claims = claims.into_iter().filter(|claim| claim.is_firm == is_firm);
    let first = claims.next().ok_or_else(|| paper.lacks("answer"))?;
    if let Some(other) = claims.find(|other| other.value != first.value) {
        paper.conflict(other.phrase, "this contradicts the answer before it");
    }
    let is_all = paper.lines.len() == 1 && first.phrase.len() == paper.lines[0].body().without_closing(".!").len();
    if !is_all {
        paper.tell(first.phrase.span(), format!("this was read as `{}`; the rest is not marked", shown(&first.value)));
    }
    Ok(Answer::only(Placed { value: first.value, span: first.phrase.span() }))
}

#[derive(Clone, Copy)]
struct Clause<'a> {
    phrase: Phrase<'a>,
    /// It ends in a question mark, or is the label of a bare answer.
    asks: bool,
    /// It is one side of an equation.
    is_equated: bool,
}

/// Every line may hold the answer or its reasons, so all are used.
fn clauses<'a>(paper: &mut Paper<'a>) -> Vec<Clause<'a>> {
    let mut clauses: Vec<Clause> = Vec::new();
    for line in paper.lines.clone() {
        let body = line.body();
        if body.has(TokenKind::Figure) || body.as_str().starts_with("[ ]") || body.as_str().starts_with('□') {
            paper.skip(body, Reason::Working);
            continue;
        }
        paper.used(body);
        for statement in statements(body) {
            let is_apart = |index: usize| index > 0 && statement.kind(index - 1).is_some_and(TokenKind::is_blank);
            let is_cut = |&index: &usize| match statement.kind(index) {
                Some(TokenKind::Sign(',' | ':' | '?' | '(' | ')' | '[' | ']' | '|') | TokenKind::Symbol('(')) => {
                    !matches!(statement.kind(index).and_then(TokenKind::character), Some('(' | ')')) || is_apart(index)
                }
                Some(TokenKind::Sign('!')) => statement.kind(index + 1) != Some(TokenKind::Sign('=')),
                Some(TokenKind::Sign('-')) => is_apart(index),
                Some(TokenKind::Sign('=')) => {
                    !statement.has(TokenKind::Sign('∅')) && !statement.has(TokenKind::Sign('{'))
                }
                kind => matches!(kind, Some(TokenKind::CellBreak | TokenKind::Arrow)),
            };
            let parts = cut_at(statement, (0..statement.len()).filter(is_cut));
            for (index, &part) in parts.iter().enumerate() {
                let phrase = if part.has(TokenKind::Sign('(')) { part } else { part.without_closing(")") };
                let sign = statement.after(part).pieces().next().map_or("", Phrase::as_str);
                let before = statement.before(part).pieces().next_back().map_or("", Phrase::as_str);
                let is_answer =
                    |next: &Phrase| bare(Clause { phrase: *next, asks: false, is_equated: sign == "=" }).is_some();
                let is_label = sign != "," && sign != "(" && parts.get(index + 1).is_some_and(is_answer);
                clauses.push(Clause {
                    phrase,
                    asks: sign == "?" || is_label,
                    is_equated: sign == "=" || before == "=",
                });
            }
        }
    }
    clauses
}

/// A yes or no that stands alone. "No variable recurs" starts with a no that is none.
fn bare(clause: Clause) -> Option<bool> {
    let is_lead_in = |token: &Phrase| {
        let meaning = meaning(token.as_str());
        let is_polar = names(*token, Term::Yes) || names(*token, Term::No);
        !is_polar
            && (meaning.has_any(&[Concept::Answer, Concept::Article, Concept::Is])
                || names(*token, Term::Filler)
                || "\"*".contains(token.as_str()))
    };
    let mut tokens = clause.phrase.pieces().skip_while(is_lead_in);
    let first = tokens.next()?;
    let next = tokens.find(|token| !"\"*✓".contains(token.as_str()));
    // `No it is not`, but not the Spanish `no es finito`.
    let stands_alone = next.is_none_or(|next| ["it", "it's", "the", "they", "as", "L", "G"].contains(&next.as_str()));
    let is_letter = first.as_str().chars().all(|letter| "yYnN".contains(letter));
    let is_line = clause.phrase.line().body().without_closing(".").len() == first.len();
    let is_labelled = clause.phrase.line().body().after(first).without_closing(".").is_empty()
        && !clause.is_equated
        && clause.phrase.line().body().before(first).as_str().ends_with([':', '?']);
    if !stands_alone || (is_letter && !is_line && !is_labelled) || (clause.asks && clause.is_equated) {
        return None;
    }
    [(Term::Yes, true), (Term::No, false)].into_iter().find(|&(term, _)| names(first, term)).map(|(_, answer)| answer)
}

/// Whether a word names the quality, or its opposite.
fn polarity(token: Phrase, quality: Quality) -> Option<bool> {
    let (affirming, denying) = match quality {
        Quality::Empty if means(token, Concept::Empty) || token.as_str() == "∅" => return Some(true),
        Quality::Empty => (None, Some(Term::Nonempty)),
        Quality::Member => (Some(Term::Inside), Some(Term::Outside)),
        Quality::Finite => (Some(Term::Finite), Some(Term::Infinite)),
        Quality::Deterministic => (Some(Term::Deterministic), Some(Term::Nondeterministic)),
        Quality::Equal => (Some(Term::Equal), Some(Term::Unequal)),
        Quality::Included => (Some(Term::Included), Some(Term::NotIncluded)),
        Quality::Disjoint => (Some(Term::Disjoint), None),
    };
    let is = |term: Option<Term>| term.is_some_and(|term| names(token, term));
    if is(affirming) { Some(true) } else { is(denying).then_some(false) }
}

fn is_negation(token: Phrase) -> bool {
    // The French `ne` needs its `pas`, which is counted.
    (means(token, Concept::Not) && token.as_str() != "ne") || ["≠", "!"].contains(&token.as_str())
}

/// Whether the token may stand in a clause about the whole of what is given.
fn is_closed_class(token: Phrase) -> bool {
    use Concept::*;
    let text = token.as_str();
    let classes = [Article, Is, Not, Language, Model, Given, Answer, Of, By, In, And, Also];
    let is_term = [Term::It, Term::Filler, Term::Verb].into_iter().any(|term| terms(text).has(term));
    let is_letter = text.starts_with(char::is_uppercase) && text.chars().all(|letter| !letter.is_lowercase());
    if is_letter {
        return ["L", "G", "M", "I", "DFA", "NFA", "PDA", "TM", "CFG"].contains(&text);
    }
    meaning(text).has_any(&classes)
        || is_term
        || ["w", "languages", "grammars"].contains(&text)
        || "()=≠!-\"*".contains(text)
}

/// A clause with one word for the quality or its opposite, such as "it is not finite".
fn stated<'a>(clause: Phrase<'a>, quality: Quality, paper: &Paper) -> Option<Claim<'a, bool>> {
    let mut marked = clause.pieces().filter_map(|token| Some((token, polarity(token, quality)?)));
    let (token, affirms) = marked.next_back()?;
    if marked.any(|(_, other)| other != affirms) {
        return None;
    }
    let before = clause.before(token);
    let after = clause.after(token);
    // "The empty word" and "a finite automaton" claim nothing.
    let is_attribute = after.pieces().next().is_some_and(|next| {
        let is_noun = names(next, Term::Word)
            || means(next, Concept::Stack)
            || (quality == Quality::Finite && means(next, Concept::Model));
        quality != Quality::Member && is_noun
    });
    if is_attribute || says(after, Concept::Is) {
        return None;
    }
    let is_subject =
        |token: Phrase| quality == Quality::Member && (names(token, Term::Word) || paper.prose.is_notation(token));
    let is_closed = |token: Phrase| {
        is_closed_class(token) || is_subject(token) || polarity(token, quality).is_some() || names(token, Term::Hedge)
    };
    let is_denied = before.pieces().filter(|&token| is_negation(token)).count() % 2 == 1;
    let is_firm =
        before.pieces().all(is_closed) && after.pieces().all(|token| is_closed(token) || means(token, Concept::Set));
    // Anything may be "in" something, so that word needs the language after it.
    let is_vague = means(token, Concept::In)
        && !after.words().any(|word| word.as_str().starts_with('L') || means(word, Concept::Language));
    (is_firm || !is_vague).then_some(Claim { value: affirms != is_denied, is_firm, phrase: clause })
}

/// The types that a clause names, each with whether it is denied.
fn types<'a>(clause: Phrase<'a>, paper: &Paper) -> Vec<(Claim<'a, usize>, bool)> {
    const NAMES: [(Term, usize); 4] =
        [(Term::Regular, 3), (Term::ContextFree, 2), (Term::ContextSensitive, 1), (Term::Unrestricted, 0)];
    let has_type = |token: Phrase| names(token, Term::Type) || token.as_str().to_lowercase().starts_with("typ");
    let follows_type = clause.line().body().before(clause).words().any(has_type);
    let is_numbered = clause.words().any(has_type)
        || follows_type
        || clause.line().body().without_closing(".").len() == clause.len() && paper.lines.len() == 1
        || says(clause.line().body().before(clause), Concept::Answer)
        || (clause.len() == 1
            && clause.span().start == paper.lines[0].body().span().start
            && !clause.line().body().after(clause).as_str().starts_with(':')
            && paper.lines.len() == 1);
    let number = |token: Phrase| {
        let text = token.as_str().to_lowercase();
        let digits = text.trim_start_matches("type").trim_start_matches("typ");
        let is_number = is_numbered && digits.len() == 1;
        let named = NAMES.into_iter().find(|&(term, _)| names(token, term)).map(|(_, number)| number);
        digits.parse().ok().filter(|&number| is_number && number <= 3).or(named)
    };
    let is_part = |token: Phrase| {
        let text = token.as_str().to_lowercase();
        has_type(token)
            || number(token).is_some()
            || names(token, Term::Hedge)
            || text.starts_with("context")
            || text.starts_with("контекст")
            || ["chomsky", "recursively", "hierarchy"].contains(&text.as_str())
    };
    // The language may be of a higher type than its grammar.
    let is_firm = clause.pieces().all(|token| is_closed_class(token) || is_part(token))
        && !says(clause, Concept::Language)
        && !clause.words().any(|word| word.as_str() == "L");
    let mut is_denied = false;
    let mut found = Vec::new();
    for token in clause.pieces() {
        is_denied |= is_negation(token);
        found.extend(number(token).map(|value| (Claim { value, is_firm, phrase: clause }, is_denied)));
    }
    found
}
