//! Cutoffs for big integers, in limbs.

section! {
    /// Cutoffs for big integers, in limbs.
    Integer {
        /// The product of the two lengths from which the schoolbook product is vectorised.
        vector_area: 0 => [usize::MAX, 200, 150, 80],
        /// The shorter operand from which a product is Karatsuba's.
        karatsuba: 2 => [32, 100, 120, 200],
        /// The divisor and quotient from which a division is by divide and conquer.
        recursive_division: 2 => [40, 40, 40, 40],
        /// The divisor and quotient from which one division pays for a reciprocal.
        newton_division: 2 => [1000, 300, 300, 300],
        /// The divisor and quotient from which a reciprocal at hand is worth using.
        prepared_division: 2 => [200, 30, 30, 16],
        /// The precision from which a reciprocal is found by Newton's iteration.
        newton_reciprocal: 3 => [200, 60, 60, 40],
        /// The size from which the half-gcd recurses.
        half_gcd: 4 => [100, 100, 100, 60],
        /// The size from which a gcd calls the half-gcd.
        gcd: 6 => [300, 200, 200, 120],
        /// The size from which a number is halved before it is written in decimal.
        write_decimal: 1 => [24, 24, 24, 24],
        /// The size from which decimal digits are halved before they are read.
        read_decimal: 1 => [80, 60, 60, 50],
    }
}
