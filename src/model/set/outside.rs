//! Removes a quantifier over a word that is no part of the word being read, as in "there is a u with wu in L".
//!
//! The atoms that mention u can tell only finitely many kinds of word apart: an automaton sees how u moves its states,
//! and a count matters only up to a bound or a remainder. One word of each kind is found breadth first, and the formula
//! becomes a choice among them. There can be as many kinds as the automata have transformations.

use super::logic::{
    Attempt, Formula, Measure, Piece, Source, Sum, Test, Unknown, Unsupported, fixed, occurrences, small,
};
use super::regular;
use crate::model::{Budget, Dfa, Interner, Language, Nfa, State, Symbol, Word, symbols};
use num_traits::Signed;
use std::sync::Arc;

/// Something about a word that the formula can see, kept up to date symbol by symbol.
enum Observer<'a> {
    /// Where reading the word leads from each of these states.
    Forward(&'a Dfa, Vec<State>),
    /// Where reading it backwards leads from each state.
    Backward(&'a Dfa),
    /// The count of a symbol, or the length, modulo a number.
    Remainder(&'a [Symbol], usize),
    /// The same up to a bound.
    Bounded(&'a [Symbol], usize),
}

impl Observer<'_> {
    fn start(&self) -> Vec<usize> {
        match self {
            Observer::Forward(_, states) => states.iter().map(|state| state.index()).collect(),
            Observer::Backward(dfa) => (0..dfa.size()).collect(),
            Observer::Remainder(..) | Observer::Bounded(..) => vec![0],
        }
    }

    fn step(&self, seen: &[usize], symbol: Symbol) -> Vec<usize> {
        let gain = |needle: &[Symbol]| usize::from(needle.is_empty() || needle == [symbol]);
        match self {
            Observer::Forward(dfa, _) => seen.iter().map(|&at| dfa.step(State::new(at), symbol).index()).collect(),
            Observer::Backward(dfa) => dfa.states().map(|state| seen[dfa.step(state, symbol).index()]).collect(),
            Observer::Remainder(needle, modulus) => vec![(seen[0] + gain(needle)) % modulus],
            Observer::Bounded(needle, bound) => vec![(seen[0] + gain(needle)).min(*bound)],
        }
    }
}

/// The kinds of word, as an automaton whose state `i` has `examples[i]` among its words.
struct Kinds {
    examples: Vec<Word>,
    moves: Vec<(State, Symbol, State)>,
}

/// A formula that holds exactly when `formula` does for some word over `size` symbols in place of `unknown`.
pub fn some_word(unknown: Unknown, formula: Formula, size: usize, budget: &mut Budget) -> Attempt<Formula> {
    let source = Source::Outside(unknown);
    let mentions = |part: &Formula| part.atoms().iter().any(|atom| atom.sources().contains(&source));
    if let Formula::Any(cases) = formula {
        let cases = cases.into_iter().map(|case| some_word(unknown, case, size, budget));
        return Ok(Formula::any(cases.collect::<Attempt<Vec<_>>>()?));
    }
    let (mut bound, mut rest): (Vec<_>, Vec<_>) = formula.into_conjuncts().into_iter().partition(mentions);
    let alone = [Piece::Forward(source)];
    let is_scattered = |part: &Formula| matches!(part, Formula::Subsequence(a, b) if (*a == alone) != (*b == alone));
    let scattered = bound.iter().position(is_scattered).map(|index| bound.remove(index));
    let body = Formula::all(bound);
    let kinds = kinds(&observers(&body, source)?, size, budget)?;
    // The kinds for which the same remains to be said.
    let mut groups: Vec<(Formula, Vec<State>)> = Vec::new();
    for (kind, example) in kinds.examples.iter().enumerate() {
        budget.spend(body.cost() * (2 + groups.len() / 4) + example.len())?;
        let instance = with_word(&body, source, example, budget)?;
        match groups.iter_mut().find(|(known, _)| *known == instance) {
            Some((_, members)) => members.push(State::new(kind)),
            None => groups.push((instance, vec![State::new(kind)])),
        }
    }
    let mut cases = Vec::new();
    for (instance, members) in groups.into_iter().filter(|(instance, _)| *instance != Formula::FALSE) {
        let link = match &scattered {
            Some(atom) => scattered_link(atom, source, &kinds, &members, budget)?,
            None => Formula::TRUE,
        };
        cases.push(Formula::all([link, instance]));
    }
    rest.push(Formula::any(cases));
    Ok(Formula::all(rest))
}

fn observers(formula: &Formula, source: Source) -> Attempt<Vec<Observer<'_>>> {
    let mut observers = Vec::new();
    for atom in formula.atoms().into_iter().filter(|atom| atom.sources().contains(&source)) {
        match atom {
            Formula::In(pieces, dfa) => {
                for (index, piece) in pieces.iter().enumerate().filter(|(_, piece)| piece.source() == Some(source)) {
                    observers.push(match (piece, fixed(&pieces[..index])) {
                        (Piece::Backward(_), _) => Observer::Backward(dfa),
                        (_, Some(before)) => Observer::Forward(dfa, vec![dfa.run(dfa.start, &before)]),
                        (_, None) => Observer::Forward(dfa, dfa.states().collect()),
                    });
                }
            }
            Formula::Test(sum, test) => count_observers(sum, *test, source, &mut observers)?,
            Formula::All(_)
            | Formula::Any(_)
            | Formula::Not(_)
            | Formula::Exists(..)
            | Formula::Order(..)
            | Formula::Spells(..)
            | Formula::Repeats(..)
            | Formula::Same(..)
            | Formula::Subsequence(..) => return Err(Unsupported),
        }
    }
    Ok(observers)
}

fn count_observers<'a>(sum: &'a Sum, test: Test, source: Source, observers: &mut Vec<Observer<'a>>) -> Attempt<()> {
    let only_counts = sum.weights.keys().all(|measure| matches!(measure, Measure::Count(..)));
    let one_sign = sum.weights.values().all(Signed::is_positive) || sum.weights.values().all(Signed::is_negative);
    for measure in sum.weights.keys() {
        let needle = match measure {
            Measure::Count(own, needle) if *own == source => needle,
            Measure::Count(..) | Measure::Number(_) => continue,
            Measure::Value(..) => return Err(Unsupported),
        };
        observers.push(match test {
            _ if needle.len() > 1 => return Err(Unsupported),
            Test::MultipleOf(modulus) => Observer::Remainder(needle, modulus as usize),
            Test::Zero | Test::NotNegative if only_counts && one_sign => {
                Observer::Bounded(needle, small(&sum.constant)?.unsigned_abs() as usize + 1)
            }
            Test::Zero | Test::NotNegative | Test::Is(_) => return Err(Unsupported),
        });
    }
    Ok(())
}

fn kinds(observers: &[Observer], size: usize, budget: &mut Budget) -> Attempt<Kinds> {
    let mut seen: Interner<Vec<Vec<usize>>> = Interner::default();
    seen.intern(observers.iter().map(Observer::start).collect());
    let mut kinds = Kinds { examples: vec![Word::new()], moves: Vec::new() };
    let cost: usize = seen[0].iter().map(|view| 16 + 4 * view.len()).sum();
    let mut current = 0;
    while let Some(views) = seen.get(current).cloned() {
        for symbol in symbols(size) {
            budget.spend(16 + cost + kinds.examples[current].len())?;
            let next = observers.iter().zip(&views).map(|(observer, view)| observer.step(view, symbol));
            let next = seen.intern(next.collect());
            if next == kinds.examples.len() {
                kinds.examples.push([&kinds.examples[current][..], &[symbol]].concat());
            }
            kinds.moves.push((State::new(current), symbol, State::new(next)));
        }
        current += 1;
    }
    Ok(kinds)
}

fn with_word(formula: &Formula, source: Source, word: &Word, budget: &mut Budget) -> Attempt<Formula> {
    let known = Piece::Fixed(word.clone());
    let piece = |piece: &Piece| match piece {
        Piece::Forward(own) if *own == source => known.clone(),
        Piece::Backward(own) if *own == source => known.reversed(),
        other @ (Piece::Fixed(_) | Piece::Forward(_) | Piece::Backward(_)) => other.clone(),
    };
    let measure = |measure: &Measure| match measure {
        Measure::Count(own, needle) if *own == source => {
            occurrences(needle, std::slice::from_ref(&known)).expect("one piece has a count")
        }
        other @ (Measure::Count(..) | Measure::Value(..) | Measure::Number(_)) => Sum::of(other.clone()),
    };
    formula.map_atoms(&mut |atom| match atom {
        _ if !atom.sources().contains(&source) => Ok(atom.clone()),
        Formula::In(pieces, dfa) => absorbing_ends(pieces.iter().map(piece).collect(), dfa, budget),
        Formula::Test(sum, test) => Formula::test(&sum.map(&measure), *test),
        Formula::All(_)
        | Formula::Any(_)
        | Formula::Not(_)
        | Formula::Exists(..)
        | Formula::Order(..)
        | Formula::Spells(..)
        | Formula::Repeats(..)
        | Formula::Same(..)
        | Formula::Subsequence(..) => Err(Unsupported),
    })
}

/// Moves fixed words at either end into the automaton, so that kinds which act alike there give equal formulas.
fn absorbing_ends(mut pieces: Vec<Piece>, dfa: &Dfa, budget: &mut Budget) -> Attempt<Formula> {
    let mut dfa = dfa.clone();
    while let Some(Piece::Fixed(word)) = pieces.first() {
        dfa.start = dfa.run(dfa.start, word);
        pieces.remove(0);
    }
    while let Some(Piece::Fixed(word)) = pieces.last() {
        budget.spend(dfa.size() * word.len())?;
        dfa.accepting = dfa.states().map(|state| dfa.is_final(dfa.run(state, word))).collect();
        pieces.pop();
    }
    budget.spend(8 * dfa.next.len())?;
    let dfa = dfa.minimal();
    Ok(if dfa.start == Dfa::DEAD { Formula::FALSE } else { Formula::within(pieces, Arc::new(dfa)) })
}

/// That the other word of a subsequence atom has, or lies in, a word of one of these kinds.
fn scattered_link(
    atom: &Formula,
    source: Source,
    kinds: &Kinds,
    members: &[State],
    budget: &mut Budget,
) -> Attempt<Formula> {
    let Formula::Subsequence(part, whole) = atom else { return Err(Unsupported) };
    let is_part = *part == [Piece::Forward(source)];
    let other = if is_part { whole } else { part };
    if other.iter().any(|piece| piece.source() == Some(source)) {
        return Err(Unsupported);
    }
    let mut nfa = Nfa { starts: vec![State::new(0)], ..Nfa::default() };
    for _ in &kinds.examples {
        nfa.add_state(false);
    }
    for member in members {
        nfa.accepting[member.index()] = true;
    }
    for &(from, symbol, to) in &kinds.moves {
        nfa.add_edge(from, Some(symbol), to);
        if is_part {
            nfa.add_edge(from, Some(symbol), from);
        } else {
            nfa.add_edge(from, None, to);
        }
    }
    Ok(Formula::within(other.clone(), Arc::new(regular::automaton(&Language::Regular(nfa), budget)?)))
}
