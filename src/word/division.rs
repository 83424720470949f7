//! Long division of polynomials modulo a word, one vector of the quotient at a time.
//!
//! Each vector of either result gathers all that the quotient so far takes from it, and reduces
//! once. Within a vector, the quotient is a product by the first terms of the inverse series.

use super::toeplitz::{TILE, add_column, tile, tile_sums};
use super::{
    Accumulator, DotSum, DotWords, Modulus, Padded, Planes, Vectors, sub_lanes, with_accumulator,
};
use crate::simd::{
    MAX_LANES, MAX_TERMS, OnStack, Simd, dispatch, opaque, reserve, unrolled, vectorized,
    with_zeros,
};

/// Either the divisor or the quotient must be shorter than this.
pub(crate) const LONGEST_DIVISION: usize = MAX_TERMS - TILE * MAX_LANES;

/// The first `len` terms in 1/x of the inverse of `b`, downward from the end of the result.
#[inline(always)]
pub(super) fn invert(
    m: &Modulus,
    words: DotWords,
    b: &[u64],
    unit: u64,
    len: usize,
) -> [u64; MAX_LANES] {
    let (mut scaled, mut inverse, minus) = ([0; MAX_LANES], [0; MAX_LANES], m.neg(unit));
    inverse[MAX_LANES - 1] = unit;
    unrolled!(I in [1 2 3 4 5 6 7] {
        if I < len {
            if I < b.len() {
                scaled[I] = m.finish_dot(words, DotSum::default().add(words, b[b.len() - 1 - I], minus));
            }
            // The newest term goes last, since the others are ready before it.
            let mut sum = DotSum::default();
            for j in 0..I {
                sum = sum.add(words, inverse[MAX_LANES - 1 - j], scaled[I - j]);
            }
            inverse[MAX_LANES - 1 - I] = m.finish_dot(words, sum);
        }
    });
    inverse
}

/// Σ q\[i\] · b\[i\] over the shorter length. The first terms are the newest, so they go last.
#[inline(always)]
fn dot(m: &Modulus, words: DotWords, q: &[u64], b: &[u64]) -> u64 {
    let mut sum = DotSum::default();
    for (&x, &y) in q.iter().zip(b).rev() {
        sum = sum.add(words, opaque(x), y);
    }
    m.finish_dot(words, sum)
}

/// Long division in scalar code.
#[inline(always)]
fn divide_words(
    m: &Modulus,
    words: DotWords,
    [low, top]: [&[u64]; 2],
    b: &[u64],
    unit: u64,
    [quotient, rest]: [&mut [u64]; 2],
) {
    let (degree, mut newest) = (b.len() - 1, 0);
    with_zeros!(degree + 2, |falling| {
        (falling.iter_mut().zip(b.iter().rev())).for_each(|(to, &c)| *to = c);
        // The newest term is scaled apart, so that one reduction lies between it and the next.
        let next = m.neg(m.mul(unit, falling[1]));
        for i in (0..top.len()).rev() {
            let older = dot(
                m,
                words,
                quotient.get(i + 2..).unwrap_or_default(),
                &falling[2..=degree.max(1)],
            );
            let sum = DotSum::default().add(words, m.sub(top[i], older), unit);
            newest = m.finish_dot(words, sum.add(words, newest, next));
            quotient[i] = newest;
        }
        for (i, (rest, &c)) in rest.iter_mut().zip(low).enumerate() {
            *rest = m.sub(c, dot(m, words, quotient, &falling[degree - i..=degree]));
        }
    });
}

impl Vectors<'_> {
    /// The same as [`Self::long_division`] in scalar code, which is quicker for a short divisor.
    pub(crate) fn short_division(self, a: [&[u64]; 2], b: &[u64], unit: u64) -> [Vec<u64>; 2] {
        let (m, [mut rest, mut quotient]) = (self.modulus(), a.map(<[u64]>::to_vec));
        let out = [&mut quotient[..], &mut rest[..]];
        // The vector back ends bring a better scalar multiplier too.
        dispatch!(self.token, |s| vectorized!(
            s,
            match m.dot_words(b.len().max(2)) {
                DotWords::One => divide_words(m, DotWords::One, a, b, unit, out),
                DotWords::Two => divide_words(m, DotWords::Two, a, b, unit, out),
                DotWords::FullTwo => divide_words(m, DotWords::FullTwo, a, b, unit, out),
                DotWords::Three => divide_words(m, DotWords::Three, a, b, unit, out),
            }
        ));
        [quotient, rest]
    }

    /// The same for a quotient of a term or two, which is not worth a copy of the longer divisor.
    pub(crate) fn division_by_steps(
        self,
        [low, top]: [&[u64]; 2],
        b: &[u64],
        unit: u64,
    ) -> [Vec<u64>; 2] {
        let [quotient, _] = self.short_division([&[], top], &b[b.len() - top.len()..], unit);
        let mut rest = low.to_vec();
        for (i, &q) in quotient.iter().enumerate() {
            self.add_scaled(&mut rest[i..], b, self.modulus().neg(q));
        }
        [quotient, rest]
    }

    /// The quotient of `top` · x^degree + `low` by `b`, and the untrimmed remainder. `top` is not
    /// empty. `low` has as many coefficients as b's degree, or none if the remainder is not wanted.
    /// `unit` is the inverse of b's leading coefficient.
    pub(crate) fn long_division(
        self,
        [low, top]: [&[u64]; 2],
        b: &[u64],
        unit: u64,
    ) -> [Vec<u64>; 2] {
        dispatch!(self.token, |s| {
            with_accumulator!(self.reducer.width, A => self.divide_with::<_, A<_>>(s, [low, top], b, unit))
        })
    }

    fn divide_with<S: Simd, A: Accumulator<S>>(
        self,
        s: S,
        [low, top]: [&[u64]; 2],
        b: &[u64],
        unit: u64,
    ) -> [Vec<u64>; 2] {
        let (m, lanes, degree, len) = (self.modulus(), S::LANES, b.len() - 1, top.len());
        let (mut quotient, mut rest) = (reserve(len), Vec::new());
        quotient.resize(len.next_multiple_of(lanes), 0);
        if !low.is_empty() {
            rest = reserve(degree);
        }
        let (q, r) = (&mut quotient[..], &mut rest);
        vectorized!(s, {
            let (k, n, width) = (
                &A::new(s, self.reducer),
                s.splat(m.get()),
                tile::<S, A>() * lanes,
            );
            let (start, size) = Padded::layout::<S, A>(degree, len, degree);
            let copied = if A::PLANES == 1 { 0 } else { q.len() };
            with_zeros!(size + A::PLANES * copied, |space| {
                let (for_divisor, for_quotient) = space.split_at_mut(size);
                let divisor = Padded::new(s, k, for_divisor, start, &b[..degree]);
                let terms = match m.dot_words(lanes) {
                    DotWords::One => invert(m, DotWords::One, b, unit, len.min(lanes)),
                    DotWords::Two => invert(m, DotWords::Two, b, unit, len.min(lanes)),
                    _ => invert(m, DotWords::Three, b, unit, len.min(lanes)),
                };
                let mut scratch = OnStack([0; 9 * MAX_LANES]);
                let (inverse, for_left) =
                    scratch.0[..3 * A::PLANES * lanes].split_at_mut(2 * A::PLANES * lanes);
                Planes::put_vector(s, k, inverse, 0, s.load(&terms[MAX_LANES - lanes..]));
                let inverse = Planes::new(k, inverse);

                for first in (0..len.div_ceil(width)).rev().map(|i| i * width) {
                    // What the quotient above this tile takes from it.
                    let (end, mut sums) = (len.min(first + width), [k.empty(); TILE]);
                    let above = end..len.min(end + degree);
                    if !above.is_empty() {
                        let row = divisor.row::<S>(degree + first, tile::<S, A>(), &above);
                        let words = Planes::new(k, if A::PLANES == 1 { q } else { for_quotient })
                            .part(end, above.len());
                        sums = match tile::<S, A>() {
                            TILE => tile_sums::<S, A, TILE>(s, k, row, words),
                            _ => tile_sums::<S, A, 2>(s, k, row, words),
                        };
                    }
                    for i in (0..(end - first).div_ceil(lanes)).rev() {
                        let at = first + i * lanes;
                        let (count, mut left) = (lanes.min(len - at), s.load_at(top, at));
                        let within = at + count..end.min(at + count + degree);
                        if at + count < len {
                            let row = divisor.row::<S>(degree + at, 1, &within);
                            let words =
                                Planes::new(k, if A::PLANES == 1 { q } else { for_quotient })
                                    .part(at + count, within.len());
                            let sum = add_column(s, k, k.relieve(sums[i]), row, words);
                            left = sub_lanes(s, left, k.finish(sum, above.len() + within.len()), n);
                        }
                        Planes::put_words(s, k, for_left, 0, left);
                        let (row, words) = (
                            inverse.part(lanes - count, lanes + count),
                            Planes::new(k, for_left).part(0, count),
                        );
                        let next = k.finish(add_column(s, k, k.empty(), row, words), count);
                        s.store(&mut q[at..], next);
                        if A::PLANES > 1 {
                            Planes::put_words(s, k, for_quotient, at, next);
                        }
                    }
                }
                let words =
                    Planes::new(k, if A::PLANES == 1 { q } else { for_quotient }).part(0, len);
                if !low.is_empty() {
                    divisor.append_product((s, k, n), r, words, 0..degree, Some(low));
                }
            });
        });
        quotient.truncate(len);
        [quotient, rest]
    }
}
