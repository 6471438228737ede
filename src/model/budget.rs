//! Limits count work, never seconds, so that every machine gives the same verdict.

/// The work limit was reached. This is never evidence for or against an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

pub type Work<T> = Result<T, Exhausted>;

/// Work that may still be done. Whatever allocates also spends, so a budget bounds memory too.
#[derive(Clone, Debug)]
pub struct Budget {
    left: usize,
}

impl Budget {
    pub fn new(units: usize) -> Self {
        Budget { left: units }
    }

    #[inline]
    pub fn spend(&mut self, units: usize) -> Work<()> {
        let left = self.left.checked_sub(units);
        self.left = left.unwrap_or(0);
        left.map(drop).ok_or(Exhausted)
    }

    pub fn is_spent(&self) -> bool {
        self.left == 0
    }

    /// Runs `job` on at most `units` of this budget, so that its failure leaves the rest for something else.
    pub fn lend<T>(&mut self, units: usize, job: impl FnOnce(&mut Budget) -> T) -> T {
        let lent = units.min(self.left);
        let mut part = Budget::new(lent);
        let result = job(&mut part);
        self.left -= lent - part.left;
        result
    }
}
