//! A Turing machine's configurations.

use super::Stepper;
use crate::decide::member::machine::{self, Runner, Strip};
use crate::grade::explain;
use crate::model::machine::Tape;
use crate::model::{Cell, Machine, State, Word};
use crate::notation::text::spellings;
use crate::notation::{Lexicon, Reader};

pub struct Turing<'a> {
    pub machine: &'a Machine,
    pub runner: Runner<'a>,
    pub word: &'a Word,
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
                    Ok(Some(cell)) => {
                        tape.write(position, cell);
                        position += 1;
                    }
                    Ok(None) => {}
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
