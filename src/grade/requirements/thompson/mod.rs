//! An NFA with the shape that some textbook's construction gives for the given expression.

mod shape;
mod variants;

use super::kit::{Case, Check, Requirement, SettledBy, Standing};
use crate::exercise::{Exercise, Refusal, Setup};
use crate::model::{Automaton, Item, Model, Regex, State, Work};
use crate::notation::Diagnostic;
use shape::{Likeness, Shape};
use variants::{DETAILS, Variant};

pub const REQUIREMENT: Requirement =
    Requirement::new("thompson", SettledBy::Given(needs), &[Check::Automaton(check)]).met_by(remedy);

/// Nobody carries out the construction for a larger expression by hand.
const MOST_PARTS: usize = 200;

fn given(exercise: &Exercise) -> Option<&Regex> {
    let Model::Regex(regex) = &exercise.given.as_ref()?.subject.model else { return None };
    if regex.expanded_size() <= MOST_PARTS { Some(regex) } else { None }
}

fn needs(setup: &mut Setup) -> Result<(), Refusal> {
    setup.given_as(&format!("a regular expression of up to {MOST_PARTS} parts"), |_| given(setup.exercise).map(drop))
}

fn remedy(_: &Model, exercise: &Exercise) -> Option<Model> {
    Some(Model::Automaton(Variant::all().next()?.build(given(exercise)?)))
}

fn check(automaton: &Automaton, case: &Case) -> Standing {
    let Some(regex) = case.exercise.and_then(given) else { return Standing::without_exercise() };
    let reading = |automaton: &Automaton| automaton.edges.iter().filter(|edge| !edge.read.is_empty()).count();
    // Only the details, which vary first, change the number of moves that read.
    let symbols: Vec<usize> =
        Variant::all().take(DETAILS.len()).map(|variant| reading(&variant.build(regex))).collect();
    if !symbols.contains(&reading(automaton)) {
        let message = format!(
            "{} moves read a symbol, but the construction has one for each of the {} symbols of the expression",
            reading(automaton),
            symbols[0]
        );
        return Standing::broken(message, None);
    }
    match nearest(automaton, regex, case) {
        Ok(Likeness::Same) => Standing::Met,
        Ok(Likeness::UpTo(_, Some(state))) => {
            let message = format!(
                "the moves around {}{} are not those of a piece of the construction",
                automaton.states.name(state),
                reached(automaton, state, case)
            );
            case.at_name(state.index(), message)
        }
        Ok(Likeness::UpTo(_, None)) => {
            Standing::broken("some states or ε-moves of the construction are left out".to_owned(), None)
        }
        Err(_) => {
            Standing::Undecided(Diagnostic::error("the work limit was reached before the shape could be compared"))
        }
    }
}

fn nearest(automaton: &Automaton, regex: &Regex, case: &Case) -> Work<Likeness> {
    let own = Shape::of(automaton);
    let mut budget = case.limits.search();
    let mut nearest = None;
    for variant in Variant::all() {
        let likeness = own.compare(&Shape::of(&variant.build(regex)), &mut budget)?;
        // Among variants that are equally near, the first is the most usual.
        nearest = match (nearest, likeness) {
            (_, Likeness::Same) => return Ok(likeness),
            (Some(Likeness::UpTo(best, _)), Likeness::UpTo(distance, _)) if distance <= best => nearest,
            _ => Some(likeness),
        };
    }
    Ok(nearest.unwrap_or(Likeness::UpTo(0, None)))
}

/// ", which the word ab leads to," for a state that can be reached.
fn reached(automaton: &Automaton, state: State, case: &Case) -> String {
    let mut up_to = automaton.clone();
    up_to.states.accepting = automaton.states.all().map(|own| own == state).collect();
    let cfg = up_to.to_nfa().to_cfg();
    let word = cfg.shortest().word(&[Item::Variable(cfg.start)], &mut case.limits.search());
    word.ok().flatten().map_or(String::new(), |word| format!(", where {} leads,", case.reading.alphabet.show(&word)))
}

#[cfg(test)]
mod tests {
    use crate::grade::types::trial::Trial;

    #[test]
    fn each_textbook_is_followed_but_no_short_cut() {
        let with_new_ends = "start: 0\nfinal: 8\n0, ε -> 1\n0, ε -> 7\n1, ε -> 2\n1, ε -> 4\n2, a -> 3\n4, b -> 5\n3, ε -> 6\n5, ε -> 6\n6, ε -> 1\n6, ε -> 7\n7, a -> 8";
        let with_several_finals = "start: 0\nfinal: 7\n0, ε -> 1\n1, ε -> 2\n1, ε -> 4\n2, a -> 3\n4, b -> 5\n3, ε -> 1\n5, ε -> 1\n0, ε -> 6\n3, ε -> 6\n5, ε -> 6\n6, a -> 7";
        let trial = Trial::of("nfa", "require = ['thompson']", "regex", "(a|b)*a");
        trial
            .right(&[&trial.solution(), with_new_ends, with_several_finals])
            .wrong(&["start: 0\nfinal: 1\n0, a -> 0\n0, b -> 0\n0, a -> 1"])
            .says(&with_new_ends.replace("6, ε -> 1", "6, ε -> 0"), "are not those of a piece of the construction")
            .says("start: 0\nfinal: 1\n0, b -> 0\n0, a -> 1\n1, a -> 1\n1, b -> 0", "4 moves read a symbol");
    }
}
