//! Fractions from their residues: rational reconstruction, Padé approximants and the shortest
//! recurrence of a sequence.
//!
//! Each is one row of the extended Euclidean algorithm: von zur Gathen and Gerhard, *Modern
//! Computer Algebra*, sections 5.7 to 5.9 and 12.3.

use super::Poly;
use super::dense::{trim, trimmed};
use super::division::div_rem;
use super::half_gcd::last_remainder;
use super::xgcd::{Cofactors, Descent};
use crate::error::{Error, Result};
use crate::ring::{Field, Ring, check_same};
use crate::word::Pair;

/// x^`degree`.
fn monomial<R: Ring>(ring: &R, degree: usize) -> Vec<R::Elem> {
    let mut monomial = vec![ring.zero(); degree + 1];
    monomial[degree] = ring.one();
    monomial
}

/// The least r and t, up to a unit, with r = t·a modulo `f` and deg r ≤ `degree`; `a` is reduced.
fn candidate<R: Field>(
    ring: &R,
    a: &[R::Elem],
    f: &[R::Elem],
    degree: usize,
) -> Result<Pair<R::Elem>> {
    let descent = Descent::new(ring, [f, a], degree.saturating_add(1))?;
    let [r, _, t] = descent.relation(ring, 1, Cofactors::Second)?;
    Ok([r, t])
}

/// A t of least degree for which t·`series` has no terms of degrees m + 1 to m + n.
pub(crate) fn least_denominator<R: Field>(
    ring: &R,
    series: &[R::Elem],
    m: usize,
    n: usize,
) -> Result<Vec<R::Elem>> {
    let [_, t] = candidate(ring, trimmed(ring, series), &monomial(ring, m + n + 1), m)?;
    Ok(t)
}

/// The fraction with both parts divided by `unit`.
fn normalized<R: Field>(
    ring: &R,
    fraction: Pair<R::Elem>,
    unit: &R::Elem,
) -> Result<(Poly<R>, Poly<R>)> {
    let inverse = ring.inv(unit)?;
    let part = |mut part: Vec<_>| {
        ring.scale_assign(&mut part, &inverse);
        Poly::from_canonical(ring, part)
    };
    Ok(fraction.map(part).into())
}

/// The monic c of least degree d with Σ c\[j\] · terms\[i + j\] = 0 wherever i + d is an index.
pub(crate) fn berlekamp_massey<R: Field>(ring: &R, terms: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let (len, mut series) = (terms.len(), terms.iter().rev().cloned().collect());
    trim(ring, &mut series);
    // The answer is the first cofactor whose degree passes that of its remainder.
    let mut descent = Descent::new(ring, [&monomial(ring, len), &series], len.div_ceil(2))?;
    let [upper, lower] = &descent.remainders;
    if upper.len() + lower.len() > len + 1 {
        descent.step(ring)?;
    }
    descent.remainders[1].clear();
    let [_, _, mut recurrence] = descent.relation(ring, 1, Cofactors::Second)?;
    let unit = ring.inv(&recurrence[recurrence.len() - 1])?;
    ring.scale_assign(&mut recurrence, &unit);
    Ok(recurrence)
}

impl<R: Field> Poly<R> {
    /// The fraction r/t that equals this polynomial modulo another of degree n, with
    /// deg r ≤ `degree` < n and deg t < n - `degree`. It is in lowest terms, with t monic and
    /// prime to the modulus, and costs O(n log² n).
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// let (a, f) = (Poly::new(&ring, vec![0, 6]), Poly::new(&ring, vec![1, 0, 1]));
    /// let (r, t) = a.rational_reconstruction(&f, 0)?; // -x = 1/x modulo x² + 1
    /// assert_eq!((r.coefficients(), t.coefficients()), (&[1][..], &[0, 1][..]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`]; [`Error::InvalidArgument`] unless `degree` < n;
    /// [`Error::DivisionByZero`] if the modulus is zero; and those of [`Poly::gcd`].
    pub fn rational_reconstruction(&self, modulus: &Self, degree: usize) -> Result<(Self, Self)> {
        let (ring, f) = (self.ring(), modulus.coefficients());
        check_same(ring, modulus.ring())?;
        if degree >= modulus.degree().ok_or(Error::DivisionByZero)? {
            return Err(Error::invalid(
                "the numerator's degree must be below the number of conditions",
            ));
        }
        let [_, a] = div_rem(ring, self.coefficients(), f)?;
        let [r, t] = candidate(ring, &a, f, degree)?;
        // The cofactors are coprime, so this is also the gcd of t and the modulus.
        let common = last_remainder(ring, &r, &t)?;
        if common.len() > 1 {
            return Err(Error::no_solution("no fraction of these degrees fits"));
        }
        ring.inv(&common[0])?;
        let leading = t[t.len() - 1].clone();
        normalized(ring, [r, t], &leading)
    }

    /// The Padé approximant r/t of this series: deg r ≤ m, deg t ≤ n, t(0) = 1 and r/t agrees
    /// with it modulo x^(m+n+1). It is in lowest terms, and costs O(k log² k) for k = m + n.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let (r, t) = Poly::new(&Zn::new(101)?, vec![0, 1, 1, 2]).pade(1, 2)?; // x / (1 - x - x²)
    /// assert_eq!((r.coefficients(), t.coefficients()), (&[0, 1][..], &[1, 100, 100][..]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`]; [`Error::LimitExceeded`] if m + n is past the limit on degrees; and
    /// those of [`Poly::gcd`].
    pub fn pade(&self, m: usize, n: usize) -> Result<(Self, Self)> {
        let (ring, series) = (self.ring(), self.coefficients());
        ring.engine().limits().check_degree(m as u128 + n as u128)?;
        let series = trimmed(ring, &series[..series.len().min(m + n + 1)]);
        let [r, t] = candidate(ring, series, &monomial(ring, m + n + 1), m)?;
        let constant = t[0].clone();
        if ring.is_zero(&constant) {
            return Err(Error::no_solution(
                "no Padé approximant of these degrees exists",
            ));
        }
        normalized(ring, [r, t], &constant)
    }

    /// The characteristic polynomial of a shortest linear recurrence that `terms` obey, which is
    /// what Berlekamp and Massey's algorithm finds: a monic c of least degree d with
    /// Σ c\[j\] · terms\[i + j\] = 0 wherever i + d is an index. It is unique if there are at
    /// least 2d terms, and costs O(n log² n).
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let c = Poly::berlekamp_massey(&Zn::new(101)?, &[0, 1, 1, 2, 3, 5])?;
    /// assert_eq!(c.coefficients(), [100, 100, 1]); // x² - x - 1
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotInvertible`], with a factor of a composite modulus, if a division is blocked.
    pub fn berlekamp_massey(ring: &R, terms: &[R::Elem]) -> Result<Self> {
        let mut terms = terms.to_vec();
        ring.canonicalize(&mut terms);
        Ok(Self::from_canonical(ring, berlekamp_massey(ring, &terms)?))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::Zn;
    use crate::testing::{PRIMES, for_each_route, polynomial, residues};

    /// The order of a shortest recurrence, by Massey's iteration.
    fn linear_complexity(ring: &Zn, terms: &[u64]) -> usize {
        let (mut now, mut before) = (vec![0; terms.len() + 1], vec![1]);
        let (mut order, mut shift, mut last) = (0, 1, 1);
        now[0] = 1;
        for i in 0..terms.len() {
            let miss = ring.reversed_dot(&now[..=order], &terms[i - order..=i]);
            let (old, factor) = (now.clone(), ring.mul(&miss, &ring.inv(&last).unwrap()));
            ring.vectors()
                .add_scaled(&mut now[shift..], &before, ring.neg(&factor));
            if miss != 0 && 2 * order <= i {
                (order, before, last, shift) = (i + 1 - order, old, miss, 0);
            }
            shift += 1;
        }
        order
    }

    #[test]
    fn the_recurrence_holds_and_is_shortest() {
        for_each_route(200, |engine, rng| {
            let ring = &Zn::with_engine(*PRIMES.choose(rng).unwrap(), engine).unwrap();
            let len = rng.random_range(0..400) >> rng.random_range(0..8);
            let terms = residues(rng, ring.modulus(), len);
            let c = Poly::berlekamp_massey(ring, &terms)
                .unwrap()
                .into_coefficients();
            assert_eq!(
                (c.len() - 1, c.last()),
                (linear_complexity(ring, &terms), Some(&1))
            );
            assert!(
                terms
                    .windows(c.len())
                    .all(|w| ring.vectors().dot(w, &c) == 0)
            );
        });
    }

    #[test]
    fn fractions_come_back_in_lowest_terms() {
        for_each_route(100, |engine, rng| {
            let ring = &Zn::with_engine(*PRIMES.choose(rng).unwrap(), engine).unwrap();
            let [m, n] = [(); 2].map(|()| rng.random_range(0..200) >> rng.random_range(0..8));
            let (r, t) = (polynomial(rng, ring, m + 1), polynomial(rng, ring, n + 1));
            let check = |(u, v): (Poly<Zn>, Poly<Zn>)| {
                assert_eq!(u.times(&t), v.times(&r));
                assert_eq!(u.gcd(&v).unwrap().degree(), Some(0));
                v.into_coefficients()
            };
            let f = Poly::new(
                ring,
                [residues(rng, ring.modulus(), m + n + 1), vec![1]].concat(),
            );
            if let Ok(inverse) = t.inv_mod(&f) {
                let fraction = r.times(&inverse).rational_reconstruction(&f, m).unwrap();
                assert_eq!(check(fraction).last(), Some(&1));
            }
            match t.inverse_series(m + n + 1) {
                Ok(inverse) => assert_eq!(check(r.times(&inverse).pade(m, n).unwrap())[0], 1),
                Err(_) => assert_eq!(t.coefficients().first().unwrap_or(&0), &0),
            }
        });
    }

    #[test]
    fn some_fractions_do_not_exist() {
        let ring = &Zn::new(5).unwrap();
        let (a, cube) = (
            Poly::new(ring, vec![1, 0, 1]),
            Poly::new(ring, vec![0, 0, 0, 1]),
        );
        assert!(matches!(a.pade(1, 1), Err(Error::NoSolution { .. })));
        assert!(matches!(
            a.pade(usize::MAX, 1),
            Err(Error::LimitExceeded { .. })
        ));
        let fraction = |degree| a.rational_reconstruction(&cube, degree);
        assert!(matches!(fraction(1), Err(Error::NoSolution { .. })));
        assert!(matches!(fraction(3), Err(Error::InvalidArgument { .. })));
    }
}
