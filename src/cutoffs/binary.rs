//! Cutoffs for polynomials and matrices over F_2 on packed bits.

section! {
    /// Cutoffs for polynomials and matrices over F_2 on packed bits.
    Binary {
        /// The number of coefficients from which polynomials modulo 2 are packed.
        pack: 1..=4096,
        /// The least dimension from which matrices modulo 2 are packed.
        pack_matrix: 1..=512,
        /// The words in the shorter operand from which a product is Toom's.
        toom: 24..=1 << 14,
        /// The words in the shorter operand from which a product is by the additive FFT.
        fft: 1..=1 << 17,
        /// The drop in degree from which the half-gcd recurses.
        half_gcd: 1..=1 << 18,
        /// The degree from which a gcd takes half-gcds.
        gcd: 1..=1 << 21,
        /// The degree from which powers of the Frobenius map are taken by composition.
        composition: 2..=1 << 16,
    }
}
