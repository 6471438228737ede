//! How hard the search for edits tries, for each kind of answer.
//!
//! The figures trade places found against time, and `benches/places.py` measures a change to them. Under the tutor
//! method a repair that is won or lost moves a mark.

use crate::model::Model;

/// What the search is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Feedback,
    /// The mark depends on the number of edits, so a longer repair is worth more work.
    Mark,
}

#[derive(Clone, Copy)]
pub struct Effort<Amount = usize> {
    /// How many batches of words the edits are weighed on.
    pub batches: usize,
    /// The most wrong words, and the most right ones, on which every edit is screened.
    pub screened: usize,
    /// How many of the screened edits are weighed.
    pub finalists: usize,
    /// How many attempts of a round are taken further.
    pub beam: usize,
    pub most_edits: usize,
    /// The work for screening single edits, and for all later rounds together.
    pub first_work: Amount,
    pub later_work: Amount,
}

/// An amount of work in hundredths of the exercise's `work`, in the units that each kind of test spends.
#[derive(Clone, Copy)]
struct Percent(u64);

/// A packed run of a finite automaton is cheap, so its search is the widest.
const AUTOMATON: Effort<Percent> = Effort {
    batches: 10,
    screened: 12,
    finalists: 120,
    beam: 4,
    most_edits: 3,
    first_work: Percent(800),
    later_work: Percent(800),
};
/// A grammar's run fills a chart, so it gets fewer words and more work to get through its single edits.
const GRAMMAR: Effort<Percent> = Effort { batches: 6, first_work: Percent(1_600), ..AUTOMATON };
/// Expressions come by the thousand. Only a short one has the budget for its whole beam.
const EXPRESSION: Effort<Percent> = Effort {
    batches: 4,
    finalists: 32,
    beam: 10,
    most_edits: 2,
    first_work: Percent(10),
    later_work: Percent(2),
    ..AUTOMATON
};
/// Where its mark is at stake, an expression gets as many edits as any other answer.
const MARKED_EXPRESSION: Effort<Percent> =
    Effort { most_edits: AUTOMATON.most_edits, first_work: Percent(100), later_work: Percent(25), ..EXPRESSION };
/// Pushdown automata and Turing machines are run word by word, so they get few words.
const MACHINE: Effort<Percent> = Effort {
    batches: 2,
    screened: 2,
    finalists: 24,
    beam: 3,
    first_work: Percent(400),
    later_work: Percent(200),
    ..AUTOMATON
};
/// The later rounds get so many times their work when the mark depends on them.
const LATER_WORK_FOR_A_MARK: usize = 4;

impl Percent {
    fn of(self, work: usize) -> usize {
        usize::try_from(work as u128 * u128::from(self.0) / 100).unwrap_or(usize::MAX)
    }
}

impl Effort {
    pub fn new(model: &Model, work: usize, purpose: Purpose) -> Effort {
        let plan = match (model, purpose) {
            (Model::Automaton(_), _) => AUTOMATON,
            (Model::Regex(_), Purpose::Feedback) => EXPRESSION,
            (Model::Regex(_), Purpose::Mark) => MARKED_EXPRESSION,
            (Model::Cfg(_), _) => GRAMMAR,
            (Model::Pda(_) | Model::Machine(_) | Model::Grammar(_) | Model::Set(_), _) => MACHINE,
        };
        let Effort { batches, screened, finalists, beam, most_edits, first_work, later_work } = plan;
        let first_work = first_work.of(work);
        let later_work = match purpose {
            Purpose::Feedback => later_work.of(work),
            Purpose::Mark => later_work.of(work).saturating_mul(LATER_WORK_FOR_A_MARK),
        };
        Effort { batches, screened, finalists, beam, most_edits, first_work, later_work }
    }
}
