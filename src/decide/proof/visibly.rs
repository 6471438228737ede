//! Visibly pushdown languages: some letters always open a bracket and others always close one.
//!
//! If every rule is well nested, a word is a row of plain letters and bracketed groups. When the rows form regular
//! languages, all that matters about a group is which of the grammars' groups match it: its *type*. There are finitely
//! many types, and finding all that occur, each with an example, decides equality. Their number can be exponential
//! in that of the groups.

use super::outcome::{Attempt, Method};
use crate::model::cfg::variables_in;
use crate::model::{Budget, Cfg, Dfa, Interner, Item, Nfa, Rule, State, Symbol, Variable, Word, Work, graph, symbols};

/// Every way to give these letters their three roles is tried.
const MOST_BRACKET_LETTERS: usize = 7;
/// The test for nesting mostly fails at an early rule, so several items make a unit of work.
const ITEMS_TO_A_UNIT: usize = 8;
/// A step allocates, sorts and hashes a summary, beside the work of its states.
const WORK_OF_A_STEP: usize = 8;
/// The automata of the two start variables come before those of the groups.
const STARTS: usize = 2;
const ROLES: [Role; 3] = [Role::Plain, Role::Opens, Role::Closes];

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Plain,
    Opens,
    Closes,
}

/// A bracketed part of a rule. In the grammar of rows, group `i` is the symbol `width + i`.
struct Group {
    brackets: (Symbol, Symbol),
    inside: Variable,
}

pub fn compare(left: &Cfg, right: &Cfg, budget: &mut Budget) -> Work<Attempt> {
    let mut both = left.clone();
    let starts = [both.start, both.absorb(right)];
    let width = both.width();
    let letters = letters_around_recursion(&both);
    if letters.len() > MOST_BRACKET_LETTERS {
        return Ok(Attempt::Unknown);
    }
    // The digits of a choice are the letters' roles. Choice 0 has no brackets.
    for choice in 1..ROLES.len().pow(letters.len() as u32) {
        let mut roles = vec![Role::Plain; width];
        let mut digits = choice;
        for letter in &letters {
            roles[letter.index()] = ROLES[digits % ROLES.len()];
            digits /= ROLES.len();
        }
        budget.spend(both.size() / ITEMS_TO_A_UNIT)?;
        if !both.rules.iter().all(|rule| is_well_nested(&rule.body, &roles)) {
            continue;
        }
        let (rows, groups) = rows_of(&both, &roles);
        let automaton = |start| Cfg { start, ..rows.clone() }.to_nfa(budget);
        let wanted = starts.into_iter().chain(groups.iter().map(|group| group.inside));
        if let Some(automata) = wanted.map(automaton).collect::<Work<Option<Vec<Nfa>>>>()? {
            let automata =
                automata.iter().map(|nfa| Ok(nfa.determinise(budget)?.minimal())).collect::<Work<Vec<Dfa>>>()?;
            return explore(&automata, &groups, &roles, budget);
        }
    }
    Ok(Attempt::Unknown)
}

/// Only the letters of rules that embed a variable in itself need to be brackets.
fn letters_around_recursion(cfg: &Cfg) -> Vec<Symbol> {
    let component = graph::components(&cfg.dependencies());
    let embeds = |rule: &&Rule| {
        let middle = rule.body.get(1..rule.body.len().saturating_sub(1)).unwrap_or_default();
        variables_in(middle).any(|inner| component[inner.index()] == component[rule.head.index()])
    };
    let mut letters: Vec<Symbol> =
        cfg.rules.iter().filter(embeds).flat_map(|rule| &rule.body).filter_map(|item| item.terminal()).collect();
    letters.sort();
    letters.dedup();
    letters
}

fn is_well_nested(body: &[Item], roles: &[Role]) -> bool {
    let mut depth = 0;
    for symbol in body.iter().filter_map(|item| item.terminal()) {
        match roles[symbol.index()] {
            Role::Plain => {}
            Role::Opens => depth += 1,
            Role::Closes if depth == 0 => return false,
            Role::Closes => depth -= 1,
        }
    }
    depth == 0
}

/// The grammar with a symbol in the place of each bracketed group, and the groups.
fn rows_of(cfg: &Cfg, roles: &[Role]) -> (Cfg, Vec<Group>) {
    let mut rows = cfg.with_rules(Vec::new());
    let mut groups = Vec::new();
    for rule in &cfg.rules {
        let mut row = Vec::new();
        let mut outer = Vec::new();
        for &item in &rule.body {
            match item.terminal().map(|symbol| (roles[symbol.index()], symbol)) {
                Some((Role::Opens, open)) => outer.push((std::mem::take(&mut row), open)),
                Some((Role::Closes, close)) => {
                    let (before, open) = outer.pop().expect("the rule is well nested");
                    let inside = rows.add_variable("G");
                    rows.add_rule(inside, std::mem::replace(&mut row, before));
                    row.push(Item::Terminal(Symbol::new(roles.len() + groups.len())));
                    groups.push(Group { brackets: (open, close), inside });
                }
                Some((Role::Plain, _)) | None => row.push(item),
            }
        }
        rows.add_rule(rule.head, row);
    }
    (rows, groups)
}

/// The states that a row leads to, each with the position of its automaton.
type Summary = Vec<(usize, State)>;

/// The types that are known to occur. A type is the symbols that match it, and a plain letter is a type of its own.
#[derive(Default)]
struct Types {
    symbols: Interner<Vec<Symbol>>,
    examples: Vec<Word>,
}

impl Types {
    /// Adds the types of a row within each pair of brackets, given the groups whose inside has it.
    fn add_around(
        &mut self,
        row: &[Symbol],
        matched: &[usize],
        groups: &[Group],
        width: usize,
        budget: &mut Budget,
    ) -> Work<()> {
        for (open, close) in matched.iter().map(|&group| groups[group].brackets) {
            budget.spend(matched.len() + row.len())?;
            let alike = matched.iter().filter(|&&group| groups[group].brackets == (open, close));
            if self.symbols.insert(alike.map(|group| Symbol::new(width + group)).collect()) {
                self.examples.push([&[open], row, &[close]].concat());
            }
        }
        Ok(())
    }
}

/// The summary of a row with one more letter or group, which these symbols match.
fn after(summary: &Summary, matching: &[Symbol], automata: &[Dfa]) -> Summary {
    let mut next = Summary::new();
    for &(index, state) in summary {
        let targets = matching.iter().map(|&symbol| automata[index].step(state, symbol));
        next.extend(targets.filter(|&to| to != Dfa::DEAD).map(|to| (index, to)));
    }
    next.sort_unstable();
    next.dedup();
    next
}

/// Extends every summary by every type until neither is new. `automata` holds the rows of the two start variables, then
/// those inside each group.
fn explore(automata: &[Dfa], groups: &[Group], roles: &[Role], budget: &mut Budget) -> Work<Attempt> {
    let mut types = Types::default();
    for symbol in symbols(roles.len()).filter(|symbol| roles[symbol.index()] == Role::Plain) {
        types.symbols.intern(vec![symbol]);
        types.examples.push(vec![symbol]);
    }
    let mut summaries: Interner<Summary> = Interner::default();
    summaries.intern(automata.iter().map(|dfa| dfa.start).enumerate().collect());
    // For each summary, a row that has it, and once it has been visited, how many types have been tried after it.
    let mut examples = vec![Word::new()];
    let mut tried = Vec::new();
    let mut entry = 0;
    while entry < summaries.len() {
        let summary = summaries[entry].clone();
        let accepts =
            |wanted: usize| summary.iter().any(|&(index, state)| index == wanted && automata[index].is_final(state));
        let is_first_visit = entry == tried.len();
        if is_first_visit {
            tried.push(0);
            if accepts(0) != accepts(1) {
                return Ok(Attempt::Differ(examples.swap_remove(entry)));
            }
            let matched: Vec<usize> = (0..groups.len()).filter(|group| accepts(STARTS + group)).collect();
            types.add_around(&examples[entry], &matched, groups, roles.len(), budget)?;
        }
        for (matching, example) in types.symbols.iter().zip(&types.examples).skip(tried[entry]) {
            budget.spend(WORK_OF_A_STEP + summary.len() * matching.len())?;
            if summaries.insert(after(&summary, matching, automata)) {
                budget.spend(examples[entry].len() + example.len())?;
                examples.push([&examples[entry][..], example].concat());
            }
        }
        tried[entry] = types.symbols.len();
        entry += 1;
        // Earlier summaries have yet to meet the types that were found since.
        if entry == summaries.len()
            && let Some(behind) = tried.iter().position(|&count| count < types.symbols.len())
        {
            entry = behind;
        }
    }
    Ok(Attempt::Equal(Method::VisiblyPushdown))
}
