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
//! only where the measure has fallen since it was made, which [`Progress`] tracks.

use super::heights::Exact;
use super::oracle::{Form, Oracle};
use super::targets::{End, Rules, add_regular_parts, tidy};
use super::{Inclusion, bounded, regular};
use crate::model::cfg::variables_in;
use crate::model::{Budget, Cfg, Item, Variable, Work, graph};
use rustc_hash::FxHashMap;

const MOST_HYPOTHESES: usize = 60;
const MOST_VARIANTS: usize = 24;
const MOST_TRIES: usize = 3;
const LONGEST_FORM: usize = 40;
const EXACT_WORK: usize = 150_000;

/// How the word at hand compares with the one for which a hypothesis was made.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    /// No longer, with no larger trees.
    Level,
    /// No longer, but its trees may be larger.
    Reparsed,
    /// No longer, with smaller trees.
    Smaller,
    Shorter,
}

impl Progress {
    fn then(self, step: Progress) -> Progress {
        match (self, step) {
            (Progress::Shorter, _) | (_, Progress::Shorter) => Progress::Shorter,
            (Progress::Reparsed, _) | (_, Progress::Reparsed) => Progress::Reparsed,
            (Progress::Level, Progress::Level) => Progress::Level,
            _ => Progress::Smaller,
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
type Proof = Work<Option<Needs>>;

/// Returns from the function as soon as the attempt succeeds.
macro_rules! first {
    ($attempt:expr) => {
        if let Some(needs) = $attempt? {
            return Ok(Some(needs));
        }
    };
}

struct Prover<'a> {
    cfg: &'a Cfg,
    rules: Rules,
    regular_parts: Vec<Variable>,
    dependencies: Vec<Vec<usize>>,
    oracle: Oracle<'a>,
    hypotheses: Vec<Goal>,
    progress: Vec<Progress>,
    proved: Vec<(Goal, Needs)>,
    /// The greatest depth at which a goal has failed in this round.
    failed: FxHashMap<Goal, usize>,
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
    let (oracle, rules, dependencies) = (Oracle::new(&cfg, budget)?, Rules::new(&cfg), cfg.dependencies());
    let (hypotheses, progress, proved, failed, decided, bounded, counting) = Default::default();
    let mut prover = Prover {
        cfg: &cfg,
        rules,
        regular_parts,
        dependencies,
        oracle,
        hypotheses,
        progress,
        proved,
        failed,
        decided,
        bounded,
        counting,
        full_depth: 0,
        budget,
    };
    for depth in [2, 3, 4, 5, 7, 10] {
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
        self.budget.spend(24 + self.hypotheses.len() + self.proved.len() / 4)?;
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

    fn known(&self, goal: &Goal) -> Option<Needs> {
        if goal.targets.contains(&goal.form)
            || (goal.form.is_empty() && goal.targets.iter().any(|target| self.rules.is_nullable(target)))
        {
            return Some(0);
        }
        let shorter: Needs = self
            .progress
            .iter()
            .enumerate()
            .map(|(index, &progress)| Needs::from(progress == Progress::Shorter) << index)
            .sum();
        let earlier = self
            .proved
            .iter()
            .find(|(fact, needs)| needs & !shorter == 0 && fact.implies(goal))
            .map(|&(_, needs)| needs);
        let mut usable = self.hypotheses.iter().zip(&self.progress);
        earlier.or_else(|| {
            usable
                .rposition(|(hypothesis, progress)| progress.has_fallen() && hypothesis.implies(goal))
                .map(|index| 1 << index)
        })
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
        let (before, mut needs) = (self.progress.clone(), 0);
        for (goal, step) in goals {
            self.progress.iter_mut().for_each(|progress| *progress = progress.then(step));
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

    fn reduce(&mut self, goal: &Goal, depth: usize) -> Proof {
        let strip = [End::Front, End::Back].into_iter().filter_map(|end| Some((end, end.split(&goal.form)?)));
        for (end, (outer, rest)) in strip {
            let Item::Terminal(symbol) = outer else { continue };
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
            return Ok(holds.then_some(0));
        }
        first!(self.split(goal, &variants, depth));
        let Some(depth) = depth.checked_sub(1) else { return Ok(None) };
        first!(self.apply_hypotheses_together(goal, depth));
        first!(self.apply_hypotheses(goal, depth));
        let mut places: Vec<usize> =
            (0..goal.form.len()).filter(|&place| goal.form[place].variable().is_some()).collect();
        places.drain(places.len().min(1)..places.len().saturating_sub(1).max(places.len().min(1)));
        for turned in [false, true] {
            for &place in &places {
                first!(self.distinguish(goal, place, turned, depth));
            }
        }
        self.generalise(goal, depth)
    }

    /// The targets, and some forms that they derive and that share words with the goal's form.
    fn variants(&mut self, goal: &Goal) -> Work<Vec<Form>> {
        let mut variants = goal.targets.clone();
        for entry in 0..if goal.form.len() > 1 { MOST_VARIANTS / 3 } else { 1 } {
            let Some(form) = variants.get(entry).cloned() else { break };
            for next in self.rules.expansions(&form) {
                let wanted =
                    variants.len() < MOST_VARIANTS && next.len() <= goal.form.len() + 4 && !variants.contains(&next);
                if next == goal.form
                    || (wanted && goal.form.len() > 1 && self.oracle.meet(&goal.form, &next, self.budget)?)
                {
                    variants.push(next);
                }
            }
        }
        Ok(variants)
    }

    /// The verdict of an exact method, if one applies.
    fn decide(&mut self, goal: &Goal) -> Option<bool> {
        if let Some(&known) = self.decided.get(goal) {
            return known;
        }
        let methods = [Self::within_regular_part, Self::within_counting_variable, Self::by_exponents];
        let verdict = methods.into_iter().find_map(|method| method(self, goal).ok().flatten());
        self.decided.insert(goal.clone(), verdict);
        verdict
    }

    fn exactly<T>(
        &mut self,
        form: &[Item],
        targets: &[Form],
        method: impl FnOnce(&Cfg, &Cfg, &mut Budget) -> Work<T>,
    ) -> Work<T> {
        self.budget.spend(self.cfg.size() * 8)?;
        let (inner, outer) =
            (self.cfg.starting_from([form]), self.cfg.starting_from(targets.iter().map(Vec::as_slice)));
        self.budget.lend(EXACT_WORK, |budget| method(&inner, &outer, budget))
    }

    fn within_regular_part(&mut self, goal: &Goal) -> Work<Option<bool>> {
        let part =
            |target: &Form| target.iter().map(|item| item.renamed(|own| self.regular_parts[own.index()])).collect();
        let parts: Vec<Form> = goal.targets.iter().map(part).collect();
        Ok((self.seems_true(&goal.form, &parts)?
            && self.exactly(&goal.form, &parts, regular::includes)? == Inclusion::Holds)
            .then_some(true))
    }

    fn within_counting_variable(&mut self, goal: &Goal) -> Work<Option<bool>> {
        let [Item::Variable(target)] = goal.targets[0][..] else { return Ok(None) };
        let exact = match self.counting.remove(&target) {
            Some(known) => known,
            None => self.exactly(&[], &goal.targets[..1], |_, outer, budget| Exact::of(outer, budget)).unwrap_or(None),
        };
        let holds = exact.as_ref().is_some_and(|exact| {
            self.exactly(&goal.form, &[], |inner, _, budget| exact.includes(inner, budget)) == Ok(true)
        });
        self.counting.insert(target, exact);
        Ok(holds.then_some(true))
    }

    fn by_exponents(&mut self, goal: &Goal) -> Work<Option<bool>> {
        for variable in variables_in(&goal.form) {
            if !self.bounded.contains_key(&variable) {
                let words = self.exactly(&[Item::Variable(variable)], &[], |inner, _, budget| {
                    bounded::bounding_words(inner, budget)
                });
                self.bounded.insert(variable, matches!(words, Ok(Some(_))));
            }
            if !self.bounded[&variable] {
                return Ok(None);
            }
        }
        Ok(match self.exactly(&goal.form, &goal.targets, bounded::includes)? {
            Inclusion::Unknown => None,
            settled => Some(settled == Inclusion::Holds),
        })
    }

    /// `αβ ⊆ {γ1 δ, γ2 δ, ...}` follows from `α ⊆ {γ1, γ2, ...}` and `β ⊆ δ`, and the same the other way round.
    fn split(&mut self, goal: &Goal, variants: &[Form], depth: usize) -> Proof {
        let cuts: Vec<[&[Item]; 2]> =
            variants.iter().flat_map(|form| (1..form.len()).map(|cut| [&form[..cut], &form[cut..]])).collect();
        let mut tried = Vec::new();
        for parts in (1..goal.form.len()).map(|cut| [&goal.form[..cut], &goal.form[cut..]]) {
            for (index, fixed) in (0..cuts.len()).flat_map(|index| [(index, 0), (index, 1)]) {
                let (shared, free) = (cuts[index][fixed], 1 - fixed);
                if cuts[..index].iter().any(|cut| cut[fixed] == shared)
                    || !self.oracle.seems_within(parts[fixed], &[shared], self.budget)?
                {
                    continue;
                }
                let options = cuts.iter().filter(|cut| cut[fixed] == shared).map(|cut| cut[free].to_vec()).collect();
                let goals = [Goal::new(parts[fixed], vec![shared.to_vec()]), Goal::new(parts[free], options)];
                if !self.seems_true(parts[free], &goals[1].targets)?
                    || tried.iter().any(|[one, other]: &[Goal; 2]| [other, one] == goals.each_ref())
                {
                    continue;
                }
                tried.push(goals.clone());
                first!(self.prove_all(
                    goals.into_iter().zip([self.dropping(&[parts[free]]), self.dropping(&[parts[fixed]])]),
                    depth
                ));
                if tried.len() >= MOST_TRIES {
                    return Ok(None);
                }
            }
        }
        Ok(None)
    }

    /// Shows that a part of the form is within `wider`, and the goal with each of `wider` in its place.
    fn replace(&mut self, goal: &Goal, part: std::ops::Range<usize>, wider: Vec<Form>, depth: usize) -> Proof {
        let (before, after) = (&goal.form[..part.start], &goal.form[part.end..]);
        let mut goals = Vec::new();
        for form in wider.iter().map(|inner| [before, inner, after].concat()) {
            if form == goal.form || !self.seems_true(&form, &goal.targets)? {
                return Ok(None);
            }
            goals.push((Goal { form, targets: goal.targets.clone() }, Progress::Reparsed));
        }
        goals.insert(0, (Goal::new(&goal.form[part], wider), self.dropping(&[before, after])));
        self.prove_all(goals, depth)
    }

    /// Uses hypotheses on several parts of the form in one step, since after one replacement the trees of the other
    /// parts are no longer known to be small.
    fn apply_hypotheses_together(&mut self, goal: &Goal, depth: usize) -> Proof {
        let (mut form, mut goals, mut at) = (Form::new(), Vec::new(), 0);
        while at < goal.form.len() {
            let step = |length: usize| self.dropping(&[&goal.form[..at], &goal.form[at + length..]]);
            let applies = |(hypothesis, progress): &(&Goal, &Progress)| {
                hypothesis.targets.len() == 1
                    && goal.form[at..].starts_with(&hypothesis.form)
                    && progress.then(step(hypothesis.form.len())).has_fallen()
            };
            let found = self.hypotheses.iter().zip(&self.progress).rfind(applies).map(|(hypothesis, _)| hypothesis);
            form.extend(found.map_or(&goal.form[at..=at], |hypothesis| &hypothesis.targets[0]));
            goals.extend(found.map(|hypothesis| (hypothesis.clone(), step(hypothesis.form.len()))));
            at += found.map_or(1, |hypothesis| hypothesis.form.len());
        }
        if goals.len() < 2 || !self.seems_true(&form, &goal.targets)? {
            return Ok(None);
        }
        goals.push((Goal { form, targets: goal.targets.clone() }, Progress::Reparsed));
        self.prove_all(goals, depth + 1)
    }

    /// Uses a hypothesis on a part of the form. Going on from there is part of the same step.
    fn apply_hypotheses(&mut self, goal: &Goal, depth: usize) -> Proof {
        for index in (0..self.hypotheses.len()).rev() {
            let Goal { form, targets } = self.hypotheses[index].clone();
            let Some(from) = goal.form.windows(form.len()).position(|window| window == form) else { continue };
            let part = from..from + form.len();
            let repeats = goal.form[part.end..].windows(form.len()).any(|window| window == form);
            let progress =
                self.progress[index].then(self.dropping(&[&goal.form[..part.start], &goal.form[part.end..]]));
            // Each use takes one copy of the hypothesis' form away, if the targets share no variable with it.
            let is_free = repeats && targets.iter().flatten().all(|item| !form.contains(item));
            if progress.has_fallen() {
                first!(self.replace(goal, part, targets, depth + usize::from(is_free)));
            }
        }
        Ok(None)
    }

    /// Replaces a part of the form by a variable of the targets' grammar.
    fn generalise(&mut self, goal: &Goal, depth: usize) -> Proof {
        let used = graph::reachable(
            &self.dependencies,
            goal.targets.iter().flat_map(|target| variables_in(target)).map(Variable::index),
        );
        let (length, mut tries) = (goal.form.len(), 0);
        for part in (1..length).rev().flat_map(|span| (0..=length - span).map(move |from| from..from + span)) {
            for variable in self.cfg.variables().filter(|variable| used[variable.index()]) {
                let (inner, wider) = (&goal.form[part.clone()], vec![vec![Item::Variable(variable)]]);
                let form = [&goal.form[..part.start], &wider[0], &goal.form[part.end..]].concat();
                if form != goal.form
                    && variables_in(inner).next().is_some()
                    && self.seems_true(inner, &wider)?
                    && self.seems_true(&form, &goal.targets)?
                {
                    first!(self.replace(goal, part.clone(), wider, depth));
                    tries += 1;
                    if tries >= MOST_TRIES {
                        return Ok(None);
                    }
                }
            }
        }
        Ok(None)
    }

    /// One case for each rule of the variable at `place`, under the goal as a hypothesis.
    fn distinguish(&mut self, goal: &Goal, place: usize, turned: bool, depth: usize) -> Proof {
        let variable = goal.form[place].variable().map_or(0, Variable::index);
        let (bodies, step) = if turned {
            (&self.rules.turned[variable], Progress::Reparsed)
        } else {
            (&self.rules.bodies[variable], Progress::Smaller)
        };
        if bodies.is_empty() || self.hypotheses.len() >= MOST_HYPOTHESES {
            return Ok(None);
        }
        let case = |body: &Form| {
            (
                Goal {
                    form: [&goal.form[..place], body, &goal.form[place + 1..]].concat(),
                    targets: goal.targets.clone(),
                },
                step,
            )
        };
        let (cases, own): (Vec<_>, Needs) = (bodies.iter().map(case).collect(), 1 << self.hypotheses.len());
        self.hypotheses.push(goal.clone());
        self.progress.push(Progress::Level);
        let proof = self.prove_all(cases, depth)?.map(|needs| needs & !own);
        self.hypotheses.pop();
        self.progress.pop();
        // What leaned on this hypothesis now leans on what its proof did, or falls with it.
        self.proved.retain_mut(|(_, needs)| {
            *needs & own == 0 || proof.map(|inherited| *needs = *needs & !own | inherited).is_some()
        });
        Ok(proof)
    }
}
