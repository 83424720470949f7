//! Cutoffs for products modulo a word.

section! {
    /// Unless stated, each is the length of the shorter operand from which a method is used.
    Product {
        /// The length of the longer operand from which loops replace straight-line code, for moduli
        /// up to 2^30. That code ends at length 8.
        narrow_loops: 0..=9,
        /// The same, up to 2^52.
        medium_loops: 0..=9,
        /// The same, for wider moduli.
        wide_loops: 0..=9,
        /// The product of the two lengths from which the schoolbook product runs on vectors, for
        /// moduli up to 2^30.
        narrow_vectors: 0..,
        /// The same, up to 2^52.
        medium_vectors: 0..,
        /// The same, for wider moduli.
        wide_vectors: 0..,
        /// Packed pairs in the schoolbook product, for tiny moduli.
        packed: 0..,
        /// Anything but the schoolbook product. It spares short products the other questions.
        subquadratic: 0..=1024,
        /// Karatsuba's product, for moduli up to 2^30.
        narrow_karatsuba: 2..=1 << 14,
        /// The same, up to 2^52.
        medium_karatsuba: 2..=1 << 14,
        /// The same, for wider moduli.
        wide_karatsuba: 2..=1 << 14,
        /// The transform, where the schoolbook product would be packed.
        packed_transform: 1..=1 << 14,
        /// The transform, where it needs one prime.
        one_prime_transform: 1..=1 << 14,
        /// The transform, where it needs several primes, for moduli up to 2^30.
        narrow_transform: 1..=1 << 14,
        /// The same, up to 2^52.
        medium_transform: 1..=1 << 14,
        /// The same, for wider moduli.
        wide_transform: 1..=1 << 14,
        /// Packed pairs in the transform, for the tiniest moduli.
        packed_pairs: 1..,
        /// How far a product may pass a power of two, beyond a 32nd of it, and still wrap around
        /// rather than take a truncated transform.
        overhang: 0..=1024,
        /// The points, over all primes, from which a transform is shared between threads.
        parallel: 0..,
    }
}
