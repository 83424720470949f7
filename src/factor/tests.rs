//! Factoring against trial division in tiny fields, and against products of known factors.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::FactorAlgorithm::{Berlekamp, CantorZassenhaus, KaltofenShoup};
use super::Factorization;
use crate::engine::Random;
use crate::testing::{FOURIER_PRIMES, PRIMES, for_each_route, polynomial, residues};
use crate::{Error, Integers, Poly, Ring, Zn};

type Factors = Vec<(Poly<Zn>, usize)>;

/// The monic polynomials of a degree, in order.
fn monic_polynomials(ring: &Zn, degree: u32) -> impl Iterator<Item = Poly<Zn>> {
    let p = ring.modulus();
    (p.pow(degree)..2 * p.pow(degree))
        .map(move |i| Poly::new(ring, (0..=degree).map(|j| i / p.pow(j) % p).collect()))
}

fn trial_division(f: &Poly<Zn>) -> Factors {
    let (ring, mut factors) = (f.ring(), Vec::new());
    let mut rest = f.scale(&ring.inv(f.coefficients().last().unwrap()).unwrap());
    for divisor in (1..).flat_map(|degree| monic_polynomials(ring, degree)) {
        if rest.degree() < divisor.square().degree() {
            break;
        }
        let mut multiplicity = 0;
        while let (quotient, remainder) = rest.div_rem(&divisor).unwrap()
            && remainder.is_zero()
        {
            (rest, multiplicity) = (quotient, multiplicity + 1);
        }
        factors.extend((multiplicity > 0).then_some((divisor, multiplicity)));
    }
    factors.extend((rest.degree() > Some(0)).then_some((rest, 1)));
    factors
}

fn expand(ring: &Zn, factors: &[(Poly<Zn>, usize)]) -> Poly<Zn> {
    let times = |product: Poly<Zn>, (f, e): &(Poly<Zn>, usize)| {
        product.try_mul(&f.pow(*e as u64).unwrap()).unwrap()
    };
    factors.iter().fold(Poly::new(ring, vec![1]), times)
}

fn sort(factors: &mut Factors) {
    factors.sort_by_key(|(f, _)| {
        (
            f.degree(),
            f.coefficients().iter().rev().copied().collect::<Vec<_>>(),
        )
    });
}

/// Checks everything that the factors of `f` decide.
fn check(f: &Poly<Zn>, factors: Factors, rng: &mut Random) {
    let (ring, constant) = (f.ring(), *f.coefficients().last().unwrap());
    assert_eq!(
        f.is_irreducible().unwrap(),
        matches!(factors[..], [(_, 1)]),
        "{f} in {ring}"
    );

    let linear = factors.iter().filter(|(f, _)| f.degree() == Some(1));
    let mut roots: Vec<_> = linear
        .map(|(f, _)| ring.neg(&f.coefficients()[0]))
        .collect();
    roots.sort_unstable();
    assert_eq!(f.roots().unwrap(), roots, "{f} in {ring}");

    let mut parts = Factors::new();
    for (factor, multiplicity) in &factors {
        match parts.iter_mut().find(|(_, e)| e == multiplicity) {
            Some((part, _)) => *part = part.try_mul(factor).unwrap(),
            None => parts.push((factor.clone(), *multiplicity)),
        }
    }
    sort(&mut parts);
    assert_eq!(f.squarefree().unwrap(), Factorization::new(constant, parts));

    let expected = Factorization::new(constant, factors);
    assert_eq!(f.factor().unwrap(), expected);
    let algorithm = *[KaltofenShoup, CantorZassenhaus, Berlekamp]
        .choose(rng)
        .unwrap();
    assert_eq!(f.factor_by(algorithm).unwrap(), expected, "{algorithm:?}");
}

#[test]
fn tiny_fields_agree_with_trial_division() {
    for_each_route(120, |engine, rng| {
        let (p, longest) = *[(2, 19), (3, 13), (5, 9), (7, 7)].choose(rng).unwrap();
        let len = rng.random_range(1..=longest);
        let f = polynomial(rng, &Zn::with_engine(p, engine).unwrap(), len);
        if !f.is_zero() {
            check(&f, trial_division(&f), rng);
        }
    });
}

/// An irreducible polynomial, as Berlekamp's count of factors certifies.
fn random_irreducible(ring: &Zn, rng: &mut Random, degree: usize) -> Poly<Zn> {
    loop {
        let low = (0..degree).map(|_| rng.random_range(0..ring.modulus()));
        let f = Poly::new(ring, low.chain([1]).collect());
        if f.is_irreducible().unwrap() {
            assert_eq!(f.factor_by(Berlekamp).unwrap().factors(), [(f.clone(), 1)]);
            return f;
        }
    }
}

#[test]
fn known_factors_come_back() {
    for_each_route(16, |engine, rng| {
        let p = *PRIMES[..if rng.random() { 4 } else { PRIMES.len() }]
            .choose(rng)
            .unwrap();
        let (ring, mut factors) = (&Zn::with_engine(p, engine).unwrap(), Factors::new());
        for _ in 0..rng.random_range(1..6) {
            let degree = 1 + (rng.random_range(0..24) >> rng.random_range(0..4));
            for _ in 0..rng.random_range(1..4) {
                let f = random_irreducible(ring, rng, degree);
                let multiplicity = if degree < 5 {
                    *[1, 1, 2, 3, 4, 6, 9, 10, 17].choose(rng).unwrap()
                } else {
                    1
                };
                if factors.iter().all(|(known, _)| *known != f) {
                    factors.push((f, multiplicity));
                }
            }
        }
        sort(&mut factors);
        check(
            &expand(ring, &factors).scale(&rng.random_range(1..p)),
            factors,
            rng,
        );
    });
}

#[test]
fn long_random_polynomials_agree_with_berlekamp() {
    for_each_route(4, |engine, rng| {
        let ring = &Zn::with_engine(*PRIMES[..6].choose(rng).unwrap(), engine).unwrap();
        let low = (0..rng.random_range(120..300)).map(|_| rng.random_range(0..ring.modulus()));
        let f = Poly::new(ring, low.chain([1]).collect());
        let found = f.factor().unwrap();
        assert_eq!(expand(ring, found.factors()), f);
        assert_eq!(f.factor_by(Berlekamp).unwrap(), found);
        assert!(
            found
                .factors()
                .iter()
                .all(|(f, _)| f.is_irreducible().unwrap())
        );
    });
}

#[test]
fn many_roots_come_back_whether_or_not_they_are_simple_or_all() {
    let primes = [
        &PRIMES[1..],
        &FOURIER_PRIMES,
        &[257, 7681, 65537, 998_244_353],
    ]
    .concat();
    for_each_route(24, |engine, rng| {
        let p = *primes.choose(rng).unwrap();
        let (ring, count) = (
            &Zn::with_engine(p, engine).unwrap(),
            rng.random_range(0..150),
        );
        let mut roots = residues(rng, p, count);
        let mut factors: Factors = (roots
            .iter()
            .map(|r| (Poly::new(ring, vec![ring.neg(r), 1]), 1)))
        .collect();
        factors
            .extend((0..rng.random_range(0..3)).map(|i| (random_irreducible(ring, rng, 2 + i), 1)));
        roots.sort_unstable();
        roots.dedup();
        assert_eq!(expand(ring, &factors).roots().unwrap(), roots, "modulo {p}");
    });
}

#[test]
fn the_first_irreducible_and_the_count_match_a_search() {
    for (p, most) in [(2, 9), (3, 6), (5, 4), (37, 2)] {
        let ring = &Zn::new(p).unwrap();
        for degree in 1..=most {
            let all: Vec<_> = (monic_polynomials(ring, degree)
                .filter(|f| matches!(trial_division(f)[..], [(_, 1)])))
            .collect();
            assert!(
                monic_polynomials(ring, degree)
                    .filter(|f| f.is_irreducible().unwrap())
                    .eq(all.clone())
            );
            assert_eq!(Poly::irreducible(ring, degree as usize).unwrap(), all[0]);
            assert_eq!(
                Poly::count_irreducibles(ring, degree as usize).unwrap(),
                all.len().into()
            );
        }
    }
}

#[test]
fn factors_of_equal_degree_do_not_pass_for_irreducible() {
    for_each_route(3, |engine, rng| {
        let ring = &Zn::with_engine(*PRIMES[..5].choose(rng).unwrap(), engine).unwrap();
        let degree = rng.random_range(9..20);
        let factors =
            (0..rng.random_range(2..4)).map(|_| (random_irreducible(ring, rng, degree), 1));
        assert!(
            !expand(ring, &factors.collect::<Vec<_>>())
                .is_irreducible()
                .unwrap()
        );
    });
}

#[test]
fn bad_input_gets_its_error() {
    let f = Poly::new(&Zn::new(15).unwrap(), vec![1, 0, 1]);
    let errors = [
        f.factor().err(),
        f.squarefree().err(),
        f.roots().err(),
        f.is_irreducible().err(),
    ];
    assert!(
        errors
            .into_iter()
            .all(|error| error == Some(Error::not_prime(15u8)))
    );

    let (ring, z) = (&Zn::new(7).unwrap(), Integers::new().unwrap());
    let zero = Poly::zero(ring);
    let errors = [
        zero.factor().err(),
        zero.roots().err(),
        z.factor(&0.into()).err(),
    ];
    assert!(
        errors
            .iter()
            .all(|error| matches!(error, Some(Error::InvalidArgument { .. })))
    );
    assert_eq!(zero.is_irreducible(), Ok(false));
    assert!(matches!(
        Poly::irreducible(ring, 0),
        Err(Error::NoSolution { .. })
    ));
    assert!(matches!(
        Poly::irreducible(ring, usize::MAX),
        Err(Error::LimitExceeded { .. })
    ));
    assert!(matches!(
        Poly::count_irreducibles(ring, usize::MAX),
        Err(Error::LimitExceeded { .. })
    ));
}

/// Over a ring that is no field, and on zeros and constants, each method gives an answer or an error
/// whose factor is a true one.
#[test]
fn bad_input_is_answered_or_refused() {
    use crate::Error;
    use crate::poly::PolyModulus;
    crate::testing::for_each_route(1500, |engine, rng| {
        let n = [2, 4, 6, 9, 12, 35, 1 << 63, u64::MAX][rng.random_range(0..8)];
        let ring = &Zn::with_engine(n, engine).unwrap();
        let [a, b, f] = [(); 3].map(|()| {
            let len = rng.random_range(0..24) >> rng.random_range(0..5);
            crate::testing::polynomial(rng, ring, len)
        });
        let (i, j, c) = (rng.random_range(0..8), rng.random_range(0..8), rng.random());
        let (points, pairs) = (
            a.coefficients(),
            [(a.clone(), b.clone()), (a.clone(), f.clone())],
        );
        let modulus = PolyModulus::new(&f);
        let modulus = || modulus.as_ref().map_err(Error::clone);
        let errors = [
            a.div_rem(&b).err(),
            a.gcd(&b).err(),
            a.xgcd(&b).err(),
            a.inv_mod(&b).err(),
            a.remainder_below(&b, i).err(),
            a.resultant(&b).err(),
            a.discriminant().err(),
            a.inverse_series(i).err(),
            a.rational_reconstruction(&b, i).err(),
            a.pade(i, j).err(),
            a.pade(usize::MAX, usize::MAX).err(),
            a.compose(&b).err(),
            a.remainders(&[b.clone(), f.clone()]).err(),
            a.evaluate_geometric(&c, &(j as u64), i).err(),
            a.evaluate_geometric(&c, &c, usize::MAX).err(),
            a.factor().err(),
            a.squarefree().err(),
            a.roots().err(),
            a.is_irreducible().err(),
            Poly::crt(ring, &pairs).err(),
            Poly::berlekamp_massey(ring, points).err(),
            Poly::interpolate(ring, points, points).err(),
            Poly::interpolate_rational(ring, points, points, i).err(),
            Poly::interpolate_geometric(ring, &c, &(j as u64), points).err(),
            Poly::irreducible(ring, i).err(),
            Poly::count_irreducibles(ring, usize::MAX).err(),
            modulus()
                .and_then(|f| f.pow(&a, &(i as i64 - 4).into()))
                .err(),
            modulus().and_then(|f| f.compose(&a, &b)).err(),
            modulus()
                .and_then(|f| f.project_powers(points, &b, i))
                .err(),
            modulus().and_then(|f| f.minpoly(&a)).err(),
        ];
        for error in errors.into_iter().flatten() {
            match error {
                Error::NotInvertible { factor } => {
                    let factor = u64::try_from(factor).unwrap();
                    assert!(factor > 1 && n % factor == 0, "{factor} of {n}");
                }
                Error::NotPrime { .. } => assert_ne!(n, 2),
                _ => {}
            }
        }
    });
}
