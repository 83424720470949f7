//! The transposed product, remainder and evaluation: Bostan, Lecerf and Schost, "Tellegen's principle
//! into practice" (2003).

use super::points::{Points, canonical};
use super::series::reversed;
use super::tree::numerator;
use super::{Divisor, Poly, product_range};
use crate::error::{Error, Result};
use crate::ring::{Field, Ring};

fn check_len(ring: &impl Ring, len: usize) -> Result<()> {
    (ring
        .engine()
        .limits()
        .check_degree(len.saturating_sub(1) as u128))
    .map(drop)
}

/// The map from weights w at the points x to the first `len` sums Σ w_i · x_i^k.
pub(crate) fn power_sums<'a, R: Ring>(
    ring: &'a R,
    points: &'a Points<R>,
    len: usize,
) -> Result<impl Fn(Vec<R::Elem>) -> Vec<R::Elem> + Sync> {
    // The sums are the expansion in 1/x of Σ weight / (x - point).
    let divisor = Divisor::new(ring, points.product(), len)?;
    Ok(move |weights| {
        let mut top = reversed(&points.numerator(weights), len);
        top.resize(len, ring.zero());
        top.reverse();
        reversed(&divisor.quotient_of_top(ring, &top), len)
    })
}

impl<R: Ring> Poly<R> {
    /// The transpose of the product by this polynomial f, on polynomials of `len` coefficients: the
    /// sums Σ f\[j\] · `form`\[i + j\] for i below `len`. The form is 0 past its end.
    ///
    /// This is a middle product, and costs what the product of those lengths does.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(101)?, vec![1, 2]);
    /// assert_eq!(f.mul_transposed(&[1, 10, 20], 2)?, [21, 50]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn mul_transposed(&self, form: &[R::Elem], len: usize) -> Result<Vec<R::Elem>> {
        let (ring, top) = (self.ring(), self.degree().unwrap_or(0));
        check_len(ring, len)?;
        let form = canonical(ring, &form[..form.len().min(top + len)]);
        let falling = reversed(self.coefficients(), top + 1);
        let mut sums = product_range(ring, &falling, &form, top..top + len);
        sums.resize(len, ring.zero());
        Ok(sums)
    }
}

impl<R: Field> Poly<R> {
    /// The transpose of the remainder by this polynomial f, on polynomials of `len` coefficients: the
    /// values of `form` on x^i mod f for i below `len`.
    ///
    /// They are the terms of the recurrence whose characteristic polynomial is f, and which starts with
    /// `form`. The cost is that of the division.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::from_integers(&Zn::new(101)?, [-1, -1, 1]);
    /// assert_eq!(f.rem_transposed(&[0, 1], 8)?, [0, 1, 1, 2, 3, 5, 8, 13]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; [`Error::LengthMismatch`] unless the form has as many values as f's
    /// degree; [`Error::NotInvertible`] for its leading coefficient; [`Error::LimitExceeded`].
    pub fn rem_transposed(&self, form: &[R::Elem], len: usize) -> Result<Vec<R::Elem>> {
        let (ring, f) = (self.ring(), self.coefficients());
        let degree = self.degree().ok_or(Error::DivisionByZero)?;
        Error::check_len(degree, form.len())?;
        check_len(ring, len)?;
        let (divisor, mut form) = (Divisor::new(ring, f, len)?, canonical(ring, form));
        if len > degree {
            // The terms are the expansion in 1/x of a fraction over f.
            form.reverse();
            let mut top = vec![ring.zero(); len - degree];
            top.extend(numerator(ring, &form, f));
            form = divisor.quotient_of_top(ring, &top);
            form.reverse();
        }
        form.truncate(len);
        Ok(form)
    }

    /// The transpose of evaluation at the points, on polynomials of `len` coefficients: the power sums
    /// Σ `weights`\[j\] · `points`\[j\]^i for i below `len`. Points may repeat.
    ///
    /// It goes up the product tree that [`Poly::evaluate_many`] goes down, in O(n log² n).
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// assert_eq!(Poly::evaluate_transposed(&Zn::new(101)?, &[2, 3], &[1, 1], 4)?, [2, 5, 13, 35]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless each point has a weight, and [`Error::LimitExceeded`].
    pub fn evaluate_transposed(
        ring: &R,
        points: &[R::Elem],
        weights: &[R::Elem],
        len: usize,
    ) -> Result<Vec<R::Elem>> {
        Error::check_len(points.len(), weights.len())?;
        check_len(ring, len)?;
        let ([points, weights], mut sums) = (
            [points, weights].map(|all| canonical(ring, all)),
            vec![ring.zero(); len],
        );
        // A tree taller than the result is long would be wasted.
        let size = len
            .max(ring.evaluation_cutoff())
            .clamp(1, points.len().max(1))
            .next_power_of_two();
        for (points, weights) in points.chunks(size).zip(weights.chunks(size)) {
            let tree = Points::new(ring, points);
            ring.add_assign(&mut sums, &power_sums(ring, &tree, len)?(weights.to_vec()));
        }
        Ok(sums)
    }
}
