//! A yes or no, or a Chomsky type, among reasons that are not marked.
//!
//! A clause counts only if it is built from a closed set of words. Then it is firm, and two firm clauses that disagree
//! send the answer to a person. A clause with other words, as `B is finite` has, counts only if none is firm.

use super::equations::Placed;
use super::paper::{Answer, Paper, Parsed, Read, Source};
use super::sentences::statements;
use super::terms::{Term, has_term, is_any_term, is_term, means, says, says_any};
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

/// The names of the Chomsky types, with their numbers.
const TYPE_NAMES: [(Term, usize); 4] =
    [(Term::Regular, 3), (Term::ContextFree, 2), (Term::ContextSensitive, 1), (Term::Unrestricted, 0)];
const HIGHEST_TYPE: usize = 3;
/// The other ways to write each type's number.
const NUMERALS: [&[&str]; HIGHEST_TYPE + 1] = [
    &["zero", "null", "cero", "zéro"],
    &["i", "one", "eins", "uno", "1st"],
    &["ii", "two", "zwei", "dos", "dois", "deux", "2nd"],
    &["iii", "three", "drei", "tres", "três", "trois", "3rd"],
];

struct Claim<'a, T> {
    value: T,
    /// Its clause has only words of the closed set.
    is_firm: bool,
    phrase: Phrase<'a>,
}

pub fn yes_or_no(source: Source, quality: Quality) -> Read<Placed<bool>> {
    source.read(Expected::General, &[], "start with a line that says only `yes` or `no`", |paper| {
        let mut claims = Vec::new();
        let mut asked = None;
        for clause in clauses(paper) {
            // In `Infinite: no`, the label says what the answer is about.
            let is_about_quality = asked.take().unwrap_or(true);
            if let Some(answer) = lone_yes_or_no(clause) {
                claims.push(Claim { value: answer == is_about_quality, is_firm: true, phrase: clause.phrase });
            } else if let Some(claim) = stated(clause.phrase, quality, paper) {
                if clause.asks {
                    asked = Some(claim.value);
                } else if !has_term(claim.phrase, Term::Hedge) {
                    claims.push(claim);
                }
            }
        }
        settle(claims, paper, |&answer| if answer { "yes" } else { "no" }.to_owned())
    })
}

/// The highest type that is claimed, since each includes those below it.
pub fn chomsky_type(source: Source) -> Read<Placed<usize>> {
    source.read(Expected::General, &[], "start with a line such as `type 2`", |paper| {
        let TypeClaims { mut affirmed, denied } = type_claims(paper);
        let highest = affirmed.iter().filter(|claim| claim.is_firm).map(|claim| claim.value).max();
        if let Some(highest) = highest {
            affirmed.retain(|claim| claim.is_firm && claim.value == highest);
            if let Some(denial) = denied.iter().find(|denial| denial.is_firm && denial.value == highest) {
                paper.conflict(denial.phrase, "this denies the type that the answer gives");
            }
        }
        settle(affirmed, paper, |number| format!("type {number}"))
    })
}

#[derive(Default)]
struct TypeClaims<'a> {
    affirmed: Vec<Claim<'a, usize>>,
    denied: Vec<Claim<'a, usize>>,
}

fn type_claims<'a>(paper: &mut Paper<'a>) -> TypeClaims<'a> {
    let mut claims = TypeClaims::default();
    let mut asked = None;
    let mut last_alone = None;
    for clause in clauses(paper) {
        // In `Regular? No.` the answer is about the type before it.
        if let Some(value) = asked.take()
            && let Some(is_affirmed) = lone_yes_or_no(clause)
        {
            let side = if is_affirmed { &mut claims.affirmed } else { &mut claims.denied };
            side.push(Claim { value, is_firm: true, phrase: clause.phrase });
            continue;
        }
        let TypeClaims { affirmed, denied } = types_in(clause.phrase, paper);
        if clause.asks {
            asked = affirmed.iter().chain(&denied).last().map(|claim| claim.value);
            continue;
        }
        claims.denied.extend(denied);
        if has_term(clause.phrase, Term::Hedge) {
            continue;
        }
        // Types on lines of their own, with nothing to join them, are rival answers.
        let is_joined = says_any(clause.phrase, &[Concept::Is, Concept::Also, Concept::And]);
        if clause.phrase.fills_line(".") && !is_joined {
            for claim in &affirmed {
                if last_alone.is_some_and(|last| last != claim.value) {
                    paper.conflict(claim.phrase, "this contradicts the answer above it");
                }
                last_alone = Some(claim.value);
            }
        }
        claims.affirmed.extend(affirmed);
    }
    claims
}

/// The first firm claim is the answer, or the first of all if none is firm.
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
    let is_all = paper.lines.len() == 1 && first.phrase.fills_line(".!");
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

/// Every line may hold the answer or its reasons, so all are used, apart from figures and boxes that are not ticked.
fn clauses<'a>(paper: &mut Paper<'a>) -> Vec<Clause<'a>> {
    let mut clauses = Vec::new();
    for line in paper.lines.clone() {
        let body = line.body();
        let is_unticked = body.as_str().starts_with("[ ]") || body.as_str().starts_with('□');
        if body.has(TokenKind::Figure) || is_unticked {
            paper.skip(body, Reason::Working);
        } else {
            paper.used(body);
            clauses.extend(statements(body).into_iter().flat_map(clauses_of));
        }
    }
    clauses
}

fn clauses_of(statement: Phrase) -> Vec<Clause> {
    let parts = statement.cut_at((0..statement.len()).filter(|&index| ends_clause(statement, index)));
    let mut clauses = Vec::new();
    for (index, &part) in parts.iter().enumerate() {
        let phrase = if part.has_one_of("(") { part } else { part.without_closing(")") };
        let before = statement.before(part).pieces().next_back().map_or("", Phrase::as_str);
        let after = statement.after(part).pieces().next().map_or("", Phrase::as_str);
        let next = parts.get(index + 1).map(|&next| Clause { phrase: next, asks: false, is_equated: after == "=" });
        let is_label = after != "," && after != "(" && next.and_then(lone_yes_or_no).is_some();
        clauses.push(Clause { phrase, asks: after == "?" || is_label, is_equated: before == "=" || after == "=" });
    }
    clauses
}

fn ends_clause(statement: Phrase, index: usize) -> bool {
    match statement.kind(index) {
        Some(TokenKind::CellBreak | TokenKind::Arrow) => true,
        // `L(G)` and `context-free` are one name each.
        Some(TokenKind::Sign('(' | ')' | '-') | TokenKind::Symbol('(')) => statement.has_blank_before(index),
        Some(TokenKind::Sign('!')) => !statement.is_sign_at(index + 1, "="),
        // `L = ∅` is a claim.
        Some(TokenKind::Sign('=')) => !statement.has_one_of("∅{"),
        _ => statement.is_sign_at(index, ",:?[]|"),
    }
}

/// A yes or no that stands alone. "No variable recurs" starts with a no that is none.
fn lone_yes_or_no(clause: Clause) -> Option<bool> {
    let mut tokens = clause.phrase.pieces().skip_while(|&token| leads_in(token));
    let first = tokens.next()?;
    let next = tokens.find(|token| !"\"*✓".contains(token.as_str()));
    // `No it is not`, but not the Spanish `no es finito`.
    let stands_alone = next.is_none_or(|next| ["it", "it's", "the", "they", "as", "L", "G"].contains(&next.as_str()));
    if !stands_alone || (clause.asks && clause.is_equated) {
        return None;
    }
    // `y` and `n` are variables too, so they count only on a line of their own or after a label.
    let line = clause.phrase.line().body();
    let is_letter = first.as_str().chars().all(|letter| "yYnN".contains(letter));
    let is_last = line.after(first).without_closing(".").is_empty();
    let is_labelled = is_last && !clause.is_equated && line.before(first).as_str().ends_with([':', '?']);
    if is_letter && !first.fills_line(".") && !is_labelled {
        return None;
    }
    if is_term(first, Term::Yes) {
        Some(true)
    } else if is_term(first, Term::No) {
        Some(false)
    } else {
        None
    }
}

/// Whether the token may come before a yes or no, as those of "the answer is" do.
fn leads_in(token: Phrase) -> bool {
    if is_any_term(token, &[Term::Yes, Term::No]) {
        return false;
    }
    meaning(token.as_str()).has_any(&[Concept::Answer, Concept::Article, Concept::Is])
        || is_term(token, Term::Filler)
        || "\"*".contains(token.as_str())
}

/// `true` if the word names the quality, and `false` if it names the opposite.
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
    if affirming.is_some_and(|term| is_term(token, term)) {
        Some(true)
    } else if denying.is_some_and(|term| is_term(token, term)) {
        Some(false)
    } else {
        None
    }
}

fn is_negation(token: Phrase) -> bool {
    // The French `ne` needs its `pas`, which is counted.
    (means(token, Concept::Not) && token.as_str() != "ne") || ["≠", "!"].contains(&token.as_str())
}

/// Whether the token may stand in a clause about the whole of what is given.
fn is_closed_class(token: Phrase) -> bool {
    use Concept::*;
    let text = token.as_str();
    // Any other name in capitals is that of a part, such as a variable.
    let is_in_capitals = text.starts_with(char::is_uppercase) && !text.contains(char::is_lowercase);
    if is_in_capitals {
        return ["L", "G", "M", "I", "DFA", "NFA", "PDA", "TM", "CFG"].contains(&text);
    }
    meaning(text).has_any(&[Article, Is, Not, Language, Model, Given, Answer, Of, By, In, And, Also])
        || is_any_term(token, &[Term::It, Term::Filler, Term::Verb])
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
        let is_noun = is_term(next, Term::Word)
            || means(next, Concept::Stack)
            || (quality == Quality::Finite && means(next, Concept::Model));
        quality != Quality::Member && is_noun
    });
    if is_attribute || says(after, Concept::Is) {
        return None;
    }
    let is_subject =
        |token: Phrase| quality == Quality::Member && (is_term(token, Term::Word) || paper.prose.is_notation(token));
    let is_closed = |token: Phrase| {
        is_closed_class(token) || is_subject(token) || polarity(token, quality).is_some() || is_term(token, Term::Hedge)
    };
    let is_denied = before.pieces().filter(|&token| is_negation(token)).count() % 2 == 1;
    let is_firm =
        before.pieces().all(is_closed) && after.pieces().all(|token| is_closed(token) || means(token, Concept::Set));
    // Anything may be "in" something, so that word needs the language after it.
    let is_vague = means(token, Concept::In)
        && !after.words().any(|word| word.as_str().starts_with('L') || means(word, Concept::Language));
    if is_vague && !is_firm {
        return None;
    }
    Some(Claim { value: affirms != is_denied, is_firm, phrase: clause })
}

/// The types that a clause names. Those after a negation are denied.
fn types_in<'a>(clause: Phrase<'a>, paper: &Paper) -> TypeClaims<'a> {
    let has_numbers = numbers_are_types(clause, paper);
    let type_of = |token: Phrase| {
        let number = if has_numbers { type_number(token).or_else(|| type_numeral(token, clause)) } else { None };
        number.or_else(|| type_name(token))
    };
    let is_known = |token: Phrase| is_closed_class(token) || goes_with_types(token) || type_of(token).is_some();
    // The language may be of a higher type than its grammar.
    let is_about_language = says(clause, Concept::Language) || clause.words().any(|word| word.as_str() == "L");
    let is_firm = clause.pieces().all(is_known) && !is_about_language;
    let mut claims = TypeClaims::default();
    let mut is_denied = false;
    for token in clause.pieces() {
        is_denied |= is_negation(token);
        if let Some(value) = type_of(token) {
            let side = if is_denied { &mut claims.denied } else { &mut claims.affirmed };
            side.push(Claim { value, is_firm, phrase: clause });
        }
    }
    claims
}

/// A number is a type after the word `type` or `answer`, or where it starts an answer of one line.
fn numbers_are_types(clause: Phrase, paper: &Paper) -> bool {
    let line = clause.line().body();
    let before = line.before(clause);
    if clause.words().chain(before.words()).any(is_word_for_type) || says(before, Concept::Answer) {
        return true;
    }
    let is_label = line.after(clause).as_str().starts_with(':');
    let starts_line = clause.len() == 1 && before.is_empty() && !is_label;
    paper.lines.len() == 1 && (starts_line || clause.fills_line("."))
}

/// `type`, also with its number attached.
fn is_word_for_type(token: Phrase) -> bool {
    is_term(token, Term::Type) || token.as_str().to_lowercase().starts_with("typ")
}

/// The number of `2`, `type2` or `T2`.
fn type_number(token: Phrase) -> Option<usize> {
    let text = token.as_str().to_lowercase();
    let number = ["type", "typ", "t"].into_iter().find_map(|prefix| text.strip_prefix(prefix)).unwrap_or(&text);
    (0..=HIGHEST_TYPE).find(|known| known.to_string() == number)
}

/// `I` and `two` are ordinary words too, so they count only where the clause has no other use for them.
fn type_numeral(token: Phrase, clause: Phrase) -> Option<usize> {
    let text = token.as_str().to_lowercase();
    let number = NUMERALS.iter().position(|spellings| spellings.contains(&text.as_str()))?;
    let before = clause.before(token).words().next_back();
    let after = clause.after(token).words().next();
    let is_plain_numeral = ["ii", "iii"].contains(&text.as_str());
    let is_ordinal = text.starts_with(|sign: char| sign.is_ascii_digit()) && after.is_some_and(is_word_for_type);
    // In `the type I get`, a verb follows.
    let goes_on_as_type = after.is_none_or(|next| means(next, Concept::Model) || means(next, Concept::And));
    let follows_type = before.is_some_and(is_word_for_type) && goes_on_as_type;
    if is_plain_numeral || is_ordinal || follows_type || clause.len() == token.len() { Some(number) } else { None }
}

fn type_name(token: Phrase) -> Option<usize> {
    TYPE_NAMES.into_iter().find(|&(term, _)| is_term(token, term)).map(|(_, number)| number)
}

/// Whether the word may stand beside a type's name or number without changing the claim.
fn goes_with_types(token: Phrase) -> bool {
    let text = token.as_str().to_lowercase();
    is_word_for_type(token)
        || is_term(token, Term::Hedge)
        || text.starts_with("context")
        || text.starts_with("контекст")
        || ["chomsky", "recursively", "hierarchy"].contains(&text.as_str())
}
