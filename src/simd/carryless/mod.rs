//! Carry-less products, in which a word stands for a polynomial over F_2: plain Rust, PCLMULQDQ,
//! VPCLMULQDQ and PMULL.
//!
//! These instructions do not come with any one back end, so they have tokens of their own. The
//! back end is a ceiling: `avx2` takes PCLMULQDQ alone, and `portable` neither.

#[cfg(target_arch = "aarch64")]
mod arm;
#[cfg(target_arch = "x86_64")]
mod x86;

use super::plain::Portable;
use super::{Token, Vector};

/// A vector of a carry-less token.
pub(crate) type Words<C> = <<C as Carryless>::S as Vector>::V;

/// A token for carry-less products on the vectors of `S`.
pub(crate) trait Carryless: Copy {
    type S: Vector;
    /// The number of words in a vector.
    const LANES: usize = Self::S::LANES;

    fn vector(self) -> Self::S;
    /// Calls `kernel` with this token's instructions enabled. Use `enabled!`.
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R;
    /// The product of two words.
    fn word(self, a: u64, b: u64) -> u128;
    /// The low and the high word of the product in each lane.
    fn lanewise(self, a: Words<Self>, b: Words<Self>) -> [Words<Self>; 2];
    /// The product of two polynomials of `LANES` words.
    fn product(self, a: Words<Self>, b: Words<Self>) -> [Words<Self>; 2];
    /// `a` moved up by a lane, with the last lane of `below` in its first.
    fn word_up(self, below: Words<Self>, a: Words<Self>) -> Words<Self>;
}

/// Proof that a kind of carry-less product runs here. [`carryless!`] turns it into its own token.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CarrylessToken {
    Plain(Plain),
    #[cfg(target_arch = "x86_64")]
    Narrow(x86::Pclmul),
    #[cfg(target_arch = "x86_64")]
    Wide(x86::Vpclmul),
    #[cfg(target_arch = "aarch64")]
    Narrow(arm::Pmull),
}

impl CarrylessToken {
    /// The fastest that the CPU has and the back end allows.
    #[inline]
    pub(crate) fn new(token: Token) -> Self {
        #[cfg(target_arch = "x86_64")]
        let found = x86::detect(token);
        #[cfg(target_arch = "aarch64")]
        let found = arm::detect(token);
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let (found, _) = (None, token);
        found.unwrap_or(Self::Plain(Plain))
    }
}

/// `carryless!(token, |c| kernel(c, ..))` evaluates the body with the kind's own token.
macro_rules! carryless {
    ($token:expr, |$c:ident| $body:expr) => {
        match $token {
            $crate::simd::CarrylessToken::Plain($c) => $body,
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            $crate::simd::CarrylessToken::Narrow($c) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::CarrylessToken::Wide($c) => $body,
        }
    };
}

/// `enabled!(c, body)` evaluates the body with the instructions of the carry-less token enabled.
macro_rules! enabled {
    ($c:expr, $body:expr) => {
        $crate::simd::Carryless::enter(
            $c,
            #[inline(always)]
            move || $body,
        )
    };
}

pub(crate) use {carryless, enabled};

/// The carry-less product by integer products. Bits five apart leave room for the carries of the
/// at most 13 terms that meet in one place.
pub(crate) fn word_product(a: u64, b: u64) -> u128 {
    const FIFTHS: u128 = 0x2108_4210_8421_0842_1084_2108_4210_8421;
    let split = |x: u64| [0, 1, 2, 3, 4].map(|i| u128::from(x & (FIFTHS as u64) << i));
    let (a, b) = (split(a), split(b));
    (0..5).fold(0, |product, k| {
        let class = (0..5).fold(0, |sum, i| sum ^ (a[i] * b[(5 + k - i) % 5]));
        product | class & FIFTHS << k
    })
}

/// Carry-less products in plain Rust.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plain;

impl Carryless for Plain {
    type S = Portable;

    #[inline(always)]
    fn vector(self) -> Portable {
        Portable
    }

    #[inline]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    #[inline]
    fn word(self, a: u64, b: u64) -> u128 {
        word_product(a, b)
    }

    #[inline]
    fn lanewise(self, a: [u64; 2], b: [u64; 2]) -> [[u64; 2]; 2] {
        Portable.zip(halves(self.word(a[0], b[0])), halves(self.word(a[1], b[1])))
    }

    fn product(self, a: [u64; 2], b: [u64; 2]) -> [[u64; 2]; 2] {
        let (low, high) = (self.word(a[0], b[0]), self.word(a[1], b[1]));
        let middle = self.word(a[0] ^ a[1], b[0] ^ b[1]) ^ low ^ high;
        [halves(low ^ middle << 64), halves(high ^ middle >> 64)]
    }

    #[inline(always)]
    fn word_up(self, below: [u64; 2], a: [u64; 2]) -> [u64; 2] {
        [below[1], a[0]]
    }
}

#[inline(always)]
fn halves(a: u128) -> [u64; 2] {
    [a as u64, (a >> 64) as u64]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::MAX_LANES;
    use crate::testing::{for_each_route, limbs};

    fn by_bits(a: u64, b: u64) -> u128 {
        (0..64).fold(0, |sum, i| sum ^ u128::from(a * (b >> i & 1)) << i)
    }

    fn check<C: Carryless>(c: C, a: &[u64], b: &[u64]) {
        let (s, lanes) = (c.vector(), C::LANES);
        let (x, y) = (s.load(a), s.load(b));
        let [low, high] = c.lanewise(x, y).map(|v| s.to_array(v));
        let mut product = vec![0; 2 * lanes];
        for i in 0..lanes {
            assert_eq!(c.word(a[i], b[i]), by_bits(a[i], b[i]));
            assert_eq!([low[i], high[i]], halves(by_bits(a[i], b[i])));
            for j in 0..lanes {
                let [low, high] = halves(by_bits(a[i], b[j]));
                product[i + j] ^= low;
                product[i + j + 1] ^= high;
            }
        }
        let found = c.product(x, y).map(|v| s.to_array(v)[..lanes].to_vec());
        assert_eq!(found.concat(), product);
        let moved = [&a[lanes - 1..lanes], &b[..lanes - 1]].concat();
        assert_eq!(s.to_array(c.word_up(x, y))[..lanes], moved);
    }

    #[test]
    fn every_token_multiplies_as_shifts_do() {
        for_each_route(100, |engine, rng| {
            let (a, b) = (limbs(rng, MAX_LANES), limbs(rng, MAX_LANES));
            carryless!(CarrylessToken::new(engine.token()), |c| check(c, &a, &b));
        });
    }
}
