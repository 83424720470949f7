//! The Hermite form of a nonsingular matrix, by peeling off factors.
//!
//! The vectors whose product with one solution A⁻¹·b is an integer form a lattice that holds the
//! rows of A, and is usually of tiny index over theirs: Pauderis and Storjohann, "Computing the
//! invariant structure of integer matrices: fast algorithms into practice" (2013). What is left is
//! reduced modulo a small number, as in Domich, Kannan and Trotter, "Hermite normal form
//! computation using modulo determinant arithmetic" (1987). Every factor's lattice holds the rows,
//! so the result is proven once the indices multiply to the determinant.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use super::triangular::Triangle;
use super::{IntegerMatrix, RationalMatrix, det, expansion, quotient, solve};
use crate::engine::Random;
use crate::error::Result;
use crate::integer::gcd;
use crate::matrix::Matrix;
use crate::multimod::Norms;
use crate::ring::{Integers, Ring, Zn};
use crate::{tasks, word};

/// A random solution's denominator often lacks a few of these small factors of the exponent.
const SMALL_FACTORS: u32 = 16 * 9 * 5 * 7;

/// Each solution removes one invariant factor. If more than this many are left, elimination modulo
/// the largest is faster.
const MOST_SOLUTIONS: u64 = 8;

fn random_side(a: &IntegerMatrix, random: &mut Random) -> IntegerMatrix {
    Matrix::from_canonical(a.ring(), a.rows(), 1, expansion::weights(random, a.rows()))
}

/// The form of a square matrix. It may give up only if that is singular modulo the prime numbered
/// `first`.
pub(super) fn attempt<'a>(
    z: &'a Integers,
    a: &IntegerMatrix,
    first: usize,
) -> Result<Option<Triangle<'a>>> {
    if a.rows() == 0 {
        return Ok(Some(Triangle::identity(z, 0)));
    }
    let random = &mut z.engine().random();
    let Some(solution) = solve::attempt(a, &random_side(a, random), first, None)? else {
        return Ok(None);
    };
    let det = det::with_divisor(
        a,
        &Norms::new(a.entries(), a.rows()),
        solution.denominator(),
        &[],
    );
    peel(z, a, det.abs(), Some(solution), random).map(Some)
}

/// The form of a square matrix whose determinant is `index`, up to sign.
pub(super) fn with_index<'a>(
    z: &'a Integers,
    a: &IntegerMatrix,
    index: BigInt,
) -> Result<Triangle<'a>> {
    peel(z, a, index, None, &mut z.engine().random())
}

fn peel<'a>(
    z: &'a Integers,
    a: &IntegerMatrix,
    mut index: BigInt,
    mut solution: Option<RationalMatrix>,
    random: &mut Random,
) -> Result<Triangle<'a>> {
    let (engine, n, mut rest) = (z.engine(), a.rows(), None);
    // A is `rest` times the factors, last to first, and `index` is the determinant of `rest`.
    let mut factors = Vec::new();
    while !index.is_one() {
        let a = rest.as_ref().unwrap_or(a);
        let factor = if let Some(modulus) = index.to_u64() {
            modulo_word(z, a, modulus)?
        } else {
            let fresh = || solve::solve_regular(a, &random_side(a, random));
            let x = solution.take().map_or_else(fresh, Ok)?;
            let is_one_of_few = index.bits() <= MOST_SOLUTIONS * x.denominator().bits();
            let modulus = || gcd(engine, &index, &(x.denominator() * SMALL_FACTORS));
            if is_one_of_few && x.denominator().bits() > 48 {
                Triangle::annihilator(z, x.numerator().entries(), x.denominator())
            } else if let Some(modulus) = modulus().to_u64() {
                modulo_word(z, a, modulus)?
            } else {
                let mut factor = Triangle::scalar(z, n, &modulus());
                factor.extend(a, &modulus())?;
                factor
            }
        };
        index = quotient(engine, &index, &factor.index());
        if !index.is_one() {
            rest = Some(factor.coordinates(a)?);
        }
        factors.push(factor);
    }
    // A product may be reduced only once nothing more is to multiply it on the left.
    let product = factors.into_iter().rev().reduce(Triangle::times);
    Ok(product.unwrap_or_else(|| Triangle::identity(z, n)))
}

/// The form of the lattice of the rows of a square matrix and the multiples of `modulus`.
fn modulo_word<'a>(z: &'a Integers, a: &IntegerMatrix, modulus: u64) -> Result<Triangle<'a>> {
    let n = a.rows();
    if modulus == 1 {
        return Ok(Triangle::identity(z, n));
    }
    let ring = Zn::with_engine(modulus, z.engine())?;
    let (m, vectors) = (ring.word(), ring.vectors());
    let mut entries = Vec::from_iter(a.entries().iter().map(|x| ring.element(x)));
    let (mut active, mut basis) = (Vec::from_iter(entries.chunks_mut(n)), vec![0; n * n]);
    for (j, top) in basis.chunks_mut(n).enumerate() {
        tasks::checkpoint(active.len() * (n - j));
        // The pivot's row starts as a multiple of the modulus, and meets each of the others.
        let (pivot, top) = top[j..].split_first_mut().expect("j < n");
        *pivot = modulus;
        if let Some(at) = active
            .iter()
            .position(|row| word::gcd(row[j], modulus) == 1)
        {
            let row = active.swap_remove(at);
            top.copy_from_slice(&row[j + 1..]);
            vectors.scale(top, ring.inv(&row[j])?);
            *pivot = 1;
        }
        for row in active.iter_mut().filter(|row| row[j] != 0) {
            let (entry, row) = (row[j], &mut row[j + 1..]);
            if *pivot == 1 || entry % *pivot == 0 {
                let multiple = if *pivot == 1 { entry } else { entry / *pivot };
                vectors.add_scaled(row, top, m.neg(multiple));
                continue;
            }
            let (g, u, v) = crate::integer::xgcd(z.engine(), &(*pivot).into(), &entry.into());
            let (g, old) = (g.to_u64().unwrap_or(1), top.to_vec());
            vectors.scale(top, ring.element(&u));
            vectors.add_scaled(top, row, ring.element(&v));
            vectors.scale(row, m.reduce(*pivot / g));
            vectors.add_scaled(row, &old, m.neg(entry / g));
            *pivot = g;
        }
    }

    // Reduced rows have entries only in the columns whose pivots are not 1.
    let columns = Vec::from_iter((0..n).filter(|&j| basis[j * n + j] != 1));
    let (count, mut stored) = (columns.len(), vec![0; n * columns.len()]);
    for (i, row) in basis.chunks(n).enumerate().rev() {
        let (sum, below) = stored[i * count..].split_at_mut(count);
        let below = |k: usize| &below[(k - i - 1) * count..][..count];
        (sum.iter_mut().zip(&columns)).for_each(|(x, &j)| *x = row[j]);
        let mut t = columns.partition_point(|&j| j <= i);
        for (k, mut multiple) in row.iter().copied().enumerate().skip(i + 1) {
            if columns.get(t) == Some(&k) {
                (multiple, sum[t]) = (sum[t] / below(k)[t], sum[t] % below(k)[t]);
                t += 1;
            }
            match (&mut sum[t..], &below(k)[t..], m.neg(multiple)) {
                (_, _, 0) | ([], _, _) => {}
                ([x], &[y], c) => *x = m.mul_add(c, y, *x),
                (sum, below, c) => vectors.add_scaled(sum, below, c),
            }
        }
    }
    let row = |i: usize| Vec::from_iter(stored[i * count..][..count].iter().map(|&x| x.into()));
    Ok(Triangle::new(z, columns, (0..n).map(row).collect()))
}
