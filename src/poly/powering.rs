//! Powers modulo a polynomial.

use num_bigint::BigUint;

use super::reduction::{Factor, Reduction};
use crate::ring::Ring;
use crate::tasks;

impl<R: Ring> Reduction<R> {
    /// x^exponent, by squarings alone.
    pub(crate) fn power_of_x(&self, exponent: &BigUint) -> Vec<R::Elem> {
        // The leading bits give a monomial that needs at most one reduction.
        let (mut bits, mut degree) = (exponent.bits(), 0);
        while bits > 0 && degree < self.degree() {
            bits -= 1;
            degree = 2 * degree + usize::from(exponent.bit(bits));
        }
        let mut monomial = vec![self.ring().zero(); degree];
        monomial.push(self.ring().one());
        (0..bits).rev().fold(self.reduce(monomial), |power, bit| {
            tasks::checkpoint(16 * self.degree());
            match exponent.bit(bit) {
                true => self.shifted_square(&power),
                false => self.mul(&power, &power),
            }
        })
    }

    /// A power of a residue, by sliding windows over prepared odd powers.
    pub(crate) fn power(&self, a: &[R::Elem], exponent: &BigUint) -> Vec<R::Elem> {
        let (ring, mut bits) = (self.ring(), exponent.bits());
        if let Some(packing) = ring.packing(self.modulus().len()) {
            return packing.power(a, exponent, self.modulus());
        } else if bits == 0 || a == [ring.zero(), ring.one()] {
            return self.power_of_x(exponent);
        }
        let ones = exponent.count_ones();
        let cost = |width: &u64| (3 << (width - 1)) + ones.min(bits / (width + 1));
        let width = (1..=4).min_by_key(cost).unwrap_or(1);
        let mut odd = vec![a.to_vec()];
        if width > 1 {
            let square = self.mul(a, a);
            (1..1 << (width - 1)).for_each(|i| odd.push(self.mul(&odd[i - 1], &square)));
        }
        let uses = (ones.min(bits / (width + 1)) >> (width - 1)) as usize;
        let odd: Vec<Factor<R>> = odd
            .into_iter()
            .map(|power| self.factor(power, uses))
            .collect();

        let mut power = vec![ring.one()];
        while bits > 0 {
            tasks::checkpoint(16 * self.degree());
            let is_window = exponent.bit(bits - 1);
            let lowest =
                (bits.saturating_sub(width)..bits).find(|&bit| is_window && exponent.bit(bit));
            let (end, mut window) = (lowest.unwrap_or(bits - 1), 0);
            for bit in (end..bits).rev() {
                power = self.mul(&power, &power);
                window = 2 * window + usize::from(exponent.bit(bit));
            }
            if is_window {
                power = self.mul_by(&power, &odd[window / 2]);
            }
            bits = end;
        }
        power
    }
}
