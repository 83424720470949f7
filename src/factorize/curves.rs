//! Lenstra's elliptic curve method, with the curves, the ladder and the second stage of Montgomery,
//! "Speeding the Pollard and elliptic curve methods of factorization" (1987). Each lane has its own
//! curve, from Suyama's family.

use num_bigint::{BigInt, BigUint};
use num_traits::One;
use rand::RngExt;

use super::batch::{Batch, Register, WIDTH};
use super::list::primes;
use crate::engine::Engine;
use crate::tasks::{self, Stage};
use crate::word::gcd;

/// The bound of the second stage, over that of the first.
const REACH: u64 = 50;
/// The points are made affine after a multiplier of so many bits, and so many giant steps.
const STRETCH: [usize; 2] = [1 << 14, 256];

/// The bound of the first stage in a round. It follows the best one for the smallest factors that
/// the earlier rounds are likely to have missed.
fn bound(round: usize) -> u64 {
    let count = round.min(1 << 14) as f64 + 1.0;
    (125.0 * count * count.sqrt()) as u64
}

/// The rounds whose bounds add up to at most `budget`.
pub(super) fn rounds_within(budget: f64) -> usize {
    (budget / 50.0).powf(0.4) as usize
}

/// A proper divisor of an odd composite that is not a power. The rounds start at `*round`, which is
/// left at the one that succeeds.
pub(crate) fn by_curves(engine: &Engine, n: &BigInt, round: &mut usize) -> BigInt {
    loop {
        if let Some(divisor) = curves(engine, n, round, (2 * *round).max(16)) {
            return divisor;
        }
    }
}

/// The same, giving up at round `end`.
pub(super) fn curves(engine: &Engine, n: &BigInt, round: &mut usize, end: usize) -> Option<BigInt> {
    if *round >= end {
        return None;
    }
    let (batch, mut random) = (Batch::new(engine, n), engine.random());
    let is_long = n.bits() as usize >= engine.cutoffs().primes.parallel;
    let stage = Stage::new("elliptic curves", end * WIDTH);
    // Where a curve finds all the primes at once, the bounds are too large for them.
    let mut halvings = 0;
    while *round < end {
        stage.reach(*round * WIDTH);
        let count = if is_long { tasks::threads() } else { 1 };
        let jobs: Vec<_> = (*round..end.min(*round + count))
            .map(|round| {
                let draw = |_| 6 + (random.random::<u64>() >> 35) + round as u64 % (1 << 20);
                let bound = (bound(round) >> halvings.min(32)).max(6);
                (std::array::from_fn(draw), bound)
            })
            .collect();
        let outcomes = tasks::map(jobs.len() > 1, jobs.into_iter(), |(seeds, bound)| {
            attempt(batch.clone(), seeds, bound)
        });
        for outcome in outcomes {
            match outcome {
                Err(divisor) => return Some(divisor),
                Ok(has_collapsed) => halvings += u32::from(has_collapsed),
            }
            *round += 1;
        }
    }
    None
}

/// Fails with a proper divisor, or tells whether some curve found n itself.
pub(super) fn attempt(batch: Batch, seeds: [u64; WIDTH], bound: u64) -> Result<bool, BigInt> {
    let (mut curve, point) = Curve::new(batch, seeds)?;
    curve.first_stage(point, bound)?;
    curve.second_stage(point, bound)?;
    Ok(curve.m.has_collapsed)
}

/// X and Z.
type Point = [Register; 2];

/// By² = x³ + Ax² + x.
struct Curve<'a> {
    m: Batch<'a>,
    /// -(A + 2) / 4.
    a: Register,
    one: Register,
    /// X ± Z of two points.
    sums: [Point; 2],
    spare: [Register; 4],
    ladder: [Point; 2],
    prefixes: Vec<Register>,
}

impl<'a> Curve<'a> {
    /// The curves for seeds in [6, 2^30), and an affine point on each.
    fn new(mut m: Batch<'a>, seeds: [u64; WIDTH]) -> Result<(Self, Point), BigInt> {
        let [a, one, x, z, denominator, t] = m.registers();
        let (u, v) = (seeds.map(|s| s * s - 5), seeds.map(|s| 4 * s));
        let of_both = |f: fn(u64, u64) -> u64| std::array::from_fn(|i| f(u[i], v[i]));
        m.set(one, [1; WIDTH]);
        for (out, base) in [(x, u), (z, v), (a, of_both(|u, v| u - v))] {
            m.set(t, base);
            m.mul(out, t, t);
            m.mul(out, out, t);
        }
        m.set(t, of_both(|u, v| 3 * u + v));
        m.mul(a, a, t);
        m.set(t, v.map(|v| 16 * v));
        m.mul(denominator, x, t);
        let mut curve = Self {
            sums: [m.registers(), m.registers()],
            spare: m.registers(),
            ladder: [m.registers(), m.registers()],
            prefixes: Vec::new(),
            m,
            a,
            one,
        };
        curve.make_affine(&[[x, z], [a, denominator]])?;
        Ok((curve, [x, z]))
    }

    /// Makes each Z one, with a single inversion.
    fn make_affine(&mut self, points: &[Point]) -> Result<(), BigInt> {
        let (m, [product, inverse, ..]) = (&mut self.m, self.spare);
        let count = points.len().max(self.prefixes.len());
        self.prefixes.resize_with(count, || m.registers::<1>()[0]);
        m.copy(product, self.one);
        for (&[_, z], &prefix) in points.iter().zip(&self.prefixes) {
            m.copy(prefix, product);
            m.mul(product, product, z);
        }
        m.invert(product)?;
        for (&[x, z], &prefix) in points.iter().zip(&self.prefixes).rev() {
            m.mul(inverse, product, prefix);
            m.mul(product, product, z);
            m.mul(x, x, inverse);
            m.copy(z, self.one);
        }
        Ok(())
    }

    fn copy(&mut self, out: Point, p: Point) {
        (0..2).for_each(|i| self.m.copy(out[i], p[i]));
    }

    /// Makes these the operands of `double` and `add`.
    fn load(&mut self, points: [Point; 2]) {
        for (sums, [x, z]) in self.sums.into_iter().zip(points) {
            self.m.add_sub(sums, x, z);
        }
    }

    /// Twice the first operand.
    fn double(&mut self, [x, z]: Point) {
        let (m, [sum, difference], [s, d, t, unused]) = (&mut self.m, self.sums[0], self.spare);
        m.mul(s, sum, sum);
        m.mul(d, difference, difference);
        m.add_sub([unused, t], s, d);
        m.mul(x, s, d);
        m.mul(s, t, self.a);
        m.add_sub([unused, s], d, s);
        m.mul(z, s, t);
    }

    /// The sum of the operands, given the x of their difference, and its Z unless that is one.
    fn add(&mut self, [x, z]: Point, gap_x: Register, gap_z: Option<Register>) {
        let (m, [p, q], [u, v, ..]) = (&mut self.m, self.sums, self.spare);
        m.mul(u, p[1], q[0]);
        m.mul(v, p[0], q[1]);
        m.add_sub([u, v], u, v);
        m.mul(v, v, v);
        m.mul(x, u, u);
        m.mul(z, v, gap_x);
        if let Some(gap_z) = gap_z {
            m.mul(x, x, gap_z);
        }
    }

    /// kP and (k + 1)P for an affine P and k ≥ 1. They last until the next call.
    fn multiply(&mut self, p: Point, k: &BigUint) -> [Point; 2] {
        let ladder = self.ladder;
        self.copy(ladder[0], p);
        self.load([p, p]);
        self.double(ladder[1]);
        for bit in (0..k.bits() - 1).rev() {
            let doubled = usize::from(k.bit(bit));
            self.load([ladder[doubled], ladder[1 - doubled]]);
            self.add(ladder[1 - doubled], p[0], None);
            self.double(ladder[doubled]);
        }
        ladder
    }

    /// Replaces an affine point by an affine multiple.
    fn scale(&mut self, p: Point, k: &BigUint) -> Result<(), BigInt> {
        let [multiple, _] = self.multiply(p, k);
        self.copy(p, multiple);
        self.make_affine(&[p])
    }

    /// Multiplies by every prime power up to the bound.
    fn first_stage(&mut self, p: Point, bound: u64) -> Result<(), BigInt> {
        // Suyama's curves have orders that 12 divides.
        let mut k = BigUint::from(12u8);
        for prime in primes(2..bound + 1) {
            k *= prime.pow(bound.ilog(prime));
            if k.bits() as usize >= STRETCH[0] {
                self.scale(p, &std::mem::replace(&mut k, BigUint::one()))?;
            }
        }
        self.scale(p, &k)
    }

    /// The odd multiples jP below `stride` / 2 with j prime to it, affine, each at index j / 2.
    fn baby_steps(&mut self, p: Point, stride: u64) -> Result<Vec<Point>, BigInt> {
        let twice = self.m.registers();
        self.load([p, p]);
        self.double(twice);
        let mut steps = vec![p];
        for i in 1..stride as usize / 4 {
            let (next, [x, z]) = (self.m.registers(), steps[i.saturating_sub(2)]);
            self.load([steps[i - 1], twice]);
            self.add(next, x, Some(z));
            steps.push(next);
        }
        let is_used = |&(_, j): &(&Point, u64)| gcd(j, stride) == 1;
        let used = steps.iter().zip((1..).step_by(2)).filter(is_used);
        self.make_affine(&used.map(|(&step, _)| step).collect::<Vec<_>>())?;
        Ok(steps)
    }

    /// Looks for one more prime q = i·stride ± j in the order of P, where the x of i·stride·P and
    /// jP agree. One product serves both signs.
    fn second_stage(&mut self, p: Point, bound: u64) -> Result<(), BigInt> {
        let stride = match bound {
            0..30 => 12,
            30..400 => 60,
            400..2000 => 420,
            2000..20_000 => 840,
            _ => 4620,
        };
        let babies = self.baby_steps(p, stride)?;
        let step = self.m.registers();
        self.copy(step, p);
        self.scale(step, &stride.into())?;
        let nearest = |q: u64| (q + stride / 2) / stride;
        let (first, end) = (nearest(bound), nearest(REACH * bound));
        let mut ahead = self.multiply(step, &first.into());
        let [product, sum, difference] = self.m.registers();
        let (mut next, mut giants) = (self.m.registers(), Vec::new());
        self.m.copy(product, self.one);
        let mut paired = vec![0; babies.len()];
        for start in (first..end).step_by(STRETCH[1]) {
            let count = (end - start).min(STRETCH[1] as u64);
            giants.resize_with(count as usize, || self.m.registers());
            for &giant in &giants {
                self.copy(giant, ahead[0]);
                self.load([ahead[1], step]);
                self.add(next, giant[0], Some(giant[1]));
                (ahead, next) = ([ahead[1], next], ahead[0]);
            }
            self.make_affine(&giants)?;
            let low = |i: u64| i * stride - stride / 2;
            for q in primes(low(start).max(bound + 1)..low(start + count)) {
                let i = nearest(q);
                let j = (q.abs_diff(i * stride) / 2) as usize;
                if std::mem::replace(&mut paired[j], i) != i {
                    let giant = giants[(i - start) as usize];
                    self.m.add_sub([sum, difference], giant[0], babies[j][0]);
                    self.m.mul(product, product, difference);
                }
            }
            self.m.divisor(product).map_or(Ok(()), Err)?;
        }
        Ok(())
    }
}
