//! The digits of A⁻¹·B in a radix X that is a product of primes: Dixon, "Exact solution of linear
//! equations using p-adic expansions" (1982).
//!
//! A step finds a digit x ≡ A⁻¹·r modulo X, and takes the residual r to (r - A·x)/X. The residual
//! stays about as large as the entries of A, so it is held modulo a few other primes, whose
//! product is Y. All the work is then products of matrices of words, as in Chen and Storjohann,
//! "A BLAS based C library for exact linear algebra on integer matrices" (2005).
//!
//! The sides are the rows of what is multiplied, so the matrices are kept transposed.

use num_bigint::BigInt;

use super::mix::{ALIGN, mix};
use super::{IntegerMatrix, images, radix, sum_bits};
use crate::engine::Engine;
use crate::matrix::{Echelon, Goal, Matrix, transpose_square};
use crate::multimod::{Basis, Norms, Threads, height_bits, matrix_primes};
use crate::ring::{Ring, Zn};
use crate::tasks;
use crate::view::View;
use crate::word::{Modulus, Panels};

/// Whether the entries are even enough in size, and short enough, for lifting to pay. It takes an
/// inverse for each word of the longest, and its changes of basis are quadratic in that number.
pub(super) fn suits(a: &IntegerMatrix, norms: &Norms) -> bool {
    let height = height_bits(a.entries()).max(50);
    norms.det_bits() >= 8 * height && height / 50 <= 16 * a.rows() as u64
}

/// The number of primes in X, for entries of this size. More mean fewer steps, and more inverses.
pub(super) fn radix_primes(engine: &Engine, height: u64) -> usize {
    ((height + 24) / u64::from(matrix_primes::bits(engine))).max(1) as usize
}

/// A square matrix of residues as a right factor, in one block of columns for each thread.
struct Packed {
    ring: Zn,
    blocks: Vec<Panels>,
    order: usize,
    /// The columns of each block but the last.
    share: usize,
}

impl Packed {
    fn new(matrix: &Matrix<Zn>, threads: Threads) -> Self {
        let (ring, order) = (matrix.ring().clone(), matrix.rows());
        let share = order.div_ceil(threads.count()).next_multiple_of(ALIGN);
        let pack = |first: usize| {
            let columns = first..order.min(first + share);
            Panels::of(
                ring.engine(),
                ring.vectors(),
                matrix.view().part(0..order, columns),
            )
        };
        let blocks = (0..order).step_by(share).map(pack).collect();
        Self {
            ring,
            blocks,
            order,
            share,
        }
    }

    /// out += left · self.
    fn add_product(&self, out: &mut [u64], left: &[u64], threads: Threads) {
        let n = self.order;
        if let [block] = &self.blocks[..] {
            return block.add_product(out, left, n);
        }
        let width = |k: usize| self.share.min(n - k * self.share);
        let products = threads.map(self.blocks.len(), &|k| {
            let mut product = vec![0; left.len() / n * width(k)];
            self.blocks[k].add_product(&mut product, left, n);
            product
        });
        for (k, product) in products.iter().enumerate() {
            for (out, row) in out.chunks_mut(n).zip(product.chunks(width(k))) {
                (self.ring.vectors()).add_assign(&mut out[k * self.share..], row);
            }
        }
    }
}

/// What a step needs for one prime.
struct Stage {
    /// For a prime p of X, the inverse of A. For a prime q of Y, A.
    matrix: Packed,
    /// The weights that take the other basis's rows to what is multiplied.
    weights: Vec<u64>,
    /// The weight of a digit of B.
    feed: u64,
    /// The prime's row in the basis of both.
    place: usize,
}

/// A nonsingular matrix, prepared for lifting.
///
/// A digit is held as the y_i < p_i with x = Σ y_i · X/p_i. The residual is held as the z_j < q_j
/// and the k with r = Σ z_j · Y/q_j - k·Y.
pub(super) struct Lifter<'a> {
    pub(super) a: &'a IntegerMatrix,
    pub(super) norms: &'a Norms,
    /// The bits of the largest entry.
    pub(super) height: u64,
    /// The primes of X, and X.
    pub(super) primes: Vec<u64>,
    pub(super) radix: BigInt,
    /// det A modulo each prime that was tried for X.
    pub(super) dets: Vec<u64>,
    basis: Basis,
    solving: Vec<Stage>,
    /// Each beside 1/X.
    updating: Vec<(Stage, u64)>,
    threads: Threads,
}

impl<'a> Lifter<'a> {
    /// Takes the primes from number `first` on. Fails if A is singular modulo that one.
    pub(super) fn new(a: &'a IntegerMatrix, norms: &'a Norms, first: usize) -> Option<Self> {
        let (engine, n, height) = (a.ring().engine(), a.rows(), height_bits(a.entries()));
        let count = radix_primes(engine, height);
        // A digit is below count·X, so |r| ≤ 2 + 2·count·n·|A|, which must be below Y/3.
        let others =
            matrix_primes::reaching(engine, first + count, height + sum_bits(count * n) + 4);
        let threads = Threads::new(engine, 16 * n * n * count);
        // Matrices are cut only if whole ones would keep some threads idle for long.
        let blocks = |primes: usize| {
            let is_uneven = primes < 4 * threads.count() && !primes.is_multiple_of(threads.count());
            Threads::new(engine, if is_uneven { 16 * n * n } else { 0 })
        };
        let images = images::map(a, first..others.end, &|place, image| {
            let (ring, mut entries) = (image.ring().clone(), image.into_entries());
            transpose_square(&mut entries, n);
            let mut det = 0;
            if place < count {
                let echelon = Echelon::new(&ring, entries, n, Goal::Inverse).ok()?;
                det = echelon.minor;
                entries = (echelon.rank() == n).then(|| echelon.into_inverse())?;
            }
            let image = Matrix::from_canonical(&ring, n, n, entries);
            let primes = if place < count { count } else { others.len() };
            Some((det, (place, Packed::new(&image, blocks(primes)))))
        });
        images[0].as_ref()?;
        let dets = Vec::from_iter(
            images[..count]
                .iter()
                .map(|x| x.as_ref().map_or(0, |x| x.0)),
        );
        let mut packed = Vec::from_iter(images.into_iter().map(|x| x.map(|x| x.1)));
        let updating: Vec<_> = packed.drain(count..).flatten().collect();
        let solving: Vec<_> = packed.into_iter().flatten().collect();
        let [ps, qs] = [&solving, &updating]
            .map(|stages| Vec::from_iter(stages.iter().map(|(_, m)| m.ring.modulus())));

        let solving = solving.into_iter().map(|(place, matrix)| {
            let m = *matrix.ring.word();
            let feed = inverse_of_cofactor(&m, &ps);
            let (y, mut weights) = product_and_inverses(&m, &qs);
            weights.push(m.neg(1));
            matrix.ring.vectors().scale(&mut weights, m.mul(y, feed));
            Stage {
                matrix,
                weights,
                feed,
                place,
            }
        });
        let updating = updating.into_iter().map(|(place, matrix)| {
            let m = *matrix.ring.word();
            let feed = inverse_of_cofactor(&m, &qs);
            let (_, mut weights) = product_and_inverses(&m, &ps);
            let shrink = weights.iter().fold(1, |product, &x| m.mul(product, x));
            matrix.ring.vectors().scale(&mut weights, m.neg(feed));
            let stage = Stage {
                matrix,
                weights,
                feed,
                place,
            };
            (stage, shrink)
        });
        Some(Self {
            a,
            norms,
            height,
            dets,
            radix: ps.iter().product(),
            basis: matrix_primes::basis(engine, first..others.end, n),
            solving: solving.collect(),
            updating: updating.collect(),
            primes: ps,
            threads,
        })
    }

    pub(super) fn engine(&self) -> &'a Engine {
        self.a.ring().engine()
    }
}

/// The inverse, modulo one of the primes, of the product of the others.
fn inverse_of_cofactor(m: &Modulus, primes: &[u64]) -> u64 {
    let others = primes.iter().filter(|&&p| p != m.get());
    (m.inv(others.fold(1, |product, &p| m.mul(product, p)))).expect(images::IN_A_FIELD)
}

/// The product of some primes modulo another, and their inverses.
fn product_and_inverses(m: &Modulus, primes: &[u64]) -> (u64, Vec<u64>) {
    let mut inverses = Vec::from_iter(primes.iter().map(|&p| m.reduce(p)));
    m.inv_all(&mut inverses).expect(images::IN_A_FIELD);
    (
        primes.iter().fold(1, |product, &p| m.mul(product, p)),
        inverses,
    )
}

/// The digits of A⁻¹·B so far. Its entries are numbered side by side, then row by row.
pub(super) struct Digits<'a> {
    lifter: &'a Lifter<'a>,
    /// The number of entries, and the length of a row of words that holds them.
    pub(super) count: usize,
    pub(super) stride: usize,
    /// The digits of B that have yet to join the residual, the next one last.
    pending: Vec<Vec<BigInt>>,
    /// A row for each z_j, and one for k.
    residual: Vec<u64>,
    /// A row for each y_i of each step.
    pub(super) rows: Vec<u64>,
}

impl<'a> Digits<'a> {
    pub(super) fn new(lifter: &'a Lifter, right: View<BigInt>) -> Self {
        let count = right.rows * right.columns;
        let stride = count.next_multiple_of(ALIGN);
        let mut pending = radix::split(lifter.engine(), right.transposed(), &lifter.radix);
        pending.reverse();
        Self {
            lifter,
            count,
            stride,
            pending,
            residual: vec![0; (lifter.updating.len() + 1) * stride],
            rows: Vec::new(),
        }
    }

    /// Lifts until there are so many digits.
    pub(super) fn reach(&mut self, steps: usize) {
        let len = steps * self.lifter.solving.len() * self.stride;
        self.rows.reserve_exact(len.saturating_sub(self.rows.len()));
        let progress = tasks::Stage::new("digits", steps);
        self.lifter.threads.enter(|| {
            while self.rows.len() < len {
                tasks::checkpoint(self.count * self.lifter.a.rows() * self.lifter.primes.len() / 4);
                self.step();
                progress.reach(self.rows.len() / (self.lifter.primes.len() * self.stride));
            }
        });
    }

    fn step(&mut self) {
        let (lifter, count, stride) = (self.lifter, self.count, self.stride);
        let (threads, start) = (lifter.threads, self.rows.len());
        let fed = self.pending.pop().map(|digit| lifter.basis.reduce(&digit));
        let feed = |stage: &Stage, row: &mut [u64]| {
            if let Some(fed) = &fed {
                let digit = &fed[stage.place * count..][..count];
                stage
                    .matrix
                    .ring
                    .vectors()
                    .add_scaled(row, digit, stage.feed);
            }
        };

        self.rows.resize(start + lifter.solving.len() * stride, 0);
        threads.by_rows(&mut self.rows[start..], stride, &|i, y| {
            let (stage, mut left) = (&lifter.solving[i], vec![0; stride]);
            mix(
                stage.matrix.ring.vectors(),
                &stage.weights,
                &self.residual,
                &mut left,
            );
            feed(stage, &mut left);
            stage
                .matrix
                .add_product(&mut y[..count], &left[..count], threads);
        });

        let (residual, multiples) = self.residual.split_at_mut(lifter.updating.len() * stride);
        threads.by_rows(residual, stride, &|j, z| {
            let ((stage, shrink), mut left) = (&lifter.updating[j], vec![0; stride]);
            let vectors = stage.matrix.ring.vectors();
            mix(vectors, &stage.weights, &self.rows[start..], &mut left);
            feed(stage, z);
            vectors.scale(z, *shrink);
            stage
                .matrix
                .add_product(&mut z[..count], &left[..count], threads);
        });

        // Σ z_j/q_j is within 1/3 of k. Each fraction is found to within 2^-29.
        multiples.fill(1 << 31);
        for (z, (stage, _)) in residual.chunks(stride).zip(&lifter.updating) {
            let q = stage.matrix.ring.modulus();
            let (up, down) = (q.leading_zeros(), 32);
            let reciprocal = (u64::MAX / ((q << up >> down) + 1)) >> 1;
            for (sum, &z) in multiples.iter_mut().zip(z) {
                *sum += ((z << up >> down) * (reciprocal as u32 as u64)) >> 31;
            }
        }
        multiples.iter_mut().for_each(|sum| *sum >>= 32);
    }
}
