//! Cutoffs for polynomial algorithms, in coefficients.

section! {
    /// Cutoffs for polynomial algorithms, in coefficients.
    Poly {
        /// The length of a divisor from which long division runs on vectors, for moduli up to 2^30.
        narrow_divisor: 0..,
        /// The same, up to 2^52.
        medium_divisor: 0..,
        /// The same, for wider moduli.
        wide_divisor: 0..,
        /// The length of a divisor from which long division on vectors gathers its sums in
        /// registers, for moduli up to 2^30. From there on, modulo any word, a quotient of two terms
        /// is taken term by term.
        narrow_gather: 0..=2048,
        /// The length of both divisor and quotient from which a division goes in blocks, by an
        /// inverse, where transforms take one prime.
        one_prime_division: 2..=2048,
        /// The same, for the other moduli up to 2^30.
        narrow_division: 2..=2048,
        /// The same, up to 2^52.
        medium_division: 2..=2048,
        /// The same, for wider moduli.
        wide_division: 2..=2048,
        /// The most blocks in such a quotient.
        division_blocks: 1..=64,
        /// The drop in degree from which the half-gcd recurses, for moduli below 2^30 whose
        /// transforms take one prime.
        one_prime_half_gcd: 2..=4096,
        /// The same, for the other moduli below 2^30.
        narrow_half_gcd: 2..=4096,
        /// The same, for Fourier primes below 2^50.
        medium_one_prime_half_gcd: 2..=4096,
        /// The same, for the other moduli below 2^50.
        medium_half_gcd: 2..=4096,
        /// The same, for wider moduli and other fields.
        wide_half_gcd: 2..=4096,
        /// The length from which Euclid's algorithm runs on vectors, for primes above 2^50.
        wide_euclid: 0..,
        /// The length from which a gcd takes half-gcds, for moduli below 2^30 whose transforms
        /// take one prime.
        one_prime_gcd: 2..=1 << 14,
        /// The same, for the other moduli below 2^30.
        narrow_gcd: 2..=1 << 14,
        /// The same, for Fourier primes below 2^50.
        medium_one_prime_gcd: 2..=1 << 14,
        /// The same, for the other moduli below 2^50.
        medium_gcd: 2..=1 << 14,
        /// The same, for wider moduli and other fields.
        wide_gcd: 2..=1 << 14,
        /// The most points in a leaf of a product tree, rounded down to a power of two, where
        /// transforms take one prime.
        one_prime_leaf: 2..=1024,
        /// The same, for the other moduli up to 2^30.
        narrow_leaf: 2..=1024,
        /// The same, up to 2^52.
        medium_leaf: 2..=1024,
        /// The same, for wider moduli.
        wide_leaf: 2..=1024,
        /// The points below which a leaf is not halved to fill the lanes.
        least_leaf: 2..=1024,
        /// The degree from which a product tree saves memory by not keeping its transforms.
        lean_tree: 0..=1 << 20,
        /// The number of points and of coefficients from which evaluation takes a tree, where
        /// transforms take one prime.
        one_prime_evaluation: 1..=1 << 14,
        /// The same, for the other moduli up to 2^30.
        narrow_evaluation: 1..=1 << 14,
        /// The same, up to 2^52.
        medium_evaluation: 1..=1 << 14,
        /// The same, for wider moduli.
        wide_evaluation: 1..=1 << 14,
        /// The same, from which geometric points take a product.
        geometric: 1..=1 << 13,
        /// The degree from which a Taylor shift takes products.
        taylor_shift: 1..=4096,
        /// The degree from which the halves of a product tree, and the products of a half-gcd, are
        /// shared between threads.
        parallel: 0..,
    }
}
