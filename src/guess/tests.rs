use num_bigint::BigInt;
use num_rational::BigRational;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{Guess, Guesser, Kind};
use crate::engine::Engine;
use crate::testing::{for_each_route, horner, integer, rng};
use crate::{Error, Integers, Poly, Result, Ring, Zn};

fn binomial(n: usize, k: usize) -> BigInt {
    (0..k).fold(BigInt::ONE, |c, i| c * (n - i) / (i + 1))
}

fn catalan(n: usize) -> BigInt {
    binomial(2 * n, n) / (n + 1)
}

fn motzkin(n: usize) -> BigInt {
    (0..=n / 2).map(|k| binomial(n, 2 * k) * catalan(k)).sum()
}

fn apery(n: usize) -> BigInt {
    (0..=n)
        .map(|k| (binomial(n, k) * binomial(n + k, k)).pow(2))
        .sum()
}

fn factorial(n: usize) -> BigInt {
    (1..=n).product()
}

fn guess<T: Into<BigRational>>(
    engine: &Engine,
    guesser: &Guesser,
    count: usize,
    term: impl Fn(usize) -> T,
) -> Result<Guess<Integers>> {
    let terms = Vec::from_iter((0..count).map(|n| term(n).into()));
    guesser.over_rationals(&Integers::with_engine(engine), &terms)
}

#[test]
fn finds_the_classical_equations() {
    for_each_route(4, |engine, _| {
        let check = |kind, count, term: &dyn Fn(usize) -> BigRational, expected: &str| {
            let found = guess(engine, &Guesser::new(kind), count, term).unwrap();
            assert_eq!(found.to_string(), expected);
            assert_eq!(found.terms_used() + found.terms_confirmed(), count);
            assert!(found.terms_confirmed() >= 3);
        };
        let (c, m) = (&|n| catalan(n).into(), &|n| motzkin(n).into());
        check(
            Kind::Recurrence,
            8,
            c,
            "(n + 2)*a(n+1) - (4*n + 2)*a(n) = 0",
        );
        check(
            Kind::Hypergeometric,
            90,
            c,
            "(n + 2)*a(n+1) - (4*n + 2)*a(n) = 0",
        );
        check(Kind::Algebraic, 10, c, "x*y^2 - y + 1 = 0");
        check(
            Kind::Differential,
            20,
            c,
            "(4*x^2 - x)*y'' + (10*x - 2)*y' + 2*y = 0",
        );
        check(
            Kind::Recurrence,
            12,
            m,
            "(n + 4)*a(n+2) - (2*n + 5)*a(n+1) - (3*n + 3)*a(n) = 0",
        );
        check(Kind::Algebraic, 14, m, "x^2*y^2 + (x - 1)*y + 1 = 0");
        check(
            Kind::Recurrence,
            20,
            &|n| apery(n).into(),
            "(n^3 + 6*n^2 + 12*n + 8)*a(n+2) - (34*n^3 + 153*n^2 + 231*n + 117)*a(n+1) \
             + (n^3 + 3*n^2 + 3*n + 1)*a(n) = 0",
        );
        let sine = |n: usize| BigRational::new([0, 1, 0, -1][n % 4].into(), factorial(n));
        check(Kind::Differential, 12, &sine, "y'' + y = 0");
        let root = |n| BigRational::new(binomial(2 * n, n), BigInt::from(4).pow(n as u32) * 3);
        check(Kind::Algebraic, 12, &root, "(9*x - 9)*y^2 + 1 = 0");
        check(Kind::Recurrence, 6, &|_| BigInt::ZERO.into(), "a(n) = 0");
    });
}

#[test]
fn prefers_a_lower_order_to_a_lower_degree() {
    // A polynomial is a hypergeometric term, and obeys (S - 1)^21 too.
    let (engine, guesser) = (Engine::shared().unwrap(), Guesser::new(Kind::Recurrence));
    let term = |n: usize| BigInt::from(n).pow(20) + n + 7u8;
    let found = guess(engine, &guesser, 100, term).unwrap();
    assert_eq!((found.order(), found.degree()), (1, 20));
    let found = guess(engine, &guesser.with_max_degree(0), 100, term).unwrap();
    assert_eq!((found.order(), found.degree()), (21, 0));
}

#[test]
fn recovers_random_recurrences() {
    for_each_route(16, |engine, rng| {
        let [order, degree, bits] = [1..4, 0..4, 20..90].map(|range| rng.random_range(range));
        let z = &Integers::with_engine(engine);
        let mut draw = |_| {
            Poly::new(
                z,
                (0..=degree)
                    .map(|_| integer(rng, bits) | BigInt::ONE)
                    .collect(),
            )
        };
        let mut planted = Vec::from_iter((0..=order).map(&mut draw));
        let positive = planted[order].coefficients().iter().map(|c| c * c);
        planted[order] = Poly::new(z, positive.collect());
        let value = |p: &Poly<Integers>, n: usize| {
            (p.coefficients().iter().rev()).fold(BigInt::ZERO, |sum, c| sum * n + c)
        };
        let mut terms = Vec::from_iter(
            (0..order).map(|_| BigRational::from(BigInt::from(rng.random_range(1..1000)))),
        );
        for n in 0..(order + 1) * (degree + 1) + 6 {
            let sum: BigRational = (0..order)
                .map(|i| &terms[n + i] * value(&planted[i], n))
                .sum();
            terms.push(-sum / value(&planted[order], n));
        }
        let found = Guesser::new(Kind::Recurrence)
            .over_rationals(z, &terms)
            .unwrap();
        assert!(found.order() <= order);
        for window in terms.windows(found.order() + 1).enumerate() {
            let products =
                (found.coefficients().iter().zip(window.1)).map(|(p, a)| a * value(p, window.0));
            assert_eq!(products.sum::<BigRational>(), BigInt::ZERO.into());
        }
        for (p, q) in found
            .coefficients()
            .iter()
            .zip(&planted)
            .filter(|_| found.order() == order)
        {
            assert_eq!(p * &planted[order], q * &found.coefficients()[order]);
        }
    });
}

#[test]
fn recovers_random_equations_modulo_a_prime() {
    for_each_route(24, |engine, rng| {
        let p = *[67_108_879, 998_244_353, u64::MAX - 58]
            .choose(rng)
            .unwrap();
        let (ring, [order, degree]) = (
            &Zn::with_engine(p, engine).unwrap(),
            [1..6, 1..9].map(|r| rng.random_range(r)),
        );
        let count = (order + 1) * (degree + 1) + order + 12;
        let mut draw = |_| Vec::from_iter((0..=degree).map(|_| rng.random_range(1..p)));
        let mut rows = Vec::from_iter((0..=order).map(&mut draw));
        let expected = |rows: &[Vec<u64>]| {
            let unit = ring.inv(&rows[order][degree]).unwrap();
            Vec::from_iter(
                rows.iter()
                    .map(|row| Poly::new(ring, row.clone()).scale(&unit)),
            )
        };
        let found = |kind, terms: &[u64]| {
            Guesser::new(kind)
                .over(ring, terms)
                .unwrap()
                .coefficients()
                .to_vec()
        };

        let (planted, mut terms) = (expected(&rows), draw(0));
        terms.resize(order, 1);
        for n in 0..count - order {
            let at = |i: usize| horner(&planted[i], &(n as u64));
            let sum = (0..order).fold(0, |sum, i| ring.sub(&sum, &ring.mul(&at(i), &terms[n + i])));
            terms.push(ring.mul(&sum, &ring.inv(&at(order)).unwrap()));
        }
        assert_eq!(found(Kind::Recurrence, &terms), planted);

        // The root that vanishes at 0, one term at a time.
        rows[0][0] = 0;
        let (planted, mut terms) = (expected(&rows), vec![0]);
        let unit = ring.inv(&planted[1].coefficients()[0]).unwrap();
        for n in 1..count {
            let y = Poly::new(ring, terms.clone());
            let step = |sum: Poly<Zn>, p| sum.mul_range(&y, 0..n + 1).unwrap().try_add(p).unwrap();
            let rest = planted.iter().rev().fold(Poly::zero(ring), step);
            terms.push(ring.neg(&ring.mul(rest.coefficients().get(n).unwrap_or(&0), &unit)));
        }
        assert_eq!(found(Kind::Algebraic, &terms), planted);
    });
}

#[test]
fn tiny_fields_hold_more_terms_back() {
    let ring = &Zn::new(2).unwrap();
    let thue_morse = Vec::from_iter((0..60u64).map(|n| u64::from(n.count_ones() % 2)));
    let found = Guesser::new(Kind::Algebraic)
        .over(ring, &thue_morse)
        .unwrap();
    assert_eq!(
        found.to_string(),
        "(x^3 + x^2 + x + 1)*y^2 + (x^2 + 1)*y + x = 0"
    );
    assert_eq!(found.terms_confirmed(), 24);
    let noise = Vec::from_iter((0..200).map(|seed| rng(seed).random_range(0..2)));
    for kind in [Kind::Recurrence, Kind::Differential, Kind::Algebraic] {
        assert!(
            Guesser::new(kind)
                .over(ring, &noise)
                .unwrap_err()
                .is_mathematical()
        );
    }
}

#[test]
fn refuses_what_the_terms_do_not_show() {
    let engine = Engine::shared().unwrap();
    let message = |guesser: Guesser, count, term: &dyn Fn(usize) -> BigInt| match guess(
        engine, &guesser, count, term,
    ) {
        Err(Error::NoSolution { reason }) => reason,
        other => panic!("{other:?}"),
    };
    let recurrence = || Guesser::new(Kind::Recurrence);
    assert!(message(recurrence(), 3, &catalan).starts_with("too few terms: of 3"));
    assert!(message(recurrence(), 0, &catalan).starts_with("too few terms"));
    assert!(
        message(recurrence().with_confirming_terms(usize::MAX), 9, &catalan).starts_with("too few")
    );
    assert!(message(recurrence().with_max_degree(2), 40, &apery).contains("degree 2 at order 1"));
    assert!(message(Guesser::new(Kind::Hypergeometric), 40, &motzkin).contains("orders 0 to 1"));
    // One wrong term, at the very end.
    let spoiled = |n| catalan(n) + u8::from(n == 29);
    let squares = |n: usize| BigInt::from(u8::from(n.isqrt().pow(2) == n));
    let late = |n: usize| {
        if n < 5 {
            BigInt::ZERO
        } else {
            BigInt::from(n).pow(n as u32)
        }
    };
    for kind in [Kind::Recurrence, Kind::Differential, Kind::Algebraic] {
        for (count, term) in [
            (30, &spoiled as &dyn Fn(usize) -> BigInt),
            (62, &squares),
            (40, &late),
        ] {
            assert!(
                message(Guesser::new(kind), count, term).starts_with("no "),
                "{kind:?}"
            );
        }
    }
    let none = Guesser::new(Kind::Hypergeometric).with_orders(2..=usize::MAX);
    assert!(matches!(
        guess(engine, &none, 20, catalan),
        Err(Error::InvalidArgument { .. })
    ));
    assert!(matches!(
        recurrence().over(&Zn::new(6).unwrap(), &[1; 9]),
        Err(Error::NotPrime { .. })
    ));
}
