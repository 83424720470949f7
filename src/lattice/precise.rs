//! Reduction at any precision, for what doubles cannot finish or cannot prove.
//!
//! The orthogonalisation is computed from exact dot products, in fixed point, with the lazy size
//! reduction of Nguyen and Stehlé, "An LLL algorithm with quadratic complexity" (2009). The swaps
//! are still left to the kernel in doubles, which then starts from an accurate factor. The result
//! is proven by interval arithmetic, and the precision doubles until it is.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::floats::{Floats, power_of_two};
use super::kernel::{self, Aim};
use super::{LllOptions, levelling};
use crate::integer::{div_rem, isqrt};
use crate::multimod::height_bits;
use crate::ring::{Integers, Ring};
use crate::tasks;

type Rows = Vec<Vec<BigInt>>;

/// The passes of one row's size reduction after which more precision is the quicker way.
const PASSES: usize = 6;

fn dot(z: &Integers, a: &[BigInt], b: &[BigInt]) -> BigInt {
    let terms = a
        .iter()
        .zip(b)
        .filter(|(x, y)| !x.is_zero() && !y.is_zero());
    terms.map(|(x, y)| z.mul(x, y)).sum()
}

/// x · 2^exponent.
fn to_float(x: &BigInt, exponent: i64) -> f64 {
    let dropped = x.bits().saturating_sub(62);
    (x >> dropped).to_i64().unwrap_or(0) as f64 * power_of_two(exponent + dropped as i64)
}

/// The orthogonalisation of the first rows, in units of 2^-precision.
struct Orthogonal<'a> {
    z: &'a Integers,
    precision: usize,
    /// b\[i\] · b*\[j\] for j ≤ i.
    dots: Rows,
    /// Their quotients μ, for j < i.
    quotients: Rows,
    /// If the last row's orthogonal part is lost in the rounding, a bound on the bits of its square.
    lost: Option<u64>,
}

impl<'a> Orthogonal<'a> {
    /// Size-reduces rows and drops those that vanish, up to the first whose orthogonal part is too
    /// short for this precision. `None` if the precision does not suffice for that.
    fn new(z: &'a Integers, rows: &mut Rows, precision: usize, eta: f64) -> Option<Self> {
        let (dots, quotients) = (Vec::new(), Vec::new());
        let mut this = Self {
            z,
            precision,
            dots,
            quotients,
            lost: None,
        };
        // The bits by which one square may fall below another and still be known well.
        let span = (precision - (precision / 2).min(64 + 2 * rows.len())) as u64;
        let mut longest = 0;
        while this.dots.len() < rows.len() {
            let k = this.dots.len();
            let (dots, quotients) = (0..PASSES).find_map(|_| this.pass(&mut rows[..=k], eta))?;
            if rows[k].iter().all(Zero::is_zero) {
                rows.remove(k);
                continue;
            }
            let bits = if dots[k].is_positive() {
                dots[k].bits()
            } else {
                0
            };
            this.dots.push(dots);
            this.quotients.push(quotients);
            longest = bits.max(longest);
            if longest - bits > span {
                this.lost = Some(longest - span);
                break;
            }
        }
        Some(this)
    }

    /// A parameter below 1, exactly.
    fn fixed(&self, x: f64) -> BigInt {
        BigInt::from((x * power_of_two(60)) as u64) << (self.precision - 60)
    }

    fn over(&self, a: &BigInt, b: &BigInt) -> BigInt {
        div_rem(self.z.engine(), a, b).0
    }

    /// The last row's dots and quotients if it is size-reduced. Otherwise it is made shorter.
    fn pass(&self, rows: &mut [Vec<BigInt>], eta: f64) -> Option<(Vec<BigInt>, Vec<BigInt>)> {
        let (z, p, (row, rows)) = (self.z, self.precision, rows.split_last_mut()?);
        let (mut dots, mut quotients) = (Vec::new(), Vec::new());
        for (j, other) in rows.iter().enumerate() {
            tasks::checkpoint(64 * row.len());
            dots.push((dot(z, row, other) << p) - (dot(z, &self.quotients[j], &dots) >> p));
            quotients.push(self.over(&(&dots[j] << p), &self.dots[j][j]));
        }
        let eta = self.fixed(eta);
        if quotients.iter().all(|x| x.magnitude() <= eta.magnitude()) {
            dots.push((dot(z, row, row) << p) - (dot(z, &quotients, &dots) >> p));
            return Some((dots, quotients));
        }
        while let Some(last) = quotients.pop() {
            let (j, q) = (quotients.len(), -(((last >> (p - 1)) + 1u32) >> 1u32));
            if !q.is_zero() {
                z.add_scaled(&mut quotients, &self.quotients[j], &q);
                z.add_scaled(row, &rows[j], &q);
            }
        }
        None
    }

    /// Lovász's condition, from the squares of two lengths and the μ between them.
    fn lovasz(&self, delta: f64, [before, after]: [&BigInt; 2], mu: &BigInt) -> bool {
        let (z, p) = (self.z, self.precision);
        after << (2 * p) >= z.mul(&((self.fixed(delta) << p) - z.mul(mu, mu)), before)
    }

    fn first_swap(&self, delta: f64) -> Option<usize> {
        (1..self.dots.len()).find(|&k| {
            let squares = [&self.dots[k - 1][k - 1], &self.dots[k][k]];
            !self.lovasz(delta, squares, &self.quotients[k][k - 1])
        })
    }

    /// The triangular factor, with the steps of its diagonal cut down to the range of doubles.
    fn factor(&self) -> Floats {
        let size = self.dots.len();
        let (mut factor, mut diagonal) = (Floats::zero(size, size), Vec::new());
        let (mut last, mut level, mut highest) = (0, 0, 0);
        for i in 0..size {
            let square = self.dots[i][i].clone().max(BigInt::ONE);
            let exponent = square.bits() as i64 / 2;
            // No swap crosses a rise to far above all that came before, whatever its height.
            level = (level + (exponent - last).max(-60)).min(highest + 40);
            (last, highest) = (exponent, highest.max(level));
            let scale = power_of_two((level - 400).clamp(-450, 450));
            diagonal.push(to_float(&square, -2 * exponent).sqrt() * scale);
            let row = factor.row_mut(i);
            row[i] = diagonal[i];
            for (j, mu) in self.quotients[i].iter().enumerate() {
                row[j] = to_float(mu, -(self.precision as i64)) * diagonal[j];
            }
        }
        factor
    }

    /// The Gram-Schmidt lengths, in one unit.
    fn lengths(&self) -> Vec<BigInt> {
        let length = |(i, dots): (usize, &Vec<BigInt>)| match self.lost {
            Some(bits) if i + 1 == self.dots.len() => BigInt::ONE << (bits / 2),
            _ => isqrt(self.z.engine(), dots[i].magnitude()).into(),
        };
        self.dots.iter().enumerate().map(length).collect()
    }

    /// The part of the triangular factor for a run of rows, with just enough bits to guide its
    /// reduction.
    fn corner(&self, run: Range<usize>, lengths: &[BigInt]) -> Rows {
        let least = lengths[run.clone()].iter().map(BigInt::bits).min();
        let kept = 20 + run.len() / 2;
        let cut = |x: &BigInt| (x << kept) >> least.unwrap_or(0);
        let diagonal: Vec<_> = lengths[run.clone()].iter().map(cut).collect();
        let entry = |i: usize, j: usize, length: &BigInt| match self.quotients[i].get(j) {
            Some(mu) => self.z.mul(mu, length) >> self.precision,
            None if i == j => length.clone(),
            None => BigInt::ZERO,
        };
        let row = |i| (run.clone().zip(&diagonal)).map(move |(j, length)| entry(i, j, length));
        run.clone().map(|i| row(i).collect()).collect()
    }

    /// Evens out each steep run of rows, and returns whether there was one.
    fn level(&self, rows: &mut Rows) -> bool {
        let lengths = self.lengths();
        let bits: Vec<_> = lengths.iter().map(|x| x.bits() as i64).collect();
        let runs = levelling::steep_runs(&bits);
        for run in &runs {
            let corner = self.corner(run.clone(), &lengths);
            let matrix = levelling::transformation(self.z.engine().token(), corner);
            let weight = |i: usize, j: usize| matrix[i * run.len() + j].clone();
            transform(self.z, &mut rows[run.clone()], weight);
        }
        !runs.is_empty()
    }

    /// Lower bounds on the squares of the Gram-Schmidt lengths, if the rows are proven reduced.
    fn prove(&self, options: &LllOptions) -> Option<Vec<BigInt>> {
        let (z, p, eta) = (self.z, self.precision, self.fixed(options.eta));
        // For each quotient, the most that it is off by and the most that it can be.
        let (mut errors, mut heights): (Rows, Rows) = Default::default();
        // Each square's least value, and the most that it is off by.
        let (mut least, mut spreads): (Vec<BigInt>, Vec<BigInt>) = Default::default();
        for (i, (dots, quotients)) in self.dots.iter().zip(&self.quotients).enumerate() {
            let (sizes, mut radii) = (dots.iter().map(BigInt::abs).collect::<Vec<_>>(), Vec::new());
            errors.push(Vec::new());
            heights.push(Vec::new());
            for j in 0..=i {
                let sum = dot(z, &heights[j], &radii) + dot(z, &errors[j], &sizes);
                radii.push((sum >> p) + 2u32);
                if let Some(mu) = quotients.get(j) {
                    let error = (&radii[j] << p) + z.mul(&(mu.abs() + 1u32), &spreads[j]);
                    let error = self.over(&error, &least[j]) + 2u32;
                    heights[i].push(Some(mu.abs() + &error).filter(|most| *most <= eta)?);
                    errors[i].push(error);
                }
            }
            least.push(Some(&dots[i] - &radii[i]).filter(BigInt::is_positive)?);
            spreads.extend(radii.pop());
            if let Some(j) = i.checked_sub(1) {
                let mu = (quotients[j].abs() - &errors[i][j]).max(BigInt::ZERO);
                let before = &self.dots[j][j] + &spreads[j];
                self.lovasz(options.delta, [&before, &least[i]], &mu)
                    .then_some(())?;
            }
        }
        Some(least.into_iter().map(|x| x >> p).collect())
    }
}

/// Replaces row i by the sum of each row j times `weight(i, j)`.
fn transform(z: &Integers, rows: &mut [Vec<BigInt>], weight: impl Fn(usize, usize) -> BigInt) {
    let mut out = vec![vec![BigInt::ZERO; rows[0].len()]; rows.len()];
    for (i, sum) in out.iter_mut().enumerate() {
        for (j, row) in rows.iter().enumerate() {
            let weight = weight(i, j);
            if !weight.is_zero() {
                z.add_scaled(sum, row, &weight);
            }
        }
    }
    rows.swap_with_slice(&mut out);
}

/// Replaces the rows by a reduced basis, and returns proven lower bounds on the squares of its
/// Gram-Schmidt lengths.
pub(super) fn reduce(
    z: &Integers,
    entries: &mut Vec<BigInt>,
    columns: usize,
    options: &LllOptions,
) -> Vec<BigInt> {
    let rows = &mut entries.chunks(columns).map(<[_]>::to_vec).collect::<Rows>();
    let aim = Aim {
        limit: power_of_two(20),
        ..options.aim()
    };
    let height = height_bits(entries) as usize;
    let (patience, least) = (rows.len() * (height + 16), 64 + rows.len());
    let (mut precision, mut rounds, mut strides) = (least, 0, 4 * rows.len());
    loop {
        let Some(orthogonal) = Orthogonal::new(z, rows, precision, aim.eta) else {
            precision *= 2;
            continue;
        };
        let size = orthogonal.dots.len();
        let Some(k) = orthogonal.first_swap(aim.delta) else {
            if size == rows.len()
                && let Some(squares) = orthogonal.prove(options)
            {
                *entries = rows.drain(..).flatten().collect();
                return squares;
            }
            precision *= 2;
            continue;
        };
        // A stride may be as long as the precision shows. Nothing proves that it gains, so there
        // are only so many.
        if strides > 0 && orthogonal.lost.is_some() && precision < 2 * height {
            precision *= 2;
            continue;
        } else if strides > 0 && orthogonal.level(rows) {
            strides -= 1;
            if orthogonal.lost.is_none() {
                precision = least;
            }
            continue;
        }
        // Should rounding lead the kernel in circles, single swaps at a rising precision end.
        rounds += 1;
        let mut swaps = usize::MAX;
        let run = || {
            kernel::reduce(
                z.engine().token(),
                &mut orthogonal.factor(),
                aim,
                &mut swaps,
            )
        };
        match (rounds < patience).then(run).flatten() {
            Some(transposed) => {
                let weight = |i, j| BigInt::from(transposed.row(j)[i] as i64);
                transform(z, &mut rows[..size], weight);
            }
            None => rows.swap(k - 1, k),
        }
        if rounds % patience == 0 {
            precision += 64;
        }
    }
}
