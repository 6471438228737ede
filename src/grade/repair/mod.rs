//! Where a wrong answer goes wrong, and how few edits mend it.
//!
//! If up to three edits are found that make the language right, their sites are the places. Otherwise the places are
//! the disagreements of a deterministic automaton with the right classes (`matching.rs`), the single edits that remove
//! most of the difference (`search.rs`), or failing both, the point at which a wrong word's run ends (`furthest.rs`).

mod bounds;
mod case;
mod edit;
mod effort;
mod expression;
mod furthest;
mod machines;
mod matching;
mod moves;
mod packed;
mod patch;
mod place;
mod rules;
mod samples;
mod search;
mod site;
#[cfg(test)]
mod tests;

pub use case::Case;

use crate::decide::Difference;
use crate::exercise::{Feedback, Method};
use crate::model::{Automaton, Edge, Model, by_length};
use crate::notation::{Diagnostic, Reading};
use case::Check;
use edit::{Edit, Editable};
use effort::{Effort, Purpose};
use expression::Expression;
use matching::Matching;
use moves::Moves;
use place::{MOST_PLACES, Place};
use rules::Rules;
use search::Search;

/// An answer with more moves, rules or tokens, more states or variables, or more symbols has too many edits to list.
const MOST_PARTS: usize = 300;
const MOST_NAMES: usize = 100;
const MOST_SYMBOLS: usize = 40;

#[derive(Default)]
pub struct Diagnosis {
    /// Where to look, with the surest place first.
    places: Vec<Place>,
    /// The number of edits at the places, if they were checked to make the language right.
    pub changes_shown: Option<usize>,
    /// The fewest edits that were checked to make it right, which may be too many to show.
    pub fewest_changes: Option<usize>,
    /// If the mark depends on it and no one edit makes an automaton right: the difference that is left by one which does
    /// so but for the empty word. Mending that word too can take a new start state with all its moves.
    pub left_by_one_change: Option<Box<Difference>>,
    /// The edits at the places as a unified diff.
    pub diff: Option<String>,
}

impl Diagnosis {
    pub fn notes(&self, reading: &Reading) -> Vec<Diagnostic> {
        let mut notes: Vec<Diagnostic> = Vec::new();
        for note in self.places.iter().map(|place| place.note(reading)) {
            // A move that is written twice is two sites with one wording.
            let is_repeated = |other: &Diagnostic| other.message == note.message && other.span == note.span;
            if !notes.iter().any(is_repeated) {
                notes.push(note);
            }
        }
        notes
    }
}

/// What is known of an answer before its edits are searched.
struct Known<P> {
    /// A checked repair that is short enough to show.
    repair: Option<Vec<Edit<P>>>,
    /// The size of a checked repair, however long.
    changes: Option<usize>,
    places: Vec<Place>,
}

impl<P> Known<P> {
    fn nothing() -> Self {
        Known { repair: None, changes: None, places: Vec::new() }
    }
}

/// The feedback level decides only whether the diff is made, so that it changes no mark.
pub fn diagnose(case: &Case, text: &str, level: Feedback) -> Diagnosis {
    let reading = case.reading;
    let text = if level == Feedback::Fix { Some(text) } else { None };
    let mut diagnosis = match &reading.model {
        Model::Automaton(automaton) => by_edits(case, &Moves::new(automaton, case), matched(automaton, case), text),
        Model::Pda(pda) => by_edits(case, &Moves::new(pda, case), Known::nothing(), text),
        Model::Machine(machine) => by_edits(case, &Moves::new(machine, case), Known::nothing(), text),
        Model::Cfg(cfg) => by_edits(case, &Rules::new(cfg, reading), Known::nothing(), text),
        Model::Regex(_) if reading.layout.tokens.is_empty() => return Diagnosis::default(),
        Model::Regex(_) => by_edits(case, &Expression::new(reading, case.goal.conventions()), Known::nothing(), text),
        Model::Grammar(_) | Model::Set(_) => return Diagnosis::default(),
    };
    if diagnosis.places.is_empty() {
        diagnosis.places.extend(furthest::place(case));
    }
    diagnosis
}

/// What matching a deterministic answer's states to the right classes shows.
fn matched(automaton: &Automaton, case: &Case) -> Known<Edge> {
    let width = case.reading.alphabet.width();
    let Some(matching) = case.reference.dfa().and_then(|right| Matching::new(automaton, right, width)) else {
        return Known::nothing();
    };
    let mending = matching.mending();
    let mut enlarged = automaton.clone();
    for _ in 0..mending.new_states {
        enlarged.states.fresh("new");
    }
    let edits: Vec<_> = mending.edits.iter().collect();
    let Some(mended) = Moves::new(&enlarged, case).edited(&edits) else { return Known::nothing() };
    let can_be_shown = mending.new_states == 0 && edits.len() <= MOST_PLACES && !case.breaks_more(&mended);
    match case.check(mended) {
        Check::Right => Known {
            changes: Some(edits.len() + mending.new_states),
            repair: if can_be_shown { Some(mending.edits) } else { None },
            places: matching.places(),
        },
        Check::NotRight(_) => Known { places: matching.places(), ..Known::nothing() },
    }
}

/// The diff is made if there is a `text` to patch.
fn by_edits<E: Editable>(case: &Case, answer: &E, known: Known<E::Part>, text: Option<&str>) -> Diagnosis {
    let reading = case.reading;
    let is_small = answer.parts().len() <= MOST_PARTS
        && reading.layout.names.len() <= MOST_NAMES
        && reading.alphabet.width() <= MOST_SYMBOLS;
    let edits = if is_small { answer.edits() } else { Vec::new() };
    let purpose = match case.goal.spec.scoring.method {
        Method::Words => Purpose::Feedback,
        Method::Tutor => Purpose::Mark,
    };
    let effort = Effort::new(&reading.model, case.goal.limits.work, purpose);
    let mut search = Search::new(case, answer, &edits, effort);

    let repair = match &known.repair {
        Some(edits) if edits.len() == 1 => Some(edits.iter().collect()),
        Some(edits) => search.repair(edits.len() - 1).or_else(|| Some(edits.iter().collect())),
        None => search.repair(effort.most_edits),
    };
    let fewest_changes = repair.as_ref().map(Vec::len).into_iter().chain(known.changes).min();
    let is_automaton = matches!(reading.model, Model::Automaton(_) | Model::Pda(_));
    let left_by_one_change = if purpose == Purpose::Mark && is_automaton && fewest_changes != Some(1) {
        search.left_by_a_near_repair()
    } else {
        None
    };
    if let Some(repair) = repair
        && let Some(places) = search.places_of(&repair)
    {
        let diff =
            text.and_then(|text| patch::diff(case, answer.patches(&repair, text), &answer.edited(&repair)?, text));
        return Diagnosis { places, changes_shown: Some(repair.len()), fewest_changes, left_by_one_change, diff };
    }

    Diagnosis {
        places: places_without_repair(case, &search, known.places),
        changes_shown: None,
        fewest_changes,
        left_by_one_change,
        diff: None,
    }
}

/// The `blamed` places of a matching, and after them those of the best single edits.
fn places_without_repair<E: Editable>(case: &Case, search: &Search<E>, mut blamed: Vec<Place>) -> Vec<Place> {
    // A disagreement is the surer the more an edit at it does by itself.
    let ranked = search.ranked_sites();
    let rank = |place: &Place| ranked.iter().position(|site| *site == place.site).unwrap_or(usize::MAX);
    blamed.sort_by(|one, other| rank(one).cmp(&rank(other)).then(by_length(&one.sample.word, &other.sample.word)));
    let mut places = Vec::new();
    for place in blamed.into_iter().filter(|place| case.confirms(place)) {
        place::offer(&mut places, place);
    }
    search.add_places(&mut places);
    places
}
