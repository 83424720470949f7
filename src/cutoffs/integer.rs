//! Cutoffs for big integers, in limbs.

section! {
    /// Cutoffs for big integers, in limbs.
    Integer {
        /// The size of a product from which it pays to copy the limbs out of `num-bigint`.
        copy_limbs: 0..=1024,
        /// The product of the two lengths from which the schoolbook product is vectorised.
        vector_area: 0..,
        /// The shorter operand from which a product is Karatsuba's.
        karatsuba: 2..=4096,
        /// The size of two equal operands from which their product takes the transform.
        transform: 2..=1 << 15,
        /// The shorter operand from which a factor of many products is kept transformed.
        prepared_transform: 1..=1 << 15,
        /// The same, where only the high or the low half of each product is wanted.
        half_transform: 1..=1 << 15,
        /// The shorter operand from which a product that nearly cancels wraps around.
        wrap_around: 1..=1 << 15,
        /// The size of the entries from which 2×2 matrices are transformed.
        matrix_transform: 1..=1 << 15,
        /// The divisor and quotient from which a division is by divide and conquer.
        recursive_division: 2..=4096,
        /// The divisor and quotient from which one division pays for a reciprocal.
        newton_division: 2..=1 << 15,
        /// The divisor and quotient from which a reciprocal at hand is worth using.
        prepared_division: 2..=1 << 15,
        /// The precision from which a reciprocal is found by Newton's iteration.
        newton_reciprocal: 3..=1 << 15,
        /// The size from which the half-gcd recurses.
        half_gcd: 4..=4096,
        /// The size from which a gcd calls the half-gcd.
        gcd: 6..=1 << 14,
        /// The size from which a gcd saves memory at some cost in time: it gives the half-gcd an
        /// eighth of the limbs rather than half, and keeps its transforms as short.
        lean_gcd: 2..=1 << 24,
        /// The shorter operand from which a product in base 10^19 takes the transform.
        decimal_transform: 1..=1 << 13,
        /// How many groups of 19 digits are read by Horner's rule. With 18 or 37, the products
        /// above them fill their transforms.
        decimal_leaf: 1..=1024,
        /// The size from which the halves of a decimal conversion or a tree run in parallel.
        parallel: 32..,
    }
}
