//! Small integer ids. Names exist only where files are read and reports are written.

use rustc_hash::FxHashMap;
use std::hash::Hash;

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
    numbers: FxHashMap<T, u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { values: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    pub fn intern(&mut self, value: T) -> usize {
        let values = &mut self.values;
        *self.numbers.entry(value).or_insert_with_key(|value| {
            values.push(value.clone());
            values.len() as u32 - 1
        }) as usize
    }

    pub fn find<Q: Eq + Hash + ?Sized>(&self, value: &Q) -> Option<usize>
    where
        T: std::borrow::Borrow<Q>,
    {
        self.numbers.get(value).map(|&number| number as usize)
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
