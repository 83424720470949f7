//! Cutoffs and unit costs for sparse and structured matrices.

section! {
    /// The choosers compare costs, whose unit is one term in a product of dense matrices.
    Sparse {
        /// The cost of one entry in a row operation of sparse elimination.
        elimination: cost(10, 4000),
        /// The cost of Wiedemann's algorithm, for each entry of the matrix and each of its rows.
        wiedemann: cost(1, 400),
        /// The order from which Wiedemann's algorithm takes blocks of 16 vectors, and not of 8.
        wide_block: 0..,
        /// The greatest order at which a matrix of low displacement rank is inverted as a dense one.
        dense_block: 8..=512,
        /// The entries of a sparse matrix from which threads share its product by a block.
        parallel: 0..,
    }
}
