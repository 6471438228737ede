//! Digests that are equal for equal languages, whatever described them.

use super::slices::{Node, Sliced};
use crate::model::Dfa;
use sha2::{Digest, Sha256};

/// A slice's digest keeps 128 bits, because a sealed exercise stores one for each length.
const DIGITS_OF_A_SLICE: usize = 32;

pub fn hex(bytes: &[u8]) -> String {
    let digit = |value: u8| char::from(b"0123456789abcdef"[usize::from(value)]);
    bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 0xf)]).collect()
}

/// The digest of some byte strings, each with its length so that their borders count.
pub fn of_parts<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.len() as u64).to_le_bytes());
        hasher.update(part);
    }
    hex(&hasher.finalize())
}

/// The digest of an automaton that [`Dfa::minimal`] made.
pub fn of_automaton(dfa: &Dfa, salt: &str) -> String {
    let numbers = [dfa.width, dfa.start.index()].into_iter().chain(dfa.next.iter().map(|state| state.index()));
    let table: Vec<u8> = numbers.flat_map(|number| (number as u32).to_le_bytes()).collect();
    let accepting: Vec<u8> = dfa.accepting.iter().map(|&accepting| u8::from(accepting)).collect();
    of_parts([salt.as_bytes(), &table, &accepting])
}

/// One digest for each length: a Merkle hash of the slice, whose graph is canonical.
pub fn of_slices(sliced: &Sliced, salt: &str) -> Vec<String> {
    let mut hashes: Vec<[u8; 32]> = Vec::with_capacity(sliced.nodes.count());
    for node in sliced.nodes.all() {
        let mut hasher = Sha256::new().chain_update([u8::from(node == Node::EPSILON)]);
        for &(symbol, child) in sliced.nodes.edges(node) {
            hasher.update((symbol.index() as u32).to_le_bytes());
            hasher.update(hashes[child.index()]);
        }
        hashes.push(hasher.finalize().into());
    }
    let digest = |(length, root): (usize, &Node)| {
        of_parts([salt.as_bytes(), &(length as u64).to_le_bytes(), &hashes[root.index()]])[..DIGITS_OF_A_SLICE]
            .to_owned()
    };
    sliced.roots.iter().enumerate().map(digest).collect()
}
