//! The discrete Fourier transform over any field, as an evaluation on a geometric progression.

use super::Poly;
use crate::error::{Error, Result};
use crate::ring::Field;
use crate::word::prime_powers;

/// Fails unless root^len = 1 and no lower power is 1 modulo any prime of the ring.
fn check_root<R: Field>(ring: &R, root: &R::Elem, len: usize) -> Result<()> {
    let excess = |exponent: u64| Ok(ring.sub(&ring.power(root, &exponent.into())?, &ring.one()));
    let stays_apart = |(q, _)| excess(len as u64 / q).and_then(|a| ring.inv(&a)).is_ok();
    if len > 0
        && ring.is_zero(&excess(len as u64)?)
        && prime_powers(len as u64).into_iter().all(stays_apart)
    {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "the root is not a principal root of unity of order {len} in {ring}"
    )))
}

impl<R: Field> Poly<R> {
    /// The values at root^0, ..., root^(len - 1), for a root of unity of order `len`. It costs about
    /// one product. Modulo a word, [`Dft`](crate::ntt::Dft) keeps its tables between calls.
    ///
    /// ```
    /// use bezout::{BigInt, BigZn, Poly};
    ///
    /// let ring = BigZn::new(&((BigInt::from(1) << 64) + 1))?;
    /// let (f, i) = (Poly::new(&ring, vec![1.into(), 1.into()]), (1 << 32).into());
    /// let values = f.dft(&i, 4)?;
    /// assert_eq!(values[..3], [2, (1 << 32) + 1, 0].map(Into::into));
    /// assert_eq!(Poly::inverse_dft(&ring, &i, values)?, f);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless `root` has order exactly `len` (modulo each prime factor,
    /// for a composite modulus); [`Error::LimitExceeded`] past the limit on degrees.
    pub fn dft(&self, root: &R::Elem, len: usize) -> Result<Vec<R::Elem>> {
        check_root(self.ring(), root, len)?;
        self.evaluate_geometric(&self.ring().one(), root, len)
    }

    /// The polynomial, no longer than `values`, that [`dft`](Self::dft) takes to them, at the same
    /// cost.
    ///
    /// # Errors
    /// Those of `dft`.
    pub fn inverse_dft(ring: &R, root: &R::Elem, values: Vec<R::Elem>) -> Result<Self> {
        let len = values.len();
        let mut sums = Self::new(ring, values).dft(root, len)?;
        sums[1..].reverse();
        ring.scale_assign(&mut sums, &ring.inv(&ring.element_of_word(len as u64))?);
        Ok(Self::from_canonical(ring, sums))
    }
}
