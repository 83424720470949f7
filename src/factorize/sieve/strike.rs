//! The sieve's inner loops. Those over the primes are plain loops that the compiler vectorises.

use crate::simd::{Vector, vectorized};

/// The bytes that small primes are sieved on at a time: the first cache.
pub(super) const BLOCK: usize = 1 << 15;
/// The primes that are handled side by side.
pub(super) const GROUP: usize = 16;

/// Adds each prime's logarithm at its two roots and their shifts. The length is a power of two.
///
/// A root has as many hits as there are whole periods, which changes slowly enough from prime to
/// prime to be predicted, and perhaps one more, which takes no branch.
pub(super) fn strike(sieve: &mut [u8], primes: &[u32], logs: &[u8], roots: [&[u32]; 2]) {
    let Some(mask) = sieve.len().checked_sub(1) else {
        return;
    };
    let sieve = &mut sieve[..=mask];
    for (((&p, &log), &r), &s) in primes.iter().zip(logs).zip(roots[0]).zip(roots[1]) {
        let (p, r, s) = (p as usize, r as usize, s as usize);
        assert!(r < p && s < p);
        let mut rest = &mut *sieve;
        while rest.len() >= p {
            let (period, next) = rest.split_at_mut(p);
            period[r] = period[r].wrapping_add(log);
            period[s] = period[s].wrapping_add(log);
            rest = next;
        }
        let left = rest.len();
        for root in [r, s] {
            let byte = &mut sieve[root.wrapping_sub(left) & mask];
            *byte = byte.wrapping_add(std::hint::select_unpredictable(root < left, log, 0));
        }
    }
}

/// The same for primes above the length.
pub(super) fn strike_once(sieve: &mut [u8], logs: &[u8], roots: &[u32]) {
    let Some(mask) = sieve.len().checked_sub(1) else {
        return;
    };
    let sieve = &mut sieve[..=mask];
    for (&log, &root) in logs.iter().zip(roots) {
        let is_inside = root as usize <= mask;
        let byte = &mut sieve[root as usize & mask];
        *byte = byte.wrapping_add(std::hint::select_unpredictable(is_inside, log, 0));
    }
}

/// Adds the steps to the roots, or subtracts them, modulo each prime.
pub(super) fn shift(s: impl Vector, roots: &mut [u32], steps: &[u32], primes: &[u32], up: bool) {
    vectorized!(s, {
        for ((root, &step), &p) in roots.iter_mut().zip(steps).zip(primes) {
            let moved = root.wrapping_sub(if up { p.wrapping_sub(step) } else { step });
            *root = moved.min(moved.wrapping_add(p));
        }
    })
}

/// Appends the positions of the bytes whose top bit is set.
pub(super) fn scan<S: Vector>(s: S, sieve: &[u64], found: &mut Vec<u32>) {
    const TOPS: u64 = 0x8080_8080_8080_8080;
    vectorized!(s, {
        for (i, words) in sieve.as_chunks::<16>().0.iter().enumerate() {
            let mut any = s.zero();
            for at in (0..16).step_by(S::LANES) {
                any = s.or(any, s.load(&words[at..]));
            }
            if s.mask_bits(s.less(s.zero(), s.and(any, s.splat(TOPS)))) != 0 {
                let mut marked = 0u32;
                for (j, word) in words.iter().enumerate() {
                    marked |= u32::from(word & TOPS != 0) << j;
                }
                while marked != 0 {
                    let j = marked.trailing_zeros() as usize;
                    let mut tops = words[j].to_le() & TOPS;
                    while tops != 0 {
                        found.push(8 * (16 * i + j) as u32 + tops.trailing_zeros() / 8);
                        tops &= tops - 1;
                    }
                    marked &= marked - 1;
                }
            }
        }
    })
}

/// The primes, the two lists of their tests, and the two of roots.
pub(super) type Columns<'a> = [&'a [u32]; 5];

/// Replaces `found` by the indices of the primes that have a root at x, from group `first` on.
/// Those from group `long` on exceed every x.
pub(super) fn divisors<S: Vector>(
    s: S,
    columns: Columns,
    [first, long, end]: [usize; 3],
    x: u32,
    found: &mut Vec<u32>,
) {
    found.clear();
    vectorized!(s, {
        let [primes, inverses, limits, left, right] = columns;
        let (primes, inverses) = (groups(primes, end), groups(inverses, end));
        let (limits, left, right) = (groups(limits, end), groups(left, end), groups(right, end));
        let (x, one) = (s.splat32(x), s.splat32(1));
        for group in first..end {
            // A half is zero where there is a root.
            let mut misses = [s.zero(); GROUP / 4];
            for (v, miss) in misses[..GROUP / 2 / S::LANES].iter_mut().enumerate() {
                let at = 2 * S::LANES * v;
                let (a, b) = (s.load32(&left[group][at..]), s.load32(&right[group][at..]));
                *miss = if group < long {
                    let above = s.add32(x, s.load32(&primes[group][at..]));
                    let inverse = s.load32(&inverses[group][at..]);
                    let a = s.mul_low32(s.sub32(above, a), inverse);
                    let least = s.min32(a, s.mul_low32(s.sub32(above, b), inverse));
                    s.xor(least, s.min32(least, s.load32(&limits[group][at..])))
                } else {
                    s.min32(s.xor(a, x), s.xor(b, x))
                };
            }
            let misses = &misses[..GROUP / 2 / S::LANES];
            let mut least = one;
            for &miss in misses {
                least = s.min32(least, miss);
            }
            if s.mask_bits(s.less(least, one)) != 0 {
                // Bit i stands for prime 2i, and bit 8 + i for prime 2i + 1.
                let mut hits = 0;
                for (v, &miss) in misses.iter().enumerate() {
                    let low = s.mask_bits(s.less(s.shl(miss, 32), s.splat(1)));
                    let high = s.mask_bits(s.less(miss, s.splat(1 << 32)));
                    hits |= (low | high << 8) << (v * S::LANES);
                }
                while hits != 0 {
                    let bit = hits.trailing_zeros();
                    found.push((GROUP * group) as u32 + bit % 8 * 2 + bit / 8);
                    hits &= hits - 1;
                }
            }
        }
    })
}

#[inline(always)]
fn groups(list: &[u32], count: usize) -> &[[u32; GROUP]] {
    &list.as_chunks().0[..count]
}

/// Residues of a group of primes, as doubles of either sign. Products stay below 2^53.
type Reals = [f64; GROUP];

/// Arithmetic modulo a group of primes below 2^24.
pub(super) struct Field {
    primes: Reals,
    reciprocals: Reals,
}

impl Field {
    const ROUNDER: f64 = crate::simd::ROUNDER;

    #[inline(always)]
    pub(super) fn new(primes: &[u32; GROUP]) -> Self {
        let (primes, mut reciprocals) = (Self::lift(primes), [1.0; GROUP]);
        for (reciprocal, p) in reciprocals.iter_mut().zip(primes) {
            *reciprocal /= p;
        }
        Self {
            primes,
            reciprocals,
        }
    }

    #[inline(always)]
    pub(super) fn lift(a: &[u32; GROUP]) -> Reals {
        let mut reals = [0.0; GROUP];
        for (real, &a) in reals.iter_mut().zip(a) {
            *real = f64::from(a as i32);
        }
        reals
    }

    /// a · b + c, of at most p/2 + 1 in size.
    #[inline(always)]
    pub(super) fn mul_add(&self, mut a: Reals, b: Reals, c: Reals) -> Reals {
        for i in 0..GROUP {
            let exact = a[i] * b[i] + c[i];
            let quotient = exact * self.reciprocals[i] + Self::ROUNDER - Self::ROUNDER;
            a[i] = exact - quotient * self.primes[i];
        }
        a
    }

    /// Adding -0 costs nothing.
    #[inline(always)]
    pub(super) fn mul(&self, a: Reals, b: Reals) -> Reals {
        self.mul_add(a, b, [-0.0; GROUP])
    }

    /// a^(p - 2), for ascending primes.
    #[inline(always)]
    pub(super) fn inverse(&self, mut a: Reals, primes: &[u32; GROUP]) -> Reals {
        let mut power = [1.0; GROUP];
        for bit in 0..=primes[GROUP - 1].ilog2() {
            let mut factor = [1.0; GROUP];
            for i in 0..GROUP {
                let is_set = primes[i].wrapping_sub(2) & 1 << bit != 0;
                factor[i] = if is_set { a[i] } else { 1.0 };
            }
            (power, a) = (self.mul(power, factor), self.mul(a, a));
        }
        power
    }

    /// Writes results of `mul_add` as least residues.
    #[inline(always)]
    pub(super) fn store(&self, out: &mut [u32], a: Reals) {
        for ((out, a), p) in out[..GROUP].iter_mut().zip(a).zip(self.primes) {
            *out = (a + if a < 0.0 { p } else { 0.0 } + Self::ROUNDER).to_bits() as u32;
        }
    }
}
