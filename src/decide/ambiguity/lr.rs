//! Knuth's LR(1) test. A grammar that passes is parsed without a choice, so no word has two trees. Every LL(1) grammar
//! passes.
//!
//! A state is a set of dotted rules, each with the letters that may follow it. There is a conflict if a finished rule
//! shares such a letter with another finished rule, or with one that would read on. There can be exponentially many
//! states.

use crate::model::{Budget, Cfg, Interner, Item, Work};
use std::collections::BTreeMap;

/// An item is filed under what it reads next, and its letters are copied and hashed with the next state.
const WORK_OF_AN_ITEM: usize = 16;
const WORK_OF_A_BLOCK: usize = 2;
/// A step of a closure allocates a set of letters.
const WORK_OF_A_CLOSURE_STEP: usize = 8;
/// A round of the FIRST sets is this much work for each item of the grammar.
const WORK_OF_FIRST: usize = 2;
/// So many letters share a block of a set.
const BLOCK: usize = u64::BITS as usize;

/// A set of letters, one bit each, and after them one for the end of the input.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Letters(Vec<u64>);

impl Letters {
    fn none(width: usize) -> Letters {
        Letters(vec![0; width / BLOCK + 1])
    }

    fn insert(&mut self, letter: usize) {
        self.0[letter / BLOCK] |= 1 << (letter % BLOCK);
    }

    /// Adds the letters of another set, and tells whether any was new.
    fn add(&mut self, other: &Letters) -> bool {
        let mut grew = false;
        for (own, more) in self.0.iter_mut().zip(&other.0) {
            grew |= more & !*own != 0;
            *own |= more;
        }
        grew
    }

    fn meets(&self, other: &Letters) -> bool {
        self.0.iter().zip(&other.0).any(|(own, other)| own & other != 0)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Dotted {
    rule: usize,
    dot: usize,
    ahead: Letters,
}

struct Analysis<'a> {
    cfg: &'a Cfg,
    width: usize,
    rules_of: Vec<Vec<usize>>,
    nullable: Vec<bool>,
    first: Vec<Letters>,
}

/// The grammar must be reduced, with no rule twice.
pub fn is_lr1(cfg: &Cfg, budget: &mut Budget) -> Work<bool> {
    let mut whole = cfg.clone();
    whole.start = whole.add_variable("S");
    whole.add_rule(whole.start, vec![Item::Variable(cfg.start)]);
    let analysis = Analysis::new(&whole, budget)?;
    let mut end = Letters::none(analysis.width);
    end.insert(analysis.width);
    let mut states = Interner::default();
    states.intern(vec![Dotted { rule: whole.rules.len() - 1, dot: 0, ahead: end }]);
    let mut explored = 0;
    while let Some(kernel) = states.get(explored) {
        let mut next: BTreeMap<Item, Vec<Dotted>> = BTreeMap::new();
        let mut finished = Vec::new();
        for dotted in analysis.closure(kernel, budget)? {
            budget.spend(WORK_OF_AN_ITEM + WORK_OF_A_BLOCK * dotted.ahead.0.len())?;
            match whole.rules[dotted.rule].body.get(dotted.dot) {
                Some(&item) => next.entry(item).or_default().push(Dotted { dot: dotted.dot + 1, ..dotted }),
                None => finished.push(dotted.ahead),
            }
        }
        let mut read_on = Letters::none(analysis.width);
        for letter in next.keys().filter_map(|item| item.terminal()) {
            read_on.insert(letter.index());
        }
        if has_conflict(read_on, &finished) {
            return Ok(false);
        }
        for mut kernel in next.into_values() {
            kernel.sort_by_key(|dotted| (dotted.rule, dotted.dot));
            states.intern(kernel);
        }
        explored += 1;
    }
    Ok(true)
}

/// Whether a letter after a finished rule is `taken` by a rule that reads on, or by another finished one.
fn has_conflict(mut taken: Letters, finished: &[Letters]) -> bool {
    for ahead in finished {
        if ahead.meets(&taken) {
            return true;
        }
        taken.add(ahead);
    }
    false
}
impl<'a> Analysis<'a> {
    fn new(cfg: &'a Cfg, budget: &mut Budget) -> Work<Analysis<'a>> {
        let width = cfg.width();
        let mut rules_of = vec![Vec::new(); cfg.names.len()];
        for (index, rule) in cfg.rules.iter().enumerate() {
            rules_of[rule.head.index()].push(index);
        }
        let nothing = Letters::none(width);
        let first = vec![nothing.clone(); cfg.names.len()];
        let mut analysis = Analysis { cfg, width, rules_of, nullable: cfg.nullable(), first };
        let mut changed = true;
        while changed {
            changed = false;
            budget.spend(cfg.size() * WORK_OF_FIRST)?;
            for rule in &cfg.rules {
                let letters = analysis.first_of(&rule.body, &nothing);
                changed |= analysis.first[rule.head.index()].add(&letters);
            }
        }
        Ok(analysis)
    }

    /// The letters that can start `form` followed by one of `ahead`.
    fn first_of(&self, form: &[Item], ahead: &Letters) -> Letters {
        let mut letters = Letters::none(self.width);
        for item in form {
            match *item {
                Item::Terminal(letter) => letters.insert(letter.index()),
                Item::Variable(variable) => {
                    letters.add(&self.first[variable.index()]);
                }
            }
            if !item.is_in(&self.nullable) {
                return letters;
            }
        }
        letters.add(ahead);
        letters
    }

    /// The kernel, and the rules of every variable that can start after a dot.
    fn closure(&self, kernel: &[Dotted], budget: &mut Budget) -> Work<Vec<Dotted>> {
        let mut predicted = BTreeMap::new();
        let mut pending = kernel.to_vec();
        let started = |rule: &usize, ahead: &Letters| Dotted { rule: *rule, dot: 0, ahead: ahead.clone() };
        while let Some(Dotted { rule, dot, ahead }) = pending.pop() {
            budget.spend(WORK_OF_A_CLOSURE_STEP)?;
            let [Item::Variable(variable), rest @ ..] = &self.cfg.rules[rule].body[dot..] else { continue };
            let known = predicted.entry(*variable).or_insert_with(|| Letters::none(self.width));
            // In a reduced grammar something can always follow, so a variable's first visit adds a letter.
            if known.add(&self.first_of(rest, &ahead)) {
                pending.extend(self.rules_of[variable.index()].iter().map(|rule| started(rule, known)));
            }
        }
        let mut closure = kernel.to_vec();
        for (variable, ahead) in &predicted {
            closure.extend(self.rules_of[variable.index()].iter().map(|rule| started(rule, ahead)));
        }
        Ok(closure)
    }
}
