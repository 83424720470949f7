//! Resultants, discriminants and extended gcds over Z and Q: Collins, "The calculation of
//! multivariate polynomial resultants" (1971).
//!
//! The resultant and its cofactors are minors of Sylvester's matrix, so Hadamard's bound says how
//! many primes prove them.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::substitution::homogeneous_value;
use super::{from_images, lanes};
use crate::error::{Error, Result};
use crate::multimod::{LONGEST_ACROSS, height_bits, norm_product_bits};
use crate::poly::sequences::integer_subresultants;
use crate::poly::{Poly, RationalPoly, derivative, lowest_terms};
use crate::ring::{Integers, Ring, Zn};

/// From this many bits in a resultant's bound, a gcd to rule out zero costs little beside it.
const WORTH_A_GCD: u64 = 1 << 13;

/// Two polynomials, the first no shorter, whose last coefficients are not zero.
struct Operands<'a> {
    z: &'a Integers,
    pair: [&'a [BigInt]; 2],
    is_swapped: bool,
}

impl<'a> Operands<'a> {
    fn new(z: &'a Integers, a: &'a [BigInt], b: &'a [BigInt]) -> Self {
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

    /// Hadamard's bound, unless `count` integers of that size are past the limit.
    fn bound(&self, count: usize) -> Result<u64> {
        let [a, b] = self.pair;
        let bits = norm_product_bits([(a, b.len() - 1), (b, a.len() - 1)]);
        (self.z.engine().limits()).check_bits(u128::from(bits) * count as u128)?;
        Ok(bits)
    }

    fn takes_lanes(&self) -> bool {
        self.pair[1].len() <= self.z.engine().cutoffs().elimination.half_gcd
            && self.pair.iter().all(|f| height_bits(f) <= LONGEST_ACROSS)
    }

    fn are_coprime(&self) -> bool {
        let [a, b] = self.pair.map(|f| Poly::from_canonical(self.z, f.to_vec()));
        a.gcd(&b).degree() == Some(0)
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
        let bits = self.bound(1)?;
        if a.len() <= z.engine().cutoffs().elimination.modular_resultant {
            return integer_subresultants(z, self.pair, |_| Ok(()));
        } else if bits >= WORTH_A_GCD && !self.are_coprime() {
            return Ok(BigInt::ZERO);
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
    fn cofactors(&self) -> Result<(BigInt, [Poly<Integers>; 2])> {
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
fn full_degree(ring: &Zn, pair: [&[u64]; 2]) -> Option<[Poly<Zn>; 2]> {
    (pair.iter().all(|f| !f.ends_with(&[0])))
        .then(|| pair.map(|f| Poly::from_canonical(ring, f.to_vec())))
}

fn resultant(z: &Integers, a: &[BigInt], b: &[BigInt]) -> Result<BigInt> {
    let operands = Operands::new(z, a, b);
    let value = operands.resultant()?;
    Ok(if operands.is_negated() { -value } else { value })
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

    /// The extended gcd over Q, as in [`RationalPoly::xgcd`]. Z\[x\] has none of its own;
    /// [`resultant_with_cofactors`](Self::resultant_with_cofactors) stays within it.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn xgcd(&self, other: &Self) -> Result<(RationalPoly, RationalPoly, RationalPoly)> {
        xgcd([self, other], [&BigInt::ONE; 2])
    }
}

/// The extended gcd of two polynomials over their denominators.
fn xgcd(
    [a, b]: [&Poly<Integers>; 2],
    denominators: [&BigInt; 2],
) -> Result<(RationalPoly, RationalPoly, RationalPoly)> {
    let (z, (gcd, a, b)) = (a.ring(), a.gcd_with_cofactors(b));
    let (zero, one) = (Poly::zero(z), Poly::new(z, vec![BigInt::ONE]));
    let Some(leading) = gcd.coefficients().last().cloned() else {
        return Ok((gcd.into(), a.into(), b.into()));
    };
    // s·a + t·b = r for the coprime parts.
    let (r, [s, t]) = match (a.coefficients(), b.coefficients()) {
        (_, [constant]) => (constant.clone(), [zero, one]),
        ([constant], _) => (constant.clone(), [one, zero]),
        (a, b) => Operands::new(z, a, b).cofactors()?,
    };
    let r = z.mul(&r, &leading);
    let over = |f: Poly<Integers>, factor: &BigInt| {
        RationalPoly::new(if factor.is_one() { f } else { f.scale(factor) }, r.clone())
    };
    let (s, t) = (over(s, denominators[0])?, over(t, denominators[1])?);
    Ok((RationalPoly::new(gcd, leading)?, s, t))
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

    /// The monic gcd g, and the s and t of least degrees with s · self + t · other = g, as in
    /// [`Poly::xgcd`] over a field. It costs a gcd and [`Poly::resultant_with_cofactors`].
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly, RationalPoly};
    ///
    /// let z = Integers::new()?;
    /// let f = RationalPoly::from(Poly::new(&z, [1, 0, 1].map(BigInt::from).into()));
    /// let g = RationalPoly::from(Poly::new(&z, [1, 2].map(BigInt::from).into()));
    /// let (one, s, t) = f.xgcd(&g)?;
    /// assert_eq!([one, s, t].map(|f| f.to_string()), ["1", "4/5", "-2/5*x + 1/5"]);
    /// assert_eq!(g.inv_mod(&f)?.to_string(), "-2/5*x + 1/5");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn xgcd(&self, other: &Self) -> Result<(Self, Self, Self)> {
        xgcd(
            [self, other].map(Self::numerator),
            [self, other].map(Self::denominator),
        )
    }

    /// The inverse modulo a polynomial, of lower degree than it. It costs an extended gcd.
    ///
    /// # Errors
    /// [`Error::CommonFactor`], with the gcd's coefficients as `BigRational`s;
    /// [`Error::DivisionByZero`] if the modulus is zero; [`Error::LimitExceeded`].
    pub fn inv_mod(&self, modulus: &Self) -> Result<Self> {
        let (_, rest) = self.div_rem(modulus)?;
        let gcd = rest.gcd(modulus);
        if gcd.degree() > Some(0) {
            return Err(Error::common_factor(gcd.coefficients().collect()));
        }
        Ok(rest.xgcd(modulus)?.1)
    }
}
