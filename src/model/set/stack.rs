//! Turns a counting pattern into a grammar, where it is context-free.
//!
//! That is so when, in each case of its condition, the counters and mirrors nest. Each of them then has the top of the
//! stack to itself while it needs it, above a mark, and the other gauges stay in the finite control. The pushdown
//! automaton has a state for each position of that control and for each unit that a step adds to a counter.

use super::counting::{Block, Check, Counter, Counting, Demand, Gauge};
use super::logic::Test;
use crate::model::pda::{Acceptance, Move};
use crate::model::{Budget, Cfg, Interner, Item, Pda, StackSymbol, State, Work};

/// Each case is a grammar of its own.
const MOST_CASES: usize = 64;
/// Under each user's part of the stack.
const MARK: StackSymbol = StackSymbol::new(0);
const PLUS: StackSymbol = StackSymbol::new(1);
const MINUS: StackSymbol = StackSymbol::new(2);
const FIRST_LETTER: usize = 3;

/// A gauge and whether it must hold.
type Literal = (usize, bool);

/// A counter kept on the stack, or without one, a word and its mirror image.
struct User {
    blocks: Vec<usize>,
    counter: Option<Counter>,
    demands: Vec<(Demand, bool)>,
}

impl User {
    fn first(&self) -> usize {
        self.blocks[0]
    }

    fn last(&self) -> usize {
        self.blocks[self.blocks.len() - 1]
    }

    fn interrupts(&self, other: &User) -> bool {
        self.blocks.iter().any(|block| (other.first()..=other.last()).contains(block))
    }

    fn may_end_with(&self, sign: i64) -> bool {
        let is_met = |demand| if demand == Demand::AtEnd(Test::Zero) { sign == 0 } else { sign >= 0 };
        self.demands.iter().all(|&(demand, wanted)| wanted == is_met(demand))
    }

    /// Adds `amount` to the counter, one unit a move.
    fn add(&self, pda: &mut Pda, mut from: State, amount: i64) -> State {
        let (same, opposite) = if amount > 0 { (PLUS, MINUS) } else { (MINUS, PLUS) };
        let may_grow = amount > 0 || !self.demands.contains(&(Demand::NeverNegative, true));
        for _ in 0..amount.abs() {
            let to = pda.states.add("", false);
            pda.add_silent(from, &[opposite], &[], to);
            if may_grow {
                pda.add_silent(from, &[same], &[same, same], to);
                pda.add_silent(from, &[MARK], &[same, MARK], to);
            }
            from = to;
        }
        from
    }

    fn open(&self, pda: &mut Pda, from: State) -> State {
        let to = pda.states.add("", false);
        pda.add_silent(from, &[], &[MARK], to);
        self.add(pda, to, self.counter.as_ref().map_or(0, |counter| counter.start))
    }

    fn close(&self, pda: &mut Pda, from: State) -> State {
        let to = pda.states.add("", false);
        if self.may_end_with(0) {
            pda.add_silent(from, &[MARK], &[], to);
        }
        for (sign, unit) in [(1, PLUS), (-1, MINUS)] {
            if !self.may_end_with(sign) {
                continue;
            }
            let drain = pda.states.add("", false);
            pda.add_silent(from, &[unit], &[], drain);
            pda.add_silent(drain, &[unit], &[], drain);
            pda.add_silent(drain, &[MARK], &[], to);
        }
        to
    }
}

/// The check, or its negation, in disjunctive normal form.
fn cases(check: &Check, wanted: bool) -> Option<Vec<Vec<Literal>>> {
    match (check, wanted) {
        (Check::Gauge(index), _) => Some(vec![vec![(*index, wanted)]]),
        (Check::Not(inner), _) => cases(inner, !wanted),
        (Check::Any(parts), true) | (Check::All(parts), false) => {
            Some(parts.iter().map(|part| cases(part, wanted)).collect::<Option<Vec<_>>>()?.concat())
        }
        (Check::All(parts), _) | (Check::Any(parts), _) => parts.iter().try_fold(vec![Vec::new()], |so_far, part| {
            let next = cases(part, wanted).filter(|next| next.len() * so_far.len() <= MOST_CASES)?;
            Some(so_far.iter().flat_map(|left| next.iter().map(move |right| [&left[..], right].concat())).collect())
        }),
    }
}

/// A counter that only rises or only falls is soon settled, and one that counts modulo a number is finite anyway.
fn needs_stack(counter: &Counter, demand: Demand) -> bool {
    let rises_and_falls = counter.terms.windows(2).any(|pair| (pair[0].weight < 0) != (pair[1].weight < 0));
    rises_and_falls && !matches!(demand, Demand::AtEnd(Test::MultipleOf(_)))
}

/// The user that keeps this counter, which is added if there is none.
fn user_of<'a>(counter: &Counter, demand: Demand, users: &'a mut Vec<User>) -> &'a mut User {
    let serves =
        |known: &Counter| known == counter || (demand == Demand::AtEnd(Test::Zero) && *known == counter.negative());
    let index = users.iter().position(|user| user.counter.as_ref().is_some_and(serves)).unwrap_or_else(|| {
        let blocks = counter.terms.iter().map(|term| term.block).collect();
        users.push(User { blocks, counter: Some(counter.clone()), demands: Vec::new() });
        users.len() - 1
    });
    &mut users[index]
}

impl Counting {
    pub fn to_cfg(&self, budget: &mut Budget) -> Work<Option<Cfg>> {
        let Some(cases) = cases(&self.check, true) else { return Ok(None) };
        let mut cfg = Cfg::new("S");
        for case in cases {
            let Some((control, users)) = self.divide(&case) else { return Ok(None) };
            let part = cfg.absorb(&control.to_pda(&users, budget)?.to_cfg(budget)?);
            cfg.add_rule(cfg.start, vec![Item::Variable(part)]);
        }
        Ok(Some(cfg))
    }

    /// Parts one case into the gauges that the finite control can keep and the users of the stack.
    fn divide(&self, case: &[Literal]) -> Option<(Counting, Vec<User>)> {
        let mut gauges = Vec::new();
        let mut literals = Vec::new();
        let mut users = Vec::new();
        let mut case = case.to_vec();
        // An equation can be turned round to share a counter, so equations come last.
        case.sort_by_key(|&(index, _)| matches!(self.gauges[index], Gauge::Count(_, Demand::AtEnd(Test::Zero))));
        for (index, wanted) in case {
            match &self.gauges[index] {
                Gauge::Count(_, Demand::AtEnd(Test::Is(_))) => return None,
                Gauge::Count(counter, demand) if needs_stack(counter, *demand) => {
                    // The control forgets the symbols that a longer needle needs.
                    let has_long_needle = counter.terms.iter().any(|term| term.needle.len() > 1);
                    if has_long_needle || (*demand == Demand::NeverNegative && !wanted) {
                        return None;
                    }
                    user_of(counter, *demand, &mut users).demands.push((*demand, wanted));
                }
                gauge @ (Gauge::Count(..) | Gauge::Automaton(..)) => {
                    let literal = Check::Gauge(gauges.len());
                    literals.push(if wanted { literal } else { Check::Not(Box::new(literal)) });
                    gauges.push(gauge.clone());
                }
            }
        }
        for (index, block) in self.blocks.iter().enumerate() {
            if let Block::Mirror(original) = block {
                let demands = vec![(Demand::AtEnd(Test::Zero), true)];
                users.push(User { blocks: vec![*original, index], counter: None, demands });
            }
        }
        let cross = |index: usize| {
            users[..index].iter().any(|other| other.interrupts(&users[index]) && users[index].interrupts(other))
        };
        if (0..users.len()).any(cross) {
            return None;
        }
        Some((Counting { gauges, check: Check::All(literals), ..self.clone() }, users))
    }

    fn to_pda(&self, users: &[User], budget: &mut Budget) -> Work<Pda> {
        let mut pda = Pda { stack_names: vec![String::new(); FIRST_LETTER + self.size], ..Pda::new(Acceptance::Both) };
        let units =
            |counter: &Counter| counter.start.abs() + counter.terms.iter().map(|term| term.weight.abs()).sum::<i64>();
        let cost = 64 + 64 * users.iter().flat_map(|user| &user.counter).map(units).sum::<i64>() as usize;
        let enter = |pda: &mut Pda, from: State, block: usize| {
            users.iter().filter(|user| user.first() == block).fold(from, |from, user| user.open(pda, from))
        };
        let mut positions = Interner::default();
        let mut states = Vec::new();
        let mut arrive = |pda: &mut Pda, positions: &mut Interner<_>, from: State, at| {
            let accepting = self.accepts(&at);
            let number = positions.intern(at);
            if number == states.len() {
                states.push(pda.states.add("", accepting));
            }
            pda.add_silent(from, &[], &[], states[number]);
            (number, states[number])
        };
        budget.spend(cost)?;
        let start = pda.states.add("", false);
        pda.states.starts.push(start);
        let opened = enter(&mut pda, start, 0);
        let mut pending = vec![arrive(&mut pda, &mut positions, opened, self.start())];
        while let Some((number, from)) = pending.pop() {
            let at = positions[number].clone();
            let user = users.iter().find(|user| user.blocks.contains(&at.block));
            for (read, next) in self.steps(&at) {
                budget.spend(cost + read.len())?;
                let mut step =
                    Move { from, read: read.clone(), pop: vec![], push: vec![], to: pda.states.add("", false) };
                let mut end = step.to;
                if next.block != at.block {
                    if let Some(user) = user
                        && user.last() == at.block
                    {
                        end = user.close(&mut pda, end);
                    }
                    end = enter(&mut pda, end, next.block);
                } else if let Some(user) = user {
                    let letter = StackSymbol::new(FIRST_LETTER + read[0].index());
                    match &user.counter {
                        Some(counter) => end = user.add(&mut pda, end, counter.gain(&at, &read)),
                        None if user.first() == at.block => step.push.push(letter),
                        None => step.pop.push(letter),
                    }
                }
                pda.moves.push(step);
                let known = positions.len();
                let (number, state) = arrive(&mut pda, &mut positions, end, next);
                if number == known {
                    pending.push((number, state));
                }
            }
        }
        Ok(pda)
    }
}
