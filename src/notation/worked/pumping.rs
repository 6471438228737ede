//! The word and the exponents of a proof by pumping, with any condition on the word's further numbers.
//!
//! The proof is searched for its choices, such as `w = ...` and `i = ...`. Their values are parsed as parts of a set,
//! with the pumping length as a variable. The rest of the proof is skipped.

use super::equations::Placed;
use super::paper::{Answer, Paper, Read, Source};
use super::proof::{Choice, Proof, offer_first};
use super::sets::{numbers_in, tried};
use super::terms::{Term, has_term, says};
use crate::document::{Expected, Text};
use crate::model::Alphabet;
use crate::model::set::{Condition, Declared, Factor, Number, Slot};
use crate::notation::Diagnostic;
use crate::notation::keywords::Concept;
use crate::notation::page::{Phrase, TokenKind};
use crate::notation::set::{OpenScope, Speaker};

const HINT: &str = "write two lines such as `word: a^n b^n` and `pump: 2`";

/// The names that proofs give to the word and to the exponent.
const WORD_NAMES: [&str; 5] = ["w", "s", "z", "x", "u"];
const EXPONENT_NAMES: [&str; 2] = ["i", "k"];
/// The lengths of the word and of its parts that an exponent may name.
const LENGTHS: [&str; 18] = [
    "|y|", "|v|", "|x|", "|vx|", "|vy|", "|xz|", "|uw|", "|uwy|", "|uxz|", "|w|", "|s|", "|z|", "|u|", "|xy|", "|yz|",
    "|uv|", "|vwx|", "|vxy|",
];
/// What `pump down` and `pump up` mean.
const DIRECTIONS: [(&str, &str); 2] = [("down", "0"), ("up", "2")];
/// Pumped words that are written without an exponent, each with the one that it has.
const SPELT_OUT: [(&str, &str); 8] = [
    ("xz", "0"),
    ("uw", "0"),
    ("uxz", "0"),
    ("uwy", "0"),
    ("xyyz", "2"),
    ("uvvw", "2"),
    ("uvvxyyz", "2"),
    ("uvvwxxy", "2"),
];
/// So many comparisons are looked at for conditions on the word, which keeps reading linear.
const MOST_COMPARISONS: usize = 32;

#[derive(Clone)]
pub struct Pumping {
    /// The pumping length comes first.
    pub variables: Vec<Declared>,
    pub word: Placed<Vec<Factor>>,
    /// The letter that stands for the whole word, if one does.
    pub name: Option<String>,
    /// What the word's further numbers must meet, as in `p prime, p >= n`.
    pub condition: Option<Condition>,
    pub exponents: Placed<Vec<Number>>,
    /// The variables that stand for lengths, each with the letters of the parts that it measures.
    pub lengths: Vec<(Slot, &'static str)>,
}

impl Pumping {
    /// The argument as it was read.
    pub fn written(&self, alphabet: &Alphabet) -> String {
        let speaker = Speaker::of(&self.variables, alphabet);
        let measures_word = |name: &&str| self.lengths.iter().any(|(_, letters)| letters == name);
        let name = self.name.as_deref().filter(measures_word).map_or(String::new(), |name| format!("{name} = "));
        let mut lines = vec![format!("word: {name}{}", speaker.pattern(&self.word.value))];
        if let Some(condition) = &self.condition {
            lines[0] += &format!(", {}", speaker.condition(condition));
        }
        for &(slot, letters) in &self.lengths {
            let name = speaker.name(slot);
            if !name.starts_with('|') {
                lines.push(format!("{name} = |{letters}|"));
            }
        }
        let exponents: Vec<String> = self.exponents.value.iter().map(|exponent| speaker.number(exponent)).collect();
        lines.push(format!("pump: {}", exponents.join(", ")));
        lines.join("\n")
    }
}

pub fn read(source: Source) -> Read<Pumping> {
    source.read(Expected::Set, &[], HINT, |paper| {
        let proof = Proof::new(paper);
        let word = proof.find(Term::Word, &WORD_NAMES, paper, |value, paper| {
            // `w = xyz` only names the parts.
            numbers_in(value, &paper.reader, &[], OpenScope::word).map(drop)
        })?;
        let word = word.ok_or_else(|| paper.lacks("line `word: ...`"))?;
        let exponents = proof.find(Term::Pump, &EXPONENT_NAMES, paper, |value, paper| {
            numbers_in(value.unwrapped('{'), &paper.reader, &LENGTHS, OpenScope::numbers).map(drop)
        })?;
        let (last, earlier) = match exponents {
            Some(chosen) => (chosen.last.value, chosen.earlier.map(|earlier| earlier.value)),
            None => (power(&proof, paper).ok_or_else(|| paper.lacks("line `pump: ...`"))?, None),
        };
        let mut answer = Answer::only(assemble(&proof, word.last, last, paper)?);
        if let Some(place) = word.earlier.map(|earlier| earlier.value).or(earlier)
            && let Ok(first) = assemble(&proof, word.first(), earlier.unwrap_or(last), paper)
        {
            offer_first(&mut answer, place, first);
        }
        Ok(answer)
    })
}

/// The exponent of the first `xy^2z` or `uv^0wx^0y` that has a number as one, or else a word such as `xyyz`, or
/// else the direction in `pump down`.
fn power<'a>(proof: &Proof<'a>, paper: &mut Paper) -> Option<Phrase<'a>> {
    let is_spelt_out =
        |word: &Phrase| SPELT_OUT.iter().any(|(known, _)| *known == word.as_str()) && !paper.prose.is_notation(*word);
    let spelt_out = || proof.sentences.iter().flat_map(|sentence| sentence.words()).find(is_spelt_out);
    let direction = || proof.sentences.iter().find_map(|&sentence| direction_in(sentence));
    let written = proof.sentences.iter().find_map(|&sentence| power_in(sentence, paper));
    let (pumped, exponent) = written.or_else(|| spelt_out().map(|word| (word, word))).or_else(direction)?;
    paper.used(pumped);
    paper.tell(pumped.span(), "the exponent was taken from this word");
    Some(exponent)
}

/// `pump down` or `pumping up` in a sentence that does not deny it, and the second of those words.
fn direction_in(sentence: Phrase) -> Option<(Phrase, Phrase)> {
    let verb = sentence.words().find(|word| word.as_str().to_lowercase().starts_with("pump"))?;
    let direction = sentence.after(verb).words().next()?;
    let is_direction = DIRECTIONS.iter().any(|&(known, _)| known == direction.as_str());
    if is_direction && !says(sentence.before(verb), Concept::Not) {
        Some((verb.to(direction), direction))
    } else {
        None
    }
}

/// The first `xy^2z` of a sentence, and the token after its `^`.
fn power_in<'a>(sentence: Phrase<'a>, paper: &Paper) -> Option<(Phrase<'a>, Phrase<'a>)> {
    let tokens: Vec<Phrase> = sentence.pieces().collect();
    for window in tokens.windows(3) {
        let &[base, sign, exponent] = window else { continue };
        let is_part = base.as_str().ends_with(['y', 'v']) && !paper.prose.is_notation(base);
        if is_part && sign.as_str() == "^" && exponent.as_str().starts_with(|sign: char| sign.is_ascii_digit()) {
            return Some((base.to(exponent), exponent));
        }
    }
    None
}

struct Comparison<'a> {
    formula: Phrase<'a>,
    /// Those of the numbers in it.
    names: Vec<String>,
}

/// The comparisons before the word is chosen, beside it, or on bare lines after it.
fn comparisons<'a>(proof: &Proof<'a>, word: Choice<'a>, paper: &Paper) -> Vec<Comparison<'a>> {
    let own = proof.sentences.iter().position(|sentence| sentence.span() == word.sentence.span()).unwrap_or(0);
    let is_bare = |sentence: &&Phrase| {
        sentence.words().all(|token| {
            !paper.prose.is_word(token) || has_term(token, Term::Prime) || has_term(token, Term::Condition)
        })
    };
    let near = proof.sentences[..=own].iter().chain(proof.sentences[own + 1..].iter().take_while(is_bare));
    let mut formulas = Vec::new();
    for &sentence in near {
        let is_own = sentence.span() == word.sentence.span();
        let passages =
            if is_own { vec![sentence.before(word.name), word.sequel().unwrapped('(')] } else { vec![sentence] };
        for said in passages {
            let is_cut = |&index: &usize| paper.prose.is_word(said.token_at(index)) || said.is_sign_at(index, ",:");
            formulas.extend(said.cut_at(said.outside().filter(is_cut)));
        }
    }
    // `|xy| <= n` is about the decomposition.
    formulas.retain(|formula| formula.as_str().contains(['<', '>', '≤', '≥', '=']) && !formula.as_str().contains('|'));
    let parsed = |formula: Phrase<'a>| {
        Some(Comparison { formula, names: numbers_in(formula, &paper.reader, &[], OpenScope::condition).ok()? })
    };
    formulas.into_iter().take(MOST_COMPARISONS).filter_map(parsed).collect()
}

/// Any letter may be the pumping length. It is the one that the word's numbers are held above, if there is one.
fn pumping_length<'n>(own: &'n [String], comparisons: &'n [Comparison]) -> &'n str {
    if own.iter().any(|name| name == "n") {
        return "n";
    }
    let bound = comparisons.iter().find_map(|Comparison { formula, names }| {
        let [left, right] = &names[..] else { return None };
        let (lower, upper) = if formula.as_str().contains(['>', '≥']) { (right, left) } else { (left, right) };
        if own.contains(upper) && !own.contains(lower) { Some(lower) } else { None }
    });
    bound.or(own.first()).map_or("n", String::as_str)
}

/// What calls this number a prime: the rest of the word's sentence, or another sentence that has no word in it.
fn primality<'a>(proof: &Proof<'a>, word: Choice<'a>, name: &str) -> Option<Phrase<'a>> {
    for &sentence in &proof.sentences {
        let is_about_it = sentence.words().any(|token| token.as_str() == name);
        if !is_about_it || !has_term(sentence, Term::Prime) || says(sentence, Concept::Not) {
            continue;
        }
        if sentence.span() == word.sentence.span() {
            return Some(word.sequel());
        }
        if !sentence.as_str().contains('^') {
            return Some(sentence);
        }
    }
    None
}

/// The pumping length, the word's further numbers, and what is asked of those.
struct Numbers {
    length: String,
    further: Vec<String>,
    conditions: Vec<Text>,
}

fn numbers<'a>(proof: &Proof<'a>, word: Choice<'a>, paper: &mut Paper) -> Result<Numbers, Diagnostic> {
    let mut further = numbers_in(word.value, &paper.reader, &[], OpenScope::word)?;
    let comparisons = comparisons(proof, word, paper);
    let mut length = pumping_length(&further, &comparisons).to_owned();
    // In `a^p for a prime p greater than the pumping length`, that length has no letter of its own.
    if let Some(said) = primality(proof, word, &length)
        && further == [length.as_str()]
    {
        if has_term(said, Term::Larger) {
            length = if length == "n" { "m" } else { "n" }.to_owned();
        } else {
            paper.doubt(said, "this seems to put a condition on the word, which cannot be read");
        }
    }
    further.retain(|name| *name != length);
    let mut conditions = Vec::new();
    for Comparison { formula, names } in &comparisons {
        let is_further = |name: &String| further.contains(name);
        if names.iter().any(is_further) && names.iter().all(|name| *name == length || is_further(name)) {
            paper.used(*formula);
            conditions.push(formula.to_text());
        }
    }
    for name in &further {
        if let Some(said) = primality(proof, word, name) {
            paper.used(said);
            conditions.push(Text::standing_for(&format!("prime({name})"), word.sentence.span()));
            if has_term(said, Term::Larger) {
                conditions.push(Text::standing_for(&format!("{name} >= {length}"), word.sentence.span()));
            }
        }
    }
    if conditions.is_empty()
        && let Some(name) = further.first()
    {
        let fault = paper.error(word.value, format!("nothing says what {name} is"));
        return Err(fault.hint("add a condition, as in `word: a^p, p prime, p >= n`"));
    }
    Ok(Numbers { length, further, conditions })
}

fn assemble<'a>(
    proof: &Proof<'a>,
    word: Choice<'a>,
    exponents: Phrase<'a>,
    paper: &mut Paper,
) -> Result<Pumping, Diagnostic> {
    let Numbers { length, further, conditions } = numbers(proof, word, paper)?;
    let text = exponent_text(exponents);
    // `y = a^k` and `|y| = k` give the pumped part's length a name.
    let unknown = numbers_in(exponents, &paper.reader, &LENGTHS, |scope, _, reader| scope.numbers(&text, reader))?;
    let alias = unknown.iter().find(|name| **name != length && !further.contains(name));
    if let Some(name) = alias
        && !is_length_of_part(proof, name)
    {
        let fault = paper.error(exponents, format!("nothing says what {name} is"));
        return Err(fault.hint("an exponent may use n, the word's numbers, |y| and |xz|"));
    }
    // The slots are the pumping length, the lengths of the parts, and any name for |y|.
    let names: Vec<&str> = [length.as_str()].into_iter().chain(LENGTHS).chain(alias.map(String::as_str)).collect();
    let letters = LENGTHS.into_iter().map(|name| name.trim_matches('|')).chain(alias.map(|_| "y"));
    let mut scope = OpenScope::new(&names);
    let parts = tried(&paper.reader, |reader| {
        let word = scope.word(&word.value.to_text(), reader)?;
        let conditions = conditions.iter().map(|text| scope.condition(text, reader)).collect::<Result<Vec<_>, _>>()?;
        Ok((word, conditions, scope.numbers(&text, reader)?))
    });
    let (pattern, conditions, numbers) = parts?.keep(paper);
    let is_used = |&(slot, _): &(Slot, &str)| text.as_str().replace(' ', "").contains(names[slot.0]);
    Ok(Pumping {
        variables: scope.variables().to_vec(),
        word: Placed { value: pattern, span: word.value.span() },
        name: name_of(word, proof),
        condition: if conditions.is_empty() { None } else { Some(Condition::all(conditions)) },
        exponents: Placed { value: numbers, span: exponents.span() },
        lengths: (1..).map(Slot).zip(letters).filter(is_used).collect(),
    })
}

/// The `w` of `w = a^n b^n`. Under a label alone the word is `w` too, unless that is the name of a part.
fn name_of(word: Choice, proof: &Proof) -> Option<String> {
    let is_its_name = |choice: &&Choice| {
        choice.value.span().start == word.value.span().start && WORD_NAMES.contains(&choice.name.as_str())
    };
    if let Some(choice) = proof.choices.iter().find(is_its_name) {
        return Some(choice.name.as_str().to_owned());
    }
    let has_part_w = proof.sentences.iter().any(|sentence| sentence.as_str().contains("uvw"));
    if has_part_w { None } else { Some("w".to_owned()) }
}

/// Without braces, and without the `z` that ends `xy^2z`.
fn exponent_text(exponents: Phrase) -> Text {
    if let Some((_, copies)) = SPELT_OUT.iter().chain(&DIRECTIONS).find(|(word, _)| *word == exponents.as_str()) {
        return Text::standing_for(copies, exponents.span());
    }
    let text = exponents.unwrapped('{').to_text();
    let digits = text.as_str().trim_end_matches(['z', 'w', 'x', 'y']).len();
    if digits > 0 && text.as_str()[..digits].bytes().all(|byte| byte.is_ascii_digit()) {
        text.part(0..digits)
    } else {
        text
    }
}

/// Whether the proof says `|y| = k` or `y = a^k` of this number.
fn is_length_of_part(proof: &Proof, name: &str) -> bool {
    const PARTS: [&str; 2] = ["y", "v"];
    let text: String = proof.sentences.iter().map(|sentence| sentence.as_str().replace(' ', "")).collect();
    let is_equated =
        |part: &str| text.contains(&format!("|{part}|={name}")) || text.contains(&format!("{name}=|{part}|"));
    let is_power =
        |choice: &Choice| PARTS.contains(&choice.name.as_str()) && exponent_of_letter(choice.value) == Some(name);
    PARTS.into_iter().any(is_equated) || proof.choices.iter().any(is_power)
}

/// The `k` of `a^k`.
fn exponent_of_letter(power: Phrase<'_>) -> Option<&str> {
    let mut cursor = power.cursor();
    cursor.take_if(|base| base.is(TokenKind::Word) && base.as_str().chars().count() == 1)?;
    cursor.sign("^")?;
    Some(cursor.word()?.as_str())
}
