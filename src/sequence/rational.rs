//! Sequences with constant coefficients over Q.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::linear::{check_initial, dividend, fraction, mirrored, pole, shifted, unsupported};
use super::{graeffe, natural, shortest};
use crate::error::Result;
use crate::multimod::height_bits;
use crate::poly::{Poly, RationalModulus, RationalPoly, lowest_terms};
use crate::ring::{Integers, Ring};

/// A [`LinearSequence`](super::LinearSequence) over Q.
///
/// The costs are close to linear in the size of the terms. Besides the errors of that type, each
/// operation fails with [`LimitExceeded`](crate::Error::LimitExceeded) once it is clear that the
/// terms outgrow the limit.
///
/// ```
/// use bezout::sequence::RationalSequence;
/// use bezout::{BigRational, Integers};
///
/// let terms = [2, 1, 3, 4, 7].map(|c| BigRational::from_integer(c.into()));
/// let lucas = RationalSequence::guess(&Integers::new()?, &terms)?;
/// assert_eq!(lucas.characteristic().to_string(), "x^2 - x - 1");
/// assert_eq!(lucas.term(&100.into())?.to_string(), "792070839848372253127");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RationalSequence {
    /// Monic.
    characteristic: RationalPoly,
    /// The first terms, as the coefficients.
    initial: RationalPoly,
}

/// Fractions as integers over one denominator.
pub(crate) fn cleared(z: &Integers, values: &[BigRational]) -> Result<(Vec<BigInt>, BigInt)> {
    let all = RationalPoly::from_coefficients(z, values.to_vec())?;
    Ok(parts(all, values.len()))
}

/// `len` numerators and their denominator.
pub(super) fn parts(all: RationalPoly, len: usize) -> (Vec<BigInt>, BigInt) {
    let denominator = all.denominator().clone();
    let mut numerators = all.into_parts().0.into_coefficients();
    numerators.resize(len, BigInt::ZERO);
    (numerators, denominator)
}

/// A fraction in lowest terms, for a denominator that is not zero.
pub(crate) fn quotient(z: &Integers, above: BigInt, below: &BigInt) -> BigRational {
    match below.is_negative() {
        true => lowest_terms(z, -above, &-below),
        false => lowest_terms(z, above, below),
    }
}

/// The first `len` coefficients, with the zeros past the end.
pub(crate) fn listed(all: &RationalPoly, len: usize) -> Vec<BigRational> {
    let zeros = std::iter::repeat_with(BigRational::zero);
    all.coefficients().chain(zeros).take(len).collect()
}

/// The first `len` terms, from the numerator `above / below` of the generating function.
fn expansion(
    (above, below): (&[BigInt], &BigInt),
    c: &Poly<Integers>,
    len: usize,
) -> Result<RationalPoly> {
    let (z, sample) = (c.ring(), (len >> 8).min(1 << 13));
    // The later half of a far shorter run shows whether this one is past the limit.
    if sample > above.len().max(1 << 8) {
        let first = expansion((above, below), c, sample)?;
        let later = first.numerator().coefficients().iter().skip(sample / 2);
        let bits: u128 = later.map(|c| u128::from(c.bits())).sum();
        (z.engine().limits()).check_bits(bits * 2 * (len / sample) as u128)?;
    }
    let dividend = dividend(z, above, c.coefficients().len() - 1, len)?;
    let (quotient, _) = dividend.div_rem(c)?;
    let terms = Poly::new(z, mirrored(z, quotient.numerator().coefficients(), len));
    RationalPoly::new(terms, z.mul(quotient.denominator(), below))
}

impl RationalSequence {
    /// The sequence with this characteristic polynomial, of degree d, and these first d terms.
    pub fn new(characteristic: &RationalPoly, initial: &[BigRational]) -> Result<Self> {
        let c = characteristic.numerator();
        check_initial(c, initial.len())?;
        Ok(Self {
            characteristic: RationalPoly::monic(c.clone()),
            initial: RationalPoly::from_coefficients(c.ring(), initial.to_vec())?,
        })
    }

    /// The coefficients of a rational function.
    pub fn from_fraction(numerator: &RationalPoly, denominator: &RationalPoly) -> Result<Self> {
        let (z, below) = (numerator.numerator().ring(), denominator.numerator());
        let (above, below) = (
            numerator.numerator().scale(denominator.denominator()),
            below.coefficients(),
        );
        below.first().filter(|c| !c.is_zero()).ok_or_else(pole)?;
        let order = above.coefficients().len().max(below.len() - 1);
        let c = Poly::new(z, mirrored(z, below, order + 1));
        Ok(Self {
            initial: expansion((above.coefficients(), numerator.denominator()), &c, order)?,
            characteristic: RationalPoly::monic(c),
        })
    }

    /// The sequence of least order d that starts with these terms, if there are more than 2d of
    /// them. The recurrence is rebuilt from its images modulo primes, and checked on every term.
    pub fn guess(z: &Integers, terms: &[BigRational]) -> Result<Self> {
        let (integers, denominator) = cleared(z, terms)?;
        Self::of_terms(z, integers, denominator)
    }

    fn of_terms(z: &Integers, mut terms: Vec<BigInt>, denominator: BigInt) -> Result<Self> {
        let c = shortest::recurrence(z, &terms).ok_or_else(|| unsupported(terms.len()))?;
        terms.truncate(c.len() - 1);
        Ok(Self {
            characteristic: RationalPoly::monic(Poly::new(z, c)),
            initial: RationalPoly::new(Poly::new(z, terms), denominator)?,
        })
    }

    /// The order d.
    pub fn order(&self) -> usize {
        self.characteristic.degree().unwrap_or(0)
    }

    /// The characteristic polynomial, which is monic.
    pub fn characteristic(&self) -> &RationalPoly {
        &self.characteristic
    }

    /// The first d terms.
    pub fn initial(&self) -> Vec<BigRational> {
        listed(&self.initial, self.order())
    }

    /// The numerator and the denominator of the generating function. The latter starts with 1.
    pub fn fraction(&self) -> Result<(RationalPoly, RationalPoly)> {
        let ([above, below], scale) = (self.integer_fraction(), self.characteristic.denominator());
        Ok((
            RationalPoly::new(above, self.z().mul(scale, self.initial.denominator()))?,
            RationalPoly::new(below, scale.clone())?,
        ))
    }

    /// The term a(N).
    pub fn term(&self, index: &BigInt) -> Result<BigRational> {
        let (z, index) = (self.z(), natural(index, "the index")?);
        // A root that the sequence does not use must not make the numbers grow.
        let [above, below] = self.integer_fraction();
        let (_, above, below) = above.gcd_with_cofactors(&below);
        let [above, mut below] = [above, below].map(Poly::into_coefficients);
        below.resize(below.len().max(above.len() + 1), BigInt::ZERO);
        let watch = |q: &[BigInt], steps: u64| {
            // Each step squares Mahler's measure, which is at least the height over 2^degree.
            let sure = u128::from(height_bits(q).saturating_sub(q.len() as u64));
            z.engine().limits().check_bits(sure << (steps - 1).min(63))
        };
        let [above, below] = graeffe::coefficient(z, [above, below], index, watch)?;
        Ok(quotient(
            z,
            above,
            &z.mul(&below, self.initial.denominator()),
        ))
    }

    /// `count` terms from a(`start`) on.
    pub fn terms(&self, start: &BigInt, count: usize) -> Result<Vec<BigRational>> {
        let from = match natural(start, "the index")?.bits() {
            _ if count == 1 => return Ok(vec![self.term(start)?]),
            0 => self.clone(),
            _ => self.shifted(start)?,
        };
        Ok(listed(&from.first(count)?, count))
    }

    /// The sum, with the least order.
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        let len = 2 * (self.order() + other.order()) + 1;
        let (terms, denominator) = parts(&self.first(len)? + &other.first(len)?, len);
        Self::of_terms(self.z(), terms, denominator)
    }

    /// The difference, with the least order.
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        let initial = -&other.initial;
        self.try_add(&Self {
            initial,
            ..other.clone()
        })
    }

    /// The product term by term, with the least order.
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        let len = self.order().saturating_mul(2 * other.order()) | 1;
        let ((mut a, c), (b, d)) = (parts(self.first(len)?, len), parts(other.first(len)?, len));
        self.z().mul_assign(&mut a, &b);
        Self::of_terms(self.z(), a, self.z().mul(&c, &d))
    }

    fn z(&self) -> &Integers {
        self.initial.numerator().ring()
    }

    /// The generating function, times the denominator of the first terms.
    fn integer_fraction(&self) -> [Poly<Integers>; 2] {
        let initial = self.initial.numerator().coefficients();
        fraction(self.characteristic.numerator(), initial).map(|part| Poly::new(self.z(), part))
    }

    /// The first terms, as coefficients.
    fn first(&self, len: usize) -> Result<RationalPoly> {
        let [above, _] = self.integer_fraction();
        let above = (above.coefficients(), self.initial.denominator());
        expansion(above, self.characteristic.numerator(), len)
    }

    /// The sequence from a(`start`) on.
    fn shifted(&self, start: &BigInt) -> Result<Self> {
        let (z, least) = (self.z(), self.try_add(&self.zero())?);
        let order = least.order();
        if order == 0 {
            return Ok(least);
        }
        let x = Poly::new(z, vec![BigInt::ZERO, BigInt::ONE]).into();
        let power = RationalModulus::new(&least.characteristic)?.pow(&x, start)?;
        let (first, below) = parts(least.first(2 * order)?, 2 * order);
        let terms = shifted(z, power.numerator().coefficients(), &first, order);
        let initial = RationalPoly::new(Poly::new(z, terms), z.mul(&below, power.denominator()))?;
        Ok(Self { initial, ..least })
    }

    fn zero(&self) -> Self {
        Self {
            characteristic: Poly::new(self.z(), vec![BigInt::ONE]).into(),
            initial: Poly::zero(self.z()).into(),
        }
    }
}
