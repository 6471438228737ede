//! The textbook normal forms.
//!
//! Each construction keeps the language, or its nonempty words where it says so. Those that can make a grammar much
//! larger spend from a budget.

use super::{Cfg, Item, Rule, variables_in};
use crate::model::{Budget, Interner, Variable, Work, graph};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// Beyond this, rules are split in two before ε-rules are removed, which is polynomial but less readable.
const WORK_OF_DIRECT_REMOVAL: usize = 100_000;
/// A rule that replaces a unit rule allocates its body, beside the work of its items.
const WORK_OF_AN_INHERITED_RULE: usize = 8;
/// Greibach's form has a named variable for each pair of variables, and rules that grow once after they are allocated.
const WORK_OF_A_PAIR: usize = 8;
const WORK_OF_A_GREIBACH_RULE: usize = 16;

impl Cfg {
    /// Without useless variables. The start variable always stays.
    pub fn reduced(&self) -> Cfg {
        let useful = self.useful();
        if !useful.contains(&false) {
            return self.clone();
        }
        let mut result = Cfg { names: Vec::new(), start: self.start, rules: Vec::new() };
        let mut renamed = vec![self.start; self.names.len()];
        for variable in self.variables().filter(|&variable| useful[variable.index()] || variable == self.start) {
            renamed[variable.index()] = result.add_variable(self.name(variable));
        }
        let rename = |variable: Variable| renamed[variable.index()];
        result.start = rename(self.start);
        for rule in &self.rules {
            if variables_in(&rule.body).chain([rule.head]).all(|variable| useful[variable.index()]) {
                result.add_rule(rename(rule.head), rule.body.iter().map(|item| item.renamed(rename)).collect());
            }
        }
        result
    }

    /// Without repeated rules and rules `A -> A`.
    pub fn deduplicated(mut self) -> Cfg {
        let mut seen = FxHashSet::with_capacity_and_hasher(self.rules.len(), FxBuildHasher);
        let are_new: Vec<bool> = self.rules.iter().map(|rule| seen.insert(rule)).collect();
        let mut are_new = are_new.into_iter();
        self.rules.retain(|rule| {
            let is_new = are_new.next() == Some(true);
            is_new && rule.body != [Item::Variable(rule.head)]
        });
        self
    }

    /// Reduced, and without the variables that derive nothing but ε.
    pub fn trimmed(&self) -> Cfg {
        let cfg = self.reduced();
        let solid = cfg.solid();
        if solid.iter().all(|&solid| solid) {
            return cfg.deduplicated();
        }
        let keep = |item: &&Item| item.terminal().is_some() || item.is_in(&solid);
        cfg.map_bodies(|body| body.iter().filter(keep).copied().collect()).deduplicated().reduced()
    }

    /// With at most two items in a rule. Equal tails share a variable, and every parse tree is kept.
    pub fn binarised(&self) -> Cfg {
        let mut result = self.with_rules(Vec::new());
        let mut tails = FxHashMap::default();
        for rule in &self.rules {
            let mut body = rule.body.clone();
            while body.len() > 2 {
                let pair = body.split_off(body.len() - 2);
                let tail = *tails.entry(pair).or_insert_with_key(|pair| {
                    let tail = result.add_variable("X");
                    result.add_rule(tail, pair.clone());
                    tail
                });
                body.push(Item::Variable(tail));
            }
            result.add_rule(rule.head, body);
        }
        result
    }

    /// The words other than ε, with no ε-rule. A rule with k nullable items becomes up to 2^k, so binarise first.
    pub fn nonempty_words(&self, budget: &mut Budget) -> Work<Cfg> {
        let nullable = self.nullable();
        let mut rules = Vec::new();
        for rule in &self.rules {
            let mut bodies = vec![Vec::new()];
            for &item in &rule.body {
                let without = if item.is_in(&nullable) { bodies.clone() } else { Vec::new() };
                for body in bodies.iter_mut() {
                    body.push(item);
                }
                budget.spend(bodies.len() + without.len() * rule.body.len())?;
                bodies.extend(without);
            }
            rules.extend(bodies.into_iter().filter(|body| !body.is_empty()).map(|body| Rule { head: rule.head, body }));
        }
        Ok(self.with_rules(rules).deduplicated())
    }

    /// Adds ε back if the `original` grammar has it, by a new start variable if the old one is on a right side.
    fn with_epsilon_as_in(mut self, original: &Cfg) -> Cfg {
        if !original.derives_epsilon() {
            return self;
        }
        if self.rules.iter().any(|rule| rule.body.contains(&Item::Variable(self.start))) {
            let old = self.start;
            let new = self.add_variable(format!("{}_0", self.name(self.start)));
            let copies = self.rules.iter().filter(|rule| rule.head == old);
            let copies: Vec<Rule> = copies.map(|rule| Rule { head: new, body: rule.body.clone() }).collect();
            self.rules.extend(copies);
            self.start = new;
        }
        self.add_rule(self.start, Vec::new());
        self
    }

    pub fn derives_epsilon(&self) -> bool {
        self.nullable()[self.start.index()]
    }

    pub fn without_epsilon_rules(&self, budget: &mut Budget) -> Work<Cfg> {
        let direct = budget.lend(WORK_OF_DIRECT_REMOVAL, |budget| self.nonempty_words(budget));
        let nonempty = direct.or_else(|_| self.binarised().nonempty_words(budget))?;
        Ok(nonempty.reduced().with_epsilon_as_in(self))
    }

    /// Each variable that is still needed gets the other rules of all that its unit rules lead to.
    pub fn without_unit_rules(&self, budget: &mut Budget) -> Work<Cfg> {
        let units = self.unit_edges();
        let bodies = self.bodies();
        let mut result = self.with_rules(Vec::new());
        let mut needed = Interner::default();
        needed.intern(self.start);
        let mut done = 0;
        while let Some(&head) = needed.get(done) {
            budget.spend(self.names.len())?;
            let reached = graph::reachable(&units, [head.index()]);
            let inherited =
                self.variables().filter(|from| reached[from.index()]).flat_map(|from| &bodies[from.index()]);
            for body in inherited.filter(|body| !matches!(body, [Item::Variable(_)])) {
                budget.spend(WORK_OF_AN_INHERITED_RULE + body.len())?;
                for used in variables_in(body) {
                    needed.intern(used);
                }
                result.add_rule(head, body.to_vec());
            }
            done += 1;
        }
        Ok(result.deduplicated().reduced())
    }

    /// Chomsky normal form of the words other than ε.
    fn chomsky_nonempty(&self, budget: &mut Budget) -> Work<Cfg> {
        let mut cfg = self.reduced().binarised().nonempty_words(budget)?.without_unit_rules(budget)?;
        let mut stand_ins = FxHashMap::default();
        for index in 0..cfg.rules.len() {
            for place in 0..2 {
                let body = &cfg.rules[index].body;
                if body.len() == 2 && body[place].terminal().is_some() {
                    let stand_in = *stand_ins.entry(body[place]).or_insert_with_key(|&terminal| {
                        let stand_in = cfg.add_variable("T");
                        cfg.add_rule(stand_in, vec![terminal]);
                        stand_in
                    });
                    cfg.rules[index].body[place] = Item::Variable(stand_in);
                }
            }
        }
        Ok(cfg)
    }

    pub fn chomsky(&self, budget: &mut Budget) -> Work<Cfg> {
        Ok(self.chomsky_nonempty(budget)?.with_epsilon_as_in(self))
    }

    /// The left-corner construction, which stays polynomial. `rest(A, B)` derives what is left of an `A` once a
    /// `B` has been seen at its start.
    pub fn greibach(&self, budget: &mut Budget) -> Work<Cfg> {
        let cnf = self.chomsky_nonempty(budget)?;
        let count = cnf.names.len();
        budget.spend(count * count * WORK_OF_A_PAIR)?;
        let mut result = Cfg::new(cnf.name(cnf.start));
        for _ in 0..count * count {
            result.add_variable("R");
        }
        let rest = |whole: Variable, seen: Variable| Variable::new(1 + whole.index() * count + seen.index());
        let letters: Vec<&Rule> = cnf.rules.iter().filter(|rule| rule.body.len() == 1).collect();
        let openings = |whole: Variable| {
            letters.iter().map(move |rule| vec![rule.body[0], Item::Variable(rest(whole, rule.head))])
        };
        for body in openings(cnf.start) {
            result.add_rule(result.start, body);
        }
        for whole in cnf.variables() {
            result.add_rule(rest(whole, whole), Vec::new());
            for rule in &cnf.rules {
                let [Item::Variable(seen), Item::Variable(next)] = rule.body[..] else { continue };
                for mut body in openings(next) {
                    budget.spend(WORK_OF_A_GREIBACH_RULE)?;
                    body.push(Item::Variable(rest(whole, rule.head)));
                    result.add_rule(rest(whole, seen), body);
                }
            }
        }
        let nonempty = result.reduced().nonempty_words(budget)?.reduced();
        Ok(nonempty.merged(budget)?.with_epsilon_as_in(self))
    }
}
