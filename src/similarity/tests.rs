//! Both polynomials against their definitions.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::engine::Random;
use crate::matrix::CharpolyAlgorithm::{BlockKrylov, Hessenberg, KellerGehrig};
use crate::matrix::tests::{awkward, berkowitz, naive_product};
use crate::testing::{PRIMES, for_each_route, moduli};
use crate::{Error, Matrix, Zn};

/// An awkward matrix, or a similar one to several copies of it beside another.
fn square(rng: &mut Random, ring: &Zn, most: usize) -> Matrix<Zn> {
    let (n, copies) = (rng.random_range(0..most), rng.random_range(1..4));
    let size = rng.random_range(0..=n / copies);
    let (block, mut entries) = (
        awkward(rng, ring, size, size),
        awkward(rng, ring, n, n).into_entries(),
    );
    for (at, entry) in entries.iter_mut().enumerate() {
        let (i, j) = (at / n, at % n);
        if copies > 1 && i.min(j) < copies * size {
            *entry = block.view().row(i % size)[j % size] * u64::from(i / size == j / size);
        }
    }
    let (a, change) = (
        Matrix::new(ring, n, n, entries).unwrap(),
        awkward(rng, ring, n, n),
    );
    match change.inverse() {
        Ok(inverse) => naive_product(&naive_product(&change, &a), &inverse),
        Err(_) => a,
    }
}

#[test]
fn every_algorithm_gives_the_characteristic_polynomial() {
    let moduli = [
        &moduli()[..],
        &PRIMES.repeat(5),
        &[8, 9, 12, 36, 720, 6u64.pow(20)].repeat(4),
    ]
    .concat();
    for_each_route(200, |engine, rng| {
        let ring = &Zn::with_engine(*moduli.choose(rng).unwrap(), engine).unwrap();
        let a = square(rng, ring, 40);
        let f = a.charpoly().unwrap();
        assert!(f.coefficients().iter().rev().eq(&berkowitz(&a)), "{a:?}");
        for algorithm in [Hessenberg, BlockKrylov, KellerGehrig] {
            match algorithm == Hessenberg || ring.is_field() {
                true => assert_eq!(a.charpoly_by(algorithm).as_ref(), Ok(&f)),
                false => assert!(matches!(
                    a.charpoly_by(algorithm),
                    Err(Error::NotPrime { .. })
                )),
            }
        }
    });
}

#[test]
fn the_minimal_polynomial_is_the_first_relation_among_the_powers() {
    for_each_route(100, |engine, rng| {
        let ring = &Zn::with_engine(*PRIMES.choose(rng).unwrap(), engine).unwrap();
        let a = square(rng, ring, 36);
        let (n, mut powers) = (a.rows(), vec![Matrix::identity(ring, a.rows()).unwrap()]);
        (0..n).for_each(|i| powers.push(a.try_mul(&powers[i]).unwrap()));
        let powers =
            Matrix::from_rows(ring, powers.into_iter().map(Matrix::into_entries).collect());
        let first = powers
            .unwrap()
            .transpose()
            .kernel()
            .unwrap()
            .view()
            .row(0)
            .to_vec();
        assert_eq!(a.minpoly(), Ok(crate::Poly::new(ring, first)));
    });
}
