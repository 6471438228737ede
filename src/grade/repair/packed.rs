//! Runs an automaton, an expression or a grammar on all the words of a batch at once.
//!
//! Each follows the definition of its model, on sets of positions where a plain test has single ones, and repeats until
//! nothing is added. That costs about as much as a plain test of the longest word. These runs only rank edits: whatever
//! a student is told is confirmed by the plain tests.

use super::edit::Variant;
use super::samples::{Batch, Positions};
use crate::model::{Budget, Cfg, Edge, Item, Rule, States, Work};
use crate::notation::regex::Token;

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

/// For each variable and length, a row holds the positions at which a word of that length from that variable ends.
pub fn grammar(cfg: &Cfg, rules: &[&Rule], batch: &Batch, budget: &mut Budget) -> Work<Positions> {
    let width = batch.longest + 1;
    budget.spend(cfg.names.len() * width)?;
    let mut table: Vec<Positions> = vec![0; cfg.names.len() * width];
    let mut row = vec![0; width];
    // A rule is looked at again only if one of its variables has grown since its last turn.
    let mut grown_at = vec![0; cfg.names.len()];
    let mut last_growth = 0;
    for (turn, rule) in rules.iter().cycle().enumerate() {
        if turn > last_growth + rules.len() {
            break;
        }
        let is_news = |item: &Item| item.variable().is_some_and(|used| grown_at[used.index()] + rules.len() >= turn);
        if turn >= rules.len() && !rule.body.iter().any(is_news) {
            continue;
        }
        row.fill(0);
        row[0] = Positions::MAX;
        for &item in &rule.body {
            budget.spend(append(&mut row, item, &table, batch))?;
        }
        for (known, found) in table[rule.head.index() * width..].iter_mut().zip(&row) {
            if found & !*known != 0 {
                *known |= found;
                grown_at[rule.head.index()] = turn;
                last_growth = turn;
            }
        }
    }
    let of_start = &table[cfg.start.index() * width..][..width];
    Ok((0..width).fold(0, |all, length| all | (of_start[length] & (batch.starts << length))) & batch.ends)
}

/// Turns the row of a form into that of the form with one more item, and returns the work that this took.
fn append(row: &mut [Positions], item: Item, table: &[Positions], batch: &Batch) -> usize {
    let width = row.len();
    let mut work = width;
    // Longer words come first, so that nothing is overwritten before it is read.
    for length in (0..width).rev() {
        let before = std::mem::take(&mut row[length]);
        if before == 0 {
            continue;
        }
        match item {
            Item::Terminal(symbol) if length + 1 < width => row[length + 1] |= batch.after(before, symbol),
            Item::Terminal(_) => {}
            Item::Variable(variable) => {
                work += width - length;
                for more in 0..width - length {
                    row[length + more] |= (before << more) & table[variable.index() * width + more];
                }
            }
        }
    }
    work
}

/// Nothing if the tokens are no expression. `visit` is told the positions after each symbol, with its token's index.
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

    /// An operand with those of its repetitions that stand before the token `end`.
    fn factor(&mut self, from: Positions, end: usize) -> Option<Positions> {
        let start = self.next;
        let mut once = self.operand(from)?;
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

    #[inline]
    fn operand(&mut self, from: Positions) -> Option<Positions> {
        self.steps += 1;
        let index = self.next;
        self.next += 1;
        let reached = match self.tokens.get(index)? {
            _ if self.steps > self.most_steps => return None,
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
    fn group(&mut self, from: Positions) -> Option<Positions> {
        let is_empty = matches!(self.tokens.get(self.next)?, Token::Close);
        let reached = if is_empty { from } else { self.union(from)? };
        self.tokens.get(self.next)?;
        self.next += 1;
        Some(reached)
    }
}
