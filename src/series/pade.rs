//! Padé approximants over Q, from images modulo primes and a certificate.
//!
//! Among the t ≠ 0 for which t·f has no terms of degrees m + 1 to m + n, one of least degree divides
//! all the others. Modulo a prime that degree can only fall. So a t over Z that passes the test, and
//! has the degree of a modular one, is the least.

use num_bigint::BigInt;
use num_traits::Zero;

use super::Rationals;
use super::scalars::{Scalars, Terms};
use crate::error::{Error, Result};
use crate::multimod::{Image, Images, with_images};
use crate::poly::reconstruction::least_denominator;
use crate::poly::{RationalPoly, product_range};
use crate::ring::{Integers, Ring, Zn};

/// Numerators over one denominator for the residues, if there are small ones.
fn numerators(z: &Integers, images: &Images) -> Option<Vec<BigInt>> {
    let ((values, modulus), mut below) = (images.values(), BigInt::ONE);
    let residue = |c: &BigInt, below: &BigInt| z.div_rem(&z.mul(c, below), &modulus).ok();
    for c in &values {
        let fraction = z
            .rational_reconstruction(&residue(c, &below)?.1, &modulus)
            .ok()?;
        below = Some(z.mul(&below, fraction.denom())).filter(|d| 2 * d.bits() < modulus.bits())?;
    }
    images.candidate(0..values.len(), &below)
}

impl RationalPoly {
    /// The Padé approximant r/t of this series, as in [`Poly::pade`](crate::Poly::pade). It costs
    /// that modulo a prime for every 24 bits of the result.
    ///
    /// ```
    /// use bezout::series::{Rationals, Series};
    ///
    /// let (r, t) = Series::parse(&Rationals::new()?, "exp(x)", 3)?.polynomial().pade(1, 1)?;
    /// assert_eq!([r.to_string(), t.to_string()], ["1/2*x + 1", "-1/2*x + 1"]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`]; [`Error::LimitExceeded`].
    pub fn pade(&self, m: usize, n: usize) -> Result<(Self, Self)> {
        let z = self.numerator().ring();
        let (q, limits) = (Rationals::with_engine(z.engine()), z.engine().limits());
        let len = limits.check_degree(m as u128 + n as u128)? + 1;
        let series = q.part(self, 0..len);
        let f = series.numerator().coefficients();
        let image = |prime, [f]: [&[u64]; 1]| {
            let field = Zn::from_convolver(prime);
            let mut values = least_denominator(&field, f, m, n).ok()?;
            let unit = field.inv(values.last()?).ok()?;
            field.scale_assign(&mut values, &unit);
            let rank = n + 2 - values.len();
            Some(Image { rank, values })
        };
        let attempt = |images: &Images| {
            let size = u128::from(images.bits() / 2) * (n + 2 - images.rank()) as u128;
            if let Err(error) = limits.check_bits(size) {
                return Some(Err(error));
            }
            let t = numerators(z, images).filter(|t| t.last().is_some_and(|c| !c.is_zero()))?;
            product_range(z, &t, f, m + 1..len)
                .iter()
                .all(Zero::is_zero)
                .then_some(Ok(t))
        };
        let found = with_images(z.engine(), [f], image, |images| {
            images.search(64, |_| u64::MAX / 4, attempt)
        });
        let t = found.expect("no image has rank 0")?;
        let Some(constant) = t.first().filter(|c| !c.is_zero()).cloned() else {
            return Err(Error::no_solution(
                "no Padé approximant of these degrees exists",
            ));
        };
        let t = q.join(t, Some(&constant));
        Ok((q.times(&t, &series, 0..m + 1)?, t))
    }
}
