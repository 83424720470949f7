//! The section "Sparse and structured": linear systems, which the peers solve as dense ones.
//!
//! An input is the dense matrix and the right side, followed by what describes the matrix to us.

use std::collections::BTreeSet;

use bezout::structured::{BlackBox, CauchyLike, Toeplitz};
use bezout::{Matrix, Result, SparseMatrix, Zn};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::matrices::{Entries, matrix};
use super::products::P26;
use super::{Operation, Random, Section, US};
use crate::contestant::{Loaded, Problem};
use crate::wire::{Encode, Wire};

const ENTRIES_PER_ROW: usize = 10;
const DISPLACEMENT_RANK: usize = 4;

/// Lists of words that describe a matrix.
type Lists = Vec<Vec<u64>>;

pub fn add_rows(section: &mut Section) {
    (section.group(vec![5000]).target(10.0, 10.0)).modulo(
        "sparse-solve",
        "Sparse solve, 10 entries per row",
        &SPARSE,
        &[P26],
    );
    (section.group(vec![4000]).target(50.0, 50.0)).modulo(
        "toeplitz-solve",
        "Toeplitz solve",
        &TOEPLITZ,
        &[P26],
    );
    (section.group(vec![4000]).target(5.0, 5.0)).modulo(
        "cauchy-solve",
        "Cauchy-like solve, displacement rank 4",
        &CAUCHY_LIKE,
        &[P26],
    );
}

fn units(rng: &mut Random, ring: &Zn, len: usize) -> Vec<u64> {
    (0..len)
        .map(|_| rng.random_range(1..ring.modulus()))
        .collect()
}

fn encode(a: &dyn BlackBox<Zn>, rng: &mut Random, lists: Lists) -> Result<Wire> {
    let right = Matrix::new(a.ring(), a.rows(), 1, units(rng, a.ring(), a.rows()))?;
    Ok(((a.to_dense()?, right), lists).encode())
}

fn load<A: 'static>(
    ring: &Zn,
    problem: &Problem,
    build: impl Fn(&Zn, Lists) -> Result<A>,
    solve: fn(&A, &Matrix<Zn>) -> Result<Matrix<Zn>>,
) -> Loaded {
    let prepare = |((_, right), lists): ((Entries<u64>, _), _)| {
        (
            build(ring, lists).expect("it was built when drawn"),
            matrix(ring, right),
        )
    };
    problem.timed(prepare, move |(a, right)| solve(a, right))
}

/// From the columns and the values, row by row.
fn sparse(ring: &Zn, lists: Lists) -> Result<SparseMatrix<Zn>> {
    let (n, entries) = (
        lists[0].len() / ENTRIES_PER_ROW,
        lists[0].iter().zip(&lists[1]),
    );
    let entries = (entries.enumerate()).map(|(at, (&j, &c))| (at / ENTRIES_PER_ROW, j as usize, c));
    SparseMatrix::new(ring, n, n, entries)
}

/// One entry of each row follows a permutation, so that no column is empty.
const SPARSE: Operation = Operation {
    name: "mat-solve",
    unit: "Order",
    draw: |engine, rng, p, size| {
        let (ring, n) = (&Zn::with_engine(p, engine)?, size.n as u64);
        let (mut permutation, mut columns) = (Vec::from_iter(0..n), Vec::new());
        permutation.shuffle(rng);
        for first in permutation {
            columns.push(first);
            columns.extend((1..ENTRIES_PER_ROW).map(|_| rng.random_range(0..n)));
        }
        let lists = vec![columns, units(rng, ring, size.n * ENTRIES_PER_ROW)];
        encode(&sparse(ring, lists.clone())?, rng, lists)
    },
    rust: &[(US, |e, p| {
        load(&Zn::with_engine(p.modulus, e)?, p, sparse, |a, b| {
            a.solve(b)
        })
    })],
};

fn toeplitz(ring: &Zn, lists: Lists) -> Result<Toeplitz<Zn>> {
    Toeplitz::new(ring, lists[0].clone(), lists[1].clone())
}

const TOEPLITZ: Operation = Operation {
    draw: |engine, rng, p, size| {
        let ring = &Zn::with_engine(p, engine)?;
        let mut lists = vec![units(rng, ring, size.n), units(rng, ring, size.n)];
        lists[1][0] = lists[0][0];
        encode(&toeplitz(ring, lists.clone())?, rng, lists)
    },
    rust: &[(US, |e, p| {
        load(&Zn::with_engine(p.modulus, e)?, p, toeplitz, |a, b| {
            a.solve(b)
        })
    })],
    ..SPARSE
};

/// From x, y, G and H. It takes a product tree, so it is timed too.
fn cauchy_like(ring: &Zn, lists: &Lists) -> Result<CauchyLike<Zn>> {
    let [g, h] = [2, 3].map(|k| matrix(ring, (DISPLACEMENT_RANK as u64, lists[k].clone())));
    CauchyLike::new(lists[0].clone(), lists[1].clone(), &g, &h)
}

const CAUCHY_LIKE: Operation = Operation {
    draw: |engine, rng, p, size| {
        let (ring, mut nodes) = (&Zn::with_engine(p, engine)?, BTreeSet::new());
        while nodes.len() < 2 * size.n {
            nodes.insert(rng.random_range(0..p));
        }
        let mut nodes = Vec::from_iter(nodes);
        nodes.shuffle(rng);
        let mut lists = vec![nodes.split_off(size.n), nodes];
        lists.extend([(); 2].map(|()| units(rng, ring, size.n * DISPLACEMENT_RANK)));
        encode(&cauchy_like(ring, &lists)?, rng, lists)
    },
    rust: &[(US, |e, p| {
        let solve = |lists: &Lists, b: &Matrix<Zn>| cauchy_like(b.ring(), lists)?.solve(b);
        load(
            &Zn::with_engine(p.modulus, e)?,
            p,
            |_, lists| Ok(lists),
            solve,
        )
    })],
    ..SPARSE
};
