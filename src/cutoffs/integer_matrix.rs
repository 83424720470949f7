//! Cutoffs and unit costs for matrices over Z.

section! {
    /// The product's chooser compares times estimated from unit costs, which are in picoseconds.
    IntegerMatrix {
        /// The terms, for each entry of the factors and the result, from which a product of
        /// matrices of words that are too long for doubles is not scalar. For square ones that is a
        /// third of the order.
        word_terms: 0..=4096,
        /// The cost of a term in a product of matrices modulo a prime.
        word_product: cost(5, 4000),
        /// The cost of a product of digits in a schoolbook product of matrices.
        digit_product: cost(10, 4000),
        /// The order from which a determinant or a solution is modular, and not Bareiss's.
        modular: 0..=32,
        /// The same, where every minor fits two words.
        double_words: 0..=32,
        /// The bits of an entry, for each row, from which Bareiss's elimination is faster again.
        long_entries: 0..,
        /// The order from which each prime has an elimination of its own, and not a lane.
        own_elimination: 0..=512,
        /// The order from which a system is solved by p-adic lifting.
        lifting: 0..=512,
        /// The order from which a determinant is shortened by a divisor from p-adic lifting.
        divisor: 0..=512,
        /// The order from which a characteristic polynomial takes baby steps and giant steps.
        giant_steps: 0..=512,
    }
}
