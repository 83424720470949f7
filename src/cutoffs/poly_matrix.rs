//! Cutoffs and unit costs for matrices of polynomials.

section! {
    /// The product compares estimated times. Their unit is one multiplication within a large
    /// product of constant matrices.
    PolyMatrix {
        /// The cost of each entry of a product of constant matrices, beyond its multiplications.
        entry_cost: 1..=256,
        /// The cost of one level of a transform, for each point.
        level_cost: 1..=64,
        /// The cost of one multiplication in a sum of products of transforms.
        stream_cost: 1..=256,
        /// The number of conditions from which an approximant basis is found by halves.
        basis: 2..=4096,
        /// The degree of a determinant, times its order over 64, from which kernel bases beat
        /// interpolation.
        kernel_det: 0..=4096,
        /// The number of digits from which high-order lifting beats one digit at a time.
        high_order: 2..=4096,
    }
}
