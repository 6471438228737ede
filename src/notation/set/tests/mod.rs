//! Sets from their text to their words: the compiler and the evaluator each against a definition written apart.

// The meanings give remainders as the sets beside them do.
#![allow(clippy::manual_is_multiple_of)]

mod random;
mod refusals;
mod sheets;

use super::{Names, read, say};
use crate::decide::member::Membership;
use crate::decide::{Description, Limits};
use crate::document::Text;
use crate::model::{Alphabet, Language, Model, Set};
use crate::notation::page::spelling::normalise;
use crate::notation::{Conventions, Diagnostic, Kind, Reader};
use crate::testing::{self, all_words, alphabet};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Form {
    Regular,
    ContextFree,
    Other,
}

/// With the named languages L = (ab)*b and K = a|bb where the alphabet has a and b.
fn read_with(text: &str, alphabet: &Alphabet, conventions: &Conventions) -> Result<(Set, Vec<Diagnostic>), Diagnostic> {
    let mut names = Names::default();
    if alphabet.declared() == ["a", "b"] {
        for (name, regex) in [("L", "(ab)*b"), ("K", "a|bb")] {
            names.languages.push((name.to_owned(), Arc::new(testing::read(Kind::Regex, "ab", regex).model)));
        }
    }
    let mut reader = Reader::new(alphabet, conventions);
    let set = read(&normalise(&Text::copied(text, 0), alphabet, &mut Vec::new()), &names, &mut reader)?;
    Ok((set, reader.diagnostics))
}

fn read_set(text: &str, alphabet: &Alphabet) -> (Set, Vec<Diagnostic>) {
    read_with(text, alphabet, &Conventions::default()).unwrap_or_else(|fault| panic!("cannot read {text}: {fault:?}"))
}

fn form_of(subject: &Description) -> Form {
    match subject.language() {
        Some(Language::Regular(_)) => Form::Regular,
        Some(Language::ContextFree(_)) => Form::ContextFree,
        _ => Form::Other,
    }
}

/// What is wrong with a set, if it does not have just the words up to some length that `has` accepts. That is asked
/// of the evaluator, of the compiled set, and of the set as it is said back and read again.
fn misreading(set: &Set, alphabet: &Alphabet, longest: usize, has: &dyn Fn(&str) -> bool) -> Result<Form, String> {
    let subject = testing::subject(Model::Set(set.clone()), alphabet.size(), longest);
    let said = say(set, alphabet);
    let again = read_with(&said, alphabet, &Conventions::default()).map_err(|fault| format!("{said}: {fault:?}"))?;
    let again = Description::new(Model::Set(again.0), alphabet.size(), Limits::default());
    let sliced = subject.deep();
    for word in all_words(alphabet.size(), longest) {
        let spelt = alphabet.spell(&word);
        let expected = has(&spelt);
        let results = [
            ("evaluated", subject.test(&word)),
            ("compiled", sliced.contains(&word).map_or(Membership::Unknown, Membership::from)),
            ("said back", if word.len() < longest { again.test(&word) } else { expected.into() }),
        ];
        if let Some((how, result)) = results.into_iter().find(|&(_, result)| result != expected.into()) {
            return Err(format!("{how}, it gives {result:?} on `{spelt}`; it was read as {said}"));
        }
    }
    Ok(form_of(&subject))
}

type Row<'a> = (&'a str, Form, &'a dyn Fn(&str) -> bool);

/// Each set must be read without a warning, have its words, and reach its form or a better one.
fn check_all(symbols: &str, longest: usize, rows: &[Row]) {
    let alphabet = alphabet(symbols);
    let check = |&(text, form, has): &Row| {
        let (set, warnings) = read_with(text, &alphabet, &Conventions::default()).map_err(|fault| fault.message)?;
        let reached = misreading(&set, &alphabet, longest, has)?;
        match warnings.first() {
            Some(warning) => Err(warning.message.clone()),
            None if reached > form => Err(format!("it is only {reached:?}")),
            None => Ok(()),
        }
    };
    let faults: Vec<String> =
        rows.iter().filter_map(|row| check(row).err().map(|fault| format!("{}\n    {fault}", row.0))).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Overlaps count.
fn count(word: &str, needle: &str) -> usize {
    (0..word.len()).filter(|&from| word[from..].starts_with(needle)).count()
}

fn reversed(word: &str) -> String {
    word.chars().rev().collect()
}

fn runs(word: &str) -> Vec<&str> {
    word.as_bytes().chunk_by(u8::eq).map(|run| std::str::from_utf8(run).unwrap()).collect()
}

fn prefixes(word: &str) -> Vec<&str> {
    (0..=word.len()).map(|end| &word[..end]).collect()
}

fn suffixes(word: &str) -> Vec<&str> {
    (0..=word.len()).map(|start| &word[start..]).collect()
}

fn subwords(word: &str) -> Vec<&str> {
    prefixes(word).into_iter().flat_map(suffixes).collect()
}

/// Each way to deal the symbols out to two words.
fn dealings(word: &str) -> Vec<(String, String)> {
    let hand = |mask: usize, side: usize| {
        word.chars().enumerate().filter(|(at, _)| mask >> at & 1 == side).map(|(_, symbol)| symbol).collect()
    };
    (0..1 << word.len()).map(|mask| (hand(mask, 0), hand(mask, 1))).collect()
}

fn binary(word: &str) -> u64 {
    u64::from_str_radix(word, 2).unwrap_or(0)
}
