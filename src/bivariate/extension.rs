//! Subresultants over F_q, from those over F_p. They are determinants, so they commute with the
//! substitution of a high power of x for the field's generator.

use num_bigint::BigInt;

use super::dense::check_size;
use super::resultant::length;
use super::{Bivariate, EliminationRing};
use crate::error::Result;
use crate::extension::Fq;
use crate::poly::Poly;
use crate::ring::{BigZn, Ring, Zn};

/// [`EliminationRing::subresultant`] over an extension field.
pub(super) fn subresultant(pair: [&Bivariate<Fq>; 2], j: usize) -> Result<Vec<Poly<Fq>>> {
    let field = pair[0].ring();
    match u64::try_from(field.prime()) {
        Ok(p) => through(&Zn::with_engine(p, field.engine())?, pair, j),
        Err(_) => through(&BigZn::with_engine(field.prime(), field.engine())?, pair, j),
    }
}

fn through<B: EliminationRing>(
    base: &B,
    pair: [&Bivariate<Fq>; 2],
    j: usize,
) -> Result<Vec<Poly<Fq>>> {
    let (field, len) = (pair[0].ring(), length(pair, j)?);
    let step = len.max(pair[0].width()).max(pair[1].width());
    let height = pair[0].coefficients().len() as u128;
    check_size(base, step as u128 * field.degree() as u128, height)?;
    let substituted = |row: &Poly<Fq>| {
        let mut all = vec![base.zero(); step * field.degree()];
        for (i, c) in row.coefficients().iter().enumerate() {
            let places = all[i..].iter_mut().step_by(step);
            places
                .zip(field.coefficients(c))
                .for_each(|(place, c)| *place = base.element(&c));
        }
        Poly::from_canonical(base, all)
    };
    let images = pair.map(|f| Bivariate::from_rows(base, f.coefficients().iter().map(substituted)));
    let restored = |f: &Poly<B>| {
        let coefficient = |i| {
            let places = f.coefficients().iter().skip(i).step_by(step);
            field.from_coefficients(places.map(|c| BigInt::clone(&base.lift(c))))
        };
        Poly::from_canonical(field, (0..len).map(coefficient).collect())
    };
    Ok(B::subresultant(images.each_ref(), j)?
        .iter()
        .map(restored)
        .collect())
}
