//! Every route against the dense matrix.

use num_bigint::BigInt;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::operator::{Layout, Link, padded_width};
use super::{BlackBox, SparseMatrix, Wiedemann};
use crate::engine::{Engine, Random};
use crate::error::Error;
use crate::testing::{PRIMES, for_each_route, integer, moduli, residues, rng};
use crate::{Integers, Limits, Matrix, Ring, Zn};

/// A matrix in one of several styles: scattered, with a diagonal, banded, an arrow, in equal blocks,
/// or a product through a narrower space.
fn sparse<R: Ring>(
    ring: &R,
    [rows, columns]: [usize; 2],
    rng: &mut Random,
    value: &impl Fn(&mut Random) -> R::Elem,
) -> SparseMatrix<R> {
    let (mut entries, least) = (Vec::new(), rows.min(columns));
    let style = if least == 0 {
        0
    } else {
        rng.random_range(1..9)
    };
    if style == 1 {
        let inner = least - rng.random_range(0..least.min(9));
        let a = sparse(ring, [rows, inner], rng, value);
        return a
            .try_mul(&sparse(ring, [inner, columns], rng, value))
            .unwrap();
    }
    let block: Vec<_> = (0..9).map(|_| value(rng)).collect();
    let count = rng.random_range(1..6);
    for i in 0..rows {
        let scattered = Vec::from_iter((0..count).map(|_| rng.random_range(0..columns.max(1))));
        let places = match style {
            0 => Vec::new(),
            2 => scattered,
            3 => vec![i.wrapping_sub(1), i, i + count],
            4 if i == 0 => Vec::from_iter(0..columns),
            4 => vec![0, i],
            5 => {
                let first = i / 3 * 3;
                entries.extend((0..3).map(|k| (i, first + k, block[i % 3 * 3 + k].clone())));
                Vec::new()
            }
            _ => [scattered, vec![i]].concat(),
        };
        entries.extend(places.into_iter().map(|j| (i, j, value(rng))));
    }
    entries.retain(|entry| entry.1 < columns);
    SparseMatrix::new(ring, rows, columns, entries).unwrap()
}

fn shape(rng: &mut Random, most: usize) -> [usize; 2] {
    let rows = rng.random_range(0..most) >> (rng.random_range(0..8) / 7 * 3);
    match rng.random_range(0..5) {
        0 => [rows, rng.random_range(0..most)],
        1 => [rows, (rows + 3).saturating_sub(rng.random_range(0..7))],
        _ => [rows, rows],
    }
}

pub(crate) fn block(ring: &Zn, rows: usize, columns: usize, rng: &mut Random) -> Matrix<Zn> {
    Matrix::new(
        ring,
        rows,
        columns,
        residues(rng, ring.modulus(), rows * columns),
    )
    .unwrap()
}

fn modular(engine: &Engine, rng: &mut Random, most: usize) -> SparseMatrix<Zn> {
    let p = *[&PRIMES[..], &[2, 2, 3]].concat().choose(rng).unwrap();
    let ring = Zn::with_engine(p, engine).unwrap();
    sparse(&ring, shape(rng, most), rng, &|rng| rng.random_range(1..p))
}

/// A right side, which is in the range half the time.
fn sides(a: &SparseMatrix<Zn>, rng: &mut Random) -> Matrix<Zn> {
    let width = *[0, 1, 1, 1, 2, 9].choose(rng).unwrap();
    match rng.random() {
        true => a.apply(&block(a.ring(), a.columns(), width, rng)).unwrap(),
        false => block(a.ring(), a.rows(), width, rng),
    }
}

#[test]
fn products_match_the_dense_ones() {
    let moduli = moduli();
    for_each_route(200, |engine, rng| {
        let n = *moduli.choose(rng).unwrap();
        let (ring, size) = (&Zn::with_engine(n, engine).unwrap(), shape(rng, 50));
        let [a, b] =
            [(); 2].map(|()| sparse(ring, size, rng, &|rng| n - 1 - rng.random_range(0..n) / 8));
        let (dense, other) = (a.to_dense().unwrap(), b.to_dense().unwrap());
        assert_eq!(SparseMatrix::from_dense(&dense).unwrap(), a);
        assert!(
            a.entries()
                .all(|(i, j, c)| a.get(i, j) == Ok(*c) && *c != 0)
        );
        assert_eq!(
            a.try_add(&b.scale(&3)).unwrap().to_dense(),
            dense.try_add(&other.scale(&3))
        );
        assert_eq!(
            a.try_mul(&b.transpose()).unwrap().to_dense(),
            dense.try_mul(&other.transpose())
        );
        assert_eq!(a.apply_transpose(&other), dense.apply_transpose(&other));

        let width = padded_width(*[1, 8, 16, 24, 32].choose(rng).unwrap());
        let (x, link) = (block(ring, size[1], width, rng), Link::sparse(&a));
        let layout = Layout::compact([&link], width);
        let mut stored = vec![0; size[1] * width];
        let [mut image, mut found] = [(); 2].map(|()| vec![1; size[0] * width]);
        layout.store(&mut stored, x.entries());
        link.apply(&mut image, &stored, &layout).unwrap();
        layout.load(&mut found, &image);
        assert_eq!(found, dense.try_mul(&x).unwrap().entries(), "modulo {n}");
        assert_eq!(found, a.apply(&x).unwrap().entries());
    });
}

#[test]
fn long_rows_do_not_overflow() {
    for (engine, n) in crate::testing::engines()
        .iter()
        .flat_map(|e| moduli().into_iter().map(move |n| (e, n)))
    {
        let (ring, len) = (&Zn::with_engine(n, engine).unwrap(), 4200);
        let a = SparseMatrix::new(ring, 1, len, (0..len).map(|j| (0, j, n - 1))).unwrap();
        for width in [1, 16] {
            let x = Matrix::new(ring, len, width, vec![n - 1; len * width]).unwrap();
            let found = super::operator::image(&[Link::sparse(&a)], &x).unwrap();
            assert_eq!(found.entries(), vec![len as u64 % n; width]);
        }
    }
}

#[test]
fn the_choosers_match_the_dense_matrix() {
    for_each_route(120, |engine, rng| {
        let a = modular(engine, rng, 70);
        let (dense, b) = (a.to_dense().unwrap(), sides(&a, rng));
        assert_eq!(a.det(), dense.det());
        assert_eq!(a.rank(), dense.rank());
        assert_eq!(a.kernel(), dense.kernel());
        assert_eq!(a.solve(&b), dense.solve(&b));
    });
}

#[test]
fn wiedemann_matches_the_dense_matrix() {
    for_each_route(14, |engine, rng| {
        let a = modular(engine, rng, 70);
        let (dense, b) = (a.to_dense().unwrap(), sides(&a, rng));
        // The dense matrix stands for a black box that the kernels cannot see into.
        let w = Wiedemann::new(if rng.random_range(0..4) == 0 {
            &dense
        } else {
            &a
        })
        .unwrap();
        let rank = dense.rank().unwrap();
        assert_eq!(w.det(), dense.det());
        match (w.solve(&b), a.rows()) {
            (Ok(x), n) => assert_eq!((Ok(x), rank), (dense.solve(&b), n)),
            (Err(Error::NotSquare { .. }), n) => assert_ne!(n, a.columns()),
            (Err(error), order) => {
                assert!(rank < order && error == Error::SingularSystem { order })
            }
        }
        match w.kernel_vector().unwrap() {
            None => assert_eq!(rank, a.columns()),
            Some(v) => {
                assert_eq!(v.iter().rfind(|&&c| c != 0), Some(&1));
                let image = dense.try_mul(&Matrix::new(a.ring(), v.len(), 1, v).unwrap());
                assert!(image.unwrap().entries().iter().all(|&c| c == 0));
            }
        }
        assert_eq!(w.minpoly(), dense.minpoly());
        assert_eq!(a.minpoly(), dense.minpoly());
        assert_eq!(a.charpoly(), dense.charpoly());
        assert_eq!(w.probable_rank(20), Ok(rank));
    });
}

#[test]
fn many_invariant_factors_take_preconditioning() {
    for p in [2, 65521] {
        let (ring, n) = (&Zn::new(p).unwrap(), 400);
        let shears = (0..n).flat_map(|i| [(i, i, 1), (i, i | 1, (i % 2 == 0).into())]);
        let a = SparseMatrix::new(ring, n, n, shears).unwrap();
        let (w, b) = (Wiedemann::new(&a).unwrap(), block(ring, n, 1, &mut rng(p)));
        assert_eq!(w.det(), Ok(1));
        assert_eq!(a.apply(&w.solve(&b).unwrap()), Ok(b));
        assert_eq!(w.minpoly().unwrap().coefficients(), [1, p - 2, 1]);
        assert!(matches!(w.charpoly(), Err(Error::Inconclusive { .. })));
    }
}

#[test]
fn a_matrix_too_large_to_be_dense_is_still_solved() {
    let engine = Engine::shared()
        .unwrap()
        .clone()
        .with_limits(Limits::default().with_entries(40_000));
    for (p, rows, columns) in [(2, 500, 500), (67_108_879, 497, 500), (3, 600, 450)] {
        let (rng, [ring, free]) = (
            &mut rng(p),
            [Zn::with_engine(p, &engine), Zn::new(p)].map(Result::unwrap),
        );
        let mut draw = |at| {
            (
                at / 12,
                rng.random_range(0..columns),
                rng.random_range(1..p),
            )
        };
        let a = SparseMatrix::new(&ring, rows, columns, (0..12 * rows).map(&mut draw)).unwrap();
        let dense = a
            .with_values(&free, a.entries().map(|entry| *entry.2))
            .to_dense()
            .unwrap();
        let b = a.apply(&block(&ring, columns, 1, rng)).unwrap();
        assert!(a.to_dense().is_err());
        assert_eq!((a.rank(), a.solve(&b)), (dense.rank(), dense.solve(&b)));
    }
}

#[test]
fn integers_match_the_dense_matrix() {
    for_each_route(48, |engine, rng| {
        let engine = engine
            .clone()
            .with_cutoff("sparse.elimination", rng.random_range(0..2))
            .unwrap();
        let (z, bits) = (
            &Integers::with_engine(&engine),
            *[1, 2, 8, 70].choose(rng).unwrap(),
        );
        let a = sparse(z, shape(rng, 24), rng, &|rng| integer(rng, bits));
        let (dense, width) = (a.to_dense().unwrap(), rng.random_range(0..3));
        let mut random = |rows| {
            let entries = Vec::<BigInt>::from_iter((0..rows * width).map(|_| integer(rng, 9)));
            Matrix::new(z, rows, width, entries).unwrap()
        };
        for b in [a.apply(&random(a.columns())).unwrap(), random(a.rows())] {
            assert_eq!(a.solve(&b), dense.solve(&b));
        }
        assert_eq!(a.det(), dense.det());
        assert_eq!(a.rank(), dense.rank());
        assert_eq!(a.kernel(), dense.kernel());
    });
}

#[test]
fn large_integer_matrices_stay_sparse() {
    let engine = Engine::shared()
        .unwrap()
        .clone()
        .with_limits(Limits::default().with_entries(9000));
    let (z, side, n) = (&Integers::with_engine(&engine), 10, 100);
    let neighbours = |i| {
        [
            (i, i, 4),
            (i, (i + 1) % n, -1),
            (i, (i + side) % n, -2),
            ((i + side) % n, i, 1),
        ]
    };
    let entries = (0..n)
        .flat_map(neighbours)
        .map(|(i, j, c)| (i, j, BigInt::from(c)));
    let a = SparseMatrix::new(z, n, n, entries.clone()).unwrap();
    let dense = SparseMatrix::new(&Integers::new().unwrap(), n, n, entries)
        .unwrap()
        .to_dense()
        .unwrap();
    assert_eq!((a.det(), a.charpoly()), (dense.det(), dense.charpoly()));
}

#[test]
fn a_large_kernel_over_the_integers_is_not_lifted() {
    let (z, n) = (&Integers::new().unwrap(), 20_000);
    let a = SparseMatrix::new(z, n, n, [(6, 8, 2.into()), (7, 8, 4.into())]).unwrap();
    let b = a
        .apply(&Matrix::new(z, n, 1, vec![3.into(); n]).unwrap())
        .unwrap();
    assert_eq!(a.rank(), Ok(1));
    assert_eq!(a.solve(&b).unwrap().numerator().get(8, 0), Some(&3.into()));
}

#[test]
fn bad_input_is_named() {
    let ring = &Zn::new(7).unwrap();
    let outside = Error::IndexOutOfRange {
        index: (1, 3),
        shape: (2, 3),
    };
    assert_eq!(
        SparseMatrix::new(ring, 2, 3, [(1, 3, 1)]),
        Err(outside.clone())
    );
    let a = SparseMatrix::new(ring, 2, 3, [(1, 2, 3), (1, 2, 11)]).unwrap();
    assert_eq!((a.get(1, 3), a.nonzeros()), (Err(outside), 0));
    let huge = SparseMatrix::new(ring, usize::MAX, 1, []);
    assert!(matches!(huge, Err(Error::LimitExceeded { .. })));
    let b = Matrix::zero(ring, 3, 1).unwrap();
    assert!(matches!(a.solve(&b), Err(Error::ShapeMismatch { .. })));
    assert!(Wiedemann::new(&a).unwrap().probable_rank(0).is_err());

    let composite = SparseMatrix::new(
        &Zn::new(6).unwrap(),
        2,
        2,
        [(0, 0, 2), (0, 1, 3), (1, 0, 3), (1, 1, 2)],
    );
    let composite = composite.unwrap();
    assert_eq!(composite.det(), Ok(1));
    assert!(matches!(
        Wiedemann::new(&composite),
        Err(Error::NotPrime { .. })
    ));
}
