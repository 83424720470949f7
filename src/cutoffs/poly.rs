//! Cutoffs for polynomial algorithms, in coefficients.

section! {
    /// Cutoffs for polynomial algorithms, in coefficients.
    Poly {
        /// The length of a divisor from which long division runs on vectors, for moduli up to 2^30.
        narrow_divisor: 0 => [1 << 30, 6, 12, 12],
        /// The same, up to 2^52.
        medium_divisor: 0 => [1 << 30, 24, 16, 14],
        /// The same, for wider moduli.
        wide_divisor: 0 => [1 << 30, 20, 24, 20],
        /// The length of a divisor from which long division on vectors gathers its sums in
        /// registers, for moduli up to 2^30.
        narrow_gather: 0..=2048 => [0, 128, 0, 0],
        /// The length of both divisor and quotient from which a division goes in blocks, by an
        /// inverse, where transforms take one prime.
        one_prime_division: 2..=2048 => [64, 450, 200, 300],
        /// The same, for the other moduli up to 2^30.
        narrow_division: 2..=2048 => [200, 900, 700, 700],
        /// The same, up to 2^52.
        medium_division: 2..=2048 => [100, 150, 200, 600],
        /// The same, for wider moduli.
        wide_division: 2..=2048 => [64, 400, 300, 450],
        /// The most blocks in such a quotient.
        division_blocks: 1..=64 => [8, 8, 8, 8],
        /// The drop in degree from which the half-gcd recurses, for moduli below 2^30 whose
        /// transforms take one prime.
        one_prime_half_gcd: 2..=4096 => [65, 129, 129, 129],
        /// The same, for the other moduli below 2^30.
        narrow_half_gcd: 2..=4096 => [65, 257, 257, 257],
        /// The same, for Fourier primes below 2^50.
        medium_one_prime_half_gcd: 2..=4096 => [65, 65, 65, 65],
        /// The same, for the other moduli below 2^50.
        medium_half_gcd: 2..=4096 => [65, 129, 129, 129],
        /// The same, for wider moduli and other fields.
        wide_half_gcd: 2..=4096 => [65, 129, 33, 65],
        /// The length from which Euclid's algorithm runs on vectors, for primes above 2^50.
        wide_euclid: 0 => [1 << 30, 32, 64, 32],
        /// The length from which a gcd takes half-gcds, for moduli below 2^30 whose transforms
        /// take one prime.
        one_prime_gcd: 2..=1 << 14 => [256, 600, 600, 600],
        /// The same, for the other moduli below 2^30.
        narrow_gcd: 2..=1 << 14 => [256, 1200, 1200, 1200],
        /// The same, for Fourier primes below 2^50.
        medium_one_prime_gcd: 2..=1 << 14 => [256, 400, 400, 400],
        /// The same, for the other moduli below 2^50.
        medium_gcd: 2..=1 << 14 => [256, 800, 800, 800],
        /// The same, for wider moduli and other fields.
        wide_gcd: 2..=1 << 14 => [256, 400, 200, 500],
        /// The most points in a leaf of a product tree, rounded down to a power of two, where
        /// transforms take one prime.
        one_prime_leaf: 2..=1024 => [32, 64, 128, 128],
        /// The same, for the other moduli up to 2^30.
        narrow_leaf: 2..=1024 => [64, 256, 256, 256],
        /// The same, up to 2^52.
        medium_leaf: 2..=1024 => [32, 64, 64, 256],
        /// The same, for wider moduli.
        wide_leaf: 2..=1024 => [32, 256, 128, 128],
        /// The points below which a leaf is not halved to fill the lanes.
        least_leaf: 2..=1024 => [16, 16, 16, 16],
        /// The degree from which a product tree saves memory by not keeping its transforms.
        lean_tree: 0..=1 << 20 => [1 << 15, 1 << 15, 1 << 15, 1 << 15],
        /// The number of points and of coefficients from which evaluation takes a tree, where
        /// transforms take one prime.
        one_prime_evaluation: 1..=1 << 14 => [400, 600, 900, 900],
        /// The same, for the other moduli up to 2^30.
        narrow_evaluation: 1..=1 << 14 => [400, 1400, 900, 900],
        /// The same, up to 2^52.
        medium_evaluation: 1..=1 << 14 => [300, 400, 600, 1200],
        /// The same, for wider moduli.
        wide_evaluation: 1..=1 << 14 => [200, 450, 300, 900],
        /// The same, from which geometric points take a product.
        geometric: 1..=1 << 13 => [64, 128, 256, 256],
        /// The degree from which a Taylor shift takes products.
        taylor_shift: 1..=4096 => [24, 16, 16, 16],
        /// The degree from which the halves of a product tree, and the products of a half-gcd, are
        /// shared between threads.
        parallel: 0 => [1 << 10, 1 << 11, 1 << 12, 1 << 12],
    }
}
