//! Partial credit: how near a wrong answer comes, what share of the points that earns, and the sentence that says so.

use crate::decide::Difference;
use crate::exercise::Scoring;
use num_bigint::BigUint;

/// A length with fewer words than this, such as that of ε, weighs less than one with many.
const WORDS_OF_A_FULL_LENGTH: u8 = 4;
/// One edit costs this much divided by the answer's size, so that changing two fifths of it leaves nothing.
const COST_OF_CHANGING_ALL: f64 = 2.5;
/// Even in a large answer, each edit is a mistake that a tutor would count.
const LEAST_COST_OF_AN_EDIT: f64 = 0.12;
/// A misnamed variable or a stray word costs this much, since the idea of the answer is whole.
const COST_OF_AN_OVERSIGHT: f64 = 0.05;
/// The words keep this weight beside the edits, so that of two slips the less harmful earns more.
const WEIGHT_OF_WORDS: f64 = 0.15;
/// Keeps the shortest lengths from outweighing all others: length 0 weighs twice as much as length 4.
const LENGTH_OFFSET: f64 = 4.0;
/// Makes up for the error of floating point before rounding down.
const SLACK: f64 = 1e-9;

/// Lengths are weighed, not words, so that the many long words do not drown the few short ones.
fn weight(length: usize) -> f64 {
    1.0 / (length as f64 + LENGTH_OFFSET)
}

/// How near a wrong answer comes.
#[derive(Clone)]
pub enum Credit {
    Language(Overlap),
    /// A few edits mend an answer of this size.
    Mendable {
        overlap: Overlap,
        mending: Mending,
        size: usize,
    },
    /// A grammar that is right but for the name of one variable.
    Misnamed,
    /// Wrong on so many words and no more.
    StrayWords(usize),
    /// The nearness of the words that have no symbol from outside the alphabet.
    ForeignSymbols(f64),
    /// The answer is of a kind that earns nothing, which the phrase names.
    Nothing(&'static str),
    /// Of the listed members how many it accepts, of how many, and the same for the other words that it rejects.
    Tests([(usize, usize); 2]),
    /// Wrong, but on no word that a sealed exercise lists.
    AllListedWords,
    /// The share of inputs with the right output.
    Outputs(f64),
    /// So many of so many steps, cells or words.
    Parts {
        right: usize,
        total: usize,
        noun: &'static str,
    },
}

/// What edits were checked to do.
#[derive(Clone, Copy)]
pub enum Mending {
    /// So many make the language right.
    Whole(usize),
    /// One leaves only the empty word wrong.
    ButForEmptyWord,
}
/// Of the right words the share that an answer has, and of the wrong ones the share that it keeps out.
#[derive(Clone, Copy)]
pub struct Overlap {
    kept: f64,
    clean: f64,
}

/// A mean of shares over the lengths.
#[derive(Default)]
struct Mean {
    sum: f64,
    weights: f64,
}

impl Mean {
    fn add(&mut self, part: &BigUint, whole: &BigUint, length: usize) {
        let words = u8::try_from(whole).unwrap_or(u8::MAX).min(WORDS_OF_A_FULL_LENGTH);
        if words > 0 {
            let weight = weight(length) * f64::from(words);
            self.sum += weight * ratio(part, whole);
            self.weights += weight;
        }
    }

    fn value(&self) -> Option<f64> {
        (self.weights > 0.0).then(|| self.sum / self.weights)
    }
}

fn ratio(part: &BigUint, whole: &BigUint) -> f64 {
    /// More than a float holds, and fewer than a `u64`.
    const BITS_KEPT: u64 = 60;
    let shift = whole.bits().saturating_sub(BITS_KEPT);
    let small = |number: &BigUint| u64::try_from(number >> shift).unwrap_or(u64::MAX) as f64;
    (small(part) / small(whole)).min(1.0)
}

impl Overlap {
    /// Extra words are counted against the words that could be extra, and against all that either language has. The
    /// worse share holds, so the language of all words keeps nothing out, and nor does `a*b*` for aⁿbⁿ keep out much.
    pub fn new(difference: &Difference, size: usize) -> Overlap {
        let mut kept = Mean::default();
        let mut of_outside = Mean::default();
        let mut of_either = Mean::default();
        let mut all_words = BigUint::from(1u8);
        for (length, tally) in difference.tallies.iter().enumerate() {
            let right = &tally.shared + &tally.missing;
            let outside = if all_words > right { &all_words - &right } else { tally.extra.clone() };
            kept.add(&tally.shared, &right, length);
            of_outside.add(&tally.extra, &outside, length);
            of_either.add(&tally.extra, &(&right + &tally.extra), length);
            all_words *= size;
        }
        // With no word of a kind among those counted, all that is known is whether a longer one is wrong.
        let let_in = of_outside.value().unwrap_or(f64::from(!difference.extra.is_empty()));
        Overlap {
            kept: kept.value().unwrap_or(f64::from(difference.missing.is_empty())),
            clean: 1.0 - let_in.max(of_either.value().unwrap_or(0.0)),
        }
    }

    pub fn nearness(self) -> f64 {
        self.kept * self.clean
    }

    fn clause(self) -> String {
        format!(
            "has {} of the right words and keeps out {} of the wrong ones (averaged over lengths)",
            percent(self.kept),
            percent(self.clean)
        )
    }
}

impl Credit {
    /// From the length of each input, in order, and whether its output is right.
    pub fn of_outputs(results: &[(usize, bool)]) -> Credit {
        let mut mean = Mean::default();
        for same in results.chunk_by(|one, other| one.0 == other.0) {
            let right = same.iter().filter(|(_, is_right)| *is_right).count() as f64 / same.len() as f64;
            mean.sum += weight(same[0].0) * right;
            mean.weights += weight(same[0].0);
        }
        Credit::Outputs(mean.value().unwrap_or(0.0))
    }

    /// The nearer of the two, and `self` if they are equally near.
    pub fn or_better(self, other: Credit) -> Credit {
        if other.explained().0 > self.explained().0 { other } else { self }
    }

    /// The nearness, and what follows "the answer".
    fn explained(&self) -> (f64, String) {
        let share = |(right, total): (usize, usize)| if total == 0 { 1.0 } else { right as f64 / total as f64 };
        let counted_as =
            |nearness, fact: &str| (nearness, format!("{fact}, which counts as {} right", percent(nearness)));
        match *self {
            Credit::Language(overlap) => (overlap.nearness(), overlap.clause()),
            Credit::Mendable { overlap, mending, size } => {
                let cost = (COST_OF_CHANGING_ALL / size.max(1) as f64).max(LEAST_COST_OF_AN_EDIT);
                let (intact, distance) = match mending {
                    Mending::Whole(1) => (1.0 - cost, "one change from right".to_owned()),
                    Mending::Whole(changes) => (1.0 - changes as f64 * cost, format!("{changes} changes from right")),
                    Mending::ButForEmptyWord => {
                        (1.0 - cost - COST_OF_AN_OVERSIGHT, "one change from right but for the empty word".to_owned())
                    }
                };
                let nearness = (1.0 - WEIGHT_OF_WORDS) * intact + WEIGHT_OF_WORDS * overlap.nearness();
                if nearness <= overlap.nearness() {
                    return Credit::Language(overlap).explained();
                }
                (nearness, format!("is {distance}, which at its size counts as {} right", percent(nearness)))
            }
            Credit::Misnamed => counted_as(1.0 - COST_OF_AN_OVERSIGHT, "only misnames a variable"),
            Credit::StrayWords(count) => counted_as(
                1.0 - count as f64 * COST_OF_AN_OVERSIGHT,
                &format!("is wrong on only {count} of the words compared"),
            ),
            Credit::ForeignSymbols(nearness) => counted_as(
                nearness * (1.0 - LEAST_COST_OF_AN_EDIT),
                &format!("is {} right apart from its symbols outside the alphabet", percent(nearness)),
            ),
            Credit::Nothing(_) => (0.0, "is trivial".to_owned()),
            Credit::Outputs(right) => {
                (right, format!("is right on {} of the inputs (averaged over lengths)", percent(right)))
            }
            Credit::AllListedWords => (1.0, "is right on all listed words".to_owned()),
            Credit::Tests([inside, outside]) => (
                share(inside) * share(outside),
                format!(
                    "accepts {} of {} listed members and rejects {} of {} other words",
                    inside.0, inside.1, outside.0, outside.1
                ),
            ),
            Credit::Parts { right, total, noun } => {
                (share((right, total)), format!("has {right} of {total} {noun} right"))
            }
        }
    }
}

/// Rounded down, so that nothing short of all reads as 100%.
fn percent(share: f64) -> String {
    format!("{}%", (share * 100.0 + SLACK).floor())
}

/// The share of the points and its explanation. With no `credit` the language is right.
pub fn partial(credit: Option<Credit>, broken: usize, scoring: &Scoring) -> (f64, Option<String>) {
    if !scoring.partial {
        return (0.0, Some("This exercise is marked all or nothing.".to_owned()));
    }
    if let Some(Credit::Nothing(kind)) = credit {
        return (0.0, Some(format!("{kind} earns nothing.")));
    }
    let mut share = 1.0;
    let mut clauses = Vec::new();
    if let Some((nearness, clause)) = credit.map(|credit| credit.explained()) {
        share = nearness * scoring.max_partial;
        clauses.push(format!(
            "the answer {clause}, times the {} that a wrong answer can earn at most",
            percent(scoring.max_partial)
        ));
    }
    if broken > 0 {
        share *= (1.0 - scoring.requirement_weight).powi(broken as i32);
        clauses.push(format!(
            "{} broken requirement costs {}",
            if broken == 1 { "the" } else { "each" },
            percent(scoring.requirement_weight)
        ));
    }
    (share, Some(format!("Partial credit: {}.", clauses.join("; "))))
}

/// The share that gives the nearest multiple of `step`. Rounding up never gives all the points, nor passes `most_share`.
pub fn rounded(share: f64, points: f64, step: f64, most_share: f64) -> f64 {
    if share >= 1.0 || points <= 0.0 {
        return share;
    }
    let steps = share * points / step;
    let nearest = (steps + 0.5 + SLACK).floor() * step / points;
    if nearest < 1.0 - SLACK && nearest <= most_share + SLACK {
        nearest
    } else {
        (steps + SLACK).floor() * step / points
    }
}

#[cfg(test)]
mod tests {
    use super::rounded;

    #[test]
    fn a_mark_goes_to_the_nearest_step_that_a_wrong_answer_may_have() {
        let mark = |share: f64, points: f64, step: f64| (rounded(share, points, step, 0.8) * points * 100.0).round();
        assert_eq!([0.074, 0.075, 0.776, 1.0].map(|share| mark(share, 10.0, 0.5)), [50.0, 100.0, 800.0, 1000.0]);
        assert_eq!(mark(0.79, 1.0, 0.5), 50.0);
        assert_eq!(mark(0.79, 3.0, 0.5), 200.0);
        assert_eq!(mark(0.79, 2.0, 5.0), 0.0);
        assert_eq!(mark(0.9, 10.0, 0.5), 900.0);
    }
}
