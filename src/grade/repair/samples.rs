//! The labelled words on which edits are judged.
//!
//! A batch lays its words end to end along the bits of one integer, with a bit for each position in each word. A set of
//! positions in all the words is then one integer too, and reading a symbol is one `and` and one shift. No symbol
//! stands at the end of a word, so nothing passes from one word into the next.

use crate::decide::{Description, Difference};
use crate::model::{Symbol, Word};
use rustc_hash::FxHashSet;

/// A set of positions in the words of a batch.
pub type Positions = u128;

const ROOM: usize = Positions::BITS as usize;
/// The reference's examples come in four kinds by turns, so one word of the answer after every four gives it an equal
/// share.
const EXAMPLES_TO_A_SUSPECT: usize = 4;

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

/// At most `count` batches: the known wrong words, and then the reference's examples with the `suspects`, which are
/// words of the answer, among them.
pub fn gather(reference: &Description, difference: &Difference, suspects: Vec<Word>, count: usize) -> Vec<Batch> {
    let mut packer = Packer { batches: Vec::new(), count, is_full: false };
    // A word is packed once. These few are looked up in a list, and the many examples in a set.
    let mut own: Vec<&Word> = Vec::new();
    for rank in 0..difference.missing.len().max(difference.extra.len()) {
        for (words, is_member) in [(&difference.missing, true), (&difference.extra, false)] {
            if let Some(word) = words.get(rank) {
                packer.add(Sample { word: word.clone(), is_member });
                own.push(word);
            }
        }
    }
    let mut examples = reference.examples().iter().peekable();
    let mut suspects = suspects.iter().peekable();
    let mut taken = FxHashSet::default();
    while !packer.is_full && (examples.peek().is_some() || suspects.peek().is_some()) {
        for (word, is_member) in examples.by_ref().take(EXAMPLES_TO_A_SUSPECT) {
            if !own.contains(&word) {
                packer.add(Sample { word: word.clone(), is_member: *is_member });
                if suspects.peek().is_some() {
                    taken.insert(word);
                }
            }
        }
        if let Some(word) = suspects.next()
            && !own.contains(&word)
            && !taken.contains(word)
            && let Some(is_member) = reference.shallow().contains(word)
        {
            packer.add(Sample { word: word.clone(), is_member });
            own.push(word);
        }
    }
    packer.batches
}

/// Puts each word into the first batch with room for it, in at most `count` batches.
struct Packer {
    batches: Vec<Batch>,
    count: usize,
    is_full: bool,
}

impl Packer {
    fn add(&mut self, sample: Sample) {
        if sample.word.len() >= ROOM {
            return;
        }
        if let Some(batch) = self.batches.iter_mut().find(|batch| batch.has_room_for(&sample)) {
            batch.push(sample);
        } else if self.batches.len() < self.count {
            self.batches.push(Batch::of([sample]));
        } else {
            self.is_full = true;
        }
    }
}
