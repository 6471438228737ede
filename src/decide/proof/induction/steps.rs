//! The steps that reduce a goal of the induction to other goals.
//!
//! Each step hands its new goals on with the progress that it has made, which is what decides whether a hypothesis may
//! be used there. Short words are asked first, so that steps to false goals are seldom taken.

use super::{Goal, Needs, Progress, Proof, Prover};
use crate::decide::proof::oracle::Form;
use crate::decide::proof::targets::Writing;
use crate::model::cfg::variables_in;
use crate::model::{Interner, Item, Variable, graph};
use std::ops::Range;

/// Each hypothesis needs a bit of [`Needs`].
const MOST_HYPOTHESES: usize = 60;
/// If so many likely steps of one kind have failed, further ones seldom succeed.
const MOST_TRIES: usize = 3;

impl Prover<'_> {
    /// `αβ ⊆ {γ1 δ, γ2 δ, ...}` follows from `α ⊆ {γ1, γ2, ...}` and `β ⊆ δ`, and the same the other way round.
    pub(super) fn split(&mut self, goal: &Goal, variants: &[Form], depth: usize) -> Proof {
        let cuts: Vec<[&[Item]; 2]> =
            variants.iter().flat_map(|form| (1..form.len()).map(|cut| [&form[..cut], &form[cut..]])).collect();
        // Each half that some cuts share, on which side it is, and the other halves.
        let mut halves = Interner::default();
        let mut others = Vec::<Vec<&[Item]>>::new();
        for (cut, fixed) in cuts.iter().flat_map(|cut| [(cut, 0), (cut, 1)]) {
            let index = halves.intern((cut[fixed], fixed));
            others.resize_with(halves.len(), Vec::new);
            others[index].push(cut[1 - fixed]);
        }
        let mut tried = Vec::new();
        for parts in (1..goal.form.len()).map(|cut| [&goal.form[..cut], &goal.form[cut..]]) {
            for (index, options) in others.iter().enumerate() {
                let (shared, fixed) = halves[index];
                let free = 1 - fixed;
                if !self.oracle.seems_within(parts[fixed], &[shared], self.budget)?
                    || !self.oracle.seems_within(parts[free], options, self.budget)?
                {
                    continue;
                }
                let options = options.iter().map(|option| option.to_vec()).collect();
                let goals = [Goal::new(parts[fixed], vec![shared.to_vec()]), Goal::new(parts[free], options)];
                if tried.iter().any(|[one, other]: &[Goal; 2]| [other, one] == goals.each_ref()) {
                    continue;
                }
                tried.push(goals.clone());
                let steps = [self.dropping(&[parts[free]]), self.dropping(&[parts[fixed]])];
                first!(self.prove_all(goals.into_iter().zip(steps), depth));
                if tried.len() >= MOST_TRIES {
                    return Ok(None);
                }
            }
        }
        Ok(None)
    }

    /// Shows that a part of the form is within `wider`, and the goal with each of `wider` in its place.
    fn replace(&mut self, goal: &Goal, part: Range<usize>, wider: Vec<Form>, depth: usize) -> Proof {
        let before = &goal.form[..part.start];
        let after = &goal.form[part.end..];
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
    pub(super) fn apply_hypotheses_together(&mut self, goal: &Goal, depth: usize) -> Proof {
        let mut form = Form::new();
        let mut goals = Vec::new();
        let mut at = 0;
        while at < goal.form.len() {
            let step = |length: usize| self.dropping(&[&goal.form[..at], &goal.form[at + length..]]);
            let applies = |(hypothesis, progress): &(&Goal, &Progress)| {
                hypothesis.targets.len() == 1
                    && goal.form[at..].starts_with(&hypothesis.form)
                    && progress.then(step(hypothesis.form.len())).has_fallen()
            };
            if let Some((hypothesis, _)) = self.hypotheses.iter().zip(&self.progress).rfind(applies) {
                form.extend(&hypothesis.targets[0]);
                goals.push((hypothesis.clone(), step(hypothesis.form.len())));
                at += hypothesis.form.len();
            } else {
                form.push(goal.form[at]);
                at += 1;
            }
        }
        if goals.len() < 2 || !self.seems_true(&form, &goal.targets)? {
            return Ok(None);
        }
        goals.push((Goal { form, targets: goal.targets.clone() }, Progress::Reparsed));
        self.prove_all(goals, depth + 1)
    }

    /// Uses a hypothesis on a part of the form. Going on from there is part of the same step.
    pub(super) fn apply_hypotheses(&mut self, goal: &Goal, depth: usize) -> Proof {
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
    pub(super) fn generalise(&mut self, goal: &Goal, depth: usize) -> Proof {
        let in_targets = goal.targets.iter().flat_map(|target| variables_in(target));
        let used = graph::reachable(&self.dependencies, in_targets.map(Variable::index));
        let length = goal.form.len();
        let mut tries = 0;
        for part in (1..length).rev().flat_map(|span| (0..=length - span).map(move |from| from..from + span)) {
            for variable in self.cfg.variables().filter(|variable| used[variable.index()]) {
                let inner = &goal.form[part.clone()];
                let wider = vec![vec![Item::Variable(variable)]];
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
    pub(super) fn distinguish(&mut self, goal: &Goal, place: usize, writing: Writing, depth: usize) -> Proof {
        let variable = goal.form[place].variable().map_or(0, Variable::index);
        let (bodies, step) = match writing {
            Writing::AsGiven => (&self.rules.bodies[variable], Progress::Smaller),
            Writing::Turned => (&self.rules.turned[variable], Progress::Reparsed),
        };
        if bodies.is_empty() || self.hypotheses.len() >= MOST_HYPOTHESES {
            return Ok(None);
        }
        let case = |body: &Form| {
            let form = [&goal.form[..place], body, &goal.form[place + 1..]].concat();
            (Goal { form, targets: goal.targets.clone() }, step)
        };
        let cases: Vec<_> = bodies.iter().map(case).collect();
        let own: Needs = 1 << self.hypotheses.len();
        self.hypotheses.push(goal.clone());
        self.progress.push(Progress::Level);
        let proof = self.prove_all(cases, depth)?.map(|needs| needs & !own);
        self.hypotheses.pop();
        self.progress.pop();
        // What leaned on this hypothesis now leans on what its proof did, or falls with it.
        match proof {
            Some(inherited) => {
                for (_, needs) in &mut self.proved {
                    if *needs & own != 0 {
                        *needs = (*needs & !own) | inherited;
                    }
                }
            }
            None => self.proved.retain(|(_, needs)| needs & own == 0),
        }
        Ok(proof)
    }
}
