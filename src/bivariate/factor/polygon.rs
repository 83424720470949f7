//! Factors that the Newton polygon gives away.
//!
//! The polygon of a product is the Minkowski sum of the factors' polygons (Ostrowski). A triangle
//! that is no multiple of a smaller one is no such sum: Gao, "Absolute irreducibility of polynomials
//! via Newton polytopes" (2001). A segment belongs to a polynomial in a single monomial.

use super::Powers;
use crate::bivariate::Bivariate;
use crate::error::Result;
use crate::poly::Poly;
use crate::ring::{FiniteField, Ring};
use crate::word::gcd;

/// The exponents of y and of x.
type Point = [i128; 2];

/// The corners of the polygon, for a degree in y of 1 or more.
fn corners<R: Ring>(f: &Bivariate<R>) -> Vec<Point> {
    let mut points = Vec::new();
    for (row, j) in f.coefficients().iter().zip(0..) {
        let mut terms = row.terms().map(|(i, _)| [j, i as i128]);
        points.extend([terms.next(), terms.next_back()].into_iter().flatten());
    }
    let mut corners = Vec::new();
    for _ in 0..2 {
        let mut chain: Vec<Point> = Vec::new();
        for &c in &points {
            while let [.., a, b] = chain[..]
                && (b[0] - a[0]) * (c[1] - a[1]) <= (b[1] - a[1]) * (c[0] - a[0])
            {
                chain.pop();
            }
            chain.push(c);
        }
        corners.extend_from_slice(&chain[..chain.len() - 1]);
        points.reverse();
    }
    corners
}

/// The number of steps between the lattice points of an edge.
fn steps(a: Point, b: Point) -> u64 {
    gcd(a[0].abs_diff(b[0]) as u64, a[1].abs_diff(b[1]) as u64)
}

/// The factors of an f whose terms lie between these two, the first of which is free of y.
fn on_segment<R: FiniteField>(f: &Bivariate<R>, [a, b]: [Point; 2]) -> Result<Powers<R>> {
    let (ring, count) = (f.ring(), i128::from(steps(a, b)));
    let [rise, run] = [0, 1].map(|k| (b[k].abs_diff(a[k]) / count as u128) as usize);
    let rows = f.coefficients().iter().step_by(rise);
    let along = rows.map(|row| {
        row.leading_coefficient()
            .cloned()
            .unwrap_or_else(|| ring.zero())
    });
    let spread = |(g, e): (Poly<R>, usize)| {
        let last = g.coefficients().len() - 1;
        let place = |k: usize| run * if b[1] < a[1] { last - k } else { k };
        let terms = g.terms().map(|(k, c)| (place(k), rise * k, c.clone()));
        Ok((Bivariate::from_terms(ring, terms)?, e))
    };
    let factors = Poly::from_canonical(ring, along.collect()).factor()?;
    factors.into_parts().1.into_iter().map(spread).collect()
}

/// The irreducible factors of f, if its polygon tells them. It has a y in it, and neither x nor y
/// divides it.
pub(super) fn factors<R: FiniteField>(f: &Bivariate<R>) -> Result<Option<Powers<R>>> {
    Ok(match corners(f)[..] {
        [a, b] => Some(on_segment(f, [a, b])?),
        [a, b, c] if gcd(steps(a, b), steps(a, c)) == 1 => Some(vec![(f.clone(), 1)]),
        _ => None,
    })
}
