//! The implicit equation of a rational curve.
//!
//! For x = a/b and y = c/d in lowest terms, Res_t(b·x - a, d·y - c) is a constant times a power of
//! the equation: Sendra and Winkler, "Tracing index of rational curve parametrizations" (2001).

use super::dense::check_size;
use super::{Bivariate, EliminationRing};
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::ring::check_same;

impl<R: EliminationRing> Bivariate<R> {
    /// The irreducible polynomial that vanishes on the curve whose coordinates x(t) and y(t) are
    /// these fractions, each a numerator and a denominator. It is normalised as a
    /// [`gcd`](Self::gcd) is. The curve may be traced more than once.
    ///
    /// For fractions of degree d it costs a [`resultant`](Self::resultant) of total degree d.
    ///
    /// ```
    /// use bezout::{Bivariate, Integers, Poly};
    ///
    /// let z = Integers::new()?;
    /// let poly = |c: [i32; 3]| Poly::new(&z, c.map(Into::into).into());
    /// let below = poly([1, 0, 1]);
    /// let circle = Bivariate::implicitize([&poly([1, 0, -1]), &below], [&poly([0, 2, 0]), &below])?;
    /// let terms = [(2, 0, 1.into()), (0, 2, 1.into()), (0, 0, (-1).into())];
    /// assert_eq!(circle, Bivariate::from_terms(&z, terms)?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; [`Error::NoSolution`] if both coordinates are constant;
    /// [`Error::NotPrime`]; [`Error::RingMismatch`]; [`Error::LimitExceeded`].
    pub fn implicitize(x: [&Poly<R>; 2], y: [&Poly<R>; 2]) -> Result<Self> {
        let ring = x[0].ring();
        (x.iter().chain(&y)).try_for_each(|f| check_same(ring, f.ring()))?;
        ring.check_domain()?;
        let ([a, b], [c, d]) = (lowest_terms(x)?, lowest_terms(y)?);
        let [m, n] = [[&a, &b], [&c, &d]].map(|[f, g]| f.degree().max(g.degree()).unwrap_or(0));
        if m == 0 && n == 0 {
            return Err(Error::no_solution(
                "both coordinates are constant: a point has no single equation",
            ));
        }
        // The result has the degree n in x, so x^(n + 1) can stand for y.
        check_size(ring, n as u128 + 1, m as u128 + 1)?;
        let pencil = |above: &Poly<R>, below: &Poly<R>, power: usize| {
            let constant = above.terms().map(|(j, c)| (0, j, ring.neg(c)));
            Self::from_terms(
                ring,
                constant.chain(below.terms().map(|(j, c)| (power, j, c.clone()))),
            )
        };
        let packed = pencil(&a, &b, 1)?.resultant(&pencil(&c, &d, n + 1)?)?;
        Self::unpacked(&packed, n + 1)
            .irreducible_root()?
            .normalized()
    }

    /// The f of a polynomial c · f^k, where f is irreducible and not constant.
    fn irreducible_root(&self) -> Result<Self> {
        let ring = self.ring();
        let times = |n: usize, c| ring.mul(&ring.element(&n.into()), c);
        for (u, v) in [(0, 1), (1, 0)] {
            let terms = self.terms().filter(|&(i, j, _)| i >= u && j >= v);
            let terms = terms.map(|(i, j, c)| (i - u, j - v, times(u * i + v * j, c)));
            let derivative = Self::from_terms(ring, terms)?;
            if !derivative.is_zero() {
                return self.div_exact(&self.gcd(&derivative)?);
            }
        }
        // The characteristic p divides k, and each coefficient is a p-th power.
        let p = usize::try_from(ring.characteristic()).expect("it divides a degree");
        let root = ring
            .characteristic()
            .pow(ring.extension_degree() as u32 - 1);
        let terms = self
            .terms()
            .map(|(i, j, c)| Ok((i / p, j / p, ring.power(c, &root)?)));
        Self::from_terms(ring, terms.collect::<Result<Vec<_>>>()?)?.irreducible_root()
    }
}

fn lowest_terms<R: EliminationRing>([above, below]: [&Poly<R>; 2]) -> Result<[Poly<R>; 2]> {
    if below.is_zero() {
        return Err(Error::DivisionByZero);
    }
    let common = R::common_divisor(above, below)?;
    Ok([
        R::exact_quotient(above, &common)?,
        R::exact_quotient(below, &common)?,
    ])
}
