//! Cutoffs for arithmetic modulo a polynomial and for factoring.

section! {
    /// Unless stated, each is the degree from which a method is used.
    Factor {
        /// Reduction by an inverse series in place of a table, where a transform needs one prime.
        one_prime_table: 0..=1024,
        /// The same where it needs several, for moduli up to 2^30.
        narrow_table: 0..=1024,
        /// The same, up to 2^52.
        medium_table: 0..=1024,
        /// The same, for wider moduli.
        wide_table: 0..=1024,
        /// Keeping that inverse series transformed, if the ring's products would reuse transforms.
        spectra: 0..=1024,
        /// The number of products from which a multiplier is worth a table of its own.
        multiplier_table: 0..=1024,
        /// Splitting polynomials into roots one at a time, rather than one in each lane.
        single_split: 0..=128,
        /// Roots by tangent Graeffe transforms, in the fields that allow them.
        graeffe: 2..=1 << 14,
        /// Evaluating the baby steps of distinct-degree factoring in blocks.
        baby_blocks: 0..=1 << 14,
        /// Fewer baby steps, to save memory, where a transform is many times the size of its operand.
        lean: 0..=1 << 15,
        /// Products of whole blocks of a series, when factors in two variables are lifted: the shortest block.
        lift_block: 1..=1024,
        /// Sharing modular composition and distinct-degree factoring between threads.
        parallel: 0..,
    }
}
