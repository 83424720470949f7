//! Cutoffs for polynomials over F_2 on packed bits.

section! {
    /// Cutoffs for polynomials over F_2 on packed bits.
    Binary {
        /// The number of coefficients from which polynomials modulo 2 are packed.
        pack: 1 => [12, 8, 8, 8],
        /// The words in the shorter operand from which a product is Toom's.
        toom: 24 => [32, 100, 200, 200],
        /// The words in the shorter operand from which a product is by the additive FFT.
        fft: 1 => [2000, 6000, 8000, 8000],
        /// The drop in degree from which the half-gcd recurses.
        half_gcd: 1 => [500, 3000, 6000, 6000],
        /// The degree from which a gcd takes half-gcds.
        fast_gcd: 1 => [3000, 20000, 40000, 40000],
        /// The degree from which powers of the Frobenius map are taken by composition.
        composition: 2 => [1500, 2000, 2000, 2000],
    }
}
