//! A regular expression.

use super::construct::Construct;
use crate::exercise::Setup;
use crate::exercise::seal::SEALED;
use crate::grade::goal::{ACCEPT, Goal, REJECT, REQUIRE, WITHOUT_EPSILON};
use crate::grade::task::{Built, Type};
use crate::notation::Kind;

pub const TYPE: Type = Type { name: "regex", keys: &[&REQUIRE, &ACCEPT, &REJECT, &WITHOUT_EPSILON, &SEALED], build };

const EXAMPLE: &str = "(a | bb)* a | ε";

fn build(setup: &mut Setup) -> Built {
    let goal = Goal::of_language(Kind::Regex, setup)?;
    Ok(Box::new(Construct::new(goal, EXAMPLE, setup)?))
}
