//! Between a polynomial and the power sums of its roots, modulo a prime of any size.
//!
//! Going back divides by the integers up to the degree n. So if p ≤ n the sums are found modulo a
//! power of p, for a lift of the polynomial, and Newton's iteration loses only ⌊log_p n⌋ digits:
//! Lairez and Vaccon, "On p-adic differential equations with separation of variables" (2016).

use crate::error::Result;
use crate::poly::{Divisor, derivative, from_images, powers, product_range};
use crate::ring::{Integers, Ring, Zn};

/// Power sums from the zeroth to the n-th, at the precision that a polynomial of degree n needs.
pub(super) struct Sums {
    p: u64,
    /// Modulo a power of p.
    ring: Zn,
    /// For each k up to n, the greatest power of p that divides it, as its exponent; 0 for 0.
    orders: Vec<u32>,
    /// For each k, k without that power; 1 for 0.
    units: Vec<u64>,
}

impl Sums {
    /// For a prime field.
    pub(super) fn new(field: &Zn, n: usize) -> Result<Self> {
        let (p, mut orders) = (field.modulus(), vec![0; n + 1]);
        let mut units: Vec<u64> = (0..=n as u64).map(|k| k.max(1)).collect();
        let mut ring = field.clone();
        if let lost @ 1.. = (n as u64).ilog(p) {
            for k in (0..=n).step_by(p as usize).skip(1) {
                (orders[k], units[k]) = (orders[k / p as usize] + 1, units[k / p as usize]);
            }
            // The exponential of a multiple of 2 need not be integral; that of a multiple of 4 is.
            let modulus = p.checked_pow(lost + if p == 2 { 2 } else { 1 });
            let too_long = || crate::limits::out_of_memory(n as u128);
            ring = Zn::with_engine(modulus.ok_or_else(too_long)?, field.engine())?;
        }
        Ok(Self {
            p,
            ring,
            orders,
            units,
        })
    }

    /// The sums for a polynomial of positive degree: the expansion of f'/f at infinity.
    pub(super) fn of(&self, f: &[u64]) -> Result<Vec<u64>> {
        let (ring, len) = (&self.ring, self.units.len());
        let mut slope = derivative(ring, f);
        slope.resize(f.len() - 1, 0);
        let mut top = vec![0; len];
        (top.iter_mut().rev().zip(slope.iter().rev())).for_each(|(c, &slope)| *c = slope);
        let mut sums = Divisor::new(ring, f, len)?.quotient_of_top(ring, &top);
        sums.reverse();
        Ok(sums)
    }

    /// The sums for the products of two sets of roots.
    pub(super) fn of_products(&self, [mut a, b]: [Vec<u64>; 2]) -> Vec<u64> {
        self.ring.mul_assign(&mut a, &b);
        a
    }

    /// The sums for the sums of two sets of roots: Σ C(k, i) · a_i · b_(k-i).
    pub(super) fn of_sums(&self, mut pair: [Vec<u64>; 2]) -> Result<Vec<u64>> {
        let (ring, len, mut running) = (&self.ring, self.units.len(), 1);
        let next = |unit| {
            running = ring.mul(&running, unit);
            running
        };
        let factorials: Vec<u64> = self.units.iter().map(next).collect();
        let reciprocals = self.inverses(&factorials);
        pair.iter_mut()
            .for_each(|sums| ring.mul_assign(sums, &reciprocals));
        let mut sums = match ring.modulus() == self.p {
            true => product_range(ring, &pair[0], &pair[1], 0..len),
            false => self.with_carries(&pair)?,
        };
        ring.mul_assign(&mut sums, &factorials);
        Ok(sums)
    }

    /// The convolution in which a_i · b_j counts with the power of p in C(i + j, i), which is at most
    /// n. Its terms are integers, found modulo other primes, where p can be divided by.
    fn with_carries(&self, pair: &[Vec<u64>; 2]) -> Result<Vec<u64>> {
        let (z, len) = (&Integers::with_engine(self.ring.engine()), self.units.len());
        let bits = 2 * (self.ring.word().bits() + len.ilog2() + 1);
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
            let (p, mut pair) = (field.residue(self.p), pair.clone());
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

    fn inverses(&self, units: &[u64]) -> Vec<u64> {
        crate::poly::inverses(&self.ring, units.to_vec()).expect("p divides none of them")
    }

    /// The monic polynomial of degree n with these sums, modulo p. Its reversal f has
    /// -f'/f = Σ sums\[k + 1\] · x^k, and each round doubles the terms known of f and of 1/f.
    pub(super) fn polynomial(&self, sums: &[u64]) -> Vec<u64> {
        let (ring, len, reciprocals) = (&self.ring, self.units.len(), self.inverses(&self.units));
        let part = |a: &[u64], b: &[u64], range: std::ops::Range<usize>| {
            let (size, end) = (range.len(), range.end);
            let mut terms =
                product_range(ring, &a[..a.len().min(end)], &b[..b.len().min(end)], range);
            terms.resize(size, 0);
            terms
        };
        let extend = |series: &mut Vec<u64>, minus: Vec<u64>| {
            series.extend(minus.iter().map(|c| ring.neg(c)));
        };
        let (mut f, mut inverse) = (vec![1], vec![1]);
        for halvings in (0..len.next_power_of_two().ilog2()).rev() {
            let (known, next) = (f.len(), len.div_ceil(1 << halvings));
            let error = part(&f, &inverse, inverse.len()..known);
            let correction = part(&inverse, &error, 0..error.len());
            extend(&mut inverse, correction);

            let error = part(&f, &sums[1..], known - 1..next - 1);
            let mut logarithm = part(&inverse, &error, 0..next - known);
            for (c, &order) in logarithm.iter_mut().zip(&self.orders[known..]) {
                if order > 0 {
                    *c /= self.p.pow(order);
                }
            }
            ring.mul_assign(&mut logarithm, &reciprocals[known..next]);
            let correction = part(&f, &logarithm, 0..next - known);
            extend(&mut f, correction);
        }
        f.reverse();
        if ring.modulus() != self.p {
            f.iter_mut().for_each(|c| *c %= self.p);
        }
        f
    }
}
