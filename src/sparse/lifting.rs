//! Dixon's p-adic lifting, for a black box over Z whose systems can be solved modulo p.
//!
//! Dixon, "Exact solution of linear equations using p-adic expansions" (1982).

use num_bigint::{BigInt, BigUint};
use num_traits::One;
use rand::RngExt;

use super::BlackBox;
use crate::engine::Engine;
use crate::error::Result;
use crate::integer::{mul, pow, rem};
use crate::integer_matrix::RationalMatrix;
use crate::matrix::Matrix;
use crate::multimod::{height_bits, rational_within, supply};
use crate::ntt::Convolver;
use crate::ring::{Integers, Ring, Zn};
use crate::tasks::{self, Stage};

/// A fraction is worth checking once it is this many bits shorter than its modulus.
const MARGIN: u64 = 24;
const WEIGHT_BITS: u64 = 20;

/// The field of the prime with this number in the supply.
pub(crate) fn prime_field(engine: &Engine, index: usize) -> Zn {
    let prime = supply::drawn_by(engine, index..index + 1)[0];
    Zn::from_convolver(Convolver::of_prime(prime, None, engine))
}

/// A square matrix over Z that is regular modulo a prime.
pub(crate) struct Lifting<'a> {
    pub(crate) a: &'a dyn BlackBox<Integers>,
    /// Two to this power bounds each of its minors.
    pub(crate) minor_bits: u64,
    pub(crate) field: &'a Zn,
    pub(crate) solve: &'a dyn Fn(&Matrix<Zn>) -> Result<Matrix<Zn>>,
}

/// Turns digits in a prime radix into integers.
struct Radix<'a> {
    engine: &'a Engine,
    /// The prime to each power of two.
    squares: Vec<BigInt>,
    modulus: BigInt,
}

impl<'a> Radix<'a> {
    fn new(field: &'a Zn, steps: usize) -> Self {
        let (engine, mut squares) = (field.engine(), vec![BigInt::from(field.modulus())]);
        for k in 0..steps.ilog2() as usize {
            squares.push(mul(engine, &squares[k], &squares[k]));
        }
        let modulus = pow(engine, &squares[0], steps as u64);
        Self {
            engine,
            squares,
            modulus,
        }
    }

    /// The digits may be of any size.
    fn join(&self, digits: &[u128]) -> BigInt {
        if digits.len() <= 16 {
            return (digits.iter().rev()).fold(BigInt::ZERO, |sum, &d| sum * &self.squares[0] + d);
        }
        let k = (digits.len() - 1).ilog2() as usize;
        let (low, high) = digits.split_at(1 << k);
        mul(self.engine, &self.join(high), &self.squares[k]) + self.join(low)
    }

    /// The residue of a · b of least absolute value.
    fn product(&self, a: &BigInt, b: &BigInt) -> BigInt {
        let residue = rem(self.engine, &mul(self.engine, a, b), &self.modulus);
        if residue > &self.modulus >> 1 {
            residue - &self.modulus
        } else {
            residue
        }
    }

    /// The denominator of the fraction with this residue whose terms have at most these bits.
    fn denominator(&self, a: &BigInt, bits: [u64; 2]) -> Option<BigInt> {
        let (a, m) = (rem(self.engine, a, &self.modulus), self.modulus.magnitude());
        let [above, below] = bits.map(|bits| BigUint::one() << bits);
        Some(
            rational_within(self.engine, a.magnitude(), m, &above, &below)?
                .into_raw()
                .1,
        )
    }
}

/// A random combination of the digits of one step.
fn combination(digits: &[u64], weights: &[u64]) -> u128 {
    (digits.iter().zip(weights))
        .map(|(&d, &w)| u128::from(d) * u128::from(w))
        .sum()
}

impl Lifting<'_> {
    /// The next digits of the solution; the residual moves on.
    fn digits(&self, residual: &mut Matrix<Integers>) -> Result<Vec<u64>> {
        let (z, rows, columns) = (self.a.ring(), residual.rows(), residual.columns());
        let image = residual
            .entries()
            .iter()
            .map(|c| self.field.element(c))
            .collect();
        let digits = (self.solve)(&Matrix::from_canonical(self.field, rows, columns, image))?;
        let lifted = digits.entries().iter().map(|&d| d.into()).collect();
        let taken = self
            .a
            .apply(&Matrix::from_canonical(z, rows, columns, lifted))?;
        let rest = residual.entries().iter().zip(taken.into_entries());
        let rest = rest
            .map(|(r, taken)| (r - taken) / self.field.modulus())
            .collect();
        *residual = Matrix::from_canonical(z, rows, columns, rest);
        Ok(digits.into_entries())
    }

    /// The random weights of a combination of the solution's entries; the bits of its numerator and
    /// its denominator; and the steps that determine it.
    fn plan(&self, right: &Matrix<Integers>) -> (Vec<u64>, [u64; 2], usize) {
        let (rng, len) = (&mut self.field.engine().random(), right.entries().len());
        let weights = (0..len)
            .map(|_| rng.random_range(1..1 << WEIGHT_BITS))
            .collect();
        let growth = 2 * u64::from(len.max(1).ilog2() + 1) + WEIGHT_BITS;
        let above = self.minor_bits + height_bits(right.entries()) + growth;
        let steps = (above + self.minor_bits + 2).div_ceil(self.field.modulus().ilog2().into());
        (weights, [above, self.minor_bits], steps as usize)
    }

    /// A positive divisor of the determinant, which is usually most of it.
    pub(super) fn divisor(&self) -> Result<BigInt> {
        let (z, n) = (self.a.ring(), self.a.rows());
        let rng = &mut z.engine().random();
        let entries = (0..n).map(|_| rng.random::<i16>().into()).collect();
        let mut residual = Matrix::from_canonical(z, n, 1, entries);
        let (weights, bits, steps) = self.plan(&residual);
        let (stage, mut sums) = (Stage::new("digits", steps), Vec::new());
        for _ in 0..steps {
            sums.push(combination(&self.digits(&mut residual)?, &weights));
            stage.advance(1);
        }
        let radix = Radix::new(self.field, steps);
        Ok(radix
            .denominator(&radix.join(&sums), bits)
            .unwrap_or(BigInt::ONE))
    }

    /// The solution X of A · X = `right`, which is checked. Small ones are found early.
    pub(crate) fn solution(&self, right: &Matrix<Integers>) -> Result<RationalMatrix> {
        let (z, len) = (self.a.ring(), right.entries().len());
        let (weights, proven, enough) = self.plan(right);
        let (mut residual, mut digits, mut sums) = (right.clone(), Vec::new(), Vec::new());
        let (stage, mut steps) = (Stage::new("digits", enough), 2);
        loop {
            (z.engine().limits()).check_bits(len as u128 * steps as u128 * 64)?;
            while digits.len() < steps {
                digits.push(self.digits(&mut residual)?);
                sums.push(combination(&digits[digits.len() - 1], &weights));
                stage.advance(1);
            }
            let radix = Radix::new(self.field, steps);
            let half = radix.modulus.bits().saturating_sub(MARGIN) / 2;
            let bits = if steps >= enough { proven } else { [half; 2] };
            if let Some((numerators, denominator)) = fractions(&radix, &digits, &sums, bits) {
                let x = Matrix::from_canonical(z, right.rows(), right.columns(), numerators);
                if self.a.apply(&x)? == right.scale(&denominator) {
                    return RationalMatrix::new(x, denominator);
                }
            }
            assert!(steps < enough, "the bounds determine the solution");
            steps = enough.min(steps + steps / 2);
        }
    }
}

/// The numerators and the common denominator of the entries with these digits, if all are within
/// these bits. The `sums` are the digits of a combination, which has most of the denominator.
fn fractions(
    radix: &Radix,
    digits: &[Vec<u64>],
    sums: &[u128],
    bits: [u64; 2],
) -> Option<(Vec<BigInt>, BigInt)> {
    let denominator = radix.denominator(&radix.join(sums), bits)?;
    let is_long = digits.len().pow(2) * digits[0].len() >= radix.engine.cutoffs().multimod.parallel;
    let mut numerators = tasks::map(is_long, 0..digits[0].len(), |at| {
        tasks::checkpoint(64 * digits.len());
        let entry = Vec::from_iter(digits.iter().map(|step| u128::from(step[at])));
        radix.product(&radix.join(&entry), &denominator)
    });
    let mut extra = BigInt::ONE;
    for entry in numerators.iter().filter(|entry| entry.bits() > bits[0]) {
        let entry = radix.product(entry, &extra);
        if entry.bits() > bits[0] {
            extra *= radix.denominator(&entry, bits)?;
        }
        if denominator.bits() + extra.bits() > bits[1] + 2 {
            return None;
        }
    }
    if !extra.is_one() {
        numerators
            .iter_mut()
            .for_each(|entry| *entry = radix.product(entry, &extra));
    }
    Some((numerators, denominator * extra))
}
