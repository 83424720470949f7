//! Cutoffs for factoring over the integers.

section! {
    /// Each is the size from which a method is used.
    IntegerFactor {
        /// Recombination by a lattice rather than by subsets, in local factors.
        knapsack: 0..=20,
        /// Reducing that lattice in multiple precision from the start, in rows.
        precise_lattice: 0..=4096,
        /// Transforms for the digits of a lifting, in the degree of the smaller factor.
        lift_transform: 0..=2048,
        /// Lifting by Newton's iteration rather than digit by digit, in digits.
        lift_newton: 0..=512,
        /// Threads in a factor tree, in the smaller degree of a fork times digits.
        parallel: 0..,
    }
}
