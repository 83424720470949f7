//! Factoring in two variables over a finite field.
//!
//! The content and the powers of y come out first, and some Newton polygons settle the matter.
//! One line on which the rest stays squarefree then proves that
//! no factor is repeated, and gives the factors. Without one, gcds cut it into separable parts, and
//! each part has such a line over some extension of the field.

mod fiber;
mod lifting;
mod parts;
mod polygon;
mod recombine;
mod small_fields;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::Bivariate;
use crate::error::{Error, Result};
use crate::factor::Factorization;
use crate::ring::{FiniteField, Ring};
use fiber::{Fiber, multiply};
use parts::{Part, parts};

type Powers<R> = Vec<(Bivariate<R>, usize)>;

/// The lines that are tried in the hope of a proof that no factor is repeated.
const FIRST_TRIES: u64 = 4;

/// The coefficient of the first printed term.
fn leading<R: Ring>(f: &Bivariate<R>) -> Option<&R::Elem> {
    let rows = f.coefficients().iter().map(|row| row.coefficients());
    rows.max_by_key(|row| row.len())?.last()
}

fn monic<R: Ring>(f: &Bivariate<R>) -> Result<Bivariate<R>> {
    let unit = f.ring().inv(leading(f).ok_or(Error::DivisionByZero)?)?;
    Ok(f.scale(&unit))
}

fn compare<R: FiniteField>(f: &Bivariate<R>, g: &Bivariate<R>) -> Ordering {
    let (ring, zero) = (f.ring(), f.ring().zero());
    let by_terms = || {
        let [width, height] = [Bivariate::degree_x, Bivariate::degree_y]
            .map(|degree| degree(f).max(degree(g)).map_or(0, |degree| degree + 1));
        let order = |(i, j): (usize, usize)| {
            let [a, b] = [f, g].map(|f| f.coefficients().get(j)?.coefficients().get(i));
            ring.compare(a.unwrap_or(&zero), b.unwrap_or(&zero))
        };
        let places = (0..width).flat_map(|i| (0..height).map(move |j| (i, j)));
        let difference = places.rev().map(order).find(|order| order.is_ne());
        difference.unwrap_or(Ordering::Equal)
    };
    f.total_degree().cmp(&g.total_degree()).then_with(by_terms)
}

fn transposed_if<R: Ring>(condition: bool, f: Bivariate<R>) -> Result<Bivariate<R>> {
    if condition { f.transpose() } else { Ok(f) }
}

/// Puts in order what `find` makes of f, given with the lower of its degrees in y.
fn decompose<R: FiniteField>(
    f: &Bivariate<R>,
    find: fn(&Bivariate<R>) -> Result<Powers<R>>,
) -> Result<Factorization<Bivariate<R>, R::Elem>> {
    f.ring().cardinality()?;
    let constant =
        leading(f).ok_or_else(|| Error::invalid("the zero polynomial has no factorization"))?;
    let is_tall = f.degree_y() > f.degree_x();
    let found = match is_tall {
        true => find(&f.transpose()?)?,
        false => find(f)?,
    };
    let restore = |(factor, e)| Ok((monic(&transposed_if(is_tall, factor)?)?, e));
    let mut found: Powers<R> = found.into_iter().map(restore).collect::<Result<_>>()?;
    found.sort_unstable_by(|(f, _), (g, _)| compare(f, g));
    Ok(Factorization::new(constant.clone(), found))
}

/// The irreducible factors of a nonzero f, up to constants.
fn irreducibles<R: FiniteField>(f: &Bivariate<R>) -> Result<Powers<R>> {
    let (content, mut f) = f.split_content()?;
    let in_x = content.factor()?.into_parts().1.into_iter();
    let in_x = in_x.map(|(factor, e)| (Bivariate::from_rows(f.ring(), [factor]), e));
    let mut found: Powers<R> = in_x.collect();
    let rows = f.coefficients();
    if let Some(zeros @ 1..) = rows.iter().position(|row| !row.is_zero()) {
        let y = Bivariate::from_terms(f.ring(), [(0, 1, f.ring().one())])?;
        found.push((y, zeros));
        f = Bivariate::from_rows(f.ring(), rows[zeros..].iter().cloned());
    }
    if f.degree_y() == Some(0) {
        return Ok(found);
    } else if f.degree_y() == Some(1) {
        found.push((f, 1));
    } else if let Some(mut factors) = polygon::factors(&f)? {
        found.append(&mut factors);
    } else if let Some(fiber) = Fiber::find(&f, FIRST_TRIES)? {
        found.extend(fiber.factors(&f)?.into_iter().map(|factor| (factor, 1)));
    } else {
        for part in parts(&f)? {
            let separable = transposed_if(!part.is_in_y, part.product)?;
            for factor in small_fields::factors(&separable)? {
                found.push((transposed_if(!part.is_in_y, factor)?, part.multiplicity));
            }
        }
    }
    Ok(found)
}

/// The squarefree parts of a nonzero f, up to constants.
fn squarefree_parts<R: FiniteField>(f: &Bivariate<R>) -> Result<Powers<R>> {
    let (content, f) = f.split_content()?;
    let mut gathered: BTreeMap<_, Vec<_>> = BTreeMap::new();
    let mut gather = |part, e: usize| gathered.entry(e).or_default().push(part);
    for (part, e) in content.squarefree()?.into_parts().1 {
        gather(Bivariate::from_rows(f.ring(), [part]), e);
    }
    if f.degree_y() > Some(0) && Fiber::find(&f, FIRST_TRIES)?.is_some() {
        gather(f, 1);
    } else {
        let all = parts(&f)?.into_iter();
        all.for_each(|part: Part<R>| gather(part.product, part.multiplicity));
    }
    let product = |(e, all): (usize, Vec<_>)| Ok((multiply(&all)?, e));
    gathered.into_iter().map(product).collect()
}

impl<R: FiniteField> Bivariate<R> {
    /// The leading coefficient and the monic irreducible factors. Here the leading term is the
    /// first that is printed: the highest in x, and then in y. Factors are listed by total degree,
    /// and then by their terms as printed. The result is proven.
    ///
    /// With n the lower of the two degrees, it costs one factorization in a single variable of
    /// degree n, and mostly O(log² n) products of this polynomial's size. Repeated factors cost a
    /// few [gcds](Self::gcd).
    ///
    /// ```
    /// use bezout::{Bivariate, Zn};
    ///
    /// let f = Bivariate::from_terms(&Zn::new(7)?, [(4, 0, 2), (0, 4, 5)])?; // 2x⁴ - 2y⁴
    /// assert_eq!(f.factor()?.to_string(), "2 * (x + y) * (x + 6*y) * (x^2 + y^2)");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`]; [`Error::InvalidArgument`] for the zero polynomial;
    /// [`Error::LimitExceeded`] if the series or the equations that it needs are past the limits.
    pub fn factor(&self) -> Result<Factorization<Self, R::Elem>> {
        decompose(self, irreducibles)
    }

    /// The squarefree decomposition: for each multiplicity that occurs, the product of the
    /// [factors](Self::factor) that have it. It costs a few [gcds](Self::gcd).
    ///
    /// ```
    /// use bezout::{Bivariate, Zn};
    ///
    /// let f = Bivariate::from_terms(&Zn::new(3)?, [(4, 0, 1), (1, 3, 1)])?; // x⁴ + xy³
    /// assert_eq!(f.squarefree()?.to_string(), "(x) * (x + y)^3");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`]; [`Error::InvalidArgument`] for the zero polynomial; those of the gcd.
    pub fn squarefree(&self) -> Result<Factorization<Self, R::Elem>> {
        decompose(self, squarefree_parts)
    }

    /// Whether this polynomial is irreducible over its own field. Constants are not. It costs what
    /// [`factor`](Self::factor) does: for a dense irreducible one, little more than the step in a
    /// single variable.
    ///
    /// ```
    /// use bezout::{Bivariate, Zn};
    ///
    /// let sum = |p| Bivariate::from_terms(&Zn::new(p)?, [(2, 0, 1), (0, 2, 1)]); // x² + y²
    /// assert!(sum(7)?.is_irreducible()? && !sum(5)?.is_irreducible()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`]; [`Error::LimitExceeded`], as for [`factor`](Self::factor).
    pub fn is_irreducible(&self) -> Result<bool> {
        self.ring().cardinality()?;
        Ok(!self.is_zero() && matches!(self.factor()?.factors(), [(_, 1)]))
    }
}
