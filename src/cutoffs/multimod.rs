//! Cutoffs for multi-modular work.

section! {
    /// Cutoffs for multi-modular work.
    Multimod {
        /// The size from which `tree` is used.
        tree: 2 => [32, 32, 32, 32],
    }
}
