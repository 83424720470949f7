//! The characteristic and minimal polynomials, from their residues.
//!
//! For large orders the residues come from the sequence u·A^k·v, by baby steps and giant steps
//! whose stride A^r is found once, over Z: Kaltofen, "On computing determinants of matrices without
//! divisions" (1992). A sequence whose least recurrence has the order of A has the characteristic
//! polynomial for that recurrence.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::images::{self, IN_A_FIELD, Question};
use super::{IntegerMatrix, expansion, sum_bits};
use crate::error::Result;
use crate::integer::mul;
use crate::matrix::{Matrix, multiply, transpose_square};
use crate::multimod::{Basis, Norms, height_bits, matrix_primes};
use crate::poly::Poly;
use crate::ring::{Integers, Ring, Zn};
use crate::simd::release_scratch;
use crate::view::{Update, View, ViewMut};
use crate::word::Panels;

/// The most bits in all the entries of a giant step.
const GIANT_BITS: u64 = 1 << 31;

/// A matrix with so many bits in all is squared by quarters.
const QUARTER_BITS: u64 = if cfg!(test) { 1 << 12 } else { 1 << 23 };

impl Matrix<Integers> {
    /// The characteristic polynomial det(x·I - A), under a proven bound. It costs O(n^3.5·b^1.5)
    /// if it is the minimal polynomial too, and never more than O(n⁴·b).
    ///
    /// ```
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::new(&Integers::new()?, 2, 2, [1, 2, 3, 4].map(Into::into).into())?;
    /// assert_eq!(a.charpoly()?.to_string(), "x^2 - 5*x - 2");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`NotSquare`](crate::Error::NotSquare) and [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn charpoly(&self) -> Result<Poly<Integers>> {
        let (engine, n) = (self.ring().engine(), self.dimension()?);
        let mut coefficients = Vec::new();
        if n > 0 {
            let bits = Norms::new(self.entries(), n).charpoly_bits();
            engine.limits().check_bits(u128::from(bits) * n as u128)?;
            let numbers = matrix_primes::reaching(engine, 0, bits + 1);
            let rows = residues(self, numbers.clone())?;
            coefficients = matrix_primes::basis(engine, numbers, n).reconstruct_from(&rows, n, n);
        }
        coefficients.push(BigInt::ONE);
        Ok(Poly::from_canonical(self.ring(), coefficients))
    }

    /// The minimal polynomial: the monic f of least degree with f(A) = 0. For degree d it takes
    /// O(d·b) minimal polynomials modulo primes, enough to prove that identity.
    ///
    /// ```
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::new(&Integers::new()?, 3, 3, vec![2.into(); 9])?;
    /// assert_eq!(a.minpoly()?.to_string(), "x^2 - 6*x");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Self::charpoly`].
    pub fn minpoly(&self) -> Result<Poly<Integers>> {
        let (engine, n) = (self.ring().engine(), self.dimension()?);
        let row_sum = |i| self.view().row(i).iter().map(BigInt::abs).sum();
        // It bounds the eigenvalues, and its powers bound the entries of the powers.
        let norm: BigInt = (0..n).map(row_sum).max().unwrap_or_default();
        let (mut numbers, mut degree) = (0..1, 0);
        let (mut primes, mut rows) = (Vec::new(), Vec::new());
        loop {
            // No image has more than the true degree, and those of that degree are right.
            for image in images::map(self, numbers.clone(), &|_, image| image.minpoly()) {
                let image = image?;
                let lower = &image.coefficients()[..image.coefficients().len() - 1];
                if lower.len() > degree {
                    (degree, primes, rows) = (lower.len(), Vec::new(), Vec::new());
                }
                if lower.len() == degree {
                    primes.push(image.ring().modulus());
                    rows.extend_from_slice(lower);
                }
            }
            if degree == n {
                return self.charpoly();
            }
            let known: u64 = primes.iter().map(|p| u64::from(p.ilog2())).sum();
            let wanted = degree as u64 * (norm.bits() + 1) + 1;
            engine
                .limits()
                .check_bits(u128::from(wanted) * degree as u128)?;
            if known >= wanted {
                let basis = Basis::of_primes(engine, &primes);
                let mut coefficients = basis.reconstruct_from(&rows, degree, degree);
                // f(A) is a multiple of the modulus, and no entry exceeds this.
                let step = |sum, c: &BigInt| mul(engine, &sum, &norm) + c.abs();
                if coefficients.iter().rfold(BigInt::ONE, step).magnitude() < basis.modulus() {
                    coefficients.push(BigInt::ONE);
                    return Ok(Poly::from_canonical(self.ring(), coefficients));
                }
            }
            numbers = matrix_primes::reaching(engine, numbers.end, wanted.saturating_sub(known));
        }
    }
}

/// For each prime with these numbers, the coefficients of the characteristic polynomial but the
/// leading one.
pub(crate) fn residues(a: &IntegerMatrix, numbers: Range<usize>) -> Result<Vec<u64>> {
    let (engine, n) = (a.ring().engine(), a.rows());
    let image =
        |_, image: Matrix<Zn>| image.charpoly().expect(IN_A_FIELD).coefficients()[..n].to_vec();
    let apart = |numbers| images::map(a, numbers, &image).concat();
    let weights = expansion::weights(&mut engine.random(), n);
    let words = Vec::from_iter(weights.iter().filter_map(BigInt::to_u64));
    if n < engine.cutoffs().integer_matrix.giant_steps {
        let question = Question::Charpoly(&words);
        return Ok(images::in_lanes(a, question, numbers, n, &apart));
    }

    // Reducing the giant step takes about as long as its 2n/r uses.
    let growth = height_bits(a.entries()) + sum_bits(n) / 2 + 1;
    let stride = (u64::from(2 * matrix_primes::bits(engine)) * n as u64 / growth).isqrt();
    let most = GIANT_BITS.min(engine.limits().bits() / 4) / growth / (n * n) as u64;
    let Some(log @ 2..) = stride.min(most).checked_ilog2() else {
        return Ok(apart(numbers));
    };
    let (mut giant, mut babies) = (a.clone(), Matrix::from_canonical(a.ring(), 1, n, weights));
    for _ in 0..log {
        let (count, later) = (2 * babies.rows(), babies.try_mul(&giant)?.into_entries());
        let mut entries = babies.into_entries();
        entries.extend(later);
        babies = Matrix::from_canonical(a.ring(), count, n, entries);
        giant = square(&giant)?;
    }
    release_scratch();
    let (mut giant, babies) = (giant.into_entries(), babies.transpose());
    transpose_square(&mut giant, n);
    let (inputs, work) = ([&giant[..], babies.entries()], n * n * ((2 * n) >> log));
    let task =
        |_, ring: &Zn, [giant, babies]: [Vec<u64>; 2]| recurrence(ring, &giant, babies, &words);
    let (mut rows, first) = (Vec::new(), numbers.start);
    for run in [first..first + 1, first + 1..numbers.end] {
        for (row, i) in images::for_each_prime(engine, inputs, run.clone(), work, &task)
            .into_iter()
            .zip(run)
        {
            match row {
                Some(row) => rows.extend(row),
                // The minimal polynomial is probably shorter over Z too.
                None if i == first => return Ok(apart(numbers)),
                None => rows.extend(apart(i..i + 1)),
            }
        }
    }
    Ok(rows)
}

/// A², by quarters if it is large: the residues of a whole product take more room than its entries.
fn square(a: &IntegerMatrix) -> Result<IntegerMatrix> {
    let (ring, n) = (a.ring(), a.rows());
    if (n * n) as u64 * height_bits(a.entries()) < QUARTER_BITS {
        return a.try_mul(a);
    }
    let (mut entries, halves) = (vec![BigInt::ZERO; n * n], [0..n / 2, n / 2..n]);
    let mut out = ViewMut::new(&mut entries[..], n, n);
    for columns in &halves {
        let right = a.view().part(0..n, columns.clone()).to_vec();
        for rows in &halves {
            let (left, right) = (
                a.view().part(rows.clone(), 0..n),
                View::new(&right[..], n, columns.len()),
            );
            multiply(
                ring,
                out.part_mut(rows.clone(), columns.clone()),
                left,
                right,
                Update::Set,
            );
        }
    }
    Ok(Matrix::from_canonical(ring, n, n, entries))
}

/// The least recurrence of the entries of start·G^j·B, row after row, if it has the order of G.
fn recurrence(ring: &Zn, giant: &[u64], babies: Vec<u64>, start: &[u64]) -> Option<Vec<u64>> {
    let (n, stride) = (start.len(), babies.len() / start.len());
    let step = Panels::of(ring.engine(), ring.vectors(), View::new(giant, n, n));
    let count = (2 * n).div_ceil(stride);
    let mut rows = Vec::from_iter(start.iter().map(|&x| ring.residue(x)));
    rows.resize(count * n, 0);
    for j in 1..count {
        let (known, next) = rows[(j - 1) * n..].split_at_mut(n);
        step.add_product(&mut next[..n], known, n);
    }
    let [rows, babies] = [(rows, count, n), (babies, n, stride)]
        .map(|(entries, rows, columns)| Matrix::from_canonical(ring, rows, columns, entries));
    let terms = rows.try_mul(&babies).ok()?;
    let recurrence = Poly::berlekamp_massey(ring, &terms.entries()[..2 * n]).expect(IN_A_FIELD);
    (recurrence.degree() == Some(n)).then(|| recurrence.coefficients()[..n].to_vec())
}
