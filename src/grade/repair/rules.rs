//! Edits to a context-free grammar: one symbol, or one rule.

use super::patch::removal;
use super::{Edit, Editable};
use crate::model::{Cfg, Item, Model, Rule, State, symbols};
use crate::notation::write::Speller;
use crate::notation::{Diagnostic, Reading, Span};

pub struct Rules<'a> {
    pub cfg: &'a Cfg,
    pub reading: &'a Reading,
}

/// The sequences with one element dropped, replaced, added, or swapped with the next.
pub fn neighbours<T: Copy + PartialEq>(row: &[T], choices: &[T]) -> Vec<Vec<T>> {
    let spliced = |from: usize, to: usize, new: &[T]| [&row[..from], new, &row[to..]].concat();
    let length = if row.len() > 12 { 0 } else { row.len() };
    let dropped = (0..length).map(|at| spliced(at, at + 1, &[]));
    let replaced = (0..length).flat_map(|at| choices.iter().map(move |&choice| spliced(at, at + 1, &[choice])));
    let added = (0..=length).flat_map(|at| choices.iter().map(move |&choice| spliced(at, at, &[choice])));
    let swapped = (1..length).map(|at| spliced(at - 1, at + 1, &[row[at], row[at - 1]]));
    replaced.chain(dropped).chain(added).chain(swapped).filter(|new| new != row).collect()
}

impl Rules<'_> {
    fn speller(&self) -> Speller<'_> {
        Speller::new(&self.cfg.names, &self.reading.alphabet)
    }
}

impl Editable for Rules<'_> {
    type Part = Rule;

    fn parts(&self) -> &[Rule] {
        &self.cfg.rules
    }

    fn edits(&self) -> Vec<Edit<Rule>> {
        let rules = &self.cfg.rules;
        let items: Vec<Item> = symbols(self.reading.alphabet.size())
            .map(Item::Terminal)
            .chain(self.cfg.variables().map(Item::Variable))
            .collect();
        let changed = rules.iter().enumerate().flat_map(|(index, rule)| {
            neighbours(&rule.body, &items)
                .into_iter()
                .map(move |body| Edit::replace(index, Rule { head: rule.head, body }))
        });
        // A new rule is ε, one symbol, a copy of another rule, or a near copy of one of its own variable's.
        let plain = || {
            [Vec::new()]
                .into_iter()
                .chain(items.iter().map(|&item| vec![item]))
                .chain(rules.iter().map(|rule| rule.body.clone()))
        };
        let simple = self.cfg.variables().flat_map(|head| plain().map(move |body| Rule { head, body }));
        let near = rules
            .iter()
            .flat_map(|rule| neighbours(&rule.body, &items).into_iter().map(|body| Rule { head: rule.head, body }));
        let added = |rule: Rule| (!rules.contains(&rule)).then(|| Edit::insert(rules.len(), vec![rule]));
        (0..rules.len())
            .map(Edit::remove)
            .chain(simple.filter_map(added))
            .chain(changed)
            .chain(near.filter_map(added))
            .take(8_000)
            .collect()
    }

    fn rebuilt(&self, rules: Vec<Rule>, _: &[State]) -> Option<Model> {
        Some(Model::Cfg(self.cfg.with_rules(rules)))
    }

    fn place(&self, edit: &Edit<Rule>) -> Diagnostic {
        let Edit::Splice(splices) = edit else { unreachable!("a grammar has no states") };
        let ((range, new), layout) = (&splices[0], &self.reading.layout);
        match self.cfg.rules.get(range.start).filter(|_| !range.is_empty()) {
            Some(rule) => Diagnostic::note(format!(
                "look at the rule {}",
                self.speller().rule(&[Item::Variable(rule.head)], &rule.body)
            ))
            .at(layout.source.can_be_quoted().then(|| layout.items[range.start])),
            None => Diagnostic::note(format!("a rule for {} is missing", self.cfg.name(new[0].head))),
        }
    }

    fn patches(&self, edits: &[&Edit<Rule>], text: &str) -> Option<Vec<(Span, String)>> {
        let (spans, speller) = (&self.reading.layout.items, self.speller());
        let patch = |edit: &&Edit<Rule>| {
            let Edit::Splice(splices) = edit else { return None };
            Some(match (&splices[0].0, splices[0].1.first()) {
                (range, Some(new)) if range.is_empty() => {
                    match self.cfg.rules.iter().rposition(|rule| rule.head == new.head) {
                        Some(last) => {
                            (Span { start: spans[last].end, ..spans[last] }, format!(" | {}", speller.form(&new.body)))
                        }
                        None => super::patch::line_after(
                            *spans.last()?,
                            text,
                            &speller.rule(&[Item::Variable(new.head)], &new.body),
                        ),
                    }
                }
                (range, Some(new)) => (spans[range.start], speller.form(&new.body)),
                (range, None) => {
                    let (own, on_same_line) =
                        (spans[range.start], |other: &&Span| other.lines(text) == spans[range.start].lines(text));
                    match (spans[..range.start].last().filter(on_same_line), spans.get(range.end).filter(on_same_line))
                    {
                        (Some(before), _) => (Span { start: before.end, ..own }, String::new()),
                        (_, Some(after)) => (Span { end: after.start, ..own }, String::new()),
                        _ => removal(own.lines(text), text),
                    }
                }
            })
        };
        edits.iter().map(patch).collect()
    }
}
