//! Cutoffs for big integers, in limbs.

section! {
    /// Cutoffs for big integers, in limbs.
    Integer {
        /// The size of a product from which it pays to copy the limbs out of `num-bigint`.
        copy_limbs: 0 => [18, 18, 18, 18],
        /// The product of the two lengths from which the schoolbook product is vectorised.
        vector_area: 0 => [usize::MAX, 200, 150, 80],
        /// The shorter operand from which a product is Karatsuba's.
        karatsuba: 2 => [32, 100, 120, 200],
        /// The size of two equal operands from which their product takes the transform.
        transform: 2 => [1500, 200, 200, 200],
        /// The shorter operand from which a factor of many products is kept transformed.
        prepared_transform: 1 => [1000, 130, 130, 130],
        /// The same, where only the high or the low half of each product is wanted.
        half_transform: 1 => [1000, 200, 200, 250],
        /// The shorter operand from which a product that nearly cancels wraps around.
        wrap_around: 1 => [500, 100, 100, 120],
        /// The size of the entries from which 2×2 matrices are transformed.
        matrix_transform: 1 => [400, 50, 50, 60],
        /// The divisor and quotient from which a division is by divide and conquer.
        recursive_division: 2 => [60, 40, 30, 20],
        /// The divisor and quotient from which one division pays for a reciprocal.
        newton_division: 2 => [1000, 150, 100, 48],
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
        /// The size from which the halves of a decimal conversion or a tree run in parallel.
        parallel: 32 => [2000, 3000, 4000, 4000],
    }
}
