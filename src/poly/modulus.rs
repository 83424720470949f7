//! The public face of arithmetic modulo a polynomial.

use std::fmt;

use num_bigint::{BigInt, Sign};

use super::Poly;
use super::reduction::{Factor, Reduction};
use crate::error::{Error, Result};
use crate::ring::{Field, FiniteField, check_same};

/// A polynomial f, prepared for arithmetic modulo it.
///
/// Below, n is its degree and M(n) the cost of a product of that length. Operands may have any
/// degree; results are remainders, of degree below n. Every method that takes a polynomial fails
/// with [`Error::RingMismatch`] if its ring is another.
///
/// ```
/// use bezout::poly::PolyModulus;
/// use bezout::{Poly, Zn};
///
/// let ring = Zn::new(101)?;
/// let poly = |coefficients: &[u64]| Poly::new(&ring, coefficients.to_vec());
/// let (modulus, x) = (PolyModulus::new(&poly(&[100, 100, 1]))?, poly(&[0, 1])); // x^2 - x - 1
/// assert_eq!(modulus.reduce(&poly(&[0, 0, 0, 1]))?.to_string(), "2*x + 1");
/// assert_eq!(modulus.mul(&x, &x)?.to_string(), "x + 1");
/// assert_eq!(modulus.pow(&x, &10.into())?.to_string(), "55*x + 34");
/// assert_eq!(modulus.inv(&x)?.to_string(), "x + 100");
/// assert_eq!(modulus.compose(&poly(&[1, 0, 1]), &x)?.to_string(), "x + 2");
/// assert_eq!(modulus.project_powers(&[0, 1], &x, 7)?, [0, 1, 1, 2, 3, 5, 8]);
/// assert_eq!(modulus.minpoly(&poly(&[100, 2]))?.to_string(), "x^2 + 96");
/// # Ok::<(), bezout::Error>(())
/// ```
pub struct PolyModulus<R: Field> {
    one: Poly<R>,
    /// None for a constant, modulo which everything is 0.
    reduction: Option<Reduction<R>>,
}

/// A polynomial prepared for many products modulo another, each at about half the usual cost.
///
/// ```
/// use bezout::poly::PolyModulus;
/// use bezout::{Poly, Zn};
///
/// let ring = Zn::new(7)?;
/// let modulus = PolyModulus::new(&Poly::new(&ring, vec![1, 0, 1]))?;
/// let by_x = modulus.multiplier(&Poly::new(&ring, vec![0, 1]))?;
/// assert_eq!(by_x.mul(&Poly::new(&ring, vec![2, 1]))?.to_string(), "2*x + 6");
/// # Ok::<(), bezout::Error>(())
/// ```
pub struct PolyMultiplier<'a, R: Field> {
    modulus: &'a PolyModulus<R>,
    factor: Option<Factor<R>>,
}

impl<R: Field> PolyModulus<R> {
    /// Prepares f, at the cost of a few products.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if f is zero; [`Error::NotInvertible`] unless its leading
    /// coefficient is a unit.
    pub fn new(f: &Poly<R>) -> Result<Self> {
        let (ring, leading) = (
            f.ring(),
            f.coefficients().last().ok_or(Error::DivisionByZero)?,
        );
        let monic = f.scale(&ring.inv(leading)?).into_coefficients();
        let reduction = (monic.len() > 1).then(|| Reduction::new(ring, monic));
        Ok(Self {
            one: Poly::from_canonical(ring, vec![ring.one()]),
            reduction,
        })
    }

    /// The polynomial f, made monic.
    pub fn polynomial(&self) -> &Poly<R> {
        (self.reduction.as_ref()).map_or(&self.one, Reduction::polynomial)
    }

    /// Checks the rings of the operands, and makes a polynomial of the residue that `work` gives.
    fn run(
        &self,
        operands: &[&Poly<R>],
        work: impl FnOnce(&Reduction<R>) -> Vec<R::Elem>,
    ) -> Result<Poly<R>> {
        let ring = self.polynomial().ring();
        operands
            .iter()
            .try_for_each(|a| check_same(ring, a.ring()))?;
        Ok(Poly::from_canonical(
            ring,
            self.reduction.as_ref().map(work).unwrap_or_default(),
        ))
    }

    /// The remainder of `a`, at the cost of about one product for every n coefficients.
    pub fn reduce(&self, a: &Poly<R>) -> Result<Poly<R>> {
        self.run(&[a], |f| f.reduce(a.coefficients().to_vec()))
    }

    /// a · b, at the cost of about two products. Passing one polynomial twice saves a sixth.
    pub fn mul(&self, a: &Poly<R>, b: &Poly<R>) -> Result<Poly<R>> {
        self.run(&[a, b], |f| {
            f.mul(&f.residue(a.coefficients()), &f.residue(b.coefficients()))
        })
    }

    /// Prepares `b` for many products.
    pub fn multiplier(&self, b: &Poly<R>) -> Result<PolyMultiplier<'_, R>> {
        let b = self.reduce(b)?.into_coefficients();
        let factor = self.reduction.as_ref().map(|f| f.factor(b, usize::MAX));
        Ok(PolyMultiplier {
            modulus: self,
            factor,
        })
    }

    /// The inverse of `a`, in O(M(n) log n).
    ///
    /// # Errors
    /// Those of [`Poly::inv_mod`].
    pub fn inv(&self, a: &Poly<R>) -> Result<Poly<R>> {
        a.inv_mod(self.polynomial())
    }

    /// a^e, with 0^0 = 1, in O(M(n) log |e|).
    ///
    /// # Errors
    /// For a negative exponent, those of [`Poly::inv_mod`].
    pub fn pow(&self, a: &Poly<R>, exponent: &BigInt) -> Result<Poly<R>> {
        let base = match exponent.sign() {
            Sign::Minus => &self.inv(a)?,
            _ => a,
        };
        self.run(&[base], |f| {
            f.power(&f.residue(base.coefficients()), exponent.magnitude())
        })
    }

    /// g(h). For a g of degree m, it costs O(√m) products and one product of matrices, with m·n
    /// operations in all.
    pub fn compose(&self, g: &Poly<R>, h: &Poly<R>) -> Result<Poly<R>> {
        self.run(&[g, h], |f| {
            f.compose(g.coefficients(), &f.residue(h.coefficients()))
        })
    }

    /// The values of a linear form at h^0 to h^(count - 1). The form is given by its values at
    /// x^0 to x^(n - 1). The cost is that of a composition of degree `count`.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless the form has n values; [`Error::LimitExceeded`] if
    /// `count` is past the degree limit.
    pub fn project_powers(
        &self,
        form: &[R::Elem],
        h: &Poly<R>,
        count: usize,
    ) -> Result<Vec<R::Elem>> {
        let (ring, h, mut form) = (self.polynomial().ring(), self.reduce(h)?, form.to_vec());
        Error::check_len(self.polynomial().coefficients().len() - 1, form.len())?;
        ring.engine()
            .limits()
            .check_degree(count.saturating_sub(1) as u128)?;
        ring.canonicalize(&mut form);
        Ok(match &self.reduction {
            Some(f) => f.project(&form, &[ring.one()], h.coefficients(), count),
            None => vec![ring.zero(); count],
        })
    }
}

impl<R: FiniteField> PolyModulus<R> {
    /// The monic polynomial of least degree that vanishes at `h`, at the expected cost of a few
    /// compositions.
    ///
    /// # Errors
    /// [`Error::NotPrime`].
    pub fn minpoly(&self, h: &Poly<R>) -> Result<Poly<R>> {
        let (ring, h) = (
            self.polynomial().ring(),
            self.reduce(h)?.into_coefficients(),
        );
        ring.cardinality()?;
        let mut minimal = self.one.clone();
        let Some(f) = &self.reduction else {
            return Ok(minimal);
        };
        // `value` is the divisor found so far, at h. The missing cofactor annihilates it, so each
        // projection of its multiples by powers of h yields a divisor of that cofactor.
        let (mut value, mut missing) = (vec![ring.one()], f.degree());
        let rng = &mut ring.engine().random();
        while !value.is_empty() {
            let form: Vec<_> = (0..f.degree()).map(|_| ring.random_element(rng)).collect();
            let part = Poly::berlekamp_massey(ring, &f.project(&form, &value, &h, 2 * missing))?;
            (minimal, missing) = (
                minimal.times(&part),
                missing + 1 - part.coefficients().len(),
            );
            if missing == 0 {
                break;
            }
            value = f.mul(&value, &f.compose(part.coefficients(), &h));
        }
        Ok(minimal)
    }
}

impl<R: Field> PolyMultiplier<'_, R> {
    /// The remainder of the product by `a`.
    ///
    /// # Errors
    /// [`Error::RingMismatch`].
    pub fn mul(&self, a: &Poly<R>) -> Result<Poly<R>> {
        self.modulus.run(&[a], |f| {
            (self.factor.as_ref())
                .map_or_else(Vec::new, |b| f.mul_by(&f.residue(a.coefficients()), b))
        })
    }
}

impl<R: Field> fmt::Debug for PolyModulus<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PolyModulus")
            .field(self.polynomial())
            .finish()
    }
}

impl<R: Field> fmt::Debug for PolyMultiplier<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("PolyMultiplier")
            .field("modulus", self.modulus))
        .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::engine::Random;
    use crate::matrix::{kernel, transposed};
    use crate::testing::{PRIMES, for_each_route, moduli, natural, polynomial, residues};
    use crate::{Engine, Zn};

    /// A monic modulus, and two operands that are now and then longer than it.
    fn draw(engine: &Engine, rng: &mut Random, n: u64, degree: usize) -> [Poly<Zn>; 3] {
        let ring = &Zn::with_engine(n, engine).unwrap();
        let f = Poly::new(ring, [residues(rng, n, degree), vec![1]].concat());
        let [a, b] = [(); 2].map(|()| {
            let len = match rng.random_range(0..8) {
                0 => rng.random_range(0..3 * degree + 40),
                1 => rng.random_range(0..4),
                _ => degree,
            };
            polynomial(rng, ring, len)
        });
        [f, a, b]
    }

    fn rem(a: &Poly<Zn>, f: &Poly<Zn>) -> Poly<Zn> {
        a.div_rem(f).unwrap().1
    }

    fn degree(rng: &mut Random, log: u32) -> usize {
        let power = 1usize << rng.random_range(0..=log);
        [
            rng.random_range(0..2 * power),
            power + rng.random_range(0..3) - 1,
        ][rng.random_range(0..2)]
    }

    #[test]
    fn products_and_powers_match_plain_division() {
        let moduli = moduli();
        for_each_route(150, |engine, rng| {
            let (n, degree) = (*moduli.choose(rng).unwrap(), degree(rng, 8));
            let [f, a, b] = &draw(engine, rng, n, degree);
            let (modulus, expected) = (PolyModulus::new(&-f).unwrap(), rem(&a.times(b), f));
            assert_eq!(modulus.mul(a, b).unwrap(), expected, "modulo {n}");
            assert_eq!(modulus.multiplier(b).unwrap().mul(a).unwrap(), expected);

            let bits = rng.random_range(0..if degree < 20 { 200 } else { 14 });
            let (exponent, x) = (natural(rng, bits), &Poly::new(f.ring(), vec![0, 1]));
            let base = if rng.random() { a } else { x };
            let one = rem(&Poly::new(f.ring(), vec![1]), f);
            let expected =
                (0..exponent.bits())
                    .rev()
                    .fold(one, |power, bit| match exponent.bit(bit) {
                        true => rem(&power.square().times(base), f),
                        false => rem(&power.square(), f),
                    });
            assert_eq!(modulus.pow(base, &exponent.into()).unwrap(), expected);
        });
    }

    #[test]
    fn compositions_and_projections_match_the_powers() {
        let moduli = moduli();
        for_each_route(60, |engine, rng| {
            let (n, degree) = (*moduli.choose(rng).unwrap(), degree(rng, 7));
            let [f, mut g, h] = draw(engine, rng, n, degree);
            if degree < 8 && rng.random() {
                g = polynomial(rng, f.ring(), 1500);
            }
            let (modulus, ring, form) = (
                PolyModulus::new(&f).unwrap(),
                f.ring(),
                residues(rng, n, degree),
            );
            let (mut power, mut sum) = (rem(&Poly::new(ring, vec![1]), &f), Poly::zero(ring));
            let mut values = Vec::new();
            for c in g.coefficients() {
                values.push(ring.vectors().dot(&form, power.coefficients()));
                sum = sum.try_add(&power.scale(c)).unwrap();
                power = modulus.mul(&power, &h).unwrap();
            }
            assert_eq!(modulus.compose(&g, &h).unwrap(), sum, "modulo {n}");
            assert_eq!(
                modulus.project_powers(&form, &h, values.len()).unwrap(),
                values
            );
            if g.coefficients().len() * h.coefficients().len() < 3000 {
                assert_eq!(rem(&g.compose(&h).unwrap(), &f), sum);
            }
        });
    }

    #[test]
    fn the_minimal_polynomial_vanishes_and_counts_the_independent_powers() {
        for_each_route(40, |engine, rng| {
            let (p, degree) = (*PRIMES[..6].choose(rng).unwrap(), rng.random_range(1..12));
            let [mut f, mut h, _] = draw(engine, rng, p, degree);
            if rng.random() {
                let cube = Poly::new(f.ring(), vec![0, 0, 0, 1]);
                (f, h) = (f.compose(&cube).unwrap(), h.compose(&cube).unwrap());
            }
            let (modulus, n) = (PolyModulus::new(&f).unwrap(), f.degree().unwrap());
            let minimal = modulus.minpoly(&h).unwrap();
            assert!(modulus.compose(&minimal, &h).unwrap().is_zero());
            let mut powers = Vec::new();
            for i in 0..n {
                powers.extend(modulus.pow(&h, &i.into()).unwrap().into_coefficients());
                powers.resize((i + 1) * n, 0);
            }
            let relations = kernel(f.ring(), transposed(&powers, n), n).unwrap();
            assert_eq!(minimal.coefficients()[n - relations.len()..], [1]);
        });
    }

    #[test]
    fn bad_input_gets_its_error() {
        let (ring, other) = (&Zn::new(15).unwrap(), &Zn::new(7).unwrap());
        let new = |f: &[u64]| PolyModulus::new(&Poly::new(ring, f.to_vec()));
        assert_eq!(new(&[]).unwrap_err(), Error::DivisionByZero);
        assert_eq!(new(&[1, 3]).unwrap_err(), Error::not_invertible(3u8));
        let (modulus, x) = (new(&[0, 1, 1]).unwrap(), &Poly::new(ring, vec![0, 1]));
        assert_eq!(modulus.minpoly(x), Err(Error::not_prime(15u8)));
        assert_eq!(
            modulus.pow(x, &(-1).into()),
            Err(Error::common_factor(vec![0u64, 1]))
        );
        assert!(matches!(
            modulus.mul(x, &Poly::zero(other)),
            Err(Error::RingMismatch { .. })
        ));
        assert!(matches!(
            modulus.project_powers(&[1], x, 3),
            Err(Error::LengthMismatch { .. })
        ));
        assert!(matches!(
            modulus.project_powers(&[1, 1], x, usize::MAX),
            Err(Error::LimitExceeded { .. })
        ));
    }
}
