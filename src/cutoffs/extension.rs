//! Cutoffs for polynomials over extension fields.

section! {
    /// Cutoffs for polynomials over extension fields.
    Extension {
        /// The length of both divisor and quotient from which a division goes by an inverse.
        division: 2..=1024,
        /// The length from which a gcd takes half-gcds, in odd characteristic.
        gcd: 1..=4096,
        /// The same in characteristic 2.
        binary_gcd: 1..=4096,
        /// The length of the shorter operand from which transforms are kept and reused.
        reuse: 0..=4096,
        /// A modulus's degree, times the field's, from which it has no table.
        table: 0..=4096,
        /// In characteristic 2, the words of a modulus from which it has no table.
        binary_table: 0..=2048,
    }
}
