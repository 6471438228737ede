//! A set of variables that have some property: as one set, as the rounds of its computation, in sentences or a table.
//!
//! Each clause that has a list of variables gets a role from what is said of the list. The roles then decide, in order,
//! whether a list adds to the current attempt or starts another.

mod claims;
mod clauses;
mod marks;

use super::equations::Placed;
use super::names::Names;
use super::paper::{Attempt, Paper, Parsed, Read, Source, is_caption};
use super::terms::{Term, has_term};
use crate::document::Expected;
use crate::model::{Cfg, Variable};
use crate::notation::Diagnostic;
use crate::notation::page::{Reason, Setting};
use claims::{Role, Set, Statement};
use clauses::Parser;
use marks::Marks;

pub use claims::Property;

const HINT: &str = "write a set such as {A, B}, or ∅ for none";

pub fn read(source: Source, cfg: &Cfg, property: Property) -> Read<Placed<Set>> {
    let parser = Parser { names: Names::new(&cfg.names, Variable::new), all: cfg.variables().collect(), property };
    source.read(Expected::General, &cfg.names, HINT, |paper| settle(statements(&parser, paper)?, paper))
}

fn statements<'a>(parser: &Parser, paper: &mut Paper<'a>) -> Result<Vec<Statement<'a>>, Diagnostic> {
    let marks = Marks::new(&paper.lines, &parser.names, parser.property);
    let mut found = Vec::new();
    let mut heading = None;
    let mut lines = paper.lines.clone().into_iter().peekable();
    while let Some(line) = lines.next() {
        let body = line.body();
        if let Some(&below) = lines.peek()
            && let Some(own) = marks.columns(line, below)
        {
            paper.used(body);
            paper.used(below.body());
            found.extend(own);
            lines.next();
            continue;
        }
        if has_term(body, Term::Correction) {
            found.push(Statement { role: Role::Retraction, set: Set::new(), phrase: body });
        }
        let own = match marks.line(line, heading) {
            Some(statement) => vec![statement],
            None => parser.line(line, heading, &found, paper),
        };
        if own.is_empty() {
            if is_caption(line) || line.setting == Setting::Row {
                heading = Some(body);
            }
            parser.refuse_stranger(line, paper)?;
            paper.dismiss(line)?;
        } else {
            paper.take(body, own.iter().map(|statement| statement.phrase));
        }
        let hints = parser.hints(line, &own, paper);
        found.extend(own);
        found.extend(hints);
    }
    Ok(found)
}

/// Whether a statement goes on with the attempt that has these variables so far, whose last statement had `last_role`.
fn goes_on(statement: &Statement, so_far: &Set, last_role: Option<Role>) -> bool {
    let Statement { role, set, .. } = statement;
    // After all that have the property were named, a larger set is a correction.
    let has_grown =
        set == so_far || (set.is_superset(so_far) && ![Some(Role::Named), Some(Role::Retraction)].contains(&last_role));
    match role {
        Role::Part | Role::Cause => true,
        // A later round may list only what it adds.
        Role::Round => has_grown || (last_role == Some(Role::Round) && set.is_disjoint(so_far)),
        Role::Named | Role::Whole | Role::Labelled => has_grown,
        Role::Denial | Role::Aside | Role::Hint | Role::Retraction => false,
    }
}

/// Joins the statements that give variables to attempts.
fn attempts<'a>(statements: Vec<Statement<'a>>) -> Vec<Attempt<'a, Placed<Set>>> {
    let mut attempts: Vec<Attempt<Placed<Set>>> = Vec::new();
    let mut last_role = None;
    for statement in statements {
        let Statement { role, phrase, .. } = statement;
        if let Some(last) = attempts.last_mut()
            && goes_on(&statement, &last.data.value, last_role)
        {
            last.data.value.extend(statement.set);
            last.phrases.push(phrase);
            // The answer's place is that of the last whole set.
            if role != Role::Part && role != Role::Cause {
                last.data.span = phrase.span();
            }
        } else if role != Role::Retraction {
            attempts.push(Attempt::new(Placed { value: statement.set, span: phrase.span() }, phrase));
        }
        last_role = Some(role);
    }
    attempts
}

fn settle(statements: Vec<Statement>, paper: &mut Paper) -> Parsed<Placed<Set>> {
    let has = |roles: &[Role]| statements.iter().any(|statement| roles.contains(&statement.role));
    let is_named = has(&[Role::Named, Role::Whole]);
    let has_total = is_named || has(&[Role::Labelled, Role::Round]);
    let mut counted = Vec::new();
    let mut denials = Vec::new();
    let mut hints = Vec::new();
    for statement in statements {
        match statement.role {
            Role::Aside => paper.skip(statement.phrase, Reason::Working),
            Role::Labelled if is_named => paper.skip(statement.phrase, Reason::Working),
            Role::Cause if has_total => paper.skip(statement.phrase, Reason::Working),
            Role::Denial => denials.push(statement),
            Role::Hint => hints.push(statement),
            Role::Named | Role::Whole | Role::Labelled | Role::Round | Role::Part | Role::Cause | Role::Retraction => {
                counted.push(statement);
            }
        }
    }
    let mut answer = paper.last_of(attempts(counted), "set of variables")?;
    if !has_total && let Some(first) = hints.first() {
        let mut larger = answer.data.clone();
        larger.value.extend(hints.iter().flat_map(|hint| &hint.set));
        answer.offer("these words skipped", "the variables that they name", first.phrase.span(), larger);
    }
    for Statement { set, phrase, .. } in denials {
        // A round may well say that a variable is not yet in the set.
        if phrase.span().start > answer.data.span.start && !set.is_disjoint(&answer.data.value) {
            paper.conflict(phrase, "this denies what the answer says before it");
        }
    }
    Ok(answer)
}
