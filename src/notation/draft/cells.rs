//! What the symbols in a Turing machine's moves stand for: the blank, the end markers, wildcards, or themselves.

use super::actions::Actions;
use super::wildcard::Wildcard;
use super::{Draft, Field, markers};
use crate::model::{Cell, Interner, Machine};
use crate::notation::text::name_key;
use crate::notation::{Cause, Diagnostic, Reader, excerpt};
use rustc_hash::{FxHashMap, FxHashSet};

pub const BLANK: &str = "□";
/// These are the blank wherever the alphabet lacks them.
const PLAIN_BLANKS: [&str; 5] = ["_", "blank", "Blank", "' '", "\" \""];
/// The first of these that a machine reads is its blank, if it reads no plain one.
const LIKELY_BLANKS: [&str; 10] = ["B", "#", "Δ", "δ", "b", "ε", "-", "leer", "blanc", "blanco"];

pub struct Cells<'a> {
    names: Interner<String>,
    /// How many symbols of the alphabet follow the blank among the names.
    pub inputs: usize,
    /// The spellings of the blank.
    blanks: Vec<String>,
    /// None, or the left and the right one.
    markers: Vec<String>,
    wildcards: FxHashMap<&'a str, Wildcard<'a>>,
}

impl<'a> Cells<'a> {
    pub fn new(draft: &Draft, actions: &Actions<'a>, reader: &mut Reader) -> Result<Cells<'a>, Diagnostic> {
        let mut markers = reader.conventions.end_markers.as_ref().map_or(draft.markers.clone(), |pair| pair.to_vec());
        let mut absent = never_on_tape(actions, &markers, reader);
        let mut wildcards = FxHashMap::default();
        let mut blanks = vec![String::new(), BLANK.to_owned()];
        blanks.extend(draft.blank.iter().map(|field| field.text.clone()));
        if !draft.medium.is_simulated() {
            if draft.blank.is_none()
                && let Some(star) = star_as_blank(actions, &absent)
            {
                let warning = Diagnostic::warning("`*` was taken for the blank");
                reader.say(warning.at(star.span).hint("say so with the line `blank: *`").about(Cause::Assumption));
                blanks.push(star.text.clone());
            }
            for field in absent.iter().filter(|field| !blanks.contains(&field.text)) {
                if let Some(wildcard) = Wildcard::parse(&field.text, reader.declared) {
                    wildcards.insert(field.text.as_str(), wildcard);
                }
            }
            absent.retain(|field| !wildcards.contains_key(field.text.as_str()));
            if markers.is_empty() {
                markers = markers::guess_pair(&absent, reader);
                absent.retain(|field| !markers.contains(&field.text));
            }
            if draft.blank.is_none() {
                guess_blanks(&mut blanks, actions, &absent, reader);
            } else {
                add_plain_blanks(&mut blanks, actions, &absent, reader);
            }
        }

        for field in absent.iter().filter(|field| !blanks.contains(&field.text)) {
            if field.text == "~" && !draft.medium.is_simulated() {
                wildcards.insert("~", Wildcard::Any);
            } else if !reader.declared.is_open() {
                let message = format!("`{}` is never on the tape, so no move can read it", excerpt(&field.text));
                reader.say(Diagnostic::warning(message).at(field.span).about(Cause::UselessPart));
            }
        }
        if reader.declared.is_open() {
            // With no alphabet given, the input symbols are the lower-case letters and digits that the machine reads.
            for read in actions.of_moves.iter().map(|actions| actions[0].read) {
                let is_input = read.text.chars().all(|c| c.is_lowercase() || c.is_ascii_digit());
                if is_input && !blanks.contains(&read.text) && !wildcards.contains_key(read.text.as_str()) {
                    reader.symbol(&read.text, read.span)?;
                }
            }
        }
        let mut names = Interner::default();
        names.intern(String::new());
        for name in reader.alphabet.declared() {
            names.intern(name.clone());
        }
        Ok(Cells { inputs: names.len() - 1, names, blanks, markers, wildcards })
    }

    pub fn cell(&mut self, name: &str) -> Cell {
        if self.blanks.iter().any(|blank| blank == name) {
            return Machine::BLANK;
        }
        Cell::new(self.names.find(name).unwrap_or_else(|| self.names.intern(name_key(name))))
    }

    /// The cells that an item of a negation names: itself, or else each of its characters.
    pub fn excluded(&mut self, item: &str) -> Vec<Cell> {
        if self.blanks.iter().any(|blank| blank == item) || self.names.find(&name_key(item)).is_some() {
            return vec![self.cell(item)];
        }
        item.chars().map(|character| self.cell(character.encode_utf8(&mut [0; 4]))).collect()
    }

    pub fn wildcard(&self, text: &str) -> Option<&Wildcard<'a>> {
        self.wildcards.get(text)
    }

    pub fn markers(&mut self) -> Option<(Cell, Cell)> {
        let [left, right] = <[String; 2]>::try_from(self.markers.clone()).ok()?;
        Some((self.cell(&left), self.cell(&right)))
    }

    pub fn count(&self) -> usize {
        self.names.len()
    }

    pub fn into_names(self) -> Vec<String> {
        let mut names = self.names.into_values();
        names[Machine::BLANK.index()] = BLANK.to_owned();
        names
    }
}

/// What moves read although it is no input, no marker, and no move writes it in place of something else.
fn never_on_tape<'a>(actions: &Actions<'a>, markers: &[String], reader: &Reader) -> Vec<&'a Field> {
    let mut known: FxHashSet<String> = markers.iter().map(|name| name_key(name)).collect();
    for action in actions.all() {
        if let Some(write) = action.write
            && write.text != action.read.text
        {
            known.insert(name_key(&write.text));
        }
    }
    let reads = actions.all().map(|action| action.read);
    reads.filter(|read| !reader.declared.has(&read.text) && known.insert(name_key(&read.text))).collect()
}

/// A star is the blank if nothing else that may be one is read, apart from a `B` that moves write as a mark.
fn star_as_blank<'a>(actions: &Actions, absent: &[&'a Field]) -> Option<&'a Field> {
    let is_read = |name: &str| actions.all().any(|action| action.read.text == name);
    let is_absent = |name: &str| absent.iter().any(|field| field.text == name);
    let has_other = PLAIN_BLANKS.into_iter().chain([BLANK]).any(is_read) || LIKELY_BLANKS.into_iter().any(is_absent);
    let marks_b = actions.all().any(|action| action.read.text == "b" && action.write.is_some_and(|it| it.text == "B"));
    if has_other || !marks_b { None } else { absent.iter().copied().find(|field| field.text == "*") }
}

/// A declared blank that no move reads may come from words that meant something else, such as `Part b: ...`.
fn add_plain_blanks(blanks: &mut Vec<String>, actions: &Actions, absent: &[&Field], reader: &mut Reader) {
    if actions.all().any(|action| blanks.contains(&action.read.text)) {
        return;
    }
    for field in absent.iter().filter(|field| PLAIN_BLANKS.contains(&field.text.as_str())) {
        let warning = Diagnostic::warning(format!("`{}` was taken for the blank too", field.text));
        reader.say(warning.at(field.span).hint("spell the blank in one way").about(Cause::Assumption));
        blanks.push(field.text.clone());
    }
}

fn guess_blanks(blanks: &mut Vec<String>, actions: &Actions, absent: &[&Field], reader: &mut Reader) {
    let alphabet = reader.declared;
    blanks.extend(PLAIN_BLANKS.into_iter().filter(|name| !alphabet.has(name)).map(String::from));
    let read =
        |name: &str| actions.all().map(|action| action.read).find(|read| read.text == name && !alphabet.has(name));
    if blanks.iter().any(|name| read(name).is_some()) {
        return;
    }
    // Unlike a letter, a sign that is never on the tape is hardly a slip.
    let is_sign = |field: &&Field| !alphabet.is_open() && !field.text.chars().all(|c| c.is_ascii_alphanumeric());
    let guess = LIKELY_BLANKS.into_iter().find_map(read).or_else(|| absent.iter().copied().rfind(is_sign));
    if let Some(field) = guess {
        let warning = Diagnostic::warning(format!("`{}` was taken for the blank", excerpt(&field.text)));
        reader.say(warning.at(field.span).hint("say so with a line such as `blank: B`").about(Cause::Assumption));
        blanks.push(field.text.clone());
    }
}
