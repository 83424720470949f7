//! Cutoffs for polynomials over Z and in two variables.

section! {
    /// Cutoffs for polynomials over Z and in two variables.
    Elimination {
        /// The greater degree from which a resultant over Z is multi-modular.
        modular_resultant: 0..=64 => [5, 4, 4, 4],
        /// The lesser degree from which each image of a resultant takes a half-gcd, not a lane.
        half_gcd: 1..=1 << 13 => [300, 700, 700, 700],
        /// The length of both divisor and quotient from which a pseudo-division is multi-modular.
        modular_division: 1..=1024 => [12, 12, 12, 12],
        /// The degree from which a Taylor shift over Z is multi-modular.
        modular_shift: 1..=4096 => [64, 48, 48, 48],
        /// The number of points from which interpolation first looks for a result over Z.
        modular_interpolation: 1..=1024 => [16, 16, 16, 16],
    }
}
