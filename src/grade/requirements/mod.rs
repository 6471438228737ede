//! What an answer must meet besides having the right language: a file for each requirement, and their list.

mod chomsky_normal_form;
pub mod complete;
mod composite;
pub mod deterministic;
mod greibach_normal_form;
pub mod halts;
mod kit;
pub mod left_linear;
mod linear_bounded;
mod ll1;
pub mod minimal;
mod monotone;
mod no_epsilon;
mod no_left_recursion;
mod no_unit_rules;
mod no_useless_symbols;
mod product_construction;
pub mod right_linear;
mod single_state;
mod subset_construction;
mod thompson;
mod type_three;
mod unambiguous;

pub use kit::{Case, Requirement, SettledBy, Standing, converted};

use crate::exercise::keys::one_of;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer};
use std::borrow::Cow;
use std::sync::LazyLock;

pub const ALL: &[&Requirement] = &[
    &deterministic::REQUIREMENT,
    &complete::REQUIREMENT,
    &minimal::REQUIREMENT,
    &no_epsilon::REQUIREMENT,
    &chomsky_normal_form::REQUIREMENT,
    &greibach_normal_form::REQUIREMENT,
    &right_linear::REQUIREMENT,
    &left_linear::REQUIREMENT,
    &no_unit_rules::REQUIREMENT,
    &no_useless_symbols::REQUIREMENT,
    &no_left_recursion::REQUIREMENT,
    &monotone::REQUIREMENT,
    &type_three::REQUIREMENT,
    &unambiguous::REQUIREMENT,
    &ll1::REQUIREMENT,
    &single_state::REQUIREMENT,
    &halts::REQUIREMENT,
    &linear_bounded::REQUIREMENT,
    &subset_construction::REQUIREMENT,
    &product_construction::REQUIREMENT,
    &thompson::REQUIREMENT,
];

/// A requirement as an exercise file names it.
pub struct Named(pub &'static Requirement);

impl<'de> Deserialize<'de> for Named {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| ALL.iter().map(|requirement| requirement.name).collect());
        Ok(Named(ALL[one_of(deserializer, &NAMES)?]))
    }
}

impl JsonSchema for Named {
    fn schema_name() -> Cow<'static, str> {
        "Requirement".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let names: Vec<&str> = ALL.iter().map(|requirement| requirement.name).collect();
        json_schema!({ "type": "string", "enum": names })
    }
}
