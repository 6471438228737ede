//! What each variable derives, or what leads to each state, checked on short words.
//!
//! The claims must be consistent, so that every rule or move keeps them, and complete, so that they allow nothing
//! that cannot happen. For a PDA a claim is a set of pairs: the input read, and the stack (Floyd's assertions).

use super::lists::content_lines;
use super::{Marked, Marking};
use crate::decide::member::{pushdown, set::contains};
use crate::decide::{Limits, Subject};
use crate::model::pda::{Acceptance, Move};
use crate::model::{
    Alphabet, Budget, Cfg, Exhausted, Item, Model, Pda, Set, StackSymbol, State, Symbol, Word, Work, words_of_length,
};
use crate::notation::text::name_key;
use crate::notation::write::{self, Speller};
use crate::notation::{Diagnostic, Reader, Span, set};

/// Words are tried up to the length at which there are about this many.
const WORDS: usize = 2_500;
const SEPARATOR: &str = "‖";

/// For a PDA: the input's symbols, then those of the stack, then one that parts the two.
pub fn alphabet(given: &Subject, alphabet: &Alphabet) -> Alphabet {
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
    claims: Vec<(Set, Span)>,
    alphabet: &'a Alphabet,
    limits: Limits,
    budget: Budget,
    marking: Marking,
}

pub(super) fn mark<'a>(given: &Subject, reader: &mut Reader<'a>) -> Marked {
    let names = if let Model::Cfg(cfg) = &given.model {
        &cfg.names
    } else {
        &given.model.states().expect("the exercise checked its given").names
    };
    let owner = |line: &'a str| {
        let (label, claim) = line.split_once(" derives ").or_else(|| line.split_once([':', '=', '→']))?;
        let inner =
            label.trim().strip_suffix(')').and_then(|call| call.split_once('(')).map_or(label.trim(), |(_, name)| name);
        Some((
            names.iter().position(|name| name_key(name) == name_key(inner) || name_key(name) == name_key(label))?,
            claim.trim(),
        ))
    };
    let (mut claims, context) =
        (vec![None; names.len()], set::Names { separator: reader.declared.find(SEPARATOR), ..set::Names::default() });
    for line in content_lines(reader, |line| {
        line.contains(['{', '#', '=', '∈', '*']) || names.iter().any(|name| line.starts_with(&format!("{name}:")))
    }) {
        let (index, claim) = owner(line).ok_or_else(|| {
            reader
                .error(line, "this line does not start with a variable or state")
                .hint(format!("write it as `{}: {{ ... }}`", names[0]))
        })?;
        claims[index] = Some((set::read_assertion(claim, &context, reader)?, reader.span(claim)));
    }
    if let Some(index) = claims.iter().position(Option::is_none) {
        return Err(Diagnostic::error(format!("nothing is said of {}", names[index]))
            .hint("give one line for each; ∅ is the empty set"));
    }
    let budget = || Budget::new(given.limits.work.saturating_mul(40));
    let mut checker = Checker {
        claims: claims.into_iter().flatten().collect(),
        alphabet: reader.declared,
        limits: given.limits,
        budget: budget(),
        marking: Marking::of("checks"),
    };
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
        Ok(length) => marking.bound = Some((format!("on every word up to length {length}"), Some(length))),
        Err(Exhausted) => {
            marking.undecided = Some(Diagnostic::error("the work limit was reached before the invariants were checked"))
        }
    }
    Ok(marking)
}

impl Checker<'_> {
    fn holds(&mut self, owner: usize, word: &[Symbol]) -> Work<bool> {
        contains(&self.claims[owner].0, word, &self.limits, &mut self.budget)
    }

    fn count(&mut self, owner: usize, fault: Option<String>) {
        self.marking.count(fault.map(|message| Diagnostic::error(message).at(self.claims[owner].1)));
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
