//! Inclusion by induction, searched for as a cyclic proof.
//!
//! A goal says that every word of a sentential form is derived by one of some target forms. Short words suggest which
//! variables and forms match, and lemmas such as `XX ⊆ X` or `AB ⊆ BA` turn up as goals like any other. A goal is
//! closed by an exact method, or reduced by
//!
//! - taking the same letter off one end of both sides,
//! - splitting both sides in two,
//! - replacing a part of the form by something that includes it, or
//! - a case distinction on the rules of one variable, which makes the goal a hypothesis for what follows.
//!
//! Soundness rests on one measure: the length of the word, then the size of its parse trees. A hypothesis may be used
//! only where the measure has fallen since it was made, which [`Progress`] tracks. The search is exponential in its
//! depth, so it is deepened step by step until the budget ends.

use super::counting::Exact;
use super::oracle::{Form, Oracle};
use super::outcome::Inclusion;
use super::targets::{End, Rules, Writing, add_regular_parts, tidy};
use crate::model::{Budget, Cfg, Item, Variable, Work};
use rustc_hash::FxHashMap;

/// The search is repeated with these numbers of case distinctions and replacements, so that short proofs come first.
const DEPTHS: [usize; 6] = [2, 3, 4, 5, 7, 10];
/// Each variant of the targets multiplies the splits to try.
const MOST_VARIANTS: usize = 24;
/// A goal that has grown beyond this is not on its way to a proof.
const LONGEST_FORM: usize = 40;
/// So many of the variants of a longer form's targets are expanded in their turn.
const MOST_EXPANDED: usize = MOST_VARIANTS / 3;
/// A variant with more than so many items beyond the goal's form seldom splits as that does.
const SPARE_ITEMS: usize = 4;
/// A goal is copied and hashed several times, and held against each hypothesis and each fact that is proved.
const WORK_OF_A_GOAL: usize = 24;
const FACTS_TO_A_UNIT: usize = 4;

/// How the word at hand compares with the one for which a hypothesis was made.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    /// No longer, with no larger trees.
    Level,
    /// No longer, but its trees may be larger.
    Reparsed,
    /// No longer, with smaller trees.
    Smaller,
    /// Shorter, with any trees.
    Shorter,
}

impl Progress {
    fn then(self, step: Progress) -> Progress {
        match (self, step) {
            (Progress::Shorter, _) | (_, Progress::Shorter) => Progress::Shorter,
            (Progress::Reparsed, _) | (_, Progress::Reparsed) => Progress::Reparsed,
            (Progress::Level, Progress::Level) => Progress::Level,
            (Progress::Smaller, _) | (_, Progress::Smaller) => Progress::Smaller,
        }
    }

    fn has_fallen(self) -> bool {
        matches!(self, Progress::Smaller | Progress::Shorter)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Goal {
    form: Form,
    targets: Vec<Form>,
}

impl Goal {
    fn new(form: &[Item], mut targets: Vec<Form>) -> Goal {
        tidy(&mut targets);
        Goal { form: form.to_vec(), targets }
    }

    fn implies(&self, other: &Goal) -> bool {
        self.form == other.form && self.targets.iter().all(|target| other.targets.contains(target))
    }
}

/// The hypotheses that a proof leans on, one bit each. It holds for all words up to any length for which they do.
type Needs = u64;
/// What a proof leans on, if one was found.
type Proof = Work<Option<Needs>>;

/// Returns from the function as soon as the attempt succeeds.
macro_rules! first {
    ($attempt:expr) => {
        if let Some(needs) = $attempt? {
            return Ok(Some(needs));
        }
    };
}

// After the macro, which they use.
mod exact;
mod steps;

struct Prover<'a> {
    cfg: &'a Cfg,
    rules: Rules,
    regular_parts: Vec<Variable>,
    dependencies: Vec<Vec<usize>>,
    oracle: Oracle<'a>,
    hypotheses: Vec<Goal>,
    /// For each hypothesis, the progress since it was made.
    progress: Vec<Progress>,
    proved: Vec<(Goal, Needs)>,
    /// The greatest depth at which a goal has failed in this round.
    failed: FxHashMap<Goal, usize>,
    /// What the exact methods have found, for goals and for single variables.
    decided: FxHashMap<Goal, Option<bool>>,
    bounded: FxHashMap<Variable, bool>,
    counting: FxHashMap<Variable, Option<Exact>>,
    full_depth: usize,
    budget: &'a mut Budget,
}

pub fn includes(inner: &Cfg, outer: &Cfg, budget: &mut Budget) -> Work<Inclusion> {
    let mut both = inner.clone();
    let outer_start = both.absorb(outer);
    let class = both.equal_variables(budget)?;
    let target = Cfg { start: outer_start, ..both.clone() }.quotient(&class).start;
    let mut cfg = both.quotient(&class);
    let regular_parts = add_regular_parts(&mut cfg);
    let goal = Goal::new(&[Item::Variable(cfg.start)], vec![vec![Item::Variable(target)]]);
    let oracle = Oracle::new(&cfg, budget)?;
    let rules = Rules::new(&cfg);
    let dependencies = cfg.dependencies();
    let mut prover = Prover {
        cfg: &cfg,
        rules,
        regular_parts,
        dependencies,
        oracle,
        hypotheses: Vec::new(),
        progress: Vec::new(),
        proved: Vec::new(),
        failed: FxHashMap::default(),
        decided: FxHashMap::default(),
        bounded: FxHashMap::default(),
        counting: FxHashMap::default(),
        full_depth: 0,
        budget,
    };
    for depth in DEPTHS {
        prover.full_depth = depth;
        prover.failed.clear();
        if prover.prove(goal.clone(), depth)?.is_some() {
            return Ok(Inclusion::Holds);
        }
    }
    Ok(Inclusion::Unknown)
}

impl Prover<'_> {
    /// `depth` counts the case distinctions and replacements still allowed.
    fn prove(&mut self, goal: Goal, depth: usize) -> Proof {
        self.budget.spend(WORK_OF_A_GOAL + self.hypotheses.len() + self.proved.len() / FACTS_TO_A_UNIT)?;
        first!(Ok(self.known(&goal)));
        if goal.form.len() > LONGEST_FORM {
            return Ok(None);
        }
        let Some(goal) = self.narrowed(goal)? else { return Ok(None) };
        // There are only so many pairs of variables, so these cost no depth.
        let is_pair = goal.form.len() == 1 && matches!(&goal.targets[..], [only] if only.len() == 1);
        let depth = if is_pair { self.full_depth } else { depth };
        if self.hypotheses.contains(&goal) || self.failed.get(&goal).is_some_and(|&failed| failed >= depth) {
            return Ok(None);
        }
        // Marked in advance, so that replacements cannot go round in a circle.
        self.failed.insert(goal.clone(), depth);
        let proof = self.reduce(&goal, depth)?;
        if let Some(needs) = proof {
            self.failed.remove(&goal);
            self.proved.push((goal, needs));
        }
        Ok(proof)
    }

    /// Closes a goal that is trivial, proved before, or an instance of a hypothesis that may be used here.
    fn known(&self, goal: &Goal) -> Option<Needs> {
        let is_empty_word = goal.form.is_empty() && goal.targets.iter().any(|target| self.rules.is_nullable(target));
        if is_empty_word || goal.targets.contains(&goal.form) {
            return Some(0);
        }
        // A fact holds only up to the length for which its hypotheses do, so the word must be shorter than theirs.
        let mut shorter: Needs = 0;
        for (index, &progress) in self.progress.iter().enumerate() {
            if progress == Progress::Shorter {
                shorter |= 1 << index;
            }
        }
        if let Some(&(_, needs)) = self.proved.iter().find(|(fact, needs)| needs & !shorter == 0 && fact.implies(goal))
        {
            return Some(needs);
        }
        let mut hypotheses = self.hypotheses.iter().zip(&self.progress);
        let index = hypotheses.rposition(|(hypothesis, progress)| progress.has_fallen() && hypothesis.implies(goal))?;
        Some(1 << index)
    }

    fn seems_true(&mut self, form: &[Item], targets: &[Form]) -> Work<bool> {
        self.oracle.seems_within(form, targets, self.budget)
    }

    /// Drops the targets that seem not to be needed, or the goal if it seems false.
    fn narrowed(&mut self, mut goal: Goal) -> Work<Option<Goal>> {
        if !self.seems_true(&goal.form, &goal.targets)? {
            return Ok(None);
        }
        for index in (0..goal.targets.len()).rev() {
            let target = goal.targets.remove(index);
            if !self.seems_true(&goal.form, &goal.targets)? {
                goal.targets.insert(index, target);
            }
        }
        Ok(Some(goal))
    }

    /// Proves all the goals, each after its own step of progress.
    fn prove_all(&mut self, goals: impl IntoIterator<Item = (Goal, Progress)>, depth: usize) -> Proof {
        let before = self.progress.clone();
        let mut needs = 0;
        for (goal, step) in goals {
            for progress in self.progress.iter_mut() {
                *progress = progress.then(step);
            }
            let proof = self.prove(goal, depth)?;
            self.progress.clone_from(&before);
            let Some(more) = proof else { return Ok(None) };
            needs |= more;
        }
        Ok(Some(needs))
    }

    /// The progress made by dropping `rest` from a form.
    fn dropping(&self, rest: &[&[Item]]) -> Progress {
        if rest.iter().all(|part| self.rules.is_nullable(part)) { Progress::Level } else { Progress::Shorter }
    }

    /// Tries each kind of step on a goal, the cheapest first.
    fn reduce(&mut self, goal: &Goal, depth: usize) -> Proof {
        for end in [End::Front, End::Back] {
            let Some((Item::Terminal(symbol), rest)) = end.split(&goal.form) else { continue };
            let mut targets = Vec::new();
            for target in &goal.targets {
                targets.extend(self.rules.remainders(target, symbol, end, &mut Vec::new(), self.budget)?);
            }
            first!(self.prove_all([(Goal::new(rest, targets), Progress::Shorter)], depth));
        }
        let variants = self.variants(goal)?;
        if variants.contains(&goal.form) {
            return Ok(Some(0));
        }
        if let Some(holds) = self.decide(goal) {
            return Ok(if holds { Some(0) } else { None });
        }
        first!(self.split(goal, &variants, depth));
        let Some(depth) = depth.checked_sub(1) else { return Ok(None) };
        first!(self.apply_hypotheses_together(goal, depth));
        first!(self.apply_hypotheses(goal, depth));
        let mut places: Vec<usize> =
            (0..goal.form.len()).filter(|&place| goal.form[place].variable().is_some()).collect();
        // Only the first and the last variable are taken apart.
        if places.len() > 2 {
            places.drain(1..places.len() - 1);
        }
        for writing in [Writing::AsGiven, Writing::Turned] {
            for &place in &places {
                first!(self.distinguish(goal, place, writing, depth));
            }
        }
        self.generalise(goal, depth)
    }

    /// The targets, and some forms that they derive and that share words with the goal's form.
    fn variants(&mut self, goal: &Goal) -> Work<Vec<Form>> {
        let mut variants = goal.targets.clone();
        // A single item cannot be split, so a variant helps it only by being that very item.
        let can_be_split = goal.form.len() > 1;
        let expanded = if can_be_split { MOST_EXPANDED } else { 1 };
        for entry in 0..expanded {
            let Some(form) = variants.get(entry).cloned() else { break };
            for next in self.rules.expansions(&form) {
                let is_wanted = can_be_split
                    && variants.len() < MOST_VARIANTS
                    && next.len() <= goal.form.len() + SPARE_ITEMS
                    && !variants.contains(&next);
                if next == goal.form || (is_wanted && self.oracle.meet(&goal.form, &next, self.budget)?) {
                    variants.push(next);
                }
            }
        }
        Ok(variants)
    }
}
