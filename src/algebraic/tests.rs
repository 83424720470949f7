//! Composed sums and products against resultants, and zero tests against planted factors.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{Algebra, ZeroTest};
use crate::bivariate::{Bivariate, EliminationRing};
use crate::poly::integer_tests::{random, rational, small};
use crate::testing::{PRIMES, for_each_route, polynomial};
use crate::{Error, Integers, Poly, RationalPoly, Ring, Zn};

/// Res_y(f(y), g(x - y)), and Res_y(f(y), y^n · g(x/y)) with g's factors x set aside.
fn resultants<R: EliminationRing>(f: &Poly<R>, g: &Poly<R>) -> [Poly<R>; 2] {
    let (ring, n) = (f.ring(), g.degree().unwrap());
    let of = |terms: Vec<_>| Bivariate::from_terms(ring, terms).unwrap();
    let difference = of(vec![(1, 0, ring.one()), (0, 1, ring.neg(&ring.one()))]);
    let shifted = g
        .coefficients()
        .iter()
        .rev()
        .fold(Bivariate::zero(ring), |sum, c| {
            sum.try_mul(&difference)
                .unwrap()
                .try_add(&of(vec![(0, 0, c.clone())]))
                .unwrap()
        });
    let scaled = of(g.terms().map(|(i, c)| (i, n - i, c.clone())).collect());
    let f = of(f.terms().map(|(j, c)| (0, j, c.clone())).collect());
    [shifted, scaled].map(|g| f.resultant(&g).unwrap())
}

#[test]
fn modulo_primes_they_are_resultants() {
    for_each_route(100, |engine, rng| {
        let p = *[&PRIMES[..4], &[7, 11, 101], &PRIMES]
            .concat()
            .choose(rng)
            .unwrap();
        let ring = &Zn::with_engine(p, engine).unwrap();
        let lens = [(); 2].map(|()| rng.random_range(1..14));
        let [f, g] = lens.map(|len| polynomial(rng, ring, len));
        if f.is_zero() || g.is_zero() {
            return assert!(matches!(
                f.composed_sum(&g),
                Err(Error::InvalidArgument { .. })
            ));
        }
        let monic = |f: Poly<Zn>| Ok(f.scale(&ring.inv(f.coefficients().last().unwrap())?));
        assert_eq!(
            [f.composed_sum(&g), f.composed_product(&g)],
            resultants(&f, &g).map(monic),
            "{f:?}, {g:?}"
        );
    });
    let f = Poly::new(&Zn::new(9).unwrap(), vec![1, 1]);
    assert_eq!(f.composed_product(&f), Err(Error::not_prime(9u8)));
}

#[test]
fn over_q_they_are_resultants() {
    for_each_route(50, |engine, rng| {
        let z = &Integers::with_engine(engine);
        let [f, g] = [(); 2].map(|()| rational(z, rng, 7, 30));
        if !f.is_zero() && !g.is_zero() {
            let expected =
                resultants(f.numerator(), g.numerator()).map(|f| Ok(RationalPoly::monic(f)));
            assert_eq!(
                [f.composed_sum(&g), f.composed_product(&g)],
                expected,
                "{f}, {g}"
            );
        }
    });
}

#[test]
fn a_zero_divisor_splits_the_modulus() {
    for_each_route(30, |engine, rng| {
        let z = &Integers::with_engine(engine);
        // Both are irreducible, by Eisenstein's criterion.
        let [f, g] = [2, 3].map(|p| {
            let low = small(z, &[1]) + random(z, rng, 3, 9) * small(z, &[0, 1]);
            low.scale(&p.into()) + small(z, &[0, 0, 0, 0, 5])
        });
        let algebra = Algebra::new(&(&f * &f * &g).into()).unwrap();
        let [zero, unit] = [&f, &g].map(|f| Algebra::new(&f.clone().into()).unwrap());
        let (a, both) = (rational(z, rng, 4, 9), RationalPoly::from(&f * &g));
        assert_eq!(algebra.zero_test(&(&a * &both)), ZeroTest::Zero);
        if !a.is_zero() {
            assert_eq!(algebra.zero_test(&(&a + &both)), ZeroTest::Unit);
            assert_eq!(
                algebra.zero_test(&(&a * &f.into())),
                ZeroTest::Split { zero, unit }
            );
        }
        let minimal = algebra.minpoly(&a).unwrap();
        assert!(algebra.modulus().compose(&minimal, &a).unwrap().is_zero());
        assert_eq!(minimal.gcd(&minimal.derivative()).degree(), Some(0));
    });
    let z = &Integers::new().unwrap();
    let algebra = Algebra::new(&small(z, &[1, 0, -10, 0, 1]).into()).unwrap();
    let root_of_two = RationalPoly::new(small(z, &[0, -9, 0, 1]), 2.into()).unwrap();
    assert_eq!(
        algebra.minpoly(&root_of_two),
        Ok(small(z, &[-2, 0, 1]).into())
    );
    assert!(Algebra::new(&small(z, &[3]).into()).is_err());
}
