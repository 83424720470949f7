//! Proven bounds on the denominators and the sizes of the coefficients of a series over Q.
//!
//! The results in question are sums of products u_i · u_j ··· of the coefficients of a series u
//! with u(0) = 0, where i + j + ... is at most the last degree n.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::blocks::within;
use crate::multimod::height_bits;
use crate::poly::RationalPoly;
use crate::ring::{Integers, Ring};
use crate::tasks;

/// log2 |a|, to nearly a double's precision.
pub(super) fn log2(a: &BigInt) -> f64 {
    let dropped = a.bits().saturating_sub(1000);
    let top = match dropped {
        0 => a.magnitude().to_f64(),
        _ => (a.magnitude() >> (a.bits() - 64)).to_f64(),
    };
    let shift = if dropped == 0 { 0 } else { a.bits() - 64 };
    top.unwrap_or(f64::MAX).log2() + shift as f64
}

/// A common denominator, as n! or not, times a product of powers.
pub(super) struct Denominator {
    degree: usize,
    has_factorial: bool,
    powers: Vec<(BigInt, usize)>,
}

impl Denominator {
    /// About log2 of it.
    pub(super) fn bits(&self) -> f64 {
        let (n, powers) = (self.degree as f64, self.powers.iter());
        let factorial = n * (n / std::f64::consts::E).max(1.0).log2();
        let rest: f64 = powers.map(|(base, e)| log2(base) * *e as f64).sum();
        rest + if self.has_factorial { factorial } else { 0.0 }
    }

    pub(super) fn value(&self, z: &Integers) -> crate::Result<BigInt> {
        let mut factors = (self.powers.iter())
            .map(|(base, e)| z.power(base, &(*e).into()))
            .collect::<crate::Result<Vec<_>>>()?;
        if self.has_factorial {
            let product = |start: usize| (start..=self.degree.min(start + 15)).product::<BigInt>();
            factors.extend((2..=self.degree).step_by(16).map(product));
        }
        while factors.len() > 1 {
            let product =
                |pair: &[BigInt]| pair[1..].iter().fold(pair[0].clone(), |a, b| z.mul(&a, b));
            factors = factors.chunks(2).map(product).collect();
        }
        Ok(factors.pop().unwrap_or(BigInt::ONE))
    }

    /// One for the products of u's coefficients, up to this degree. With `factorial`, it also serves
    /// for the terms of exp(u).
    ///
    /// Let D_j be the denominator of u up to x^j. Three numbers serve, and the least is taken:
    /// c^n if each D_j divides c^j; n!·c^n if each divides j!·c^j, since such series are closed
    /// under products and exp; and the product of the D_⌊n/t⌋, since the t-th largest index in a
    /// product is at most n/t.
    pub(super) fn of_products(u: &RationalPoly, degree: usize, factorial: bool) -> Self {
        let (z, mut rest) = (u.numerator().ring(), u.denominator().clone());
        // The numbers D_j / D_(j-1) other than 1.
        let mut growth = Vec::new();
        for (j, c) in within(u.numerator().coefficients(), 0..degree + 1)
            .iter()
            .enumerate()
        {
            if rest.is_one() {
                break;
            }
            let shared = z.gcd(&rest, c);
            if shared != rest {
                growth.push((&rest / &shared, j));
            }
            rest = shared;
            tasks::checkpoint(c.bits() as usize / 8);
        }
        let mut best = Self {
            degree,
            has_factorial: factorial,
            powers: growth
                .iter()
                .map(|(q, j)| (q.clone(), degree / j))
                .collect(),
        };
        for is_exponential in [false, true] {
            let mut other = Self {
                degree,
                has_factorial: factorial || is_exponential,
                powers: Vec::new(),
            };
            let most = (best.bits() - other.bits()) / degree.max(1) as f64;
            let Some(scale) = (most > 0.0)
                .then(|| scale(z, &growth, is_exponential, most))
                .flatten()
            else {
                continue;
            };
            other.powers.push((scale, degree));
            if other.bits() < best.bits() {
                best = other;
            }
        }
        best
    }
}

/// A c of at most about `most` bits such that each D_j divides c^j, or j!·c^j.
fn scale(
    z: &Integers,
    growth: &[(BigInt, usize)],
    is_exponential: bool,
    most: f64,
) -> Option<BigInt> {
    // `slack` is that multiple of D_j, over D_j.
    let (mut c, mut slack, mut reached) = (BigInt::ONE, BigInt::ONE, 0);
    for (q, j) in growth {
        for i in std::mem::replace(&mut reached, *j) + 1..=*j {
            slack = z.mul(&slack, &(&c * if is_exponential { i } else { 1 }));
            tasks::checkpoint(slack.bits() as usize / 8);
        }
        let missing = q / z.gcd(&slack, q);
        if !missing.is_one() {
            c *= &missing;
            if log2(&c) > most {
                return None;
            }
            slack = z.mul(&slack, &z.pow(&missing, *j as u64).ok()?);
        }
        slack = z.div_exact(&slack, q).ok()?;
    }
    Some(c)
}

/// The series of absolute values U, in logarithms to base 2. At any radius r, Cauchy's inequality
/// bounds the k-th coefficient of a series with no negative term by its value over r^k.
pub(super) struct Majorant {
    /// Each degree, with its coefficient.
    terms: Vec<(f64, f64)>,
    /// At least the logarithms that went into the coefficients.
    largest: f64,
}

impl Majorant {
    pub(super) fn new(u: &RationalPoly) -> Self {
        let below = log2(u.denominator());
        let term = |(i, c): (usize, &BigInt)| (i as f64, log2(c) - below);
        Self {
            terms: u.numerator().terms().map(term).collect(),
            largest: below + height_bits(u.numerator().coefficients()) as f64,
        }
    }

    /// At least log2 U(2^`radius`). The margins are far above all rounding errors.
    pub(super) fn at(&self, radius: f64) -> f64 {
        let terms = self.terms.iter().map(|(i, c)| c + i * radius);
        let top = terms.clone().fold(-1e300, f64::max);
        let sum: f64 = terms
            .filter(|t| t - top > -60.0)
            .map(|t| (t - top).exp2())
            .sum();
        top + sum.max(1.0).log2() + 1e-6 + 1e-12 * (top.abs() + self.largest)
    }

    /// A radius at which the largest term is 1. Below it by 1, U is below 1 if u(0) = 0.
    pub(super) fn unit_radius(&self) -> f64 {
        let radii = self
            .terms
            .iter()
            .filter(|(i, _)| *i > 0.0)
            .map(|(i, c)| -c / i);
        radii.reduce(f64::min).unwrap_or(0.0)
    }
}

/// At least log2 of every coefficient up to `degree`, where `at` gives for a radius a pair (v, s)
/// that bounds the k-th by 2^(v - k·s). The search between two radii affects only the sharpness.
pub(super) fn height(
    degree: usize,
    [mut low, mut high]: [f64; 2],
    at: impl Fn(f64) -> (f64, f64),
) -> f64 {
    let bound = |radius: f64| {
        let (value, step) = at(radius);
        let bound = value + (-step).max(0.0) * degree as f64;
        if bound.is_nan() { f64::INFINITY } else { bound }
    };
    // Golden sections, until the radius is known to a few bits of the result.
    const RATIO: f64 = 0.381_966;
    let (mut inner, mut best) = (low, bound(low));
    for _ in 0..60 {
        if (high - low) * (degree as f64) < 16.0 + best.min(1e9) / 256.0 {
            break;
        }
        let far = if high - inner > inner - low {
            high
        } else {
            low
        };
        let radius = inner + RATIO * (far - inner);
        let found = bound(radius);
        let (kept, dropped) = if found < best {
            (radius, inner)
        } else {
            (inner, radius)
        };
        *(if dropped < kept { &mut low } else { &mut high }) = dropped;
        (inner, best) = (kept, best.min(found));
    }
    best.max(0.0) * (1.0 + 1e-9) + 1.0
}

/// The exact root of a fraction's part, if it has one.
pub(super) fn exact_root(z: &Integers, a: &BigInt, index: &BigInt) -> Option<BigInt> {
    if a.is_negative() && !index.bit(0) {
        return None;
    } else if a.magnitude().is_one() || a.is_zero() {
        return Some(a.clone());
    }
    let index = index.to_u32().filter(|&k| u64::from(k) < a.bits())?;
    let root = a.nth_root(index);
    (z.pow(&root, index.into()).ok()? == *a).then_some(root)
}
