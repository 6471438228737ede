//! The labelled words on which edits are judged.
//!
//! A batch lays its words end to end along the bits of one integer, with a bit for each position in each word. A set of
//! positions in all the words is then one integer too, and reading a symbol is one `and` and one shift. No symbol stands
//! at the end of a word, so nothing passes from one word into the next.

use crate::decide::{Description, Difference, Random, near_misses};
use crate::model::{Interner, Symbol, Word, words_of_length};

/// A set of positions in the words of a batch.
pub type Positions = u128;

const ROOM: usize = Positions::BITS as usize;
/// The words up to this length are taken in order, and longer ones are drawn at random.
const SHORT: usize = 4;
/// A one-letter alphabet has so few words that the orderly ones may be longer.
const LONGEST_IN_ORDER: usize = 10;

#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    pub word: Word,
    /// Whether the word is in the right language.
    pub is_member: bool,
}

#[derive(Default)]
pub struct Batch {
    /// Each word with the position of its end.
    pub samples: Vec<(Sample, Positions)>,
    pub starts: Positions,
    pub ends: Positions,
    /// The ends of the words that are in the right language.
    pub members: Positions,
    pub longest: usize,
    /// For each symbol, the positions at which it stands.
    letters: Vec<Positions>,
    used: usize,
}

impl Batch {
    /// As many of the words as fit.
    pub fn of(samples: impl IntoIterator<Item = Sample>) -> Batch {
        let mut batch = Batch::default();
        for sample in samples {
            if batch.has_room_for(&sample) {
                batch.push(sample);
            }
        }
        batch
    }

    pub fn has_room_for(&self, sample: &Sample) -> bool {
        self.used + sample.word.len() < ROOM
    }

    pub fn is_half_full(&self) -> bool {
        self.used > ROOM / 2
    }

    /// The word must fit.
    pub fn push(&mut self, sample: Sample) {
        self.starts |= 1 << self.used;
        for symbol in &sample.word {
            if self.letters.len() <= symbol.index() {
                self.letters.resize(symbol.index() + 1, 0);
            }
            self.letters[symbol.index()] |= 1 << self.used;
            self.used += 1;
        }
        let end = 1 << self.used;
        self.used += 1;
        self.ends |= end;
        if sample.is_member {
            self.members |= end;
        }
        self.longest = self.longest.max(sample.word.len());
        self.samples.push((sample, end));
    }

    /// Where reading a symbol leads from some positions.
    #[inline]
    pub fn after(&self, from: Positions, symbol: Symbol) -> Positions {
        match self.letters.get(symbol.index()) {
            Some(stands) => (from & stands) << 1,
            None => 0,
        }
    }

    pub fn ending_at(&self, ends: Positions) -> impl Iterator<Item = &Sample> {
        self.samples.iter().filter(move |(_, end)| end & ends != 0).map(|(sample, _)| sample)
    }
}

/// At most `count` batches: the known wrong words, and then in turn short words, members of the right language, near
/// misses of those, and the `suspects`, which are words of the answer.
pub fn gather(reference: &Description, difference: &Difference, suspects: Vec<Word>, count: usize) -> Vec<Batch> {
    let mut random = Random::new(1);
    let known = reference.shallow();
    let mut drawn = known.samples(SHORT + 1, count, &mut random);
    shuffle(&mut drawn, &mut random);
    let near = |word: &Word| {
        let mut misses = near_misses(word, reference.size, &mut random);
        shuffle(&mut misses, &mut random);
        misses.pop()
    };
    let misses: Vec<Word> = drawn.iter().filter_map(near).collect();
    let mut sources: [&mut dyn Iterator<Item = Word>; 5] = [
        &mut (0..=LONGEST_IN_ORDER).flat_map(|length| words_of_length(reference.size, length)),
        &mut known.words(),
        &mut drawn.into_iter(),
        &mut misses.into_iter(),
        &mut suspects.into_iter(),
    ];

    let mut packer = Packer { batches: Vec::new(), seen: Interner::default(), count, is_full: false };
    for rank in 0..difference.missing.len().max(difference.extra.len()) {
        for (words, is_member) in [(&difference.missing, true), (&difference.extra, false)] {
            if let Some(word) = words.get(rank) {
                packer.add(Sample { word: word.clone(), is_member });
            }
        }
    }
    // Every round but a few that repeat words fills some room, so this many are enough.
    for _ in 0..count * ROOM / SHORT {
        for word in sources.iter_mut().filter_map(|source| source.next()) {
            if let Some(is_member) = known.contains(&word) {
                packer.add(Sample { word, is_member });
            }
        }
        if packer.is_full {
            break;
        }
    }
    packer.batches
}

pub fn shuffle<T>(items: &mut [T], random: &mut Random) {
    for last in (1..items.len()).rev() {
        items.swap(last, random.below(last + 1));
    }
}

struct Packer {
    batches: Vec<Batch>,
    seen: Interner<Word>,
    count: usize,
    is_full: bool,
}

impl Packer {
    fn add(&mut self, sample: Sample) {
        if sample.word.len() >= ROOM || self.seen.find(&sample.word).is_some() {
            return;
        }
        self.seen.intern(sample.word.clone());
        if let Some(batch) = self.batches.iter_mut().find(|batch| batch.has_room_for(&sample)) {
            batch.push(sample);
        } else if self.batches.len() < self.count {
            self.batches.push(Batch::of([sample]));
        } else {
            self.is_full = true;
        }
    }
}
