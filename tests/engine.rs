//! The library as a user calls it: at the sizes and tables of a release, on every back end.

use bezout::ntt::Plan;
use bezout::{Backend, BigInt, BigUint, Engine, Error, Integers, Matrix, Poly, Ring, Zn};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

fn engines() -> impl Iterator<Item = Engine> {
    Backend::available().map(|backend| Engine::new(backend).unwrap())
}

fn words(seed: u64, len: usize) -> Vec<u64> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    (0..len).map(|_| rng.random()).collect()
}

fn integers(seed: u64, len: usize, limbs: usize) -> Vec<BigInt> {
    let words = words(seed, len * limbs);
    let bytes = |chunk: &[u64]| {
        chunk
            .iter()
            .flat_map(|word| word.to_le_bytes())
            .collect::<Vec<_>>()
    };
    (words
        .chunks(limbs)
        .map(|chunk| BigInt::from_signed_bytes_le(&bytes(chunk))))
    .collect()
}

/// By Horner's rule, in plain `u128` arithmetic.
fn value(coefficients: &[u64], point: u64, n: u64) -> u64 {
    let step = |sum: u128, &c: &u64| (sum * u128::from(point) + u128::from(c)) % u128::from(n);
    coefficients.iter().rev().fold(0, step) as u64
}

fn check_laws<R: Ring>(ring: &R, [a, b, c]: [R::Elem; 3]) {
    assert_eq!(ring.mul(&a, &b), ring.mul(&b, &a));
    assert_eq!(
        ring.mul(&ring.mul(&a, &b), &c),
        ring.mul(&a, &ring.mul(&b, &c))
    );
    assert_eq!(
        ring.mul(&a, &ring.add(&b, &c)),
        ring.add(&ring.mul(&a, &b), &ring.mul(&a, &c))
    );
    assert_eq!(ring.sub(&a, &b), ring.add(&a, &ring.neg(&b)));
    assert_eq!(ring.mul(&a, &ring.one()), ring.add(&a, &ring.zero()));
    assert!(ring.is_zero(&ring.add(&ring.one(), &ring.element(&BigInt::from(-1)))));
    match ring.inv(&a) {
        Ok(inverse) => assert_eq!(ring.mul(&a, &inverse), ring.one()),
        Err(error) => assert!(matches!(error, Error::NotInvertible { .. })),
    }
}

#[test]
fn rings_obey_the_ring_laws() {
    for seed in 0..200 {
        let n = (words(seed, 4)[3] >> (seed % 64)).max(2);
        check_laws(&Zn::new(n).unwrap(), words(seed, 3).try_into().unwrap());
        let elements = integers(seed, 3, 1 + 3 * seed as usize);
        check_laws(&Integers::new().unwrap(), elements.try_into().unwrap());
    }
}

#[test]
fn long_products_have_the_right_values() {
    let moduli = [3, 998_244_353, 67_108_879, (1 << 50) - 27, u64::MAX - 58];
    let lengths = [
        (1 << 17, 1 << 17),
        ((1 << 16) + 1, (1 << 16) + 1),
        (150_001, 60_000),
        (300_000, 700),
    ];
    for (seed, (n, (left, right))) in
        (0..).zip(moduli.into_iter().flat_map(|n| lengths.map(|l| (n, l))))
    {
        let (a, b, point) = (
            words(seed, left),
            words(!seed, right),
            words(seed + 99, 1)[0] % n,
        );
        let expected = u128::from(value(&a, point, n)) * u128::from(value(&b, point, n));
        let products = engines().map(|engine| {
            let ring = Zn::with_engine(n, &engine).unwrap();
            let product = Poly::new(&ring, a.clone()).try_mul(&Poly::new(&ring, b.clone()));
            product.unwrap().into_coefficients()
        });
        let products: Vec<_> = products.collect();
        assert!(products.iter().all(|product| *product == products[0]));
        assert_eq!(
            u128::from(value(&products[0], point, n)),
            expected % u128::from(n)
        );
    }
}

#[test]
fn long_transforms_evaluate_and_come_back() {
    let primes = [30, 50].map(|bits| bezout::word::fourier_prime(bits, 20).unwrap().0);
    for (p, engine) in engines().flat_map(|engine| primes.map(|p| (p, engine.clone()))) {
        let plan = Plan::negacyclic(p, 1 << 18).unwrap().with_engine(&engine);
        let a: Vec<u64> = words(p, 1 << 18).into_iter().map(|word| word % p).collect();
        let mut values = a.clone();
        plan.forward(&mut values).unwrap();
        let last_point = Zn::new(p).unwrap().inv(&plan.root()).unwrap();
        assert_eq!(values[0], value(&a, plan.root(), p));
        assert_eq!(values[(1 << 18) - 1], value(&a, last_point, p));
        plan.inverse(&mut values).unwrap();
        assert_eq!(values, a);
    }
}

#[test]
fn a_long_integer_of_ones_squares_rightly() {
    let bits = 64 * 200_000;
    let power = |exponent: usize| BigInt::from(BigUint::ONE << exponent);
    for engine in engines() {
        let ones = power(bits) - 1;
        let square = Integers::with_engine(&engine).mul(&ones, &ones);
        assert!(square == power(2 * bits) - power(bits + 1) + 1);
    }
}

#[test]
fn a_gcd_is_the_same_on_any_number_of_threads() {
    let z = &Integers::new().unwrap();
    let [a, common] = [1, 2].map(|seed| Poly::new(z, integers(seed, 700, 6)));
    let b = &a + Poly::new(z, vec![BigInt::ONE]);
    let (f, g) = (a * &common, b * &common);
    let expected = common.primitive_part().scale(&common.content());
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        assert!(pool.install(|| f.gcd(&g)) == expected);
    }
}

#[test]
fn slices_take_any_words_but_equal_lengths() {
    let (ring, n) = (Zn::new(1000).unwrap(), u64::MAX);
    assert_eq!(ring.dot(&[n; 9], &[1001; 9]), Ok(9 * 615 % 1000));
    let mut a = [n; 9];
    ring.add_scaled(&mut a, &[n; 9], 1002).unwrap();
    ring.mul_each(&mut a, &[1002; 9]).unwrap();
    assert_eq!(a, [6 * 615 % 1000; 9]);
    assert!(matches!(
        ring.dot(&a, &[1]),
        Err(Error::LengthMismatch { .. })
    ));
    assert!(matches!(Zn::new(1), Err(Error::ModulusTooSmall { .. })));
}

/// Residues whose pieces, in each radix that a matrix kernel uses, are as large as can be.
fn extreme_residues(n: u64) -> Vec<u64> {
    let mut values = vec![n - 1, n / 2, n / 2 + 1, (n - 1) / 2, n / 2 - 1];
    for radix in [8, 21, 24, 26, 32] {
        let ones: u64 = (0..63 / radix).map(|i| 1 << (radix * i)).sum();
        let top = u64::MAX << (63 / radix * radix);
        for piece in [
            (1 << (radix - 1)) - 1,
            (1 << (radix - 1)) + 1,
            (1 << radix) - 1,
        ] {
            for near in [n - 1, n / 2, n / 2 + (1 << radix) % n / 2] {
                let kept = if near & top > 0 {
                    top
                } else {
                    u64::MAX << radix
                };
                values.push((near & kept) | ((piece * ones) & !kept));
            }
        }
    }
    values.into_iter().map(|value| value % n).collect()
}

#[test]
fn matrix_sums_of_extreme_residues_do_not_overflow() {
    for engine in engines() {
        for n in (2..=64).map(|bits| u64::MAX >> (64 - bits)) {
            let (ring, values) = (Zn::with_engine(n, &engine).unwrap(), extreme_residues(n));
            for depth in [256, 504] {
                let rows = values.iter().flat_map(|&value| vec![value; depth]);
                let a = Matrix::new(&ring, values.len(), depth, rows.collect()).unwrap();
                let times = |x, y| value(&[0, value(&[0, x], y, n)], depth as u64, n);
                let row = |&x| values.iter().map(move |&y| times(x, y));
                let expected = Vec::from_iter(values.iter().flat_map(row));
                let product = a.try_mul(&a.transpose()).unwrap();
                assert!(product.entries() == expected, "{n} {}", engine.backend());
            }
        }
    }
}
