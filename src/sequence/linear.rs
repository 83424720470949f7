//! Sequences with constant coefficients over Z/n and other fields.

use num_bigint::{BigInt, BigUint};

use super::{graeffe, natural, too_few_initial_values};
use crate::error::{Error, Result};
use crate::poly::{Poly, Reduction, div_rem, product_range};
use crate::ring::{Field, Ring, check_same};

/// A sequence that obeys a linear recurrence with constant coefficients: the coefficients of a
/// rational function. [`RationalSequence`](super::RationalSequence) is the same over Q.
///
/// Its characteristic polynomial is a monic c of degree d, the order, with Σ c\[j\] · a(n + j) = 0
/// for all n ≥ 0. Below, M(d) is the cost of a product of that degree.
///
/// ```
/// use bezout::sequence::LinearSequence;
/// use bezout::{Poly, Zn};
///
/// let ring = Zn::new(101)?;
/// let fibonacci = LinearSequence::new(&Poly::new(&ring, vec![100, 100, 1]), &[0, 1])?;
/// assert_eq!(fibonacci.term(&11.into())?, 89);
/// assert_eq!(fibonacci.terms(&8.into(), 3)?, [21, 34, 55]);
/// let squares = fibonacci.try_mul(&fibonacci)?;
/// assert_eq!(squares.characteristic().coefficients(), [1, 99, 99, 1]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LinearSequence<R: Field> {
    characteristic: Poly<R>,
    initial: Vec<R::Elem>,
}

pub(super) fn check_initial<R: Ring>(characteristic: &Poly<R>, found: usize) -> Result<()> {
    match characteristic.degree() {
        None => Err(Error::invalid("the characteristic polynomial is 0")),
        Some(order) if found < order => Err(too_few_initial_values(order, found)),
        Some(order) => Error::check_len(order, found),
    }
}

/// Refuses a guess unless a term is left over to confirm it.
pub(super) fn unsupported(terms: usize) -> Error {
    Error::no_solution(match terms {
        0 => "too few terms: there are none".into(),
        _ => format!(
            "too few terms: no recurrence with constant coefficients of order at most {} fits \
             these {terms}, and order d needs 2d + 1 terms",
            (terms - 1) / 2
        ),
    })
}

pub(super) fn pole() -> Error {
    Error::no_solution("the constant term of the denominator is 0, so there is no power series")
}

/// The first `len` coefficients in reverse order, with zeros for those that are missing.
pub(super) fn mirrored<R: Ring>(ring: &R, a: &[R::Elem], len: usize) -> Vec<R::Elem> {
    let mut mirror = vec![ring.zero(); len.saturating_sub(a.len())];
    mirror.extend(a.iter().take(len).rev().cloned());
    mirror
}

/// The numerator and the denominator of the generating function, with d and d + 1 coefficients.
pub(super) fn fraction<R: Ring>(c: &Poly<R>, initial: &[R::Elem]) -> [Vec<R::Elem>; 2] {
    let (ring, c) = (c.ring(), c.coefficients());
    let below = mirrored(ring, c, c.len());
    let mut above = product_range(ring, initial, &below, 0..c.len() - 1);
    above.resize(c.len() - 1, ring.zero());
    [above, below]
}

/// A numerator of `order` coefficients as a dividend. Its quotient by the characteristic
/// polynomial has the first `len` terms for its coefficients, from the top down.
pub(super) fn dividend<R: Ring>(
    ring: &R,
    above: &[R::Elem],
    order: usize,
    len: usize,
) -> Result<Poly<R>> {
    crate::ring::check_elements(ring, len as u128)?;
    Ok(Poly::new(ring, mirrored(ring, above, order + len)))
}

/// The sums Σ power\[j\] · first\[i + j\] for i < `count`. With x^N modulo the characteristic
/// polynomial and the first `order` + `count` terms, they are the terms from N.
pub(super) fn shifted<R: Ring>(
    ring: &R,
    power: &[R::Elem],
    first: &[R::Elem],
    count: usize,
) -> Vec<R::Elem> {
    let (len, mirror) = (power.len().max(1), mirrored(ring, power, power.len()));
    let mut terms = product_range(ring, &mirror, first, len - 1..len - 1 + count);
    terms.resize(count, ring.zero());
    terms
}

impl<R: Field> LinearSequence<R> {
    /// The sequence with this characteristic polynomial, of degree d, and these first d terms.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for too few terms or a zero polynomial;
    /// [`Error::LengthMismatch`] for too many; [`Error::NotInvertible`] for the leading coefficient.
    pub fn new(characteristic: &Poly<R>, initial: &[R::Elem]) -> Result<Self> {
        check_initial(characteristic, initial.len())?;
        let (ring, mut initial) = (characteristic.ring(), initial.to_vec());
        ring.canonicalize(&mut initial);
        let unit = ring.inv(&characteristic.coefficients()[initial.len()])?;
        Ok(Self {
            characteristic: characteristic.scale(&unit),
            initial,
        })
    }

    /// The coefficients of a rational function, in O(M(d)).
    ///
    /// ```
    /// use bezout::sequence::LinearSequence;
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(101)?;
    /// let [p, q] = [vec![0, 1], vec![1, 99, 1]].map(|f| Poly::new(&ring, f)); // x / (1 - x)²
    /// let naturals = LinearSequence::from_fraction(&p, &q)?;
    /// assert_eq!(naturals.terms(&0.into(), 4)?, [0, 1, 2, 3]);
    /// assert_eq!(naturals.fraction(), (p, q));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] if the denominator's constant term is 0, and [`Error::NotInvertible`]
    /// if it is another non-unit; [`Error::RingMismatch`].
    pub fn from_fraction(numerator: &Poly<R>, denominator: &Poly<R>) -> Result<Self> {
        let (ring, above) = (numerator.ring(), numerator.coefficients());
        check_same(ring, denominator.ring())?;
        let below = denominator.coefficients();
        below
            .first()
            .filter(|c| !ring.is_zero(c))
            .ok_or_else(pole)?;
        let order = above.len().max(below.len() - 1);
        let characteristic = Poly::new(ring, mirrored(ring, below, order + 1));
        Self::new(&characteristic, &expansion(above, &characteristic, order)?)
    }

    /// The sequence of least order d that starts with these terms, if there are more than 2d of
    /// them: 2d fix it, and the others confirm it. It costs O(M(n) log n).
    ///
    /// ```
    /// use bezout::Zn;
    /// use bezout::sequence::LinearSequence;
    ///
    /// let ring = Zn::new(101)?;
    /// assert_eq!(LinearSequence::guess(&ring, &[0, 1, 1, 2, 3])?.order(), 2);
    /// assert!(LinearSequence::guess(&ring, &[0, 1, 1, 2]).is_err());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] if the terms are too few; those of [`Poly::berlekamp_massey`].
    pub fn guess(ring: &R, terms: &[R::Elem]) -> Result<Self> {
        let shortest = Poly::berlekamp_massey(ring, terms)?;
        match shortest.degree() {
            Some(order) if 2 * order < terms.len() => Self::new(&shortest, &terms[..order]),
            _ => Err(unsupported(terms.len())),
        }
    }

    /// The order d.
    pub fn order(&self) -> usize {
        self.initial.len()
    }

    /// The characteristic polynomial.
    pub fn characteristic(&self) -> &Poly<R> {
        &self.characteristic
    }

    /// The first d terms.
    pub fn initial(&self) -> &[R::Elem] {
        &self.initial
    }

    /// The numerator and the denominator of the generating function. They are coprime if the
    /// order is the least.
    pub fn fraction(&self) -> (Poly<R>, Poly<R>) {
        let parts = fraction(&self.characteristic, &self.initial);
        parts.map(|part| Poly::new(self.ring(), part)).into()
    }

    /// The term a(N), in O(M(d) log N).
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the index is negative.
    pub fn term(&self, index: &BigInt) -> Result<R::Elem> {
        let (ring, index) = (self.ring(), natural(index, "the index")?);
        let (order, cutoffs) = (self.order(), &ring.engine().cutoffs().sequence);
        if order == 0 {
            return Ok(ring.zero());
        }
        if order >= cutoffs.fourier_halving.min(cutoffs.halving) {
            let mut fraction = fraction(&self.characteristic, &self.initial);
            let rest = (order >= cutoffs.fourier_halving)
                .then(|| graeffe::on_values(ring, &mut fraction, index))
                .flatten();
            if rest.is_some() || order >= cutoffs.halving {
                let index = rest.as_ref().unwrap_or(index);
                let [above, below] = graeffe::coefficient(ring, fraction, index, |_, _| Ok(()))?;
                return Ok(ring.mul(&above, &ring.inv(&below)?));
            }
        }
        Ok(shifted(ring, &self.power(index), &self.initial, 1).remove(0))
    }

    /// `count` terms from a(`start`) on. It costs O(M(d) log N) to get there, by Fiduccia's power
    /// of x, and O(M(d)/d) for each term.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if `start` is negative; [`Error::LimitExceeded`].
    pub fn terms(&self, start: &BigInt, count: usize) -> Result<Vec<R::Elem>> {
        let (ring, order) = (self.ring(), self.order());
        if count == 1 {
            return Ok(vec![self.term(start)?]);
        }
        let expand = |initial: &[R::Elem], len| {
            let [above, _] = fraction(&self.characteristic, initial);
            expansion(&above, &self.characteristic, len)
        };
        if natural(start, "the index")?.bits() == 0 || order == 0 {
            return expand(&self.initial, count);
        }
        let (power, first) = (
            self.power(start.magnitude()),
            expand(&self.initial, 2 * order)?,
        );
        expand(&shifted(ring, &power, &first, order), count)
    }

    /// The sum, with the least order. It costs O(M(n) log n), for the sum n of the orders.
    ///
    /// # Errors
    /// [`Error::RingMismatch`]; [`Error::LimitExceeded`]; those of [`Poly::berlekamp_massey`].
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        self.combine(other, self.order() + other.order(), R::add_assign)
    }

    /// The difference, with the least order.
    ///
    /// # Errors
    /// As for [`LinearSequence::try_add`].
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        self.combine(other, self.order() + other.order(), R::sub_assign)
    }

    /// The product term by term, with the least order. It costs O(M(n) log n), for the product n
    /// of the orders.
    ///
    /// # Errors
    /// As for [`LinearSequence::try_add`].
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        let order = self.order().saturating_mul(other.order());
        self.combine(other, order, R::mul_assign)
    }

    /// The result has at most this order, so twice as many terms prove its recurrence.
    fn combine(
        &self,
        other: &Self,
        order: usize,
        operation: impl FnOnce(&R, &mut [R::Elem], &[R::Elem]),
    ) -> Result<Self> {
        check_same(self.ring(), other.ring())?;
        let first = |a: &Self| a.terms(&BigInt::ZERO, order.saturating_mul(2) | 1);
        let mut terms = first(self)?;
        operation(self.ring(), &mut terms, &first(other)?);
        Self::guess(self.ring(), &terms)
    }

    fn ring(&self) -> &R {
        self.characteristic.ring()
    }

    /// x^`exponent` modulo the characteristic polynomial, which is not 1.
    fn power(&self, exponent: &BigUint) -> Vec<R::Elem> {
        let modulus = self.characteristic.coefficients().to_vec();
        Reduction::new(self.ring(), modulus).power_of_x(exponent)
    }
}

/// The first `len` terms, from the numerator of the generating function.
fn expansion<R: Field>(above: &[R::Elem], c: &Poly<R>, len: usize) -> Result<Vec<R::Elem>> {
    let (ring, c) = (c.ring(), c.coefficients());
    let dividend = dividend(ring, above, c.len() - 1, len)?;
    let [quotient, _] = div_rem(ring, dividend.coefficients(), c)?;
    Ok(mirrored(ring, &quotient, len))
}
