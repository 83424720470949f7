//! Rational roots: Loos, "Computing rational zeros of integral polynomials by p-adic expansion"
//! (1983). The roots modulo a prime are lifted together, beside the rest as one factor.

use num_bigint::BigInt;

use super::Primitive;
use super::local::Primes;
use super::newton::Residues;
use super::tree::Lifter;
use crate::error::Result;
use crate::integer::div_exact;
use crate::poly::{Poly, from_roots};
use crate::ring::Ring;

/// The linear factors of a squarefree f with a constant term and a positive degree.
pub(super) fn linear_factors(mut f: Primitive) -> Result<Vec<Primitive>> {
    let (z, coefficients) = (f.ring(), f.coefficients());
    let (ring, image) = Primes::new(z.engine(), 100, 1).next_image(coefficients)?;
    let roots = Poly::from_canonical(&ring, image.clone()).roots()?;
    if roots.is_empty() {
        return Ok(Vec::new());
    }
    let [rest, _] = ring.divide(&image, &from_roots(&ring, &roots));
    let local = roots
        .iter()
        .map(|root| vec![ring.neg(root), 1])
        .chain((rest.len() > 1).then_some(rest));

    // The leading coefficient times a root is an integer that divides `ends`. By Fujiwara's bound,
    // a root is below twice the largest k-th root of f[n - k] / f[n].
    let leading = &coefficients[coefficients.len() - 1];
    let (ends, below) = (
        z.mul(leading, &coefficients[0]),
        coefficients.iter().rev().skip(1),
    );
    let sizes = below
        .zip(1..)
        .map(|(c, k)| (c.bits() + 1).saturating_sub(leading.bits()).div_ceil(k));
    let bits = ends
        .bits()
        .min(leading.bits() + 1 + sizes.max().unwrap_or(0));
    // The spare bits keep false roots from looking small.
    let (long, lifted) = Lifter::new(z, coefficients, &ring, local.collect())?.lift(bits + 20)?;
    let candidate = |g: &Vec<BigInt>| {
        let constant = Some(long.centred(&z.mul(&g[0], leading))).filter(|c| c.bits() <= bits)?;
        div_exact(z.engine(), &ends, &constant)?;
        Some(Primitive::from_canonical(z, vec![constant, leading.clone()]).primitive_part())
    };
    let candidates = lifted[..roots.len()].iter().filter_map(candidate).collect();
    Ok(super::remove_divisors(&mut f, candidates))
}
