//! The gcd over a field in O(M(n) log n), by the half-gcd.
//!
//! The quotients whose degrees add up to at most k depend only on the top 2k + 1 coefficients: von
//! zur Gathen and Gerhard, *Modern Computer Algebra*, chapter 11. The first half's matrix is
//! transformed once, for a middle product and for the product with the second half's, as in van
//! der Hoeven, "Optimizing the half-gcd algorithm" (2022). Remainders are right up to units.

use std::borrow::Cow;

use super::Poly;
use super::division::div_rem;
use super::multiplier::Multiplier;
use super::transition::Transition;
use crate::error::Result;
use crate::ring::{Field, check_same};
use crate::word::{Pair, Step, Wanted};

/// A stretch of the remainder sequence.
#[derive(Clone)]
pub(super) enum Stage<E> {
    /// One division, by its quotient.
    Quotient(Vec<E>),
    Matrix(Transition<E>),
}

/// A run of Euclid's algorithm, with the records that are wanted of it.
pub(super) struct Euclid<'a, R: Field> {
    ring: &'a R,
    /// The ring's cutoffs for the half-gcd and for the gcd.
    cutoffs: [usize; 2],
    pub(super) log: Option<&'a mut Vec<Step<R::Elem>>>,
    pub(super) stages: Option<&'a mut Vec<Stage<R::Elem>>>,
}

/// The largest power of two below `n`, which is at least 2.
fn power_below(n: usize) -> usize {
    1 << (n - 1).ilog2()
}

impl<'a, R: Field> Euclid<'a, R> {
    pub(super) fn new(ring: &'a R) -> Self {
        Self {
            ring,
            cutoffs: ring.euclid_cutoffs(),
            log: None,
            stages: None,
        }
    }

    /// One division: (a, b) becomes (b, a mod b).
    fn divide(&mut self, pair: &mut [Cow<[R::Elem]>; 2]) -> Result<Vec<R::Elem>> {
        let [quotient, rest] = div_rem(self.ring, &pair[0], &pair[1])?;
        if let Some(log) = &mut self.log {
            let (degree, leading) = (quotient.len() - 1, pair[1][pair[1].len() - 1].clone());
            log.push(Step {
                degree,
                leading,
                scale: self.ring.one(),
            });
        }
        pair[0] = rest.into();
        pair.swap(0, 1);
        Ok(quotient)
    }

    /// The steps until the second of the pair has at most `stop` coefficients, one by one.
    fn short_half_gcd(
        &mut self,
        pair: [&[R::Elem]; 2],
        stop: usize,
    ) -> Result<Transition<R::Elem>> {
        let mut rows = Default::default();
        let wanted = Wanted {
            remainders: None,
            matrix: Some(&mut rows),
            log: self.log.as_deref_mut(),
        };
        if let Some(leading) = self.ring.euclid(pair, stop, wanted) {
            return Ok(Transition { rows, leading });
        }
        let (mut matrix, mut pair) = (
            Transition::identity(self.ring, pair[0]),
            pair.map(Cow::from),
        );
        while pair[1].len() > stop {
            let quotient = self.divide(&mut pair)?;
            matrix.step(self.ring, &quotient, &pair[0]);
        }
        Ok(matrix)
    }

    /// The steps whose quotients' degrees add up to at most `drop`. The first of the pair is the
    /// longer.
    pub(super) fn half_gcd(
        &mut self,
        [a, b]: [&[R::Elem]; 2],
        drop: usize,
    ) -> Result<Transition<R::Elem>> {
        let (ring, degree) = (self.ring, a.len() - 1);
        let drop = drop.min(degree);
        if b.len() <= degree - drop {
            return Ok(Transition::identity(ring, a));
        }
        let skipped = degree.saturating_sub(2 * drop);
        let (a, b, stop) = (&a[skipped..], &b[skipped..], degree - skipped - drop);
        if drop < self.cutoffs[0] {
            return self.short_half_gcd([a, b], stop);
        }

        let half = power_below(drop);
        let mut first = self.half_gcd([a, b], half)?;
        // The rest depends on the next pair's coefficients from here up.
        let done = first.degree();
        let start = (a.len() - done).saturating_sub(2 * (drop - done) + 1);
        // A short second half is better served by the chooser.
        let size = (4 * (drop - done)).min(half + 1);
        let prepared = first.prepare(ring, Multiplier::new(drop, 2, half + 1).worth(size));
        let pair = prepared.apply_from(ring, [a, b], start);
        if pair[1].len() + start <= stop {
            std::mem::drop(prepared);
            return Ok(first);
        }
        if done == half {
            let second = self.half_gcd([&pair[0], &pair[1]], drop - done)?;
            std::mem::drop(pair);
            return Ok(prepared.then(ring, second));
        }
        // The next quotient passes the half-way mark, so it takes a division of its own.
        std::mem::drop(prepared);
        let mut pair = pair.map(Cow::from);
        let quotient = self.divide(&mut pair)?;
        first.step(ring, &quotient, &pair[0]);
        let second = self.half_gcd([&pair[0], &pair[1]], drop - first.degree())?;
        let multiplier = Multiplier::new(first.degree() + second.degree(), 2, second.degree() + 1);
        Ok(first.prepare(ring, multiplier).then(ring, second))
    }

    /// The rest of a descent on the field's kernel, if it has one.
    fn finish(&mut self, pair: [&[R::Elem]; 2], stop: usize) -> Option<Pair<R::Elem>> {
        let (mut remainders, mut rows) = Default::default();
        let wanted = Wanted {
            remainders: Some(&mut remainders),
            matrix: self.stages.is_some().then_some(&mut rows),
            log: self.log.as_deref_mut(),
        };
        let leading = self.ring.euclid(pair, stop, wanted)?;
        self.record(Stage::Matrix(Transition { rows, leading }));
        Some(remainders)
    }

    fn record(&mut self, stage: Stage<R::Elem>) {
        if let Some(stages) = &mut self.stages {
            stages.push(stage);
        }
    }

    /// The first pair of remainders whose second has at most `stop` coefficients. The first of
    /// `pair` is no shorter than the second.
    pub(super) fn descend(&mut self, pair: [&[R::Elem]; 2], stop: usize) -> Result<Pair<R::Elem>> {
        // The kernel rescales the whole dividend for every two terms of a quotient.
        const SHORT_QUOTIENT: usize = 4;
        // Cofactors double the kernel's work.
        let least = (self.cutoffs[1] >> u32::from(self.stages.is_some())).max(3);
        let mut pair = pair.map(Cow::from);
        while pair[1].len() > stop {
            let (degree, gap) = (pair[0].len() - 1, pair[0].len() - pair[1].len());
            let now = [&pair[0][..], &pair[1][..]];
            if now[0].len() < least {
                if gap <= SHORT_QUOTIENT
                    && let Some(last) = self.finish(now, stop)
                {
                    return Ok(last);
                }
            } else {
                // From one power of two to the next, every transform is full.
                let drop = degree - power_below(degree).max(stop);
                if (1..=drop).contains(&gap) {
                    let matrix = self.half_gcd(now, drop)?;
                    pair = matrix.apply(self.ring, now).map(Cow::from);
                    self.record(Stage::Matrix(matrix));
                    continue;
                }
            }
            let quotient = self.divide(&mut pair)?;
            self.record(Stage::Quotient(quotient));
        }
        Ok(pair.map(Cow::into_owned))
    }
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
    let pair = if a.len() < b.len() { [b, a] } else { [a, b] };
    let [gcd, _] = Euclid::new(ring).descend(pair, 0)?;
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
            let matrix = Euclid::new(ring).half_gcd([a, b], drop).unwrap();
            let reached = matrix.apply(ring, [a, b]);
            for (got, expected) in reached.iter().zip(&sequence[at - 1..]) {
                assert_eq!(monic(ring, got), monic(ring, expected));
            }
        });
    }
}
