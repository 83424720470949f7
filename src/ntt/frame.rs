//! Convolutions of words modulo a family of primes.

use bytemuck::cast_slice_mut;

use super::family::Family;
use super::load::{LargeWords, Loaded, SmallWords, Source};
use super::middle::{Keep, Products, Square, Times};
use super::prime::Prime;
use super::tail::SHORTEST;
use super::transform::Transform;
use crate::engine::Engine;
use crate::simd::{Buffer, Lanes, MAX_LANES, ROOMY_BITS, SMALL_BITS, Simd, Small, Token, dispatch};
use crate::tasks;

/// How many points a convolution takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Exact, for results of at most this many coefficients.
    Linear(usize),
    /// Modulo x^len - 1, where len is [`Shape::period`] of this.
    Cyclic(usize),
}

impl Shape {
    /// The length of the cyclic convolutions that serve for `len`.
    #[inline]
    pub(crate) fn period(len: usize) -> usize {
        len.next_power_of_two().max(SHORTEST)
    }

    /// How many coefficients of the `long` operand to take at a time, if a product in blocks, with
    /// the `short` operand transformed once, is cheaper than one transform.
    #[inline]
    pub(crate) fn block(long: usize, short: usize) -> Option<usize> {
        // Two transforms a block, at most a quarter of them overlap, against three in all.
        let len = Self::period(4 * short).max(1 << 9);
        (long + short > 2 * len).then(|| len + 1 - short)
    }

    /// The length of the transform, before truncation.
    #[inline]
    pub(crate) fn longest(self) -> usize {
        let (Self::Linear(len) | Self::Cyclic(len)) = self;
        Self::period(len)
    }
}

/// The setting of a convolution: its back end, primes and points.
#[derive(Clone, Copy)]
pub(crate) struct Frame<'a> {
    pub(super) token: Token,
    pub(super) family: &'a Family,
    /// The length of the transform.
    pub(super) len: usize,
    /// How many of its points are used.
    pub(super) used: usize,
    /// At least every coefficient of an operand.
    largest: u64,
    /// The number of points from which work is shared between threads.
    pub(super) grain: usize,
}

/// An operand in transformed form, good for the frame that made it.
#[derive(Clone, Debug)]
pub struct Spectrum(pub(super) Buffer);

impl Spectrum {
    /// The memory that it takes.
    pub(crate) fn words(&self) -> usize {
        self.0.len()
    }
}

/// The result of a convolution, modulo each prime, in the lanes' own form.
pub(crate) struct Residues<'a> {
    pub(super) frame: Frame<'a>,
    pub(super) rows: Buffer,
}

/// What is done modulo each prime.
#[derive(Clone, Copy)]
pub(super) enum Job<'a> {
    /// Only the twiddles are made.
    Tables,
    Forward(&'a [u64]),
    Square(&'a [u64]),
    /// By one row of a spectrum.
    Times(&'a [u64], &'a [u64]),
    Products(&'a [[&'a [u64]; 2]]),
}

impl<'a> Frame<'a> {
    /// A frame for inputs whose coefficients are at most `largest`. The family must allow
    /// `shape.longest()`.
    #[inline]
    pub(crate) fn new(token: Token, family: &'a Family, shape: Shape, largest: u64) -> Self {
        let (len, used) = match shape {
            Shape::Cyclic(len) => (Shape::period(len), Shape::period(len)),
            Shape::Linear(used) => {
                let len = Shape::period(used);
                // The last sixteenth saves less than the truncation costs.
                let step = SHORTEST.max(len / 64);
                let used = (used.max(1) + step - 1) & !(step - 1);
                (len, if used > len - len / 16 { len } else { used })
            }
        };
        Self {
            token,
            family,
            len,
            used,
            largest,
            grain: usize::MAX,
        }
    }

    /// This frame, with threads where the engine's cutoff finds them worth it.
    #[inline]
    pub(crate) fn with_threads(self, engine: &Engine) -> Self {
        let grain = engine.cutoffs().product.parallel;
        Self { grain, ..self }
    }

    /// Whether a pass over so many points of each row is to be shared now.
    #[inline]
    pub(crate) fn shares(&self, points: usize) -> bool {
        points * self.family.count() >= self.grain && tasks::threads() > 1
    }

    pub(crate) fn family(&self) -> &'a Family {
        self.family
    }

    /// The words of one prime's row. A spare vector lets a row be read from any offset.
    #[inline]
    pub(super) fn stride(&self) -> usize {
        (self.len >> u32::from(self.family.count() == 1 && self.family.starts_small())) + MAX_LANES
    }

    /// Fills one row for each prime.
    #[inline]
    pub(super) fn rows(&self, fill: impl Fn(usize, &mut [u64]) + Sync) -> Buffer {
        let mut rows = Buffer::new(self.family.count() * self.stride());
        if self.shares(self.used) {
            self.share_rows(&mut rows, &fill);
            return rows;
        }
        for i in 0..self.family.count() {
            fill(i, &mut rows[i * self.stride()..][..self.stride()]);
        }
        rows
    }

    /// Whole rows go to the threads while there is one for each. The others are shared in turn.
    fn share_rows(&self, rows: &mut [u64], fill: &(dyn Fn(usize, &mut [u64]) + Sync)) {
        let (count, mut rows) = (
            self.family.count(),
            rows.chunks_mut(self.stride()).enumerate(),
        );
        let whole = if self.used < self.grain {
            count
        } else {
            count - count % tasks::threads()
        };
        tasks::for_each(true, rows.by_ref().take(whole), |(i, row)| fill(i, row));
        rows.for_each(|(i, row)| fill(i, row));
    }

    fn row<'s>(&self, spectrum: &'s Spectrum, i: usize) -> &'s [u64] {
        &spectrum.0[i * self.stride()..][..self.stride()]
    }

    /// Makes the twiddle tables now. Shorter transforms then share them, and make none of their own.
    pub(crate) fn build_tables(&self) {
        (0..self.family.count()).for_each(|i| self.run(i, &mut [], Job::Tables));
    }

    /// Transforms an operand. Here and below, no operand is longer than the shape.
    pub(crate) fn spectrum(&self, a: &[u64]) -> Spectrum {
        Spectrum(self.rows(|i, row| self.run(i, row, Job::Forward(a))))
    }

    /// a · b. Passing one slice twice saves a transform.
    pub(crate) fn product(self, a: &[u64], b: &[u64]) -> Residues<'a> {
        let rows = if std::ptr::eq(a, b) {
            self.rows(|i, row| self.run(i, row, Job::Square(a)))
        } else {
            self.rows(|i, row| {
                let mut other = Buffer::new(self.stride());
                self.run(i, &mut other, Job::Forward(b));
                self.run(i, row, Job::Times(a, &other));
            })
        };
        Residues { frame: self, rows }
    }

    /// a · b, for a transformed `b`.
    pub(crate) fn times(self, a: &[u64], b: &Spectrum) -> Residues<'a> {
        let rows = self.rows(|i, row| self.run(i, row, Job::Times(a, self.row(b, i))));
        Residues { frame: self, rows }
    }

    /// The sum of the products of one or more pairs, in one backward transform.
    pub(crate) fn sum_of_products<'s>(self, pairs: &[[&'s Spectrum; 2]]) -> Residues<'a> {
        let rows = self.rows(|i, row| {
            let pair_rows = |pair: &[&'s Spectrum; 2]| pair.map(|spectrum| self.row(spectrum, i));
            match pairs {
                [first] => self.run(i, row, Job::Products(&[pair_rows(first)])),
                [first, second] => self.run(i, row, Job::Products(&[first, second].map(pair_rows))),
                _ => self.run(
                    i,
                    row,
                    Job::Products(&pairs.iter().map(pair_rows).collect::<Vec<_>>()),
                ),
            }
        });
        Residues { frame: self, rows }
    }

    pub(super) fn run(&self, i: usize, row: &mut [u64], job: Job) {
        dispatch!(self.token, |s| self.run_on(
            s,
            &self.family.primes[i],
            row,
            job
        ));
    }

    fn run_on<S: Simd>(&self, s: S, prime: &Prime, row: &mut [u64], job: Job) {
        if prime.get() >> SMALL_BITS == 0 {
            let transform =
                &Transform::<Small<S>>::new(s, prime, 0, self.len).shared_from(self.grain);
            self.run_with(transform, row, job, |a| {
                SmallWords::new(transform, a, self.largest)
            });
        } else if prime.get() >> ROOMY_BITS == 0 {
            let transform =
                &Transform::<S::Large<true>>::new(s, prime, 0, self.len).shared_from(self.grain);
            self.run_with(transform, row, job, |a| {
                LargeWords::new(transform, a, self.largest)
            });
        } else {
            let transform =
                &Transform::<S::Large<false>>::new(s, prime, 0, self.len).shared_from(self.grain);
            self.run_with(transform, row, job, |a| {
                LargeWords::new(transform, a, self.largest)
            });
        }
    }

    #[inline]
    fn run_with<'j, L: Lanes, I: Source<L>>(
        &self,
        transform: &Transform<L>,
        row: &mut [u64],
        job: Job<'j>,
        source: impl Fn(&'j [u64]) -> I,
    ) {
        if let Job::Tables = job {
            return;
        }
        let cells: &mut [L::Cell] = &mut cast_slice_mut(row)[..self.len / L::WIDTH];
        let needed = self.used / L::WIDTH;
        let loaded = match job {
            Job::Forward(a) | Job::Square(a) | Job::Times(a, _) => {
                transform.load(cells, source(a), needed)
            }
            Job::Products(_) | Job::Tables => Loaded::plain(0),
        };
        match job {
            Job::Tables => {}
            Job::Forward(_) => transform.truncated(cells, loaded, needed, Keep),
            Job::Square(_) => transform.truncated(cells, loaded, needed, Square),
            Job::Times(_, b) => transform.truncated(cells, loaded, needed, Times(b)),
            Job::Products(pairs) => transform.truncated(cells, loaded, needed, Products(pairs)),
        }
    }
}
