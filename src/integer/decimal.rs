//! Writing and reading decimal digits.
//!
//! Reading halves the digits at powers of ten, as in Brent and Zimmermann, "Modern Computer
//! Arithmetic" (2010), section 1.7. Each power is prepared once for its whole level, without the
//! zero limbs that its factors of two give it.

use super::both;
use super::groups::{BASE, GROUP, group_count, to_groups};
use super::limbs::{add, scale, trim, trimmed, with_scratch};
use super::mul::product;
use super::prepared::Factor;
use crate::engine::Engine;

const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// The digits of `a`, after a minus sign if it is `negative`.
pub(super) fn write(engine: &Engine, negative: bool, a: &[u64]) -> String {
    with_scratch(group_count(a.len()), |groups| {
        to_groups(engine, groups, a);
        let (&top, groups) = trimmed(groups).split_last().unwrap_or((&0, &[]));
        let mut text = Vec::with_capacity(GROUP * (groups.len() + 1) + 1);
        text.extend(negative.then_some(b'-'));
        let zeros = GROUP - 1 - top.checked_ilog10().unwrap_or(0) as usize;
        text.extend_from_slice(&group_digits(top)[zeros..]);
        for &group in groups.iter().rev() {
            text.extend_from_slice(&group_digits(group));
        }
        String::from_utf8(text).expect("digits are ASCII")
    })
}

#[inline(always)]
fn group_digits(group: u64) -> [u8; GROUP] {
    let (high, low) = (group / 100_000_000, group % 100_000_000);
    let mut digits = [0; GROUP];
    digits[..3].copy_from_slice(&eight_digits(high / 100_000_000)[5..]);
    digits[3..11].copy_from_slice(&eight_digits(high % 100_000_000));
    digits[11..].copy_from_slice(&eight_digits(low));
    digits
}

/// The digits of a value below 10^8, found by halving it in the lanes of one word.
#[inline(always)]
fn eight_digits(value: u64) -> [u8; 8] {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    let high = (fours * 10_486) >> 20 & 0x0000_007f_0000_007f;
    let twos = high | (fours - 100 * high) << 16;
    let high = (twos * 103) >> 10 & 0x000f_000f_000f_000f;
    (high | (twos - 10 * high) << 8 | ZEROS).to_le_bytes()
}

/// 10^`digits` = `value` · B^`zeros`.
struct Power {
    digits: usize,
    zeros: usize,
    value: Factor,
}

/// The limbs of a string of ASCII digits.
pub(super) fn read(engine: &Engine, digits: &[u8]) -> Vec<u64> {
    let digits = &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..];
    let leaf = engine.cutoffs().integer.decimal_leaf;
    if digits.len() / GROUP / 4 < leaf {
        return read_groups(digits);
    }
    let (mut powers, mut value, mut zeros) = (Vec::new(), vec![1], 0);
    (0..leaf).for_each(|_| push_group(&mut value, 0));
    while !value.is_empty() {
        zeros += value
            .drain(..value.iter().take_while(|&&limb| limb == 0).count())
            .len();
        let exponent = (GROUP * leaf) << powers.len();
        // The last power may serve twice, which costs less than one more that is hardly used.
        let (square, other) = match 3 * exponent < digits.len() {
            true => (product(engine, &value, &value), value.len() + zeros),
            false => (Vec::new(), 0),
        };
        let value = Factor::new(engine, std::mem::replace(&mut value, square), other);
        powers.push(Power {
            digits: exponent,
            zeros,
            value,
        });
        zeros *= 2;
    }
    read_halves(engine, digits, &powers)
}

fn read_halves(engine: &Engine, digits: &[u8], powers: &[Power]) -> Vec<u64> {
    let Some((power, lower)) = powers.split_last() else {
        return read_groups(digits);
    };
    if digits.len() <= power.digits {
        return read_halves(engine, digits, lower);
    }
    let (high, low) = digits.split_at(digits.len() - power.digits);
    let (high, low) = both(
        engine,
        digits.len() / GROUP,
        || read_halves(engine, high, powers),
        || read_halves(engine, low, lower),
    );
    let mut sum = vec![0; power.zeros + power.value.limbs().len() + high.len()];
    power.value.mul_into(engine, &mut sum[power.zeros..], &high);
    add(&mut sum, &low);
    trim(&mut sum);
    sum
}

fn read_groups(digits: &[u8]) -> Vec<u64> {
    let (head, groups) = digits.as_rchunks::<GROUP>();
    let mut limbs = Vec::with_capacity(groups.len() + 1);
    push_group(&mut limbs, group_value(head));
    for group in groups {
        push_group(&mut limbs, group_value(group));
    }
    limbs
}

/// a = a · 10^19 + `group`.
#[inline]
fn push_group(a: &mut Vec<u64>, group: u64) {
    let carry = scale(a, BASE, group);
    if carry != 0 {
        a.push(carry);
    }
}

/// The value of at most 19 digits, eight at a time in the lanes of one word.
#[inline(always)]
pub(super) fn group_value(digits: &[u8]) -> u64 {
    let (head, eights) = digits.as_rchunks::<8>();
    let head = (head.iter()).fold(0, |value, digit| 10 * value + u64::from(digit - b'0'));
    eights.iter().fold(head, |value, &eight| {
        let ones = u64::from_le_bytes(eight) - ZEROS;
        let twos = (10 * ones + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (100 * twos + (twos >> 16)) & 0x0000_ffff_0000_ffff;
        100_000_000 * value + 10_000 * (fours & 0xffff) + (fours >> 32)
    })
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use rand::RngExt;

    use super::*;
    use crate::integer::to_limbs;
    use crate::testing::{for_each_route, natural};

    #[test]
    fn agrees_with_num_bigint() {
        for_each_route(100, |engine, rng| {
            let most = [70, 300, 4000, 40000][rng.random_range(0..4)];
            let [bits, high, low] = [1, 3, 3].map(|part| rng.random_range(0..most / part));
            let [high, low] = [high, low].map(|digits| BigUint::from(10u32).pow(digits));
            for a in [natural(rng, bits as usize), &high - 1u32, &high + low, high] {
                let (limbs, text) = (to_limbs(&a), a.to_string());
                assert_eq!(read(engine, text.as_bytes()), limbs);
                assert_eq!(read(engine, format!("000{text}").as_bytes()), limbs);
                assert_eq!(write(engine, false, &limbs), text);
            }
        });
    }

    #[test]
    fn every_lane_value_has_the_right_digits() {
        for value in (0..10_000).map(|four| 10_000 * four + (9999 - four)) {
            assert_eq!(eight_digits(value), format!("{value:08}").as_bytes());
            assert_eq!(group_value(&eight_digits(value)), value);
        }
    }
}
