//! Cutoffs for big integers, in limbs.

section! {
    /// Cutoffs for big integers, in limbs.
    Integer {
        /// The size from which `karatsuba` is used.
        karatsuba: 2 => [32, 32, 32, 32],
    }
}
