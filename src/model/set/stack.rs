//! A counting pattern is context-free when, in each case of its condition, the counters and mirrors nest.
//! Each of them then has the top of the stack to itself while it needs it.

use super::counting::{Block, Counter, Counting, Formula, Gauge, Test};
use crate::model::pda::{Acceptance, Move};
use crate::model::{Budget, Cfg, Interner, Item, Pda, StackSymbol, State, Work};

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
    tests: Vec<(Test, bool)>,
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
        self.tests.iter().all(|&(test, wanted)| wanted == if test == Test::Zero { sign == 0 } else { sign >= 0 })
    }

    /// Adds `amount` to the counter, one unit a move.
    fn add(&self, pda: &mut Pda, mut from: State, amount: i64) -> State {
        let (same, opposite) = if amount > 0 { (PLUS, MINUS) } else { (MINUS, PLUS) };
        let may_grow = amount > 0 || !self.tests.contains(&(Test::NeverNegative, true));
        for _ in 0..amount.abs() {
            let to = pda.states.add("", false);
            pda.add_silent(from, &[opposite], &[], to);
            [same, MARK]
                .into_iter()
                .filter(|_| may_grow)
                .for_each(|top| pda.add_silent(from, &[top], &[same, top], to));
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
        for (_, unit) in [(1, PLUS), (-1, MINUS)].into_iter().filter(|&(sign, _)| self.may_end_with(sign)) {
            let drain = pda.states.add("", false);
            [from, drain].into_iter().for_each(|state| pda.add_silent(state, &[unit], &[], drain));
            pda.add_silent(drain, &[MARK], &[], to);
        }
        to
    }
}

/// The formula, or its negation, in disjunctive normal form.
fn cases(formula: &Formula, wanted: bool) -> Option<Vec<Vec<Literal>>> {
    match (formula, wanted) {
        (Formula::Gauge(index), _) => Some(vec![vec![(*index, wanted)]]),
        (Formula::Not(inner), _) => cases(inner, !wanted),
        (Formula::Any(parts), true) | (Formula::All(parts), false) => {
            Some(parts.iter().map(|part| cases(part, wanted)).collect::<Option<Vec<_>>>()?.concat())
        }
        (Formula::All(parts), _) | (Formula::Any(parts), _) => {
            parts.iter().try_fold(vec![Vec::new()], |so_far, part| {
                let next = cases(part, wanted).filter(|next| next.len() * so_far.len() <= MOST_CASES)?;
                Some(so_far.iter().flat_map(|left| next.iter().map(move |right| [&left[..], right].concat())).collect())
            })
        }
    }
}

impl Counting {
    pub fn to_cfg(&self, budget: &mut Budget) -> Work<Option<Cfg>> {
        let Some(cases) = cases(&self.formula, true) else { return Ok(None) };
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
        let (mut gauges, mut literals, mut users) = (Vec::new(), Vec::new(), Vec::<User>::new());
        let mut case = case.to_vec();
        // An equation can be turned round to share a counter, so equations come last.
        case.sort_by_key(|&(index, _)| matches!(self.gauges[index], Gauge::Count(_, Test::Zero)));
        for (index, wanted) in case {
            let rises_and_falls =
                |counter: &Counter| counter.terms.windows(2).any(|pair| (pair[0].weight < 0) != (pair[1].weight < 0));
            match &self.gauges[index] {
                Gauge::Count(_, Test::Is(_)) => return None,
                Gauge::Count(counter, test) if rises_and_falls(counter) && !matches!(test, Test::MultipleOf(_)) => {
                    if *test == Test::NeverNegative && !wanted {
                        return None;
                    }
                    let same =
                        |known: &Counter| known == counter || (*test == Test::Zero && *known == counter.times(-1));
                    match users.iter_mut().find(|user| user.counter.as_ref().is_some_and(same)) {
                        Some(user) => user.tests.push((*test, wanted)),
                        None => users.push(User {
                            blocks: counter.terms.iter().map(|term| term.block).collect(),
                            counter: Some(counter.clone()),
                            tests: vec![(*test, wanted)],
                        }),
                    }
                    // The control forgets the symbols that a longer needle needs.
                    if counter.terms.iter().any(|term| term.needle.len() > 1) {
                        return None;
                    }
                }
                gauge => {
                    let literal = Formula::Gauge(gauges.len());
                    literals.push(if wanted { literal } else { Formula::Not(Box::new(literal)) });
                    gauges.push(gauge.clone());
                }
            }
        }
        for (index, block) in self.blocks.iter().enumerate() {
            if let Block::Mirror(original) = block {
                users.push(User { blocks: vec![*original, index], counter: None, tests: vec![(Test::Zero, true)] });
            }
        }
        let cross = |index: usize| {
            users[..index].iter().any(|other| other.interrupts(&users[index]) && users[index].interrupts(other))
        };
        (!(0..users.len()).any(cross))
            .then(|| (Counting { gauges, formula: Formula::All(literals), ..self.clone() }, users))
    }

    fn to_pda(&self, users: &[User], budget: &mut Budget) -> Work<Pda> {
        let mut pda = Pda { stack_names: vec![String::new(); FIRST_LETTER + self.size], ..Pda::new(Acceptance::Both) };
        let weights =
            users.iter().flat_map(|user| &user.counter).flat_map(|c| c.terms.iter().map(|t| t.weight).chain([c.start]));
        let cost = 64 + 64 * weights.map(i64::unsigned_abs).sum::<u64>() as usize;
        let enter = |pda: &mut Pda, from: State, block: usize| {
            users.iter().filter(|user| user.first() == block).fold(from, |from, user| user.open(pda, from))
        };
        let (mut positions, mut states) = (Interner::default(), Vec::new());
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
                    end = user.filter(|user| user.last() == at.block).map_or(end, |user| user.close(&mut pda, end));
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
                pending
                    .extend(Some(arrive(&mut pda, &mut positions, end, next)).filter(|&(number, _)| number == known));
            }
        }
        Ok(pda)
    }
}
