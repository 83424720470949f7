//! Cutoffs for polynomial algorithms, in coefficients.

section! {
    /// Cutoffs for polynomial algorithms, in coefficients.
    Poly {
        /// The size from which `half_gcd` is used.
        half_gcd: 2 => [32, 32, 32, 32],
    }
}
