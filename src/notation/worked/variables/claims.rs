//! What is said of some variables, and how that bears on the answer.

use crate::model::Variable;
use crate::notation::keywords::Concept;
use crate::notation::page::Phrase;
use crate::notation::worked::terms::{Term, has_term, says};
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Property {
    Nullable,
    Generating,
    Reachable,
    Useless,
}

/// What words say of some variables.
#[derive(Clone, Copy, PartialEq)]
pub enum About {
    Has(Property),
    Lacks(Property),
}

impl About {
    pub fn property(self) -> Property {
        match self {
            About::Has(property) | About::Lacks(property) => property,
        }
    }

    pub fn denied(self) -> About {
        match self {
            About::Has(property) => About::Lacks(property),
            About::Lacks(property) => About::Has(property),
        }
    }
}

const TERMS: [(Term, About); 8] = [
    (Term::Nullable, About::Has(Property::Nullable)),
    (Term::Nonnullable, About::Lacks(Property::Nullable)),
    (Term::Generating, About::Has(Property::Generating)),
    (Term::Nongenerating, About::Lacks(Property::Generating)),
    (Term::Reachable, About::Has(Property::Reachable)),
    (Term::Unreachable, About::Lacks(Property::Reachable)),
    (Term::Useless, About::Has(Property::Useless)),
    (Term::Useful, About::Lacks(Property::Useless)),
];

pub type Set = BTreeSet<Variable>;

/// How a list bears on the answer.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// `Nullable: A, B`: all that have the property.
    Named,
    /// `{A, B}` or `Answer: A, B`.
    Whole,
    /// `X = {A, B}`, where nothing says what X is.
    Labelled,
    /// `N2 = {A, B}`.
    Round,
    /// `A is nullable`, or a variable alone on its line.
    Part,
    /// `S is not nullable`.
    Denial,
    /// Variables that are useless for one of the two reasons.
    Cause,
    /// Another property.
    Aside,
    /// Variables in a clause that cannot be read, which may add them as `then B` does.
    Hint,
    /// A line such as `Correction:`, after which a larger set is no further round.
    Retraction,
}

pub struct Statement<'a> {
    pub role: Role,
    pub set: Set,
    pub phrase: Phrase<'a>,
}

impl Property {
    /// What a term in the phrase says, with this property before any other.
    pub(super) fn term_in(self, said: Phrase) -> Option<About> {
        let mut found = TERMS.into_iter().filter(|&(term, _)| has_term(said, term)).map(|(_, about)| about);
        found.clone().find(|about| about.property() == self).or_else(|| found.next())
    }

    /// What the phrase says, with any `not` or `no` in it.
    pub(super) fn about(self, said: Phrase) -> Option<About> {
        let about = self.term_in(said)?;
        // `N` is likelier the name of the set than a no.
        let says_no = has_term(said, Term::No) && !said.words().any(|word| word.as_str() == "N");
        Some(if says(said, Concept::Not) || says_no { about.denied() } else { about })
    }

    /// Whether the phrase says something else than that variables have this property.
    pub(super) fn is_not_meant_by(self, said: Phrase) -> bool {
        self.about(said).is_some_and(|about| about != About::Has(self))
    }
}
