//! Walks two deterministic automata in step, breadth first, so that each pair of states is met with its first word.

use crate::model::{Dfa, Interner, State, Word, symbols};

/// A pair that is further away would have a word too long to follow by hand.
const MOST_PAIRS: usize = 2_000;

/// What `found` first says of a pair and its word. The words are over the first `size` symbols.
pub fn first_pair<T>(
    automata: [&Dfa; 2],
    start: (State, State),
    size: usize,
    mut found: impl FnMut((State, State), &Word) -> Option<T>,
) -> Option<T> {
    let mut seen = Interner::default();
    let mut words = vec![Word::new()];
    seen.intern(start);
    for entry in 0..MOST_PAIRS {
        let pair = *seen.get(entry)?;
        if let Some(result) = found(pair, &words[entry]) {
            return Some(result);
        }
        for symbol in symbols(size) {
            if seen.intern((automata[0].step(pair.0, symbol), automata[1].step(pair.1, symbol))) == words.len() {
                words.push([&words[entry][..], &[symbol]].concat());
            }
        }
    }
    None
}
