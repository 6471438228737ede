//! Exact numbers of shared, missing and extra words of each length.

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
        let widest = (0..self.sides.len()).map(|node| self.edges(node).count()).max().unwrap_or(0);
        let longest = if self.exact { length } else { self.roots.len() };
        let fits = (widest as u128).checked_pow(longest as u32).is_some();
        match (self.exact, fits) {
            (true, true) => self.by_layers::<u128>(length),
            (true, false) => self.by_layers::<BigUint>(length),
            (false, true) => self.by_nodes::<u128>(),
            (false, false) => self.by_nodes::<BigUint>(),
        }
    }

    fn by_layers<T: Number>(&self, length: usize) -> Vec<Tally> {
        let (mut paths, mut next) = (vec![T::default(); self.sides.len()], vec![T::default(); self.sides.len()]);
        paths[self.roots[0]] = T::from(1);
        let layer = |_| {
            let mut sums = <[T; 4]>::default();
            for (node, count) in paths.iter_mut().enumerate().filter(|(_, count)| **count != T::default()) {
                let count = std::mem::take(count);
                sums[self.sides[node] as usize] += &count;
                self.edges(node).for_each(|(_, to)| next[to] += &count);
            }
            std::mem::swap(&mut paths, &mut next);
            tally(sums)
        };
        (0..=length).map(layer).collect()
    }

    /// The graph is acyclic and was made breadth first, one root at a time. So among the nodes that one root added,
    /// edges lead to later nodes, or to those of earlier roots.
    fn by_nodes<T: Number>(&self) -> Vec<Tally> {
        let (mut sums, mut done) = (vec![<[T; 4]>::default(); self.sides.len()], 0);
        let mut tallies = Vec::new();
        for (&root, &end) in self.roots.iter().zip(&self.explored) {
            for node in (done..end).rev() {
                let mut own = <[T; 4]>::default();
                own[self.sides[node] as usize] = T::from(1);
                for (_, to) in self.edges(node) {
                    own.iter_mut().zip(&sums[to]).skip(1).for_each(|(sum, part)| *sum += part);
                }
                sums[node] = own;
            }
            done = end;
            tallies.push(tally(sums[root].clone()));
        }
        tallies
    }
}

trait Number: Clone + Default + PartialEq + From<u8> + Into<BigUint> + for<'a> AddAssign<&'a Self> {}
impl Number for u128 {}
impl Number for BigUint {}

fn tally<T: Number>(mut sums: [T; 4]) -> Tally {
    let mut take = |side: Side| std::mem::take(&mut sums[side as usize]).into();
    Tally { shared: take(Side::Shared), missing: take(Side::Missing), extra: take(Side::Extra) }
}
