//! Words of the form `w1* ... wk*`: their automaton, and the transducer that counts the copies of each block.

use crate::model::cfg::Transducer;
use crate::model::{Budget, Dfa, Nfa, State, Symbol, Word, Work};
use similar::{Algorithm, DiffTag};

/// Guesses of a language's blocks stop at this many, since comparing exponents costs an exponential in their number.
pub const MOST_BLOCKS: usize = 7;

/// A word that is read once, or any number of times.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Once(&'a [Symbol]),
    Repeated(&'a [Symbol]),
}

pub fn repeated(blocks: &[Word]) -> Vec<Piece<'_>> {
    blocks.iter().map(|block| Piece::Repeated(block)).collect()
}

/// Reads the pieces in every possible way, and writes symbol i for each copy of the i-th repeated one.
/// No repeated piece may be empty.
pub fn counter(pieces: &[Piece]) -> Transducer {
    let mut counter = Transducer { start: State::new(0), accepting: vec![false], moves: Vec::new() };
    // The states in which all pieces so far are complete.
    let mut complete = vec![counter.start];
    let mut counted = 0;
    for piece in pieces {
        match *piece {
            Piece::Once(word) => complete = add_path(&mut counter, complete, word),
            Piece::Repeated(word) => {
                let (&last, front) = word.split_last().expect("a repeated piece is not empty");
                let end = add_state(&mut counter);
                complete.push(end);
                for from in add_path(&mut counter, complete.clone(), front) {
                    counter.moves.push((from, last, Some(Symbol::new(counted)), end));
                }
                counted += 1;
            }
        }
    }
    for state in complete {
        counter.accepting[state.index()] = true;
    }
    counter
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
    let parts = similar::capture_diff_slices(Algorithm::Lcs, left, right).into_iter().flat_map(|operation| {
        let (tag, lefts, rights) = operation.as_tag_tuple();
        left[lefts].iter().chain(if tag == DiffTag::Equal { &[] } else { &right[rights] })
    });
    parts.cloned().collect()
}
