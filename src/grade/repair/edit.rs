//! Changes to an answer's list of moves, rules or tokens, and what a kind of answer must offer to be changed.

use super::samples::{Batch, Positions};
use super::site::Site;
use crate::model::{Budget, Model, State, Work};
use crate::notation::Span;
use std::ops::Range;

/// More edits of one answer could not be tried within the budget anyway.
pub const MOST_EDITS: usize = 12_000;
/// A longer right side or stack word has too many neighbours.
const LONGEST_ROW: usize = 12;

/// Puts new parts in the place of some old ones.
#[derive(Clone)]
pub struct Splice<P> {
    pub old: Range<usize>,
    pub new: Vec<P>,
}

/// What a student would count as one change.
#[derive(Clone)]
pub enum Edit<P> {
    Splice(Splice<P>),
    /// Puts a pair of brackets around some tokens.
    Wrap(Splice<P>, Splice<P>),
    /// Makes a final state ordinary, or the other way round.
    Flip(State),
}

impl<P> Edit<P> {
    pub fn replace(index: usize, part: P) -> Self {
        Edit::Splice(Splice { old: index..index + 1, new: vec![part] })
    }

    pub fn remove(index: usize) -> Self {
        Edit::Splice(Splice { old: index..index + 1, new: Vec::new() })
    }

    pub fn insert(index: usize, parts: Vec<P>) -> Self {
        Edit::Splice(Splice { old: index..index, new: parts })
    }

    pub fn splices(&self) -> impl Iterator<Item = &Splice<P>> {
        let both = match self {
            Edit::Splice(only) => [Some(only), None],
            Edit::Wrap(open, close) => [Some(open), Some(close)],
            Edit::Flip(_) => [None, None],
        };
        both.into_iter().flatten()
    }

    pub fn flipped(&self) -> Option<State> {
        match self {
            Edit::Flip(state) => Some(*state),
            Edit::Splice(_) | Edit::Wrap(..) => None,
        }
    }
}

/// An answer with some edits made. It borrows its parts, because most variants are dropped after one look.
pub struct Variant<'a, P> {
    pub parts: Vec<&'a P>,
    pub flips: Vec<State>,
    /// Room for putting the edits in order.
    splices: Vec<&'a Splice<P>>,
}

impl<'a, P> Variant<'a, P> {
    pub fn empty() -> Self {
        Variant { parts: Vec::new(), flips: Vec::new(), splices: Vec::new() }
    }

    /// There is none if two of the edits change the same part.
    pub fn new(original: &'a [P], edits: &[&'a Edit<P>]) -> Option<Self> {
        let mut variant = Variant::empty();
        variant.remake(original, edits)?;
        Some(variant)
    }

    /// As [`Variant::new`], in the memory of an earlier variant.
    pub fn remake(&mut self, original: &'a [P], edits: &[&'a Edit<P>]) -> Option<&Self> {
        self.parts.clear();
        self.flips.clear();
        self.splices.clear();
        for edit in edits {
            match edit {
                Edit::Splice(splice) => self.splices.push(splice),
                Edit::Wrap(open, close) => self.splices.extend([open, close]),
                Edit::Flip(state) => self.flips.push(*state),
            }
        }
        self.splices.sort_by_key(|splice| (splice.old.start, splice.old.end));
        let added: usize = self.splices.iter().map(|splice| splice.new.len()).sum();
        self.parts.reserve(original.len() + added);
        let mut done = 0;
        for splice in &self.splices {
            self.parts.extend(original.get(done..splice.old.start)?);
            self.parts.extend(&splice.new);
            done = splice.old.end;
        }
        self.parts.extend(&original[done..]);
        Some(self)
    }
}

/// A kind of answer that can be edited.
pub trait Editable {
    type Part: Clone;

    fn parts(&self) -> &[Self::Part];

    /// Whether one more part never loses a word. A change to a part then keeps all words that do without that part.
    fn only_grows(&self) -> bool;

    /// Every single edit, with the likelier and less intrusive ones first.
    fn edits(&self) -> Vec<Edit<Self::Part>>;

    /// The ends of the words that a variant accepts, or nothing if it is not well formed.
    fn accepted(&self, variant: &Variant<Self::Part>, batch: &Batch, budget: &mut Budget) -> Work<Option<Positions>>;

    fn rebuilt(&self, variant: &Variant<Self::Part>) -> Option<Model>;

    /// Where an edit is, without saying what it does.
    fn site(&self, edit: &Edit<Self::Part>) -> Site;

    /// The edits as replacements in the student's file. They may be wrong, as the patched file is read and checked.
    fn patches(&self, edits: &[&Edit<Self::Part>], text: &str) -> Option<Vec<(Span, String)>>;

    fn edited(&self, edits: &[&Edit<Self::Part>]) -> Option<Model> {
        self.rebuilt(&Variant::new(self.parts(), edits)?)
    }
}

/// The sequences with one element replaced, dropped, added, or swapped with the next.
pub fn neighbours<T: Copy + PartialEq>(row: &[T], choices: &[T]) -> Vec<Vec<T>> {
    let spliced = |from: usize, to: usize, new: &[T]| [&row[..from], new, &row[to..]].concat();
    // A long row only gets an element added at its front.
    let length = if row.len() > LONGEST_ROW { 0 } else { row.len() };
    let dropped = (0..length).map(|at| spliced(at, at + 1, &[]));
    let replaced = (0..length).flat_map(|at| choices.iter().map(move |&choice| spliced(at, at + 1, &[choice])));
    let added = (0..=length).flat_map(|at| choices.iter().map(move |&choice| spliced(at, at, &[choice])));
    let swapped = (1..length).map(|at| spliced(at - 1, at + 1, &[row[at], row[at - 1]]));
    replaced.chain(dropped).chain(added).chain(swapped).filter(|new| new != row).collect()
}
