//! The classes of Myhill and Nerode, as a word of each class with or without a description of it.
//!
//! Each line is tried as classes with their descriptions, and then as a list of words.

use super::equations::Placed;
use super::paper::{Answer, Paper, Read, Source};
use super::prose::Parting;
use super::sentences::{statements, without_remark};
use super::sets;
use super::terms::{Term, has_term, says};
use super::word::{self, Listed};
use crate::document::Expected;
use crate::model::{Set, Word};
use crate::notation::keywords::Concept;
use crate::notation::numbering::is_numbering;
use crate::notation::page::{Line, Phrase, TokenKind};
use crate::notation::{Diagnostic, list, set};

/// A class's word is among the first parts of its line, after a number and a name.
const MOST_LABELS: usize = 3;
/// Each description is compared with its class, and no exercise has so many classes.
const MOST_REPRESENTATIVES: usize = 500;

#[derive(Clone)]
pub struct Representative {
    pub word: Placed<Word>,
    pub description: Option<Placed<ClassWords>>,
}

/// What is said of a representative's class.
#[derive(Clone)]
pub enum ClassWords {
    Set(Set),
    /// Some of its words.
    Examples(Vec<Word>),
    /// Words that only a person can check.
    Prose,
}

pub fn read(source: Source) -> Read<Vec<Representative>> {
    source.read(Expected::Set, &[], "write one word of each class, as in `ε, a, ab`", |paper| {
        let mut found: Vec<Representative> = Vec::new();
        for line in paper.lines.clone() {
            let mut own = described(line, paper);
            if own.is_empty() {
                own = listed(line, paper)?;
            }
            if own.is_empty() {
                paper.dismiss(line)?;
            }
            for new in own {
                merge(new, &mut found)?;
            }
        }
        if found.is_empty() { Err(paper.lacks("list of words")) } else { Ok(Answer::only(found)) }
    })
}

/// A list of the representatives may come before or after their descriptions, and then each is there once.
fn merge(new: Representative, found: &mut Vec<Representative>) -> Result<(), Diagnostic> {
    let is_counterpart = |known: &&mut Representative| {
        known.word.value == new.word.value && known.description.is_some() != new.description.is_some()
    };
    match found.iter_mut().find(is_counterpart) {
        Some(known) => known.description = known.description.take().or(new.description),
        None => found.push(new),
    }
    if found.len() > MOST_REPRESENTATIVES {
        return Err(Diagnostic::too_many("classes", MOST_REPRESENTATIVES));
    }
    Ok(())
}

/// The word of `[ab]`, `[ab]_L` or `ab`.
fn class_name<'a>(phrase: Phrase<'a>, paper: &Paper) -> Option<Listed<'a>> {
    let mut cursor = phrase.cursor();
    let inner = match cursor.group("[") {
        Some(inner) if cursor.is_done() || cursor.sign("_~≡∼").is_some() => inner,
        _ => phrase,
    };
    let mut words = word::list(inner, paper)?;
    if words.len() == 1 { words.pop() } else { None }
}

/// A class's word, with what is said of the class.
struct Described<'a> {
    word: Listed<'a>,
    /// From the word to the end of the description.
    phrase: Phrase<'a>,
    description: Phrase<'a>,
}

/// `[a] = { w | ... }`, `C1 = [a]: the words that ...`, or a row of a table.
fn described(line: &Line, paper: &mut Paper) -> Vec<Representative> {
    let body = line.body();
    let starts_class = |&index: &usize| {
        let is_break = body.is_sign_at(index, ",;") || body.kind(index) == Some(TokenKind::Gap);
        let mut next = body.part(index + 1..body.len()).cursor();
        is_break && next.group("[").is_some() && next.sign("=:").is_some()
    };
    let parts = body.cut_at(body.outside().filter(starts_class));
    let found: Vec<Described> = parts.into_iter().filter_map(|part| described_class(part, paper)).collect();
    if !found.is_empty() {
        paper.take(body, found.iter().map(|class| class.phrase));
    }
    let mut representatives = Vec::new();
    for class in found {
        let description = Placed { value: description(class.description, paper), span: class.description.span() };
        representatives.push(Representative { word: class.word.keep(paper), description: Some(description) });
    }
    representatives
}

/// The first word that stands before a sign and is no label. What follows the sign describes its class.
fn described_class<'a>(part: Phrase<'a>, paper: &Paper) -> Option<Described<'a>> {
    let is_sign = |&index: &usize| {
        matches!(part.kind(index), Some(TokenKind::CellBreak | TokenKind::Arrow))
            || part.is_sign_at(index, ":=|")
            || (part.is_sign_at(index, "-(") && part.has_blank_before(index))
    };
    let mut from = 0;
    for sign in part.outside().filter(is_sign).take(MOST_LABELS) {
        let name = paper.prose.trailing(part.part(from..sign).trimmed());
        from = sign + 1;
        let is_bracket = part.is_sign_at(sign, "(");
        let start = if is_bracket { sign } else { sign + 1 };
        let description = part.part(start..part.len()).trimmed().without_closing(".,;|").unwrapped('(');
        // In `Class 1: ab` the number is a label, even if it is a word too.
        let is_label = is_numbering(name)
            && name.closer(0).is_none()
            && (name.span().start > part.span().start || class_name(description, paper).is_some());
        // `a (odd), b (even)` is a list with remarks.
        let is_list = (is_bracket && description.closer(0).is_some()) || description.as_str().contains("), ");
        if !is_label
            && !is_list
            && !description.is_empty()
            && let Some(word) = class_name(name, paper)
        {
            return Some(Described { word, phrase: name.to(part), description });
        }
    }
    None
}

fn description(phrase: Phrase, paper: &mut Paper) -> ClassWords {
    let is_open = phrase.as_str().contains("..") || phrase.as_str().contains(['…', '⋯']);
    if (is_open || phrase.inside('{').is_none())
        && let Some(examples) = word::list(phrase, paper)
    {
        return ClassWords::Examples(examples.into_iter().map(|listed| listed.word).collect());
    }
    // Of `{ w | ... } = a*`, either side will do.
    let sides = phrase.split_at_signs("=");
    let candidates = [phrase, without_remark(phrase), sides[0], sides[sides.len() - 1]];
    let set = candidates.into_iter().find_map(|side| sets::assertion(side, &set::Names::default(), &paper.reader).ok());
    set.map_or(ClassWords::Prose, |set| ClassWords::Set(set.keep(paper)))
}

/// `ε, a, ab`, `[ε], [a]`, or either after a label.
fn listed(line: &Line, paper: &mut Paper) -> Result<Vec<Representative>, Diagnostic> {
    let body = line.body();
    let mut words = Vec::new();
    let mut taken = Vec::new();
    for clause in statements(body).into_iter().filter(|clause| !clause.has(TokenKind::Arrow)) {
        for parting in paper.prose.partings(clause).into_iter().filter(may_list_classes) {
            let bracketed = || list::items(parting.list).into_iter().map(|item| class_name(item, paper)).collect();
            if let Some(own) = word::list(parting.list, paper).or_else(bracketed) {
                words.extend(own);
                taken.push(parting.phrase());
                break;
            }
        }
    }
    if taken.is_empty()
        && body.has_one_of(",")
        && let Some(own) = word::foreign_list(body, paper)?
    {
        words = own;
        taken.push(body);
    }
    if !taken.is_empty() {
        paper.take(body, taken);
    }
    Ok(words.into_iter().map(|listed| Representative { word: listed.keep(paper), description: None }).collect())
}

/// The alphabet, the language, the number of classes and suffixes look like lists of words too.
fn may_list_classes(&Parting { list, said, is_subject }: &Parting) -> bool {
    // `Σ*/L` is the set of the classes.
    let is_definition =
        (said.as_str().starts_with(['Σ', 'L']) && !said.has_one_of("/")) || says(said, Concept::Alphabet);
    let is_count = says(said, Concept::Is) && is_numbering(list);
    !is_subject && !is_definition && !is_count && !has_term(said, Term::Suffix)
}
