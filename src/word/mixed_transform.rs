//! A transform of one polynomial in each lane, modulo that lane's prime. No lanes are shuffled, so it
//! is as fast at 16 points as at 1000.
//!
//! Node 0 of a length n is the ring modulo x^n - 1, and node i splits into nodes 2i and 2i + 1, by
//! x^(n/2) ∓ w_i. So node 1 is the ring modulo x^n + 1.

use super::{MixedField, Modulus};
use crate::simd::{Factor, Lanes, MAX_LANES, Mixed, Simd, vectorized};

/// The tables for lengths up to a power of two.
pub(super) struct MixedTransform<S: Simd> {
    s: S,
    pub(super) k: MixedField<S>,
    /// w_i for each node, and then -1.
    twiddles: Vec<Factor<S::V>>,
    /// 1/2^i for each i.
    halves: Vec<Factor<S::V>>,
}

/// A root of unity modulo p whose order is the power of two `order`, at least 2.
fn root_of_unity(p: u64, order: u64) -> Option<u64> {
    let m = ((p - 1).is_multiple_of(order)).then(|| Modulus::new(p))?;
    let mut roots = (2..p).map(|base| m.pow(base, (p - 1) / order));
    roots.find(|&root| m.pow(root, order / 2) != 1)
}

/// The quarters of a block, side by side.
#[inline(always)]
fn quarters<C>(block: &mut [C]) -> impl Iterator<Item = ((&mut C, &mut C), (&mut C, &mut C))> {
    let len = block.len() / 4;
    let (low, high) = block.split_at_mut(2 * len);
    let ((a, b), (c, d)) = (low.split_at_mut(len), high.split_at_mut(len));
    a.iter_mut().zip(b).zip(c.iter_mut().zip(d))
}

impl<S: Simd> MixedTransform<S> {
    /// For at most a vector of primes, if each has a root of unity of order `len`, at least 4.
    pub(super) fn new(s: S, primes: &[u64], len: usize) -> Option<Self> {
        let [mut roots, mut halves] = [[0; MAX_LANES]; 2];
        for (i, &p) in primes.iter().enumerate() {
            roots[i..].fill(root_of_unity(p, len as u64)?);
            halves[i..].fill(p.div_ceil(2));
        }
        Some(vectorized!(s, {
            let k = MixedField::<S>::mixed(s, primes);
            let (root, half) = (k.element(s.load(&roots)), k.element(s.load(&halves)));
            let mut powers = vec![k.one];
            while let known = powers.len()
                && known < len / 2
            {
                let step = k.pow(root, len / (4 * known));
                for i in 0..known {
                    powers.push(k.mul(step, powers[i]));
                }
            }
            powers.push(k.mul(k.l.negate(k.one), k.one));
            let (mut twiddles, mut halves) = (Vec::with_capacity(powers.len()), Vec::new());
            for power in powers {
                twiddles.push(k.l.factors(power));
            }
            for i in 0..=len.ilog2() {
                halves.push(k.l.factors(k.pow(half, i as usize)));
            }
            Self {
                s,
                k,
                twiddles,
                halves,
            }
        }))
    }

    /// What takes the results of [`Self::backward`] to the coefficients.
    #[inline(always)]
    pub(super) fn reciprocal(&self, len: usize) -> Factor<S::V> {
        self.halves[len.ilog2() as usize]
    }

    /// -1/w_i, which is the w of node i's mirror image in its level.
    #[inline(always)]
    fn opposite(&self, node: usize) -> Factor<S::V> {
        match node.checked_ilog2() {
            Some(level) => self.twiddles[(3 << level) - 1 - node],
            None => self.twiddles[self.twiddles.len() - 1],
        }
    }

    /// From the coefficients in a node to the values, both as forward values.
    #[inline(never)]
    pub(super) fn forward(&self, cells: &mut [S::Cell], mut node: usize) {
        vectorized!(self.s, {
            let (l, mut len) = (self.k.l, cells.len());
            if len.ilog2() % 2 == 1 {
                let ((low, high), w) = (cells.split_at_mut(len / 2), self.twiddles[node]);
                for (a, b) in low.iter_mut().zip(high) {
                    let [x, y] = l.butterfly(l.settle(l.get(a)), l.get(b), w);
                    l.put(a, x);
                    l.put(b, y);
                }
                (len, node) = (len / 2, 2 * node);
            }
            while len > 1 {
                for (i, block) in (node..).zip(cells.chunks_exact_mut(len)) {
                    let w = self.twiddles[i];
                    let (left, right) = (self.twiddles[2 * i], self.twiddles[2 * i + 1]);
                    for ((a, b), (c, d)) in quarters(block) {
                        let [x0, x2] = l.butterfly(l.settle(l.get(a)), l.get(c), w);
                        let [x1, x3] = l.butterfly(l.tighten(l.get(b)), l.get(d), w);
                        let [x0, x1] = l.butterfly(l.tighten(x0), x1, left);
                        let [x2, x3] = l.butterfly(l.tighten(x2), x3, right);
                        l.put(a, x0);
                        l.put(b, x1);
                        l.put(c, x2);
                        l.put(d, x3);
                    }
                }
                (len, node) = (len / 4, 4 * node);
            }
        });
    }

    /// From the values in node 0 to the length times the coefficients, both as backward values.
    #[inline(never)]
    pub(super) fn backward(&self, cells: &mut [S::Cell]) {
        vectorized!(self.s, {
            let (l, mut len) = (self.k.l, 4);
            while len <= cells.len() {
                for (i, block) in cells.chunks_exact_mut(len).enumerate() {
                    let w = self.opposite(i);
                    let (left, right) = (self.opposite(2 * i), self.opposite(2 * i + 1));
                    for ((a, b), (c, d)) in quarters(block) {
                        let [x0, x1, x2, x3] = [l.get(a), l.get(b), l.get(c), l.get(d)];
                        let (y0, y2) = (l.trim(l.sum(x0, x1)), l.trim(l.sum(x2, x3)));
                        let y1 = l.difference_times(x1, x0, left);
                        let y3 = l.difference_times(x3, x2, right);
                        l.put(a, l.shrink(l.sum(y0, y2)));
                        l.put(b, l.trim_products(l.sum(y1, y3)));
                        l.put(c, l.difference_times(y2, y0, w));
                        l.put(d, l.difference_times(y3, y1, w));
                    }
                }
                len *= 4;
            }
            if len == 2 * cells.len() {
                let ((low, high), w) = (cells.split_at_mut(len / 4), self.opposite(0));
                for (a, b) in low.iter_mut().zip(high) {
                    let (x, y) = (l.get(a), l.get(b));
                    l.put(a, l.shrink(l.sum(x, y)));
                    l.put(b, l.difference_times(y, x, w));
                }
            }
        });
    }
}
