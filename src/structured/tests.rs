//! Every product and solver against the dense matrix.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::{BlackBox, Cauchy, CauchyLike, Hankel, Toeplitz, ToeplitzLike, Vandermonde};
use crate::engine::{Engine, Random};
use crate::error::{Error, Result};
use crate::sparse::tests::block;
use crate::testing::{PRIMES, for_each_route, integer, residues};
use crate::{Integers, Matrix, Ring, Zn};

fn field(engine: &Engine, rng: &mut Random) -> Zn {
    Zn::with_engine(
        *[&PRIMES[..], &[2, 2, 3, 257]].concat().choose(rng).unwrap(),
        engine,
    )
    .unwrap()
}

fn shape(rng: &mut Random, most: usize) -> [usize; 2] {
    let [rows, columns] =
        [(); 2].map(|()| rng.random_range(0..most) >> (rng.random_range(0..6) / 5 * 4));
    [
        rows,
        if rng.random_range(0..5) == 0 {
            columns
        } else {
            rows
        },
    ]
}

fn tabulate(
    ring: &Zn,
    [rows, columns]: [usize; 2],
    entry: impl Fn(usize, usize) -> u64,
) -> Matrix<Zn> {
    let entries = (0..rows * columns).map(|at| entry(at / columns, at % columns));
    Matrix::new(ring, rows, columns, entries.collect()).unwrap()
}

fn check_products(a: &dyn BlackBox<Zn>, dense: &Matrix<Zn>, rng: &mut Random) {
    let width = rng.random_range(0..4);
    let [x, y] = [a.columns(), a.rows()].map(|rows| block(a.ring(), rows, width, rng));
    assert_eq!(a.to_dense().as_ref(), Ok(dense));
    assert_eq!(a.apply(&x), dense.try_mul(&x));
    assert_eq!(a.apply_transpose(&y), dense.transpose().try_mul(&y));
}

/// `singular` gives the error that is expected in place of the dense matrix's own.
fn check_solver(
    dense: &Matrix<Zn>,
    rng: &mut Random,
    solve: impl Fn(&Matrix<Zn>) -> Result<Matrix<Zn>>,
    singular: impl Fn(Error) -> Error,
) {
    let b = block(dense.ring(), dense.rows(), rng.random_range(0..3), rng);
    let expected = dense.inverse().and_then(|inverse| inverse.try_mul(&b));
    let renamed = |error| {
        if matches!(error, Error::Singular { .. }) {
            singular(error)
        } else {
            error
        }
    };
    assert_eq!(solve(&b), expected.map_err(renamed));
}

/// Lists of nodes that all differ, or fewer if the field is too small.
fn nodes(ring: &Zn, lens: [usize; 3], rng: &mut Random) -> [Vec<u64>; 3] {
    let (p, mut all) = (ring.modulus(), BTreeSet::from([0]));
    let lens = lens.map(|len| len.min((p / 3).min(1000) as usize));
    while all.len() < lens.iter().sum() {
        all.insert(rng.random_range(0..p));
    }
    let mut all = Vec::from_iter(all);
    all.shuffle(rng);
    lens.map(|len| all.split_off(all.len() - len))
}

#[test]
fn toeplitz_and_hankel_match_the_dense_matrix() {
    for_each_route(160, |engine, rng| {
        let (ring, size @ [rows, columns]) =
            (&field(engine, rng), shape(rng, 90).map(|len| len + 1));
        let h = residues(rng, ring.modulus(), rows + columns - 1);
        let hankel = Hankel::new(ring, h[..rows].to_vec(), h[rows - 1..].to_vec()).unwrap();
        let dense = tabulate(ring, size, |i, j| h[i + j]);
        check_products(&hankel, &dense, rng);
        check_solver(&dense, rng, |b| hankel.solve(b), |error| error);

        let row = h[..columns].iter().rev().copied().collect();
        let toeplitz = Toeplitz::new(ring, h[columns - 1..].to_vec(), row).unwrap();
        let dense = tabulate(ring, size, |i, j| h[columns - 1 + i - j]);
        check_products(&toeplitz, &dense, rng);
        check_solver(&dense, rng, |b| toeplitz.solve(b), |error| error);
        let like = ToeplitzLike::from(&toeplitz);
        check_solver(
            &dense,
            rng,
            |b| like.solve(b),
            |_| Error::SingularSystem { order: rows },
        );
    });
}

#[test]
fn vandermonde_and_cauchy_match_the_dense_matrix() {
    for_each_route(80, |engine, rng| {
        let (ring, [rows, columns]) = (&field(engine, rng), shape(rng, 90));
        let [x, y, _] = nodes(ring, [rows, columns, 0], rng);
        let size = [x.len(), y.len()];
        let a = Vandermonde::new(ring, x.clone(), y.len()).unwrap();
        let dense = tabulate(ring, size, |i, j| ring.word().pow(x[i], j as u64));
        check_products(&a, &dense, rng);
        check_solver(&dense, rng, |b| a.solve(b), |error| error);
        if size[0] == size[1] {
            check_solver(
                &dense.transpose(),
                rng,
                |b| a.solve_transpose(b),
                |error| error,
            );
        }
        let a = Cauchy::new(ring, x.clone(), y.clone()).unwrap();
        let dense = tabulate(ring, size, |i, j| {
            ring.inv(&ring.sub(&x[i], &y[j])).unwrap()
        });
        check_products(&a, &dense, rng);
        check_solver(&dense, rng, |b| a.solve(b), |error| error);
    });
}

fn toeplitz_like(ring: &Zn, size: [usize; 2], rng: &mut Random) -> (ToeplitzLike<Zn>, Matrix<Zn>) {
    let width = rng.random_range(0..6);
    let [g, h] = size.map(|rows| block(ring, rows, width, rng));
    let steps = g.try_mul(&h.transpose()).unwrap();
    let entry = |i: usize, j| {
        (0..=i.min(j)).fold(0, |sum, k| ring.add(&sum, steps.get(i - k, j - k).unwrap()))
    };
    let (a, dense) = (
        ToeplitzLike::new(&g, &h).unwrap(),
        tabulate(ring, size, entry),
    );
    for shortest in [a.compress(), ToeplitzLike::from_dense(&dense)].map(Result::unwrap) {
        assert_eq!(Ok(shortest.generators().0.columns()), steps.rank());
        assert_eq!(shortest.to_dense().as_ref(), Ok(&dense));
    }
    (a, dense)
}

fn check_inversion(a: &ToeplitzLike<Zn>, dense: &Matrix<Zn>, rng: &mut Random) {
    check_solver(
        dense,
        rng,
        |b| a.solve(b),
        |_| Error::SingularSystem { order: a.rows() },
    );
    assert_eq!(a.det(), dense.det());
    assert_eq!(
        a.inverse().ok().map(|inverse| inverse.to_dense().unwrap()),
        dense.inverse().ok()
    );
    if a.rows() == a.columns() {
        assert_eq!(a.rank(), dense.rank());
    }
}

#[test]
fn toeplitz_like_matrices_match_the_dense_matrix() {
    for_each_route(48, |engine, rng| {
        let (ring, size) = (&field(engine, rng), shape(rng, 80));
        let (a, dense) = toeplitz_like(ring, size, rng);
        check_products(&a, &dense, rng);
        check_inversion(&a, &dense, rng);
        let (b, other) = toeplitz_like(ring, [size[1], size[0]], rng);
        assert_eq!(
            a.try_add(&b.transpose()).unwrap().to_dense(),
            dense.try_add(&other.transpose())
        );
        check_inversion(
            &a.try_mul(&b).unwrap(),
            &dense.try_mul(&other).unwrap(),
            rng,
        );
    });
}

#[test]
fn inversion_survives_long_runs_of_vanishing_minors() {
    for_each_route(10, |engine, rng| {
        let (ring, n) = (&field(engine, rng), rng.random_range(100..200));
        // A cyclic shift has no regular leading block but the whole. Without its wrap it is singular.
        let (shift, mut column, mut row) = (rng.random_range(1..n), vec![0; n], vec![0; n]);
        (column[shift], row[n - shift]) = (1, rng.random_range(0..3).min(1));
        let a = Toeplitz::new(ring, column, row).unwrap();
        check_inversion(&(&a).into(), &a.to_dense().unwrap(), rng);
    });
}

#[test]
fn cauchy_like_matrices_match_the_dense_matrix() {
    for_each_route(80, |engine, rng| {
        let (ring, [rows, columns]) = (&field(engine, rng), shape(rng, 60));
        let [x, y, z] = nodes(ring, [rows, columns, 5], rng);
        let width = rng.random_range(0..5);
        let [g, h, k] = [&x, &y, &z].map(|list| block(ring, list.len(), width, rng));
        let above = g.try_mul(&h.transpose()).unwrap();
        let entry = |i, j| {
            ring.mul(
                above.get(i, j).unwrap(),
                &ring.inv(&ring.sub(&x[i], &y[j])).unwrap(),
            )
        };
        let dense = tabulate(ring, [x.len(), y.len()], entry);
        let a = CauchyLike::new(x.clone(), y.clone(), &g, &h).unwrap();
        check_products(&a, &dense, rng);
        check_solver(
            &dense,
            rng,
            |b| a.solve(b),
            |_| Error::SingularSystem { order: x.len() },
        );
        match dense.inverse() {
            Ok(inverse) => check_products(&a.inverse().unwrap(), &inverse, rng),
            Err(_) => assert!(a.inverse().is_err()),
        }
        for shortest in
            [a.compress(), CauchyLike::from_dense(x, y.clone(), &dense)].map(Result::unwrap)
        {
            assert_eq!(Ok(shortest.generators().1.columns()), above.rank());
            assert_eq!(shortest.to_dense().as_ref(), Ok(&dense));
        }
        let b = CauchyLike::new(y, z, &h, &k).unwrap();
        assert_eq!(
            a.try_mul(&b).unwrap().to_dense(),
            dense.try_mul(&b.to_dense().unwrap())
        );
    });
}

#[test]
fn systems_over_the_integers_match_the_dense_matrix() {
    for_each_route(32, |engine, rng| {
        let (z, n) = (&Integers::with_engine(engine), rng.random_range(1..14));
        let bits = *[1, 1, 6, 80].choose(rng).unwrap();
        let mut draw = |len| Vec::<BigInt>::from_iter((0..len).map(|_| integer(rng, bits)));
        let [b, g, h] = [(); 3].map(|()| Matrix::new(z, n, 2, draw(2 * n)).unwrap());
        let expected =
            |a: &dyn BlackBox<Integers>| a.to_dense()?.inverse()?.try_mul(&b.clone().into());
        let values = draw(2 * n - 1);
        let hankel = Hankel::new(z, values[..n].to_vec(), values[n - 1..].to_vec()).unwrap();
        assert_eq!(hankel.solve(&b), expected(&hankel));
        let row = values[..n].iter().rev().cloned().collect();
        let toeplitz = Toeplitz::new(z, values[n - 1..].to_vec(), row).unwrap();
        assert_eq!(toeplitz.solve(&b), expected(&toeplitz));
        let like = ToeplitzLike::new(&g, &h).unwrap();
        assert_eq!(
            like.solve(&b),
            expected(&like).map_err(|_| Error::SingularSystem { order: n })
        );
    });
}

#[test]
fn coinciding_nodes_are_named() {
    let ring = &Zn::new(101).unwrap();
    let coinciding = |first, second| Some(Error::CoincidingNodes { first, second });
    let b = Matrix::new(ring, 3, 1, vec![1, 2, 3]).unwrap();
    assert_eq!(
        Cauchy::new(ring, vec![1, 2, 3], vec![4, 104, 5]).err(),
        coinciding(("x", 2), ("y", 1))
    );
    let a = Cauchy::new(ring, vec![1, 2, 3], vec![4, 5, 4]).unwrap();
    assert_eq!(a.solve(&b).err(), coinciding(("y", 0), ("y", 2)));
    assert_eq!(
        CauchyLike::from(a).solve(&b).err(),
        coinciding(("y", 0), ("y", 2))
    );
    let a = Vandermonde::new(ring, vec![7, 8, 8], 3).unwrap();
    assert_eq!(
        a.solve(&b),
        Err(Error::RepeatedPoint {
            first: 1,
            second: 2
        })
    );
    assert!(Toeplitz::new(ring, vec![1, 2], vec![3, 4]).is_err());
    assert!(Hankel::new(ring, vec![1], vec![]).is_err());
    let blocked = Cauchy::new(&Zn::new(15).unwrap(), vec![1], vec![4]).err();
    assert_eq!(blocked, Some(Error::not_invertible(3u8)));
}
