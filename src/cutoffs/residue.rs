//! Cutoffs modulo an integer of several words.

section! {
    /// A modulus is *short* up to 512 bits, and *long* beyond.
    Residue {
        /// The shorter length from which a product is multi-modular, for a short modulus.
        short_product: 0..=1024,
        /// The same for a long one.
        long_product: 0..=1024,
        /// The drop in degree from which the half-gcd recurses, for a short modulus.
        short_half_gcd: 2..=1024,
        /// The same for a long one.
        long_half_gcd: 2..=1024,
        /// The length of both divisor and quotient from which a division takes an inverse.
        division: 2..=512,
        /// The inner dimension from which a product of matrices is multi-modular.
        matrix: 0..=512,
        /// The degree from which a reduction modulo a polynomial takes no table.
        table: 0..=512,
    }
}
