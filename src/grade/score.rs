//! Partial credit.

use crate::decide::Difference;
use crate::exercise::Scoring;
use num_bigint::BigUint;

/// Lengths are weighed, not words, so that the many long words do not drown the few short ones.
fn weight(length: usize) -> f64 {
    1.0 / (length as f64 + 4.0)
}

/// How near a wrong answer comes.
#[derive(Clone)]
pub enum Credit {
    /// Of the right words the share that it has, and of the wrong ones the share that it keeps out.
    Language { kept: f64, clean: f64 },
    /// The same for listed words, as counts.
    Tests([(usize, usize); 2]),
    /// Wrong, but on no word that a sealed exercise lists.
    AllListedWords,
    /// The share of inputs with the right output.
    Outputs(f64),
    /// So many of so many steps, cells or words.
    Parts { right: usize, total: usize, noun: &'static str },
}

fn ratio(part: &BigUint, whole: &BigUint) -> f64 {
    let shift = whole.bits().saturating_sub(60);
    let small = |number: &BigUint| u64::try_from(number >> shift).unwrap_or(u64::MAX) as f64;
    (small(part) / small(whole)).min(1.0)
}

impl Credit {
    /// Extra words are counted against the words that could be extra, and against all that either language has. The
    /// worse share holds, so the language of all words keeps nothing out, and nor does `a*b*` for aⁿbⁿ keep out much.
    pub fn of_language(difference: &Difference, size: usize) -> Credit {
        let [mut kept, mut of_outside, mut of_either] = [(0.0, 0.0); 3];
        let add = |(sum, weights): &mut (f64, f64), part: &BigUint, whole: &BigUint, length: usize| {
            // A length with a single word, such as ε, weighs less than one with many.
            let weight = weight(length) * u8::try_from(whole).map_or(4.0, |count| f64::from(count.min(4)));
            (*sum, *weights) = (*sum + if weight > 0.0 { weight * ratio(part, whole) } else { 0.0 }, *weights + weight);
        };
        let mut all_words = BigUint::from(1u8);
        for (length, tally) in difference.tallies.iter().enumerate() {
            let right = &tally.shared + &tally.missing;
            let outside = if all_words > right { &all_words - &right } else { tally.extra.clone() };
            add(&mut kept, &tally.shared, &right, length);
            add(&mut of_outside, &tally.extra, &outside, length);
            add(&mut of_either, &tally.extra, &(&right + &tally.extra), length);
            all_words *= size;
        }
        // With no word of a kind among those counted, all that is known is whether a longer one is wrong.
        let mean = |(sum, weights): (f64, f64), otherwise: bool| {
            if weights > 0.0 { sum / weights } else { f64::from(otherwise) }
        };
        Credit::Language {
            kept: mean(kept, difference.missing.is_empty()),
            clean: 1.0 - mean(of_outside, !difference.extra.is_empty()).max(mean(of_either, false)),
        }
    }

    /// From the length of each input, in order, and whether its output is right.
    pub fn of_outputs(results: &[(usize, bool)]) -> Credit {
        let lengths = results
            .chunk_by(|one, other| one.0 == other.0)
            .map(|same| (weight(same[0].0), same.iter().filter(|result| result.1).count() as f64 / same.len() as f64));
        Credit::Outputs(
            lengths.clone().map(|(weight, right)| weight * right).sum::<f64>()
                / lengths.map(|(weight, _)| weight).sum::<f64>(),
        )
    }

    fn explained(&self) -> (f64, String) {
        let share = |(right, total): (usize, usize)| if total == 0 { 1.0 } else { right as f64 / total as f64 };
        match *self {
            Credit::Language { kept, clean } => (
                kept * clean,
                format!(
                    "has {} of the right words and keeps out {} of the wrong ones (averaged over lengths)",
                    percent(kept),
                    percent(clean)
                ),
            ),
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
    format!("{}%", (share * 100.0 + 1e-9).floor())
}

/// The share of the points and its explanation. With no `credit` the language is right.
pub fn partial(credit: Option<Credit>, broken: usize, scoring: &Scoring) -> (f64, Option<String>) {
    if !scoring.partial {
        return (0.0, Some("This exercise is marked all or nothing.".to_owned()));
    }
    let (mut share, mut clauses) = (1.0, Vec::new());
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
