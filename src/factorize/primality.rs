//! Probable primes: the tests of Fermat, of Miller and Rabin, and of Baillie and Wagstaff, "Lucas
//! pseudoprimes" (1980).

use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive, Zero};

use super::trial::{residue, small_divisors};
use crate::engine::Engine;
use crate::integer;
use crate::tasks::{Stage, checkpoint};
use crate::word::{self, Modulus};

/// Whether n is prime: proven for a word, and by the Baillie-PSW test above.
pub(crate) fn is_prime(engine: &Engine, n: &BigUint) -> bool {
    if let Some(n) = n.to_u64() {
        return word::is_prime(n);
    }
    let (n, bits) = (BigInt::from(n.clone()), n.bits().min(1 << 15));
    let has_none = |range| small_divisors(engine, &n, range).is_empty();
    has_none(2..48) && has_none(48..bits * bits / 64) && passes_baillie_psw(engine, &n)
}

/// For an odd n > 2.
pub(super) fn passes_baillie_psw(engine: &Engine, n: &BigInt) -> bool {
    passes_miller(engine, n, &2.into()) && passes_lucas(engine, n)
}

/// Whether an odd n > 2 is a strong probable prime to a base in [1, n).
pub(crate) fn passes_miller(engine: &Engine, n: &BigInt, base: &BigInt) -> bool {
    let last: BigInt = n - 1;
    let twos = last.trailing_zeros().unwrap_or(0);
    let odd = last.magnitude() >> twos;
    let mut power: BigInt = integer::pow_mod(engine, base.magnitude(), &odd, n.magnitude()).into();
    power.is_one()
        || (0..twos).any(|_| {
            let is_last = power == last;
            power = integer::rem(engine, &integer::mul(engine, &power, &power), n);
            is_last
        })
}

/// The Jacobi symbol (a/n), for an odd n.
pub(super) fn jacobi(mut a: u64, mut n: u64) -> i32 {
    let mut flips = 0;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        flips ^= u64::from(twos) & (n >> 1 ^ n >> 2) ^ (a & n) >> 1;
        (a, n) = (n % a, a);
    }
    i32::from(n == 1) * (1 - 2 * (flips & 1) as i32)
}

/// Whether an odd n > 2 is a strong Lucas probable prime, with Selfridge's parameters: P = 1, and
/// D = 1 - 4Q the first of 5, -7, 9, ... with (D/n) = -1.
pub(super) fn passes_lucas(engine: &Engine, n: &BigInt) -> bool {
    let mut size = 5;
    loop {
        // Since D ≡ 1 modulo 4, (D/n) = (n/|D|).
        match jacobi(residue(n, &Modulus::new(size)), size) {
            -1 => break,
            0 if *n != size.into() => return false,
            _ => size += 2,
        }
        // A square has no such D.
        if size == 21 && integer::isqrt(engine, n.magnitude()).pow(2) == *n.magnitude() {
            return false;
        }
    }
    let q = (1 - [1, -1][(size / 2 % 2) as usize] * size as i64) / 4;
    let (common, inverse, _) = integer::xgcd(engine, &q.into(), n);
    if !common.is_one() {
        return false;
    }
    // W(k) = V(2k) / Q^k is the sequence V for P = 1/Q - 2 and Q = 1. For d = 2m + 1, U(d) and
    // V(d) are W(m + 1) ∓ W(m), times units.
    let (p, two) = (integer::rem(engine, &(inverse - 2), n), BigInt::from(2));
    let step = |a: &BigInt, b: &BigInt, c: &BigInt| {
        checkpoint(n.bits() as usize);
        integer::rem(engine, &(integer::mul(engine, a, b) - c), n)
    };
    let next: BigInt = n + 1;
    let twos = next.trailing_zeros().unwrap_or(0);
    let stage = Stage::new("bits of a primality test", next.bits() as usize);
    let mut w = [two.clone(), p.clone()];
    for bit in (twos + 1..next.bits()).rev() {
        let kept = usize::from(next.bit(bit));
        w[1 - kept] = step(&w[0], &w[1], &p);
        w[kept] = step(&w[kept], &w[kept], &two);
        stage.advance(1);
    }
    if w[0] == w[1] || &w[0] + &w[1] == *n {
        return true;
    }
    let mut w = step(&w[0], &w[1], &p);
    (1..twos).any(|_| {
        let is_zero = w.is_zero();
        w = step(&w, &w, &two);
        stage.advance(1);
        is_zero
    })
}
