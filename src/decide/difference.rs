//! How two languages differ.

use super::features::{Common, Words};
use super::member::{Membership, Tester};
use super::product::{Product, Side};
use super::{Limits, Tally};
use crate::model::{Word, by_length};

/// How many words of each side are kept.
pub const LISTED: usize = 6;
/// Each search for what the wrong words have in common gets one part in so many of `work`.
const SHARE_OF_A_FEATURE: usize = 2;

#[derive(Clone, Debug, Default)]
pub struct Difference {
    /// The first words of each side, in order.
    pub missing: Vec<Word>,
    pub extra: Vec<Word>,
    pub shared: Vec<Word>,
    /// By length from 0, as far as all words were compared.
    pub tallies: Vec<Tally>,
    is_exact: bool,
    compared: Compared,
}

/// All the compared words, or only what feedback needs of them.
#[derive(Clone, Debug)]
enum Compared {
    All(Product),
    Summary(Common),
}

impl Default for Compared {
    fn default() -> Compared {
        Compared::All(Product::default())
    }
}

impl Difference {
    pub(super) fn new(product: Product, length: usize) -> Difference {
        let [missing, extra, shared] = product.first_words(LISTED);
        let tallies = product.tallies(length);
        Difference { missing, extra, shared, tallies, is_exact: product.exact, compared: Compared::All(product) }
    }

    /// Whether the lists speak of all words, and not only of those up to a length.
    pub fn is_exact(&self) -> bool {
        self.is_exact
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

    /// What the wrong words have in common, over an alphabet of `size` symbols.
    pub fn common(&self, size: usize, limits: &Limits) -> Common {
        match &self.compared {
            Compared::Summary(common) => common.clone(),
            Compared::All(product) => {
                Words { missing: &self.missing, extra: &self.extra, shared: &self.shared, product, size }
                    .common(limits.work / SHARE_OF_A_FEATURE)
            }
        }
    }

    /// Drops the product of the two languages, which can take megabytes.
    pub(super) fn summarise(&mut self, size: usize, limits: &Limits) {
        self.compared = Compared::Summary(self.common(size, limits));
    }
}
