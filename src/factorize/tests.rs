use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};
use rand::RngExt;

use super::batch::{Batch, WIDTH};
use super::primality::{jacobi, passes_lucas, passes_miller};
use super::sieve::{Plan, sieve, sieve_by};
use super::trial::{perfect_power, remove};
use super::{by_curves, by_rho, curves, is_prime, list};
use crate::engine::{Engine, Random};
use crate::testing::{engines, for_each_route, natural, rng};
use crate::{Integers, word};

/// A random prime of so many bits.
pub(crate) fn prime(engine: &Engine, rng: &mut Random, bits: usize) -> BigInt {
    let draw = || (0..bits - 1).fold(BigUint::one(), |n, _| 2u8 * n + rng.random_range(0..2u8));
    let found = std::iter::repeat_with(draw).find(|n| is_prime(engine, n));
    found.unwrap().into()
}

#[test]
fn lists_the_primes_of_a_range() {
    let far = (1 << 33) - 1000..(1 << 33) + 1000;
    for range in [0..0, 0..3, 2..10, 3..26, 24..122, 0..140_000, far] {
        let naive = range.clone().filter(|&n| word::is_prime(n));
        assert!(list::primes(range).eq(naive));
    }
}

#[test]
fn the_jacobi_symbol_counts_square_roots() {
    let legendre = |a: u64, p: u64| (0..p).filter(|x| x * x % p == a % p).count() as i32 - 1;
    for (n, a) in (1..120)
        .step_by(2)
        .flat_map(|n| (0..n).map(move |a| (n, a)))
    {
        let powers = word::prime_powers(n).into_iter();
        let naive: i32 = powers.map(|(p, e)| legendre(a, p).pow(e)).product();
        assert_eq!(jacobi(a, n), naive, "{a} {n}");
    }
}

#[test]
fn each_test_has_just_its_known_pseudoprimes() {
    let engine = &engines()[0];
    let errors = |test: &dyn Fn(&BigInt) -> bool| -> Vec<u64> {
        let is_wrong = |&n: &u64| test(&n.into()) != word::is_prime(n);
        (3..20_000).step_by(2).filter(is_wrong).collect()
    };
    let miller = errors(&|n| passes_miller(engine, n, &2.into()));
    assert_eq!(miller, [2047, 3277, 4033, 4681, 8321, 15841]);
    let lucas = errors(&|n| passes_lucas(engine, n));
    assert_eq!(lucas, [5459, 5777, 10877, 16109, 18971]);
}

#[test]
fn tells_mersenne_and_fermat_numbers_apart() {
    // Those with a prime exponent are all strong probable primes to the base 2.
    let (engine, power) = (&engines()[0], |e: usize| BigUint::one() << e);
    let found = (60..640).filter(|&e| is_prime(engine, &(power(e) - 1u8)));
    assert!(found.eq([61, 89, 107, 127, 521, 607]));
    assert!((5..11).all(|k| !is_prime(engine, &(power(1 << k) + 1u8))));
    assert!(is_prime(engine, &(power(255) - 19u8)));
    assert!(!passes_lucas(engine, &(power(89) - 1u8).pow(2).into()));
}

#[test]
fn finds_powers() {
    let (engine, rng) = (&engines()[0], &mut rng(1));
    for (bits, degree) in [(2, 101), (5, 2), (9, 31), (64, 3), (70, 7), (300, 2)] {
        let p = prime(engine, rng, bits);
        let n = p.pow(degree as u32);
        assert_eq!(perfect_power(engine, &n, 2), Some((p.clone(), degree)));
        assert_eq!(perfect_power(engine, &(&n * 2003), 2), None);
        assert_eq!(remove(engine, &(&n * 2003), &p), (2003.into(), degree));
    }
}

#[test]
fn lanes_agree_with_integers() {
    for engine in &engines() {
        let rng = &mut rng(2);
        for bits in [3usize, 64, 100, 101, 152, 153, 204, 700, 53_244, 53_300] {
            let ones = (BigUint::one() << bits) - 1u8;
            let n = BigInt::from(ones - (natural(rng, bits - 2) << 1));
            let mut m = Batch::new(engine, &n);
            let [a, b, sum, difference, one] = m.registers();
            let words: [[u64; WIDTH]; 2] = rng.random();
            m.set(a, words[0]);
            m.set(b, words[1]);
            m.set(one, [1; WIDTH]);
            let (lane, rounds) = (rng.random_range(0..WIDTH), if bits > 999 { 1 } else { 30 });
            let [mut x, mut y] = words.map(|words| BigInt::from(words[lane]));
            for _ in 0..rounds {
                m.add_sub([sum, difference], a, b);
                m.mul(a, sum, difference);
                m.mul(b, sum, sum);
                (x, y) = ((&x + &y) * (&x - &y) % &n, (&x + &y).pow(2) % &n);
            }
            for (register, value) in [(a, x), (b, y)] {
                let found = m.read(register, lane);
                assert!(found < &n * 2 && ((found - value * m.read(one, 0)) % &n).is_zero());
            }
        }
    }
}

/// The number of points of the twist of Suyama's curve that holds its starting point.
fn suyama_order(p: u64, seed: u64) -> Option<u64> {
    let m = word::Modulus::new(p);
    let (u, v) = (m.reduce(seed * seed - 5), m.reduce(4 * seed));
    let over = |a, b| m.inv(b).ok().map(|b| m.mul(a, b));
    let top = m.mul(m.pow(m.sub(v, u), 3), 3 * u + v);
    let a = m.sub(over(top, m.mul(m.pow(u, 3), 4 * v))?, 2);
    let symbol = |x| i64::from(jacobi(m.mul(x, m.mul_add(x, x + a, 1)), p));
    let trace: i64 = (0..p).map(symbol).sum();
    Some((p as i64 + 1 + symbol(m.pow(over(u, v)?, 3)) * trace) as u64)
}

#[test]
fn a_curve_succeeds_when_its_order_is_smooth() {
    let (engine, p) = (&engines()[0], 30_011);
    let (n, mut by_second_stage) = (((BigInt::one() << 89) - 1) * p, 0);
    for (seed, bound) in (6..46).zip([10, 40, 420, 40].into_iter().cycle()) {
        let order = suyama_order(p, seed).unwrap();
        assert_eq!(order % 12, 0);
        let mut rough = word::prime_powers(order / 12);
        rough.retain(|&(q, e)| q.pow(e) > bound);
        if rough.is_empty() || matches!(rough[..], [(q, 1)] if q < 45 * bound) {
            let outcome = curves::attempt(Batch::new(engine, &n), [seed; WIDTH], bound);
            assert_eq!(outcome, Err(p.into()), "{seed}");
            by_second_stage += rough.len();
        }
    }
    assert!(by_second_stage > 10);
}

#[test]
fn each_method_splits_two_primes() {
    for_each_route(8, |engine, rng| {
        let sizes = [rng.random_range(3..34), rng.random_range(58..80)];
        let [p, q] = sizes.map(|bits| prime(engine, rng, bits));
        let n = &p * &q;
        assert_eq!(by_curves(engine, &n, &mut 0), p);
        assert_eq!(by_rho(engine, &n), p);
        let found = sieve(engine, &n).unwrap();
        assert!(found == p || found == q);
    });
}

#[test]
fn the_sieve_takes_every_kind_of_plan() {
    for_each_route(6, |engine, rng| {
        let bits = rng.random_range(31..54);
        let [p, q] = [bits, bits + 1].map(|bits| prime(engine, rng, bits));
        let plan = Plan {
            len: 1 << rng.random_range(10..18),
            second: rng.random_range(0..2) * 12,
            ..Plan::new(2 * bits + 8)
        };
        let found = sieve_by(engine, &(&p * &q), plan).unwrap();
        assert!(found == p || found == q);
    });
}

#[test]
fn factors_products_of_every_shape() {
    for_each_route(40, |engine, rng| {
        let most = [12, 18, 24, 36][rng.random_range(0..4)];
        let mut powers = std::collections::BTreeMap::new();
        for i in 0..rng.random_range(0..if most < 30 { 12 } else { 4 }) {
            let bits = rng.random_range(most / 2..most) * if i == 2 { 3 } else { 1 };
            let exponent = if most < 30 { rng.random_range(1..4) } else { 1 };
            powers.insert(prime(engine, rng, bits), exponent);
        }
        let n: BigInt = powers.iter().map(|(p, &e)| p.pow(e as u32)).product();
        let found = Integers::with_engine(engine).factor(&n).unwrap();
        assert_eq!(found.factors(), Vec::from_iter(powers));
    });
}
