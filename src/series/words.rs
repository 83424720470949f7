//! The exponential of a series over Q whose coefficients fit in words, in quadratic time.
//!
//! Over a common denominator the terms obey k·g_k = Σ j·f_j·g_(k-j) in integers. They are held in
//! signed digits, with one array for each place, so that the inner loop is a dot product of words.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::integer::{from_signed_limbs, signed_word};
use crate::poly::RationalPoly;
use crate::tasks;

/// Integers in digits from -2^63 to 2^63 - 1, where `places[l][k]` is digit l of number k.
struct Digits {
    places: Vec<Vec<i64>>,
    count: usize,
}

/// a = -a, in two's complement.
fn negate(a: &mut [u64]) {
    let mut carry = true;
    for limb in a {
        (*limb, carry) = (!*limb).overflowing_add(carry.into());
    }
}

impl Digits {
    /// Sets number k from a sign and limbs, the last of which is zero.
    fn set(&mut self, k: usize, is_negative: bool, limbs: &[u64]) {
        let mut carry = 0;
        for (l, &limb) in limbs.iter().enumerate() {
            let value = carry
                + if is_negative {
                    -i128::from(limb)
                } else {
                    limb.into()
                };
            let digit = value as i64;
            carry = (value - i128::from(digit)) >> 64;
            if digit != 0 {
                while self.places.len() <= l {
                    self.places.push(vec![0; self.count]);
                }
                self.places[l][k] = digit;
            }
        }
    }

    /// The sign of Σ weights\[i\] · number(start + i), and its limbs, the last of which is zero. The
    /// absolute values of the weights add up to less than 2^63.
    fn combination(&self, weights: &[i64], start: usize, limbs: &mut Vec<u64>) -> bool {
        let mut carry = 0i128;
        limbs.clear();
        for place in &self.places {
            let products = weights.iter().zip(&place[start..]);
            let sum = carry
                + products
                    .map(|(&a, &b)| i128::from(a) * i128::from(b))
                    .sum::<i128>();
            limbs.push(sum as u64);
            carry = sum >> 64;
        }
        limbs.extend([carry as u64, (carry >> 64) as u64]);
        if carry < 0 {
            negate(limbs);
        }
        carry < 0
    }
}

/// The numerators of exp(f) to `len` terms, where f(0) = 0, over the denominator that `below` gives;
/// or `None` if the coefficients are too long.
pub(super) fn exponential(
    f: &RationalPoly,
    len: usize,
    below: impl FnOnce() -> Option<BigInt>,
) -> Option<(Vec<BigInt>, BigInt)> {
    let scale = f
        .denominator()
        .to_u64()
        .filter(|d| d.checked_mul(len as u64).is_some())?;
    let weight = |(j, c): (usize, &BigInt)| signed_word(c)?.checked_mul(j as i64);
    let weights = f
        .numerator()
        .coefficients()
        .iter()
        .enumerate()
        .skip(1)
        .rev();
    let weights = weights.map(weight).collect::<Option<Vec<_>>>()?;
    (weights.iter()).try_fold(0i64, |sum, c| sum.checked_add(c.checked_abs()?))?;

    let (below, mut terms) = (below()?, Vec::with_capacity(len));
    let (places, count) = (Vec::new(), len);
    let mut digits = Digits { places, count };
    let mut limbs: Vec<_> = below.iter_u64_digits().chain([0]).collect();
    digits.set(0, false, &limbs);
    terms.push(below.clone());
    for k in 1..len {
        let used = &weights[weights.len().saturating_sub(k)..];
        let is_negative = digits.combination(used, k - used.len(), &mut limbs);
        let (divisor, mut rest) = (u128::from(scale * k as u64), 0);
        for limb in limbs.iter_mut().rev() {
            let dividend = rest << 64 | u128::from(*limb);
            *limb = (dividend / divisor) as u64;
            rest = dividend - u128::from(*limb) * divisor;
        }
        digits.set(k, is_negative, &limbs);
        terms.push(from_signed_limbs(is_negative, &limbs));
        tasks::checkpoint(used.len() * limbs.len());
    }
    Some((terms, below))
}
