//! The linear operations on packed bits.

use crate::simd::{Vector, reserve};

/// The slice without the zero words at its end.
#[inline]
pub(super) fn trimmed(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&word| word != 0).map_or(0, |i| i + 1)]
}

/// Removes the zero words at the end.
#[inline]
pub(crate) fn trim(a: &mut Vec<u64>) {
    a.truncate(trimmed(a).len());
}

/// One more than the degree, and 0 for zero. There may be zero words at the end.
#[inline]
pub(crate) fn bit_len(a: &[u64]) -> usize {
    let a = trimmed(a);
    (a.last()).map_or(0, |top| 64 * a.len() - top.leading_zeros() as usize)
}

/// The degree of a polynomial that is not zero.
#[inline]
pub(super) fn degree(a: &[u64]) -> usize {
    bit_len(a) - 1
}

/// `len` zero words. Short ones come faster this way than from the allocator's zeroed memory.
#[inline]
pub(super) fn zeros(len: usize) -> Vec<u64> {
    let mut words = reserve(len);
    words.resize(len, 0);
    words
}

/// a += b on vectors, over the length of the shorter.
#[inline(always)]
pub(super) fn add<S: Vector>(s: S, a: &mut [u64], b: &[u64]) {
    let len = a.len().min(b.len());
    let (a, b) = (&mut a[..len], &b[..len]);
    let Some(end) = len.checked_sub(S::LANES) else {
        return a.iter_mut().zip(b).for_each(|(x, y)| *x ^= y);
    };
    // The last vector may overlap the one before, so it is read first.
    let last = s.xor(s.load(&a[end..]), s.load(&b[end..]));
    for (x, y) in a.chunks_exact_mut(S::LANES).zip(b.chunks_exact(S::LANES)) {
        s.store(x, s.xor(s.load(x), s.load(y)));
    }
    s.store(&mut a[end..], last);
}

/// a += b · x^(64 `at`), lengthening and trimming `a` as needed.
pub(super) fn add_at(a: &mut Vec<u64>, b: &[u64], at: usize) {
    a.resize(a.len().max(at + b.len()), 0);
    a[at..].iter_mut().zip(b).for_each(|(x, y)| *x ^= y);
    trim(a);
}

/// a + b.
pub(crate) fn sum(a: &[u64], b: &[u64]) -> Vec<u64> {
    let (long, short) = by_length(a, b);
    let mut sum = long.to_vec();
    add_at(&mut sum, short, 0);
    sum
}

/// The longer, then the shorter.
#[inline(always)]
pub(super) fn by_length<'a>(a: &'a [u64], b: &'a [u64]) -> (&'a [u64], &'a [u64]) {
    if a.len() < b.len() { (b, a) } else { (a, b) }
}

/// The 64 coefficients below x^`end`, with zeros where `a` has none.
#[inline(always)]
pub(super) fn word_below(a: &[u64], end: usize) -> u64 {
    let word = |at: usize| u128::from(a.get(at).copied().unwrap_or(0));
    ((word(end / 64) << 64 | word((end / 64).wrapping_sub(1))) >> (end % 64)) as u64
}

/// The multiple or quotient of `a` by a power of x that has `len` coefficients. `a` is not zero.
pub(super) fn top(a: &[u64], len: usize) -> Vec<u64> {
    let past = |words: usize| (bit_len(a) + 64 * words).saturating_sub(len);
    ((1..=len.div_ceil(64)).map(|words| word_below(a, past(words)))).collect()
}

/// Runs of 16, 8, 4, 2 and 1 bits, as far apart as they are long.
const RUNS: [(u32, u64); 5] = [
    (16, 0x0000_ffff_0000_ffff),
    (8, 0x00ff_00ff_00ff_00ff),
    (4, 0x0f0f_0f0f_0f0f_0f0f),
    (2, 0x3333_3333_3333_3333),
    (1, 0x5555_5555_5555_5555),
];

/// out = a², by spreading the bits. `out` is twice as long as `a`.
#[inline(always)]
pub(super) fn spread<S: Vector>(s: S, out: &mut [u64], a: &[u64]) {
    for at in (0..a.len()).step_by(S::LANES) {
        for (half, mut v) in s.widen(s.load_at(a, at)).into_iter().enumerate() {
            for (run, mask) in RUNS {
                v = s.and(s.xor(v, s.shl(v, run)), s.splat(mask));
            }
            s.store_at(out, 2 * at + half * S::LANES, v);
        }
    }
}

/// The u and v with a = u² + x v².
pub(super) fn even_and_odd(a: &[u64]) -> [Vec<u64>; 2] {
    let gather = |word: u64| {
        let step = |x: u64, &(run, mask): &(u32, u64)| x & mask | (x & mask) >> run;
        u64::from(RUNS.iter().rev().fold(word, step) as u32)
    };
    [0, 1].map(|parity| {
        let join = |pair: &[u64]| (pair.iter().rev()).fold(0, |x, y| x << 32 | gather(y >> parity));
        let mut part = a.chunks(2).map(join).collect();
        trim(&mut part);
        part
    })
}
