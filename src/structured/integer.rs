//! Structured systems over Z, whose solutions lie in Q. The matrix is inverted once modulo a prime,
//! and each digit of the p-adic solution takes a few products.

use num_bigint::BigInt;

use super::hankel::{HankelInverse, turned};
use super::vectors::{Block, as_columns, columns};
use super::{BlackBox, Hankel, Toeplitz, ToeplitzLike};
use crate::error::{Error, Result};
use crate::integer_matrix::RationalMatrix;
use crate::matrix::Matrix;
use crate::multimod::hadamard_bits;
use crate::ring::{Integers, Ring, Zn};
use crate::sparse::{Lifting, check_block, prime_field, square_order};

fn residues(field: &Zn, v: &[BigInt]) -> Vec<u64> {
    v.iter().map(|c| field.element(c)).collect()
}

/// The solution for a matrix whose rows have norms below 2^`row_bits`. `invert` prepares it modulo
/// a prime for `solve`.
fn lift<T>(
    a: &dyn BlackBox<Integers>,
    right: &Matrix<Integers>,
    row_bits: u64,
    invert: impl Fn(&Zn) -> Result<T>,
    solve: impl Fn(&T, Block<u64>) -> Result<Block<u64>>,
) -> Result<RationalMatrix> {
    let (engine, n) = (a.ring().engine(), square_order(a)?);
    if check_block(a, right, false)? == 0 {
        return Ok(right.clone().into());
    }
    let (minor_bits, mut failure) = (n as u64 * row_bits, Error::SingularSystem { order: n });
    let (mut prime, mut bits) = (0, 0);
    // A minor that is not 0 survives one of these primes.
    while bits <= minor_bits {
        let field = &prime_field(engine, prime);
        match invert(field) {
            Ok(inverse) => {
                let solve = &|b: &_| Ok(as_columns(field, &solve(&inverse, columns(b))?, n));
                return Lifting {
                    a,
                    minor_bits,
                    field,
                    solve,
                }
                .solution(right);
            }
            Err(Error::Singular { row }) if matches!(failure, Error::Singular { row: known } if known >= row) =>
                {}
            Err(error @ (Error::Singular { .. } | Error::SingularSystem { .. })) => failure = error,
            Err(error) => return Err(error),
        }
        (prime, bits) = (prime + 1, bits + u64::from(field.modulus().ilog2()));
    }
    Err(failure)
}

impl Hankel<Integers> {
    fn lift(
        &self,
        a: &dyn BlackBox<Integers>,
        right: &Matrix<Integers>,
        is_mirrored: bool,
    ) -> Result<RationalMatrix> {
        let invert = |field: &Zn| HankelInverse::new(field, &residues(field, &self.values));
        lift(
            a,
            right,
            hadamard_bits([&self.values]),
            invert,
            |inverse, b| {
                inverse
                    .apply(b)
                    .map(|x| if is_mirrored { turned(x) } else { x })
            },
        )
    }

    /// The solution X over Q of `self` · X = `right`, by p-adic lifting. It is checked, and takes
    /// time quasi-linear in its size.
    ///
    /// # Errors
    /// [`Error::Singular`], [`Error::NotSquare`], and those of [`BlackBox::apply`].
    pub fn solve(&self, right: &Matrix<Integers>) -> Result<RationalMatrix> {
        self.lift(self, right, false)
    }
}

impl Toeplitz<Integers> {
    /// The solution X over Q of `self` · X = `right`, by p-adic lifting. It is checked, and takes
    /// time quasi-linear in its size.
    ///
    /// # Errors
    /// [`Error::Singular`], [`Error::NotSquare`], and those of [`BlackBox::apply`].
    pub fn solve(&self, right: &Matrix<Integers>) -> Result<RationalMatrix> {
        self.mirror.lift(self, right, true)
    }
}

impl ToeplitzLike<Integers> {
    /// The solution X over Q of `self` · X = `right`, by p-adic lifting. It is checked.
    ///
    /// # Errors
    /// [`Error::SingularSystem`], [`Error::NotSquare`], and those of [`BlackBox::apply`].
    pub fn solve(&self, right: &Matrix<Integers>) -> Result<RationalMatrix> {
        // Each entry is a sum of distinct products of an entry of G and one of H.
        let entry_bits = hadamard_bits(self.generators.iter().map(|block| block.concat()));
        let row_bits = entry_bits + u64::from(self.shape[1].max(1).ilog2() / 2 + 1);
        let invert = |field: &Zn| {
            let generators = (self.generators.each_ref())
                .map(|block| block.iter().map(|v| residues(field, v)).collect());
            ToeplitzLike {
                ring: field.clone(),
                shape: self.shape,
                generators,
            }
            .regular_solver()
        };
        lift(self, right, row_bits, invert, |solver, b| {
            Ok(solver.solve(0, b))
        })
    }
}
