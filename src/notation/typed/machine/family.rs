//! How the passages of a machine's text relate: which start it afresh, and what a later draft keeps.

use super::assemble::assemble;
use super::names::{self, state_key};
use super::roles::{LEADING_PLACES, customary_key};
use super::skipped::Skipped;
use super::statement::{Key, Statement, Target};
use super::states::States;
use super::syntax::{Syntax, result_fields};
use crate::model::Model;
use crate::notation::draft::{self, Field};
use crate::notation::page::Phrase;
use crate::notation::typed::cue::Cue;
use crate::notation::typed::drafts::{Fact, Family, Selection, Summary, Suspicion};
use crate::notation::typed::outline::{Border, Entry};
use crate::notation::typed::quantifier::Quantifier;
use crate::notation::{Diagnostic, Reader};

pub struct Machines<'s, 'a> {
    pub syntax: Syntax<'s>,
    /// Those that hold for every move.
    pub quantifiers: &'s [Quantifier<'a>],
    pub skipped: Skipped<'a>,
}

fn fact(from: &str, inputs: &[Field], targets: Vec<String>, outputs: &[Field]) -> Fact {
    let spelt = |fields: &[Field]| fields.iter().map(|field| state_key(&field.text)).collect::<Vec<_>>().join(",");
    let owner = state_key(from);
    let subject = format!("{owner} {}", spelt(inputs));
    let result = targets.iter().cloned().chain(outputs.iter().map(|field| state_key(&field.text)));
    let whole = format!("{subject} {}", result.collect::<Vec<_>>().join(","));
    Fact { owner, subject, whole, uses: targets }
}

impl Machines<'_, '_> {
    /// What a statement declares, as far as that is clear without the rest of the machine.
    fn keys_of(&self, statement: &Statement) -> Vec<Key> {
        match statement {
            Statement::Declaration(key, _) => vec![*key],
            Statement::Definition { name, .. } => {
                Vec::from_iter(customary_key(*name, self.syntax.kind, &States::default()))
            }
            Statement::Drawing(drawn) => {
                let draft = &drawn.draft;
                let drawn = [
                    (Key::Start, !draft.states.starts.is_empty()),
                    (Key::Final, draft.states.finals().next().is_some()),
                    (Key::Bottom, draft.bottom.is_some()),
                    (Key::Blank, draft.blank.is_some()),
                    (Key::Mode, draft.accept.is_some()),
                ];
                drawn.into_iter().filter(|&(_, is_drawn)| is_drawn).map(|(key, _)| key).collect()
            }
            Statement::Tuple(places) => {
                let has_values = places.iter().any(|place| place.inside('{').is_some());
                if has_values { vec![Key::Start, Key::Final] } else { Vec::new() }
            }
            Statement::Move(_) | Statement::Row(_) | Statement::Default(_) => Vec::new(),
        }
    }
}

impl<'a> Family<'a> for Machines<'_, 'a> {
    type Statement = Statement<'a>;

    const PART: &'static str = "move";

    fn summarise(&self, statement: &Statement<'a>, summary: &mut Summary) {
        let start = match statement {
            Statement::Move(step) => {
                let (targets, outputs) = match step.target {
                    Target::Named(listed) => (vec![state_key(listed.unwrapped('{').as_str())], &step.outputs[..]),
                    Target::AmongOutputs | Target::AmongOutputsOrSame => {
                        (vec![state_key(&step.outputs[0].text)], &step.outputs[1..])
                    }
                };
                return summary.add(fact(step.from.as_str(), &step.inputs, targets, outputs));
            }
            Statement::Drawing(drawn) => {
                let draft = &drawn.draft;
                for step in &draft.moves {
                    let target = state_key(draft.states.name(step.to));
                    summary.add(fact(draft.states.name(step.from), &step.inputs, vec![target], &step.outputs));
                }
                draft.states.starts.first().map(|&start| state_key(draft.states.name(start)))
            }
            Statement::Declaration(Key::Start, value) if !value.phrase().is_empty() => {
                Some(state_key(value.phrase().as_str()))
            }
            Statement::Definition { value, .. } if self.keys_of(statement) == [Key::Start] => {
                Some(state_key(value.as_str()))
            }
            Statement::Tuple(places) if !self.keys_of(statement).is_empty() => places
                .iter()
                .skip(LEADING_PLACES)
                .find(|&&place| self.syntax.is_in_a_move(place))
                .map(|start| state_key(start.as_str())),
            Statement::Declaration(..) | Statement::Definition { .. } | Statement::Tuple(_) => None,
            Statement::Row(_) | Statement::Default(_) => None,
        };
        summary.start = summary.start.take().or(start);
    }

    fn restarts(&self, earlier: &Summary, later: &Summary, border: Border, cue: Cue) -> bool {
        let is_announced = matches!(cue, Cue::Afresh | Cue::Answer);
        if cue == Cue::Also && later.start.is_none() {
            return false;
        }
        // After a construction the states have other names.
        let starts_elsewhere = later.start.is_some() && earlier.start.is_some() && later.start != earlier.start;
        if starts_elsewhere || (later.is_apart_from(earlier) && (is_announced || border == Border::Figure)) {
            return true;
        }
        let describes_every_state = earlier.owners.iter().all(|state| later.owners.contains(state));
        let stands_alone = later.start.is_some() || describes_every_state || cue == Cue::Answer;
        // One move that is typed twice is a slip, and no sign of a second draft.
        let is_slip = border == Border::BlankLine && later.repetitions(earlier) == 1 && !later.changes(earlier);
        let is_rewritten = later.repeats(earlier) && !is_slip;
        let is_said_again = later.start.is_some() || is_announced || border == Border::Figure || is_rewritten;
        let is_new = later.adds_to(earlier) || is_announced || later.start.is_some();
        // A drawing lists several symbols on one arrow, so that it may redefine nothing to the letter.
        let overlaps = later.redefines(earlier)
            || (border == Border::Figure && later.start.is_some() && describes_every_state && !self.syntax.is_finite());
        overlaps && stands_alone && is_said_again && is_new
    }

    fn completed<'e>(
        &self,
        earlier: &[&'e Entry<'a, Statement<'a>>],
        later: &[&'e Entry<'a, Statement<'a>>],
    ) -> Selection<'e, 'a, Statement<'a>> {
        if earlier.is_empty() {
            return later.to_vec();
        }
        let summary = self.summary(later.iter().copied());
        let mut declared: Vec<Key> = Vec::new();
        for key in later.iter().flat_map(|entry| self.keys_of(&entry.statement)) {
            if !declared.contains(&key) {
                declared.push(key);
            }
        }
        let is_there = |name: Phrase| {
            let key = state_key(name.as_str());
            summary.owners.contains(&key) || summary.uses.contains(&key)
        };
        let is_kept = |entry: &&Entry<Statement>| {
            let keys = self.keys_of(&entry.statement);
            let is_open = keys.iter().any(|key| !declared.contains(key));
            match &entry.statement {
                Statement::Declaration(key, value) if key.lists_states() => {
                    is_open && names::members(value.phrase()).into_iter().any(is_there)
                }
                Statement::Definition { value, .. } if keys.iter().any(|key| key.lists_states()) => {
                    is_open && names::members(*value).into_iter().any(is_there)
                }
                Statement::Declaration(..) | Statement::Definition { .. } => is_open || keys.is_empty(),
                Statement::Tuple(_) => {
                    !later.iter().any(|entry| matches!(entry.statement, Statement::Tuple(_)))
                        && (is_open || keys.is_empty())
                }
                Statement::Move(_) | Statement::Row(_) | Statement::Default(_) | Statement::Drawing(_) => false,
            }
        };
        earlier.iter().copied().filter(is_kept).chain(later.iter().copied()).collect()
    }

    fn fills_gap(&self, mention: &Statement<'a>, answer: &[&Entry<'a, Statement<'a>>]) -> bool {
        match mention {
            Statement::Tuple(_) => !answer.iter().any(|entry| matches!(entry.statement, Statement::Tuple(_))),
            Statement::Declaration(..) | Statement::Definition { .. } => {
                let mut keys = self.keys_of(mention);
                // A machine with a final state needs no state that rejects.
                if keys.contains(&Key::Reject) {
                    keys.push(Key::Final);
                }
                let declares_it = |entry: &&Entry<Statement>| {
                    let statement = &entry.statement;
                    let is_empty = matches!(statement, Statement::Declaration(_, value) if value.phrase().is_empty());
                    !is_empty && self.keys_of(statement).iter().any(|key| keys.contains(key))
                };
                let is_of_other_kind =
                    self.syntax.is_finite() && keys.iter().any(|key| matches!(key, Key::Bottom | Key::Blank));
                !is_of_other_kind && !answer.iter().any(declares_it)
            }
            Statement::Move(_) | Statement::Row(_) | Statement::Default(_) | Statement::Drawing(_) => false,
        }
    }

    /// A configuration holds all that is left of the input, and all of the stack.
    fn may_be_step(&self, statement: &Statement<'a>) -> bool {
        let Some(step) = statement.as_move() else { return false };
        let is_one_symbol = |input: &Field| {
            let is_indexed =
                input.text.strip_prefix(char::is_uppercase).is_some_and(|index| ["0", "_0"].contains(&index));
            self.syntax.alphabet.has(&input.text) || input.text.chars().count() == 1 || is_indexed
        };
        let has_plain_result = match step.target {
            Target::Named(to) => to.inside('(').is_none(),
            Target::AmongOutputs | Target::AmongOutputsOrSame => step.outputs.len() == result_fields(self.syntax.kind),
        };
        !has_plain_result || !step.inputs.iter().all(is_one_symbol)
    }

    fn suspicion(&self, words: Phrase<'a>) -> Option<Suspicion> {
        self.syntax.suspicion(words)
    }

    fn is_notation(&self, words: Phrase<'a>) -> bool {
        !self.syntax.has_stranger(words) && words.words().any(|word| self.syntax.is_in_a_move(word))
    }

    fn afterthoughts(&self, words: Phrase<'a>, before: Option<&Statement<'a>>) -> Vec<Statement<'a>> {
        self.syntax.afterthoughts(words, before)
    }

    fn hunches(&self, prose: Phrase<'a>, before: Option<&Statement<'a>>) -> Vec<Statement<'a>> {
        self.syntax.hunches(prose, before)
    }

    fn build(&self, selection: &[&Entry<'a, Statement<'a>>], reader: &mut Reader) -> Result<Model, Diagnostic> {
        let mut draft = assemble(selection, self.quantifiers, self.syntax.kind, reader)?;
        if !self.syntax.is_finite() {
            draft.offer_dead_ends_as_final();
        }
        self.skipped.bear_on(&mut draft, reader);
        draft::build(draft, self.syntax.kind, reader)
    }
}
