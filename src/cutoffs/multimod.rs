//! Cutoffs for multi-modular work.

section! {
    /// Cutoffs for multi-modular work.
    Multimod {
        /// The number of moduli from which a basis is split, and joined by a tree.
        tree: 2..=1024,
        /// The work, in products of digits, from which conversions and images are shared between
        /// threads.
        parallel: 0..,
    }
}
