//! A variable stands only at the left end of a right side.

use super::kit::{Case, Check, Requirement, SettledBy, Standing, converted};
use crate::exercise::Exercise;
use crate::model::convert::Form;
use crate::model::{Cfg, Model};

pub const REQUIREMENT: Requirement =
    Requirement::new("left-linear", SettledBy::Text, &[Check::Cfg(check)]).met_by(remedy);

/// The mirror image of a right-linear grammar for the reversed language.
fn remedy(model: &Model, exercise: &Exercise) -> Option<Model> {
    let Model::Cfg(cfg) = model else { return None };
    let right_linear = converted(&Model::Cfg(cfg.reversed()), exercise, &[Form::RegularGrammar])?;
    let Model::Cfg(reversed) = right_linear else { return None };
    Some(Model::Cfg(reversed.reversed()))
}

fn check(cfg: &Cfg, case: &Case) -> Standing {
    case.about_rule(cfg, cfg.rules.iter().position(|rule| !rule.is_left_linear()), "has a variable after its left end")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::Kind;

    #[test]
    fn a_word_may_follow_the_variable() {
        assert_eq!(REQUIREMENT.fault_in(Kind::Cfg, "S -> Sab | ε").as_deref(), None);
        assert_eq!(
            REQUIREMENT.fault_in(Kind::Cfg, "S -> aS | a").as_deref(),
            Some("S -> aS has a variable after its left end")
        );
    }
}
