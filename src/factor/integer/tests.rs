//! Factoring products of polynomials that are known to be irreducible.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use rand::RngExt;

use super::inflation::inflate;
use super::traces;
use crate::engine::Random;
use crate::testing::{PRIMES, for_each_route, integer, polynomial, rng};
use crate::{Error, Integers, Limits, Poly, RationalPoly, Ring, Zn};

type Z = Poly<Integers>;

fn small(z: &Integers, coefficients: &[i64]) -> Z {
    Poly::new(z, coefficients.iter().map(|&c| c.into()).collect())
}

fn product<'a>(z: &Integers, factors: impl IntoIterator<Item = &'a Z>) -> Z {
    (factors.into_iter()).fold(small(z, &[1]), |product, f| product.try_mul(f).unwrap())
}

/// f(a·x + b), made primitive.
fn moved(f: &Z, a: BigInt, b: BigInt) -> Z {
    let (z, inner) = (f.ring(), &Poly::new(f.ring(), vec![b, a]));
    let step = |sum: Z, c: &BigInt| {
        sum.try_mul(inner)
            .unwrap()
            .try_add(&Poly::new(z, vec![c.clone()]))
            .unwrap()
    };
    f.coefficients()
        .iter()
        .rev()
        .fold(Poly::zero(z), step)
        .primitive_part()
}

/// Irreducible by Eisenstein's criterion at 3.
fn eisenstein(z: &Integers, rng: &mut Random, degree: usize, bits: usize) -> Z {
    let mut f: Vec<_> = (0..=degree).map(|_| integer(rng, bits) * 3).collect();
    f[0] = &f[0] * 3 + 3;
    f[degree] += 1;
    Poly::new(z, f).primitive_part()
}

/// The minimal polynomial of the sum of the square roots of some primes.
fn swinnerton_dyer(z: &Integers, primes: &[i64]) -> Z {
    let x = small(z, &[0, 1]);
    primes.iter().fold(x.clone(), |f, &p| {
        // f(x + √p) = a + b·√p.
        let (mut a, mut b, p) = (Poly::zero(z), Poly::zero(z), BigInt::from(p));
        for c in f.coefficients().iter().rev() {
            let rest = b.scale(&p).try_add(&Poly::new(z, vec![c.clone()])).unwrap();
            b = b.try_mul(&x).unwrap().try_add(&a).unwrap();
            a = a.try_mul(&x).unwrap().try_add(&rest).unwrap();
        }
        a.square().try_sub(&b.square().scale(&p)).unwrap()
    })
}

fn binomial(z: &Integers, n: usize, constant: i64) -> Z {
    Poly::new(z, inflate(&[constant.into(), BigInt::ONE], n))
}

fn cyclotomic(z: &Integers, m: usize) -> Z {
    let divisors = (1..m).filter(|d| m.is_multiple_of(*d));
    divisors.fold(binomial(z, m, -1), |f, d| {
        f.div_exact(&cyclotomic(z, d)).unwrap()
    })
}

fn irreducible(z: &Integers, rng: &mut Random) -> Z {
    let (degree, bits) = (rng.random_range(1..12), 1 << rng.random_range(0..8));
    let f = match rng.random_range(0..6) {
        0 => swinnerton_dyer(z, &[2, 3, 5, -1][..rng.random_range(0..=4)]),
        1 => cyclotomic(z, rng.random_range(1..31)),
        2 => Poly::new(
            z,
            inflate(eisenstein(z, rng, degree / 4 + 1, bits).coefficients(), 6),
        ),
        _ => return eisenstein(z, rng, degree, bits),
    };
    match rng.random_range(0..3) {
        0 => moved(&f, integer(rng, bits / 4).abs() + 1, integer(rng, 3)),
        _ => f,
    }
}

fn sorted(mut factors: Vec<(Z, usize)>) -> Vec<(Z, usize)> {
    factors.sort_by_key(|(f, _)| {
        (
            f.degree(),
            f.coefficients().iter().rev().cloned().collect::<Vec<_>>(),
        )
    });
    factors
}

fn assert_splits_into(z: &Integers, factors: Vec<Z>) {
    let found = product(z, &factors).factor().unwrap();
    assert_eq!(
        found.factors(),
        sorted(factors.into_iter().map(|f| (f, 1)).collect())
    );
}

#[test]
fn products_of_known_irreducibles_come_apart() {
    for_each_route(48, |engine, rng| {
        let (z, mut factors) = (&Integers::with_engine(engine), Vec::<(Z, usize)>::new());
        for _ in 0..rng.random_range(0..6) {
            let (f, e) = (
                irreducible(z, rng),
                [1, 1, 1, 1, 2, 5][rng.random_range(0..6)],
            );
            if factors.iter().all(|(g, _)| *g != f) {
                factors.push((f, e));
            }
        }
        let (constant, factors): (BigInt, _) = (integer(rng, 70) * 2 + 1, sorted(factors));
        let powers: Vec<_> = factors
            .iter()
            .map(|(f, e)| f.pow(*e as u64).unwrap())
            .collect();
        let f = product(z, &powers).scale(&constant);
        assert_eq!(
            f.factor().unwrap().into_parts(),
            (constant.clone(), factors.clone())
        );
        assert_eq!(f.is_irreducible(), Ok(matches!(factors[..], [(_, 1)])));

        let part = |e| {
            (
                product(z, factors.iter().filter(|f| f.1 == e).map(|f| &f.0)),
                e,
            )
        };
        let parts = (1..6)
            .map(part)
            .filter(|(f, _)| f.degree() > Some(0))
            .collect();
        assert_eq!(
            f.squarefree().unwrap().into_parts(),
            (constant, sorted(parts))
        );

        let linear = factors
            .iter()
            .map(|(f, _)| f.coefficients())
            .filter(|f| f.len() == 2);
        let mut roots: Vec<_> = linear
            .map(|f| BigRational::new(-&f[0], f[1].clone()))
            .collect();
        roots.sort();
        assert_eq!(f.roots(), Ok(roots));
    });
}

#[test]
fn polynomials_that_split_at_every_prime_stay_whole() {
    let z = &Integers::new().unwrap();
    let s = |primes: &[i64]| swinnerton_dyer(z, primes);
    let shifted = |f: Z| moved(&f, 3.into(), 1.into());
    assert_splits_into(z, vec![s(&[2, 3, 5, 7, 11, 13, 17])]);
    assert_splits_into(z, vec![shifted(s(&[2, 3, 5, 7, 11, 13]))]);
    assert_splits_into(
        z,
        vec![s(&[2, 3, 5, 7, 11]), s(&[2, 3, 5, 7, 13]), s(&[2, 3, 5, 7])],
    );
    assert_splits_into(
        z,
        [1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60]
            .map(|m| shifted(cyclotomic(z, m)))
            .into(),
    );
}

#[test]
fn polynomials_in_a_power_of_x_split_where_they_should() {
    for_each_route(24, |engine, rng| {
        let z = &Integers::with_engine(engine);
        let mut primes = vec![2, 3, 5, 7];
        primes.truncate(rng.random_range(1..=4));
        let (f, k) = (swinnerton_dyer(z, &primes), rng.random_range(1..3));
        let mirrors = [1, -1].map(|sign| moved(&f, sign.into(), 11.into()));
        assert_splits_into(z, mirrors.into());
        let quartic =
            [2, -2].map(|b| Poly::new(z, inflate(small(z, &[2, b, 1]).coefficients(), 5 * k)));
        assert_splits_into(z, quartic.into());
        let n = rng.random_range(1..40usize);
        let divisors = (1..=n).filter(|d| n.is_multiple_of(*d));
        assert_splits_into(
            z,
            divisors
                .map(|d| moved(&cyclotomic(z, d), 2.into(), 0.into()))
                .collect(),
        );
    });
}

#[test]
fn binomials_are_products_of_cyclotomic_polynomials() {
    let z = &Integers::new().unwrap();
    for n in (1..40).chain([105, 256]) {
        let factors = |m: usize, keeps: &dyn Fn(usize) -> bool| {
            let orders = (1..=m).filter(|&d| m.is_multiple_of(d) && keeps(d));
            sorted(orders.map(|d| (cyclotomic(z, d), 1)).collect())
        };
        assert_eq!(
            binomial(z, n, -1).factor().unwrap().factors(),
            factors(n, &|_| true)
        );
        assert_eq!(
            binomial(z, n, 1).factor().unwrap().factors(),
            factors(2 * n, &|d| n % d > 0)
        );
    }
    assert_eq!(binomial(z, 30030, -1).factor().unwrap().factors().len(), 64);
    assert_eq!(binomial(z, 100_003, -2).is_irreducible(), Ok(true));
    // Modulo 2^64 the first looks like x² + x + 1.
    let lookalike = Poly::new(z, vec![1.into(), (BigInt::ONE << 64) + 1, 1.into()]);
    assert_splits_into(z, vec![lookalike, small(z, &[1, 0, 1])]);
}

#[test]
fn many_linear_factors_are_all_found() {
    let z = &Integers::new().unwrap();
    let factors: Vec<_> = (1..=60)
        .map(|i| small(z, &[i * i - 900, 7]).primitive_part())
        .collect();
    assert_eq!(product(z, &factors).roots().unwrap().len(), 60);
    assert_splits_into(z, factors);
}

#[test]
fn the_traces_of_a_true_factor_are_within_their_bounds() {
    let (z, rng) = (&Integers::new().unwrap(), &mut rng(4));
    for _ in 0..200 {
        let [g, h] = [(); 2].map(|()| irreducible(z, rng));
        let (f, traces) = (g.try_mul(&h).unwrap(), g.derivative().try_mul(&h).unwrap());
        if !f.coefficients()[0].is_zero() {
            let bounds = traces::bounds(f.coefficients());
            assert!(
                traces
                    .coefficients()
                    .iter()
                    .zip(&bounds[1..])
                    .all(|(c, &bits)| c.bits() <= bits)
            );
        }
    }
}

#[test]
fn lifted_factors_and_roots_satisfy_their_congruences() {
    for_each_route(16, |engine, rng| {
        let (z, p) = (
            &Integers::with_engine(engine),
            PRIMES[rng.random_range(0..PRIMES.len())],
        );
        let (ring, exponent) = (
            &Zn::with_engine(p, engine).unwrap(),
            1 + (rng.random_range(0..40) >> rng.random_range(0..3)),
        );
        let (len, modulus) = (rng.random_range(2..90), BigInt::from(p).pow(exponent));
        let image = polynomial(rng, ring, len);
        if image.degree() < Some(1) {
            return;
        }
        let f = image
            .coefficients()
            .iter()
            .map(|&c| integer(rng, 100) * p + c);
        let (f, found) = (Poly::new(z, f.collect()), image.factor().unwrap());
        let local: Vec<_> = found
            .factors()
            .iter()
            .map(|(g, e)| g.pow(*e as u64).unwrap())
            .collect();
        let lifted = f.lift_factors(&local, exponent.into()).unwrap();
        let whole = product(z, &lifted).scale(f.coefficients().last().unwrap());
        assert!(
            whole
                .try_sub(&f)
                .unwrap()
                .coefficients()
                .iter()
                .all(|c| (c % &modulus).is_zero())
        );
        for (g, local) in lifted.iter().zip(&local) {
            let g = g.coefficients();
            assert!(
                g.iter().all(|c| !c.is_negative() && *c < modulus) && g.ends_with(&[BigInt::ONE])
            );
            assert_eq!(
                g.iter().map(|c| ring.element(c)).collect::<Vec<_>>(),
                local.coefficients()
            );
            if let [c, _] = local.coefficients() {
                let root = f.lift_root(ring, ring.neg(c), exponent.into());
                assert_eq!(root, Ok((&modulus - &g[0]) % &modulus));
            }
        }
    });
}

#[test]
fn bad_input_is_named() {
    let (z, ring) = (&Integers::new().unwrap(), &Zn::new(5).unwrap());
    let is_invalid = |error: Option<Error>| matches!(error, Some(Error::InvalidArgument { .. }));
    let zero = RationalPoly::from(Poly::zero(z));
    assert!(
        [
            zero.factor().err(),
            zero.squarefree().err(),
            zero.roots().err()
        ]
        .into_iter()
        .all(is_invalid)
    );
    assert_eq!(zero.is_irreducible(), Ok(false));

    let (f, g) = (small(z, &[1, 0, 1]), |c: &[u64]| {
        Poly::new(ring, c.to_vec())
    });
    for factors in [
        vec![],
        vec![g(&[2, 1])],
        vec![g(&[4, 2]), g(&[4, 3])],
        vec![g(&[1, 0, 1]), g(&[1])],
    ] {
        assert!(is_invalid(f.lift_factors(&factors, 2).err()));
    }
    let right = [g(&[2, 1]), g(&[3, 1])];
    assert!(
        is_invalid(f.lift_factors(&right, 0).err()) && is_invalid(f.lift_root(ring, 1, 2).err())
    );
    assert!(matches!(
        f.lift_factors(&right, u64::MAX),
        Err(Error::LimitExceeded { .. })
    ));
    assert!(matches!(
        f.scale(&5.into()).lift_factors(&right, 2),
        Err(Error::NotInvertible { .. })
    ));
    let square = small(z, &[6, 2, 1]);
    assert!(matches!(
        square.lift_factors(&[g(&[1, 1]), g(&[1, 1])], 2),
        Err(Error::CommonFactor { .. })
    ));
    assert!(matches!(
        square.lift_root(ring, 4, 2),
        Err(Error::NotInvertible { .. })
    ));

    let tight = &Integers::with_engine(
        &z.engine()
            .clone()
            .with_limits(Limits::default().with_bits(8)),
    );
    assert!(matches!(
        small(tight, &[210, 247, 101, 17, 1]).factor(),
        Err(Error::LimitExceeded { .. })
    ));
}

#[test]
fn quadratics_and_cubics_agree_with_their_roots() {
    let z = &Integers::new().unwrap();
    for code in 0..4 * 9 * 9 * 9i64 {
        let digits = [
            code % 9 - 4,
            code / 9 % 9 - 4,
            code / 81 % 9 - 4,
            code / 729,
        ];
        let f = small(z, &digits);
        if f.degree() < Some(2) {
            continue;
        }
        let vanishes = |&(p, q): &(i64, i64)| {
            let terms = (0..4).map(|i| digits[i as usize] * p.pow(i) * q.pow(3 - i));
            terms.sum::<i64>() == 0
        };
        let fractions = (-4..=4).flat_map(|p| (1..=4).map(move |q| (p, q)));
        let mut roots: Vec<_> = (fractions.filter(vanishes))
            .map(|(p, q)| BigRational::new(p.into(), q.into()))
            .collect();
        roots.sort();
        roots.dedup();
        assert_eq!(f.is_irreducible(), Ok(roots.is_empty()));
        let (constant, factors) = f.factor().unwrap().into_parts();
        let linear = factors.iter().filter(|(g, _)| g.degree() == Some(1));
        assert_eq!(linear.count(), roots.len());
        assert!(factors.iter().all(|(g, _)| *g == g.primitive_part()));
        let powers: Vec<_> = (factors.iter().map(|(g, e)| g.pow(*e as u64).unwrap())).collect();
        assert_eq!(product(z, &powers).scale(&constant), f);
        assert_eq!(f.roots(), Ok(roots));
    }
}

#[test]
fn many_short_factors_are_taken_from_around_a_hard_one() {
    for_each_route(12, |engine, rng| {
        let z = &Integers::with_engine(engine);
        let mut factors = vec![swinnerton_dyer(z, &[2, 3, 5])];
        for i in 1..rng.random_range(2..20) {
            factors.push(small(z, &[3 * i + 1, i]));
            factors.push(small(z, &[3 * i * i + 1, i % 3, 1]));
        }
        assert_splits_into(z, factors);
    });
}

#[test]
fn long_patterned_polynomials_are_found_irreducible() {
    let (z, n) = (&Integers::new().unwrap(), 10_007);
    let ones = Poly::new(z, vec![BigInt::ONE; n]);
    let sparse = Poly::new(z, inflate(&[BigInt::from(3) << 64, BigInt::ONE], n));
    assert_eq!(
        [ones, sparse].map(|f| f.is_irreducible()),
        [Ok(true), Ok(true)]
    );
}
