//! Cutoffs for polynomial algorithms, in coefficients.

section! {
    /// Cutoffs for polynomial algorithms, in coefficients.
    Poly {
        /// The number of terms from which a series is inverted by Newton's iteration.
        newton_inverse: 2 => [48, 24, 24, 24],
        /// The number of terms from which a quotient goes in blocks, by an inverse.
        newton_quotient: 2 => [96, 48, 48, 48],
        /// The drop in degree from which the half-gcd recurses.
        half_gcd: 2 => [64, 127, 127, 127],
        /// The length from which a gcd takes half-gcds.
        fast_gcd: 2 => [256, 600, 600, 600],
        /// The number of residues in a batch of images from which threads share it.
        parallel_images: 0 => [2000, 4000, 4000, 4000],
    }
}
