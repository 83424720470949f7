//! How the time of sparse and structured solvers grows over ten times the size, modulo P26.
//!
//! `cargo bench --bench growth -- [WORD...]` runs the rows whose names hold one of the words, on one
//! thread. The two sizes take turns, and each one's best time counts.

use std::hint::black_box;
use std::time::{Duration, Instant};

use bezout::structured::{Cauchy, CauchyLike, Toeplitz, Vandermonde};
use bezout::{Matrix, Poly, PolyMatrix, Result, SparseMatrix, Zn};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

const P26: u64 = 67_108_879;

type Work = Box<dyn Fn() -> Result<()>>;

fn work<T>(task: impl Fn() -> Result<T> + 'static) -> Result<Work> {
    Ok(Box::new(move || task().map(|x| drop(black_box(x)))))
}

/// The source of random operands.
struct Inputs {
    ring: Zn,
    rng: Xoshiro256PlusPlus,
}

impl Inputs {
    fn units(&mut self, len: usize) -> Vec<u64> {
        (0..len).map(|_| self.rng.random_range(1..P26)).collect()
    }

    fn matrix(&mut self, rows: usize, columns: usize) -> Result<Matrix<Zn>> {
        let entries = self.units(rows * columns);
        Matrix::new(&self.ring, rows, columns, entries)
    }

    /// Two lists of nodes, all distinct.
    fn nodes(&mut self, len: usize) -> [Vec<u64>; 2] {
        let step = P26 / (2 * len as u64);
        let mut node = |i: usize| i as u64 * step + self.rng.random_range(0..step);
        [0, 1].map(|parity| (0..len).map(|i| node(2 * i + parity)).collect())
    }

    fn approximants(&mut self, rows: usize, columns: usize, order: usize) -> Result<Work> {
        let ring = self.ring.clone();
        let entries = (0..rows * columns).map(|_| Poly::new(&ring, self.units(order)));
        let f = PolyMatrix::new(&ring, rows, columns, &Vec::from_iter(entries))?;
        work(move || f.approximant_basis(order, &vec![0; rows]))
    }
}

/// A task, with its smaller size.
type Row = (&'static str, usize, fn(&mut Inputs, usize) -> Result<Work>);

const ROWS: &[Row] = &[
    ("sparse solve", 2000, |i, n| {
        let places = (0..10 * n).map(|at| match at % 10 {
            0 => (at / 10, at / 10),
            _ => (at / 10, i.rng.random_range(0..n)),
        });
        let entries = Vec::from_iter(places).into_iter().zip(i.units(10 * n));
        let a = SparseMatrix::new(&i.ring, n, n, entries.map(|((i, j), c)| (i, j, c)))?;
        let b = i.matrix(n, 1)?;
        work(move || a.solve(&b))
    }),
    ("Toeplitz solve", 4000, |i, n| {
        let (column, mut row, b) = (i.units(n), i.units(n), i.matrix(n, 1)?);
        row[0] = column[0];
        let ring = i.ring.clone();
        work(move || Toeplitz::new(&ring, column.clone(), row.clone())?.solve(&b))
    }),
    ("Vandermonde solve", 4000, |i, n| {
        let ([x, _], b) = (i.nodes(n), i.matrix(n, 1)?);
        work(move || Vandermonde::new(b.ring(), x.clone(), n)?.solve(&b))
    }),
    ("Cauchy solve", 4000, |i, n| {
        let ([x, y], b) = (i.nodes(n), i.matrix(n, 1)?);
        work(move || Cauchy::new(b.ring(), x.clone(), y.clone())?.solve(&b))
    }),
    ("Cauchy-like solve, rank 4", 4000, |i, n| {
        let ([x, y], b) = (i.nodes(n), i.matrix(n, 1)?);
        let (g, h) = (i.matrix(n, 4)?, i.matrix(n, 4)?);
        work(move || CauchyLike::new(x.clone(), y.clone(), &g, &h)?.solve(&b))
    }),
    ("approximant basis, 4 x 1", 10_000, |i, n| {
        i.approximants(4, 1, n)
    }),
    ("approximant basis, 21 x 1", 4500, |i, n| {
        i.approximants(21, 1, n)
    }),
    ("approximant basis, 16 x 8", 1250, |i, n| {
        i.approximants(16, 8, n)
    }),
];

fn main() -> Result<()> {
    let words = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1);
    (pool.use_current_thread().build_global()).expect("no pool has started");
    let (ring, rng) = (Zn::new(P26)?, Xoshiro256PlusPlus::seed_from_u64(0));
    let inputs = &mut Inputs { ring, rng };
    for &(name, size, make) in ROWS {
        if !words.is_empty() && !words.iter().any(|word| name.contains(word)) {
            continue;
        }
        let works = [make(inputs, size)?, make(inputs, 10 * size)?];
        let (start, mut best, mut rounds) = (Instant::now(), [f64::MAX; 2], 0);
        while rounds < 3 || start.elapsed() < Duration::from_millis(300) {
            for (best, work) in best.iter_mut().zip(&works) {
                let call = Instant::now();
                work()?;
                *best = best.min(call.elapsed().as_secs_f64());
            }
            rounds += 1;
        }
        let [small, large] = best.map(|seconds| seconds * 1e3);
        let growth = large / small;
        println!(
            "{name:26} {size:6} {small:8.2} ms; ten times the size {large:8.2} ms, {growth:.1}"
        );
    }
    Ok(())
}
