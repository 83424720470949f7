//! Every route against textbook algorithms, on matrices that are awkward for modular methods.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::{IntegerMatrix, RationalMatrix};
use crate::engine::{Engine, Random};
use crate::matrix::tests::{berkowitz, naive_product};
use crate::matrix::{DetAlgorithm, SolveAlgorithm};
use crate::multimod::matrix_primes;
use crate::testing::{engines, for_each_route, integer, rng};
use crate::{Error, Integers, Limits, Matrix, Ring};

const DETS: [DetAlgorithm; 3] = [
    DetAlgorithm::Bareiss,
    DetAlgorithm::Modular,
    DetAlgorithm::Divisor,
];
const SOLVERS: [SolveAlgorithm; 3] = [
    SolveAlgorithm::Bareiss,
    SolveAlgorithm::Modular,
    SolveAlgorithm::Dixon,
];

fn build(
    z: &Integers,
    [m, n]: [usize; 2],
    mut entry: impl FnMut(usize, usize) -> BigInt,
) -> IntegerMatrix {
    Matrix::new(
        z,
        m,
        n,
        (0..m * n).map(|at| entry(at / n, at % n)).collect(),
    )
    .unwrap()
}

fn dense(rng: &mut Random, z: &Integers, shape: [usize; 2], bits: usize) -> IntegerMatrix {
    build(z, shape, |_, _| match bits {
        ..=62 => rng.random_range(-(1i64 << bits)..=1 << bits).into(),
        _ => integer(rng, bits),
    })
}

fn triangular(rng: &mut Random, z: &Integers, n: usize, diagonal: i32) -> IntegerMatrix {
    build(z, [n, n], |i, j| match i.cmp(&j) {
        std::cmp::Ordering::Less => rng.random_range(-2..=2).into(),
        order => (diagonal * i32::from(order.is_eq())).into(),
    })
}

fn unimodular(rng: &mut Random, z: &Integers, n: usize) -> IntegerMatrix {
    naive_product(
        &triangular(rng, z, n, -1).transpose(),
        &triangular(rng, z, n, 1),
    )
}

/// Sylvester's Hadamard matrix, if the order is a power of two.
fn hadamard(z: &Integers, shape: [usize; 2]) -> IntegerMatrix {
    build(z, shape, |i, j| {
        (1 - (i & j).count_ones() as i32 % 2 * 2).into()
    })
}

fn awkward(rng: &mut Random, z: &Integers, shape @ [m, n]: [usize; 2]) -> IntegerMatrix {
    let bits = [0, 1, 8, 31, 50, 62, 64, 130][rng.random_range(0..8)];
    let primes = matrix_primes::primes(z.engine(), 0..12);
    let unlucky = |rng: &mut Random| -> BigInt {
        let count = rng.random_range(0..4);
        (0..count)
            .map(|_| BigInt::from(primes[rng.random_range(0..12) / 4 * rng.random_range(0..5)]))
            .product()
    };
    match rng.random_range(0..12) {
        0 => {
            let rank = rng.random_range(0..=m.min(n));
            naive_product(
                &dense(rng, z, [m, rank], bits % 3),
                &dense(rng, z, [rank, n], bits),
            )
        }
        1 => build(z, shape, |_, _| {
            integer(rng, bits) * u8::from(rng.random_range(0..4) == 0)
        }),
        2 => build(z, shape, |_, _| {
            let bits = if rng.random_range(0..9) == 0 { 700 } else { 3 };
            integer(rng, bits)
        }),
        3 => hadamard(z, shape).scale(&integer(rng, bits)),
        4 => build(z, shape, |_, _| unlucky(rng) * rng.random_range(-2..=2)),
        5 => {
            let (mut places, scale) = (Vec::from_iter(0..m.max(n)), integer(rng, bits));
            places.shuffle(rng);
            build(z, shape, |i, j| &scale * u8::from(places[i] == j))
        }
        // Invariant factors that are 1, small, unlucky, or long and repeated.
        6..=8 => {
            let (style, long) = (rng.random_range(0..4), integer(rng, 90));
            let core = build(z, shape, |i, j| match style {
                _ if i != j => BigInt::ZERO,
                0 => BigInt::ONE,
                1 => rng.random_range(0..13).into(),
                2 => unlucky(rng),
                _ => &long * rng.random_range(1..4),
            });
            naive_product(
                &naive_product(&unimodular(rng, z, m), &core),
                &unimodular(rng, z, n),
            )
        }
        _ => dense(rng, z, shape, bits),
    }
}

fn any_shape(rng: &mut Random, most: usize) -> [usize; 2] {
    let [m, n] = [(); 2].map(|()| rng.random_range(0..=most));
    if rng.random() { [m, m] } else { [m, n] }
}

/// The Hermite form by Euclid's algorithm on rows, beside its pivots' columns.
fn naive_hnf(a: &IntegerMatrix) -> (IntegerMatrix, Vec<usize>) {
    let mut rows = Vec::from_iter((0..a.rows()).map(|i| a.view().row(i).to_vec()));
    let mut pivots = Vec::new();
    for j in 0..a.columns() {
        let k = pivots.len();
        while let Some(least) = (k..rows.len())
            .filter(|&i| !rows[i][j].is_zero())
            .min_by_key(|&i| rows[i][j].abs())
        {
            rows.swap(k, least);
            let pivot = Vec::from_iter(rows[k].iter().map(|x| x * rows[k][j].signum()));
            for row in &mut rows {
                let q = row[j].div_floor(&pivot[j]);
                row.iter_mut().zip(&pivot).for_each(|(x, y)| *x -= &q * y);
            }
            rows[k] = pivot;
            if rows[k + 1..].iter().all(|row| row[j].is_zero()) {
                pivots.push(j);
                break;
            }
        }
    }
    (
        build(a.ring(), [a.rows(), a.columns()], |i, j| rows[i][j].clone()),
        pivots,
    )
}

/// The column rank profile, by fraction-free elimination.
fn naive_profile(a: &IntegerMatrix) -> Vec<usize> {
    let mut rows = Vec::from_iter((0..a.rows()).map(|i| a.view().row(i).to_vec()));
    let (mut pivots, mut last) = (Vec::new(), BigInt::ONE);
    for j in 0..a.columns() {
        if let Some(at) = rows.iter().position(|row| !row[j].is_zero()) {
            let pivot = rows.swap_remove(at);
            for row in &mut rows {
                let c = row[j].clone();
                (row.iter_mut().zip(&pivot))
                    .for_each(|(x, y)| *x = (&*x * &pivot[j] - &c * y) / &last);
            }
            last = pivot[j].clone();
            pivots.push(j);
        }
    }
    pivots
}

fn naive_det(a: &IntegerMatrix) -> BigInt {
    berkowitz(&-a).swap_remove(a.rows())
}

fn is_in_lowest_terms(x: &RationalMatrix) -> bool {
    let gcd = |g: BigInt, x: &BigInt| g.gcd(x);
    x.denominator().is_positive()
        && x.numerator()
            .entries()
            .iter()
            .fold(x.denominator().clone(), gcd)
            .is_one()
}

fn solves(a: &IntegerMatrix, x: &RationalMatrix, b: &IntegerMatrix) -> bool {
    naive_product(a, x.numerator()) == b.scale(x.denominator()) && is_in_lowest_terms(x)
}

#[test]
fn determinants_agree_with_berkowitz() {
    for_each_route(250, |engine, rng| {
        let (z, n) = (&Integers::with_engine(engine), rng.random_range(0..11));
        let a = awkward(rng, z, [n, n]);
        let expected = naive_det(&a);
        assert_eq!(a.det().unwrap(), expected);
        for algorithm in DETS {
            assert_eq!(a.det_by(algorithm).unwrap(), expected, "{algorithm:?}");
        }
    });
}

#[test]
fn even_pivots_and_the_largest_minors_fit_two_words() {
    for_each_route(300, |engine, rng| {
        let (z, n) = (&Integers::with_engine(engine), rng.random_range(1..9));
        let (bits, is_extreme) = ((112 / n - rng.random_range(0..3)).min(63), rng.random());
        let twos = rng.random_range(0..bits);
        let a = match is_extreme {
            true => hadamard(z, [n, n]).scale(&((BigInt::ONE << bits) - (1u64 << twos))),
            false => build(z, [n, n], |_, _| integer(rng, bits - twos) << twos),
        };
        let (b, det) = (dense(rng, z, [n, 2], bits - 1), naive_det(&a));
        assert_eq!(a.det_by(DetAlgorithm::Bareiss).unwrap(), det);
        assert!(det.is_zero() || solves(&a, &a.solve_by(&b, SolveAlgorithm::Bareiss).unwrap(), &b));
    });
}

#[test]
fn hadamard_matrices_meet_the_bound() {
    for engine in engines() {
        let z = &Integers::with_engine(&engine);
        for (log, scale) in [
            (2, (1u64 << 24) - 1),
            (3, 31),
            (4, u64::MAX),
            (6, 1),
            (7, 3),
        ] {
            let (n, scale) = (1usize << log, BigInt::from(scale));
            let a = hadamard(z, [n, n]).scale(&scale);
            let det = scale.pow(n as u32) << (log * n / 2);
            assert!(DETS[1..].iter().all(|&x| a.det_by(x).unwrap() == det));
            assert_eq!(
                a.inverse(),
                RationalMatrix::new(hadamard(z, [n, n]), &scale * n)
            );
            let factors = (0..n).map(|i| &scale << i.count_ones());
            let mut factors = Vec::from_iter(factors);
            factors.sort();
            assert_eq!(a.snf().unwrap(), factors);
        }
    }
}

#[test]
fn systems_are_solved_or_refuted() {
    for_each_route(120, |engine, rng| {
        let (z, [m, n]) = (&Integers::with_engine(engine), any_shape(rng, 9));
        let (a, sides) = (awkward(rng, z, [m, n]), rng.random_range(0..5));
        let b = match rng.random_range(0..5) {
            0 => dense(rng, z, [m, sides], 1500),
            1 | 2 => naive_product(&a, &awkward(rng, z, [n, sides])),
            _ => awkward(rng, z, [m, sides]),
        };
        let (found, pivots) = (a.solve(&b), naive_profile(&a));
        for algorithm in SOLVERS {
            assert_eq!(a.solve_by(&b, algorithm), found, "{algorithm:?}");
        }
        match found {
            Ok(x) => {
                let is_zero = |j| x.numerator().view().row(j).iter().all(Zero::is_zero);
                assert!(solves(&a, &x, &b) && (0..n).all(|j| pivots.contains(&j) || is_zero(j)));
            }
            Err(error) => {
                let joined = build(z, [n + sides, m], |j, i| {
                    a.get(i, j).or_else(|| b.get(i, j - n)).unwrap().clone()
                });
                let rows = naive_profile(&a.transpose());
                let row = naive_profile(&joined)
                    .into_iter()
                    .find(|i| !rows.contains(i));
                assert_eq!(error, Error::Inconsistent { row: row.unwrap() });
            }
        }
        match a.inverse() {
            Ok(x) => assert!(solves(&a, &x, &Matrix::identity(z, n).unwrap())),
            Err(error) if m == n => {
                assert_eq!(error, Error::singular(&naive_profile(&a.transpose())))
            }
            Err(error) => assert_eq!(
                error,
                Error::NotSquare {
                    rows: m,
                    columns: n
                }
            ),
        }
    });
}

#[test]
fn echelon_forms_and_kernels_match_the_profiles() {
    for_each_route(250, |engine, rng| {
        let (z, [m, n]) = (&Integers::with_engine(engine), any_shape(rng, 9));
        let a = awkward(rng, z, [m, n]);
        let (rows, pivots) = (naive_profile(&a.transpose()), naive_profile(&a));
        assert_eq!(a.rank(), Ok(pivots.len()));
        assert_eq!(a.rank_profiles(), Ok((rows, pivots.clone())));

        let (rref, all) = (a.rref().unwrap(), Vec::from_iter(0..m.max(n)));
        let rank = pivots.len();
        let (top, denominator) = (
            rref.numerator().select(&all[..rank], &all[..n]),
            rref.denominator(),
        );
        let padded = build(z, [m, n], |i, j| top.get(i, j).cloned().unwrap_or_default());
        assert_eq!(*rref.numerator(), padded);
        let top = RationalMatrix::from_lowest_terms(top, denominator.clone());
        assert!(solves(&a.select(&all[..m], &pivots), &top, &a));

        let kernel = a.kernel().unwrap();
        assert_eq!(
            naive_product(&a, &kernel.transpose()),
            Matrix::zero(z, m, n - rank).unwrap()
        );
        let free = crate::matrix::others(&pivots, n);
        for (k, v) in kernel.entries().chunks(n.max(1)).enumerate() {
            assert!(
                free.iter()
                    .all(|&j| v[j].signum() == u8::from(j == free[k]).into())
            );
            assert!(v.iter().fold(BigInt::ZERO, |g, x| g.gcd(x)).is_one());
        }
    });
}

#[test]
fn polynomials_agree_with_berkowitz_and_with_the_powers() {
    for_each_route(120, |engine, rng| {
        let (z, n) = (&Integers::with_engine(engine), rng.random_range(0..10));
        let a = match rng.random_range(0..6) {
            0 => triangular(rng, z, n, 0),
            1 => Matrix::identity(z, n).unwrap().scale(&integer(rng, 70)),
            _ => awkward(rng, z, [n, n]),
        };
        assert!(
            a.charpoly()
                .unwrap()
                .coefficients()
                .iter()
                .rev()
                .eq(&berkowitz(&a))
        );
        let minpoly = a.minpoly().unwrap();
        let (minpoly, mut powers) = (
            minpoly.coefficients(),
            vec![Matrix::identity(z, n).unwrap()],
        );
        (1..minpoly.len()).for_each(|k| powers.push(naive_product(&powers[k - 1], &a)));
        let powers = build(z, [n * n, minpoly.len()], |at, k| {
            powers[k].entries()[at].clone()
        });
        let value = naive_product(
            &powers,
            &build(z, [minpoly.len(), 1], |k, _| minpoly[k].clone()),
        );
        assert!(value.entries().iter().all(Zero::is_zero) && minpoly[minpoly.len() - 1].is_one());
        // Independence modulo a prime is independence.
        let ring = crate::Zn::new(u64::MAX - 58).unwrap();
        let residues = powers.entries().iter().map(|x| ring.element(x)).collect();
        assert_eq!(
            Matrix::new(&ring, n * n, minpoly.len(), residues)
                .unwrap()
                .rank(),
            Ok(minpoly.len() - 1)
        );
    });
}

#[test]
fn normal_forms_agree_with_euclid() {
    for_each_route(150, |engine, rng| {
        let (z, [m, n]) = (&Integers::with_engine(engine), any_shape(rng, 6));
        let a = awkward(rng, z, [m, n]);
        let mut form = naive_hnf(&a).0;
        assert_eq!(a.hnf().unwrap(), form);
        while (0..m * n)
            .any(|at| at / form.columns() != at % form.columns() && !form.entries()[at].is_zero())
        {
            form = naive_hnf(&form.transpose()).0;
        }
        let mut factors = Vec::from_iter((0..m.min(n)).map(|i| form.get(i, i).unwrap().clone()));
        for (i, j) in (0..m.min(n)).flat_map(|i| (i + 1..m.min(n)).map(move |j| (i, j))) {
            (factors[i], factors[j]) = factors[i].gcd_lcm(&factors[j]);
        }
        assert_eq!(a.snf().unwrap(), factors);
    });
}

#[test]
fn hidden_normal_forms_are_recovered() {
    for_each_route(12, |engine, rng| {
        let (z, n) = (&Integers::with_engine(engine), rng.random_range(10..24));
        let (rarity, mut factor, mut factors) = (rng.random_range(2..n), BigInt::ONE, Vec::new());
        for _ in 0..n {
            if rng.random_range(0..rarity) == 0 {
                let bits = [2, 3, 70][rng.random_range(0..3)];
                factor *= integer(rng, bits).abs() + 1;
            }
            factors.push(factor.clone());
        }
        let (extra, core) = (
            rng.random_range(0..3) / 2 * 5,
            super::rational::diagonal(z, factors.clone()),
        );
        let a = naive_product(&core, &unimodular(rng, z, n));
        let a = build(z, [n + extra, n], |i, j| {
            a.get(i, j).cloned().unwrap_or_default()
        });
        let a = naive_product(&unimodular(rng, z, n + extra), &a);
        assert_eq!(a.snf().unwrap(), factors);
        let form = a.hnf().unwrap();
        assert_eq!(naive_hnf(&form).0, form);
        assert!(
            form.transpose()
                .solve(&a.transpose())
                .unwrap()
                .denominator()
                .is_one()
        );
        let index: BigInt = (0..n).map(|i| form.get(i, i).unwrap()).product();
        assert_eq!(index, factors.iter().product());
    });
}

#[test]
fn large_orders_agree_across_routes() {
    for engine in engines() {
        let (z, rng) = (&Integers::with_engine(&engine), &mut rng(5));
        for (n, bits) in [(70, 4), (101, 32), (45, 420)] {
            let (a, b) = (dense(rng, z, [n, n], bits), dense(rng, z, [n, 2], bits));
            let det = a.det_by(DetAlgorithm::Modular).unwrap();
            assert_eq!(a.det_by(DetAlgorithm::Divisor).unwrap(), det);
            assert_eq!((-&a).charpoly().unwrap().coefficients()[0], det);
            assert!(solves(&a, &a.solve(&b).unwrap(), &b));
            assert_eq!(a.solve(&naive_product(&a, &b)), Ok(b.into()));
        }
    }
}

#[test]
fn fractions_follow_their_entries() {
    for_each_route(60, |engine, rng| {
        let (z, n) = (&Integers::with_engine(engine), rng.random_range(0..6));
        let [(a, x), (b, y)] = [(); 2].map(|()| {
            let mut draw = |_| {
                BigRational::new(
                    rng.random_range(-3..4).into(),
                    rng.random_range(1..30).into(),
                )
            };
            let entries = Vec::from_iter((0..n * n).map(&mut draw));
            (
                RationalMatrix::from_entries(z, n, n, entries.clone()).unwrap(),
                entries,
            )
        });
        assert!(a.entries().eq(x.iter().cloned()) && is_in_lowest_terms(&a));
        assert!(
            a.try_add(&b)
                .unwrap()
                .entries()
                .eq(x.iter().zip(&y).map(|(x, y)| x + y))
        );
        assert_eq!(a.try_add(&b).unwrap().try_sub(&b).as_ref(), Ok(&a));
        let entry = |at: usize| {
            (0..n)
                .map(|t| &x[at / n * n + t] * &y[t * n + at % n])
                .sum()
        };
        let product = a.try_mul(&b).unwrap();
        assert!(
            product
                .entries()
                .eq((0..n * n).map::<BigRational, _>(entry))
        );
        assert_eq!(a.pow(3), a.try_mul(&a).unwrap().try_mul(&a));
        assert_eq!(a.try_mul(&a.solve(&product).unwrap()), Ok(product));

        let det = BigRational::new(naive_det(a.numerator()), a.denominator().pow(n as u32));
        assert_eq!(a.det().as_ref(), Ok(&det));
        let constant = a.charpoly().unwrap().coefficients().next().unwrap();
        assert_eq!(constant * BigInt::from(-1).pow(n as u32), det);
        assert_eq!(
            a.snf().unwrap().into_iter().product::<BigRational>(),
            det.abs()
        );
        assert_eq!(a.rref(), a.numerator().rref());
        match a.pow_integer(&(-2).into()) {
            Ok(inverse) => assert_eq!(inverse.try_mul(&a.pow(2).unwrap()), a.pow(0)),
            Err(error) => assert!(det.is_zero() && matches!(error, Error::Singular { .. })),
        }
    });
}

#[test]
fn bad_input_and_huge_results_are_named() {
    let limits = Limits::default().with_bits(20_000);
    let z = &Integers::with_engine(&Engine::shared().unwrap().clone().with_limits(limits));
    let (wide, square) = (hadamard(z, [2, 3]), dense(&mut rng(1), z, [60, 60], 20));
    let not_square = Error::NotSquare {
        rows: 2,
        columns: 3,
    };
    assert_eq!(wide.det(), Err(not_square.clone()));
    assert_eq!(wide.charpoly(), Err(not_square.clone()));
    assert_eq!(wide.minpoly(), Err(not_square));
    assert!(matches!(
        wide.solve(&wide.transpose()),
        Err(Error::ShapeMismatch { .. })
    ));
    assert_eq!(
        RationalMatrix::new(wide, BigInt::ZERO),
        Err(Error::DivisionByZero)
    );

    let is_refused = |error| matches!(error, Some(Error::LimitExceeded { limit: "bits", .. }));
    assert!(is_refused(square.inverse().err()) && is_refused(square.charpoly().err()));
    assert!(is_refused(square.try_mul(&square).err()));
    let sparse = Matrix::identity(z, 60).unwrap().scale(&(BigInt::ONE << 99));
    assert_eq!(
        sparse.try_mul(&sparse),
        Ok(sparse.scale(&(BigInt::ONE << 99)))
    );
    let huge = BigInt::ONE << 100;
    let half = RationalMatrix::new(hadamard(z, [1, 1]), 2.into()).unwrap();
    assert!(is_refused(half.pow_integer(&huge).err()));
    let projection = RationalMatrix::new(build(z, [2, 2], |_, _| BigInt::ONE), 2.into()).unwrap();
    assert_eq!(projection.pow_integer(&huge).as_ref(), Ok(&projection));
}
