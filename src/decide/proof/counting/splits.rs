//! Checks that every word of a variable's shape splits as one of its rules does.
//!
//! The search reads all words of the shape at once. It follows the height, blurred far from zero, and the set of places
//! that some split can have reached. A variable is entered only at an exact height, and is stayed in or left only if
//! that is right for every height that the blurred one stands for, so each split that is found is a true one. Fewer
//! places are harder to finish from, so a set that contains an earlier one at the same height is not followed.

use super::shape::{REACH, Shape, UNBOUNDED, Weights};
use crate::decide::proof::rows::{self, Occurrence, Treatment};
use crate::model::{Budget, Dfa, Item, State, Symbol, Variable, Work};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// Variables that are not exact are written out this many levels deep, if they embed themselves.
const DEEPEST_UNFOLDING: usize = 2;
/// A step allocates its places and looks up its point. Each place is sorted, and sought in the earlier sets there.
const WORK_OF_A_STEP: usize = 8;
const WORK_OF_A_PLACE: usize = 2;
const SETS_TO_A_UNIT: usize = 4;
/// How far from zero a variable may be entered. Most splits lie near it, where far fewer heights must be kept apart.
const REACHES: [i64; 2] = [2, REACH];

pub struct Splits<'a> {
    pub weights: &'a Weights,
    pub shapes: &'a [Shape],
    pub bodies: &'a [Vec<&'a [Item]>],
    /// The variables that are assumed to derive every word of their shape.
    pub exact: Vec<bool>,
}

/// How far a split has come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// In this state of the rows' automaton.
    Between(State),
    Within(Call),
}

/// A variable that was entered at the height `base` and with some remainder, and leads to the state `then`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Call {
    variable: Variable,
    base: i8,
    remainder: u8,
    then: State,
}

/// The end of a prefix.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    height: i64,
    remainder: u8,
    letter: Option<usize>,
}

/// How exactly heights are followed.
#[derive(Clone, Copy)]
struct Focus {
    reach: i64,
}

impl Focus {
    /// Heights nearer to zero than this are exact, and this one stands for all further ones on its side.
    fn blurred(self) -> i64 {
        2 * self.reach + 1
    }

    /// The least and most that a height stands for.
    fn extent(self, height: i64) -> (i64, i64) {
        // Twice the bound is still unbounded once the height at which a variable was entered is taken off.
        let least = if height == -self.blurred() { -2 * UNBOUNDED } else { height };
        let most = if height == self.blurred() { 2 * UNBOUNDED } else { height };
        (least, most)
    }
}

impl Splits<'_> {
    /// Whether every word of the variable's shape is shown to split.
    pub fn cover(&self, variable: Variable, budget: &mut Budget) -> Work<bool> {
        let rows = self.rows(variable, budget)?;
        for reach in REACHES {
            if self.cover_by(&rows, &self.shapes[variable.index()], Focus { reach }, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn cover_by(&self, rows: &Dfa, shape: &Shape, focus: Focus, budget: &mut Budget) -> Work<bool> {
        let calls = self.calls(rows);
        let mut seen: FxHashMap<Point, Vec<Vec<Place>>> = FxHashMap::default();
        let origin = Point { height: 0, remainder: 0, letter: None };
        let mut queue = VecDeque::from([(origin, vec![Place::Between(rows.start)])]);
        while let Some((from, places)) = queue.pop_front() {
            for to in self.next_points(shape, from, focus) {
                let reached = self.step(rows, &calls, &places, from, to, focus);
                let earlier = seen.entry(to).or_default();
                let work_of_a_place = WORK_OF_A_PLACE + earlier.len() / SETS_TO_A_UNIT;
                budget.spend(WORK_OF_A_STEP + places.len() + reached.len() * work_of_a_place)?;
                let (least, most) = focus.extent(to.height);
                let may_end = to.letter.is_some_and(|last| shape.may_end_with(last))
                    && shape.totals.has_any(least, most)
                    && shape.may_leave(to.remainder);
                let is_finished = |place: &Place| matches!(*place, Place::Between(at) if rows.is_final(at));
                if may_end && !reached.iter().any(is_finished) {
                    return Ok(false);
                }
                let may_go_on = shape.lowest <= most && least <= shape.highest;
                let is_harder = |known: &Vec<Place>| known.iter().all(|place| reached.binary_search(place).is_ok());
                if may_go_on && !earlier.iter().any(is_harder) {
                    earlier.push(reached.clone());
                    queue.push_back((to, reached));
                }
            }
        }
        Ok(true)
    }

    /// The automaton of a variable's rows. Exact variables stand as the letters after the real ones, and the others are
    /// written out.
    fn rows(&self, variable: Variable, budget: &mut Budget) -> Work<Dfa> {
        let stand_in = |inner: Variable| Treatment::Stands(Symbol::new(self.weights.heights.len() + inner.index()));
        // The context is how many more levels may be written out, if there is a limit.
        let treat = |at: Occurrence<Option<usize>>| match at.context {
            None | Some(_) if self.exact[at.variable.index()] => stand_in(at.variable),
            None => Treatment::Unfolds(None),
            Some(0) => Treatment::Dropped,
            Some(levels) => Treatment::Unfolds(Some(levels - 1)),
        };
        if let Some(rows) = rows::automaton(self.bodies, (variable, None), treat, budget)? {
            return Ok(rows);
        }
        let rows = rows::automaton(self.bodies, (variable, Some(DEEPEST_UNFOLDING)), treat, budget)?;
        Ok(rows.expect("nothing recurs within a limited depth"))
    }

    /// For each state of the rows, the variables that can come next and the states after them.
    fn calls(&self, rows: &Dfa) -> Vec<Vec<(Variable, State)>> {
        let letters = self.weights.heights.len();
        let leaving = |from: State| {
            let all = (letters..rows.width).map(|at| (Variable::new(at - letters), rows.step(from, Symbol::new(at))));
            all.filter(|&(_, to)| to != Dfa::DEAD).collect()
        };
        rows.states().map(leaving).collect()
    }

    /// The points that one more letter of a word of the shape can lead to.
    fn next_points(&self, shape: &Shape, from: Point, focus: Focus) -> impl Iterator<Item = Point> {
        let (least, most) = focus.extent(from.height);
        let letters = (0..self.weights.heights.len()).filter(move |&letter| shape.allows(from.letter, letter));
        letters.flat_map(move |letter| {
            let [first, last] = [least, most]
                .map(|height| (height + self.weights.heights[letter]).clamp(-focus.blurred(), focus.blurred()));
            let remainder = self.weights.remainder.after(from.remainder, letter);
            (first..=last).map(move |height| Point { height, remainder, letter: Some(letter) })
        })
    }

    /// The places after the letter of `to`, in order.
    fn step(
        &self,
        rows: &Dfa,
        calls: &[Vec<(Variable, State)>],
        places: &[Place],
        from: Point,
        to: Point,
        focus: Focus,
    ) -> Vec<Place> {
        let Some(letter) = to.letter else { return Vec::new() };
        let (least, most) = focus.extent(to.height);
        let mut reached = Vec::new();
        let read_within = |call: Call, previous, reached: &mut Vec<Place>| {
            let shape = &self.shapes[call.variable.index()];
            if !shape.allows(previous, letter) {
                return;
            }
            let [least, most] =
                [least, most].map(|height| (height - i64::from(call.base)).clamp(-UNBOUNDED, UNBOUNDED));
            if shape.lowest <= least && most <= shape.highest {
                reached.push(Place::Within(call));
            }
            let remainder = self.weights.remainder.between(call.remainder, to.remainder);
            if shape.may_end_with(letter) && shape.totals.has_all(least, most) && shape.may_leave(remainder) {
                reached.push(Place::Between(call.then));
            }
        };
        for &place in places {
            match place {
                Place::Within(call) => read_within(call, from.letter, &mut reached),
                Place::Between(state) => {
                    reached.push(Place::Between(rows.step(state, Symbol::new(letter))));
                    if from.height.abs() <= focus.reach {
                        for &(variable, then) in &calls[state.index()] {
                            let call = Call { variable, base: from.height as i8, remainder: from.remainder, then };
                            read_within(call, None, &mut reached);
                        }
                    }
                }
            }
        }
        reached.retain(|&place| place != Place::Between(Dfa::DEAD));
        reached.sort_unstable();
        reached.dedup();
        reached
    }
}
