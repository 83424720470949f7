//! Decimal conversion, by halving the digits at powers of ten.
//!
//! See Brent and Zimmermann, "Modern Computer Arithmetic" (2010), section 1.7. Each power is
//! prepared once for its whole level, without the zero limbs that its factors of two give it.

use super::both;
use super::divisor::Divisor;
use super::limbs::{add, bits, scale, trim, trimmed, with_scratch};
use super::mul::product;
use super::prepared::Factor;
use crate::engine::Engine;
use crate::word::{Modulus, wide};

/// The number of digits in a group, the most that always fit in a limb.
pub(super) const GROUP: usize = 19;
const BASE: Modulus = Modulus::new(10u64.pow(GROUP as u32));
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// 10^`digits` = `value` · B^`zeros`.
struct Power<T> {
    digits: usize,
    zeros: usize,
    value: T,
}

/// The powers that halve `digits` digits until they are fewer than `cutoff` groups, from the
/// least. `prepare` gets the limbs of each, their number with the zeros, and how often it is used.
fn powers<T>(
    engine: &Engine,
    digits: usize,
    cutoff: usize,
    prepare: impl Fn(Vec<u64>, usize, usize) -> T,
) -> Vec<Power<T>> {
    let levels = (digits / GROUP / cutoff)
        .checked_ilog2()
        .map_or(0, |log| log + 1);
    if levels == 0 {
        return Vec::new();
    }
    let least = digits.div_ceil(1 << levels);
    let mut value = vec![10u64.pow((least % GROUP) as u32)];
    for _ in 0..least / GROUP {
        push_group(&mut value, 0);
    }
    let mut zeros = 0;
    let level = |level: u32| {
        zeros += value
            .drain(..value.iter().take_while(|&&limb| limb == 0).count())
            .len();
        let last = level + 1 == levels;
        let square = if last {
            Vec::new()
        } else {
            product(engine, &value, &value)
        };
        let len = value.len() + zeros;
        let power = Power {
            digits: least << level,
            zeros,
            value: prepare(
                std::mem::replace(&mut value, square),
                len,
                1usize << (levels - level - 1),
            ),
        };
        zeros *= 2;
        power
    };
    (0..levels).map(level).collect()
}

/// The digits of `a`, after a minus sign if it is `negative`.
pub(super) fn write(engine: &Engine, negative: bool, a: Vec<u64>) -> String {
    // The factor is log10(2) · 2^64, rounded up.
    let digits = wide(bits(&a), 0x4d10_4d42_7de7_fbcd) >> 64;
    let (digits, sign) = (digits as usize + 1, usize::from(negative));
    let cutoff = engine.cutoffs().integer.write_decimal;
    let powers = powers(engine, digits, cutoff, |d, len, uses| {
        Divisor::new(engine, &d, len + 1, uses)
    });
    let mut text = vec![b'0'; sign + digits];
    text[..sign].fill(b'-');
    write_halves(engine, &mut text[sign..], a, &powers);
    if digits > 1 && text[sign] == b'0' {
        text.remove(sign);
    }
    String::from_utf8(text).expect("digits are ASCII")
}

/// Writes `a` at the end of `out`, which is all zeros and long enough.
fn write_halves(engine: &Engine, out: &mut [u8], mut a: Vec<u64>, powers: &[Power<Divisor>]) {
    let Some((power, lower)) = powers.split_last() else {
        return write_groups(out, &a);
    };
    if out.len() <= power.digits || a.len() <= power.zeros {
        let start = out.len().saturating_sub(power.digits);
        return write_halves(engine, &mut out[start..], a, lower);
    }
    let (high, low) = out.split_at_mut(out.len() - power.digits);
    let quotient = power.value.div_rem_above(engine, &mut a, power.zeros);
    both(
        engine,
        (high.len() + low.len()) / GROUP,
        || write_halves(engine, high, quotient, lower),
        || write_halves(engine, low, a, lower),
    );
}

/// As [`write_halves`], by Horner's rule in base 10^19.
fn write_groups(out: &mut [u8], a: &[u64]) {
    with_scratch(out.len().div_ceil(GROUP), |groups| {
        let mut len = 0;
        for &limb in trimmed(a).iter().rev() {
            let mut carry = limb;
            for group in &mut groups[..len] {
                (carry, *group) = BASE.div_rem(u128::from(*group) << 64 | u128::from(carry));
            }
            while carry > 0 {
                (carry, groups[len]) = (carry / BASE.get(), carry % BASE.get());
                len += 1;
            }
        }
        for (out, &group) in out.rchunks_mut(GROUP).zip(&groups[..len]) {
            let (high, low) = (group / 100_000_000, group % 100_000_000);
            let text = [high / 100_000_000, high % 100_000_000, low].map(eight_digits);
            match <&mut [u8; GROUP]>::try_from(&mut *out) {
                Ok(out) => out.copy_from_slice(&text.as_flattened()[24 - GROUP..]),
                Err(_) => out.copy_from_slice(&text.as_flattened()[24 - out.len()..]),
            }
        }
    });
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

/// The limbs of a string of ASCII digits.
pub(super) fn read(engine: &Engine, digits: &[u8]) -> Vec<u64> {
    let digits = &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..];
    let cutoff = engine.cutoffs().integer.read_decimal;
    let powers = powers(engine, digits.len(), cutoff, |limbs, len, uses| {
        Factor::new(engine, limbs, if uses > 1 { len } else { 0 })
    });
    read_halves(engine, digits, &powers)
}

fn read_halves(engine: &Engine, digits: &[u8], powers: &[Power<Factor>]) -> Vec<u64> {
    let Some((power, lower)) = powers.split_last() else {
        return read_groups(digits);
    };
    let (high, low) = digits.split_at(digits.len().saturating_sub(power.digits));
    let (high, low) = both(
        engine,
        digits.len() / GROUP,
        || read_halves(engine, high, lower),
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
    let carry = scale(a, BASE.get(), group);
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
                assert_eq!(write(engine, false, limbs), text);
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
