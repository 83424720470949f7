//! The remainder of a very long polynomial over Z, without the quotient, whose size is quadratic.
//!
//! It is the polynomial's value at a root of the divisor, summed by halves. With c the divisor's
//! leading coefficient, y = c·x is a root of a monic polynomial, so no fractions arise.

use num_bigint::BigInt;
use num_traits::Zero;

use super::pseudo_div_rem;
use super::substitution::stretch;
use crate::error::Result;
use crate::poly::Poly;
use crate::ring::{Integers, Ring};

/// Whether [`by_halves`] is the better route.
pub(super) fn is_far_longer(z: &Integers, a: &[BigInt], b: &[BigInt]) -> bool {
    b.len() > 1 && a.len() / b.len() > z.engine().cutoffs().integer_poly.lopsided
}

struct Root<'a> {
    z: &'a Integers,
    /// The polynomial that y is a root of.
    monic: Vec<BigInt>,
    leading: &'a BigInt,
    /// The reduced y^(2^k) for each k so far.
    squares: Vec<Poly<Integers>>,
}

impl Root<'_> {
    fn reduce(&self, f: &Poly<Integers>) -> Result<Poly<Integers>> {
        let [_, rest] = pseudo_div_rem(self.z, f.coefficients(), &self.monic)?;
        Ok(Poly::from_canonical(self.z, rest))
    }

    /// Σ f_i · y^i · c^(n - i), where f has n + 1 coefficients.
    fn value(&mut self, f: &[BigInt]) -> Result<Poly<Integers>> {
        let z = self.z;
        if f.iter().all(BigInt::is_zero) {
            return Ok(Poly::zero(z));
        } else if f.len() <= 2 * self.monic.len() {
            let mut f = f.to_vec();
            stretch(z, f.iter_mut().rev(), self.leading);
            return self.reduce(&Poly::from_canonical(z, f));
        }
        let level = (f.len() - 1).ilog2() as usize;
        let (low, high) = f.split_at(1 << level);
        let mut sum = self.value(low)?;
        if !sum.is_zero() {
            let scale = Poly::from_canonical(z, vec![z.pow(self.leading, high.len() as u64)?]);
            sum = sum.checked_mul(&scale)?;
        }
        let top = self.value(high)?;
        if top.is_zero() {
            return Ok(sum);
        }
        while let Some(last) = self.squares.last().filter(|_| self.squares.len() <= level) {
            let square = self.reduce(&last.checked_mul(last)?)?;
            self.squares.push(square);
        }
        Ok(sum + self.reduce(&top.checked_mul(&self.squares[level])?)?)
    }
}

/// The remainder of lc(b)^deg(a) · a by b, which is not constant.
pub(super) fn by_halves(z: &Integers, a: &[BigInt], b: &[BigInt]) -> Result<Vec<BigInt>> {
    let (n, leading) = (b.len() - 1, &b[b.len() - 1]);
    let growth = (n as u128).pow(2) * u128::from(leading.bits() - 1);
    z.engine().limits().check_bits(growth)?;
    let mut monic = b[..n].to_vec();
    stretch(z, monic.iter_mut().rev(), leading);
    monic.push(BigInt::ONE);
    let mut root = Root {
        z,
        monic,
        leading,
        squares: vec![Poly::from_canonical(z, vec![BigInt::ZERO, BigInt::ONE])],
    };
    let mut rest = root.value(a)?.into_coefficients();
    stretch(z, rest.iter_mut(), leading);
    Ok(rest)
}
