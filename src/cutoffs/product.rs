//! Cutoffs for transforms and products modulo a word.

section! {
    /// Cutoffs for transforms and products modulo a word.
    Product {
        /// The size from which `karatsuba` is used.
        karatsuba: 2 => [32, 32, 32, 32],
    }
}
