//! Powers and products whose size is predicted, and refused if it is past the limits.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};

use super::Poly;
use crate::error::{Error, Result};
use crate::limits::out_of_memory;
use crate::ring::{Ring, check_same, power_bits};
use crate::word::gcd;

impl<R: Ring> Poly<R> {
    /// The power, with 0^0 = 1, at about the cost of two products of the result's size.
    ///
    /// Writing the base as x^v·g(x^s), only g is raised, so monomials and gaps are cheap.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if a bound on the result's degree or size is past the
    /// [`Limits`](crate::Limits).
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(5)?, vec![1, 1]);
    /// assert_eq!(f.pow(5)?.coefficients(), [1, 0, 0, 0, 0, 1]);
    /// assert!(f.pow(1_000_000_000_000).is_err());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        self.pow_integer(&exponent.into())
    }

    /// The power as in [`pow`](Self::pow), for an exponent of any size and sign.
    ///
    /// # Errors
    /// Those of `pow`. For a negative exponent, [`Error::InvalidArgument`] unless the base is a
    /// constant, and [`Error::DivisionByZero`] or [`Error::NotInvertible`] unless it is a unit.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let three = Poly::new(&Zn::new(7)?, vec![3]);
    /// assert_eq!(three.pow_integer(&(-1).into())?.coefficients(), [5]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn pow_integer(&self, exponent: &BigInt) -> Result<Self> {
        let ring = self.ring();
        let constant = |value| Self::from_canonical(ring, vec![value]);
        match (self.coefficients(), exponent.is_negative()) {
            _ if exponent.is_zero() => Ok(constant(ring.one())),
            ([], false) => Ok(self.clone()),
            ([], true) => Err(Error::DivisionByZero),
            ([c], false) => ring.power(c, exponent).map(constant),
            ([c], true) => ring.power(&ring.inv(c)?, &-exponent).map(constant),
            (_, false) => self.raise(exponent.to_u64().unwrap_or(u64::MAX)),
            (_, true) => Err(Error::invalid("a negative power needs a constant base")),
        }
    }

    /// The product, unless its predicted size is past the [`Limits`](crate::Limits).
    ///
    /// It costs what [`try_mul`](Self::try_mul) does and a pass over the operands, or less if
    /// they have few terms.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] and [`Error::RingMismatch`].
    ///
    /// ```
    /// use bezout::{Engine, Limits, Poly, Zn};
    ///
    /// let engine = Engine::shared()?.clone().with_limits(Limits::default().with_degree(2));
    /// let f = Poly::new(&Zn::with_engine(7, &engine)?, vec![1, 1]);
    /// let square = f.checked_mul(&f)?;
    /// assert_eq!(square.coefficients(), [1, 2, 1]);
    /// assert!(square.checked_mul(&f).is_err());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        let ring = self.ring();
        check_same(ring, other.ring())?;
        let (Some(m), Some(n)) = (self.degree(), other.degree()) else {
            return Ok(Self::zero(ring));
        };
        let limits = ring.engine().limits();
        let degree = limits.check_degree((m + n) as u128)?;
        let len = degree as u128 + 1;
        if is_dense_and_fits([self, other], degree) {
            return self.try_mul(other);
        }
        let (a, b) = (Size::of(self), Size::of(other));
        let pairs = a.terms * b.terms;
        let is_sparse = pairs <= len;
        limits.check_bits(match ring.characteristic().bits() {
            0 if is_sparse => a.terms * b.total + b.terms * a.total,
            0 => len * (a.largest + b.largest + u128::from(a.terms.min(b.terms).ilog2()) + 1),
            bits => len.min(pairs) * u128::from(bits) * ring.extension_degree() as u128,
        })?;
        if !is_sparse {
            return self.try_mul(other);
        }
        let right: Vec<_> = other.terms().collect();
        let products = (self.terms())
            .flat_map(|(i, x)| right.iter().map(move |(j, y)| (i + j, ring.mul(x, y))));
        Self::from_terms(ring, degree, products)
    }

    /// A positive power of a polynomial that is not constant.
    fn raise(&self, exponent: u64) -> Result<Self> {
        let (ring, all) = (self.ring(), self.coefficients());
        let limits = ring.engine().limits();
        let degree = limits.check_degree((all.len() as u128 - 1) * u128::from(exponent))?;
        let low = self.terms().next().map_or(0, |(i, _)| i);
        let stride = (self.terms()).fold(0, |s, (i, _)| gcd((i - low) as u64, s)) as usize;
        if stride == 0 {
            let coefficient = ring.power(&all[low], &exponent.into())?;
            return Self::from_terms(ring, degree, [(degree, coefficient)]);
        }
        let base: Vec<_> = all[low..].iter().step_by(stride).cloned().collect();
        let width = match ring.characteristic().bits() {
            // The 1-norm is submultiplicative, and bounds every coefficient.
            0 => {
                let add = |sum: BigUint, c| sum + ring.lift(c).magnitude();
                power_bits(&base.iter().fold(BigUint::ZERO, add), exponent)
            }
            bits => u128::from(bits) * ring.extension_degree() as u128,
        };
        let len = (base.len() as u128 - 1) * u128::from(exponent) + 1;
        limits.check_bits(len.saturating_mul(width))?;

        let mut out = reserve(degree)?;
        let base = Self::from_canonical(ring, base);
        let mut power = base.clone();
        for bit in (0..exponent.ilog2()).rev() {
            power = power.square();
            if exponent >> bit & 1 == 1 {
                power = power.try_mul(&base)?;
            }
        }
        if (low, stride) == (0, 1) {
            return Ok(power);
        }
        for (i, c) in power.into_coefficients().into_iter().enumerate() {
            out.resize(low * exponent as usize + i * stride, ring.zero());
            out.push(c);
        }
        Ok(Self::from_canonical(ring, out))
    }

    /// The nonzero coefficients with their exponents, ascending.
    pub(crate) fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, &R::Elem)> {
        (self.coefficients().iter().enumerate()).filter(|(_, c)| !self.ring().is_zero(c))
    }

    /// The sum of canonical terms, none of them above `degree`.
    pub(crate) fn from_terms(
        ring: &R,
        degree: usize,
        terms: impl IntoIterator<Item = (usize, R::Elem)>,
    ) -> Result<Self> {
        let mut sum = reserve(degree)?;
        sum.resize(degree + 1, ring.zero());
        for (i, c) in terms {
            let is_first = ring.is_zero(&sum[i]);
            sum[i] = if is_first { c } else { ring.add(&sum[i], &c) };
        }
        Ok(Self::from_canonical(ring, sum))
    }
}

/// Whether the product has more pairs of terms than coefficients, and a rough bound shows that it fits.
/// It costs far less than the exact check: over a finite ring, no pass over the operands.
fn is_dense_and_fits<R: Ring>(operands: [&Poly<R>; 2], degree: usize) -> bool {
    let (ring, len) = (operands[0].ring(), degree + 1);
    let largest = |f: &Poly<R>| f.coefficients().iter().map(|c| ring.bits(c)).max();
    let width = || match ring.characteristic().bits() {
        0 => operands.into_iter().filter_map(largest).sum::<u64>() + u64::from(len.ilog2()) + 1,
        bits => bits * ring.extension_degree() as u64,
    };
    (operands.iter()).all(|f| f.terms().nth(len.isqrt()).is_some())
        && len as u128 * u128::from(width()) <= ring.engine().limits().bits().into()
}

/// Room for a polynomial of this degree, or an error where the allocator would abort.
fn reserve<T>(degree: usize) -> Result<Vec<T>> {
    let mut room = Vec::new();
    (room.try_reserve_exact(degree + 1)).map_err(|_| out_of_memory(degree as u128))?;
    Ok(room)
}

/// The number of nonzero coefficients, and their greatest and total sizes in bits.
#[derive(Default)]
struct Size {
    terms: u128,
    largest: u128,
    total: u128,
}

impl Size {
    fn of<R: Ring>(f: &Poly<R>) -> Self {
        f.terms().fold(Self::default(), |size, (_, c)| {
            let bits = u128::from(f.ring().bits(c));
            Self {
                terms: size.terms + 1,
                largest: size.largest.max(bits),
                total: size.total + bits,
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::{integer, residues, rng};
    use crate::{Engine, Integers, Limits, Zn};

    /// x^low · g(x^stride).
    fn spread<R: Ring>(ring: &R, g: Vec<R::Elem>, low: usize, stride: usize) -> Poly<R> {
        let degree = low + g.len() * stride;
        let terms = (g.into_iter().enumerate()).map(|(i, c)| (low + i * stride, c));
        Poly::from_terms(ring, degree, terms).unwrap()
    }

    fn powers_are_repeated_products<R: Ring>(f: &Poly<R>) {
        let mut expected = Poly::new(f.ring(), vec![f.ring().one()]);
        for exponent in 0..8 {
            assert_eq!(f.pow(exponent).unwrap(), expected);
            let next = expected.try_mul(f).unwrap();
            assert_eq!(expected.checked_mul(f).unwrap(), next);
            expected = next;
        }
    }

    #[test]
    fn powers_and_checked_products() {
        let (rng, z) = (&mut rng(1), Integers::new().unwrap());
        for round in 0..200 {
            let (len, low, stride) = (round % 5, rng.random_range(0..3), rng.random_range(1..9));
            let n = [2, 4, 36, 998244353, u64::MAX][rng.random_range(0..5)];
            let g = residues(rng, n, len);
            powers_are_repeated_products(&spread(&Zn::new(n).unwrap(), g, low, stride));
            let g = (0..len).map(|_| integer(rng, round % 70)).collect();
            powers_are_repeated_products(&spread(&z, g, low, stride));
        }
    }

    #[test]
    fn no_result_is_past_the_limit() {
        let limits = Limits::default().with_bits(4000);
        let z = Integers::with_engine(&Engine::shared().unwrap().clone().with_limits(limits));
        let rng = &mut rng(2);
        let (mut answered, mut refused) = (0, 0);
        for round in 0..300 {
            let mut draw = |len| Poly::new(&z, (0..len).map(|_| integer(rng, round)).collect());
            let (f, g) = (draw(1 + round % 7), draw(1 + round % 11));
            for result in [f.pow(round as u64 % 9), f.checked_mul(&g)] {
                match result {
                    Ok(h) => {
                        assert!(Size::of(&h).total <= 4000);
                        answered += 1;
                    }
                    Err(error) => {
                        assert!(matches!(error, Error::LimitExceeded { limit: "bits", .. }));
                        refused += 1;
                    }
                }
            }
        }
        assert!(answered > 100 && refused > 100);
    }

    #[test]
    fn units_take_any_exponent() {
        let z = Integers::new().unwrap();
        let constant = |c: i32| Poly::new(&z, vec![c.into()]);
        let odd: BigInt = (BigInt::ONE << 200) + 1;
        assert_eq!(constant(-1).pow_integer(&odd), Ok(constant(-1)));
        assert_eq!(constant(-1).pow_integer(&(1 - &odd)), Ok(constant(1)));
        assert_eq!(constant(0).pow_integer(&odd), Ok(constant(0)));
        assert_eq!(constant(0).pow_integer(&-&odd), Err(Error::DivisionByZero));
        assert!(constant(2).pow_integer(&odd).is_err());
    }
}
