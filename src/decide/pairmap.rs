//! A map from pairs of small numbers, for the memo tables of slices.
//!
//! Most first numbers come with only one or two second ones, and numbers that are used together are close. So each
//! first number has two entries in a flat table, which stays in the cache and is never rehashed. Only the rest go to
//! a hash table.

use rustc_hash::FxHashMap;

/// The second number of an entry that is not in use.
const FREE: u32 = u32::MAX;
/// A flat table grows by so many rows and by one part in so many. That keeps growing rare, without touching much memory
/// that is never used.
const GROWTH: usize = 16;

/// The size to which a flat table grows when it needs about so many rows.
#[inline]
pub fn grown_size(rows: usize) -> usize {
    rows + GROWTH + rows / GROWTH
}

#[derive(Clone, Copy)]
struct Entry {
    second: u32,
    value: u32,
}

#[derive(Default)]
pub struct PairMap {
    near: Vec<[Entry; 2]>,
    rest: FxHashMap<(u32, u32), u32>,
}

impl PairMap {
    #[inline]
    pub fn get(&self, first: u32, second: u32) -> Option<u32> {
        for entry in self.near.get(first as usize)? {
            if entry.second == second {
                return Some(entry.value);
            }
            if entry.second == FREE {
                return None;
            }
        }
        self.rest.get(&(first, second)).copied()
    }

    /// The pair must be new, and `second` less than `u32::MAX`.
    #[inline]
    pub fn insert(&mut self, first: u32, second: u32, value: u32) {
        let row = first as usize;
        if row >= self.near.len() {
            self.near.resize(grown_size(row), [Entry { second: FREE, value: 0 }; 2]);
        }
        match self.near[row].iter_mut().find(|entry| entry.second == FREE) {
            Some(entry) => *entry = Entry { second, value },
            None => {
                self.rest.insert((first, second), value);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::collection::vec;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn it_agrees_with_a_hash_map(pairs in vec((0..40u32, 0..6u32), 0..200)) {
            let mut map = PairMap::default();
            let mut twin = FxHashMap::default();
            for ((first, second), value) in pairs.into_iter().zip(0..) {
                prop_assert_eq!(map.get(first, second), twin.get(&(first, second)).copied());
                twin.entry((first, second)).or_insert_with(|| {
                    map.insert(first, second, value);
                    value
                });
            }
        }
    }
}
