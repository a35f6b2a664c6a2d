//! What the inertia at each shift says of the eigenvalues that have been found.

/// How many eigenvalues lie below a shift.
#[derive(Clone, Copy, Debug)]
pub(super) struct Count {
    pub shift: f64,
    pub below: usize,
    /// The shift stands for any value up to this one, which it had to keep clear of.
    pub reach: f64,
}

/// A converged eigenvalue.
#[derive(Clone, Copy, Debug)]
pub(super) struct Found {
    pub value: f64,
    /// A count at a shift nearer than this could put it on either side.
    pub doubt: f64,
}

impl Count {
    /// Whether there are more eigenvalues below the shift than have been `found`.
    pub fn shows_more_than(&self, found: &[Found]) -> bool {
        self.below > found.iter().filter(|found| found.value < self.shift + found.doubt).count()
    }

    /// Whether exactly the eigenvalues below the shift have been `found`.
    pub fn agrees_with(&self, found: &[Found]) -> bool {
        found.iter().all(|found| (found.value - self.shift).abs() > found.doubt)
            && self.below == found.iter().filter(|found| found.value < self.shift).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_at_the_shift_neither_proves_nor_disproves() {
        let found = [1.0, 2.0].map(|value| Found { value, doubt: 0.01 });
        let count = |shift, below| Count { shift, below, reach: shift };
        assert!(count(2.5, 2).agrees_with(&found) && !count(2.5, 2).shows_more_than(&found));
        assert!(!count(2.5, 3).agrees_with(&found) && count(2.5, 3).shows_more_than(&found));
        // The second below this shift may be the 2 that was found, or one that was missed.
        assert!(!count(1.999, 2).agrees_with(&found) && !count(1.999, 2).shows_more_than(&found));
    }
}
