//! Resultants and subresultants in y, by evaluation and interpolation in x: Collins, "The
//! calculation of multivariate polynomial resultants" (1971).
//!
//! They are determinants, so they commute with every evaluation and reduction once the degrees in y
//! are held fixed, and no point or prime is unlucky. A modulus with too few points is served by the
//! result over Z.

use num_bigint::BigInt;
use num_traits::Signed;

use super::dense::check_size;
use super::values::Problem;
use super::{Bivariate, EliminationRing};
use crate::error::Result;
use crate::multimod::norm_product_bits;
use crate::poly::{Poly, from_images, powers};
use crate::ring::{Integers, Ring, Zn, check_same};

/// The numbers of rows that each polynomial has in the matrix of subresultant j.
fn copies<R: Ring>([a, b]: [&Bivariate<R>; 2], j: usize) -> [usize; 2] {
    [b, a].map(|f| f.coefficients().len() - 1 - j)
}

/// More than the degree of any coefficient of subresultant j: by the degrees in x, and by the total
/// degrees as in Bézout's theorem.
pub(super) fn length<R: Ring>(pair: [&Bivariate<R>; 2], j: usize) -> Result<usize> {
    let copies = copies(pair, j).map(|count| count as u128);
    let sum = |degree: &dyn Fn(&Bivariate<R>) -> usize| {
        copies[0] * degree(pair[0]) as u128 + copies[1] * degree(pair[1]) as u128
    };
    let excess = sum(&|f| f.total_degree().unwrap_or(0) + 1 - f.coefficients().len());
    let len = sum(&|f| f.width() - 1).min(excess + copies[0] * copies[1] + j as u128) + 1;
    check_size(pair[0].ring(), len, j as u128 + 1)?;
    Ok(len as usize)
}

/// The coefficients, each padded to `len`, unless the ring is not an odd prime field with so many
/// units.
fn interpolated(problem: &Problem, len: usize) -> Option<Vec<u64>> {
    let (ring, count) = (problem.ring, problem.j + 1);
    if ring.modulus() <= len.max(2) as u64 || !ring.is_field() {
        return None;
    }
    let (ratio, points) = (2..ring.modulus())
        .map(|ratio| (ratio, powers(ring, &ratio, len)))
        .find(|(_, points)| !points[1..].contains(&1))?;
    let (values, mut all) = (
        problem.values(&points, ratio),
        Vec::with_capacity(count * len),
    );
    for i in 0..count {
        let values: Vec<u64> = values[i..].iter().step_by(count).copied().collect();
        all.extend(
            Poly::interpolate_geometric(ring, &1, &ratio, &values)
                .ok()?
                .coefficients(),
        );
        all.resize((i + 1) * len, 0);
    }
    Some(all)
}

fn rows<R: Ring>(pair: [&Bivariate<R>; 2]) -> Vec<&[R::Elem]> {
    let rows = pair.into_iter().flat_map(Bivariate::coefficients);
    rows.map(Poly::coefficients).collect()
}

fn polynomials<R: Ring>(ring: &R, all: Vec<R::Elem>, len: usize) -> Vec<Poly<R>> {
    let (count, mut all) = (all.len() / len, all.into_iter());
    (0..count)
        .map(|_| Poly::from_canonical(ring, all.by_ref().take(len).collect()))
        .collect()
}

/// [`EliminationRing::subresultant`] over Z. On the unit circle an entry of the matrix is at most its
/// 1-norm, so Hadamard's bound on those holds for the coefficients: Goldstein and Graham, "A
/// Hadamard-type bound on the coefficients of a determinant of polynomials" (1974).
pub(super) fn over_integers(
    pair: [&Bivariate<Integers>; 2],
    j: usize,
) -> Result<Vec<Poly<Integers>>> {
    let (z, len, shape) = (pair[0].ring(), length(pair, j)?, rows(pair));
    let (split, copies) = (pair[0].coefficients().len(), copies(pair, j));
    let norm = |row: &&[BigInt]| row.iter().map(BigInt::abs).sum();
    let norms: Vec<BigInt> = shape.iter().map(norm).collect();
    let bits = norm_product_bits([(&norms[..split], copies[0]), (&norms[split..], copies[1])]);
    let size = ((j + 1) * len, bits.into());
    let all = from_images(z, [&shape.concat()], size, |ring, [mut rest]| {
        let next = |row: &&[BigInt]| rest.split_off(..row.len());
        let rows = &shape.iter().map(next).collect::<Option<Vec<_>>>()?;
        interpolated(
            &Problem {
                ring,
                rows,
                split,
                j,
            },
            len,
        )
    })?;
    Ok(polynomials(z, all, len))
}

/// [`EliminationRing::subresultant`] modulo any word.
pub(super) fn over_residues(pair: [&Bivariate<Zn>; 2], j: usize) -> Result<Vec<Poly<Zn>>> {
    let (ring, len, rows) = (pair[0].ring(), length(pair, j)?, &rows(pair));
    let split = pair[0].coefficients().len();
    if let Some(all) = interpolated(
        &Problem {
            ring,
            rows,
            split,
            j,
        },
        len,
    ) {
        return Ok(polynomials(ring, all, len));
    }
    by_lifting(pair, j)
}

/// The same modulo any integer, from the result over Z.
pub(super) fn by_lifting<R: Ring>(pair: [&Bivariate<R>; 2], j: usize) -> Result<Vec<Poly<R>>> {
    let ring = pair[0].ring();
    let (z, n) = (&Integers::with_engine(ring.engine()), ring.characteristic());
    let centred = |c: &R::Elem| match ring.lift(c).into_owned() {
        c if &c + &c > n => c - &n,
        c => c,
    };
    let lift = |row: &Poly<R>| Poly::new(z, row.coefficients().iter().map(centred).collect());
    let lifts = pair.map(|f| Bivariate::from_rows(z, f.coefficients().iter().map(lift)));
    let reduce = |f: &Poly<Integers>| {
        Poly::new(
            ring,
            f.coefficients().iter().map(|c| ring.element(c)).collect(),
        )
    };
    Ok(over_integers(lifts.each_ref(), j)?
        .iter()
        .map(reduce)
        .collect())
}

/// Σ f_i · u^i · v^(n - i), where f has n + 1 coefficients, by halves.
fn homogeneous_value<R: Ring>(f: &[Poly<R>], [u, v]: [&Poly<R>; 2]) -> Result<Poly<R>> {
    if f.len() == 1 || f.iter().all(Poly::is_zero) {
        return Ok(f[0].clone());
    }
    let term = |part, base: &Poly<R>, exponent: usize| match homogeneous_value(part, [u, v])? {
        value if value.is_zero() => Ok(value),
        value => value.checked_mul(&base.pow(exponent as u64)?),
    };
    let (low, high) = f.split_at(f.len() / 2);
    term(low, v, high.len())?.try_add(&term(high, u, low.len())?)
}

impl<R: EliminationRing> Bivariate<R> {
    /// The resultant with respect to y, a polynomial in x: the determinant of Sylvester's matrix,
    /// with this polynomial's rows first. It is 0 if either operand is, and otherwise 1 if both are
    /// free of y.
    ///
    /// For total degrees d it costs d² resultants of degree d modulo a prime above d². Over Z, and
    /// for any other modulus, it costs that for every 48 bits of a proven bound.
    ///
    /// ```
    /// use bezout::{Bivariate, Zn};
    ///
    /// let ring = Zn::new(101)?;
    /// let circle = Bivariate::from_terms(&ring, [(2, 0, 1), (0, 2, 1), (0, 0, 100)])?;
    /// let line = Bivariate::from_terms(&ring, [(0, 1, 1), (1, 0, 2)])?;
    /// assert_eq!(circle.resultant(&line)?.to_string(), "5*x^2 + 100");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded) if a bound on the result's degree or size is
    /// past the limit; [`RingMismatch`](crate::Error::RingMismatch).
    pub fn resultant(&self, other: &Self) -> Result<Poly<R>> {
        check_same(self.ring(), other.ring())?;
        match (self.coefficients(), other.coefficients()) {
            ([], _) | (_, []) => Ok(Poly::zero(self.ring())),
            ([constant], rows) | (rows, [constant]) => constant.pow(rows.len() as u64 - 1),
            (a, [b0, b1]) => {
                length([self, other], 0)?;
                homogeneous_value(a, [b0, &-b1])
            }
            (a, b) if a.len() >= b.len() => Ok(R::subresultant([self, other], 0)?.swap_remove(0)),
            (a, b) => {
                let swapped = other.resultant(self)?;
                Ok(if (a.len() | b.len()) % 2 == 0 {
                    -swapped
                } else {
                    swapped
                })
            }
        }
    }
}
