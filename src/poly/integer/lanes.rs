//! The resultant and its cofactors modulo a different prime in each lane.

use bytemuck::cast_slice_mut;
use num_bigint::BigInt;

use crate::engine::Engine;
use crate::multimod::{Across, Threads, from_rows};
use crate::simd::{Buffer, ROOMY_BITS, Simd, dispatch, vectorized};
use crate::tasks;
use crate::word::{HalfGcd, LaneField, Leaps, Logged, MixedField, cofactors, subresultant};

/// The vectors that are inverted together.
const GROUP: usize = 4;

/// Two polynomials of positive degree, the first no shorter.
struct Pair<'a> {
    engine: &'a Engine,
    coefficients: Across,
    lens: [usize; 2],
    stage: tasks::Stage,
}

/// The resultant of a and b; then, if `has_cofactors`, the deg b coefficients of s and the deg a of
/// t in s·a + t·b = resultant, which must not be zero. All are below 2^`bits`. Both degrees are
/// positive, that of a is no less, and [`Across`] takes the coefficients.
pub(super) fn resultant(
    engine: &Engine,
    [a, b]: [&[BigInt]; 2],
    bits: u64,
    has_cofactors: bool,
) -> Vec<BigInt> {
    let count = if has_cofactors {
        a.len() + b.len() - 1
    } else {
        1
    };
    dispatch!(engine.token(), |s| {
        let pair = Pair {
            engine,
            coefficients: Across::new(s, [a, b]),
            lens: [a.len(), b.len()],
            stage: tasks::Stage::new("primes", bits.div_ceil(ROOMY_BITS.into()) as usize),
        };
        from_rows(engine, bits, count, &|primes, rows| {
            pair.share(s, primes, rows);
        })
    })
}

/// The same resultant modulo each of some primes of the supply, or all ones where the lanes fail.
pub(super) fn images(engine: &Engine, [a, b]: [&[BigInt]; 2], primes: &[u64]) -> Vec<u64> {
    let mut rows = vec![0; primes.len()];
    dispatch!(engine.token(), |s| {
        let (coefficients, lens) = (Across::new(s, [a, b]), [a.len(), b.len()]);
        Pair {
            engine,
            coefficients,
            lens,
            stage: tasks::Stage::new("primes", primes.len()),
        }
        .share(s, primes, &mut rows);
    });
    rows
}

impl Pair<'_> {
    /// Fills a row for each prime.
    fn share<S: Simd>(&self, s: S, primes: &[u64], rows: &mut [u64]) {
        let (count, size) = (rows.len() / primes.len(), GROUP * S::LANES);
        let passes = if count == 1 { 2 } else { 4 };
        let work = passes * self.lens[0] * self.lens[1] + self.coefficients.work();
        let threads = Threads::new(self.engine, work.saturating_mul(primes.len()));
        threads.by_rows(rows, size * count, &|i, rows| {
            let primes = &primes[i * size..][..rows.len() / count];
            let mut buffer = Buffer::new(self.coefficients.cells() * S::LANES);
            let cells = cast_slice_mut(&mut buffer);
            tasks::checkpoint(work);
            if count == 1 {
                self.resultants(s, primes, cells, rows);
                return self.stage.advance(primes.len());
            }
            let mut log = Vec::with_capacity(self.lens[0]);
            for (primes, rows) in (primes.chunks(S::LANES)).zip(rows.chunks_mut(S::LANES * count)) {
                self.with_cofactors(s, primes, cells, &mut log, rows);
                self.stage.advance(primes.len());
            }
        });
    }

    /// The leaps for the first vector of these primes, if the degrees are worth it.
    fn half_gcd<S: Simd>(&self, s: S, primes: &[u64], is_logged: bool) -> Option<HalfGcd<S>> {
        let (primes, cutoffs) = (&primes[..primes.len().min(S::LANES)], self.engine.cutoffs());
        HalfGcd::new(s, primes, self.lens[1], cutoffs, is_logged)
    }

    /// The last remainder, and the fraction by which it is multiplied to give the resultant.
    #[inline(never)]
    fn euclid<S: Simd>(
        &self,
        s: S,
        k: &MixedField<S>,
        cells: &mut [S::Cell],
        log: Option<&mut Vec<Logged<S::V>>>,
        leaps: &mut Option<HalfGcd<S>>,
    ) -> [S::V; 3] {
        self.coefficients.reduce(s, k, cells);
        let (a, b) = cells.split_at_mut(self.lens[0]);
        vectorized!(s, {
            let k = *k;
            let (pair, leaps) = ([a, &mut b[..self.lens[1]]], erased(leaps));
            let (last, [above, below]) = subresultant(&k, pair, 0, log, leaps);
            [s.get(&last[0]), above, below]
        })
    }

    /// The resultants modulo at most a group of vectors of primes.
    fn resultants<S: Simd>(&self, s: S, primes: &[u64], cells: &mut [S::Cell], out: &mut [u64]) {
        vectorized!(s, {
            let mut fields = [MixedField::<S>::mixed(s, primes); GROUP];
            let mut moduli = [primes; GROUP];
            for (i, primes) in primes.chunks(S::LANES).enumerate().skip(1) {
                (fields[i], moduli[i]) = (MixedField::<S>::mixed(s, primes), primes);
            }
            let (mut above, mut below) = ([s.zero(); GROUP], [s.zero(); GROUP]);
            for (i, k) in fields[..primes.len().div_ceil(S::LANES)].iter().enumerate() {
                let leaps = &mut self.half_gcd(s, moduli[i], false);
                let [last, numerator, denominator] = self.euclid(s, k, cells, None, leaps);
                (above[i], below[i]) = (k.mul(last, numerator), denominator);
            }
            let inverses = LaneField::inverses(&fields, moduli, below);
            for (i, k) in fields.iter().enumerate() {
                let value = k.residue(k.mul(above[i], inverses[i]));
                s.store_at(out, i * S::LANES, marked(s, value, k.residue(below[i])));
            }
        });
    }

    /// The rows of at most a vector of primes.
    fn with_cofactors<S: Simd>(
        &self,
        s: S,
        primes: &[u64],
        cells: &mut [S::Cell],
        log: &mut Vec<Logged<S::V>>,
        rows: &mut [u64],
    ) {
        let [m, n] = self.lens.map(|len| len - 1);
        let mut buffer = Buffer::zeroed((m + n + 6) * S::LANES);
        let (u, v) = cast_slice_mut::<_, S::Cell>(&mut buffer).split_at_mut(n + 3);
        log.clear();
        vectorized!(s, {
            let k = MixedField::<S>::mixed(s, primes);
            let leaps = &mut self.half_gcd(s, primes, true);
            let [last, above, below] = self.euclid(s, &k, cells, Some(log), leaps);
            let scale = k.mul(above, LaneField::inverses(&[k], [primes], [below])[0]);
            let rest = cofactors(&k, log, scale, [u, v], erased(leaps));
            // Where the resultant vanishes, the cofactors are not those of the adjugate matrix.
            let value = k.residue(k.mul(last, scale));
            scatter(s, rows, m + n + 1, 0, marked(s, value, value));
            for (i, cell) in u[1..=n].iter().enumerate() {
                scatter(
                    s,
                    rows,
                    m + n + 1,
                    1 + i,
                    k.residue(k.mul(rest, s.get(cell))),
                );
            }
            for (i, cell) in v[1..=m].iter().enumerate() {
                scatter(s, rows, m + n + 1, 1 + n + i, k.residue(s.get(cell)));
            }
        });
    }
}

#[inline(always)]
fn erased<S: Simd>(leaps: &mut Option<HalfGcd<S>>) -> Option<&mut dyn Leaps<S::Large<true>>> {
    leaps.as_mut().map(|leaps| leaps as _)
}

/// `value`, or all ones in the lanes where `witness` is 0.
#[inline(always)]
fn marked<S: Simd>(s: S, value: S::V, witness: S::V) -> S::V {
    s.select(s.less(s.zero(), witness), value, s.splat(u64::MAX))
}

/// Sets one column of the rows to the lanes of a vector.
#[inline(always)]
fn scatter<S: Simd>(s: S, rows: &mut [u64], stride: usize, column: usize, value: S::V) {
    for (i, word) in s.to_array(value).into_iter().enumerate().take(S::LANES) {
        if let Some(entry) = rows.get_mut(i * stride + column) {
            *entry = word;
        }
    }
}
