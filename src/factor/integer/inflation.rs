//! Polynomials in x^k.
//!
//! g is factored first, and each factor is then inflated by one prime of k at a time. By Capelli's
//! theorem, for an irreducible g with a root α and a prime k, g(x^k) is irreducible unless α is a
//! k-th power in Q(α). If it is, so is its norm, and so is its image in each residue field.

use num_bigint::BigInt;
use num_traits::Zero;

use super::local::{Pattern, Primes};
use super::{Primitive, search};
use crate::error::Result;
use crate::ring::{Ring, Zn};
use crate::word::{Modulus, gcd, prime_powers};

/// The coefficients of g(x^k).
pub(super) fn inflate(g: &[BigInt], k: usize) -> Vec<BigInt> {
    let mut f = vec![BigInt::ZERO; (g.len() - 1) * k + 1];
    (f.iter_mut().step_by(k).zip(g)).for_each(|(to, c)| to.clone_from(c));
    f
}

/// Whether the product of the roots of a polynomial of this degree is not a k-th power modulo a
/// prime, given the constant term over the leading one. k divides the prime less 1.
fn is_witness(m: &Modulus, constant: u64, degree: usize, k: u64) -> bool {
    let norm = if degree % 2 == 1 {
        m.neg(constant)
    } else {
        constant
    };
    m.pow(norm, (m.get() - 1) / k) > 1
}

/// Whether a quick test proves that g(x^k) is irreducible.
fn stays_irreducible(g: &Primitive, k: u64) -> Result<bool> {
    let (engine, g) = (g.ring().engine(), g.coefficients());
    let (degree, mut primes) = (g.len() - 1, Primes::new(engine, 100, k));
    for _ in 0..8 {
        let ring = Zn::with_engine(primes.next_prime(), engine)?;
        let m = ring.word();
        let [constant, leading] = [&g[0], &g[degree]].map(|c| ring.element(c));
        // Times a k-th power of the leading coefficient, the quotient is a product.
        if is_witness(m, m.mul(constant, m.pow(leading, k - 1)), degree, k) {
            return Ok(true);
        }
    }
    // For k = 2 the search has this test in it.
    if k == 2 || degree == 1 {
        return Ok(false);
    }
    let pattern = Pattern::new(primes.next_image(g)?)?;
    Ok((pattern.factors()?.iter()).any(|h| is_witness(pattern.ring.word(), h[0], h.len() - 1, k)))
}

/// The irreducible factors of a squarefree f with a constant term and a positive degree.
pub(super) fn factors(f: &Primitive) -> Result<Vec<Primitive>> {
    let (z, f) = (f.ring(), f.coefficients());
    let terms = (0..).zip(f).filter(|(_, c)| !c.is_zero());
    let k = terms.fold(0, |k, (i, _)| if k == 1 { 1 } else { gcd(k, i) });
    let deflated = f.iter().step_by(k as usize).cloned().collect();
    let mut factors = search::factors(Primitive::from_canonical(z, deflated), 1)?;
    // The last step has the highest degree, and 2 is the cheapest.
    let primes = prime_powers(k).into_iter().rev();
    for k in primes.flat_map(|(prime, times)| std::iter::repeat_n(prime, times as usize)) {
        for g in std::mem::take(&mut factors) {
            let inflated = Primitive::from_canonical(z, inflate(g.coefficients(), k as usize));
            match stays_irreducible(&g, k)? {
                true => factors.push(inflated),
                false => factors.append(&mut search::factors(inflated, k as usize)?),
            }
        }
    }
    Ok(factors)
}
