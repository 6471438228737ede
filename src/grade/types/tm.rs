//! A Turing machine that accepts a language or computes a function.

use super::construct::{Construct, STAGES};
use crate::exercise::function::{Function, FunctionSpec};
use crate::exercise::seal::SEALED;
use crate::exercise::{Key, Setup};
use crate::grade::goal::{ACCEPT, Goal, MAX_STATES, REJECT, REQUIRE, Target, WITHOUT_EPSILON};
use crate::grade::task::{Built, Type};
use crate::notation::Kind;
use std::sync::Arc;

const FUNCTION: Key<FunctionSpec> = Key::new("function", "Grade a Turing machine on its output.")
    .with_words(|function: FunctionSpec| function.pairs.into_iter().map(|[input, _]| input).collect());

pub const TYPE: Type = Type {
    name: "tm",
    keys: &[&REQUIRE, &STAGES, &MAX_STATES, &ACCEPT, &REJECT, &WITHOUT_EPSILON, &SEALED, &FUNCTION],
    build,
};

const EXAMPLE: &str = "start: q0\nfinal: q1\nδ(q0, a) = (q0, X, R)\nδ(q0, _) = (q1, _, L)";

fn build(setup: &mut Setup) -> Built {
    let goal = match setup.get(&FUNCTION)? {
        Some(spec) => {
            let given = if spec.pairs.is_empty() { setup.exercise.given.as_ref() } else { None };
            let reference = setup.references().first().or(given);
            let function = Function::new(&spec, reference, &mut setup.reader)?;
            Goal::new(Kind::Tm, Target::Function(Arc::new(function)), setup)?
        }
        None => Goal::of_language(Kind::Tm, setup)?,
    };
    Ok(Box::new(Construct::new(goal, EXAMPLE, setup)?))
}
