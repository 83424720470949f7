//! The coefficients of f·g′/g, which add up when factors g multiply, and are small for a true one.
//!
//! Belabas, van Hoeij, Klüners and Steel, "Factoring polynomials over global fields" (2009).
//!
//! f·g′/g is the sum of f/(x - α) over the roots of g. The coefficient of x^(j-1) there is both
//! Σ f\[k\]·α^(k-j) over k ≥ j and minus that sum over k < j. Let H be the concave hull of the sizes
//! of the f\[k\], and 1/ρ its rate of growth at j. If |α| ≤ ρ each term of the first sum is at most
//! H(j), and otherwise each term of the second is. So the coefficient is at most n²·H(j).

use num_bigint::BigInt;
use num_traits::Zero;

use super::newton::Long;
use crate::ring::Ring;

/// For each j, a number of bits that holds the coefficient of x^(j-1) for any true factor. Neither
/// end of f is zero.
pub(super) fn bounds(f: &[BigInt]) -> Vec<u64> {
    let mut hull: Vec<[i128; 2]> = Vec::new();
    for (k, c) in f.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        let [x, y] = [k as i128, c.bits().into()];
        while let [.., [a, b], [c, d]] = hull[..]
            && (d - b) * (x - a) <= (y - b) * (c - a)
        {
            hull.pop();
        }
        hull.push([x, y]);
    }
    let n = f.len() as u64 - 1;
    let mut bounds = vec![f[0].bits()];
    for pair in hull.windows(2) {
        let [width, low, high] =
            [pair[1][0] - pair[0][0], pair[0][1], pair[1][1]].map(|x| x as u128);
        bounds.extend((1..=width).map(|t| (low * (width - t) + high * t).div_ceil(width) as u64));
    }
    let terms = u64::from((n * n).next_power_of_two().ilog2());
    bounds.into_iter().map(|bits| bits + terms).collect()
}

/// The indices j from 1 to n - 1, working inward from both ends, with the small bounds first.
pub(super) fn order(bounds: &[u64]) -> impl Iterator<Item = (usize, bool)> {
    let (n, mut left) = (bounds.len() - 1, 1..bounds.len() - 1);
    std::iter::from_fn(move || {
        // The bottom costs an inverse, and a deep column costs more than a shallow one.
        let [low, high] = [left.start, left.end - 1];
        match bounds[low] + low as u64 + 12 < bounds[high] + (n - high) as u64 {
            true => left.next().map(|j| (j, false)),
            false => left.next_back().map(|j| (j, true)),
        }
    })
}

/// The coefficients of f·g′/g for each local factor g, from the top or from the bottom.
pub(super) struct Traces<'a> {
    ring: &'a Long<'a>,
    f: &'a [BigInt],
    factors: &'a [Vec<BigInt>],
    from_top: bool,
    /// For each factor, the terms so far of the series f·x·g′/g, in x or in 1/x.
    series: Vec<Vec<BigInt>>,
    /// From the bottom, the inverse of each factor's constant term.
    units: Vec<BigInt>,
}

impl<'a> Traces<'a> {
    pub(super) fn new(
        ring: &'a Long<'a>,
        f: &'a [BigInt],
        factors: &'a [Vec<BigInt>],
        from_top: bool,
    ) -> Self {
        let first = |g: &Vec<_>| {
            vec![if from_top {
                &f[f.len() - 1] * (g.len() - 1)
            } else {
                BigInt::ZERO
            }]
        };
        let (series, units) = (factors.iter().map(first).collect(), Vec::new());
        Self {
            ring,
            f,
            factors,
            from_top,
            series,
            units,
        }
    }

    /// The next coefficient for each factor.
    pub(super) fn next(&mut self) -> Vec<BigInt> {
        let Self {
            ring, f, from_top, ..
        } = *self;
        if !from_top && self.units.is_empty() {
            self.units = self.factors.iter().map(|g| ring.inverse(&g[0])).collect();
        }
        let place = |a: &[BigInt], i: usize| if from_top { a.len() - 1 - i } else { i };
        let next = |(index, (g, series)): (usize, (&Vec<BigInt>, &mut Vec<BigInt>))| {
            let (t, mut sum) = (series.len(), BigInt::ZERO);
            for i in 0..g.len().min(t + 1) {
                let mut weight = &f[place(f, t - i)] * place(g, i);
                if i > 0 {
                    weight -= &series[t - i];
                }
                sum += ring.z.mul(&weight, &g[place(g, i)]);
            }
            if !from_top {
                sum = ring.z.mul(&ring.residue(&sum), &self.units[index]);
            }
            series.push(ring.residue(&sum));
            series[t].clone()
        };
        self.factors
            .iter()
            .zip(&mut self.series)
            .enumerate()
            .map(next)
            .collect()
    }
}
