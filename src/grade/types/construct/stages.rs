//! A construction in stages. The answer holds a model for each, which keeps the language and meets the stages so far.
//!
//! The reader gives the file's drafts in order. Further drafts may stand between the stages, so each stage takes the
//! first draft that is right for it, and the last stage takes the last draft.

use super::solve::{solved_from, starting_points, written};
use crate::decide::Description;
use crate::exercise::{Feedback, Key, Refusal, Setup, refuse};
use crate::grade::constructed;
use crate::grade::goal::{Goal, Target, fitting};
use crate::grade::outcome::Graded;
use crate::grade::requirements::{Named, SettledBy, Standing};
use crate::grade::task::{Solution, Unsolved};
use crate::grade::transcript::Transcript;
use crate::grade::verdict::Verdict;
use crate::model::Model;
use crate::notation::{Cause, Diagnostic, Kind, Reading, Span, Stake};
use std::sync::Arc;

pub const STAGES: Key<Vec<Named>> =
    Key::new("stages", "Requirements that are to be met one after the other, each by a model of its own.");

/// The reader keeps no more drafts than this.
const MOST_STAGES: usize = 8;

pub struct Stage {
    name: &'static str,
    goal: Goal,
}

/// The last stage has all that the exercise itself demands too.
pub fn stages(whole: &Goal, setup: &mut Setup) -> Result<Vec<Stage>, Refusal> {
    let listed = fitting(&STAGES, whole.kind, setup)?;
    if listed.len() > MOST_STAGES {
        return refuse(STAGES.name, format!("there are more than {MOST_STAGES} stages"), "set them as two exercises");
    }
    let mut stages = Vec::new();
    for (index, &own) in listed.iter().enumerate() {
        let mut goal = whole.clone();
        if index + 1 < listed.len() {
            goal.requirements.clear();
            goal.max_states = None;
            if goal.kind == Kind::Dfa {
                goal.kind = Kind::Nfa;
            }
        }
        // The shape of a construction does not outlast the next stage.
        let earlier = listed[..index].iter().filter(|earlier| !matches!(earlier.settled_by, SettledBy::Given(_)));
        for requirement in earlier.chain([&own]) {
            goal.require(requirement);
        }
        stages.push(Stage { name: own.name, goal });
    }
    Ok(stages)
}

/// Each stage's model with its text.
fn solutions(stages: &[Stage]) -> Option<Vec<(Model, String)>> {
    let from = |start: Model| {
        let mut solved: Vec<(Model, String)> = Vec::new();
        for (index, stage) in stages.iter().enumerate() {
            let before = solved.last().map_or(&start, |(model, _)| model);
            let next = match written(before, &stage.goal)? {
                // A copy of what is given is no answer, but it can be a stage.
                (text, None) if index + 1 < stages.len() => (before.clone(), text),
                _ => solved_from(before.clone(), &stage.goal)?,
            };
            solved.push(next);
        }
        Some(solved)
    };
    starting_points(&stages[0].goal).into_iter().find_map(from)
}

pub fn solve(stages: &[Stage]) -> Solution {
    let solved = solutions(stages).ok_or(Unsolved::NoneFound)?;
    let part =
        |(index, (stage, (_, text))): (usize, (&Stage, (Model, String)))| format!("{}:\n{text}", title(index, stage));
    Ok(stages.iter().zip(solved).enumerate().map(part).collect::<Vec<_>>().join("\n"))
}

/// For each stage, whether it has nothing to do, so that its model need not be written again.
pub fn idle_stages(stages: &[Stage]) -> Vec<bool> {
    if stages.is_empty() {
        return Vec::new();
    }
    let Some(solved) = solutions(stages) else { return vec![false; stages.len()] };
    let given = stages[0].goal.given.as_ref().map(|given| &given.subject.model);
    let befores = [given].into_iter().chain(solved.iter().map(|(model, _)| Some(model)));
    befores.zip(&solved).map(|(before, (model, _))| before == Some(model)).collect()
}

/// The file's drafts in the order written, and what the reader said about the rest of the file.
fn drafts(mut reading: Reading) -> (Vec<Reading>, Vec<Diagnostic>) {
    let earlier: Vec<_> = reading.others.extract_if(.., |other| other.rival.stake == Stake::Earlier).collect();
    let mut drafts: Vec<Reading> = earlier.iter().rev().map(|other| reading.under(other)).collect();
    // What the reader skipped as an earlier draft is graded here, so it is not reported as skipped.
    let is_draft = |said: &Diagnostic| drafts.iter().any(|draft| said.span.is_some_and(|span| covers(span, draft)));
    let mut diagnostics = std::mem::take(&mut reading.diagnostics);
    diagnostics.retain(|said| said.cause != Cause::Skipped || !is_draft(said));
    drafts.push(reading);
    (drafts, diagnostics)
}

pub fn grade(stages: &[Stage], idle: &[bool], reading: Reading, text: &str, level: Feedback) -> Graded {
    let (drafts, diagnostics) = drafts(reading);
    let mut outcomes: Vec<Graded> = Vec::new();
    let mut transcripts = Vec::new();
    let mut next = 0;
    for (index, stage) in stages.iter().enumerate() {
        // A draft is kept back for each later stage that has work to do.
        let later = idle[index + 1..].iter().filter(|&&is_idle| !is_idle).count();
        let end = drafts.len().saturating_sub(later).max(next);
        let is_last = index + 1 == stages.len();
        let candidates = if is_last { drafts.len() - 1..drafts.len() } else { next..end };
        let grade = |draft: usize| (draft, constructed::grade_reading(&stage.goal, drafts[draft].clone(), text, level));
        let is_right = |(_, graded): &(usize, Graded)| graded.verdict == Verdict::Correct;
        let is_met_already = idle[index] && !is_last && (next == 0 || is_right(&grade(next - 1)));
        if is_met_already {
            continue;
        }
        let mut tried: Vec<(usize, Graded)> = candidates.map(grade).collect();
        let chosen = match tried.iter().position(is_right) {
            Some(position) => Some(tried.swap_remove(position)),
            None => tried.pop(),
        };
        match chosen {
            None if idle[index] => {}
            Some((draft, graded)) => {
                transcripts.push((title(index, stage), graded.transcript.clone()));
                outcomes.push(titled(index, stage, carried(stage, &drafts[..=draft], graded, text)));
                next = draft + 1;
            }
            None => outcomes.push(titled(index, stage, lacking(stage, text))),
        }
    }
    let mut graded = combined(outcomes, &stages[0].goal);
    graded.transcript = Transcript::of_stages(&transcripts, &diagnostics, graded.verdict);
    graded.remarking(diagnostics, text)
}

fn covers(span: Span, draft: &Reading) -> bool {
    draft.layout.items.iter().any(|item| span.start <= item.start && item.end <= span.end)
}

fn lacking(stage: &Stage, text: &str) -> Graded {
    let noun = stage.goal.kind.family().noun();
    let fault = Diagnostic::error(format!("the stage `{}` has no {noun} of its own", stage.name));
    let hint = format!("write a whole {noun} for each stage, under a line such as `Stage 1:`");
    Graded::new(Verdict::Incorrect, "It is left out.").remarking([fault.hint(hint)], text)
}

/// A stage that keeps the wrong language of the draft before it, and is otherwise right, costs nothing more.
fn carried(stage: &Stage, drafts: &[Reading], graded: Graded, text: &str) -> Graded {
    let [.., before, own] = drafts else { return graded };
    let is_broken = |(_, standing): &(_, Standing)| matches!(standing, Standing::Broken(_));
    if graded.verdict != Verdict::Incorrect || stage.goal.standings(own, None).iter().any(is_broken) {
        return graded;
    }
    let before = Description::new(before.model.clone(), stage.goal.alphabet.size(), stage.goal.limits);
    let goal = Goal {
        target: Target::Reference(Arc::new(before)),
        accept: Vec::new(),
        reject: Vec::new(),
        ..stage.goal.clone()
    };
    let keeps_language =
        constructed::grade_reading(&goal, own.clone(), text, Feedback::Verdict).verdict == Verdict::Correct;
    if keeps_language { Graded { share: 1.0, ..graded } } else { graded }
}

fn titled(index: usize, stage: &Stage, graded: Graded) -> Graded {
    Graded { summary: format!("Stage {} (`{}`): {}", index + 1, stage.name, graded.summary), ..graded }
}

/// What stands above a stage's model.
fn title(index: usize, stage: &Stage) -> String {
    format!("Stage {} ({})", index + 1, stage.name)
}

/// The first stage that is wrong speaks for the answer, or else the first in doubt, or else the least certain.
fn combined(mut outcomes: Vec<Graded>, goal: &Goal) -> Graded {
    let count = outcomes.len();
    let right = outcomes.iter().filter(|graded| graded.share >= 1.0).count();
    let mean = outcomes.iter().map(|graded| graded.share).sum::<f64>() / count as f64;
    let first = |verdict: Verdict| outcomes.iter().position(|graded| graded.verdict == verdict);
    let unproved = outcomes.iter().position(|graded| !graded.proved);
    let speaker = first(Verdict::Incorrect).or(first(Verdict::Review)).or(unproved).unwrap_or(count - 1);
    let mut graded = outcomes.remove(speaker);
    let scoring = &goal.spec.scoring;
    match graded.verdict {
        Verdict::Correct => graded.summary = format!("Every stage is right. {}", graded.summary),
        Verdict::Incorrect => {
            let costly = outcomes.into_iter().filter(|other| other.share < 1.0);
            graded.remarks.extend(costly.flat_map(|other| other.remarks));
            graded.group = None;
            if scoring.partial {
                graded.share = mean.min(scoring.max_partial);
                graded.scoring =
                    Some(format!("Partial credit: {right} of {count} stages cost nothing, and each counts alike."));
            } else {
                graded.share = 0.0;
            }
        }
        Verdict::Invalid | Verdict::Missing | Verdict::Review => {}
    }
    graded
}

#[cfg(test)]
mod tests {
    use crate::grade::types::trial::Trial;

    const STAGES: &str = "stages = ['no-epsilon', 'no-unit-rules', 'chomsky-normal-form']";
    const WITHOUT_EPSILON: &str = "S -> aT | a | U\nT -> b\nU -> bb\n";
    const WITHOUT_UNITS: &str = "S -> aT | a | bb\nT -> b\n";
    const NORMAL: &str = "S -> AT | a | TT\nT -> b\nA -> a\n";

    fn trial() -> Trial {
        Trial::of("cfg", STAGES, "cfg", "S -> aT | U\nT -> b | ε\nU -> bb")
    }

    fn steps(grammars: &[&str]) -> String {
        grammars.iter().enumerate().map(|(index, grammar)| format!("Step {}:\n{grammar}\n", index + 1)).collect()
    }

    #[test]
    fn each_stage_needs_a_grammar_and_more_may_stand_between() {
        let trial = trial();
        trial
            .right(&[&trial.solution(), &steps(&[WITHOUT_EPSILON, WITHOUT_UNITS, NORMAL])])
            .right(&[&steps(&[WITHOUT_EPSILON, WITHOUT_UNITS, "S -> AT | a | bb\nT -> b\nA -> a", NORMAL])])
            .wrong(&[NORMAL, &steps(&[WITHOUT_EPSILON, NORMAL]), &steps(&[WITHOUT_EPSILON, WITHOUT_UNITS])])
            .says(&steps(&[WITHOUT_EPSILON, "S -> aT | a | V\nT -> b\nV -> bb", NORMAL]), "7: breaks `no-unit-rules`");
    }

    #[test]
    fn the_reading_that_is_shown_has_every_stage() {
        let trial = trial();
        let transcript = trial.grade(&steps(&[WITHOUT_EPSILON, WITHOUT_UNITS, NORMAL])).transcript;
        let text = transcript.text.unwrap();
        assert!(transcript.is_telling);
        assert!(text.starts_with("Stage 1 (no-epsilon):\nS -> aT | a | U\n"), "{text}");
        assert!(text.contains("Stage 2 (no-unit-rules):\nS -> aT | a | bb\n") && text.contains("Stage 3"), "{text}");
        trial.right(&[&text]);
    }

    #[test]
    fn a_lost_word_that_is_carried_on_costs_once() {
        let lose = |grammar: &str| grammar.replace(" | a |", " |");
        let trial = trial();
        let once = trial.grade(&steps(&[&lose(WITHOUT_EPSILON), &lose(WITHOUT_UNITS), &lose(NORMAL)]));
        let twice = trial.grade(&steps(&[&lose(WITHOUT_EPSILON), "S -> aT\nT -> b", "S -> AT\nT -> b\nA -> a"]));
        assert!(
            once.summary.starts_with("Stage 1") && once.share > twice.share && once.share < 1.0,
            "{once:?} {twice:?}"
        );
    }

    #[test]
    fn a_stage_with_nothing_to_do_may_be_left_out() {
        Trial::of("cfg", STAGES, "cfg", WITHOUT_EPSILON).right(&[&steps(&[WITHOUT_UNITS, NORMAL])]);
    }

    #[test]
    fn a_last_stage_with_nothing_to_do_may_be_written_out() {
        let stages = "stages = ['subset-construction', 'minimal']";
        let dfa =
            |start: &str, end: &str| format!("start: {start}\nfinal: {end}\n{start}, a -> {end}\n{end}, a -> {end}\n");
        Trial::of("dfa", stages, "nfa", "start: p\nfinal: q\np, a -> p\np, a -> q")
            .right(&[&steps(&[&dfa("{p}", "{p,q}"), &dfa("A", "B")])]);
    }
}
