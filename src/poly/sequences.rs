//! The subresultant and primitive sequences of remainders, and Sylvester's matrix.
//!
//! Each subresultant is a pseudo-remainder over a known factor: Brown and Traub, "On Euclid's
//! algorithm and the theory of subresultants" (1971). That takes one product and one exact division
//! for each coefficient of the result, which is close to the best possible.

use num_bigint::BigInt;

use super::division::div_rem;
use super::exact_division::over_constant;
use super::integer::pseudo_div_rem;
use super::{Poly, RationalPoly};
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::ring::{Field, Integers, Ring, check_same};

/// Shows `visit` the sequence that follows a and b, and returns their resultant. `a` is no shorter,
/// and `b` is not constant. `over` divides exactly.
fn subresultants<R: Ring>(
    ring: &R,
    pair: [&[R::Elem]; 2],
    pseudo_remainder: impl Fn(&[R::Elem], &[R::Elem]) -> Result<Vec<R::Elem>>,
    over: impl Fn(Vec<R::Elem>, &R::Elem) -> Result<Vec<R::Elem>>,
    mut visit: impl FnMut(&[R::Elem]) -> Result<()>,
) -> Result<R::Elem> {
    let [mut a, mut b] = pair.map(<[_]>::to_vec);
    // The leading coefficients of a and of the subresultant of its degree; 1 at the start.
    let (mut leading, mut principal) = (ring.one(), ring.one());
    while let Some(next) = b.last().cloned() {
        let gap = a.len() - b.len();
        let lower = ring.power(&principal, &gap.saturating_sub(1).into())?;
        let mut factor = leading;
        if gap > 0 {
            factor = ring.mul(&factor, &ring.mul(&lower, &principal));
            principal = over(vec![ring.power(&next, &gap.into())?], &lower)?.swap_remove(0);
        }
        if b.len() == 1 {
            return Ok(principal);
        } else if gap % 2 == 0 {
            factor = ring.neg(&factor);
        }
        let rest = over(pseudo_remainder(&a, &b)?, &factor)?;
        if !rest.is_empty() {
            visit(&rest)?;
        }
        (a, b, leading) = (b, rest, next);
    }
    Ok(ring.zero())
}

/// [`subresultants`] over Z.
pub(super) fn integer_subresultants(
    z: &Integers,
    pair: [&[BigInt]; 2],
    visit: impl FnMut(&[BigInt]) -> Result<()>,
) -> Result<BigInt> {
    let rest = |a: &[BigInt], b: &[BigInt]| pseudo_div_rem(z, a, b).map(|[_, rest]| rest);
    let over = |a, c: &BigInt| over_constant(z, a, c).ok_or(Error::InexactDivision);
    subresultants(z, pair, rest, over, visit)
}

/// A sequence of remainders that stays within the limit on size.
struct Sequence<R: Ring> {
    terms: Vec<Poly<R>>,
    bits: u128,
}

impl<R: Ring> Sequence<R> {
    /// The operands that are not zero, by falling degree, then whatever `extend` adds to two that
    /// are not constant.
    fn of(
        mut pair: [&Poly<R>; 2],
        extend: impl FnOnce(&mut Self, [&[R::Elem]; 2]) -> Result<()>,
    ) -> Result<Vec<Poly<R>>> {
        check_same(pair[0].ring(), pair[1].ring())?;
        pair.sort_by_key(|f| std::cmp::Reverse(f.degree()));
        let terms = pair.into_iter().filter(|f| !f.is_zero()).cloned().collect();
        let mut sequence = Self { terms, bits: 0 };
        if pair[1].degree() > Some(0) {
            extend(&mut sequence, pair.map(Poly::coefficients))?;
        }
        Ok(sequence.terms)
    }

    fn push(&mut self, f: &[R::Elem]) -> Result<()> {
        let ring = self.terms[0].ring();
        self.bits += f.iter().map(|c| u128::from(ring.bits(c))).sum::<u128>();
        ring.engine().limits().check_bits(self.bits)?;
        self.terms.push(Poly::from_canonical(ring, f.to_vec()));
        Ok(())
    }
}

impl<R: Ring> Poly<R> {
    /// Sylvester's matrix, whose determinant is the resultant. For degrees m and n it has n shifted
    /// rows of this polynomial and then m of the other, each from the leading coefficient down.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(101)?;
    /// let (f, g) = (Poly::new(&ring, vec![1, 2, 3]), Poly::new(&ring, vec![4, 5]));
    /// assert_eq!(f.sylvester_matrix(&g)?.entries(), [3, 2, 1, 5, 4, 0, 0, 5, 4]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if an operand is zero; [`Error::LimitExceeded`];
    /// [`Error::RingMismatch`].
    pub fn sylvester_matrix(&self, other: &Self) -> Result<Matrix<R>> {
        let ring = self.ring();
        check_same(ring, other.ring())?;
        let (Some(m), Some(n)) = (self.degree(), other.degree()) else {
            return Err(Error::invalid(
                "the zero polynomial has no Sylvester matrix",
            ));
        };
        let size = |f: &Self| {
            f.terms()
                .map(|(_, c)| u128::from(ring.bits(c)))
                .sum::<u128>()
        };
        let mut entries = Matrix::zero(ring, m + n, m + n)?.into_entries();
        (ring.engine().limits()).check_bits(n as u128 * size(self) + m as u128 * size(other))?;
        let rows = (0..n).map(|i| (i, self)).chain((0..m).map(|i| (i, other)));
        for (row, (shift, f)) in entries.chunks_mut((m + n).max(1)).zip(rows) {
            (row[shift..].iter_mut().zip(f.coefficients().iter().rev()))
                .for_each(|(entry, c)| entry.clone_from(c));
        }
        Matrix::new(ring, m + n, m + n, entries)
    }
}

impl Poly<Integers> {
    /// The subresultant sequence. It starts with the operands that are not zero, the one of higher
    /// degree first (this one, in a tie). After a term of degree d > 0 comes their subresultant of
    /// index d - 1, as a polynomial of minors of Sylvester's matrix, unless that is zero.
    ///
    /// The last term is a multiple of the gcd. If it is a constant that follows a term of degree 1,
    /// it is the resultant. The cost is close to linear in the size of the result.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let z = Integers::new()?;
    /// let f = Poly::new(&z, [-5, 2, 8, -3, -3, 0, 1, 0, 1].map(BigInt::from).into());
    /// let g = Poly::new(&z, [21, -9, -4, 0, 5, 0, 3].map(BigInt::from).into());
    /// let sequence: Vec<_> = f.subresultants(&g)?.iter().map(Poly::to_string).collect();
    /// assert_eq!(sequence[4..], ["9326*x - 12300", "260708"]);
    /// assert_eq!(f.primitive_remainders(&g)?[4].to_string(), "4663*x - 6150");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] once the sequence is past the limit on size.
    pub fn subresultants(&self, other: &Self) -> Result<Vec<Self>> {
        Sequence::of([self, other], |sequence, pair| {
            integer_subresultants(self.ring(), pair, |f| sequence.push(f)).map(drop)
        })
    }

    /// The primitive sequence: the [`primitive_part`](Self::primitive_part) of each term of
    /// [`subresultants`](Self::subresultants). Each is found from the two before it, so no larger
    /// one is ever formed.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] once the sequence is past the limit on size.
    pub fn primitive_remainders(&self, other: &Self) -> Result<Vec<Self>> {
        let [a, b] = [self, other].map(Self::primitive_part);
        Sequence::of([&a, &b], |sequence, _| {
            while let [.., a, b] = &sequence.terms[..]
                && let rest = a.pseudo_div_rem(b)?.1.primitive_part()
                && !rest.is_zero()
            {
                sequence.push(rest.coefficients())?;
            }
            Ok(())
        })
    }
}

impl RationalPoly {
    /// The subresultant sequence, as in [`Poly::subresultants`] over Z.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn subresultants(&self, other: &Self) -> Result<Vec<Self>> {
        let [a, b] = if self.degree() < other.degree() {
            [other, self]
        } else {
            [self, other]
        };
        let (z, mut terms) = (a.numerator().ring(), Vec::<Self>::new());
        for f in a.numerator().subresultants(b.numerator())? {
            let below = match &terms[..] {
                [] => a.denominator().clone(),
                [_] => b.denominator().clone(),
                [.., last] => {
                    let rows = |f: &Self| {
                        (f.degree().unwrap_or(0) + 1 - last.degree().unwrap_or(0)) as u64
                    };
                    z.mul(
                        &z.pow(a.denominator(), rows(b))?,
                        &z.pow(b.denominator(), rows(a))?,
                    )
                }
            };
            terms.push(Self::new(f, below)?);
        }
        Ok(terms)
    }
}

impl<R: Field> Poly<R> {
    /// The subresultant sequence, defined as it is over Z. It costs O(n²), as its size does.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(101)?;
    /// let (f, g) = (Poly::new(&ring, vec![1, 0, 1]), Poly::new(&ring, vec![1, 2]));
    /// assert_eq!(f.subresultants(&g)?, [f, g, Poly::new(&ring, vec![5])]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Poly::gcd`]; [`Error::LimitExceeded`].
    pub fn subresultants(&self, other: &Self) -> Result<Vec<Self>> {
        let ring = self.ring();
        let times = |mut f: Vec<R::Elem>, c: R::Elem| {
            ring.scale_assign(&mut f, &c);
            Ok(f)
        };
        let rest = |a: &[R::Elem], b: &[R::Elem]| {
            let [quotient, rest] = div_rem(ring, a, b)?;
            times(rest, ring.power(&b[b.len() - 1], &quotient.len().into())?)
        };
        let over = |f, c: &R::Elem| times(f, ring.inv(c)?);
        Sequence::of([self, other], |sequence, pair| {
            subresultants(ring, pair, rest, over, |f| sequence.push(f)).map(drop)
        })
    }
}
