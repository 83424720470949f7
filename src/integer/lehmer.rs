//! Single steps of Euclid's algorithm, nearly a limb at a time.
//!
//! A step subtracts multiples of each number from the other while both stay at or above a floor,
//! a power of two. Then (a, b) = M · (a', b') for a matrix M with no negative entry and
//! determinant 1, so the entries are at most max(a, b) over the floor. Hence a matrix found from
//! leading bits holds for the whole numbers, if its floor is well above its entries. See Möller,
//! "On Schönhage's algorithm and subquadratic integer gcd computation" (2008).

use super::div::div_rem_assign;
use super::limbs::{add_limb, bits, compare, sub_limb, top_bits, trimmed};
use crate::engine::Engine;
use crate::word::wide;

/// A matrix whose entries are below 2^63, by rows.
pub(super) type WordMatrix = [[u64; 2]; 2];

const IDENTITY: WordMatrix = [[1, 0], [0, 1]];

/// What one step did.
pub(super) enum Step {
    Words(WordMatrix),
    /// The number on this side lost this multiple of the other.
    Quotient(usize, Vec<u64>),
}

/// Two numbers, padded to one length.
pub(super) struct Pair(pub(super) [Vec<u64>; 2]);

impl Pair {
    pub(super) fn new(a: Vec<u64>, b: Vec<u64>) -> Self {
        let mut pair = Self([a, b]);
        pair.fit();
        pair
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.0[0].len()
    }

    /// Restores the common length, to the least that holds both.
    #[inline]
    pub(super) fn fit(&mut self) {
        let len = trimmed(&self.0[0]).len().max(trimmed(&self.0[1]).len());
        self.0.iter_mut().for_each(|x| x.resize(len, 0));
    }

    /// Whether both numbers are at least 2^`floor`.
    pub(super) fn reaches(&self, floor: u64) -> bool {
        self.0.iter().all(|x| bits(x) > floor)
    }

    /// The side of the larger number.
    pub(super) fn larger(&self) -> usize {
        usize::from(compare(&self.0[0], &self.0[1]).is_lt())
    }

    /// Takes a step, unless the numbers differ by less than 2^`floor`, which both reach.
    pub(super) fn step(&mut self, engine: &Engine, floor: u64) -> Option<Step> {
        let m = self.leading_matrix(floor);
        if m == IDENTITY {
            return self.subtract_multiple(engine, floor);
        }
        let [a, b] = &mut self.0;
        apply_inverse(m, a, b);
        self.fit();
        Some(Step::Words(m))
    }

    /// The matrix that the leading 128 bits justify.
    fn leading_matrix(&self, floor: u64) -> WordMatrix {
        let ([a, b], n) = (&self.0, self.len());
        let shift = (a[n - 1] | b[n - 1]).leading_zeros();
        let (x, y) = (top_bits(a, shift), top_bits(b, shift));
        let bits = 64 * n as u64 - u64::from(shift);
        if bits <= 128 {
            let floor = floor.max(bits.saturating_sub(63));
            reduce_wide(x >> (128 - bits), y >> (128 - bits), floor as u32)
        } else {
            reduce_wide(x, y, (floor + 129).saturating_sub(bits).max(65) as u32)
        }
    }

    /// Takes from the larger number as many times the smaller as leaves it at least 2^`floor`.
    fn subtract_multiple(&mut self, engine: &Engine, floor: u64) -> Option<Step> {
        let (side, n) = (self.larger(), self.len());
        let (at, bit) = ((floor / 64) as usize, 1 << (floor % 64));
        sub_limb(&mut self.0[side][at..], bit);
        let quotient = self.divide(engine, side);
        self.0[side].resize(n, 0);
        add_limb(&mut self.0[side][at..], bit);
        self.fit();
        (!quotient.is_empty()).then_some(Step::Quotient(side, quotient))
    }

    /// Reduces one side modulo the other, and returns the quotient. Call [`Self::fit`] next.
    pub(super) fn divide(&mut self, engine: &Engine, side: usize) -> Vec<u64> {
        let [a, b] = &mut self.0;
        let (a, b) = if side == 0 { (a, b) } else { (b, a) };
        div_rem_assign(engine, a, trimmed(b))
    }
}

/// Reduces two double words towards 2^`floor`, in two rounds on their leading words.
#[inline]
fn reduce_wide(x: u128, y: u128, floor: u32) -> WordMatrix {
    let round = |x: u128, y: u128| match 64u32.saturating_sub((x | y).leading_zeros()) {
        0 => reduce_words(x as u64, y as u64, floor),
        shift => {
            let floor = (floor + 1).saturating_sub(shift).max(33);
            reduce_words((x >> shift) as u64, (y >> shift) as u64, floor)
        }
    };
    let m = round(x, y);
    let cross = |x: u128, p: u64, y: u128, q: u64| {
        (x.wrapping_mul(p.into())).wrapping_sub(y.wrapping_mul(q.into()))
    };
    let n = round(cross(x, m[1][1], y, m[0][1]), cross(y, m[0][0], x, m[1][0]));
    m.map(|[u, v]| [u * n[0][0] + v * n[1][0], u * n[0][1] + v * n[1][1]])
}

/// Reduces two words as far as leaves both at least 2^`floor`.
#[inline(always)]
fn reduce_words(x: u64, y: u64, floor: u32) -> WordMatrix {
    if floor >= 64 || x.min(y) >> floor == 0 {
        return IDENTITY;
    }
    // From here on, x and y hold their excess over the floor.
    let floor = 1 << floor;
    let swap = x < y;
    let (mut x, mut y) = (x.max(y) - floor, x.min(y) - floor);
    let [[mut a, mut b], [mut c, mut d]] = IDENTITY;
    while x >= y + floor {
        let q = x / (y + floor);
        (x, b, d) = (x % (y + floor), b + q * a, d + q * c);
        if y < x + floor {
            break;
        }
        let q = y / (x + floor);
        (y, a, c) = (y % (x + floor), a + q * b, c + q * d);
    }
    std::hint::select_unpredictable(swap, [[d, c], [b, a]], [[a, b], [c, d]])
}

/// (a, b) = m^-1 · (a, b), where neither result is negative.
fn apply_inverse(m: WordMatrix, a: &mut [u64], b: &mut [u64]) {
    let (mut first, mut second) = (0i128, 0i128);
    for (x, y) in a.iter_mut().zip(b) {
        first = wide(m[1][1], *x) as i128 - wide(m[0][1], *y) as i128 + (first >> 64);
        second = wide(m[0][0], *y) as i128 - wide(m[1][0], *x) as i128 + (second >> 64);
        (*x, *y) = (first as u64, second as u64);
    }
}

/// (a, b) = m · (a, b), which makes both a limb longer.
pub(super) fn apply(m: WordMatrix, a: &mut Vec<u64>, b: &mut Vec<u64>) {
    let (mut first, mut second) = (0u128, 0u128);
    for (x, y) in a.iter_mut().zip(b.iter_mut()) {
        first = wide(m[0][0], *x) + wide(m[0][1], *y) + (first >> 64);
        second = wide(m[1][0], *x) + wide(m[1][1], *y) + (second >> 64);
        (*x, *y) = (first as u64, second as u64);
    }
    a.push((first >> 64) as u64);
    b.push((second >> 64) as u64);
}
