//! The automaton of each atom, over symbols with marks for the atom's cuts.
//!
//! A scanner reads the word once and knows from the marks which spans the current symbol lies in. One that would need
//! unbounded memory gives up on a word at a fixed reach, and then says neither yes nor no.

use super::logic::{Attempt, Cut, Formula, Measure, Piece, Source, Span, Sum, Test, Unsupported, any_atom, small};
use super::marks::{Estimate, Marks, Tracks, minimal};
use super::regular;
use crate::model::{Budget, Dfa, Interner, State, Symbol, Word, symbols};
use std::collections::BTreeSet;
use std::hash::Hash;

/// A scanner that compares words remembers no more of one span than gives this many contents.
const MOST_CONTENTS: usize = 32;
/// Ranges of more words than this give no hint of how far to count.
const FEW_WORDS: usize = 256;

/// How far scanners follow what is not regular.
#[derive(Clone, Copy, PartialEq)]
pub struct Reach {
    /// How far a count may stray.
    count: i64,
    /// How long a span may be whose content matters.
    length: usize,
}

impl Reach {
    /// If a formula bounds its counts and lengths at all, it does so by about its own constants.
    pub fn worth_trying(formula: &Formula, width: usize) -> Vec<Reach> {
        let atoms = formula.atoms();
        let bound = |atom: &&Formula| match atom {
            Formula::Test(sum, Test::Zero | Test::NotNegative) => small(&sum.constant).map_or(0, i64::abs),
            Formula::In(_, dfa) if regular::few_words(dfa, width, FEW_WORDS).is_some() => dfa.size() as i64 - 2,
            Formula::All(_) | Formula::Any(_) | Formula::Not(_) | Formula::Exists(..) | any_atom!() => 0,
        };
        let largest = atoms.iter().map(bound).max().unwrap_or(0).max(0);
        let mut reaches = vec![Reach { count: 2 * largest + 1, length: 1 }];
        let longest = MOST_CONTENTS.ilog(width.max(2)) as usize;
        if atoms.iter().any(|atom| matches!(atom, Formula::Same(..))) {
            let lengths = 2..=longest.min(largest as usize);
            reaches.extend(lengths.map(|length| Reach { count: 2 * largest + 1, length }));
        }
        reaches
    }
}

struct Scanner<'a> {
    tracks: Tracks,
    ends: Span,
    budget: &'a mut Budget,
}

pub fn atom(atom: &Formula, ends: Span, width: usize, reach: Reach, budget: &mut Budget) -> Attempt<Estimate> {
    if atom.sources().iter().any(|source| matches!(source, Source::Outside(_))) {
        return Err(Unsupported);
    }
    let cuts = atom.free_cuts().into_iter().filter(|&cut| cut != ends.from && cut != ends.to);
    let mut scanner = Scanner { tracks: Tracks::new(cuts.collect(), width)?, ends, budget };
    match atom {
        Formula::Order(first, second) => scanner.order(*first, *second),
        Formula::Spells(span, word) => {
            let dfa = regular::only(word, scanner.budget)?;
            scanner.within(&[Piece::of(*span)], &dfa)
        }
        Formula::Repeats(span, word) => {
            let dfa = regular::copies_of(word, scanner.budget)?;
            scanner.within(&[Piece::of(*span)], &dfa)
        }
        Formula::In(pieces, dfa) => scanner.within(pieces, dfa),
        Formula::Same(left, right) => scanner.same(left, right, reach.length),
        Formula::Test(sum, test) => scanner.count(sum, *test, reach.count),
        Formula::Subsequence(..) | Formula::All(_) | Formula::Any(_) | Formula::Not(_) | Formula::Exists(..) => {
            Err(Unsupported)
        }
    }
}

/// Which cuts stand before the current symbol.
struct Passed<'a> {
    tracks: &'a Tracks,
    ends: Span,
    seen: Marks,
}

impl Passed<'_> {
    fn has(&self, cut: Cut) -> bool {
        cut == self.ends.from || self.seen & self.tracks.mark(cut) != 0
    }

    fn is_in(&self, source: Option<Source>) -> bool {
        matches!(source, Some(Source::Span(span)) if self.has(span.from) && !self.has(span.to))
    }
}

/// The states that a scanner can reach. State 0 is the start, and a missing move has a mark twice.
struct Graph<T> {
    states: Vec<T>,
    next: Vec<Option<usize>>,
}

impl Scanner<'_> {
    /// `cost` is the size of one state.
    fn explore<T: Clone + Eq + Hash>(
        &mut self,
        start: T,
        cost: usize,
        step: impl Fn(&T, Symbol, &Passed) -> T,
    ) -> Attempt<Graph<T>> {
        let mut states = Interner::default();
        states.intern((start, 0));
        let mut next = Vec::new();
        let mut current = 0;
        while let Some((state, seen)) = states.get(current).cloned() {
            for letter in symbols(self.tracks.letters()) {
                let (symbol, marks) = self.tracks.split(letter);
                if seen & marks != 0 {
                    self.budget.spend(1)?;
                    next.push(None);
                    continue;
                }
                self.budget.spend(4 + cost)?;
                let passed = Passed { tracks: &self.tracks, ends: self.ends, seen: seen | marks };
                next.push(Some(states.intern((step(&state, symbol, &passed), passed.seen))));
            }
            current += 1;
        }
        Ok(Graph { states: states.into_values().into_iter().map(|(state, _)| state).collect(), next })
    }

    /// `verdict` is `None` where the scanner has given up.
    fn estimate<T>(&mut self, graph: &Graph<T>, verdict: impl Fn(&T) -> Option<bool>) -> Attempt<Estimate> {
        let width = self.tracks.letters();
        let verdicts: Vec<Option<bool>> = graph.states.iter().map(verdict).collect();
        let moves = graph.next.iter().map(|to| to.map_or(Dfa::DEAD, |to| State::new(to + 1)));
        let next: Vec<State> = std::iter::repeat_n(Dfa::DEAD, width).chain(moves).collect();
        let mut automaton = |otherwise: bool| {
            let accepting = [false].into_iter().chain(verdicts.iter().map(|verdict| verdict.unwrap_or(otherwise)));
            minimal(
                &Dfa { width, start: State::new(1), next: next.clone(), accepting: accepting.collect() },
                self.budget,
            )
        };
        let sure = automaton(false)?;
        let possible = if verdicts.contains(&None) { automaton(true)? } else { sure.clone() };
        Ok(Estimate { tracks: self.tracks.clone(), sure, possible })
    }

    fn order(&mut self, first: Cut, second: Cut) -> Attempt<Estimate> {
        let graph = self.explore(true, 0, |&holds, _, passed| holds && (passed.has(first) || !passed.has(second)))?;
        self.estimate(&graph, |&holds| Some(holds))
    }

    /// The pieces need not stand in the word in their own order, so each keeps where it leads from every state.
    fn within(&mut self, pieces: &[Piece], dfa: &Dfa) -> Attempt<Estimate> {
        let starts = |(index, piece): (usize, &Piece)| match piece {
            Piece::Fixed(_) => Vec::new(),
            Piece::Forward(_) if index == 0 => vec![dfa.start],
            Piece::Forward(_) | Piece::Backward(_) => dfa.states().collect(),
        };
        let start: Vec<Vec<State>> = pieces.iter().enumerate().map(starts).collect();
        let cost = start.iter().map(|leads| 4 + leads.len() / 2).sum();
        let graph = self.explore(start, cost, |leads, symbol, passed| {
            let advance = |(piece, leads): (&Piece, &Vec<State>)| match piece {
                _ if !passed.is_in(piece.source()) => leads.clone(),
                Piece::Backward(_) => dfa.states().map(|state| leads[dfa.step(state, symbol).index()]).collect(),
                Piece::Forward(_) | Piece::Fixed(_) => leads.iter().map(|&state| dfa.step(state, symbol)).collect(),
            };
            pieces.iter().zip(leads).map(advance).collect()
        })?;
        self.budget.spend(graph.states.len() * pieces.iter().map(fixed_length).sum::<usize>())?;
        self.estimate(&graph, |leads| {
            let mut state = dfa.start;
            for (index, piece) in pieces.iter().enumerate() {
                state = match piece {
                    Piece::Fixed(word) => dfa.run(state, word),
                    Piece::Forward(_) if index == 0 => leads[0][0],
                    Piece::Forward(_) | Piece::Backward(_) => leads[index][state.index()],
                };
            }
            Some(dfa.is_final(state))
        })
    }

    /// Remembers each span's content, as long as that is short.
    fn same(&mut self, left: &[Piece], right: &[Piece], longest: usize) -> Attempt<Estimate> {
        let mut sources: Vec<Source> = left.iter().chain(right).filter_map(Piece::source).collect();
        sources.sort();
        sources.dedup();
        let graph =
            self.explore(vec![Some(Word::new()); sources.len()], 8 * sources.len(), |contents, symbol, passed| {
                let extend = |(&source, content): (&Source, &Option<Word>)| match content {
                    _ if !passed.is_in(Some(source)) => content.clone(),
                    Some(word) if word.len() < longest => Some([&word[..], &[symbol]].concat()),
                    Some(_) | None => None,
                };
                sources.iter().zip(contents).map(extend).collect()
            })?;
        self.budget.spend(graph.states.len() * left.iter().chain(right).map(fixed_length).sum::<usize>())?;
        // The word if it is known, or else a length that it has at least.
        let spell = |pieces: &[Piece], contents: &[Option<Word>]| {
            let mut word = Word::new();
            let mut forgotten = 0;
            for piece in pieces {
                let content = sources.iter().position(|&own| Some(own) == piece.source()).map(|index| &contents[index]);
                match (piece, content) {
                    (Piece::Fixed(fixed), _) => word.extend(fixed),
                    (Piece::Forward(_), Some(Some(known))) => word.extend(known),
                    (Piece::Backward(_), Some(Some(known))) => word.extend(known.iter().rev()),
                    _ => forgotten += longest + 1,
                }
            }
            if forgotten == 0 { Ok(word) } else { Err(word.len() + forgotten) }
        };
        self.estimate(&graph, |contents| match (spell(left, contents), spell(right, contents)) {
            (Ok(left), Ok(right)) => Some(left == right),
            (Ok(known), Err(least)) | (Err(least), Ok(known)) if known.len() < least => Some(false),
            _ => None,
        })
    }

    /// Keeps the sum until what can still be added no longer matters, or until it strays beyond `reach`.
    fn count(&mut self, sum: &Sum, test: Test, reach: i64) -> Attempt<Estimate> {
        let mut terms = Vec::new();
        for (measure, weight) in &sum.weights {
            let Measure::Count(source, needle) = measure else { return Err(Unsupported) };
            terms.push((*source, needle, small(weight)?));
        }
        // For each term, how much of its needle has just been read, and what the last symbol added in all.
        let cost = terms.iter().map(|(_, needle, _)| 2 + needle.len().pow(2)).sum();
        let control = self.explore((vec![0; terms.len()], 0), cost, |(matched, _), symbol, passed| {
            let mut next = vec![0; terms.len()];
            let mut gain = 0;
            for (index, &(source, needle, weight)) in terms.iter().enumerate() {
                if passed.is_in(Some(source)) {
                    let recent = [&needle[..matched[index]], &[symbol]].concat();
                    gain += if recent.ends_with(needle) { weight } else { 0 };
                    next[index] = (0..needle.len()).rfind(|&length| recent.ends_with(&needle[..length])).unwrap_or(0);
                }
            }
            (next, gain)
        })?;
        let gains: Vec<i64> = control.states.iter().map(|&(_, gain)| gain).collect();
        let losses: Vec<i64> = gains.iter().map(|gain| -gain).collect();
        let most = self.greatest_totals(&control, &gains)?;
        let least = self.greatest_totals(&control, &losses)?;
        let start = small(&sum.constant)?;
        let heaviest = gains.iter().map(|gain| gain.abs()).max().unwrap_or(0);
        let slack = most.iter().chain(&least).flatten().max().copied().unwrap_or(0);
        let bound = start.abs() + slack + heaviest * (reach + 1);
        let settle = |at: usize, value: i64| {
            let stays_below = most[at].is_some_and(|gain| value + gain < 0);
            let stays_from = |floor: i64| least[at].is_some_and(|loss| value - loss >= floor);
            match test {
                Test::MultipleOf(modulus) => Tally::Open(value.rem_euclid(modulus)),
                _ if stays_below => Tally::Settled(false),
                Test::Zero if stays_from(1) => Tally::Settled(false),
                Test::NotNegative if stays_from(0) => Tally::Settled(true),
                _ if value.abs() > bound => Tally::Lost,
                Test::Zero | Test::NotNegative | Test::Is(_) => Tally::Open(value),
            }
        };
        let letters = self.tracks.letters();
        let mut states = Interner::default();
        states.intern((0, settle(0, start)));
        let mut next = Vec::new();
        let mut current = 0;
        while let Some(&(at, tally)) = states.get(current) {
            current += 1;
            self.budget.spend(8 + 2 * letters)?;
            for to in &control.next[at * letters..][..letters] {
                next.push(to.map(|to| match tally {
                    Tally::Open(value) => states.intern((to, settle(to, value + gains[to]))),
                    Tally::Settled(_) | Tally::Lost => states.intern((to, tally)),
                }));
            }
        }
        self.estimate(&Graph { states: states.into_values(), next }, |&(_, tally)| match tally {
            Tally::Open(value) => Some(test.passes(value)),
            Tally::Settled(truth) => Some(truth),
            Tally::Lost => None,
        })
    }

    /// For each state, the most that any rest of the word can gain, if there is a most (Bellman and Ford).
    fn greatest_totals<T>(&mut self, graph: &Graph<T>, gains: &[i64]) -> Attempt<Vec<Option<i64>>> {
        let letters = self.tracks.letters().max(1);
        let targets = |row: &[Option<usize>]| row.iter().flatten().copied().collect::<BTreeSet<_>>();
        let successors: Vec<_> = graph.next.chunks(letters).map(targets).collect();
        let mut totals = vec![Some(0); gains.len()];
        for round in 0.. {
            let mut has_changed = false;
            for (from, successors) in successors.iter().enumerate().rev() {
                self.budget.spend(1 + successors.len() / 2)?;
                let best = successors.iter().try_fold(0, |best: i64, &to| Some(best.max(totals[to]? + gains[to])));
                if totals[from].is_some() && best != totals[from] {
                    // Whatever still grows after as many rounds as there are states can reach a cycle that gains.
                    totals[from] = if round > gains.len() { None } else { best };
                    has_changed = true;
                }
            }
            if !has_changed {
                break;
            }
        }
        Ok(totals)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Tally {
    Open(i64),
    Settled(bool),
    Lost,
}

fn fixed_length(piece: &Piece) -> usize {
    if let Piece::Fixed(word) = piece { word.len() } else { 1 }
}
