//! Finds the lists of variables in a line's clauses, and gives each a role from what is said of it.

use super::claims::{About, Property, Role, Set, Statement};
use crate::model::Variable;
use crate::notation::Diagnostic;
use crate::notation::keywords::Concept;
use crate::notation::page::{Line, Phrase, Setting, TokenKind};
use crate::notation::table::Separator;
use crate::notation::worked::names::{Names, is_nothing};
use crate::notation::worked::paper::Paper;
use crate::notation::worked::prose::Parting;
use crate::notation::worked::sentences::{statements, without_remark};
use crate::notation::worked::terms::{Term, has_term, is_term, means, says};

pub struct Parser {
    pub names: Names<Variable>,
    pub all: Set,
    pub property: Property,
}

impl Parser {
    /// `earlier` are the statements of the lines before it.
    pub fn line<'a>(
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
        let last = earlier.iter().rfind(|statement| ![Role::Retraction, Role::Hint].contains(&statement.role));
        let mut found: Vec<Statement> = Vec::new();
        for clause in statements(body).into_iter().flat_map(|statement| paper.prose.claims(statement)) {
            found.extend(self.clause(clause, heading, found.last().or(last), paper));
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

    /// The variables in the sentences of a line that only name some, and from which nothing was `read`.
    pub fn hints<'a>(&self, line: &'a Line, read: &[Statement], paper: &Paper) -> Vec<Statement<'a>> {
        let mut hints = Vec::new();
        for phrase in statements(line.body()) {
            let overlaps = |statement: &Statement| {
                statement.phrase.span().start < phrase.span().end && phrase.span().start < statement.phrase.span().end
            };
            let says_more =
                phrase.has(TokenKind::Arrow) || says(phrase, Concept::Not) || self.property.is_not_meant_by(phrase);
            if paper.prose.is_in(phrase) && !says_more && !read.iter().any(overlaps) {
                let set = phrase.words().filter_map(|word| self.names.get(word.as_str())).collect();
                hints.push(Statement { role: Role::Hint, set, phrase });
            }
        }
        hints.retain(|hint| !hint.set.is_empty());
        hints
    }

    /// `All variables except C`, with or without the name of the property.
    fn all_but<'a>(&self, clause: Phrase<'a>, paper: &Paper) -> Option<Statement<'a>> {
        let except = clause.words().find(|&word| says(word, Concept::Except))?;
        let is_affirmed = self.property.about(clause).is_none_or(|about| about == About::Has(self.property));
        if !is_affirmed || !says(clause.before(except), Concept::All) {
            return None;
        }
        let excluded = self.set(paper.prose.leading(clause.after(except)), None)?;
        Some(Statement { role: Role::Named, set: &self.all - &excluded, phrase: clause })
    }

    /// A set, `V \ {C}`, or `N1 ∪ {B}` after the round `N1`.
    fn set(&self, list: Phrase, last: Option<&Statement>) -> Option<Set> {
        let list = without_remark(list.split(|kind| kind == TokenKind::CellBreak)[0]);
        let added = || {
            let (name, added) = list.split_at_first("∪")?;
            if name.is(TokenKind::Word) { Some(&last?.set | &self.names.set(added)?) } else { None }
        };
        let rest = || {
            let (all, excluded) = list.split_at_first("∖\\")?;
            if names_all(all.as_str()) { Some(&self.all - &self.names.set(excluded)?) } else { None }
        };
        if list.is_empty() { None } else { self.names.set(list).or_else(added).or_else(rest) }
    }

    /// `There are no useless variables`, `None.` or `All variables are reachable`.
    fn sweeping<'a>(&self, clause: Phrase<'a>) -> Option<Statement<'a>> {
        let last = clause.after_last(":=");
        let is_every = says(last, Concept::All) && !says(last, Concept::Not) && !says(last, Concept::Except);
        let is_none = last.words().any(|word| is_term(word, Term::No) || means(word, Concept::Nothing));
        let has_name = last.words().any(|word| self.names.get(word.as_str()).is_some());
        let has_others =
            last.words().any(|word| ["other", "others", "more", "new", "further"].contains(&word.as_str()));
        let about = match self.property.term_in(clause) {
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

    fn role(&self, parting: Parting, heading: Option<Phrase>, paper: &Paper) -> Option<Role> {
        let own = self.property.about(parting.said);
        let follows_heading = parting.said.is_empty() || is_numbered(parting) || is_verdict(parting);
        let about = match heading {
            Some(heading) if own.is_none() && follows_heading => self.property.about(heading),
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
        let is_set = list.has_one_of("{") || is_nothing(list);
        // Among other lines, `V = {S, A, B}` says nothing of the property.
        let is_definition = names_all(said.as_str().trim_end_matches([' ', '=']))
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
    pub fn refuse_stranger(&self, line: &Line, paper: &Paper) -> Result<(), Diagnostic> {
        let body = line.body().without_closing(".");
        let list = body.after_last(":=");
        let has_variable = paper.prose.has_name(list);
        if list.inside('{').is_some() && has_variable && !list.has(TokenKind::Arrow) && !paper.prose.is_in(list) {
            return Err(paper.is_not(list, "a set of the grammar's variables"));
        }
        Ok(())
    }
}

/// Whether textbooks call the set of all variables so.
fn names_all(name: &str) -> bool {
    ["V", "N", "V_N"].contains(&name)
}

/// `N2 = ...` or `Step 2: ...`.
fn is_numbered(Parting { said, is_subject, .. }: Parting) -> bool {
    !is_subject && said.words().any(|word| word.as_str().contains(|sign: char| sign.is_ascii_digit()))
}

/// `A: yes` or `A - no`.
fn is_verdict(Parting { said, is_subject, .. }: Parting) -> bool {
    is_subject && said.words().count() <= 1 && (has_term(said, Term::Yes) || has_term(said, Term::No))
}
