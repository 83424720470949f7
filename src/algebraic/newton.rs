//! Between a polynomial and the power sums of its roots, modulo a prime of any size.
//!
//! Going back divides by the integers up to the degree n. So if p ≤ n the sums are found modulo a
//! power of p, for a lift of the polynomial, and Newton's iteration loses only ⌊log_p n⌋ digits:
//! Lairez and Vaccon, "On p-adic differential equations with separation of variables" (2016).

use crate::error::Result;
use crate::poly::{from_images, powers, product_range};
use crate::ring::{Field, Integers, Ring};
use crate::series::{from_power_sums, power_sums};

/// Power sums from the zeroth to the n-th, at the precision that a polynomial of degree n needs.
pub(super) struct Sums<R: Field> {
    /// The prime, if it is at most n.
    p: Option<u64>,
    /// Modulo a power of the prime.
    ring: R,
    /// For each k up to n, the greatest power of p that divides it, as its exponent; 0 for 0.
    orders: Vec<u32>,
    /// For each k, k without that power; 1 for 0.
    units: Vec<R::Elem>,
}

impl<R: Field> Sums<R> {
    /// For a prime field.
    pub(super) fn new(field: &R, n: usize) -> Result<Self> {
        let p = (u64::try_from(field.characteristic()).ok()).filter(|&p| p <= n as u64);
        let mut units: Vec<u64> = (0..=n as u64).map(|k| k.max(1)).collect();
        let (mut ring, mut orders) = (field.clone(), vec![0; n + 1]);
        if let Some(p) = p {
            for k in (0..=n).step_by(p as usize).skip(1) {
                (orders[k], units[k]) = (orders[k / p as usize] + 1, units[k / p as usize]);
            }
            // The exponential of a multiple of 2 need not be integral; that of a multiple of 4 is.
            let modulus = p.checked_pow((n as u64).ilog(p) + if p == 2 { 2 } else { 1 });
            let too_long = || crate::limits::out_of_memory(n as u128);
            ring = field.modulo(&modulus.ok_or_else(too_long)?.into())?;
        }
        let units = units.into_iter().map(|k| ring.element_of_word(k)).collect();
        Ok(Self {
            p,
            ring,
            orders,
            units,
        })
    }

    /// The sums for a polynomial of positive degree: the expansion of f'/f at infinity.
    pub(super) fn of(&self, f: &[R::Elem]) -> Result<Vec<R::Elem>> {
        power_sums(&self.ring, f, self.units.len())
    }

    /// The sums for the products of two sets of roots.
    pub(super) fn of_products(&self, [mut a, b]: [Vec<R::Elem>; 2]) -> Vec<R::Elem> {
        self.ring.mul_assign(&mut a, &b);
        a
    }

    /// The sums for the sums of two sets of roots: Σ C(k, i) · a_i · b_(k-i).
    pub(super) fn of_sums(&self, mut pair: [Vec<R::Elem>; 2]) -> Result<Vec<R::Elem>> {
        let (ring, len, mut running) = (&self.ring, self.units.len(), self.ring.one());
        let next = |unit| {
            running = ring.mul(&running, unit);
            running.clone()
        };
        let factorials: Vec<_> = self.units.iter().map(next).collect();
        let reciprocals = self.inverses(&factorials);
        pair.iter_mut()
            .for_each(|sums| ring.mul_assign(sums, &reciprocals));
        let mut sums = match self.p {
            None => product_range(ring, &pair[0], &pair[1], 0..len),
            Some(p) => self.with_carries(
                p,
                pair.map(|sums| sums.iter().map(|c| self.word(c)).collect()),
            )?,
        };
        ring.mul_assign(&mut sums, &factorials);
        Ok(sums)
    }

    /// An element as a word, where the modulus is one.
    fn word(&self, a: &R::Elem) -> u64 {
        self.ring.lift(a).iter_u64_digits().next().unwrap_or(0)
    }

    /// The convolution in which a_i · b_j counts with the power of p in C(i + j, i), which is at most
    /// n. Its terms are integers, found modulo other primes, where p can be divided by.
    fn with_carries(&self, p: u64, pair: [Vec<u64>; 2]) -> Result<Vec<R::Elem>> {
        let (z, len) = (&Integers::with_engine(self.ring.engine()), self.units.len());
        let bits = 2 * (self.ring.characteristic().bits() + u64::from(len.ilog2()) + 1);
        let exact = from_images(z, [], (len, bits.into()), |field, []| {
            // The power of p in k!, for each k.
            let in_factorials = |p: u64| {
                let (all, mut order) = (powers(field, &p, len), 0);
                let next = |&more: &u32| {
                    order += more as usize;
                    all[order]
                };
                self.orders.iter().map(next).collect::<Vec<u64>>()
            };
            let (p, mut pair) = (field.residue(p), pair.clone());
            let falling = in_factorials(field.inv(&p).ok()?);
            for terms in &mut pair {
                field.canonicalize(terms);
                field.mul_assign(terms, &falling);
            }
            let mut sums = product_range(field, &pair[0], &pair[1], 0..len);
            field.mul_assign(&mut sums, &in_factorials(p));
            Some(sums)
        })?;
        Ok(exact.iter().map(|c| self.ring.element(c)).collect())
    }

    fn inverses(&self, units: &[R::Elem]) -> Vec<R::Elem> {
        crate::poly::inverses(&self.ring, units.to_vec()).expect("p divides none of them")
    }

    /// The monic polynomial of degree n with these sums, modulo p.
    pub(super) fn polynomial(&self, sums: &[R::Elem]) -> Result<Vec<R::Elem>> {
        match self.p {
            None => from_power_sums(&self.ring, &sums[1..]),
            Some(p) => Ok(self.with_lost_digits(p, sums)),
        }
    }

    /// The same for p ≤ n. The reversal f has
    /// -f'/f = Σ sums\[k + 1\] · x^k, and each round doubles the terms known of f and of 1/f.
    fn with_lost_digits(&self, p: u64, sums: &[R::Elem]) -> Vec<R::Elem> {
        let (ring, len, reciprocals) = (&self.ring, self.units.len(), self.inverses(&self.units));
        let part = |a: &[R::Elem], b: &[R::Elem], range: std::ops::Range<usize>| {
            let (size, end) = (range.len(), range.end);
            let mut terms =
                product_range(ring, &a[..a.len().min(end)], &b[..b.len().min(end)], range);
            terms.resize(size, ring.zero());
            terms
        };
        let extend = |series: &mut Vec<R::Elem>, minus: Vec<R::Elem>| {
            series.extend(minus.iter().map(|c| ring.neg(c)));
        };
        let (mut f, mut inverse) = (vec![ring.one()], vec![ring.one()]);
        for halvings in (0..len.next_power_of_two().ilog2()).rev() {
            let (known, next) = (f.len(), len.div_ceil(1 << halvings));
            let error = part(&f, &inverse, inverse.len()..known);
            let correction = part(&inverse, &error, 0..error.len());
            extend(&mut inverse, correction);

            let error = part(&f, &sums[1..], known - 1..next - 1);
            let mut logarithm = part(&inverse, &error, 0..next - known);
            for (c, &order) in logarithm.iter_mut().zip(&self.orders[known..]) {
                if order > 0 {
                    *c = ring.element_of_word(self.word(c) / p.pow(order));
                }
            }
            ring.mul_assign(&mut logarithm, &reciprocals[known..next]);
            let correction = part(&f, &logarithm, 0..next - known);
            extend(&mut f, correction);
        }
        f.reverse();
        (f.iter_mut()).for_each(|c| *c = ring.element_of_word(self.word(c) % p));
        f
    }
}
