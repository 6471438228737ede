//! What each variable derives, or what leads to each state, checked on short words.
//!
//! The claims must be consistent, so that every rule or move keeps them, and complete, so that they allow nothing
//! that cannot happen. For a PDA a claim is a set of pairs: the input read, and the stack (Floyd's assertions).

use crate::decide::member::{pushdown, set::contains};
use crate::decide::{Limits, Subject};
use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::grade::marking::{Bound, Marking, conclude, source};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Solution, Type, Unsolved};
use crate::model::pda::{Acceptance, Move};
use crate::model::{
    Alphabet, Budget, Cfg, Exhausted, Item, Model, Pda, Set, StackSymbol, State, Symbol, Word, Work, words_of_length,
};
use crate::notation::Diagnostic;
use crate::notation::worked::{Placed, Source, invariants};
use crate::notation::write::{self, Speller};
use std::sync::Arc;

pub const TYPE: Type = Type { name: "invariants", keys: &[], build };

/// Words are tried up to the length at which there are about this many.
const WORDS: usize = 2_500;
const SEPARATOR: &str = "‖";

struct Invariants {
    given: Arc<Subject>,
    /// The names of the variables or states.
    owners: Vec<String>,
    alphabet: Alphabet,
}

fn build(setup: &mut Setup) -> Built {
    let (given, owners) =
        setup.given_as("a finite automaton, context-free grammar or PDA", |given| match &given.model {
            Model::Cfg(cfg) => Some((given.clone(), cfg.names.clone())),
            Model::Automaton(_) | Model::Pda(_) => Some((given.clone(), given.model.states()?.names.clone())),
            _ => None,
        })?;
    Ok(Box::new(Invariants { alphabet: alphabet(&given, &setup.exercise.alphabet), given, owners }))
}

impl Marker for Invariants {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        let source = Source { alphabet: &self.alphabet, ..source(exercise, text) };
        let read = invariants::read(source, &self.owners, self.alphabet.find(SEPARATOR));
        conclude(exercise, text, read, |claims, _| mark(&self.given, claims, &self.alphabet))
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        Vec::new()
    }

    /// Where each set is regular, an expression describes it.
    fn solve(&self, exercise: &Exercise) -> Solution {
        let line = |(index, name): (usize, &String)| {
            let own = match &self.given.model {
                Model::Cfg(cfg) => Model::Cfg(Cfg { start: crate::model::Variable::new(index), ..cfg.clone() }),
                Model::Automaton(automaton) => {
                    let mut own = automaton.clone();
                    own.states.accepting = (0..self.owners.len()).map(|state| state == index).collect();
                    Model::Automaton(own)
                }
                _ => return Err(Unsolved::NotComputed),
            };
            let dfa = self.given.sibling(own).dfa().ok_or(Unsolved::NotComputed)?.to_nfa();
            let expression = dfa.to_regex(&mut exercise.limits.search())?;
            Ok(format!("{name}: {}\n", write::regex_as_typed(&expression, &exercise.alphabet)))
        };
        self.owners.iter().enumerate().map(line).collect()
    }

    fn example(&self) -> &'static str {
        match self.given.model {
            Model::Pda(_) => "p: { (a^n, X^n) | n >= 2 }\nq: w in b* and |s| = 1",
            _ => "X: { a^n b | n >= 2 }\nY: b a*",
        }
    }
}

/// For a PDA: the input's symbols, then those of the stack, then one that parts the two.
fn alphabet(given: &Subject, alphabet: &Alphabet) -> Alphabet {
    let Model::Pda(pda) = &given.model else { return alphabet.clone() };
    let own = pda.stack_names.iter().filter(|name| !alphabet.has(name)).cloned();
    Alphabet::new(alphabet.declared().iter().cloned().chain(own).chain([SEPARATOR.to_owned()]).collect())
}

/// The longest length whose words, with all shorter ones, number at most `most`.
fn bound(size: usize, most: usize) -> usize {
    let totals = (0..12).scan(0usize, |total, length| {
        *total = total.saturating_add(size.saturating_pow(length));
        Some(*total)
    });
    totals.take_while(|&total| total <= most).count().max(2) - 1
}

fn words_up_to(size: usize, length: usize) -> impl Iterator<Item = Word> {
    (0..=length).flat_map(move |length| words_of_length(size, length))
}

struct Checker<'a> {
    claims: &'a [Placed<Set>],
    alphabet: &'a Alphabet,
    limits: Limits,
    budget: Budget,
    marking: Marking,
}

fn mark(given: &Subject, claims: &[Placed<Set>], alphabet: &Alphabet) -> Marking {
    let budget = || Budget::new(given.limits.work.saturating_mul(40));
    let mut checker =
        Checker { claims: claims, alphabet, limits: given.limits, budget: budget(), marking: Marking::of("checks") };
    let checked = match &given.model {
        Model::Cfg(cfg) => checker.grammar(cfg, given),
        // Some claims are slow to test, and are then tried on fewer inputs and stacks.
        Model::Pda(pda) => {
            let attempt = |stacks| {
                (checker.budget, checker.marking) = (budget(), Marking::of("checks"));
                checker.machine(pda, given.size, Some(stacks)).ok()
            };
            [400, 120, 40].into_iter().find_map(attempt).ok_or(Exhausted)
        }
        Model::Automaton(automaton) => {
            let moves = automaton
                .edges
                .iter()
                .map(|edge| Move {
                    from: edge.from,
                    read: edge.read.clone(),
                    pop: Vec::new(),
                    push: Vec::new(),
                    to: edge.to,
                })
                .collect();
            checker.machine(
                &Pda { states: automaton.states.clone(), moves, ..Pda::new(Acceptance::Both) },
                given.size,
                None,
            )
        }
        _ => unreachable!("the exercise checked its given"),
    };
    let mut marking = checker.marking;
    match checked {
        Ok(length) => {
            marking.bound = Some(Bound { what: format!("on every word up to length {length}"), length: Some(length) })
        }
        Err(Exhausted) => {
            marking.undecided = Some(Diagnostic::error("the work limit was reached before the invariants were checked"))
        }
    }
    marking
}

impl Checker<'_> {
    fn holds(&mut self, owner: usize, word: &[Symbol]) -> Work<bool> {
        contains(&self.claims[owner].value, word, &self.limits, &mut self.budget)
    }

    fn count(&mut self, owner: usize, fault: Option<String>) {
        self.marking.count(fault.map(|message| Diagnostic::error(message).at(self.claims[owner].span)));
    }

    fn grammar(&mut self, cfg: &Cfg, given: &Subject) -> Work<usize> {
        let (length, speller) = (bound(given.size, WORDS), Speller::new(&cfg.names, self.alphabet));
        let mut claimed = vec![Vec::new(); cfg.names.len()];
        for (owner, word) in
            (0..cfg.names.len()).flat_map(|owner| words_up_to(given.size, length).map(move |word| (owner, word)))
        {
            if self.holds(owner, &word)? {
                claimed[owner].push(word);
            }
        }
        let mut supported = vec![rustc_hash::FxHashSet::default(); cfg.names.len()];
        for rule in &cfg.rules {
            let mut made = vec![Word::new()];
            for item in &rule.body {
                let single = [item.terminal().into_iter().collect()];
                let parts: &[Word] = item.variable().map_or(&single, |variable| &claimed[variable.index()]);
                made = made
                    .iter()
                    .flat_map(|left| {
                        parts
                            .iter()
                            .take_while(|right| left.len() + right.len() <= length)
                            .map(move |right| [&left[..], right].concat())
                    })
                    .collect();
                self.budget.spend(made.len() * 16)?;
                made.sort_by(crate::model::by_length);
                made.dedup();
            }
            let (head, written) = (rule.head.index(), speller.rule(&[Item::Variable(rule.head)], &rule.body));
            let outside = made
                .iter()
                .find(|word| claimed[head].binary_search_by(|known| crate::model::by_length(known, word)).is_err());
            self.count(
                head,
                outside.map(|word| {
                    format!(
                        "the rule {written} breaks this: from the claimed words it makes {}, which is not in the set",
                        self.alphabet.show(word)
                    )
                }),
            );
            supported[head].extend(made);
        }
        // A set that is too large only because another one is has no fault of its own.
        let mut faults = Vec::new();
        for variable in cfg.variables() {
            let own = given
                .sibling(Model::Cfg(Cfg { start: variable, ..cfg.clone() }))
                .slices_within(&Limits { length, ..self.limits });
            let underived: Vec<&Word> =
                claimed[variable.index()].iter().filter(|word| own.contains(word) == Some(false)).collect();
            faults.push((
                underived.iter().find(|word| !supported[variable.index()].contains(**word)).copied(),
                underived.first().copied(),
            ));
        }
        let has_local_fault = faults.iter().any(|(local, _)| local.is_some());
        for (variable, (local, any)) in cfg.variables().zip(faults) {
            let word = if has_local_fault { local } else { any };
            self.count(
                variable.index(),
                word.map(|word| {
                    format!(
                        "{} is in this set, but {} does not derive it",
                        self.alphabet.show(word),
                        cfg.name(variable)
                    )
                }),
            );
        }
        Ok(length)
    }

    /// About so many `stacks` are tried. A finite automaton is checked as a PDA that has none.
    fn machine(&mut self, pda: &Pda, size: usize, stacks: Option<usize>) -> Work<usize> {
        let (length, height) = stacks.map_or((bound(size, WORDS), 0), |stacks| {
            (bound(size, stacks / 3 + 18), bound(pda.stack_names.len(), stacks))
        });
        let has_stack = stacks.is_some();
        let alphabet = self.alphabet;
        let letters: Vec<Symbol> = pda.stack_names.iter().filter_map(|name| alphabet.find(name)).collect();
        let spelt = |input: &[Symbol], stack: &[StackSymbol]| -> Word {
            input
                .iter()
                .copied()
                .chain(alphabet.find(SEPARATOR))
                .chain(stack.iter().map(|symbol| letters[symbol.index()]))
                .collect()
        };
        let shown = |input: &[Symbol], stack: &[StackSymbol]| {
            let input = if input.is_empty() {
                "ε".to_owned()
            } else {
                input.iter().map(|&symbol| alphabet.name(symbol)).collect()
            };
            if has_stack { format!("input {input} with stack {}", write::stack(stack, pda)) } else { input }
        };
        for &start in &pda.states.starts {
            let holds = self.holds(start.index(), &spelt(&[], pda.bottom.as_slice()))?;
            self.count(
                start.index(),
                (!holds).then(|| format!("this must hold at the start, for {}", shown(&[], pda.bottom.as_slice()))),
            );
        }
        let mut claimed = vec![Vec::new(); pda.states.count()];
        for (owner, input) in
            (0..claimed.len()).flat_map(|owner| words_up_to(size, length).map(move |input| (owner, input)))
        {
            for stack in words_up_to(letters.len(), height) {
                let stack: Vec<StackSymbol> =
                    stack.into_iter().map(|symbol| StackSymbol::new(symbol.index())).collect();
                if self.holds(owner, &spelt(&input, &stack))? {
                    claimed[owner].push((input.clone(), stack));
                }
            }
        }
        let mut supported = rustc_hash::FxHashSet::default();
        for step in &pda.moves {
            let mut fault = None;
            for (input, stack) in &claimed[step.from.index()] {
                let Some(rest) = stack.strip_prefix(&step.pop[..]) else { continue };
                let (longer, after) = ([&input[..], &step.read].concat(), [&step.push[..], rest].concat());
                if fault.is_none() && !self.holds(step.to.index(), &spelt(&longer, &after))? {
                    let written = if has_stack {
                        write::pda_move(step, pda, alphabet)
                    } else {
                        format!(
                            "{}, {} -> {}",
                            pda.states.name(step.from),
                            alphabet.show(&step.read),
                            pda.states.name(step.to)
                        )
                    };
                    fault = Some(format!(
                        "the move {written} breaks this: from {} it leads to {}, which is not allowed here",
                        shown(input, stack),
                        shown(&longer, &after)
                    ));
                }
                supported.insert((step.to, longer, after));
            }
            self.count(step.to.index(), fault);
        }
        let mut faults = Vec::new();
        for state in pda.states.all() {
            let (mut local, mut any) = (None, None);
            for (input, stack) in &claimed[state.index()] {
                let is_supported = supported.contains(&(state, input.clone(), stack.clone()));
                if local.is_none()
                    && (any.is_none() || !is_supported)
                    && !occurs(pda, state, input, stack, &mut self.budget)?
                {
                    any = any.or(Some(shown(input, stack)));
                    local = (!is_supported).then(|| shown(input, stack));
                }
            }
            faults.push((local, any));
        }
        let has_local_fault = faults.iter().any(|(local, _)| local.is_some());
        for (state, (local, any)) in pda.states.all().zip(faults) {
            self.count(
                state.index(),
                if has_local_fault { local } else { any }
                    .map(|what| format!("this allows {what}, which never leads to {}", pda.states.name(state))),
            );
        }
        Ok(length)
    }
}

/// Whether reading the input can end in this state with exactly this stack.
fn occurs(pda: &Pda, state: State, input: &[Symbol], stack: &[StackSymbol], budget: &mut Budget) -> Work<bool> {
    let mut probe = Pda { accept: Acceptance::Both, ..pda.clone() };
    probe.states.accepting.fill(false);
    let end = probe.states.add("", true);
    probe.add_silent(state, stack, &[], end);
    pushdown::accepts(&probe, input, budget)
}

#[cfg(test)]
mod tests {
    use crate::grade::types::trial::Trial;

    #[test]
    fn a_claim_may_name_its_variable_in_many_ways() {
        Trial::of("invariants", "", "cfg", "S -> aS | T\nT -> bT | b")
            .right(&[
                "S -> aS | T\n\nL(S) = a* b b*.\nT derives { b^n | n >= 1 } (by induction)",
                "| Variable | Words |\n|---|---|\n| S | a* b b* |\n| T | b b* |",
                "$L_S = a^*bb^*$\n\nT =>* w iff w in b b*",
            ])
            .review(&["S: a* b b*\nT: b b*\nT: b*"])
            .invalid(&["S: a* b b*"]);
    }
}
