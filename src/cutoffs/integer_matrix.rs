//! Cutoffs and unit costs for matrices over Z.

section! {
    /// The product's chooser compares times estimated from unit costs, which are in picoseconds.
    IntegerMatrix {
        /// The cost of a term in a product of matrices modulo a prime.
        word_product: 0 => [500, 45, 40, 40],
        /// The cost of a product of digits in a schoolbook product of matrices.
        digit_product: 0 => [700, 130, 115, 75],
        /// The order from which elimination is modular, and not Bareiss's.
        modular: 0 => [5, 4, 4, 4],
        /// The bits of an entry, for each row, from which Bareiss's elimination is faster again.
        long_entries: 0 => [500, 3000, 4000, 5000],
        /// The order from which each prime has an elimination of its own, and not a lane.
        own_elimination: 0 => [40, 80, 80, 80],
        /// The order from which a system is solved by p-adic lifting.
        lifting: 0 => [24, 32, 40, 40],
        /// The order from which a determinant is shortened by a divisor from p-adic lifting.
        divisor: 0 => [32, 48, 60, 60],
        /// The order from which a characteristic polynomial takes baby steps and giant steps.
        giant_steps: 0 => [40, 64, 64, 64],
    }
}
