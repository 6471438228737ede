//! One tape of a Turing machine.

use crate::model::{Cell, Machine};
use std::cmp::Ordering;
use std::collections::VecDeque;

/// Positions count from the first input cell. Only the stretch between the outermost non-blanks is stored, so equal
/// tapes are equal values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Strip {
    cells: VecDeque<Cell>,
    first: i64,
    pub head: i64,
}

impl Strip {
    pub fn at(&self, position: i64) -> Cell {
        let Ok(index) = usize::try_from(position - self.first) else { return Machine::BLANK };
        self.cells.get(index).copied().unwrap_or(Machine::BLANK)
    }

    /// The positions from the first non-blank to the last.
    pub fn written(&self) -> std::ops::Range<i64> {
        self.first..self.first + self.cells.len() as i64
    }

    /// Writes a cell, and returns how many cells had to be added, as a measure of the work.
    pub fn write(&mut self, position: i64, cell: Cell) -> usize {
        if self.at(position) == cell {
            return 0;
        }
        let before = self.cells.len();
        if self.cells.is_empty() {
            self.first = position;
        }
        while position < self.first {
            self.cells.push_front(Machine::BLANK);
            self.first -= 1;
        }
        let index = (position - self.first) as usize;
        self.cells.resize(self.cells.len().max(index + 1), Machine::BLANK);
        self.cells[index] = cell;
        let added = self.cells.len() - before;
        while self.cells.back() == Some(&Machine::BLANK) {
            self.cells.pop_back();
        }
        while self.cells.front() == Some(&Machine::BLANK) {
            self.cells.pop_front();
            self.first += 1;
        }
        if self.cells.is_empty() {
            self.first = 0;
        }
        added
    }

    /// Whether the machine, having come here from `earlier` with its head within `visited`, sees the same as it did
    /// then on all cells that it will ever reach by doing the same again. `work` counts the cells compared.
    pub fn repeats(&self, earlier: &Strip, visited: (i64, i64), work: &mut usize) -> bool {
        let shift = self.head - earlier.head;
        let (leftmost, rightmost) = visited;
        let same = |position: i64| {
            *work += 1;
            earlier.at(position) == self.at(position + shift)
        };
        // The far end comes first: that is where a machine that makes progress differs.
        match shift.cmp(&0) {
            Ordering::Equal => (leftmost..=rightmost).all(same),
            Ordering::Greater => (leftmost..earlier.written().end.max(self.written().end - shift)).rev().all(same),
            Ordering::Less => (earlier.first.min(self.first - shift)..=rightmost).all(same),
        }
    }
}
