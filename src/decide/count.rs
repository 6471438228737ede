//! Exact numbers of shared, missing and extra words of each length.
//!
//! The product of two languages is deterministic, so its words are its paths, and those are counted by adding along the
//! edges. The product of two automata has cycles and takes one pass for each length. That of slices takes one in all.

use super::product::{Product, Side};
use num_bigint::BigUint;
use std::ops::AddAssign;

/// The words of one length.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally {
    pub shared: BigUint,
    pub missing: BigUint,
    pub extra: BigUint,
}

impl Product {
    /// One tally for each length up to `length`, or for slices, for each length that they have.
    pub fn tallies(&self, length: usize) -> Vec<Tally> {
        // No count passes the number of paths, which tells the smallest type that cannot overflow.
        let widest = (0..self.sides.len()).map(|node| self.edges(node).len()).max().unwrap_or(0);
        let longest = if self.exact { length } else { self.roots.len() };
        match (widest as u128).checked_pow(longest as u32) {
            Some(most) if u64::try_from(most).is_ok() => self.tallies_in::<u64>(length),
            Some(_) => self.tallies_in::<u128>(length),
            None => self.tallies_in::<BigUint>(length),
        }
    }

    fn tallies_in<T: Number>(&self, length: usize) -> Vec<Tally> {
        if self.exact { self.by_layers::<T>(length) } else { self.by_nodes::<T>() }
    }

    /// For automata: pushes the number of paths to each node one symbol further in each pass.
    fn by_layers<T: Number>(&self, length: usize) -> Vec<Tally> {
        let mut paths = vec![T::default(); self.sides.len()];
        let mut next = paths.clone();
        paths[self.roots[0]] = T::from(1);
        let mut tallies = Vec::with_capacity(length + 1);
        for reached in 0..=length {
            let mut sums = Sums::<T>::default();
            for (node, count) in paths.iter_mut().enumerate().filter(|(_, count)| **count != T::default()) {
                let count = std::mem::take(count);
                sums.count(self.sides[node], &count);
                if reached < length {
                    for (_, to) in self.edges(node) {
                        next[to] += &count;
                    }
                }
            }
            std::mem::swap(&mut paths, &mut next);
            tallies.push(sums.tally());
        }
        tallies
    }

    /// For slices: sums the words below each node. The graph is acyclic and was made breadth first, one root at a time.
    /// So among the nodes that one root added, edges lead to later nodes, or to those of earlier roots.
    fn by_nodes<T: Number>(&self) -> Vec<Tally> {
        let mut sums = vec![Sums::<T>::default(); self.sides.len()];
        let mut done = 0;
        let mut tallies = Vec::new();
        for (&root, &end) in self.roots.iter().zip(&self.explored) {
            for node in (done..end).rev() {
                let mut own = Sums::default();
                own.count(self.sides[node], &T::from(1));
                for (_, to) in self.edges(node) {
                    own.add(&sums[to]);
                }
                sums[node] = own;
            }
            done = end;
            tallies.push(sums[root].clone().tally());
        }
        tallies
    }
}

trait Number: Clone + Default + PartialEq + From<u8> + Into<BigUint> + for<'a> AddAssign<&'a Self> {}
impl Number for u64 {}
impl Number for u128 {}
impl Number for BigUint {}

/// A tally in the smallest type that holds it.
#[derive(Clone, Default)]
struct Sums<T> {
    shared: T,
    missing: T,
    extra: T,
}

impl<T: Number> Sums<T> {
    fn count(&mut self, side: Side, words: &T) {
        match side {
            Side::Shared => self.shared += words,
            Side::Missing => self.missing += words,
            Side::Extra => self.extra += words,
            Side::Neither => {}
        }
    }

    fn add(&mut self, other: &Sums<T>) {
        self.shared += &other.shared;
        self.missing += &other.missing;
        self.extra += &other.extra;
    }

    fn tally(self) -> Tally {
        Tally { shared: self.shared.into(), missing: self.missing.into(), extra: self.extra.into() }
    }
}
