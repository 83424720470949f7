//! Products of a few coefficients modulo a word, in straight-line code.

use crate::simd::unrolled;
use crate::word::{DotSum, DotWords, Modulus};

/// The longest operand that has such code.
pub(crate) const TINY: usize = 8;

/// The product of operands of at most [`TINY`] coefficients, and then some zeros.
///
/// The result is a box, which comes back in registers: at this size, one copy of a vector through
/// memory costs as much as the arithmetic.
#[inline]
pub(crate) fn tiny_product(m: &Modulus, a: &[u64], b: &[u64]) -> Box<[u64]> {
    match a.len().max(b.len()) {
        ..=2 => padded::<2, 3>(m, a, b),
        3 => padded::<3, 5>(m, a, b),
        4 => padded::<4, 7>(m, a, b),
        5 | 6 => padded::<6, 11>(m, a, b),
        _ => padded::<TINY, 15>(m, a, b),
    }
}

/// `LEN` is 2·`N` - 1.
fn padded<const N: usize, const LEN: usize>(m: &Modulus, a: &[u64], b: &[u64]) -> Box<[u64; LEN]> {
    // Not zeros, which would ask for cleared memory: a slower path in the allocator.
    let mut out = Box::new([u64::MAX; LEN]);
    let a: [u64; N] = std::array::from_fn(|i| a.get(i).copied().unwrap_or(0));
    let b: [u64; N] = std::array::from_fn(|i| b.get(i).copied().unwrap_or(0));
    match m.dot_words(N) {
        DotWords::One => fill(m, DotWords::One, &mut out, &a, &b),
        DotWords::Two => fill(m, DotWords::Two, &mut out, &a, &b),
        _ => fill(m, DotWords::Three, &mut out, &a, &b),
    }
    out
}

#[inline(always)]
fn fill<const N: usize, const LEN: usize>(
    m: &Modulus,
    words: DotWords,
    out: &mut [u64; LEN],
    a: &[u64; N],
    b: &[u64; N],
) {
    unrolled!(K in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14] {
        if let Some(coefficient) = out.get_mut(K) {
            let mut sum = DotSum::default();
            unrolled!(I in [0 1 2 3 4 5 6 7] {
                if let (Some(&x), Some(&y)) = (a.get(I), b.get(K.wrapping_sub(I))) {
                    sum = sum.add(words, x, y);
                }
            });
            *coefficient = m.finish_dot(words, sum);
        }
    });
}
