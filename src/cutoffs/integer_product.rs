//! Cutoffs and unit costs for products in Z\[x\].

section! {
    /// Where lengths and sizes both matter, the chooser compares times estimated from unit costs,
    /// which are in picoseconds.
    IntegerProduct {
        /// The shorter length from which results of one word are found by a transform.
        word_transform: 0..=4096,
        /// The shorter length from which results of two words are not found in scalar code.
        double_word: 0..=4096,
        /// The shorter length from which the named algorithm of Karatsuba recurses.
        karatsuba: 2..=4096,
        /// The fewest results in a block of a product with one long operand.
        block: 1..=1 << 16,
        /// The size of a product's coefficients, in bits, from which it takes Schönhage and Strassen's transform.
        fermat: 0..,
        /// The cost of one more term, where each is an integer product of its own.
        term: cost(10_000, 500_000),
        /// The cost of a product of digits in the schoolbook method.
        digits: cost(20, 4000),
        /// The cost of a product of digits in a conversion.
        table: cost(10, 4000),
        /// The rest of the cost of a residue in a conversion.
        residue: cost(200, 20_000),
        /// The cost of a convolution modulo one prime, for each point and level.
        level: cost(80, 8000),
        /// The fixed cost of such a convolution.
        prime: cost(25_000, 1_500_000),
        /// The cost of an integer product, for each limb of the result and level.
        limb: cost(250, 30_000),
    }
}
