//! The configurations of a finite automaton, PDA or Turing machine on a word.

mod finite;
mod stack;
mod turing;

use super::lists::content_lines;
use super::{Marked, Marking};
use crate::decide::member::machine::Runner;
use crate::decide::{Membership, Subject};
use crate::model::{Alphabet, Model, StackSymbol, State, Word};
use crate::notation::text::{Brackets, foreign_words, spellings};
use crate::notation::{Diagnostic, Lexicon, Reader, excerpt};
use finite::Finite;
use stack::Pushdown;
use turing::Turing;

const LONGEST: usize = 5_000;

/// One kind of machine, as something to step through.
trait Stepper {
    type Configuration: Clone;
    fn read(
        &self,
        text: &str,
        before: Option<&Self::Configuration>,
        reader: &mut Reader,
    ) -> Option<Self::Configuration>;
    fn initial(&self) -> Vec<Self::Configuration>;
    fn successors(&self, at: &Self::Configuration) -> Vec<Self::Configuration>;
    fn accepts(&self, at: &Self::Configuration) -> bool;
    /// Whether a run that does not accept may end here although it could go on.
    fn has_read_all(&self, at: &Self::Configuration) -> bool;
    /// Equal texts mean equal configurations.
    fn written(&self, at: &Self::Configuration) -> String;
}

pub(super) fn mark(given: &Subject, word: &Word, reader: &mut Reader) -> Marked {
    let states = given.model.states().expect("the exercise checked that a machine is given");
    let (alphabet, names) = (reader.declared, lexicon(&states.names, State::new));
    let mentions_state = |line: &str| {
        line.contains(['⊢', '→'])
            || line.contains("|-")
            || line.split([' ', '(', '[', '{', ',']).take(3).any(|part| names.get(part).is_some())
    };
    let lines = content_lines(reader, mentions_state);
    let is_title = |title: &str| foreign_words(title, alphabet) > 0 && !title.contains(['(', '⊢', '→']);
    let parts = lines
        .iter()
        .map(|&line| line.split_once(':').filter(|(title, _)| is_title(title)).map_or(line, |(_, run)| run))
        .flat_map(|line| line.split("|--"))
        .flat_map(|part| part.split("|-"))
        .flat_map(|part| part.split(['⊢', '→']));
    let is_verdict = |word: &str| {
        ["accept", "accepted", "accepts", "reject", "rejected", "rejects", "halt", "stuck"]
            .contains(&word.trim_matches(['(', ')', '.']).to_lowercase().as_str())
            && names.get(word).is_none()
    };
    let unjudged = parts.map(|part| part.trim_start_matches("_M").trim()).map(|part| {
        part.rsplit_once(' ').filter(|(_, last)| is_verdict(last)).map_or(part, |(before, _)| before.trim_end())
    });
    let mut texts: Vec<&str> = unjudged.filter(|part| !part.is_empty() && !is_verdict(part)).collect();
    // With no sign between them, states or bracketed configurations are parted by commas or spaces.
    if let [list] = texts[..] {
        let items = Brackets(&Alphabet::default()).items(list);
        let is_whole = |item: &&str| names.get(item).is_some() || item.starts_with(['{', '(']);
        if items.len() > 2 && items.iter().all(is_whole) {
            texts = items;
        }
    }
    let is_accepted = given.test(word) == Membership::Yes;
    match &given.model {
        Model::Automaton(automaton) => {
            let in_sets = texts.first().is_some_and(|first| first.trim_start_matches(['(', '[']).starts_with('{'))
                && names.longest(texts[0].trim_start_matches(['(', '['])).is_none();
            follow(&Finite { automaton, names, word, alphabet, in_sets }, &texts, is_accepted, word.len(), reader)
        }
        Model::Pda(pda) => follow(
            &Pushdown { pda, names, stack: lexicon(&pda.stack_names, StackSymbol::new), word, alphabet },
            &texts,
            is_accepted,
            word.len(),
            reader,
        ),
        Model::Machine(machine) => follow(
            &Turing { machine, runner: Runner::new(machine, given.limits.steps), word },
            &texts,
            is_accepted,
            word.len(),
            reader,
        ),
        _ => unreachable!("only machines have states"),
    }
}

fn lexicon<T: Copy>(names: &[String], id: fn(usize) -> T) -> Lexicon<T> {
    let mut lexicon = Lexicon::default();
    names
        .iter()
        .enumerate()
        .for_each(|(index, name)| spellings(name).iter().for_each(|spelling| lexicon.add(spelling, id(index))));
    lexicon
}

fn follow<S: Stepper>(stepper: &S, texts: &[&str], is_accepted: bool, length: usize, reader: &mut Reader) -> Marked {
    if texts.len() > LONGEST {
        return Err(Diagnostic::too_many("configurations", LONGEST));
    }
    let (mut marking, mut last) = (Marking::of("configurations"), None::<S::Configuration>);
    for (index, text) in texts.iter().enumerate() {
        let example = || {
            format!(
                "write each as {}, with `|-` between them",
                stepper.initial().first().map(|first| stepper.written(first)).unwrap_or_default()
            )
        };
        let at = stepper.read(text, last.as_ref(), reader).ok_or_else(|| {
            reader.error(text, format!("`{}` is no configuration of this machine", excerpt(text))).hint(example())
        })?;
        let options: Vec<String> = last
            .as_ref()
            .map_or_else(|| stepper.initial(), |before| stepper.successors(before))
            .iter()
            .map(|option| stepper.written(option))
            .collect();
        let (written, starts_line) =
            (stepper.written(&at), index > 0 && reader.clean.lines().any(|line| line.as_ptr() == text.as_ptr()));
        // A new line may start by repeating where the last one ended.
        if options.contains(&written)
            || !(starts_line && last.as_ref().is_some_and(|before| stepper.written(before) == written))
        {
            let message = last.as_ref().map_or(format!("the run does not start in {written}"), |before| {
                format!("no single move leads from {} to {written}", stepper.written(before))
            });
            let hint = if options.is_empty() {
                "no move applies there".to_owned()
            } else {
                format!("it could be {}", options[..options.len().min(3)].join(" or "))
            };
            marking.count(
                (!options.contains(&written)).then(|| Diagnostic::error(message).at(reader.span(text)).hint(hint)),
            );
        }
        last = Some(at);
    }
    let last = last.ok_or_else(|| {
        Diagnostic::error("there is no configuration in this file").hint("write them in order, with `|-` between them")
    })?;
    let is_stuck = stepper.successors(&last).is_empty();
    // After a wrong step the run may end anywhere that it cannot go on from.
    let is_over = stepper.accepts(&last)
        || ((!is_accepted || !marking.faults.is_empty()) && (is_stuck || stepper.has_read_all(&last) && !is_accepted));
    if !is_over {
        let message =
            if is_stuck { "this run gets stuck, but another one accepts the word" } else { "the run is not over here" };
        let hint = stepper.successors(&last).first().map(|next| format!("it can go on to {}", stepper.written(next)));
        marking.charge(
            Diagnostic { hint, ..Diagnostic::error(message).at(texts.last().map(|text| reader.span(text))) },
            (length + 1).saturating_sub(marking.total),
        );
    }
    Ok(marking)
}

/// The state or states that a configuration starts with, and the other fields.
fn fields<'a>(text: &'a str, alphabet: &Alphabet) -> Vec<&'a str> {
    let inner = [('(', ')'), ('[', ']'), ('<', '>')]
        .into_iter()
        .find_map(|(open, close)| text.trim_end_matches(['.', ',']).strip_prefix(open)?.strip_suffix(close))
        .unwrap_or(text);
    match inner.strip_prefix('|').and_then(|row| row.strip_suffix('|')).filter(|_| !alphabet.uses('|')) {
        Some(row) => row.split('|').map(str::trim).collect(),
        None if inner.contains(',') => Brackets(alphabet).split(inner, |sign| sign == ','),
        None => inner.split_whitespace().collect(),
    }
}
