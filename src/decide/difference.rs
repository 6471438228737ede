//! How two languages differ.

use super::Tally;
use super::member::{Membership, Tester};
use super::product::{Product, Side};
use crate::model::{Budget, Interner, Symbol, Word, Work, by_length};

/// How many words of each side are kept.
pub const LISTED: usize = 6;

#[derive(Clone, Debug, Default)]
pub struct Difference {
    /// The first words of each side, in order.
    pub missing: Vec<Word>,
    pub extra: Vec<Word>,
    pub shared: Vec<Word>,
    /// By length from 0, as far as all words were compared.
    pub tallies: Vec<Tally>,
    product: Product,
}

/// Something that a word can have.
#[derive(Clone, Debug, PartialEq)]
pub enum Feature {
    Prefix(Word),
    Suffix(Word),
    Factor(Word),
}

impl Feature {
    pub fn is_in(&self, word: &[Symbol]) -> bool {
        match self {
            Feature::Prefix(part) => word.starts_with(part),
            Feature::Suffix(part) => word.ends_with(part),
            Feature::Factor(part) => word.windows(part.len()).any(|window| window == part),
        }
    }

    /// The least that must be remembered of `seen` to know the feature of any continuation.
    fn memory(&self, seen: &[Symbol]) -> Word {
        match self {
            Feature::Prefix(part) if seen.starts_with(part) => part.clone(),
            Feature::Prefix(part) if part.starts_with(seen) => seen.to_vec(),
            Feature::Prefix(_) => vec![Symbol::new(u32::MAX as usize)],
            Feature::Factor(part) if self.is_in(seen) => part.clone(),
            Feature::Suffix(part) | Feature::Factor(part) => (0..=seen.len())
                .map(|from| &seen[from..])
                .find(|tail| part.starts_with(tail))
                .unwrap_or_default()
                .to_vec(),
        }
    }
}

impl Difference {
    pub(super) fn new(product: Product, length: usize) -> Difference {
        let [missing, extra, shared] = product.first_words(LISTED);
        Difference { missing, extra, shared, tallies: product.tallies(length), product }
    }

    /// Whether the lists speak of all words, and not only of those up to a length.
    pub fn is_exact(&self) -> bool {
        self.product.exact
    }

    /// The length up to which all words were compared.
    pub fn depth(&self) -> Option<usize> {
        self.tallies.len().checked_sub(1)
    }

    pub fn is_empty(&self) -> bool {
        self.missing.is_empty() && self.extra.is_empty()
    }

    pub fn wrong_words(&self) -> impl Iterator<Item = &Word> {
        self.missing.iter().chain(&self.extra)
    }

    /// A cheap screen before a full comparison: whether another model is not known to be wrong on the listed words.
    pub fn is_mended_by(&self, other: &Tester) -> bool {
        self.missing.iter().chain(&self.shared).all(|word| other.test(word) != Membership::No)
            && self.extra.iter().all(|word| other.test(word) != Membership::Yes)
    }

    /// Adds a word that was found some other way.
    pub fn add(&mut self, side: Side, word: Word) {
        let list = match side {
            Side::Missing => &mut self.missing,
            Side::Extra => &mut self.extra,
            Side::Shared => &mut self.shared,
            Side::Neither => return,
        };
        if let Err(place) = list.binary_search_by(|known| by_length(known, &word)) {
            list.insert(place, word);
            list.truncate(LISTED);
        }
    }

    /// Whether every compared word on the chosen sides has the feature.
    pub fn all_have(&self, chosen: impl Fn(Side) -> bool, feature: &Feature, budget: &mut Budget) -> Work<bool> {
        let (mut memories, mut steps) = (Interner::default(), rustc_hash::FxHashMap::default());
        let (mut seen, start) = (Interner::default(), memories.intern(Word::new()));
        self.product.roots.iter().for_each(|&root| _ = seen.intern((root, start)));
        for entry in 0.. {
            let Some(&(node, memory)) = seen.get(entry) else { break };
            if chosen(self.product.sides[node]) && !feature.is_in(&memories[memory]) {
                return Ok(false);
            }
            for (symbol, to) in self.product.edges(node) {
                budget.spend(1)?;
                let remember = || memories.intern(feature.memory(&[&memories[memory][..], &[symbol]].concat()));
                seen.intern((to, *steps.entry((memory, symbol)).or_insert_with(remember)));
            }
        }
        Ok(true)
    }
}
