//! Finds the edits that remove most of the difference, and a few that together remove all of it.
//!
//! It is a beam search. In a round, every edit is added to each of the best attempts so far and screened on one batch
//! of words, some of which the attempt gets wrong. The edits that do best there are weighed on all the batches. An
//! attempt that is right on every word is compared with the reference in full, and if it fails, the words that show it
//! join the batches. So a repair is always checked, but a shorter one may be overlooked. A round costs one run for each
//! edit and attempt, and ends early when its budget does.

use super::bounds::{Bounds, Prospect};
use super::case::{Case, Check};
use super::edit::{Edit, Editable, Variant};
use super::effort::Effort;
use super::place::{self, Claim, Place};
use super::samples::{self, Batch, Positions, Sample};
use super::site::Site;
use crate::decide::{Difference, Finding, Random, compare};
use crate::model::{Budget, Exhausted, Model, Work, by_length};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// A full comparison costs far more than all else in the search.
const MOST_COMPARISONS: usize = 12;
/// So many repairs may be refused for breaking a requirement, which is the next most costly check.
const MOST_REFUSALS: usize = 200;
/// One site has many edits that do much the same, which would crowd out the other sites.
const FINALISTS_OF_A_SITE: usize = 3;
/// Until so many places are things that the student wrote, any edit to one that puts a word right gives a place.
const FEWEST_WRITTEN: usize = 2;
/// An attempt that ranks below so many times the beam's width is too poor to be taken for variety.
const BEAMS_CONSIDERED: usize = 3;
/// Weighing the finalists of a round may take this part of the work of the first screening.
const WEIGHING_SHARE: usize = 3;
/// The answer's own words are drawn with a fixed seed, so that its places are the same in every run.
const SEED: u64 = 2;
/// So many single edits that seem to leave only the empty word wrong are compared in full.
const MOST_NEAR_REPAIRS: usize = 3;

/// Some edits, by their positions in the list of all, with how the answer fares under them.
struct Attempt {
    edits: Vec<usize>,
    /// For each batch, the words that it gets wrong.
    wrong: Vec<Positions>,
    /// The number of those, where a word counts twice if the answer itself has it right.
    cost: u32,
}

/// The search's turns through the ranked edits when it chooses places.
#[derive(Clone, Copy, PartialEq)]
enum Turn {
    /// At most one place is room for an addition.
    First,
    /// Further additions fill what is left.
    Second,
}

/// In the last round only a repair is of any use.
#[derive(Clone, Copy, PartialEq)]
enum Round {
    Earlier,
    Last,
}

enum Screening {
    Repaired(Vec<usize>),
    /// The edits that put some word right, the best first.
    Promising(Vec<usize>),
}

pub struct Search<'a, E: Editable> {
    case: &'a Case<'a>,
    answer: &'a E,
    edits: &'a [Edit<E::Part>],
    effort: Effort,
    batches: Vec<Batch>,
    /// The answer as it stands.
    unedited: Attempt,
    /// The attempts of the first round, the best first.
    singles: Vec<Attempt>,
    comparisons: usize,
    refusals: usize,
}

impl<'a, E: Editable> Search<'a, E> {
    pub fn new(case: &'a Case<'a>, answer: &'a E, edits: &'a [Edit<E::Part>], effort: Effort) -> Self {
        let mut suspects = Vec::new();
        // Listing the words of an expression or a Turing machine would cost more than it brings.
        if !matches!(case.answer.model, Model::Regex(_) | Model::Machine(_)) {
            let mut random = Random::new(SEED);
            suspects = case.answer.shallow().samples(0, effort.batches, &mut random);
            random.shuffle(&mut suspects);
        }
        let batches = samples::gather(case.reference, case.difference, suspects, effort.batches);
        let unedited = Attempt { edits: Vec::new(), wrong: Vec::new(), cost: 0 };
        let mut search =
            Search { case, answer, edits, effort, batches, unedited, singles: Vec::new(), comparisons: 0, refusals: 0 };
        if let Some(unedited) = search.weighed(Vec::new(), &mut Budget::new(effort.first_work)) {
            search.unedited = unedited;
        }
        search
    }

    /// At most `most_edits` edits that make the language right.
    pub fn repair(&mut self, most_edits: usize) -> Option<Vec<&'a Edit<E::Part>>> {
        let all: Vec<usize> = (0..self.edits.len()).collect();
        let promising = match self.screen(&[], &all, Round::Earlier, &mut Budget::new(self.effort.first_work)) {
            Screening::Repaired(edits) => return Some(self.chosen(&edits)),
            Screening::Promising(promising) => promising,
        };
        self.singles = self.finalists(&[], &promising);

        let order = promising_first(promising, all.len());

        let mut beam = self.beam(&self.singles);
        for count in 2..=most_edits {
            let mut budget = Budget::new(self.effort.later_work / (most_edits - 1));
            let round = if count < most_edits { Round::Earlier } else { Round::Last };
            let mut attempts = Vec::new();
            for base in &beam {
                match self.screen(base, &order, round, &mut budget) {
                    Screening::Repaired(edits) => return Some(self.chosen(&edits)),
                    Screening::Promising(next) if round == Round::Earlier => {
                        attempts.extend(self.finalists(base, &next))
                    }
                    Screening::Promising(_) => {}
                }
            }
            attempts.sort_by_key(|attempt| attempt.cost);
            beam = self.beam(&attempts);
        }
        None
    }

    fn chosen(&self, edits: &[usize]) -> Vec<&'a Edit<E::Part>> {
        edits.iter().map(|&edit| &self.edits[edit]).collect()
    }

    /// The first attempts that differ in their wrong words, and then the others: two that have one language may still
    /// differ in what a further edit makes of them.
    fn beam(&self, attempts: &[Attempt]) -> Vec<Vec<usize>> {
        let mut distinct: Vec<&Attempt> = Vec::new();
        let mut alike = Vec::new();
        for attempt in attempts.iter().filter(|attempt| attempt.cost > 0).take(BEAMS_CONSIDERED * self.effort.beam) {
            if distinct.iter().any(|other| other.wrong == attempt.wrong) {
                alike.push(attempt);
            } else {
                distinct.push(attempt);
            }
        }
        distinct.into_iter().chain(alike).take(self.effort.beam).map(|attempt| attempt.edits.clone()).collect()
    }

    /// The words of a batch that a variant gets wrong, or nothing if it is not well formed.
    fn wrong_in(&self, variant: &Variant<E::Part>, batch: &Batch, budget: &mut Budget) -> Work<Option<Positions>> {
        Ok(self.answer.accepted(variant, batch, budget)?.map(|accepted| accepted ^ batch.members))
    }

    /// The wrong words of each batch, or nothing if the edits clash or the budget ends.
    fn wrong_under(&self, edits: &[&Edit<E::Part>], budget: &mut Budget) -> Option<Vec<Positions>> {
        let variant = Variant::new(self.answer.parts(), edits)?;
        self.batches.iter().map(|batch| self.wrong_in(&variant, batch, budget).ok()?).collect()
    }

    fn weighed(&self, edits: Vec<usize>, budget: &mut Budget) -> Option<Attempt> {
        let wrong = self.wrong_under(&self.chosen(&edits), budget)?;
        let spoilt = wrong.iter().zip(&self.unedited.wrong).map(|(now, before)| now & !before);
        let cost = wrong.iter().copied().chain(spoilt).map(Positions::count_ones).sum();
        Some(Attempt { edits, wrong, cost })
    }

    /// The words with these ends, given batch by batch.
    fn words_at(&self, ends: impl Iterator<Item = Positions>) -> impl Iterator<Item = &Sample> {
        self.batches.iter().zip(ends).flat_map(|(batch, ends)| batch.ending_at(ends))
    }

    /// A batch of words that an attempt gets wrong and right, with the ends of the wrong ones.
    fn screening_batch(&self, wrong: &[Positions]) -> (Batch, Positions) {
        let mut batch = Batch::default();
        for sample in self.words_at(wrong.iter().copied()).take(self.effort.screened) {
            if !batch.is_half_full() && batch.has_room_for(sample) {
                batch.push(sample.clone());
            }
        }
        let wrong_ends = batch.ends;
        let right = |is_member: bool| {
            let words = self.words_at(wrong.iter().map(|ends| !ends));
            words.filter(move |sample| sample.is_member == is_member).take(self.effort.screened / 2)
        };
        // Members and other words take turns, so that both find room.
        let mut others: Vec<(usize, &Sample)> = right(true).enumerate().chain(right(false).enumerate()).collect();
        others.sort_by_key(|&(rank, _)| rank);
        for (_, sample) in others {
            if batch.has_room_for(sample) {
                batch.push(sample.clone());
            }
        }
        (batch, wrong_ends)
    }

    /// Adds each edit of `order` to those of `base`. The edits that could be a repair come first, since the others
    /// need no run at all once one is found.
    fn screen(&mut self, base: &[usize], order: &[usize], round: Round, budget: &mut Budget) -> Screening {
        let mut edits = self.chosen(base);
        let Some(wrong) = self.wrong_under(&edits, budget) else { return Screening::Promising(Vec::new()) };
        let (batch, wrong_before) = self.screening_batch(&wrong);
        let mut bounds = Bounds::new(self.answer, self.chosen(base), &batch, wrong_before);
        let mut variant = Variant::empty();
        let mut promising = Vec::new();
        let prospects: &[Prospect] = match round {
            Round::Earlier => &[Prospect::MayRepair, Prospect::MayHelp],
            Round::Last => &[Prospect::MayRepair],
        };
        'edits: for &prospect in prospects {
            for (rank, &edit) in order.iter().enumerate() {
                if base.contains(&edit) || bounds.prospect(&self.edits[edit], budget) != prospect {
                    continue;
                }
                edits.truncate(base.len());
                edits.push(&self.edits[edit]);
                let Some(variant) = variant.remake(self.answer.parts(), &edits) else { continue };
                let wrong = match self.wrong_in(variant, &batch, budget) {
                    Ok(Some(wrong)) => wrong,
                    Ok(None) => continue,
                    Err(Exhausted) => break 'edits,
                };
                if wrong == 0 && self.is_repair(variant, budget) {
                    return Screening::Repaired([base, &[edit]].concat());
                }
                if wrong_before & !wrong != 0 {
                    let cost = wrong.count_ones() + (wrong & !wrong_before).count_ones();
                    promising.push((cost, rank));
                }
            }
        }
        promising.sort_unstable();
        Screening::Promising(promising.into_iter().map(|(_, rank)| order[rank]).collect())
    }

    /// Weighs the best of the `promising` edits on all batches, and ranks them. Additions get at most half the turns.
    fn finalists(&self, base: &[usize], promising: &[usize]) -> Vec<Attempt> {
        let mut of_site: FxHashMap<Site, usize> = FxHashMap::default();
        let mut additions = 0;
        let mut turns = 0;
        let mut budget = Budget::new(self.effort.first_work / WEIGHING_SHARE);
        let mut attempts = Vec::new();
        for &edit in promising {
            if turns == self.effort.finalists {
                break;
            }
            let site = self.answer.site(&self.edits[edit]);
            let is_addition = !site.is_written();
            let count = of_site.entry(site).or_default();
            *count += 1;
            if *count > FINALISTS_OF_A_SITE {
                continue;
            }
            if is_addition {
                additions += 1;
                if additions > self.effort.finalists / 2 {
                    continue;
                }
            }
            turns += 1;
            attempts.extend(self.weighed([base, &[edit]].concat(), &mut budget));
        }
        attempts.sort_by_key(|attempt| (attempt.cost, attempt.edits.last().copied()));
        attempts
    }

    /// Checks a variant on every batch, against the requirements, and then in full.
    fn is_repair(&mut self, variant: &Variant<E::Part>, budget: &mut Budget) -> bool {
        if self.comparisons >= MOST_COMPARISONS || self.refusals >= MOST_REFUSALS {
            return false;
        }
        // The last batches hold the words on which other attempts have failed.
        if self.batches.iter().rev().any(|batch| self.wrong_in(variant, batch, budget) != Ok(Some(0))) {
            return false;
        }
        let Some(model) = self.answer.rebuilt(variant) else { return false };
        if self.case.breaks_more(&model) {
            self.refusals += 1;
            return false;
        }
        self.comparisons += 1;
        match self.case.check(model) {
            Check::Right => true,
            Check::NotRight(samples) => {
                self.batches.push(Batch::of(samples));
                false
            }
        }
    }

    /// The difference that is left by a single edit which puts every word right but the empty one.
    pub fn left_by_a_near_repair(&self) -> Option<Box<Difference>> {
        let seems_near =
            |attempt: &&Attempt| self.words_at(attempt.wrong.iter().copied()).all(|sample| sample.word.is_empty());
        for attempt in self.singles.iter().filter(seems_near).take(MOST_NEAR_REPAIRS) {
            if let Some(model) = self.answer.edited(&self.chosen(&attempt.edits))
                && !self.case.breaks_more(&model)
                && let Finding::Different(left) = compare(self.case.reference, &self.case.reference.sibling(model))
                && left.wrong_words().all(Vec::is_empty)
            {
                return Some(left);
            }
        }
        None
    }
    /// The sites of the single edits that were weighed, the best first.
    pub fn ranked_sites(&self) -> Vec<Site> {
        self.singles.iter().map(|attempt| self.answer.site(&self.edits[attempt.edits[0]])).collect()
    }

    /// Adds the places of the best single edits.
    ///
    /// Some addition lets in a missing word wherever the fault lies, so an addition says less than a change to what is
    /// written: its gain counts half, and a second one comes last. An edit that spoils more than it mends serves only
    /// while few written places are known, since a fault beside it can hide what it gains.
    pub fn add_places(&self, places: &mut Vec<Place>) {
        let rated = |attempt: &Attempt| {
            let site = self.answer.site(&self.edits[attempt.edits[0]]);
            let gain = i64::from(self.unedited.cost) - i64::from(attempt.cost);
            // Doubling the others halves an addition's gain without a fraction. Its loss counts in full.
            let is_halved = !site.is_written() && gain > 0;
            (if is_halved { gain } else { 2 * gain }, site)
        };
        let mut ranked: Vec<_> = self.singles.iter().map(|attempt| (rated(attempt), attempt)).collect();
        ranked.sort_by_key(|((gain, _), _)| Reverse(*gain));
        for turn in [Turn::First, Turn::Second] {
            for ((gain, site), attempt) in &ranked {
                let written = places.iter().filter(|place| place.site.is_written()).count();
                let is_wanted = if site.is_written() {
                    *gain > 0 || written < FEWEST_WRITTEN
                } else {
                    let is_first_addition = written == places.len();
                    places.is_empty() || (*gain > 0 && (is_first_addition || turn == Turn::Second))
                };
                if is_wanted && place::has_room(places, site) {
                    places.extend(self.mended_by(&self.edits[attempt.edits[0]], &attempt.wrong));
                }
            }
        }
    }

    /// The places of a repair, with the edit that does most by itself first, or nothing if one has no word to show.
    pub fn places_of(&self, repair: &[&Edit<E::Part>]) -> Option<Vec<Place>> {
        let mut budget = Budget::new(self.effort.first_work);
        let mut ranked = Vec::new();
        for (index, &edit) in repair.iter().enumerate() {
            let alone = self.wrong_under(&[edit], &mut budget);
            let left = match &alone {
                Some(wrong) => wrong.iter().map(|ends| ends.count_ones()).sum(),
                None => u32::MAX,
            };
            let place = match alone.and_then(|wrong| self.mended_by(edit, &wrong)) {
                Some(place) => place,
                None => {
                    let others = [&repair[..index], &repair[index + 1..]].concat();
                    let wrong = self.wrong_under(&others, &mut budget)?;
                    self.place(edit, wrong.into_iter(), Claim::Needed(self.answer.edited(&others)?))?
                }
            };
            ranked.push((left, place));
        }
        ranked.sort_by_key(|(left, _)| *left);
        let mut places: Vec<Place> = Vec::new();
        for (_, place) in ranked {
            if places.iter().all(|other| other.site != place.site) {
                places.push(place);
            }
        }
        Some(places)
    }

    /// The place of an edit that puts a word right by itself. `wrong` holds the words that are wrong once it is made.
    fn mended_by(&self, edit: &Edit<E::Part>, wrong: &[Positions]) -> Option<Place> {
        let mended = self.unedited.wrong.iter().zip(wrong).map(|(before, now)| before & !now);
        self.place(edit, mended, Claim::Mended(self.answer.edited(&[edit])?))
    }

    /// The place with its claim about the shortest of some words, if the plain tests confirm it.
    fn place(&self, edit: &Edit<E::Part>, ends: impl Iterator<Item = Positions>, claim: Claim) -> Option<Place> {
        let sample = self.words_at(ends).min_by(|one, other| by_length(&one.word, &other.word))?;
        let place = Place { site: self.answer.site(edit), sample: sample.clone(), claim };
        if self.case.confirms(&place) { Some(place) } else { None }
    }
}

/// All `count` edits. One that helps by itself is likeliest to help beside another, so it is tried while the budget
/// lasts.
fn promising_first(mut promising: Vec<usize>, count: usize) -> Vec<usize> {
    let mut is_promising = vec![false; count];
    for &edit in &promising {
        is_promising[edit] = true;
    }
    promising.extend((0..count).filter(|&edit| !is_promising[edit]));
    promising
}
