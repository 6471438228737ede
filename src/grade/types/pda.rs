//! A pushdown automaton.

use super::construct::{Construct, STAGES};
use crate::exercise::Setup;
use crate::exercise::seal::SEALED;
use crate::grade::goal::{ACCEPT, Goal, MAX_STATES, REJECT, REQUIRE, WITHOUT_EPSILON};
use crate::grade::task::{Built, Type};
use crate::notation::Kind;

pub const TYPE: Type =
    Type { name: "pda", keys: &[&REQUIRE, &STAGES, &MAX_STATES, &ACCEPT, &REJECT, &WITHOUT_EPSILON, &SEALED], build };

const EXAMPLE: &str = "start: q0\nfinal: q1\nstack: Z\nδ(q0, a, Z) = (q0, AZ)\nδ(q0, b, A) = (q1, ε)";

fn build(setup: &mut Setup) -> Built {
    let goal = Goal::of_language(Kind::Pda, setup)?;
    Ok(Box::new(Construct::new(goal, EXAMPLE, setup)?))
}
