//! Words of the form `w1* ... wk*`: their automaton, and the transducer that counts the copies of each block.
//!
//! The transducer has a path for each block, which can be entered wherever all blocks before it are complete. It
//! guesses where one block ends and the next begins, so its moves number up to the square of the blocks.

use crate::model::cfg::Transducer;
use crate::model::{Budget, Dfa, Nfa, State, Symbol, Word, Work};
use similar::{Algorithm, DiffTag};

/// Guesses of a language's blocks stop at this many, since comparing exponents costs an exponential in their number.
pub const MOST_BLOCKS: usize = 7;

/// Something that is read once, or any number of times.
#[derive(Clone)]
pub enum Piece<'a> {
    Once(&'a [Symbol]),
    Repeated(&'a [Symbol]),
    /// A word and then some pieces, all of that repeated.
    Rounds(&'a [Symbol], Vec<Piece<'a>>),
}

pub fn repeated(blocks: &[Word]) -> Vec<Piece<'_>> {
    blocks.iter().map(|block| Piece::Repeated(block)).collect()
}

/// Reads the pieces in every possible way, and writes symbol i for each copy of the i-th repeated one, in the order in
/// which they start. No repeated word may be empty.
pub fn counter(pieces: &[Piece]) -> Transducer {
    let mut counter = Transducer { start: State::new(0), accepting: vec![false], moves: Vec::new() };
    let start = vec![counter.start];
    for state in add_pieces(&mut counter, start, pieces, &mut 0) {
        counter.accepting[state.index()] = true;
    }
    counter
}

/// Goes on from the states in which all earlier pieces are `complete`, and returns those in which these are too.
fn add_pieces(counter: &mut Transducer, mut complete: Vec<State>, pieces: &[Piece], counted: &mut usize) -> Vec<State> {
    for piece in pieces {
        let (word, rest) = match piece {
            Piece::Once(word) => {
                complete = add_path(counter, complete, word);
                continue;
            }
            Piece::Repeated(word) => (word, &[][..]),
            Piece::Rounds(word, rest) => (word, &rest[..]),
        };
        let (&last, front) = word.split_last().expect("a repeated word is not empty");
        let written = Symbol::new(*counted);
        *counted += 1;
        let end = add_state(counter);
        complete.extend(add_pieces(counter, vec![end], rest, counted));
        for from in add_path(counter, complete.clone(), front) {
            counter.moves.push((from, last, Some(written), end));
        }
    }
    complete
}

fn add_state(counter: &mut Transducer) -> State {
    counter.accepting.push(false);
    State::new(counter.accepting.len() - 1)
}

/// Adds moves that read `word` from each of `sources` and write nothing. Returns where they end.
fn add_path(counter: &mut Transducer, mut sources: Vec<State>, word: &[Symbol]) -> Vec<State> {
    for &symbol in word {
        let to = add_state(counter);
        counter.moves.extend(sources.iter().map(|&from| (from, symbol, None, to)));
        sources = vec![to];
    }
    sources
}

/// The automaton of `w1* ... wk*`.
pub fn automaton(blocks: &[Word], budget: &mut Budget) -> Work<Dfa> {
    let Transducer { start, accepting, moves } = counter(&repeated(blocks));
    let mut nfa = Nfa { starts: vec![start], edges: vec![Vec::new(); accepting.len()], accepting };
    for (from, read, _, to) in moves {
        nfa.add_edge(from, Some(read), to);
    }
    nfa.determinise(budget)
}

/// A short list that has the blocks of both lists in their order.
pub fn supersequence(left: &[Word], right: &[Word]) -> Vec<Word> {
    let mut blocks = Vec::new();
    for operation in similar::capture_diff_slices(Algorithm::Lcs, left, right) {
        let (tag, lefts, rights) = operation.as_tag_tuple();
        blocks.extend_from_slice(&left[lefts]);
        if tag != DiffTag::Equal {
            blocks.extend_from_slice(&right[rights]);
        }
    }
    blocks
}
