//! A set of variables that have some property: as one set, as the rounds of its computation, or in sentences.
//!
//! Each clause that has a list of variables gets a role from what is said of the list. The roles then decide, in order,
//! whether a list adds to the current attempt or starts another.

use super::equations::Placed;
use super::names::{Names, is_nothing};
use super::paper::{Attempt, Paper, Parsed, Read, Source, is_caption};
use super::prose::Parting;
use super::sentences::{statements, without_remark};
use super::terms::{Term, has_term, is_term, means, says};
use crate::document::Expected;
use crate::model::{Cfg, Variable};
use crate::notation::Diagnostic;
use crate::notation::keywords::Concept;
use crate::notation::page::{Line, Phrase, Reason, Setting, TokenKind};
use crate::notation::table::Separator;
use std::collections::BTreeSet;

const HINT: &str = "write a set such as {A, B}, or ∅ for none";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Property {
    Nullable,
    Generating,
    Reachable,
    Useless,
}

/// What words say of some variables.
#[derive(Clone, Copy, PartialEq)]
enum About {
    Has(Property),
    Lacks(Property),
}

impl About {
    fn property(self) -> Property {
        match self {
            About::Has(property) | About::Lacks(property) => property,
        }
    }

    fn denied(self) -> About {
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

type Set = BTreeSet<Variable>;

/// How a list bears on the answer.
#[derive(Clone, Copy, PartialEq)]
enum Role {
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
}

struct Statement<'a> {
    role: Role,
    set: Set,
    phrase: Phrase<'a>,
}

pub fn read(source: Source, cfg: &Cfg, property: Property) -> Read<Placed<Set>> {
    let parser = Parser { names: Names::new(&cfg.names, Variable::new), all: cfg.variables().collect(), property };
    source.read(Expected::General, &cfg.names, HINT, |paper| {
        let mut found = Vec::new();
        let mut heading = None;
        for line in paper.lines.clone() {
            let own = parser.line(line, heading, &found, paper);
            if own.is_empty() {
                if is_caption(line) || line.setting == Setting::Row {
                    heading = Some(line.body());
                }
                parser.refuse_stranger(line, paper)?;
                paper.dismiss(line)?;
            } else {
                paper.take(line.body(), own.iter().map(|statement| statement.phrase));
                found.extend(own);
            }
        }
        settle(found, paper)
    })
}

struct Parser {
    names: Names<Variable>,
    all: Set,
    property: Property,
}

impl Parser {
    fn line<'a>(
        &self,
        line: &'a Line,
        heading: Option<Phrase>,
        earlier: &[Statement],
        paper: &Paper,
    ) -> Vec<Statement<'a>> {
        let mut body = line.body();
        if line.setting != Setting::Row && body.opens_with("|") {
            body = Separator::Bars.cells(body).pop().unwrap_or(body);
        }
        let mut found: Vec<Statement> = Vec::new();
        for clause in statements(body).into_iter().flat_map(|statement| paper.prose.claims(statement)) {
            found.extend(self.clause(clause, heading, found.last().or(earlier.last()), paper));
        }
        found
    }

    fn clause<'a>(
        &self,
        clause: Phrase<'a>,
        heading: Option<Phrase>,
        last: Option<&Statement>,
        paper: &Paper,
    ) -> Option<Statement<'a>> {
        if has_term(clause, Term::Hedge) {
            return None;
        }
        for parting in paper.prose.partings(clause) {
            let Parting { list, said, .. } = parting;
            // Either side of a rule looks like a list.
            let sign = if parting.is_subject { said.pieces().next() } else { said.pieces().next_back() };
            if sign.is_some_and(|sign| sign.is(TokenKind::Arrow)) && !paper.prose.is_in(said) {
                continue;
            }
            // In `Note: A is nullable` the list belongs to what follows it.
            let next = clause.after(list).pieces().next();
            if !parting.is_subject && next.is_some_and(|verb| means(verb, Concept::Is)) {
                continue;
            }
            if let Some(set) = self.set(paper.prose.without_rounds(list), last)
                && let Some(role) = self.role(parting, heading, paper)
            {
                return Some(Statement { role, set, phrase: parting.phrase() });
            }
        }
        self.all_but(clause, paper).or_else(|| self.sweeping(clause))
    }

    /// `All variables except C`, with or without the name of the property.
    fn all_but<'a>(&self, clause: Phrase<'a>, paper: &Paper) -> Option<Statement<'a>> {
        let except = clause.words().find(|&word| says(word, Concept::Except))?;
        let is_affirmed = self.about(clause).is_none_or(|about| about == About::Has(self.property));
        if !is_affirmed || !says(clause.before(except), Concept::All) {
            return None;
        }
        let excluded = self.set(paper.prose.leading(clause.after(except)), None)?;
        Some(Statement { role: Role::Named, set: &self.all - &excluded, phrase: clause })
    }

    /// A set, or `N1 ∪ {B}` after the round `N1`.
    fn set(&self, list: Phrase, last: Option<&Statement>) -> Option<Set> {
        let list = without_remark(list.split(|kind| kind == TokenKind::CellBreak)[0]);
        let added = || {
            let (name, added) = list.split_at_first("∪")?;
            if name.is(TokenKind::Word) { Some(&last?.set | &self.names.set(added)?) } else { None }
        };
        if list.is_empty() { None } else { self.names.set(list).or_else(added) }
    }

    /// `There are no useless variables`, `None.` or `All variables are reachable`.
    fn sweeping<'a>(&self, clause: Phrase<'a>) -> Option<Statement<'a>> {
        let last = clause.after_last(":=");
        let is_every = says(last, Concept::All) && !says(last, Concept::Not) && !says(last, Concept::Except);
        let is_none = last.words().any(|word| is_term(word, Term::No) || means(word, Concept::Nothing));
        let has_name = last.words().any(|word| self.names.get(word.as_str()).is_some());
        let has_others =
            last.words().any(|word| ["other", "others", "more", "new", "further"].contains(&word.as_str()));
        let about = match self.term_in(clause) {
            Some(about) => about,
            None if is_nothing(last) => About::Has(self.property),
            None => return None,
        };
        if about.property() != self.property || has_name || has_others || is_every == is_none {
            return None;
        }
        let of_all = if is_every { about } else { about.denied() };
        let set = match of_all {
            About::Has(_) => self.all.clone(),
            About::Lacks(_) => Set::new(),
        };
        Some(Statement { role: Role::Named, set, phrase: clause })
    }

    /// What a term in the phrase says, with the property that is asked for before any other.
    fn term_in(&self, said: Phrase) -> Option<About> {
        let mut found = TERMS.into_iter().filter(|&(term, _)| has_term(said, term)).map(|(_, about)| about);
        found.clone().find(|about| about.property() == self.property).or_else(|| found.next())
    }

    /// What the phrase says, with any `not` or `no` in it.
    fn about(&self, said: Phrase) -> Option<About> {
        let about = self.term_in(said)?;
        // `N` is likelier the name of the set than a no.
        let says_no = has_term(said, Term::No) && !said.words().any(|word| word.as_str() == "N");
        Some(if says(said, Concept::Not) || says_no { about.denied() } else { about })
    }

    fn role(&self, parting: Parting, heading: Option<Phrase>, paper: &Paper) -> Option<Role> {
        let own = self.about(parting.said);
        let follows_heading = parting.said.is_empty() || is_numbered(parting) || is_verdict(parting);
        let about = match heading {
            Some(heading) if own.is_none() && follows_heading => self.about(heading),
            Some(_) | None => own,
        };
        if let Some(role) = about.and_then(|about| self.role_of_other(about)) {
            return Some(role);
        }
        if parting.is_subject {
            return if is_verdict(parting) && has_term(parting.said, Term::No) {
                Some(Role::Denial)
            } else if is_verdict(parting) || own.is_some() {
                Some(Role::Part)
            } else {
                None
            };
        }
        let Parting { list, said, .. } = parting;
        let is_set = list.opens_with("{") || is_nothing(list);
        // Among other lines, `V = {S, A, B}` says nothing of the property.
        let is_definition = matches!(said.as_str().trim_end_matches([' ', '=']), "V" | "N" | "V_N")
            && self.set(list, None).as_ref() == Some(&self.all)
            && heading.is_none()
            && paper.lines.len() > 1;
        Some(if says(said, Concept::Not) {
            Role::Denial
        } else if (said.is_empty() && !is_set) || says(said, Concept::Also) {
            Role::Part
        } else if is_numbered(parting) {
            Role::Round
        } else if about.is_some() {
            Role::Named
        } else if said.is_empty() || says(said, Concept::Answer) {
            Role::Whole
        } else if says(said, Concept::Start) || is_definition {
            Role::Aside
        } else {
            Role::Labelled
        })
    }

    /// The role of variables of which something else is said than that they have the property.
    fn role_of_other(&self, about: About) -> Option<Role> {
        let is_cause = matches!(about, About::Lacks(Property::Generating | Property::Reachable));
        if is_cause && self.property == Property::Useless {
            return Some(Role::Cause);
        }
        if about.property() != self.property {
            return Some(Role::Aside);
        }
        match about {
            About::Has(_) => None,
            About::Lacks(_) => Some(Role::Denial),
        }
    }

    /// A set with a name that the grammar lacks is a faulty answer, and no prose.
    fn refuse_stranger(&self, line: &Line, paper: &Paper) -> Result<(), Diagnostic> {
        let body = line.body().without_closing(".");
        let list = body.after_last(":=");
        let has_variable = paper.prose.has_name(list);
        if list.inside('{').is_some() && has_variable && !list.has(TokenKind::Arrow) && !paper.prose.is_in(list) {
            return Err(paper.is_not(list, "a set of the grammar's variables"));
        }
        Ok(())
    }
}

/// `N2 = ...` or `Step 2: ...`.
fn is_numbered(Parting { said, is_subject, .. }: Parting) -> bool {
    !is_subject && said.words().any(|word| word.as_str().contains(|sign: char| sign.is_ascii_digit()))
}

/// `A: yes` or `A - no`.
fn is_verdict(Parting { said, is_subject, .. }: Parting) -> bool {
    is_subject && said.words().count() <= 1 && (has_term(said, Term::Yes) || has_term(said, Term::No))
}

/// Whether a statement goes on with the attempt that has these variables so far, whose last statement had `last_role`.
fn goes_on(statement: &Statement, so_far: &Set, last_role: Option<Role>) -> bool {
    let Statement { role, set, .. } = statement;
    // After all that have the property were named, a larger set is a correction.
    let has_grown = set == so_far || (set.is_superset(so_far) && last_role != Some(Role::Named));
    match role {
        Role::Part | Role::Cause => true,
        // A later round may list only what it adds.
        Role::Round => has_grown || (last_role == Some(Role::Round) && set.is_disjoint(so_far)),
        Role::Named | Role::Whole | Role::Labelled => has_grown,
        Role::Denial | Role::Aside => false,
    }
}

fn settle(statements: Vec<Statement>, paper: &mut Paper) -> Parsed<Placed<Set>> {
    let has = |roles: &[Role]| statements.iter().any(|statement| roles.contains(&statement.role));
    let is_named = has(&[Role::Named, Role::Whole]);
    let has_total = is_named || has(&[Role::Labelled, Role::Round]);
    let mut denials = Vec::new();
    let mut attempts: Vec<Attempt<Placed<Set>>> = Vec::new();
    let mut last_role = None;
    for statement in statements {
        let Statement { role, phrase, .. } = statement;
        if role == Role::Aside || (role == Role::Labelled && is_named) || (role == Role::Cause && has_total) {
            paper.skip(phrase, Reason::Working);
            continue;
        }
        if role == Role::Denial {
            denials.push((statement.set, phrase));
            continue;
        }
        if let Some(last) = attempts.last_mut()
            && goes_on(&statement, &last.data.value, last_role)
        {
            last.data.value.extend(statement.set);
            last.phrases.push(phrase);
            // The answer's place is that of the last whole set.
            if role != Role::Part && role != Role::Cause {
                last.data.span = phrase.span();
            }
        } else {
            attempts.push(Attempt::new(Placed { value: statement.set, span: phrase.span() }, phrase));
        }
        last_role = Some(role);
    }
    let answer = paper.last_of(attempts, "set of variables")?;
    for (denied, phrase) in denials {
        // A round may well say that a variable is not yet in the set.
        if phrase.span().start > answer.data.span.start && !denied.is_disjoint(&answer.data.value) {
            paper.conflict(phrase, "this denies what the answer says before it");
        }
    }
    Ok(answer)
}
