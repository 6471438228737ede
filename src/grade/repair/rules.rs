//! Edits to a context-free grammar: one symbol, one rule, or the name of a variable that has no rules.
//!
//! To give such a variable the single rule `X -> Y` is the same as to call it Y everywhere. So the search knows only
//! that rule, and it becomes a renaming wherever the edit is checked or shown.

use super::edit::{Edit, Editable, MOST_EDITS, Splice, Variant, neighbours};
use super::packed;
use super::patch::{line_after, removal};
use super::samples::{Batch, Positions};
use super::site::Site;
use crate::model::{Budget, Cfg, Item, Model, Rule, Variable, Work, symbols};
use crate::notation::write::Speller;
use crate::notation::{Reading, Span};
use rustc_hash::FxHashSet;

/// Plain new rules, changed rules and near copies each get a third, so that no kind crowds out another.
const MOST_EDITS_OF_A_KIND: usize = MOST_EDITS / 3;

pub struct Rules<'a> {
    cfg: &'a Cfg,
    reading: &'a Reading,
    has_rules: Vec<bool>,
}

/// A variable without rules, and the one that was meant.
#[derive(Clone, Copy)]
struct Renaming {
    written: Variable,
    meant: Variable,
}

/// The rule under the new names, or nothing if it only stood for one of the renamings.
fn renamed(rule: &Rule, renamings: &[Renaming]) -> Option<Rule> {
    let renaming_of = |variable: Variable| renamings.iter().find(|renaming| renaming.written == variable);
    if renaming_of(rule.head).is_some() {
        return None;
    }
    let rename = |variable: Variable| renaming_of(variable).map_or(variable, |renaming| renaming.meant);
    Some(Rule { head: rule.head, body: rule.body.iter().map(|item| item.renamed(rename)).collect() })
}

impl<'a> Rules<'a> {
    pub fn new(cfg: &'a Cfg, reading: &'a Reading) -> Self {
        let mut has_rules = vec![false; cfg.names.len()];
        for rule in &cfg.rules {
            has_rules[rule.head.index()] = true;
        }
        Rules { cfg, reading, has_rules }
    }

    /// The renaming that a new rule amounts to if it stays the only one of its variable.
    fn as_renaming(&self, rule: &Rule) -> Option<Renaming> {
        let [Item::Variable(meant)] = rule.body[..] else { return None };
        if self.has_rules[rule.head.index()] || rule.head == self.cfg.start || !self.has_rules[meant.index()] {
            return None;
        }
        Some(Renaming { written: rule.head, meant })
    }

    fn renamings(&self, variant: &Variant<Rule>) -> Vec<Renaming> {
        let mut renamings: Vec<Renaming> = variant.parts.iter().filter_map(|rule| self.as_renaming(rule)).collect();
        renamings.retain(|renaming| variant.parts.iter().filter(|rule| rule.head == renaming.written).count() == 1);
        renamings
    }

    /// The edits' splices under the new names, and one more for each other rule that uses a renamed variable.
    fn splices_as_shown(&self, edits: &[&Edit<Rule>]) -> Option<Vec<Splice<Rule>>> {
        let renamings = self.renamings(&Variant::new(self.parts(), edits)?);
        let mut splices = Vec::new();
        for splice in edits.iter().flat_map(|edit| edit.splices()) {
            let new: Vec<Rule> = splice.new.iter().filter_map(|rule| renamed(rule, &renamings)).collect();
            if !new.is_empty() || !splice.old.is_empty() {
                splices.push(Splice { old: splice.old.clone(), new });
            }
        }
        for (index, rule) in self.cfg.rules.iter().enumerate() {
            let new = renamed(rule, &renamings)?;
            if new != *rule && !splices.iter().any(|splice| splice.old.contains(&index)) {
                splices.push(Splice { old: index..index + 1, new: vec![new] });
            }
        }
        Some(splices)
    }
    fn patch(&self, splice: &Splice<Rule>, speller: &Speller, text: &str) -> Option<(Span, String)> {
        let spans = &self.reading.layout.items;
        let Some(new) = splice.new.first() else { return without_alternative(spans, splice.old.start, text) };
        if !splice.old.is_empty() {
            return Some((*spans.get(splice.old.start)?, speller.form(&new.body)));
        }
        Some(match self.cfg.rules.iter().rposition(|rule| rule.head == new.head) {
            Some(last) => {
                let end = spans.get(last)?.end;
                (Span { start: end, end }, format!(" | {}", speller.form(&new.body)))
            }
            None => line_after(*spans.last()?, text, &speller.rule(&[Item::Variable(new.head)], &new.body)),
        })
    }
}

/// Removes a right side with the bar beside it, or its line if it has that to itself.
fn without_alternative(spans: &[Span], index: usize, text: &str) -> Option<(Span, String)> {
    let own = *spans.get(index)?;
    let is_on_same_line = |other: &&Span| other.lines(text) == own.lines(text);
    if let Some(before) = spans[..index].last().filter(is_on_same_line) {
        return Some((Span { start: before.end, ..own }, String::new()));
    }
    if let Some(after) = spans.get(index + 1).filter(is_on_same_line) {
        return Some((Span { end: after.start, ..own }, String::new()));
    }
    Some(removal(own.lines(text), text))
}

impl Editable for Rules<'_> {
    type Part = Rule;

    fn parts(&self) -> &[Rule] {
        &self.cfg.rules
    }

    fn only_grows(&self) -> bool {
        true
    }

    fn edits(&self) -> Vec<Edit<Rule>> {
        let rules = &self.cfg.rules;
        let terminals = symbols(self.reading.alphabet.size()).map(Item::Terminal);
        let items: Vec<Item> = terminals.chain(self.cfg.variables().map(Item::Variable)).collect();
        let near = |index: usize| {
            let head = rules[index].head;
            neighbours(&rules[index].body, &items).into_iter().map(move |body| Rule { head, body })
        };
        // A new rule is ε, one symbol, a copy of another rule, or a near copy of one of its own variable's.
        let mut bodies = vec![Vec::new()];
        bodies.extend(items.iter().map(|&item| vec![item]));
        bodies.extend(rules.iter().map(|rule| rule.body.clone()));
        let plain =
            self.cfg.variables().flat_map(|head| bodies.iter().map(move |body| Rule { head, body: body.clone() }));
        let mut seen: FxHashSet<Rule> = rules.iter().cloned().collect();
        let mut addition = |rule: Rule| {
            let is_new = seen.insert(rule.clone());
            if is_new { Some(Edit::insert(rules.len(), vec![rule])) } else { None }
        };

        let mut edits: Vec<Edit<Rule>> = (0..rules.len()).map(Edit::remove).collect();
        edits.extend(plain.filter_map(&mut addition).take(MOST_EDITS_OF_A_KIND));
        let changed = (0..rules.len()).flat_map(|index| near(index).map(move |rule| Edit::replace(index, rule)));
        edits.extend(changed.take(MOST_EDITS_OF_A_KIND));
        edits.extend((0..rules.len()).flat_map(near).filter_map(&mut addition).take(MOST_EDITS_OF_A_KIND));
        edits
    }

    fn accepted(&self, variant: &Variant<Rule>, batch: &Batch, budget: &mut Budget) -> Work<Option<Positions>> {
        packed::grammar(self.cfg, &variant.parts, batch, budget).map(Some)
    }

    fn rebuilt(&self, variant: &Variant<Rule>) -> Option<Model> {
        let renamings = self.renamings(variant);
        let rules = variant.parts.iter().filter_map(|rule| renamed(rule, &renamings)).collect();
        Some(Model::Cfg(self.cfg.with_rules(rules)))
    }

    fn site(&self, edit: &Edit<Rule>) -> Site {
        match edit {
            Edit::Splice(splice) if splice.old.is_empty() => match self.as_renaming(&splice.new[0]) {
                Some(renaming) => Site::NameOf(renaming.written),
                None => Site::RulesOf(splice.new[0].head),
            },
            Edit::Splice(splice) => Site::Part(splice.old.start),
            Edit::Wrap(..) | Edit::Flip(_) => unreachable!("a grammar has neither brackets nor states"),
        }
    }

    fn patches(&self, edits: &[&Edit<Rule>], text: &str) -> Option<Vec<(Span, String)>> {
        let speller = Speller::new(&self.cfg.names, &self.reading.alphabet);
        self.splices_as_shown(edits)?.iter().map(|splice| self.patch(splice, &speller, text)).collect()
    }
}
