//! The integral of a/d for a squarefree d: Lazard and Rioboo, "Integration of rational functions:
//! rational computation of the logarithmic part" (1990), and Trager.
//!
//! The residues at the roots of a factor v of d are the roots of Res_x(v, a - t·d′). Here v is
//! irreducible, so that resultant is the i-th power of an irreducible q. Subresultant i, at a root t
//! of q, is then the product of the x - α that have the residue t.

use num_rational::BigRational;

use super::euclidean::{Euclidean, Moduli};
use super::{RationalFunction, Transcendental, quadratic};
use crate::bivariate::{Bivariate, EliminationRing};
use crate::error::Result;
use crate::poly::{Poly, RationalPoly, lowest_terms};
use crate::ring::Integers;
use crate::tasks::Stage;

/// The terms of the integral of f, which has only simple poles and vanishes at infinity.
pub(super) fn logarithms(f: &RationalFunction<Integers>) -> Result<Vec<Transcendental>> {
    let factors = f.denominator().factor()?.into_parts().1.into_iter();
    let factors: Vec<RationalPoly> = factors.map(|(v, _)| v.into()).collect();
    let mut terms = Vec::new();
    if factors.is_empty() {
        return Ok(terms);
    }
    let moduli = Moduli::new(&factors)?;
    let above = moduli.remainders(f.numerator().clone().into())?;
    let below = moduli.remainders(f.denominator().derivative().into())?;
    let stage = Stage::new("factors", factors.len());
    for ((v, a), b) in factors.into_iter().zip(above).zip(below) {
        let [a, b] = [(&a, &b), (&b, &a)].map(|(f, g)| f.numerator().scale(g.denominator()));
        terms.append(&mut at_factor(v.into_parts().0, [a, b])?);
        stage.advance(1);
    }
    Ok(terms)
}

/// a/b if that is a constant. Neither is zero.
fn ratio([a, b]: &[Poly<Integers>; 2]) -> Option<BigRational> {
    let [(c, f), (d, g)] = [a, b].map(Poly::split_content);
    let (c, d) = if d < 0.into() { (-c, -d) } else { (c, d) };
    (f == g).then(|| lowest_terms(a.ring(), c, &d))
}

/// The terms for an irreducible v, at whose roots the residues are the values of a/b.
fn at_factor(v: Poly<Integers>, pair: [Poly<Integers>; 2]) -> Result<Vec<Transcendental>> {
    if let Some(coefficient) = ratio(&pair) {
        return Ok(vec![Transcendental::Log {
            coefficient,
            argument: v,
        }]);
    }
    // Here t is the first variable, and the second is eliminated.
    let (z, [a, b]) = (v.ring(), pair);
    let curve = Bivariate::from_rows(z, [v.clone()]).transpose()?;
    let (_, pencil) = Bivariate::from_rows(z, [a, -b])
        .transpose()?
        .split_content()?;
    let q = Integers::radical(&curve.resultant(&pencil)?)?;
    let (n, count) = (v.coefficients().len() - 1, q.coefficients().len() - 1);
    let gcd = match pencil.degree_y() == Some(n / count) {
        true => pencil,
        false => Bivariate::from_rows(z, Integers::subresultant([&curve, &pencil], n / count)?),
    };
    let argument = reduced(&gcd, &q)?;
    if count == 2 {
        return quadratic::terms(v, &q, &argument);
    }
    Ok(vec![Transcendental::RootSum {
        polynomial: q,
        argument,
    }])
}

/// A polynomial in x and t that is, at each root t of q, a constant times s(t, x). It has a lower
/// degree in t than q, and its first printed term is positive.
fn reduced(s: &Bivariate<Integers>, q: &Poly<Integers>) -> Result<Bivariate<Integers>> {
    let (z, (_, mut s)) = (s.ring(), s.split_content()?);
    if s.degree_x() >= q.degree() {
        let (q, mut terms, width) = (q.clone().into(), Vec::new(), q.coefficients().len());
        for (j, row) in s.coefficients().iter().enumerate() {
            let row = RationalPoly::from(row.clone()).modulo(&q)?;
            terms.extend((j * width..).zip(row.coefficients()));
        }
        let all = RationalPoly::from_terms(z, terms)?;
        s = Bivariate::unpacked(all.numerator(), width)
            .split_content()?
            .1;
    }
    s.normalized()?.transpose()
}
