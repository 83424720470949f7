//! Long division by a short divisor, modulo at most 2^30.
//!
//! The dividend itself holds the unreduced sums, and each vector of the quotient is taken from them
//! as soon as it is known. That moves more memory than gathering does, but sets up next to nothing.

use super::division::invert;
use super::{Accumulator, DotWords, Narrow, Vectors};
use crate::simd::{MAX_LANES, Simd, dispatch, vectorized, with_zeros};

impl Vectors<'_> {
    /// The same as [`Self::long_division`], for a narrow modulus.
    pub(crate) fn narrow_division(self, a: [&[u64]; 2], b: &[u64], unit: u64) -> [Vec<u64>; 2] {
        let (degree, [low, top]) = (b.len() - 1, a);
        // The top starts on a vector, and a vector of zeros lies below the divisor.
        let [start, len] = [degree, top.len()].map(|len| len.next_multiple_of(MAX_LANES));
        with_zeros!(2 * start + len + MAX_LANES, |space| {
            let (sums, negated) = space.split_at_mut(start + len);
            sums[start - low.len()..start].copy_from_slice(low);
            sums[start..][..top.len()].copy_from_slice(top);
            for (to, &c) in negated[MAX_LANES + start - degree..].iter_mut().zip(b) {
                *to = self.modulus().get() - c;
            }
            let (wanted, used) = (start - low.len(), &mut sums[..]);
            dispatch!(self.token, |s| self.scatter(
                s,
                used,
                [wanted, top.len()],
                negated,
                (b, unit)
            ));
            [&sums[start..][..top.len()], &sums[wanted..start]].map(<[u64]>::to_vec)
        })
    }

    /// Replaces the dividend, from index `wanted` up, by the remainder and the `len` coefficients
    /// of the quotient.
    fn scatter<S: Simd>(
        self,
        s: S,
        sums: &mut [u64],
        [wanted, len]: [usize; 2],
        negated: &[u64],
        (b, unit): (&[u64], u64),
    ) {
        vectorized!(s, {
            let (m, k, lanes) = (self.modulus(), Narrow::new(s, self.reducer), S::LANES);
            let (start, mut inverse) = (negated.len() - MAX_LANES, [0; 2 * MAX_LANES]);
            inverse[..MAX_LANES].copy_from_slice(&invert(m, DotWords::One, b, unit, lanes));
            let (reach, wanted) = (
                (b.len() - 1).next_multiple_of(lanes),
                wanted / lanes * lanes,
            );
            let relieves = k.batch() < reach + lanes;
            // Whether a word holds a vector of products of residues by values below 4n.
            let is_roomy = lanes <= 4 || m.bits() < 30;
            for at in (0..len.div_ceil(lanes)).rev().map(|i| start + i * lanes) {
                let (below, own) = sums.split_at_mut(at);
                if at + 1 == start + len {
                    // One term alone need not wait for the inverse series.
                    own[0] = m.reduce(own[0] * unit);
                } else {
                    let left = match is_roomy {
                        true => k.nearly(s.load(own)),
                        false => k.finish(s.load(own), 0),
                    };
                    let mut sums = [s.zero(); 2];
                    for (i, &c) in s.to_array(left)[..lanes].iter().enumerate() {
                        let column = s.load(&inverse[MAX_LANES - 1 - i..]);
                        sums[i % 2] = s.add(sums[i % 2], s.mul_halves(column, s.splat(c)));
                    }
                    s.store(own, k.finish(s.add(sums[0], sums[1]), 0));
                }
                let mut quotient = [s.zero(); MAX_LANES];
                for (q, &c) in quotient.iter_mut().zip(&own[..lanes]) {
                    *q = s.splat(c);
                }
                // From the top, since the next vector of the quotient waits for that.
                let mut divisor = negated;
                for words in below[wanted.max(at - reach)..].rchunks_exact_mut(lanes) {
                    let (window, mut sum) = (&divisor[divisor.len() - 2 * lanes..], s.load(words));
                    if relieves {
                        sum = k.relieve(sum);
                    }
                    for (i, &q) in quotient[..lanes].iter().enumerate() {
                        sum = s.add(sum, s.mul_halves(s.load(&window[lanes - i..]), q));
                    }
                    s.store(words, sum);
                    divisor = &divisor[..divisor.len() - lanes];
                }
            }
            for words in sums[wanted..start].chunks_exact_mut(lanes) {
                s.store(words, k.finish(s.load(words), 0));
            }
        });
    }
}
