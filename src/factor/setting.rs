//! What the algorithms over a finite field share.

use num_bigint::BigUint;

use crate::engine::Random;
use crate::error::Result;
use crate::poly::{Divisor, Reduction, last_remainder, sub_from, trim};
use crate::ring::{FiniteField, Ring};

/// The coefficients of a polynomial, without a leading zero.
pub(super) type Dense<R> = Vec<<R as Ring>::Elem>;

/// A field that has been checked to be one, and the source of random choices.
pub(super) struct Setting<'a, R: FiniteField> {
    pub(super) ring: &'a R,
    /// The number of elements.
    pub(super) q: BigUint,
    rng: Random,
}

impl<'a, R: FiniteField> Setting<'a, R> {
    pub(super) fn new(ring: &'a R) -> Result<Self> {
        let (q, rng) = (ring.cardinality()?, ring.engine().random());
        Ok(Self { ring, q, rng })
    }

    pub(super) fn random(&mut self) -> R::Elem {
        self.ring.random_element(&mut self.rng)
    }

    pub(super) fn x(&self) -> Dense<R> {
        vec![self.ring.zero(), self.ring.one()]
    }

    pub(super) fn reduction(&self, f: &[R::Elem]) -> Reduction<R> {
        Reduction::new(self.ring, f.to_vec())
    }

    pub(super) fn monic(&self, mut a: Dense<R>) -> Result<Dense<R>> {
        match &mut a[..] {
            [constant] => *constant = self.ring.one(),
            [.., leading] if *leading != self.ring.one() => {
                let inverse = self.ring.inv(leading)?;
                self.ring.scale_assign(&mut a, &inverse);
            }
            _ => {}
        }
        Ok(a)
    }

    /// The monic gcd.
    pub(super) fn gcd(&self, a: &[R::Elem], b: &[R::Elem]) -> Result<Dense<R>> {
        self.monic(last_remainder(self.ring, a, b)?)
    }

    /// a / b, for a monic divisor.
    pub(super) fn quotient(&self, a: &[R::Elem], b: &[R::Elem]) -> Result<Dense<R>> {
        if b.len() == 1 {
            return Ok(a.to_vec());
        }
        Ok(
            Divisor::new(self.ring, b, (a.len() + 1).saturating_sub(b.len()))?
                .quotient(self.ring, a),
        )
    }

    /// Divides `f` by its gcd with `a`, and returns that gcd.
    pub(super) fn take_gcd(&self, f: &mut Dense<R>, a: &[R::Elem]) -> Result<Dense<R>> {
        let gcd = self.gcd(f, a)?;
        *f = self.quotient(f, &gcd)?;
        Ok(gcd)
    }

    pub(super) fn difference(&self, a: &[R::Elem], b: &[R::Elem]) -> Dense<R> {
        let mut difference = a.to_vec();
        sub_from(self.ring, &mut difference, b);
        trim(self.ring, &mut difference);
        difference
    }

    /// x^q modulo f. For q = p^k it may come from x^p, since x^(p^(i+j)) is x^(p^i), with its
    /// coefficients raised to the power p^j, at x^(p^j): Kaltofen and Shoup, "Fast polynomial
    /// factorization over high algebraic extensions of finite fields" (1997).
    pub(super) fn frobenius(&self, f: &Reduction<R>) -> Dense<R> {
        let k = self.ring.extension_degree();
        // A composition takes about 2√n products, and the conjugates a few more.
        let compositions = (k.ilog2() + k.count_ones() - 1) as usize;
        let products = compositions * (2 * f.degree().isqrt() + 4 + k / 4);
        if self.q.bits() as usize / k * (k - 1) <= products {
            return f.power_of_x(&self.q);
        }
        let raised = |mut h: Dense<R>, times: usize, inner: &[R::Elem]| {
            self.ring.conjugate(&mut h, times);
            f.compose(&h, inner)
        };
        let first = f.power_of_x(self.ring.characteristic().magnitude());
        (0..k.ilog2()).rev().fold(first.clone(), |h, bit| {
            let doubled = raised(h.clone(), k >> (bit + 1), &h);
            match k >> bit & 1 {
                1 => raised(doubled, 1, &first),
                _ => doubled,
            }
        })
    }

    /// x^(q^i) modulo f for i from 0 to `count`, given x^q, where f has degree 2 or more.
    pub(super) fn frobenius_powers(
        &self,
        f: &Reduction<R>,
        xq: &[R::Elem],
        count: usize,
    ) -> Vec<Dense<R>> {
        // A composition costs about as much as this many products.
        let n = f.degree();
        let composes = self.q.bits() + self.q.count_ones() > (4 + n.isqrt() / 8 + n / 200) as u64;
        let composer = (composes && count > 1).then(|| f.composer(xq, n, count - 1));
        let mut powers = vec![self.x(), xq.to_vec()];
        for i in 1..count {
            powers.push(match &composer {
                Some(composer) => composer.compose(&powers[i]),
                None => f.power(&powers[i], &self.q),
            });
        }
        powers
    }
}
