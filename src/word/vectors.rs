//! Operations on slices of residues modulo any word.

use super::{Accumulator, Combiner, Modulus, Reducer, Width, with_accumulator};
use crate::simd::{MAX_TERMS, Simd, Token, Vector, dispatch, largest, vectorized};

/// The slice operations of one modulus on one back end. Two slices may differ in length; the
/// shorter counts.
#[derive(Clone, Copy)]
pub(crate) struct Vectors<'a> {
    pub(crate) token: Token,
    pub(crate) reducer: &'a Reducer,
}

/// `update!(s, a, b, |x, y| value)` replaces each vector x of `a`, where y is that of `b`.
macro_rules! update {
    ($s:ident, $a:ident, $b:ident, |$x:ident, $y:ident| $value:expr) => {{
        let (len, lanes) = ($a.len().min($b.len()), lanes($s));
        let (mut rows, others) = (
            $a[..len].chunks_exact_mut(lanes),
            $b[..len].chunks_exact(lanes),
        );
        let last = others.remainder();
        for (row, other) in (&mut rows).zip(others) {
            let ($x, $y) = ($s.load(row), $s.load(other));
            $s.store(row, $value);
        }
        if !last.is_empty() {
            let row = rows.into_remainder();
            let ($x, $y) = ($s.load_partial(row), $s.load_partial(last));
            $s.store_partial(row, $value);
        }
    }};
    ($s:ident, $a:ident, |$x:ident| $value:expr) => {{
        let mut rows = $a.chunks_exact_mut(lanes($s));
        for row in &mut rows {
            let $x = $s.load(row);
            $s.store(row, $value);
        }
        let row = rows.into_remainder();
        if !row.is_empty() {
            let $x = $s.load_partial(row);
            $s.store_partial(row, $value);
        }
    }};
}

#[inline(always)]
fn lanes<S: Vector>(_: S) -> usize {
    S::LANES
}

/// x - y modulo n, for y ≤ n.
#[inline(always)]
pub(crate) fn sub_lanes<S: Vector>(s: S, x: S::V, y: S::V, n: S::V) -> S::V {
    let difference = s.sub(x, y);
    s.select(s.less(x, y), s.add(difference, n), difference)
}

/// x + y modulo n.
#[inline(always)]
pub(crate) fn add_lanes<S: Vector>(s: S, x: S::V, y: S::V, n: S::V) -> S::V {
    sub_lanes(s, x, s.sub(n, y), n)
}

/// Multiplies residues by one constant.
#[derive(Clone, Copy)]
enum Scaler<S: Simd> {
    /// n ≤ 2^30: the constant, its 32-bit quotient and n.
    Half([S::V; 3]),
    /// A residue is one digit.
    Digit(Combiner<S, 1>),
    /// A residue is two halves.
    Halves(Combiner<S, 2>),
}

impl<S: Simd> Scaler<S> {
    #[inline(always)]
    fn new(s: S, reducer: &Reducer, c: u64) -> Self {
        let m = &reducer.modulus;
        let weight = m.weight(c);
        if reducer.width == Width::Narrow {
            Self::Half([
                s.splat(c),
                s.splat(weight.half_quotient()),
                s.splat(m.get()),
            ])
        } else if m.bits() <= 51 {
            Self::Digit(Combiner::new(s, m, &[weight]))
        } else {
            Self::Halves(Combiner::new(s, m, &[weight, m.weight(m.mul(c, 1 << 32))]))
        }
    }

    #[inline(always)]
    fn apply(&self, s: S, x: S::V) -> S::V {
        match *self {
            Self::Half([c, quotient, n]) => {
                let quotient = s.shr(s.mul_halves(x, quotient), 32);
                s.trim(s.sub(s.mul_halves(x, c), s.mul_halves(quotient, n)), n)
            }
            Self::Digit(combiner) => combiner.apply([x]),
            Self::Halves(combiner) => combiner.apply_halves([x]),
        }
    }
}

impl Vectors<'_> {
    #[inline]
    pub(crate) fn modulus(&self) -> &Modulus {
        &self.reducer.modulus
    }

    /// Whether every word is below the modulus.
    pub(crate) fn are_residues(self, a: &[u64]) -> bool {
        dispatch!(self.token, |s| largest(s, a)) < self.modulus().get()
    }

    /// Replaces any words by their residues.
    pub(crate) fn reduce(self, a: &mut [u64]) {
        if !self.are_residues(a) {
            a.iter_mut()
                .for_each(|word| *word = self.modulus().reduce(*word));
        }
    }

    /// a += b.
    pub(crate) fn add_assign(self, a: &mut [u64], b: &[u64]) {
        dispatch!(self.token, |s| vectorized!(s, {
            let n = s.splat(self.modulus().get());
            update!(s, a, b, |x, y| add_lanes(s, x, y, n));
        }));
    }

    /// a -= b.
    pub(crate) fn sub_assign(self, a: &mut [u64], b: &[u64]) {
        dispatch!(self.token, |s| vectorized!(s, {
            let n = s.splat(self.modulus().get());
            update!(s, a, b, |x, y| sub_lanes(s, x, y, n));
        }));
    }

    /// a *= c.
    pub(crate) fn scale(self, a: &mut [u64], c: u64) {
        dispatch!(self.token, |s| vectorized!(s, {
            let scaler = Scaler::new(s, self.reducer, c);
            update!(s, a, |x| scaler.apply(s, x));
        }));
    }

    /// a += c · b.
    pub(crate) fn add_scaled(self, a: &mut [u64], b: &[u64], c: u64) {
        dispatch!(self.token, |s| vectorized!(s, {
            let (scaler, n) = (
                Scaler::new(s, self.reducer, c),
                s.splat(self.modulus().get()),
            );
            update!(s, a, b, |x, y| add_lanes(s, x, scaler.apply(s, y), n));
        }));
    }

    /// a *= b, term by term.
    pub(crate) fn mul_assign(self, a: &mut [u64], b: &[u64]) {
        dispatch!(self.token, |s| {
            with_accumulator!(self.reducer.width, A => self.mul_with::<_, A<_>>(s, a, b));
        });
    }

    fn mul_with<S: Simd, A: Accumulator<S>>(self, s: S, a: &mut [u64], b: &[u64]) {
        vectorized!(s, {
            let k = A::new(s, self.reducer);
            update!(s, a, b, |x, y| k
                .finish(k.add_product(k.empty(), k.factor(x), k.factor(y)), 1));
        });
    }

    /// The sum of the products.
    pub(crate) fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        let len = a.len().min(b.len());
        dispatch!(self.token, |s| {
            with_accumulator!(self.reducer.width, A => self.dot_with::<_, A<_>>(s, &a[..len], &b[..len]))
        })
    }

    fn dot_with<S: Simd, A: Accumulator<S>>(self, s: S, a: &[u64], b: &[u64]) -> u64 {
        let totals = vectorized!(s, {
            let (k, n) = (A::new(s, self.reducer), s.splat(self.modulus().get()));
            let mut totals = s.zero();
            for (a, b) in a
                .chunks(MAX_TERMS * S::LANES)
                .zip(b.chunks(MAX_TERMS * S::LANES))
            {
                let (mut sum, batch) = (k.empty(), k.batch() * S::LANES);
                for (a, b) in a.chunks(batch).zip(b.chunks(batch)) {
                    sum = k.relieve(sum);
                    for at in (0..a.len()).step_by(S::LANES) {
                        sum = k.add_product(
                            sum,
                            k.factor(s.load_at(a, at)),
                            k.factor(s.load_at(b, at)),
                        );
                    }
                }
                totals = add_lanes(s, totals, k.finish(sum, a.len().div_ceil(S::LANES)), n);
            }
            s.to_array(totals)
        });
        self.modulus()
            .reduce_wide(totals.into_iter().map(u128::from).sum())
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::{for_each_route, moduli, residues};

    #[test]
    fn agree_with_scalar_arithmetic() {
        for_each_route(12, |engine, rng| {
            for n in moduli() {
                let (m, reducer) = (Modulus::new(n), &Reducer::new(Modulus::new(n)));
                let vectors = Vectors {
                    token: engine.token(),
                    reducer,
                };
                let len = if rng.random_range(0..40) == 0 {
                    20_000
                } else {
                    rng.random_range(0..300)
                };
                let (a, b, c) = (
                    residues(rng, n, len),
                    residues(rng, n, len),
                    residues(rng, n, 1)[0],
                );
                let check = |bulk: &dyn Fn(&mut [u64]), one: &dyn Fn(u64, u64) -> u64| {
                    let mut got = a.clone();
                    bulk(&mut got);
                    assert!(
                        got.into_iter()
                            .eq(a.iter().zip(&b).map(|(&x, &y)| one(x, y))),
                        "{n}"
                    );
                };
                check(&|a| vectors.add_assign(a, &b), &|x, y| m.add(x, y));
                check(&|a| vectors.sub_assign(a, &b), &|x, y| m.sub(x, y));
                check(&|a| vectors.mul_assign(a, &b), &|x, y| m.mul(x, y));
                check(&|a| vectors.scale(a, c), &|x, _| m.mul(x, c));
                check(&|a| vectors.add_scaled(a, &b, c), &|x, y| {
                    m.mul_add(y, c, x)
                });
                let dot = a
                    .iter()
                    .zip(&b)
                    .fold(0, |sum, (&x, &y)| m.mul_add(x, y, sum));
                assert_eq!(vectors.dot(&a, &b), dot, "{n}");
            }
        });
    }
}
