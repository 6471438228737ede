//! A fooling set: a word for each n, and a suffix that tells the word for i from that for j.

use super::equations::Placed;
use super::paper::{Answer, Paper, Read, Source};
use super::proof::{Choice, Proof, offer_first};
use super::sets::{numbers_in, tried};
use super::terms::Term;
use crate::document::Expected;
use crate::model::Alphabet;
use crate::model::set::{Declared, Factor, Slot};
use crate::notation::Diagnostic;
use crate::notation::page::Phrase;
use crate::notation::set::{OpenScope, Speaker};

const HINT: &str =
    "write two lines such as `words: a^n` and `suffix: b^i`, where the suffix parts word i from word j > i";

/// The names that proofs give to the words and to the suffix.
const FAMILY_NAMES: [&str; 5] = ["F", "S", "w", "x", "u"];
const SUFFIX_NAMES: [&str; 1] = ["z"];

/// A word in terms of some numbers.
#[derive(Clone)]
pub struct Pattern {
    pub variables: Vec<Declared>,
    pub factors: Vec<Factor>,
}

#[derive(Clone)]
pub struct Family {
    /// In terms of one number.
    pub words: Placed<Pattern>,
    /// The first value of that number.
    pub least: u64,
    /// In terms of i and j.
    pub suffix: Placed<Pattern>,
}

impl Family {
    /// The family as it was read.
    pub fn written(&self, alphabet: &Alphabet) -> String {
        let spelt = |pattern: &Pattern| Speaker::of(&pattern.variables, alphabet).pattern(&pattern.factors);
        let words = &self.words.value;
        let mut bound = String::new();
        if self.least > 0 && !words.variables.is_empty() {
            bound = format!(", {} >= {}", Speaker::of(&words.variables, alphabet).name(Slot(0)), self.least);
        }
        format!("words: {}{bound}\nsuffix: {}", spelt(words), spelt(&self.suffix.value))
    }
}

pub fn read(source: Source) -> Read<Family> {
    source.read(Expected::Set, &[], HINT, |paper| {
        let proof = Proof::new(paper);
        let is_word = |value: Phrase, paper: &Paper| {
            numbers_in(word_and_condition(value).0, &paper.reader, &[], OpenScope::word).map(drop)
        };
        let words = match proof.find(Term::Family, &[], paper, is_word) {
            Ok(Some(words)) => Some(words),
            Ok(None) | Err(_) => proof.find(Term::Word, &FAMILY_NAMES, paper, is_word)?,
        };
        let words = words.ok_or_else(|| paper.lacks("line `words: ...`"))?;
        let suffix = proof
            .find(Term::Suffix, &SUFFIX_NAMES, paper, is_word)?
            .ok_or_else(|| paper.lacks("line `suffix: ...`"))?;
        let mut answer = Answer::only(assemble(words.last, suffix.last, paper)?);
        if let Some(place) = words.earlier.or(suffix.earlier)
            && let Ok(first) = assemble(words.first(), suffix.first(), paper)
        {
            offer_first(&mut answer, place.value, first);
        }
        Ok(answer)
    })
}

/// The word of `{ a^n | n >= 1 }`, and its condition if it has one.
fn word_and_condition(value: Phrase) -> (Phrase, Option<Phrase>) {
    let inner = value.unwrapped('{');
    match inner.split_at_first("|:") {
        Some((word, condition)) if inner.len() < value.len() => (word, Some(condition)),
        _ => (inner, None),
    }
}

/// The first value that `n >= 1`, `n > 0` or `n ∈ ℕ` allows, and the condition as far as it was read.
fn least<'a>(condition: Phrase<'a>, name: &str) -> Option<(u64, Phrase<'a>)> {
    let start = condition.pieces().find(|token| token.as_str() == name)?;
    let mut cursor = condition.after(start).cursor();
    if cursor.sign("∈").is_some() {
        let naturals = cursor.take_if(|set| ["ℕ", "N", "ℕ_0", "N_0"].contains(&set.as_str()))?;
        return Some((0, start.to(naturals)));
    }
    let is_strict = cursor.sign("≥>")?.as_str() == ">" && cursor.sign("=").is_none();
    let number = cursor.word()?;
    let bound = u64::from(number.as_str().parse::<u16>().ok()?);
    Some((if is_strict { bound + 1 } else { bound }, start.to(number)))
}

fn assemble(words: Choice, suffix: Choice, paper: &mut Paper) -> Result<Family, Diagnostic> {
    let (word, condition) = word_and_condition(words.value);
    let names = numbers_in(word, &paper.reader, &[], OpenScope::word)?;
    let name = match &names[..] {
        [] => "n",
        [only] => only,
        [..] => return Err(paper.error(word, "the words must depend on one number")),
    };
    let bound = least(condition.unwrap_or(words.sequel()), name);
    if let Some(condition) = condition
        && bound.is_none_or(|(_, read)| read.len() < condition.len())
    {
        return Err(paper.error(condition, "only a lower bound such as `n >= 1` can be read here"));
    }
    if let Some((_, read)) = bound {
        paper.used(read);
    }
    let own = numbers_in(suffix.value, &paper.reader, &[], OpenScope::word)?;
    // The words' own letter stands for the lower index.
    let lower = if own.iter().any(|own| own == name) && name != "j" { name } else { "i" };
    if let Some(stray) = own.iter().find(|own| *own != lower && *own != "j") {
        return Err(paper.error(suffix.value, format!("nothing says what {stray} is")));
    }
    Ok(Family {
        words: pattern(word, &[name], paper)?,
        least: bound.map_or(0, |(least, _)| least),
        suffix: pattern(suffix.value, &[lower, "j"], paper)?,
    })
}

fn pattern(phrase: Phrase, numbers: &[&str], paper: &mut Paper) -> Result<Placed<Pattern>, Diagnostic> {
    let mut scope = OpenScope::new(numbers);
    let factors = tried(&paper.reader, |reader| scope.word(&phrase.to_text(), reader))?.keep(paper);
    Ok(Placed { value: Pattern { variables: scope.variables().to_vec(), factors }, span: phrase.span() })
}
