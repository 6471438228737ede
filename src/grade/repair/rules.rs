//! Edits to a context-free grammar: one symbol, or one rule.

use super::edit::{Edit, Editable, MOST_EDITS, Splice, Variant, neighbours};
use super::packed;
use super::patch::{line_after, removal};
use super::samples::{Batch, Positions};
use super::site::Site;
use crate::model::{Budget, Cfg, Item, Model, Rule, Work, symbols};
use crate::notation::write::Speller;
use crate::notation::{Reading, Span};
use rustc_hash::FxHashSet;

/// Plain new rules, changed rules and near copies each get a third, so that no kind crowds out another.
const MOST_EDITS_OF_A_KIND: usize = MOST_EDITS / 3;

pub struct Rules<'a> {
    pub cfg: &'a Cfg,
    pub reading: &'a Reading,
}

impl Rules<'_> {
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
        Some(Model::Cfg(self.cfg.with_rules(variant.parts.iter().map(|&rule| rule.clone()).collect())))
    }

    fn site(&self, edit: &Edit<Rule>) -> Site {
        match edit {
            Edit::Splice(splice) if splice.old.is_empty() => Site::RulesOf(splice.new[0].head),
            Edit::Splice(splice) => Site::Part(splice.old.start),
            Edit::Wrap(..) | Edit::Flip(_) => unreachable!("a grammar has neither brackets nor states"),
        }
    }

    fn patches(&self, edits: &[&Edit<Rule>], text: &str) -> Option<Vec<(Span, String)>> {
        let speller = Speller::new(&self.cfg.names, &self.reading.alphabet);
        edits.iter().flat_map(|edit| edit.splices()).map(|splice| self.patch(splice, &speller, text)).collect()
    }
}
