//! The terms of a recurrence with polynomial coefficients over Z/n and other finite rings.

use num_bigint::{BigInt, BigUint};

use super::giant_steps::{BATCH, Steps};
use super::samples::progression;
use super::{LinearSequence, Recurrence, natural, saturated};
use crate::error::Result;
use crate::poly::{Poly, inverses};
use crate::ring::Field;
use crate::tasks;

/// Of `count` terms from `start` on: those among the `known` first ones, the index of the first
/// other one, and how many others there are.
pub(super) fn divided<T: Clone>(
    known: &[T],
    start: &BigInt,
    count: usize,
) -> Result<(Vec<T>, BigInt, usize)> {
    let first = saturated(natural(start, "the index")?).min(known.len() as u128) as usize;
    let given: Vec<_> = known[first..].iter().take(count).cloned().collect();
    let others = count - given.len();
    Ok((given, start.clone().max(known.len().into()), others))
}

impl<R: Field> Recurrence<R> {
    /// The term a(N) of the sequence that starts with `initial`.
    ///
    /// For order r and degree d it costs O(r² M(√(dN)) + r³ √(dN)), with N at most the modulus:
    /// beyond it the steps repeat. Constant coefficients cost O(M(r) log N).
    ///
    /// ```
    /// use bezout::Zn;
    /// use bezout::sequence::Recurrence;
    ///
    /// let factorials = Recurrence::parse(&Zn::new(67_108_879)?, "a(n+1) = (n+1)*a(n)")?;
    /// assert_eq!(factorials.term(&[1], &10_000.into())?, 52_976_811);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`InvalidArgument`](crate::Error::InvalidArgument) for too few initial values or a negative
    /// index. [`NoSolution`](crate::Error::NoSolution), with the index, if the initial values do
    /// not obey the equation or the leading coefficient has no inverse on the way.
    /// [`LimitExceeded`](crate::Error::LimitExceeded) if there are more giant steps than the limit
    /// on degrees.
    pub fn term(&self, initial: &[R::Elem], index: &BigInt) -> Result<R::Elem> {
        Ok(self.terms(initial, index, 1)?.remove(0))
    }

    /// `count` terms from a(`start`) on. Each further one costs O(rd).
    ///
    /// # Errors
    /// As for [`Recurrence::term`].
    pub fn terms(&self, initial: &[R::Elem], start: &BigInt, count: usize) -> Result<Vec<R::Elem>> {
        let (ring, mut initial) = (self.ring(), initial.to_vec());
        crate::ring::check_elements(ring, count as u128)?;
        ring.canonicalize(&mut initial);
        self.check_initial(&initial, &ring.one())?;
        let (mut terms, start, count) = divided(&initial, start, count)?;
        if count == 0 {
            return Ok(terms);
        }
        // The window holds the terms from a(n) on.
        let (order, n) = (self.order(), BigInt::from(initial.len() - self.order()));
        let mut window = initial.split_off(initial.len() - order);
        if let Some(c) = self.characteristic()? {
            ring.inv(&self.leading().coefficients()[0])
                .map_err(|_| self.singular_at(&n))?;
            self.unroll(&mut window, &n, self.right_side().coefficients().len())?;
            terms.extend(LinearSequence::new(&c, &window)?.terms(&(start - n), count)?);
            return Ok(terms);
        }
        let later = start - order;
        window = self.jump(window, &n, (&later - &n).magnitude())?;
        self.unroll(&mut window, &later, count)?;
        terms.extend(window.drain(order..));
        Ok(terms)
    }

    /// Appends `count` terms to the r terms from a(n) on.
    fn unroll(&self, terms: &mut Vec<R::Elem>, n: &BigInt, count: usize) -> Result<()> {
        let ring = self.ring();
        let batch = (BATCH * BATCH / (self.order() + 1)).clamp(1, BATCH);
        for done in (0..count).step_by(batch) {
            let (first, len) = (ring.element(&(n + done)), batch.min(count - done));
            let points = progression(ring, &first, &ring.one(), len);
            let leading = self.leading().evaluate_many(&points);
            let Some(units) = inverses(ring, leading.clone()) else {
                let at = leading.iter().position(|c| ring.inv(c).is_err());
                return Err(self.singular_at(&(n + done + at.unwrap_or(0))));
            };
            let lower: Vec<_> =
                (self.lower().map(|(i, p)| (i, p.evaluate_many(&points)))).collect();
            tasks::checkpoint(len * (lower.len() + 4));
            let right = self.right_side().evaluate_many(&points);
            for (k, (right, unit)) in right.into_iter().zip(&units).enumerate() {
                let sum = lower.iter().fold(right, |sum, (i, p)| {
                    ring.sub(&sum, &ring.mul(&p[k], &terms[done + k + i]))
                });
                terms.push(ring.mul(&sum, unit));
            }
        }
        Ok(())
    }

    /// From the r terms at a(n) to those `count` further on.
    fn jump(&self, mut window: Vec<R::Elem>, n: &BigInt, count: &BigUint) -> Result<Vec<R::Elem>> {
        let (ring, order, size) = (self.ring(), self.order(), self.state_size());
        let degree = self.degree().max(self.right_side().degree().unwrap_or(0));
        if order == 0 {
            return Ok(window);
        } else if !Steps::pays(ring, saturated(count), size, degree) {
            let count = ring.engine().limits().check_degree(saturated(count))?;
            for done in (0..count).step_by(BATCH) {
                self.unroll(&mut window, &(n + done), BATCH.min(count - done))?;
                window.drain(..window.len() - order);
            }
            return Ok(window);
        }
        let mut entries = vec![Poly::zero(ring); ring.engine().limits().check_entries(size, size)?];
        let unit = self.inverse_of_leading(n, count)?;
        (1..order).for_each(|i| entries[(i - 1) * size + i] = self.leading().clone());
        (self.lower()).for_each(|(i, p)| entries[(order - 1) * size + i] = -p);
        if size > order {
            entries[order * size - 1] = self.right_side().clone();
            entries[size * size - 1] = self.leading().clone();
            window.push(ring.one());
        }
        window = Steps::new(ring, entries).apply(&ring.element(n), count, window)?;
        window.truncate(order);
        ring.scale_assign(&mut window, &unit);
        Ok(window)
    }

    /// The inverse of the product of `count` leading coefficients from n on. If there is none, a
    /// bisection finds the first that is to blame.
    fn inverse_of_leading(&self, n: &BigInt, count: &BigUint) -> Result<R::Elem> {
        let ring = self.ring();
        let inverse = |n: &BigInt, count: &BigUint| {
            Steps::scalar(self.leading(), &ring.element(n), count).map(|all| ring.inv(&all).ok())
        };
        if let Some(unit) = inverse(n, count)? {
            return Ok(unit);
        }
        let (mut n, mut count) = (
            n.clone(),
            count.min(ring.characteristic().magnitude()).clone(),
        );
        while count.bits() > 1 {
            let half = &count >> 1;
            match inverse(&n, &half)? {
                Some(_) => (count, n) = (count - &half, n + BigInt::from(half)),
                None => count = half,
            }
        }
        Err(self.singular_at(&n))
    }
}
