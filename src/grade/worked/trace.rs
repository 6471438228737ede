//! The configurations of a finite automaton, PDA or Turing machine on a word.

use super::lists::{content_lines, set_of};
use super::{Marked, Marking};
use crate::decide::member::machine::{self, Runner, Strip};
use crate::decide::member::pushdown;
use crate::decide::{Membership, Subject};
use crate::grade::explain;
use crate::model::machine::Tape;
use crate::model::{Alphabet, Automaton, Cell, Machine, Model, Pda, StackSymbol, State, States, Word};
use crate::notation::text::{Brackets, spellings};
use crate::notation::{Diagnostic, Lexicon, Reader, excerpt, write};
use std::collections::BTreeSet;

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
    let parts = lines
        .iter()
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

struct Finite<'a> {
    automaton: &'a Automaton,
    names: Lexicon<State>,
    word: &'a Word,
    alphabet: &'a Alphabet,
    /// The student follows all runs at once.
    in_sets: bool,
}

#[derive(Clone, Default)]
struct Position {
    states: BTreeSet<State>,
    rest: Word,
    /// In a run written as `q0 -a-> q1`, what the next move is said to read.
    label: Option<Word>,
    /// The move to here was said to read something else than the input has.
    is_misread: bool,
}

impl Position {
    fn new(states: BTreeSet<State>, rest: &[crate::model::Symbol]) -> Position {
        Position { states, rest: rest.to_vec(), ..Position::default() }
    }
}

impl Finite<'_> {
    fn closed(&self, mut states: BTreeSet<State>) -> BTreeSet<State> {
        while let Some(edge) = self
            .automaton
            .edges
            .iter()
            .find(|edge| edge.read.is_empty() && states.contains(&edge.from) && !states.contains(&edge.to))
        {
            states.insert(edge.to);
        }
        states
    }

    fn states(&self) -> &States {
        &self.automaton.states
    }
}

impl Stepper for Finite<'_> {
    type Configuration = Position;

    fn read(&self, text: &str, before: Option<&Position>, reader: &mut Reader) -> Option<Position> {
        let (text, label) = text
            .rsplit_once(" -")
            .or(text.split_once('-'))
            .filter(|_| !self.alphabet.uses('-'))
            .map_or((text, ""), |(text, label)| (text.trim(), label.trim_matches(['-', ' '])));
        let (states, rest) = match (&fields(text, self.alphabet)[..], self.names.longest(text)) {
            (_, Some((length, _))) if length == text.len() => (text, None),
            (&[states, rest], _) => (states, Some(rest)),
            (_, Some((length, _))) => (&text[..length], Some(text[length..].trim())),
            _ => (text, None),
        };
        let listed = || {
            states
                .trim_matches(['{', '}', '∅'])
                .split(',')
                .map(str::trim)
                .filter(|name| !name.is_empty())
                .map(|name| self.names.get(name))
                .collect()
        };
        let states = self.names.get(states).map(|state| BTreeSet::from([state])).or_else(listed)?;
        let mut word = |text: &str| {
            reader
                .word(text, reader.span(text))
                .ok()
                .filter(|word| word.iter().all(|symbol| symbol.index() < self.alphabet.size()))
        };
        let (label, rest) = (
            if label.is_empty() { None } else { Some(word(label)?) },
            rest.map_or(Some(None), |rest| word(rest).map(Some))?,
        );
        let Some(before) = before else {
            return Some(Position { states, rest: rest.unwrap_or(self.word.clone()), label, is_misread: false });
        };
        // With one labelled move on each line, a line starts in the state where the last one ended.
        let read = before.label.as_ref().map_or(usize::from(label.is_none() || states != before.states), Vec::len);
        let is_misread =
            before.label.as_ref().map_or(read == 0 && before.is_misread, |label| !before.rest.starts_with(label));
        Some(Position {
            states,
            rest: rest.unwrap_or_else(|| before.rest[read.min(before.rest.len())..].to_vec()),
            label,
            is_misread,
        })
    }

    fn initial(&self) -> Vec<Position> {
        let starts = self.states().starts.iter().copied();
        let sets = if self.in_sets {
            vec![self.closed(starts.collect())]
        } else {
            starts.map(|start| BTreeSet::from([start])).collect()
        };
        sets.into_iter().map(|states| Position::new(states, self.word)).collect()
    }

    fn successors(&self, Position { states, rest, .. }: &Position) -> Vec<Position> {
        let moves =
            self.automaton.edges.iter().filter(|edge| states.contains(&edge.from) && rest.starts_with(&edge.read));
        match rest.split_first() {
            _ if !self.in_sets => {
                moves.map(|edge| Position::new(BTreeSet::from([edge.to]), &rest[edge.read.len()..])).collect()
            }
            Some((_, unread)) => vec![Position::new(
                self.closed(moves.filter(|edge| edge.read.len() == 1).map(|edge| edge.to).collect()),
                unread,
            )],
            None => Vec::new(),
        }
    }

    fn accepts(&self, Position { states, rest, .. }: &Position) -> bool {
        rest.is_empty() && states.iter().any(|&state| self.states().accepts(state))
    }

    fn has_read_all(&self, Position { states, rest, .. }: &Position) -> bool {
        rest.is_empty() || states.is_empty()
    }

    fn written(&self, Position { states, rest, is_misread, .. }: &Position) -> String {
        let mut names = states.iter().map(|&state| self.states().name(state));
        let states =
            if self.in_sets || states.len() != 1 { set_of(names) } else { names.next().unwrap_or_default().to_owned() };
        format!(
            "({states}, {}){}",
            self.alphabet.show(rest),
            if *is_misread { " by reading a symbol that is not next" } else { "" }
        )
    }
}

struct Pushdown<'a> {
    pda: &'a Pda,
    names: Lexicon<State>,
    stack: Lexicon<StackSymbol>,
    word: &'a Word,
    alphabet: &'a Alphabet,
}

impl Stepper for Pushdown<'_> {
    /// With the unread input, of which none is counted as read.
    type Configuration = (pushdown::Configuration, Word);

    fn read(&self, text: &str, _: Option<&Self::Configuration>, reader: &mut Reader) -> Option<Self::Configuration> {
        let &[state, rest, stack] = &fields(text, self.alphabet)[..] else { return None };
        let stack =
            self.stack.split(stack).ok().or_else(|| reader.is_epsilon(stack, reader.span(stack)).then(Vec::new))?;
        let rest = reader
            .word(rest, reader.span(rest))
            .ok()
            .filter(|word| word.iter().all(|symbol| symbol.index() < self.alphabet.size()))?;
        Some((pushdown::Configuration { state: self.names.get(state)?, read: 0, stack }, rest))
    }

    fn initial(&self) -> Vec<Self::Configuration> {
        pushdown::Configuration::initial(self.pda).map(|at| (at, self.word.clone())).collect()
    }

    fn successors(&self, (at, rest): &Self::Configuration) -> Vec<Self::Configuration> {
        at.successors(self.pda, rest)
            .into_iter()
            .map(|(_, next)| (pushdown::Configuration { read: 0, ..next.clone() }, rest[next.read..].to_vec()))
            .collect()
    }

    fn accepts(&self, (at, rest): &Self::Configuration) -> bool {
        at.accepts(self.pda, rest)
    }

    fn has_read_all(&self, (_, rest): &Self::Configuration) -> bool {
        rest.is_empty()
    }

    fn written(&self, (at, rest): &Self::Configuration) -> String {
        format!(
            "({}, {}, {})",
            self.pda.states.name(at.state),
            self.alphabet.show(rest),
            write::stack(&at.stack, self.pda)
        )
    }
}

struct Turing<'a> {
    machine: &'a Machine,
    runner: Runner<'a>,
    word: &'a Word,
}

impl Stepper for Turing<'_> {
    type Configuration = machine::Configuration;

    /// `ab q1 ba`, `abq1ba`, `(ab, q1, ba)` or `(q1, ab[b]a)`, with `;` between tapes.
    fn read(&self, text: &str, _: Option<&Self::Configuration>, reader: &mut Reader) -> Option<Self::Configuration> {
        let mut lexicon: Lexicon<Result<Option<Cell>, State>> = Lexicon::default();
        self.machine.states.all().for_each(|state| {
            spellings(self.machine.states.name(state)).iter().for_each(|spelling| lexicon.add(spelling, Err(state)))
        });
        self.machine.cells.iter().enumerate().for_each(|(index, name)| lexicon.add(name, Ok(Some(Cell::new(index)))));
        ["_", "B", "#", "b"].iter().for_each(|blank| lexicon.add(blank, Ok(Some(Machine::BLANK))));
        ["(", ")", "[", "]", ",", "ε", "."].iter().for_each(|sign| lexicon.add(sign, Ok(None)));
        let (mut state, mut tapes) = (None, Vec::new());
        for part in text.split(|sign| sign == ';' && !reader.declared.uses(sign)) {
            let (mut tape, mut position, mut heads) = (Strip::default(), -i64::from(self.machine.markers.is_some()), 0);
            for entry in lexicon.split(part).ok()? {
                match entry {
                    Ok(cell) => cell.into_iter().for_each(|cell| (tape.write(position, cell), position += 1).1),
                    Err(own) => (state, tape.head, heads) = (Some(own), position, heads + 1),
                }
            }
            // Brackets around a cell, and not around the state, mark the head.
            let marked = part
                .rsplit_once('[')
                .map(|(before, _)| lexicon.split(before).unwrap_or_default())
                .filter(|before| before.iter().any(Result::is_err));
            tape.head += marked.map_or(0, |before| {
                before.iter().skip_while(|entry| entry.is_ok()).filter(|entry| matches!(entry, Ok(Some(_)))).count()
                    as i64
            });
            tapes.push(Some(tape).filter(|_| heads == 1)?);
        }
        Some(machine::Configuration { state: state?, tapes }).filter(|at| at.tapes.len() == self.machine.tapes)
    }

    fn initial(&self) -> Vec<Self::Configuration> {
        self.runner.initial(self.word).into_iter().collect()
    }

    fn successors(&self, at: &Self::Configuration) -> Vec<Self::Configuration> {
        self.runner.successors(at, if self.machine.tape == Tape::Bounded { self.word.len() + 1 } else { 0 })
    }

    fn accepts(&self, at: &Self::Configuration) -> bool {
        self.successors(at).is_empty() && self.runner.accepts_halted(at, self.word.len() + 1)
    }

    fn has_read_all(&self, _: &Self::Configuration) -> bool {
        false
    }

    fn written(&self, at: &Self::Configuration) -> String {
        explain::configuration(at, self.machine)
    }
}
