//! Hopcroft's partition refinement, in O(k n log n), and the canonical automaton that it gives.
//!
//! States start in two blocks, final and not. A block is split whenever a letter leads only some of its states into
//! another block, and only the smaller half need be looked at again. States in different blocks always accept different
//! words.

use super::{Dfa, Interner, State, symbols};

/// The states in one array, each block a range of it with its marked states at the front.
struct Partition {
    states: Vec<usize>,
    /// For each state, its position in `states` and its block.
    place: Vec<usize>,
    block: Vec<usize>,
    /// For each block, its range in `states` and how many of those are marked.
    ranges: Vec<(usize, usize)>,
    marked: Vec<usize>,
    /// The blocks that have a marked state.
    touched: Vec<usize>,
}

impl Partition {
    fn new(size: usize) -> Self {
        let all: Vec<usize> = (0..size).collect();
        let ranges = vec![(0, size)];
        let marked = vec![0];
        Partition { states: all.clone(), place: all, block: vec![0; size], ranges, marked, touched: Vec::new() }
    }

    /// Marks a state that is not marked yet.
    fn mark(&mut self, state: usize) {
        let block = self.block[state];
        let from = self.place[state];
        let to = self.ranges[block].0 + self.marked[block];
        self.states.swap(from, to);
        self.place[self.states[from]] = from;
        self.place[state] = to;
        if self.marked[block] == 0 {
            self.touched.push(block);
        }
        self.marked[block] += 1;
    }

    /// Parts the marked states from the rest. The smaller half is the new block, which gives the log n.
    fn split(&mut self) {
        while let Some(block) = self.touched.pop() {
            let (first, end) = self.ranges[block];
            let middle = first + std::mem::take(&mut self.marked[block]);
            if middle < end {
                let front = (first, middle);
                let back = (middle, end);
                let (smaller, larger) = if middle - first > end - middle { (back, front) } else { (front, back) };
                self.ranges[block] = larger;
                for &state in &self.states[smaller.0..smaller.1] {
                    self.block[state] = self.ranges.len();
                }
                self.ranges.push(smaller);
                self.marked.push(0);
            }
        }
    }
}

impl Dfa {
    /// A number for each state, equal exactly for the states that accept the same words.
    pub fn classes(&self) -> Vec<usize> {
        const END: usize = usize::MAX;
        // The moves into each (state, symbol), as linked lists through the table's own positions.
        let mut first_into = vec![END; self.next.len()];
        let mut next_into = vec![END; self.next.len()];
        for (position, to) in self.next.iter().enumerate() {
            let list = &mut first_into[to.index() * self.width + position % self.width];
            next_into[position] = std::mem::replace(list, position);
        }
        let mut partition = Partition::new(self.size());
        for state in (0..self.size()).filter(|&state| self.accepting[state]) {
            partition.mark(state);
        }
        partition.split();
        // Every block but the first was the smaller half of a split, so the list of blocks is the list of splitters.
        let mut splitter = 1;
        while let Some(&(first, end)) = partition.ranges.get(splitter) {
            let members = partition.states[first..end].to_vec();
            for symbol in 0..self.width {
                for &member in &members {
                    let mut position = first_into[member * self.width + symbol];
                    while position != END {
                        partition.mark(position / self.width);
                        position = next_into[position];
                    }
                }
                partition.split();
            }
            splitter += 1;
        }
        partition.block
    }

    /// The minimal automaton, numbered and trimmed so that equal languages give equal tables.
    pub fn minimal(&self) -> Dfa {
        let class = self.classes();
        let mut example = vec![Dfa::DEAD; self.size()];
        for state in self.states() {
            example[class[state.index()]] = state;
        }
        let mut order = Interner::default();
        order.intern(class[Dfa::DEAD.index()]);
        let start = State::new(order.intern(class[self.start.index()]));
        let mut next = Vec::new();
        let mut accepting = Vec::new();
        while let Some(state) = order.get(accepting.len()).map(|&class| example[class]) {
            accepting.push(self.is_final(state));
            let classes = symbols(self.width).map(|symbol| class[self.step(state, symbol).index()]);
            next.extend(classes.map(|class| State::new(order.intern(class))));
        }
        // The last columns go if they lead only to the dead state.
        let used = next.iter().enumerate().filter(|&(_, &to)| to != Dfa::DEAD);
        let width = used.map(|(position, _)| position % self.width + 1).max().unwrap_or(0);
        if width < self.width {
            next = next.chunks(self.width).flat_map(|row| &row[..width]).copied().collect();
        }
        Dfa { width, start, next, accepting }
    }

    /// The same automaton with a column for each of `width` symbols.
    pub fn widened(&self, width: usize) -> Dfa {
        let next = self.states().flat_map(|state| symbols(width).map(move |symbol| self.step(state, symbol))).collect();
        Dfa { width, next, ..self.clone() }
    }
}
