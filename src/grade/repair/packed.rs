//! Runs an automaton, an expression or a grammar on all the words of a batch at once.
//!
//! Each follows the definition of its model, on sets of positions where a plain test has single ones, and repeats until
//! nothing is added. That costs about as much as a plain test of the longest word. These runs only rank edits: whatever
//! a student is told is confirmed by the plain tests.

use super::edit::Variant;
use super::samples::{Batch, Positions};
use crate::model::{Budget, Cfg, Edge, Exhausted, Item, Rule, States, Work};
use crate::notation::regex::Token;

/// A grammar whose chart has more entries could not be run often enough to find anything.
const LARGEST_CHART: usize = 1 << 20;

/// The ends of the words that a variant of an automaton accepts.
pub fn automaton(states: &States, variant: &Variant<Edge>, batch: &Batch, budget: &mut Budget) -> Work<Positions> {
    let mut reached: Vec<Positions> = vec![0; states.count()];
    for start in &states.starts {
        reached[start.index()] = batch.starts;
    }
    let mut has_grown = true;
    while has_grown {
        budget.spend(variant.parts.len())?;
        has_grown = false;
        for edge in &variant.parts {
            let mut at = reached[edge.from.index()];
            for &symbol in &edge.read {
                at = batch.after(at, symbol);
            }
            let known = &mut reached[edge.to.index()];
            has_grown |= at & !*known != 0;
            *known |= at;
        }
    }
    let finals = states.all().filter(|state| states.accepts(*state) != variant.flips.contains(state));
    Ok(finals.fold(0, |all, state| all | reached[state.index()]) & batch.ends)
}

/// Fills a chart length by length, as the CYK algorithm does, but for rules of any form.
pub fn grammar(cfg: &Cfg, rules: &[&Rule], batch: &Batch, budget: &mut Budget) -> Work<Positions> {
    let width = batch.longest + 1;
    let items: usize = rules.iter().map(|rule| rule.body.len()).sum();
    let rows = cfg.names.len() + items;
    if rows * width > LARGEST_CHART {
        return Err(Exhausted);
    }
    budget.spend(rows * width)?;
    let mut chart = Chart { batch, width, ends: vec![0; rows * width], lengths: vec![0; rows], work: 0 };
    for length in 0..width {
        let mut pass = Pass::First;
        while chart.fill(rules, cfg.names.len(), length, pass) {
            budget.spend(std::mem::take(&mut chart.work))?;
            pass = Pass::Again;
        }
    }
    budget.spend(chart.work)?;
    let of_start = |length: usize| chart.ends[cfg.start.index() * width + length] & (batch.starts << length);
    Ok((0..width).fold(0, |all, length| all | of_start(length)) & batch.ends)
}

/// There is a row for each variable, and then one for each nonempty prefix of each right side.
struct Chart<'a> {
    batch: &'a Batch,
    width: usize,
    /// For each row and length, the positions at which a word of that length from that row ends.
    ends: Vec<Positions>,
    /// For each row, one bit for each length that has some position.
    lengths: Vec<u128>,
    work: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    First,
    /// Only a rule that starts with a variable can use a word of the length that is being filled.
    Again,
}

impl Chart<'_> {
    /// Makes one pass over the rules for one length, and tells whether another could add to it.
    fn fill(&mut self, rules: &[&Rule], variables: usize, length: usize, pass: Pass) -> bool {
        let mut row = variables;
        let mut has_been_used = false;
        let mut is_outdated = false;
        for rule in rules {
            let starts_with_variable = matches!(rule.body.first(), Some(Item::Variable(_)));
            has_been_used |= starts_with_variable;
            if pass == Pass::First || starts_with_variable {
                let found = self.fill_rule(&rule.body, row, length, pass);
                is_outdated |= self.add(rule.head.index(), length, found) && has_been_used;
            }
            row += rule.body.len();
        }
        self.work += rules.len();
        is_outdated
    }

    /// Fills the rows of a right side, which begin at `first_row`, and returns the ends of its words.
    #[inline]
    fn fill_rule(&mut self, body: &[Item], first_row: usize, length: usize, pass: Pass) -> Positions {
        let mut found = if length == 0 { Positions::MAX } else { 0 };
        for (row, &item) in (first_row..).zip(body) {
            found = match item {
                Item::Terminal(symbol) if row == first_row && length == 1 => self.batch.after(Positions::MAX, symbol),
                Item::Terminal(_) if row == first_row || length == 0 => 0,
                Item::Terminal(symbol) => self.batch.after(self.ends[(row - 1) * self.width + length - 1], symbol),
                Item::Variable(variable) if row == first_row => self.ends[variable.index() * self.width + length],
                Item::Variable(variable) => self.joined(row - 1, variable.index(), length, pass),
            };
            self.add(row, length, found);
        }
        self.work += body.len();
        found
    }

    /// The words of one row followed by those of another. A later pass needs only the splits at either end.
    #[inline]
    fn joined(&mut self, front: usize, back: usize, length: usize, pass: Pass) -> Positions {
        let mut splits = match pass {
            Pass::First => self.lengths[front],
            Pass::Again => self.lengths[front] & (1 | 1 << length),
        };
        let mut found = 0;
        while splits != 0 {
            let split = splits.trailing_zeros() as usize;
            splits &= splits - 1;
            let rest = length - split;
            found |= (self.ends[front * self.width + split] << rest) & self.ends[back * self.width + rest];
            self.work += 1;
        }
        found
    }

    /// Adds positions to an entry, and tells whether any is new.
    #[inline]
    fn add(&mut self, row: usize, length: usize, found: Positions) -> bool {
        let known = &mut self.ends[row * self.width + length];
        if found & !*known == 0 {
            return false;
        }
        *known |= found;
        self.lengths[row] |= 1 << length;
        true
    }
}

/// The ends of the words that match, or nothing if the tokens are no expression. `visit` is told the positions after
/// each symbol, with its token's index.
pub fn expression(
    tokens: &[&Token],
    batch: &Batch,
    budget: &mut Budget,
    visit: impl FnMut(usize, Positions),
) -> Work<Option<Positions>> {
    let mut matcher = Matcher { tokens, batch, visit, next: 0, steps: 0, most_steps: budget.left() };
    let reached = matcher.union(batch.starts);
    budget.spend(usize::try_from(matcher.steps).unwrap_or(usize::MAX))?;
    Ok(if matcher.next == tokens.len() { reached.map(|ends| ends & batch.ends) } else { None })
}

/// Works on the tokens themselves, because building a tree would cost more than the match. It recurses no deeper than
/// the brackets, which the reader has capped.
struct Matcher<'a, V> {
    tokens: &'a [&'a Token],
    batch: &'a Batch,
    visit: V,
    next: usize,
    steps: u64,
    most_steps: u64,
}

impl<V: FnMut(usize, Positions)> Matcher<'_, V> {
    #[inline(always)]
    fn union(&mut self, from: Positions) -> Option<Positions> {
        let mut all = 0;
        loop {
            let mut at = self.factor(from, usize::MAX)?;
            while !matches!(self.tokens.get(self.next), None | Some(Token::Or | Token::Close)) {
                at = self.factor(at, usize::MAX)?;
            }
            all |= at;
            if !matches!(self.tokens.get(self.next), Some(Token::Or)) {
                return Some(all);
            }
            self.next += 1;
        }
    }

    /// An operand with those of its repetitions that stand before the token `end`. Most have none.
    #[inline(always)]
    fn factor(&mut self, from: Positions, end: usize) -> Option<Positions> {
        let start = self.next;
        let once = self.operand(from)?;
        if self.next < end && matches!(self.tokens.get(self.next), Some(Token::Repeat(..))) {
            self.repeated(start, from, once, end)
        } else {
            Some(once)
        }
    }

    /// Applies the repetitions of the operand at the token `start`, one copy of which leads from `from` to `once`.
    #[inline(never)]
    fn repeated(&mut self, start: usize, from: Positions, mut once: Positions, end: usize) -> Option<Positions> {
        while self.next < end
            && let Some(&&Token::Repeat(min, max)) = self.tokens.get(self.next)
        {
            let sign = self.next;
            let mut all = if min == 0 { from } else { 0 };
            let mut fresh = if max == Some(0) { 0 } else { once };
            let mut copies = 1;
            loop {
                if copies >= min {
                    fresh &= !all;
                    all |= fresh;
                }
                if fresh == 0 || max == Some(copies) {
                    break;
                }
                self.next = start;
                fresh = self.factor(fresh, sign)?;
                copies += 1;
            }
            once = all;
            self.next = sign + 1;
        }
        Some(once)
    }

    #[inline(always)]
    fn operand(&mut self, from: Positions) -> Option<Positions> {
        self.steps += 1;
        let index = self.next;
        self.next += 1;
        if self.steps > self.most_steps {
            return None;
        }
        let reached = match self.tokens.get(index)? {
            Token::Letter(symbol) => self.batch.after(from, *symbol),
            Token::Class(members) => members.iter().fold(0, |all, &symbol| all | self.batch.after(from, symbol)),
            Token::Epsilon => return Some(from),
            Token::Open => return self.group(from),
            Token::Close | Token::Or | Token::Repeat(..) => return None,
        };
        (self.visit)(index, reached);
        Some(reached)
    }

    /// What follows an opening bracket. Empty brackets are ε.
    #[inline(never)]
    fn group(&mut self, from: Positions) -> Option<Positions> {
        let is_empty = matches!(self.tokens.get(self.next)?, Token::Close);
        let reached = if is_empty { from } else { self.union(from)? };
        self.tokens.get(self.next)?;
        self.next += 1;
        Some(reached)
    }
}
