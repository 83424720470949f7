//! Cutoffs for big integers, in limbs.

section! {
    /// Cutoffs for big integers, in limbs.
    Integer {
        /// The size of a product from which it pays to copy the limbs out of `num-bigint`.
        copy_limbs: 0..=1024 => [18, 18, 18, 18],
        /// The product of the two lengths from which the schoolbook product is vectorised.
        vector_area: 0 => [1 << 30, 700, 250, 100],
        /// The shorter operand from which a product is Karatsuba's.
        karatsuba: 2..=4096 => [32, 140, 160, 240],
        /// The size of two equal operands from which their product takes the transform.
        transform: 2..=1 << 15 => [1500, 260, 260, 260],
        /// The shorter operand from which a factor of many products is kept transformed.
        prepared_transform: 1..=1 << 15 => [1000, 150, 150, 150],
        /// The same, where only the high or the low half of each product is wanted.
        half_transform: 1..=1 << 15 => [1000, 300, 350, 400],
        /// The shorter operand from which a product that nearly cancels wraps around.
        wrap_around: 1..=1 << 15 => [500, 100, 100, 110],
        /// The size of the entries from which 2×2 matrices are transformed.
        matrix_transform: 1..=1 << 15 => [400, 100, 100, 110],
        /// The divisor and quotient from which a division is by divide and conquer.
        recursive_division: 2..=4096 => [60, 44, 32, 24],
        /// The divisor and quotient from which one division pays for a reciprocal.
        newton_division: 2..=1 << 15 => [1000, 300, 100, 56],
        /// The divisor and quotient from which a reciprocal at hand is worth using.
        prepared_division: 2..=1 << 15 => [200, 32, 24, 16],
        /// The precision from which a reciprocal is found by Newton's iteration.
        newton_reciprocal: 3..=1 << 15 => [200, 40, 40, 32],
        /// The size from which the half-gcd recurses.
        half_gcd: 4..=4096 => [100, 110, 100, 80],
        /// The size from which a gcd calls the half-gcd.
        gcd: 6..=1 << 14 => [300, 240, 200, 140],
        /// The size from which a gcd saves memory at some cost in time: it gives the half-gcd an
        /// eighth of the limbs rather than half, and keeps its transforms as short.
        lean_gcd: 2..=1 << 24 => [1 << 15, 1 << 15, 1 << 15, 1 << 15],
        /// The shorter operand from which a product in base 10^19 takes the transform.
        decimal_transform: 1..=1 << 13 => [300, 48, 48, 40],
        /// How many groups of 19 digits are read by Horner's rule. With 18 or 37, the products
        /// above them fill their transforms.
        decimal_leaf: 1..=1024 => [37, 18, 18, 18],
        /// The size from which the halves of a decimal conversion or a tree run in parallel.
        parallel: 32 => [2000, 3000, 4000, 4000],
    }
}
