//! Cutoffs for the terms of recurrences.

section! {
    /// Cutoffs for the terms of recurrences.
    Sequence {
        /// The order from which a far-off term is found by halving its index, and not by a power of
        /// x, modulo a Fourier prime.
        fourier_halving: 1..,
        /// The same for any other modulus.
        halving: 1..,
        /// The number of steps, for each entry and degree of their matrix, from which giant steps
        /// are taken.
        giant_steps: 4..=65536,
    }
}
