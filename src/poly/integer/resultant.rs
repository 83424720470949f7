//! Resultants, their cofactors and discriminants over Z and Q: Collins, "The calculation of
//! multivariate polynomial resultants" (1971).
//!
//! The resultant and its cofactors are minors of Sylvester's matrix, so Hadamard's bound says how
//! many primes prove them.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::substitution::homogeneous_value;
use super::{from_images, lanes, structure};
use crate::error::{Error, Result};
use crate::multimod::{LONGEST_ACROSS, height_bits, norm_product_bits, supply};
use crate::poly::sequences::integer_subresultants;
use crate::poly::{Poly, RationalPoly, derivative, lowest_terms};
use crate::ring::{Integers, Ring, Zn};

/// Two polynomials, the first no shorter, whose last coefficients are not zero.
pub(super) struct Operands<'a> {
    z: &'a Integers,
    pair: [&'a [BigInt]; 2],
    is_swapped: bool,
}

impl<'a> Operands<'a> {
    pub(super) fn new(z: &'a Integers, a: &'a [BigInt], b: &'a [BigInt]) -> Self {
        let is_swapped = a.len() < b.len();
        let pair = if is_swapped { [b, a] } else { [a, b] };
        Self {
            z,
            pair,
            is_swapped,
        }
    }

    /// Whether the swap changed the resultant's sign.
    fn is_negated(&self) -> bool {
        self.is_swapped && self.pair.iter().all(|f| f.len() % 2 == 0)
    }

    pub(super) fn hadamard_bits(&self) -> u64 {
        let [a, b] = self.pair;
        norm_product_bits([(a, b.len() - 1), (b, a.len() - 1)])
    }

    /// Hadamard's bound, unless `count` integers of that size are past the limit.
    fn bound(&self, count: usize) -> Result<u64> {
        let bits = self.hadamard_bits();
        (self.z.engine().limits()).check_bits(u128::from(bits) * count as u128)?;
        Ok(bits)
    }

    fn takes_lanes(&self) -> bool {
        self.pair[1].len() <= self.z.engine().cutoffs().integer_poly.lanes
            && self.pair.iter().all(|f| height_bits(f) <= LONGEST_ACROSS)
    }

    /// The resultant, for the order in which the operands are held.
    fn resultant(&self) -> Result<BigInt> {
        let (z, [a, b]) = (self.z, self.pair);
        match b {
            [] => return Ok(BigInt::ZERO),
            [constant] => return z.pow(constant, a.len() as u64 - 1),
            [b0, b1] => return homogeneous_value(z, a, b0, &-b1),
            _ => {}
        }
        let (bits, cutoffs) = (self.hadamard_bits(), &z.engine().cutoffs().integer_poly);
        if bits >= cutoffs.structure as u64
            && let Some(value) = structure::resultant(z, self.pair, bits)?
        {
            return Ok(value);
        }
        z.engine().limits().check_bits(bits.into())?;
        if a.len() <= cutoffs.modular_resultant {
            return integer_subresultants(z, self.pair, |_| Ok(()));
        }
        let mut values = match self.takes_lanes() {
            true => lanes::resultant(z.engine(), self.pair, bits, false),
            false => from_images(z, self.pair, (1, bits.into()), |ring, pair| {
                let [a, b] = full_degree(ring, pair)?;
                Some(vec![a.resultant(&b).ok()?])
            })?,
        };
        Ok(values.swap_remove(0))
    }

    /// The resultant and its cofactors, in the order given, for coprime operands that are not zero
    /// and not both constant.
    pub(super) fn cofactors(&self) -> Result<(BigInt, [Poly<Integers>; 2])> {
        let (z, [a, b]) = (self.z, self.pair);
        let (m, n) = (a.len() - 1, b.len() - 1);
        let mut values = if n == 0 {
            vec![self.resultant()?, z.pow(&b[0], m as u64 - 1)?]
        } else if self.takes_lanes() {
            lanes::resultant(z.engine(), self.pair, self.bound(m + n + 1)?, true)
        } else {
            let size = (m + n + 1, self.bound(1)?.into());
            from_images(z, self.pair, size, |ring, pair| {
                let [a, b] = full_degree(ring, pair)?;
                let resultant = a.resultant(&b).ok().filter(|&r| r != 0)?;
                let (_, s, t) = a.xgcd(&b).ok()?;
                let mut values = [&[1], s.coefficients()].concat();
                values.resize(n + 1, 0);
                values.extend(t.coefficients());
                ring.scale_assign(&mut values, &resultant);
                Some(values)
            })?
        };
        if self.is_negated() {
            values = values.into_iter().map(|c| -c).collect();
        }
        let t = values.split_off(n + 1);
        let resultant = values.remove(0);
        let pair = if self.is_swapped {
            [t, values]
        } else {
            [values, t]
        };
        Ok((resultant, pair.map(|f| Poly::from_canonical(z, f))))
    }
}

/// The images of two polynomials, unless one loses its leading term.
pub(super) fn full_degree(ring: &Zn, pair: [&[u64]; 2]) -> Option<[Poly<Zn>; 2]> {
    (pair.iter().all(|f| !f.ends_with(&[0])))
        .then(|| pair.map(|f| Poly::from_canonical(ring, f.to_vec())))
}

/// The resultant of two polynomials without leading zeros.
pub(super) fn resultant(z: &Integers, a: &[BigInt], b: &[BigInt]) -> Result<BigInt> {
    let operands = Operands::new(z, a, b);
    let value = operands.resultant()?;
    Ok(if operands.is_negated() { -value } else { value })
}

/// The resultant modulo each prime, with a word that is no residue where that was not found. It is
/// `None` unless the operands and the primes suit the lanes.
pub(crate) fn resultant_images(
    f: &Poly<Integers>,
    g: &Poly<Integers>,
    primes: &[u64],
) -> Option<Vec<u64>> {
    let operands = Operands::new(f.ring(), f.coefficients(), g.coefficients());
    let is_supplied =
        |&p: &u64| p >> supply::PRIME_BITS == 1 && (p - 1).trailing_zeros() >= supply::FIRST_ORDER;
    if operands.pair[1].len() < 3 || !operands.takes_lanes() || !primes.iter().all(is_supplied) {
        return None;
    }
    let mut images = lanes::images(f.ring().engine(), operands.pair, primes);
    if operands.is_negated() {
        let found = images
            .iter_mut()
            .zip(primes)
            .filter(|(x, p)| (1..**p).contains(*x));
        found.for_each(|(x, p)| *x = p - *x);
    }
    Some(images)
}

impl Poly<Integers> {
    /// The resultant: the determinant of Sylvester's matrix, with this polynomial's rows first.
    /// It is 0 if either operand is, and 1 for two other constants. It is proven by Hadamard's
    /// bound, and costs one resultant modulo a prime for every 48 bits of that.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let z = Integers::new()?;
    /// let f = Poly::new(&z, [1, 0, 0, 1].map(BigInt::from).into());
    /// let g = Poly::new(&z, [-2, 1].map(BigInt::from).into());
    /// assert_eq!([f.resultant(&g)?, g.resultant(&f)?], [-9, 9].map(BigInt::from));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if the bound is past the limit on size.
    pub fn resultant(&self, other: &Self) -> Result<BigInt> {
        resultant(self.ring(), self.coefficients(), other.coefficients())
    }

    /// The discriminant: lc^(2n-2) times the product of the squared differences of the roots.
    /// It is 0 for a constant, and costs a resultant.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let f = Poly::new(&Integers::new()?, [-1, -1, 0, 0, 0, 1].map(BigInt::from).into());
    /// assert_eq!(f.discriminant()?, BigInt::from(2869));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`resultant`](Self::resultant).
    pub fn discriminant(&self) -> Result<BigInt> {
        let (z, f) = (self.ring(), self.coefficients());
        let [_, .., leading] = f else {
            return Ok(BigInt::ZERO);
        };
        let value = z.div_exact(&resultant(z, f, &derivative(z, f))?, leading)?;
        Ok(if (f.len() - 1) & 2 == 0 {
            value
        } else {
            -value
        })
    }

    /// The resultant r, and the s and t over Z with s · self + t · other = r, deg s < deg other and
    /// deg t < deg self. If r is 0, so are they. For degrees n it costs 2n times the reconstruction
    /// of a resultant, and twice its images.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let z = Integers::new()?;
    /// let f = Poly::new(&z, [1, 0, 1].map(BigInt::from).into());
    /// let g = Poly::new(&z, [1, 2].map(BigInt::from).into());
    /// let (r, s, t) = f.resultant_with_cofactors(&g)?;
    /// assert_eq!([r.to_string(), s.to_string(), t.to_string()], ["5", "4", "-2*x + 1"]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for two nonzero constants, whose resultant 1 has no such
    /// cofactors; [`Error::LimitExceeded`] if a bound on the results is past the limit on size.
    pub fn resultant_with_cofactors(&self, other: &Self) -> Result<(BigInt, Self, Self)> {
        let z = self.ring();
        if self.degree() == Some(0) && other.degree() == Some(0) {
            return Err(Error::invalid(
                "the resultant of two constants has no cofactors",
            ));
        } else if self.is_zero() || other.is_zero() || self.gcd(other).degree() > Some(0) {
            return Ok((BigInt::ZERO, Self::zero(z), Self::zero(z)));
        }
        let (r, [s, t]) =
            Operands::new(z, self.coefficients(), other.coefficients()).cofactors()?;
        Ok((r, s, t))
    }
}

impl RationalPoly {
    /// The resultant, as in [`Poly::resultant`] over Z.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly, RationalPoly};
    ///
    /// let f = Poly::new(&Integers::new()?, [1, 0, 2].map(BigInt::from).into());
    /// let f = RationalPoly::new(f, 3.into())?;
    /// assert_eq!(f.resultant(&f.derivative())?.to_string(), "16/27");
    /// assert_eq!(f.discriminant()?.to_string(), "-8/9");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn resultant(&self, other: &Self) -> Result<BigRational> {
        let z = self.numerator().ring();
        let power = |f: &Self, g: &Self| z.pow(f.denominator(), g.degree().unwrap_or(0) as u64);
        let below = z.mul(&power(self, other)?, &power(other, self)?);
        let above = self.numerator().resultant(other.numerator())?;
        Ok(lowest_terms(z, above, &below))
    }

    /// The discriminant, as in [`Poly::discriminant`] over Z.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn discriminant(&self) -> Result<BigRational> {
        let (z, above) = (self.numerator().ring(), self.numerator().discriminant()?);
        if above.is_zero() {
            return Ok(above.into());
        }
        let exponent = 2 * self.numerator().coefficients().len() as u64 - 4;
        Ok(lowest_terms(
            z,
            above,
            &z.pow(self.denominator(), exponent)?,
        ))
    }
}
