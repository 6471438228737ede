//! A variable stands only at the left end of a right side.

use super::kit::{Basis, Case, Check, Requirement, Standing};
use crate::model::Cfg;

pub const REQUIREMENT: Requirement = Requirement::new("left-linear", Basis::Text, &[Check::Cfg(check)]);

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
