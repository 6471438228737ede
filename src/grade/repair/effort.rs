//! How hard the search for edits tries, for each kind of answer.

use crate::model::Model;

/// What the search is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Feedback,
    /// The mark depends on the number of edits, so a longer repair is worth more work.
    Mark,
}

#[derive(Clone, Copy)]
pub struct Effort {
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
    pub first_work: usize,
    pub later_work: usize,
}

impl Effort {
    /// The figures are multiples of the exercise's `work`, in the units that each kind of test spends.
    pub fn new(model: &Model, work: usize, purpose: Purpose) -> Effort {
        let times = |factor: usize| work.saturating_mul(factor);
        let usual = Effort {
            batches: 10,
            screened: 12,
            finalists: 120,
            beam: 4,
            most_edits: 3,
            first_work: times(8),
            later_work: times(8),
        };
        // Expressions come by the thousand. Only a short one has the budget for its whole beam.
        let thrifty = Effort { batches: 4, finalists: 32, beam: 10, first_work: work / 10, ..usual };
        let effort = match (model, purpose) {
            (Model::Automaton(_), _) => usual,
            (Model::Regex(_), Purpose::Feedback) => Effort { most_edits: 2, later_work: work / 50, ..thrifty },
            (Model::Regex(_), Purpose::Mark) => Effort { first_work: work, later_work: work / 4, ..thrifty },
            (Model::Cfg(_), _) => Effort { batches: 6, first_work: times(16), ..usual },
            // These are run word by word.
            (Model::Pda(_) | Model::Machine(_) | Model::Grammar(_) | Model::Set(_), _) => Effort {
                batches: 2,
                screened: 2,
                finalists: 24,
                beam: 3,
                first_work: times(4),
                later_work: times(2),
                ..usual
            },
        };
        match purpose {
            Purpose::Feedback => effort,
            Purpose::Mark => Effort { later_work: effort.later_work.saturating_mul(4), ..effort },
        }
    }
}
