//! Exact factorials and binomials, from the exponents of their primes.
//!
//! The primes are grouped by the bits of their exponents, so that most of the work is in a few
//! squarings: Borwein, "On the complexity of calculating factorials" (1985).

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use super::{natural, saturated};
use crate::engine::Engine;
use crate::error::Result;
use crate::integer::limbs::{add, scale, trim};
use crate::integer::{both, from_limbs, product};
use crate::ring::{Integers, Ring};
use crate::simd::Buffer;
use crate::tasks::{self, Stage};

/// So many words are multiplied one by one.
const LEAF: usize = 16;

/// From so many limbs in the last squaring, the last two steps go in pieces of a quarter of that,
/// since their transforms would set the peak of memory.
const LEAN: usize = if cfg!(test) { 40 } else { 1 << 19 };

/// The odd numbers that are sieved at a time.
const SEGMENT: usize = if cfg!(test) { 100 } else { 1 << 15 };

/// Shows `visit` the odd primes up to `last`, in order.
fn odd_primes(last: u64, mut visit: impl FnMut(u64)) {
    // Place i stands for 2i + 1. Each sieving prime has the place of its next multiple.
    let (end, mut sieving) = (last.div_ceil(2), Vec::<(usize, u64)>::new());
    let room = end.min(SEGMENT as u64) as usize;
    let (mut is_prime, mut found) = (vec![true; room], vec![0u32; room]);
    let mut first = 1;
    while first < end {
        // A segment ends below the square of its start, so its own primes strike nothing in it.
        let len = (end - first).min(SEGMENT as u64).min(2 * first) as usize;
        tasks::checkpoint(len);
        let is_prime = &mut is_prime[..len];
        is_prime.fill(true);
        for (p, next) in &mut sieving {
            let mut at = (*next - first) as usize;
            while at < len {
                is_prime[at] = false;
                at += *p;
            }
            *next = first + at as u64;
        }
        let mut count = 0;
        for (at, &is_prime) in is_prime.iter().enumerate() {
            found[count] = at as u32;
            count += usize::from(is_prime);
        }
        for p in found[..count]
            .iter()
            .map(|&at| 2 * (first + u64::from(at)) + 1)
        {
            if p.saturating_mul(p) <= last {
                sieving.push((p as usize, p * p / 2));
            }
            visit(p);
        }
        first += len as u64;
    }
}

/// The exponent of the prime p in n!.
pub(super) fn legendre(mut n: u64, p: u64) -> u64 {
    let mut exponent = 0;
    while n >= p {
        n /= p;
        exponent += n;
    }
    exponent
}

/// The limbs of a product of words.
fn tree(engine: &Engine, words: &[u64]) -> Vec<u64> {
    if words.len() > LEAF {
        let (low, high) = words.split_at(words.len() / 2);
        let (a, b) = both(
            engine,
            words.len(),
            || tree(engine, low),
            || tree(engine, high),
        );
        return product(engine, &a, &b);
    }
    let mut limbs = Vec::with_capacity(words.len() + 1);
    limbs.push(1);
    for &word in words {
        let carry = scale(&mut limbs, word, 0);
        limbs.push(carry);
    }
    trim(&mut limbs);
    limbs
}

/// a · b, by products of at most `piece` limbs of each. It leaves no large scratch behind.
fn lean_product(engine: &Engine, a: &[u64], b: &[u64], piece: usize) -> Vec<u64> {
    Buffer::release_kept();
    let (mut out, is_square) = (vec![0; a.len() + b.len()], std::ptr::eq(a, b));
    for (i, x) in a.chunks(piece).enumerate() {
        let count = if is_square { i + 1 } else { usize::MAX };
        for (j, y) in b.chunks(piece).enumerate().take(count) {
            let part = product(engine, x, y);
            for _ in 0..=usize::from(is_square && j < i) {
                add(&mut out[(i + j) * piece..], &part);
            }
        }
    }
    Buffer::release_kept();
    trim(&mut out);
    out
}

/// The product of p^`exponent(p)` over the primes up to `last`.
fn from_exponents(engine: &Engine, last: u64, exponent: impl Fn(u64) -> u64) -> BigInt {
    // For each bit, the primes whose exponents have it, as many to a word as fit.
    let mut groups: Vec<Vec<u64>> = Vec::new();
    odd_primes(last, |p| {
        let mut bits = exponent(p);
        while bits != 0 {
            let bit = bits.trailing_zeros() as usize;
            groups.resize_with(groups.len().max(bit + 1), || vec![1]);
            let (group, top) = (groups[bit].len() - 1, &mut groups[bit]);
            match top[group].checked_mul(p) {
                Some(word) => top[group] = word,
                None => top.push(p),
            }
            bits &= bits - 1;
        }
    });
    let stage = Stage::new("squarings", groups.len());
    let odd = groups
        .into_iter()
        .enumerate()
        .rev()
        .fold(vec![1], |power, (bit, group)| {
            let is_lean = bit < 2 && power.len() << bit >= LEAN;
            let piece = power.len().div_ceil(4 >> bit.min(2));
            let times = |a: &[u64], b: &[u64]| match is_lean {
                true => lean_product(engine, a, b, piece),
                false => product(engine, a, b),
            };
            let square = || times(&power, &power);
            let (square, factor) = both(engine, group.len(), square, || tree(engine, &group));
            drop(power);
            stage.advance(1);
            times(&square, &factor)
        });
    let number = from_limbs(&odd);
    drop(odd);
    (number << exponent(2)).into()
}

/// The binomial coefficient as ± another, whose k is at most half its n; or `None` if it is 0.
pub(super) fn folded(n: &BigInt, k: &BigInt) -> Option<(bool, BigUint, BigUint)> {
    let top = if n.is_negative() {
        k - n - 1
    } else {
        n.clone()
    };
    let least = k.clone().min(&top - k).to_biguint()?;
    Some((n.is_negative() && k.bit(0), top.into_parts().1, least))
}

/// n(n - 1)···, over `count` ≥ 1 factors.
fn falling(z: &Integers, n: &BigInt, count: usize) -> BigInt {
    if count == 1 {
        return n.clone();
    }
    let (half, limbs) = (count / 2, count * n.bits() as usize / 64);
    tasks::checkpoint(16);
    let low = || falling(z, &(n - half), count - half);
    let (a, b) = both(z.engine(), limbs, || falling(z, n, half), low);
    z.mul(&a, &b)
}

impl Integers {
    /// n!. It costs about two products that give a number of that size.
    ///
    /// ```
    /// use bezout::Integers;
    ///
    /// assert_eq!(Integers::new()?.factorial(&10.into())?, 3_628_800.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`InvalidArgument`](crate::Error::InvalidArgument) if n is negative;
    /// [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn factorial(&self, n: &BigInt) -> Result<BigInt> {
        let n = saturated(natural(n, "the argument of a factorial")?);
        // n! is at least (n/e)^n.
        let bits = n as f64 * (n as f64 / std::f64::consts::E).log2();
        self.engine().limits().check_bits(bits as u128)?;
        Ok(from_exponents(self.engine(), n as u64, |p| {
            legendre(n as u64, p)
        }))
    }

    /// The binomial coefficient n(n - 1)···(n - k + 1)/k!, which is 0 for a negative k. It costs
    /// O(log k) products of its size.
    ///
    /// ```
    /// use bezout::Integers;
    ///
    /// let z = Integers::new()?;
    /// assert_eq!(z.binomial(&10.into(), &3.into())?, 120.into());
    /// assert_eq!(z.binomial(&(-2).into(), &3.into())?, (-4).into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn binomial(&self, n: &BigInt, k: &BigInt) -> Result<BigInt> {
        let Some((is_negative, n, k)) = folded(n, k) else {
            return Ok(BigInt::ZERO);
        };
        // It is at least (n/k)^k, and n is at least 2k.
        let (count, each) = (saturated(&k), (n.bits() - k.bits()).max(2) - 1);
        self.engine()
            .limits()
            .check_bits(count * u128::from(each))?;
        let magnitude = match (u64::try_from(&n), count as u64) {
            (_, 0) => BigInt::ONE,
            // A sieve takes less for each number than a product does for each bit.
            (Ok(n), k) if n >> 8 <= k => {
                let exponent = |p| legendre(n, p) - legendre(k, p) - legendre(n - k, p);
                from_exponents(self.engine(), n, exponent)
            }
            _ => self.div_exact(
                &falling(self, &n.into(), count as usize),
                &self.factorial(&k.into())?,
            )?,
        };
        Ok(if is_negative { -magnitude } else { magnitude })
    }
}
