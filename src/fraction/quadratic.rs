//! Real terms for a pair of conjugate residues u ± w·√d.
//!
//! Their logarithms add up to u · log(p² - d·q²) + w·√d · log((p + √d·q) / (p - √d·q)). For a negative
//! d the second is a sum of arctangents of polynomials, by Rioboo's algorithm: Bronstein, "Symbolic
//! Integration I" (1997), section 2.8.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::Transcendental;
use super::euclidean::{Euclidean, scaled};
use crate::bivariate::Bivariate;
use crate::error::Result;
use crate::integer::isqrt;
use crate::poly::{Poly, RationalPoly};
use crate::ring::{Integers, Ring};
use crate::word;

/// Squares up to that of this number are taken out of a radicand of any size.
const TRIAL_BOUND: u32 = 1 << 10;

/// A positive n over as great a square as is easily found.
fn without_squares(z: &Integers, mut n: BigUint) -> BigUint {
    let mut core = BigUint::ONE;
    for p in 2..TRIAL_BOUND {
        if n.bits() <= 64 {
            break;
        }
        let mut is_odd = false;
        while (&n % p).is_zero() {
            (n, is_odd) = (n / p, !is_odd);
        }
        core *= if is_odd { p } else { 1 };
    }
    if let Ok(n) = u64::try_from(&n) {
        let odd = word::prime_powers(n)
            .into_iter()
            .filter(|(_, e)| e % 2 == 1);
        return odd.fold(core, |core, (p, _)| core * p);
    }
    match isqrt(z.engine(), &n).pow(2) == n {
        true => core,
        false => core * n,
    }
}

fn coefficient(f: &RationalPoly, i: usize) -> BigRational {
    let above = f.numerator().coefficients().get(i).cloned();
    BigRational::new(above.unwrap_or_default(), f.denominator().clone())
}

/// The p and q for which p + √d·q is monic and a multiple of the given one.
fn monic([p, q]: [RationalPoly; 2], d: &BigRational) -> Result<[RationalPoly; 2]> {
    let top = p.len().max(q.len()) - 1;
    let [a, b] = [&p, &q].map(|f| coefficient(f, top));
    let norm = &a * &a - d * &b * &b;
    let [a, b] = [a / &norm, b / &norm];
    Ok([
        &scaled(&p, &a)? - &scaled(&q, &(d * &b))?,
        &scaled(&q, &a)? - &scaled(&p, &b)?,
    ])
}

/// The sum of t · log(s(x, t)) over the two roots t of `residues`. The norm of s is a multiple of v.
pub(super) fn terms(
    v: Poly<Integers>,
    residues: &Poly<Integers>,
    s: &Bivariate<Integers>,
) -> Result<Vec<Transcendental>> {
    let z = s.ring();
    let [c, b, a] = [0, 1, 2].map(|i| BigRational::from(residues.coefficients()[i].clone()));
    let u = -b / (&a + &a);
    let square = &u * &u - c / a;
    let [low, high] = [0, 1].map(|j| RationalPoly::from(s.coefficients()[j].clone()));
    let [p, q] = monic([&low + &scaled(&high, &u)?, high], &square)?;

    // This multiple of the square depends on v alone, so it is short even if the residues are long.
    let content = BigRational::new(q.numerator().content(), q.denominator().clone());
    let (above, below) = (&square * &content * &content).into_raw();
    let radicand = BigInt::from(without_squares(z, (above * below).into_parts().1));
    let (above, below) = (square.abs() / &radicand).into_raw();
    let [above, below] = [above, below].map(|n| isqrt(z.engine(), n.magnitude()).into());
    let w = BigRational::new_raw(above, below);
    let q = scaled(&q, &w)?;

    let mut terms = Vec::from_iter((!u.is_zero()).then_some(Transcendental::Log {
        coefficient: u,
        argument: v,
    }));
    terms.append(&mut match square.is_positive() {
        true => conjugate_logs(w, &radicand, [p, q])?,
        false => arctangents(&w + &w, &radicand, [p, q])?,
    });
    Ok(terms)
}

/// w·√d · log((p + √d·q) / (p - √d·q)), with the positive term first.
fn conjugate_logs(
    w: BigRational,
    d: &BigInt,
    [p, q]: [RationalPoly; 2],
) -> Result<Vec<Transcendental>> {
    let z = p.numerator().ring();
    let common = z.gcd(p.denominator(), q.denominator());
    let cleared = |f: &RationalPoly, g: &RationalPoly| -> Result<_> {
        Ok((f.numerator()).scale(&z.div_exact(g.denominator(), &common)?))
    };
    let (p, q) = (cleared(&p, &q)?, cleared(&q, &p)?);
    let term = |(coefficient, q)| Transcendental::SurdLog {
        coefficient,
        radicand: d.clone(),
        argument: [p.clone(), q],
    };
    Ok([(w.clone(), q.clone()), (-w, -q)].map(term).into())
}

/// Terms with the derivative of c·√d · atan(p / (√d·q)), for coprime p and q with deg p > deg q.
fn arctangents(
    c: BigRational,
    d: &BigInt,
    [mut p, mut q]: [RationalPoly; 2],
) -> Result<Vec<Transcendental>> {
    let mut arguments = Vec::new();
    while q.len() > 1 {
        // With s·q + t·p = 1, the angles of p + i√d·q and s - i√d·t differ by that of a polynomial.
        let (_, s, t) = q.xgcd(&p)?;
        arguments.push(&p.times(&s)? - &scaled(&q.times(&t)?, &d.clone().into())?);
        (p, q) = (s, -&t);
    }
    arguments.push(p.divided(&q)?.0);
    let term = |argument: RationalPoly| {
        let is_negative =
            (argument.numerator().leading_coefficient()).is_some_and(Signed::is_negative);
        Transcendental::Arctan {
            coefficient: if is_negative { -&c } else { c.clone() },
            radicand: d.clone(),
            argument: if is_negative { -&argument } else { argument },
        }
    };
    Ok(arguments.into_iter().rev().map(term).collect())
}
