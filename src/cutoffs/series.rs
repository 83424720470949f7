//! Cutoffs for power series.

section! {
    /// Cutoffs for power series.
    Series {
        /// The number of terms from which an exponential or a square root is no longer found
        /// term by term.
        blocked: 2..=1024,
        /// The same modulo a word above 2^52.
        wide_blocked: 2..=1024,
        /// About the most blocks in an exponential or a square root.
        blocks: 2..=64,
        /// The length of a series over Q from which its powers and its exponential no longer come
        /// from a recurrence on big integers.
        rational_recurrence: 0..=256,
        /// The length of a series over Q with short coefficients from which its exponential is
        /// multi-modular.
        modular_exponential: 0..=4096,
    }
}
