//! A grammar of any Chomsky type.

use super::construct::{Construct, STAGES};
use crate::exercise::Setup;
use crate::exercise::seal::SEALED;
use crate::grade::goal::{ACCEPT, Goal, REJECT, REQUIRE, WITHOUT_EPSILON};
use crate::grade::task::{Built, Type};
use crate::notation::Kind;

pub const TYPE: Type =
    Type { name: "grammar", keys: &[&REQUIRE, &STAGES, &ACCEPT, &REJECT, &WITHOUT_EPSILON, &SEALED], build };

const EXAMPLE: &str = "S -> aTb | ε\naT -> Ta\nT -> b";

fn build(setup: &mut Setup) -> Built {
    let goal = Goal::of_language(Kind::Grammar, setup)?;
    Ok(Box::new(Construct::new(goal, EXAMPLE, setup)?))
}
