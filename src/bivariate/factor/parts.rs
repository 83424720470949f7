//! Squarefree decomposition in two variables over a finite field.
//!
//! Yun's algorithm in y sorts the factors that are separable in y by their multiplicity modulo p.
//! Over a perfect field any other factor is separable in x, so the same in x leaves a p-th power.
//! Its root is decomposed in turn, and gcds join the digits of each multiplicity.

use num_bigint::BigInt;

use crate::bivariate::Bivariate;
use crate::error::Result;
use crate::ring::{FiniteField, Ring};
use crate::tasks::Stage;

/// A squarefree polynomial, all of whose factors have one multiplicity.
pub(super) struct Part<R: Ring> {
    pub(super) product: Bivariate<R>,
    pub(super) multiplicity: usize,
    /// If so, all its factors are separable in y; and if not, in x.
    pub(super) is_in_y: bool,
}

fn degree<R: Ring>(f: &Bivariate<R>) -> usize {
    f.total_degree().unwrap_or(0)
}

/// The derivative by y.
fn derivative<R: Ring>(f: &Bivariate<R>) -> Bivariate<R> {
    let (ring, rows) = (f.ring(), f.coefficients().iter().zip(0..).skip(1));
    Bivariate::from_rows(
        ring,
        rows.map(|(row, j)| row.scale(&ring.element_of_word(j))),
    )
}

/// Takes out of f the factors that are separable in y, until p divides their multiplicities.
fn take_separable<R: FiniteField>(f: &mut Bivariate<R>) -> Result<Vec<(Bivariate<R>, usize)>> {
    let (content, primitive) = f.split_content()?;
    let (ring, total) = (&f.ring().clone(), degree(&primitive));
    let (stage, mut parts) = (Stage::new("degrees", total), Vec::new());
    let [mut repeated, mut rest, mut slope] = primitive.primitive_gcd(&derivative(&primitive))?;
    let (mut multiplicity, mut taken) = (0, 0);
    while degree(&rest) > 0 {
        multiplicity += 1;
        let part;
        [part, rest, slope] = rest.primitive_gcd(&slope.try_sub(&derivative(&rest))?)?;
        if degree(&part) > 0 {
            taken += multiplicity * degree(&part);
            parts.push((part, multiplicity));
        }
        stage.reach(taken + multiplicity * degree(&rest));
    }
    *f = Bivariate::from_rows(ring, [content]);
    if taken < total {
        for (part, multiplicity) in &parts {
            repeated = repeated.div_exact(&part.pow(*multiplicity as u64 - 1)?)?;
        }
        *f = f.try_mul(&repeated)?;
    }
    Ok(parts)
}

/// Coprime parts whose powers multiply to the nonzero f, up to a constant.
pub(super) fn parts<R: FiniteField>(f: &Bivariate<R>) -> Result<Vec<Part<R>>> {
    let (ring, mut rest, mut low) = (f.ring(), f.clone(), Vec::new());
    for is_in_y in [true, false] {
        for (product, multiplicity) in take_separable(&mut rest)? {
            low.push(Part {
                product: if is_in_y {
                    product
                } else {
                    product.transpose()?
                },
                multiplicity,
                is_in_y,
            });
        }
        rest = rest.transpose()?;
    }
    let p = usize::try_from(ring.characteristic()).ok();
    let Some(p) = p.filter(|_| degree(&rest) > 0) else {
        return Ok(low);
    };

    let exponent = BigInt::from(ring.cardinality()? / p);
    let root = (rest.terms()).map(|(i, j, c)| Ok((i / p, j / p, ring.power(c, &exponent)?)));
    let root = Bivariate::from_terms(ring, root.collect::<Result<Vec<_>>>()?)?;
    let mut joined = Vec::new();
    for mut high in parts(&root)? {
        high.multiplicity *= p;
        for low in &mut low {
            let product = high.product.gcd(&low.product)?;
            high.product = high.product.div_exact(&product)?;
            low.product = low.product.div_exact(&product)?;
            joined.push(Part {
                product,
                multiplicity: high.multiplicity + low.multiplicity,
                is_in_y: low.is_in_y,
            });
        }
        joined.push(high);
    }
    low.append(&mut joined);
    low.retain(|part| degree(&part.product) > 0);
    Ok(low)
}
