//! Limits count work, never seconds, so that every machine gives the same verdict.
//!
//! A unit is about one step of an inner loop. A step that hashes or allocates spends more, by a weight that its file
//! names `WORK_OF_...`. The weights are rough estimates of time and memory. Changing one moves the point at which a
//! search gives up, and so can change a verdict.

/// The work limit was reached. This is never evidence for or against an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

pub type Work<T> = Result<T, Exhausted>;

/// Work that may still be done. Whatever allocates also spends, so a budget bounds memory too.
/// It counts in 64 bits on every target, so that a large `work` gives the same verdicts everywhere.
#[derive(Clone, Debug)]
pub struct Budget {
    left: u64,
    /// What it was made with. A loan keeps its lender's figure.
    granted: u64,
}

impl Budget {
    /// For steps whose cost is bounded by the size of their input.
    pub fn unlimited() -> Self {
        Budget { left: u64::MAX, granted: u64::MAX }
    }

    pub fn new(units: usize) -> Self {
        Budget::times(units, 1)
    }

    /// A budget of `units` times `factor`, which need not fit a `usize`.
    pub fn times(units: usize, factor: u64) -> Self {
        let granted = (units as u64).saturating_mul(factor);
        Budget { left: granted, granted }
    }

    #[inline]
    pub fn spend(&mut self, units: usize) -> Work<()> {
        match self.left.checked_sub(units as u64) {
            Some(left) => {
                self.left = left;
                Ok(())
            }
            None => {
                self.left = 0;
                Err(Exhausted)
            }
        }
    }

    /// Takes off work that has been done already, or all that is left.
    pub fn charge(&mut self, units: u64) {
        self.left = self.left.saturating_sub(units);
    }

    pub fn is_spent(&self) -> bool {
        self.left == 0
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    /// Runs `job` on at most `units` of this budget, so that its failure leaves the rest for something else.
    pub fn lend<T>(&mut self, units: usize, job: impl FnOnce(&mut Budget) -> T) -> T {
        self.lend_times(units, 1, job)
    }

    /// Lends `units` times `factor`.
    pub fn lend_times<T>(&mut self, units: usize, factor: u64, job: impl FnOnce(&mut Budget) -> T) -> T {
        self.lend_exactly((units as u64).saturating_mul(factor), job)
    }

    /// Lends one part in `parts` of what the budget was made with, so that the loan scales with `work`.
    pub fn lend_part<T>(&mut self, parts: u64, job: impl FnOnce(&mut Budget) -> T) -> T {
        self.lend_exactly(self.granted / parts, job)
    }

    fn lend_exactly<T>(&mut self, units: u64, job: impl FnOnce(&mut Budget) -> T) -> T {
        let lent = units.min(self.left);
        let mut part = Budget { left: lent, granted: self.granted };
        let result = job(&mut part);
        self.left -= lent - part.left;
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_budget_may_pass_32_bits() {
        let mut budget = Budget::times(100_000_000, 300);
        assert!((0..7).all(|_| budget.spend(4_000_000_000).is_ok()));
        assert_eq!(budget.spend(4_000_000_000), Err(Exhausted));
    }

    #[test]
    fn a_part_is_of_the_whole_grant_and_only_its_use_is_charged() {
        let mut budget = Budget::new(1_000);
        budget.spend(500).unwrap();
        assert_eq!(budget.lend_part(10, |part| (part.spend(30), part.left())), (Ok(()), 70));
        assert_eq!(budget.left(), 470);
    }
}
