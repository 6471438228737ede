//! How the passages of a grammar's text relate: which start it afresh, and what a later draft keeps.

use super::assemble::Assembly;
use super::names::Known;
use super::statement::{Link, Rule, Statement};
use super::syntax::Syntax;
use crate::model::Model;
use crate::notation::keywords::{Concept, spells_epsilon};
use crate::notation::numbering::is_numbering;
use crate::notation::page::{Phrase, TokenKind};
use crate::notation::text::name_key;
use crate::notation::typed::cue::Cue;
use crate::notation::typed::drafts::{Fact, Family, Selection, Summary, Suspicion};
use crate::notation::typed::outline::{Border, Entry};
use crate::notation::typed::quantifier::Quantifier;
use crate::notation::{Cause, Diagnostic, Kind, Reader};
use rustc_hash::{FxHashMap, FxHashSet};

/// Of a sentence, only so many variables and so many words are combined into rules.
const MOST_NAMES: usize = 6;

pub struct Grammars<'s, 'a> {
    pub syntax: Syntax<'s>,
    pub known: &'s Known,
    /// Those that hold for every rule.
    pub quantifiers: &'s [Quantifier<'a>],
    pub kind: Kind,
}

impl Grammars<'_, '_> {
    fn variables_in(&self, text: &str) -> Vec<String> {
        let mut found = Vec::new();
        let mut at = 0;
        while let Some(character) = text[at..].chars().next() {
            let length = self.known.spelt.longest(&text[at..]).map_or(character.len_utf8(), |(length, ())| length);
            let name = &text[at..at + length];
            if self.known.is_variable(name) {
                found.push(name_key(name));
            }
            at += length;
        }
        found
    }

    /// Whether a token is made of the grammar's symbols and variables, or is ε.
    fn is_form(&self, token: Phrase) -> bool {
        self.known.spelt.split(token.as_str()).is_ok() || (spells_epsilon(token.as_str()) && token.as_str() != "e")
    }

    /// The runs of symbols and variables in some prose.
    fn forms<'a>(&self, prose: Phrase<'a>) -> Vec<Phrase<'a>> {
        let mut forms = Vec::new();
        let mut cursor = prose.cursor();
        while let Some(first) = cursor.advance() {
            if !self.is_form(first) {
                continue;
            }
            let mut last = first;
            while cursor.is_attached()
                && let Some(next) = cursor.take_if(|next| self.is_form(next))
            {
                last = next;
            }
            forms.push(first.to(last));
        }
        forms
    }
}

/// Whether the first variable derives a word, if those that have no rules here do. Each rule counts the variables that
/// it still waits for, and its own variable derives a word once that count is zero. The time is linear.
fn derives_a_word(summary: &Summary) -> bool {
    let mut waiting: Vec<usize> = Vec::new();
    let mut users: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    let mut ready = Vec::new();
    for (index, fact) in summary.facts.iter().enumerate() {
        waiting.push(0);
        for name in fact.uses.iter().filter(|name| summary.owners.contains(*name)) {
            users.entry(name).or_default().push(index);
            waiting[index] += 1;
        }
        if waiting[index] == 0 {
            ready.push(fact.owner.as_str());
        }
    }
    let mut generating = FxHashSet::default();
    while let Some(variable) = ready.pop() {
        if !generating.insert(variable) {
            continue;
        }
        for &index in users.get(variable).into_iter().flatten() {
            waiting[index] -= 1;
            if waiting[index] == 0 {
                ready.push(summary.facts[index].owner.as_str());
            }
        }
    }
    summary.facts.first().is_some_and(|first| generating.contains(first.owner.as_str()))
}

/// Whether the rules are a grammar by themselves, with more to it than a few words.
fn stands_alone(summary: &Summary) -> bool {
    !summary.uses.is_empty() && summary.uses.is_subset(&summary.owners) && derives_a_word(summary)
}

impl<'a> Family<'a> for Grammars<'_, 'a> {
    type Statement = Statement<'a>;

    const PART: &'static str = "rule";

    fn summarise(&self, statement: &Statement<'a>, summary: &mut Summary) {
        match statement {
            Statement::Rule(rule) => {
                let owner = name_key(rule.left.as_str());
                for alternative in &rule.alternatives {
                    let right = if spells_epsilon(alternative.as_str()) {
                        String::new()
                    } else {
                        name_key(alternative.as_str())
                    };
                    let uses = self.variables_in(alternative.as_str());
                    summary.add(Fact {
                        whole: format!("{owner} {right}"),
                        subject: owner.clone(),
                        owner: owner.clone(),
                        uses,
                    });
                }
            }
            Statement::Start(name) => summary.start = Some(name_key(name.as_str())),
            Statement::Variables(_) | Statement::Definition { .. } | Statement::Tuple(_) => {}
        }
    }

    fn restarts(&self, earlier: &Summary, later: &Summary, border: Border, cue: Cue) -> bool {
        let is_announced = matches!(cue, Cue::Afresh | Cue::Answer);
        if !later.redefines(earlier) {
            return is_announced && later.is_apart_from(earlier) && earlier.uses.is_subset(&earlier.owners);
        }
        let defines_start = later.owners.contains(&earlier.facts[0].owner);
        let says_again = later.repeats(earlier) && later.adds_to(earlier) && defines_start;
        if !derives_a_word(later) {
            return false;
        }
        match cue {
            Cue::Answer => true,
            Cue::Also | Cue::Example => false,
            Cue::Afresh => {
                says_again
                    || (derives_a_word(earlier)
                        && (!later.uses.is_empty() || later.repeats(earlier) || stands_alone(earlier)))
            }
            Cue::None | Cue::Given => {
                says_again
                    || (border > Border::BlankLine
                        && later.adds_to(earlier)
                        && defines_start
                        && stands_alone(earlier)
                        && stands_alone(later))
            }
        }
    }

    fn completed<'e>(
        &self,
        earlier: &[&'e Entry<'a, Statement<'a>>],
        later: &[&'e Entry<'a, Statement<'a>>],
    ) -> Selection<'e, 'a, Statement<'a>> {
        if earlier.is_empty() {
            return later.to_vec();
        }
        let old = self.summary(earlier.iter().copied());
        let new = self.summary(later.iter().copied());
        let (Some(old_first), Some(new_first)) = (old.facts.first(), new.facts.first()) else { return later.to_vec() };
        // A step may show only the variables that it changes.
        let keeps_start = old.owners.contains(&new_first.owner) && !new.owners.contains(&old_first.owner);
        let mut uses: FxHashMap<&String, Vec<&String>> = FxHashMap::default();
        for fact in &old.facts {
            uses.entry(&fact.owner).or_default().extend(&fact.uses);
        }
        let mut pending: Vec<&String> = new.uses.iter().collect();
        if keeps_start {
            pending.push(&old_first.owner);
        }
        let mut needed = FxHashSet::default();
        while let Some(variable) = pending.pop() {
            if !new.owners.contains(variable) && needed.insert(variable.as_str()) {
                pending.extend(uses.get(variable).into_iter().flatten());
            }
        }
        let is_kept = |entry: &&Entry<Statement>| match &entry.statement {
            Statement::Rule(rule) => needed.contains(name_key(rule.left.as_str()).as_str()),
            Statement::Start(_) | Statement::Tuple(_) | Statement::Definition { .. } => {
                old.owners.contains(&new_first.owner)
            }
            Statement::Variables(_) => false,
        };
        let (rules, declarations): (Vec<_>, Vec<_>) =
            earlier.iter().copied().filter(is_kept).partition(|entry| matches!(entry.statement, Statement::Rule(_)));
        if keeps_start { [&declarations, &rules, later].concat() } else { [&declarations, later, &rules].concat() }
    }

    fn fills_gap(&self, mention: &Statement<'a>, answer: &[&Entry<'a, Statement<'a>>]) -> bool {
        let has_start =
            || answer.iter().any(|entry| matches!(entry.statement, Statement::Start(_) | Statement::Tuple(_)));
        match mention {
            Statement::Start(name) => self.syntax.is_variable(*name) && !has_start(),
            Statement::Tuple(places) => places.iter().any(|place| place.inside('{').is_some()) && !has_start(),
            Statement::Rule(_) | Statement::Variables(_) | Statement::Definition { .. } => false,
        }
    }

    fn may_be_step(&self, statement: &Statement<'a>) -> bool {
        statement.rule().is_some_and(|rule| rule.link == Link::DoubleArrow)
    }

    fn suspicion(&self, words: Phrase<'a>) -> Option<Suspicion> {
        let mut cursor = words.cursor();
        let head = self.syntax.name(&mut cursor).filter(|&name| self.syntax.may_be_variable(name));
        let is_spelt = !self.syntax.has_stranger(words) && (!self.syntax.alphabet.is_open() || head.is_some());
        let has_bar = words.outside().any(|index| words.kind(index) == Some(TokenKind::Sign('|')))
            && !words.as_str().starts_with('|');
        let is_legend = cursor.clone().sign(":=").is_some() || words.as_str().ends_with(':') || is_numbering(words);
        let is_lost_arrow = head.is_some() && cursor.clone().sign("-><?\u{fffd}").is_some();
        let (message, hint) =
            if words.has(TokenKind::Arrow) && (has_bar || is_spelt) && words.as_str().starts_with(|c: char| c != 'δ') {
                (
                    "this looks like a rule, but cannot be read as one",
                    "write one variable, `->`, and its alternatives; `//` starts a comment",
                )
            } else if is_legend || !is_spelt {
                return None;
            } else if is_lost_arrow && words.as_str().contains(['?', '\u{fffd}']) {
                ("this looks like a rule, but has no arrow", "the arrow may have been lost in saving; type `->`")
            } else if is_lost_arrow
                || has_bar
                || (words.pieces().all(|piece| self.is_form(piece)) && !self.syntax.is_variable(words))
            {
                ("this looks like a rule, but has no arrow", "write `->` after the variable, or `//` before a comment")
            } else {
                return None;
            };
        let fault = Diagnostic::error(message).at(words.span()).hint(hint).about(Cause::Syntax);
        // One form without spaces may be a step of a derivation that runs down the page.
        let is_step = !is_lost_arrow && !has_bar && !words.has(TokenKind::Arrow) && !words.as_str().contains(' ');
        Some(if is_step { Suspicion::Doubt(fault) } else { Suspicion::Fault(fault) })
    }

    fn is_notation(&self, words: Phrase<'a>) -> bool {
        !self.syntax.has_stranger(words) && words.words().any(|word| self.syntax.is_variable(word))
    }

    fn afterthoughts(&self, words: Phrase<'a>, before: Option<&Statement<'a>>) -> Vec<Statement<'a>> {
        let mut forms = self.forms(words);
        let mut strangers = words.words().filter(|&word| self.syntax.is_stranger(word));
        let adds = |word: Phrase| word.meaning().has_any(&[Concept::And, Concept::Or, Concept::Also]);
        // `S also gives aa.`
        if let [left, right] = forms[..]
            && self.syntax.is_variable(left)
            && words.meaning().has(Concept::Also)
            && words.without_closing(".").after(right).is_empty()
        {
            return vec![Statement::Rule(Rule::new(left, vec![right], Link::Arrow))];
        }
        // `We begin with X.` No rule leads to such a variable, so nothing else can be meant.
        if let [only] = forms[..]
            && self.syntax.is_variable(only)
            && !self.known.is_used(only.as_str())
            && words.meaning().has(Concept::Start)
            && !words.meaning().has(Concept::Not)
        {
            return vec![Statement::Start(only)];
        }
        let Some(Statement::Rule(rule)) = before else { return Vec::new() };
        // With no word at all, `; aa` can only be more of the rule, while `(1)` numbers it.
        let is_more = match strangers.next() {
            Some(first) => {
                adds(first)
                    && words.words().next().is_some_and(adds)
                    && strangers.all(|word| word.meaning().is_small_word())
            }
            None => words.pieces().all(|piece| self.is_form(piece) || ",;.".contains(piece.as_str())),
        };
        forms.truncate(MOST_NAMES);
        if is_more && !forms.is_empty() {
            vec![Statement::Rule(Rule::new(rule.left, forms, Link::Arrow))]
        } else {
            Vec::new()
        }
    }

    fn hunches(&self, prose: Phrase<'a>, _: Option<&Statement<'a>>) -> Vec<Statement<'a>> {
        let mut forms = self.forms(prose);
        forms.truncate(MOST_NAMES);
        let mut hunches = Vec::new();
        for (index, &left) in forms.iter().enumerate().filter(|(_, form)| self.syntax.is_variable(**form)) {
            let later_first = forms[index + 1..].iter().rev().chain(&forms[..index]);
            hunches.extend(later_first.map(|&right| Statement::Rule(Rule::new(left, vec![right], Link::Arrow))));
        }
        hunches
    }

    fn build(&self, selection: &[&Entry<'a, Statement<'a>>], reader: &mut Reader) -> Result<Model, Diagnostic> {
        Assembly { entries: selection, everywhere: self.quantifiers, kind: self.kind }.build(reader)
    }
}
