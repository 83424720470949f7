//! Reading rational functions, and naming what keeps a text from being one.

use num_bigint::BigInt;

use super::quotient::Cancel;
use super::{PolyText, Reader};
use crate::error::{Error, ParseCause, Result};
use crate::fraction::RationalFunction;
use crate::poly::{GcdRing, Poly, RationalPoly};
use crate::ring::Integers;

/// Rewords the faults of a text that is well formed, but has a function or a root in it.
fn name_cause(mut error: Error) -> Error {
    if let Error::Parse { reason, cause, .. } = &mut error
        && *cause != ParseCause::Malformed
    {
        *reason = format!("not a rational function of one variable: {reason}").into();
    }
    error
}

impl Reader {
    /// Recognises a rational function: the same as [`polynomial`](Self::polynomial), but the error
    /// says so if the text is some other function.
    ///
    /// ```
    /// use bezout::Zn;
    /// use bezout::text::Reader;
    ///
    /// let text = Reader::new()?.fraction("(x^2 + 1)/(2x + 4)")?;
    /// assert_eq!(text.fraction_over_rationals()?.to_string(), "(x^2 + 1)/(2*x + 4)");
    /// assert_eq!(text.fraction_over(&Zn::new(5)?)?.to_string(), "3*x + 4");
    /// let error = Reader::new()?.fraction("sin(x)/x").unwrap_err();
    /// assert!(error.to_string().contains("not a rational function"));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn fraction(&self, text: impl Into<Vec<u8>>) -> Result<PolyText> {
        self.polynomial(text).map_err(name_cause)
    }
}

impl PolyText {
    /// The rational function over `ring`. [`Reader::fraction`] has an example.
    ///
    /// # Errors
    /// Also [`Error::NotPrime`].
    pub fn fraction_over<R: GcdRing>(&self, ring: &R) -> Result<RationalFunction<R>> {
        ring.check_domain()?;
        self.source.check_over(ring)?;
        let cancel: Cancel<Poly<R>> = |f, g| R::cofactors(f, g).map(|[_, f, g]| [f, g]);
        let (numerator, denominator) = self.quotient(ring, Some(cancel)).map_err(name_cause)?;
        RationalFunction::new(numerator, denominator)
    }

    /// The same over Q.
    pub fn fraction_over_rationals(&self) -> Result<RationalFunction<Integers>> {
        self.source.check_ring(&BigInt::ZERO)?;
        let cancel: Cancel<RationalPoly> = |f, g| {
            let (_, a, b) = f.numerator().gcd_with_cofactors(g.numerator());
            let over = |a, f: &RationalPoly| RationalPoly::new(a, f.denominator().clone());
            Ok([over(a, f)?, over(b, g)?])
        };
        let quotient = self.quotient(self.source.rationals(), Some(cancel));
        let (numerator, denominator) = quotient.map_err(name_cause)?;
        RationalFunction::from_rationals(&numerator, &denominator)
    }
}
