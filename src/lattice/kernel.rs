//! LLL's swaps on a triangular factor in doubles, with the exact record of what they do.
//!
//! A swap costs one rotation and at most one subtraction of rows. A row is size-reduced in full
//! only once it may have grown so far as to cost precision. Rounding can spoil the progress, but
//! never the lattice: the transformation is unimodular whatever happens.

use super::floats::{Floats, add_scaled, largest, nearest};
use crate::simd::{Token, Vector, dispatch, vectorized};
use crate::tasks;

/// The square of the growth that a row is allowed between two full size reductions, in a small
/// lattice and in a large one.
const GROWTH: [f64; 2] = [(1 << 20) as f64, (1 << 10) as f64];

/// The rows from which a reduced basis is so ill-conditioned that doubles have few bits to spare.
pub(super) const LARGE: usize = 140;

/// The aim of one run.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub(super) delta: f64,
    pub(super) eta: f64,
    /// A step is left out if it could take an entry of the transformation past this, which is at
    /// most 2^50.
    pub(super) limit: f64,
}

/// Where a row's part of the transformation is kept, and what is known of it.
#[derive(Clone, Copy)]
struct Row {
    place: usize,
    /// At least the absolute value of each entry.
    height: f64,
    /// An estimate of the square of its growth since it was size-reduced.
    growth: f64,
}

struct Kernel<'a, S> {
    s: S,
    aim: Aim,
    factor: &'a mut Floats,
    record: Floats,
    rows: Vec<Row>,
    has_changed: bool,
}

/// Reduces the rows of the lower triangular `factor`, whose diagonal has no zero. Returns the
/// transpose of the transformation, unless nothing changed. Counts `swaps` down, and stops at 0.
pub(super) fn reduce(
    token: Token,
    factor: &mut Floats,
    aim: Aim,
    swaps: &mut usize,
) -> Option<Floats> {
    let row = |place| Row {
        place,
        height: 1.0,
        growth: f64::INFINITY,
    };
    let (record, rows) = (
        Floats::identity(factor.rows),
        (0..factor.rows).map(row).collect(),
    );
    dispatch!(token, |s| {
        let has_changed = false;
        Kernel {
            s,
            aim,
            factor,
            record,
            rows,
            has_changed,
        }
        .run(swaps)
    })
}

impl<S: Vector> Kernel<'_, S> {
    fn run(mut self, swaps: &mut usize) -> Option<Floats> {
        let kernel = &mut self;
        vectorized!(kernel.s, kernel.sweep(swaps));
        let order = self.rows.iter().map(|row| row.place);
        self.has_changed.then(|| self.record.transposed(order))
    }

    #[inline(always)]
    fn sweep(&mut self, swaps: &mut usize) {
        let (size, stride, mut k) = (self.rows.len(), self.factor.stride, 1);
        let most = GROWTH[usize::from(size >= LARGE)];
        while k < size && *swaps > 0 {
            tasks::checkpoint(size);
            if self.rows[k].growth > most {
                self.size_reduce(k);
            }
            let corner = &self.factor.all()[(k - 1) * stride + k - 1..];
            let (a, b, c) = (corner[0], corner[stride], corner[stride + 1]);
            let q = nearest(b / a);
            let rest = b - q * a;
            let square = rest * rest + c * c;
            if square < self.aim.delta * (a * a) && (q == 0.0 || self.subtract(k, k - 1, q)) {
                self.swap(k, [rest, c], square.sqrt());
                *swaps -= 1;
                k = (k - 1).max(1);
            } else {
                k += 1;
            }
        }
        for k in 1..size {
            self.size_reduce(k);
        }
    }

    #[inline(always)]
    fn size_reduce(&mut self, k: usize) {
        let stride = self.factor.stride;
        for j in (0..k).rev() {
            let all = self.factor.all();
            let (x, diagonal) = (all[k * stride + j], all[j * stride + j]);
            if x.abs() > self.aim.eta * diagonal.abs() {
                self.subtract(k, j, nearest(x / diagonal));
            }
        }
        self.rows[k].growth = 1.0;
    }

    /// Takes q times row j from row k, if the limit allows it.
    #[inline(always)]
    fn subtract(&mut self, k: usize, j: usize, q: f64) -> bool {
        let mut height = self.rows[k].height + q.abs() * self.rows[j].height;
        if height > self.aim.limit {
            for i in [k, j] {
                self.rows[i].height = largest(self.record.row(self.rows[i].place));
            }
            height = self.rows[k].height + q.abs() * self.rows[j].height;
        }
        let is_allowed = height <= self.aim.limit;
        if is_allowed {
            let [to, from] = self.factor.pair::<S>([k, j], j + 1);
            add_scaled(self.s, to, from, -q);
            let places = [self.rows[k].place, self.rows[j].place];
            let [to, from] = self.record.pair::<S>(places, self.rows.len());
            add_scaled(self.s, to, from, -q);
            self.rows[k].height = height;
            self.rows[k].growth += q * q * self.rows[j].growth;
            self.has_changed = true;
        }
        is_allowed
    }

    /// Swaps row k, which ends in `end` of length `norm`, with the one before it, and rotates two
    /// columns so that the factor is triangular again.
    #[inline(always)]
    fn swap(&mut self, k: usize, end: [f64; 2], norm: f64) {
        let (s, stride) = (self.s, self.factor.stride);
        let [upper, lower] = self.factor.pair::<S>([k - 1, k], k + 1);
        for (x, y) in upper.iter_mut().zip(lower) {
            let (first, second) = (s.get(x), s.get(y));
            s.put(x, second);
            s.put(y, first);
        }
        self.rows.swap(k - 1, k);
        self.has_changed = true;
        let (cosine, sine) = (end[0] / norm, end[1] / norm);
        let (top, rest) = self.factor.all_mut()[(k - 1) * stride..].split_at_mut(stride);
        top[k - 1..=k].copy_from_slice(&[norm, 0.0]);
        for row in rest.chunks_exact_mut(stride) {
            let pair = &mut row[k - 1..=k];
            let (x, y) = (pair[0], pair[1]);
            pair[0] = cosine * x + sine * y;
            pair[1] = -cosine * y + sine * x;
        }
    }
}
