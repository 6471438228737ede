//! A yes or a no for each variable: as a sign on its line, in a column of a table, or in a row below the variables.

use super::claims::{About, Property, Role, Set, Statement};
use crate::model::Variable;
use crate::notation::page::{Line, Phrase};
use crate::notation::table::Separator;
use crate::notation::worked::names::{Names, is_nothing};
use crate::notation::worked::signs::draws_table;
use crate::notation::worked::terms::{Term, is_term};
use crate::notation::worked::ticks::{Ticked, Ticks};

pub struct Marks<'s> {
    names: &'s Names<Variable>,
    property: Property,
    ticks: Ticks,
    /// Beside a word or sign for yes, `x` is a no. Otherwise it marks those that have the property.
    has_yes: bool,
}

impl<'s> Marks<'s> {
    pub fn new(lines: &[&Line], names: &'s Names<Variable>, property: Property) -> Self {
        let ticks = Ticks::of(lines, |item| names.get(item.as_str()).is_some());
        let has_yes = lines.iter().flat_map(|line| cells(line)).any(|cell| is_term(cell, Term::Yes));
        Marks { names, property, ticks, has_yes }
    }

    /// Whether a cell says yes, if it is a yes or a no.
    fn truth(&self, cell: Phrase) -> Option<bool> {
        match cell.as_str() {
            "x" | "X" | "×" => Some(!self.has_yes),
            "1" | "+" => Some(true),
            "0" => Some(false),
            _ if is_term(cell, Term::Yes) => Some(true),
            _ if is_term(cell, Term::No) || is_nothing(cell) => Some(false),
            _ => None,
        }
    }

    fn statement<'a>(&self, variable: Phrase, is_yes: bool, line: &'a Line) -> Option<Statement<'a>> {
        let set = Set::from([self.names.get(variable.as_str())?]);
        Some(Statement { role: if is_yes { Role::Part } else { Role::Denial }, set, phrase: line.body() })
    }

    /// `+ A`, `C ✗`, or a row under a heading with a column for the property.
    pub fn line<'a>(&self, line: &'a Line, heading: Option<Phrase>) -> Option<Statement<'a>> {
        if let Some(statement) = heading.and_then(|heading| self.row(line, heading.line())) {
            return Some(statement);
        }
        if heading.is_some_and(|heading| self.property.is_not_meant_by(heading)) {
            return None;
        }
        let Ticked { item, is_yes } = self.ticks.read(line)?;
        self.statement(item, is_yes, line)
    }

    fn row<'a>(&self, line: &'a Line, heading: &Line) -> Option<Statement<'a>> {
        let is_own = |title: &Phrase| self.property.about(*title) == Some(About::Has(self.property));
        // The first column has the variables, whatever it is called.
        let column = 1 + cells(heading).get(1..)?.iter().position(is_own)?;
        let row = cells(line);
        // A blank cell at the end of a row may be left out.
        let is_yes = row.get(column).map_or(Some(false), |&cell| self.truth(cell))?;
        self.statement(*row.first()?, is_yes, line)
    }

    /// A row of variables with a yes or a no below each.
    pub fn columns<'a>(&self, line: &Line, below: &'a Line) -> Option<Vec<Statement<'a>>> {
        let marks = cells(below);
        if self.property.is_not_meant_by(*marks.first()?) {
            return None;
        }
        let mut statements = Vec::new();
        // The rows are matched from the right, since either may start with a label.
        for (&title, &mark) in cells(line).iter().rev().zip(marks.iter().rev()) {
            if self.names.get(title.as_str()).is_none() {
                break;
            }
            statements.extend(self.statement(title, self.truth(mark)?, below));
        }
        if statements.len() > 1 { Some(statements) } else { None }
    }
}

/// There are none unless the line is a row of a table.
fn cells(line: &Line) -> Vec<Phrase<'_>> {
    let separator = Separator::candidates(line)[0];
    if draws_table(separator) { separator.cells(line.body()) } else { Vec::new() }
}
