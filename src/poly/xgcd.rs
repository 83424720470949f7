//! Remainders with their cofactors: the extended gcd and inverses modulo a polynomial.
//!
//! The descent keeps its matrices, whose degrees halve. One row is then taken back through them,
//! from the smallest, so no two of them are ever multiplied.

use super::Poly;
use super::dense::{sub_from, trim};
use super::division::div_rem;
use super::half_gcd::{Euclid, Stage};
use super::mul::product;
use crate::error::{Error, Result};
use crate::ring::{Field, check_same};
use crate::word::Pair;

/// The way from a pair (a, b), whose first is no shorter, to a later pair of remainders.
#[derive(Clone)]
pub(super) struct Descent<E> {
    /// Each is right up to a unit.
    pub(super) remainders: Pair<E>,
    stages: Vec<Stage<E>>,
}

/// Which of the cofactors s and t in s·a + t·b are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cofactors {
    Both,
    Second,
}

impl<E: Clone + Send + Sync> Descent<E> {
    /// Down to the first remainder, from b on, that has at most `stop` coefficients.
    pub(super) fn new<R: Field<Elem = E>>(ring: &R, pair: [&[E]; 2], stop: usize) -> Result<Self> {
        let mut stages = Vec::new();
        let mut euclid = Euclid::new(ring);
        euclid.stages = Some(&mut stages);
        let remainders = euclid.descend(pair, stop)?;
        Ok(Self { remainders, stages })
    }

    /// Takes one more step. The second remainder is not zero.
    pub(super) fn step<R: Field<Elem = E>>(&mut self, ring: &R) -> Result<()> {
        let [quotient, rest] = div_rem(ring, &self.remainders[0], &self.remainders[1])?;
        self.remainders[0] = rest;
        self.remainders.swap(0, 1);
        self.stages.push(Stage::Quotient(quotient));
        Ok(())
    }

    /// Remainder `index` made monic, unless it is zero, and its cofactors s and t.
    pub(super) fn relation<R: Field<Elem = E>>(
        mut self,
        ring: &R,
        index: usize,
        wanted: Cofactors,
    ) -> Result<[Vec<E>; 3]> {
        let mut rest = std::mem::take(&mut self.remainders[index]);
        let unit = rest
            .last()
            .map_or(Ok(ring.one()), |leading| ring.inv(leading))?;
        ring.scale_assign(&mut rest, &unit);
        let mut row = Pair::default();
        if let Some(Stage::Matrix(last)) = self.stages.last_mut() {
            row = std::mem::take(&mut last.rows[index]);
            row.iter_mut()
                .for_each(|entry| ring.scale_assign(entry, &unit));
            self.stages.pop();
        } else {
            row[index].push(unit);
        }
        while let Some(stage) = self.stages.pop() {
            match stage {
                Stage::Quotient(quotient) => {
                    let [u, v] = &mut row;
                    sub_from(ring, u, &product(ring, &quotient, v));
                    trim(ring, u);
                    row.swap(0, 1);
                }
                Stage::Matrix(matrix) => {
                    let skips_first = self.stages.is_empty() && wanted == Cofactors::Second;
                    row = matrix.pull_back(ring, &row, skips_first.into());
                }
            }
        }
        let [s, t] = row;
        Ok([rest, s, t])
    }
}

/// The cofactors of b in the last remainder of (a, b) with more than `stop` coefficients, and in
/// the next, once those are monic or zero. `a` is the longer.
pub(crate) fn last_cofactors<R: Field>(
    ring: &R,
    pair: [&[R::Elem]; 2],
    stop: usize,
) -> Result<[Vec<R::Elem>; 2]> {
    let descent = Descent::new(ring, pair, stop)?;
    let [_, _, first] = descent.clone().relation(ring, 0, Cofactors::Second)?;
    let [_, _, second] = descent.relation(ring, 1, Cofactors::Second)?;
    Ok([first, second])
}

/// The inverse of `a` modulo `f`, of lower degree than `f`. Neither has a leading zero.
pub(crate) fn inv_mod<R: Field>(ring: &R, a: &[R::Elem], f: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let [_, a] = div_rem(ring, a, f)?;
    if let Some([gcd, _, inverse]) = ring.packing(f.len()).map(|packing| packing.xgcd(f, &a)) {
        return if gcd.len() == 1 {
            Ok(inverse)
        } else {
            Err(Error::common_factor(gcd))
        };
    }
    let mut descent = Descent::new(ring, [f, &a], 0)?;
    if let [_, .., leading] = &descent.remainders[0][..] {
        let unit = ring.inv(leading)?;
        let mut factor = std::mem::take(&mut descent.remainders[0]);
        ring.scale_assign(&mut factor, &unit);
        return Err(Error::common_factor(factor));
    }
    let [_, _, inverse] = descent.relation(ring, 0, Cofactors::Second)?;
    Ok(inverse)
}

impl<R: Field> Poly<R> {
    /// The monic gcd g, and the s and t of least degrees with s · self + t · other = g.
    /// It costs O(n log² n).
    ///
    /// So deg s < deg other - deg g and deg t < deg self - deg g, unless an operand is zero or
    /// each divides the other. In those cases one cofactor is zero: t if `other` is zero, and s
    /// otherwise. For two zeros, all three results are zero.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// let (a, b) = (Poly::new(&ring, vec![1, 0, 1]), Poly::new(&ring, vec![1, 1]));
    /// let (g, s, t) = a.xgcd(&b)?;
    /// assert_eq!(g.coefficients(), [1]);
    /// assert_eq!((s.coefficients(), t.coefficients()), (&[4][..], &[4, 3][..]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Poly::gcd`].
    pub fn xgcd(&self, other: &Self) -> Result<(Self, Self, Self)> {
        if self.is_zero() && other.is_zero() {
            check_same(self.ring(), other.ring())?;
            return Ok((self.clone(), self.clone(), self.clone()));
        }
        let (ring, a, b) = (self.ring(), self.coefficients(), other.coefficients());
        if let Some(packing) = ring.packing(a.len().max(b.len())) {
            check_same(ring, other.ring())?;
            return Ok(packing
                .xgcd(a, b)
                .map(|f| Self::from_canonical(ring, f))
                .into());
        }
        self.relation(other, 0, 0)
    }

    /// The first remainder r of degree below `bound` in Euclid's algorithm, monic or zero, and its
    /// cofactors: s · self + t · other = r. It costs O(n log² n).
    ///
    /// The sequence is taken to start from the operand of lower degree, or from `other` if the
    /// degrees are equal. Where r is zero, s and t are fixed only up to a common unit.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// let (a, b) = (Poly::new(&ring, vec![0, 0, 0, 1]), Poly::new(&ring, vec![1, 0, 1]));
    /// let (r, s, t) = a.remainder_below(&b, 2)?; // x = -a + x·b
    /// assert_eq!([r, s, t].map(Poly::into_coefficients), [vec![0, 1], vec![6], vec![0, 1]]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Poly::gcd`].
    pub fn remainder_below(&self, other: &Self, bound: usize) -> Result<(Self, Self, Self)> {
        self.relation(other, bound, 1)
    }

    fn relation(&self, other: &Self, stop: usize, index: usize) -> Result<(Self, Self, Self)> {
        let (ring, a, b) = (self.ring(), self.coefficients(), other.coefficients());
        check_same(ring, other.ring())?;
        let is_swapped = a.len() < b.len();
        let descent = Descent::new(ring, if is_swapped { [b, a] } else { [a, b] }, stop)?;
        let mut results = descent.relation(ring, index, Cofactors::Both)?;
        if is_swapped {
            results.swap(1, 2);
        }
        Ok(results.map(|f| Self::from_canonical(ring, f)).into())
    }

    /// The inverse modulo a polynomial, of lower degree than it. It costs O(n log² n).
    ///
    /// ```
    /// use bezout::{Error, Poly, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// let f = Poly::new(&ring, vec![6, 0, 1]); // x² - 1
    /// assert_eq!(Poly::new(&ring, vec![0, 2]).inv_mod(&f)?.coefficients(), [0, 4]);
    ///
    /// let blocked = Poly::new(&ring, vec![3, 3]).inv_mod(&f);
    /// let Err(Error::CommonFactor { factor, .. }) = blocked else { panic!() };
    /// assert_eq!(factor.coefficients::<u64>(), Some(&[1, 1][..]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CommonFactor`], with the gcd; [`Error::DivisionByZero`] if the modulus is zero;
    /// and those of [`Poly::gcd`].
    pub fn inv_mod(&self, modulus: &Self) -> Result<Self> {
        let ring = self.ring();
        check_same(ring, modulus.ring())?;
        let inverse = inv_mod(ring, self.coefficients(), modulus.coefficients())?;
        Ok(Self::from_canonical(ring, inverse))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::{for_each_route, polynomial_pair};
    use crate::{Ring, Zn};

    /// Each remainder with its cofactors, by the textbook's recurrence.
    fn relations(a: &Poly<Zn>, b: &Poly<Zn>) -> Vec<[Poly<Zn>; 3]> {
        let (zero, one) = (Poly::zero(a.ring()), Poly::new(a.ring(), vec![1]));
        let mut rows = vec![
            [a.clone(), one.clone(), zero.clone()],
            [b.clone(), zero, one],
        ];
        if a.degree() < b.degree() {
            rows.reverse();
        }
        while let [.., upper, lower] = &rows[..]
            && !lower[0].is_zero()
        {
            let (q, _) = upper[0].div_rem(&lower[0]).unwrap();
            rows.push([0, 1, 2].map(|i| upper[i].try_sub(&q.times(&lower[i])).unwrap()));
        }
        rows
    }

    fn monic(row: &[Poly<Zn>; 3]) -> [Poly<Zn>; 3] {
        let leading = row.iter().find_map(|f| f.coefficients().last()).unwrap();
        let unit = row[0].ring().inv(leading).unwrap();
        row.each_ref().map(|f| f.scale(&unit))
    }

    #[test]
    fn cofactors_are_those_of_the_textbook() {
        for_each_route(120, |engine, rng| {
            let [a, b] = polynomial_pair(rng, engine, 9);
            let rows = relations(&a, &b);
            let bound = rng.random_range(0..a.coefficients().len() + 2);
            let row = rows[1..]
                .iter()
                .find(|row| row[0].coefficients().len() <= bound)
                .unwrap();
            assert_eq!(
                monic(&a.remainder_below(&b, bound).unwrap().into()),
                monic(row)
            );

            let [g, s, t] = a.xgcd(&b).unwrap().into();
            if a.is_zero() && b.is_zero() {
                assert!(g.is_zero() && s.is_zero() && t.is_zero());
                return;
            }
            assert_eq!([g.clone(), s.clone(), t], monic(&rows[rows.len() - 2]));
            let expected = match (b.degree(), g.degree()) {
                (None, _) => Err(Error::DivisionByZero),
                (_, Some(0)) => Ok(s.div_rem(&b).unwrap().1),
                _ => Err(Error::common_factor(g.into_coefficients())),
            };
            assert_eq!(a.inv_mod(&b), expected);
        });
    }

    #[test]
    fn a_composite_modulus_gives_up_a_factor() {
        let ring = Zn::new(35).unwrap();
        let (a, f) = (
            Poly::new(&ring, vec![1, 7]),
            Poly::new(&ring, vec![1, 0, 1]),
        );
        assert_eq!(a.inv_mod(&f), Err(Error::not_invertible(7u8)));
        assert_eq!(a.xgcd(&f), Err(Error::not_invertible(7u8)));
    }
}
