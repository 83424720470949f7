//! Factoring from one line x = a on which the polynomial stays squarefree.
//!
//! The factors on the line are lifted, and merged wherever [linear algebra](super::recombine) proves
//! that they lie in one true factor. So each true factor is always a product of whole pieces, and
//! a piece that lifts to an exact divisor is irreducible.

use super::lifting::{Dense, Series, Tree, product_of};
use super::recombine::{Window, outline};
use crate::bivariate::Bivariate;
use crate::error::{Error, Result};
use crate::poly::{Poly, product_range};
use crate::ring::{FiniteField, Ring};

/// A polynomial f at x = `point`, where it keeps its degree and has no multiple root. That proves
/// that no factor of f with a y in it is repeated or inseparable.
pub(super) struct Fiber<R: Ring> {
    point: R::Elem,
    value: Poly<R>,
}

/// The product of one or more polynomials.
pub(super) fn multiply<R: Ring>(all: &[Bivariate<R>]) -> Result<Bivariate<R>> {
    if let [one] = all {
        return Ok(one.clone());
    }
    let (left, right) = all.split_at(all.len() / 2);
    multiply(left)?.try_mul(&multiply(right)?)
}

/// f(x + c, y).
fn shifted<R: FiniteField>(f: &Bivariate<R>, c: &R::Elem) -> Bivariate<R> {
    let rows = f.coefficients().iter();
    Bivariate::from_rows(f.ring(), rows.map(|row| row.taylor_shift(c)))
}

/// The coefficients of the powers of x.
fn series<R: Ring>(f: &Bivariate<R>) -> Vec<Dense<R>> {
    let mut series = vec![Vec::new(); f.degree_x().map_or(0, |degree| degree + 1)];
    for (i, j, c) in f.terms().rev() {
        if series[i].is_empty() {
            series[i] = vec![f.ring().zero(); j + 1];
        }
        series[i][j] = c.clone();
    }
    series
}

impl<R: FiniteField> Fiber<R> {
    fn at(f: &Bivariate<R>, point: R::Elem) -> Result<Option<Self>> {
        let (ring, rows) = (f.ring(), f.coefficients());
        let value = |row: &Poly<R>| match row.coefficients() {
            [constant, ..] if ring.is_zero(&point) => constant.clone(),
            _ => row.evaluate(&point),
        };
        let value = Poly::from_canonical(ring, rows.iter().map(value).collect());
        let is_good = value.coefficients().len() == rows.len()
            && value.gcd(&value.derivative())?.degree() == Some(0);
        Ok(is_good.then_some(Self { point, value }))
    }

    /// Looks for one at so many points, or at all if the field has no more.
    pub(super) fn find(f: &Bivariate<R>, tries: u64) -> Result<Option<Self>> {
        let (ring, rows) = (f.ring(), f.coefficients());
        let (size, mut rng) = (u64::try_from(ring.cardinality()?), ring.engine().random());
        let few = size.ok().filter(|&size| size <= tries);
        // At 0 nothing is shifted; but there the series of a sparse f are too plain to tell much.
        let room: usize = rows.iter().map(|row| row.coefficients().len().max(1)).sum();
        let is_dense = 2 * f.terms().count() > room;
        for i in 0..few.unwrap_or(tries) {
            let point = match few {
                Some(size) => ring.element_at((i + u64::from(!is_dense)) % size),
                None if i == 0 && is_dense => ring.zero(),
                None => ring.random_element(&mut rng),
            };
            if let Some(fiber) = Self::at(f, point)? {
                return Ok(Some(fiber));
            }
        }
        Ok(None)
    }

    /// The irreducible factors of f, up to constants. It has none that is free of y.
    pub(super) fn factors(&self, f: &Bivariate<R>) -> Result<Vec<Bivariate<R>>> {
        let (ring, whole) = (f.ring(), self.value.coefficients());
        let local = self.value.factor()?.into_parts().1.into_iter();
        let mut pieces: Vec<_> = local.map(|(piece, _)| piece.into_coefficients()).collect();
        if pieces.len() == 1 {
            return Ok(vec![f.clone()]);
        }
        let mut series = match ring.is_zero(&self.point) {
            true => series(f),
            false => series(&shifted(f, &self.point)),
        };
        let outline = outline(f);
        // Each spare equation keeps out all but one in q of the solutions that are there by chance.
        let mut equations = pieces.len() + 16usize.div_ceil(ring.cardinality()?.bits() as usize);
        let mut window = Window::new(&outline, equations);
        let mut tree = Tree::new(ring, whole, &pieces, window.precision)?;
        let mut is_refuted = false;
        loop {
            let lifted = lift(ring, &mut tree, &mut series, window.precision)?;
            let (classes, do_span) = window.classes(ring, &lifted)?;
            if classes.len() == 1 {
                return Ok(vec![f.clone()]);
            }
            let is_merged = classes.len() < pieces.len();
            if is_merged {
                let mut merge = |class: &Vec<usize>| {
                    let members = class.iter().map(|&i| std::mem::take(&mut pieces[i]));
                    product_of(ring, &Vec::from_iter(members))
                };
                pieces = classes.iter().map(&mut merge).collect();
                pieces.sort_by_key(Vec::len);
            }
            // The longest piece is found by division.
            let reach = &outline[..pieces[pieces.len() - 2].len()];
            let precision = reach.iter().copied().fold(1, usize::max);
            if is_merged {
                (tree, is_refuted) = (Tree::new(ring, whole, &pieces, precision)?, false);
            }
            if do_span && !is_refuted {
                let lifted = lift(ring, &mut tree, &mut series, precision)?;
                if let Some(factors) = self.divisors(f, &outline, &lifted)? {
                    return Ok(factors);
                }
                is_refuted = true;
            }
            equations *= 4;
            window = Window::new(&outline, equations);
        }
    }

    /// The factors of f of which these are the series, unless one is not that of a polynomial.
    fn divisors(
        &self,
        f: &Bivariate<R>,
        outline: &[usize],
        lifted: &[&Series<R>],
    ) -> Result<Option<Vec<Bivariate<R>>>> {
        let (ring, rows) = (f.ring(), f.coefficients());
        let (leading, zero) = (rows[rows.len() - 1].taylor_shift(&self.point), ring.zero());
        let mut factors = Vec::new();
        for series in &lifted[..lifted.len() - 1] {
            // With the leading coefficient of f, a true factor fits under the top of its polygon.
            let row = |(j, &len): (usize, &usize)| {
                let row = series[..len].iter().map(|c| c.get(j).unwrap_or(&zero));
                let row = Vec::from_iter(row.cloned());
                let row = product_range(ring, &row, leading.coefficients(), 0..len);
                Poly::from_canonical(ring, row)
            };
            let rows = outline[..series[0].len()].iter().rev().enumerate().map(row);
            let (_, factor) = Bivariate::from_rows(ring, rows).split_content()?;
            factors.push(match ring.is_zero(&self.point) {
                true => factor,
                false => shifted(&factor, &ring.neg(&self.point)),
            });
        }
        if factors.iter().map(Bivariate::degree_x).sum::<Option<_>>() > f.degree_x() {
            return Ok(None);
        }
        match f.div_exact(&multiply(&factors)?) {
            Err(Error::InexactDivision) => return Ok(None),
            last => factors.push(last?),
        }
        Ok(Some(factors))
    }
}

/// The factors of a polynomial's series, to this precision.
fn lift<'a, R: FiniteField>(
    ring: &R,
    tree: &'a mut Tree<R>,
    series: &'a mut Vec<Dense<R>>,
    precision: usize,
) -> Result<Vec<&'a Series<R>>> {
    let size = series[0].len() as u128 * precision as u128;
    ring.engine().limits().check_degree(size - 1)?;
    series.resize(series.len().max(precision), Vec::new());
    tree.lift(&series[..precision]);
    Ok(tree.leaves(&series[..precision]))
}
