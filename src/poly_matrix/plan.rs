//! The choice of a product's route, by estimated times.

use std::any::Any;
use std::ops::Range;

use crate::ntt::{Shape, Strips};
use crate::ring::{Ring, Zn};

/// What a call of a kernel costs before it multiplies anything.
const CALL: f64 = 1500.0;

/// The most points for which Vandermonde's matrix is worth its memory.
const MOST_POINTS: usize = 1024;

/// The coefficients `range` of a product. Every coefficient of the operands bears on them.
#[derive(Clone, Debug)]
pub(super) struct Sizes {
    /// The rows, the inner dimension and the columns.
    pub(super) dimensions: [usize; 3],
    pub(super) lengths: [usize; 2],
    pub(super) range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Route {
    /// Products of the coefficient matrices.
    Toeplitz,
    /// Products of the entries, each transformed once.
    Entrywise,
    /// Evaluation and interpolation by Vandermonde's matrix.
    Vandermonde,
    /// The same at so many roots of unity, modulo a word.
    Roots(usize),
}

/// The ring as one modulo a word, if it is that.
pub(super) fn as_words(ring: &impl Ring) -> Option<&Zn> {
    (ring as &dyn Any).downcast_ref()
}

impl Sizes {
    /// The length of the whole product.
    pub(super) fn len(&self) -> usize {
        self.lengths[0] + self.lengths[1] - 1
    }

    pub(super) fn shorter(&self) -> usize {
        self.lengths[0].min(self.lengths[1])
    }

    /// The least period that leaves the range undisturbed.
    pub(super) fn period(&self) -> usize {
        self.range.end.max(self.len() - self.range.start)
    }

    /// Whether the range lies where the first operand is wholly within the second, so that the
    /// transposed product needs only a point for each coefficient of the second.
    pub(super) fn is_middle(&self) -> bool {
        self.range.start + 1 == self.lengths[0] && self.range.end <= self.lengths[1]
    }

    /// The number of points that Vandermonde's matrix takes.
    pub(super) fn points(&self) -> usize {
        if self.is_middle() {
            self.lengths[1]
        } else {
            self.len()
        }
    }

    /// Whether the work is worth sharing between threads.
    pub(super) fn is_long(&self, ring: &impl Ring) -> bool {
        let work = (self.dimensions.iter()).fold(self.period(), |work, &n| work.saturating_mul(n));
        work >= ring.engine().cutoffs().matrix.parallel
    }

    /// The number of pairs of coefficients that meet below x^`end`.
    fn pairs_below(&self, end: usize) -> f64 {
        let triangle = |skipped: usize| {
            let side = end.saturating_sub(skipped) as f64;
            side * (side + 1.0) / 2.0
        };
        let [a, b] = self.lengths;
        triangle(0) - triangle(a) - triangle(b) + triangle(a + b)
    }

    /// The cheapest route with its cost, in multiplications within a large product of matrices.
    pub(super) fn cheapest(&self, ring: &impl Ring, has_points: bool) -> (Route, f64) {
        let c = &ring.engine().cutoffs().poly_matrix;
        let [entry, level, stream] = [c.entry_cost, c.level_cost, c.stream_cost].map(|x| x as f64);
        let [m, k, n] = self.dimensions.map(|x| x as f64);
        let [a, b, out] = [self.lengths[0], self.lengths[1], self.range.len()].map(|x| x as f64);
        let (volume, entries) = (m * k * n, m * k + k * n + m * n);
        // Thin matrices fill only a part of a vector.
        let constant = m * k * n.max(8.0) + entry * entries + CALL;

        let pairs = self.pairs_below(self.range.end) - self.pairs_below(self.range.start);
        let group = super::toeplitz::group(self.dimensions[2], self.range.len()) as f64;
        let waste = (group - 1.0) * (a.min(b) * 2.0).min(out) / 2.0 + (8.0 / n - out).max(0.0) * a;
        let moved = (pairs + waste) * (k * n + m * k / group) + out * m * n;
        let toeplitz = (pairs + waste) * volume + entry * moved + (out / group + 1.0) * CALL;
        let mut best = (Route::Toeplitz, toeplitz);
        let mut consider = |route, cost| {
            if cost < best.1 {
                best = (route, cost);
            }
        };

        let words = as_words(ring);
        let (terms, period) = (self.dimensions[1] * self.shorter(), self.period());
        // A multiplication modulo a narrow modulus is cheaper than one modulo a transform's prime.
        let primes = |len| match words {
            Some(zn) => {
                let count = zn
                    .convolver()
                    .frame(Shape::Cyclic(len), terms)
                    .family()
                    .count();
                match (count, zn.word().bits()) {
                    (1, _) => 1.0,
                    (_, ..=30) => 1.5 * count as f64,
                    (_, ..=52) => count as f64,
                    _ => 0.5 * count as f64,
                }
            }
            None => 1.0,
        };
        let transform = |len: usize| level * (f64::from(len.ilog2()) + 6.0) * entries;
        let len = match self.len() <= Shape::period(period) {
            true => self.len().next_multiple_of(Shape::period(1)),
            false => Shape::period(period),
        };
        let on_transforms = primes(len) * len as f64 * (transform(len) + stream * volume);
        let plain = volume * (pairs * 2.0 + CALL);
        let moves = 4.0 * entry * (a * m * k + b * k * n + out * m * n);
        let each = match super::entrywise::multiplier(self).wraps(ring) {
            true => on_transforms + 2.0 * entries * CALL,
            // Without transforms to keep, each pair of entries takes its own.
            false => plain.min(volume * (3.0 * on_transforms / entries + CALL)),
        };
        consider(Route::Entrywise, each + moves);

        if has_points && self.points() <= MOST_POINTS {
            let points = self.points() as f64;
            let maps = a * m * k + b * k * n + out * m * n + entry * entries;
            let tables = 16.0 * entry * points + 8.0 * CALL;
            let cost = points * (constant + maps + tables) + 40.0 * CALL;
            consider(Route::Vandermonde, cost);
        }

        if words.is_some() {
            let whole = period.next_power_of_two().max(Strips::SHORTEST);
            let strips = (entries + 24.0) / entries;
            let at = |len| primes(len) * len as f64 * (constant + strips * transform(len));
            consider(Route::Roots(whole), at(whole) + 20.0 * CALL);
            // Just past a power of two, the two corners that wrap around are computed apart.
            if let excess @ 1.. = period.saturating_sub(whole / 2)
                && whole > Strips::SHORTEST
                && 8 * excess <= whole
            {
                let corners =
                    at((2 * excess).next_power_of_two()).min(constant * excess.pow(2) as f64);
                let cost = at(whole / 2) + 2.0 * corners + 20.0 * CALL;
                consider(Route::Roots(whole / 2), cost);
            }
        }
        best
    }
}
