//! Shows that a pushdown machine accepts every word of a grammar, by what each variable does to its stack.
//!
//! A deterministic PDA and a person's grammar for its language mostly nest in the same way: whatever a variable
//! derives, the machine touches only the top few symbols in reading it. So each variable gets a few summaries of such
//! effects, and the invariant is that each of its words has all the effects of one of them. The letters' summaries come
//! from the moves, and those of a right side by composing. Once no rule adds a word that the summaries of its variable
//! do not cover, the invariant holds by induction on parse trees. A variable with too many summaries keeps only what
//! two of them have in common.
//!
//! The other direction is the same argument, with the PDA's grammar run against the machine that parses the person's.
//! No letter needs a fixed role, as it does in `visibly.rs`. Summaries can grow exponentially with the depth.

mod machine;
mod summary;

use super::outcome::Inclusion;
use crate::decide::member::pushdown;
use crate::model::{Budget, Cfg, Item, Pda, Work};
use machine::Machine;
use summary::{DEEPEST, Summary};

/// Each way at each precision gets its share of one part in so many of the budget, which leaves work for the finer
/// ones.
const PRECISION_PART: u64 = 2;
/// A test of one summary against another mostly fails early, so several effects make a unit of work.
const EFFECTS_TO_A_UNIT: usize = 4;

/// How many symbols an effect may pop or push, and how many summaries a variable may have.
#[derive(Clone, Copy)]
struct Precision {
    depth: usize,
    summaries: usize,
}

/// They are tried in this order, the cheapest first.
const PRECISIONS: [Precision; 4] = [
    Precision { depth: 2, summaries: 2 },
    Precision { depth: 3, summaries: 6 },
    Precision { depth: 4, summaries: 16 },
    Precision { depth: DEEPEST, summaries: 16 },
];

pub fn accepted_by(cfg: &Cfg, pda: &Pda, budget: &mut Budget) -> Work<Inclusion> {
    if cfg.derives_epsilon() && !pushdown::accepts(pda, &[], budget)? {
        return Ok(Inclusion::Fails(Vec::new()));
    }
    by_any(&[(in_pairs(cfg, budget)?, Machine::of_pda(pda))], budget)
}

/// Left recursion makes the machine of a grammar guess without bound, so the mirror images are tried too.
pub fn includes(inner: &Cfg, outer: &Cfg, budget: &mut Budget) -> Work<Inclusion> {
    if inner.derives_epsilon() && !outer.derives_epsilon() {
        return Ok(Inclusion::Fails(Vec::new()));
    }
    let inner = in_pairs(inner, budget)?;
    let outer = outer.nonempty_words(budget)?.reduced();
    let mirrored = (inner.reversed(), Machine::of_grammar(&outer.reversed(), budget)?);
    by_any(&[(inner, Machine::of_grammar(&outer, budget)?), mirrored], budget)
}

/// The nonempty words, by rules of one or two items.
fn in_pairs(cfg: &Cfg, budget: &mut Budget) -> Work<Cfg> {
    budget.spend(cfg.size())?;
    Ok(cfg.binarised().nonempty_words(budget)?.reduced())
}

/// Each of the `ways` is a grammar and a machine that would show the inclusion.
fn by_any(ways: &[(Cfg, Machine)], budget: &mut Budget) -> Work<Inclusion> {
    for precision in PRECISIONS {
        for (cfg, machine) in ways {
            let part = PRECISION_PART * ways.len() as u64;
            if budget.lend_part(part, |budget| accepts_all(machine, cfg, precision, budget)) == Ok(true) {
                return Ok(Inclusion::Holds);
            }
            // This ends the search if the whole budget is spent, and not only the loan.
            budget.spend(1)?;
        }
    }
    Ok(Inclusion::Unknown)
}

/// Whether the machine is shown to accept every word of the grammar.
fn accepts_all(machine: &Machine, cfg: &Cfg, precision: Precision, budget: &mut Budget) -> Work<bool> {
    let letters = machine.letters(cfg.width(), precision.depth, budget)?;
    let mut covers: Vec<Vec<Summary>> = vec![Vec::new(); cfg.names.len()];
    // A rule is looked at again only if one of its variables has changed since the round before.
    let mut changed_in = vec![0; cfg.names.len()];
    let mut round = 0;
    while changed_in.iter().any(|&last| last + 1 >= round) {
        budget.spend(cfg.rules.len())?;
        for rule in &cfg.rules {
            let has_changed = |item: &Item| item.variable().is_some_and(|used| changed_in[used.index()] + 1 >= round);
            if round > 0 && !rule.body.iter().any(has_changed) {
                continue;
            }
            let cover_of = |item: &Item| match *item {
                Item::Terminal(letter) => std::slice::from_ref(&letters[letter.index()]),
                Item::Variable(variable) => &covers[variable.index()][..],
            };
            let mut made = cover_of(&rule.body[0]).to_vec();
            if let Some(second) = rule.body.get(1) {
                let pairs = made.iter().flat_map(|front| cover_of(second).iter().map(move |back| (front, back)));
                made = pairs.map(|(front, back)| front.then(back, precision.depth, budget)).collect::<Work<_>>()?;
            }
            for summary in made {
                if add(&mut covers[rule.head.index()], summary, precision.summaries, budget)? {
                    changed_in[rule.head.index()] = round;
                }
            }
            // Summaries only ever lose effects, so one that does not accept stays so.
            let of_start = &covers[cfg.start.index()];
            if rule.head == cfg.start && !of_start.iter().all(|summary| machine.accepts(summary, precision.depth)) {
                return Ok(false);
            }
        }
        round += 1;
    }
    Ok(true)
}

/// Makes `cover` cover the words of one more summary, and says whether it did not before.
fn add(cover: &mut Vec<Summary>, mut new: Summary, most: usize, budget: &mut Budget) -> Work<bool> {
    budget.spend(cover.iter().map(|known| 1 + known.size() / EFFECTS_TO_A_UNIT).sum())?;
    if cover.iter().any(|known| new.implies_all(known)) {
        return Ok(false);
    }
    cover.retain(|known| !known.implies_all(&new));
    if cover.len() == most {
        budget.spend(cover.iter().map(|known| known.size() + new.size()).sum())?;
        new = cover.iter().map(|known| known.common(&new)).max_by_key(Summary::size).unwrap_or_default();
        cover.retain(|known| !known.implies_all(&new));
    }
    cover.push(new);
    Ok(true)
}
