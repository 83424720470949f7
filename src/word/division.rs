//! Long division of polynomials modulo a word, one vector of the quotient at a time.
//!
//! Each vector of either result gathers all that the quotient so far takes from it, and reduces
//! once. Within a vector, the quotient is a product by the first terms of the inverse series.

use super::vectors::sub_lanes;
use super::{Accumulator, DotSum, DotWords, Modulus, Vectors, with_accumulator};
use crate::simd::{MAX_LANES, MAX_TERMS, Simd, dispatch, unrolled, vectorized, with_zeros};

/// Either the divisor or the quotient must be shorter than this.
pub(crate) const LONGEST_DIVISION: usize = MAX_TERMS - MAX_LANES;

/// The residues of Σ words\[j\] · (the vector at `row[words.len() - 1 - j]`).
#[inline(always)]
fn convolve<S: Simd, A: Accumulator<S>>(s: S, k: &A, words: &[u64], row: &[u64]) -> S::V {
    let (mut sum, mut rest, mut row) = (k.empty(), words, row);
    loop {
        let (lower, batch) = rest.split_at(rest.len().saturating_sub(k.batch()));
        let vectors = row[..batch.len() + S::LANES - 1].windows(S::LANES);
        for (vector, &word) in vectors.zip(batch.iter().rev()) {
            sum = k.add_product(sum, k.factor(s.load(vector)), k.factor(s.splat(word)));
        }
        if lower.is_empty() {
            return k.finish(sum, words.len());
        }
        (sum, rest, row) = (k.relieve(sum), lower, &row[batch.len()..]);
    }
}

/// The first `len` terms in 1/x of the inverse of `b`, downward from the middle of `inverse`.
#[inline(always)]
fn invert(
    m: &Modulus,
    words: DotWords,
    inverse: &mut [u64; 2 * MAX_LANES],
    b: &[u64],
    unit: u64,
    len: usize,
) {
    let (mut scaled, mut terms, minus) = ([0; MAX_LANES], [unit; MAX_LANES], m.neg(unit));
    inverse[MAX_LANES - 1] = unit;
    unrolled!(I in [1 2 3 4 5 6 7] {
        if I < len {
            if I < b.len() {
                scaled[I] = m.finish_dot(words, DotSum::default().add(words, b[b.len() - 1 - I], minus));
            }
            // The newest term goes last, since the others are ready before it.
            let mut sum = DotSum::default();
            for j in 0..I {
                sum = sum.add(words, terms[j], scaled[I - j]);
            }
            terms[I] = m.finish_dot(words, sum);
            inverse[MAX_LANES - 1 - I] = terms[I];
        }
    });
}

/// Zeros that fill whole vectors, for `len` words.
#[inline(always)]
fn room(len: usize) -> Vec<u64> {
    let mut words = Vec::with_capacity(len + MAX_LANES);
    words.resize(len.next_multiple_of(MAX_LANES), 0);
    words
}

impl Vectors<'_> {
    /// The quotient and the untrimmed remainder, where `a` is no shorter than `b` and `unit` is
    /// the inverse of b's leading coefficient.
    pub(crate) fn long_division(self, a: &[u64], b: &[u64], unit: u64) -> [Vec<u64>; 2] {
        let (m, inverse, len) = (
            self.modulus(),
            &mut [0; 2 * MAX_LANES],
            a.len() + 1 - b.len(),
        );
        match m.dot_words(MAX_LANES) {
            DotWords::One => invert(m, DotWords::One, inverse, b, unit, len),
            DotWords::Two => invert(m, DotWords::Two, inverse, b, unit, len),
            DotWords::FullTwo | DotWords::Three => {
                invert(m, DotWords::Three, inverse, b, unit, len)
            }
        }
        dispatch!(self.token, |s| {
            with_accumulator!(self.reducer.width, A => self.divide_with::<_, A<_>>(s, a, b, inverse))
        })
    }

    fn divide_with<S: Simd, A: Accumulator<S>>(
        self,
        s: S,
        a: &[u64],
        b: &[u64],
        inverse: &[u64; 2 * MAX_LANES],
    ) -> [Vec<u64>; 2] {
        let (lanes, degree, len) = (S::LANES, b.len() - 1, a.len() + 1 - b.len());
        let (mut quotient, mut rest) = (room(len), room(degree));
        let (q, r) = (&mut quotient[..], &mut rest[..]);
        with_zeros!(degree + 2 * lanes, |padded| {
            padded[lanes..][..degree].copy_from_slice(&b[..degree]);
            let padded = &*padded;
            let (q, r) = (&mut *q, &mut *r);
            vectorized!(s, {
                let (k, n) = (A::new(s, self.reducer), s.splat(self.modulus().get()));
                for tile in (0..len.div_ceil(lanes)).rev() {
                    let (at, end) = (tile * lanes, len.min(tile * lanes + lanes + degree));
                    let mut top = s.load_at(a, degree + at);
                    if at + lanes < end {
                        let row = &padded[lanes + degree + at + 1 - end..];
                        top = sub_lanes(s, top, convolve(s, &k, &q[at + lanes..end], row), n);
                    }
                    let (top, count) = (s.to_array(top), lanes.min(len - at));
                    s.store(
                        &mut q[at..],
                        convolve(s, &k, &top[..count], &inverse[MAX_LANES - count..]),
                    );
                }
                for tile in 0..degree.div_ceil(lanes) {
                    let (at, end) = (tile * lanes, len.min(tile * lanes + lanes));
                    let taken = convolve(s, &k, &q[..end], &padded[lanes + at + 1 - end..]);
                    s.store(&mut r[at..], sub_lanes(s, s.load_at(a, at), taken, n));
                }
            });
        });
        quotient.truncate(len);
        rest.truncate(degree);
        [quotient, rest]
    }
}
