//! Cutoffs for polynomials and matrices over F_2 on packed bits.

section! {
    /// Cutoffs for polynomials and matrices over F_2 on packed bits.
    Binary {
        /// The number of coefficients from which polynomials modulo 2 are packed.
        pack: 1..=4096 => [12, 8, 8, 8],
        /// The least dimension from which matrices modulo 2 are packed.
        pack_matrix: 1..=512 => [5, 5, 5, 5],
        /// The words in the shorter operand from which a product is Toom's.
        toom: 24..=1 << 14 => [80, 200, 450, 450],
        /// The words in the shorter operand from which a product is by the additive FFT.
        fft: 1..=1 << 17 => [1600, 2600, 1800, 1800],
        /// The drop in degree from which the half-gcd recurses.
        half_gcd: 1..=1 << 18 => [700, 3000, 5000, 5000],
        /// The degree from which a gcd takes half-gcds.
        gcd: 1..=1 << 21 => [4000, 20000, 50000, 50000],
        /// The degree from which powers of the Frobenius map are taken by composition.
        composition: 2..=1 << 16 => [1300, 1700, 2100, 2100],
    }
}
