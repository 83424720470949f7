//! Newton's iteration on equations for series: algebraic, differential, or both.
//!
//! Each round solves the linearised equations, and so doubles the terms that are right: Brent and
//! Kung, "Fast algorithms for manipulating formal power series" (1978).

use std::ops::Range;

use super::Series;
use super::matrix::Square;
use super::scalars::{Scalars, Terms, doublings};
use super::truncated::check_field;
use crate::error::{Error, Result};

/// A value, and its derivatives by each derivative of each unknown in turn.
pub(super) struct Jet<K: Scalars> {
    pub(super) value: K::Poly,
    pub(super) slopes: Vec<K::Poly>,
}

/// The left sides of equations at a point, with so many terms of the values and of the slopes.
pub(super) type Residuals<'a, K> =
    &'a dyn Fn(&[<K as Scalars>::Poly], [usize; 2]) -> Result<Vec<Jet<K>>>;

/// Approximations to the unknowns of a system that has as many equations.
pub(super) struct Iteration<'a, K: Scalars> {
    pub(super) field: &'a K,
    pub(super) residuals: Residuals<'a, K>,
    /// The places in `point` of each unknown and its derivatives.
    pub(super) places: &'a [Range<usize>],
    /// Each unknown, followed by its derivatives.
    pub(super) point: Vec<K::Poly>,
    /// No term of this degree or more is needed.
    pub(super) len: usize,
}

impl<K: Scalars> Iteration<'_, K> {
    /// The terms `new` of the corrections to the highest derivatives.
    fn corrections(&self, new: &Range<usize>) -> Result<Vec<K::Poly>> {
        let (field, size, len) = (self.field, self.places.len(), new.len());
        let jets = (self.residuals)(&self.point, [new.end, len])?;
        let columns = |places: &[usize]| -> Vec<_> {
            let row = |jet: &Jet<K>| {
                places
                    .iter()
                    .map(|&i| jet.slopes[i].clone())
                    .collect::<Vec<_>>()
            };
            jets.iter().flat_map(row).collect()
        };
        let highest: Vec<_> = self.places.iter().map(|places| places.end - 1).collect();
        let lower: Vec<_> = self
            .places
            .iter()
            .flat_map(|places| places.start..places.end - 1)
            .collect();
        let square = Square { field, size };
        let inverse = square.inverse(&columns(&highest), len).map_err(|error| match error {
            Error::Singular { .. } => Error::no_solution(
                "the initial point is singular: the equations do not determine the highest derivatives there",
            ),
            other => other,
        })?;
        let inverse = square.negated(&inverse);
        let errors: Vec<_> = jets
            .iter()
            .map(|jet| field.part(&jet.value, new.clone()))
            .collect();
        let mut found = square.times(&inverse, &errors, 0..len)?;
        if lower.is_empty() || len == 1 {
            return Ok(found);
        }

        // The corrections are found + coupling · s, where s holds those to the lower derivatives.
        let (coupling, size) = (
            square.times(&inverse, &columns(&lower), 0..len)?,
            lower.len(),
        );
        let (mut a, mut b) = (Vec::new(), Vec::new());
        for (i, place) in lower.iter().enumerate() {
            if let Ok(unknown) = highest.binary_search(&(place + 1)) {
                a.extend_from_slice(&coupling[unknown * size..][..size]);
                b.push(found[unknown].clone());
            } else {
                a.extend((0..size).map(|j| field.integer(u8::from(j == i + 1))));
                b.push(field.nothing());
            }
        }
        let square = Square { field, size };
        let state = square.solve([&a, &b], vec![field.nothing(); size], new.start, len)?;
        square.add(&mut found, square.times(&coupling, &state, 0..len)?, 0);
        Ok(found)
    }

    /// Finds the terms `new` of the highest derivatives. They are no more than those before them,
    /// unless the equations are linear in what is not yet known.
    pub(super) fn advance(&mut self, new: Range<usize>) -> Result<()> {
        let field = self.field;
        for (places, mut terms) in self.places.iter().zip(self.corrections(&new)?) {
            for (start, place) in (new.start..self.len).zip(places.clone().rev()) {
                if place + 1 < places.end {
                    terms = field.over_degrees(&terms, start, new.len().min(self.len - start))?;
                }
                self.point[place] =
                    field.sum(&self.point[place], &field.shifted(terms.clone(), start));
            }
        }
        Ok(())
    }
}

/// The root of one equation with no derivative that begins as `start`, to `len` terms. If the slope
/// has valuation v, more than v terms must be known, and the equation is asked for `len` + v.
pub(super) fn root<K: Scalars>(
    residual: Residuals<K>,
    start: &Series<K>,
    len: usize,
) -> Result<K::Poly> {
    let (field, mut y, known) = (&start.field, start.terms.clone(), start.precision);
    let at = |y: &K::Poly, lens| Ok::<_, Error>(residual(std::slice::from_ref(y), lens)?.remove(0));
    let check = |y: &K::Poly, len| match K::lowest(&at(y, [len, 1])?.value) {
        None => Ok(()),
        Some(degree) => Err(Error::no_solution(format!(
            "no root has these initial values: the equation fails at the term of degree {degree}"
        ))),
    };
    let Some(order) = K::lowest(&at(&y, [known; 2])?.slopes[0]) else {
        check(&y, known)?;
        return Err(Error::no_solution(format!(
            "the root is not simple to {known} term(s), so the term of degree {known} needs an initial value"
        )));
    };
    check(&y, known + order)?;
    for new in doublings(known - order, len.saturating_sub(order)) {
        let jet = at(&y, [new.end + 2 * order, new.len() + order])?;
        let error = field.part(&jet.value, new.start + 2 * order..usize::MAX);
        let slope = field.part(&jet.slopes[0], order..usize::MAX);
        let correction = field.quotient(&error, &slope, new.len())?;
        y = field.difference(&y, &field.shifted(correction, new.start + order));
    }
    Ok(y)
}

impl<K: Scalars> Series<K> {
    /// The series y with Σ `coefficients`\[i\] · y^i = 0 whose constant term is `start`, which must
    /// be a simple root at x = 0. It costs about 3 products for each coefficient, in any
    /// characteristic.
    ///
    /// ```
    /// use bezout::series::Series;
    /// use bezout::{Poly, Zn};
    ///
    /// let field = Zn::new(101)?;
    /// let p = [vec![1], vec![100], vec![0, 1]].map(|c| Poly::new(&field, c)); // 1 - y + x·y²
    /// assert_eq!(Series::root_of(&field, &p, &1, 6)?.coefficients(), [1, 1, 2, 5, 14, 42]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] unless `start` is a simple root.
    pub fn root_of(
        field: &K,
        coefficients: &[K::Poly],
        start: &K::Scalar,
        precision: usize,
    ) -> Result<Self> {
        Self::new(field, vec![start.clone()])?.extend_root(coefficients, precision)
    }

    /// The same for the root that begins as this series. It may be a multiple root at x = 0, if the
    /// derivative by y has a nonzero term within this series' precision.
    ///
    /// # Errors
    /// [`Error::NoSolution`] if no root begins so, or these terms are too few to tell.
    pub fn extend_root(&self, coefficients: &[K::Poly], precision: usize) -> Result<Self> {
        let field = &self.field;
        coefficients
            .iter()
            .try_for_each(|f| check_field(field, f))?;
        let horner = |y: &[K::Poly], [len, slope_len]: [usize; 2]| {
            let (mut value, mut slope) = (field.nothing(), field.nothing());
            for c in coefficients.iter().rev() {
                let carried = field.times(&slope, &y[0], 0..slope_len)?;
                slope = field.sum(&carried, &field.part(&value, 0..slope_len));
                value = field.sum(&field.times(&value, &y[0], 0..len)?, &field.part(c, 0..len));
            }
            let slopes = vec![slope];
            Ok(vec![Jet { value, slopes }])
        };
        Ok(self.with(
            root(&horner, self, field.check_len(precision as u128)?)?,
            precision,
        ))
    }
}
