//! The gcd over a field in O(M(n) log n), by the half-gcd.
//!
//! The quotients whose degrees add up to at most k depend only on the top 2k + 1 coefficients: von
//! zur Gathen and Gerhard, *Modern Computer Algebra*, chapter 11. The first half's matrix is
//! transformed once, for a middle product and for the product with the second half's, as in van
//! der Hoeven, "Optimizing the half-gcd algorithm" (2022). Remainders are right up to units.

use super::Poly;
use super::division::div_rem;
use super::multiplier::Multiplier;
use super::transition::{Pair, Transition};
use crate::error::Result;
use crate::ring::{Field, check_same};

/// The largest drop in degree, up to `limit`, that fills its transforms at every depth: a matrix of
/// degree k needs k + 1 points, so these lie a little below the powers of two.
fn full_drop(limit: usize) -> usize {
    const LEAF: usize = 63;
    if limit < LEAF {
        limit
    } else {
        LEAF << (limit / LEAF).ilog2()
    }
}

/// One division: (a, b) becomes (b, a mod b).
fn divide<R: Field>(ring: &R, pair: &mut Pair<R::Elem>) -> Result<Vec<R::Elem>> {
    let [quotient, rest] = div_rem(ring, &pair[0], &pair[1])?;
    pair[0] = rest;
    pair.swap(0, 1);
    Ok(quotient)
}

/// The steps of Euclid's algorithm whose quotients' degrees add up to at most `drop`.
/// The first of the pair is the longer.
pub(crate) fn half_gcd<R: Field>(
    ring: &R,
    [a, b]: [&[R::Elem]; 2],
    drop: usize,
) -> Result<Transition<R::Elem>> {
    let degree = a.len() - 1;
    let drop = drop.min(degree);
    if b.len() <= degree - drop {
        return Ok(Transition::identity(ring));
    }
    let skipped = degree.saturating_sub(2 * drop);
    let (a, b, stop) = (&a[skipped..], &b[skipped..], degree - skipped - drop);
    if drop < ring.engine().cutoffs().poly.half_gcd {
        let (mut pair, mut matrix) = ([a.to_vec(), b.to_vec()], Transition(Default::default()));
        if !ring.euclid(&mut pair, stop, Some(&mut matrix.0)) {
            matrix = Transition::identity(ring);
            while pair[1].len() > stop {
                matrix.step(ring, &divide(ring, &mut pair)?);
            }
        }
        return Ok(matrix);
    }

    let half = full_drop(drop - 1)
        .min(drop.next_power_of_two() / 2)
        .max(drop / 2);
    let mut first = half_gcd(ring, [a, b], half)?;
    // The rest depends on these coefficients of the next pair.
    let (done, end) = (first.degree(), a.len() - first.degree());
    let range = end.saturating_sub(2 * (drop - done) + 1)..end;
    let multiplier = Multiplier::new(drop + 1, 2, half + 1);
    let prepared = first.prepare(ring, multiplier);
    let mut pair = prepared.apply_within(ring, [a, b], range.clone());
    if pair[1].len() + range.start <= stop {
        std::mem::drop(prepared);
        return Ok(first);
    }
    if done == half {
        let second = half_gcd(ring, [&pair[0], &pair[1]], drop - done)?;
        return Ok(prepared.then(ring, &second));
    }
    // The next quotient passes the half-way mark, so it takes a division of its own.
    std::mem::drop(prepared);
    first.step(ring, &divide(ring, &mut pair)?);
    let second = half_gcd(ring, [&pair[0], &pair[1]], drop - first.degree())?;
    let degree = first.degree() + second.degree();
    let multiplier = Multiplier::new(degree + 1, 2, second.degree() + 1);
    Ok(first.prepare(ring, multiplier).then(ring, &second))
}

/// The gcd, up to a unit, of two polynomials without leading zeros.
pub(crate) fn last_remainder<R: Field>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
) -> Result<Vec<R::Elem>> {
    if let Some(packing) = ring.packing(a.len().max(b.len())) {
        return Ok(packing.gcd(a, b));
    }
    // The kernel rescales the whole dividend for every two terms of a quotient.
    const SHORT_QUOTIENT: usize = 4;
    let mut pair = if a.len() < b.len() {
        [b.to_vec(), a.to_vec()]
    } else {
        [a.to_vec(), b.to_vec()]
    };
    while !pair[1].is_empty() {
        let (len, gap) = (pair[0].len(), pair[0].len() - pair[1].len());
        let is_short = len < ring.engine().cutoffs().poly.fast_gcd;
        let drop = full_drop(len / 2);
        if !is_short && (1..=drop).contains(&gap) {
            let pair_now = [&pair[0][..], &pair[1][..]];
            let matrix = half_gcd(ring, pair_now, drop)?;
            let end = len - matrix.degree();
            let multiplier = Multiplier::new(end, 2, matrix.degree() + 1);
            pair = matrix.prepare(ring, multiplier).apply(ring, pair_now, end);
        } else if !(is_short && gap <= SHORT_QUOTIENT && ring.euclid(&mut pair, 0, None)) {
            divide(ring, &mut pair)?;
        }
    }
    let [gcd, _] = pair;
    Ok(gcd)
}

impl<R: Field> Poly<R> {
    /// The monic greatest common divisor, or zero if both are zero. It costs O(n log² n).
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// let (f, g) = (Poly::new(&ring, vec![6, 0, 1]), Poly::new(&ring, vec![3, 3]));
    /// assert_eq!(f.gcd(&g)?.coefficients(), [1, 1]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`NotInvertible`](crate::Error::NotInvertible), with a factor of a composite modulus, if a
    /// remainder's leading coefficient is not a unit; [`RingMismatch`](crate::Error::RingMismatch).
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        let ring = self.ring();
        check_same(ring, other.ring())?;
        let mut gcd = last_remainder(ring, self.coefficients(), other.coefficients())?;
        if let Some(leading) = gcd.last() {
            let inverse = ring.inv(leading)?;
            ring.scale_assign(&mut gcd, &inverse);
        }
        Ok(Self::from_canonical(ring, gcd))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::testing::{PRIMES, for_each_route, polynomial};
    use crate::{Ring, Zn};

    /// The remainder sequence, one term at a time, as far as it can be made monic.
    fn remainders(ring: &Zn, a: &[u64], b: &[u64]) -> Result<Vec<Vec<u64>>> {
        let mut sequence = vec![a.to_vec(), b.to_vec()];
        while let [.., a, b] = &sequence[..]
            && let Some(leading) = b.last()
        {
            let (mut rest, inverse) = (a.clone(), ring.inv(leading)?);
            while rest.len() >= b.len() {
                let (shift, factor) = (
                    rest.len() - b.len(),
                    ring.mul(&rest[rest.len() - 1], &inverse),
                );
                ring.vectors()
                    .add_scaled(&mut rest[shift..], b, ring.neg(&factor));
                super::super::dense::trim(ring, &mut rest);
            }
            sequence.push(rest);
        }
        Ok(sequence)
    }

    fn monic(ring: &Zn, a: &[u64]) -> Result<Poly<Zn>> {
        Ok(Poly::new(ring, a.to_vec()).scale(&ring.inv(a.last().unwrap_or(&1))?))
    }

    #[test]
    fn follows_the_remainder_sequence() {
        for_each_route(160, |engine, rng| {
            let n = *[&PRIMES[..], &[6, 1009 * 1013]]
                .concat()
                .choose(rng)
                .unwrap();
            let ring = &Zn::with_engine(n, engine).unwrap();
            let longest = 1 << rng.random_range(2..10);
            let [a, b, common] = [(); 3].map(|()| {
                let len =
                    rng.random_range(longest / 2..longest) >> (rng.random_range(0..8) / 6 * 3);
                polynomial(rng, ring, len)
            });
            let mut pair = [a, b].map(|f| f.try_mul(&common).unwrap());
            pair.sort_by_key(|f| std::cmp::Reverse(f.degree()));
            let [a, b] = pair.each_ref().map(Poly::coefficients);
            let sequence = remainders(ring, a, b);
            let last = sequence
                .clone()
                .and_then(|sequence| monic(ring, &sequence[sequence.len() - 2]));
            assert_eq!(pair[0].gcd(&pair[1]), last, "modulo {n}");

            let (Ok(sequence), true) = (sequence, a.len() > b.len()) else {
                return;
            };
            let drop = rng.random_range(0..a.len());
            let at = sequence
                .iter()
                .position(|r| r.len() < a.len() - drop)
                .unwrap();
            let matrix = half_gcd(ring, [a, b], drop).unwrap();
            let multiplier = Multiplier::new(a.len(), 2, a.len());
            let reached = matrix
                .prepare(ring, multiplier)
                .apply(ring, [a, b], a.len());
            for (got, expected) in reached.iter().zip(&sequence[at - 1..]) {
                assert_eq!(monic(ring, got), monic(ring, expected));
            }
        });
    }
}
