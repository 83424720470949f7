//! Cutoffs for multi-modular work.

section! {
    /// Cutoffs for multi-modular work.
    Multimod {
        /// The number of moduli from which a basis is split, and joined by a tree.
        tree: 2 => [100, 400, 400, 600],
    }
}
