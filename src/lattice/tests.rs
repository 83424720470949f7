//! Reduced bases, checked in exact arithmetic.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rand::RngExt;

use super::certificate::Certificate;
use super::planes::Planes;
use super::{LllOptions, Sieve, precise};
use crate::engine::Random;
use crate::testing::{engines, for_each_route, integer, rng, with_random_cutoffs};
use crate::{Integers, Matrix};

type Rows = Vec<Vec<BigInt>>;

fn rows_of(entries: &[BigInt], columns: usize) -> Rows {
    entries.chunks(columns).map(<[_]>::to_vec).collect()
}

/// Integral Gram-Schmidt: row i holds d\[j\]·μ\[i\]\[j\], and ends in the Gram determinant d\[i\].
/// Every row but the last is independent of those before it.
fn orthogonalise(rows: &[Vec<BigInt>]) -> Rows {
    let mut table = Rows::new();
    for (i, row) in rows.iter().enumerate() {
        table.push(Vec::new());
        for j in 0..=i {
            let mut x: BigInt = row.iter().zip(&rows[j]).map(|(a, b)| a * b).sum();
            for k in 0..j {
                x = (&table[k][k] * x - &table[i][k] * &table[j][k]) / determinant(&table, k);
            }
            table[i].push(x);
        }
    }
    table
}

/// The Gram determinant of the first rows.
fn determinant(table: &Rows, count: usize) -> BigInt {
    count
        .checked_sub(1)
        .map_or(BigInt::ONE, |i| table[i][i].clone())
}

fn is_reduced(rows: &Rows, options: &LllOptions) -> bool {
    let table = &orthogonalise(rows);
    let [delta, eta] =
        [options.delta, options.eta].map(|x| BigInt::from((x * (1u64 << 60) as f64) as u64));
    (0..rows.len()).all(|k| {
        let lovasz = |j: usize| {
            let left = &table[k][k] * determinant(table, j) + table[k][j].pow(2);
            left << 60 >= &delta * table[j][j].pow(2)
        };
        table[k][k].is_positive()
            && (0..k).all(|j| table[k][j].abs() << 60 <= &eta * &table[j][j])
            && k.checked_sub(1).is_none_or(lovasz)
    })
}

/// The Hermite form, by Euclid's algorithm on rows.
fn hermite(mut rows: Rows) -> Rows {
    let mut done = Rows::new();
    for j in 0..rows.first().map_or(0, Vec::len) {
        let take = |row: &mut Vec<BigInt>, pivot: &[BigInt]| {
            let q = num_integer::Integer::div_floor(&row[j], &pivot[j]);
            row.iter_mut().zip(pivot).for_each(|(x, y)| *x -= &q * y);
        };
        while let Some(i) = (0..rows.len())
            .filter(|&i| !rows[i][j].is_zero())
            .min_by_key(|&i| rows[i][j].abs())
        {
            let sign = rows[i][j].signum();
            let pivot: Vec<_> = rows.swap_remove(i).iter().map(|x| x * &sign).collect();
            rows.iter_mut().for_each(|row| take(row, &pivot));
            if rows.iter().all(|row| row[j].is_zero()) {
                done.iter_mut().for_each(|row| take(row, &pivot));
                done.push(pivot);
            } else {
                rows.push(pivot);
            }
        }
    }
    done
}

/// Dense, a knapsack, of low rank, or with rows or columns of very different sizes.
fn lattice(rng: &mut Random) -> (Vec<BigInt>, usize) {
    let (style, columns) = (rng.random_range(0..6), rng.random_range(1..7));
    let rows = if rng.random_range(0..8) == 0 {
        rng.random_range(0..50)
    } else {
        rng.random_range(1..8)
    };
    let bits = 1 << rng.random_range(0..9);
    let sizes: Vec<_> = (0..50).map(|_| rng.random_range(0..=bits)).collect();
    let entry = |at: usize| match (style, at / columns, at % columns) {
        (1, i, j @ 1..) => BigInt::from(u8::from(i == j)),
        (2, i, _) => integer(rng, sizes[i]),
        (3, _, j) => integer(rng, sizes[j]),
        (4, i, j) if j > i => BigInt::ZERO,
        (4, _, j) => integer(rng, 20) << (8 * sizes[j]),
        _ => integer(rng, bits),
    };
    let mut entries: Vec<_> = (0..rows * columns).map(entry).collect();
    if style == 5 {
        let rank = rng.random_range(1..=columns);
        for i in rank..rows {
            let weights: Vec<_> = (0..rank).map(|_| integer(rng, sizes[i])).collect();
            for j in 0..columns {
                entries[i * columns + j] = (0..rank)
                    .map(|k| &weights[k] * &entries[k * columns + j])
                    .sum();
            }
        }
    }
    (entries, columns)
}

#[test]
fn the_result_is_a_reduced_basis_and_the_same_on_every_engine() {
    let (rng, engines) = (&mut rng(1), engines());
    for round in 0..200 {
        let (entries, columns) = lattice(rng);
        let (delta, eta) = [(0.99, 0.51), (0.75, 0.6), (0.9999, 0.5001), (0.26, 0.505)][round % 4];
        let options = LllOptions::new(delta, eta).unwrap();
        let mut results = engines.iter().map(|engine| {
            let z = Integers::with_engine(&with_random_cutoffs(engine, rng));
            let matrix =
                Matrix::new(&z, entries.len() / columns, columns, entries.clone()).unwrap();
            rows_of(matrix.lll_with(&options).entries(), columns)
        });
        let basis = results.next().unwrap();
        assert!(results.all(|other| other == basis));
        assert!(is_reduced(&basis, &options));
        assert_eq!(hermite(basis), hermite(rows_of(&entries, columns)));
    }
}

#[test]
fn multiple_precision_alone_reduces_and_bounds_the_lengths() {
    let (rng, z, options) = (&mut rng(2), Integers::new().unwrap(), LllOptions::default());
    for _ in 0..80 {
        let (entries, columns) = lattice(rng);
        let mut basis = entries.clone();
        let squares = precise::reduce(&z, &mut basis, columns, &options);
        let basis = rows_of(&basis, columns);
        let table = orthogonalise(&basis);
        for (i, square) in squares.iter().enumerate() {
            let exact = &table[i][i] / determinant(&table, i);
            assert!(*square <= exact && square * 2 + 1 >= exact);
        }
        assert!(is_reduced(&basis, &options));
        assert_eq!(hermite(basis), hermite(rows_of(&entries, columns)));
    }
}

#[test]
fn a_knapsack_of_many_rows_keeps_its_lattice() {
    let (rng, size) = (&mut rng(3), 40);
    let weights: Vec<_> = (0..size)
        .map(|_| (0..7).fold(BigInt::ZERO, |x, _| (x << 60) + rng.random::<u64>()))
        .collect();
    let row = |i: usize| {
        (0..size)
            .map(move |j| u8::from(i == j).into())
            .chain([weights[i].clone()])
    };
    let entries: Vec<_> = (0..size).flat_map(row).collect();
    let reduce = |engine| {
        let matrix = Matrix::new(
            &Integers::with_engine(engine),
            size,
            size + 1,
            entries.clone(),
        );
        rows_of(matrix.unwrap().lll().entries(), size + 1)
    };
    let engines = engines();
    let basis = reduce(&engines[0]);
    assert!(engines[1..].iter().all(|engine| reduce(engine) == basis));
    assert!(is_reduced(&basis, &LllOptions::default()));
    assert!(
        basis
            .iter()
            .all(|row| row[size] == row.iter().zip(&weights).map(|(x, w)| x * w).sum())
    );
    let volume = weights.iter().map(|w| w * w).sum::<BigInt>() + 1;
    assert_eq!(determinant(&orthogonalise(&basis), size), volume);
}

#[test]
fn steeply_falling_lengths_are_evened_out() {
    let (rng, z, size) = (&mut rng(5), Integers::new().unwrap(), 8);
    let entry = |at: usize| match (at / size, at % size) {
        (i, j) if j > i => BigInt::ZERO,
        (i, j) if j == i => BigInt::ONE << (100 * (size - j)),
        _ => integer(rng, 1500),
    };
    let entries: Vec<_> = (0..size * size).map(entry).collect();
    let matrix = Matrix::new(&z, size, size, entries).unwrap();
    let basis = matrix.lll();
    assert!(is_reduced(
        &rows_of(basis.entries(), size),
        &LllOptions::default()
    ));
    assert_eq!(basis.hnf(), matrix.hnf());
    assert_eq!(
        super::levelling::steep_runs(&[0, 300, 100, 900, 890]),
        vec![1..3; 1]
    );
}

#[test]
fn a_certificate_is_true_even_from_a_poor_factor() {
    let (options, mut proofs) = (LllOptions::default(), 0);
    for_each_route(300, |engine, rng| {
        // Triangular, with every test of reduction within a hair of its threshold.
        let (size, unit) = (rng.random_range(2..5), 100i64 << rng.random_range(5..50));
        let entry = |at: usize| match (at / size, at % size, rng.random_range(-2..=2)) {
            (i, j, _) if j > i => 0,
            (i, j, nudge) if j == i => unit + nudge,
            (_, _, nudge) => unit / 100 * [51, -51, 20][rng.random_range(0..3)] + nudge,
        };
        let entries: Vec<_> = (0..size * size).map(entry).map(BigInt::from).collect();
        let (token, rows) = (engine.token(), rows_of(&entries, size));
        let floats = Planes::new(token, &entries, size).floats((0..size).map(|_| 0));
        let mut factor = floats.triangular(token, 0.0);
        factor.row_mut(1)[0] *= 1.0 + 0.5f64.powi(rng.random_range(1..120));
        let Some(certificate) = Certificate::new(token, &floats, &factor) else {
            return;
        };
        for (i, row) in rows.iter().enumerate() {
            let [low, high] = certificate.square(i);
            assert!(
                (BigInt::from(low as u128)..=BigInt::from(high as u128 + 1))
                    .contains(&row[i].pow(2))
            );
        }
        if certificate.is_reduced(options.delta, options.eta) {
            assert!(is_reduced(&rows, &options));
            proofs += 1;
        }
    });
    assert!(proofs > 20);
}

#[test]
fn a_sieve_narrows_to_the_planted_vector() {
    for_each_route(24, |engine, rng| {
        let (z, size) = (Integers::with_engine(engine), rng.random_range(2..20));
        let mut planted: Vec<i32> = (0..size).map(|_| rng.random_range(-1..=1)).collect();
        planted[0] = 1;
        let mut sieve = Sieve::new(&z, size);
        for _ in 0..12 {
            let mut weights: Vec<_> = (0..size)
                .map(|_| BigInt::from(rng.random::<u64>()))
                .collect();
            let sum: BigInt = weights.iter().zip(&planted).map(|(w, e)| w * e).sum();
            weights[0] -= sum + 255;
            sieve.impose(&weights, 2, 8, |_| false);
        }
        assert_eq!(sieve.dimension(), 1);
        assert!((0..size).all(|i| sieve.entry(0, i) * sieve.entry(0, 0) == planted[i].into()));
    });
}

#[test]
fn empty_and_zero_matrices_have_empty_bases_and_bad_options_fail() {
    let z = Integers::new().unwrap();
    for (rows, columns) in [(0, 0), (0, 3), (3, 0), (2, 2)] {
        let basis = Matrix::new(&z, rows, columns, vec![BigInt::ZERO; rows * columns])
            .unwrap()
            .lll();
        assert_eq!((basis.rows(), basis.columns()), (0, columns));
    }
    for (delta, eta) in [
        (1.0, 0.51),
        (0.99, 0.5),
        (0.3, 0.6),
        (f64::NAN, 0.51),
        (0.99, f64::NAN),
    ] {
        assert!(LllOptions::new(delta, eta).is_err());
    }
}
