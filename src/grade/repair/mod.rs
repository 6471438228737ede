//! The smallest edit that gives an answer the right language.
//!
//! Every single edit is screened on labelled words, the latest counterexample first, and the few that survive are
//! compared in full. Then the single edits that came nearest are tried together with every other.

mod expression;
mod moves;
mod patch;
mod rules;

use crate::decide::member::Tester;
use crate::decide::{Difference, Finding, Membership, Subject, compare};
use crate::grade::goal::Goal;
use crate::grade::requirements::Standing;
use crate::model::{Budget, Model, State, Word, Work, words_of_length};
use crate::notation::{Diagnostic, Reading, Span};
use std::cell::OnceCell;
use std::ops::Range;

/// Larger answers have too many edits to try.
const MOST_PARTS: usize = 120;
const MOST_COMPARISONS: usize = 12;
/// How many first edits are followed by a second.
const BEAM: usize = 6;

pub struct Repair {
    pub places: Vec<Diagnostic>,
    pub diff: Option<String>,
}

/// One change to the list of moves, rules or tokens.
#[derive(Clone)]
enum Edit<P> {
    /// Replaces some parts. A bracket pair is two splices.
    Splice(Vec<(Range<usize>, Vec<P>)>),
    /// Makes a final state ordinary, or the other way round.
    Flip(State),
}

impl<P> Edit<P> {
    fn replace(index: usize, part: P) -> Self {
        Edit::Splice(vec![(index..index + 1, vec![part])])
    }

    fn remove(index: usize) -> Self {
        Edit::Splice(vec![(index..index + 1, Vec::new())])
    }

    fn insert(index: usize, parts: Vec<P>) -> Self {
        Edit::Splice(vec![(index..index, parts)])
    }
}

/// A kind of answer that can be edited.
trait Editable {
    type Part: Clone;
    fn parts(&self) -> &[Self::Part];
    /// The likelier and less intrusive first.
    fn edits(&self) -> Vec<Edit<Self::Part>>;
    fn rebuilt(&self, parts: Vec<Self::Part>, flips: &[State]) -> Option<Model>;
    /// Where an edit is, without saying what it does.
    fn place(&self, edit: &Edit<Self::Part>) -> Diagnostic;
    /// The edits as replacements in the student's file. They are verified afterwards, so this may be hopeful.
    fn patches(&self, edits: &[&Edit<Self::Part>], text: &str) -> Option<Vec<(Span, String)>>;
}

struct Search<'a> {
    goal: &'a Goal,
    reference: &'a Subject,
    reading: &'a Reading,
    samples: Vec<(Word, Membership)>,
    comparisons: usize,
    /// How many requirements the answer breaks as it stands. Counting them may search for ambiguity.
    already_broken: OnceCell<usize>,
    budget: Budget,
}

pub fn search(
    goal: &Goal,
    reference: &Subject,
    reading: &Reading,
    difference: &Difference,
    text: &str,
    wants_diff: bool,
) -> Option<Repair> {
    let short = (0..=8)
        .flat_map(|length| words_of_length(reference.size, length))
        .take(40)
        .chain(reference.shallow().words().take(16));
    let labelled = short.filter_map(|word| Some((reference.shallow().contains(&word)?, word)));
    let known = [(true, &difference.missing), (false, &difference.extra), (true, &difference.shared)];
    let mut wrong_first: Vec<(bool, Word)> =
        known.into_iter().flat_map(|(label, words)| words.iter().map(move |word| (label, word.clone()))).collect();
    wrong_first.extend(labelled);
    let samples = wrong_first.into_iter().map(|(label, word)| (word, label.into())).collect();
    // Expressions come by the thousand, and their edits are the least telling, so they get the least work.
    let budget = Budget::new(goal.limits.work / if let Model::Regex(_) = reading.model { 16 } else { 1 });
    let mut search =
        Search { goal, reference, reading, samples, comparisons: 0, already_broken: OnceCell::new(), budget };
    match &reading.model {
        Model::Automaton(automaton) => search.run(&moves::Moves { machine: automaton, reading }, text, wants_diff),
        Model::Pda(pda) => search.run(&moves::Moves { machine: pda, reading }, text, wants_diff),
        Model::Machine(machine) => search.run(&moves::Moves { machine, reading }, text, wants_diff),
        Model::Cfg(cfg) => search.run(&rules::Rules { cfg, reading }, text, wants_diff),
        Model::Regex(_) => search.run(&expression::Expression::new(reading, goal.conventions()), text, wants_diff),
        Model::Grammar(_) | Model::Set(_) => None,
    }
}

fn apply<E: Editable>(answer: &E, edits: &[&Edit<E::Part>]) -> Option<Model> {
    let (mut splices, mut flips) = (Vec::new(), Vec::new());
    for edit in edits {
        match edit {
            Edit::Splice(own) => splices.extend(own),
            Edit::Flip(state) => flips.push(*state),
        }
    }
    splices.sort_by_key(|(range, _)| (range.start, range.end));
    let (mut parts, mut done) = (Vec::with_capacity(answer.parts().len() + 4), 0);
    for (range, new) in splices {
        parts.extend(answer.parts().get(done..range.start)?.iter().chain(new).cloned());
        done = range.end;
    }
    parts.extend_from_slice(&answer.parts()[done..]);
    answer.rebuilt(parts, &flips)
}

impl Search<'_> {
    fn run<E: Editable>(&mut self, answer: &E, text: &str, wants_diff: bool) -> Option<Repair> {
        if answer.parts().len() > MOST_PARTS
            || self.reading.layout.names.len() > MOST_PARTS / 3
            || self.reading.alphabet.width() > 40
        {
            return None;
        }
        let edits = answer.edits();
        let chosen = self.find(answer, &edits).ok().flatten()?;
        let repaired = apply(answer, &chosen)?;
        let diff = wants_diff.then(|| patch::diff(self, answer.patches(&chosen, text), &repaired, text)).flatten();
        Some(Repair { places: chosen.iter().map(|edit| answer.place(edit)).collect(), diff })
    }

    fn find<'e, E: Editable>(
        &mut self,
        answer: &E,
        edits: &'e [Edit<E::Part>],
    ) -> Work<Option<Vec<&'e Edit<E::Part>>>> {
        let (first_wrong, mut promising) = (self.samples[0].clone(), Vec::new());
        for edit in edits {
            self.budget.spend(answer.parts().len())?;
            let Some(model) = apply(answer, &[edit]) else { continue };
            if Tester::new(&model, &self.goal.limits).test_within(&first_wrong.0, &mut self.budget) == first_wrong.1 {
                if self.is_right(&model)? {
                    return Ok(Some(vec![edit]));
                }
                promising.push((edit, model));
            }
        }
        let mut ranked = Vec::new();
        for (edit, model) in promising {
            let tester = Tester::new(&model, &self.goal.limits);
            ranked.push((
                self.samples
                    .iter()
                    .take(24)
                    .filter(|(word, label)| tester.test_within(word, &mut self.budget) != *label)
                    .count(),
                edit,
            ));
            self.budget.spend(1)?;
        }
        ranked.sort_by_key(|&(wrong, _)| wrong);
        for (first, second) in
            ranked.into_iter().take(BEAM).flat_map(|(_, first)| edits.iter().map(move |second| (first, second)))
        {
            self.budget.spend(answer.parts().len())?;
            if !std::ptr::eq(first, second)
                && let Some(model) = apply(answer, &[first, second])
                && self.is_right(&model)?
            {
                return Ok(Some(vec![first, second]));
            }
        }
        Ok(None)
    }

    fn is_right(&mut self, model: &Model) -> Work<bool> {
        let tester = Tester::new(model, &self.goal.limits);
        if let Some(failed) =
            self.samples.iter().position(|(word, label)| tester.test_within(word, &mut self.budget) != *label)
        {
            self.samples[..=failed].rotate_right(1);
            return self.budget.spend(1).map(|()| false);
        }
        self.comparisons += 1;
        self.budget.spend(if self.comparisons > MOST_COMPARISONS { usize::MAX } else { 1 })?;
        let repaired =
            Reading { model: model.clone(), diagnostics: Vec::new(), others: Vec::new(), ..self.reading.clone() };
        if self.breaks_more(&repaired) {
            self.comparisons -= 1;
            return self.budget.spend(500).map(|()| false);
        }
        // Most candidates that fail do so on short words, where finding that out is cheap.
        let candidate = self.reference.sibling(repaired.model);
        let quick = candidate.dfa().is_none().then(|| {
            self.reference
                .shallow()
                .words()
                .take(200)
                .map(|word| (word, true))
                .chain(candidate.shallow().words().take(200).map(|word| (word, false)))
        });
        let disagrees = |(word, _): &(Word, bool)| {
            self.reference
                .shallow()
                .contains(word)
                .zip(candidate.shallow().contains(word))
                .is_some_and(|(one, other)| one != other)
        };
        let counterexamples = match quick.and_then(|mut words| words.find(disagrees)) {
            Some(found) => vec![found],
            None => match compare(self.reference, &candidate) {
                Finding::Same(_) => return Ok(true),
                Finding::Different(wrong) => wrong
                    .missing
                    .into_iter()
                    .map(|word| (word, true))
                    .chain(wrong.extra.into_iter().map(|word| (word, false)))
                    .collect(),
                Finding::Undecided(_) => Vec::new(),
            },
        };
        self.samples.splice(..0, counterexamples.into_iter().map(|(word, label)| (word, label.into())));
        Ok(false)
    }

    fn breaks_more(&self, repaired: &Reading) -> bool {
        self.broken(repaired) > *self.already_broken.get_or_init(|| self.broken(self.reading))
    }

    fn broken(&self, reading: &Reading) -> usize {
        self.goal
            .standings(reading, None)
            .iter()
            .filter(|(_, standing)| matches!(standing, Standing::Broken(_)))
            .count()
    }
}
