//! The product M(s + N - 1)···M(s + 1)·M(s) of a polynomial matrix modulo m, in about √N steps.
//!
//! A giant step is the product of v consecutive matrices. Its values at s, s + v, s + 2v, ... come
//! from doubling v on values alone: Bostan, Gaudry and Schost, "Linear recurrences with polynomial
//! coefficients and application to integer factorization and Cartier-Manin operator" (2007). That
//! divides by numbers up to N. Where one is not a unit, the giant step is expanded and evaluated,
//! as in Chudnovsky and Chudnovsky, "Approximations and complex multiplication according to
//! Ramanujan" (1988).

use num_bigint::{BigInt, BigUint};

use super::samples::{Samples, Values, progression};
use super::saturated;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::poly::Poly;
use crate::ring::Field;
use crate::tasks::{self, Stage};

/// The most values that are held of a giant step, in all its entries.
const MOST_VALUES: u64 = 1 << 23;

/// The points at which entries are evaluated at a time.
pub(super) const BATCH: usize = 1 << 10;

/// A square matrix of polynomials.
pub(super) struct Steps<'a, R: Field> {
    ring: &'a R,
    size: usize,
    /// At least 1, and at least that of each entry.
    degree: usize,
    /// By rows.
    entries: Vec<Poly<R>>,
}

/// The product of two square matrices, given a += b · c on their entries.
fn product<T>(size: usize, [a, b]: [&[T]; 2], add: impl Fn(Option<T>, &T, &T) -> T) -> Vec<T> {
    let entry = |at: usize| {
        let (row, column) = (&a[at / size * size..][..size], b[at % size..].iter());
        (row.iter().zip(column.step_by(size))).fold(None, |sum, (x, y)| Some(add(sum, x, y)))
    };
    (0..size * size).filter_map(entry).collect()
}

impl<'a, R: Field> Steps<'a, R> {
    pub(super) fn new(ring: &'a R, entries: Vec<Poly<R>>) -> Self {
        Self {
            ring,
            size: entries.len().isqrt(),
            degree: entries.iter().filter_map(Poly::degree).fold(1, usize::max),
            entries,
        }
    }

    /// p(start)·p(start + 1)···, over `count` factors.
    pub(super) fn scalar(p: &Poly<R>, start: &R::Elem, count: &BigUint) -> Result<R::Elem> {
        let ring = p.ring();
        if let [constant] = p.coefficients() {
            return ring.power(constant, &count.clone().into());
        }
        let steps = Steps::new(ring, vec![p.clone()]);
        Ok(steps.apply(start, count, vec![ring.one()])?.remove(0))
    }

    /// The product of `count` matrices from M(start) on, times the vectors that make up `state`.
    pub(super) fn apply(
        &self,
        start: &R::Elem,
        count: &BigUint,
        mut state: Vec<R::Elem>,
    ) -> Result<Vec<R::Elem>> {
        let (ring, size) = (self.ring, self.size);
        let period = ring.characteristic().into_parts().1;
        let (periods, rest) = (count / &period, count % &period);
        if periods.bits() > 0 {
            // Vectors lie along rows, so these matrices are transposed.
            let identity = Matrix::identity(ring, size)?.into_entries();
            let once = self.within_period(start, saturated(&period), identity)?;
            let all = Matrix::new(ring, size, size, once)?.pow_integer(&BigInt::from(periods))?;
            let vectors = Matrix::new(ring, state.len() / size, size, state)?;
            state = vectors.try_mul(&all)?.into_entries();
        }
        self.within_period(start, saturated(&rest), state)
    }

    /// Whether giant steps pay for so many matrices of this size and degree.
    pub(super) fn pays(ring: &R, count: u128, size: usize, degree: usize) -> bool {
        let least = ring.engine().cutoffs().sequence.giant_steps;
        count / degree.max(1) as u128 >= least as u128 * (size as u128).pow(2)
    }

    fn within_period(
        &self,
        start: &R::Elem,
        count: u128,
        mut state: Vec<R::Elem>,
    ) -> Result<Vec<R::Elem>> {
        let (ring, degree) = (self.ring, self.degree as u64);
        // Doubling costs about three times as much for each value as going further does.
        let best = (count * 2 / 3 / u128::from(degree)).isqrt() as u64;
        let room = MOST_VALUES / degree / self.entries.len() as u64;
        let stride = match Self::pays(ring, count, 1, self.degree) {
            true => 1 << best.min(room).max(1).ilog2(),
            false => 1,
        };
        let limits = ring.engine().limits();
        let giants = limits.check_degree(count / stride as u128)?;
        if stride == 1 {
            self.evaluate(&self.entries, [start, &ring.one()], giants, &mut state);
            return Ok(state);
        }
        let stage = Stage::new("giant steps", giants + stride * self.degree);
        let step = ring.element_of_word(stride as u64);
        state = match self.by_values(start, stride, giants, state.clone(), &stage) {
            Some(state) => state,
            None => {
                self.evaluate(&self.expanded(stride), [start, &step], giants, &mut state);
                state
            }
        };
        let taken = ring.mul(&step, &ring.element_of_word(giants as u64));
        self.within_period(&ring.add(start, &taken), count % stride as u128, state)
    }

    /// Takes `giants` steps of `stride`, a power of two, unless it meets a non-unit.
    fn by_values(
        &self,
        start: &R::Elem,
        stride: usize,
        giants: usize,
        mut state: Vec<R::Elem>,
        stage: &Stage,
    ) -> Option<Vec<R::Elem>> {
        let (ring, size, word) = (self.ring, self.size, |n| {
            self.ring.element_of_word(n as u64)
        });
        // As polynomials in i, the products of k matrices from start + i·stride.
        let points = progression(ring, start, &word(stride), self.degree);
        let mut values: Values<R> = self
            .entries
            .iter()
            .map(|p| p.evaluate_many(&points))
            .collect();
        let scale = ring.power(&word(stride), &self.degree.into()).ok()?;
        let top = |p: &Poly<R>| (p.coefficients().get(self.degree)).map(|c| ring.mul(c, &scale));
        let mut leading: Vec<_> = (self.entries.iter())
            .map(|p| top(p).unwrap_or(ring.zero()))
            .collect();
        let mut offset = ring.inv(&word(stride)).ok()?;
        for _ in 0..stride.ilog2() {
            let (samples, len) = (Samples::new(ring, &values, &leading)?, values[0].len());
            let mut later = Vec::new();
            samples.append(&mut values, &word(len), len)?;
            samples.append(&mut later, &offset, 2 * len)?;
            drop(samples);
            values = product(size, [&later, &values], |sum, a, b| {
                tasks::checkpoint(a.len());
                let mut term = a.clone();
                ring.mul_assign(&mut term, b);
                sum.inspect(|sum| ring.add_assign(&mut term, sum));
                term
            });
            leading = product(size, [&leading, &leading], |sum, a, b| {
                ring.add(&sum.unwrap_or(ring.zero()), &ring.mul(a, b))
            });
            offset = ring.add(&offset, &offset);
            stage.advance(len);
        }
        let (samples, len) = (Samples::new(ring, &values, &leading)?, values[0].len());
        let mut take = |values: Values<R>| {
            stage.advance(values[0].len());
            self.multiply(values, &mut state);
        };
        take(values);
        samples.along(&word(len), giants - len, take)?;
        Some(state)
    }

    /// The product of `stride` matrices from M(x) on, for a power of two.
    fn expanded(&self, stride: usize) -> Vec<Poly<R>> {
        (0..stride.ilog2()).fold(self.entries.clone(), |first, level| {
            let shift = self.ring.element_of_word(1 << level);
            let second: Vec<_> = first.iter().map(|p| p.taylor_shift(&shift)).collect();
            product(self.size, [&second, &first], |sum, a, b| {
                let mut term = crate::poly::product(self.ring, a.coefficients(), b.coefficients());
                sum.inspect(|sum| crate::poly::add_to(self.ring, &mut term, sum.coefficients()));
                Poly::new(self.ring, term)
            })
        })
    }

    /// Applies the values of a matrix at `count` points from `start` on, `step` apart.
    fn evaluate(
        &self,
        entries: &[Poly<R>],
        [start, step]: [&R::Elem; 2],
        count: usize,
        state: &mut [R::Elem],
    ) {
        let (ring, mut first) = (self.ring, start.clone());
        let batch = entries
            .iter()
            .filter_map(Poly::degree)
            .fold(BATCH, usize::max);
        for done in (0..count).step_by(batch) {
            let points = progression(ring, &first, step, batch.min(count - done));
            first = ring.add(&points[points.len() - 1], step);
            let values = entries.iter().map(|p| p.evaluate_many(&points));
            self.multiply(values.collect(), state);
        }
    }

    /// Applies the matrices that are given by the lists of their entries, in order.
    fn multiply(&self, mut values: Values<R>, state: &mut [R::Elem]) {
        let (ring, size) = (self.ring, self.size);
        tasks::checkpoint(values.len() * values[0].len());
        if let [factors] = &mut values[..] {
            while factors.len() > 8 {
                let (half, kept) = (factors.len() / 2, factors.len().div_ceil(2));
                let (low, high) = factors.split_at_mut(kept);
                ring.mul_assign(&mut low[..half], high);
                factors.truncate(kept);
            }
        }
        let (mut row, mut next) = (vec![ring.zero(); size], vec![ring.zero(); size]);
        for i in 0..values[0].len() {
            for vector in state.chunks_mut(size) {
                for (entries, sum) in values.chunks(size).zip(&mut next) {
                    (row.iter_mut().rev().zip(entries)).for_each(|(c, all)| c.clone_from(&all[i]));
                    *sum = ring.reversed_dot(&row, vector);
                }
                vector.swap_with_slice(&mut next);
            }
        }
    }
}
