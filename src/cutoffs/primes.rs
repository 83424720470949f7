//! Cutoffs for factoring an integer.

section! {
    /// Each is the size from which a method is used.
    Primes {
        /// The quadratic sieve rather than elliptic curves alone, in bits.
        sieve: 0..=160,
        /// Curves and the sieve's polynomials on several threads, in bits.
        parallel: 0..,
    }
}
