//! Powers, plain and modular, by sliding windows from the top of the exponent.

use num_bigint::BigUint;

use super::divisor::Divisor;
use super::limbs::assign;
use super::mul::{mul_into, product};
use crate::engine::Engine;

/// a^`exponent`, for an exponent that is not 0.
pub(super) fn pow(engine: &Engine, a: &[u64], exponent: u64) -> Vec<u64> {
    (0..exponent.ilog2()).rev().fold(a.to_vec(), |power, bit| {
        let square = product(engine, &power, &power);
        match exponent >> bit & 1 {
            0 => square,
            _ => product(engine, &square, a),
        }
    })
}

/// a^`exponent` modulo m, for a < m and an exponent that is not 0.
pub(super) fn pow_mod(engine: &Engine, a: &[u64], exponent: &BigUint, m: &[u64]) -> Vec<u64> {
    let (n, bits) = (m.len(), exponent.bits());
    let divisor = Divisor::new(engine, m, n, usize::try_from(bits).unwrap_or(usize::MAX));
    let (mut full, mut quotient) = (vec![0; 2 * n], vec![0; n]);
    // x = x · y, or x^2.
    let mut mul = |x: &mut [u64], y: Option<&[u64]>| {
        mul_into(engine, &mut full, x, y.unwrap_or(x));
        divisor.div_into(engine, &mut quotient, &mut full);
        x.copy_from_slice(&full[..n]);
    };

    let cost = |width: &u64| (1 << (width - 1)) + bits / (width + 1);
    let width = (1..=6).min_by_key(cost).unwrap_or(1);
    let mut odd_powers = vec![vec![0; n]];
    assign(&mut odd_powers[0], a);
    if width > 1 {
        let mut square = odd_powers[0].clone();
        mul(&mut square, None);
        for i in 1..1 << (width - 1) {
            odd_powers.push(square.clone());
            let (known, next) = odd_powers.split_at_mut(i);
            mul(&mut next[0], Some(&known[i - 1]));
        }
    }

    // The widest window that ends below bit `end` and is odd: its start, and its power.
    let window = |end: u64| {
        let start = (end.saturating_sub(width)..end).find(|&bit| exponent.bit(bit))?;
        let half = (start + 1..end).rfold(0, |half, bit| 2 * half + usize::from(exponent.bit(bit)));
        exponent.bit(end - 1).then(|| (start, &odd_powers[half]))
    };
    let (mut end, first) = window(bits).expect("the top bit is set");
    let mut power = first.clone();
    while end > 0 {
        let found = window(end);
        let start = found.map_or(end - 1, |(start, _)| start);
        (start..end).for_each(|_| mul(&mut power, None));
        if let Some((_, factor)) = found {
            mul(&mut power, Some(factor));
        }
        end = start;
    }
    power
}
