//! Printing factorizations in two variables.

use std::fmt::{self, Display, Formatter};

use super::{Coefficient, Printer, View};
use crate::bivariate::Bivariate;
use crate::factor::Factorization;
use crate::ring::Ring;

impl Printer {
    /// A factorization in two variables, as `2 * (x + y)^3 * (x*y + 1)`.
    pub fn bivariate_factorization<R: Ring>(
        &self,
        ring: &R,
        found: &Factorization<Bivariate<R>, R::Elem>,
    ) -> impl Display {
        View(move |f: &mut Formatter| {
            let constant = Coefficient::of(ring, found.constant());
            self.powers(f, constant, found.factors(), |f, factor| {
                write!(f, "({})", self.bivariate(factor))
            })
        })
    }
}

/// In the variables x and y.
impl<R: Ring<Elem: Display>> Display for Factorization<Bivariate<R>, R::Elem> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(ring) = self.factors().first().map(|(factor, _)| factor.ring()) else {
            return Display::fmt(self.constant(), f);
        };
        (Printer::with_engine(ring.engine()).bivariate_factorization(ring, self)).fmt(f)
    }
}
