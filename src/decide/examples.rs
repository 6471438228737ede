//! Short words in and around a language, drawn from its slices.

use super::random::Random;
use super::slices::{Node, Sliced};
use crate::model::{Symbol, Word, by_length, words_of_length};
use rustc_hash::FxHashSet;

/// The members up to this length are met in order, and longer ones are drawn at random.
const SHORT: usize = 4;
/// So many members of each longer length are drawn.
const DRAWN_OF_A_LENGTH: usize = 10;
/// A one-letter alphabet has so few words that the orderly ones may be this long.
const LONGEST_IN_ORDER: usize = 10;
/// Enough to fill the batches on which repairs are weighed, even where most turns repeat a word.
const TURNS: usize = 320;
/// The examples are the same in every run.
const SEED: u64 = 1;

/// Different words over `size` symbols, each with whether it is a member. They are in turn short words, short members,
/// drawn members and near misses of those, so that any front part of the list has some of each.
pub fn of_slices(known: &Sliced, size: usize) -> Vec<(Word, bool)> {
    let mut random = Random::new(SEED);
    let mut drawn = known.samples(SHORT + 1, DRAWN_OF_A_LENGTH, &mut random);
    random.shuffle(&mut drawn);
    let near = |word: &Word| {
        let mut misses = near_misses(word, size, &mut random);
        random.shuffle(&mut misses);
        misses.pop()
    };
    let misses: Vec<Word> = drawn.iter().filter_map(near).collect();
    let mut sources: [&mut dyn Iterator<Item = Word>; 4] = [
        &mut (0..=LONGEST_IN_ORDER).flat_map(|length| words_of_length(size, length)),
        &mut known.words(),
        &mut drawn.into_iter(),
        &mut misses.into_iter(),
    ];
    let mut seen = FxHashSet::default();
    let mut examples = Vec::new();
    for _ in 0..TURNS {
        for word in sources.iter_mut().filter_map(|source| source.next()) {
            if let Some(is_member) = known.contains(&word)
                && seen.insert(word.clone())
            {
                examples.push((word, is_member));
            }
        }
    }
    examples
}

impl Sliced {
    /// Up to `each` seeded members of every length from `shortest` on.
    pub fn samples(&self, shortest: usize, each: usize, random: &mut Random) -> Vec<Word> {
        let mut words = Vec::new();
        for &root in self.roots.iter().skip(shortest).filter(|&&root| root != Node::EMPTY) {
            for _ in 0..each {
                let mut node = root;
                let mut word = Word::new();
                while let edges @ [_, ..] = self.nodes.edges(node) {
                    let (symbol, next) = edges[random.below(edges.len())];
                    word.push(symbol);
                    node = next;
                }
                words.push(word);
            }
        }
        words.sort_by(by_length);
        words.dedup();
        words
    }
}

/// The word with one symbol dropped, added, changed, or swapped with another.
pub fn near_misses(word: &Word, size: usize, random: &mut Random) -> Vec<Word> {
    if word.is_empty() || size == 0 {
        return Vec::new();
    }
    // The order of the draws is part of every report that shows a sample.
    let [dropped_at, added_at, changed_at, one, other] = std::array::from_fn(|_| random.below(word.len()));
    let mut dropped = word.clone();
    dropped.remove(dropped_at);
    let mut added = word.clone();
    added.insert(added_at, Symbol::new(random.below(size)));
    let mut changed = word.clone();
    changed[changed_at] = Symbol::new(random.below(size));
    let mut swapped = word.clone();
    swapped.swap(one, other);
    vec![dropped, added, changed, swapped]
}
