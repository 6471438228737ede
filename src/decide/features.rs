//! What all the wrong words of an answer have in common: a prefix, a suffix or a factor.
//!
//! The listed words suggest candidates. One is checked on all compared words at once, by walking the product of the two
//! languages beside the little that must be remembered of a word to know whether it has the feature. That costs the
//! product's size times the feature's length.

use super::product::{Product, Side};
use crate::model::{Budget, Interner, Symbol, Word, Work};

/// Longer features would tell a student little.
const LONGEST: usize = 6;
/// Only so many factors of each length are tried, since each may cost a walk of the product.
const MOST_FACTORS: usize = 20;
/// Fewer words than this have something in common by chance.
const FEWEST_WORDS: usize = 3;
/// What is remembered of a word is a prefix of the feature, or that the word has the wrong start.
const MOST_MEMORIES: usize = LONGEST + 2;
const _: () = assert!(MOST_MEMORIES <= u8::BITS as usize, "a node has one bit of a byte for each memory");
/// It is in no alphabet, so a memory that holds it never becomes a feature.
const NO_SYMBOL: Symbol = Symbol::new(u32::MAX as usize);

/// Something that a word can have.
#[derive(Clone, Debug, PartialEq)]
pub enum Feature {
    Prefix(Word),
    Suffix(Word),
    Factor(Word),
}

/// The features of the wrong words.
#[derive(Clone, Debug)]
pub enum Common {
    ToAll(Feature),
    BySide { missing: Option<Feature>, extra: Option<Feature> },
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
            Feature::Prefix(_) => vec![NO_SYMBOL],
            Feature::Factor(part) if self.is_in(seen) => part.clone(),
            Feature::Suffix(part) | Feature::Factor(part) => {
                let mut tails = (0..=seen.len()).map(|from| &seen[from..]);
                tails.find(|tail| part.starts_with(tail)).unwrap_or_default().to_vec()
            }
        }
    }
}

/// The listed words of a difference, and all the compared ones.
pub struct Words<'a> {
    pub missing: &'a [Word],
    pub extra: &'a [Word],
    pub shared: &'a [Word],
    pub product: &'a Product,
    /// The number of declared symbols.
    pub size: usize,
}

impl Words<'_> {
    /// Each of up to three searches gets `work`.
    pub fn common(&self, work: usize) -> Common {
        if let Some(feature) = self.feature_of(&[self.missing, self.extra].concat(), Side::is_wrong, work) {
            return Common::ToAll(feature);
        }
        if self.missing.is_empty() || self.extra.is_empty() {
            return Common::BySide { missing: None, extra: None };
        }
        Common::BySide {
            missing: self.feature_of(self.missing, |side| side == Side::Missing, work),
            extra: self.feature_of(self.extra, |side| side == Side::Extra, work),
        }
    }

    /// The longest feature of all words on the chosen sides, unless the right words have it too.
    fn feature_of(&self, listed: &[Word], chosen: fn(Side) -> bool, work: usize) -> Option<Feature> {
        if listed.len() < FEWEST_WORDS {
            return None;
        }
        let shortest = listed.iter().min_by_key(|word| word.len())?;
        let candidates = (1..=shortest.len().min(LONGEST)).rev().flat_map(|length| {
            let prefix = Feature::Prefix(shortest[..length].to_vec());
            let suffix = Feature::Suffix(shortest[shortest.len() - length..].to_vec());
            let factors = shortest.windows(length).take(MOST_FACTORS).map(|part| Feature::Factor(part.to_vec()));
            [prefix, suffix].into_iter().chain(factors)
        });
        let mut budget = Budget::new(work);
        candidates
            .filter(|feature| listed.iter().all(|word| feature.is_in(word)) && self.is_telling(feature))
            .find(|feature| all_have(self.product, chosen, feature, &mut budget) == Ok(true))
    }

    /// Whether the feature sets the wrong words apart from the right ones. Nearly every word over two letters contains
    /// each of them, so a single letter must be foreign or one of more.
    fn is_telling(&self, feature: &Feature) -> bool {
        let mut lacking = self.shared.iter().filter(|word| !feature.is_in(word));
        match feature {
            Feature::Factor(part) if part.len() == 1 => {
                part[0].index() >= self.size || (self.size > 2 && lacking.count() >= FEWEST_WORDS)
            }
            Feature::Prefix(_) | Feature::Suffix(_) | Feature::Factor(_) => lacking.any(|word| !word.is_empty()),
        }
    }
}

/// Whether every compared word on the chosen sides has the feature, which is no longer than [`LONGEST`].
pub fn all_have(product: &Product, chosen: fn(Side) -> bool, feature: &Feature, budget: &mut Budget) -> Work<bool> {
    let mut memories = Interner::default();
    memories.intern(Word::new());
    // For each memory and symbol the next memory, as far as it has been asked for.
    let mut steps: [Vec<Option<u8>>; MOST_MEMORIES] = Default::default();
    // For each node, one bit for each memory with which it has been reached.
    let mut seen = vec![0u8; product.sides.len()];
    let mut queue: Vec<(u32, u8)> = Vec::new();
    let mut reach = |node: usize, memory: u8, queue: &mut Vec<(u32, u8)>| {
        if seen[node] >> memory & 1 == 0 {
            seen[node] |= 1 << memory;
            queue.push((node as u32, memory));
        }
    };
    for &root in &product.roots {
        reach(root, 0, &mut queue);
    }
    for entry in 0.. {
        let Some(&(node, memory)) = queue.get(entry) else { break };
        let memory = usize::from(memory);
        if chosen(product.sides[node as usize]) && !feature.is_in(&memories[memory]) {
            return Ok(false);
        }
        for (symbol, to) in product.edges(node as usize) {
            budget.spend(1)?;
            let row = &mut steps[memory];
            row.resize(row.len().max(symbol.index() + 1), None);
            let next = row[symbol.index()].get_or_insert_with(|| {
                let longer = [&memories[memory][..], &[symbol]].concat();
                memories.intern(feature.memory(&longer)) as u8
            });
            reach(to, *next, &mut queue);
        }
    }
    Ok(true)
}
