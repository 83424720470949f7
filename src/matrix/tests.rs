//! Products and elimination against their definitions.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::{Matrix, MulAlgorithm, multiply};
use crate::engine::Random;
use crate::testing::{PRIMES, engines, for_each_route, integer, moduli, residues, rng};
use crate::view::{Update, ViewMut};
use crate::{Error, Integers, Limits, Ring, Zn};

pub(crate) fn naive_product<R: Ring>(a: &Matrix<R>, b: &Matrix<R>) -> Matrix<R> {
    let (ring, columns) = (a.ring(), b.columns());
    let entry = |at: usize| {
        let terms = a.view().row(at / columns).iter().enumerate();
        terms.fold(ring.zero(), |sum, (k, x)| {
            ring.add(&sum, &ring.mul(x, &b.view().row(k)[at % columns]))
        })
    };
    Matrix::new(
        ring,
        a.rows(),
        columns,
        (0..a.rows() * columns).map(entry).collect(),
    )
    .unwrap()
}

fn dense(rng: &mut Random, ring: &Zn, rows: usize, columns: usize) -> Matrix<Zn> {
    Matrix::new(
        ring,
        rows,
        columns,
        residues(rng, ring.modulus(), rows * columns),
    )
    .unwrap()
}

/// A matrix that may be dense, sparse, of low rank, triangular, nilpotent, scalar or a permutation.
pub(crate) fn awkward(rng: &mut Random, ring: &Zn, rows: usize, columns: usize) -> Matrix<Zn> {
    let (style, rank) = (
        rng.random_range(0..10),
        rng.random_range(0..=rows.min(columns)),
    );
    let (scalar, mut places) = (rng.random_range(0..ring.modulus()), Vec::from_iter(0..rows));
    places.shuffle(rng);
    let a = match style {
        0 | 1 => naive_product(
            &dense(rng, ring, rows, rank),
            &dense(rng, ring, rank, columns),
        ),
        _ => dense(rng, ring, rows, columns),
    };
    let mut entries = a.into_entries();
    for (at, entry) in entries.iter_mut().enumerate() {
        let (i, j) = (at / columns, at % columns);
        *entry = match style {
            2 => u64::from(places[i] == j),
            3 if i >= j => 0,
            4 if places[i] > j => 0,
            5 => scalar * u64::from(i == j),
            6 => rng.random_range(0..ring.modulus()),
            _ => *entry,
        };
    }
    Matrix::new(ring, rows, columns, entries).unwrap()
}

/// The characteristic polynomial's coefficients, descending, by Berkowitz's division-free formula.
pub(crate) fn berkowitz<R: Ring>(a: &Matrix<R>) -> Vec<R::Elem> {
    let (ring, a) = (a.ring(), a.view());
    let dot = |x: &[R::Elem], y: &[R::Elem]| {
        (x.iter().zip(y)).fold(ring.zero(), |sum, (x, y)| ring.add(&sum, &ring.mul(x, y)))
    };
    (0..a.rows).fold(vec![ring.one()], |f, k| {
        let mut series = vec![ring.one(), ring.neg(&a.row(k)[k])];
        let mut v = Vec::from_iter((0..k).map(|i| a.row(i)[k].clone()));
        for _ in 0..k {
            series.push(ring.neg(&dot(a.row(k), &v)));
            v = (0..k).map(|i| dot(a.row(i), &v)).collect();
        }
        series.reverse();
        (0..k + 2).map(|i| dot(&f, &series[k + 1 - i..])).collect()
    })
}

/// The reduced echelon form and its pivots' columns, by the textbook's elimination.
fn naive_rref(a: &Matrix<Zn>) -> (Vec<u64>, Vec<usize>) {
    let (ring, mut pivots) = (a.ring(), Vec::new());
    let mut rows = Vec::from_iter((0..a.rows()).map(|i| a.view().row(i).to_vec()));
    for j in 0..a.columns() {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&i| rows[i][j] != 0) else {
            continue;
        };
        rows.swap(rank, found);
        let inverse = ring.inv(&rows[rank][j]).unwrap();
        let own = Vec::from_iter(rows[rank].iter().map(|c| ring.mul(c, &inverse)));
        for row in &mut rows {
            let multiple = row[j];
            (row.iter_mut().zip(&own)).for_each(|(x, y)| *x = ring.sub(x, &ring.mul(y, &multiple)));
        }
        rows[rank] = own;
        pivots.push(j);
    }
    (rows.concat(), pivots)
}

const NAMED: [MulAlgorithm; 4] = [
    MulAlgorithm::Classical,
    MulAlgorithm::Strassen,
    MulAlgorithm::Winograd,
    MulAlgorithm::Waksman,
];

#[test]
fn products_match_the_definition() {
    let mut moduli = moduli();
    moduli.extend([4095, 4096, 4097, (1 << 51) - 1, 1 << 51, (1 << 51) + 1]);
    for_each_route(300, |engine, rng| {
        let ring = &Zn::with_engine(*moduli.choose(rng).unwrap(), engine).unwrap();
        let [m, k, n] =
            [50, 90, 70].map(|most| rng.random_range(0..most) >> (rng.random_range(0..5) / 4 * 4));
        let (a, b, old) = (
            dense(rng, ring, m, k),
            dense(rng, ring, k, n),
            dense(rng, ring, m, n),
        );
        let product = naive_product(&a, &b);
        assert_eq!(a.try_mul(&b).unwrap(), product, "{ring}");
        assert_eq!(
            a.mul_by(&b, *NAMED.choose(rng).unwrap()).unwrap(),
            product,
            "{ring}"
        );
        for (update, expected) in [
            (Update::Set, Ok(product.clone())),
            (Update::Add, old.try_add(&product)),
            (Update::Sub, old.try_sub(&product)),
        ] {
            let mut out = old.entries().to_vec();
            multiply(
                ring,
                ViewMut::new(&mut out[..], m, n),
                a.view(),
                b.view(),
                update,
            );
            assert_eq!(out, expected.unwrap().entries(), "{ring}");
        }
    });
}

#[test]
fn named_products_work_over_the_integers() {
    let (z, rng) = (&Integers::new().unwrap(), &mut rng(1));
    for algorithm in NAMED.repeat(20) {
        let [m, k, n] = [(); 3].map(|()| rng.random_range(0..7));
        let [a, b] = [(m, k), (k, n)].map(|(rows, columns)| {
            Matrix::new(
                z,
                rows,
                columns,
                (0..rows * columns).map(|_| integer(rng, 100)).collect(),
            )
            .unwrap()
        });
        assert_eq!(a.mul_by(&b, algorithm).unwrap(), naive_product(&a, &b));
    }
}

#[test]
fn elimination_matches_the_textbook() {
    for_each_route(200, |engine, rng| {
        let ring = &Zn::with_engine(*PRIMES.choose(rng).unwrap(), engine).unwrap();
        let [m, n, sides] =
            [45, 45, 4].map(|most| rng.random_range(0..most) >> (rng.random_range(0..5) / 4 * 4));
        let a = awkward(rng, ring, m, n);
        let ((rref, columns), rows) = (naive_rref(&a), naive_rref(&a.transpose()).1);
        assert_eq!(a.rref().unwrap().entries(), rref);
        assert_eq!(a.rank(), Ok(rows.len()));
        assert_eq!(a.rank_profiles(), Ok((rows, columns.clone())));

        let (kernel, free) = (
            a.kernel().unwrap(),
            Vec::from_iter((0..n).filter(|j| !columns.contains(j))),
        );
        assert_eq!(
            Ok(naive_product(&a, &kernel.transpose())),
            Matrix::zero(ring, m, free.len())
        );
        assert_eq!(
            Ok(kernel.select(&Vec::from_iter(0..free.len()), &free)),
            Matrix::identity(ring, free.len())
        );

        let reachable = naive_product(&a, &dense(rng, ring, n, sides));
        assert_eq!(naive_product(&a, &a.solve(&reachable).unwrap()), reachable);
        let any = dense(rng, ring, m, sides);
        let first = |rows| {
            [&a, &any].map(|a| a.select(&Vec::from_iter(0..rows), &Vec::from_iter(0..a.columns())))
        };
        let solvable = |[a, b]: [Matrix<Zn>; 2]| {
            let joined = [a.transpose().entries(), b.transpose().entries()].concat();
            let joined = Matrix::new(ring, n + sides, a.rows(), joined).unwrap();
            naive_rref(&joined).1.len() == naive_rref(&a).1.len()
        };
        match a.solve(&any) {
            Ok(x) => assert_eq!(naive_product(&a, &x), any),
            Err(Error::Inconsistent { row }) => {
                assert!(solvable(first(row)) && !solvable(first(row + 1)))
            }
            Err(other) => panic!("{other}"),
        }
    });
}

#[test]
fn determinants_and_inverses_work_modulo_anything() {
    let moduli = [
        &moduli()[..],
        &PRIMES,
        &[8, 9, 12, 36, 64, 720, 3u64.pow(40), 6u64.pow(20)].repeat(4),
    ]
    .concat();
    for_each_route(300, |engine, rng| {
        let (ring, n) = (
            &Zn::with_engine(*moduli.choose(rng).unwrap(), engine).unwrap(),
            rng.random_range(0..24),
        );
        let a = awkward(rng, ring, n, n);
        let det = berkowitz(&-&a)[n];
        assert_eq!(a.det(), Ok(det), "{a:?}");
        match a.inverse() {
            Ok(inverse) => {
                assert_eq!(Ok(naive_product(&a, &inverse)), Matrix::identity(ring, n));
                assert_eq!(a.solve(&Matrix::identity(ring, n).unwrap()), Ok(inverse));
            }
            Err(Error::Singular { .. }) => assert_eq!(det, 0),
            Err(Error::NotInvertible { factor }) => {
                let factor = u64::try_from(factor).unwrap();
                assert!(
                    factor > 1
                        && det.is_multiple_of(factor)
                        && ring.modulus().is_multiple_of(factor)
                );
            }
            Err(other) => panic!("{other}"),
        }
    });
}

#[test]
fn bad_shapes_are_named() {
    let engine = engines()[0]
        .clone()
        .with_limits(Limits::default().with_entries(100));
    let ring = &Zn::with_engine(7, &engine).unwrap();
    let message = |result: crate::Result<Matrix<Zn>>| result.unwrap_err().to_string();
    let (wide, tall) = (
        Matrix::zero(ring, 2, 30).unwrap(),
        Matrix::zero(ring, 30, 2).unwrap(),
    );
    let singular = Matrix::new(ring, 3, 3, vec![1, 2, 3, 2, 4, 6, 0, 0, 1]).unwrap();
    assert_eq!(
        message(Matrix::from_rows(ring, vec![vec![1], vec![2, 3]])),
        "ragged rows: row 2 has 2 entries, and the first has 1"
    );
    assert_eq!(
        message(wide.try_mul(&wide)),
        "the shapes 2 x 30 and 2 x 30 do not fit"
    );
    assert_eq!(message(wide.pow(2)), "the matrix is 2 x 30, not square");
    assert_eq!(
        message(singular.inverse()),
        "the matrix is singular: row 2 depends on those before it"
    );
    for result in [
        tall.try_mul(&wide),
        wide.kernel(),
        Matrix::zero(ring, usize::MAX, 0),
        Matrix::identity(ring, usize::MAX),
    ] {
        assert_eq!(message(result), "past the entries limit of 100");
    }
}

#[test]
fn powers_over_the_integers_stop_at_the_limit_and_no_sooner() {
    let matrix = |entries: [i64; 4]| {
        Matrix::new(
            &Integers::new().unwrap(),
            2,
            2,
            entries.map(Into::into).into(),
        )
        .unwrap()
    };
    assert_eq!(
        matrix([1, 1, 0, 1]).pow(1 << 62),
        Ok(matrix([1, 1 << 62, 0, 1]))
    );
    assert_eq!(
        matrix([0, -1, 1, 0]).pow(u64::MAX),
        Ok(matrix([0, 1, -1, 0]))
    );
    assert_eq!(matrix([1, 1, 1, 0]).pow(0), Ok(matrix([1, 0, 0, 1])));
    assert!(matches!(
        matrix([1, 1, 1, 0]).pow(1 << 62),
        Err(Error::LimitExceeded { .. })
    ));
}
