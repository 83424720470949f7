//! Testing, finding and counting irreducible polynomials over a finite field.
//!
//! Most polynomials have a small factor, which is looked for first, as Ben-Or does in
//! "Probabilistic algorithms in finite fields" (1981). The proof is Rabin's, from the paper of the
//! same name (1980): f divides x^(q^n) - x, and is coprime to x^(q^(n/r)) - x for each prime r | n.

use num_bigint::{BigInt, BigUint};
use rand::SeedableRng;

use super::setting::Setting;
use crate::engine::Random;
use crate::error::{Error, Result};
use crate::poly::{Poly, Reduction};
use crate::ring::{FiniteField, Integers};
use crate::word::prime_powers;

impl<R: FiniteField> Setting<'_, R> {
    /// For a monic polynomial of degree 2 or more.
    fn is_irreducible(&self, f: &Reduction<R>) -> Result<bool> {
        let (n, x) = (f.degree(), self.x());
        let is_coprime = |a: &[R::Elem]| Ok::<_, Error>(self.gcd(f.modulus(), a)?.len() == 1);
        let xq = self.frobenius(f);
        if !is_coprime(&self.difference(&xq, &x))? {
            return Ok(false);
        }
        // Every degree up to `small` divides one in the upper half.
        let small = (n / 2).min(2 << ((n.ilog2() + 1).ilog2() - 1));
        let mut powers = self.frobenius_powers(f, &xq, small);
        let differences = powers[small / 2 + 1..]
            .iter()
            .map(|h| self.difference(h, &x));
        if small > 1 && !is_coprime(&differences.reduce(|a, b| f.mul(&a, &b)).unwrap_or_default())?
        {
            return Ok(false);
        } else if small == n / 2 {
            return Ok(true);
        }

        // Each wanted power starts from its low bits, and takes in x^(q^(2^i)) at each higher one.
        let primes = prime_powers(n as u64)
            .into_iter()
            .map(|(r, _)| n / r as usize);
        let exponents = std::iter::once(n).chain(primes.filter(|&e| e > small));
        let mut wanted: Vec<_> = exponents.map(|e| (e, powers[e % small].clone())).collect();
        let mut power = powers.swap_remove(small);
        for bit in small.ilog2()..=n.ilog2() {
            let uses = wanted.iter().filter(|(e, _)| e >> bit & 1 == 1).count();
            let composer = f.composer(&power, n, uses + usize::from(bit < n.ilog2()));
            for (_, h) in wanted.iter_mut().filter(|(e, _)| e >> bit & 1 == 1) {
                *h = composer.compose(h);
            }
            if bit < n.ilog2() {
                power = composer.compose(&power);
            }
        }
        let differences = wanted[1..].iter().map(|(_, h)| self.difference(h, &x));
        Ok(wanted[0].1 == x
            && is_coprime(&differences.fold(vec![self.ring.one()], |a, b| f.mul(&a, &b)))?)
    }
}

impl<R: FiniteField> Poly<R> {
    /// Whether this polynomial has positive degree and is no product of two such. It costs
    /// O(log q) products and O(log n) compositions in a field of q elements.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// assert!(Poly::new(&Zn::new(7)?, vec![1, 0, 1]).is_irreducible()?);
    /// assert!(!Poly::new(&Zn::new(5)?, vec![1, 0, 1]).is_irreducible()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`].
    pub fn is_irreducible(&self) -> Result<bool> {
        let (ring, setting) = (self.ring(), Setting::new(self.ring())?);
        if let Some(packing) = ring.packing(self.coefficients().len()) {
            return Ok(packing.is_irreducible(self.coefficients()));
        }
        match self.coefficients() {
            f @ [constant, _, _, ..] if !ring.is_zero(constant) => {
                setting.is_irreducible(&Reduction::new(ring, setting.monic(f.to_vec())?))
            }
            f => Ok(f.len() == 2),
        }
    }

    /// A monic irreducible polynomial of this degree, after about as many tests as the degree.
    ///
    /// It is the first, in the order of a [`Factorization`](super::Factorization), among those
    /// whose coefficients are all among the first 32 elements; failing that 64, and so on. Over
    /// an extension field, whose first elements may all lie in a subfield, it is the first of a
    /// fixed pseudo-random sequence.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// assert_eq!(Poly::irreducible(&Zn::new(2)?, 8)?.to_string(), "x^8 + x^4 + x^3 + x + 1");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`]; [`Error::NoSolution`] for degree 0; [`Error::LimitExceeded`] past the
    /// limit on degree or on steps.
    pub fn irreducible(ring: &R, degree: usize) -> Result<Self> {
        let q = u64::try_from(ring.cardinality()?).unwrap_or(u64::MAX);
        if ring.engine().limits().check_degree(degree as u128)? == 0 {
            return Err(Error::no_solution("no irreducible polynomial has degree 0"));
        }
        // About one candidate in `degree` succeeds.
        (ring.engine().limits()).check_steps((degree as u128).pow(2))?;
        if ring.extension_degree() > 1 {
            let rng = &mut Random::seed_from_u64(0);
            loop {
                let coefficients = (0..degree).map(|_| ring.random_element(rng));
                let f = Self::from_canonical(ring, coefficients.chain([ring.one()]).collect());
                if f.is_irreducible()? {
                    return Ok(f);
                }
            }
        }
        let (mut digits, mut base) = (vec![0; degree], q.min(32));
        loop {
            let coefficients = digits.iter().map(|&digit| ring.element_at(digit));
            let f = Self::from_canonical(ring, coefficients.chain([ring.one()]).collect());
            if f.is_irreducible()? {
                return Ok(f);
            }
            let carries = digits
                .iter()
                .take_while(|&&digit| digit + 1 == base)
                .count();
            digits[..carries].fill(0);
            match digits.get_mut(carries) {
                Some(digit) => *digit += 1,
                None => base = q.min(base.saturating_mul(2)),
            }
        }
    }

    /// The number of monic irreducible polynomials of this degree, by Gauss's formula. It costs
    /// about as much as the power q^degree.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// assert_eq!(Poly::count_irreducibles(&Zn::new(2)?, 8)?, 30u8.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`]; [`Error::LimitExceeded`] if the count is past the limit on bits.
    pub fn count_irreducibles(ring: &R, degree: usize) -> Result<BigUint> {
        let (q, z) = (
            BigInt::from(ring.cardinality()?),
            Integers::with_engine(ring.engine()),
        );
        if degree == 0 {
            return Ok(BigUint::ZERO);
        }
        // The degree over each squarefree divisor, with the sign of Möbius's function.
        let mut terms = vec![(degree as u64, 1)];
        for (r, _) in prime_powers(degree as u64) {
            terms.extend(terms.clone().into_iter().map(|(e, sign)| (e / r, -sign)));
        }
        let sum: BigInt =
            (terms.into_iter().map(|(e, sign)| Ok(z.pow(&q, e)? * sign))).sum::<Result<_>>()?;
        Ok(sum.into_parts().1 / degree)
    }
}
