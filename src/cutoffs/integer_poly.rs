//! Cutoffs for polynomials over Z and in two variables.

section! {
    /// Cutoffs for polynomials over Z and in two variables.
    IntegerPoly {
        /// The greater degree from which a resultant over Z is multi-modular.
        modular_resultant: 0..=64,
        /// The bits of a resultant's bound from which it pays to look for common factors, contents,
        /// gaps between terms, and small cofactors.
        structure: 0..=1 << 18,
        /// The ratio of two lengths from which a remainder over Z is found without its quotient.
        lopsided: 1..=1 << 12,
        /// The lesser degree from which each image of a resultant over Z is found alone, not in a lane.
        lanes: 1..=1 << 15,
        /// The length from which the images in lanes take half-gcds.
        leaps: 6..,
        /// The most steps of such a half-gcd that are taken one by one.
        leap_leaf: 2..=256,
        /// The lesser degree in y from which each value of a resultant in two variables takes a
        /// half-gcd, not a lane.
        half_gcd: 1..=1 << 13,
        /// The length of both divisor and quotient from which a pseudo-division is multi-modular.
        modular_division: 1..=1024,
        /// The degree from which a Taylor shift over Z is multi-modular.
        modular_shift: 1..=4096,
        /// The number of points from which interpolation first looks for a result over Z.
        modular_interpolation: 1..=1024,
    }
}
