//! Evaluation, composition and the Taylor shift over Z and Q.
//!
//! A value is summed by halves, so that its products are balanced. A composition is found modulo
//! primes: no coefficient of f(g) exceeds |f|(‖g‖₁), where |f| has f's absolute values.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::from_images;
use crate::error::{Error, Result};
use crate::multimod::{Threads, height_bits};
use crate::poly::{Poly, RationalPoly, add_to, lowest_terms, product};
use crate::ring::{Integers, Ring, power_bits};

/// Horner's rule takes this many coefficients at a time.
const BLOCK: usize = 8;

/// A bound on the bits of Σ |f_i| · x^i, for any |x| up to `size`.
fn value_bits(f: &[BigInt], size: &BigInt) -> u128 {
    let growth = power_bits(size.magnitude(), f.len().saturating_sub(1) as u64);
    growth + u128::from(height_bits(f)) + u128::from(f.len().max(1).ilog2()) + 1
}

/// Σ f_i · u^i · v^(n - i), where f has n + 1 coefficients.
pub(super) fn homogeneous_value(
    z: &Integers,
    f: &[BigInt],
    u: &BigInt,
    v: &BigInt,
) -> Result<BigInt> {
    let larger = if u.magnitude() < v.magnitude() { v } else { u };
    z.engine().limits().check_bits(value_bits(f, larger))?;
    let times = |a: BigInt, b: &BigInt| if b.is_one() { a } else { z.mul(&a, b) };
    let horner = |block: &[BigInt]| {
        let (mut sum, mut power) = (BigInt::ZERO, BigInt::ONE);
        for c in block.iter().rev() {
            sum = z.mul(&sum, u) + z.mul(c, &power);
            power = times(power, v);
        }
        sum
    };
    // Blocks are counted from the top, so only the lowest is short, and it is never the higher of
    // a pair. `shift` is u to its length, and the steps are u and v to the length of the others.
    let mut values: Vec<_> = f.rchunks(BLOCK).map(horner).collect();
    if values.len() > 1 {
        let mut shift = z.pow(u, ((f.len() - 1) % BLOCK + 1) as u64)?;
        let mut steps = [z.pow(u, BLOCK as u64)?, z.pow(v, BLOCK as u64)?];
        loop {
            let (count, mut rest) = (values.len(), values.into_iter().enumerate());
            values = Vec::with_capacity(count.div_ceil(2));
            while let Some((_, high)) = rest.next() {
                values.push(match rest.next() {
                    Some((i, low)) => {
                        let raised = times(high, if i + 1 == count { &shift } else { &steps[0] });
                        raised + times(low, &steps[1])
                    }
                    None => high,
                });
            }
            if values.len() == 1 {
                break;
            } else if count % 2 == 0 {
                shift = times(shift, &steps[0]);
            }
            steps = steps.map(|step| z.mul(&step, &step));
        }
    }
    Ok(values.pop().unwrap_or_default())
}

/// `value` at each point. `size` is the larger of a point's numerator and denominator.
fn at_each<T: Sync, U: Send>(
    f: &Poly<Integers>,
    points: &[T],
    size: impl Fn(&T) -> &BigInt,
    value: impl Fn(&T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let (engine, f) = (f.ring().engine(), f.coefficients());
    let (base, degree) = (
        value_bits(f, &BigInt::ONE),
        f.len().saturating_sub(1) as u64,
    );
    let bits = (points
        .iter()
        .map(|x| base + power_bits(size(x).magnitude(), degree)))
    .sum();
    engine.limits().check_bits(bits)?;
    let values = Threads::new(engine, bits as usize).by_columns(points.len(), &|range| {
        points[range].iter().map(&value).collect()
    });
    values.into_iter().collect()
}

/// Multiplies each coefficient by the next power of c, from c⁰.
pub(super) fn stretch<'a>(
    z: &Integers,
    coefficients: impl Iterator<Item = &'a mut BigInt>,
    c: &BigInt,
) {
    let (mut power, mut known) = (BigInt::ONE, 0);
    for (i, coefficient) in (0..).zip(coefficients).take_while(|_| !c.is_one()) {
        if i > 0 && !coefficient.is_zero() {
            let step = crate::integer::pow(z.engine(), c, i - known);
            (power, known) = (z.mul(&power, &step), i);
            *coefficient = z.mul(coefficient, &power);
        }
    }
}

/// f(x + c), whose coefficients are below 2^`bits`.
fn shifted(z: &Integers, f: &[BigInt], c: &BigInt, bits: u128) -> Result<Vec<BigInt>> {
    if c.is_zero() {
        return Ok(f.to_vec());
    } else if f.len() > z.engine().cutoffs().integer_poly.modular_shift {
        let inputs = [f, std::slice::from_ref(c)];
        return from_images(z, inputs, (f.len(), bits), |ring, [f, c]| {
            let f = Poly::from_canonical(ring, f.to_vec());
            Some(f.taylor_shift(&c[0]).into_coefficients())
        });
    }
    let mut f = f.to_vec();
    for start in (1..f.len()).rev() {
        for i in start..f.len() {
            let (low, high) = f.split_at_mut(i);
            match c.is_one() {
                true => low[i - 1] += &high[0],
                false => low[i - 1] += z.mul(&high[0], c),
            }
        }
    }
    Ok(f)
}

/// d^n · f(g/d), where f has the degree n.
fn composition(z: &Integers, f: &[BigInt], g: &[BigInt], d: &BigInt) -> Result<Vec<BigInt>> {
    if f.len() <= 1 || g.len() <= 1 {
        return Ok(vec![homogeneous_value(
            z,
            f,
            g.first().unwrap_or(&BigInt::ZERO),
            d,
        )?]);
    }
    let limits = z.engine().limits();
    let degree = limits.check_degree((f.len() as u128 - 1) * (g.len() as u128 - 1))?;
    let norm: BigInt = g.iter().map(BigInt::abs).sum();
    let bits = value_bits(f, (&norm).max(d));
    let is_monomial = g[..g.len() - 1].iter().all(BigInt::is_zero);
    let terms = match is_monomial {
        true => f.iter().filter(|c| !c.is_zero()).count(),
        false => degree + 1,
    };
    limits.check_bits(bits.saturating_mul(terms as u128))?;

    let mut f = f.to_vec();
    stretch(z, f.iter_mut().rev(), d);
    if is_monomial || g.len() == 2 {
        let mut f = shifted(z, &f, &g[0], bits)?;
        stretch(z, f.iter_mut(), &g[g.len() - 1]);
        let terms = (0..).step_by(g.len() - 1).zip(f);
        return Ok(Poly::from_terms(z, degree, terms)?.into_coefficients());
    } else if f.len() <= BLOCK / 2 {
        return Ok(f.iter().rev().fold(Vec::new(), |sum, c| {
            let mut sum = product(z, &sum, g);
            add_to(z, &mut sum, std::slice::from_ref(c));
            sum
        }));
    }
    from_images(z, [&f, g], (degree + 1, bits), |ring, pair| {
        let [f, g] = pair.map(|f| Poly::from_canonical(ring, f.to_vec()));
        Some(f.compose(&g).ok()?.into_coefficients())
    })
}

impl Poly<Integers> {
    /// The value at a point, in O(M(s) log n) for degree n and a value of s bits.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let f = Poly::new(&Integers::new()?, [1, 0, 1].map(BigInt::from).into());
    /// assert_eq!(f.evaluate(&10.into())?, 101.into());
    /// assert_eq!(f.evaluate_many(&[0.into(), 2.into()])?, [1.into(), 5.into()]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if a bound on the value is past the limit on size.
    pub fn evaluate(&self, point: &BigInt) -> Result<BigInt> {
        homogeneous_value(self.ring(), self.coefficients(), point, &BigInt::ONE)
    }

    /// The values at the points, which may repeat. Each costs an [`evaluate`](Self::evaluate).
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if a bound on all the values is past the limit on size.
    pub fn evaluate_many(&self, points: &[BigInt]) -> Result<Vec<BigInt>> {
        at_each(self, points, |x| x, |x| self.evaluate(x))
    }

    /// This polynomial at `inner`. It costs one composition modulo a prime for every 48 bits of a
    /// bound on the result's coefficients.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let f = Poly::new(&Integers::new()?, [1, 0, 1].map(BigInt::from).into());
    /// assert_eq!(f.compose(&f)?.to_string(), "x^4 + 2*x^2 + 2");
    /// assert_eq!(f.taylor_shift(&(-3).into())?.to_string(), "x^2 - 6*x + 10");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if the result's degree, or that bound, is past the limit.
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        let z = self.ring();
        let result = composition(z, self.coefficients(), inner.coefficients(), &BigInt::ONE)?;
        Ok(Self::from_canonical(z, result))
    }

    /// The Taylor shift f(x + c). It costs about one product of the result's size.
    ///
    /// # Errors
    /// Those of [`compose`](Self::compose).
    pub fn taylor_shift(&self, c: &BigInt) -> Result<Self> {
        self.compose(&Self::from_canonical(
            self.ring(),
            vec![c.clone(), BigInt::ONE],
        ))
    }
}

/// The numerator and the positive denominator of a user's fraction.
pub(super) fn parts(x: &BigRational) -> Result<[BigInt; 2]> {
    match x.denom().signum() {
        sign if sign.is_zero() => Err(Error::DivisionByZero),
        sign => Ok([x.numer() * &sign, x.denom() * sign]),
    }
}

impl RationalPoly {
    /// The denominator that is left by a substitution of something over d.
    fn denominator_at(&self, d: &BigInt) -> Result<BigInt> {
        let z = self.numerator().ring();
        Ok(z.mul(
            &z.pow(d, self.degree().unwrap_or(0) as u64)?,
            self.denominator(),
        ))
    }

    /// The value at a point. It costs that over Z, and a gcd.
    ///
    /// ```
    /// use bezout::{BigInt, BigRational, Integers, Poly, RationalPoly};
    ///
    /// let f = RationalPoly::from(Poly::new(&Integers::new()?, [1, 0, 1].map(BigInt::from).into()));
    /// let half = BigRational::new(1.into(), 2.into());
    /// assert_eq!(f.evaluate(&half)?.to_string(), "5/4");
    /// assert_eq!(f.taylor_shift(&half)?.to_string(), "x^2 + x + 5/4");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn evaluate(&self, point: &BigRational) -> Result<BigRational> {
        let (f, [u, v]) = (self.numerator(), parts(point)?);
        let above = homogeneous_value(f.ring(), f.coefficients(), &u, &v)?;
        Ok(lowest_terms(f.ring(), above, &self.denominator_at(&v)?))
    }

    /// The values at the points, which may repeat.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn evaluate_many(&self, points: &[BigRational]) -> Result<Vec<BigRational>> {
        fn size(x: &BigRational) -> &BigInt {
            std::cmp::max_by_key(x.numer(), x.denom(), |part| part.magnitude())
        }
        at_each(self.numerator(), points, size, |x| self.evaluate(x))
    }

    /// This polynomial at `inner`, as in [`Poly::compose`] over Z.
    /// [`RationalModulus::compose`](super::RationalModulus::compose) does so modulo a polynomial.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        let (f, g, d) = (self.numerator(), inner.numerator(), inner.denominator());
        let above = composition(f.ring(), f.coefficients(), g.coefficients(), d)?;
        Self::new(
            Poly::from_canonical(f.ring(), above),
            self.denominator_at(d)?,
        )
    }

    /// The Taylor shift f(x + c).
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn taylor_shift(&self, c: &BigRational) -> Result<Self> {
        let [u, v] = parts(c)?;
        let inner = Poly::from_canonical(self.numerator().ring(), vec![u, v.clone()]);
        self.compose(&Self::new(inner, v)?)
    }
}
