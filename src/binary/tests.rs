//! Each fast path against the same operation one bit at a time.

use num_bigint::BigUint;
use rand::RngExt;

use super::words::{add_at, degree};
use super::*;
use crate::engine::Random;
use crate::testing::{for_each_route, limbs, natural};

fn bit(a: &[u64], i: usize) -> bool {
    a[i / 64] >> (i % 64) & 1 == 1
}

/// a += b · x^shift.
fn add_shifted(a: &mut Vec<u64>, b: &[u64], shift: usize) {
    let words = (1..=b.len() + 1).map(|i| words::word_below(b, 64 * i - shift % 64));
    add_at(a, &words.collect::<Vec<_>>(), shift / 64);
}

fn naive_mul(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut product = Vec::new();
    for shift in 0..64 {
        let mut moved = Vec::new();
        add_shifted(&mut moved, b, shift);
        for i in (0..a.len()).filter(|i| bit(a, 64 * i + shift)) {
            add_at(&mut product, &moved, i);
        }
    }
    product
}

fn naive_div_rem(a: &[u64], b: &[u64]) -> [Vec<u64>; 2] {
    let (mut quotient, mut rest) = (Vec::new(), a.to_vec());
    while let Some(shift) = bit_len(&rest).checked_sub(bit_len(b)) {
        add_shifted(&mut rest, b, shift);
        add_shifted(&mut quotient, &[1], shift);
    }
    [quotient, rest]
}

fn naive_xgcd(a: &[u64], b: &[u64]) -> [Vec<u64>; 3] {
    let mut rows = [[a.to_vec(), vec![1], vec![]], [b.to_vec(), vec![], vec![1]]];
    while !rows[1][0].is_empty() {
        let [first, second] = &mut rows;
        while let Some(shift) = bit_len(&first[0]).checked_sub(bit_len(&second[0])) {
            (first.iter_mut().zip(&*second)).for_each(|(x, y)| add_shifted(x, y, shift));
        }
        rows.swap(0, 1);
    }
    rows[0].clone()
}

/// Ben-Or's test, one degree at a time.
fn naive_is_irreducible(binary: Binary, f: &[u64]) -> bool {
    let mut power = vec![0b10];
    bit_len(f) > 1
        && (0..degree(f) / 2).all(|_| {
            [_, power] = binary.div_rem(&binary.square(&power), f);
            binary.gcd(f, &sum(&power, &[0b10])) == [1]
        })
}

/// At most 2^`log` coefficients, often far fewer: dense, in runs, or sparse.
fn polynomial(rng: &mut Random, log: u32) -> Vec<u64> {
    let len = rng.random_range(0..1 << log) >> rng.random_range(0..log).saturating_sub(log / 3);
    if rng.random_range(0..4) > 0 {
        return natural(rng, len).to_u64_digits();
    }
    let mut sparse = Vec::new();
    (0..4).for_each(|_| add_shifted(&mut sparse, &[1], rng.random_range(0..=len)));
    sparse
}

fn nonzero(rng: &mut Random, log: u32) -> Vec<u64> {
    Some(polynomial(rng, log))
        .filter(|a| !a.is_empty())
        .unwrap_or(vec![1])
}

#[test]
fn packing_keeps_every_coefficient() {
    for_each_route(60, |engine, rng| {
        let (binary, a) = (Binary::new(engine), polynomial(rng, 10));
        let residues: Vec<_> = (0..bit_len(&a)).map(|i| u64::from(bit(&a, i))).collect();
        assert_eq!(binary.unpack(&a), residues);
        let padded = [residues, vec![0; rng.random_range(0..130)]].concat();
        assert_eq!(binary.pack(&padded), a);
        let start = rng.random_range(0..=padded.len());
        let range = start..rng.random_range(start..=padded.len());
        assert_eq!(binary.unpack_range(&a, range.clone()), padded[range]);
    });
}

#[test]
fn products_of_every_short_shape() {
    for_each_route(1, |engine, rng| {
        let binary = Binary::new(engine);
        for long in 0..75 {
            let (a, b) = (limbs(rng, long), limbs(rng, long));
            let mut expected = Vec::new();
            for short in 0..long {
                add_at(&mut expected, &naive_mul(&b[short..=short], &a), short);
                assert_eq!(
                    binary.mul(&a, &b[..=short]),
                    expected,
                    "{long} by {short} + 1"
                );
            }
        }
    });
}

#[test]
fn products_and_squares_by_every_route() {
    for_each_route(60, |engine, rng| {
        let (binary, a, b) = (
            Binary::new(engine),
            polynomial(rng, 15),
            polynomial(rng, 15),
        );
        assert_eq!(binary.mul(&a, &b), naive_mul(&a, &b));
        assert_eq!(binary.square(&a), binary.mul(&a, &a.clone()));
    });
}

#[test]
fn long_transforms_agree_with_toom() {
    for_each_route(1, |engine, rng| {
        let with = |fft| engine.clone().with_cutoff("binary.fft", fft).unwrap();
        for (long, short) in [(2048, 2048), (2049, 2050), (17_000, 2200), (30_000, 3)] {
            let (a, b) = (limbs(rng, long), limbs(rng, short));
            let [fft, toom] = [1, usize::MAX].map(|fft| Binary::new(&with(fft)).mul(&a, &b));
            assert!(fft == toom, "{long} by {short}");
        }
    });
}

#[test]
fn division_and_powers() {
    for_each_route(100, |engine, rng| {
        let (binary, a, mut f) = (Binary::new(engine), polynomial(rng, 13), nonzero(rng, 12));
        if rng.random_range(0..4) == 0 {
            f = nonzero(rng, 7);
            add_shifted(&mut f, &[1], rng.random_range(200..4000));
        }
        let (expected, modulus) = (naive_div_rem(&a, &f), Modulus::new(binary, &f));
        assert_eq!(binary.div_rem(&a, &f), expected);
        assert_eq!(modulus.reduce(a.clone()), expected[1]);

        let bits = rng.random_range(0..80);
        let exponent: BigUint = natural(rng, bits);
        let power = (0..exponent.bits())
            .rev()
            .fold(modulus.reduce(vec![1]), |power, i| {
                let factor = if exponent.bit(i) {
                    &expected[1][..]
                } else {
                    &[1]
                };
                modulus.mul(&modulus.square(&power), factor)
            });
        assert_eq!(modulus.pow(&a, &exponent), power);
    });
}

#[test]
fn gcds_follow_the_remainder_sequence() {
    for_each_route(100, |engine, rng| {
        let (binary, common) = (Binary::new(engine), nonzero(rng, 10));
        let [mut a, mut b] = [(); 2].map(|()| binary.mul(&polynomial(rng, 12), &common));
        // More steps, with quotients on both sides of what one word determines.
        for _ in 0..rng.random_range(0..20) {
            (a, b) = (sum(&binary.mul(&a, &nonzero(rng, 7)), &b), a);
        }
        let expected = naive_xgcd(&a, &b);
        assert_eq!(binary.gcd(&a, &b), expected[0]);
        assert_eq!(binary.xgcd(&a, &b), expected);
    });
}

#[test]
fn factors_are_irreducible_and_make_up_the_whole() {
    for_each_route(16, |engine, rng| {
        let (binary, mut f) = (Binary::new(engine), nonzero(rng, 10));
        for _ in 0..rng.random_range(0..4) {
            let factor = nonzero(rng, 6);
            (0..rng.random_range(1..9)).for_each(|_| f = binary.mul(&f, &factor));
        }
        let (factors, mut product) = (binary.factor(&f), vec![1]);
        for (factor, multiplicity) in &factors {
            assert!(naive_is_irreducible(binary, factor) && binary.is_irreducible(factor));
            (0..*multiplicity).for_each(|_| product = binary.mul(&product, factor));
        }
        assert_eq!(product, f);
        let number = |a: &[u64]| (a.len(), a.iter().rev().copied().collect::<Vec<_>>());
        assert!(factors.is_sorted_by(|a, b| number(&a.0) < number(&b.0)));
        assert_eq!(binary.is_irreducible(&f), matches!(factors[..], [(_, 1)]));
    });
}

#[test]
fn factors_of_one_degree() {
    let sparse = |exponents: &[usize]| {
        let mut f = Vec::new();
        exponents.iter().for_each(|&e| add_shifted(&mut f, &[1], e));
        f
    };
    for_each_route(4, |engine, _| {
        let binary = Binary::new(engine);
        // x^512 + x is the product of the irreducibles of degrees 1, 3 and 9.
        let degrees = binary
            .factor(&sparse(&[512, 1]))
            .into_iter()
            .map(|(f, _)| degree(&f));
        assert!(degrees.eq([vec![1; 2], vec![3; 2], vec![9; 56]].concat()));
        // An irreducible trinomial and its reverse: x^(2^n) = x modulo their product too.
        let pair = [sparse(&[233, 74, 0]), sparse(&[233, 159, 0])];
        let product = binary.mul(&pair[0], &pair[1]);
        assert!(binary.is_irreducible(&pair[0]) && !binary.is_irreducible(&product));
        assert_eq!(binary.factor(&product), pair.map(|f| (f, 1)));
    });
}
