//! Each back end's operations against scalar definitions.

use rand::RngExt;

use super::*;
use crate::engine::Random;
use crate::testing::{for_each_route, limbs};

fn words<S: Simd>(s: S, vectors: &[S::V]) -> Vec<u64> {
    (vectors
        .iter()
        .flat_map(|&v| s.to_array(v).into_iter().take(S::LANES)))
    .collect()
}

fn halves<S: Simd>(s: S, vectors: &[S::V]) -> Vec<u32> {
    bytemuck::cast_slice(&words(s, vectors)).to_vec()
}

fn lanewise<T: Copy>(a: &[T], b: &[T], f: impl Fn(T, T) -> T) -> Vec<T> {
    a.iter().zip(b).map(|(&x, &y)| f(x, y)).collect()
}

fn interleave<T: Copy>(a: &[T], b: &[T]) -> Vec<T> {
    a.iter().zip(b).flat_map(|(&x, &y)| [x, y]).collect()
}

fn check_operations<S: Simd>(s: S, rng: &mut Random) {
    let (a, b) = (limbs(rng, S::LANES), limbs(rng, S::LANES));
    let (x, y) = (s.load(&a), s.load(&b));
    let bits = rng.random_range(0..=64);
    let agree = |v, f: &dyn Fn(u64, u64) -> u64| assert_eq!(words(s, &[v]), lanewise(&a, &b, f));
    agree(s.mul_low(x, y), &u64::wrapping_mul);
    agree(s.mul_halves(x, y), &|a, b| {
        (a & 0xffff_ffff) * (b & 0xffff_ffff)
    });
    agree(s.select(s.less(x, y), x, y), &u64::min);
    agree(s.shl(x, bits), &|a, _| a.unbounded_shl(bits));
    agree(s.shr(x, bits), &|a, _| a.unbounded_shr(bits));
    agree(s.trim(x, s.splat(1 << 63)), &|a, _| a % (1 << 63));
    let less = (0..S::LANES).map(|i| u32::from(a[i] < b[i]) << i);
    assert_eq!(s.mask_bits(s.less(x, y)), less.sum());

    let [low, high] = s.zip(x, y);
    assert_eq!(words(s, &[low, high]), interleave(&a, &b));
    assert_eq!(words(s, &s.unzip(low, high)), words(s, &[x, y]));

    let count = rng.random_range(0..=S::LANES);
    let mut partial = vec![0; S::LANES];
    s.store_partial(&mut partial[..count], x);
    assert_eq!(partial[..count], a[..count]);
    assert_eq!(words(s, &[s.load_partial(&a[..count])]), partial);

    let (a, b) = (halves(s, &[x]), halves(s, &[y]));
    let high = |a, b| ((u64::from(a) * u64::from(b)) >> 32) as u32;
    assert_eq!(halves(s, &[s.mul_high32(x, y)]), lanewise(&a, &b, high));
    let [low, high] = s.zip32(x, y);
    assert_eq!(halves(s, &[low, high]), interleave(&a, &b));
    assert_eq!(words(s, &s.unzip32(low, high)), words(s, &[x, y]));
    let [low, high] = s.widen(x);
    assert!(
        words(s, &[low, high])
            .into_iter()
            .eq(a.iter().map(|&half| u64::from(half)))
    );
    assert_eq!(halves(s, &[s.narrow(low, high)]), a);
}

fn check_sums<S: Simd>(s: S, rng: &mut Random) {
    let terms = [0, 1, 2, 30, MAX_TERMS][rng.random_range(0..5)];
    let mut digits = || {
        limbs(rng, terms * S::LANES)
            .iter()
            .map(|x| x & DIGIT_MASK)
            .collect()
    };
    let (a, b): (Vec<u64>, Vec<u64>) = (digits(), digits());
    let mut sum = s.no_sum();
    for (x, y) in a.chunks(S::LANES).zip(b.chunks(S::LANES)) {
        sum = s.mac(sum, s.digit(s.load(x)), s.digit(s.load(y)));
    }
    let [low, high] = s.split(sum, terms).map(|v| s.to_array(v));
    for lane in 0..S::LANES {
        let products = (lane..a.len()).step_by(S::LANES);
        let exact: u128 = products.map(|i| u128::from(a[i]) * u128::from(b[i])).sum();
        assert_eq!(
            (low[lane], high[lane]),
            (exact as u64 & DIGIT_MASK, (exact >> 52) as u64)
        );
    }
}

#[test]
fn operations_match_their_definitions() {
    for_each_route(100, |engine, rng| {
        dispatch!(engine.token(), |s| check_operations(s, rng))
    });
}

#[test]
fn sums_of_products_are_exact() {
    for_each_route(60, |engine, rng| {
        dispatch!(engine.token(), |s| check_sums(s, rng))
    });
}

#[test]
fn partial_loads_work_at_every_place_in_a_page() {
    let all = Vec::from_iter(1..=520);
    for engine in crate::testing::engines() {
        super::dispatch!(engine.token(), |s| {
            assert_eq!(s.to_array(s.load_partial(&[])), [0; super::MAX_LANES]);
            for part in all.windows(2).chain(all.windows(1)) {
                let mut expected = [0; super::MAX_LANES];
                expected[..part.len()].copy_from_slice(part);
                assert_eq!(s.to_array(s.load_partial(part)), expected);
            }
        });
    }
}
