//! How the doubts of a reading reach the verdict. A mark that hangs on a guess is left to a person.

use super::goal::{Goal, Target};
use super::judge::{Judgement, judge};
use super::requirements::Standing;
use super::{Graded, Verdict, function};
use crate::decide::{Description, Difference};
use crate::model::{Alphabet, Model};
use crate::notation::{Cause, Diagnostic, Misgiving, OtherReading, Reading, Stake};

/// Changes the outcome where the reading's doubts bear on it.
pub fn settle(graded: Graded, difference: Option<&Difference>, goal: &Goal, reading: &Reading, text: &str) -> Graded {
    let verdict = graded.verdict;
    for misgiving in &reading.misgivings {
        match (misgiving, verdict) {
            (Misgiving::Always(reason), _) => {
                let finding = match verdict {
                    Verdict::Correct => "; read so, the answer is right",
                    Verdict::Incorrect => "; read so, the answer is wrong",
                    Verdict::Invalid | Verdict::Missing | Verdict::Review => "",
                };
                return Graded::review(
                    Diagnostic { message: format!("{}{finding}", reason.message), ..reason.clone() },
                    text,
                );
            }
            (Misgiving::IfWrong(reason), Verdict::Incorrect) | (Misgiving::OnlyTheGiven(reason), Verdict::Correct) => {
                return Graded::review(reason.clone(), text);
            }
            (Misgiving::IfWrong(_) | Misgiving::OnlyTheGiven(_), _) => {}
        }
    }
    let tells = |other: &&OtherReading| match verdict {
        Verdict::Incorrect => mends(other, difference, goal, reading),
        Verdict::Correct => other.rival.stake == Stake::Differs && spoils(other, goal, reading),
        Verdict::Invalid | Verdict::Missing | Verdict::Review => false,
    };
    if let Some(other) = reading.others.iter().find(tells) {
        let [taken, rival] = if verdict == Verdict::Correct { ["right", "wrong"] } else { ["wrong", "right"] };
        let reason = Diagnostic::error(format!(
            "this is {taken} with {}, but {rival} with {}",
            other.rival.taken, other.rival.other
        ));
        let hint = "say in the file which is meant, or let the instructor decide";
        return Graded::review(reason.at(other.rival.span).hint(hint).about(Cause::Ambiguity), text);
    }
    let is_the_given = reading.misgivings.iter().any(|misgiving| matches!(misgiving, Misgiving::OnlyTheGiven(_)));
    if is_the_given && verdict == Verdict::Incorrect {
        let scoring = Some("What was given, handed back unchanged, earns nothing.".to_owned());
        return Graded { share: 0.0, scoring, ..graded };
    }
    graded
}

/// Whether a model has the right language, or computes the right function.
pub fn judge_model(goal: &Goal, subject: &Description, alphabet: &Alphabet) -> Judgement {
    match (&goal.target, &subject.model) {
        (Target::Function(function), Model::Machine(machine)) => function::judge(function, machine, goal),
        _ => judge(goal, subject, alphabet),
    }
}

fn subject_of(other: &OtherReading, goal: &Goal) -> Description {
    Description::new(other.model.clone(), goal.alphabet.size(), goal.limits)
}

/// The names of the requirements that the text of a model shows it to break.
fn broken(goal: &Goal, reading: &Reading) -> Vec<String> {
    let standings = goal.standings(reading, None).into_iter();
    standings.filter(|(_, standing)| matches!(standing, Standing::Broken(_))).map(|(name, _)| name).collect()
}

/// Whether the other reading is right where the graded one is wrong. One that only has the right language counts too,
/// since it would earn more, unless it is an earlier step or breaks something new.
fn mends(other: &OtherReading, difference: Option<&Difference>, goal: &Goal, reading: &Reading) -> bool {
    let subject = subject_of(other, goal);
    if difference.is_some_and(|difference| !difference.is_mended_by(&subject.tester())) {
        return false;
    }
    let still_broken = broken(goal, &reading.under(other));
    let is_forgiven = |name: &String| {
        difference.is_some() && other.rival.stake != Stake::Earlier && broken(goal, reading).contains(name)
    };
    still_broken.iter().all(is_forgiven) && matches!(judge_model(goal, &subject, &other.alphabet), Judgement::Right(_))
}

fn spoils(other: &OtherReading, goal: &Goal, reading: &Reading) -> bool {
    !broken(goal, &reading.under(other)).is_empty()
        || !matches!(judge_model(goal, &subject_of(other, goal), &other.alphabet), Judgement::Right(_))
}
