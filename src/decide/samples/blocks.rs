//! Members of the reference, and the words that they turn into when a block of one letter grows, shrinks or is spoilt.
//!
//! A machine or grammar that counts wrongly mostly does so on words that are a few letters from a member. These words
//! are drawn with a fixed seed, and their number is bounded for each length.

use crate::decide::member::Membership;
use crate::decide::{Description, Random, probe};
use crate::model::{Symbol, Word, by_length, symbols};

/// Testing stretched words on the reference gets this many times `work`.
const STRETCH_WORK: u64 = 10;
/// A block grows and shrinks by up to this many letters.
pub const STEP: usize = 2;
/// So many random members of each length are drawn.
const MEMBERS_OF_EACH_LENGTH: usize = 3;
/// Members are stretched to at most this length, from this many each of the first, the last and random ones.
const LONGEST_STRETCHED: usize = 160;
const STRETCHED_OF_A_KIND: usize = 4;
/// Blocks grow by these numbers of letters, which are small and large, and odd and even.
const STRETCHES: [usize; 4] = [5, 14, 33, 58];
/// Of a word with more blocks, only those at its ends are varied.
const MOST_VARIED_BLOCKS: usize = 6;
/// In a large alphabet, a letter is changed into only this many others.
const MOST_REPLACEMENTS: usize = 3;
/// Letters are changed at the ends of blocks, and at so many random places.
const RANDOM_CHANGES: usize = 6;
/// Over one letter there is one word of each length, so all are tried up to here.
const LONGEST_ONE_LETTER: usize = 300;
/// With more letters, a word of one letter is tried at every so many lengths. The step is odd so that both parities
/// come.
const ONE_LETTER_STEP: usize = 37;
/// A whole word is repeated up to so many times.
const MOST_COPIES: usize = 4;
/// The members and their variants are the same in every run.
const MEMBER_SEED: u64 = 1;
const VARIANT_SEED: u64 = 2;

/// A word as its runs of one letter.
type Blocks = Vec<(Symbol, usize)>;

fn blocks_of(word: &[Symbol]) -> Blocks {
    word.chunk_by(Symbol::eq).map(|run| (run[0], run.len())).collect()
}

fn spell(blocks: &Blocks) -> Word {
    blocks.iter().flat_map(|&(letter, length)| std::iter::repeat_n(letter, length)).collect()
}

/// Members of each length that the slices reach, and some longer ones. Shortest first.
pub fn members(reference: &Description) -> Vec<Word> {
    let sliced = reference.deep();
    let mut words = sliced.samples(0, MEMBERS_OF_EACH_LENGTH, &mut Random::new(MEMBER_SEED));
    // The first and last words of a length have few blocks, which random ones seldom have.
    let firsts: Vec<Word> = sliced.roots.iter().filter_map(|&root| sliced.nodes.words(root).next()).collect();
    let lasts: Vec<Word> = sliced.roots.iter().filter_map(|&root| sliced.nodes.last_word(root)).collect();
    let seeds = [&firsts, &lasts, &words].into_iter().flat_map(|kind| kind.iter().rev().take(STRETCHED_OF_A_KIND));
    let mut longer: Vec<Word> = seeds.flat_map(stretched).filter(|word| word.len() <= LONGEST_STRETCHED).collect();
    if reference.size == 1 {
        longer = (0..=LONGEST_ONE_LETTER).map(|length| vec![Symbol::new(0); length]).collect();
    }
    longer.sort_by(by_length);
    longer.dedup();
    let tester = reference.tester();
    let mut budget = reference.limits.times(STRETCH_WORK);
    longer.retain(|word| word.len() >= sliced.roots.len() && tester.test_within(word, &mut budget) == Membership::Yes);
    words.extend(firsts.into_iter().chain(lasts).chain(longer));
    words.extend(probe::far_members(reference, reference.limits.length));
    words.sort_by(by_length);
    words.dedup();
    words
}

/// Much longer words that may be members if this one is.
pub fn stretched(word: &Word) -> Vec<Word> {
    let blocks = blocks_of(word);
    let mut words: Vec<Word> = (2..=MOST_COPIES).map(|copies| word.repeat(copies)).collect();
    words.push(spell(&blocks.iter().map(|&(letter, length)| (letter, 2 * length)).collect()));
    if blocks.len() <= MOST_VARIED_BLOCKS {
        // Each bit of `chosen` says whether one block grows.
        for chosen in 1..1usize << blocks.len() {
            for growth in STRETCHES {
                let mut longer = blocks.clone();
                for (index, (_, length)) in longer.iter_mut().enumerate() {
                    if chosen >> index & 1 == 1 {
                        *length += growth;
                    }
                }
                words.push(spell(&longer));
            }
        }
    }
    words
}

/// The members, then words of one letter, then the variants of each member in turn.
pub fn with_variants(members: &[Word], size: usize) -> impl Iterator<Item = Word> {
    let step = if size == 1 { 1 } else { ONE_LETTER_STEP };
    let lengths = (0..=LONGEST_ONE_LETTER).step_by(step);
    let letters = symbols(size.min(MOST_REPLACEMENTS));
    let one_letter = lengths.flat_map(move |length| letters.clone().map(move |letter| vec![letter; length]));
    let mut random = Random::new(VARIANT_SEED);
    let varied = members.iter().flat_map(move |word| variants(word, size, &mut random));
    members.iter().cloned().chain(one_letter).chain(varied)
}

/// The words that differ from this one in one or two blocks, or in one letter.
pub fn variants(word: &Word, size: usize, random: &mut Random) -> Vec<Word> {
    let blocks = blocks_of(word);
    let half = MOST_VARIED_BLOCKS / 2;
    let varied: Vec<usize> = (0..blocks.len()).filter(|&index| index < half || index + half >= blocks.len()).collect();
    let resized = |changes: &[(usize, usize)]| {
        let mut changed = blocks.clone();
        for &(index, length) in changes {
            changed[index].1 = length;
        }
        spell(&changed)
    };
    let mut words = Vec::new();
    let mut places = Vec::new();
    for &index in &varied {
        let length = blocks[index].1;
        let near = length.saturating_sub(STEP)..=length + STEP;
        words.extend(near.chain([0, 2 * length]).map(|new| resized(&[(index, new)])));
        for &other in varied.iter().filter(|&&other| other != index) {
            let other_length = blocks[other].1;
            words.push(resized(&[(index, length + 1), (other, other_length - 1)]));
            if index < other {
                words.push(resized(&[(index, length + 1), (other, other_length + 1)]));
            }
        }
        let start: usize = blocks[..index].iter().map(|&(_, length)| length).sum();
        places.extend([start, start + length - 1]);
        if start > 0 {
            let mut swapped = word.clone();
            swapped.swap(start - 1, start);
            words.push(swapped);
        }
    }
    if !word.is_empty() {
        places.extend((0..RANDOM_CHANGES).map(|_| random.below(word.len())));
    }
    let offset = random.below(size.max(1));
    for letter in (0..size.min(MOST_REPLACEMENTS)).map(|index| Symbol::new((offset + index) % size)) {
        words.extend([[&word[..], &[letter]].concat(), [&[letter], &word[..]].concat()]);
        words.extend(places.iter().map(|&place| [&word[..place], &[letter], &word[place + 1..]].concat()));
    }
    words.retain(|variant| variant != word);
    words.sort_by(by_length);
    words.dedup();
    words
}
