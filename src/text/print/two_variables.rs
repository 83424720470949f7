//! Printing polynomials in two variables.

use std::cmp::Reverse;
use std::fmt::{self, Display, Formatter};

use num_bigint::BigInt;

use super::{Coefficient, Printer, View};
use crate::bivariate::{Bivariate, RationalBivariate};
use crate::ring::Ring;

impl Printer {
    /// A polynomial in two variables, by falling powers of x and then of y, as
    /// `x^2*y - 3*x + y`. It is the same in every format.
    pub fn bivariate<R: Ring>(&self, poly: &Bivariate<R>) -> impl Display {
        View(move |f: &mut Formatter| {
            (self.over(poly.ring())).monomials(f, poly, |c| Coefficient::of(poly.ring(), c))
        })
    }

    /// The same over Q.
    pub fn rational_bivariate(&self, poly: &RationalBivariate) -> impl Display {
        View(move |f: &mut Formatter| {
            let fraction = |c: &BigInt| self.reduced(c, poly.denominator()).into();
            self.monomials(f, poly.numerator(), fraction)
        })
    }

    fn monomials<'a, R: Ring>(
        &self,
        f: &mut Formatter,
        poly: &'a Bivariate<R>,
        number: impl Fn(&'a R::Elem) -> Coefficient<'a>,
    ) -> fmt::Result {
        let mut terms: Vec<_> = poly.terms().collect();
        terms.sort_unstable_by_key(|&(i, j, _)| Reverse((i, j)));
        self.sum(f, terms.into_iter().map(|(i, j, c)| ([i, j], number(c))))
    }
}

/// In the variables x and y.
impl<R: Ring> Display for Bivariate<R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        (Printer::with_engine(self.ring().engine()).bivariate(self)).fmt(f)
    }
}

/// In the variables x and y.
impl Display for RationalBivariate {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let printer = Printer::with_engine(self.numerator().ring().engine());
        printer.rational_bivariate(self).fmt(f)
    }
}
