//! Small integer ids. Names exist only where files are read and reports are written.

use hashbrown::hash_table::{Entry, HashTable};
use rustc_hash::FxBuildHasher;
use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};

/// Most interners stay this small, and so never grow.
const FIRST_ROOM: usize = 14;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A letter of the input alphabet. Ids follow the alphabet's order.
    Symbol
    /// A state of an automaton or machine.
    State
    /// A variable of a grammar.
    Variable
    /// A letter of a pushdown automaton's stack.
    StackSymbol
    /// What a tape cell of a Turing machine can hold.
    Cell
    /// A natural number that a linear formula speaks of.
    Unknown
}

/// Numbers values in the order they first appear, which also makes it the queue of a breadth-first search.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    values: Vec<T>,
    numbers: HashTable<u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { values: Vec::new(), numbers: HashTable::new() }
    }
}

impl<T: Eq + Hash> Interner<T> {
    pub fn intern(&mut self, value: T) -> usize {
        let Interner { values, numbers } = self;
        if values.is_empty() {
            values.reserve(FIRST_ROOM);
            *numbers = HashTable::with_capacity(FIRST_ROOM);
        }
        let is_same = |&number: &u32| values[number as usize] == value;
        let rehash = |&number: &u32| FxBuildHasher.hash_one(&values[number as usize]);
        match numbers.entry(FxBuildHasher.hash_one(&value), is_same, rehash) {
            Entry::Occupied(entry) => *entry.get() as usize,
            Entry::Vacant(entry) => {
                entry.insert(values.len() as u32);
                values.push(value);
                values.len() - 1
            }
        }
    }

    /// Numbers a value, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, value: T) -> bool {
        let known = self.values.len();
        self.intern(value) == known
    }
    pub fn find<Q: Eq + Hash + ?Sized>(&self, value: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        let is_same = |&number: &u32| self.values[number as usize].borrow() == value;
        self.numbers.find(FxBuildHasher.hash_one(value), is_same).map(|&number| number as usize)
    }

    pub fn into_values(self) -> Vec<T> {
        self.values
    }
}

impl<T> std::ops::Deref for Interner<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.values
    }
}
