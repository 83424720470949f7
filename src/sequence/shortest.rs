//! The shortest recurrence with constant coefficients of integer terms, or a proof that it is too
//! long to be confirmed.
//!
//! A Hankel minor that is not 0 modulo a prime is not 0 over Z, which bounds the order from below.
//! So does Massey's lemma: if a recurrence of order d holds up to a term k, counted from 0, and
//! fails there, none of order below k + 1 - d holds up to k.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::linear::shifted;
use crate::integer::rem;
use crate::multimod::{Image, Images, rational_within, supply, with_images};
use crate::ntt::Convolver;
use crate::poly::Poly;
use crate::ring::{Integers, Ring, Zn};

fn modular(field: &Zn, terms: &[u64]) -> Vec<u64> {
    let shortest = Poly::berlekamp_massey(field, terms).expect("the modulus is prime");
    shortest.into_coefficients()
}

/// The first term that the recurrence gets wrong.
fn first_failure(z: &Integers, c: &[BigInt], terms: &[BigInt]) -> Option<usize> {
    let order = c.len() - 1;
    let errors = shifted(z, c, terms, terms.len() - order);
    errors.iter().position(|e| !e.is_zero()).map(|n| n + order)
}

/// Integers that are proportional to the images, if some are short enough to be likely.
fn candidate(z: &Integers, images: &Images) -> Option<Vec<BigInt>> {
    let (engine, (values, modulus)) = (z.engine(), images.values());
    let bound = (BigInt::ONE << (modulus.bits() / 2).saturating_sub(1))
        .into_parts()
        .1;
    let mut scale = BigInt::ONE;
    for value in &values {
        let scaled = rem(engine, &z.mul(value, &scale), &modulus).abs();
        let (a, m) = (scaled.magnitude(), modulus.magnitude());
        scale *= rational_within(engine, a, m, &bound, &bound)?.denom();
        if *scale.magnitude() > bound {
            return None;
        }
    }
    images.candidate(0..values.len(), &scale)
}

/// The recurrence of order d that 2d terms obey, where their Hankel matrix of that size is regular.
fn solve(z: &Integers, terms: &[BigInt]) -> Vec<BigInt> {
    let image = |prime: Convolver, [residues]: [&[u64]; 1]| {
        let values = modular(&Zn::from_convolver(prime), residues);
        (values.len() == terms.len() / 2 + 1).then_some(Image { rank: 1, values })
    };
    with_images(z.engine(), [terms], image, |images| {
        let mut bits = 32;
        loop {
            images.reach(bits);
            if let Some(c) = candidate(z, images)
                && !c[c.len() - 1].is_zero()
                && first_failure(z, &c, terms).is_none()
            {
                return c;
            }
            bits *= 2;
        }
    })
}

/// The characteristic polynomial of least degree d, up to a factor, if there are over 2d terms.
pub(super) fn recurrence(z: &Integers, terms: &[BigInt]) -> Option<Vec<BigInt>> {
    let most = terms.len().checked_sub(1)? / 2;
    if terms.iter().all(Zero::is_zero) {
        return Some(vec![BigInt::ONE]);
    }
    // All but finitely many primes settle it.
    for number in 0.. {
        let field = &Zn::with_engine(supply::primes(number..number + 1)[0], z.engine()).ok()?;
        let residues: Vec<_> = terms.iter().map(|term| field.element(term)).collect();
        let complexity = |len: usize| modular(field, &residues[..len]).len() - 1;
        let mut order = complexity(terms.len());
        if order > most {
            // The widest Hankel matrix has the rank min(order, len + 1 - order).
            if terms.len() + 1 - order > most {
                return None;
            }
            let lengths: Vec<_> = (0..terms.len()).collect();
            let last_jump = lengths.partition_point(|&len| complexity(len) < order);
            order = last_jump - order;
        }
        let c = match order {
            0 => vec![BigInt::ONE],
            _ => solve(z, &terms[..2 * order]),
        };
        match first_failure(z, &c, terms) {
            None => return (order <= most).then_some(c),
            Some(k) if k + 1 - order > most => return None,
            Some(_) => {}
        }
    }
    None
}
