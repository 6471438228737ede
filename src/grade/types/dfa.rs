//! A deterministic finite automaton, in which moves may be missing.

use super::construct::{Construct, STAGES};
use crate::exercise::Setup;
use crate::exercise::seal::SEALED;
use crate::grade::goal::{ACCEPT, Goal, MAX_STATES, REJECT, REQUIRE, WITHOUT_EPSILON};
use crate::grade::task::{Built, Type};
use crate::notation::Kind;

pub const TYPE: Type =
    Type { name: "dfa", keys: &[&REQUIRE, &STAGES, &MAX_STATES, &ACCEPT, &REJECT, &WITHOUT_EPSILON, &SEALED], build };

const EXAMPLE: &str = "start: q0\nfinal: q1\nq0, a -> q1\nq1, b -> q0";

fn build(setup: &mut Setup) -> Built {
    let goal = Goal::of_language(Kind::Dfa, setup)?;
    Ok(Box::new(Construct::new(goal, EXAMPLE, setup)?))
}
