//! The names of the algorithms that a user can ask for. Costs are for order n and entries of b bits.

/// A named algorithm for the product of two matrices. All give the same result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MulAlgorithm {
    /// The ring's own kernel, without recursion: O(n³).
    Classical,
    /// Strassen's recursion in Winograd's form, for at least one level: O(n^2.81).
    Strassen,
    /// Winograd's inner products, which take n³/2 + n² products of entries.
    Winograd,
    /// Waksman's, which take n/2 fewer. They halve sums, so modulo an even number this is
    /// Winograd's.
    Waksman,
}

/// A named algorithm for the characteristic polynomial. All give the same result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CharpolyAlgorithm {
    /// Reduction to Hessenberg's form by row and column operations: O(n³), modulo any number.
    Hessenberg,
    /// A few Krylov sequences at a time: about as long as one and a half classical products.
    BlockKrylov,
    /// Keller-Gehrig's branching algorithm: O(log n) products and eliminations.
    KellerGehrig,
}

/// A named algorithm for the determinant of an integer matrix. All give the same result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DetAlgorithm {
    /// Bareiss's fraction-free elimination: O(n³) operations on integers of up to n·b bits.
    Bareiss,
    /// Elimination modulo as many primes as Hadamard's bound needs: O(n⁴·b).
    Modular,
    /// The same, after a p-adic solution has given a divisor. For most matrices that is O(n³·b),
    /// and one elimination for every sixty rows or so.
    Divisor,
}

/// A named algorithm for a linear system over Z. All give the same result. Costs are for m sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SolveAlgorithm {
    /// Bareiss's fraction-free elimination: O(n²·(n + m)) operations on integers of n·b bits.
    Bareiss,
    /// Cramer's rule, modulo as many primes as Hadamard's bound needs: O(n³·(n + m)·b).
    Modular,
    /// Dixon's p-adic lifting: O(n³·m·b), and less for a small solution.
    Dixon,
}
