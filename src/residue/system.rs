//! Between residues modulo n and their images modulo word primes.
//!
//! With y_i = x / (M/p_i) modulo p_i, an integer in [0, M) is Σ y_i · M/p_i - q·M, where q is the
//! integer part of Σ y_i / p_i. The table holds M/p_i and -M modulo n, so x itself is never formed:
//! Bernstein and Sorenson, "Modular exponentiation via the explicit Chinese remainder theorem"
//! (2007).

use std::borrow::Borrow;
use std::ops::Range;
use std::sync::OnceLock;

use num_bigint::BigUint;

use super::element::BigResidue;
use super::sliced::{Sliced, Table};
use super::workspace::Workspace;
use crate::multimod::{Leaf, Threads, supply};
use crate::ntt::Convolver;
use crate::simd::{
    Constants, DIGIT_BITS, Factor, Lanes, MAX_LANES, ROOMY_BITS, Simd, dispatch, prefetch,
    vectorized,
};
use crate::word::Modulus;

/// The bits below the point in the estimate of q. It is short by less than 2^-38.
const FRACTION: u32 = supply::PRIME_BITS;

/// That estimate is raised by two to minus this power. So an integer leaves that share of M free,
/// and as much again.
const MARGIN: u32 = 36;

/// Rows of more words than this in all are beyond the nearer caches.
const CACHED_WORDS: usize = 1 << 16;

struct Prime {
    constants: Constants,
    /// floor(2^(52 + FRACTION) / p), as a factor.
    reciprocal: u64,
    /// 1 / (M/p) modulo p.
    inverse: u64,
}

/// What the rows of a result hold.
#[derive(Clone, Copy)]
pub(super) enum Images {
    Residues,
    /// The values that a transform of this length leaves.
    Backward(usize),
}

/// Images: those modulo each prime start `stride` words after the last's. A vector can be read at
/// any of them.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub(super) words: &'a [u64],
    pub(super) stride: usize,
    pub(super) kind: Images,
}

/// The first primes of the supply, with their tables for one modulus n.
pub(crate) struct System {
    leaf: &'static Leaf,
    primes: Vec<Prime>,
    pub(super) convolvers: Vec<Convolver>,
    table: Table,
    /// The most products in a sum.
    terms: usize,
    /// What takes an image to y_i: a residue, and then the values of each length of transform.
    scales: [OnceLock<Vec<Factor<u64>>>; supply::FIRST_ORDER as usize + 1],
}

impl System {
    /// With `extra` primes more than one product needs.
    pub(super) fn new(sliced: &Sliced, extra: usize) -> Self {
        fn reciprocal<S: Simd>(_: S, p: u64) -> u64 {
            S::scalar_digit(((1u128 << (DIGIT_BITS + FRACTION)) / u128::from(p)) as u64)
        }
        let (engine, n) = (sliced.engine(), sliced.modulus.get());
        let count = (2 * sliced.bits + 1).div_ceil(ROOMY_BITS as usize) + extra;
        let words = supply::primes(0..count);
        let product: BigUint = words.iter().product();
        let cofactors = words.iter().map(|p| &product / p % n);
        let rows: Vec<_> = cofactors.chain([(n - &product % n) % n]).collect();
        let leaf = Leaf::supplied(engine, count);
        let prime = |(&p, &inverse): (&u64, &u64)| Prime {
            constants: Constants::new(p),
            reciprocal: dispatch!(engine.token(), |s| reciprocal(s, p)),
            inverse,
        };
        let convolver =
            |(i, &p): (usize, &u64)| Convolver::of_prime(p, Some(supply::family(i)), engine);
        let terms = (&product - (&product >> (MARGIN - 1))) / (n - 1u8).pow(2);
        Self {
            leaf,
            primes: words.iter().zip(leaf.inverses()).map(prime).collect(),
            convolvers: words.iter().enumerate().map(convolver).collect(),
            table: sliced.table(&rows),
            terms: terms.try_into().unwrap_or(usize::MAX),
            scales: Default::default(),
        }
    }

    /// Whether it tells apart the sums of `terms` products of residues.
    #[inline]
    pub(super) fn holds(&self, terms: usize) -> bool {
        terms <= self.terms
    }

    /// The number of primes.
    #[inline]
    pub(super) fn count(&self) -> usize {
        self.primes.len()
    }

    /// How many threads the conversion of `len` residues is worth, with what goes between.
    #[inline]
    pub(super) fn threads(&self, sliced: &Sliced, len: usize) -> Threads {
        Threads::new(sliced.engine(), len * self.count() * (sliced.digits + 32))
    }

    /// Writes the images of `values` modulo each prime to the start of its row.
    pub(super) fn reduce<B: Borrow<BigResidue> + Sync>(
        &self,
        sliced: &Sliced,
        values: &[B],
        (rows, stride): (&mut [u64], usize),
    ) {
        let threads = self.threads(sliced, values.len());
        threads.by_tiles(rows, stride, self.count(), &|primes, rows| {
            dispatch!(sliced.engine().token(), |s| {
                self.reduce_on(Workspace::new(s, sliced), values, primes, (rows, stride))
            });
        });
    }

    fn reduce_on<S: Simd>(
        &self,
        mut work: Workspace<S>,
        values: &[impl Borrow<BigResidue>],
        primes: Range<usize>,
        (rows, stride): (&mut [u64], usize),
    ) {
        let (s, powers) = (work.s, self.leaf.powers::<S>());
        vectorized!(s, {
            for (i, values) in values.chunks(S::LANES).enumerate() {
                work.sliced.checkpoint(2);
                look_ahead(rows, i * S::LANES, stride);
                let (digits, out) = (work.factors(values), &mut rows[i * S::LANES..]);
                powers.reduce(
                    s,
                    (digits, &[0; MAX_LANES]),
                    values.len(),
                    primes.clone(),
                    (out, stride),
                );
            }
        });
    }

    fn scales<S: Simd>(&self, kind: Images) -> &[Factor<u64>] {
        let (len, radix_bits) = match kind {
            Images::Residues => (1, 0),
            Images::Backward(len) => (len, S::Large::<true>::RADIX_BITS),
        };
        let scale = |(prime, convolver): (&Prime, &Convolver)| {
            let m: &Modulus = convolver.modulus();
            let value = m.mul(prime.inverse, m.get() - (m.get() - 1) / len as u64);
            let value = m.div_rem(u128::from(value) << radix_bits).1;
            S::Large::<false>::factor(m.get(), value, m.fraction(value, 64))
        };
        let all = || {
            self.primes
                .iter()
                .zip(&self.convolvers)
                .map(scale)
                .collect()
        };
        self.scales[len.ilog2() as usize].get_or_init(all)
    }

    /// Leaves in the first columns the residues of the vector of images at `at`.
    pub(super) fn combine<S: Simd>(&self, work: &mut Workspace<S>, rows: Rows, at: usize) {
        let (s, scales, count) = (work.s, self.scales::<S>(rows.kind), self.count());
        work.sliced.checkpoint(2);
        look_ahead(rows.words, at, rows.stride);
        let terms = &mut work.parts().1[..=count];
        vectorized!(s, {
            let mut estimate = s.zero();
            for (i, ((term, prime), scale)) in
                terms.iter_mut().zip(&self.primes).zip(scales).enumerate()
            {
                // The lanes for 50 bits read the backward values of roomy ones too.
                let l = S::Large::<false>::new(s, &prime.constants);
                let mut image = s.load(&rows.words[i * rows.stride + at..]);
                if let Images::Residues = rows.kind {
                    image = l.lift_backward(image);
                }
                let y = s.digit(l.scale(image, l.splat(*scale)));
                s.put(term, y);
                estimate = s.mac_high(estimate, y, s.splat(prime.reciprocal));
            }
            let estimate = s.add(
                s.high_floor(estimate, count),
                s.splat(1 << (FRACTION - MARGIN)),
            );
            s.put(&mut terms[count], s.digit(s.shr(estimate, FRACTION)));
        });
        work.fold::<false>(&self.table);
    }

    /// The residues of the images `range`.
    pub(super) fn reconstruct(
        &self,
        sliced: &Sliced,
        rows: Rows,
        range: Range<usize>,
    ) -> Vec<BigResidue> {
        fn on<S: Simd>(
            system: &System,
            mut work: Workspace<S>,
            rows: Rows,
            range: Range<usize>,
        ) -> Vec<BigResidue> {
            let mut out = Vec::with_capacity(range.len() + 1);
            for at in range.clone().step_by(S::LANES) {
                system.combine(&mut work, rows, at);
                work.append(&mut out, range.end - at);
            }
            out
        }
        self.threads(sliced, range.len())
            .by_columns(range.len(), &|part| {
                let part = range.start + part.start..range.start + part.end;
                dispatch!(sliced.engine().token(), |s| on(
                    self,
                    Workspace::new(s, sliced),
                    rows,
                    part
                ))
            })
    }
}

/// Fetches, in each row, what is wanted two cache lines after `at`.
#[inline]
fn look_ahead(rows: &[u64], at: usize, stride: usize) {
    if rows.len() > CACHED_WORDS {
        let mut place = at + 2 * MAX_LANES;
        while place < rows.len() {
            prefetch(rows, place);
            place += stride;
        }
    }
}
